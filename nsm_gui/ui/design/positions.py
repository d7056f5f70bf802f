"""Follows a case through a change to the project's list of cases."""

from collections.abc import Sequence

from nsm_gui.core.members.case import DesignCase

Cases = Sequence[DesignCase]


def followed(position: int, before: Cases, after: Cases) -> int | None:
    """Where the case that stood at ``position`` is now. None if it is gone."""
    case, is_as_long = before[position], len(before) == len(after)
    if is_as_long and after[position].name == case.name:
        return position
    # An older file may hold two cases of one name.
    found = [i for i, one in enumerate(after) if one is case]
    found += (i for i, one in enumerate(after) if one.name == case.name)
    return found[0] if found else position if is_as_long else None


def changed(before: Cases, after: Cases) -> list[int]:
    """The positions in ``after`` of the cases that are new or different."""
    if len(before) == len(after):
        return [i for i, case in enumerate(after) if case != before[i]]
    return [i for i, case in enumerate(after) if case not in before]
