"""Floats of any precision: those of gmpy2, and those of mpmath for the functions that it lacks."""

import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from typing import Any

import gmpy2
from gmpy2 import mpfr

from ..core import extras
from ..core.formulas.functions.records import Function
from ..core.loading import load


@contextmanager
def precision(bits: int, **limits: int) -> Iterator[None]:
    """Let gmpy2 round to so many bits in this thread, whatever the user has set."""
    users = gmpy2.get_context()
    try:
        gmpy2.set_context(gmpy2.context(precision=bits, **limits))
        yield
    finally:
        gmpy2.set_context(users)


@cache
def mpmath_context(bits: int = sys.float_info.mant_dig) -> Any:
    """Return a context of our own, since the global one has the user's precision."""
    extras.require("sympy", "this value of a function")  # which brings mpmath
    context = load("mpmath").MPContext()
    vars(context)["_mp"] = context  # mpmath sets it only for its own, and zeta needs it far out
    context.prec = bits
    return context


def call_in_mpmath(context: Any, record: Function, arguments: Sequence[Any]) -> Any:
    """Return a function of the table, from its settings and its argument in one row."""
    if "mpmath" in record.calls:
        return record.calls["mpmath"](context, *record.grouped(arguments))
    return getattr(context, record.name_in("mpmath") or record.name)(*record.grouped(arguments))


def to_binary(x: mpfr) -> tuple[int, int]:
    """Return the mantissa and the exponent, as mpmath and FLINT take them."""
    mantissa, exponent = x.as_mantissa_exp()
    return int(mantissa), int(exponent)


def from_binary(mantissa: int, exponent: int) -> mpfr:
    """Return mantissa * 2^exponent."""
    return mpfr(int(mantissa)) * gmpy2.exp2(int(exponent))


def from_mpmath(x: Any) -> mpfr:
    """Return a real number of mpmath, whose mantissa may come without its sign."""
    size = abs(from_binary(*x.man_exp))
    return -size if x < 0 else size
