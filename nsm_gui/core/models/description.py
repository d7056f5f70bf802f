"""What a resistance model declares about itself, so that every method and view can use it."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import numpy as np

from nsm_gui.core.arrays import Array, Mask, Strings
from nsm_gui.core.equations import Formula, parse_equation
from nsm_gui.core.models.materials import CONCRETE, Level
from nsm_gui.core.notation import Text, text
from nsm_gui.core.specimens.kind import Kind
from nsm_gui.core.specimens.table import SpecimenTable


@dataclass(frozen=True)
class Source:
    authors: str
    title: str

    def __str__(self) -> str:
        return f"{self.authors}, {self.title}"


@dataclass(frozen=True)
class RandomInput:
    """Ties an input of a model to a material, and says which value the design equation takes."""

    material: str | None
    """None scatters the input about the median specimen's value: lognormal, with ``cov``."""
    level: Level = Level.MEAN
    cov: float = 0.0
    sd: float = 0.0
    """In place of ``cov``, in N, mm and MPa."""


@dataclass(frozen=True)
class DesignForm:
    """The design equation, and how its factor follows from the design resistance.

    The resistance is stated per unit of the inputs in ``per``, or as a share of the design
    equation without its factor if there are none. A factor that multiplies is the design value
    of that quantity. A factor that ``divides`` is the equation without it over the design value.
    """

    symbol: str
    meaning: str
    equations: tuple[str, ...]
    quantity: Text
    """The resistance as stated, such as R / Af."""
    per: tuple[str, ...] = ()
    unit: str = ""
    """The unit of ``quantity``."""
    divides: bool = False

    @property
    def factor_unit(self) -> str:
        return "" if self.divides else self.unit


GLOBAL_FACTOR = DesignForm(
    symbol="eta",
    meaning="global factor on the model's prediction",
    equations=("R_d = eta * R_t",),
    quantity=text("$R$ / $R_t$"),
)


@dataclass(frozen=True)
class Printed:
    """Factors as a publication prints them for one of the bundled databases."""

    dataset: str
    values: Mapping[str | None, float]
    """By concrete class, or under None."""
    remark: str = ""


@dataclass(frozen=True)
class Scope:
    """Which specimens a model is about, besides their failure mode."""

    covers: Callable[[SpecimenTable], Mask]
    otherwise: str
    """Why the others are left out."""


@dataclass(frozen=True, eq=False)
class LimitState:
    """One way to fail: a pure function of arrays, and its description."""

    id: str
    name: str
    kind: Kind
    function: Callable[..., Array]
    """Takes ``inputs`` and ``coefficients`` by name, in N, mm and MPa."""
    inputs: tuple[str, ...]
    equations: tuple[str, ...]
    """The function as printed. The first gives R_t, and the others define its terms."""
    sources: tuple[Source, ...]
    coefficients: Mapping[str, float] = field(default_factory=dict)
    fixed: tuple[str, ...] = ()
    """Coefficients that a refit leaves alone."""
    modes: tuple[str, ...] = ()
    """The observed failure modes that it covers; all of them if empty."""
    random_inputs: Mapping[str, RandomInput] = field(default_factory=dict)
    family: str = "lognormal"
    design_form: DesignForm = GLOBAL_FACTOR
    printed: Printed | None = None
    optional_inputs: tuple[str, ...] = ()
    """Inputs that may be NaN."""
    scope: Scope | None = None
    governing: Callable[..., Strings] | None = None
    """Takes what ``function`` takes, and names the failure that it predicts."""
    caveat: str = ""
    """What is inferred or unchecked about it. Shown wherever the model is."""

    def resistance(self, inputs: Mapping[str, Array | float]) -> Array:
        return self.function(**inputs, **self.coefficients)

    def design_resistance(self, factor: Array | float, inputs: Mapping[str, Array]) -> Array:
        """The design equation, for inputs that are at their design levels."""
        form = self.design_form
        if form.divides:
            return self.resistance(inputs) / factor
        basis = (
            math.prod(inputs[name] for name in form.per) if form.per else self.resistance(inputs)
        )
        return factor * np.asarray(basis)

    @property
    def depends_on_concrete(self) -> bool:
        return any(tie.material == CONCRETE for tie in self.random_inputs.values())

    def resistance_formulas(self) -> list[Formula]:
        return [parse_equation(source, self.coefficients) for source in self.equations]

    def design_formulas(self) -> list[Formula]:
        return [parse_equation(source, self.coefficients) for source in self.design_form.equations]


@dataclass(frozen=True)
class Model:
    """A guideline or paper: what it predicts, and the limit states that are calibrated for it."""

    prediction: LimitState
    separate_limit_states: tuple[LimitState, ...] = ()
    """With none, the prediction itself gets a global factor."""
    assessed: bool = True
    """Whether it is assessed when the user has not chosen."""
    calibrated: bool = True

    @property
    def id(self) -> str:
        return self.prediction.id

    @property
    def limit_states(self) -> tuple[LimitState, ...]:
        return self.separate_limit_states or (self.prediction,)
