"""The Windows installer, with a stand-in for the app.

It is run under Wine only: on Windows it would replace the developer's own installation.
"""

import os
import shutil
import subprocess
import time
import zipfile
from contextlib import contextmanager

import pytest
from PIL import Image

ENTRY = r"HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\NSMStudio"
CLASSES = r"HKCU\Software\Classes"
UNINSTALLER, LIST = "uninstall-nsm-studio.exe", "nsm-studio-files.txt"
FILES = {
    "1.0": ["LICENCE.txt", "_internal/both.dll", "_internal/old/é $1 [a].pyd"],
    "2.0": ["LICENCE.txt", "_internal/both.dll", "_internal/new/new.pyd", "NEWS.txt"],
}
# Makes the file C:\running, and runs until that is gone.
PROGRAM = """
Target amd64-unicode
OutFile program.exe
SilentInstall silent
RequestExecutionLevel user
Section
  FileOpen $0 C:\\running w
  FileClose $0
  Sleep 50
  IfFileExists C:\\running -1
SectionEnd
"""


@pytest.fixture(scope="module")
def installers(script, tmp_path_factory):
    maker = script("windows_installer")
    if not maker.has_nsis():
        pytest.skip("needs a 64-bit NSIS")
    folder = tmp_path_factory.mktemp("two versions")
    (folder / "program.nsi").write_text(PROGRAM)
    subprocess.run(["makensis", "-V2", folder / "program.nsi"], check=True)
    Image.new("RGB", (32, 32)).save(folder / "icon.ico")
    made = {}
    for version, names in FILES.items():
        path = folder / f"nsm-studio-{version}-windows-amd64.zip"
        with zipfile.ZipFile(path, "w") as archive:
            archive.write(folder / "icon.ico", "nsm-studio/nsm-studio.ico")
            for name in ("nsm-gui.exe", "nsm.exe"):
                archive.write(folder / "program.exe", f"nsm-studio/{name}")
            for name in names:
                archive.writestr(f"nsm-studio/{name}", version)
        made[version] = maker.make_installer(path)
    return made


class Computer:
    def __init__(self, prefix, installers):
        self.drive, self.installers = prefix / "drive_c", installers
        self.environment = {
            "PATH": os.environ["PATH"],
            "LC_ALL": "C.UTF-8",
            "WINEPREFIX": str(prefix),
            "WINEDEBUG": "-all",
            "WINEDLLOVERRIDES": "mscoree=;mshtml=;winemenubuilder.exe=d;winedbg.exe=d",
        }

    def run(self, *command):
        quiet = subprocess.DEVNULL
        return subprocess.call(
            command, env=self.environment, stdout=quiet, stderr=quiet, timeout=300
        )

    def path(self, folder):
        return "\\".join(("C:", *folder.relative_to(self.drive).parts))

    def install(self, version, folder=None):
        # Split, because Wine would put quotation marks round a word with spaces.
        where = f"/D={self.path(folder)}".split() if folder else []
        return self.run("wine", self.installers[version], "/S", *where)

    def uninstall(self, folder):
        """As Windows does it, from a copy, but so that its end can be awaited."""
        copy = shutil.copy(folder / UNINSTALLER, self.drive / "copy.exe")
        return self.run("wine", copy, "/S", *f"_?={self.path(folder)}".split())

    def write(self, key, value, name=None):
        place = ("/v", name) if name else ("/ve",)
        assert self.run("wine", "reg", "add", key, *place, "/d", value, "/f") == 0

    def read(self, key):
        """The key as the text of a .reg file, or None if there is no such key."""
        if self.run("wine", "reg", "export", key, r"C:\key.reg", "/y"):
            return None
        return (self.drive / "key.reg").read_text("utf-16").replace("\\\\", "\\")

    def shortcuts(self):
        return list(self.drive.glob("users/*/AppData/Roaming/Microsoft/**/NSM Studio.lnk"))

    @contextmanager
    def running(self, program):
        sign = self.drive / "running"
        with subprocess.Popen(["wine", program], env=self.environment) as process:
            try:
                while not sign.exists():
                    assert process.poll() is None
                    time.sleep(0.05)
                yield
            finally:
                sign.unlink(missing_ok=True)


@pytest.fixture(scope="module")
def wine(installers, tmp_path_factory):
    if not shutil.which("wine"):
        pytest.skip("needs Wine")
    prefix = tmp_path_factory.mktemp("wine")
    computer = Computer(prefix, installers)
    computer.run("wineserver", "--persistent=60")
    assert computer.run("wine", "winecfg", "-v", "win10") == 0
    yield computer
    computer.run("wineserver", "--kill")
    shutil.rmtree(prefix, ignore_errors=True)


@pytest.fixture
def computer(wine):
    yield wine
    for key in (ENTRY, f"{ENTRY}_is1", rf"{CLASSES}\.nsmproj"):
        wine.run("wine", "reg", "delete", key, "/f")
    for shortcut in wine.shortcuts():
        shortcut.unlink()


@pytest.fixture
def folder(computer, tmp_path):
    return computer.drive / tmp_path.name / "Génie civil 橋"


def save(folder, *names):
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text("mine")
    return dict.fromkeys(names, b"mine")


def contents(folder):
    files = (file for file in folder.rglob("*") if file.is_file())
    return {file.relative_to(folder).as_posix(): file.read_bytes() for file in files}


def test_the_installer_is_64_bit_needs_no_administrator_and_states_its_version(installers):
    assert installers["2.0"].name == "nsm-studio-2.0-windows-amd64-setup.exe"
    program = installers["2.0"].read_bytes()
    assert b"PE\0\0\x64\x86" in program
    assert b'level="asInvoker"' in program
    assert "ProductVersion\x002.0\0".encode("utf-16-le") in program


@pytest.mark.parametrize(
    ("version", "numbers"),
    [("0.5.0", (0, 5, 0, 0)), ("1.12rc3", (1, 12, 0, 0)), ("2.0.1.dev4", (2, 0, 1, 0))],
)
def test_a_version_becomes_four_numbers(script, version, numbers):
    assert script("windows_installer").version_numbers(version) == numbers


def test_only_the_windows_zip_becomes_an_installer(script, tmp_path):
    with pytest.raises(SystemExit, match=r"other\.zip is not the zip"):
        script("windows_installer").make_installer(tmp_path / "other.zip")


@pytest.mark.exhaustive
class TestUnderWine:
    def test_an_uninstall_undoes_an_install(self, computer):
        assert computer.install("1.0") == 0
        (folder,) = computer.drive.glob("users/*/AppData/Local/Programs/NSM Studio")
        assert set(FILES["1.0"]) < set(contents(folder))
        assert len(computer.shortcuts()) == 1
        assert '@="NSMStudio.Project"' in computer.read(rf"{CLASSES}\.nsmproj")
        command = rf'@="\"{computer.path(folder)}\nsm-gui.exe\" \"%1\""'
        assert command in computer.read(rf"{CLASSES}\NSMStudio.Project")
        assert computer.uninstall(folder) == 0
        assert not folder.exists()
        assert not computer.shortcuts()
        for key in (ENTRY, rf"{CLASSES}\.nsmproj", rf"{CLASSES}\NSMStudio.Project"):
            assert computer.read(key) is None

    def test_an_upgrade_leaves_the_users_files_and_no_old_ones(self, computer, folder):
        mine = save(folder, "thesis.docx")
        assert computer.install("1.0", folder) == 0
        mine |= save(folder, "Pont é.nsmproj", "_internal/beam.nsmproj")
        assert computer.install("2.0") == 0
        found = contents(folder)
        assert found.items() >= (mine | dict.fromkeys(FILES["2.0"], b"2.0")).items()
        assert not (folder / "_internal" / "old").exists()
        assert '"DisplayVersion"="2.0"' in computer.read(ENTRY)
        assert computer.uninstall(folder) == 0
        assert contents(folder) == mine

    def test_a_new_folder_replaces_the_old_but_one_that_the_user_made_stays(self, computer, folder):
        first, second = folder / "first", folder / "second"
        second.mkdir(parents=True)
        assert computer.install("1.0", first) == computer.install("2.0", second) == 0
        assert not first.exists()
        assert computer.uninstall(second) == 0
        assert list(second.iterdir()) == []

    def test_a_file_of_the_users_is_never_overwritten(self, computer, folder):
        mine = save(folder, "licence.txt")
        assert computer.install("1.0", folder) == 4
        assert contents(folder) == mine
        (folder / "licence.txt").rename(folder / "NEWS.txt")
        assert computer.install("1.0", folder) == 0
        before = contents(folder)
        assert computer.install("2.0", folder) == 4
        assert contents(folder) == before

    @pytest.mark.parametrize("encoding", ["utf-16", "utf-8"])
    def test_a_list_that_setup_did_not_write_is_not_obeyed(self, computer, folder, encoding):
        save(folder, "bridge.nsmproj")
        (folder / LIST).write_text("notes\r\nbridge.nsmproj\r\n", encoding)
        before = contents(folder)
        assert computer.install("1.0", folder) == 4
        assert contents(folder) == before

    def test_a_damaged_list_stops_an_uninstall_and_a_move(self, computer, folder):
        assert computer.install("1.0", folder) == 0
        (folder / LIST).write_text((folder / LIST).read_text("utf-16"), "utf-8")
        before = contents(folder)
        assert computer.uninstall(folder) == 5
        assert computer.install("2.0", folder.with_name("elsewhere")) == 4
        assert contents(folder) == before
        assert computer.read(ENTRY)

    def test_a_file_where_a_folder_must_go_leaves_the_old_version(self, computer, folder):
        assert computer.install("1.0", folder) == 0
        save(folder, "_internal/new")
        before = contents(folder)
        assert computer.install("2.0") == 4
        assert contents(folder) == before

    def test_a_folders_name_may_end_in_a_backslash(self, computer):
        assert computer.run("wine", computer.installers["1.0"], "/S", "/D=C:\\ends\\") == 0
        assert (computer.drive / "ends" / "nsm-gui.exe").exists()

    @pytest.mark.parametrize("program", ["nsm-gui.exe", "nsm.exe"])
    def test_nothing_changes_while_the_app_is_open(self, computer, folder, program):
        assert computer.install("1.0", folder) == 0
        before = contents(folder)
        with computer.running(folder / program):
            assert computer.install("2.0") == 3
            assert computer.install("2.0", folder / "elsewhere") == 3
            assert computer.uninstall(folder) == 3
        assert contents(folder) == before
        assert computer.install("2.0") == 0

    def test_another_programs_association_stays(self, computer, folder):
        assert computer.install("1.0", folder) == 0
        computer.write(rf"{CLASSES}\Other.Project\shell\open\command", "other.exe")
        computer.write(rf"{CLASSES}\.nsmproj", "Other.Project")
        assert computer.install("2.0") == computer.uninstall(folder) == 0
        left = computer.read(rf"{CLASSES}\.nsmproj")
        assert '@="Other.Project"' in left
        assert "NSMStudio" not in left

    def test_the_association_of_a_program_that_is_gone_is_taken(self, computer, folder):
        computer.write(rf"{CLASSES}\.nsmproj", "Gone.Project")
        assert computer.install("1.0", folder) == 0
        assert '@="NSMStudio.Project"' in computer.read(rf"{CLASSES}\.nsmproj")

    def test_removing_a_copy_leaves_the_installation(self, computer, folder):
        assert computer.install("1.0", folder) == 0
        assert computer.uninstall(shutil.copytree(folder, folder.with_name("copy"))) == 0
        assert computer.read(ENTRY)
        assert computer.shortcuts()

    def test_an_installation_by_inno_setup_must_be_removed_first(self, computer, folder):
        save(folder, "unins000.exe")
        computer.write(f"{ENTRY}_is1", computer.path(folder) + "\\", "InstallLocation")
        assert computer.install("2.0", folder / "new") == 6
        (folder / "unins000.exe").unlink()
        assert computer.install("2.0", folder / "new") == 0

    @pytest.mark.parametrize(
        "target",
        ["relative", r"Q:\no\drive", r"C:\file", r"C:\file\in", r"C:\q?x", "C:\\" + "long" * 60],
    )
    def test_an_unusable_folder_is_refused_not_replaced_by_another(self, computer, target):
        save(computer.drive, "file")
        assert computer.run("wine", computer.installers["1.0"], "/S", f"/D={target}") == 5
        assert computer.read(ENTRY) is None
