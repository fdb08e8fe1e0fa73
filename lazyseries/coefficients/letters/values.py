"""Giving letters values."""

from collections.abc import Mapping

from ...core.domains.base_ring import BaseRing, power, quotient
from ...core.domains.domain import Element
from ...core.errors import DivisionByZeroError
from ...core.powers import square_and_multiply
from .frames import Letter, Poly
from .guards import claim_powers
from .ratios import Ratio, dot, reduced, sampled_bits


def evaluate(ratio: Ratio, domain: BaseRing, values: Mapping[Letter, Element]) -> Element:
    """Return the value in another ring, where each letter that occurs has one."""

    def value(p: Poly) -> Element:
        total = domain.convert(0)
        for exponents, c in p.terms():
            term = domain.convert(int(c))
            for letter, e in zip(ratio.frame.letters, exponents, strict=True):
                if e:
                    term = domain.convert(term * power(domain, values[letter], int(e)))
            total = total + term
        return domain.convert(total)

    return quotient(domain, value(ratio.top), value(ratio.denominator().top))


def _bits(a: Ratio) -> int:
    return max([a.divisor.bit_length(), *(sampled_bits(p) for p in (a.top, a.bottom) if p)])


def ratio_power(a: Ratio, n: int) -> Ratio:
    """Return a^n for n >= 0, or raise `LimitError` if its numbers are huge."""

    def times(x: Ratio, y: Ratio) -> Ratio:
        claim_powers(len(x.top) + len(y.top), _bits(x) + _bits(y))
        return x * y

    return square_and_multiply(a, n, times) if n else Ratio.number(a.frame, 1)


def _at(p: Ratio, letter: Letter, value: Ratio) -> Ratio:
    """Return a quotient with a value for a letter that its denominator does not hold."""
    if letter not in p.frame.places or not p:
        return p
    if value.top.is_constant() and value.bottom is None and value.divisor == 1:
        n = int(value.top.leading_coefficient()) if value else 0
        if abs(n) > 1 and not p.frame.modulus:
            degree = int(p.top.degrees()[p.frame.places[letter]])
            claim_powers(len(p.top), degree * (abs(n) - 1).bit_length())
        return reduced(p.frame, p.top.subs({p.frame.places[letter]: n}), p.divisor, p.bottom)
    weight, weights, coefficients = 1 / p.denominator(), [], []
    for step, coefficient in p.frame.nonzero_powers(p.top, letter):
        weight = weight * ratio_power(value, step)
        claim_powers(len(weight.top), _bits(weight))
        weights.append(weight)
        coefficients.append(Ratio(p.frame, coefficient))
    return dot(weights, coefficients)


def substitute(ratio: Ratio, values: Mapping[Letter, Ratio]) -> Ratio:
    """Return a quotient with all these values put in at once."""
    values = {letter: values[letter] for letter in ratio.letters() if letter in values}
    if any(letter in values for value in values.values() for letter in value.letters()):
        # As in a = b, b = a. The letters first step aside, so that no value is changed again.
        aside = {letter: Letter(letter.name + "'") for letter in values}
        moved = {a: Ratio.letter(ratio.frame.modulus, b) for a, b in aside.items()}
        return substitute(substitute(ratio, moved), {aside[a]: v for a, v in values.items()})
    top, bottom = ratio.numerator(), ratio.denominator()
    below = [letter for letter in bottom.letters() if letter in values]
    if len(below) == 1:
        top, bottom = _without_common_zero(top, bottom, below[0], values[below[0]])
    for letter, value in values.items():
        top, bottom = _at(top, letter, value), _at(bottom, letter, value)
    if not bottom:
        raise DivisionByZeroError
    return top / bottom


def _without_common_zero(
    top: Ratio, bottom: Ratio, letter: Letter, value: Ratio
) -> tuple[Ratio, Ratio]:
    """Cancel letter - value. 1/(a - i) is kept as (a + i)/(a^2 + 1), yet has a value at -i."""
    variable = Ratio.letter(top.frame.modulus, letter)
    while top and not _at(bottom, letter, value) and not _at(top, letter, value):
        top, bottom = top / (variable - value), bottom / (variable - value)
    return top, bottom
