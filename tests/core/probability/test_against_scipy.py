"""The routines that stand in for SciPy's, and the quadrature against an adaptive one."""

import math

import numpy as np
import pytest
from scipy import integrate, interpolate, stats

from nsm_gui import Lognormal, Normal, Weibull
from nsm_gui.core.errors import AnalysisError
from nsm_gui.core.probability.normality import dagostino_pearson, shapiro_wilk
from nsm_gui.core.probability.quadrature import ProductDistribution, Theoretical, integrate_product
from nsm_gui.core.probability.roots import positive_root
from nsm_gui.core.probability.spline import Spline
from nsm_gui.core.probability.student import StudentSum


@pytest.mark.parametrize("size", [4, 11, 72])
def test_the_spline_inside_and_beyond_its_knots(size):
    generator = np.random.default_rng(size)
    knots, values = generator.uniform(0.1, 2, size).cumsum(), generator.normal(size=size)
    x = np.r_[knots, np.linspace(knots[0] - 1, knots[-1] + 1, 500)]
    expected = interpolate.CubicSpline(knots, values)(x)
    assert Spline(knots, values)(x) == pytest.approx(expected, rel=1e-10, abs=1e-12)


@pytest.mark.parametrize("size", [8, 11, 12, 20, 128, 5000])
@pytest.mark.parametrize("family", ["normal", "uniform", "gumbel"])
def test_the_tests_of_normality(size, family):
    sample = np.sort(getattr(np.random.default_rng(size), family)(3, 4, size))
    # SciPy's weights rest on a seven-digit normal quantile, so the scores agree and not all digits.
    score = stats.norm.isf(stats.shapiro(sample).pvalue)
    assert stats.norm.isf(shapiro_wilk(sample)) == pytest.approx(score, abs=1e-4)
    if size >= 20:
        expected = stats.normaltest(sample).pvalue
        assert dagostino_pearson(sample) == pytest.approx(expected, rel=1e-9, abs=0)


@pytest.mark.parametrize("root", [1e-200, 0.3, 1.0, 7e150])
@pytest.mark.parametrize("shape", [float, math.atan, math.cbrt, np.sign, lambda x: max(x, -0.01)])
def test_a_root_of_any_size(root, shape):
    found = positive_root(lambda x: float(shape(math.log(x) - math.log(root))), root * 1e-9)
    assert found == pytest.approx(root, rel=2e-12, abs=0)


@pytest.mark.parametrize("function", [lambda x: 1.0, lambda x: math.nan])
def test_a_function_without_a_root_is_refused(function):
    with pytest.raises(AnalysisError, match="did not converge"):
        positive_root(function, 1.0)


@pytest.mark.parametrize("probability", [1e-12, 1.2e-3, 0.4])
@pytest.mark.parametrize(
    ("error", "twin"),
    [
        (Normal(1, 0.05), stats.norm(1, 0.05)),
        (Lognormal(0, 0.02), stats.lognorm(0.02)),
        (Weibull(4, 1.1), stats.weibull_min(4, scale=1.1)),
    ],
)
def test_the_quantile_of_a_product(error, twin, probability):
    strength = Theoretical(lambda drawn: drawn["f"] ** 0.6, {"f": Lognormal(3, 0.2)})
    _, quantile = integrate_product(error, strength, probability)
    z = np.linspace(-12, 12, 20_001)
    chances = stats.norm.pdf(z) * twin.cdf(quantile / np.exp(0.6 * (3 + 0.2 * z)))
    assert integrate.simpson(chances, x=z) == pytest.approx(probability, rel=1e-6, abs=0)


def test_a_quantile_beyond_a_flat_stretch():
    """Two far nodes and a narrow error: the quarter lies at the lower one's median."""
    product = ProductDistribution(Lognormal(0, 0.001), np.array([1.0, 9.0]), np.array([0.5, 0.5]))
    assert product.quantile(0.25) == pytest.approx(1, rel=1e-12)


@pytest.mark.parametrize("freedoms", [(2, 1), (4, 27), (40, 5000)])
@pytest.mark.parametrize("depth", [0.5, 3.0])
def test_a_sum_of_student_variables(freedoms, depth):
    first, second = freedoms
    t = np.sinh(u := np.linspace(-14, 14, 20_001))
    density = stats.t.pdf(t, first) * np.cosh(u) * stats.t.cdf((-depth - 0.6 * t) / 0.8, second)
    found = StudentSum(0, 0.6, first, 0.8, second).cdf(np.array([-depth]))
    assert found == pytest.approx(integrate.simpson(density, x=u), rel=1e-4)
