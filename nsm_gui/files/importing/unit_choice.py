"""Settles the unit of each numeric column, and checks it against the size of the values."""

import numpy as np

from nsm_gui.core.arrays import Array
from nsm_gui.core.notation import listing, quoted
from nsm_gui.core.specimens.kind import Field
from nsm_gui.core.specimens.units import Unit
from nsm_gui.files.importing.choices import Problem
from nsm_gui.files.importing.headers import suits
from nsm_gui.files.importing.mapping import ColumnPlan


def typical_value(values: Array) -> float | None:
    positive = values[values > 0]
    return float(np.median(positive)) if len(positive) else None


def is_usual(value: float, unit: Unit | None, field: Field) -> bool:
    size = unit.size / field.unit.size if unit and field.unit else 1
    return not field.usual or field.usual[0] <= value * size <= field.usual[1]


def choose_unit(
    plan: ColumnPlan, field: Field, values: Array, in_cells: Unit | None, customary_nearby: bool
) -> tuple[Unit | None, list[Problem]]:
    if plan.unit or not (field.unit or field.any_unit):
        return plan.unit, []
    place = plan.place[0].upper() + plan.place[1:]

    def ask(message: str) -> list[Problem]:
        return [
            Problem(
                "question",
                f"{place}: {message}",
                f"--map {field.name}=#{plan.column + 1}:UNIT",
            )
        ]

    named = plan.header.unit(field) or in_cells
    if isinstance(named, str) or (named and not suits(named, field)):
        written = named if isinstance(named, str) else named.name
        return None, ask(
            f"{quoted(written)} is not a known unit for {field.name}. Choose the unit, or "
            "another field."
        )
    typical = typical_value(values)
    if field.unit is None or field.usual is None or typical is None:
        return named or field.unit, []
    usual = f"{field.name} is usually {field.usual[0]:g} to {field.usual[1]:g} {field.unit.label}"
    if named:
        # The app's own headers reopen as they were saved. Each odd value is flagged instead.
        if is_usual(typical, named, field) or plan.chosen or plan.header.text == field.header:
            return named, []
        return None, ask(
            f"its values are near {typical:.4g} {named.label}, but {usual}. It may hold another "
            "quantity. Confirm the unit, or choose another field."
        )

    candidates = (field.unit, *field.other_units)
    fitting = [unit for unit in candidates if is_usual(typical, unit, field)]
    if customary_nearby:
        return None, ask("it names no unit, and other columns are in US units. Choose its unit.")
    if len(fitting) != 1:
        tried = listing([unit.label for unit in candidates], "or")
        return None, ask(
            f"it names no unit, and values near {typical:.4g} do not fit {tried} ({usual}). "
            "Choose its unit, or another field."
        )
    return fitting[0], [Problem("note", f"{place} names no unit; {fitting[0].label} was assumed.")]
