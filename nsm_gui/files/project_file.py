"""The ``.nsmproj`` file: a zip archive of JSON, described in ``docs/project-file.md``."""

import io
import json
from collections.abc import Iterable, Iterator
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from nsm_gui.core.errors import InputError
from nsm_gui.core.notation import quoted
from nsm_gui.core.products import EXAMPLE_PRODUCTS, Product
from nsm_gui.core.project import Project, ReportDetails, Study
from nsm_gui.core.set_aside import STAND_IN, SetAside
from nsm_gui.core.specimens.kinds import KINDS
from nsm_gui.core.specimens.nsm_bond import NSM_BOND
from nsm_gui.core.specimens.table import SpecimenTable
from nsm_gui.files.disk import ANYTHING, digest_of, open_archive, read_file, write_file
from nsm_gui.files.records import (
    case_from_record,
    case_record,
    details_from_record,
    details_record,
    expect,
    kinds_at_stake,
    product_record,
    products_from_record,
    settings_record,
    study_from_record,
    with_models_pinned,
)
from nsm_gui.files.salvage import UNREADABLE, Salvage, cause_of, name_of
from nsm_gui.files.table_records import row_lines, table_from_record, table_record
from nsm_gui.files.unknown_keys import unknown_entries
from nsm_gui.version import APP_NAME, __version__

PROJECT_ENDING = ".nsmproj"
FORMAT = "nsm-studio-project"
FORMAT_VERSION = 4

_FIRST_WITH_PRODUCTS = 3
_INDEX = "project.json"
_LARGEST_INDEX = 64 * 2**20
_LARGEST_MEMBER_HEADER = 1000


@dataclass(frozen=True)
class FileState:
    """A project's file, as it was when it was last read or written."""

    path: Path
    digest: str | None


@dataclass(frozen=True)
class Stored:
    project: Project
    digest: str
    continues: FileState | None = None
    """In a recovery copy, the file that it is a later state of."""
    notes: tuple[str, ...] = ()
    """Besides the project's own cautions."""


class _TooNew(InputError):
    pass


def is_project(path: Path) -> bool:
    return path.suffix.lower() == PROJECT_ENDING


def save_project(
    project: Project,
    path: Path,
    *,
    replacing: str | None = ANYTHING,
    continues: FileState | None = None,
) -> str:
    """Gives the digest of the new file. ``replacing`` is as for ``write_file``."""
    content = _archive(project, continues)
    _require_whole(project, content, path)
    write_file(path, content, reopenable=True, replacing=replacing)
    return digest_of(content)


def load_project(path: Path) -> Project:
    return read_project_file(path).project


def read_project_file(path: Path) -> Stored:
    content = read_file(path)
    try:
        return _stored(content, path.name)
    except _TooNew:
        raise
    except UNREADABLE as error:
        raise InputError(
            f"{path.name} is damaged, or is not an {APP_NAME} project: {cause_of(error)}."
        ) from None


def _require_whole(project: Project, content: bytes, path: Path) -> None:
    """By opening it: no list of checks could keep up with all that the reader refuses."""
    try:
        reopened = _stored(content, "it").project
    except UNREADABLE as error:
        raise InputError(
            f"Cannot save {path}: it would not open again ({cause_of(error)}). "
            "Nothing was overwritten."
        ) from None
    known = {part.explanation for part in project.all_set_aside}
    for part in reopened.all_set_aside:
        if part.explanation not in known:
            cause = part.explanation.partition(" It is kept in the file")[0]
            raise InputError(
                f"Cannot save {path}: it would not open whole. {cause} Nothing was overwritten."
            )


def _rows_part(number: int) -> str:
    return f"tables/{number}.jsonl"


def _study_record(study: Study, number: int) -> dict[str, Any]:
    return {
        **table_record(study.table),
        "rows_in": _rows_part(number),
        "settings": settings_record(study.settings),
        "assessment": asdict(study.assessment),
        "loads": asdict(study.loads),
        "set_aside": [],
    }


def _index_record(project: Project) -> dict[str, Any]:
    """Without the parts that have members of their own in the archive."""
    return {
        "format": FORMAT,
        "version": FORMAT_VERSION,
        "written_by": f"{APP_NAME} {__version__}",
        "current": project.current,
        "tables": [],
        "cases": [case_record(case) for case in project.cases],
        "products": [product_record(product) for product in project.products],
        "report": details_record(project.details),
        "set_aside": [],
    }


def _archive(project: Project, continues: FileState | None) -> bytes:
    """With no time in it, so that the same work gives the same bytes."""
    parts: dict[str, Iterable[bytes]] = {
        _rows_part(number): row_lines(study.table)
        for number, study in enumerate(project.studies, start=1)
    }

    def set_aside(kept: tuple[SetAside, ...]) -> Iterator[dict[str, object]]:
        for part in kept:
            rows = f"set-aside/{len(parts)}.jsonl" if part.rows else None
            parts.update({rows: [part.rows]} if rows else {})
            yield {**asdict(part), "rows": rows}

    tables = [
        _study_record(study, number) | {"set_aside": list(set_aside(study.set_aside))}
        for number, study in enumerate(project.studies, start=1)
    ]
    index = _index_record(project) | {
        "tables": tables,
        "set_aside": list(set_aside(project.set_aside)),
    }
    if continues:
        index["continues"] = {"path": str(continues.path.absolute()), "digest": continues.digest}
    output = io.BytesIO()
    with ZipFile(output, "w", ZIP_DEFLATED, compresslevel=1) as archive:
        for name, lines in {_INDEX: [json.dumps(index, indent=2).encode()], **parts}.items():
            with archive.open(name, "w") as member:
                member.writelines(lines)
    return output.getvalue()


def _stored(content: bytes, name: str) -> Stored:
    archive = open_archive(content, name)
    if archive.getinfo(_INDEX).file_size > _LARGEST_INDEX:
        raise ValueError(f"{_INDEX} is past the limit of 64 MB")
    index = expect(json.loads(archive.read(_INDEX)), dict)
    if index["format"] != FORMAT or expect(index["version"], int) < 1:
        raise ValueError("it is not a project")
    if index["version"] > FORMAT_VERSION:
        raise _TooNew(
            f"{name} was saved by a newer {APP_NAME} (file format {index['version']}; "
            f"this one reads up to {FORMAT_VERSION}). Update the app to open it."
        )
    notes: list[str] = []
    project = _Reader(archive, content, index["version"], notes).project(index)
    return Stored(project, digest_of(content), _continued(index.get("continues")), tuple(notes))


def _continued(record: Any) -> FileState | None:
    match record:
        case {"path": str(path), "digest": str() | None as digest}:
            return FileState(Path(path), digest)
    return None


@dataclass(frozen=True)
class _Reader:
    archive: ZipFile
    content: bytes
    version: int
    notes: list[str]
    used: set[str] = field(default_factory=set)
    """The archive's members that something refers to."""

    def project(self, index: dict[str, Any]) -> Project:
        salvage, studies = Salvage(self.notes), {}
        self._set_aside_before(index, salvage)
        first_cause = "it has no table"
        for position, record in enumerate(expect(index["tables"], list)):
            rows = self._rows_of(record, position + 1)
            try:
                studies[position] = self._study(rows, expect(record, dict))
            except UNREADABLE as error:
                what = name_of("table", record, position + 1)
                first_cause = cause_of(error) if position == 0 else first_cause
                was_shown = position == index.get("current")
                instead = STAND_IN * was_shown
                left, kinds = self._whatever_is_left_of(rows), kinds_at_stake(index, position)
                salvage.keep(what, record, error, instead, left, kinds=kinds)
        cases = tuple(salvage.read_each("design case", index.get("cases"), case_from_record))
        details = details_from_record(index.get("report"), salvage)
        products: tuple[Product, ...] = EXAMPLE_PRODUCTS
        if self.version >= _FIRST_WITH_PRODUCTS or "products" in index:
            products = products_from_record(index.get("products"), salvage)
        own_products = set(products) - set(EXAMPLE_PRODUCTS)
        if not (studies or cases or own_products) and details == ReportDetails():
            raise ValueError(first_cause)
        studies = studies or {0: Study(SpecimenTable.from_columns(NSM_BOND, {}))}

        def position_of(current: object) -> int:
            if not 0 <= (position := expect(current, int)) < max(len(index["tables"]), 1):
                raise ValueError("there is no such table")
            return list(studies).index(position) if position in studies else 0

        instead = f"{quoted(next(iter(studies.values())).table.name)} is in use instead."
        what, shown = "The choice of table", index.get("current")
        current = salvage.read(
            what, shown, position_of, instead, entry=("current",), kinds=tuple(KINDS)
        )
        project = Project(tuple(studies.values()), current or 0, cases, details, products=products)
        written = _index_record(project) | {"continues": None}
        unknown = unknown_entries(index, written, salvage.parts, "the project")
        whole = replace(project, set_aside=(*salvage.parts, *unknown, *self._unused_rows(index)))
        return with_models_pinned(whole, self.notes)

    def _rows_of(self, record: object, number: int) -> str:
        named = record.get("rows_in") if isinstance(record, dict) else None
        self.used.add(name := named if isinstance(named, str) else _rows_part(number))
        return name

    def _unused_rows(self, index: dict[str, Any]) -> Iterator[SetAside]:
        by_position = any(isinstance(one, dict) and "rows_in" not in one for one in index["tables"])
        doubt = " If a table was taken out of the file, those after it may show the wrong rows."
        for name in sorted(set(self.archive.namelist()) - self.used):
            # macOS adds a hidden twin of each file to an archive that is packed by hand.
            is_rows = name.endswith(".jsonl") and not name.rpartition("/")[2].startswith(".")
            if is_rows and (rows := self._whatever_is_left_of(name)):
                yield SetAside(
                    f"The rows in {quoted(name)} belong to no table. "
                    f"They are kept in the file, but not used.{doubt * by_position}",
                    json.dumps(name),
                    rows,
                )

    def _study(self, member: str, record: dict[str, Any]) -> Study:
        salvage = Salvage(self.notes)
        self._set_aside_before(record, salvage)
        with self.archive.open(member) as rows:
            table = table_from_record(record, rows, self.version, salvage)
        study = study_from_record(table, record, self.version, salvage)
        unknown = unknown_entries(record, _study_record(study, 1), study.set_aside, "the table")
        return replace(study, set_aside=(*study.set_aside, *unknown)) if unknown else study

    def _set_aside_before(self, owner: dict[str, Any], salvage: Salvage) -> None:
        def part(record: dict[str, Any]) -> SetAside:
            rows = self._whatever_is_left_of(expect(record["rows"], str)) if record["rows"] else b""
            explanation, stored = (expect(record[key], str) for key in ("explanation", "record"))
            entry, kinds = (
                tuple(expect(word, str) for word in expect(record.get(key, []), list))
                for key in ("entry", "kinds")
            )
            return SetAside(explanation, stored, rows, entry, kinds)

        kept = salvage.read_each("part set aside", owner.get("set_aside", []), part)
        salvage.parts += kept

    def _whatever_is_left_of(self, name: str) -> bytes:
        """Its content or, if that cannot be unpacked, its bytes as they stand in the archive."""
        self.used.add(name)
        if name not in self.archive.namelist():
            return b""
        try:
            return self.archive.read(name)
        except UNREADABLE:
            member = self.archive.getinfo(name)
            start = member.header_offset
            return self.content[start : start + _LARGEST_MEMBER_HEADER + member.compress_size]
