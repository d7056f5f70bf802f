"""The layouts that are tried, in round numbers."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from nsm_gui.core.arrays import Array, Indices, Mask
from nsm_gui.core.design.beam.editing import Changes
from nsm_gui.core.members.inputs import THICKNESS
from nsm_gui.core.members.whole_beam.makeup import HALF_A_BEARING, WholeBeam
from nsm_gui.core.products import Product
from nsm_gui.core.specimens.units import INCH

MOST_PLIES = {"laminate": 3, "sheet": 5}
_MOST_SIDE_BY_SIDE = 50
_MOST_LENGTHS, _MOST_SIZES = 80, 24
_STEPS = (1, 2, 4, 10, 20, 40, 100, 200, 400, 1000)
"""In modules."""
_ROUNDING = 1e-9


@dataclass(frozen=True, eq=False)
class Grid:
    """Layouts that share ``changes``. Of two with as much FRP, the earlier is preferred."""

    changes: Changes
    columns: Mapping[str, Array]
    """By key, with a row for each layout. They are in the units of a case."""

    @classmethod
    def crossing(cls, changes: Changes, **axes: ArrayLike) -> "Grid":
        crossed = np.meshgrid(*(np.asarray(a, float) for a in axes.values()), indexing="ij")
        return cls(changes, {key: one.ravel() for key, one in zip(axes, crossed, strict=True)})

    def __len__(self) -> int:
        return len(next(iter(self.columns.values())))

    def row(self, index: int) -> Changes:
        return {**self.changes, **{key: float(one[index]) for key, one in self.columns.items()}}

    def take(self, rows: Indices | Mask) -> "Grid":
        return replace(self, columns={key: one[rows] for key, one in self.columns.items()})


def multiples(size: float, most: float) -> Array:
    """Of ``size``, up to ``most``."""
    return np.round(size * np.arange(1, math.floor(most / size + _ROUNDING) + 1), 9)


def plies(ply: float | None, form: str = "sheet") -> Array:
    """The thickness of one ply, of two, and so on."""
    assert ply is not None
    return multiples(ply, min(ply * MOST_PLIES[form], THICKNESS.limits[1]))


@dataclass(frozen=True)
class Sizes:
    """The round sizes that suit one beam."""

    beam: WholeBeam

    @property
    def module(self) -> float:
        """An inch for a section that was built in inches, whatever units the case shows."""
        quarters = np.array([self.beam.given["b"], self.beam.given["h"]]) * 4 / INCH.size
        return INCH.size if np.allclose(quarters, quarters.round(), rtol=1e-6) else 25.0

    @property
    def face(self) -> float:
        return self.beam.known[self.beam.makeup.face]

    def up_to(self, most: float, modules: int, count: int = _MOST_SIZES) -> Array:
        """In steps of so many modules, or in coarser ones where that would exceed ``count``."""
        steps = (self.module * one for one in _STEPS if one >= modules)
        return multiples(next(step for step in steps if most < step * (count + 1)), most)

    @property
    def ends(self) -> Array:
        half = self.beam.given["span"] / 2
        least = min(round(HALF_A_BEARING * self.module / 25, 9), half / 2)
        ends = self.up_to(half * (1 - 1e-6), 2, _MOST_LENGTHS)
        return np.append(least, ends[ends > least + _ROUNDING])

    @property
    def anchorages(self) -> Array:
        return self.up_to(self.beam.given["d"] + 80 * self.module, 2, _MOST_LENGTHS)

    @property
    def pitches(self) -> Array:
        """Widest first."""
        return self.up_to(min(5 * self.beam.given["h"], 5000), 1, 2 * _MOST_SIZES)[::-1]

    @property
    def shear_spacings(self) -> Array:
        """Widest first."""
        return self.up_to(min(self.beam.given["d"], 5000), 1)[::-1]

    def bars(self, groove_width: float, groove_depth: float) -> Array:
        """To past the rule of spacing, so that the rule and not this grid sets the limit."""
        most = self.face / (groove_width + groove_depth)
        return multiples(1, np.clip(most, 1, _MOST_SIDE_BY_SIDE))

    def widths(self, supplied: float | None, most: float) -> Array:
        """Of whole strips side by side, or of a sheet that is cut."""
        if supplied:
            return multiples(supplied, most)[:_MOST_SIDE_BY_SIDE]
        return self.up_to(most, 2)

    def across(self, supplied: float | None) -> Array:
        """Of the FRP in bending. A sheet may also cover the whole face."""
        if self.beam.makeup.is_slab:
            return self.strips(supplied)
        widths = np.minimum(self.widths(supplied, self.face), self.face)
        return widths if supplied else np.union1d(widths, self.face)

    def wraps(self, supplied: float | None) -> Array:
        """Up to twice the height: a wider wrap is no longer at the end."""
        least, most = self.beam.given.inputs["end_wf"].limits
        widths = self.widths(supplied, min(2 * self.beam.given["h"], most))
        return widths[widths >= least]

    def strips(self, supplied: float | None) -> Array:
        """Of one strip on a slab or in shear, widest first."""
        return np.array([supplied]) if supplied else self.up_to(12 * self.module, 2)[::-1]


def bending_grid(sizes: Sizes, product: Product, changes: Changes) -> Grid:
    """Without end wraps. Typed actions keep their anchorage length, if they have one."""
    case, makeup = sizes.beam.given.case, sizes.beam.makeup
    changes = {**changes, "spacing": None, "end_wrap": None}
    axes: dict[str, Array] = {}
    if not product.is_nsm:
        axes |= {"tf": plies(product.thickness, product.form), "wf": sizes.across(product.width)}
    groove_width, groove_depth = (float(changes.get(key) or 0) for key in ("bg", "dg"))
    if makeup.is_slab:
        axes["pitch"] = sizes.pitches
    elif product.is_nsm:
        axes["bars"] = sizes.bars(groove_width, groove_depth)
    if not makeup.is_typed:
        axes["end"] = sizes.ends
    elif "la" not in case.values:
        axes["la"] = sizes.anchorages
        changes = {**changes, "Mend": None, "Vend": None}  # they were for another end
    grid = Grid.crossing(changes, **axes)
    if not makeup.is_slab:
        return grid
    pitch = grid.columns["pitch"]
    return grid.take(pitch > groove_width if product.is_nsm else pitch >= grid.columns["wf"])


def shear_grid(sizes: Sizes, product: Product, changes: Changes, angle: float) -> Grid:
    """``angle`` is in degrees."""
    if product.is_nsm:
        return Grid.crossing(changes, shear_s=sizes.shear_spacings)
    grid = Grid.crossing(
        changes,
        shear_tf=plies(product.thickness),
        shear_s=sizes.shear_spacings,
        shear_wf=sizes.strips(product.width),
    )
    across = grid.columns["shear_s"] * math.sin(math.radians(angle))
    return grid.take(grid.columns["shear_wf"] <= across)
