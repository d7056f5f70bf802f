"""A design's factors at a new laboratory, and with the tests that were left out."""

from collections.abc import Iterator, Sequence

from nsm_gui.core.design.cases import AnyDesign
from nsm_gui.core.design.used_factors import UsedFactor
from nsm_gui.core.members.case import CALIBRATED, TYPED
from nsm_gui.core.notation import Symbol, Text, listing, text
from nsm_gui.core.specimens.units import find_unit, shown_unit
from nsm_gui.reports.document import (
    Block,
    Heading,
    Number,
    Paragraph,
    TableCell,
    Words,
    cell_words,
    fixed,
    table_of,
    whole,
)

_ASSUMPTIONS = (
    "This is our own analysis, and changes no verdict. It takes each study as one laboratory, the "
    "site as a new one and the logarithm of the model error as normal, and allows for how few the "
    "tests and the studies are, erring on the safe side."
)
_ALONE = "Each figure is of one limit state alone, and the design takes the least of several."
_BUNDLED = "the bundled pullout tests, with the default settings and materials"
_OF_A_GUIDELINE = "a guideline’s own factors, as the tests behind them are not at hand"


def in_full(design: AnyDesign) -> Iterator[Block]:
    """Under headings of the second level."""
    if design.used_factors or design.has_guidelines_factors:
        yield Heading("At a new laboratory", level=2)
        yield from _at_a_new_laboratory(design)
    if trimmed := [one for one in design.used_factors if one.trimmed]:
        yield Heading("With the tests that were left out", level=2)
        yield from _with_every_test(design, trimmed)


def in_brief(design: AnyDesign) -> Iterator[Paragraph]:
    used = design.used_factors
    if known := [one for one in used if one.beta is not None]:
        betas = [text("{} for {}", f"{one.beta:.2f}", _symbol(one)) for one in known]
        targets = listing(list(dict.fromkeys(f"{one.target:g}" for one in known)))
        lead = "At a new laboratory, by our own analysis, $beta$ = {}, against a target of {}."
        yield Paragraph(text(lead, _listed(betas), targets), "note")
    yield from _unknown(design)
    for one in used:
        if one.trimmed:
            pair = (cell_words(_value(design, one, v)) for v in (one.trimmed.value, one.value))
            words = text(
                "With the tests that were left out, {} is {}, not {}.", _symbol(one), *pair
            )
            yield Paragraph(words, "note")
    yield from _more_cautious(design)


def _listed(parts: Sequence[Words]) -> Text:
    return text(listing(["{}"] * len(parts)), *parts)


def _symbol(used: UsedFactor) -> Text:
    return text("{}{}", Symbol(used.failure.form.symbol), " in shear" * used.in_shear)


def _value(design: AnyDesign, used: UsedFactor, value: float | None) -> TableCell:
    if value is None:
        return "none"
    unit = find_unit(used.failure.form.factor_unit)
    size = shown_unit(unit, design.case.customary).size if unit else 1
    return Number(value / size, design.case.show(value, unit))


def _named(design: AnyDesign, used: UsedFactor) -> dict[Words, TableCell]:
    concrete = f", {used.concrete_class}" if used.concrete_class else ""
    return {
        "Factor": text("{}: {}{}", _symbol(used), used.failure.name, concrete),
        "Used": _value(design, used, used.value),
        "Tests": "" if used.tests is None else whole(used.tests),
    }


def _at_a_new_laboratory(design: AnyDesign) -> Iterator[Block]:
    if known := [one for one in design.used_factors if one.beta is not None]:
        yield table_of(
            [
                {
                    **_named(design, one),
                    "Studies": whole(one.studies or 0),
                    text("$beta$"): fixed(one.beta, 2),
                    "Target": Number(one.target or 0, f"{one.target:g}"),
                }
                for one in known
            ]
        )
        yield Paragraph(" ".join(_basis(design, known)), "note")
    yield from _unknown(design)
    yield from _more_cautious(design)


def _basis(design: AnyDesign, known: Sequence[UsedFactor]) -> Iterator[str]:
    yield _ASSUMPTIONS
    if len(design.used_factors) > 1 or design.has_guidelines_factors:
        yield _ALONE
    sources = {one.source for one in known}
    if CALIBRATED in sources:
        yield "A calibrated factor is judged by all its tests, of whatever fibre, shape or product."
    if others := sorted(sources - {CALIBRATED}):
        yield f"A {listing(others, 'or')} factor is judged by {_BUNDLED}."
    if TYPED in sources:
        yield "Other tests that the designer may have do not count."


def _unknown(design: AnyDesign) -> Iterator[Paragraph]:
    alike: dict[str, list[Text]] = {}
    for one in design.used_factors:
        if one.unknown:
            alike.setdefault(one.unknown, []).append(_symbol(one))
    lines = [text("{}, as {}", _listed(symbols), why) for why, symbols in alike.items()]
    for line in (*lines, *[_OF_A_GUIDELINE] * design.has_guidelines_factors):
        yield Paragraph(text("$beta$ at a new laboratory is not known for {}.", line), "note")


def _more_cautious(design: AnyDesign) -> Iterator[Paragraph]:
    for one in design.used_factors:
        if one.as_calibrated is not None:
            words = text(
                "{} is taken as {}, not the calibrated {}: the tests that are like this case "
                "justify no more. This rule is ours.",
                _symbol(one),
                *(cell_words(_value(design, one, v)) for v in (one.value, one.as_calibrated)),
            )
            yield Paragraph(words, "note")


def _with_every_test(design: AnyDesign, factors: Sequence[UsedFactor]) -> Iterator[Block]:
    yield table_of(
        [
            {
                **_named(design, one),
                "With all": _value(design, one, one.trimmed.value),
                "All tests": whole(one.trimmed.tests),
                "Gain": _percent(one.trimmed.gain),
            }
            for one in factors
            if one.trimmed
        ]
    )
    yield Paragraph(
        "“With all” is the factor with every row ticked and the model held to no failure mode or "
        "group of your choosing. The gain is the design resistance that leaving tests out has "
        "added to that limit state.",
        "note",
    )


def _percent(share: float | None) -> TableCell:
    return "–" if share is None else Number(100 * share, f"{100 * share:+,.0f} %".replace("-", "−"))
