"""Saving a report, in the format that the file's ending names."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING
from warnings import warn

from nsm_gui.core.calibration.results import Calibration
from nsm_gui.core.errors import InputError
from nsm_gui.core.notation import glyph_warnings
from nsm_gui.core.project import ReportDetails
from nsm_gui.files.disk import write_file
from nsm_gui.reports.calibration import calibration_report
from nsm_gui.reports.document import Report
from nsm_gui.reports.pdf import typeset
from nsm_gui.reports.progress import Progress

if TYPE_CHECKING:
    from nsm_gui.core.design.cases import AnyDesign

REPORT_FORMATS = {".pdf": "PDF document", ".docx": "Word document", ".xlsx": "Excel workbook"}


def check_report_name(path: Path, inputs: Sequence[Path | None] = ()) -> None:
    if path.suffix.lower() not in REPORT_FORMATS:
        raise InputError(f"Cannot write {path}: a report's name must end in .pdf, .docx or .xlsx.")
    if path.exists() and any(file and file.exists() and path.samefile(file) for file in inputs):
        raise InputError(f"Cannot write {path}: the report would replace its own data.")


def write_report(report: Report, path: Path, progress: Progress | None = None) -> list[str]:
    """Gives warnings for the user. Word and Excel find fonts for their text when it is read."""
    check_report_name(path)
    progress = progress or Progress()
    match path.suffix.lower():  # each writer's library is slow to import
        case ".docx":
            from nsm_gui.reports.word import word_bytes

            content, missing = word_bytes(report, progress)
        case ".xlsx":
            from nsm_gui.reports.excel import excel_bytes

            content, missing = excel_bytes(report, progress)
        case _:
            content, missing = typeset(report, progress)
    write_file(path, content, should_stop=progress.should_stop)
    return [f"{path.name}: {warning}" for warning in glyph_warnings(missing)]


def export_report(result: "Calibration | AnyDesign", path: str | PathLike[str]) -> None:
    """Write the report of a calibration or a design as PDF, Word or Excel."""
    from nsm_gui.reports.cases import Reported, cases_report  # `nsm report` needs no designs

    details = ReportDetails()
    report = (
        calibration_report(result, details)
        if isinstance(result, Calibration)
        else cases_report([Reported(result.case, result)], details)
    )
    for warning in write_report(report, Path(path)):
        warn(warning, stacklevel=2)
