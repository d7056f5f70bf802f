"""Everything that the user is working on, as one value."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from nsm_gui.core.calibration.assessment import AssessmentOptions
from nsm_gui.core.calibration.reliability import Loads
from nsm_gui.core.calibration.settings import MONTE_CARLO, Settings
from nsm_gui.core.errors import InputError
from nsm_gui.core.members.case import MODEL, DesignCase
from nsm_gui.core.notation import quoted
from nsm_gui.core.products import EXAMPLE_PRODUCTS, Product
from nsm_gui.core.provisions.own import OwnModel, ids_besides
from nsm_gui.core.provisions.switched_off import switched_off, with_numbers_restored
from nsm_gui.core.set_aside import BY_MODEL, SetAside
from nsm_gui.core.specimens.kind import Kind
from nsm_gui.core.specimens.table import SpecimenTable

PAPERS = {"A4": (210.0, 297.0), "Letter": (215.9, 279.4)}
"""Width and height in mm."""


@dataclass(frozen=True)
class Study:
    """A table, and how it is calibrated."""

    table: SpecimenTable
    settings: Settings = field(default_factory=Settings)
    assessment: AssessmentOptions = field(default_factory=AssessmentOptions)
    loads: Loads = field(default_factory=Loads)
    set_aside: tuple[SetAside, ...] = ()

    def __post_init__(self) -> None:
        if self.set_aside:
            blank = Study(SpecimenTable.from_columns(self.table.kind, {}))
            _forget_what_is_set_again(self, vars(blank))
        # Every edit passes through here, so none can leave a model that stops the others.
        table, settings = self.table, self.settings
        own = settings.own_models
        off = switched_off(own, table.kind, table.fields) if own else ()
        aside = tuple(part.explanation for part in self.set_aside)
        if (off, aside) != (settings.switched_off, settings.set_aside):
            settings = replace(settings, switched_off=off, set_aside=aside)
            object.__setattr__(self, "settings", settings)

    @property
    def unreadable_settings(self) -> list[SetAside]:
        """Those on which its factors rest."""
        simulated = self.settings.method == MONTE_CARLO
        return [part for part in self.set_aside if part.is_behind_factors(simulated)]

    def with_doubts_of(self, other: "Study") -> "Study":
        """A default that it took from the other study is no surer here."""
        parts = (p for p in other.unreadable_settings if p.entry[1:2] not in BY_MODEL)
        return replace(self, set_aside=(*self.set_aside, *map(replace, parts)))

    def with_ids(self, new: Mapping[str, str]) -> "Study":
        """With other ids for some own models, which keep their ticks, families and modes."""

        def renamed(ids: tuple[str, ...] | None) -> tuple[str, ...] | None:
            return None if ids is None else tuple(new.get(one, one) for one in ids)

        old = self.settings
        settings = replace(
            old,
            own_models=tuple(replace(m, id=new.get(m.id, m.id)) for m in old.own_models),
            models=renamed(old.models),
            families={new.get(key, key): family for key, family in old.families.items()},
            modes={new.get(key, key): codes for key, codes in old.modes.items()},
        )
        assessment = replace(self.assessment, models=renamed(self.assessment.models))
        return replace(self, settings=settings, assessment=assessment)

    def with_ticked_models(self, *models: OwnModel) -> "Study":
        """Add or replace them, ticked both for assessment and for calibration."""
        chosen = self.assessment.models
        ids = None if chosen is None else tuple(dict.fromkeys((*chosen, *(m.id for m in models))))
        settings = self.settings.with_own_models(*models)
        return replace(self, settings=settings, assessment=replace(self.assessment, models=ids))

    def without_own_model(self, name: str) -> "Study":
        def others(ids: tuple[str, ...] | None) -> tuple[str, ...] | None:
            return None if ids is None else tuple(other for other in ids if other != name)

        settings = replace(
            self.settings,
            own_models=tuple(model for model in self.settings.own_models if model.id != name),
            models=others(self.settings.models),
            families={key: family for key, family in self.settings.families.items() if key != name},
            modes={key: codes for key, codes in self.settings.modes.items() if key != name},
        )
        return replace(
            self,
            settings=settings,
            assessment=replace(self.assessment, models=others(self.assessment.models)),
        )


@dataclass(frozen=True)
class ReportDetails:
    """What stands at the head of every report."""

    project: str = ""
    engineer: str = ""
    checked_by: str = ""
    date: str = ""
    """Empty for the day on which the report is written."""
    logo: bytes = b""
    """A PNG image."""
    paper: str = "A4"
    left_out: frozenset[str] = frozenset()
    """The ids of sections that the user does not want."""

    def __post_init__(self) -> None:
        if self.paper not in PAPERS:
            raise InputError(f"The paper must be A4 or Letter, not {quoted(self.paper)}.")


@dataclass(frozen=True)
class Project:
    studies: tuple[Study, ...]
    current: int = field(default=0, compare=False)
    """The study on show. Looking at another one is not a change."""
    cases: tuple[DesignCase, ...] = ()
    details: ReportDetails = field(default_factory=ReportDetails)
    set_aside: tuple[SetAside, ...] = ()
    """Besides those of its studies."""
    products: tuple[Product, ...] = EXAMPLE_PRODUCTS

    def __post_init__(self) -> None:
        _forget_what_is_set_again(self, {"details": ReportDetails()})

    @classmethod
    def of(cls, table: SpecimenTable, settings: Settings | None = None) -> "Project":
        return cls((Study(table, settings or Settings()),))

    @property
    def study(self) -> Study:
        return self.studies[self.current]

    @property
    def table(self) -> SpecimenTable:
        return self.study.table

    @property
    def settings(self) -> Settings:
        return self.study.settings

    def study_of(self, kind: Kind) -> Study | None:
        """The one on show if it is of this kind, or else the first that is."""
        return next((s for s in (self.study, *self.studies) if s.table.kind is kind), None)

    def stood_in_for(self, kind: Kind) -> list[SetAside]:
        """What could not be read, and might have given another table of this kind."""
        return [part for part in self.set_aside if kind.id in part.kinds]

    @property
    def model_ids(self) -> set[str]:
        """Every id that means a model here, or once did for a case."""
        return {
            *(model.id for study in self.studies for model in study.settings.own_models),
            *(name for part in self.all_set_aside for name in part.models),
            *(str(case.values[MODEL]) for case in self.cases if MODEL in case.values),
        }

    def unused_ids(self) -> Iterator[str]:
        return ids_besides(self.model_ids)

    @property
    def broken_parts(self) -> list[tuple[str, SetAside | None]]:
        """Each caution with its part, if that is set aside. The table on show comes first."""

        def of(study: Study, place: str = "") -> Iterator[tuple[str, SetAside | None]]:
            yield from ((f"{place}{off}", None) for off in study.settings.switched_off)
            yield from ((place + part.explanation, part) for part in study.set_aside)

        others = (
            one
            for position, study in enumerate(self.studies)
            for one in of(study, f"In the table {quoted(study.table.name)}: ")
            if position != self.current
        )
        return [*of(self.study), *((part.explanation, part) for part in self.set_aside), *others]

    @property
    def cautions(self) -> list[str]:
        return [caution for caution, _ in self.broken_parts]

    @property
    def all_set_aside(self) -> list[SetAside]:
        return [*self.set_aside, *(part for study in self.studies for part in study.set_aside)]

    def without(self, part: SetAside) -> "Project":
        def others(parts: tuple[SetAside, ...]) -> tuple[SetAside, ...]:
            return tuple(other for other in parts if other is not part)

        studies = tuple(replace(s, set_aside=others(s.set_aside)) for s in self.studies)
        return replace(self, studies=studies, set_aside=others(self.set_aside))

    def accepting(self, table: SetAside) -> "Project":
        """The unreadable table stays in the file, and no longer holds up a design."""
        parts = tuple(part.accepted() if part is table else part for part in self.set_aside)
        return replace(self, set_aside=parts)

    def with_table(self, table: SpecimenTable) -> "Project":
        if own := self.settings.own_models:
            table = with_numbers_restored(table, own)
        return self.with_current(replace(self.study, table=table))

    def with_settings(self, settings: Settings, *chosen: str) -> "Project":
        """The ``chosen`` ones count as set again, even if to their defaults."""
        entries = [("settings", key) for key in chosen]
        left = tuple(part for part in self.study.set_aside if part.entry not in entries)
        return self.with_current(replace(self.study, settings=settings, set_aside=left))

    def with_study(self, study: Study) -> "Project":
        """Its models give up the ids that mean something here already."""
        taken = self.model_ids
        clashing = [model.id for model in study.settings.own_models if model.id in taken]
        fresh = ids_besides(taken | Project((study,)).model_ids)
        study = study.with_ids(dict(zip(clashing, fresh, strict=False)))
        return replace(self, studies=(*self.studies, study), current=len(self.studies))

    def with_replaced(self, old: Study, new: Study) -> "Project":
        return replace(self, studies=tuple(new if one is old else one for one in self.studies))

    def without_current_study(self) -> "Project":
        others = self.studies[: self.current] + self.studies[self.current + 1 :]
        return replace(self, studies=others, current=max(self.current - 1, 0))

    def with_current(self, study: Study) -> "Project":
        studies = list(self.studies)
        studies[self.current] = study
        return replace(self, studies=tuple(studies))


def _forget_what_is_set_again(owner: Study | Project, defaults: Mapping[str, object]) -> None:
    left = tuple(part for part in owner.set_aside if not part.is_set_again(vars(owner), defaults))
    object.__setattr__(owner, "set_aside", left)
