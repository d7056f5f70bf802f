"""Sets up NSM Studio's own Python environment the first time, then starts it.

    python packaging/run.py [FILE]      open the window
    python packaging/run.py test        run the tests, without a screen; --exhaustive=yes for all
    python packaging/run.py lint        check style, types and imports
    python packaging/run.py benchmark   measure speed and memory against other libraries
    python packaging/run.py mutate      find changes to the calculations that no test notices
    python packaging/run.py build       make the self-contained app, in dist
    python packaging/run.py nsm ...     the command line
    python packaging/run.py install X   only set up, with the optional extra X

Needs nothing but a 64-bit Python 3.11 to 3.14.

Its syntax stays old enough for any Python 3.7 to reach the version check.
"""

from __future__ import annotations

import hashlib
import os
import platform
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

from qt_libraries import missing_libraries_advice

# Those for which every pinned library has a wheel.
OLDEST_PYTHON, NEWEST_PYTHON = (3, 11), (3, 14)
OLDEST_MACOS = 14
ROOT = Path(__file__).resolve().parents[1]
ENVIRONMENT = ROOT / ".environment"
CONSTRAINTS = ROOT / "packaging" / "constraints.txt"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

# Later options win. Each process takes up to 1 GB, hence the limit.
TEST = ["-m", "pytest", "-n", "logical", "--maxprocesses=8", "--dist=worksteal", "--exhaustive=no"]
LINT = (
    ["-m", "ruff", "check", "."],
    ["-m", "ruff", "format", "--check", "."],
    ["-m", "mypy"],
    ["-c", "from importlinter.cli import lint_imports_command as lint; lint()"],
)


def unsuitable_python() -> str:
    """Why the pinned libraries cannot be installed here, with advice, or nothing if they can."""
    macos = platform.mac_ver()[0]
    # A Python built for an old macOS is told 10.16 on every newer one.
    if macos not in ("", "10.16") and int(macos.split(".")[0]) < OLDEST_MACOS:
        return f"NSM Studio needs macOS {OLDEST_MACOS} or later, as Qt does; this is {macos}."
    system = sysconfig.get_platform()
    if not OLDEST_PYTHON <= sys.version_info[:2] <= NEWEST_PYTHON:
        found = "Python {}.{}".format(*sys.version_info)
    elif sys.maxsize < 2**32:
        found = "a 32-bit Python"
    elif system == "win-arm64":
        found = "a Python for ARM64, not for x64"
    elif sysconfig.get_config_var("Py_GIL_DISABLED"):
        found = "a free-threaded Python"
    else:
        return ""
    oldest, newest = ("{}.{}".format(*version) for version in (OLDEST_PYTHON, NEWEST_PYTHON))
    command = f"py -{newest}" if system.startswith("win") else f"python{newest}"
    return (
        f"NSM Studio needs a 64-bit Python {oldest} to {newest}; this is {found}.\n"
        f"Install Python {newest} from python.org (this one can stay), then run:\n\n"
        f"    {command} packaging/run.py\n"
    )


def _recipe() -> str:
    """Changes whenever the environment has to be made again."""
    digest = hashlib.sha256(os.fsencode(f"{sys.version_info[:2]} {ROOT}"))
    for file in (ROOT / "pyproject.toml", CONSTRAINTS):
        digest.update(file.read_bytes())
    return digest.hexdigest()


def set_up(extra: str = "") -> None:
    """Install the app, with one of its optional extras, unless that has been done."""
    stamp = ENVIRONMENT / "installed.txt"
    done = stamp.read_text().split() if stamp.exists() and PYTHON.exists() else []
    if _recipe() not in done:
        print("Setting up NSM Studio. This takes a few minutes, once.", file=sys.stderr)
        done = []
        shutil.rmtree(ENVIRONMENT, ignore_errors=True)
        if subprocess.call([sys.executable, "-m", "venv", str(ENVIRONMENT)]):
            sys.exit(
                f"Could not create {ENVIRONMENT}. Check that the folder is writable. "
                "On Debian and Ubuntu, install the package python3-venv."
            )
    if (extra or _recipe()) in done:
        return
    install = [str(PYTHON), "-m", "pip", "install", "--disable-pip-version-check"]
    install += ["--only-binary", ":all:", "--constraint", str(CONSTRAINTS)]
    install += ["--no-binary", "yattag"]  # cosmic-ray needs it: pure Python, but it has no wheel
    install += ["--editable", f".[{extra}]" if extra else "."]
    # pip's chatter must not mix with a command's results.
    if subprocess.call(install, cwd=ROOT, stdout=sys.stderr):
        sys.exit(
            "The libraries could not be installed; the cause is above. The first start needs the "
            "internet."
        )
    stamp.write_text("\n".join([*done, _recipe(), extra]))


def _require_qt(with_screen: bool) -> None:
    if sys.platform == "linux":
        advice = missing_libraries_advice(ENVIRONMENT, with_screen)
        if advice:
            sys.exit(advice)


def main(arguments: list[str]) -> int:
    refusal = unsuitable_python()
    if refusal:
        sys.exit(refusal)
    command, rest = (arguments[0], arguments[1:]) if arguments else ("", [])
    python = str(PYTHON)
    if command in ("-h", "--help"):
        print((__doc__ or "").rsplit("\n\n", 1)[0])
        return 0
    if command == "test":
        set_up("test")
        _require_qt(with_screen=False)
        # Every process of the tests would compile the app and the tests again.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        return subprocess.call([python, *TEST, *rest], cwd=ROOT)
    if command == "lint":
        set_up("lint")
        return max(abs(subprocess.call([python, *check], cwd=ROOT)) for check in LINT)
    if command == "benchmark":
        set_up("test")
        set_up("peers")
        return subprocess.call([python, "-m", "tests.benchmarks", *rest], cwd=ROOT)
    if command == "mutate":
        if not hasattr(os, "fork"):
            sys.exit("Mutation testing forks for each mutant, so it needs Linux or macOS.")
        set_up("test")
        set_up("mutation")
        return subprocess.call([python, "-m", "tests.mutation", *rest], cwd=ROOT)
    if command == "build":
        set_up("build")
        _require_qt(with_screen=True)  # the app takes copies of these libraries with it
        return subprocess.call([python, str(ROOT / "packaging" / "build_app.py")])
    if command == "install":
        for extra in rest or [""]:
            set_up(extra)
        return 0
    set_up()
    if command == "nsm":
        return subprocess.call([python, "-P", "-m", "nsm_gui.cli", *rest])
    _require_qt(with_screen=bool(os.environ.get("DISPLAY")) and "QT_QPA_PLATFORM" not in os.environ)
    return subprocess.call([python, "-P", "-m", "nsm_gui", *arguments])


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
