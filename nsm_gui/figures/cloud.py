"""The specimens behind a plot's points, even those that are too many to draw."""

from dataclasses import dataclass

from nsm_gui.core.arrays import Array, Indices, Mask
from nsm_gui.core.specimens.table import SpecimenTable
from nsm_gui.figures.categories import Categories


@dataclass(frozen=True, eq=False)
class Cloud:
    table: SpecimenTable
    rows: Indices
    x: Array
    y: Array
    categories: Categories | None = None
    forward: int | None = None
    """The category that is brought forward."""
    flagged: Mask | None = None
    """For ``rows``."""
    is_strip: bool = False
    """The points lie in lanes under y = 0, and what is above sums them up."""
