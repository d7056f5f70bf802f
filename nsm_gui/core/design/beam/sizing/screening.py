"""Many layouts through a route's own steps at once, and single ones through the whole engine.

Use all of it under ``np.errstate``.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from nsm_gui.core.arrays import Array, Indices, Mask
from nsm_gui.core.calibration.results import Calibration
from nsm_gui.core.design.beam.calculation import Calculation
from nsm_gui.core.design.beam.editing import Changes, with_changes
from nsm_gui.core.design.beam.engine import bond_for, by_route, read_beam
from nsm_gui.core.design.beam.results import RouteResult
from nsm_gui.core.design.beam.sizing.amounts import volume
from nsm_gui.core.design.beam.sizing.grids import Grid
from nsm_gui.core.design.beam.verification import withheld
from nsm_gui.core.errors import Stopped
from nsm_gui.core.members.case import CaseError, DesignCase
from nsm_gui.core.members.whole_beam.inputs import NSM
from nsm_gui.core.members.whole_beam.makeup import Makeup, WholeBeam
from nsm_gui.core.provisions.routes.route import ANCHORAGE, BENDING, Route

_AT_ONCE = 4096
_ALONG_THE_SPAN = 48
"""Layouts that are followed from section to section at once."""


@dataclass(eq=False)
class Trials:
    """Changes to one case, tried by one route."""

    case: DesignCase
    route: Route
    calibration: Calibration | None
    should_stop: Callable[[], bool] = lambda: False
    tried: int = 0

    def beam(self, changes: Changes) -> WholeBeam:
        if self.should_stop():
            raise Stopped
        return read_beam(with_changes(self.case, changes))

    def result(self, changes: Changes) -> RouteResult:
        return by_route(self.route, self.beam(changes), self.calibration)

    def screens(self, grid: Grid, checks: tuple[str, ...]) -> Iterator["Screen"]:
        """One for each part of the grid that has steps of its own."""
        for part in self._parts(grid):
            for start in range(0, len(part), _AT_ONCE):
                rows = np.arange(start, min(start + _AT_ONCE, len(part)))
                screen = Screen(self, part.take(rows), checks)
                self.tried += len(rows)
                yield screen

    def _parts(self, grid: Grid) -> Iterable[Grid]:
        if "bars" in grid.columns:
            is_one = grid.columns["bars"] == 1
            return [grid.take(is_one == is_one[0]), grid.take(is_one != is_one[0])]
        scheme = grid.changes.get("shear_frp", self.case.values.get("shear_frp"))
        return (
            self._by_bars_crossed(grid) if scheme == NSM and "shear_s" in grid.columns else [grid]
        )

    def _by_bars_crossed(self, grid: Grid) -> Iterator[Grid]:
        """Each is read only when it is asked for."""
        for _, run in groupby(self._makeups(grid), key=lambda one: one[1]):
            yield grid.take(np.array([row for row, _ in run]))

    def _makeups(self, grid: Grid) -> Iterator[tuple[int, Makeup]]:
        """As far as the first row that cannot be built: those after it are closer still."""
        for row in range(len(grid)):
            try:
                yield row, self.beam(grid.row(row)).makeup
            except CaseError:
                if row == 0:
                    raise
                return


class NoVerdict(Exception):
    """No layout of a grid can have one. The message says why."""


class Screen:
    """A grid under those of ``checks`` that its route makes. Its first row must be a valid case."""

    def __init__(self, trials: Trials, grid: Grid, checks: tuple[str, ...]) -> None:
        self.grid, self._trials = grid, trials
        self.beam = trials.beam(grid.row(0))
        self._bond = bond_for(trials.route, self.beam, trials.calibration)
        self.calculation = calculation = self._calculation(grid)
        self.checks = [check for check in checks if calculation.requirements(check)]
        reasons = [reason for check in self.checks for reason in withheld(calculation, check)]
        if reasons:
            raise NoVerdict("; ".join(dict.fromkeys(reasons)))
        self.holds: dict[str, Mask] = {check: calculation.holds(check) for check in self.checks}
        self.ratios = {check: _ratios(calculation, check, len(grid)) for check in self.checks}
        self.volumes: Array = np.broadcast_to(volume(calculation), len(grid))

    def _calculation(self, grid: Grid) -> Calculation:
        varied = {
            symbol: grid.columns[one.key] * (one.unit.size if one.unit else 1)
            for symbol, one in self.beam.described.items()
            if one.key in grid.columns
        }
        return Calculation(self._trials.route, self.beam, self._bond, varied)

    def hold(self, *, but: tuple[str, ...] = ()) -> Mask:
        held = (self.holds[check] for check in self.checks if check not in but)
        return np.logical_and.reduce([np.ones(len(self.grid), bool), *held])

    def broken(self, check: str) -> dict[str, Mask]:
        """The rows that fail each of its requirements, by the requirement's name."""
        terms, rows = self.calculation.terms, len(self.grid)
        requirements = self.calculation.requirements(check)
        return {one.meaning: np.broadcast_to(one.fails(terms), rows) for one in requirements}

    def passing(self, *, by_volume: bool = True) -> Iterator[int]:
        """Bending is followed along the span only for the rows that are asked for."""
        rows = np.flatnonzero(self.hold())
        if by_volume:
            rows = rows[np.argsort(self.volumes[rows], kind="stable")]
        for start in range(0, len(rows), _ALONG_THE_SPAN):
            yield from map(int, self._along_the_span(rows[start : start + _ALONG_THE_SPAN]))

    def _along_the_span(self, rows: Indices) -> Indices:
        if BENDING not in self.checks or not self.calculation.varies_along_the_span:
            return rows
        if self._trials.should_stop():
            raise Stopped
        calculation = self._calculation(self.grid.take(rows))
        calculation.to_worst_section()
        self.holds[BENDING][rows] = calculation.holds(BENDING)
        self.ratios[BENDING][rows] = _ratios(calculation, BENDING, len(rows))
        return rows[self.holds[BENDING][rows]]

    def nearest(self) -> "Miss | None":
        """The row that passes most of the checks in their order, and fails the next by least."""
        rows = np.arange(len(self.grid))
        for check in self.checks:
            if not self.holds[check][rows].any():
                # Of equals, one that is long enough: a section's checks do not read the length.
                too_short = np.maximum(self.ratios.get(ANCHORAGE, self.ratios[check]), 1)
                keys = (self.volumes, too_short, self.ratios[check].round(9))
                best = rows[np.lexsort([key[rows] for key in keys])[0]]
                return Miss(check, float(keys[-1][best]), self.grid.row(best))
            rows = rows[self.holds[check][rows]]
        return None


@dataclass(frozen=True)
class Miss:
    check: str
    ratio: float
    changes: Changes


def _ratios(calculation: Calculation, check: str, rows: int) -> Array:
    """Needed over provided, of the check's tightest requirement."""
    worst = np.zeros(rows)
    for requirement in calculation.requirements(check):
        needed, provided = requirement.sides(calculation.terms)
        worst = np.maximum(worst, np.where(provided > 0, np.divide(needed, provided), np.inf))
    return np.nan_to_num(worst, nan=np.inf, posinf=np.inf)


def reason(error: CaseError | NoVerdict) -> str:
    if isinstance(error, NoVerdict):
        return str(error)
    return "; ".join(f"{key}: {cause.rstrip('.')}" for key, cause in error.problems.items())
