"""A whole beam's design, as it was computed."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum
from functools import cached_property

import numpy as np

from nsm_gui.core.design.beam import diagrams, explanation
from nsm_gui.core.design.beam.calculation import Calculation
from nsm_gui.core.design.beam.check import TITLE
from nsm_gui.core.design.remedies import Remedy
from nsm_gui.core.design.results import Quantity, Verification
from nsm_gui.core.design.used_factors import UsedFactor
from nsm_gui.core.design.working import Working
from nsm_gui.core.equations.citations import Cited
from nsm_gui.core.members.case import DesignCase, Input
from nsm_gui.core.members.remarks import Remark
from nsm_gui.core.members.whole_beam.makeup import WholeBeam
from nsm_gui.core.notation import Text
from nsm_gui.core.provisions.routes.route import BENDING, CHECK_NAMES, SHEAR, Route
from nsm_gui.core.specimens.units import Unit

NOT_CHECKED = (
    "Deflection, crack width, fire resistance, fatigue, torsion, punching, shear between flange "
    "and web, the supports, and the anchorage and laps of the steel are not checked. Neither route "
    "models the cover tearing off."
)


class Outcome(Enum):
    PASS = "pass"
    CONDITIONAL = "conditional"
    """A pass that carries a condition, a waiver or an unmet rule."""
    FAIL = "fail"
    NO_VERDICT = "no verdict"


@dataclass(frozen=True)
class BeamCheck:
    id: str
    shown: Verification
    """The requirement whose numbers stand for the check."""
    parts: tuple[Verification, ...]
    decides: bool
    waiver: str
    """The designer's reason. A waived check does not decide."""
    withheld: str
    """Why its numbers are not fit for a verdict."""

    @property
    def name(self) -> str:
        return CHECK_NAMES[self.id]

    @property
    def demand(self) -> float:
        return self.shown.demand

    @property
    def resistance(self) -> float:
        return self.shown.resistance

    @property
    def unit(self) -> Unit | None:
        return self.shown.unit

    @property
    def utilisation(self) -> float | None:
        """None where there is no resistance. A check may fail below one, for another ``cause``."""
        return self.shown.utilisation

    @property
    def is_strength(self) -> bool:
        """Or else its rules are met or not, and its utilisation says nothing of a margin."""
        return self.shown.is_strength

    @property
    def passes(self) -> bool | None:
        return None if self.withheld else all(part.passes for part in self.parts)

    @property
    def cause(self) -> str:
        """Why it does not pass."""
        faults = (part.otherwise for part in self.parts if not part.passes)
        return self.withheld or "; ".join(faults)

    def record(self) -> dict[str, object]:
        numbers = {key: _finite(value) for key, value in self.shown.record().items()}
        return {
            **numbers,
            "passes": self.passes,
            "unit": self.unit and self.unit.name,
            "decides": self.decides,
            "waived": self.waiver or None,
            "cause": self.cause or None,
        }


def _finite(value: object) -> object:
    return None if isinstance(value, float) and not np.isfinite(value) else value


@dataclass(frozen=True, eq=False)
class RouteResult:
    route: Route
    problem: str = ""
    """Why it could not be worked. It then has nothing else."""
    calculation: Calculation | None = None
    checks: tuple[BeamCheck, ...] = ()
    conditions: tuple[str, ...] = ()
    """Rules that are not met but do not decide, and what a pass takes for granted."""
    overrides: tuple[tuple[str, str], ...] = ()
    """What would have withheld the verdict, each with the designer's reason."""
    remarks: tuple[Remark, ...] = ()
    """Ranked."""
    factors: tuple[Quantity, ...] = ()
    factor_source: str = ""
    """Of the bond factors, if it has any."""

    @property
    def id(self) -> str:
        return self.route.id

    @property
    def name(self) -> str:
        return self.route.name

    @property
    def warnings(self) -> tuple[Text, ...]:
        return tuple(one.words for one in self.remarks)

    def check(self, name: str) -> BeamCheck | None:
        return next((one for one in self.checks if one.id == name), None)

    @property
    def failed(self) -> list[BeamCheck]:
        return [one for one in self.checks if one.decides and one.passes is False]

    @property
    def waived(self) -> list[BeamCheck]:
        return [one for one in self.checks if one.waiver]

    @property
    def withheld(self) -> str:
        """Why there can be no pass, though no check may fail."""
        reasons = [one.withheld for one in self.checks if one.decides]
        if {BENDING, SHEAR} <= {one.id for one in self.waived}:
            reasons.append("both bending and shear are waived")
        return self.problem or "; ".join(dict.fromkeys(filter(None, reasons)))

    @property
    def passes(self) -> bool | None:
        return False if self.failed else None if self.withheld else True

    @property
    def outcome(self) -> Outcome:
        if not self.passes:
            return Outcome.NO_VERDICT if self.passes is None else Outcome.FAIL
        is_plain = not (self.conditions or self.overrides or self.waived)
        return Outcome.PASS if is_plain else Outcome.CONDITIONAL

    @property
    def governing(self) -> BeamCheck | None:
        """Of the checks that fail, or else of the strengths that decide, the one used most."""
        strengths = [one for one in self.checks if one.decides and one.is_strength]
        failed = [one for one in self.failed if one.is_strength] or self.failed
        return max(failed or strengths, key=_use, default=None)

    @property
    def utilisation(self) -> float | None:
        """The greatest of a strength that decides."""
        most = max(
            (_use(one) for one in self.checks if one.decides and one.is_strength), default=np.inf
        )
        return most if np.isfinite(most) else None

    def term(self, symbol: str) -> float:
        """In N, mm and MPa."""
        assert self.calculation is not None
        with np.errstate(all="ignore"):
            return float(self.calculation.terms[symbol])

    def working(self, check: str | None = None) -> tuple[tuple[str, Working], ...]:
        """Of one check or of all. The first is the beam's; any others are a bar's bond."""
        return explanation.workings(self.calculation, check) if self.calculation else ()

    @cached_property
    def sources(self) -> tuple[Cited, ...]:
        """Those that its working cites, in that order."""
        return explanation.sources(self.calculation) if self.calculation else ()

    @cached_property
    def diagram(self) -> diagrams.MomentDiagram | None:
        """None for typed actions."""
        return diagrams.moment_diagram(self.calculation) if self.calculation else None

    def record(self) -> dict[str, object]:
        governing = self.governing
        return {
            "model": self.id,
            "passes": self.passes,
            "verdict": self.outcome.value,
            "utilisation": self.utilisation,
            "governing": governing and governing.id,
            "no_verdict": self.withheld or None,
            "problem": self.problem or None,
            "checks": [one.record() for one in self.checks],
            "provided_that": list(self.conditions),
            "overrides": [{"doubt": doubt, "reason": reason} for doubt, reason in self.overrides],
            "warnings": [str(warning) for warning in self.warnings],
            "factors": {factor.key: factor.value for factor in self.factors},
            "factor_source": self.factor_source or None,
        }


def _use(check: BeamCheck) -> float:
    return np.inf if check.utilisation is None else check.utilisation


@dataclass(frozen=True, eq=False)
class BeamDesign:
    case: DesignCase
    inputs: tuple[Input, ...]
    beam: WholeBeam
    routes: tuple[RouteResult, ...]
    chosen: RouteResult
    data_fingerprint: str
    """Of the tests behind calibrated factors."""
    remedies: tuple[Remedy, ...]
    find_used_factors: Callable[[], tuple[UsedFactor, ...]]

    title = TITLE
    not_checked = NOT_CHECKED
    has_guidelines_factors = True

    @cached_property
    def used_factors(self) -> tuple[UsedFactor, ...]:
        """The bond factors of the route that decides. The first use may take a moment."""
        return self.find_used_factors()

    @property
    def remarks(self) -> tuple[Remark, ...]:
        return self.chosen.remarks

    @property
    def warnings(self) -> tuple[Text, ...]:
        return self.chosen.warnings

    def record(self) -> dict[str, object]:
        """What programs may rely on, in mm, kN, kNm and MPa whatever units the case shows."""
        return {
            **self.chosen.record(),
            "factors_used": [one.record() for one in self.used_factors],
            "remedies": [one.record() for one in self.remedies],
            "models": [route.record() for route in self.routes],
        }
