"""A design case as a TOML file."""

import datetime
import json
import tomllib
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from nsm_gui.core.design.beam.check import BOND, FACTOR_INPUTS
from nsm_gui.core.design.cases import CASE_KINDS, find_kind
from nsm_gui.core.errors import InputError
from nsm_gui.core.members.case import (
    FACTORS,
    CaseError,
    DesignCase,
    Input,
    Value,
    is_calibrated,
    relevant_inputs,
    with_defaults,
)
from nsm_gui.core.members.whole_beam.inputs import EBR, NSM
from nsm_gui.core.members.wording import as_listed, not_one_of, suggestion
from nsm_gui.core.notation import listing, one_line, quoted
from nsm_gui.core.numbers import format_number
from nsm_gui.core.project import PAPERS, ReportDetails
from nsm_gui.core.specimens.units import shown_unit
from nsm_gui.files.disk import read_file
from nsm_gui.files.logo import read_logo
from nsm_gui.files.sheets.encodings import decode

_DETAILS = ("project", "engineer", "checked_by", "date", "paper")
_TEXT_KEYS = ("check", "name", "units", "tests", "logo", *_DETAILS)
_WORDS: dict[str, Collection[str]] = {"check": CASE_KINDS, "units": ("SI", "US"), "paper": PAPERS}
_FILES = ("tests", "logo")
_OF_ANY_FRP = {"la", "Vend", "Mend", "eps_0", BOND, *(one.key for one in FACTOR_INPUTS)}
_MOST_UNKNOWN = 20
_LARGEST = 2**20


@dataclass(frozen=True)
class CaseFile:
    case: DesignCase
    details: ReportDetails
    tests: Path | None
    """The spreadsheet or project that calibrated factors come from."""


def load_case(path: Path, *, for_any_frp: bool = False) -> CaseFile:
    """``for_any_frp`` lets a beam hold keys that only the FRP still to be found will read."""
    content = read_file(path)
    if len(content) > _LARGEST:
        raise InputError(f"{path.name} is past the limit of 1 MB for a design case.")
    source = decode(content, path.name, None)[0]
    try:
        keys = tomllib.loads(source)
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path.name} is not valid TOML: {error}.") from None
    except (ValueError, RecursionError):
        raise InputError(
            f"{path.name} is not valid TOML: a value is too long or nested too deeply."
        ) from None
    try:
        return case_from_keys(keys, path, for_any_frp=for_any_frp)
    except CaseError as error:
        raise InputError(f"{path.name}: {error}") from None


def case_from_keys(
    keys: Mapping[str, Any], path: Path = Path("Case"), *, for_any_frp: bool = False
) -> CaseFile:
    keys = _with_listed_keys(keys, _TEXT_KEYS)
    words = {key: _text(key, keys[key]) for key in _TEXT_KEYS if key in keys}
    if "check" not in words:
        near = [key for key in keys if suggestion(key, ["check"])]
        hint = f"; {quoted(near[0])} is not a key" if near else ""
        raise CaseError({"check": f'it is needed, as in check = "anchorage"{hint}'})
    check = find_kind(words["check"])
    inputs = {one.key: one for one in check.inputs}
    keys = _with_listed_keys(keys, known := [*inputs, *_TEXT_KEYS])
    if unknown := [key for key in keys if key not in known][:_MOST_UNKNOWN]:
        raise CaseError({quoted(key)[1:-1]: _unknown(key, known) for key in unknown})
    customary = words.get("units") == "US"
    values = {key: _value(inputs[key], keys[key], customary) for key in keys if key in inputs}

    for prefix in ("", "shear_"):
        shape, bf, df = (prefix + key for key in ("shape", "bf", "df"))
        if shape in inputs and df in values and not {bf, shape} & set(values):
            values[shape] = "round"

    # An input that would be ignored is as dangerous as a misspelt one.
    relevant = {one.key for one in relevant_inputs(values, check.inputs)}
    for technique in (NSM, EBR) if for_any_frp else ():
        other = relevant_inputs({**values, "technique": technique}, check.inputs)
        relevant |= {one.key for one in other} & _OF_ANY_FRP
    idle = [key for key in values if key not in relevant] + ["tests"] * (
        "tests" in words and not is_calibrated(values)
    )
    if idle:
        raise CaseError(
            dict.fromkeys(
                idle, "the other keys leave it without effect, so remove it or change them"
            )
        )
    logo = read_logo(path.parent / words["logo"]) if "logo" in words else b""
    details: dict[str, Any] = {key: words[key] for key in _DETAILS if key in words}
    return CaseFile(
        DesignCase(words.get("name", path.stem), check.id, values, customary),
        ReportDetails(**details, logo=logo),
        path.parent / words["tests"] if "tests" in words else None,
    )


def edits(before: DesignCase, after: DesignCase) -> tuple[dict[str, Value], list[str]]:
    """The keys to set, in the case's own units, and those to remove, to turn one into the other."""
    inputs = relevant_inputs(after.values, find_kind(after.check).inputs)
    kept = {one.key: one for one in inputs if one.key in after.values}
    had = with_defaults(before.values, tuple(inputs))
    changed = {
        key: _as_typed(one, after.values[key], after.customary)
        for key, one in kept.items()
        if had.get(key) != after.values[key]
    }
    removed = [key for key in before.values if key not in kept]
    return changed, removed + ["tests"] * (is_calibrated(before.values) and FACTORS in removed)


def toml_line(key: str, value: Value) -> str:
    if isinstance(value, str):
        return f"{key} = {json.dumps(one_line(value), ensure_ascii=False)}"
    return f"{key} = {format_number(value)}"


def _as_typed(one: Input, value: Value, customary: bool) -> Value:
    """With digits enough that a groove which just meets its rule still does."""
    if isinstance(value, str):
        return value
    size = one.unit.size / shown_unit(one.unit, customary).size if one.unit else 1
    return float(f"{value * size:.15g}")


def _with_listed_keys(keys: Mapping[str, Any], known: Collection[str]) -> dict[str, Any]:
    typed: dict[str, str] = {}
    for key in keys:
        if (first := typed.setdefault(listed := as_listed(str(key), known), key)) != key:
            both = f"{quoted(str(first))} and as {quoted(str(key))}"
            raise CaseError({listed: f"it is given twice, as {both}"})
    return {listed: keys[key] for listed, key in typed.items()}


def _text(key: str, value: object) -> str:
    if not isinstance(value, str | datetime.date):
        raise CaseError({key: "must be text in quotation marks"})
    if key in _FILES and "\0" in str(value):
        raise CaseError({key: "must be the name of a file"})
    if key not in _WORDS:
        return str(value).strip() if key in _FILES else str(value)
    if (word := as_listed(str(value), _WORDS[key])) not in _WORDS[key]:
        raise CaseError({key: not_one_of(word, _WORDS[key])})
    return word


def _unknown(key: str, known: list[str]) -> str:
    return f"there is no such key; {suggestion(key, known) or f'the keys are {listing(known)}'}"


def _value(one: Input, value: object, customary: bool) -> Value:
    if isinstance(value, str):
        return as_listed(value, one.choices)
    if (
        one.prose
        or isinstance(value, bool)
        or not isinstance(value, int | float)
        or abs(value) > 1e300
    ):
        is_text = one.choices or one.prose
        raise CaseError(
            {one.key: f"must be {'text in quotation marks' if is_text else 'a number'}"}
        )
    if f"{value:g}" in one.choices:
        return f"{value:g}"
    if one.unit and customary:
        return value * shown_unit(one.unit, True).size / one.unit.size
    return float(value)
