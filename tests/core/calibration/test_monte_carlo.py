from dataclasses import replace

import numpy as np
import pytest

from nsm_gui import Settings, calibrate
from nsm_gui.core.errors import Stopped
from tests.support import FIVE_LIMIT_STATES, factor, values

SHORT = Settings(method="monte-carlo", draws=210_000, seed=7)


@pytest.mark.parametrize("families", [{}, dict.fromkeys(FIVE_LIMIT_STATES, "weibull")])
def test_agrees_with_exact_within_four_standard_errors(published, families):
    simulated = calibrate(published, Settings(method="monte-carlo", families=families))
    exact = calibrate(published, Settings(method="exact", families=families))
    assert (simulated.draws, len(simulated.factors)) == (10**6, 23)
    for drawn, true in zip(simulated.factors, exact.factors, strict=True):
        assert abs(drawn.value - true.value) < 4 * drawn.standard_error
        # Asymptotic theory. The estimate rests on 137 spacings, so it scatters by 8.5 %.
        density = true.resistance.distribution.pdf(true.design_value)
        theory = np.sqrt(0.00118289 / 10**6) / density / true.design_value * true.value
        assert drawn.standard_error == pytest.approx(theory, rel=3 * 0.085)


@pytest.mark.exhaustive
def test_the_standard_error_is_the_scatter_between_seeds(published):
    settings = replace(SHORT, models=["rupture"], draws=100_000)
    runs = [calibrate(published, replace(settings, seed=seed)).factors[0] for seed in range(100)]
    scatter = np.std([run.value for run in runs], ddof=1)
    assert np.mean([run.standard_error for run in runs]) == pytest.approx(scatter, rel=0.2)


def test_a_seed_gives_one_result_whatever_the_threads_or_other_models(published):
    one = calibrate(published, SHORT, threads=1)
    for threads in (2, 7):
        other = calibrate(published, SHORT, threads=threads)
        assert [f.record() for f in other.factors] == [f.record() for f in one.factors]
    alone = calibrate(published, replace(SHORT, models=["aci"]))
    assert values(alone) == [factor(one, "tau_d").value]
    assert values(calibrate(published, replace(SHORT, seed=8))) != values(one)


def test_a_stopped_run_equals_a_shorter_one_and_says_so(published):
    seen = []
    stopped = calibrate(
        published,
        replace(SHORT, draws=10**8),
        on_progress=seen.append,
        should_stop=lambda: len(seen) >= 2,
    )
    assert seen[0].draws < seen[1].draws < stopped.draws < 10**8
    assert f"stopped after {stopped.draws:,} of 100,000,000" in str(stopped.warnings[0])
    assert values(stopped) == values(calibrate(published, replace(SHORT, draws=stopped.draws)))


def test_a_stop_before_there_are_enough_draws_gives_no_result(published):
    answers = iter([False])
    settings = replace(SHORT, beta=5.5, draws=10**7, models=["aci"])
    with pytest.raises(Stopped):
        calibrate(published, settings, should_stop=lambda: next(answers, True))
