"""The benchmark: `python -m tests.benchmarks [PART ...]`.

The parts are basic, hard, long, iterates, programs, dense, doubles, lens, paths, pascal,
shortcuts, equations, growth, automorphisms, kernels and chart. It prints Markdown tables, and exits
with 1 if a result is wrong or a target is missed.
"""

import os
import platform
import sys
from importlib.metadata import PackageNotFoundError, version

import gmpy2

from . import (
    chart,
    comparison,
    doubles,
    equations,
    growth,
    kernels,
    lens,
    pascal,
    paths,
    proofs,
    shortcuts,
)

PARTS = {
    "basic": comparison.basic,
    "hard": comparison.hard,
    "long": comparison.long,
    "iterates": comparison.iterates,
    "programs": comparison.programs,
    "dense": comparison.dense,
    "doubles": doubles.doubles,
    "lens": lens.lens,
    "paths": paths.paths,
    "pascal": pascal.pascal,
    "shortcuts": shortcuts.shortcuts,
    "equations": equations.equations,
    "growth": growth.growth,
    "automorphisms": proofs.automorphisms,
    "kernels": kernels.kernels,
    "chart": chart.draw,
}


def installed(name):
    try:
        return f"{name} {version(name)}"
    except PackageNotFoundError:
        return f"no {name}"


def main(names):
    if not set(names) <= set(PARTS):
        return __doc__
    packages = ", ".join(map(installed, ["gmpy2", "passagemath-combinat", "python-flint", "numpy"]))
    print(f"Python {platform.python_version()}, {gmpy2.mp_version()}, {packages}")
    print(f"{platform.machine()}, {os.cpu_count()} cores")
    os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"
    misses = [miss for name in names or PARTS for miss in PARTS[name]()]
    print("\nmissed:", ", ".join(misses) or "nothing")
    return int(bool(misses))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
