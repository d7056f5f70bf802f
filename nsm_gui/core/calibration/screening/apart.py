"""Studies far from the other studies, and tests far from the rest of their study.

Each is judged by the best of the built-in models that covers it, so that a poor model's bias is
not taken for a mistake, and so that no tick or setting changes a flag.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
import scipy

from nsm_gui.core.arrays import Array, Indices, median
from nsm_gui.core.calibration.sample import select_sample
from nsm_gui.core.calibration.screening.flags import Flag, Suspicion
from nsm_gui.core.calibration.screening.slips import hint_for
from nsm_gui.core.errors import Stopped
from nsm_gui.core.notation import text
from nsm_gui.core.provisions.catalogue import Catalogue, of_the_routes
from nsm_gui.core.specimens.studies import FEWEST_STUDIES, studies_of
from nsm_gui.core.specimens.table import SpecimenTable

LEAST_RATIO = 1.75
"""Sound laboratories, and sound tests of one, differ by up to this."""
_FEWEST_TESTS = 3
_SIGMA_PER_MAD = 1.4826


@dataclass(frozen=True, eq=False)
class Yardstick:
    """One model's y = ln(test / prediction), by study."""

    name: str
    rows: Indices
    logs: Array
    studies: Indices
    """Of each of ``rows``."""
    sizes: Indices
    """By study, as is ``medians``."""
    medians: Array


def yardsticks(table: SpecimenTable, should_stop: Callable[[], bool]) -> list[Yardstick]:
    """The one that scatters least comes first."""
    studies, found = studies_of(table), []
    design_values = {provision.id for provision in of_the_routes([table.kind])}
    models = (m for m in Catalogue.of(table).models if m.id not in design_values)
    for state in dict.fromkeys(s for m in models for s in (m.prediction, *m.limit_states)):
        if should_stop():
            raise Stopped
        if len(sample := select_sample(table, state)) >= _FEWEST_TESTS:
            logs, numbers = np.log(sample.errors), studies.numbers[sample.rows]
            sizes = np.bincount(numbers, minlength=len(studies.names))
            medians = _medians(logs, numbers, sizes)
            found.append(Yardstick(state.name, sample.rows, logs, numbers, sizes, medians))
    return sorted(found, key=lambda one: round(_spread(one.logs - median(one.logs)), 9))


def studies_apart(table: SpecimenTable, measures: list[Yardstick]) -> Iterator[Flag]:
    """A flag without rows says that some were tried."""
    usable = [one for one in measures if np.count_nonzero(one.sizes[1:]) >= FEWEST_STUDIES]
    if not usable:
        return
    studies, most = studies_of(table), np.max([one.sizes for one in usable], axis=0)
    waiting, found = most > 0, []
    waiting[0] = False  # rows without a study are none
    for one in usable:
        medians = one.medians[1:][one.sizes[1:] > 0]
        middle = median(medians)
        gaps, spread = one.medians - middle, _spread(medians - middle)
        judged = waiting & (2 * one.sizes >= most)
        waiting &= ~judged
        apart = np.flatnonzero(judged & (np.abs(gaps) > _limit(spread, len(medians))))
        found += [(float(gaps[number]), int(number), spread, one.name) for number in apart]
    yield Flag(Suspicion.STUDY_APART, table, np.empty(0, np.int64), text(""), str)
    for gap, number, spread, model in sorted(found, key=lambda one: -round(abs(one[0]), 9)):
        rows, times = studies.rows_of(number), f"{_times(gap)} times the other studies’"
        yield Flag(
            Suspicion.STUDY_APART,
            table,
            rows[table.used[rows]],
            text("By the model “{}”, its median of test over prediction is {}.", model, times),
            _always(f"its study’s median is {times}"),
            studies.names[number],
            hint_for(gap, spread, table),
            _times(gap),
        )


def tests_apart(table: SpecimenTable, measures: list[Yardstick]) -> Iterator[Flag]:
    waiting, found = np.ones(len(table), dtype=bool), {}
    for one in measures:
        has_peers = one.sizes[one.studies] >= _FEWEST_TESTS
        if not has_peers.any():
            continue
        rows, gaps = one.rows[has_peers], (one.logs - one.medians[one.studies])[has_peers]
        # The test at a study's median says nothing of the scatter.
        spread = _spread(gaps[gaps != 0]) if gaps.any() else 0.0
        apart = waiting[rows] & (np.abs(gaps) > _limit(spread, len(rows)))
        waiting[rows] = False
        for row, gap in zip(rows[apart].tolist(), gaps[apart].tolist(), strict=True):
            found[row] = gap, spread, one.name

    def remark(row: int) -> str:
        gap, spread, model = found[row]
        said = f"{_times(gap)} times what its study and the model “{model}” lead one to expect"
        return ". ".join(filter(None, (said, hint_for(gap, spread, table).removesuffix("."))))

    flagged = np.array(sorted(found), np.int64)
    has_unnamed = not studies_of(table).numbers[flagged].all()
    rule = text(
        "Test over prediction differs from its study’s median by a factor of at least {}, and by "
        "more than the other tests’ scatter explains. It may still be a true result.{}",
        LEAST_RATIO,
        " Tests that name no study are taken as one study." * has_unnamed,
    )
    if not waiting.all():
        yield Flag(Suspicion.TEST_APART, table, flagged, rule, remark)


def _always(remark: str) -> Callable[[int], str]:
    return lambda _row: remark


def _limit(spread: float, values: int) -> float:
    """Chauvenet's criterion: among so many sound values, half a one is expected further out."""
    return max(-float(scipy.special.ndtri(0.25 / values)) * spread, math.log(LEAST_RATIO))


def _spread(gaps: Array) -> float:
    """A deviation that the outliers themselves do not widen."""
    return _SIGMA_PER_MAD * median(np.abs(gaps))


def _medians(logs: Array, numbers: Indices, sizes: Indices) -> Array:
    ordered, starts = np.append(logs[np.lexsort((logs, numbers))], 0), sizes.cumsum() - sizes
    return (ordered[starts + (sizes - 1) // 2] + ordered[starts + sizes // 2]) / 2


def _times(gap: float) -> str:
    ratio = math.exp(gap)
    return f"{ratio:,.0f}" if ratio >= 10 else f"{ratio:.2g}"
