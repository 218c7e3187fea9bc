"""What the benchmarks share: finding real files, timing whole processes, and printing a verdict."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

FELDBERG = "dwd/stundenwerte_FF_01346_19550101_20231231_hist.zip"
WINDSTORE = (sys.executable, "-m", "windstore")


def real_file(name: str) -> Path | None:
    """A file or folder under WINDSTORE_REAL_DATA. Where there is none, it says that simulated data stand in."""
    folder = os.environ.get("WINDSTORE_REAL_DATA")
    if folder and (path := Path(folder, name).resolve()).exists():
        return path
    print(f"{name} is not under WINDSTORE_REAL_DATA: using seeded simulated data instead.")
    return None


@dataclass(frozen=True)
class Cost:
    seconds: float
    cpu_seconds: float
    megabytes: float
    """The peak resident memory of its largest process."""


# Linux counts a parent's memory into its child's peak, so a small process stands between.
_MEASURE = """
import os, subprocess, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(subprocess.Popen(sys.argv[1:], stdout=sys.stderr).pid, 0)
print(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)
sys.exit(bool(status))
"""


def process_cost(*command: object) -> Cost:
    """Run a command to its end, on one thread of linear algebra."""
    environment = {**os.environ, "OPENBLAS_NUM_THREADS": "1"}
    with tempfile.TemporaryFile("w+") as log:
        arguments = [sys.executable, "-c", _MEASURE, *map(str, command)]
        ended = subprocess.run(arguments, stdout=subprocess.PIPE, stderr=log, env=environment, text=True)
        if ended.returncode:
            log.seek(0)
            raise SystemExit(f"{command} failed:\n{log.read()}")
    return Cost(*map(float, ended.stdout.split()))


def best_seconds(work: Callable[[], object], repeats: int = 3) -> float:
    """The shortest of a few calls in this process."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def verdict(what: str, measured: str, target: str, met: bool) -> None:
    print(f"{'met   ' if met else 'MISSED'}  {what}: {measured} (target: {target})", flush=True)
