"""What the user chooses for a calibration."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from types import MappingProxyType

import numpy as np

from nsm_gui.core.errors import InputError
from nsm_gui.core.materials import Materials, require_family
from nsm_gui.core.notation import listing, quoted
from nsm_gui.core.provisions.catalogue import Catalogue
from nsm_gui.core.provisions.limit_state import LimitState
from nsm_gui.core.provisions.own import OwnModel
from nsm_gui.core.provisions.switched_off import SwitchedOff
from nsm_gui.core.specimens.table import SpecimenTable

RELIABILITY_CLASSES = {"RC1": 3.3, "RC2": 3.8, "RC3": 4.3}
"""Target reliability indices of EN 1990, over 50 years."""

MONTE_CARLO = "monte-carlo"
PREDICTIVE = "predictive"
METHOD_IDS = ("fitted", "exact", MONTE_CARLO, "annex-d", "monti", "percentile", PREDICTIVE)

MAX_BETA = 8.0
MAX_DRAWS = 10**8
MAX_SEED = 2**63 - 1
MIN_TAIL_DRAWS = 10
"""With fewer draws below the quantile, its standard error means nothing."""


@dataclass(frozen=True, kw_only=True)
class Settings:
    method: str = "fitted"
    beta: float = 3.8
    alpha_r: float = 0.8
    models: tuple[str, ...] | None = None
    """Ids of models or of single limit states. None takes all that suit the table."""
    families: Mapping[str, str] = field(default_factory=dict)
    """The family of the model error, by limit state, where it is not the model's own."""
    modes: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """The only failure modes to use, by model or by limit state."""
    materials: Materials = field(default_factory=Materials)
    draws: int = 10**6
    seed: int = 1
    own_models: tuple[OwnModel, ...] = ()
    switched_off: tuple[SwitchedOff, ...] = ()
    """Own models that do not fit the table. A study keeps this and ``set_aside`` up to date."""
    set_aside: tuple[str, ...] = ()
    """What a project's file held for this table, but could not be read."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "families", MappingProxyType(dict(self.families)))
        modes = {name: _codes(name, codes) for name, codes in self.modes.items()}
        object.__setattr__(self, "modes", MappingProxyType(modes))
        for name in ("beta", "alpha_r"):  # as they come from a loop over an array
            if isinstance(value := getattr(self, name), np.generic):
                object.__setattr__(self, name, value.item())
        if self.models is not None:
            object.__setattr__(self, "models", tuple(self.models))
        if self.method not in METHOD_IDS:
            methods = listing(METHOD_IDS, "or")
            raise InputError(f"There is no method {quoted(self.method)}. Use {methods}.")
        if not 0 < self.beta <= MAX_BETA:
            raise InputError(
                f"The reliability index beta must be above 0 and at most {MAX_BETA:g}, "
                f"not {self.beta:g}. EN 1990's classes use 3.3 to 4.3."
            )
        if not 0 < self.alpha_r <= 1:
            raise InputError(
                "The sensitivity factor alpha_R must be above 0 and at most 1, "
                f"not {self.alpha_r:g}."
            )
        for limit_state, family in self.families.items():
            require_family(family, f"Model error of {limit_state}")
        self._check_simulation()

    def _check_simulation(self) -> None:
        if not (isinstance(self.seed, int) and 0 <= self.seed <= MAX_SEED):
            raise InputError(
                f"The seed must be a whole number from 0 to 2^63 − 1, not {self.seed}."
            )
        if not (isinstance(self.draws, int) and 1 <= self.draws <= MAX_DRAWS):
            raise InputError(
                f"The draws must be a whole number from 1 to the limit of {MAX_DRAWS:,}, "
                f"not {self.draws:,}."
            )
        if self.method == MONTE_CARLO and self.draws < self.fewest_draws:
            cure = "Use more draws or" if self.fewest_draws <= MAX_DRAWS else "Use"
            raise InputError(
                f"At beta = {self.beta:g} a simulation needs at least {self.fewest_draws:,} "
                f"draws, not {self.draws:,}. {cure} the exact method."
            )

    @property
    def probability(self) -> float:
        """The chance that the resistance falls below its design value, Φ(−αR·β)."""
        return 0.5 * math.erfc(self.alpha_r * self.beta / math.sqrt(2))

    @property
    def fewest_draws(self) -> int:
        return math.ceil(MIN_TAIL_DRAWS / self.probability)

    @property
    def reliability_class(self) -> str | None:
        return next((name for name, beta in RELIABILITY_CLASSES.items() if beta == self.beta), None)

    def with_own_models(self, *models: OwnModel) -> "Settings":
        """Add the models, or replace those with the same id, and choose them for calibration."""
        own = {model.id: model for model in (*self.own_models, *models)}
        ids = (model.id for model in models)
        chosen = None if self.models is None else tuple(dict.fromkeys((*self.models, *ids)))
        return replace(self, own_models=tuple(own.values()), models=chosen)

    @property
    def cautions(self) -> tuple[str, ...]:
        """Every result must say what it had to do without."""
        return (*map(str, self.switched_off), *self.set_aside)

    @property
    def working_models(self) -> tuple[OwnModel, ...]:
        off = [one.model for one in self.switched_off]
        return tuple(model for model in self.own_models if model not in off)

    def catalogue(self, table: SpecimenTable) -> Catalogue:
        catalogue = Catalogue.of(table, self.working_models)
        if self.modes:
            catalogue = catalogue.restricted(tuple(self.modes.items()))
        if self.switched_off:
            catalogue = self._knowing_what_is_off(catalogue)
        return catalogue

    def _knowing_what_is_off(self, catalogue: Catalogue) -> Catalogue:
        taken = {one.id for one in catalogue.models} | {one.id for one in catalogue.limit_states}
        off = {one.model.id: str(one) for one in self.switched_off if one.model.id not in taken}
        return replace(catalogue, switched_off=off)

    def limit_states(self, table: SpecimenTable) -> tuple[LimitState, ...]:
        catalogue = self.catalogue(table)
        catalogue.to_assess((*self.families, *self.modes))  # refuses an id that is not known
        return catalogue.to_calibrate(self.models)

    def family(self, limit_state: LimitState) -> str:
        return self.families.get(limit_state.id, limit_state.family)

    def with_modes(self, name: str, codes: Iterable[str]) -> "Settings":
        """With none, the model takes every mode again."""
        modes = {**self.modes, name: tuple(codes)}
        return replace(self, modes={key: kept for key, kept in modes.items() if kept})


def _codes(name: str, codes: Iterable[str]) -> tuple[str, ...]:
    listed = (codes,) if isinstance(codes, str) else tuple(codes)
    if not listed or not all(isinstance(code, str) and code for code in listed):
        raise InputError(f"Name at least one failure mode for {quoted(name)}, as text.")
    return tuple(sorted(set(listed)))
