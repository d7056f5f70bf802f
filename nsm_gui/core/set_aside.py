"""A part of a project's file that could not be read, and what stands in for it."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

STAND_IN = "Another table is in use instead."
ROW_COUNT = ("table", "rows")
"""The entry of a table that has other rows than it was saved with."""
BY_MODEL = (("families",), ("modes",))
"""Settings that no other table inherits."""

_BEHIND_A_FACTOR = ("method", "beta", "alpha_r", "families", "modes", "materials")
_BEHIND_A_SIMULATION = ("draws", "seed")
_WHOLE_RECORDS = (("settings", "families"), ("settings", "modes"), ("table", "origin"))


@dataclass(frozen=True)
class SetAside:
    """Each save writes it back as it was."""

    explanation: str
    record: str = field(repr=False)
    """Its JSON."""
    rows: bytes = field(default=b"", repr=False)
    entry: tuple[str, ...] = ()
    """Where a default took its place, such as ``("settings", "beta")``."""
    kinds: tuple[str, ...] = ()
    """The kinds of test for which another table may be in use in its place."""

    @property
    def cause(self) -> str:
        return self.explanation.partition(". It is kept in the file")[0].removesuffix(".")

    @cached_property
    def models(self) -> dict[str, str]:
        """The names of the own models in it, by id."""
        found: dict[str, str] = {}

        def note(record: dict[str, object]) -> None:
            if isinstance(key := record.get("id"), str):
                found[key] = name if isinstance(name := record.get("name"), str) else key

        try:
            json.loads(self.record, object_hook=note)
        except (ValueError, RecursionError):
            return found
        return found

    def is_behind_factors(self, simulated: bool) -> bool:
        keys = _BEHIND_A_FACTOR + _BEHIND_A_SIMULATION * simulated
        return self.entry[:1] == ("settings",) and (len(self.entry) == 1 or self.entry[1] in keys)

    def is_set_again(self, values: Mapping[str, object], defaults: Mapping[str, object]) -> bool:
        """One new value does not make up for a whole record of them."""
        if len(self.entry) < 2 or self.entry in _WHOLE_RECORDS:
            return False
        return _at(values, self.entry) != _at(defaults, self.entry)

    def accepted(self) -> "SetAside":
        """Still kept, but the user has agreed to do without it."""
        return replace(self, explanation=self.explanation.removesuffix(f" {STAND_IN}"), kinds=())


def _at(value: object, entry: tuple[str, ...]) -> object:
    for key in entry:
        value = value.get(key) if isinstance(value, Mapping) else getattr(value, key, None)
    return value
