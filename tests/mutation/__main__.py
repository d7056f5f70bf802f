"""Finds changes to the calculations that no test notices.

The exit status is 1 if one of them changes a resistance or a verdict, or could not be judged.
"""

# ruff: noqa: E402
import argparse
import os
import random
import sys
from pathlib import Path

if not hasattr(os, "fork"):
    sys.exit("Mutation testing forks for each mutant, so it needs Linux or macOS.")
# Set before NumPy loads: its threads would not survive a fork.
for library in ("OPENBLAS_NUM", "OMP_NUM", "VECLIB_MAXIMUM"):
    os.environ[f"{library}_THREADS"] = "1"

from tests.mutation import journal
from tests.mutation.campaign import in_copy_of_project, try_all
from tests.mutation.mutants import mutants_of
from tests.mutation.report import report
from tests.mutation.scope import PACKAGE, PRESENTATION, ROOT, SOURCES
from tests.mutation.trial import Fate


def _files(name):
    path = (ROOT / name).resolve()
    files = (
        sorted(file for file in path.rglob("*.py") if file.name not in PRESENTATION)
        if path.is_dir()
        else [path]
    )
    if not (path.exists() and path.is_relative_to(ROOT / PACKAGE)) or path.suffix not in (
        "",
        ".py",
    ):
        raise argparse.ArgumentTypeError(f"{name} is not a Python file or a folder in {PACKAGE}")
    return [file.relative_to(ROOT).as_posix() for file in files]


def _options():
    parser = argparse.ArgumentParser("python packaging/run.py mutate", description=__doc__)
    add = parser.add_argument
    add("paths", nargs="*", type=_files, metavar="PATH", help=f"default: {' '.join(SOURCES)}")
    add("--survivors", action="store_true", help="try only the last survivors again")
    add("--harmful", action="store_true", help="try only those of them that changed an outcome")
    add("--resume", action="store_true", help="try only the mutants that have no result yet")
    add("--report", action="store_true", help="try nothing, and print the last results")
    add("--thorough", action="store_true", help="run slow tests even if no outcome changes")
    add("--sample", type=int, metavar="N", help="try only N mutants, the same ones each time")
    add("--jobs", type=int, default=os.cpu_count() or 1, help="default: one for each core")
    options = parser.parse_args()
    if options.jobs < 1:
        parser.error("--jobs must be at least 1")
    if options.sample is not None and options.sample < 1:
        parser.error("--sample must be at least 1")
    return options


def _sample(mutants, size):
    """In their order, as the mutants of one file share their imports."""
    if size is None or size >= len(mutants):
        return mutants
    return [mutants[n] for n in sorted(random.Random(0).sample(range(len(mutants)), size))]


def _due(mutants, options):
    if options.report:
        return []
    if not (options.survivors or options.harmful or options.resume):
        return mutants
    again = {Fate.HARMFUL, Fate.CRASHED} if options.survivors or options.harmful else set()
    again |= {Fate.HARMLESS} if options.survivors else set()
    results = journal.read()
    changes = {key[:-1] for key, result in results.items() if result.fate in again}
    tried = {key for key, result in results.items() if result.fate}
    return [m for m in mutants if m.change in changes or (options.resume and m.key not in tried)]


def main():
    options = _options()
    files = dict.fromkeys(file for group in options.paths or map(_files, SOURCES) for file in group)
    with in_copy_of_project():
        mutants = [m for file in files for m in mutants_of(file, Path(file).read_text("utf-8"))]
        mutants = _sample(mutants, options.sample)
        if due := _due(mutants, options):
            print(f"Trying {len(due)} of {len(mutants)} mutants.", file=sys.stderr)
            try_all(due, options.jobs, options.thorough)
    results = journal.read()
    fates = report(mutants, results)
    lost = any(m.key not in results or not results[m.key].fate for m in due)
    return int(bool(fates[Fate.HARMFUL] or fates[Fate.CRASHED] or lost))


try:
    sys.exit(main())
except KeyboardInterrupt:
    print("\nStopped. Add --resume to go on from here.", file=sys.stderr)
    sys.exit(130)
