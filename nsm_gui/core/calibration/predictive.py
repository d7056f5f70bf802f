"""The quantile of the next test at a new laboratory. This is our own method."""

from collections.abc import Iterator, Sequence

from nsm_gui.core.calibration.forecast import quantile
from nsm_gui.core.calibration.method import Estimate, Method, Run
from nsm_gui.core.calibration.resistance import Resistance
from nsm_gui.core.calibration.settings import PREDICTIVE, Settings
from nsm_gui.core.errors import AnalysisError, Stopped
from nsm_gui.core.notation import Text, as_text, text
from nsm_gui.core.specimens.studies import FEWEST_STUDIES

ONE_LABORATORY = (
    f"fewer than {FEWEST_STUDIES} studies are named, so the scatter between laboratories is "
    "unknown. The factor allows only for how few the tests are."
)


def _estimate(
    resistances: Sequence[Resistance], settings: Settings, run: Run
) -> Iterator[list[Estimate]]:
    found: dict[Resistance, float] = {}

    def estimate(resistance: Resistance) -> Estimate:
        if run.should_stop():
            raise Stopped
        sample, (origin, ratio) = resistance.sample, resistance.multiple_of or (resistance, 1.0)
        try:
            if origin not in found:
                found[origin] = quantile(sample.forecast, origin.distribution, settings.probability)
        except AnalysisError as problem:
            return Estimate(0.0, problem=str(problem))
        caution = ONE_LABORATORY * (sample.scatter is None)
        return Estimate(found[origin] * ratio, working=_working(resistance), caution=caution)

    yield [estimate(resistance) for resistance in resistances]


def _working(resistance: Resistance) -> tuple[tuple[Text, float], ...]:
    forecast, scatter = resistance.sample.forecast, resistance.sample.scatter
    first = ((text("$m$"), forecast.centre), (text("$a$"), forecast.a))
    if scatter is None:
        return first
    return (*first, (text("$b$"), forecast.b), (as_text("studies"), scatter.k))


AT_A_NEW_LABORATORY = Method(
    PREDICTIVE,
    "Predictive",
    "Our own method. It reads the quantile of the next test at a new laboratory, allowing for "
    "how few the tests and the studies are, and for the scatter between studies. It takes the "
    "logarithm of the model error as normal, whatever family is fitted, and errs on the safe "
    "side, most with few studies.",
    _estimate,
    None,
)
