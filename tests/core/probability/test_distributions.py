import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from nsm_gui import Lognormal, Normal, Weibull

TWINS = [
    (Normal(3, 0.4), stats.norm(3, 0.4)),
    (Lognormal(0.2, 0.5), stats.lognorm(0.5, scale=np.exp(0.2))),
    (Weibull(15.9, 2777), stats.weibull_min(15.9, scale=2777)),
]


@pytest.mark.parametrize(("ours", "scipys"), TWINS)
def test_agrees_with_scipy(ours, scipys):
    levels = [1e-12, 1e-3, 0.5, 0.999]
    x = scipys.ppf(levels)
    assert [ours.quantile(p) for p in levels] == pytest.approx(x, rel=1e-10)
    assert ours.cdf(x) == pytest.approx(levels, rel=1e-9, abs=0)
    assert ours.pdf(x) == pytest.approx(scipys.pdf(x), rel=1e-9, abs=0)
    assert (ours.mean, ours.sd) == pytest.approx((scipys.mean(), scipys.std()), rel=1e-10)
    assert stats.kstest(ours.draw(np.random.default_rng(0), 20_000), scipys.cdf).pvalue > 0.01


@given(st.sampled_from([Normal, Lognormal, Weibull]), st.floats(0.01, 1e6), st.floats(0.001, 2))
def test_moments_round_trip(family, mean, cov):
    made = family.from_moments(mean, mean * cov)
    assert (made.mean, made.cov) == pytest.approx((mean, cov), rel=1e-7)


def test_weibull_fit_is_maximum_likelihood_at_any_scale():
    sample = np.random.default_rng(2).weibull(6, 50)
    shape, _, scale = stats.weibull_min.fit(sample, floc=0)
    fit = Weibull.fit(sample * 1e8)
    assert (fit.shape, fit.scale) == pytest.approx((shape, scale * 1e8), rel=1e-4)
