"""What a checker is shown of one route: its working, and the sources that it cites."""

from collections.abc import Iterator

import numpy as np

from nsm_gui.core.design.beam.calculation import Calculation
from nsm_gui.core.design.explanation import as_given
from nsm_gui.core.design.working import Working, WorkingWriter
from nsm_gui.core.equations.citations import Cited, Grade
from nsm_gui.core.provisions.routes.route import CHECK_NAMES
from nsm_gui.core.specimens.units import MM


def _of_the_beam(calculation: Calculation, only: str | None) -> Working:
    beam, plan, terms = calculation.beam, calculation.plan, calculation.terms
    inputs = {symbol: as_given(one, symbol) for symbol, one in beam.described.items()}
    absent = {"A_s2", "d_2"} if not beam.given.has("As2") else set()
    writer = WorkingWriter(calculation.sheet, terms, inputs, absent)
    for check, name in CHECK_NAMES.items():
        if only not in (None, check):
            continue
        writer.begin(name)
        for symbol in plan.also_prints.get(check, ()):
            writer.derive(symbol)
        for one in (*plan.requirements, *plan.tested_if):
            if one.id == check:
                writer.require(one)
        for one in plan.conditions:
            if one.id == check and np.isfinite(one.sides(terms)).all():
                writer.require(one)
    writer.begin("What the route assumes")
    for one in plan.valid_if:
        if only is None or one.fails(terms):
            writer.require(one)
    return writer.finished()


def _of_the_bond(calculation: Calculation, printed: Working) -> Iterator[tuple[str, Working]]:
    """A longer bond that holds no more than a shorter one is not worked again."""
    bond, values, shown = calculation.bond, printed.values, calculation.beam.given.case.show
    lengths: dict[float, list[float]] = {}
    for force, length in calculation.plan.bonds.items():
        if values.get(force):
            lengths.setdefault(values[force], []).append(float(calculation.terms[length]))
    if bond is None:
        return
    for least, *longer in map(sorted, lengths.values()):
        also = " or more" * bool(longer and longer[-1] > least)
        yield f"Bond of one bar over {shown(least, MM)}{also}", bond.working(least)
    if "F_P" in values and (cap := bond.long_working()):
        yield "SA’s force of a long bond", cap


def workings(calculation: Calculation, only: str | None) -> tuple[tuple[str, Working], ...]:
    with np.errstate(all="ignore"):
        working = _of_the_beam(calculation, only)
        return ((calculation.route.name, working), *_of_the_bond(calculation, working))


def sources(calculation: Calculation) -> tuple[Cited, ...]:
    with np.errstate(all="ignore"):
        working = _of_the_beam(calculation, None)
    plan, steps = calculation.plan, calculation.sheet.steps
    printed = (one for _, part in working.parts for one in part)
    clauses = [one.clause for one in (*printed, *working.given)]
    clauses += [one.clause for one in plan.warns_unless]
    # A step that only renames a symbol is not printed, but its rule was still applied.
    read = calculation.sheet.behind(*(s for one in plan.requirements for s in one.reads))
    clauses += [steps[s].clause for s in steps if s in read and s in calculation.terms]
    if calculation.bond:
        provision = calculation.bond.trial.rule.provision
        quoted = "; ".join(map(str, provision.sources))
        clauses.append(Cited(f"Bond of one bar, by “{provision.name}”", quoted, Grade.SINGLE))
    cited = (one for one in (*clauses, *plan.only_shown.values()) if isinstance(one, Cited))
    return tuple({one.subject: one for one in cited}.values())
