# PyInstaller's recipe for the one-folder app. build_app.py runs it.

import re
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_submodules, copy_metadata

sys.path.insert(0, SPECPATH)
from licences import NOTICES, distributions_of, licence_text
from run import OLDEST_MACOS
from windows_installer import version_numbers

from nsm_gui.version import APP_NAME, __version__

ROOT = Path(SPECPATH).parent
BUILD = ROOT / "build"

UNUSED_MODULES = [
    *("hypothesis", "IPython", "mypy", "openpyxl", "psutil", "pygments", "pytest", "rich"),
    *("openturns", "setuptools", "shapely", "sqlalchemy", "structuralcodes", "tkinter", "xlwt"),
    *("pyqtgraph.examples", "pyqtgraph.opengl", "PIL._avif", "readline", "sqlite3"),
    *(f"PySide6.Qt{name}" for name in ("DBus", "Qml", "Quick", "Test", "UiTools")),
]
# Plugins for embedded screens and networks, and what only they need. GTK's would bring all of GTK.
UNUSED_FILES = re.compile(
    r"/(translations|egldeviceintegrations|generic|networkinformation|tls|sample_data)/"
    r"|q(eglfs|linuxfb|minimal|vkkhr|vnc|gtk3|tvirtualkeyboard)"
    r"|Qt6?(EglFS|EglFs|Qml|Quick|VirtualKeyboard)|opengl32sw"
)

analysis = Analysis(
    [str(ROOT / "packaging" / "frozen_entry.py")],
    pathex=[str(ROOT)],
    datas=[(str(ROOT / name), f"nsm_gui/_bundled/{name}") for name in ("data", "docs", "resources")],
    # Both load parts of themselves by name, on first use.
    hiddenimports=[*collect_submodules("nsm_gui"), "scipy.special"],
    excludes=UNUSED_MODULES,
    # It finds its templates by way of its own folders, which must therefore exist.
    module_collection_mode={"docx": "pyz+py"},
    hooksconfig={"matplotlib": {"backends": ["Agg"]}},
)


def wanted(entries):
    return [
        (name, source, kind)
        for name, source, kind in entries
        if not UNUSED_FILES.search(Path(name).as_posix())
    ]


def without_orphans(binaries):
    """Leave out the system libraries that only the dropped plugins needed."""
    from PyInstaller.depend.bindepend import get_imports

    system = {name for name, source, _ in binaries if source.startswith(("/lib", "/usr/lib"))}
    system -= {name for name, _, kind in binaries if kind == "EXTENSION" or "libpython" in name}
    own = (source for name, source, _ in binaries if name not in system)
    needed = {library for source in own for library, _ in get_imports(source)}
    return [entry for entry in binaries if entry[0] not in system - needed]


def version_information(name, description):
    """What Windows shows under Properties, and as the program's name in Open with."""
    if sys.platform != "win32":
        return None
    from PyInstaller.utils.win32 import versioninfo as info

    numbers = version_numbers(__version__)
    fields = {
        "CompanyName": "The NSM Studio maintainers",
        "FileDescription": description,
        "FileVersion": __version__,
        "InternalName": name,
        "LegalCopyright": re.search("Copyright.*", (ROOT / "LICENSE").read_text("utf-8"))[0],
        "OriginalFilename": f"{name}.exe",
        "ProductName": APP_NAME,
        "ProductVersion": __version__,
    }
    english, unicode = 0x0409, 0x04B0
    strings = [info.StringStruct(*field) for field in fields.items()]
    return info.VSVersionInfo(
        info.FixedFileInfo(filevers=numbers, prodvers=numbers),
        [
            info.StringFileInfo([info.StringTable(f"{english:04X}{unicode:04X}", strings)]),
            info.VarFileInfo([info.VarStruct("Translation", [english, unicode])]),
        ],
    )


binaries, datas = wanted(analysis.binaries), wanted(analysis.datas)
if sys.platform == "linux":  # there, get_imports also lists what the imports need
    binaries = without_orphans(binaries)

libraries = distributions_of(source for _, source, _ in (*analysis.pure, *binaries))
licences = BUILD / NOTICES
licences.write_text(licence_text(libraries, [source for _, source, _ in binaries]), "utf-8")
datas.append((licences.name, str(licences), "DATA"))
for folder, place in (found for library in libraries for found in copy_metadata(library.name)):
    datas += Tree(folder, prefix=place, excludes=["RECORD", "direct_url.json"])

modules = PYZ(analysis.pure)
icon = {"win32": "icon.ico", "darwin": "icon.icns"}.get(sys.platform)
icon = icon and str(BUILD / icon)
programs = [
    EXE(
        modules,
        analysis.scripts,
        name=name,
        console=console,
        icon=icon,
        version=version_information(name, description),
        exclude_binaries=True,
    )
    for name, console, description in (
        ("nsm-gui", False, APP_NAME),
        ("nsm", True, f"{APP_NAME} command line"),
    )
]
app = COLLECT(*programs, binaries, datas, name="nsm-studio")

if sys.platform == "darwin":
    BUNDLE(
        app,
        name=f"{APP_NAME}.app",
        icon=icon,
        version=__version__,
        bundle_identifier="org.nsm-studio.app",
        info_plist={
            "CFBundleExecutable": "nsm-gui",
            "LSBackgroundOnly": False,
            "LSMinimumSystemVersion": f"{OLDEST_MACOS}.0",
            "NSHighResolutionCapable": True,
            "CFBundleDocumentTypes": [
                {
                    "CFBundleTypeName": f"{APP_NAME} project",
                    "CFBundleTypeExtensions": ["nsmproj"],
                    "CFBundleTypeRole": "Editor",
                    "LSHandlerRank": "Owner",
                },
                {
                    "CFBundleTypeName": "Spreadsheet",
                    "CFBundleTypeExtensions": ["xlsx", "xlsm", "xls", "ods", "csv", "tsv"],
                    "CFBundleTypeRole": "Viewer",
                    "LSHandlerRank": "Alternate",
                },
            ],
        },
    )
