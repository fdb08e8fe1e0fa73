"""Each measurement has a process of its own, so that no heap or cache is shared."""

import gc
import importlib
import multiprocessing
import re
import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

MOST_RUNS, ENOUGH_SECONDS = 7, 4


class Measurement(NamedTuple):
    seconds: float
    megabytes: float
    result: Any


def _peak_megabytes():
    status = Path("/proc/self/status")
    if status.exists():  # on Linux, getrusage would count the peak of the parent too
        return int(re.search(r"VmHWM:\s*(\d+)", status.read_text())[1]) / 2**10
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20  # macOS counts bytes


def _measure_here(module, name, arguments, extras, most_runs):
    for extra in "flint", "numpy":
        if extras:
            importlib.import_module(extra)  # so that no run pays for the import
        else:
            sys.modules[extra] = None
    job = getattr(importlib.import_module(f"{__package__}.{module}"), name)
    runs = []
    while len(runs) < most_runs and sum(run.seconds for run in runs) < ENOUGH_SECONDS:
        gc.collect()
        before = time.process_time()
        result = job(*arguments)
        seconds = time.process_time() - before
        runs.append(Measurement(seconds, _peak_megabytes(), None))
    if isinstance(result, dict):
        result = {tuple(map(int, m)): str(c) for m, c in result.items() if c}
    return Measurement(min(run.seconds for run in runs), runs[0].megabytes, result)


def measure(module, name, *arguments, extras=True, most_runs=MOST_RUNS):
    """Return the least CPU time of module.name(*arguments), and the peak memory of one run."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_measure_here, module, name, arguments, extras, most_runs).result()


def heading(*columns):
    print()
    row(*columns)
    row(*["---"] * len(columns))


def row(*cells):
    texts = [
        f"{float(f'{cell:.3g}'):g}" if isinstance(cell, float) else str(cell) for cell in cells
    ]
    print(f"| {' | '.join(texts)} |", flush=True)
