"""What a checker is shown of one rule, from the inputs to the verdict."""

import numpy as np

from nsm_gui.core.design.trial import Trial
from nsm_gui.core.design.working import How, Worked, Working, WorkingWriter
from nsm_gui.core.equations.sheet import Sheet
from nsm_gui.core.equations.steps import line
from nsm_gui.core.equations.trees import symbols_in
from nsm_gui.core.members.case import Input


def _inputs(trial: Trial) -> dict[str, Worked]:
    return {one.symbol: as_given(one, one.symbol) for one in trial.member.described(trial.given)}


def as_given(one: Input, symbol: str) -> Worked:
    return Worked(How.GIVEN, f"{one.group}: {one.meaning}", "Input", one.unit, symbol)


def force_of_one_bar(trial: Trial, symbol: str) -> Working:
    """For a calculation that borrows it."""
    with np.errstate(all="ignore"):
        writer = WorkingWriter(trial.limited.sheet, trial.terms, _inputs(trial), set())
        writer.begin("Resistance")
        writer.derive(symbol)
        return writer.finished()


def explain(trial: Trial) -> Working:
    member, given, rule = trial.member, trial.given, trial.rule
    demand, resistance = symbols_in(member.carries.test)
    utilisation = line("Utilisation", f"u = {demand} / {resistance}", None, "Must not exceed 1")
    sheet = Sheet((*trial.limited.sheet, utilisation))
    absent = {s for s in member.tests.zero_if_empty if rule.known.get(s) == 0}
    with np.errstate(all="ignore"):
        terms = sheet.work(rule.known)
        writer = WorkingWriter(sheet, terms, _inputs(trial), absent)
        writer.begin("Resistance")
        writer.derive(resistance)
        writer.begin("What the formula assumes")
        for requirement in trial.assumptions:
            if requirement.is_made(terms):
                writer.require(requirement)
        writer.begin("Can it be built?")
        for requirement in member.can_be_built(given):
            if requirement.is_made(terms):
                writer.require(requirement)
            else:
                writer.derive(symbols_in(requirement.test)[0])
        writer.begin("Verdict")
        if given.has("demand") and not trial.withheld:
            writer.derive(utilisation.symbol)
        writer.begin("Other results")
        for one in trial.reported():
            if one.symbol and np.isfinite(terms[one.symbol]):
                writer.derive(one.symbol)
        return writer.finished()
