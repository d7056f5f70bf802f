"""Builds the self-contained app, and this system's package of it, in ``dist``.

Start it with ``python packaging/run.py build``.
"""

import os
import platform
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

from PIL import Image
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

from nsm_gui.version import APP_NAME, __version__

PACKAGING = Path(__file__).resolve().parent
ROOT = PACKAGING.parent
BUILD, DIST = ROOT / "build", ROOT / "dist"
APP = DIST / "nsm-studio"
RELEASE = f"nsm-studio-{__version__}-{platform.system()}-{platform.machine()}".lower()
LARGEST_MEGABYTES = 450
# Not every library: strip corrupts those that were patched to find their bundled companions.
WITH_DEBUG_SYMBOLS = ("fontTools", "kiwisolver", "lxml", "pandas", "python3.*", "typst")


def draw_icons() -> None:
    picture = QImage(1024, 1024, QImage.Format.Format_ARGB32)
    picture.fill(Qt.GlobalColor.transparent)
    with QPainter(picture) as painter:
        QSvgRenderer(str(ROOT / "resources" / "icon.svg")).render(painter)
    picture.save(str(BUILD / "icon.png"))
    for name in ("icon.ico", "icon.icns"):
        Image.open(BUILD / "icon.png").save(BUILD / name)


def freeze() -> None:
    command = [sys.executable, "-m", "PyInstaller", "--noconfirm", "--clean", "--log-level=WARN"]
    command += [f"--workpath={BUILD / 'work'}", f"--distpath={DIST}"]
    subprocess.run([*command, str(PACKAGING / "nsm-studio.spec")], check=True)
    shutil.copy(BUILD / "THIRD-PARTY-LICENCES.txt", APP)
    shutil.copy(ROOT / "LICENSE", APP / "LICENCE.txt")


def strip_symbols() -> None:
    inside = APP / "_internal"
    files = [file for folder in WITH_DEBUG_SYMBOLS for file in inside.glob(f"{folder}/**/*.so")]
    subprocess.run(["strip", "--strip-unneeded", *files, *inside.glob("libpython*")], check=True)


def megabytes(folder: Path) -> float:
    return sum(file.lstat().st_size for file in folder.rglob("*")) / 1e6


def linux_archive() -> Path:
    for name in ("install.sh", "uninstall.sh", "nsm-studio.desktop", "nsm-studio.xml"):
        shutil.copy(PACKAGING / "linux" / name, APP)
    shutil.copy(ROOT / "resources" / "icon.svg", APP / "nsm-studio.svg")
    path = DIST / f"{RELEASE}.tar.gz"
    with tarfile.open(path, "w:gz", compresslevel=4) as archive:
        archive.add(APP, APP.name)
    return path


def windows_installer() -> Path:
    usual = Path(os.environ.get("PROGRAMFILES(X86)", ""), "Inno Setup 6")
    compiler = shutil.which("iscc") or shutil.which("iscc", path=usual)
    if not compiler:
        sys.exit(f"The app is in {APP}. To make its installer too, install Inno Setup 6.")
    recipe = PACKAGING / "windows" / "installer.iss"
    subprocess.run([compiler, f"/DVersion={__version__}", f"/F{RELEASE}", str(recipe)], check=True)
    return DIST / f"{RELEASE}.exe"


def macos_image() -> Path:
    path, bundle = DIST / f"{RELEASE}.dmg", DIST / f"{APP_NAME}.app"
    command = ["hdiutil", "create", "-ov", "-volname", APP_NAME, "-srcfolder", str(bundle)]
    subprocess.run([*command, str(path)], check=True)
    return path


def main() -> None:
    BUILD.mkdir(exist_ok=True)
    draw_icons()
    freeze()
    if sys.platform == "linux":
        strip_symbols()
    size = megabytes(APP)
    if size > LARGEST_MEGABYTES:
        sys.exit(f"The app takes {size:.0f} MB, and should stay below {LARGEST_MEGABYTES}.")
    package = {"win32": windows_installer, "darwin": macos_image}.get(sys.platform, linux_archive)()
    print(f"Built {package}: {package.stat().st_size / 1e6:.0f} MB, {size:.0f} MB unpacked.")


if __name__ == "__main__":
    main()
