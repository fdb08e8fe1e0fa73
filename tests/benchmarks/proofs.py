"""The published automorphisms: the time to prove each, and to refute it after one change."""

import json
from pathlib import Path

from .measuring import heading, measure, row

MOST_SECONDS, MOST_SECONDS_TO_REFUTE, MOST_MEGABYTES = 8, 1, 1000


def _cases(name):
    path = Path(__file__).parents[1] / "data" / f"{name}.json"
    return json.loads(path.read_text(encoding="utf-8"))["cases"]


def _misses(case, found):
    if found.result != (True, case["inverse_degrees"], case.get("pascal_index")):
        yield f"{case['name']} (THE RESULT IS WRONG)"
    elif found.seconds > MOST_SECONDS or found.megabytes > MOST_MEGABYTES:
        yield case["name"]


def automorphisms():
    heading("Map", "Degree of the inverse", "Pascal index", "Seconds", "Peak MB")
    for case in _cases("automorphisms"):
        seconds, megabytes, (_, degrees, index) = found = measure("ours", "automorphism", case)
        row(case["name"], max(degrees), index or "none", seconds, round(megabytes))
        yield from _misses(case, found)
    heading("Map", "Degree of the inverse", "Seconds", "Peak MB", "Changed and refuted, s")
    for case in _cases("hard_maps"):
        seconds, megabytes, (_, degrees, _) = found = measure("ours", "automorphism", case)
        changed = measure("ours", "refutation", case)
        row(case["name"], max(degrees), seconds, round(megabytes), changed.seconds)
        yield from _misses(case, found)
        if changed.result or changed.seconds > MOST_SECONDS_TO_REFUTE:
            yield f"{case['name']}, changed"
