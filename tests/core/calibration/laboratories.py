"""Synthetic databases whose truth is known, and the β that each method really delivers."""

import numpy as np
from scipy import stats
from scipy.interpolate import CubicSpline

from nsm_gui import Lognormal, Settings, calibrate
from nsm_gui.core.calibration.forecast import StudyScatter, in_one_laboratory, quantile
from nsm_gui.core.probability.quadrature import ProductDistribution
from nsm_gui.core.probability.student import StudentSum
from tests.support import comparison_table

SIGMA = 0.2
ROWS = (
    # studies, tests of each, share between; β by fitted, as one laboratory, predictive
    (14, 7, 0.0, (3.67, 3.80, 3.86)),
    (14, 7, 0.85, (3.20, 3.30, 3.83)),
    (6, 6, 0.5, (3.10, 3.39, 4.06)),
    (3, 10, 0.85, (2.14, 2.34, 3.96)),
    (30, 10, 0.5, (3.64, 3.68, 3.84)),
)
_P = Settings().probability
_NO_MATERIALS = ProductDistribution(Lognormal(0, 1), np.ones(1), np.ones(1))


def databases(studies, each, share, trials, seed=1):
    """Each row is one database's ln δ, study by study."""
    generator = np.random.default_rng(seed)
    between = generator.normal(0, SIGMA * share**0.5, (trials, studies, 1))
    within = generator.normal(0, SIGMA * (1 - share) ** 0.5, (trials, studies, each))
    return (between + within).reshape(trials, -1)


def table_of(logs, studies):
    sources = [f"Study {number}" for number in studies]
    return comparison_table(100 * np.exp(logs), 100.0, source=sources)


def by_calibration(logs, studies):
    """The three design values of ln δ, through the front door."""
    tables = table_of(logs, studies), table_of(logs, 0 * studies), table_of(logs, studies)
    methods = "fitted", "predictive", "predictive"
    return np.log(
        [
            calibrate(table, Settings(method=method)).factors[0].value
            for table, method in zip(tables, methods, strict=True)
        ]
    )


def design_values(logs, studies):
    """The same for many databases. A quantile over its scale depends only on b / a."""
    errors = np.exp(logs)
    new = [StudyScatter.of(one, studies).at_a_new_laboratory() for one in errors]
    same = [in_one_laboratory(one) for one in errors]

    def standard(*parts):
        return np.log(quantile(StudentSum(0, *parts), _NO_MATERIALS, _P)) / 0.1

    angles = np.linspace(0, np.pi / 2 - 1e-4, 60)
    first, second = new[0].a_freedom, new[0].b_freedom
    curve = [standard(0.1 * np.cos(x), first, 0.1 * np.sin(x), second) for x in angles]
    centre, a, b = np.array([(one.centre, one.a, one.b) for one in new]).T
    mean, scale = np.array([(one.centre, one.a) for one in same]).T
    return np.array(
        [
            logs.mean(axis=1) + logs.std(axis=1) * stats.norm.ppf(_P),
            mean + scale * standard(0.1, same[0].a_freedom),
            centre + np.hypot(a, b) * CubicSpline(angles, curve)(np.arctan2(b, a)),
        ]
    )


def delivered(studies, each, share, trials, checked=5):
    """β at a new laboratory by the three methods. The first databases check the short cut."""
    logs, numbers = databases(studies, each, share, trials), np.repeat(np.arange(studies), each)
    values = design_values(logs, numbers)
    for trial in range(checked):
        expected = by_calibration(logs[trial], numbers)
        np.testing.assert_allclose(values[:, trial], expected, rtol=1e-3)
    return -stats.norm.ppf(stats.norm.cdf(values / SIGMA).mean(axis=1)) / Settings().alpha_r
