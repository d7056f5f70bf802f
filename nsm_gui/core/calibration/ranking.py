"""A sample's studies, ranked by their mean model error."""

from dataclasses import dataclass

import numpy as np

from nsm_gui.core.arrays import Array, Indices
from nsm_gui.core.calibration.sample import Sample
from nsm_gui.core.specimens.studies import studies_of


@dataclass(frozen=True, eq=False)
class Ranking:
    """The study with the weakest tests comes first."""

    sample: Sample
    numbers: Indices
    """Each study's position among the table's studies."""
    sizes: Indices
    means: Array
    """Of ln δ."""
    ranks: Indices
    """The position here of each specimen's study."""

    @classmethod
    def of(cls, sample: Sample) -> "Ranking":
        numbers, own, sizes = np.unique(sample.studies, return_inverse=True, return_counts=True)
        order = np.argsort(sample.errors)  # the order of the rows changes no digit
        means = np.bincount(own[order], np.log(sample.errors[order])) / sizes
        ranked = np.argsort(means, kind="stable")
        return cls(sample, numbers[ranked], sizes[ranked], means[ranked], np.argsort(ranked)[own])

    def __len__(self) -> int:
        return len(self.numbers)

    def name(self, rank: int) -> str:
        return studies_of(self.sample.table).names[self.numbers[rank]]
