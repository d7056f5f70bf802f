"""Names the Linux packages that Qt needs and this computer lacks."""

from __future__ import annotations

import re
import shutil
import subprocess
from pathlib import Path

INSTALLERS = {
    "apt-get": "sudo apt-get install",
    "dnf": "sudo dnf install",
    "pacman": "sudo pacman -S",
}

# The package that holds each library, for each of the installers above.
PACKAGES = {
    "libEGL.so.1": ("libegl1", "libglvnd-egl", "libglvnd"),
    "libGL.so.1": ("libgl1", "libglvnd-glx", "libglvnd"),
    "libX11.so.6": ("libx11-6", "libX11", "libx11"),
    "libX11-xcb.so.1": ("libx11-xcb1", "libX11-xcb", "libx11"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus-libs", "dbus"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig", "fontconfig"),
    "libfreetype.so.6": ("libfreetype6", "freetype", "freetype2"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2", "glib2"),
    "libgssapi_krb5.so.2": ("libgssapi-krb5-2", "krb5-libs", "krb5"),
    "libgthread-2.0.so.0": ("libglib2.0-0", "glib2", "glib2"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon", "libxkbcommon"),
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11", "libxkbcommon-x11"),
    "libxcb.so.1": ("libxcb1", "libxcb", "libxcb"),
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm", "xcb-util-wm"),
    "libxcb-image.so.0": ("libxcb-image0", "xcb-util-image", "xcb-util-image"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms", "xcb-util-keysyms"),
    "libxcb-randr.so.0": ("libxcb-randr0", "libxcb", "libxcb"),
    "libxcb-render.so.0": ("libxcb-render0", "libxcb", "libxcb"),
    "libxcb-render-util.so.0": (
        "libxcb-render-util0",
        "xcb-util-renderutil",
        "xcb-util-renderutil",
    ),
    "libxcb-shape.so.0": ("libxcb-shape0", "libxcb", "libxcb"),
    "libxcb-shm.so.0": ("libxcb-shm0", "libxcb", "libxcb"),
    "libxcb-sync.so.1": ("libxcb-sync1", "libxcb", "libxcb"),
    "libxcb-util.so.1": ("libxcb-util1", "xcb-util", "xcb-util"),
    "libxcb-xfixes.so.0": ("libxcb-xfixes0", "libxcb", "libxcb"),
    "libxcb-xkb.so.1": ("libxcb-xkb1", "libxcb", "libxcb"),
}


def missing_libraries_advice(environment: Path, with_screen: bool) -> str:
    """What to install, or nothing if the dynamic linker finds all that Qt needs."""
    plugin = "libqxcb.so" if with_screen else "libqoffscreen.so"
    parts = (f"Qt/plugins/platforms/{plugin}", "QtPdfWidgets.*.so")
    files = [
        f for part in parts for f in environment.glob(f"lib/python*/site-packages/PySide6/{part}")
    ]
    if not shutil.which("ldd"):
        return ""
    linked = subprocess.run(["ldd", *map(str, files)], capture_output=True, text=True, check=False)
    return advice(linked.stdout, next(filter(shutil.which, INSTALLERS), "apt-get"))


def advice(ldd_output: str, installer: str) -> str:
    missing = sorted(set(re.findall(r"(\S+) => not found", ldd_output)))
    if not missing:
        return ""
    column = list(INSTALLERS).index(installer)
    packages = sorted({PACKAGES[name][column] for name in missing if name in PACKAGES})
    message = f"Qt needs system libraries that are not installed: {', '.join(missing)}."
    if packages:
        message += (
            f"\nInstall them, then try again:\n\n    {INSTALLERS[installer]} {' '.join(packages)}\n"
        )
    return message
