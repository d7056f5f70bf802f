"""Every test over its own design value: what the factors would have done to the specimens."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from nsm_gui.core.arrays import Array, Indices
from nsm_gui.core.design.anchorage_factors import AnchorageFactors
from nsm_gui.core.design.anchorage_rules import Rule
from nsm_gui.core.models.materials import MEAN_OVER_CHARACTERISTIC
from nsm_gui.core.specimens.table import SpecimenTable


@dataclass(frozen=True, eq=False)
class Margins:
    rule: str
    name: str
    table: SpecimenTable
    rows: Indices
    ratios: Array

    @property
    def unsafe(self) -> Indices:
        """Positions in ``rows``, the worst first."""
        below = np.flatnonzero(self.ratios < 1)
        return below[np.argsort(self.ratios[below])]


def design_margins(
    table: SpecimenTable, factors: AnchorageFactors, rules: Sequence[Rule]
) -> tuple[Margins, ...]:
    """With the materials' characteristic FRP strength, and each specimen's concrete class."""
    fck = table.values("fcm") - MEAN_OVER_CHARACTERISTIC
    bar = {name: table.values(name) for name in ("Af", "pf", "bg", "dg", "Lb", "Ef", "bf", "df")}
    bar |= factors.at(fck) | {"ffk": np.asarray(factors.materials.ffu.quantile(0.05))}
    bar["fck"] = np.where(np.isnan(fck), np.nan, bar["fck"])
    margins = []
    for rule in rules:
        if not factors.lacking(rule):
            with np.errstate(all="ignore"):
                ratios = table.values("Fmax") / rule.resistance(bar)
            rows = np.flatnonzero(table.used & np.isfinite(ratios))
            margins.append(Margins(rule.id, rule.name, table, rows, ratios[rows]))
    return tuple(margins)
