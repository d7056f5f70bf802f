"""Runs the benchmarks named on the command line, or all of them, each in its own process."""

import os
import subprocess
import sys
from pathlib import Path

names = sys.argv[1:] or sorted(p.stem[6:] for p in Path(__file__).parent.glob("bench_*.py"))
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as in the window, and for the yardsticks too
for name in names:
    print(f"\n{name}", flush=True)
    subprocess.run([sys.executable, "-m", f"tests.benchmarks.bench_{name}"], check=True)
