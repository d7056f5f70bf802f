"""How a check or a verdict is told: always by a sign and words as well as by a colour."""

import math
from dataclasses import dataclass, replace

from nsm_gui.core.design.beam.results import BeamCheck, Outcome, RouteResult
from nsm_gui.core.members.case import DesignCase
from nsm_gui.core.numbers import rounded_up
from nsm_gui.core.typesetting import typeset
from nsm_gui.figures.plot import Tone
from nsm_gui.ui.design.input_line import sentence

OUTCOMES: dict[Outcome, tuple[str, Tone]] = {
    Outcome.PASS: ("✓", "green"),
    Outcome.CONDITIONAL: ("!", "orange"),
    Outcome.FAIL: ("✗", "red"),
    Outcome.NO_VERDICT: ("?", "grey"),
}
_LARGEST_SHOWN = 99


@dataclass(frozen=True)
class Look:
    words: str
    """Within the bar."""
    state: str = ""
    """Beside it."""
    tone: Tone = "grey"
    length: float | None = None
    """The utilisation. None draws no bar."""
    is_hatched: bool = False
    """The bar does not decide, or its length is not why it fails."""
    governs: bool = False
    tip: str = ""

    @property
    def may_be_cut(self) -> bool:
        """Its words. Numbers cut short would mislead, and "All rules…" adds nothing to "met"."""
        return self.is_hatched or not self.state


def look_of(route: RouteResult, check_id: str, case: DesignCase) -> Look:
    if route.problem:
        return Look("Not worked", tip=typeset(sentence(route.problem)).unicode())
    if (check := route.check(check_id)) is None:
        return Look("Does not apply")
    look = _of_a_strength(check, case) if check.is_strength else _of_rules(check)
    tip = " ".join(filter(None, (look.tip, typeset(sentence(check.cause)).unicode())))
    if check.waiver:
        state = look.state.lstrip("✓✗?! ").strip("()")
        tip = f"{tip} It is waived: “{check.waiver}”.".strip()
        return Look("Waived", f"! ({state})", "orange", look.length, True, tip=tip)
    return replace(look, governs=check is route.governing, tip=tip)


def _of_rules(check: BeamCheck) -> Look:
    if check.passes is None:
        return Look("No verdict", "? none")
    if check.passes:
        return Look("All rules are met", "✓ met", "green")
    unmet = sum(not part.passes for part in check.parts)
    return Look(f"{unmet} of {len(check.parts)} rules broken", "✗ not met", "red")


def _of_a_strength(check: BeamCheck, case: DesignCase) -> Look:
    used = check.utilisation
    demand, resistance = (case.show(one, check.unit) for one in (check.demand, check.resistance))
    tip = f"{demand} against {resistance}."
    numbers = f"{demand.split()[0]} / {resistance}"
    if check.passes is None:
        return Look("No verdict", "? none")
    if used is None or not math.isfinite(used):
        if check.passes:
            return Look("Nothing is needed", "✓ met", "green", tip=tip)
        return Look("No resistance", "✗ fails", "red", math.inf, True, tip=tip)
    figure = rounded_up(used, 2) if used <= _LARGEST_SHOWN else f"> {_LARGEST_SHOWN}"
    if not (check.decides or check.waiver):
        tip += " It does not decide."
        if check.passes:
            return Look("Shown only", f"({figure})", "grey", used, True, tip=tip)
        return Look("Shown only", f"! ({figure})", "orange", used, True, tip=tip)
    if check.passes:
        return Look(numbers, f"✓ {figure}", "green", used, tip=tip)
    if used > 1:
        return Look(numbers, f"✗ {figure}", "red", used, tip=tip)
    return Look(sentence(check.cause), "✗ fails", "red", math.inf, True, tip=tip)


def standing(route: RouteResult, check_id: str, case: DesignCase) -> str:
    """The same in sentences."""
    look, check = look_of(route, check_id, case), route.check(check_id)
    if check is None:
        return f"{look.words}. {look.tip}".strip()
    lead = {True: "Passes", False: "Fails", None: "No verdict"}[check.passes]
    used = check.utilisation if check.is_strength else None
    if used is not None and used <= _LARGEST_SHOWN and check.passes is (used <= 1):
        return f"{lead} at a utilisation of {rounded_up(used, 2)}: {look.tip}"
    return f"{lead}. {look.tip}".strip()
