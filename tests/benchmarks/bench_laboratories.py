"""The cost of the review, and the β that each method really delivers at a new laboratory."""

import sys

from nsm_gui import Settings, calibrate, load_specimens
from tests.benchmarks.measure import medians, report
from tests.core.calibration.laboratories import ROWS, delivered

TRIALS, LEAST = 40_000, 3.75


def anew(method="fitted"):
    """After an edit, so that nothing is kept from the last run."""
    return calibrate(load_specimens().with_cells([0], "Fmax", 33.0), Settings(method=method))


quick, reviewed, predicted = medians(
    anew, lambda: anew().review(), lambda: anew("predictive"), repeats=21
)
report("The review that follows 23 factors, in a later job", reviewed - quick, quick)
report("23 factors by predictive, against fitted", predicted, quick)

print("  studies x tests  share  fitted  one laboratory  predictive")
lowest = []
for studies, each, share, _ in ROWS:
    fitted, one, predictive = delivered(studies, each, share, TRIALS, checked=100)
    lowest.append(predictive)
    print(
        f"  {studies:>7} x {each:<5} {share:6.2f} {fitted:7.2f} {one:15.2f} {predictive:11.2f}",
        flush=True,
    )
print(f"  predictive at least {LEAST}: {'met' if min(lowest) >= LEAST else 'MISSED'}")
sys.exit(int(min(lowest) < LEAST))
