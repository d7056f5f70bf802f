"""Saving a result as a report."""

from os import PathLike
from pathlib import Path

from nsm_gui.core.calibration.results import Calibration
from nsm_gui.core.errors import InputError
from nsm_gui.files.disk import write_file
from nsm_gui.reports.calibration import calibration_report
from nsm_gui.reports.pdf import pdf_bytes


def check_report_name(path: Path) -> None:
    if path.suffix.lower() != ".pdf":
        raise InputError(f"Cannot write {path}: a report's name must end in .pdf.")


def export_report(result: Calibration, path: str | PathLike[str]) -> None:
    """Write the report of a calibration. The file's ending chooses the format."""
    path = Path(path)
    check_report_name(path)
    write_file(path, pdf_bytes(calibration_report(result)))
