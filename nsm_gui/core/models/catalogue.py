"""Every model that the app offers. A new one is a file beside this one and a line here."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

from nsm_gui.core.errors import InputError
from nsm_gui.core.models.aci import ACI, ACI_MODIFIED, ACI_RECTANGULAR
from nsm_gui.core.models.description import LimitState, Model, Source
from nsm_gui.core.models.end_debonding import END_DEBONDING
from nsm_gui.core.models.own import OwnModel, build
from nsm_gui.core.models.power_law import POWER_LAW
from nsm_gui.core.models.rupture import RUPTURE
from nsm_gui.core.models.shear_strips import SHEAR_STRIPS
from nsm_gui.core.models.standards_australia import SA, SA_BAR
from nsm_gui.core.models.strain_limits import STRAIN_LIMITS
from nsm_gui.core.models.stress_block import STRESS_BLOCKS
from nsm_gui.core.notation import listing, quoted
from nsm_gui.core.specimens.kind import Field, Kind
from nsm_gui.core.specimens.table import SpecimenTable

MODELS = (
    RUPTURE,
    ACI,
    ACI_MODIFIED,
    SA,
    ACI_RECTANGULAR,
    SA_BAR,
    POWER_LAW,
    *END_DEBONDING,
    *STRAIN_LIMITS,
    *STRESS_BLOCKS,
    *SHEAR_STRIPS,
)

LIMIT_STATES = {
    state.id: state for model in MODELS for state in (model.prediction, *model.limit_states)
}
"""Every built-in function by its id: the models' predictions and their limit states."""


@dataclass(frozen=True, eq=False)
class Catalogue:
    """The models for one table: its kind's, its columns of predictions, and the user's own."""

    kind: Kind
    models: tuple[Model, ...]

    @staticmethod
    def of(table: SpecimenTable, own: tuple[OwnModel, ...] = ()) -> "Catalogue":
        return _catalogue(table.kind, table.fields, own)

    @property
    def limit_states(self) -> tuple[LimitState, ...]:
        return tuple(state for model in self.models for state in model.limit_states)

    def find(self, name: str) -> Model:
        """A model, or one limit state as a model of its own."""
        known = {state.id: Model(state) for state in self.limit_states} | {
            m.id: m for m in self.models
        }
        if name in known:
            return known[name]
        if name in LIMIT_STATES:
            raise InputError(
                f"The model {name} is for {LIMIT_STATES[name].kind.id} tables, not {self.kind.id}."
            )
        others = f" Use {listing(list(known), 'or')}." if known else ""
        raise InputError(f"There is no model {quoted(name)} for this table.{others}")

    def to_calibrate(self, ids: Iterable[str] | None) -> tuple[LimitState, ...]:
        models = [m for m in self.models if m.calibrated] if ids is None else map(self.find, ids)
        chosen = {state for model in models for state in model.limit_states}
        return tuple(state for state in self.limit_states if state in chosen)

    def to_assess(self, ids: Iterable[str] | None) -> tuple[Model, ...]:
        if ids is None:
            return tuple(model for model in self.models if model.assessed)
        return tuple(map(self.find, dict.fromkeys(ids)))


@lru_cache(maxsize=32)
def _catalogue(kind: Kind, fields: tuple[Field, ...], own: tuple[OwnModel, ...]) -> Catalogue:
    predictions = [field for field in fields if field.repeatable]
    built_in = {name: state for name, state in LIMIT_STATES.items() if state.kind is kind}
    models = (
        *(model for model in MODELS if model.prediction.kind is kind),
        *(Model(_from_column(field, kind)) for field in predictions),
        *(Model(build(one, fields, kind, built_in)) for one in own),
    )
    ids = [*built_in, *(field.name for field in predictions), *(one.id for one in own)]
    if len(set(ids)) < len(ids):
        raise InputError("Two models share an id.")
    return Catalogue(kind, models)


def _from_column(field: Field, kind: Kind) -> LimitState:
    return LimitState(
        id=field.name,
        name=field.title or field.name,
        kind=kind,
        function=lambda **columns: columns[field.name],
        inputs=(field.name,),
        equations=(),
        sources=(Source("The table", f"column {quoted(field.header)}"),),
    )
