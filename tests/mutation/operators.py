"""The cosmic-ray operators in use: one replacement for each site."""

import ast
import re

from cosmic_ray.operators.boolean_replacer import AddNot
from cosmic_ray.operators.operator import Example, Operator
from cosmic_ray.operators.provider import OperatorProvider
from parso.python.tree import String
from parso.utils import split_lines

from tests.mutation.formulas import formula_in


def _both_ways(*pairs):
    return {old: new for pair in pairs for old, new in (pair, pair[::-1])}


_FUNCTIONS = (("min", "max"), ("sin", "cos"))
_IN_FORMULAS = _both_ways(
    *_FUNCTIONS, ("+", "-"), ("*", "/"), ("<", ">"), ("<=", ">="), ("==", "!="), ("and", "or")
)
_IN_CODE = _both_ways(
    *_FUNCTIONS,
    ("minimum", "maximum"),
    ("fmin", "fmax"),
    ("nanmin", "nanmax"),
    ("argmin", "argmax"),
    ("floor", "ceil"),
    ("any", "all"),
    ("+=", "-="),
    ("*=", "/="),
    ("&=", "|="),
)
_TOKEN = re.compile(r"(?P<number>(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)|\w+|\*\*|//|[<>=!]=|\S")


def _nudged(number):
    """A tenth more: past any rounding, and still plausible."""
    return repr(float(f"{number * 1.1:.6g}") or 0.1)


class MutateFormula(Operator):
    """Changes one number, operator or function of a formula that is written as a string."""

    def mutation_positions(self, node):
        code = node.get_code(include_prefix=False) if formula_in(node) else ""
        for start, end, _ in self._changes(node):
            yield tuple(self._position(node, code[:offset]) for offset in (start, end))

    def mutate(self, node, index):
        start, end, new = list(self._changes(node))[index]
        code = node.get_code(include_prefix=False)
        return String(code[:start] + new + code[end:], node.start_pos, node.get_first_leaf().prefix)

    @staticmethod
    def _changes(node):
        for token in _TOKEN.finditer(formula_in(node)):
            if token["number"]:
                yield *token.span(), _nudged(float(token[0]))
            elif token[0] in _IN_FORMULAS:
                yield *token.span(), _IN_FORMULAS[token[0]]

    @staticmethod
    def _position(node, code_before):
        (line, column), (*above, last) = node.start_pos, split_lines(code_before)
        return line + len(above), len(last) + (0 if above else column)

    @classmethod
    def examples(cls):
        return (
            Example('f("y = 2 * x")', 'f("y = 2.2 * x")'),
            Example('f("y = 2 * x")', 'f("y = 2 / x")', occurrence=1),
        )


class NudgeNumber(Operator):
    """In place of cosmic-ray's NumberReplacer, which would make a strain of 0.0035 into 1.0035."""

    def mutation_positions(self, node):
        if node.type == "number" and not node.value.endswith("j"):
            yield node.start_pos, node.end_pos

    def mutate(self, node, index):
        number = ast.literal_eval(node.value)
        is_whole = isinstance(number, int)  # it may be a count or an index
        node.value = str(number + max(1, number // 10)) if is_whole else _nudged(number)
        return node

    @classmethod
    def examples(cls):
        return Example("x = 0.0035", "x = 0.00385"), Example("x = 2", "x = 3")


class SwapOpposites(Operator):
    """Swaps functions such as min and max, and assignments such as += and -=."""

    def mutation_positions(self, node):
        if node.type not in ("name", "operator") or node.value not in _IN_CODE:
            return
        if node.type == "operator" or not (node.is_definition() or node.get_next_leaf() == "="):
            yield node.start_pos, node.end_pos

    def mutate(self, node, index):
        node.value = _IN_CODE[node.value]
        return node

    @classmethod
    def examples(cls):
        return Example("np.minimum(a, b)", "np.maximum(a, b)"), Example("a += b", "a -= b")


class NegateCondition(AddNot):
    """AddNot, except where another operator already turns the condition round."""

    def mutation_positions(self, node):
        for span in super().mutation_positions(node):
            condition = node.children[self._place(node)]
            if condition.type == "comparison":
                if condition.children[1].get_code().split()[-1] == "in":
                    yield span
            elif condition.type not in ("not_test", "and_test", "or_test"):
                yield span

    def mutate(self, node, index):
        """In brackets, which an assignment expression needs."""
        place = self._place(node)
        first, last = node.children[place].get_first_leaf(), node.children[place].get_last_leaf()
        first.prefix += "not ("
        last.value += ")"
        return node

    @staticmethod
    def _place(node):
        return 2 if node.type == "test" else 1

    @classmethod
    def examples(cls):
        return (Example("a if b else c", "a if not (b) else c"),)


_BINARY = _both_ways(("Add", "Sub"), ("Mul", "Div"), ("BitAnd", "BitOr"))
# Not Pow: cosmic-ray takes the ** of {**a} for one, and exponents change as numbers anyway.
_BINARY |= {"FloorDiv": "Mul", "Mod": "FloorDiv"}
_COMPARISONS = _both_ways(("Lt", "Gt"), ("LtE", "GtE"), ("Eq", "NotEq"), ("Is", "IsNot"))
_STOCK = (
    *(f"ReplaceBinaryOperator_{old}_{new}" for old, new in _BINARY.items()),
    *(f"ReplaceComparisonOperator_{old}_{new}" for old, new in _COMPARISONS.items()),
    *(f"ReplaceUnaryOperator_Delete_{old}" for old in ("USub", "Invert", "Not")),
    "ReplaceAndWithOr",
    "ReplaceOrWithAnd",
    "ReplaceTrueWithFalse",
    "ReplaceFalseWithTrue",
    "ReplaceBreakWithContinue",
    "ReplaceContinueWithBreak",
)
OPERATORS = (
    MutateFormula(),
    NudgeNumber(),
    SwapOpposites(),
    NegateCondition(),
    *(OperatorProvider()[name]() for name in _STOCK),
)
