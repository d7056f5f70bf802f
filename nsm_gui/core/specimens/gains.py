"""How much stronger each beam is than the reference beam of its series."""

from dataclasses import dataclass

import numpy as np

from nsm_gui.core.specimens.common_fields import SERIES, SOURCE, TECHNIQUE
from nsm_gui.core.specimens.table import SpecimenTable

_REFERENCE = {"none", "r", "reference", "control", "unstrengthened"}


@dataclass(frozen=True)
class Gain:
    row: int
    series: str
    technique: str
    ratio: float
    """The strength over the reference's, less one."""


def strength_gains(table: SpecimenTable) -> list[Gain]:
    if not table.kind.strength:
        return []
    strength = table.values(table.kind.strength)
    frame = table.to_frame()[[SOURCE.name, SERIES.name, TECHNIQUE.name]].assign(strength=strength)
    frame = frame[table.used & (table.columns[SERIES.name] != "") & ~np.isnan(strength)]
    is_reference = frame[TECHNIQUE.name].map(str.casefold).isin(_REFERENCE)
    series = [frame[SOURCE.name], frame[SERIES.name]]
    reference = frame["strength"].where(is_reference).groupby(series).transform("mean")
    ratios = (frame["strength"] / reference - 1)[~is_reference].dropna()
    return [
        Gain(row, table.columns[SERIES.name][row], table.columns[TECHNIQUE.name][row], ratio)
        for row, ratio in zip(ratios.index.tolist(), ratios.tolist(), strict=True)
    ]
