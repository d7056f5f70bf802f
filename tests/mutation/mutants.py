"""Lists a file's mutants."""

import copy
import itertools
from collections import Counter
from dataclasses import dataclass, field

from cosmic_ray.ast import ast_nodes, get_ast
from parso.utils import split_lines

from tests.mutation.inert import inert_spans
from tests.mutation.operators import OPERATORS


@dataclass(frozen=True)
class Mutant:
    path: str
    line: int
    before: str
    after: str
    """The line, without its indent."""
    twin: int
    """How many lines above it in the file read the same."""
    original: str = field(repr=False)
    edit: tuple[int, int, str] = field(repr=False)

    @property
    def change(self):
        """Names it without a line number, so that edits elsewhere in the file do not lose it."""
        return self.path, self.before, self.after

    @property
    def key(self):
        return *self.change, self.twin

    @property
    def source(self):
        start, end, new = self.edit
        return self.original[:start] + new + self.original[end:]


def mutants_of(path, source):
    lines = split_lines(source, keepends=True)
    line_starts = [0, *itertools.accumulate(map(len, lines))]
    found, seen = [], Counter()
    for (line, _), node, code in sorted(_mutations(source), key=lambda mutation: mutation[0]):
        row, column = node.start_pos
        start = line_starts[row - 1] + column - len(node.get_first_leaf().prefix)
        end = start + len(node.get_code())
        mutated = split_lines(source[:start] + code + source[end:])
        change = lines[line - 1].strip(), mutated[line - 1].strip()
        found.append(Mutant(path, line, *change, seen[change], source, (start, end, code)))
        seen[change] += 1
    return found


def _mutations(source):
    """Where each is, the node that it replaces, and the new code.

    cosmic-ray's ``mutate_code`` parses the file again for each mutant; this copies one node.
    """
    inert = inert_spans(source)
    for node, operator in itertools.product(ast_nodes(get_ast(source)), OPERATORS):
        for index, (position, _) in enumerate(operator.mutation_positions(node)):
            if not any(start <= position < end for start, end in inert):
                spare = copy.deepcopy(node, {id(node.parent): node.parent})
                yield position, node, operator.mutate(spare, index).get_code()
