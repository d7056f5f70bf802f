"""Tables of how the laboratories differ, of the back-test, and of what more tests would buy."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from nsm_gui.core.calibration.back_test import CHARACTERISTIC, BackTest
from nsm_gui.core.calibration.more_tests import MULTIPLES, Curve
from nsm_gui.core.calibration.ranking import Ranking
from nsm_gui.core.calibration.results import Factor
from nsm_gui.core.calibration.trust import Trust
from nsm_gui.core.notation import Symbol, count, text
from nsm_gui.core.numbers import significant
from nsm_gui.figures import laboratories as plots
from nsm_gui.figures.trust import NOT_YET
from nsm_gui.reports.document import (
    FIGURE_MM,
    Block,
    Heading,
    Number,
    Paragraph,
    TableCell,
    Words,
    figures,
    fixed,
    table_of,
    whole,
)
from nsm_gui.reports.trust import factor_cell, factor_heading

_ON_SCREEN, _ON_A_PAGE = 200, 16
"""The most studies in a table."""
_NAME_LETTERS = 60
_TABULATED = (1, 2, 5, 20)
_WIDE_MM = (2 * FIGURE_MM[0], FIGURE_MM[1])

_BACK_TEST = (
    "Our own check: each study’s tests are held against a calibration on the others. It is on the "
    "model error alone, without the scatter of the materials. A study’s tests fall together, "
    "so the counts stray further than those of independent tests."
)
_MORE_TESTS = (
    "Our own forecast of the predictive factor, if today’s mean and scatter between and within "
    "studies are true, and a new laboratory runs today’s mean number of tests."
)


def by_study(factor: Factor, most: int = _ON_SCREEN) -> Iterator[Block]:
    sample = factor.resistance.sample
    ranking, scatter = Ranking.of(sample), sample.scatter
    k = len(ranking)
    if scatter is None:
        if k > 1:  # or it is said in place of the plot
            yield Paragraph(plots.too_few_studies(sample))
    elif scatter.share is None:
        yield Paragraph(
            "Every study has one test, so the scatter between studies cannot be told from that "
            "within them."
        )
    else:
        yield Paragraph(
            text(
                "{} % of the variance of ln $delta$ lies between the {} studies. Its deviation is "
                "{} between them and {} within.",
                f"{100 * scatter.share:.0f}",
                f"{scatter.k:,}",
                f"{scatter.between:.3f}",
                f"{scatter.within:.3f}",
            )
        )
    ranks = range(k) if k <= most else (*range(most // 2), *range(k - most // 2, k))
    rows = [
        {
            **_study_cells(ranking, rank),
            "Mean": Number(mean := math.exp(ranking.means[rank]), significant(mean, 3, zeros=True)),
        }
        for rank in ranks
    ]
    yield table_of(rows)
    which = f" Of {k:,} studies, these are the {most // 2} lowest and highest." * (k > most)
    yield Paragraph(text("Our own analysis. Means of $delta$ are geometric.{}", which), "note")


def _study_cells(ranking: Ranking, rank: int) -> dict[Words, TableCell]:
    name = plots.shortened(plots.study_name(ranking, rank), _NAME_LETTERS)
    return {
        "Study, by rank": f"{rank + 1}. {name}",
        "Tests": whole(int(ranking.sizes[rank])),
    }


def _counts(found: BackTest) -> Iterator[Block]:
    def row(name: str, low: TableCell, design: TableCell) -> dict[Words, TableCell]:
        return {
            f"Of {count(found.n, 'test')}": name,
            "Below the 5\N{NO-BREAK SPACE}% value": low,
            "Below the design value": design,
        }

    expected = fixed(CHARACTERISTIC * found.n, 1), fixed(found.probability * found.n, 2)
    methods = ("Lognormal fit", found.fitted), ("Predictive", found.predictive)
    counted = (row(n, whole(t.characteristic.count), whole(t.design.count)) for n, t in methods)
    yield table_of([*counted, row("Expected", *expected)])
    if untried := int(found.ranking.sizes[~found.tried].sum()):
        yield Paragraph(
            f"Not counted: {count(untried, 'test')} of a study without which too few remain.",
            "note",
        )


def back_test(trust: Trust, factor: Factor) -> Iterator[Block]:
    if factor.limit_state not in trust.back_tests:
        yield Paragraph(NOT_YET, "note")
        return
    if (found := trust.back_tests[factor.limit_state]) is None:
        yield Paragraph(_BACK_TEST, "note")  # why there is none is said in place of the plot
        return
    yield from _counts(found)
    yield Paragraph(_BACK_TEST, "note")
    fitted, predictive = (t.characteristic.by_study for t in (found.fitted, found.predictive))
    if len(ranks := np.flatnonzero(fitted + predictive)):
        yield Heading("Studies with tests below the 5 % value", level=3)
        rows = [
            _study_cells(found.ranking, rank)
            | {"Fit": whole(int(fitted[rank])), "Predictive": whole(int(predictive[rank]))}
            for rank in ranks[:_ON_SCREEN].tolist()
        ]
        yield table_of(rows)
    if len(ranks) > _ON_SCREEN:
        yield Paragraph(f"These are the first {_ON_SCREEN} of {len(ranks):,}.", "note")


def _bought(trust: Trust, factor: Factor) -> Iterator[Block]:
    found, sample = trust.more_tests[factor], factor.resistance.sample
    same, more = found.same_laboratories, found.more_laboratories

    def value(curve: Curve | None, i: int | None) -> TableCell:
        if curve is None:
            return ""
        return factor_cell(curve.limit if i is None else float(curve.values[i]))

    def row(multiple: int | None) -> dict[Words, TableCell]:
        i = None if multiple is None else MULTIPLES.index(multiple)
        tests = f"{len(sample.distinct) * (multiple or 0):,}" + " (today)" * (multiple == 1)
        studies: TableCell = ""
        if more:
            studies = "endless" if i is None else whole(int(more.studies[i]))
        return {
            "Tests": tests if multiple else "endless",
            "Same labs": value(same, i),
            "More labs": value(more, i),
            "Labs": studies,
        }

    yield Paragraph(text("The predictive {} to expect with more tests:", Symbol(factor.symbol)))
    yield table_of([row(multiple) for multiple in (*_TABULATED, None)])
    if more is None:
        unknown = plots.too_few_studies(sample)
        yield Paragraph(f"{unknown} So there is no curve for more laboratories.")
    if same is None:
        yield Paragraph(
            "Every study has one test, so what more tests in the same laboratories would buy is "
            "unknown."
        )


def more_tests(trust: Trust, factor: Factor) -> Iterator[Block]:
    if factor not in trust.more_tests:
        yield Paragraph(NOT_YET, "note")
        return
    yield from _bought(trust, factor)
    yield Paragraph(_MORE_TESTS, "note")


def laboratory_blocks(trust: Trust, factors: Sequence[Factor]) -> Iterator[Block]:
    """Under a second-level heading for each factor. ``examine_laboratories`` is enough for it."""
    yield Paragraph("All of this is our own analysis, in which a study stands for a laboratory.")
    if any(trust.back_tests.get(factor.limit_state) for factor in factors):
        yield Paragraph(f"Back-test. {_BACK_TEST}", "note")
    yield Paragraph(f"More tests. {_MORE_TESTS}", "note")
    for factor in factors:
        yield Heading(factor_heading(factor), level=2)
        if (wide := figures(plots.study_plot(factor))).plots:
            yield replace(wide, size_mm=_WIDE_MM)
            yield from by_study(factor, _ON_A_PAGE)
        yield figures(plots.back_test_plot(trust, factor), plots.more_tests_plot(trust, factor))
        if found := trust.back_tests.get(factor.limit_state):
            yield Paragraph("The back-test, with each study left out in turn:")
            yield from _counts(found)
        if factor in trust.more_tests:
            yield from _bought(trust, factor)
