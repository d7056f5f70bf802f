"""A calibration as it was computed. The window, the command line and reports only present it."""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

from nsm_gui.core.arrays import Indices
from nsm_gui.core.calibration.caution import Caution, Rank
from nsm_gui.core.calibration.method import Simulation
from nsm_gui.core.calibration.resistance import Resistance
from nsm_gui.core.calibration.sample import MIN_SPECIMENS, Sample
from nsm_gui.core.calibration.screening.flags import Screening
from nsm_gui.core.calibration.settings import Settings
from nsm_gui.core.materials import Materials
from nsm_gui.core.notation import Text, text
from nsm_gui.core.probability.distributions import Distribution
from nsm_gui.core.probability.student import StudentSum
from nsm_gui.core.provisions.limit_state import LimitState
from nsm_gui.core.specimens.account import Account, Cause
from nsm_gui.core.specimens.erasures import deleted_rows, emptied_rows
from nsm_gui.core.specimens.table import SpecimenTable

if TYPE_CHECKING:
    import pandas as pd

USUAL_CLASS = "C30/37"
BETA_TOLERANCE = 0.05
"""A delivered index this close to the target counts as meeting it."""
_REVIEW = "_review"


@dataclass(frozen=True, eq=False)
class Factor:
    limit_state: str
    concrete_class: str | None
    symbol: str
    value: float
    n: int
    achieved_beta: float
    """The reliability index that ``value`` delivers."""
    standard_error: float | None
    """Of a simulated ``value``."""
    printed: float | None
    """The published value, when the table is or started as the publication's database."""
    alpha_r: float
    design_value: float
    resistance: Resistance
    simulation: Simulation | None
    working: tuple[tuple[Text, float], ...]
    caution: str

    @property
    def rows_read(self) -> int:
        return self.resistance.sample.rows_read

    @property
    def left_out(self) -> list[dict[str, object]]:
        return self.resistance.sample.left_out()

    @cached_property
    def beta_sample(self) -> float:
        """The index that ``value`` delivers, allowing for how few the tests are."""
        return self.beta_under(self.resistance.sample.in_one_laboratory)

    @cached_property
    def beta_new_laboratory(self) -> float | None:
        """The same at a laboratory that ran none of them. None with too few studies."""
        return self.beta_at_a_new_laboratory(self.value)

    def beta_at_a_new_laboratory(self, value: float) -> float | None:
        """Of another value of this factor, such as the rounded or the published one."""
        sample = self.resistance.sample
        return self.beta_under(sample.forecast, value) if sample.scatter else None

    def beta_under(self, forecast: StudentSum, value: float | None = None) -> float:
        design_value = self.design_value if value is None else self.resistance.design_value(value)
        return self.resistance.index_at(design_value, forecast) / self.alpha_r

    @property
    def printed_beta(self) -> float | None:
        return self.printed and self.resistance.reliability_index(self.printed) / self.alpha_r

    @property
    def for_design(self) -> float:
        """Rounded to the safe side: two decimals, and at least two significant digits."""
        decimals = max(2, 1 - math.floor(math.log10(self.value)))
        to_safe_side = math.ceil if self.resistance.limit_state.design_form.divides else math.floor
        return to_safe_side(round(self.value * 10**decimals, 9)) / 10**decimals

    def record(self) -> dict[str, object]:
        """The fields that programs may rely on."""
        return {
            "limit_state": self.limit_state,
            "concrete_class": self.concrete_class,
            "symbol": self.symbol,
            "value": self.value,
            "n": self.n,
            "achieved_beta": self.achieved_beta,
            "beta_sample": self.beta_sample,
            "beta_new_laboratory": self.beta_new_laboratory,
            "standard_error": self.standard_error,
            "printed": self.printed,
            "rows_read": self.rows_read,
            "left_out": self.left_out,
        }


@dataclass(frozen=True, eq=False)
class LimitStateResult:
    limit_state: LimitState
    sample: Sample
    model_error: Distribution | None = None
    factors: tuple[Factor, ...] = ()
    problem: str | None = None
    """Why there is no factor."""

    @property
    def is_for_other_tests(self) -> bool:
        """It fits no row, and no cell that could be filled in would give it a factor."""
        lost = (e for e in self.sample.exclusions if e.cause in (Cause.DATA, Cause.MODEL))
        return not len(self.sample) and sum(len(e.rows) for e in lost) < MIN_SPECIMENS

    @property
    def emptied_rows(self) -> Indices:
        return emptied_rows(self.sample, self.limit_state.inputs)

    @property
    def erased(self) -> int:
        """The rows that were deleted, or that it lost to an emptied cell."""
        return len(deleted_rows(self.sample.table)) + len(self.emptied_rows)

    @property
    def illustrated(self) -> Factor | None:
        """The one factor to show where there is no room for every concrete class."""
        return next((f for f in self.factors if f.concrete_class in (None, USUAL_CLASS)), None)


def fitting(results: Sequence[LimitStateResult]) -> list[LimitStateResult]:
    """Without the models of other tests. If no model has a row, all must give their reasons."""
    some_fit = any(len(result.sample) for result in results)
    return [result for result in results if not (some_fit and result.is_for_other_tests)]


@dataclass(frozen=True, eq=False)
class Review:
    cautions: tuple[Caution, ...]
    """The gravest come first."""
    screening: Screening
    with_every_row: "Calibration | None"
    """With every row ticked and no model restricted. None if that is how it was calibrated."""
    without_impossible: "Calibration | None"
    """None if no test is stronger than possible."""
    surprises: Mapping[str, Indices]
    """By limit state with factors, the rows by which its back-test fails."""


@dataclass(frozen=True, eq=False)
class Calibration:
    table: SpecimenTable
    settings: Settings
    limit_states: tuple[LimitStateResult, ...]
    first_cautions: tuple[Caution, ...]
    """Those that are found with the factors. ``cautions`` has all."""
    draws: int | None
    """The draws made, if simulated. Fewer than the settings ask for after a stop."""

    @property
    def factors(self) -> tuple[Factor, ...]:
        return tuple(factor for result in self.limit_states for factor in result.factors)

    def result_of(self, limit_state: str) -> LimitStateResult:
        return next(one for one in self.limit_states if one.limit_state.id == limit_state)

    def factor_like(self, other: Factor) -> Factor | None:
        """Of the same limit state and class as a factor of another calibration."""
        wanted = other.limit_state, other.concrete_class
        return next((f for f in self.factors if (f.limit_state, f.concrete_class) == wanted), None)

    @property
    def is_reviewed(self) -> bool:
        """Whether the review, and with it every factor's ``beta_new_laboratory``, is at hand."""
        return _REVIEW in vars(self)

    def review(self, should_stop: Callable[[], bool] = lambda: False) -> Review:
        """The slow part, which the window does in a later job, and others on first use."""
        from nsm_gui.core.calibration.doubts import review  # it calibrates again

        if not self.is_reviewed:
            vars(self)[_REVIEW] = review(self, should_stop)
        found: Review = vars(self)[_REVIEW]
        return found

    @property
    def cautions(self) -> tuple[Caution, ...]:
        return self.review().cautions

    @property
    def warnings(self) -> tuple[Text, ...]:
        return tuple(caution.text for caution in self.cautions)

    @property
    def accounts(self) -> list[tuple[str, Account]]:
        return [(result.limit_state.name, result.sample) for result in self.limit_states]

    @property
    def has_printed_values(self) -> bool:
        return any(factor.printed is not None for factor in self.factors)

    @property
    def repeats_publication(self) -> bool:
        """Whether the data, target and distributions are those behind the printed values."""
        dataset, settings, published = self.table.dataset, self.settings, Settings()
        return (
            dataset is not None
            and dataset.fingerprint == self.table.fingerprint
            and (settings.beta, settings.alpha_r) == (published.beta, published.alpha_r)
            and settings.materials == Materials()
            and not any(result.limit_state.only_modes for result in self.limit_states)
            and all(
                settings.family(r.limit_state) == r.limit_state.family for r in self.limit_states
            )
        )

    def warnings_about(self, limit_states: Collection[str]) -> list[Text]:
        return [one.text for one in self.cautions_about(limit_states)]

    def cautions_about(self, limit_states: Collection[str]) -> list[Caution]:
        """All but those that concern only other limit states."""
        found = [
            part for one in self.cautions if one.in_designs for part in one.about(limit_states)
        ]
        warned = {name for one in self.cautions for name in one.limit_states}
        found += (  # a model that fits no row raises none, but a design by it must say why
            Caution(
                text("{} has no factor: {}.", result.limit_state.name, result.problem), Rank.GRAVE
            )
            for result in self.limit_states
            if result.problem and result.limit_state.id in set(limit_states) - warned
        )
        return [replace(one, text=text("Calibration: {}", one.text)) for one in found]

    def falls_short(self, factor: Factor) -> bool:
        return factor.achieved_beta < self.settings.beta - BETA_TOLERANCE

    def to_frame(self) -> "pd.DataFrame":
        """The factors for pandas, one to a row."""
        import pandas as pd

        return pd.DataFrame([factor.record() for factor in self.factors])
