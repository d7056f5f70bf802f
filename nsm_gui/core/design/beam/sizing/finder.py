"""The lightest layouts of each product, in bending or in shear. Use it under ``np.errstate``."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from nsm_gui.core.design.beam.check import INPUTS
from nsm_gui.core.design.beam.editing import Changes, Use, product_changes
from nsm_gui.core.design.beam.results import RouteResult
from nsm_gui.core.design.beam.sizing.amounts import volume
from nsm_gui.core.design.beam.sizing.grids import Grid, Sizes, bending_grid, shear_grid
from nsm_gui.core.design.beam.sizing.screening import Miss, NoVerdict, Screen, Trials, reason
from nsm_gui.core.design.beam.sizing.wraps import EndWraps
from nsm_gui.core.design.verdicts import OVERRIDE_SCOPE
from nsm_gui.core.members.case import CaseError, DesignCase, with_defaults
from nsm_gui.core.members.whole_beam.inputs import NONE, NSM
from nsm_gui.core.members.whole_beam.makeup import WholeBeam
from nsm_gui.core.products import Product
from nsm_gui.core.provisions.routes import route
from nsm_gui.core.provisions.routes.route import ANCHORAGE, DETAILING, FRP_END, SHEAR

OF_BENDING = (
    DETAILING,
    route.BENDING,
    route.STEEL_STRESS,
    route.CONCRETE_STRESS,
    route.FRP_STRESS,
    ANCHORAGE,
    FRP_END,
)
"""The checks that depend on the FRP in bending, in the order in which an obstacle is sought."""
OF_SHEAR = (DETAILING, SHEAR)

_TOO_WIDE = "too wide for this member"
_OF_A_BAR = ("fibre", "Ef", "ffk", "shape", "bf", "df")


@dataclass(frozen=True, eq=False)
class Find:
    product: Product | None
    changes: Changes
    result: RouteResult

    @property
    def beam(self) -> WholeBeam:
        assert self.result.calculation is not None
        return self.result.calculation.beam

    @property
    def volume(self) -> float:
        assert self.result.calculation is not None
        return float(volume(self.result.calculation))


def _is_the_cases_bar(case: DesignCase, product: Product, use: Use) -> bool:
    values, changes = with_defaults(case.values, INPUTS), product_changes(case, product, use)
    keys = (use.value + key for key in _OF_A_BAR)
    is_same = all(values.get(key) == changes[key] for key in keys if changes.get(key) is not None)
    technique = values["technique" if use is Use.BENDING else "shear_frp"]
    return is_same and product.is_nsm and technique == NSM


def _scope_changes(case: DesignCase, product: Product, use: Use) -> Changes:
    """An override of scope holds only for the NSM bar that it was given for."""
    return {} if _is_the_cases_bar(case, product, use) else {OVERRIDE_SCOPE: None}


def bending_grids(
    case: DesignCase, sizes: Sizes, products: Sequence[Product], more: Changes
) -> Iterator[tuple[Product, Grid]]:
    """NSM bars lie in their least groove. The case's own bar is tried in the case's groove too."""
    for one in products:
        changes = {**product_changes(case, one), **more, **_scope_changes(case, one, Use.BENDING)}
        yield one, bending_grid(sizes, one, changes)
        own = {key: case.values.get(key) for key in ("bg", "dg")}
        is_given = all(isinstance(size, int | float) and size > 0 for size in own.values())
        if _is_the_cases_bar(case, one, Use.BENDING) and is_given and changes | own != changes:
            yield one, bending_grid(sizes, one, changes | own)


def shear_grids(
    case: DesignCase, sizes: Sizes, products: Sequence[Product]
) -> Iterator[tuple[Product, Grid]]:
    """A scheme that the case has chosen is kept, with its angle and depth."""
    scheme, angle = case.values.get("shear_frp", NONE), case.values.get("shear_beta")
    fresh: Changes = {"shear_beta": None, "shear_dfv": None} if scheme == NONE else {}
    angle = 90.0 if fresh or not isinstance(angle, int | float) else angle
    for one in products:
        suits = scheme == NONE or one.is_nsm == (scheme == NSM)
        if suits and Use.SHEAR.takes(one) and not sizes.beam.makeup.is_slab:
            changes = {**product_changes(case, one, Use.SHEAR), **fresh}
            changes |= _scope_changes(case, one, Use.SHEAR)
            yield one, shear_grid(sizes, one, changes, angle)


class Finder:
    """It keeps what it passed over, and how near it came."""

    def __init__(
        self,
        trials: Trials,
        checks: tuple[str, ...],
        confirm: Callable[[Changes], Find | None],
        wraps: EndWraps | None = None,
    ) -> None:
        """``confirm`` puts a layout that passed the screen through the whole engine."""
        self._trials, self._checks, self._confirm, self._wraps = trials, checks, confirm, wraps
        self.passed_over: dict[str, str] = {}
        """The reason, by the product's name."""
        self.misses: dict[Product, Miss] = {}
        """The nearest layout of each product of which none passes."""

    def finds(self, grids: Iterable[tuple[Product, Grid]]) -> Iterator[Find]:
        """The grids of one product follow each other."""
        for product, own in groupby(grids, key=lambda one: one[0]):
            screens: list[Screen] = []
            reasons = []
            for _, grid in own:
                try:
                    screens += self._screens(grid)
                except (CaseError, NoVerdict) as error:
                    reasons.append(reason(error))
            if screens:
                yield from self._of_one(product, screens)
            else:
                self.passed_over[product.name] = reasons[0] if reasons else _TOO_WIDE

    @property
    def nearest(self) -> tuple[Product, Miss] | None:
        return min(self.misses.items(), key=lambda one: self._distance(one[1]), default=None)

    def _screens(self, grid: Grid) -> Iterator[Screen]:
        for screen in self._trials.screens(grid, self._checks):
            yield screen
            if grid.columns.keys() == {"shear_s"} and screen.hold().any():
                return  # closer bars are only more of them

    def _distance(self, miss: Miss) -> tuple[int, float]:
        return -self._checks.index(miss.check), miss.ratio

    def _of_one(self, product: Product, screens: list[Screen]) -> Iterator[Find]:
        """The lightest without end wraps, and the lightest with them if that is lighter still."""
        plain, least = self._lightest(screens, np.inf)
        with_wraps = [] if product.is_nsm else list(self._wrapped(screens, least))
        wrapped, _ = self._lightest(with_wraps, least)
        yield from (replace(one, product=product) for one in (wrapped, plain) if one)
        if not (plain or wrapped):
            misses = [miss for screen in (*screens, *with_wraps) if (miss := screen.nearest())]
            if misses:
                self.misses[product] = min(misses, key=self._distance)

    def _wrapped(self, screens: list[Screen], below: float) -> Iterator[Screen]:
        if self._wraps is None:
            return
        for screen in screens:
            wanted = screen.hold(but=(ANCHORAGE, FRP_END)) & (screen.volumes < below)
            for grid in self._wraps.round(screen, wanted):
                yield from self._trials.screens(grid, self._checks)

    def _lightest(self, screens: list[Screen], below: float) -> tuple[Find | None, float]:
        """With its volume, or else with ``below``."""
        best = None
        for screen in sorted(screens, key=lambda s: s.volumes[s.hold()].min(initial=np.inf)):
            for row in screen.passing():
                if screen.volumes[row] >= below:
                    break
                if confirmed := self._confirm(screen.grid.row(row)):
                    best, below = confirmed, screen.volumes[row]
                    break
        return best, below
