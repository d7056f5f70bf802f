"""The empirical quantile of seeded draws."""

import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor

import numpy as np

from nsm_gui.core.arrays import Array, read_only
from nsm_gui.core.calibration.exact import exact_from_sums
from nsm_gui.core.calibration.method import Estimate, Method, Run, Simulation
from nsm_gui.core.calibration.resistance import Resistance
from nsm_gui.core.calibration.settings import MONTE_CARLO, Settings
from nsm_gui.core.errors import Stopped
from nsm_gui.core.probability.distributions import Distribution
from nsm_gui.core.probability.sampling import BLOCK, BlockSummary, StreamedQuantile, draw_block

_BINS = 60
_SECONDS_BETWEEN_ESTIMATES = 0.06
_HISTORY_GROWTH = 1.03
"""The history is drawn on a log axis, so a point per 3 % more draws is enough."""


class _Tally:
    """The draws of one resistance, and the path that its estimate has taken."""

    def __init__(self, resistance: Resistance, settings: Settings) -> None:
        self._edges = read_only(np.linspace(*resistance.span(), _BINS + 1))
        self._next_record = float(settings.fewest_draws)
        self._history: list[tuple[int, float, float]] = []
        self.quantile = StreamedQuantile(settings.probability, self._edges)

    def add(self, block: BlockSummary) -> None:
        self.quantile.add(block)
        if self.quantile.draws >= self._next_record:
            self._history.append((self.quantile.draws, *self.quantile.estimate()))
            self._next_record = self.quantile.draws * _HISTORY_GROWTH

    def estimate(self, scale: float) -> Estimate:
        draws, (value, error) = self.quantile.draws, self.quantile.estimate()
        history = [*(point for point in self._history if point[0] < draws), (draws, value, error)]
        path = read_only(np.array(history) * [1, scale, scale])
        simulation = Simulation(
            read_only(self._edges * scale), read_only(self.quantile.counts), path
        )
        return Estimate(value * scale, error * scale, simulation)


def _estimate(
    resistances: Sequence[Resistance], settings: Settings, run: Run
) -> Iterator[list[Estimate]]:
    # A class that is a multiple of another would draw the same numbers, only scaled.
    origins = [r.multiple_of or (r, 1.0) for r in resistances]
    tallies = {r: _Tally(r, settings) for r in resistances if not r.multiple_of}

    def simulate(block: int) -> list[BlockSummary]:
        size = min(BLOCK, settings.draws - block * BLOCK)

        def draw(variable: str, distribution: Distribution) -> Array:
            return draw_block(distribution, settings.seed, variable, block, size)

        summaries = []
        for resistance, tally in tallies.items():
            inputs = {name: draw(name, d) for name, d in resistance.random_inputs.items()}
            errors = draw("model error", resistance.distribution.error)
            summaries.append(tally.quantile.summarise(errors * resistance.response(inputs)))
        return summaries

    next_estimate = 0.0
    for summaries in _in_order(simulate, -(-settings.draws // BLOCK), run.threads):
        for tally, summary in zip(tallies.values(), summaries, strict=True):
            tally.add(summary)
        draws = tallies[origins[0][0]].quantile.draws
        enough = draws >= settings.fewest_draws
        last = draws == settings.draws or run.should_stop()
        if last and not enough:
            raise Stopped
        if last or (enough and time.monotonic() >= next_estimate):
            yield [tallies[origin].estimate(scale) for origin, scale in origins]
            next_estimate = time.monotonic() + _SECONDS_BETWEEN_ESTIMATES
        if last:
            return


def _in_order(
    simulate: Callable[[int], list[BlockSummary]], blocks: int, threads: int
) -> Iterator[list[BlockSummary]]:
    """Run a few blocks ahead, so that memory stays bounded and a stop is prompt."""
    with ThreadPoolExecutor(threads, thread_name_prefix="simulation") as pool:
        running: deque[Future[list[BlockSummary]]] = deque()
        for block in range(blocks):
            running.append(pool.submit(simulate, block))
            if len(running) > threads:
                yield running.popleft().result()
        while running:
            yield running.popleft().result()


SIMULATED = Method(
    MONTE_CARLO,
    "Monte Carlo",
    "The model error and the materials are drawn at random, and the quantile of the simulated "
    "resistances is read, with its standard error. The same seed gives the same result.",
    _estimate,
    exact_from_sums,
)
