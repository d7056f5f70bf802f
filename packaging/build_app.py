"""Builds the self-contained app, and this system's package of it, in ``dist``.

Start it with ``python packaging/run.py build``.
"""

import platform
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

from licences import NOTICES, require_gnu_texts
from PIL import Image
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer
from windows_installer import NSIS_ADVICE, has_nsis, make_installer

from nsm_gui.version import APP_NAME, __version__

PACKAGING = Path(__file__).resolve().parent
ROOT = PACKAGING.parent
BUILD, DIST = ROOT / "build", ROOT / "dist"
APP, BUNDLE = DIST / "nsm-studio", DIST / f"{APP_NAME}.app"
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
    shutil.copy(BUILD / NOTICES, APP)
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


def windows_packages() -> Path:
    """Makes the zip, and from it the installer if NSIS is at hand. Gives the last one made."""
    shutil.copy(BUILD / "icon.ico", APP / "nsm-studio.ico")
    archive = Path(shutil.make_archive(str(DIST / RELEASE), "zip", DIST, APP.name))
    if has_nsis():
        return make_installer(archive)
    print(f"No installer was made. {NSIS_ADVICE} There, give the zip to windows_installer.py.")
    return archive


def macos_image() -> Path:
    path = DIST / f"{RELEASE}.dmg"
    command = ["hdiutil", "create", "-ov", "-volname", APP_NAME, "-srcfolder", str(BUNDLE)]
    subprocess.run([*command, str(path)], check=True)
    return path


def main() -> None:
    BUILD.mkdir(exist_ok=True)
    draw_icons()
    freeze()
    require_gnu_texts(BUNDLE / "Contents" / "Resources" if sys.platform == "darwin" else APP)
    if sys.platform == "linux":
        strip_symbols()
    size = megabytes(APP)
    if size > LARGEST_MEGABYTES:
        sys.exit(f"The app takes {size:.0f} MB, and should stay below {LARGEST_MEGABYTES}.")
    package = {"win32": windows_packages, "darwin": macos_image}.get(sys.platform, linux_archive)()
    print(f"Built {package}: {package.stat().st_size / 1e6:.0f} MB, {size:.0f} MB unpacked.")


if __name__ == "__main__":
    main()
