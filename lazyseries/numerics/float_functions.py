"""Roots and the functions of the table, on floats, complex numbers and NumPy arrays."""

import math
import sys
from contextlib import suppress
from typing import Any, TypeAlias

import gmpy2
from gmpy2 import mpfr

from ..core.errors import DivisionByZeroError
from ..core.extras import numpy
from ..core.formulas.functions.table import FUNCTIONS
from .precision import call_in_mpmath, from_mpmath, mpmath_context, to_binary

#: A float, a complex number, or an array of either.
Numbers: TypeAlias = Any


def is_complex(x: Numbers) -> bool:
    """Tell whether a number or an array has a complex type."""
    return isinstance(x, complex) or getattr(getattr(x, "dtype", None), "kind", "") == "c"


def root(x: Numbers, n: float, by_value: float = 0) -> Numbers:
    """Return the principal root, except that an odd root of a real number is real.

    A number of a complex type counts as real only `by_value`.
    """
    if is_complex(x):
        principal = (x + 0j) ** (1 / n)  # the sum drops a -0.0, which would cross the cut
        is_real = (x.imag == 0) & bool(by_value and n % 2)
        return principal + is_real * (root(x.real, n) - principal) if n % 2 else principal
    if n % 2 == 0:
        return x ** (1 / n)
    return abs(x) ** (1 / n) * (1 - 2 * (x < 0))


def constant(name: str) -> float:
    """Return a constant of the table, such as pi."""
    record = FUNCTIONS[name]
    value = getattr(math, record.name_in("math") or "", None)
    return float(value or getattr(mpmath_context(), record.name_in("mpmath") or name))


def widened(x: float | complex) -> Numbers:
    """Return a number with the digits of a float, and an exponent that cannot overflow."""
    return mpmath_context().convert(x)


def narrowed(x: Numbers) -> float | complex:
    """Undo `widened`. Past the range of floats the result is infinite."""
    return complex(x) if x.imag else float(x.real)


def wide_function(name: str, x: Numbers, *settings: float) -> Numbers:
    """Return "root", or a function of the table, of a `widened` number."""
    context, x = mpmath_context(), widened(x)
    if name == "root":
        n = int(settings[0])
        is_real = n % 2 and not x.imag and x.real < 0
        return -context.root(-x, n) if is_real else context.root(x, n)
    record = FUNCTIONS[name]
    if record.cut is None and abs(x) > sys.float_info.max:
        raise OverflowError  # even the exponent of exp(x) would be too long to write
    return _by_mpmath(context, name, *settings, x)


def precise_function(name: str, x: mpfr, *settings: mpfr) -> mpfr:
    """Return a function of the table in gmpy2's precision, or NaN where it is not real."""
    if not gmpy2.is_finite(x):
        return gmpy2.nan()
    context = mpmath_context(gmpy2.get_context().precision)
    try:
        value = _by_mpmath(context, name, *(context.mpf(to_binary(a)) for a in (*settings, x)))
    except DivisionByZeroError:
        return gmpy2.nan()
    return gmpy2.nan() if value.imag else from_mpmath(value.real)


def _by_mpmath(context: Any, name: str, *arguments: Numbers) -> Numbers:
    with suppress(ValueError):  # that is its word for a pole
        value = call_in_mpmath(context, FUNCTIONS[name], arguments)
        if context.isfinite(value):
            return value
    raise DivisionByZeroError(f"{name}({arguments[-1]}) is infinite. Take other values.")


def _entry(name: str, x: Numbers, *settings: Numbers) -> Numbers:
    """Return a function for one entry of an array, of which a pole does not cost the rest."""
    try:
        return function(name, x, *settings)
    except DivisionByZeroError:
        return math.nan


def function(name: str, x: Numbers, *settings: Numbers) -> Numbers:
    """Return a function of the table. Off the real line, and on a cut, mpmath says what it is."""
    record = FUNCTIONS[name]
    if not isinstance(x, float | complex) or any(getattr(k, "ndim", 0) for k in settings):
        spelling = record.name_in("numpy")
        if spelling and not (record.cut and is_complex(x)):
            return getattr(numpy, spelling)(x)
        if (spelling := record.name_in("math")) and not is_complex(x):
            with suppress(ValueError, OverflowError):
                row = list(map(getattr(math, spelling), x.ravel().tolist()))
                return numpy.reshape(row, x.shape)
        entries = numpy.broadcast(x, *settings)
        values = [_entry(name, *(a.item() for a in entry)) for entry in entries]
        return numpy.reshape(values, entries.shape)
    if isinstance(x, float) and (real := getattr(math, record.name_in("math") or "", None)):
        with suppress(ValueError, OverflowError):  # outside its real domain, or that of floats
            return real(x)
    value = _by_mpmath(mpmath_context(), name, *settings, x)
    return complex(value) if value.imag else float(value.real)
