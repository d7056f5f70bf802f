"""Remembers the user's answers for a set of headers, for the next file that has the same."""

import hashlib
from dataclasses import astuple, replace
from typing import Any

from nsm_gui.files.importing.choices import ColumnChoice, ImportChoices
from nsm_gui.files.importing.pipeline import Preview
from nsm_gui.ui.preferences import recall, remember

_MOST_REMEMBERED = 50


def _signature(preview: Preview) -> str:
    headers = preview.layout.headers if preview.layout else {}
    named = [(column, header.text) for column, header in headers.items()]
    return hashlib.sha256(ascii(named).encode()).hexdigest()[:20]


def remember_mapping(accepted: Preview) -> None:
    choices = accepted.choices
    if not (choices.columns or choices.values or choices.kind):
        return
    record = {
        "kind": accepted.kind and accepted.kind.id,
        "columns": [astuple(choice) for choice in choices.columns],
        "values": [(*key, code) for key, code in choices.values.items()],
    }
    known = recall("mappings", dict[str, Any]())
    known.pop(_signature(accepted), None)
    known[_signature(accepted)] = record
    remember("mappings", dict(list(known.items())[-_MOST_REMEMBERED:]))


def remembered_choices(preview: Preview) -> ImportChoices | None:
    """Only where the user has not mapped this file already."""
    record = recall("mappings", dict[str, Any]()).get(_signature(preview))
    if (
        record is None
        or preview.choices.columns
        or preview.choices.kind not in (None, record.get("kind"))
    ):
        return None
    try:
        return replace(
            preview.choices,
            kind=record["kind"],
            columns=tuple(ColumnChoice(*choice) for choice in record["columns"]),
            values={(name, written): code for name, written, code in record["values"]},
        )
    except (KeyError, TypeError, ValueError):
        return None
