import numpy as np
import pytest
from scipy import stats

from nsm_gui import Settings, calibrate
from nsm_gui.figures import calibration as figures
from tests.support import factor, result_of


def series(plot, label):
    (found,) = (s for s in plot.series if str(s.label).startswith(label))
    return found


def test_the_model_error_plot_shows_the_tests_and_their_fit(fitted):
    plot = figures.model_error_plot(result_of(fitted, "aci-debonding"))
    bars, curve, marks = (series(plot, label) for label in ("96 tests", "Fitted", "Specimens"))
    assert bars.y @ np.diff(bars.x) == pytest.approx(1)
    assert curve.y == pytest.approx(
        stats.lognorm.pdf(curve.x, 0.49772, scale=np.exp(0.15383)), abs=1e-4
    )
    assert (marks.rows[0], marks.x[0]) == (32, pytest.approx(22_600 / (6.9 * 100 * 22.4)))


def test_the_resistance_density_has_the_right_mass_and_mean(fitted):
    plot = figures.resistance_plot(factor(fitted, "gamma_f"))
    curve = series(plot, "Exact")
    assert np.trapezoid(curve.y, curve.x) == pytest.approx(1, abs=0.001)
    assert np.trapezoid(curve.x * curve.y, curve.x) == pytest.approx(2552.5, rel=0.001)
    assert series(plot, "Design value").x[0] == pytest.approx(2303.82 / 1.4001, rel=1e-4)


def test_a_simulation_is_drawn_over_the_exact_curves(published):
    result = calibrate(published, Settings(method="monte-carlo", models=["rupture"]))
    (gamma_f,) = result.factors
    for plot in (figures.resistance_plot(gamma_f), figures.tail_plot(result, gamma_f)):
        drawn, curve = series(plot, "1,000,000"), series(plot, "Exact")
        x = drawn.x if drawn.shape == "points" else (drawn.x[1:] + drawn.x[:-1]) / 2
        shown = x <= curve.x[-1]
        assert drawn.y[shown] == pytest.approx(
            np.interp(x[shown], curve.x, curve.y), abs=0.02 * curve.y.max()
        )
    band = series(figures.convergence_plot(result, gamma_f), "95 %")
    assert band.y_low[-1] < 1.4380 < band.y[-1]
    assert band.y[-1] - band.y_low[-1] < (band.y[0] - band.y_low[0]) / 3
