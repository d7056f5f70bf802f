"""Tries many mutants, on a copy of the project, so that it can be edited meanwhile."""

import contextlib
import itertools
import os
import shutil
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

from tests.mutation import journal
from tests.mutation.baseline import measure_baseline
from tests.mutation.importing import Substitute, preload_libraries, preload_unaffected
from tests.mutation.processes import in_fork, in_parallel
from tests.mutation.scope import PACKAGE, ROOT
from tests.mutation.trial import Fate, try_mutant

_BATCH = 40


@contextlib.contextmanager
def in_copy_of_project():
    with tempfile.TemporaryDirectory(prefix="nsm-mutation-") as folder:
        copy = Path(folder).resolve() / "project"
        copy.mkdir()
        for entry in ROOT.iterdir():
            if entry.name in (PACKAGE, "tests"):
                shutil.copytree(entry, copy / entry.name)
            elif entry.is_file():
                shutil.copy(entry, copy)
            elif not entry.name.startswith("."):
                (copy / entry.name).symlink_to(entry)
        sys.path.insert(0, str(copy))
        sys.dont_write_bytecode, tempfile.tempdir = False, folder
        with contextlib.chdir(copy):
            yield


def try_all(mutants, jobs, thorough):
    baseline = in_fork(measure_baseline)
    if baseline is None:
        sys.exit("The tests and the probe must pass before anything is mutated.")
    preload_libraries(baseline.modules)
    fate, detail = in_fork(partial(_try_unchanged, mutants[0], baseline)) or (Fate.CRASHED, "")
    if fate != Fate.HARMLESS:
        sys.exit(f"Unchanged code must give the same results in any order ({fate}: {detail}).")

    journal.reopen(mutants)
    started = time.monotonic()
    batches = (partial(_try_batch, batch, baseline, thorough) for batch in _batches(mutants))
    for _ in in_parallel(batches, jobs):
        tried = {key for key, result in journal.read().items() if result.fate}
        count = sum(mutant.key in tried for mutant in mutants)
        print(f"{count} of {len(mutants)} in {time.monotonic() - started:.0f} s", file=sys.stderr)


def _batches(mutants):
    for _, group in itertools.groupby(mutants, lambda mutant: mutant.path):
        of_file = list(group)
        yield from (of_file[start : start + _BATCH] for start in range(0, len(of_file), _BATCH))


def _try_unchanged(mutant, baseline):
    substitute = Substitute(mutant.path)
    preload_unaffected(baseline.modules)
    substitute.supply(mutant.original)
    return try_mutant(baseline, [min(baseline.seconds, key=baseline.seconds.get)], thorough=False)


def _try_batch(mutants, baseline, thorough):
    substitute, parent = Substitute(mutants[0].path), os.getppid()
    preload_unaffected(baseline.modules)
    results = {key: result for key, result in journal.read().items() if key[0] == mutants[0].path}
    for mutant in mutants:
        if os.getppid() != parent:  # the run was ended
            return
        started = time.monotonic()
        try:
            substitute.supply(mutant.source)
        except SyntaxError as error:
            fate, detail = Fate.CRASHED, f"the operator wrote invalid code: {error}"
        else:
            trial = partial(try_mutant, baseline, journal.suspects(mutant, results), thorough)
            fate, detail = in_fork(trial) or (Fate.CRASHED, "its process died")
        results[mutant.key] = journal.Result(mutant.line, fate, detail, time.monotonic() - started)
        journal.add(mutant.key, results[mutant.key])
