"""Saving over a project when nobody can be asked: what would be lost is kept beside it."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import takewhile
from pathlib import Path

from nsm_gui.core.errors import InputError
from nsm_gui.core.notation import listing
from nsm_gui.core.numbers import format_number
from nsm_gui.core.products import EXAMPLE_PRODUCTS
from nsm_gui.core.project import Project, ReportDetails
from nsm_gui.core.provisions.own import OwnModel
from nsm_gui.core.specimens.kind import Field
from nsm_gui.core.specimens.table import SpecimenTable
from nsm_gui.files.disk import copy_file, digest_on_disk, name_beside, names_beside
from nsm_gui.files.export import stored_cells
from nsm_gui.files.project_file import load_project, save_project


def save_keeping_old(project: Project, path: Path, replacing: str | None) -> list[str]:
    """Gives the warnings. ``replacing`` is as for ``write_file``."""
    old = _readable(path)
    lost = listing(lacking(project, old)) if old else ""
    if not (lost if old else _has_content(path)):
        save_project(project, path, replacing=replacing)
        return []
    earlier = _earlier_copy(path, old, replacing)
    copy = earlier or name_beside(path)
    if not earlier:
        copy_file(path, copy)
    try:
        save_project(project, path, replacing=replacing)
    except InputError:
        if not earlier:  # the old file is still in its place
            with suppress(OSError):
                copy.unlink()
        raise
    why = f"held {lost} that the new one lacks" if old else "could not be read"
    return [f"The old {path.name} {why}, so it is kept as {copy}."]


def lacking(new: Project, old: Project) -> list[str]:
    """The kinds of work that only ``old`` holds. Settings are what a rerun is meant to change."""
    tables, models, usual = [study.table for study in new.studies], _models(new), ReportDetails()
    held = {
        "tables or rows": all(
            any(_holds(table, study.table) for table in tables) for study in old.studies
        ),
        "design cases": all(case in new.cases for case in old.cases),
        "models": all(model in models for model in _models(old)),
        "products": all(one in (*new.products, *EXAMPLE_PRODUCTS) for one in old.products),
        "report details": all(
            value in (getattr(usual, key), getattr(new.details, key))
            for key, value in vars(old.details).items()
        ),
        "unreadable parts": set(old.all_set_aside) <= set(new.all_set_aside),
    }
    return [name for name, is_held in held.items() if not is_held]


def _readable(path: Path) -> Project | None:
    with suppress(InputError):
        return load_project(path)
    return None


def _has_content(path: Path) -> bool:
    with suppress(OSError):
        return path.stat().st_size > 0
    return False


def _earlier_copy(path: Path, old: Project | None, digest: str | None) -> Path | None:
    """A script that saves two projects to one name in turn would add two copies with each run."""
    for copy in takewhile(Path.is_file, names_beside(path)):
        with suppress(InputError):
            if digest_on_disk(copy) == digest:
                return copy
            if old and not lacking(load_project(copy), old):
                return copy
    return None


def _models(project: Project) -> list[OwnModel]:
    return [replace(m, id="") for study in project.studies for m in study.settings.own_models]


def _holds(table: SpecimenTable, other: SpecimenTable) -> bool:
    """Whether it has each of the other's rows, with its tick and all its cells."""
    if not len(other):
        return True
    fields = [field for field in other.fields if not other.is_empty(field)]
    headers = {field.name: field.header for field in table.fields}
    if table.kind is not other.kind or any(headers.get(f.name) != f.header for f in fields):
        return False
    return Counter(_rows(other, fields)) <= Counter(_rows(table, fields))


def _rows(table: SpecimenTable, fields: list[Field]) -> Iterator[tuple[object, ...]]:
    def cells(field: Field) -> list[str]:
        """As text, since an impossible number comes back from a file as that."""
        stored = stored_cells(table, table.field(field.name), slice(None))
        return [format_number(c) if isinstance(c, float) else c or "" for c in stored]

    return zip(table.used.tolist(), *map(cells, fields), strict=True)
