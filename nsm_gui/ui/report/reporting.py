"""Exporting a report of the present inputs, never of earlier ones."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path

from PySide6.QtWidgets import QMainWindow, QWidget

from nsm_gui.core.calibration.procedure import calibrate
from nsm_gui.core.calibration.results import Calibration
from nsm_gui.core.design.cases import calibration_for, find_kind, needs_calibration
from nsm_gui.core.errors import InputError
from nsm_gui.core.members.case import CaseError, DesignCase
from nsm_gui.core.project import Project, ReportDetails, Study
from nsm_gui.core.specimens.table import SpecimenTable
from nsm_gui.reports.calibration import calibration_report
from nsm_gui.reports.cases import Reported, cases_report
from nsm_gui.reports.document import Report
from nsm_gui.reports.export import REPORT_FORMATS, write_report
from nsm_gui.reports.progress import Progress, Stage
from nsm_gui.ui.design.jobs import DesignJob
from nsm_gui.ui.documents.exports import Export
from nsm_gui.ui.documents.typed_text import finish_typing
from nsm_gui.ui.panels.services import Services
from nsm_gui.ui.report.progress_strip import ProgressStrip
from nsm_gui.ui.widgets import dialogs
from nsm_gui.ui.widgets.failures import show_error

_NONE_TICKED = "There is nothing to report. Tick at least one case."
_AROUND_THE_STATUS = 5
"""The pixels that a status bar keeps above and below its widgets."""

Cases = tuple[DesignCase, ...] | None
"""None stands for the calibration."""


@dataclass(frozen=True)
class Subject:
    """A snapshot of what a report is about: some designs, or else a calibration."""

    project: Project = field(compare=False)
    designs: tuple[DesignJob, ...] | None = None
    tables: tuple[SpecimenTable, ...] = ()
    """For a beam's evidence."""
    calibration: Calibration | None = None
    study: Study | None = None
    to_calibrate: tuple[Study, ...] = ()
    """Those that the window has no finished calibration of, and will not make one of."""

    @classmethod
    def of(cls, cases: Cases, services: Services, is_closing: bool = False) -> "Subject":
        """``is_closing`` if the table on show is about to give way to another."""
        project, live = services.workspace.project, services.live
        if cases is None:
            unfinished = (project.study,) * is_closing
            return cls(project, None, (), live.settled, project.study, unfinished)
        kinds = {find_kind(case.check).tests for case in cases if needs_calibration(case)}
        lacking = tuple(
            study
            for study in project.studies
            if study.table.kind in kinds and study is project.study_of(study.table.kind)
            if live.finished(study) is None and (is_closing or study is not project.study)
        )
        jobs = tuple(DesignJob.of(case, project, live) for case in cases)
        return cls(project, jobs, tuple(s.table for s in project.studies), to_calibrate=lacking)

    def _calibrated(self, study: Study, should_stop: Callable[[], bool]) -> "Subject":
        calibration = calibrate(study.table, study.settings, should_stop=should_stop)
        if self.designs is None:
            return replace(self, calibration=calibration)

        def renewed(job: DesignJob) -> DesignJob:
            if job.tests is not study.table or not needs_calibration(job.case):
                return job
            try:
                usable = calibration_for(job.case, self.project, calibration)
            except CaseError as error:
                return replace(job, obstacles=tuple(error.problems.items()))
            return replace(job, calibration=usable, obstacles=())

        return replace(self, designs=tuple(map(renewed, self.designs)))

    def report(self, details: ReportDetails, progress: Progress | None = None) -> Report:
        whole, progress = self, progress or Progress()
        progress.begin("Calculation", until=0)
        for study in self.to_calibrate:
            whole = whole._calibrated(study, progress.should_stop)
        if whole.designs is None:
            return whole._of_the_calibration(details, progress)
        if not whole.designs:
            raise InputError(_NONE_TICKED)
        cases = [_reported(job) for job in progress.through(whole.designs)]
        if len(cases) == 1 and cases[0].error:
            raise InputError(f"{cases[0].case.name} has no result to report. {cases[0].error}")
        return cases_report(cases, details, self.tables)

    def _of_the_calibration(self, details: ReportDetails, progress: Progress) -> Report:
        if not (self.calibration and self.calibration.factors):
            raise InputError(
                "There are no up-to-date factors to report. Tick a model that has enough "
                "specimens, and let the calculation finish."
            )
        return calibration_report(self.calibration, details, self.study, progress)


def _reported(job: DesignJob) -> Reported:
    try:
        return Reported(job.case, *job.run())
    except InputError as error:
        return Reported(job.case, error=str(error))


def _as_cases(about: DesignCase | Cases) -> Cases:
    return (about,) if isinstance(about, DesignCase) else about


class Reporting:
    def __init__(self, window: QWidget, services: Services) -> None:
        self._window, self._services = window, services
        self._promised: dict[Export, Cases] = {}
        services.workspace.switching.connect(self._write_before_switching)
        main = window.window()
        assert isinstance(main, QMainWindow)
        bar = main.statusBar()
        # No higher than the bar has room for, or it would push every plot up.
        self.strip = ProgressStrip(
            "Progress of the export",
            "Write no file, and keep any older one of that name",
            bar.height() - _AROUND_THE_STATUS,
        )
        bar.addPermanentWidget(self.strip)
        self.strip.stop.clicked.connect(self._stop)
        services.saving.exports.progressed.connect(self._show_progress)

    def _show_progress(self) -> None:
        export = self._services.saving.exports.foremost
        self.strip.show_stage(export.stage if export else None)

    def _stop(self) -> None:
        exports = self._services.saving.exports
        if export := exports.foremost:
            self._promised.pop(export, None)
            exports.stop(export)

    def choose_and_export(self, about: DesignCase | Cases, ending: str = "") -> None:
        finish_typing()
        cases = _as_cases(about)
        if cases == ():
            show_error(self._window, InputError(_NONE_TICKED))
            return
        name = cases[0].name if cases and len(cases) == 1 else ""
        suggestion = self._services.saving.suggestion(
            f" {'design' if cases else 'calibration'}{ending or '.pdf'}", name
        )
        formats = {ending: REPORT_FORMATS[ending]} if ending else REPORT_FORMATS
        if path := dialogs.choose_file_to_save(self._window, "Export report", suggestion, formats):
            self.export(path, cases)

    def export(self, path: Path, about: DesignCase | Cases = None) -> None:
        services, cases = self._services, _as_cases(about)
        export = services.saving.exports.promise(path, Stage("Waiting", 0))
        self._promised[export] = cases
        if cases is not None and not any(map(needs_calibration, cases)):
            self._write(export)
        else:
            services.saving.status.emit("The report will be written when the calculation ends…")
            services.live.when_settled(lambda _: self._write(export))

    def _write_before_switching(self) -> None:
        """A report must be of the table that it was asked for, so it is calibrated on its own."""
        for export in list(self._promised):
            self._write(export, is_closing=True)

    def _write(self, export: Export, is_closing: bool = False) -> None:
        if export not in self._promised:
            return
        services = self._services
        subject = Subject.of(self._promised.pop(export), services, is_closing)
        details = services.workspace.project.details

        warnings: list[str] = []

        def write(progress: Progress) -> None:
            warnings.extend(write_report(subject.report(details, progress), export.path, progress))

        services.saving.exports.write(
            export, write, lambda: dialogs.tell_each(self._window, warnings)
        )
