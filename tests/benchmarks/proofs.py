"""The published automorphisms: the time to prove each, and to refute it after one change."""

import json
from pathlib import Path

from .measuring import heading, measure, row

#: The most seconds and megabytes for a map of each file, and the most seconds to refute one.
MOST, MOST_IF_HARD, MOST_SECONDS_TO_REFUTE = (5, 500), (8, 1000), 1


def _cases(name):
    path = Path(__file__).parents[1] / "data" / f"{name}.json"
    return json.loads(path.read_text(encoding="utf-8"))["cases"]


def _misses(case, found, most_seconds, most_megabytes):
    expected = True, case["inverse_degrees"], case.get("inverse_terms"), case.get("pascal_index")
    if found.result != expected:
        yield f"{case['name']} (THE RESULT IS WRONG)"
    elif found.seconds > most_seconds or found.megabytes > most_megabytes:
        yield case["name"]


def automorphisms():
    heading("Map", "Degree of the inverse", "Pascal index", "Seconds", "Peak MB")
    for case in _cases("automorphisms"):
        seconds, megabytes, (_, degrees, _, index) = found = measure("ours", "automorphism", case)
        row(case["name"], max(degrees), index or "none", seconds, round(megabytes))
        yield from _misses(case, found, *MOST)
    heading("Map", "Degree of the inverse", "Seconds", "Peak MB", "Changed and refuted, s")
    for case in _cases("hard_maps"):
        seconds, megabytes, (_, degrees, *_) = found = measure("ours", "automorphism", case)
        changed = measure("ours", "refutation", case)
        row(case["name"], max(degrees), seconds, round(megabytes), changed.seconds)
        yield from _misses(case, found, *MOST_IF_HARD)
        if changed.result or changed.seconds > MOST_SECONDS_TO_REFUTE:
            yield f"{case['name']}, changed"
