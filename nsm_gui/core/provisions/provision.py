"""The one declaration from which a model, a design rule and its printed working all come."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field

from nsm_gui.core.arrays import Mask
from nsm_gui.core.equations.steps import Picked, Requirement, Step
from nsm_gui.core.materials import Level
from nsm_gui.core.mechanics.section import Section
from nsm_gui.core.members.member import Member, Reported, Strengths
from nsm_gui.core.notation import Text, text
from nsm_gui.core.provisions.sources import Source
from nsm_gui.core.specimens.account import Reason
from nsm_gui.core.specimens.scopes import spared
from nsm_gui.core.specimens.table import SpecimenTable


@dataclass(frozen=True)
class Evidence:
    """What the tests behind a published factor cover."""

    ranges: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    """By the names of the member's ``ranges``, in their units."""
    categories: Mapping[str, tuple[str, ...]] = field(default_factory=dict)


@dataclass(frozen=True)
class SafetyFormat:
    """Which strengths go in, and which factors apply. Without one there is no verdict."""

    strengths: Strengths
    applies: str
    """The factors, in words."""
    factors: tuple[str, ...] = ()
    """Their symbols."""
    evidence: Evidence | Picked[Evidence] | None = None
    valid_if: tuple[Requirement, ...] = ()

    @property
    def description(self) -> str:
        return f"{self.strengths.words}, with {self.applies}"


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
    """A calibrated factor, and how it follows from the design resistance.

    The resistance is stated per unit of the inputs in ``per``, or as a share of the design
    equation without its factor if there are none. A factor that multiplies is the design value
    of that quantity. A factor that ``divides`` is the equation without it over the design value.
    """

    symbol: str
    meaning: str
    quantity: Text
    """The resistance as stated, such as R / Af."""
    per: tuple[str, ...] = ()
    unit: str = ""
    """The unit of ``quantity``."""
    divides: bool = False
    label: str = "Reduction factor"
    limits: tuple[float, float] = (0.01, 1)
    """Of a typed value."""

    @property
    def factor_unit(self) -> str:
        return "" if self.divides else self.unit


GLOBAL_FACTOR = DesignForm("eta", "global factor on the model's prediction", text("$R$ / $R_t$"))


@dataclass(frozen=True)
class Printed:
    """Factors as a publication prints them for one of the bundled databases."""

    dataset: str
    values: Mapping[str | None, float]
    """By concrete class, or under None."""
    clause: str
    evidence: Evidence
    remark: str = ""
    rounded: tuple[Step, ...] = ()
    """Steps of the design equation whose printed result takes their place."""


@dataclass(frozen=True, eq=False)
class Failure:
    """One way to fail, calibrated on the tests that were seen to fail so."""

    id: str
    name: str
    force: str
    """The symbol of its resistance."""
    form: DesignForm
    strengths: Strengths
    """With its factor's symbol, which is one until the factor is known."""
    sources: tuple[Source, ...] = ()
    modes: tuple[str, ...] = ()
    random_inputs: Mapping[str, RandomInput] = field(default_factory=dict)
    family: str = "lognormal"
    printed: Printed | None = None
    unlimited: tuple[str, ...] = ()
    """Inputs that keep their credit beyond the tests, because another failure caps them."""
    of_the_material: bool = False
    """Its tests say nothing of bond."""
    reports: tuple[str, ...] = ()
    """Symbols that are listed with the factors."""
    counted_as: str = ""
    """The symbol by which a rule counts ``force``, if it does so only in some cases."""


@dataclass(frozen=True)
class Selection:
    """Which specimens a model is about, besides their failure mode."""

    excludes: Callable[[SpecimenTable], Iterable[Reason]]
    """The others, with why each is left out."""

    def covers(self, table: SpecimenTable) -> Mask:
        return spared(table, self.excludes(table))


@dataclass(frozen=True)
class Offer:
    """How a provision stands among a member's design rules."""

    place: int = 99
    is_default: bool = False
    only_when_chosen: bool = False
    name: str = ""
    """Where it is not the model's."""
    note: str = ""
    """What a reader of its numbers must know."""
    warning: str = ""
    """For a design that it decides."""
    never_decides: str = ""
    needs_calibration: str = ""
    """Why a typed factor is not enough for a verdict."""
    stricter: tuple[str, str] | None = None
    """The id of a rule to warn of whenever it gives less, and why."""


@dataclass(frozen=True)
class Profile:
    """The symbols from which a section's strains are drawn."""

    axis: str
    top_strain: str
    frp_limit: str


@dataclass(frozen=True, eq=False, kw_only=True)
class Provision:
    id: str
    name: str
    members: tuple[Member, ...]
    sources: tuple[Source, ...]
    steps: tuple[Step, ...]
    """Written for a test's own strengths. The last gives the resistance."""
    failures: tuple[Failure, ...] = ()
    """Each has a factor of its own. With none, the resistance gets a global factor."""
    published: SafetyFormat | None = None
    """The guideline's own format, for a provision without ``failures``."""
    is_factored: bool = False
    """Its coefficients already hold that format's factors, as its source prints it."""
    cap: tuple[Step, ...] = ()
    """Steps that limit a design value. The last gives it."""
    plain: Section | None = None
    """A beam without its FRP, by the same laws."""
    valid_if: tuple[Requirement, ...] = ()
    """What the formula assumes. There is no verdict where one fails."""
    warns_unless: tuple[Requirement, ...] = ()
    governed_by: tuple[tuple[str, str], ...] = ()
    """Failures with their conditions. The first that holds governs, and else ``otherwise``."""
    otherwise: str = "the formula"
    reports: tuple[Reported, ...] = ()
    profile: Profile | None = None
    checks_anchorage: bool = False
    caveat: str = ""
    """What is inferred or unchecked about it. Shown wherever it is."""

    modes: tuple[str, ...] = ()
    """The observed failure modes that it covers; all of them if empty."""
    describes: tuple[str, ...] = ()
    """The modes that its formula is about, if it takes tests of others too."""
    selection: Selection | None = None
    random_inputs: Mapping[str, RandomInput] = field(default_factory=dict)
    also_needs: tuple[str, ...] = ()
    """Fields that a test must have, though no step reads them."""
    assessed: bool = True
    """Whether it is assessed when the user has not chosen."""
    calibrated: bool = True
    is_model: bool = True
    """False for a second design rule from the steps of another provision's model."""
    offer: Offer | None = field(default_factory=Offer)
    """None if it is no design rule by itself."""

    @property
    def result(self) -> str:
        return self.steps[-1].symbol
