"""The safety factors of an anchorage, and the tests that stand behind them."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from nsm_gui.core.arrays import Array
from nsm_gui.core.calibration.results import Calibration
from nsm_gui.core.design.anchorage_rules import RULES, Rule
from nsm_gui.core.design.case import PUBLISHED, Given, Input
from nsm_gui.core.design.check import (
    FACTORS,
    METHOD,
    Ranges,
    calibration_source,
    is_typed,
    tested_ranges,
)
from nsm_gui.core.models.aci import MODIFIED
from nsm_gui.core.models.catalogue import LIMIT_STATES
from nsm_gui.core.models.materials import CONCRETE_CLASSES, Materials, class_position
from nsm_gui.core.models.sources import PULLOUT_TESTS, coelho
from nsm_gui.core.specimens.units import MPA

_STATES = tuple(dict.fromkeys(state for rule in RULES for state in rule.limit_states))
_PRINTED_COEFFICIENT = 61.6
"""Eq. 17's rounding of 0.38 × 162."""

PUBLISHED_RANGES: Ranges = {
    "bg": (3, 10), "dg": (5, 60), "Lb": (40, 460), "fcm": (18.4, 64.8),
    "pf": (22, 85), "Af": (12, 96), "Ef": (123, 182), "ffu": (1850, 3100),
}  # fmt: skip
_PUBLISHED_CATEGORIES = {"fibre": ("carbon",), "bar_shape": ("rectangular",)}

TYPED_FACTORS = tuple(
    Input(key, meaning, METHOD, key, unit, limits, optional=True, applies=is_typed)
    for key, meaning, unit, limits in (
        ("gamma_f", "FRP", None, (1, 10)),
        ("tau_d", "ACI bond", MPA, (0.01, 20)),
        ("eta", "ACI modified", None, (0.01, 1)),
        ("eta_c", "SA concrete", None, (0.01, 1)),
        ("eta_b", "SA debonding", None, (0.01, 1)),
    )
)


@dataclass(frozen=True, eq=False)
class AnchorageFactors:
    by_class: Mapping[str, Array]
    """Each symbol's value in every concrete class."""
    source: str
    materials: Materials = field(default_factory=Materials)
    ranges: Ranges = field(default_factory=lambda: PUBLISHED_RANGES)
    categories: Mapping[str, tuple[str, ...]] = field(default_factory=lambda: _PUBLISHED_CATEGORIES)

    def at(self, fck: Array | float) -> dict[str, Array]:
        """The factors, and the strength of the class at or below ``fck``."""
        position = class_position(fck)
        strengths = np.array([float(concrete.fck) for concrete in CONCRETE_CLASSES])
        values = {symbol: column[position] for symbol, column in self.by_class.items()}
        return {**values, "fck": strengths[position], "gamma_c": np.asarray(self.materials.gamma_c)}

    def lacking(self, rule: Rule) -> list[str]:
        symbols = (
            LIMIT_STATES[s].design_form.symbol if s in _STATES else s for s in rule.limit_states
        )
        return [symbol for symbol in symbols if symbol not in self.by_class]


def _spread(values: Mapping[str, object], a_d: float | None = None) -> dict[str, Array]:
    spread = {
        s: np.broadcast_to(np.asarray(v, dtype=float), len(CONCRETE_CLASSES))
        for s, v in values.items()
    }
    if "eta" in spread:
        spread["a_d"] = np.full_like(spread["eta"], a_d) if a_d else spread["eta"] * MODIFIED["a"]
    return spread


def published_factors() -> AnchorageFactors:
    states = (LIMIT_STATES[state] for state in _STATES)
    printed = {s.design_form.symbol: list(s.printed.values.values()) for s in states if s.printed}
    source = f"Published by {coelho('Table 2')}, from 128 pullout tests, for β = 3.8 and αR = 0.8."
    return AnchorageFactors(_spread(printed, _PRINTED_COEFFICIENT), source)


def anchorage_factors(given: Given, calibration: Calibration | None) -> AnchorageFactors:
    if given.words[FACTORS.key] == PUBLISHED:
        return published_factors()
    if calibration is None:
        typed = {one.key: given[one.key] for one in TYPED_FACTORS if given.has(one.key)}
        return AnchorageFactors(_spread(typed), "Typed in by the designer, who answers for them.")

    table = calibration.table
    values = {
        result.factors[0].symbol if result.limit_state.id in _STATES else result.limit_state.id: [
            factor.for_design for factor in result.factors
        ]
        for result in calibration.limit_states
        if result.factors
    }
    published = table.dataset is not None and table.dataset.id == PULLOUT_TESTS
    categories = {
        name: tuple(
            sorted({*table.columns[name][table.used], *(usual if published else ())} - {""})
        )
        for name, usual in _PUBLISHED_CATEGORIES.items()
    }
    ranges = tested_ranges(table, list(PUBLISHED_RANGES))
    return AnchorageFactors(
        _spread(values),
        calibration_source(calibration),
        calibration.settings.materials,
        ranges,
        categories,
    )
