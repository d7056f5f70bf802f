"""``nsm report`` as a whole cold command, against the same at an earlier commit."""

import io
import os
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path
from zipfile import ZipFile

from tests.benchmarks.measure import medians, report

EARLIER = "d16b225"
ROOT = Path(__file__).parents[2]


def unpack_earlier(folder):
    archive = ["git", "archive", "--format=zip", EARLIER]
    try:
        found = subprocess.run(archive, cwd=ROOT, capture_output=True, check=True)
    except (OSError, subprocess.CalledProcessError):
        print(f"  Not measured: this needs git, and a clone whose history has commit {EARLIER}.")
        sys.exit()
    ZipFile(io.BytesIO(found.stdout)).extractall(folder)


def write(source, path):
    """An installed app has its modules compiled, which here the run that warms up does."""
    environment = os.environ | {"PYTHONPYCACHEPREFIX": str(path.parent / "compiled")}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    # Python looks in the working folder first, so each side runs its own source.
    command = [sys.executable, "-m", "nsm_gui.cli", "report", "-o", path]
    subprocess.run(command, cwd=source, env=environment, capture_output=True, check=True)


with tempfile.TemporaryDirectory() as name:
    folder = Path(name)
    unpack_earlier(earlier := folder / "earlier")
    for ending, repeats, target in ((".pdf", 5, 2), (".docx", 1, 1), (".xlsx", 1, 1)):
        sides = (partial(write, source, folder / f"r{ending}") for source in (ROOT, earlier))
        report(
            f"nsm report -o r{ending} / at {EARLIER}",
            *medians(*sides, repeats=repeats),
            faster=target,
        )
