"""An anchorage rule from any other calibrated model, such as the user's own."""

import numpy as np

from nsm_gui.core.arrays import Array
from nsm_gui.core.calibration.results import Calibration
from nsm_gui.core.design.anchorage_rules import RULES, Bar, Rule, design_rupture
from nsm_gui.core.design.by_model import printed_lines
from nsm_gui.core.design.results import Working
from nsm_gui.core.models.derivation import by_symbol, work_out
from nsm_gui.core.models.description import LimitState
from nsm_gui.core.models.materials import Level
from nsm_gui.core.specimens.units import KN, MPA

_IN_A_CASE = {"bg", "dg", "Lb", "fcm", "pf", "Af", "Ef", "ffu", "bf", "df"}


def anchorage_rules(calibration: Calibration | None) -> tuple[Rule, ...]:
    taken = {state for rule in RULES for state in rule.limit_states}
    others = (result.limit_state for result in calibration.limit_states) if calibration else ()
    about_bond = (s for s in others if s.id not in taken and s.modes != ("F",))
    return (*RULES, *(_rule(state) for state in about_bond if set(state.inputs) <= _IN_A_CASE))


def _rule(state: LimitState) -> Rule:
    """The least of the factored model and rupture. Strengths enter at characteristic values."""
    tie = state.random_inputs.get("fcm")
    factored_concrete = tie is not None and tie.level is Level.DESIGN

    def inputs(bar: Bar) -> dict[str, Array]:
        strengths = {
            "fcm": bar["fck"] / (bar["gamma_c"] if factored_concrete else 1),
            "ffu": bar["ffk"],
        }
        return {name: {**bar, **strengths}[name] for name in state.inputs}

    def forces(bar: Bar) -> dict[str, Array]:
        return {
            "rupture": design_rupture(bar),
            "the model": state.design_resistance(bar[state.id], inputs(bar)),
        }

    def explain(bar: Bar, working: Working) -> None:
        working.source = str(state.sources[0])
        lines, form = printed_lines(state, KN), state.design_form
        terms = work_out(lines, by_symbol(state.kind, {**inputs(bar), **state.coefficients}))
        own = Working(working.source, **{name: float(value) for name, value in terms.items()})
        for symbol, name in (("f_cm", "fcm"), ("f_fu", "ffu")):
            if name in state.inputs:
                level = "design" if name == "fcm" and factored_concrete else "characteristic"
                own.add(f"Strength, taken at its {level} value", symbol, inputs(bar)[name], MPA)
        for line in lines:
            own.add(line.meaning, line.equation, terms[line.symbol], line.unit)
        own.known[form.symbol] = float(bar[state.id])
        basis = " * ".join(by_symbol(state.kind, dict.fromkeys(form.per))) or "R_t"
        working.known["F_b"] = own.add(
            "Bond", f"F_b = {form.symbol} * {basis}", forces(bar)["the model"], KN
        )
        working.steps += own.steps
        working.add(
            "Resistance of one bar", "F_d = min(F_b, F_f)", np.minimum(*forces(bar).values()), KN
        )

    return Rule(state.id, state.name, ("rupture", state.id), forces, None, explain)
