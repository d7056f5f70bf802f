"""Sets up NSM Studio's own Python environment the first time, then starts it.

    python packaging/run.py [FILE]      open the window
    python packaging/run.py test        run the tests, without a screen; --exhaustive=yes for all
    python packaging/run.py lint        check style, types and imports
    python packaging/run.py benchmark   measure speed and memory against other libraries
    python packaging/run.py mutate      find changes to the calculations that no test notices
    python packaging/run.py build       make the self-contained app, in dist
    python packaging/run.py nsm ...     the command line
    python packaging/run.py install X   only set up, with the optional extra X

Needs nothing but Python. Its syntax stays old enough for any Python 3.7 to reach the version check.
"""

from __future__ import annotations

import hashlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

from qt_libraries import missing_libraries_advice

OLDEST_PYTHON = (3, 11)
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
            "internet and a 64-bit Python for which they are published, such as 3.13."
        )
    stamp.write_text("\n".join([*done, _recipe(), extra]))


def _require_qt(with_screen: bool) -> None:
    if sys.platform == "linux":
        advice = missing_libraries_advice(ENVIRONMENT, with_screen)
        if advice:
            sys.exit(advice)


def main(arguments: list[str]) -> int:
    if sys.version_info[:2] < OLDEST_PYTHON:
        sys.exit(f"NSM Studio needs Python 3.11 or later; this is {sys.version.split()[0]}.")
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
