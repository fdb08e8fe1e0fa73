"""Whole powers by repeated squaring, of anything that can be multiplied."""

from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")


def square_and_multiply(base: T, n: int, times: Callable[[T, T], T]) -> T:
    """Return base^n for n >= 1. A squaring gives `times` the same object twice.

    >>> square_and_multiply("a", 5, lambda p, q: f"({p}{q})")
    '(((aa)(aa))a)'
    """
    result = base
    for bit in bin(n).removeprefix("0b1"):
        result = times(result, result)
        if bit == "1":
            result = times(result, base)
    return result
