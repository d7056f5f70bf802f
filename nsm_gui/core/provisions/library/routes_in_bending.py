"""Both routes' design moment of a strengthened section, as models of tests in bending."""

import ast
from collections.abc import Iterator

from nsm_gui.core.arrays import Mask
from nsm_gui.core.equations.parser import parse_provision
from nsm_gui.core.equations.sheet import Sheet
from nsm_gui.core.equations.steps import OWN_RULE, Lookup, Step, constant, line
from nsm_gui.core.equations.trees import Replacements
from nsm_gui.core.materials import CONCRETE_CLASSES
from nsm_gui.core.members.beam import EBR_BEAM, NSM_BEAM
from nsm_gui.core.members.concrete import GAMMA_C
from nsm_gui.core.members.whole_beam.inputs import EBR, NSM
from nsm_gui.core.provisions import bending
from nsm_gui.core.provisions.library import hb_305
from nsm_gui.core.provisions.library.route_models import (
    ACI,
    EUROCODE,
    breaks,
    design_model,
    for_a_table,
    plan_of,
)
from nsm_gui.core.provisions.provision import Failure, Provision
from nsm_gui.core.provisions.routes.route import Route
from nsm_gui.core.specimens.common_fields import TENSILE_STRENGTH
from nsm_gui.core.specimens.flexure import FLEXURE
from nsm_gui.core.specimens.table import SpecimenTable
from nsm_gui.core.specimens.units import KN

_SYMBOLS = {"eps_fu": "eps_fr", "eps_fk": "eps_fu", "f_fk": "f_fu"}
_CELLS = ("A_f", "d_f", "eps_0")
_UNCHECKED = "Anchorage, the FRP’s end and detailing are not checked."

_OF_ONE_BAR = {"A_f": "A_1", "f_fk": "f_fu"}
_HELD = {
    "F_c": {"Af": "min", "Ef": "min", "dg": "min", "bg": "max"},
    "F_f": {"Af": "min", "ffu": "min"},
}
"""The forces of a long bond, and the inputs that would raise each beyond its tests."""
_FIELDS = {field.name: field for field in FLEXURE.fields}


def _within_its_tests(failure: Failure) -> Replacements:
    assert failure.printed is not None
    held = {}
    for name, limit in _HELD[failure.force].items():
        field, (low, high) = _FIELDS[name], failure.printed.evidence.ranges[name]
        end = (high if limit == "min" else low) * (field.unit.size if field.unit else 1)
        symbol = _OF_ONE_BAR.get(field.symbol, field.symbol)
        held[symbol] = parse_provision(f"{limit}({symbol}, {end:g})")
    return held


def _published_force(failure: Failure) -> Iterator[Step]:
    """Of one bar by SA with every limit state, with no credit beyond the factor's tests."""
    form, printed = failure.form, failure.printed
    assert printed is not None
    meaning = form.meaning[0].upper() + form.meaning[1:]
    if None in printed.values:
        factor: Step = constant(meaning, form.symbol, printed.values[None], printed.clause)
    else:
        rows = tuple((one.fck, printed.values[one.name]) for one in CONCRETE_CLASSES)
        factor = Lookup(meaning, form.symbol, ast.Name("f_ck"), None, printed.clause, rows=rows)
    in_design = Sheet(hb_305.EVERY_LIMIT_STATE.steps).reading(failure.strengths.takes)
    sheet = Sheet((factor, *failure.strengths.steps, *in_design)).up_to(failure.force)
    sheet = sheet.reading(_OF_ONE_BAR).reading(_within_its_tests(failure))
    yield from sheet.renamed({name: f"{name}b" for name in ("f_cd", GAMMA_C.symbol)})


def _long_bond() -> Iterator[Step]:
    """They give F_db and F_P for a bond so long that the bar does not debond."""
    for failure in hb_305.EVERY_LIMIT_STATE.failures:
        if failure.force in _HELD:
            yield from Sheet(_published_force(failure)).renamed({"F_c": "F_P", "F_f": "F_r"})
    yield line("Force that one bar holds", "F_db = min(F_P, F_r)", KN, OWN_RULE)


def _in_bending(route: Route, technique: str, *more: Step, caveat: str = "") -> Provision:
    member, tests = (
        (NSM_BEAM, bending.NSM_TESTS) if technique == NSM else (EBR_BEAM, bending.EBR_TESTS)
    )
    plan = plan_of(route, technique=technique, shape="rectangular" if technique == NSM else "sheet")
    sheet = for_a_table(route, plan, member, _SYMBOLS, _CELLS)
    if technique == EBR:
        sheet = sheet.reading({"b_f": parse_provision("n_f * b_f")})
    return design_model(
        route,
        plan,
        member,
        Sheet((*more, *sheet)),
        "M_R",
        scope=tests.excludes,
        suffix=technique,
        subject=technique.upper(),
        caveat=f"{_UNCHECKED} {caveat}".strip(),
    )


MODELS = {
    (EUROCODE.id, NSM): _in_bending(
        EUROCODE,
        NSM,
        *_long_bond(),
        caveat="The bond is long, and is by SA with the published factors, which rest on carbon "
        "strips.",
    ),
    (ACI.id, NSM): _in_bending(ACI, NSM),
    (EUROCODE.id, EBR): _in_bending(
        EUROCODE,
        EBR,
        TENSILE_STRENGTH,
        caveat="The load is not uniform (kq = 1), and fctm always follows from fcm.",
    ),
    (ACI.id, EBR): _in_bending(ACI, EBR),
}
"""By route and technique."""


def grooves_are_crowded(table: SpecimenTable) -> Mask:
    """No layout of them meets the routes' rules for the spacing and the edge distance."""
    plan = plan_of(ACI, technique=NSM, shape="rectangular")
    (edge,) = (rule for rule in plan.requirements if "e_c" in rule.reads)
    sheet = for_a_table(ACI, plan, NSM_BEAM, _SYMBOLS, _CELLS).reading({"s_g": float("nan")})
    return breaks(table, NSM_BEAM, sheet, edge)
