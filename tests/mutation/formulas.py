"""Tells the string literals that are formulas from prose, names and citations."""

import ast
import itertools
import re
import warnings

_LITERALS = ("string", "fstring", "strings")
_FIELD = "\0"
_DEFINITION = re.compile(r"\s*[\w\0]+ += ")
# The spaces tell "a / b" from "C30/37", and the lack of one "sqrt(2)" from "CNR (2004)".
_ARITHMETIC = re.compile(r" [-+*/^] |\*\*|[<>]|[=!]=|\b[a-z]\w+\((?!s\))")
_LOGIC = re.compile(r"\b(?:and|or)\b")
_SYMBOL = re.compile(r"[^\W_]_[^\W_]")


def formula_in(node):
    """A parso node's code with all but its formula blanked out, or "" if it is no formula."""
    if node.type not in _LITERALS or node.parent.type == "strings":
        return ""
    content = _content(node)
    lines = [line for line in content.splitlines() if line.strip()]
    if _is_formula(content.replace("\n", " ")) or (len(lines) > 1 and all(map(_is_formula, lines))):
        return re.sub(_FIELD, "_", content)
    return ""


def _content(node):
    """As long as the node's code, so that a place in one is the same place in the other."""
    code = node.get_code(include_prefix=False)
    if node.type == "fstring_expr":
        return _FIELD * len(code)
    if node.type in ("fstring_start", "fstring_end"):
        return " " * len(code)
    if node.type in ("strings", "fstring"):
        first, *others = node.children
        gaps = (" " * len(part.get_first_leaf().prefix) + _content(part) for part in others)
        return _content(first) + "".join(gaps)
    if node.type == "string":
        letters, quote = re.match(r"""(\w*)('{3}|"{3}|.)""", code).groups()
        start = len(letters + quote)
        code = " " * start + code[start : -len(quote)] + " " * len(quote)
    return code.replace("\\\n", "  ").replace("\\n", " \n")


def _is_formula(text):
    parts = re.split(f"{_FIELD}+", text.strip())
    if _DEFINITION.match(text):
        # Here an f-string's field may also stand for an operator, or for further terms.
        fillings = itertools.product(("_", "+", ""), repeat=len(parts) - 1)
        return any(_parses(_filled(parts, one)) for one in itertools.islice(fillings, 3**5))
    text = "_".join(parts)
    is_condition = _LOGIC.search(text) and _SYMBOL.search(text)
    return bool(_ARITHMETIC.search(text) or is_condition) and _parses(text)


def _filled(parts, fields):
    return "".join(part + field for part, field in zip(parts, (*fields, ""), strict=True))


def _parses(text):
    try:
        with warnings.catch_warnings(action="ignore"):
            statements = ast.parse(text).body
    except SyntaxError:
        return False
    return all(isinstance(one, ast.Assign | ast.Expr) for one in statements)
