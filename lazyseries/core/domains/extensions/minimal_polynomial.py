"""Reading the polynomial that defines an extension."""

from collections.abc import Sequence
from functools import partial, reduce
from typing import Any

from ... import limits
from ...errors import InputError, MissingConstantError, brief
from ...formulas.binding import parse
from ...formulas.functions.records import Function
from ...formulas.functions.table import SIGNATURES
from ...formulas.parser import formula_of
from ...formulas.vocabulary import find_variables
from ...powers import square_and_multiply
from ..algebra import Algebra
from ..base_ring import BaseRing
from ..domain import Element
from ..exact_numbers import Rational
from . import univariate
from .univariate import Dense


class _Polynomials(Algebra[Dense]):
    """Formulas whose values are polynomials in one name. Any other raises `refusal`."""

    def __init__(self, field: BaseRing, refusal: InputError) -> None:
        super().__init__(field)
        self.refusal = refusal

    def constant(self, c: Element) -> Dense:
        return univariate.normalize(self.domain, [c])

    def sum(self, terms: Sequence[Dense]) -> Dense:
        return reduce(partial(univariate.add, self.domain), terms)

    def negation(self, a: Dense) -> Dense:
        return univariate.add(self.domain, [], a, -1)

    def product(self, a: Dense, b: Dense) -> Dense:
        limits.require(len(a) + len(b) - 2, limits.EXTENSION_DEGREE, "the degree of an extension")
        return univariate.multiply(self.domain, a, b)

    def quotient(self, a: Dense, b: Dense) -> Dense:
        if len(b) != 1:
            raise self.refusal
        return univariate.divide(self.domain, a, b)[0]

    def power(self, a: Dense, exponent: Rational) -> Dense:
        if exponent.denominator != 1 or exponent < 0:
            raise self.refusal
        limits.require(exponent, limits.EXTENSION_DEGREE, "the degree of an extension")
        return square_and_multiply(a, int(exponent), self.product) if exponent else self.constant(1)

    def function(self, record: Function, settings: Sequence[Any], u: Dense) -> Dense:
        raise self.refusal


def read_minimal_polynomial(field: BaseRing, text: str) -> tuple[str, Dense]:
    """Return the variable of a polynomial over `field`, and its coefficients made monic."""
    if not isinstance(text, str):
        raise TypeError('an extension needs its polynomial as text, such as "i^2 + 1"')
    refusal = InputError(
        f"an extension needs a polynomial of positive degree in one new name, such as "
        f'"i^2 + 1", but got "{brief(text)}"'
    )
    names = find_variables([formula_of(text)], SIGNATURES, field.symbols)
    if len(names) != 1:
        raise refusal
    tree = parse(text, [*field.symbols, *names], SIGNATURES)
    root = univariate.normalize(field, [0, 1])
    try:
        (modulus,) = _Polynomials(field, refusal).evaluate([tree], {names[0]: root})
    except MissingConstantError:
        raise refusal from None
    if len(modulus) < 2:
        raise refusal
    return names[0], univariate.divide(field, modulus, modulus[-1:])[0]
