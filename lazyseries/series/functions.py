"""The elementary functions of a series.

>>> from lazyseries import SeriesRing
>>> (x,) = SeriesRing("x").gens
>>> exp(x).truncate(4)
1 + x + 1/2*x^2 + 1/6*x^3
>>> sqrt(4 + x).truncate(3)
2 + 1/4*x - 1/64*x^2
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from ..domains.formulas import read_element
from ..polynomials.polynomial import Polynomial
from ..polynomials.space import InSpace, space_of
from ..streams.composition import special
from ..streams.core.stream import Stream
from .operations import ALWAYS_CONSTANTS, function, polylogarithm
from .series import Series, require_stream, ring_among, series


def _through(name: str, f: Any, build: Callable[[Stream], Stream]) -> Any:
    """Return build(f), where f may be a Puiseux series too."""
    if isinstance(f, InSpace) and space_of(f).bridge.is_puiseux(f):
        return space_of(f).bridge.apply(name, f, build)
    ring = ring_among([f])
    if ring is None:
        raise TypeError(f"{name} needs a series, not {type(f).__name__}. Make one with R(value).")
    if name in ALWAYS_CONSTANTS:
        ring = ring.widened(ring.domain.with_constants() or ring.domain)
    return series(ring, build(require_stream(ring, f)))


def _apply(name: str, f: Series | Polynomial) -> Series:
    return _through(name, f, partial(function, name))  # type: ignore[no-any-return]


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


def cot(f: Series | Polynomial) -> Series:
    """Return cos(f)/sin(f) = 1/f - f/3 - ..., which around 0 needs a Puiseux series."""
    return _apply("cot", f)


def coth(f: Series | Polynomial) -> Series:
    """Return 1/tanh(f) = 1/f + f/3 - ..., which around 0 needs a Puiseux series."""
    return _apply("coth", f)


def sec(f: Series | Polynomial) -> Series:
    """Return 1/cos(f) = 1 + f^2/2 + 5*f^4/24 + ...."""
    return _apply("sec", f)


def csc(f: Series | Polynomial) -> Series:
    """Return 1/sin(f) = 1/f + f/6 + ..., which around 0 needs a Puiseux series."""
    return _apply("csc", f)


def sech(f: Series | Polynomial) -> Series:
    """Return 1/cosh(f) = 1 - f^2/2 + 5*f^4/24 - ...."""
    return _apply("sech", f)


def csch(f: Series | Polynomial) -> Series:
    """Return 1/sinh(f) = 1/f - f/6 + ..., which around 0 needs a Puiseux series."""
    return _apply("csch", f)


def acos(f: Series | Polynomial) -> Series:
    """Return pi/2 - asin(f). The constants are adjoined to the coefficients."""
    return _apply("acos", f)


def erf(f: Series | Polynomial) -> Series:
    """Return 2/sqrt(pi) * (f - f^3/3 + ...). The constants are adjoined to the coefficients."""
    return _apply("erf", f)


def polylog(k: int, f: Series | Polynomial) -> Series:
    """Return f + f^2/2^k + f^3/3^k + ...."""
    return _through("polylog", f, partial(polylogarithm, k))  # type: ignore[no-any-return]


def hypergeometric(upper: Sequence[Any], lower: Sequence[Any], f: Series | Polynomial) -> Series:
    """Return pFq(upper; lower; f), for f without a constant term.

    >>> from lazyseries import SeriesRing
    >>> hypergeometric([1, 1], [2], SeriesRing("x")("x")).truncate(4)
    1 + 1/2*x + 1/3*x^2 + 1/4*x^3
    """
    if not all(isinstance(given, list | tuple) for given in (upper, lower)):
        raise TypeError("hypergeometric takes two lists first, as in hypergeometric([1], [], x)")

    def build(u: Stream) -> Stream:
        a, b = ([read_element(u.kernel.domain, c) for c in given] for given in (upper, lower))
        return special.hypergeometric(a, b, u)

    return _through("hypergeometric", f, build)  # type: ignore[no-any-return]
