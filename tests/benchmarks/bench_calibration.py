"""All 23 factors against OpenTURNS and bare numpy, and the cost of a hundred times the draws."""

import math
import sys
from functools import partial, reduce
from itertools import combinations, cycle
from operator import mul

import numpy as np
import openturns as ot

from nsm_gui import Settings, calibrate, load_specimens
from tests.benchmarks.measure import medians, peak_megabytes, report, seconds

table, p = load_specimens(), Settings().probability
generator = np.random.default_rng(0)
DRAWS = 10**6
COLUMNS = ("bg", "dg", "Lb", "fcm", "pf", "Af", "Ef", "ffu", "Fmax")
CLASSES = (12, 16, 20, 25, 30, 35, 40, 45, 50, 55)
ffu, Ef = ot.WeibullMin(2777, 15.9), ot.WeibullMin(180_900, 26.2)
fc = {fck: ot.LogNormalMuSigmaOverMu(fck + 8, 0.06).getDistribution() for fck in CLASSES}
edited_columns = cycle(COLUMNS)


def after_an_edit(work):
    """Every timed call gets a new table, with another cell of a column that the models read."""
    global table
    name = next(edited_columns)
    row = generator.choice(np.flatnonzero(table.columns[name] > 0))
    table = table.with_cells([row], name, table.columns[name][row] * generator.lognormal(0, 0.01))
    return seconds(work)


def model_errors():
    """From the table, in plain numpy."""
    c = {name: table.values(name) for name in COLUMNS}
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


def factors(quantile, *, shared):
    """``quantile`` takes independent terms of a product, each as (distribution, power).

    The concrete's CoV is the same in every class, so one quantile can be ``shared`` by scaling it.
    """

    def in_each_class(error, power, *more):
        if not shared:
            return np.array([quantile((error, 1), (fc[k], power), *more) for k in CLASSES])
        return quantile((error, 1), (fc[12], power), *more) * ((fck + 8) / (12 + 8)) ** power

    rupture, aci, modified, concrete, debonding = model_errors()
    fck = np.array(CLASSES)
    return [
        ffu.computeQuantile(0.05)[0] / quantile((rupture, 1), (ffu, 1)),
        quantile((aci, 1)),
        quantile((modified, 1)),
        *in_each_class(concrete, 0.335, (Ef, 0.5)) / (fck / 1.5) ** 0.335 / Ef.getMean()[0] ** 0.5,
        *in_each_class(debonding, 0.6) / (fck / 1.5) ** 0.6,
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
    """Only the draws are OpenTURNS': its own quantile sorts them all, which is slower."""
    return quantile_of((np.asarray(d.getSample(DRAWS)).ravel(), power) for d, power in terms)


def by_numpy(*terms):
    """The limit: every draw in memory, and no histogram, history, standard error or way to stop."""

    def draw(distribution):
        first, second, *_ = distribution.getParameter()
        if isinstance(distribution, ot.WeibullMin):
            return first * generator.standard_exponential(DRAWS) ** (1 / second)
        normal = generator.normal(first, second, DRAWS)
        return normal if isinstance(distribution, ot.Normal) else np.exp(normal)

    return quantile_of((draw(distribution), power) for distribution, power in terms)


def quantile_of(terms):
    product, rank = reduce(mul, (draws**power for draws, power in terms)), math.ceil(DRAWS * p) - 1
    return np.partition(product, rank)[rank]


def ours(method, threads=None, **more):
    return calibrate(table, Settings(method=method, **more), threads=threads).factors


def check_agreement():
    exact = [factor.value for factor in ours("exact")]
    for shared in (False, True):
        np.testing.assert_allclose(exact, factors(by_algebra, shared=shared), rtol=1e-5)
    simulated, error = np.array([(f.value, f.standard_error) for f in ours("monte-carlo")]).T
    estimates = simulated, np.array(sampling()), np.array(bare())
    # Each has the same standard error. By chance, one gap in 16,000 is past four of its own.
    for estimate in estimates:
        np.testing.assert_array_less(np.abs(estimate - exact), 4 * error)
    for one, other in combinations(estimates, 2):
        np.testing.assert_array_less(np.abs(one - other), 4 * math.sqrt(2) * error)


timed = partial(medians, measure=after_an_edit)
sampling, bare = (partial(factors, way, shared=True) for way in (by_sampling, by_numpy))

for shared, words, target in ((False, "", 4), (True, ", classes shared", None)):
    algebra = partial(factors, by_algebra, shared=shared)
    times = timed(partial(ours, "exact"), algebra, repeats=200)
    report(f"23 factors by exact / OpenTURNS' algebra{words}", *times, faster=target)

alone, sampled, limit, million = timed(
    partial(ours, "monte-carlo", threads=1), sampling, bare, partial(ours, "monte-carlo")
)
report("The same by 10^6 draws, one thread / OpenTURNS", alone, sampled, faster=1)
report("The same / bare numpy", alone, limit)
report("10^6 draws on every core / on one thread", million, alone)
check_agreement()  # after hundreds of edits, so a result that was kept too long would show
report("10^8 draws / 10^6 draws", after_an_edit(partial(ours, "monte-carlo", draws=10**8)), million)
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
