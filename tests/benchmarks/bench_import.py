"""Opening 100,000 rows, against the bare read of the library that does the reading."""

import csv
import sys
import tempfile
from functools import partial
from pathlib import Path

import pandas as pd
from python_calamine import load_workbook

from nsm_gui import calibrate, load_specimens, save_specimens
from tests.benchmarks.measure import large_table, medians, peak_megabytes, report


def read_csv(path):
    with path.open(newline="", encoding="utf-8-sig") as file:
        return list(csv.reader(file))


def read_xlsx(path):
    return load_workbook(path).get_sheet_by_index(0).to_python()


with tempfile.TemporaryDirectory() as folder:
    large, small = large_table(100_000), large_table(10_000)
    for ending, library, bare in ((".csv", "csv", read_csv), (".xlsx", "calamine", read_xlsx)):
        path, tenth = Path(folder, f"large{ending}"), Path(folder, f"small{ending}")
        save_specimens(large, path)
        save_specimens(small, tenth)
        ours, theirs, fewer = medians(
            partial(load_specimens, path), partial(bare, path), partial(load_specimens, tenth)
        )
        report(f"open 100,000 rows of {ending} / {library}", ours, theirs, at_most=3)
        report(f"open 100,000 / 10,000 rows of {ending}", ours, fewer, at_most=12)
        if ending == ".csv":
            report(
                "the same / pandas.read_csv, which we do not use",
                *medians(partial(load_specimens, path), partial(pd.read_csv, path)),
            )
        if sys.platform == "linux":
            peak = peak_megabytes(f"import nsm_gui; nsm_gui.load_specimens({str(path)!r})")
            print(f"  peak memory {peak:.0f} MB; target 1000")
    report(
        "calibrate 100,000 / 10,000 rows",
        *medians(
            lambda: calibrate(large.with_used([0], True)),
            lambda: calibrate(small.with_used([0], True)),
        ),
        at_most=12,
    )
