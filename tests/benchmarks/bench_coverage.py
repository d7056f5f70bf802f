"""The measured coverage of the 90 % intervals."""

from tests.core.calibration.coverage import coverage

for family, n in (
    ("lognormal", 10),
    ("lognormal", 30),
    ("lognormal", 100),
    ("normal", 30),
    ("weibull", 30),
):
    shares = coverage(family, n, trials=1000)
    print(
        "  {:<10} n = {:<4} interval {:.1%}, resampling specimens {:.1%}, studies {:.1%}".format(
            family, n, *shares
        ),
        flush=True,
    )
