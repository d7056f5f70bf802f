"""What there is to say about one model, as HTML."""

import html
from collections.abc import Callable, Iterable
from functools import lru_cache

from nsm_gui.core import typesetting
from nsm_gui.core.calibration.coefficient_units import (
    USUAL_UNITS,
    coefficients_in_words,
    working_units,
)
from nsm_gui.core.calibration.sample import Sample
from nsm_gui.core.equations.layout import Formula, inline_html
from nsm_gui.core.notation import count
from nsm_gui.core.numbers import format_number
from nsm_gui.core.provisions.limit_state import LimitState
from nsm_gui.core.provisions.own import has_own_coefficients
from nsm_gui.core.provisions.switched_off import SwitchedOff
from nsm_gui.reports.html import MUTED, hanging, sentence_html

CAUTION = "Caution"


def section(title: str, *lines: str, formulas: Iterable[str] = ()) -> str:
    """Its title is also an anchor to scroll to."""
    body = list(formulas)
    body += [f'<p style="margin: 0">{"<br>".join(lines)}</p>'] * bool(lines)
    caption = f'<p style="margin: 7px 0 0 0; {MUTED}"><a name="{title}">{title}</a></p>'
    return "".join([caption, *body]) * bool(body)


@lru_cache(maxsize=64)
def typeset(formulas_of: Callable[[], list[Formula]]) -> tuple[str, ...]:
    """Kept, as every edit describes the model again."""
    return tuple(hanging(inline_html(formula)) for formula in formulas_of())


def describe_switched_off(off: SwitchedOff) -> str:
    model = off.model
    values = [f"{name} = {format_number(value)}" for name, value in model.coefficients]
    return "".join(
        [
            section("Switched off", html.escape(off.cause)),
            section("Formula", *map(html.escape, filter(None, [model.formula]))),
            section("Coefficients", *map(html.escape, values)),
        ]
    )


def describe(
    state: LimitState, sample: Sample | None, *more: str, misfit: str, restrictions: Iterable[str]
) -> str:
    """With ``more`` sections after the equations."""
    used, coefficients = [], []
    units = working_units(state, sample.table) if sample is not None else USUAL_UNITS
    if sample is not None and has_own_coefficients(state):
        coefficients = [sentence_html(coefficients_in_words(state, sample.table))]
    if sample is not None:
        modes = [code for code in state.only_modes if code in (state.modes or state.only_modes)]
        named = ", ".join(modes or state.modes)
        used = [
            f"{count(sample.rows_read, 'row')} read",
            f"{count(len(sample), 'test')} used" + f" (mode {named})" * bool(named),
        ]
        used += [f"{len(e.rows):,} left out: {e.why(sample.table)}" for e in sample.in_brief]
    return "".join(
        [
            section("Fits no row", *[html.escape(f"{misfit}.")] * bool(misfit)),
            section("Restricted", *map(html.escape, restrictions)),
            section(f"Resistance, in {units}", formulas=typeset(state.resistance_formulas)),
            section("Coefficients", *coefficients),
            *more,
            section("Specimens", *map(html.escape, used)),
            section(CAUTION, *[typesetting.typeset(state.caveat).html()] * bool(state.caveat)),
            section("Source", *(html.escape(str(source)) for source in state.sources)),
        ]
    )
