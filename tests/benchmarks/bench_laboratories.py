"""The β that each method really delivers at a new laboratory, over synthetic databases."""

import sys

from tests.core.calibration.laboratories import ROWS, delivered

TRIALS, LEAST = 40_000, 3.75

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
