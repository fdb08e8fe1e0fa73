"""Reading the polynomial that defines an extension."""

from __future__ import annotations

import operator
from typing import Any

from .. import limits
from ..errors import InputError, brief
from ..syntax.names import find_variables
from ..syntax.parser import evaluate, parse
from . import univariate
from .base_ring import BaseRing
from .numbers import exact, rational_power

_ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul}


def read_minimal_polynomial(field: BaseRing, text: str) -> tuple[str, univariate.Dense]:
    """Return the variable of a polynomial over `field`, and its coefficients made monic."""
    if not isinstance(text, str):
        raise TypeError('an extension needs its polynomial as text, such as "i^2 + 1"')
    refusal = InputError(
        f"an extension needs a polynomial of positive degree in one new name, such as "
        f'"i^2 + 1", but got "{brief(text)}"'
    )
    names = find_variables([text], field.symbols)
    if len(names) != 1:
        raise refusal

    def dense(value: Any) -> univariate.Dense:
        return value if isinstance(value, list) else univariate.normalize(field, [field(value)])

    def times(a: univariate.Dense, b: univariate.Dense) -> univariate.Dense:
        limits.require(len(a) + len(b) - 2, limits.EXTENSION_DEGREE, "the degree of an extension")
        return univariate.multiply(field, a, b)

    def apply(operation: str, *operands: Any) -> Any:
        if len(operands) != 2:
            raise refusal
        a, b = operands
        are_numbers = exact(a) is not None and exact(b) is not None
        if operation in _ARITHMETIC and are_numbers:
            return _ARITHMETIC[operation](a, b)
        if operation in "+-":
            return univariate.add(field, dense(a), dense(b), -1 if operation == "-" else 1)
        if operation == "*":
            return times(dense(a), dense(b))
        if operation == "/" and len(dense(b)) == 1:
            return univariate.divide(field, dense(a), dense(b))[0]
        if operation != "^" or exact(b) is None or b.denominator != 1 or b < 0:
            raise refusal
        if are_numbers:
            return rational_power(a, b)
        limits.require(b, limits.EXTENSION_DEGREE, "the degree of an extension")
        result = dense(1)
        for _ in range(int(b)):
            result = times(result, a)
        return result

    values = {name: [value] for name, value in field.symbols.items()}
    values[names[0]] = univariate.normalize(field, [0, 1])
    modulus = dense(evaluate(parse(text, values), values, apply))
    if len(modulus) < 2:
        raise refusal
    return names[0], univariate.divide(field, modulus, modulus[-1:])[0]
