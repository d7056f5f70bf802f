from dataclasses import replace
from functools import cache

import pypdf
import pytest

from nsm_gui import Settings, __version__, calibrate, export_report
from tests.support import AWKWARD_NAMES, table_with_errors


@cache
def pdf_text(path):
    return " ".join(" ".join(page.extract_text() for page in pypdf.PdfReader(path).pages).split())


@pytest.fixture(scope="module")
def report(fitted, tmp_path_factory):
    path = tmp_path_factory.mktemp("report") / "report.pdf"
    export_report(fitted, path)
    return path


def test_it_holds_the_factors_settings_data_and_sources(report, fitted):
    words = pdf_text(report)
    for factor in fitted.factors:
        assert f"{factor.value:.3f} {factor.achieved_beta:.2f}" in words
    for expected in (
        "96 1.772 3.80 3.67 2.94",
        "short of the target 3.8",
        "EN 1990 class RC2",
        "Weibull, shape 26.2, scale 180.9",
        "Left out: no value of fcm 6 123–128",
        "Coelho, Neves and Sena-Cruz",
        "Shield et al. 2005 (6 tests)",
        "DP600NS-6",
        f"NSM Studio {__version__}",
    ):
        assert expected in words


def test_figures_are_vectors_and_equations_are_typeset(report):
    pages = pypdf.PdfReader(report).pages
    assert not any(page.images for page in pages)
    fonts = {
        font.get_object()["/BaseFont"]
        for page in pages
        for font in page["/Resources"]["/Font"].values()
    }
    assert any("Math" in font for font in fonts)
    assert "Figure 17" in pdf_text(report)


def test_names_appear_as_typed_and_failures_are_explained(tmp_path):
    table = table_with_errors([0.8, 0.9, 1, 1.1, 1.3]).with_cells(
        range(5), "specimen", AWKWARD_NAMES
    )
    table = replace(
        table.with_used([4], False).with_cells([4], "note", "#grip slipped"), name="#panic()"
    )
    settings = Settings(method="monte-carlo", draws=100_000, models=["aci", "rupture"], seed=42)
    export_report(calibrate(table, settings), tmp_path / "r.pdf")
    words = pdf_text(tmp_path / "r.pdf")
    for expected in (
        *AWKWARD_NAMES,
        "#panic()",
        "#grip slipped",
        "No row fits these models: FRP rupture (failure mode C).",
        "100,000 draws, seed 42",
    ):
        assert expected in words
    assert "Printed" not in words
