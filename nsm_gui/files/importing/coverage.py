"""Which of a kind's models could run on a table that has certain columns."""

from functools import cache, lru_cache

from nsm_gui.core.provisions.catalogue import built_in_limit_states
from nsm_gui.core.provisions.limit_state import LimitState
from nsm_gui.core.specimens.kind import Kind
from nsm_gui.core.specimens.table import SpecimenTable


@cache
def models_of(kind: Kind) -> tuple[LimitState, ...]:
    """Without the routes' design values, which say nothing of whether a table was read rightly."""
    return tuple(s for s in built_in_limit_states(with_routes=False).values() if s.kind is kind)


@lru_cache(maxsize=1000)
def known_values(kind: Kind, given: frozenset[str]) -> frozenset[str]:
    """The given numbers, those that follow from them, and the result, whether given or not."""
    cells = {f.name: [f.middle] for f in kind.fields if f.numeric and f.name in given}
    completed = SpecimenTable.from_columns(kind, {**cells, kind.measured: [1.0]}).completed
    return frozenset(f.name for f in kind.fields if f.numeric and completed[f.name][0] > 0)


def models_that_run(kind: Kind, given: frozenset[str]) -> tuple[LimitState, ...]:
    known = known_values(kind, given)
    return tuple(s for s in models_of(kind) if known.union(s.optional_inputs) >= set(s.inputs))


def one_short(kind: Kind, given: frozenset[str]) -> list[str]:
    """The fields of which any one would let a model run."""
    absent = (field.name for field in kind.fields if field.numeric and field.name not in given)
    return [name for name in absent if models_that_run(kind, given | {name})]
