"""A design case as a TOML file."""

import datetime
import difflib
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from nsm_gui.core.design.checks import find_check
from nsm_gui.core.errors import InputError
from nsm_gui.core.members.case import (
    CaseError,
    DesignCase,
    Input,
    Value,
    is_calibrated,
    relevant_inputs,
)
from nsm_gui.core.notation import listing
from nsm_gui.core.project import ReportDetails
from nsm_gui.core.specimens.units import shown_unit
from nsm_gui.files.disk import read_file
from nsm_gui.files.logo import read_logo
from nsm_gui.files.sheets.encodings import decode

_DETAILS = ("project", "engineer", "checked_by", "date", "paper")
_TEXT_KEYS = ("check", "name", "units", "tests", "logo", *_DETAILS)
_LARGEST = 2**20


@dataclass(frozen=True)
class CaseFile:
    case: DesignCase
    details: ReportDetails
    tests: Path | None
    """The spreadsheet or project that calibrated factors come from."""


def load_case(path: Path) -> CaseFile:
    content = read_file(path)
    if len(content) > _LARGEST:
        raise InputError(f"{path.name} is past the limit of 1 MB for a design case.")
    try:
        return case_from_keys(tomllib.loads(decode(content, path.name, None)[0]), path)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError(f"{path.name} is not valid TOML: {error}.") from None
    except CaseError as error:
        raise InputError(f"{path.name}: {error}") from None


def case_from_keys(keys: Mapping[str, Any], path: Path = Path("Case")) -> CaseFile:
    words = {key: _text(key, keys[key]) for key in _TEXT_KEYS if key in keys}
    if "check" not in words:
        raise CaseError({"check": 'it is needed, as in check = "anchorage"'})
    check = find_check(words["check"])
    inputs = {one.key: one for one in check.inputs}
    if unknown := [key for key in keys if key not in (*inputs, *_TEXT_KEYS)]:
        raise CaseError({key: _unknown(key, [*inputs, *_TEXT_KEYS]) for key in unknown})
    if words.get("units", "SI") not in ("SI", "US"):
        raise CaseError({"units": 'must be "SI" or "US"'})
    customary = words.get("units") == "US"
    values = {key: _value(inputs[key], keys[key], customary) for key in keys if key in inputs}

    if "shape" in inputs and "df" in values and not {"bf", "shape"} & set(values):
        values["shape"] = "round"

    # An input that would be ignored is as dangerous as a misspelt one.
    relevant = {one.key for one in relevant_inputs(values, check.inputs)}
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


def _text(key: str, value: object) -> str:
    if not isinstance(value, str | datetime.date):
        raise CaseError({key: "must be text in quotation marks"})
    return str(value)


def _unknown(key: str, known: list[str]) -> str:
    by_case = {name.casefold(): name for name in known}
    close = difflib.get_close_matches(key.casefold(), list(by_case), n=1)
    hint = f"did you mean {by_case[close[0]]}" if close else f"the keys are {listing(known)}"
    return f"there is no such key; {hint}"


def _value(one: Input, value: object, customary: bool) -> Value:
    if isinstance(value, str):
        return value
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
