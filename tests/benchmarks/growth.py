"""How time and memory grow, and the measures that have a ceiling in place of a peer."""

import gc
import os
import subprocess
import sys
import tempfile
import time
from functools import partial
from timeit import timeit

from . import ours
from .measuring import heading, measure, row

FIRST_ANSWER = """
from lazyseries import SeriesMap, SeriesRing, cos, sin
x, y = SeriesRing("x, y").gens
SeriesMap([sin(x + y) - y, cos(x * y) - 1 + y]).inverse()[1].component(17)
"""


def _seconds_of_a_new_process():
    """Return the best wall time with bytecode cached, as pip leaves an installed package."""
    with tempfile.TemporaryDirectory() as cache:
        environment = {**os.environ, "PYTHONPYCACHEPREFIX": cache, "PYTHONDONTWRITEBYTECODE": ""}
        run = partial(subprocess.run, [sys.executable, "-c", FIRST_ANSWER], env=environment)
        return min(timeit(partial(run, check=True), number=1) for _ in range(6))


def _ratio(slow, fast):
    """Return the ratio of the best times. The runs alternate, since a machine's speed drifts."""
    times = [
        [
            timeit(partial(*job), "gc.enable()", time.process_time, 1, {"gc": gc})
            for job in (slow, fast)
        ]
        for _ in range(9)
    ]
    return min(pair[0] for pair in times) / min(pair[1] for pair in times)


def _stepwise_over_at_once(job, *arguments):
    return _ratio((job, *arguments, True), (job, *arguments))


def _seconds(*job):
    return measure("ours", *job).seconds


def growth():
    heading("paper-2d, degree", "Seconds", "Peak MB", "With gmpy2 alone, s", "Peak MB")
    for degree in 30, 100:
        sides = [measure("ours", "paper", degree, extras=e) for e in (True, False)]
        row(degree, *(cell for side in sides for cell in (side.seconds, round(side.megabytes))))
    heading("The inverse of gamma at 2, over", "Degree", "Seconds", "Peak MB")
    for over, degree, most in ("QQ", 10, 2), ("RR", 100, 0.2):
        # A second run would find the constants in SymPy's cache.
        seconds, megabytes, _ = measure("ours", "inverse_of_gamma", degree, over, most_runs=1)
        row(over, degree, seconds, round(megabytes))
        if seconds > most or megabytes > 300:
            yield f"the inverse of gamma over {over} (at most {most} s and 300 MB)"
    heading("Measure", "Value")
    for label, value, most in [
        (
            "paper-2d to degree 60, one by one over at once",
            _stepwise_over_at_once(ours.paper, 60, "auto"),
            1.3,
        ),
        (
            "lambert to degree 500, one by one over at once",
            _stepwise_over_at_once(ours.lambert, 500),
            1.3,
        ),
        ("modular to degree 2,000, one by one, s", _seconds("modular", 2000, True), 0.5),
        (
            "modular one by one, degree 20,000 over 2,000",
            _ratio((ours.modular, 20_000, True), (ours.modular, 2000, True)),
            20,
        ),
        ("24 variables and 50 cubic terms, to degree 9, s", _seconds("sparse", 9), 1.5),
        ("The partitions of 1,000, as an infinite product, s", _seconds("partitions", 1000), 2),
        (
            "Kepler's equation at any M, to degree 30 in e, s",
            _seconds("kepler_at_any_anomaly", 30),
            5,
        ),
        ("A plane map of order 30 on a 400 by 400 grid, s", _seconds("grid", 30), 1.5),
        (
            "The README's first example in a new process, wall s",
            _seconds_of_a_new_process(),
            0.5,
        ),
    ]:
        row(label, value)
        if value > most:
            yield f"{label} (at most {most})"
