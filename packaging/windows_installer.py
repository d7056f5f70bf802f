"""Makes the Windows installer from the app's zip, on any system that has a 64-bit NSIS.

python packaging/windows_installer.py dist/nsm-studio-VERSION-windows-amd64.zip

Needs nothing but Python and makensis.
"""

import re
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

RECIPE = Path(__file__).resolve().parent / "windows" / "installer.nsi"
# The list's first line. It must never change: later installers know the list by it.
SIGNATURE = "NSM Studio Setup installed these files, and will delete them. Do not edit this list."
NSIS_ADVICE = (
    "The installer needs an NSIS that builds 64-bit installers, such as Debian's package nsis. "
    "The one from NSIS's own site builds only 32-bit ones."
)


def has_nsis() -> bool:
    if not shutil.which("makensis"):
        return False
    with tempfile.TemporaryDirectory() as scratch:
        empty = ("Target amd64-unicode", "OutFile empty.exe", "Section", "SectionEnd")
        trial = ["makensis", *(f"-X{line}" for line in empty)]
        return not subprocess.run(trial, cwd=scratch, capture_output=True, check=False).returncode


def version_numbers(version: str) -> tuple[int, ...]:
    """The four numbers that Windows wants: 0.6rc1 gives 0, 6, 0, 0."""
    release = re.split(r"[^\d.]", version)[0].strip(".").split(".")
    return tuple(map(int, [*release, "0", "0", "0"][:4]))


def installed_names(app: Path) -> list[str]:
    """What the installer owns, in the order to remove it. A folder's name ends in a backslash.

    The programs come first, so that a half-removed app cannot be started.
    """
    paths = sorted(app.rglob("*"))
    files = sorted((path for path in paths if path.is_file()), key=lambda file: file.parent != app)
    folders = [path for path in reversed(paths) if path.is_dir()]
    return [
        "\\".join(path.relative_to(app).parts) + "\\" * path.is_dir() for path in files + folders
    ]


def make_installer(archive: Path) -> Path:
    named = re.fullmatch(r"nsm-studio-(\d[\w.]*)-windows-amd64\.zip", archive.name)
    if not (named and zipfile.is_zipfile(archive)):
        sys.exit(f"{archive} is not the zip that the build makes on 64-bit Windows.")
    installer = archive.resolve().with_name(f"{archive.stem}-setup.exe")
    with tempfile.TemporaryDirectory() as scratch:
        shutil.unpack_archive(archive, scratch)
        app = Path(scratch, "nsm-studio")
        names = installed_names(app)
        listed = "".join(f"{name}\r\n" for name in (SIGNATURE, *names))
        Path(scratch, "nsm-studio-files.txt").write_bytes(f"\ufeff{listed}".encode("utf-16-le"))
        values = {
            "SOURCE": scratch,
            "INSTALLER": installer,
            "VERSION": named[1],
            "VERSION_NUMBERS": ".".join(map(str, version_numbers(named[1]))),
            "SIGNATURE": SIGNATURE,
            "LONGEST_NAME": max(map(len, names)),
        }
        definitions = [f"-D{name}={value}" for name, value in values.items()]
        subprocess.run(["makensis", "-V2", "-WX", *definitions, str(RECIPE)], check=True)
    return installer


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    if not has_nsis():
        sys.exit(NSIS_ADVICE)
    print(f"Built {make_installer(Path(sys.argv[1]))}.")
