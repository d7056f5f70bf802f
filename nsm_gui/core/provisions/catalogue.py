"""Every provision. A new one is a file in ``library`` and a line here."""

import ast
from collections.abc import Container, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache, lru_cache

from nsm_gui.core.equations.steps import Step
from nsm_gui.core.equations.trees import scoped
from nsm_gui.core.errors import InputError
from nsm_gui.core.members.member import Specimens
from nsm_gui.core.notation import listing, quoted
from nsm_gui.core.provisions.library import (
    aci_440_02,
    aci_440_08,
    barros_2007,
    chen_teng_2001,
    cnr_dt200_2004,
    cnr_dt200_r1,
    csa_s806_12,
    fib_14,
    fracture_energies,
    hb_305,
    monti_2016,
    no_debonding,
    power_law,
    rupture,
    tr_55,
)
from nsm_gui.core.provisions.limit_state import PREDICTION, LimitState, Model
from nsm_gui.core.provisions.own import OwnModel, build
from nsm_gui.core.provisions.provision import Provision
from nsm_gui.core.provisions.sources import Source
from nsm_gui.core.specimens.common_fields import FAILURE_MODE
from nsm_gui.core.specimens.flexure import FLEXURE
from nsm_gui.core.specimens.kind import Field, Kind
from nsm_gui.core.specimens.shear import SHEAR
from nsm_gui.core.specimens.table import SpecimenTable

PROVISIONS: tuple[Provision, ...] = (
    rupture.FRP_RUPTURE,
    aci_440_08.BOND,
    aci_440_08.MODIFIED_BOND,
    hb_305.AS_PUBLISHED,
    hb_305.EVERY_LIMIT_STATE,
    aci_440_08.BOND_OF_STRIPS,
    hb_305.PLANE_AT_THE_BAR,
    power_law.POWER_LAW,
    fib_14.END_DEBONDING,
    chen_teng_2001.END_DEBONDING,
    cnr_dt200_2004.END_DEBONDING,
    fracture_energies.NEUBAUER_ROSTASY,
    fracture_energies.LU,
    *monti_2016.END_DEBONDING,
    aci_440_08.BENDING,
    csa_s806_12.BENDING,
    tr_55.BENDING,
    cnr_dt200_r1.BENDING,
    monti_2016.INTERMEDIATE_CRACK,
    no_debonding.BENDING,
    aci_440_02.BENDING,
    fib_14.BENDING,
    barros_2007.BENDING,
    cnr_dt200_2004.SHEAR,
    aci_440_02.SHEAR,
    fib_14.SHEAR,
)


def of_the_routes(kinds: Container[Kind] = (FLEXURE, SHEAR)) -> tuple[Provision, ...]:
    """The design values of the whole-beam check. They take long to write, so not before needed."""
    found: list[Provision] = []
    if FLEXURE in kinds:
        from nsm_gui.core.provisions.library import routes_in_bending

        found += routes_in_bending.MODELS.values()
    if SHEAR in kinds:
        from nsm_gui.core.provisions.library import routes_in_shear

        found += routes_in_shear.MODELS.values()
    return tuple(found)


def every_provision() -> tuple[Provision, ...]:
    return (*PROVISIONS, *of_the_routes())


@cache
def built_in_models(provisions: tuple[Provision, ...]) -> tuple[Model, ...]:
    """A failure that several provisions share belongs to the first."""
    models, seen = [], set()
    for provision in (one for one in provisions if one.is_model):
        states = {f.id: LimitState.of(provision, f) for f in provision.failures if f.id not in seen}
        seen |= set(states)
        if provision.id in states:
            models.append(Model(states[provision.id]))
        else:
            models.append(Model(LimitState.of(provision), tuple(states.values())))
    return tuple(models)


def built_in_limit_states(*, with_routes: bool = True) -> dict[str, LimitState]:
    """By id: the models' predictions and their limit states."""
    return _by_id(_with_routes(PROVISIONS, (FLEXURE, SHEAR) if with_routes else ()))


def _with_routes(provisions: tuple[Provision, ...], kinds: Iterable[Kind]) -> list[Model]:
    parts = provisions, *(of_the_routes([kind]) for kind in kinds)
    return [model for part in parts for model in built_in_models(part)]


def _by_id(models: Iterable[Model]) -> dict[str, LimitState]:
    return {state.id: state for one in models for state in (one.prediction, *one.limit_states)}


@dataclass(frozen=True, eq=False)
class Catalogue:
    """The models for one table: its kind's, its columns of predictions, and the user's own."""

    kind: Kind
    models: tuple[Model, ...]
    switched_off: Mapping[str, str] = field(default_factory=dict)
    """Why, by id. Such a model stays ticked, and is passed over."""

    @staticmethod
    def of(table: SpecimenTable, own: tuple[OwnModel, ...] = ()) -> "Catalogue":
        return _catalogue(PROVISIONS, table.kind, table.fields, own)

    @property
    def limit_states(self) -> tuple[LimitState, ...]:
        return tuple(state for model in self.models for state in model.limit_states)

    def restricted(self, modes: tuple[tuple[str, tuple[str, ...]], ...]) -> "Catalogue":
        """What is said of a model holds for its limit states, unless they have a choice too."""
        known = [c.code for f in self.kind.fields if f.name == FAILURE_MODE for c in f.choices]
        for name, codes in modes:
            if known and (unknown := [code for code in codes if code not in known]):
                raise InputError(
                    f"{name}: this table has no failure mode {quoted(unknown[0])}. "
                    f"Use {listing(known, 'or')}."
                )
        return replace(self, models=_restricted(self.models, modes))

    def find(self, name: str) -> Model:
        """A model, or one limit state as a model of its own."""
        known = {state.id: Model(state) for state in self.limit_states} | {
            m.id: m for m in self.models
        }
        if name in known:
            return known[name]
        if name in self.switched_off:
            raise InputError(self.switched_off[name])
        if other := built_in_limit_states().get(name):
            raise InputError(f"The model {name} is for {other.kind.id} tables, not {self.kind.id}.")
        others = f" Use {listing(list(known), 'or')}." if known else ""
        raise InputError(f"There is no model {quoted(name)} for this table.{others}")

    def to_calibrate(self, ids: Iterable[str] | None) -> tuple[LimitState, ...]:
        models = (
            [m for m in self.models if m.prediction.provision.calibrated]
            if ids is None
            else self._chosen(ids)
        )
        chosen = {state for model in models for state in model.limit_states}
        return tuple(state for state in self.limit_states if state in chosen)

    def to_assess(self, ids: Iterable[str] | None) -> tuple[Model, ...]:
        if ids is None:
            return tuple(model for model in self.models if model.prediction.provision.assessed)
        return self._chosen(ids)

    def _chosen(self, ids: Iterable[str]) -> tuple[Model, ...]:
        return tuple(self.find(one) for one in dict.fromkeys(ids) if one not in self.switched_off)


@lru_cache(maxsize=32)
def _catalogue(
    provisions: tuple[Provision, ...],
    kind: Kind,
    fields: tuple[Field, ...],
    own: tuple[OwnModel, ...],
) -> Catalogue:
    predictions = [field for field in fields if field.repeatable]
    of_the_kind = [one for one in _with_routes(provisions, [kind]) if one.prediction.kind is kind]
    built_in = _by_id(of_the_kind)
    models = (
        *of_the_kind,
        *(Model(_from_column(field, kind)) for field in predictions),
        *(Model(build(one, fields, kind, built_in)) for one in own),
    )
    ids = [*built_in, *(field.name for field in predictions), *(one.id for one in own)]
    if len(set(ids)) < len(ids):
        raise InputError("Two models share an id.")
    return Catalogue(kind, models)


@lru_cache(maxsize=32)
def _restricted(
    models: tuple[Model, ...], modes: tuple[tuple[str, tuple[str, ...]], ...]
) -> tuple[Model, ...]:
    chosen = dict(modes)

    def state(one: LimitState, model: Model) -> LimitState:
        codes = chosen.get(one.id) or chosen.get(model.id)
        return replace(one, only_modes=codes) if codes else one

    return tuple(
        Model(state(m.prediction, m), tuple(state(one, m) for one in m.separate_limit_states))
        for m in models
    )


def _from_column(field: Field, kind: Kind) -> LimitState:
    symbol, source = (
        scoped("column", "column"),
        Source("The table", f"column {quoted(field.header)}"),
    )
    provision = Provision(
        id=field.name,
        name=field.title or field.name,
        members=(),
        sources=(source,),
        steps=(Step("Prediction", PREDICTION, ast.Name(symbol), field.unit, str(source)),),
    )
    return LimitState(provision, Specimens(kind, own_columns={field.name: symbol}), is_column=True)
