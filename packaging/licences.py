"""Gathers the licences of all that the self-contained app holds."""

import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from importlib import metadata
from pathlib import Path

NOTICES = "THIRD-PARTY-LICENCES.txt"
_RULE = "=" * 79
_LICENCE_NAMES = ("LICEN", "COPYING", "NOTICE")
_QT = """Qt, PySide6 and Shiboken are copyright The Qt Company Ltd. and others, and are used
under the GNU Lesser General Public License 3. Its text is below (LGPL-3), with that of the
GNU General Public License 3 (GPL-3), which it incorporates.
They are unmodified shared libraries, which you may replace. Their source is at https://code.qt.io
The parts inside Qt (ICU, PDFium and others) are listed with their licences in the folders
*.dist-info/sboms of this app, as are those inside typst and python-calamine."""
_DEBIAN_TEXTS = Path("/usr/share/common-licenses")
_GNU_TEXTS = Path(__file__).resolve().parent / "gnu"
# The title and the last words of each text that must go with Qt.
_GNU_MARKS = {
    "LGPL-3": (
        "GNU LESSER GENERAL PUBLIC LICENSE Version 3, 29 June 2007",
        "permanent authorization for you to choose that version for the Library.",
    ),
    "GPL-3": (
        "GNU GENERAL PUBLIC LICENSE Version 3, 29 June 2007",
        "accompanies a copy of the Program in return for a fee.",
    ),
}


def distributions_of(files: Iterable[str]) -> list[metadata.Distribution]:
    """The installed libraries that any of the files belongs to."""
    wanted = {Path(file) for file in files}
    found = {
        library.name: library
        for library in metadata.distributions()
        if any(Path(str(library.locate_file(file))) in wanted for file in library.files or ())
    }
    return [found[name] for name in sorted(found, key=str.casefold) if name != "nsm-studio"]


def licence_text(libraries: Iterable[metadata.Distribution], binaries: Iterable[str]) -> str:
    sections = [("Qt", _QT), _python(), *map(_library, libraries), *_system_libraries(binaries)]
    # Debian's notices, and Qt's, refer to these texts without repeating them.
    files = (*_DEBIAN_TEXTS.glob("*-*"), *_GNU_TEXTS.iterdir())
    sections += sorted({file.name: _read(file) for file in files}.items())
    return "\n".join(f"{_RULE}\n{name}\n{_RULE}\n{text.strip()}\n" for name, text in sections)


def require_gnu_texts(folder: Path) -> None:
    """Stops the build unless the notices in this folder of the app hold the LGPL and the GPL."""
    file = folder / NOTICES
    text = " ".join(_read(file).split()) if file.exists() else ""
    for name, marks in _GNU_MARKS.items():
        if not all(mark in text for mark in marks):
            sys.exit(f"{file} lacks the text of the {name}, which must go with Qt.")


def _read(file: Path) -> str:
    return file.read_text(encoding="utf-8", errors="replace")


def _python() -> tuple[str, str]:
    files = (
        Path(place, "LICENSE.txt") for place in (sysconfig.get_path("stdlib"), sys.base_prefix)
    )
    text = next((_read(file) for file in files if file.exists()), "")
    return (
        "Python",
        text or "Python Software Foundation License: https://www.python.org/psf/license",
    )


def _library(library: metadata.Distribution) -> tuple[str, str]:
    files = (f for f in library.files or () if f.name.upper().startswith(_LICENCE_NAMES))
    texts = dict.fromkeys(_read(Path(str(file.locate()))) for file in files)
    stated = library.metadata.get_all("License-Expression") or library.metadata.get_all("License")
    if not (texts or stated):
        raise RuntimeError(f"{library.name} states no licence.")
    return f"{library.name} {library.version}", "\n\n".join(texts or stated or ())


def _system_libraries(binaries: Iterable[str]) -> Iterator[tuple[str, str]]:
    names = [f"*/{Path(file).name}" for file in binaries if file.startswith(("/lib", "/usr/lib"))]
    if names and shutil.which("dpkg-query"):
        owners = subprocess.run(
            ["dpkg-query", "--search", *names], capture_output=True, text=True, check=False
        )
        for package in sorted({line.split(":")[0] for line in owners.stdout.splitlines()}):
            if (notice := Path("/usr/share/doc", package, "copyright")).exists():
                yield package, _read(notice)
