"""What a calibration method is: a way to read the design value off each resistance."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from nsm_gui.core.arrays import Array, Indices
from nsm_gui.core.calibration.resistance import Resistance
from nsm_gui.core.calibration.settings import Settings
from nsm_gui.core.calibration.sums import Sums
from nsm_gui.core.notation import Text


@dataclass(frozen=True, eq=False)
class Simulation:
    """The draws of one resistance so far."""

    edges: Array
    counts: Indices
    """Draws below the first edge, in each bin, and above the last edge."""
    history: Array
    """Rows of (draws, design value, standard error), the last being the present state."""

    @property
    def draws(self) -> int:
        return int(self.counts.sum())


@dataclass(frozen=True)
class Estimate:
    design_value: float
    standard_error: float | None = None
    simulation: Simulation | None = None
    working: tuple[tuple[Text, float], ...] = ()
    """The method's intermediate values."""
    caution: str = ""
    problem: str = ""
    """Why there is no design value."""


@dataclass(frozen=True)
class Run:
    """How to run. Nothing here changes a finished result."""

    should_stop: Callable[[], bool]
    threads: int


@dataclass(frozen=True)
class Method:
    id: str
    name: str
    explanation: str
    estimate: Callable[[Sequence[Resistance], Settings, Run], Iterator[list[Estimate]]]
    """Yields an estimate for each resistance, as often as it improves. The last one counts."""
    from_sums: Callable[[Resistance, Sums, Settings], Array] | None
    """The design value for each of many samples at once, for resampling. None if it takes more
    than their sums."""
    in_logs: bool = True
    """Whether the logarithm of the design value is what scatters about evenly."""


def each(
    estimate: Callable[[Resistance, Settings], Estimate],
) -> Callable[[Sequence[Resistance], Settings, Run], Iterator[list[Estimate]]]:
    """For a method that needs one step."""
    return lambda resistances, settings, _run: iter([[estimate(r, settings) for r in resistances]])
