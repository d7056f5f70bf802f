"""The small parts of a project as plain JSON values, and back."""

import base64
import json
import math
from dataclasses import asdict
from functools import partial
from typing import Any, TypeVar

from nsm_gui.core.calibration.assessment import AssessmentOptions
from nsm_gui.core.calibration.reliability import Load, Loads
from nsm_gui.core.calibration.settings import Settings
from nsm_gui.core.materials import Materials, require_family
from nsm_gui.core.members.case import MODEL, DesignCase
from nsm_gui.core.notation import quoted
from nsm_gui.core.probability.distributions import FAMILIES, Distribution
from nsm_gui.core.products import INPUTS, MAX_PRODUCTS, Product, name_key, product_from
from nsm_gui.core.project import Project, ReportDetails, Study
from nsm_gui.core.provisions.catalogue import Catalogue
from nsm_gui.core.provisions.own import OwnModel
from nsm_gui.core.specimens.grouping import Group
from nsm_gui.core.specimens.kinds import KINDS
from nsm_gui.core.specimens.origin import Addition, Origin, PassedOver
from nsm_gui.core.specimens.table import Dataset, SpecimenTable
from nsm_gui.files.logo import logo_png
from nsm_gui.files.salvage import USUAL, Readers, Salvage

Expected = TypeVar("Expected")

_FIRST_WITH_MODES = 4
_TYPE_NAMES: dict[type, str] = {
    str: "text",
    float: "a number",
    int: "a whole number",
    bool: "true or false",
    list: "a list",
    dict: "a record",
}


def expect(value: object, kind: type[Expected]) -> Expected:
    """A stored value, checked to be of the type that the format gives it."""
    if kind is float and type(value) is int:
        value = float(value)
    if type(value) is not kind or (isinstance(value, float) and not math.isfinite(value)):
        raise ValueError(f"{json.dumps(value)[:40]} stands where {_TYPE_NAMES[kind]} should")
    return value


def _word(value: object) -> str:
    return expect(value, str)


def _number(value: object) -> float:
    return expect(value, float)


def settings_record(settings: Settings) -> dict[str, Any]:
    return {
        "method": settings.method,
        "beta": settings.beta,
        "alpha_r": settings.alpha_r,
        "models": settings.models,
        "families": dict(settings.families),
        "modes": dict(settings.modes),
        "draws": settings.draws,
        "seed": settings.seed,
        "own_models": [asdict(model) for model in settings.own_models],
        "materials": {
            **asdict(settings.materials),
            "ffu": _distribution_record(settings.materials.ffu),
            "Ef": _distribution_record(settings.materials.Ef),
        },
    }


def study_from_record(
    table: SpecimenTable, record: dict[str, Any], version: int, salvage: Salvage
) -> Study:
    """Each setting, option and model is read on its own."""
    stored = record.get("settings")
    own: dict[str, OwnModel] = {}

    def own_model(one: dict[str, Any]) -> OwnModel:
        if (model := _own_model(one)).id in own:
            raise ValueError("another model has its id")
        return own.setdefault(model.id, model)

    listed = stored.get("own_models") if isinstance(stored, dict) else []
    models = tuple(salvage.read_each("model", listed, own_model))
    unread = (
        [one.get("id") for one in listed if isinstance(one, dict)]
        if isinstance(listed, list)
        else []
    )
    catalogue = Catalogue.of(table)

    def known(name: str, entry: tuple[str, ...] = ()) -> bool:
        """A model that was set aside takes its tick with it."""
        if name in own or name in unread:
            return name in own
        return bool(
            salvage.read(f"The choice of {quoted(name)}", name, catalogue.find, entry=entry)
        )

    def chosen(ids: object) -> tuple[str, ...] | None:
        return None if ids is None else tuple(filter(known, _words(ids)))

    def families(by_id: object) -> dict[str, str]:
        found = {}
        for key, one in expect(by_id, dict).items():
            entry, what = ("settings", "families", key), f"The model error of {quoted(key)}"
            family = (
                salvage.read(what, one, _family, USUAL, entry=entry) if known(key, entry) else None
            )
            if family:
                found[key] = family
        return found

    def modes(by_id: object) -> dict[str, tuple[str, ...]]:
        def codes(key: str, listed: object) -> tuple[str, ...]:
            restricted = Settings(modes={key: _words(listed)}).modes
            catalogue.restricted(tuple(restricted.items()))
            return restricted[key]

        found = {}
        for key, one in expect(by_id, dict).items():
            entry, what = ("settings", "modes", key), f"The failure modes of {quoted(key)}"
            if known(key, entry):
                found[key] = salvage.read(what, one, partial(codes, key), USUAL, entry=entry)
        return {key: kept for key, kept in found.items() if kept}

    def column(name: object) -> str:
        if wanted := _word(name):
            table.field(wanted)
        return wanted

    def materials(one: object) -> Materials:
        return salvage.fill("the materials", Materials(), one, _MATERIALS, "settings", "materials")

    settings = salvage.fill(
        "the settings",
        Settings(own_models=models),
        {"modes": {}, **stored}
        if isinstance(stored, dict) and version < _FIRST_WITH_MODES
        else stored,
        {
            **_SETTINGS,
            "models": chosen,
            "families": families,
            "modes": modes,
            "materials": materials,
        },
        "settings",
    )
    options: Readers = {
        "models": chosen,
        "inverse": lambda inverse: expect(inverse, bool),
        "known_cov": lambda cov: None if cov is None else _number(cov),
        **dict.fromkeys(("group_by", "column", "property_column"), column),
    }
    assessment = salvage.fill(
        "the assessment", AssessmentOptions(), record.get("assessment"), options, "assessment"
    )
    loads = salvage.fill(
        "the loads", Loads(), record.get("loads"), {"permanent": _load, "variable": _load}, "loads"
    )
    return Study(table, settings, assessment, loads, tuple(salvage.parts))


def _family(name: object) -> str:
    require_family(_word(name), "its family")
    return _word(name)


def _distribution_record(distribution: Distribution) -> dict[str, Any]:
    return {"family": distribution.family, **vars(distribution)}


def _distribution(record: dict[str, Any]) -> Distribution:
    parameters = {k: expect(v, float) for k, v in expect(record, dict).items() if k != "family"}
    return FAMILIES[expect(record["family"], str)](**parameters)


def case_record(case: DesignCase) -> dict[str, Any]:
    """A change of units can make a typed number infinite, which JSON holds only as text."""
    values = {
        k: v if isinstance(v, str) or math.isfinite(v) else str(v) for k, v in case.values.items()
    }
    return {**vars(case), "values": values}


def case_from_record(record: dict[str, Any]) -> DesignCase:
    from nsm_gui.core.design.cases import find_kind  # slow, and not needed at start-up

    values = expect(expect(record, dict)["values"], dict)
    return DesignCase(
        _word(record["name"]),
        find_kind(_word(record["check"])).id,
        {key: v if isinstance(v, str) else _number(v) for key, v in values.items()},
        expect(record["customary"], bool),
    )


def product_record(product: Product) -> dict[str, Any]:
    """A whole number is written as it will be after a reopening."""
    return {k: float(v) if isinstance(v, int) else v for k, v in vars(product).items()}


def products_from_record(records: object, salvage: Salvage) -> tuple[Product, ...]:
    """No example takes the place of one that cannot be read."""
    names: set[str] = set()

    def product(record: dict[str, Any]) -> Product:
        def entry(key: str) -> str | float | None:
            value = expect(record, dict)[key]
            return None if value is None else _number(value) if INPUTS[key].unit else _word(value)

        found = product_from({key: entry(key) for key in INPUTS})
        if name_key(found.name) in names:
            raise ValueError("another product has its name")
        names.add(name_key(found.name))
        return found

    if isinstance(records, list) and len(records) > MAX_PRODUCTS:
        error = ValueError(f"it is past the limit of {MAX_PRODUCTS} products")
        salvage.keep("The end of the list of products", records[MAX_PRODUCTS:], error)
        records = records[:MAX_PRODUCTS]
    return tuple(salvage.read_each("product", records, product))


def with_models_pinned(project: Project, notes: list[str]) -> Project:
    """Each case keeps the model that designed it when the project was saved."""
    before = project
    for case in (case for case in project.cases if MODEL in case.values):
        from nsm_gui.core.design.basis import with_model_pinned  # as in case_from_record

        project = with_model_pinned(project, case)
    notes += (
        f"The model {quoted(new.name)} of {quoted(study.table.name)} is now {new.id}, because "
        f"a design case means another by {old.id}."
        for earlier, study in zip(before.studies, project.studies, strict=True)
        for old, new in zip(earlier.settings.own_models, study.settings.own_models, strict=True)
        if old.id != new.id
    )
    return project


def kinds_at_stake(index: dict[str, Any], position: int) -> tuple[str, ...]:
    """Those whose cases this unreadable table may have designed. The table on show comes first."""
    if position == index.get("current"):
        return tuple(KINDS)
    stated = [table.get("kind") if isinstance(table, dict) else None for table in index["tables"]]
    shown = [kind for other, kind in enumerate(stated) if other == index.get("current")]
    possible = [kind for kind in KINDS if kind == stated[position]] or KINDS
    return tuple(kind for kind in possible if kind not in shown)


def details_record(details: ReportDetails) -> dict[str, Any]:
    logo = base64.b64encode(details.logo).decode()
    return {**vars(details), "logo": logo, "left_out": sorted(details.left_out)}


def details_from_record(record: object, salvage: Salvage) -> ReportDetails:
    def logo(stored: object) -> bytes:
        picture = base64.b64decode(_word(stored), validate=True)
        return picture and logo_png(picture, "it")

    readers: Readers = {
        **dict.fromkeys(("project", "engineer", "checked_by", "date", "paper"), _word),
        "logo": logo,
        "left_out": lambda sections: frozenset(_words(sections)),
    }
    return salvage.fill("the report", ReportDetails(), record, readers, "details")


def dataset_from_record(record: object) -> Dataset | None:
    if record is None:
        return None
    return Dataset(**{key: _word(words) for key, words in expect(record, dict).items()})


def origin_from_record(record: dict[str, Any]) -> Origin:
    def passed_over(stored: dict[str, Any]) -> PassedOver:
        rows = tuple(expect(row, int) for row in expect(stored["rows"], list))
        if not rows:
            raise ValueError("a reason for passing over rows has no rows")
        return PassedOver(expect(stored["reason"], str), rows)

    def addition(stored: dict[str, Any]) -> Addition:
        numbers = (expect(stored[key], int) for key in ("first", "last", "offset"))
        return Addition(expect(stored["source"], str), *numbers)

    headers = map(_words, expect(record["headers"], list))
    return Origin(
        passed_over=tuple(map(passed_over, expect(record["passed_over"], list))),
        headers=tuple((name, header) for name, header in headers),
        additions=tuple(map(addition, expect(record.get("additions", []), list))),
        emptied=tuple(
            (_word(name), tuple(expect(row, int) for row in expect(rows, list)))
            for name, rows in expect(record.get("emptied", []), list)
        ),
    )


def _words(values: object) -> tuple[str, ...]:
    return tuple(expect(value, str) for value in expect(values, list))


def _named_numbers(pairs: object) -> tuple[tuple[str, float], ...]:
    return tuple((expect(name, str), expect(value, float)) for name, value in expect(pairs, list))


def _own_model(record: dict[str, Any]) -> OwnModel:
    group = None
    if stored := expect(record, dict)["group"]:
        low, high = stored["limits"] or (None, None)
        limits = None if low is None else (expect(low, float), expect(high, float))
        group = Group(expect(stored["column"], str), expect(stored["value"], str), limits)
    return OwnModel(
        **{key: expect(record[key], str) for key in ("id", "name", "formula", "base", "origin")},
        coefficients=_named_numbers(record["coefficients"]),
        modes=_words(record["modes"]),
        random_inputs=_named_numbers(record["random_inputs"]),
        group=group,
    )


def _load(record: dict[str, Any]) -> Load:
    return Load(_word(record["family"]), *(_number(record[k]) for k in ("mean", "cov", "factor")))


_SETTINGS: Readers = {
    "beta": _number,
    "alpha_r": _number,
    "draws": lambda draws: expect(draws, int),
    "seed": lambda seed: expect(seed, int),
    "method": _word,  # last, since a simulation must suit the others
}
_MATERIALS: Readers = {
    "ffu": _distribution,
    "Ef": _distribution,
    "fc_family": _word,
    "fc_cov": _number,
    "gamma_c": _number,
}
