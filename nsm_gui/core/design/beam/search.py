"""Finds the FRP: of a list of products, the layouts that pass every check, least material first.

Shear and bending do not depend on each other's FRP, so each is searched alone. Whatever is
returned has then been through the whole engine, as the case that adopting it gives.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from nsm_gui.core.calibration.results import Calibration
from nsm_gui.core.design.beam.check import ROUTES, waiver_key
from nsm_gui.core.design.beam.editing import Changes, with_changes
from nsm_gui.core.design.beam.engine import read_beam
from nsm_gui.core.design.beam.results import Outcome, RouteResult
from nsm_gui.core.design.beam.sizing import amounts, obstacles
from nsm_gui.core.design.beam.sizing.finder import (
    OF_BENDING,
    OF_SHEAR,
    Find,
    Finder,
    bending_grids,
    shear_grids,
)
from nsm_gui.core.design.beam.sizing.grids import Grid, Sizes
from nsm_gui.core.design.beam.sizing.screening import Trials
from nsm_gui.core.design.beam.sizing.wraps import EndWraps
from nsm_gui.core.design.verdicts import OVERRIDE_SCOPE
from nsm_gui.core.errors import InputError
from nsm_gui.core.members.case import MODEL, CaseError, DesignCase
from nsm_gui.core.members.whole_beam.inputs import NONE
from nsm_gui.core.notation import count, listing
from nsm_gui.core.products import Product
from nsm_gui.core.provisions.routes import route
from nsm_gui.core.provisions.routes.frp_end import RUN_TO_THE_SUPPORTS
from nsm_gui.core.provisions.routes.route import CHECK_NAMES, DETAILING, SHEAR

MOST_LAYOUTS = 1_000_000
"""In bending, before any is given an end wrap."""

_NO_BENDING_FRP: Changes = {"technique": NONE}
_NO_SHEAR_FRP: Changes = {"shear_frp": NONE}
_BEYOND_FRP = (route.WITHOUT_FRP, route.SHEAR_WITHOUT_FRP, DETAILING)
"""Where the plain beam fails one of these, so does every layout."""


@dataclass(frozen=True)
class Layout:
    product: Product | None
    """In bending, or else in shear. None if it takes nothing from the list."""
    description: str
    changes: Changes
    """For ``editing.with_changes``."""
    volume: float
    """Of all its FRP, in mm³."""
    amount: str
    utilisation: float
    outcome: Outcome
    warnings: tuple[str, ...] = ()
    conditions: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        return self.product.name if self.product else "None from the list"

    def record(self) -> dict[str, object]:
        return {
            "product": self.product and self.product.name,
            "description": self.description,
            "volume_cm3": self.volume / 1000,
            "utilisation": self.utilisation,
            "verdict": self.outcome.value,
            "warnings": list(self.warnings),
            "provided_that": list(self.conditions),
            "changes": dict(self.changes),
        }


@dataclass(frozen=True)
class Search:
    layouts: tuple[Layout, ...]
    tried: int
    obstacle: str = ""
    """Empty if something passes."""
    notes: tuple[str, ...] = ()
    """What was passed over or assumed, and what adopting a layout takes away."""

    @property
    def needs_no_frp(self) -> bool:
        return any(not one.volume for one in self.layouts)

    @property
    def summary(self) -> str:
        if self.needs_no_frp:
            return "The beam passes without FRP."
        found = f"The lightest that pass, of {count(self.tried, 'layout')} tried."
        return self.obstacle or found

    def record(self) -> dict[str, object]:
        return {
            "layouts": [one.record() for one in self.layouts],
            "tried": self.tried,
            "needs_no_frp": self.needs_no_frp,
            "obstacle": self.obstacle or None,
            "notes": list(self.notes),
        }


def find_frp(
    case: DesignCase,
    products: Sequence[Product],
    calibration: Calibration | None = None,
    should_stop: Callable[[], bool] = lambda: False,
) -> Search:
    """By the case's own route. Raises ``CaseError`` if the beam cannot be read without its FRP."""
    with np.errstate(all="ignore"):
        return _Searcher(case, products, calibration, should_stop).search()


class _Blocked(Exception):
    """Its message is the obstacle."""


class _Searcher:
    def __init__(
        self,
        case: DesignCase,
        products: Sequence[Product],
        calibration: Calibration | None,
        should_stop: Callable[[], bool],
    ) -> None:
        self._case, self._products = case, sorted(products, key=lambda one: one.name)
        self._waived = [check for check in OF_BENDING if waiver_key(check) in case.values]
        self._unwaived: Changes = dict.fromkeys(map(waiver_key, self._waived))
        plain = with_changes(case, {**_NO_BENDING_FRP, **_NO_SHEAR_FRP, **self._unwaived})
        self._sizes = Sizes(read_beam(plain))
        chosen = ROUTES[self._sizes.beam.given.words[MODEL]]
        self._trials = Trials(plain, chosen, calibration, should_stop)
        self._notes: list[str] = []

    def search(self) -> Search:
        if self._waived:
            names = listing([f"“{CHECK_NAMES[check]}”" for check in self._waived])
            self._notes.append(
                f"No layout rests on the waiver of {names}; adopting one removes it."
            )
        try:
            layouts = sorted(map(self._layout, self._finds()), key=lambda one: one.volume)
        except _Blocked as blocked:
            return Search((), self._trials.tried, str(blocked), tuple(self._notes))
        if any(OVERRIDE_SCOPE in one.changes for one in layouts):
            self._notes.append(
                "The override of scope holds only for the bar that it was given for; adopting "
                "another product removes it."
            )
        return Search(tuple(layouts), self._trials.tried, "", tuple(self._notes))

    def _finds(self) -> list[Find]:
        plain = self._trials.result({})
        failed = [one.id for one in plain.failed]
        if blocking := [check for check in failed if check in _BEYOND_FRP]:
            raise _Blocked(obstacles.in_the_way(plain, blocking[0]))
        if plain.withheld:
            raise _Blocked(f"No layout can have a verdict: {plain.withheld}.")
        none, own = Find(None, _NO_SHEAR_FRP, plain), self._own_in_shear()
        if not failed:
            return [none]
        if failed == [SHEAR]:
            return self._in_shear(plain, own)
        if own is None and SHEAR in failed:
            own = min(self._in_shear(plain, None), key=lambda one: one.volume)
        elif own is None and self._case.values.get("shear_frp", NONE) != NONE:
            self._notes.append("The case’s shear FRP is not needed; adopting a layout removes it.")
        return self._in_bending(plain, own or none)

    def _passing(self, checks: Sequence[str], changes: Changes) -> Find | None:
        """If no check of these fails or lacks a verdict. With no checks, if the beam passes."""
        try:
            result = self._trials.result(changes)
        except CaseError:
            return None
        made = (one for one in result.checks if one.id in checks and one.decides)
        passes = all(one.passes for one in made) if checks else result.passes
        return Find(None, changes, result) if passes else None

    def _own_in_shear(self) -> Find | None:
        """The case's own shear FRP, if it will do."""
        scheme = self._case.values.get("shear_frp", NONE)
        return None if scheme == NONE else self._passing(OF_SHEAR, {"shear_frp": scheme})

    def _in_shear(self, plain: RouteResult, own: Find | None) -> list[Find]:
        if beyond := obstacles.beyond_shear_frp(self._trials):
            raise _Blocked(obstacles.in_the_way(plain, SHEAR, remedy=beyond))
        finder = Finder(self._trials, OF_SHEAR, partial(self._passing, OF_SHEAR))
        finds = list(finder.finds(shear_grids(self._case, self._sizes, self._products)))
        self._account_for(finder, " in shear")
        if own and all(own.volume < one.volume for one in finds):
            finds.append(own)
        if not finds:
            raise _Blocked(self._obstacle(finder, plain, SHEAR))
        return finds

    def _in_bending(self, plain: RouteResult, shear: Find) -> list[Find]:
        grids = list(self._bending_grids())
        if (layouts := sum(len(grid) for _, grid in grids)) > MOST_LAYOUTS:
            raise InputError(
                f"These products give {layouts:,} layouts, which is past the limit of "
                f"{MOST_LAYOUTS:,}. Shorten the list."
            )

        def confirm(changes: Changes) -> Find | None:
            both = {key: value for key, value in shear.changes.items() if key != OVERRIDE_SCOPE}
            both |= changes
            if shear.result.overrides:
                both.pop(OVERRIDE_SCOPE, None)
            return self._passing((), both)

        shown = plain.calculation.plan.only_shown if plain.calculation else {}
        checks = tuple(check for check in OF_BENDING if check not in shown)
        finder = Finder(self._trials, checks, confirm, EndWraps(self._trials, self._products))
        finds = list(finder.finds(grids))
        self._account_for(finder, "")
        if not finds:
            first = next(one.id for one in plain.failed if one.id != SHEAR)
            raise _Blocked(self._obstacle(finder, plain, first))
        return [*finds, *self._to_the_supports(finds)]

    def _to_the_supports(self, finds: list[Find]) -> Iterator[Find]:
        """The same NSM bars at their full length, where a warning advises that."""
        for one in finds:
            if "end" in one.changes and RUN_TO_THE_SUPPORTS in map(str, one.result.warnings):
                longer = self._passing((), {**one.changes, "end": float(self._sizes.ends[0])})
                yield from [replace(longer, product=one.product)] if longer else []

    def _bending_grids(self) -> Iterator[tuple[Product, Grid]]:
        values, loaded = self._case.values, {}
        key, permanent = ("M0", "Mg") if self._sizes.beam.makeup.is_typed else ("g0", "gk")
        if key not in values and "eps_0" not in values:
            loaded[key] = values[permanent]
            self._notes.append(
                "The load at installation is not given, so all the permanent load is taken."
            )
        if self._sizes.beam.makeup.is_typed and "la" not in values:
            self._notes.append("The anchorage length is not given, so it is searched too.")
        elif self._sizes.beam.makeup.is_typed:
            self._notes.append(
                "Every layout keeps the anchorage length la that the case was given. If that is "
                "too short, lengthen it, or empty it to have it searched."
            )
        return bending_grids(self._case, self._sizes, self._products, loaded)

    def _account_for(self, finder: Finder, where: str) -> None:
        """So that no product is missing from the layouts without a word."""
        for why, names in _grouped(finder.passed_over):
            self._notes.append(f"Passed over{where}: {names} ({why}).")
        missed = {product.name: CHECK_NAMES[miss.check] for product, miss in finder.misses.items()}
        for check, names in _grouped(missed):
            self._notes.append(f"Nothing passes{where} with {names}, because of “{check}”.")

    def _obstacle(self, finder: Finder, plain: RouteResult, check: str) -> str:
        if finder.nearest is None:
            reasons = set(finder.passed_over.values())
            remedy = "The list has no product that can be used for it; add one."
            if len(reasons) == 1:
                remedy = f"No product of the list can be used for it ({reasons.pop()})."
            return obstacles.in_the_way(plain, check, remedy=remedy)
        product, miss = finder.nearest
        result = self._trials.result(miss.changes)
        assert result.calculation is not None
        beam = result.calculation.beam
        nearest = amounts.description(beam)
        nearest = f"“{product.name}”: {nearest}" if beam.makeup.has_frp else nearest
        return obstacles.in_the_way(result, miss.check, nearest)

    def _layout(self, find: Find) -> Layout:
        result, volume = find.result, find.volume
        assert result.utilisation is not None
        beam, changes = find.beam, {**_NO_BENDING_FRP, **find.changes}
        words, values = amounts.description(beam), self._case.values
        changes |= self._unwaived
        return Layout(
            find.product,
            words[0].upper() + words[1:],
            {key: value for key, value in changes.items() if value is not None or key in values},
            volume,
            amounts.amount(beam, volume),
            result.utilisation,
            result.outcome,
            tuple(map(str, result.warnings)),
            result.conditions,
        )


def _grouped(reasons: dict[str, str]) -> Iterator[tuple[str, str]]:
    """Each reason once, with the names that it is given for."""
    names = defaultdict(list)
    for name, reason in reasons.items():
        names[reason].append(f"“{name}”")
    return ((reason, listing(same)) for reason, same in names.items())
