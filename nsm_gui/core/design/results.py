"""A design as it was computed, with its working."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from nsm_gui.core.arrays import Array
from nsm_gui.core.design.case import DesignCase, Input
from nsm_gui.core.equations import Formula, parse_expression
from nsm_gui.core.notation import Text
from nsm_gui.core.specimens.units import Unit

Material = Literal["concrete", "adhesive", "frp", "steel"]


@dataclass(frozen=True)
class Step:
    """One line of a calculation. ``result`` comes from the model's function, not from the text."""

    meaning: str
    symbol: str
    expression: str
    """Empty for a value that is looked up or found by iteration."""
    values: Mapping[str, float]
    result: float
    unit: Unit | None
    source: str

    def formulas(self) -> list[Formula]:
        """The symbol, the formula and the formula with numbers."""
        sides = [(self.symbol, {}), (self.expression, {}), (self.expression, self.values)]
        return [parse_expression(source, numbers) for source, numbers in sides if source]


class Working:
    """Collects steps. Each result can be used by its symbol in later ones."""

    def __init__(self, source: str, **known: float) -> None:
        self.source, self.known = source, known
        self.steps: list[Step] = []

    def add(
        self,
        meaning: str,
        equation: str,
        result: Array | float,
        unit: Unit | None = None,
        source: str = "",
    ) -> float:
        symbol, _, expression = (side.strip() for side in equation.partition("="))
        value = float(result)
        self.steps.append(
            Step(meaning, symbol, expression, dict(self.known), value, unit, source or self.source)
        )
        self.known[symbol] = value
        return value


@dataclass(frozen=True)
class Quantity:
    key: str
    label: Text | str
    value: float | None
    unit: Unit | None = None
    remark: str = ""
    """Shown in place of a value that does not exist."""
    at_least: bool = False
    """A need, which is rounded up."""


@dataclass(frozen=True, eq=False)
class RuleResult:
    id: str
    name: str
    resistance: float | None = None
    governing: str = ""
    utilisation: float | None = None
    """None without a demand, or when the verdict is withheld."""
    withheld: str = ""
    """Why ``resistance`` is not fit for a verdict, such as having no safety factor."""
    quantities: tuple[Quantity, ...] = ()
    steps: tuple[Step, ...] = ()
    curve: Array | None = None
    """The resistance at each value of the result's sweep."""
    problem: str = ""
    note: str = ""
    """What a reader of its numbers must know."""

    @property
    def passes(self) -> bool | None:
        return None if self.utilisation is None else self.utilisation <= 1


@dataclass(frozen=True)
class DetailingRule:
    dimension: str
    rule: Text
    source: str
    minimum: float
    actual: float | None
    strictly_over: bool = False

    @property
    def met(self) -> bool | None:
        if self.actual is None:
            return None
        margin = round(self.actual - self.minimum, 6)
        return margin > 0 if self.strictly_over else margin >= 0


@dataclass(frozen=True)
class Part:
    """A piece of the section, as a closed outline in mm with y upwards."""

    material: Material
    outline: tuple[tuple[float, float], ...]


@dataclass(frozen=True)
class Dimension:
    """A measured line from one point to another, labelled on one side."""

    symbol: str
    start: tuple[float, float]
    end: tuple[float, float]
    side: Literal["above", "below", "left", "right"]


@dataclass(frozen=True, eq=False)
class Sweep:
    """One input varied, to plot the resistances against."""

    label: Text
    unit: Unit
    values: Array
    chosen: float


@dataclass(frozen=True, eq=False)
class Design:
    case: DesignCase
    title: str
    unit: Unit
    """Of the demand and the resistances."""
    demand: float | None
    rules: tuple[RuleResult, ...]
    chosen: RuleResult
    factors: tuple[Quantity, ...]
    factor_source: str
    data_fingerprint: str
    """Of the tests behind calibrated factors."""
    warnings: tuple[Text, ...]
    not_checked: str
    parts: tuple[Part, ...]
    dimensions: tuple[Dimension, ...]
    sweep: Sweep
    inputs: tuple[Input, ...] = ()
    detailing: tuple[DetailingRule, ...] = ()
    strains: tuple[tuple[str, float, float], ...] = ()
    """A strain diagram, as (place, depth, strain) from the top down."""
    responses: tuple[tuple[str, Array, Array], ...] = ()
    """Force against deflection, as (name, deflections, forces)."""

    def record(self) -> dict[str, object]:
        """What programs may rely on, in mm, kN and kNm whatever units the case is shown in."""

        def of(rule: RuleResult) -> dict[str, object]:
            return {
                "model": rule.id,
                "resistance": None if rule.resistance is None else rule.resistance / self.unit.size,
                "no_verdict": rule.withheld or None,
                "governing": rule.governing or None,
                "required_length": None,
                **{
                    q.key: q.value and q.value / (q.unit.size if q.unit else 1)
                    for q in rule.quantities
                },
                "utilisation": rule.utilisation,
                "passes": rule.passes,
                "problem": rule.problem or None,
            }

        return {
            **of(self.chosen),
            "warnings": [str(warning) for warning in self.warnings],
            "factors": {factor.key: factor.value for factor in self.factors},
            "factor_source": self.factor_source,
            "models": [of(rule) for rule in self.rules],
            "detailing": [
                {
                    "dimension": r.dimension,
                    "source": r.source,
                    "minimum": r.minimum,
                    "actual": r.actual,
                    "met": r.met,
                }
                for r in self.detailing
            ],
        }
