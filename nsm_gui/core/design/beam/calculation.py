"""One route worked for one beam, or for many layouts of its FRP at once."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from nsm_gui.core.arrays import Array
from nsm_gui.core.design.beam.bond import Bond
from nsm_gui.core.equations.evaluation import Values
from nsm_gui.core.equations.sheet import Sheet, Terms
from nsm_gui.core.equations.steps import Requirement, Step, constant, found
from nsm_gui.core.members.concrete import concrete_steps
from nsm_gui.core.members.whole_beam.makeup import WholeBeam
from nsm_gui.core.provisions.routes.eurocode_bending import BOND
from nsm_gui.core.provisions.routes.route import BENDING, Plan, Route
from nsm_gui.core.specimens.units import KN, MM

_STATIONS = 81
_REFINED = 33
_NEAR_FAILING = 0.97
_ROUNDING = 1e-9


class Calculation:
    """Read it under ``np.errstate``.

    ``varied`` replaces numbers of the FRP, by symbol, with arrays of one dimension and one length.
    """

    def __init__(
        self, route: Route, beam: WholeBeam, bond: Bond | None, varied: Values | None = None
    ) -> None:
        self.route, self.beam, self.bond = route, beam, bond
        self.known = {**beam.known, **(varied or {})}
        self._shape = np.broadcast_shapes(*map(np.shape, (varied or {}).values()))
        self.plan = route.plan(beam.makeup)
        self.sheet = self._sheet(self.plan)
        self.terms = self.sheet.work(self.known)

    def _sheet(self, plan: Plan, *more: Step) -> Sheet:
        sheet = Sheet((*self._concrete, *plan.steps, *self._bond_steps(plan), *more))
        if twice := self.beam.known.keys() & sheet.steps.keys():
            raise ValueError(f"The symbol {min(twice)} is defined twice.")
        return sheet

    @cached_property
    def _concrete(self) -> tuple[Step, ...]:
        return concrete_steps(self.beam.given)

    def _bond_steps(self, plan: Plan) -> Iterator[Step]:
        if not plan.bonds:
            return
        bond = self.bond
        assert bond is not None
        clause = f"By “{bond.trial.rule.name}”, worked below"
        for force, length in plan.bonds.items():

            def held(values: Values, length: str = length) -> Any:
                return bond.force(values[length])

            yield found(
                "Force that one bar holds over that length", force, KN, clause, [length], held
            )
        yield constant("SA’s force of a long bond", "F_P", bond.long_force, BOND, unit=KN)

    def requirements(self, check: str) -> list[Requirement]:
        return [one for one in self.plan.requirements if one.id == check]

    def holds(self, check: str) -> Any:
        """A requirement that has no value does not hold. Call ``to_worst_section`` for bending."""
        held = np.ones(self._shape, dtype=bool)
        for one in self.requirements(check):
            held &= one.is_made(self.terms) & ~one.fails(self.terms)
        return held

    @property
    def varies_along_the_span(self) -> bool:
        """Each section then has the strain limit of its own bond length."""
        return bool(self.plan.bonds) and not self.beam.makeup.is_typed

    @cached_property
    def _off_peak(self) -> tuple[Plan, Sheet]:
        plan = self.route.plan(replace(self.beam.makeup, is_off_peak=True))
        return plan, self._sheet(plan)

    def at_sections(self, positions: Array) -> Terms:
        """With bending checked at these distances from the left support."""
        solved = {symbol: self.terms[symbol] for symbol in ("M_p", "eps_sp")}
        return self._off_peak[1].work({**self.known, **solved, "x_b": positions})

    def _utilisations(self, positions: Array) -> Array:
        """Zero for a section that needs no FRP."""
        terms = self.at_sections(positions)
        sides = (one.sides(terms) for one in self._off_peak[0].requirements if one.id == BENDING)
        ratios = np.broadcast_arrays(*(needed / provided for needed, provided in sides), positions)
        worst = np.nan_to_num(np.max(ratios[:-1], axis=0), nan=np.inf)
        return np.where(terms["M_Eb"] > terms["M_p"], worst, 0)

    def _worst_of(self, positions: Array) -> tuple[Array, Array]:
        utilisations = self._utilisations(positions)
        worst = np.argmax(utilisations, axis=0)[None]
        every = np.broadcast_to(positions, utilisations.shape)
        return tuple(np.take_along_axis(one, worst, axis=0)[0] for one in (every, utilisations))

    def to_worst_section(self) -> None:
        """Bending stays at the greatest moment unless another section fails, and by more."""
        terms = self.terms
        if not self.varies_along_the_span or terms["M_Ed"] <= terms["M_p"]:
            return
        span, first, points = terms["L"], terms["x_r"], self.beam.makeup.points
        last = span - first if points else span / 2
        even, step = np.linspace(first * (1 + _ROUNDING), last, _STATIONS, retstep=True)
        along = (-1, *[1] * len(self._shape))
        stations = np.concatenate([[terms["x_m"]], [terms[f"a_{n}"] for n in points], even])
        position, utilisation = self._worst_of(stations.reshape(along))
        if np.any((utilisation > _NEAR_FAILING) & (position != terms["x_m"])):
            nearby = position + step * np.linspace(-1, 1, _REFINED).reshape(along)
            position, utilisation = self._worst_of(np.clip(nearby, 0, span))
        is_other = np.abs(position - terms["x_m"]) > _ROUNDING * span
        is_moved = is_other & (utilisation > 1 + _ROUNDING)
        if is_moved.any():
            self._move_to(np.where(is_moved, position, terms["x_m"])[()])

    def _move_to(self, position: Any) -> None:
        self.plan = self._off_peak[0]
        meaning = "Section that fails by most, from the left support"
        section = found(meaning, "x_b", MM, "By search along the span", [], lambda _: position)
        self.sheet = self._sheet(self.plan, section)
        self.terms = self.sheet.work(self.known)
