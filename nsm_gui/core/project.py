"""Everything that the user is working on, as one value."""

from dataclasses import dataclass

from nsm_gui.core.calibration.settings import Settings
from nsm_gui.core.specimens.table import SpecimenTable


@dataclass(frozen=True, eq=False)
class Project:
    table: SpecimenTable
    settings: Settings
