"""The lightest U wrap that holds down the ends of bonded FRP."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from nsm_gui.core.arrays import Array, Mask
from nsm_gui.core.design.beam.calculation import Calculation
from nsm_gui.core.design.beam.editing import Changes, Use, product_changes
from nsm_gui.core.design.beam.sizing.grids import Grid, Sizes, plies
from nsm_gui.core.design.beam.sizing.screening import Screen, Trials
from nsm_gui.core.members.case import CaseError
from nsm_gui.core.products import Product

_ROUNDING = 1e-12


@dataclass(frozen=True, eq=False)
class _Layup:
    """One sheet in one number of plies."""

    sheet: int
    thickness: float
    widths: Array
    forces: Array
    """Of the FRP in bending, that each width holds."""


class EndWraps:
    """Every wrap that the list's sheets give. What one holds does not depend on what it covers."""

    def __init__(self, trials: Trials, products: Sequence[Product]) -> None:
        self._trials = trials
        self._sheets = [
            (one, product_changes(trials.case, one, Use.END_WRAP))
            for one in products
            if Use.END_WRAP.takes(one)
        ]
        self._layups: list[_Layup] | None = None

    def round(self, screen: Screen, wanted: Mask) -> Iterator[Grid]:
        """The wanted rows for which a wrap can be built, each with its lightest, by sheet."""
        if screen.beam.makeup.is_slab or not wanted.any():
            return
        if self._layups is None:
            self._layups = list(self._catalogue(screen.grid.row(0)))
        terms, rows = screen.calculation.terms, len(screen.grid)
        force = np.broadcast_to(terms["F_fe"], rows)
        room = np.inf if screen.beam.makeup.is_typed else terms["L"] / 2 - terms["a_e"]
        sheet, thickness, width = np.full(rows, -1), np.ones(rows), np.full(rows, np.inf)
        for one in self._layups:
            needed = np.append(one.widths, np.inf)[np.searchsorted(one.forces, force)]
            is_lighter = one.thickness * needed < thickness * width * (1 - _ROUNDING)
            better = wanted & is_lighter & (needed <= room)
            sheet[better], thickness[better] = one.sheet, one.thickness
            width[better] = needed[better]
        columns = {**screen.grid.columns, "end_tf": thickness, "end_wf": width}
        for index in np.unique(sheet[sheet >= 0]):
            changes = {**screen.grid.changes, **self._sheets[index][1]}
            yield Grid(changes, columns).take(sheet == index)

    def _catalogue(self, bonded: Changes) -> Iterator[_Layup]:
        for index, (sheet, changes) in enumerate(self._sheets):
            try:
                beam = self._trials.beam({**bonded, **changes, "end": 0.0, "end_wf": 20.0})
            except CaseError:  # a flange on top leaves no way round
                continue
            widths = Sizes(beam).wraps(sheet.width)
            for thickness in plies(sheet.thickness):
                varied = {"F_fe": 1.0, "t_fu": thickness, "w_fu": widths}
                terms = Calculation(self._trials.route, beam, None, varied).terms
                yield _Layup(index, thickness, widths, np.nan_to_num(terms["A_u"] / terms["A_un"]))
