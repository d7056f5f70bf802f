"""The Report tab: what goes into a report, and a preview of its PDF."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from PySide6.QtCore import QBuffer, QByteArray, Qt
from PySide6.QtPdf import QPdfDocument
from PySide6.QtPdfWidgets import QPdfView
from PySide6.QtWidgets import QFormLayout, QListWidget, QListWidgetItem, QVBoxLayout, QWidget

from nsm_gui.core.design.cases import needs_calibration
from nsm_gui.core.members.case import DesignCase
from nsm_gui.core.notation import glyph_warnings, one_line
from nsm_gui.core.project import PAPERS, ReportDetails
from nsm_gui.files.logo import read_logo
from nsm_gui.reports.document import Report, Section
from nsm_gui.reports.pdf import typeset
from nsm_gui.reports.progress import Progress, Stage
from nsm_gui.ui import preferences
from nsm_gui.ui.design.jobs import cases_of
from nsm_gui.ui.design.positions import followed
from nsm_gui.ui.jobs.follower import Follower, Plan
from nsm_gui.ui.jobs.runner import JobControl
from nsm_gui.ui.panels.services import Services
from nsm_gui.ui.report.progress_strip import ProgressStrip
from nsm_gui.ui.report.reporting import Cases, Reporting, Subject
from nsm_gui.ui.widgets import dialogs
from nsm_gui.ui.widgets.basic import (
    Choices,
    Entry,
    Notice,
    column,
    heading,
    push_button,
    row,
    splitter,
)
from nsm_gui.ui.widgets.failures import show_error
from nsm_gui.ui.widgets.focus_ring import FocusRing
from nsm_gui.ui.widgets.rich_cells import TickDelegate

_WORDS = {"project": "Project", "engineer": "Engineer", "checked_by": "Checked by", "date": "Date"}
_SEVERAL = "several"
_ID_ROLE = Qt.ItemDataRole.UserRole
_TICKED = Qt.CheckState.Checked
_STARTING = Stage("Waiting", 0)


@dataclass(frozen=True)
class _Preview:
    report: Report | None = None
    stage: Stage = _STARTING
    pdf: bytes = b""
    missing: str = ""
    """The characters that no font has."""


class _Previewer:
    """Keeps the last report, whose slow sections need no second run for a change of name."""

    def __init__(self) -> None:
        self._last: tuple[Subject, Report] | None = None
        self._progress = Progress()

    def run(self, subject: Subject, details: ReportDetails, control: JobControl) -> _Preview:
        found: list[Report] = []
        # The kept report's sections hold on to this one object, so it is turned to the new job.
        self._progress.restart(
            lambda stage: control.report(_Preview(found[0] if found else None, stage)),
            control.should_stop,
        )
        if self._last is None or self._last[0] != subject:
            self._last = subject, subject.report(details, self._progress)
        found.append(report := replace(self._last[1], details=details))
        return _Preview(report, _STARTING, *typeset(report, self._progress))


class ReportPage(QWidget):
    def __init__(self, services: Services, reporting: Reporting) -> None:
        super().__init__()
        self._services, self._workspace, self._previewer = (
            services,
            services.workspace,
            _Previewer(),
        )
        self.follower: Follower[_Preview] = Follower(
            self, services.runner, "preview of the report", self._plan
        )
        self._reporting = reporting
        self.subject = Choices()
        self.case_list = QListWidget()
        self.case_list.setAccessibleName("Cases in the report")
        self.case_list.setItemDelegate(TickDelegate(self.case_list))
        self.case_list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.case_list.setMaximumHeight(140)
        self._listed: list[tuple[str, str]] = []
        self._offered: tuple[DesignCase, ...] = ()
        self._form = QFormLayout()
        self.boxes = {key: Entry() for key in _WORDS}
        self.boxes["date"].setPlaceholderText("today")
        self.paper = Choices({paper: paper for paper in PAPERS})
        self.logo = push_button("")
        self.sections = QListWidget()
        self.sections.setAccessibleName("Sections")
        self.sections.setItemDelegate(TickDelegate(self.sections))
        self.exports = {
            ending: push_button(name)
            for ending, name in ((".pdf", "PDF…"), (".docx", "Word…"), (".xlsx", "Excel…"))
        }
        self.notice = Notice("orange")
        self.strip = ProgressStrip("Progress of the preview", "Stop preparing the preview")
        self.resume = push_button("Resume", "Prepare the preview")
        self.resume.hide()
        self._on_list: Report | None = None
        self.document, self._buffer = QPdfDocument(self), QBuffer(self)
        self.view = QPdfView(
            self,
            document=self.document,
            pageMode=QPdfView.PageMode.MultiPage,
            zoomMode=QPdfView.ZoomMode.FitToWidth,
        )
        self.view.setAccessibleName("Preview")
        FocusRing(self.view)
        self._lay_out()

        self.subject.chosen.connect(self._refresh)
        self.case_list.itemChanged.connect(self.follower.refresh)
        self.paper.chosen.connect(partial(self._set, "paper"))
        self.strip.stop.clicked.connect(self.follower.stop)
        self.resume.clicked.connect(self.follower.restart)
        self.logo.clicked.connect(self._change_logo)
        self.sections.itemChanged.connect(self._section_ticked)
        for key, box in self.boxes.items():
            box.entered.connect(partial(self._set, key))
        for ending, button in self.exports.items():
            button.clicked.connect(lambda _=False, ending=ending: self.export(ending))
        self.follower.changed.connect(self._show_preview)
        self._workspace.changed.connect(self._refresh)
        # It can come before the workspace's own signal, with other cases than those listed.
        services.live.state_changed.connect(self._refresh)
        self._refresh()

    def _lay_out(self) -> None:
        form = self._form
        form.addRow("Report of", self.subject)
        form.addRow("Cases", self.case_list)
        for key, label in _WORDS.items():
            form.addRow(label, self.boxes[key])
        form.addRow("Logo", self.logo)
        form.addRow("Paper", self.paper)
        left = column(
            form,
            heading("Sections"),
            self.sections,
            heading("Export"),
            row(*self.exports.values()),
            stretch=self.sections,
        )
        above = row(self.notice, self.strip, self.resume)
        above.setStretch(0, 1)
        right = column(above, self.view, stretch=self.view)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(
            splitter("report", Qt.Orientation.Horizontal, (left, 360, 0), (right, 980, 1))
        )

    @property
    def cases(self) -> Cases:
        cases, chosen = cases_of(self._workspace.project), self.subject.value
        if chosen != _SEVERAL:
            return (cases[int(chosen)],) if chosen else None
        ticks = (self.case_list.item(i).checkState() for i in range(len(cases)))
        return tuple(c for c, tick in zip(cases, ticks, strict=True) if tick == _TICKED)

    def export(self, ending: str = "") -> None:
        self._reporting.choose_and_export(self.cases, ending)

    def show_subject(self, case_position: int | None) -> None:
        """A choice of several cases outlasts a visit to another tab."""
        if self.subject.value != _SEVERAL:
            self.subject.show_value("" if case_position is None else str(case_position))

    def _plan(self) -> Plan[_Preview]:
        cases, details = self.cases, self._workspace.project.details
        waits = cases is None or any(map(needs_calibration, cases))
        if waits and self._services.live.is_running:
            return "waiting", None
        subject = Subject.of(cases, self._services)
        return (subject, details), partial(self._previewer.run, subject, details)

    def _refresh(self) -> None:
        project = self._workspace.project
        cases = cases_of(project)
        options = {"": f"Calibration: {project.table.name}"}
        options |= {_SEVERAL: "All cases, or those ticked"} if len(cases) > 1 else {}
        options |= {str(i): f"Design: {case.name}" for i, case in enumerate(cases)}
        chosen, before, self._offered = self.subject.value, self._offered, cases
        self.subject.set_options(options)
        if chosen.isdigit():
            position = followed(int(chosen), before, cases)
            self.subject.show_value("" if position is None else str(position))
        self._list_cases(cases)
        for key, box in self.boxes.items():
            box.show_value(getattr(project.details, key))
        self.paper.show_value(project.details.paper)
        self.logo.setText("Remove" if project.details.logo else "Choose a picture…")
        self.follower.refresh()

    def _list_cases(self, cases: tuple[DesignCase, ...]) -> None:
        """Another list starts with all ticked, so that no case inherits another's blank."""
        self._form.setRowVisible(self.case_list, self.subject.value == _SEVERAL)
        listed = [(case.name, case.check) for case in cases]
        if listed == self._listed:
            return
        self._listed = listed
        self.case_list.blockSignals(True)
        self.case_list.clear()
        for case in cases:
            QListWidgetItem(one_line(case.name), self.case_list).setCheckState(_TICKED)
        self.case_list.blockSignals(False)

    def _show_preview(self) -> None:
        follower = self.follower
        preview = follower.result or _Preview()
        working = follower.is_stale or follower.is_running
        is_stopped = not (working or follower.result or follower.problem)
        earlier = " The pages below are out of date." * bool(self.document.pageCount())
        problem = str(follower.problem or "".join(glyph_warnings(preview.missing)))
        problem = "The preview was stopped. An export does not need it." if is_stopped else problem
        self.notice.say(f"Preparing the preview…{earlier}" if working else problem)
        stage = _STARTING if follower.is_stale else preview.stage
        self.strip.show_stage(stage if follower.is_running else None)
        self.resume.setVisible(is_stopped)
        if preview.report and preview.report is not self._on_list and not follower.is_stale:
            self._on_list = preview.report
            self._list_sections(preview.report)
        if not working:
            position = self.view.verticalScrollBar().value()
            self.document.close()
            self._buffer.close()
            self._buffer.setData(QByteArray(preview.pdf))
            self._buffer.open(QBuffer.OpenModeFlag.ReadOnly)
            self.document.load(self._buffer)
            self.view.verticalScrollBar().setValue(position)

    def _list_sections(self, report: Report) -> None:
        self.sections.blockSignals(True)
        current, wanted = self.sections.currentRow(), report.wanted()
        self.sections.clear()
        firsts: dict[str, Section] = {}
        for section in report.sections:  # one tick serves the like section of every case
            firsts.setdefault(section.id, section)
        for section in firsts.values():
            item = QListWidgetItem(section.name + " (always)" * section.essential, self.sections)
            item.setData(_ID_ROLE, section.id)
            item.setCheckState(
                Qt.CheckState.Checked if section in wanted else Qt.CheckState.Unchecked
            )
            if section.essential:
                item.setFlags(Qt.ItemFlag.NoItemFlags)
        self.sections.setCurrentRow(current)
        self.sections.blockSignals(False)

    def _section_ticked(self, item: QListWidgetItem) -> None:
        left_out, name = self._workspace.project.details.left_out, item.data(_ID_ROLE)
        self._set(
            "left_out",
            left_out - {name} if item.checkState() == Qt.CheckState.Checked else left_out | {name},
        )

    def _set(self, key: str, value: Any) -> None:
        project = self._workspace.project
        self._workspace.edit(
            "Change report", replace(project, details=replace(project.details, **{key: value}))
        )

    def _change_logo(self) -> None:
        if self._workspace.project.details.logo:
            self._set("logo", b"")
        elif path := dialogs.choose_file_to_open(
            self, "Logo", preferences.last_folder(), "Pictures (*.png *.jpg *.jpeg)"
        ):
            self._services.runner.start(
                "logo",
                lambda _: read_logo(path),
                partial(self._set, "logo"),
                partial(show_error, self),
            )
