"""Exporting a report of the present inputs, never of earlier ones."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from nsm_gui.core.calibration.results import Calibration
from nsm_gui.reports.export import export_report
from nsm_gui.ui import dialogs
from nsm_gui.ui.calibrate.live import LiveCalibration
from nsm_gui.ui.documents.saving import Saving, finish_typing


class Reporting:
    def __init__(self, window: QWidget, live: LiveCalibration, saving: Saving) -> None:
        self._window, self._live, self._saving = window, live, saving

    def choose_and_export(self) -> None:
        finish_typing()
        suggestion = self._saving.suggestion(" calibration.pdf")
        formats = {".pdf": "PDF document"}
        if path := dialogs.choose_file_to_save(self._window, "Export report", suggestion, formats):
            self.export(path)

    def export(self, path: Path) -> None:
        def write(result: Calibration | None) -> None:
            if result and result.factors:
                self._saving.write(path, partial(export_report, result, path))
                return
            self._saving.status.emit("")
            dialogs.tell(
                self._window,
                "There are no up-to-date factors to report.",
                "Tick a model that has enough specimens, and let the calculation finish.",
            )

        self._saving.status.emit("The report will be written when the calculation ends…")
        self._live.when_settled(write)
