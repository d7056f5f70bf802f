import math

import numpy as np
import pytest

from nsm_gui.core.probability.sampling import StreamedQuantile


@pytest.mark.parametrize("probability", [1e-4, 0.0012, 0.4])
def test_the_streamed_quantile_is_the_order_statistic_and_keeps_few_draws(probability):
    draws = np.random.default_rng(1).standard_normal((80, 10_000))
    edges = np.linspace(-2, 2, 9)
    streamed = StreamedQuantile(probability, edges)
    for block in draws:
        streamed.add(streamed.summarise(block))
    assert (
        streamed.estimate()[0] == np.sort(draws, axis=None)[math.ceil(draws.size * probability) - 1]
    )
    assert list(streamed.counts) == list(np.histogram(draws, [-99, *edges, 99])[0])
    assert len(streamed._inside) < 25 * math.sqrt(draws.size * probability) + 50
