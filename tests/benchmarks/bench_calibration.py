"""All 23 factors against OpenTURNS, and the cost of a hundred times the draws."""

import sys
from functools import partial

import numpy as np
import openturns as ot

from nsm_gui import Settings, calibrate, load_specimens
from tests.benchmarks.measure import medians, peak_megabytes, report, seconds

table, p = load_specimens(), Settings().probability
CLASSES = (12, 16, 20, 25, 30, 35, 40, 45, 50, 55)
ffu, Ef = ot.WeibullMin(2777, 15.9), ot.WeibullMin(180_900, 26.2)
fc = {fck: ot.LogNormalMuSigmaOverMu(fck + 8, 0.06).getDistribution() for fck in CLASSES}


def model_errors():
    """From the loaded table, in plain numpy."""
    c = {
        name: table.values(name)
        for name in ("bg", "dg", "Lb", "fcm", "pf", "Af", "Ef", "ffu", "Fmax")
    }
    mode, phi, Lper = (
        table.columns["failure_mode"],
        (c["dg"] + 1) / (c["bg"] + 2),
        2 * c["dg"] + c["bg"] + 4,
    )
    rupture = (c["Fmax"] / c["Af"] / c["ffu"])[mode == "F"]
    errors = [ot.Normal(rupture.mean(), rupture.std())]
    for predicted, rows in (
        (c["Lb"] * c["pf"], mode != "F"),
        (162 * (c["Af"] / c["pf"] / c["Lb"]) ** 0.55 * c["Lb"] * c["pf"], mode != "F"),
        (np.sqrt(0.73 * phi**0.5 * c["fcm"] ** 0.67 * Lper * c["Ef"] * c["Af"]), mode == "C"),
        (
            2 * c["Lb"] / np.pi * (0.8 + 0.078 * phi) * Lper * c["fcm"] ** 0.6,
            (mode != "F") & (mode != "C"),
        ),
    ):
        logs = np.log(c["Fmax"] / predicted)[rows]
        errors.append(ot.LogNormal(np.nanmean(logs), np.nanstd(logs)))
    return errors


def factors(quantile):
    """``quantile`` takes independent terms of a product, each as (distribution, power)."""
    rupture, aci, modified, concrete, debonding = model_errors()
    return [
        ffu.computeQuantile(0.05)[0] / quantile((rupture, 1), (ffu, 1)),
        quantile((aci, 1)),
        quantile((modified, 1)),
        *(
            quantile((concrete, 1), (fc[k], 0.335), (Ef, 0.5))
            / ((k / 1.5) ** 0.335 * Ef.getMean()[0] ** 0.5)
            for k in CLASSES
        ),
        *(quantile((debonding, 1), (fc[k], 0.6)) / (k / 1.5) ** 0.6 for k in CLASSES),
    ]


def by_algebra(*terms):
    """Its fastest route: powers and lognormal products in closed form, and one product left."""
    mu = variance = 0
    others = []
    for distribution, power in terms:
        first, second, *_ = distribution.getParameter()
        if isinstance(distribution, ot.WeibullMin):
            others.append(ot.WeibullMin(first**power, second / power))
        elif isinstance(distribution, ot.Normal):
            others.append(distribution)
        else:
            mu, variance = mu + power * first, variance + (power * second) ** 2
    parts = [ot.LogNormal(mu, variance**0.5), *others] if variance else others
    return (parts[0] * parts[1] if len(parts) > 1 else parts[0]).computeQuantile(p)[0]


def by_sampling(*terms):
    draws = np.prod([np.asarray(d.getSample(10**6)) ** power for d, power in terms], axis=0)
    return ot.Sample(draws).computeQuantile(p)[0]


def ours(method, **more):
    return [
        f.value
        for f in calibrate(table.with_used([0], True), Settings(method=method, **more)).factors
    ]


np.testing.assert_allclose(ours("exact"), factors(by_algebra), rtol=1e-5)
report(
    "23 factors by exact / OpenTURNS' algebra",
    *medians(partial(ours, "exact"), partial(factors, by_algebra), repeats=100),
    faster=2,
)
million, sampled = medians(partial(ours, "monte-carlo"), partial(factors, by_sampling), repeats=3)
report("23 factors by 10^6 draws / OpenTURNS' sampling", million, sampled, faster=12)
report(
    "10^8 draws / 10^6 draws",
    seconds(partial(ours, "monte-carlo", draws=10**8)),
    million,
)
if sys.platform == "linux":
    program = (
        "import nsm_gui as n; n.calibrate(n.load_specimens(), "
        "n.Settings(method='monte-carlo', draws={}))"
    )
    print(
        f"  memory of 10^8 draws over 10^6: "
        f"{peak_megabytes(program.format(10**8)) - peak_megabytes(program.format(10**6)):.0f} "
        f"MB; target 300"
    )
