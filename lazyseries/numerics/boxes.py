"""The box that an extent stands for."""

import math
from collections.abc import Sequence
from typing import Any, TypeAlias

from ..core.errors import InputError, brief

#: The two ends for each variable.
Box: TypeAlias = Sequence[tuple[float, float]]
#: The point may lie so many floats outside the box, since the user had to round it too.
_ROUNDINGS = 4


def _real(value: Any, what: str) -> float:
    if isinstance(value, str | bytes) or not hasattr(value, "__float__"):
        raise TypeError(f"{what} is a number, not {type(value).__name__}")
    try:
        return float(value)
    except OverflowError:
        return math.inf


def positive(value: Any, what: str) -> float:
    """Return a positive number that a user gave, as a float."""
    if not 0 < _real(value, what) < math.inf:
        raise InputError(f"{what} must be a positive number, not {brief(value)}")
    return float(value)


def _is_list(value: Any) -> bool:
    return isinstance(value, list | tuple) or getattr(value, "ndim", 0) > 0


def _ends(pair: Any) -> tuple[float, float]:
    ends = [_real(end, "an end of the box") for end in pair]
    if len(ends) != 2 or not 0 < ends[1] - ends[0] < math.inf:
        raise InputError(
            f"the ends of a box are two finite numbers (low, high), with low < high, not "
            f"{brief(tuple(ends))}"
        )
    return ends[0], ends[1]


def read_extent(extent: Any, variables: Sequence[str]) -> list[float | tuple[float, float]]:
    """Return for each variable a half-width, or two ends."""
    if isinstance(extent, dict) and set(extent) == set(variables):
        extent = [extent[name] for name in variables]
    given = list(extent) if _is_list(extent) else [extent] * len(variables)
    if len(given) != len(variables):
        raise InputError(
            f"the extent is one half-width, or one for each of {', '.join(variables)}, but there "
            f"are {len(given)}. For a box by its ends, give a list with a pair for each variable, "
            "as in [(0, 5)], or on the command line 0..5."
        )
    return [_ends(item) if _is_list(item) else positive(item, "an extent") for item in given]


def box_around(extent: Any, variables: Sequence[str], point: Sequence[float], side: int = 0) -> Box:
    """Return the box, which holds the point. A `side` says that it lies only above or below it."""
    box = []
    for name, a, item in zip(variables, point, read_extent(extent, variables), strict=True):
        if isinstance(item, float):
            low, high = a if side > 0 else a - item, a if side < 0 else a + item
        else:
            low, high = (a if abs(end - a) <= _ROUNDINGS * math.ulp(a) else end for end in item)
        if not low <= a <= high:
            raise InputError(
                f"the box must hold the point {name} = {a!r}, but it reaches from {low!r} to "
                f"{high!r}. Extend the box, or expand the series at a point inside it."
            )
        if side and a != (low if side > 0 else high):
            raise InputError(
                f"the series has an even root, so it is real only for {name} "
                f"{'>=' if side > 0 else '<='} {a!r}. Let the box end there."
            )
        if not 0 < high - low < math.inf:
            raise InputError(f"floats cannot hold a box of that extent around {name} = {a!r}")
        box.append((low, high))
    return box
