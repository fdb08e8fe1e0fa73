"""From a formula as text to a stream. Numbers stay rational, so that they can be exponents."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Sequence
from functools import partial
from typing import Any, TypeAlias

from .. import limits
from ..domains.domain import Element
from ..domains.numbers import Rational, factorial_of, height, rational_power
from ..domains.rationals import QQ
from ..errors import InputError
from ..polynomials import graded
from ..polynomials.space import Space
from ..streams.composition.special import hypergeometric
from ..streams.core.scheduler import pull
from ..streams.core.stream import Stream
from ..streams.sources.literals import Literal, constant, variables
from ..syntax.parser import Definition, evaluate, parse
from .operations import OPERATORS, function, polylogarithm, power_by_number

Value: TypeAlias = "Stream | Rational"

_ON_NUMBERS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": QQ.divide}


def to_stream(ring: Space, value: Value) -> Stream:
    """Return the value of a formula as a stream."""
    return value if isinstance(value, Stream) else constant(ring.kernel, ring.domain(value))


def _coefficients(ring: Space, values: Any) -> list[Element]:
    """Return a list in a formula. Brackets around one item leave just the item."""
    streams = [to_stream(ring, v) for v in (values if isinstance(values, tuple) else [values])]
    if any(stream.high > 0 for stream in streams):
        raise InputError("the lists of hypergeometric(upper, lower, x) cannot hold a variable")
    return [ring.kernel.coefficient(pull(stream, 0)) for stream in streams]


def apply(ring: Space, operation: str, *operands: Any) -> Any:
    """Return one operator or function applied to its operands."""
    domain = ring.domain
    if operation == "hypergeometric":
        *lists, u = operands
        operands = (u,)
    if any(isinstance(operand, tuple) for operand in operands):
        raise InputError("a list may stand only as in hypergeometric([1, 2], [3], x)")
    if operation == "list":
        return operands
    if operation == "hypergeometric":
        upper, lower = (_coefficients(ring, item) for item in lists)
        return hypergeometric(upper, lower, to_stream(ring, u))
    if operation == "pi":
        return constant(ring.kernel, domain.function_value("pi", domain.convert(1)))
    result = _apply(ring, operation, *operands)
    streams = [operand for operand in operands if isinstance(operand, Stream)]
    if domain.has_constants and isinstance(result, Stream) and all(s.high <= 0 for s in streams):
        return Literal(ring.kernel, graded.constant(pull(result, 0)))  # so exp(1)*x is a polynomial
    return result


def _apply(ring: Space, operation: str, *operands: Value) -> Value:
    if operation == "polylog":
        return polylogarithm(operands[0], to_stream(ring, operands[1]))
    if operation == "!":
        return factorial_of(*operands)
    if len(operands) == 1:
        return function(operation, to_stream(ring, *operands))
    a, b = operands
    if operation == "^" and not isinstance(b, Stream):
        if not isinstance(a, Stream) and b.denominator == 1:
            return rational_power(a, b)
        return power_by_number(to_stream(ring, a), b)
    if isinstance(a, Stream) or isinstance(b, Stream):
        return OPERATORS[operation](to_stream(ring, a), to_stream(ring, b))
    result = _ON_NUMBERS[operation](a, b)
    limits.require_bits(height(result) - 1)
    return result


def coordinates_of(ring: Space) -> list[Stream]:
    """Return the variables x themselves, each as a + (x - a)."""
    kernel = ring.kernel
    return [
        t if ring.domain.vanishes(a) else Literal(kernel, {0: kernel.constant(a), **t.parts})
        for t, a in zip(variables(kernel), ring.point, strict=True)
    ]


def named_values(ring: Space, coordinates: Sequence[Stream]) -> dict[str, Stream]:
    """Return what the names in a formula stand for."""
    values = dict(zip(ring.variables, coordinates, strict=True))
    return values | {name: constant(ring.kernel, c) for name, c in ring.domain.symbols.items()}


def read_definitions(
    definitions: Iterable[Definition], ring: Space, given: Sequence[Stream]
) -> list[Stream]:
    """Return the coordinates of a list of formulas, some of which name values for later ones.

    `given` is what the variables stand for.
    """
    values: dict[str, Value] = dict(named_values(ring, given))
    coordinates = {}
    for formula, name, place in definitions:
        value = evaluate(parse(formula, values), values, partial(apply, ring))
        if name is not None:
            values[name] = value
        if place is not None:
            coordinates[place] = to_stream(ring, value)
    return [coordinates[place] for place in sorted(coordinates)]
