"""Gathers the licences of all that the self-contained app holds."""

import shutil
import subprocess
import sysconfig
from collections.abc import Iterable, Iterator
from importlib import metadata
from pathlib import Path

_RULE = "=" * 79
_LICENCE_NAMES = ("LICEN", "COPYING", "NOTICE")
_QT = """Qt, PySide6 and Shiboken are copyright The Qt Company Ltd. and others, and are used
under the GNU Lesser General Public License 3: https://www.gnu.org/licenses/lgpl-3.0.txt
They are unmodified shared libraries, which you may replace. Their source is at https://code.qt.io
The parts inside Qt (ICU, PDFium and others) are listed with their licences in the folders
*.dist-info/sboms of this app, as are those inside typst and python-calamine."""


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
    common = sorted(Path("/usr/share/common-licenses").glob("*-*"))
    sections += [(file.name, _read(file)) for file in common]
    return "\n".join(f"{_RULE}\n{name}\n{_RULE}\n{text.strip()}\n" for name, text in sections)


def _read(file: Path) -> str:
    return file.read_text(encoding="utf-8", errors="replace")


def _python() -> tuple[str, str]:
    files = (Path(sysconfig.get_path(place), "LICENSE.txt") for place in ("stdlib", "data"))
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
