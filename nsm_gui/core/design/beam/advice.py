"""What would help one check of a beam. Every change that is offered has been through the engine."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from nsm_gui.core.calibration.results import Calibration
from nsm_gui.core.design.beam.editing import Changes, Use
from nsm_gui.core.design.beam.results import BeamCheck, BeamDesign, Outcome, RouteResult
from nsm_gui.core.design.beam.sizing import amounts, obstacles
from nsm_gui.core.design.beam.sizing.drivers import drivers
from nsm_gui.core.design.beam.sizing.finder import OF_SHEAR, Find, Finder, shear_grids
from nsm_gui.core.design.beam.sizing.grids import Grid, Sizes
from nsm_gui.core.design.beam.sizing.moves import Move, Moves
from nsm_gui.core.design.beam.sizing.screening import NoVerdict, Screen, Trials
from nsm_gui.core.design.beam.sizing.wraps import EndWraps
from nsm_gui.core.members.case import CaseError
from nsm_gui.core.members.whole_beam.inputs import EBR, NONE
from nsm_gui.core.members.whole_beam.makeup import WholeBeam
from nsm_gui.core.notation import listing
from nsm_gui.core.numbers import rounded_up
from nsm_gui.core.products import Product
from nsm_gui.core.provisions.routes.route import (
    ANCHORAGE,
    CONCRETE_STRESS,
    DETAILING,
    FRP_END,
    SHEAR,
    SHEAR_WITHOUT_FRP,
    WITHOUT_FRP,
)

_MOST_CONFIRMED = 3
"""Of one move. A row that the screen passes may yet be no valid case, and so may all after it."""
_MOST_IN_SHEAR = 8
"""Sheets, and NSM products, that are tried, so that a long list does not hold up the window."""
_FIND = "“Find the FRP” tries every product of the list, and several changes at once."


@dataclass(frozen=True)
class Advice:
    text: str
    """It may hold a product's name, which is a user's text."""
    changes: Changes | None = None
    """For ``editing.with_changes``. None if it is only words."""


def advise(
    design: BeamDesign,
    check_id: str,
    products: Sequence[Product],
    calibration: Calibration | None = None,
    route: RouteResult | None = None,
) -> tuple[Advice, ...]:
    """What drives the check and then, if it fails, what would cure it. Empty if it is not made."""
    result = route or design.chosen
    check = result.check(check_id)
    if check is None:
        return ()
    if check.withheld:
        words = f"It has no verdict, as {check.withheld}. More FRP would not change that."
        return (Advice(words),)
    with np.errstate(all="ignore"):
        trials = Trials(design.case, result.route, calibration)
        adviser = _Adviser(trials, design.beam, result, check, products)
        cures = () if check.passes else adviser.cures()
        return (Advice(" ".join(drivers(result, check))), *cures)


class _Adviser:
    def __init__(
        self,
        trials: Trials,
        beam: WholeBeam,
        result: RouteResult,
        check: BeamCheck,
        products: Sequence[Product],
    ) -> None:
        self._trials, self._beam, self._result, self._check = trials, beam, result, check
        self._products = sorted(products, key=lambda one: one.name)

    def cures(self) -> list[Advice]:
        """Those that leave fewest checks failing come first."""
        if hopeless := self._beyond_frp():
            return [Advice(hopeless)]
        assert self._result.calculation is not None
        moves = Moves(self._beam, reads_the_groove=self._result.calculation.bond is not None)
        tried = [
            (move.words, found)
            for move in (*moves.against(self._check.id), *self._wraps())
            if (found := self._least(move))
        ] or list(self._new_in_shear())
        tried.sort(key=lambda one: len(one[1].result.failed))
        cures = [Advice(self._sentence(words, found), found.changes) for words, found in tried]
        if self._takes_a_wrap and not any(map(Use.END_WRAP.takes, self._products)):
            cures.append(Advice("Add a sheet to the list of products, to have a U wrap sized."))
        return cures or [Advice(self._no_cure())]

    def _beyond_frp(self) -> str:
        check = self._check
        if check.id in (WITHOUT_FRP, SHEAR_WITHOUT_FRP):
            fall = rounded_up(100 * (1 - check.resistance / check.demand), 0)
            return f"{obstacles.REMEDIES[check.id]} All the loads would have to fall by {fall} %."
        return obstacles.beyond_shear_frp(self._trials) if check.id == SHEAR else ""

    def _no_cure(self) -> str:
        check, makeup = self._check, self._beam.makeup
        if obstacles.does_not_yield(check):
            return f"The steel would not yield. {obstacles.NO_YIELD}"
        if check.id == CONCRETE_STRESS or (check.id == DETAILING and not makeup.has_frp):
            return obstacles.REMEDIES[check.id]
        if check.id == SHEAR:
            return f"No shear FRP that was tried cures it. {_FIND}"
        start = "No single change to this FRP cures it" if makeup.has_frp else "It needs FRP"
        return f"{start}. {_FIND}"

    @property
    def _takes_a_wrap(self) -> bool:
        makeup = self._beam.makeup
        is_at_the_end = self._check.id in (ANCHORAGE, FRP_END)
        return is_at_the_end and makeup.technique == EBR and not makeup.is_slab

    def _wraps(self) -> Iterator[Move]:
        if self._takes_a_wrap:
            as_it_is = Grid({}, {"wf": np.array([self._beam.given["wf"]])})
            screen = Screen(self._trials, as_it_is, ())
            for grid in EndWraps(self._trials, self._products).round(screen, screen.hold()):
                yield Move((grid,), lambda beam: f"Use {amounts.at_the_ends(beam)}")

    def _new_in_shear(self) -> Iterator[tuple[Callable[[WholeBeam], str], Find]]:
        """The lightest from the list, of sheets and of NSM bars."""
        if self._check.id != SHEAR:
            return
        case = self._trials.case
        grids = list(shear_grids(case, Sizes(self._beam), self._products))
        alone = replace(self._trials, case=case.with_value("technique", NONE))
        for is_nsm in (False, True):
            of_a_kind = [one for one in grids if one[0].is_nsm == is_nsm][:_MOST_IN_SHEAR]
            finds = Finder(alone, OF_SHEAR, self._confirmed).finds(of_a_kind)
            if lightest := min(finds, key=lambda one: one.volume, default=None):
                yield (lambda beam: f"Use {amounts.in_shear(beam)}"), lightest

    def _least(self, move: Move) -> Find | None:
        promising = self._fewest_broken if self._check.id == DETAILING else self._passing
        screens = (s for grid in move.grids for s in self._trials.screens(grid, (self._check.id,)))
        try:
            rows = islice(promising(screens), _MOST_CONFIRMED)
            return next(filter(None, map(self._confirmed, rows)), None)
        except (CaseError, NoVerdict):
            return None

    def _passing(self, screens: Iterator[Screen]) -> Iterator[Changes]:
        return (one.grid.row(row) for one in screens for row in one.passing(by_volume=False))

    def _fewest_broken(self, screens: Iterator[Screen]) -> Iterator[Changes]:
        """The rules of detailing stand apart, so it helps to meet some and break no other."""
        before, best = _broken(self._check), []
        for one in screens:
            broken = one.broken(DETAILING).items()
            counts = np.sum(
                [np.where(r, 1 if name in before else np.inf, 0) for name, r in broken], 0
            )
            best.append((counts.min(), one.grid.row(int(counts.argmin()))))
        fewest, changes = min(best, key=lambda one: one[0])
        if fewest < len(before):
            yield changes

    def _confirmed(self, changes: Changes) -> Find | None:
        try:
            result = self._trials.result(changes)
        except CaseError:
            return None
        check = result.check(self._check.id)
        assert check is not None
        is_better = check.id == DETAILING and _broken(check) < _broken(self._check)
        return Find(None, changes, result) if check.passes or is_better else None

    def _sentence(self, words: Callable[[WholeBeam], str], found: Find) -> str:
        check = found.result.check(self._check.id)
        assert check is not None
        effect = f"the utilisation is then {obstacles.reached(check)}"
        if not check.is_strength:
            effect = "its rules are then met" if check.passes else f"that helps, but {check.cause}"
        return f"{words(found.beam)}: {effect}. {self._others(found.result)}".rstrip()

    def _others(self, result: RouteResult) -> str:
        before = {one.id for one in self._result.failed}
        others = [one for one in result.failed if one.id != self._check.id]
        sentences = []
        for when, did_fail in (("then", False), ("still", True)):
            if names := [f"“{one.name}”" for one in others if (one.id in before) == did_fail]:
                sentences.append(f"{listing(names)} would {when} fail.")
        if result.passes is None:
            sentences.append(f"There would be no verdict, as {result.withheld}.")
        if result.passes:
            proviso = ", with conditions" * (result.outcome is Outcome.CONDITIONAL)
            sentences.append(f"The beam then passes{proviso}.")
        return " ".join(sentences)


def _broken(check: BeamCheck) -> set[str]:
    return {part.name for part in check.parts if not part.passes}
