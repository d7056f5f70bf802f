"""Files that earlier releases saved. They are never written again."""

import io
from pathlib import Path

import pytest
from PIL import Image

from nsm_gui import Lognormal, Materials, Normal, calibrate
from nsm_gui.core.calibration.reliability import Load, Loads
from nsm_gui.core.design.cases import design_case
from nsm_gui.core.design.engine import design
from nsm_gui.core.products import EXAMPLE_PRODUCTS, Product
from nsm_gui.core.specimens.origin import Origin, PassedOver
from nsm_gui.files.project_file import FORMAT_VERSION, load_project

SAVED = Path(__file__).parent / "saved"


@pytest.fixture(params=range(1, FORMAT_VERSION + 1))
def project(request):
    return load_project(SAVED / f"format-{request.param}.nsmproj")


def test_tables(project):
    assert [(study.table.kind.id, len(study.table)) for study in project.studies] == [
        ("nsm-bond", 128), ("nsm-bond", 3), ("ebr-bond", 1),
        ("comparison", 155), ("flexure", 12), ("shear", 20),
    ]  # fmt: skip
    table = project.table
    assert list(table.columns["specimen"]) == ["=A1", "试件", "NA"]
    assert list(table.columns["Fmax"]) == [31.5, 44.2, 0.1 + 0.2]
    assert list(table.columns["slip"]) == [0.5, 0.7, -1]
    assert list(table.columns["batch"]) == ["é", "b", "c"]
    assert list(table.invalid["Lb"]) == ["", "long", ""]
    assert (list(table.used), table.columns["note"][2]) == ([True, True, False], "Grip slipped")
    first = calibrate(project.studies[0].table).factors[0]
    assert (first.value, first.printed) == (pytest.approx(1.4001, abs=5e-4), 1.4)


def test_rows_keep_the_numbers_of_their_sheet():
    first, second = (load_project(SAVED / f"format-{n}.nsmproj").table for n in (1, 2))
    assert (list(first.row_numbers), first.origin) == ([1, 2, 3], Origin())
    assert list(second.row_numbers) == [4, 9, 6]
    assert second.origin == Origin((PassedOver("a heading", (5, 8)),), (("Fmax", "Pu (kN)"),))


def test_settings_and_models(project):
    settings, options = project.settings, project.study.assessment
    assert (settings.method, settings.beta, settings.alpha_r) == ("exact", 4.3, 0.7)
    assert (settings.draws, settings.seed, settings.models) == (10**5, 7, ("aci", "mine"))
    assert settings.families == {"aci-debonding": "weibull"}
    assert settings.materials == Materials(
        Normal(2500, 200), Lognormal(12, 0.05), "normal", 0.1, 1.4
    )
    written, refitted = settings.own_models
    assert (written.formula, written.coefficients) == ("k * pf * Lb", (("k", 7.5),))
    assert (written.modes, written.random_inputs) == (("C", "F/A"), (("pf", 0.05),))
    assert (refitted.base, refitted.coefficients) == ("aci", (("tau", 8.25),))
    assert (refitted.group.column, refitted.group.limits) == ("Lb", (40, 150))
    assert (options.models, options.inverse, options.known_cov) == (("mine",), True, 0.1)
    assert (options.group_by, options.column) == ("failure_mode", "Lb")
    assert project.study.loads == Loads(
        Load("normal", 1.05, 0.08, 1.3), Load("gumbel", 0.7, 0.3, 1.6)
    )


def test_cases_and_report_details(project):
    *complete, half_typed = (case for case in project.cases if case.check != "beam")
    assert [(case.check, case.customary) for case in complete] == [
        ("anchorage", False), ("flexure", False), ("shear", True), ("ebr-anchorage", False),
    ]  # fmt: skip
    records = [design(case, None).record() for case in complete]
    assert records[0]["resistance"] == pytest.approx(24.70, rel=1e-3)
    assert all(record["resistance"] > 0 for record in records)
    assert (half_typed.name, half_typed.values) == ("Half typed", {"Lb": "4oo"})
    details = project.details
    assert (details.project, details.engineer, details.checked_by, details.date) == (
        "Bridge #1", "Engineer", "Checker", "2026-12-20",
    )  # fmt: skip
    assert (details.paper, details.left_out) == ("Letter", {"margins"})
    assert Image.open(io.BytesIO(details.logo)).size == (4, 2)


@pytest.mark.parametrize("version", [1, 2])
def test_a_format_without_products_gets_the_examples(version):
    assert load_project(SAVED / f"format-{version}.nsmproj").products == EXAMPLE_PRODUCTS


def test_products():
    example, *own = load_project(SAVED / "format-3.nsmproj").products
    assert example == Product("Example carbon strip 2 x 16", "strip", "carbon", 165, 2800, 2, 16)
    assert own == [
        Product("=Plate é", "laminate", "carbon", 170.5, 2900, 1.4, 60, 0.0165),
        Product("Rod", "round", "glass", 45, 800, None, 12),
        Product("Wrap", "sheet", "aramid", 100, 2000, 0.1 + 0.2),
    ]


@pytest.mark.parametrize("version", [1, 2, 3])
def test_a_format_without_restrictions_has_none(version):
    project = load_project(SAVED / f"format-{version}.nsmproj")
    assert not any(study.settings.modes or study.set_aside for study in project.studies)


def test_restrictions_and_the_predictive_method():
    printed, beams = (s.settings for s in load_project(SAVED / "format-4.nsmproj").studies[3:5])
    assert (beams.method, beams.modes) == ("predictive", {"aci-ebr": ("CC", "D")})
    assert printed.modes == {"predicted ACI": ("D",)}


def test_a_whole_beam():
    beam = load_project(SAVED / "format-3.nsmproj").cases[0]
    assert (beam.name, beam.check, beam.values["As"]) == ("Beam B1", "beam", "4 x 20")
    (bending,) = (one for one in design_case(beam).record()["checks"] if one["id"] == "bending")
    assert (bending["demand"], bending["resistance"]) == pytest.approx((305.02, 334.55), rel=2e-3)
