"""From a formula as text to a stream. Numbers stay rational, so that they can be exponents."""

from __future__ import annotations

import operator
from collections.abc import Iterable
from functools import partial
from typing import TypeAlias

from .. import limits
from ..domains.numbers import Rational, factorial_of, height, rational_power
from ..domains.rationals import QQ
from ..polynomials.space import Space
from ..streams.core.stream import Stream
from ..streams.sources.literals import constant, variables
from ..syntax.parser import Definition, evaluate, parse
from ..syntax.tokens import formula_of
from .operations import OPERATORS, function, power_by_number

Value: TypeAlias = "Stream | Rational"

_ON_NUMBERS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": QQ.divide}


def to_stream(ring: Space, value: Value) -> Stream:
    """Return the value of a formula as a stream."""
    return value if isinstance(value, Stream) else constant(ring.kernel, ring.domain(value))


def apply(ring: Space, operation: str, *operands: Value) -> Value:
    """Return one operator or function applied to its operands."""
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


def named_values(ring: Space) -> dict[str, Stream]:
    """Return what the names in a formula stand for."""
    values: dict[str, Stream] = dict(zip(ring.variables, variables(ring.kernel), strict=True))
    return values | {name: constant(ring.kernel, c) for name, c in ring.domain.symbols.items()}


def read_formula(ring: Space, text: str) -> Stream:
    """Return the stream of a formula."""
    return read_definitions(ring, [Definition(formula_of(text), None, 0)])[0]


def read_definitions(ring: Space, definitions: Iterable[Definition]) -> list[Stream]:
    """Return the coordinates of a list of formulas, some of which name values for later ones."""
    values: dict[str, Value] = dict(named_values(ring))
    coordinates = {}
    for formula, name, place in definitions:
        value = evaluate(parse(formula, values), values, partial(apply, ring))
        if name is not None:
            values[name] = value
        if place is not None:
            coordinates[place] = to_stream(ring, value)
    return [coordinates[place] for place in sorted(coordinates)]
