"""A design as it was computed, with its working."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from nsm_gui.core.arrays import Array
from nsm_gui.core.design.remedies import Remedy
from nsm_gui.core.design.rules import Rule
from nsm_gui.core.design.used_factors import UsedFactor
from nsm_gui.core.design.working import Working
from nsm_gui.core.members.case import DesignCase, Input
from nsm_gui.core.members.detailing import DetailingRule
from nsm_gui.core.members.remarks import Remark
from nsm_gui.core.members.sketch import Sketch
from nsm_gui.core.notation import Text
from nsm_gui.core.provisions.provision import Failure
from nsm_gui.core.specimens.account import Account, origin_record
from nsm_gui.core.specimens.units import Unit


def _in_unit(value: float | None, unit: Unit | None) -> float | None:
    return value and value / (unit.size if unit else 1)


@dataclass(frozen=True)
class Verification:
    """What is needed against what there is, in a unit of its own."""

    id: str
    name: str
    demand: float
    resistance: float
    unit: Unit | None
    passes: bool | None
    """None where the resistance is not fit for a verdict."""
    clause: str
    otherwise: str
    is_strength: bool
    """Or else it is about whether the member can be built."""

    @property
    def utilisation(self) -> float | None:
        return (
            None if self.passes is None or self.resistance <= 0 else self.demand / self.resistance
        )

    def record(self) -> dict[str, object]:
        return {
            "id": self.id,
            "demand": _in_unit(self.demand, self.unit),
            "resistance": _in_unit(self.resistance, self.unit),
            "utilisation": self.utilisation,
            "passes": self.passes,
        }


def verdict_of(verifications: tuple[Verification, ...]) -> bool | None:
    """None unless a demand was checked, and every verification was fit for a verdict."""
    outcomes = [one.passes for one in verifications]
    is_loaded = any(one.is_strength for one in verifications)
    return all(outcomes) if is_loaded and None not in outcomes else None


@dataclass(frozen=True)
class Quantity:
    key: str
    label: Text | str
    value: float | None
    unit: Unit | None = None
    remark: str = ""
    """Shown in place of a value that does not exist."""
    at_least: bool = False
    """A need, which is rounded up."""


@dataclass(frozen=True, eq=False)
class RuleResult:
    rule: Rule
    factors: tuple[Quantity, ...]
    problem: str = ""
    """Why there is no resistance."""
    resistance: float | None = None
    governing: str = ""
    verifications: tuple[Verification, ...] = ()
    withheld: str = ""
    """Why ``resistance`` is not fit for a verdict, such as having no safety format."""
    overrides: tuple[tuple[str, str], ...] = ()
    """What would have withheld the verdict, each with the designer's reason."""
    provisos: tuple[str, ...] = ()
    """What a pass takes for granted, because it was not given."""
    quantities: tuple[Quantity, ...] = ()
    curve: Array | None = None
    """The resistance at each value of the design's sweep."""
    write_working: Callable[[], Working] | None = None

    @property
    def id(self) -> str:
        return self.rule.provision.id

    @property
    def name(self) -> str:
        return self.rule.name

    @property
    def passes(self) -> bool | None:
        return verdict_of(self.verifications)

    @property
    def utilisation(self) -> float | None:
        """The greatest of a strength."""
        found = [one.utilisation for one in self.verifications if one.is_strength]
        return max(filter(None, found), default=None)

    @property
    def faults(self) -> list[Verification]:
        """Why the member cannot be built."""
        return [one for one in self.verifications if not (one.is_strength or one.passes)]

    @cached_property
    def working(self) -> Working | None:
        return self.write_working() if self.write_working else None

    def record(self) -> dict[str, object]:
        safety = self.rule.format
        return {
            "model": self.id,
            "resistance": _in_unit(self.resistance, self.rule.member.carries.unit),
            "no_verdict": self.withheld or None,
            "governing": self.governing or None,
            "required_length": None,
            **{q.key: _in_unit(q.value, q.unit) for q in self.quantities},
            "utilisation": self.utilisation,
            "passes": self.passes,
            "problem": self.problem or None,
            "checks": [one.record() for one in self.verifications],
            "safety_format": safety
            and {"strengths": safety.strengths.level.value, "description": safety.description},
            "overrides": [{"doubt": doubt, "reason": reason} for doubt, reason in self.overrides],
            "provided_that": list(self.provisos),
        }


@dataclass(frozen=True, eq=False)
class Sweep:
    """One input varied, to plot the resistances against."""

    label: Text
    unit: Unit
    values: Array
    chosen: float


@dataclass(frozen=True, eq=False)
class Design:
    case: DesignCase
    inputs: tuple[Input, ...]
    unit: Unit
    """Of the demand and the resistances."""
    demand: float | None
    rules: tuple[RuleResult, ...]
    chosen: RuleResult
    shared_factors: tuple[Quantity, ...]
    """Those that have one meaning in every rule, whichever is chosen."""
    factor_source: str
    data_fingerprint: str
    """Of the tests behind calibrated factors."""
    remarks: tuple[Remark, ...]
    """Ranked."""
    sketch: Sketch
    sweep: Sweep
    detailing: tuple[DetailingRule, ...]
    strains: tuple[tuple[str, float, float], ...]
    """A strain diagram, as (place, depth, strain) from the top down."""
    responses: tuple[tuple[str, Array, Array], ...]
    """Force against deflection, as (name, deflections, forces)."""
    remedies: tuple[Remedy, ...]
    find_used_factors: Callable[[], tuple[UsedFactor, ...]]

    @cached_property
    def used_factors(self) -> tuple[UsedFactor, ...]:
        """Of the chosen rule, without a guideline's own. The first use may take a moment."""
        return self.find_used_factors()

    @property
    def warnings(self) -> tuple[Text, ...]:
        return tuple(one.words for one in self.remarks)

    @property
    def has_guidelines_factors(self) -> bool:
        rule = self.chosen.rule
        return any(not s.failure for s in rule.shares) or bool(
            rule.format and rule.provision.is_factored
        )

    @property
    def title(self) -> str:
        return self.chosen.rule.member.title

    @property
    def not_checked(self) -> str:
        return self.chosen.rule.member.not_checked

    @property
    def evidence(self) -> list[tuple[Failure, Account, Account]]:
        return self.chosen.rule.evidence

    def record(self) -> dict[str, object]:
        """What programs may rely on, in mm, kN and kNm whatever units the case is shown in."""
        return {
            **self.chosen.record(),
            "warnings": [str(warning) for warning in self.warnings],
            "factors": {f.key: f.value for f in (*self.shared_factors, *self.chosen.factors)},
            "factor_source": self.factor_source,
            "factors_used": [one.record() for one in self.used_factors],
            "remedies": [one.record() for one in self.remedies],
            "tests": [
                {
                    "limit_state": failure.id,
                    "symbol": failure.form.symbol,
                    **account.record(),
                    "like_this_case": alike.record(),
                }
                for failure, account, alike in self.evidence
            ],
            **(origin_record(self.evidence[0][1].table) if self.evidence else {}),
            "models": [rule.record() for rule in self.rules],
            "detailing": [
                {
                    "dimension": r.dimension,
                    "source": r.source,
                    "minimum": r.minimum,
                    "actual": r.actual,
                    "met": r.met,
                }
                for r in self.detailing
            ],
        }
