import numpy as np
import pytest
from scipy import integrate, stats

from nsm_gui import Settings, calibrate
from nsm_gui.figures import calibration as figures
from nsm_gui.figures.scatter import Look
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


def test_on_a_log_axis_the_model_error_is_drawn_as_its_logarithm(fitted):
    plot = figures.model_error_plot(result_of(fitted, "aci-debonding"), look=Look(log=True))
    bars, curve = series(plot, "96 tests"), series(plot, "Fitted")
    assert bars.y @ np.diff(np.log(bars.x)) == pytest.approx(1)
    assert curve.y == pytest.approx(stats.norm.pdf(np.log(curve.x), 0.15383, 0.49772), abs=1e-4)


def test_the_predictive_curve_meets_the_target_at_the_design_value(published):
    result = calibrate(published, Settings(method="predictive"))
    target = stats.norm.cdf(-0.8 * 3.8)
    for limit_state in result.limit_states:
        one = limit_state.illustrated
        density, tail = (
            figures.resistance_plot(one, result.settings),
            figures.tail_plot(result, one),
        )
        for plot in (density, tail):
            assert plot.x.limits[0] < one.design_value < plot.x.limits[1]
        assert str(series(density, "Lower tail").label) == "Lower tail, 0.12 %"
        chances, curve = series(tail, "Predictive"), series(density, "Predictive")
        at_design = np.interp(one.design_value, chances.x, np.log(chances.y))
        assert np.exp(at_design) == pytest.approx(target, rel=0.01)
        mass = integrate.cumulative_trapezoid(curve.y, curve.x, initial=0)
        assert np.interp(chances.x[-1], curve.x, mass) == pytest.approx(chances.y[-1], abs=0.003)


def test_in_one_laboratory_the_predictive_model_error_is_students(published):
    table = published.take(np.arange(32, 36)).with_cells(np.arange(4), "source", "")
    result = calibrate(table, Settings(method="predictive"))
    aci = result_of(result, "aci-debonding")
    logs = np.log(aci.sample.errors)
    plot = figures.model_error_plot(aci, result.settings, Look(log=True))
    curve = series(plot, "Predictive")
    expected = stats.t.pdf(np.log(curve.x), 3, logs.mean(), logs.std(ddof=1) * np.sqrt(1.25))
    assert curve.y[1:-1] == pytest.approx(expected[1:-1], rel=0.005)


def test_a_design_value_far_below_the_tests_gets_a_log_axis(published):
    result = calibrate(published, Settings(method="predictive"))
    one = result_of(result, "sa-debonding").illustrated
    plot = figures.tail_plot(result, one)
    assert plot.x.log
    assert plot.x.limits[0] == pytest.approx(0.0977 / 2, rel=0.005)
