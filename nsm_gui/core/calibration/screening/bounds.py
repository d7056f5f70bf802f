"""Results that the materials could not have given."""

import re
from collections.abc import Iterator
from functools import cache

import numpy as np

from nsm_gui.core.arrays import Array, Indices, Mask
from nsm_gui.core.calibration.sample import select_sample
from nsm_gui.core.calibration.screening.flags import Flag, Suspicion
from nsm_gui.core.equations.sheet import Sheet
from nsm_gui.core.equations.steps import OWN_RULE, Step, line
from nsm_gui.core.mechanics.section import PARABOLA_RECTANGLE, without_frp
from nsm_gui.core.members.beam import EBR_BEAM
from nsm_gui.core.members.member import Specimens
from nsm_gui.core.notation import Text, quoted, text
from nsm_gui.core.provisions.bending import STRENGTHENED
from nsm_gui.core.provisions.limit_state import LimitState
from nsm_gui.core.provisions.provision import Provision, Selection
from nsm_gui.core.specimens.common_fields import FRP_MODULUS, FRP_STRENGTH
from nsm_gui.core.specimens.ebr_bond import EBR_BOND
from nsm_gui.core.specimens.flexure import FLEXURE
from nsm_gui.core.specimens.gains import gain_ratios
from nsm_gui.core.specimens.nsm_bond import NSM_BOND
from nsm_gui.core.specimens.shear import SHEAR
from nsm_gui.core.specimens.spelling import is_one_of
from nsm_gui.core.specimens.table import SpecimenTable
from nsm_gui.core.specimens.units import KN, KNM

WEAKEST_SHARE = 0.8
_ROUNDING = 1.02
_OVER_LISTED, _MOST_OVER_LISTED = 1.3, 1.7
_REACHABLE_STRAIN = 0.02
_WEAKEST_FRP, _STRONGEST_FRP = FRP_STRENGTH.usual or (0, 0)

_CEILINGS = {
    FLEXURE: (
        "1.25 * A_s * f_y * d_s + A_f * f_fu * h",
        "hardened steel and ruptured FRP would give at their whole depths",
    ),
    NSM_BOND: (f"{_OVER_LISTED} * A_f * f_fu", "the bar could carry"),
    EBR_BOND: (f"{_OVER_LISTED} * b_f * t_f * f_fu", "the FRP could carry"),
    SHEAR: (
        f"{_OVER_LISTED} * 2 * t_f * w_f * f_fu * sin(beta)"
        " * (1 + h_w * (3 * sin(beta) + cos(beta)) / s_f)",
        "every strip across a flat crack could carry",
    ),
}

Ratios = tuple[Indices, Array]
"""The rows that could be tried, and their results over the bound."""


def stronger_than_possible(table: SpecimenTable) -> Iterator[Flag]:
    """A flag without rows says that some were tried."""
    if table.kind not in _CEILINGS:
        return
    formula, bearer = _CEILINGS[table.kind]
    column, source = "", ""
    if table.kind is EBR_BOND:  # no model of it reads a strength, so the kind has none
        column = _strength_column(table)
        source = f"from the column {quoted(column)}" if column else f"as {_STRONGEST_FRP:g} MPa"
    rows, ratios = _over(table, _ceiling(table.kind.id, formula, column))
    rule = text(
        "{} is above {}, which is more than {}.{}",
        table.field(table.kind.measured).label,
        _printed(formula),
        bearer,
        text(" {} is taken {}.", FRP_STRENGTH.label, source) if source else "",
    )
    if not len(rows):
        return
    found, is_impossible = (rows, ratios), ratios > _allowance(table, column)[rows]
    yield _flag(Suspicion.STRONGER, table, found, is_impossible, rule, "that limit")
    milder = text(
        "{} is above {}, but by no more than a data sheet’s low strength or a rounded size "
        "explains. Check the inputs.",
        table.field(table.kind.measured).label,
        _printed(formula),
    )
    is_above = (ratios > 1) & ~is_impossible
    yield _flag(Suspicion.ABOVE_LISTED, table, found, is_above, milder, "that limit")


def _allowance(table: SpecimenTable, column: str) -> Array:
    """A listed strength is often a maker's guarantee: sound strips have carried 1.6 times it."""
    allowance = np.full(len(table), _ROUNDING)
    if column := FRP_STRENGTH.name if table.kind is NSM_BOND else column:
        with np.errstate(all="ignore"):
            reachable = _REACHABLE_STRAIN * table.values(FRP_MODULUS.name) / table.values(column)
        return np.fmax(allowance, np.minimum(reachable, _MOST_OVER_LISTED) / _OVER_LISTED)
    return allowance


def weaker_than_plain(table: SpecimenTable) -> Iterator[Flag]:
    if table.kind is FLEXURE:
        found, plain = _over(table, _plain_beam()), "the beam without FRP"
        how = ", calculated at mean strengths and without top bars"
    elif table.kind is SHEAR:
        gains, account = gain_ratios(table)
        found = np.empty(0, np.int64) if account is None else account.rows, 1 + gains
        plain, how = "the reference beam", " of its series"
    else:
        return
    strength = table.field(table.kind.strength).label
    rule = text("{} is below {} of {}{}.", strength, WEAKEST_SHARE, plain, how)
    if len(found[0]):
        yield _flag(Suspicion.WEAKER, table, found, found[1] < WEAKEST_SHARE, rule, plain)


def _flag(
    suspicion: Suspicion, table: SpecimenTable, found: Ratios, past: Mask, rule: Text, bound: str
) -> Flag:
    rows, ratios = found[0][past], found[1][past]
    return Flag(
        suspicion,
        table,
        rows,
        rule,
        lambda row: f"{ratios[rows.searchsorted(row)]:,.2f} times {bound}",
    )


def _over(table: SpecimenTable, bound: LimitState) -> Ratios:
    sample = select_sample(table, bound)
    return sample.rows, sample.errors


def _bound(tests: Specimens, steps: tuple[Step, ...], selection: Selection | None) -> LimitState:
    provision = Provision(id="", name="", members=(), sources=(), steps=steps, selection=selection)
    return LimitState(provision, tests)


@cache
def _plain_beam() -> LimitState:
    """Without top bars, whose depth is mostly a guess. That flags fewer of the weak tests."""
    steps = Sheet(without_frp(PARABOLA_RECTANGLE).steps).reading({"A_s2": 0})
    return _bound(EBR_BEAM.tests, tuple(steps), STRENGTHENED)


@cache
def _ceiling(kind_id: str, formula: str, column: str) -> LimitState:
    kind = next(one for one in _CEILINGS if one.id == kind_id)
    steps: tuple[Step, ...]
    steps = (line("The most", f"R = {formula}", KNM if kind is FLEXURE else KN, OWN_RULE),)
    if kind is NSM_BOND:
        return _bound(Specimens(kind), steps, None)
    if kind is not EBR_BOND:  # some tables of beams give only the strain at rupture
        known = line("Strength", "f_x = f_fu if given(f_fu) else E_f * eps_fu", None, OWN_RULE)
        steps = (known, *Sheet(steps).reading({"f_fu": "f_x"}))
        return _bound(Specimens(kind), steps, STRENGTHENED if kind is FLEXURE else None)
    strength = f"f_x if given(f_x) else {_STRONGEST_FRP}" if column else _STRONGEST_FRP
    tests = Specimens(kind, own_columns={column: "f_x"} if column else {})
    return _bound(tests, (line("Strength", f"f_fu = {strength}", None, OWN_RULE), *steps), None)


def _strength_column(table: SpecimenTable) -> str:
    """One of the user's that is named as the FRP's strength, and holds such values in MPa."""
    spellings = (FRP_STRENGTH.name, *FRP_STRENGTH.spellings)
    for field in (field for field in table.fields if field.extra and field.numeric):
        name, values = re.sub(r"(?i)\W*mpa\W*$", "", field.name), table.columns[field.name]
        known = values[~np.isnan(values)]
        is_usual = len(known) and _WEAKEST_FRP <= np.median(known) <= _STRONGEST_FRP
        if is_usual and is_one_of(name, spellings):
            return field.name
    return ""


def _printed(formula: str) -> Text:
    symbols = re.sub(r"\b(?!sin|cos)([A-Za-z]\w*)", r"$\1$", formula)
    return text(symbols.replace(" * ", "·"))
