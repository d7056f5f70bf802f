"""Everything that the user is working on, as one value."""

from dataclasses import dataclass, field, replace

from nsm_gui.core.calibration.settings import Settings
from nsm_gui.core.specimens.table import SpecimenTable


@dataclass(frozen=True)
class Study:
    """A table, and how it is calibrated."""

    table: SpecimenTable
    settings: Settings = field(default_factory=Settings)


@dataclass(frozen=True)
class Project:
    studies: tuple[Study, ...]
    current: int = field(default=0, compare=False)
    """The study on show. Looking at another one is not a change."""

    @classmethod
    def of(cls, table: SpecimenTable, settings: Settings | None = None) -> "Project":
        return cls((Study(table, settings or Settings()),))

    @property
    def table(self) -> SpecimenTable:
        return self.studies[self.current].table

    @property
    def settings(self) -> Settings:
        return self.studies[self.current].settings

    def with_table(self, table: SpecimenTable) -> "Project":
        return self._with_current(Study(table, self.settings))

    def with_settings(self, settings: Settings) -> "Project":
        return self._with_current(Study(self.table, settings))

    def with_study(self, study: Study) -> "Project":
        return replace(self, studies=(*self.studies, study), current=len(self.studies))

    def without_current_study(self) -> "Project":
        others = self.studies[: self.current] + self.studies[self.current + 1 :]
        return replace(self, studies=others, current=max(self.current - 1, 0))

    def _with_current(self, study: Study) -> "Project":
        studies = list(self.studies)
        studies[self.current] = study
        return replace(self, studies=tuple(studies))
