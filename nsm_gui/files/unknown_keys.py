"""Entries of a project's file that no reader asks for, and that a save would therefore drop."""

import json
from collections.abc import Iterator, Sequence

from nsm_gui.core.notation import quoted
from nsm_gui.core.set_aside import SetAside

_NOT_SEARCHED = {"families", "modes", "values", "tables", "set_aside", "continues"}
"""Their keys are the user's, or they are searched on their own."""


def unknown_entries(
    stored: object, written: object, kept: Sequence[SetAside], owner: str
) -> tuple[SetAside, ...]:
    """``written`` is the record that a save would write, so no list of keys can fall behind."""
    whole = {part.record for part in kept}

    def search(one: object, models: list[object], place: str) -> Iterator[SetAside]:
        if not isinstance(one, dict | list) or (whole and json.dumps(one) in whole):
            return
        if isinstance(one, list):
            items = [item for model in models if isinstance(model, list | tuple) for item in model]
            records: list[object] = [item for item in items if isinstance(item, dict)]
            for item in one if records else ():
                yield from search(item, records, place)
            return
        known = [model for model in models if isinstance(model, dict)]
        for key, value in one.items() if known else ():
            if not any(key in model for model in known):
                yield SetAside(
                    f"The entry {quoted(key)} of {place} is unknown, and may be mistyped. "
                    "It is kept in the file, but not used.",
                    json.dumps({key: value}),
                )
            elif key not in _NOT_SEARCHED and isinstance(value, dict | list):
                yield from search(value, [model.get(key) for model in known], quoted(key))

    return tuple(search(stored, [written], owner))
