"""The elementary functions of a series.

>>> from lazyseries import SeriesRing
>>> (x,) = SeriesRing("x").gens
>>> exp(x).truncate(4)
1 + x + 1/2*x^2 + 1/6*x^3
>>> sqrt(4 + x).truncate(3)
2 + 1/4*x - 1/64*x^2
"""

from __future__ import annotations

from ..polynomials.polynomial import Polynomial
from .operations import function
from .series import Series, require_stream, ring_among, series


def _apply(name: str, f: Series | Polynomial) -> Series:
    ring = ring_among([f])
    if ring is None:
        raise TypeError(f"{name} needs a series, not {type(f).__name__}. Make one with R(value).")
    return series(ring, function(name, require_stream(ring, f)))


def exp(f: Series | Polynomial) -> Series:
    """Return 1 + f + f^2/2 + f^3/6 + ..., for f without a constant term."""
    return _apply("exp", f)


def log(f: Series | Polynomial) -> Series:
    """Return log(1 + u) = u - u^2/2 + u^3/3 - ..., where f = 1 + u has constant term 1."""
    return _apply("log", f)


def sqrt(f: Series | Polynomial) -> Series:
    """Return the square root of f, whose constant term must be a nonzero square."""
    return _apply("sqrt", f)


def sin(f: Series | Polynomial) -> Series:
    """Return f - f^3/6 + f^5/120 - ..., for f without a constant term."""
    return _apply("sin", f)


def cos(f: Series | Polynomial) -> Series:
    """Return 1 - f^2/2 + f^4/24 - ..., for f without a constant term."""
    return _apply("cos", f)


def tan(f: Series | Polynomial) -> Series:
    """Return f + f^3/3 + 2*f^5/15 + ..., for f without a constant term."""
    return _apply("tan", f)


def asin(f: Series | Polynomial) -> Series:
    """Return f + f^3/6 + 3*f^5/40 + ..., for f without a constant term."""
    return _apply("asin", f)


def atan(f: Series | Polynomial) -> Series:
    """Return f - f^3/3 + f^5/5 - ..., for f without a constant term."""
    return _apply("atan", f)


def sinh(f: Series | Polynomial) -> Series:
    """Return f + f^3/6 + f^5/120 + ..., for f without a constant term."""
    return _apply("sinh", f)


def cosh(f: Series | Polynomial) -> Series:
    """Return 1 + f^2/2 + f^4/24 + ..., for f without a constant term."""
    return _apply("cosh", f)


def tanh(f: Series | Polynomial) -> Series:
    """Return f - f^3/3 + 2*f^5/15 - ..., for f without a constant term."""
    return _apply("tanh", f)


def asinh(f: Series | Polynomial) -> Series:
    """Return f - f^3/6 + 3*f^5/40 - ..., for f without a constant term."""
    return _apply("asinh", f)


def atanh(f: Series | Polynomial) -> Series:
    """Return f + f^3/3 + f^5/5 + ..., for f without a constant term."""
    return _apply("atanh", f)
