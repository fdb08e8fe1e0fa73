"""How time and memory grow, and the published automorphisms. These need no peer."""

import gc
import json
import subprocess
import sys
import time
from functools import partial
from pathlib import Path
from timeit import timeit

from . import ours
from .measuring import heading, measure, row

FIRST_ANSWER = """
from lazyseries import SeriesMap, SeriesRing, cos, sin
x, y = SeriesRing("x, y").gens
SeriesMap([sin(x + y) - y, cos(x * y) - 1 + y]).inverse()[1].component(17)
"""


def _seconds_of_a_new_process():
    start = time.perf_counter()
    subprocess.run([sys.executable, "-c", FIRST_ANSWER], check=True)
    return time.perf_counter() - start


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


def growth():
    heading("paper-2d, degree", "Seconds", "Peak MB")
    for degree in 15, 30, 60, 100, 150:
        last = measure("ours", "paper", degree)
        row(degree, last.seconds, round(last.megabytes))
    sparse = measure("ours", "sparse", 9)
    heading("Measure", "Value", "At most")
    for label, value, most in [
        ("paper-2d at degree 150, MB", last.megabytes, 1000),
        (
            "modular, degree 20,000 over 2,000",
            _ratio((ours.modular, 20_000), (ours.modular, 2000)),
            20,
        ),
        (
            "paper-2d, one by one over at once",
            _ratio((ours.paper, 60, "auto", True), (ours.paper, 60)),
            1.3,
        ),
        (
            "lambert, one by one over at once",
            _ratio((ours.lambert, 500, True), (ours.lambert, 500)),
            1.3,
        ),
        (
            "modular, one by one over at once",
            _ratio((ours.modular, 2000, True), (ours.modular, 2000)),
            1.3,
        ),
        (f"24 variables, {sparse.result:,} terms to degree 9, s", sparse.seconds, 1.5),
        (
            "the README's example in a new process, s",
            min(_seconds_of_a_new_process() for _ in range(5)),
            0.5,
        ),
    ]:
        row(label, value, most)
        if value > most:
            yield label


def automorphisms():
    path = Path(__file__).parents[1] / "data" / "automorphisms.json"
    heading("Map", "Degree of the inverse", "Pascal index", "Seconds", "Peak MB")
    for case in json.loads(path.read_text(encoding="utf-8"))["cases"]:
        seconds, megabytes, result = measure("ours", "automorphism", case)
        row(case["name"], max(result[1]), result[3] or "none", seconds, round(megabytes))
        if result != (True, case["inverse_degrees"], case["inverse_terms"], case["pascal_index"]):
            yield f"{case['name']} (THE RESULT IS WRONG)"
        elif seconds > 5 or megabytes > 500:
            yield case["name"]
