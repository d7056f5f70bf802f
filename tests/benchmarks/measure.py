"""Timing in pairs: ours and the yardstick take turns, so a busy machine slows both."""

import statistics
import subprocess
import sys
import time
from dataclasses import replace

import numpy as np

from nsm_gui import load_specimens


def seconds(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def medians(*works, repeats=5, measure=seconds):
    """After one run of each to warm up."""
    runs = [[measure(work) for work in works] for _ in range(repeats + 1)][1:]
    return [statistics.median(times) for times in zip(*runs, strict=True)]


def report(name, ours, theirs, *, at_most=None, faster=None):
    ratio = theirs / ours if faster else ours / theirs
    verdict = ""
    if faster or at_most:
        met = ratio >= faster if faster else ratio <= at_most
        verdict = f"target {faster or at_most}: {'met' if met else 'MISSED'}"
    direction = "times faster" if faster else "times as long"
    print(
        f"  {name:<52} {1e3 * ours:9.1f} ms {1e3 * theirs:9.1f} ms {ratio:7.2f} "
        f"{direction}  {verdict}",
        flush=True,
    )


def peak_megabytes(program):
    """Of a fresh process. Linux only."""
    tail = "\nprint(next(l for l in open('/proc/self/status') if l.startswith('VmHWM')).split()[1])"
    run = subprocess.run([sys.executable, "-c", program + tail], capture_output=True, check=True)
    return int(run.stdout.split()[-1]) / 1024


def large_table(rows):
    """The published tests drawn at random, with names and measurements of their own."""
    generator = np.random.default_rng(0)
    table = load_specimens()
    table = table.without_rows(range(128)).with_rows(
        0, table.take(generator.integers(0, 128, rows))
    )
    everywhere = np.arange(rows)
    for name in ("Fmax", "fcm", "ffu", "Lb"):
        varied = table.columns[name] * generator.lognormal(0, 0.05, rows)
        table = table.with_cells(everywhere, name, varied.round(2))
    table = table.with_cells(everywhere, "specimen", [f"S{row}" for row in everywhere])
    return replace(table, dataset=None)
