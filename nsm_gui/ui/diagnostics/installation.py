"""Checks that each library an installation needs is there, and gives the right answer."""

import math
from pathlib import Path
from zipfile import ZipFile

from scipy import stats

from nsm_gui.core.calibration.results import Calibration
from nsm_gui.core.probability.distributions import Weibull
from nsm_gui.core.probability.goodness import compare_fits
from nsm_gui.core.project import ReportDetails
from nsm_gui.files.bundled import manual_file
from nsm_gui.files.examples import pullout_tests
from nsm_gui.files.export import save_specimens
from nsm_gui.files.opening import load_specimens
from nsm_gui.reports.calibration import calibration_report
from nsm_gui.reports.export import write_report
from nsm_gui.ui.shell.help import about_blocks


def _require(holds: object, otherwise: str) -> None:
    if not holds:
        raise RuntimeError(otherwise)


def check_installation(result: Calibration, folder: Path) -> None:
    table = pullout_tests()
    save_specimens(table, folder / "tests.xlsx")
    reopened = load_specimens(folder / "tests.xlsx")
    _require(
        reopened.fingerprint == table.fingerprint, "A workbook did not reopen as it was saved."
    )

    forces = table.columns["Fmax"]
    shape = stats.weibull_min.fit(forces, floc=0)[0]
    fits = [fit.distribution for fit in compare_fits(forces)]
    _require(
        any(isinstance(f, Weibull) and math.isclose(f.shape, shape, rel_tol=1e-3) for f in fits),
        "The Weibull fit differs from SciPy's.",
    )

    report = calibration_report(result, ReportDetails())
    write_report(report, pdf := folder / "report.pdf")
    _require(pdf.read_bytes().startswith(b"%PDF"), "The PDF report is not a PDF.")
    for name, part in (("report.docx", "word/document.xml"), ("report.xlsx", "xl/workbook.xml")):
        write_report(report, folder / name)
        with ZipFile(folder / name) as archive:
            _require(part in archive.namelist(), f"{name} lacks {part}.")

    _require(manual_file("index.md").exists(), "The manual is missing.")
    about_blocks()  # reads every bundled table and every library's version
