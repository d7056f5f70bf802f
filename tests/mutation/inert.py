"""The parts of a module that calculate nothing, and so are not mutated."""

import ast
import re

_DECORATORS = re.compile(r"(\w+\.)?(dataclass|lru_cache)\(")
_KEYWORDS = ("strict", "repr", "compare", "hash", "kw_only", "stacklevel")
_TYPE_NAME = re.compile(r"_?[A-Z][a-z]+([A-Z][a-z]+)*")
_TYPE = re.compile(r"([A-Za-z]\w+\[.*\]|[\w.]+( \| [\w.]+)+)")


def inert_spans(source):
    """Each as ((line, column), (line, column)), in characters as parso counts them."""
    lines = source.encode().splitlines()

    def position(line, byte):
        return line, len(lines[line - 1][:byte].decode())

    return [
        (position(part.lineno, part.col_offset), position(part.end_lineno, part.end_col_offset))
        for node in ast.walk(ast.parse(source))
        for part in _inert_parts(node)
        if part
    ]


def _inert_parts(node):
    yield getattr(node, "annotation", None)
    yield getattr(node, "returns", None)
    yield getattr(node, "pattern", None)
    yield from (d for d in getattr(node, "decorator_list", ()) if _DECORATORS.match(ast.unparse(d)))
    match node:
        case ast.Expr(ast.Constant()) | ast.Import() | ast.ImportFrom() | ast.Raise():
            yield node
        case ast.If(ast.Name("TYPE_CHECKING")):
            yield node
        case ast.keyword(name, ast.Constant()) if name in _KEYWORDS:
            yield node
        case ast.Call(ast.Name("isinstance"), [_, kind]) | ast.Call(ast.Name("cast"), [kind, _]):
            yield kind
        case ast.Assign([ast.Name(name)], value, col_offset=0) if _TYPE_NAME.fullmatch(name):
            yield value if _TYPE.fullmatch(ast.unparse(value)) else None
