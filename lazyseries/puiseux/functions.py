"""Functions of a Puiseux series, at their poles and branch points too."""

from __future__ import annotations

import operator
from collections.abc import Callable
from functools import partial

from gmpy2 import mpq

from ..errors import NotInvertibleError
from ..series.operations import QUOTIENTS, function
from ..streams.arithmetic.reindexing import Decimated, reindexed
from ..streams.core.scheduler import pull
from ..streams.core.stream import Stream
from .forms import Form, number

#: 0 for an even function and 1 for an odd one. Of sqrt(u) they need no finer exponents.
_PARITIES = {
    **dict.fromkeys(["cos", "cosh"], 0),
    **dict.fromkeys(["sin", "sinh", "tan", "tanh", "asin", "asinh", "atan", "atanh", "erf"], 1),
}
#: Where the argument is infinite, these grow like a logarithm.
_LOGARITHMIC = {"log", "asin", "acos", "asinh", "atanh", "polylog"}


def _refusal(name: str, cause: str, place: str) -> NotInvertibleError:
    return NotInvertibleError(
        f"{name} has {cause} where its argument is {place}, and no Puiseux series holds that. "
        "Take another point."
    )


def _pi(f: Form, share: mpq) -> object:
    domain = f.kernel.domain
    return domain.function_value("pi", domain.convert(1)) * share


def apply(name: str, f: Form, build: Callable[[Stream], Stream] | None = None) -> Form:
    """Return a function of f. `build` makes it of a stream, if the name alone does not say how."""
    kernel, domain = f.kernel, f.kernel.domain
    if name == "sqrt":
        return f.power(mpq(1, 2))
    if name in QUOTIENTS:
        top, bottom = (apply(g, f) if g else number(kernel, 1) for g in QUOTIENTS[name])
        return top.over(bottom)
    if f.valuation(mpq(0)) is not None:
        return _at_a_pole(name, f)
    u, _, q = f.from_zero()
    c, one = kernel.coefficient(pull(u, 0)), domain.convert(1)
    if name == "log" and domain.vanishes(c):
        raise _refusal(name, "a logarithmic term", "0")
    if name in ("asin", "acos", "atanh") and domain.vanishes(c * c - one):
        return _at_an_end(name, f, 1 if domain.vanishes(c - one) else -1)
    if name == "tan" and domain.has_constants and domain.vanishes(domain.function_value("cos", c)):
        return apply("sin", f).over(apply("cos", f))
    image = (build or partial(function, name))(u)
    if name in _PARITIES and (f.e * f.q).denominator == 2:
        parity = _PARITIES[name]
        return Form(Decimated(reindexed(image, 1, -parity), 2), mpq(parity, q), f.q)
    return Form(image, mpq(0), q)


def _at_a_pole(name: str, f: Form) -> Form:
    if name == "hypergeometric":
        raise NotInvertibleError("a hypergeometric series is known only around 0, not at a pole")
    sign = f.kernel.domain.sign(f.leading("take a function", "argument")[1])
    if name == "atan" and sign:
        return apply("atan", f.power(mpq(-1))).scaled(-1).plus(_pi(f, mpq(sign, 2)))
    cause = "a logarithmic term" if name in _LOGARITHMIC else "an essential singularity"
    raise _refusal(name, "no real limit" if name == "atan" else cause, "infinite")


def _at_an_end(name: str, f: Form, end: int) -> Form:
    """Use acos(f) = 2*asin(sqrt((1 - f)/2)) near 1, and acos(-f) = pi - acos(f)."""
    if name == "atanh":
        raise _refusal(name, "a logarithmic term", str(end))
    half = f.kernel.domain(mpq(1, 2))
    angle = apply("asin", f.scaled(-end).plus(1).scaled(half).power(mpq(1, 2))).scaled(2 * end)
    if name == "asin":
        return angle.scaled(-1).plus(_pi(f, mpq(end, 2)))
    return angle if end == 1 else angle.plus(_pi(f, mpq(1)))


def rational_polylogarithm(k: int, f: Form) -> Form:
    """Return Li_k(f) for k <= 0, which is a polynomial in w = f/(1 - f)."""
    w, weights = f.over(f.scaled(-1).plus(1)), [0, 1]
    for _ in range(-k):  # f d/df takes w^j to j*(w^j + w^(j+1))
        scaled = [j * c for j, c in enumerate(weights)]
        weights = list(map(operator.add, [*scaled, 0], [0, *scaled]))
    result = number(f.kernel, 0)
    for c in reversed(weights):
        result = result.times(w).plus(c)
    return result
