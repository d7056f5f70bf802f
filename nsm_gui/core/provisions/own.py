"""Models of the user's own: a formula over the table's columns, or a refit of another model."""

import ast
import itertools
import keyword
import math
import re
import unicodedata
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace

from nsm_gui.core.equations.evaluation import FUNCTIONS
from nsm_gui.core.equations.parser import FormulaError, parse
from nsm_gui.core.equations.steps import Role, Step, coefficient
from nsm_gui.core.equations.trees import scoped, substitute
from nsm_gui.core.errors import InputError
from nsm_gui.core.materials import COV_RANGE
from nsm_gui.core.members.member import Specimens
from nsm_gui.core.notation import quoted
from nsm_gui.core.provisions.limit_state import PREDICTION, LimitState
from nsm_gui.core.provisions.provision import Offer, Provision, RandomInput, Selection
from nsm_gui.core.provisions.sources import Source
from nsm_gui.core.specimens.account import Cause, Reason
from nsm_gui.core.specimens.common_fields import FAILURE_MODE
from nsm_gui.core.specimens.grouping import Group
from nsm_gui.core.specimens.kind import Field, Kind
from nsm_gui.core.specimens.modes import mode_field
from nsm_gui.core.specimens.table import SpecimenTable

MAX_RANDOM_INPUTS = 3
MAX_COEFFICIENTS = 20
OWN_MODEL = "Own model"
"""The author of its first source."""


@dataclass(frozen=True)
class OwnModel:
    """Either ``formula`` or ``base``, the id of a built-in model, gives its function."""

    id: str
    name: str
    formula: str = ""
    base: str = ""
    coefficients: tuple[tuple[str, float], ...] = ()
    modes: tuple[str, ...] = ()
    random_inputs: tuple[tuple[str, float], ...] = ()
    """Fields, each with its CoV."""
    group: Group | None = None
    origin: str = "a formula written in this project"


def ids_besides(taken: Collection[str]) -> Iterator[str]:
    return (name for number in itertools.count(1) if (name := f"own-{number}") not in taken)


def variables(fields: tuple[Field, ...], kind: Kind) -> dict[str, Field]:
    """The name by which a formula knows each numeric column. The test result is not one."""
    named: dict[str, Field] = {}
    for field in fields:
        if field.numeric and field.name != kind.measured:
            bare = re.sub(r"\s*[\[(].*", "", field.name) or field.name
            name = re.sub(r"\W+", "_", unicodedata.normalize("NFKC", bare)).strip("_")
            name = name if name.isidentifier() else f"x_{re.sub(r'[^0-9A-Za-z]', '', name)}"
            while name in (*named, *FUNCTIONS, "pi") or keyword.iskeyword(name):
                name += "2"
            named[name] = field
    return named


def read_formula(
    formula: str, fields: tuple[Field, ...], kind: Kind
) -> tuple[ast.expr, dict[str, Field], dict[str, int]]:
    """The expression, the columns that it names, and its coefficients with their positions."""
    tree, names = parse(formula)
    known = variables(fields, kind)
    known = {field.symbol: field for field in known.values() if field.symbol} | known
    free = {name: position for name, position in names.items() if name not in known}
    for name, position in free.items():
        if name == kind.measured:
            raise FormulaError(f"{name} is the test result, which a model must predict", position)
        alike = [other for other in known if other.casefold() == name.casefold()]
        if alike and len(name) > 1:
            raise FormulaError(f"there is no column {name}; did you mean {alike[0]}", position)
    if len(free) > MAX_COEFFICIENTS:
        raise FormulaError(
            f"it is past the limit of {MAX_COEFFICIENTS} coefficients", max(free.values())
        )
    return tree, {name: known[name] for name in names if name in known}, free


def build(
    own: OwnModel, fields: tuple[Field, ...], kind: Kind, built_in: Mapping[str, LimitState]
) -> LimitState:
    coefficients = dict(own.coefficients)
    if not all(map(math.isfinite, coefficients.values())):
        raise InputError(f"{own.name}: a coefficient is not a finite number.")
    if own.formula or not own.base:
        state = _from_formula(own, fields, kind)
    elif own.base in built_in and _fits(coefficients, built_in[own.base]):
        state = _refitted(own, built_in[own.base])
    else:
        raise InputError(f"{own.name} refits {quoted(own.base)}, which is no model for this table.")
    if own.group is None:
        return state
    selection = _within(own.group, state.selection)
    return replace(state, provision=replace(state.provision, selection=selection))


def _fits(coefficients: Mapping[str, float], base: LimitState) -> bool:
    return set(coefficients) == set(base.coefficients)


def _refitted(own: OwnModel, base: LimitState) -> LimitState:
    """Nothing that was published for the base holds for other coefficients."""
    provision = base.with_coefficients(dict(own.coefficients))
    origin = Source(OWN_MODEL, own.origin)
    steps = tuple(
        replace(step, clause=str(origin)) if step.role is Role.COEFFICIENT else step
        for step in provision.steps
    )
    failures = tuple(
        replace(failure, id=own.id, name=own.name, printed=None, unlimited=())
        for failure in provision.failures
    )
    offer = provision.offer or Offer()
    refit = replace(
        provision,
        id=own.id,
        name=own.name,
        sources=(origin, *base.sources),
        steps=steps,
        failures=failures,
        published=None,
        assessed=True,
        calibrated=True,
        offer=Offer(never_decides=offer.never_decides),
    )
    return replace(base, provision=refit, only_modes=own.modes)


def _within(group: Group, selection: Selection | None) -> Selection:
    def excludes(table: SpecimenTable) -> Iterator[Reason]:
        yield Reason(~group.contains(table), f"not in the group {group.name}", Cause.SCOPE)
        yield from selection.excludes(table) if selection else ()

    return Selection(excludes)


def _from_formula(own: OwnModel, fields: tuple[Field, ...], kind: Kind) -> LimitState:
    tree, columns, free = read_formula(own.formula, fields, kind)
    coefficients = dict(own.coefficients)
    for name, position in free.items():
        if name not in coefficients:
            raise FormulaError(
                f"{name} is neither a column nor a coefficient with a value", position
            )
    if idle := [name for name in coefficients if name not in free]:
        raise InputError(f"{own.name}: {quoted(idle[0])} is not a coefficient of the formula.")
    inputs = tuple(dict.fromkeys(field.name for field in columns.values()))
    _check_choices(own, inputs, fields)

    own_columns = {
        field.name: scoped(name, "column")
        for name, field in columns.items()
        if field.extra or not field.symbol
    }
    tests, origin = Specimens(kind, own_columns=own_columns), Source(OWN_MODEL, own.origin)
    symbols = {name: tests.symbols[field.name] for name, field in columns.items()}
    symbols |= {name: scoped(name, "coefficient") for name in free}
    unit = next(field.unit for field in fields if field.name == kind.measured)
    values = ", ".join(f"“{name}” = {coefficients[name]:.6g}" for name in free)
    clause = f"{own.name}, with its coefficients {values}" if free else own.name
    provision = Provision(
        id=own.id,
        name=own.name,
        members=(),
        sources=(origin,),
        steps=(
            *(coefficient(name, symbols[name], coefficients[name], str(origin)) for name in free),
            Step("Prediction", PREDICTION, substitute(tree, symbols), unit, clause or str(origin)),
        ),
        modes=own.modes,
        random_inputs={name: RandomInput(None, cov=cov) for name, cov in own.random_inputs},
        also_needs=inputs,
    )
    return LimitState(provision, tests)


def _check_choices(own: OwnModel, inputs: tuple[str, ...], fields: tuple[Field, ...]) -> None:
    modes = {c.code for field in fields if field.name == FAILURE_MODE for c in field.choices}
    # The modes in a column of the user's are whatever its cells say.
    if (modes or not mode_field(fields)) and (unknown := set(own.modes) - modes):
        raise InputError(f"{own.name}: this table has no failure mode {quoted(min(unknown))}.")
    if len(own.random_inputs) > MAX_RANDOM_INPUTS:
        raise InputError(f"{own.name}: at most {MAX_RANDOM_INPUTS} inputs can be random.")
    for name, cov in own.random_inputs:
        if name not in inputs:
            raise InputError(
                f"{own.name}: {quoted(name)} is not in the formula, so it cannot be random."
            )
        if not COV_RANGE[0] <= cov <= COV_RANGE[1]:
            raise InputError(
                f"{own.name}: the CoV of {name} must be from 0.1 % to 50 %, not {100 * cov:g} %."
            )


def has_own_coefficients(state: LimitState) -> bool:
    """Whether it is a user's formula or refit, with coefficients to state."""
    return bool(state.coefficients) and state.sources[0].authors == OWN_MODEL
