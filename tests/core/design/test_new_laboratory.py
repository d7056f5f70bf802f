"""What the factors that a design uses deliver at a new laboratory."""

import re
from dataclasses import replace

import numpy as np
import pytest
from scipy import integrate, stats

from nsm_gui import Settings, calibrate, export_report
from nsm_gui.core.design import used_factors
from nsm_gui.core.design.cases import design_case
from nsm_gui.core.design.margins import margins_of
from nsm_gui.files.case_file import case_from_keys
from nsm_gui.files.examples import pullout_tests
from nsm_gui.reports.plain_text import plain_text
from nsm_gui.reports.used_factors import in_brief, in_full
from tests.core.design.reference.directed import WEB
from tests.core.design.tables import BAR, BEAM, bond_tests, errors, pullouts
from tests.reports.test_formats import words_in
from tests.support import ANCHORAGE as BY_SA

ANCHORAGE = BY_SA | {"model": "sa-every-limit-state"}
PUBLISHED_BEAM = {k: v for k, v in BEAM.items() if k not in ("factors", "bond")}
FORECASTS = {"tau_d": (0.0102, 0.4484, 0.2820), "eta": (-0.1839, 0.2577, 0.1887)}
"""m, a and b of the 96 bond tests of 14 studies."""


def designed(keys, calibration=None):
    return design_case(case_from_keys(keys).case, calibration, pullout_tests)


def used(keys, calibration=None):
    return {one["symbol"]: one for one in designed(keys, calibration).record()["factors_used"]}


def by_quadrature(symbol, model_error):
    m, a, b = FORECASTS[symbol]

    def density(t):
        return stats.t.pdf(t, 82) * stats.t.cdf((np.log(model_error) - m - b * t) / a, 13)

    return -stats.norm.ppf(integrate.quad(density, -12, 12)[0]) / 0.8


@pytest.mark.parametrize(
    ("keys", "symbol", "model_error"),
    [
        ({"model": "aci"}, "tau_d", 1.77 / 6.9),
        ({"model": "aci-modified"}, "eta", 61.6 / 162),
        ({"model": "aci-modified", "factors": "calibrated"}, "eta", 0.38),
        ({"model": "aci", "factors": "typed", "gamma_f": 1.4, "tau_d": 3}, "tau_d", 3 / 6.9),
    ],
)
def test_it_is_of_the_value_that_the_design_takes(fitted, keys, symbol, model_error):
    factor = used(ANCHORAGE | keys, fitted)[symbol]
    expected = by_quadrature(symbol, model_error)
    assert factor["beta_new_laboratory"] == pytest.approx(expected, abs=0.001)
    assert (factor["n"], factor["studies"], factor["target"]) == (96, 14, 3.8)


def test_the_default_rule():
    """Unrounded they deliver 3.34, 2.06 and 2.83. The printed eta_b is 2 % bolder."""
    found = {symbol: one["beta_new_laboratory"] for symbol, one in used(ANCHORAGE).items()}
    assert found == pytest.approx({"gamma_f": 3.34, "eta_c": 2.06, "eta_b": 2.80}, abs=0.01)


@pytest.mark.parametrize(
    ("fck", "classes"), [(29, ("C25/30", "C25/30")), (80, ("C55/67", "C45/55"))]
)
def test_the_class_is_the_one_that_the_design_looks_up(fck, classes):
    """The tests of debonding end at fcm = 57.5 MPa, and those of the concrete at 64.8."""
    keys = {k: v for k, v in ANCHORAGE.items() if k != "concrete"} | {"fck": fck}
    found, factors = used(keys), designed(keys).record()["factors"]
    assert (found["eta_c"]["concrete_class"], found["eta_b"]["concrete_class"]) == classes
    assert all(one["value"] == factors[symbol] for symbol, one in found.items())


def test_the_target_is_the_calibrations(published):
    calibration = calibrate(
        published, Settings(models=["rupture", "aci"], beta=4.3, method="predictive")
    )
    for factor in used(BAR, calibration).values():
        assert factor["target"] == 4.3 <= factor["beta_new_laboratory"] < 4.35


def test_a_beam_lists_every_bond_factor_of_the_route_that_decides(published):
    assert list(used(PUBLISHED_BEAM)) == ["gamma_f", "eta_c", "eta_b"]
    assert used(PUBLISHED_BEAM | {"model": "aci-440-17"}) == {}
    found = used(BEAM, calibrate(published, Settings(models=["rupture", "aci"])))
    sources = {symbol: one["source"] for symbol, one in found.items()}
    assert sources == {"gamma_f": "calibrated", "tau_d": "calibrated", "eta_c": "published"}


def test_bars_in_shear_take_the_published_factor():
    bars = {"shear_frp": "nsm", "shear_s": 150, "shear_bf": 1.4, "shear_df": 10, "shear_bg": 5}
    keys = PUBLISHED_BEAM | bars | {"shear_dg": 15, "shear_Ef": 165, "shear_eps_fu": 0.017}
    eta = used(keys)["eta"]
    assert eta["in_shear"]
    assert eta["beta_new_laboratory"] == pytest.approx(by_quadrature("eta", 61.6 / 162), abs=0.001)
    assert used(keys | {"model": "aci-440-17"}) == {}


@pytest.mark.parametrize("describe", [in_brief, in_full])
@pytest.mark.parametrize(
    ("keys", "why"),
    [
        (WEB, "not known for a guideline’s own factors"),
        (PUBLISHED_BEAM, "not known for a guideline’s own factors"),
        (WEB | {"factors": "typed", "eta": 0.5}, "not known for eta, as it is typed in"),
        (BAR, "and tau_d, as the tests name fewer than 3 studies"),
    ],
)
def test_where_it_is_not_known_a_line_says_why(describe, keys, why):
    table = bond_tests(pullouts(errors(40), source=["A", "B"] * 20))
    assert why in plain_text(
        describe(designed(keys, calibrate(table, Settings(models=["rupture", "aci"]))))
    )


def test_the_published_tests_are_calibrated_once_and_only_when_asked(monkeypatch):
    used(ANCHORAGE)
    monkeypatch.setattr(used_factors, "calibrate", None)
    assert used(ANCHORAGE | {"Lb": 300, "concrete": "C20/25"})["eta_b"]["beta_new_laboratory"]
    assert design_case(case_from_keys(ANCHORAGE).case, None, pytest.fail).chosen.resistance


@pytest.mark.exhaustive(unless={"ending": ["xlsx"]})
@pytest.mark.parametrize("ending", ["pdf", "docx", "xlsx"])
@pytest.mark.parametrize("keys", [ANCHORAGE, PUBLISHED_BEAM])
def test_every_report_gives_it(keys, ending, tmp_path):
    export_report(designed(keys), path := tmp_path / f"report.{ending}")
    # A page may end in mid-sentence.
    words = re.sub(r"NSM Studio \S+ · fingerprint \w+ Page \d+ of \d+ ", "", words_in(path))
    for expected in ("At a new laboratory", "our own analysis", "one limit state alone", "Target"):
        assert expected in words


def test_the_manuals_margin_of_the_default_rule(published):
    result = designed(ANCHORAGE)
    (margins,) = (m for m in margins_of(result, None, published) if m.rule == result.chosen.id)
    assert (len(margins.rows), round(margins.ratios.min(), 1)) == (102, 2.2)


def test_and_with_each_study_left_out(published):
    keys, lowest = ANCHORAGE | {"factors": "calibrated"}, []
    for study in set(published.columns["source"]):
        rows = np.flatnonzero(published.columns["source"] == study)
        others = calibrate(published.with_used(rows, False), Settings(models=["rupture", "sa"]))
        margins = margins_of(designed(keys, others), replace(others, table=published), published)
        lowest += margins[-1].ratios[np.isin(margins[-1].rows, rows)].tolist()
    assert (len(lowest), round(min(lowest), 1)) == (102, 1.8)
