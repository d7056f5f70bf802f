"""The part of the calibration report that cannot be left out: the factors, and all against them."""

from collections.abc import Iterator, Sequence

from nsm_gui.core.calibration.caution import Rank
from nsm_gui.core.calibration.procedure import METHODS
from nsm_gui.core.calibration.results import Calibration, Factor
from nsm_gui.core.calibration.settings import PREDICTIVE
from nsm_gui.core.notation import Symbol, Text, text
from nsm_gui.core.specimens.studies import FEWEST_STUDIES
from nsm_gui.reports import accounts, screening
from nsm_gui.reports.document import (
    Block,
    Bullets,
    Facts,
    Heading,
    Number,
    Paragraph,
    TableCell,
    Words,
    fixed,
    table_of,
    whole,
)
from nsm_gui.reports.fitting_models import accounts_of, fitting_no_row
from nsm_gui.reports.trimming import factor_value, what_was_left_out
from nsm_gui.reports.trust_sentence import sentence

NEW_LABORATORY_ASSUMES = (
    "The latter takes each study as one laboratory, the next laboratory as drawn like those, and "
    "the logarithm of the model error as normal between and within them. A dash means that fewer "
    f"than {FEWEST_STUDIES} studies are named."
)
_RANKS = {
    Rank.GRAVE: "A factor is missing, or may mean nothing:",
    Rank.WEAKENS: "A factor may be bolder than it should be:",
    Rank.DOUBT: "Worth a look:",
    Rank.NOTE: "Taken for granted:",
}


def factors_section(calibration: Calibration) -> Iterator[Block]:
    settings, results = calibration.settings, calibration.limit_states
    yield Heading("Factors")
    yield Paragraph(
        text(
            "Target $beta$ = {} with $alpha_R$ = {}, by the method “{}”.",
            f"{settings.beta:g}",
            f"{settings.alpha_r:g}",
            METHODS[settings.method].name,
        )
    )
    if shown := [result.illustrated for result in results if result.illustrated]:
        yield table_of([{**_named(factor), **_numbers(factor)} for factor in shown])
        yield Paragraph(_legend(calibration), "note")
        yield verdicts(calibration, shown)
    # These are here too, because the sections on the data and the screening can be left out.
    yield from accounts.in_numbers(accounts_of(results), "limit state")
    yield from fitting_no_row(results)
    yield Paragraph(screening.in_a_sentence(calibration.review().screening), "note")
    for heading, blocks in (
        ("What was left out", what_was_left_out(calibration)),
        ("Warnings", _warnings(calibration)),
        ("Factors by concrete class", _by_class(calibration)),
    ):
        if content := tuple(blocks):
            yield from (Heading(heading, level=2), *content)


def verdicts(calibration: Calibration, factors: Sequence[Factor]) -> Facts:
    """How far each can be trusted, in a sentence."""
    return Facts(tuple((_name(factor), sentence(calibration, factor)) for factor in factors))


def _name(factor: Factor) -> str:
    return factor.resistance.limit_state.title


def _named(factor: Factor) -> dict[Words, TableCell]:
    unit = factor.resistance.limit_state.design_form.factor_unit
    after = f" [{unit}]" * bool(unit) + f" {factor.concrete_class}" * bool(factor.concrete_class)
    return {
        "Limit state": _name(factor),
        "Factor": text("{}{}", Symbol(factor.symbol), after),
        text("$n$"): whole(factor.n),
    }


def _numbers(factor: Factor) -> dict[Words, TableCell]:
    """Headings take two lines, so that the names have room."""
    rounded = factor.for_design
    return {
        "Value": factor_value(factor),
        "Std.\nerror": fixed(factor.standard_error, 4),
        text("$beta$ of\nvalue"): fixed(factor.achieved_beta, 2),
        text("$beta$ for\n$n$ tests"): fixed(factor.beta_sample, 2),
        text("$beta$ at a\nnew lab"): fixed(factor.beta_new_laboratory, 2, "–"),
        "For\ndesign": Number(rounded, f"{rounded:.2f}" if rounded >= 0.1 else f"{rounded:#.2g}"),
        "Printed": fixed(factor.printed, 2),
        text("$beta$ of\nprinted"): fixed(factor.printed_beta, 2),
    }


def _legend(calibration: Calibration) -> Text:
    unused = ", which this method does not use" * (calibration.settings.method == PREDICTIVE)
    printed = ""
    if calibration.has_printed_values:
        printed = " “Printed” is the value published for the bundled tests."
        if not calibration.repeats_publication:
            printed += " The data or settings here differ from the publication’s."
    return text(
        "“$beta$ of value” is the reliability index that a factor delivers under the fitted "
        "distribution{}. The next two are our own analysis: the first allows for how few the tests "
        "are, and the second is for a laboratory, or a site, that ran none of them. {} “For "
        "design” is the value rounded to the safe side.{}",
        unused,
        NEW_LABORATORY_ASSUMES,
        printed,
    )


def _warnings(calibration: Calibration) -> Iterator[Block]:
    for rank, lead in _RANKS.items():
        if not (said := [one.text for one in calibration.cautions if one.rank is rank]):
            continue
        yield Paragraph(lead)
        if rank <= Rank.WEAKENS:
            yield from (Paragraph(words, "warning") for words in said)
        else:
            yield Bullets(tuple(said))


def _by_class(calibration: Calibration) -> Iterator[Block]:
    every = calibration.review().with_every_row
    for result in calibration.limit_states:
        if len(result.factors) < 2:
            continue
        symbol = Symbol(result.limit_state.design_form.symbol)
        heading = text("{}: {}", result.limit_state.title, symbol)
        yield table_of(
            [
                {
                    heading: factor.concrete_class or "",
                    **_numbers(factor),
                    "With\nevery row": factor_value(every.factor_like(factor)) if every else "",
                }
                for factor in result.factors
            ]
        )
