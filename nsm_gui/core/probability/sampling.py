"""Seeded draws in blocks, and their quantile in bounded memory."""

import math
import zlib
from dataclasses import dataclass

import numpy as np

from nsm_gui.core.arrays import Array, Indices
from nsm_gui.core.errors import AnalysisError
from nsm_gui.core.probability.distributions import Distribution

BLOCK = 25_000
"""Part of the meaning of a seed: changing it changes every simulated result."""

# The window spans this many standard errors, so the quantile leaves it once in 10^20 runs.
_WINDOW = 10.0


def draw_block(
    distribution: Distribution, seed: int, variable: str, block: int, size: int
) -> Array:
    """Draws that depend on their arguments alone, so any thread may make them in any order."""
    stream = np.random.SeedSequence(seed, spawn_key=(zlib.crc32(variable.encode()), block))
    return distribution.draw(np.random.Generator(np.random.PCG64(stream)), size)


@dataclass(frozen=True, eq=False)
class BlockSummary:
    size: int
    below: int
    inside: Array
    counts: Indices


class StreamedQuantile:
    """An order statistic and a histogram of draws that arrive in blocks.

    Only the draws near the running quantile are kept, about 20·√(n·p) of them. The rest are
    counted, so the answer is the one that sorting all the draws would give.
    """

    def __init__(self, probability: float, edges: Array) -> None:
        self._probability = probability
        self._edges = edges
        self._window = (-math.inf, math.inf)
        self._below = 0
        self._inside: Array = np.empty(0)
        self.draws = 0
        self.counts: Indices = np.zeros(len(edges) + 1, dtype=np.int64)
        """Draws below the first edge, in each bin, and above the last edge."""

    def summarise(self, values: Array) -> BlockSummary:
        """Reduce a block. Safe on any thread: the window only ever narrows."""
        low, high = self._window
        tail = values[values <= high]
        inside = tail[tail >= low]
        width = self._edges[1] - self._edges[0]
        slots = np.clip((values - self._edges[0]) / width + 1, 0, len(self._edges))
        counts = np.bincount(slots.astype(np.int64), minlength=len(self.counts))
        return BlockSummary(len(values), len(tail) - len(inside), inside, counts)

    def add(self, block: BlockSummary) -> None:
        low, high = self._window
        self.draws += block.size
        self.counts = self.counts + block.counts
        self._below += block.below + int((block.inside < low).sum())
        arrived = block.inside[(block.inside >= low) & (block.inside <= high)]
        kept = np.sort(np.concatenate([self._inside, arrived]))

        centre, reach = self._rank() - self._below, math.ceil(_WINDOW * (self._rank_error() + 2))
        if centre - reach > 0:
            low = kept[centre - reach]
        if 0 <= centre + reach < len(kept):
            high = kept[centre + reach]
        self._below += int((kept < low).sum())
        self._inside = kept[(kept >= low) & (kept <= high)]
        self._window = (low, high)

    def estimate(self) -> tuple[float, float]:
        """The empirical quantile and its standard error.

        The rank of a quantile is binomial, so the spacing of its neighbours gives the error.
        """
        centre = self._rank() - self._below
        if not 0 <= centre < len(self._inside):
            raise AnalysisError("the simulation lost track of the quantile; try another seed")
        reach = math.ceil(2 * self._rank_error())
        first, last = max(centre - reach, 0), min(centre + reach, len(self._inside) - 1)
        spacing = (self._inside[last] - self._inside[first]) / max(last - first, 1)
        return float(self._inside[centre]), float(spacing * self._rank_error())

    def _rank(self) -> int:
        return math.ceil(self.draws * self._probability) - 1

    def _rank_error(self) -> float:
        return math.sqrt(self.draws * self._probability * (1 - self._probability))
