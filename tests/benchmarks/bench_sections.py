"""1,000 beams under one guideline, against structuralcodes with the same material laws."""

import numpy as np

from tests.benchmarks.measure import medians, report, seconds
from tests.core.mechanics.peer_sections import peer_moment, random_sections
from tests.support import LIMIT_STATES

sections, state = random_sections(1000), LIMIT_STATES["no-debonding"]
sections["la"] = np.full(1000, np.nan)  # an optional input, which a table would leave empty
(ours,) = medians(lambda: state.resistance(sections))
theirs = seconds(
    lambda: [peer_moment(sections, row, sections["eps_fu"][row]) for row in range(1000)]
)
report("1,000 beams / structuralcodes", ours, theirs, faster=20)
