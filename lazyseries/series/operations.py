"""The operators and functions of a formula, as recipes of streams."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from .. import limits
from ..domains.numbers import Rational, exact, require_exponent
from ..errors import InputError
from ..streams.arithmetic.products import power, product
from ..streams.arithmetic.quotients import quotient
from ..streams.arithmetic.roots import Root
from ..streams.arithmetic.sums import add, subtract
from ..streams.composition.special import Polylogarithm
from ..streams.core.stream import Stream
from ..streams.elementary.functions import Function
from ..streams.sources.literals import Literal, constant

#: The functions that have no series without pi.
ALWAYS_CONSTANTS = ("acos", "erf")
#: The functions that are quotients of others, where None is 1.
QUOTIENTS = {
    **{"cot": ("cos", "sin"), "sec": (None, "cos"), "csc": (None, "sin")},
    **{"coth": (None, "tanh"), "sech": (None, "cosh"), "csch": (None, "sinh")},
}


def function(name: str, u: Stream) -> Stream:
    """Return an elementary function of u."""
    if name in QUOTIENTS:
        top, bottom = (Function(f, u) if f else constant(u.kernel, 1) for f in QUOTIENTS[name])
        return quotient(top, bottom)
    return Root(u, 2) if name == "sqrt" else Function(name, u)


def polylogarithm(k: Any, u: Stream) -> Stream:
    """Return Li_k(u)."""
    order = exact(k)
    if order is None or order.denominator != 1:
        raise InputError("polylog needs a whole number first, as in polylog(2, x)")
    limits.require(abs(order), limits.POLYLOG_ORDER, "the order of a polylogarithm")
    return Polylogarithm(u, int(order))


def power_by_number(base: Stream, exponent: Rational) -> Stream:
    """Return base^exponent, for any rational exponent."""
    require_exponent(exponent)
    root = base if exponent.denominator == 1 else Root(base, int(exponent.denominator))
    result = power(root, abs(int(exponent.numerator)))
    return quotient(constant(base.kernel, 1), result) if exponent < 0 else result


def power_by_series(base: Stream, exponent: Stream) -> Stream:
    """Return base^exponent = exp(exponent * log(base)), unless the exponent is just a number."""
    kernel = base.kernel
    # A residue is no exponent: modulo 5, x^6 is not x^1.
    is_residue = kernel.domain.characteristic() != 0
    if type(exponent) is Literal and exponent.high <= 0 and not is_residue:
        number = kernel.domain.rational(kernel.coefficient(exponent.parts.get(0, 0)))
        if number is not None:
            return power_by_number(base, number)
    return Function("exp", product(exponent, Function("log", base)))


OPERATORS: dict[str, Callable[[Stream, Stream], Stream]] = {
    "+": add,
    "-": subtract,
    "*": product,
    "/": quotient,
    "^": power_by_series,
}
