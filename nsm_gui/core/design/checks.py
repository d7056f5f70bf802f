"""The checks that a case can ask for: their members, their inputs and the rules on offer."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from nsm_gui.core.calibration.results import Calibration
from nsm_gui.core.design.verdicts import OVERRIDE_SAMPLE, OVERRIDE_SCOPE
from nsm_gui.core.members import anchorage, beam_inputs, plate, web
from nsm_gui.core.members.beam import EBR_BEAM, NSM_BEAM
from nsm_gui.core.members.case import (
    FACTOR_SOURCES,
    FACTORS,
    METHOD,
    MODEL,
    PUBLISHED,
    CaseError,
    DesignCase,
    Input,
    Value,
    Values,
    is_calibrated,
    is_published,
    is_typed,
)
from nsm_gui.core.members.member import Member
from nsm_gui.core.members.wording import as_listed, not_one_of
from nsm_gui.core.provisions import catalogue
from nsm_gui.core.provisions.borrowed import shared_failure
from nsm_gui.core.provisions.provision import GLOBAL_FACTOR, Failure, Offer, Provision
from nsm_gui.core.specimens.kind import Kind
from nsm_gui.core.specimens.units import find_unit

_METHOD_INPUTS = (
    Input(
        MODEL,
        "Design rule",
        METHOD,
        choices={"": ""},  # case_inputs gives those on offer
        tip="The rule that gives the verdict. The others are shown beside it",
    ),
    Input(
        FACTORS,
        "Safety factors",
        METHOD,
        choices=FACTOR_SOURCES,
        default=PUBLISHED,
        tip="Where the safety factors come from",
    ),
)
_GLOBAL_FACTOR = Input(
    GLOBAL_FACTOR.symbol,
    GLOBAL_FACTOR.label,
    METHOD,
    GLOBAL_FACTOR.symbol,
    limits=GLOBAL_FACTOR.limits,
    applies=is_typed,
    tip="Multiplies the resistance at characteristic strengths. For a partial factor γ, enter 1/γ",
)
_OVERRIDES = (
    Input(
        OVERRIDE_SCOPE,
        "Outside the tests",
        "Reasons to override",
        optional=True,
        prose=True,
        tip="Why the factors hold for a fibre, shape, product or failure mode that their tests "
        "lack. The verdict and the report state it",
    ),
    Input(
        OVERRIDE_SAMPLE,
        "Weak tests",
        "Reasons to override",
        optional=True,
        prose=True,
        applies=is_calibrated,
        tip="Why a factor holds though its tests are too few for the target reliability, or some "
        "are flagged as stronger than possible. The verdict and the report state it",
    ),
)


@dataclass(frozen=True, eq=False)
class Check:
    id: str
    member_inputs: tuple[Input, ...]
    member: Callable[[Values], Member]
    example: Values

    @property
    def name(self) -> str:
        return self.member({}).title

    @property
    def kind(self) -> Kind:
        """The tests that its factors can be calibrated from."""
        return self.member({}).tests.kind

    @property
    def inputs(self) -> tuple[Input, ...]:
        typed = tuple(map(_typed, named_failures(self.member({})))) or (_GLOBAL_FACTOR,)
        return (*self.member_inputs, *_METHOD_INPUTS, *typed, *_OVERRIDES)


def named_failures(member: Member) -> list[Failure]:
    """Those of the catalogue that have a factor of their own."""
    provisions = (one for one in catalogue.PROVISIONS if member in one.members)
    return list({f.id: f for provision in provisions for f in provision.failures}.values())


def _typed(failure: Failure) -> Input:
    form = failure.form
    unit = find_unit(form.factor_unit)
    return Input(
        form.symbol,
        form.label,
        METHOD,
        form.symbol,
        unit,
        form.limits,
        optional=True,
        applies=is_typed,
    )


CHECKS = {
    check.id: check
    for check in (
        Check(
            "anchorage",
            anchorage.INPUTS,
            lambda _: anchorage.ANCHORAGE,
            {
                "bf": 1.4, "df": 20.0, "bg": 5.0, "dg": 25.0, "Lb": 400.0, "concrete": "C30/37",
                "Ef": 165.0, "ffk": 2300.0, "demand": 20.0,
            },
        ),
        Check(
            "flexure",
            beam_inputs.INPUTS,
            lambda values: NSM_BEAM if beam_inputs.is_nsm(values) else EBR_BEAM,
            {
                "demand": 140.0, "b": 320.0, "h": 500.0, "concrete": "C30/37", "As": 603.0,
                "d": 450.0, "fy": 500.0, "bf": 1.4, "df": 20.0, "bars": 3.0, "bg": 5.0, "dg": 25.0,
                "wf": 150.0, "tf": 0.33, "Ef": 165.0, "ffk": 2300.0, "span": 5000.0,
            },
        ),
        Check(
            "shear",
            web.INPUTS,
            lambda _: web.WEB,
            {
                "demand": 15.0, "bw": 150.0, "h": 300.0, "d": 273.0, "concrete": "C40/50",
                "wf": 25.0, "sf": 95.0, "tf": 0.334, "Ef": 390.0, "eps_fu": 0.008,
            },
        ),
        Check(
            "ebr-anchorage",
            plate.INPUTS,
            lambda _: plate.PLATE,
            {
                "demand": 5.0, "Lb": 200.0, "product": "sheet", "bf": 50.0, "tf": 0.165,
                "Ef": 230.0, "bc": 150.0, "concrete": "C25/30",
            },
        ),
    )
}  # fmt: skip


def find_check(name: str) -> Check:
    if name not in CHECKS:
        raise CaseError({"check": not_one_of(name, CHECKS)})
    return CHECKS[name]


def with_input(case: DesignCase, key: str, value: Value | None) -> DesignCase:
    """Only another technique ends the choice of a rule, and never that of an own model."""
    changed, member = case.with_value(key, value), find_check(case.check).member
    before, after = member(case.values), member(changed.values)
    chosen = (p for p in catalogue.PROVISIONS if p.id == changed.values.get(MODEL))
    if after is not before and any(after not in provision.members for provision in chosen):
        return changed.with_value(MODEL, None)
    return changed


def offered(case: DesignCase, calibration: Calibration | None) -> list[Provision]:
    """The catalogue's rules for the case's member, and then the user's own that suit it."""
    member = find_check(case.check).member(case.values)
    found = [p for p in catalogue.PROVISIONS if member in p.members]
    calibrated = set()
    if calibration and is_calibrated(case.values) and calibration.table.kind is member.tests.kind:
        settings = calibration.settings
        calibrated = {result.limit_state.id for result in calibration.limit_states}
        models = settings.catalogue(calibration.table)
        own = (models.find(one.id).prediction.provision for one in settings.working_models)
        found += [p for p in own if member in p.members or not p.members]

    def can_be_factored(provision: Provision) -> bool:
        if shared_failure(member) is None:
            return True
        if provision.modes and set(provision.modes).isdisjoint(member.failure_modes):
            return False
        has_own = provision.failures and provision in catalogue.PROVISIONS
        is_printed = provision.published and is_published(case.values)
        return bool(has_own or is_printed or provision.id in calibrated)

    rules = [p for p in found if p.offer and can_be_factored(p)]
    return sorted(rules, key=lambda provision: (provision.offer or Offer()).place)


def with_listed_model(case: DesignCase, calibration: Calibration | None) -> DesignCase:
    """Only now are the user's own models known, and one may differ from ours just in case."""
    if not isinstance(typed := case.values.get(MODEL), str):
        return case
    listed = as_listed(typed, [provision.id for provision in offered(case, calibration)])
    return case if listed == typed else case.with_value(MODEL, listed)


def case_inputs(case: DesignCase, calibration: Calibration | None) -> tuple[Input, ...]:
    offers = {p: p.offer or Offer() for p in offered(case, calibration)}
    in_order = sorted(offers, key=lambda provision: not offers[provision].is_default)
    rules = {p.id: offers[p].name or p.name for p in in_order}
    return tuple(
        replace(one, choices=rules, default=next(iter(rules))) if one.key == MODEL else one
        for one in find_check(case.check).inputs
    )
