"""On Windows, tries the zip and the installer that are in ``dist``, as a user would.

It installs NSM Studio and removes it again, so it refuses a computer that already has it.
"""

import ctypes
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

if sys.platform != "win32":
    sys.exit("This needs Windows.")

import winreg

DIST = Path(__file__).resolve().parents[1] / "dist"
ENTRY = r"Software\Microsoft\Windows\CurrentVersion\Uninstall\NSMStudio"
SHORTCUT = Path(os.environ["APPDATA"], "Microsoft/Windows/Start Menu/Programs/NSM Studio.lnk")
SELF_TEST_LOG = Path(tempfile.gettempdir(), "nsm-self-test.log")
PATIENCE_SECONDS = 600


def expect(holds: object, claim: str) -> None:
    if not holds:
        sys.exit(f"Failed: {claim}")
    print(f"Passed: {claim}", flush=True)


def succeeds(command: str) -> bool:
    """The command is one string, because /D= must get no quotation marks."""
    return subprocess.call(command, timeout=PATIENCE_SECONDS) == 0


def registered(name: str, place: str = ENTRY) -> str:
    try:
        with winreg.OpenKey(winreg.HKEY_CURRENT_USER, place) as key:
            return winreg.QueryValueEx(key, name)[0]
    except OSError:
        return ""


def command_for_projects() -> str:
    answer, ask_for_command = ctypes.create_unicode_buffer(1024), 1
    size = ctypes.byref(ctypes.c_ulong(len(answer)))
    ctypes.windll.shlwapi.AssocQueryStringW(0, ask_for_command, ".nsmproj", "open", answer, size)
    return answer.value


def states_version(program: Path, version: str) -> bool:
    library = ctypes.windll.version
    block = ctypes.create_string_buffer(library.GetFileVersionInfoSizeW(str(program), None))
    library.GetFileVersionInfoW(str(program), 0, len(block), block)
    return f"{version}\0".encode("utf-16-le") in block.raw


def try_programs(folder: Path, version: str) -> None:
    window, command_line = folder / "nsm-gui.exe", folder / "nsm.exe"
    SELF_TEST_LOG.unlink(missing_ok=True)
    passed = succeeds(f'"{window}" --self-test')
    if SELF_TEST_LOG.exists():
        sys.stdout.buffer.write(SELF_TEST_LOG.read_bytes())
    expect(passed, "the self-test")
    printed = subprocess.check_output([command_line, "calibrate", "--json"])
    expect(json.loads(printed), "the command line calibrates")
    for program in (window, command_line):
        expect(states_version(program, version), f"{program.name} states its version")


def try_installer(installer: Path, folder: Path, version: str) -> None:
    expect(states_version(installer, version), "the installer states its version")
    expect(succeeds(f'"{installer}" /S /D={folder}'), "a silent install")
    expect(registered("DisplayVersion") == version, "it is in the list of apps")
    expect(SHORTCUT.exists(), "it is in the Start menu")
    expect(rf"{folder.name}\nsm-gui.exe" in command_for_projects(), "it opens projects")

    project = folder / "Pont à Évora.nsmproj"
    project.write_text("mine")
    expect(succeeds(f'"{installer}" /S'), "a second install, over the first")
    try_programs(folder, version)

    # The uninstaller hands over to a copy of itself, whose last step is to leave the list.
    subprocess.run(registered("QuietUninstallString"), check=True)
    deadline = time.monotonic() + PATIENCE_SECONDS
    while registered("DisplayName") and time.monotonic() < deadline:
        time.sleep(0.5)
    expect(not registered("DisplayName"), "a silent uninstall")
    expect(list(folder.iterdir()) == [project], "only the user's project is left")
    expect(not SHORTCUT.exists(), "the shortcut is gone")
    expect(not registered("", r"Software\Classes\.nsmproj"), "the association is gone")


def main() -> None:
    if registered("DisplayName"):
        sys.exit("NSM Studio is installed here, and this trial would remove it.")
    installers = list(DIST.glob("nsm-studio-*-setup.exe"))
    if len(installers) != 1:
        sys.exit(f"{DIST} should hold one installer, and holds {len(installers)}.")
    installer, version = installers[0], installers[0].name.split("-")[2]
    with tempfile.TemporaryDirectory() as scratch:
        unpacked = Path(scratch, "Clé USB")
        shutil.unpack_archive(DIST / installer.name.replace("-setup.exe", ".zip"), unpacked)
        try_programs(unpacked / "nsm-studio", version)
        try_installer(installer, Path(scratch, "Génie civil", "NSM Studio é"), version)


if __name__ == "__main__":
    main()
