"""The lightest layouts of each product, in bending or in shear. Use it under ``np.errstate``."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from nsm_gui.core.design.beam.check import INPUTS
from nsm_gui.core.design.beam.editing import Changes, Use, product_changes
from nsm_gui.core.design.beam.results import RouteResult
from nsm_gui.core.design.beam.sizing.grids import Grid, Sizes, shear_grid
from nsm_gui.core.design.beam.sizing.screening import Miss, NoVerdict, Screen, Trials, reason
from nsm_gui.core.design.beam.sizing.wraps import EndWraps
from nsm_gui.core.design.verdicts import OVERRIDE_SCOPE
from nsm_gui.core.members.case import CaseError, DesignCase, with_defaults
from nsm_gui.core.members.whole_beam.inputs import NONE, NSM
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

_OF_A_BAR = ("fibre", "Ef", "ffk", "shape", "bf", "df")


@dataclass(frozen=True, eq=False)
class Find:
    product: Product | None
    changes: Changes
    result: RouteResult


def scope_changes(case: DesignCase, product: Product, use: Use) -> Changes:
    """An override of scope holds only for the NSM bar that it was given for."""
    values, changes = with_defaults(case.values, INPUTS), product_changes(case, product, use)
    keys = (use.value + key for key in _OF_A_BAR)
    is_same = all(values.get(key) == changes[key] for key in keys if changes.get(key) is not None)
    technique = values["technique" if use is Use.BENDING else "shear_frp"]
    return {} if is_same and product.is_nsm and technique == NSM else {OVERRIDE_SCOPE: None}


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
            changes |= scope_changes(case, one, Use.SHEAR)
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
        self._misses: list[tuple[Product, Miss]] = []

    def finds(self, grids: Iterable[tuple[Product, Grid]]) -> Iterator[Find]:
        for product, grid in grids:
            if not len(grid):
                self.passed_over[product.name] = "it is too wide for this member"
                continue
            try:
                yield from self._of_one(product, grid)
            except (CaseError, NoVerdict) as error:
                self.passed_over[product.name] = reason(error)

    @property
    def nearest(self) -> tuple[Product, Miss] | None:
        def distance(one: tuple[Product, Miss]) -> tuple[int, float]:
            return -self._checks.index(one[1].check), round(one[1].ratio, 9)

        return min(self._misses, key=distance, default=None)

    def _of_one(self, product: Product, grid: Grid) -> Iterator[Find]:
        """The lightest without end wraps, and the lightest with them if that is lighter still."""
        screens = list(self._trials.screens(grid, self._checks))
        plain, least = self._lightest(product, screens, np.inf)
        wrapped = None
        if self._wraps and not product.is_nsm:
            wrapped, _ = self._lightest(product, list(self._wrapped(screens, least)), least)
        yield from filter(None, (wrapped, plain))

    def _wrapped(self, screens: list[Screen], below: float) -> Iterator[Screen]:
        assert self._wraps is not None
        for screen in screens:
            wanted = screen.hold(but=(ANCHORAGE, FRP_END)) & (screen.volumes < below)
            for grid in self._wraps.round(screen, wanted):
                yield from self._trials.screens(grid, self._checks)

    def _lightest(
        self, product: Product, screens: list[Screen], below: float
    ) -> tuple[Find | None, float]:
        """With its volume, or else with ``below``."""
        best = None
        for screen in sorted(screens, key=lambda s: s.volumes[s.hold()].min(initial=np.inf)):
            for row in screen.passing():
                if screen.volumes[row] >= below:
                    break
                if confirmed := self._confirm(screen.grid.row(row)):
                    best, below = replace(confirmed, product=product), screen.volumes[row]
                    break
            self._misses.append((product, screen.nearest()))
        return best, below
