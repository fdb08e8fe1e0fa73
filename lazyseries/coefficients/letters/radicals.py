"""Roots of constants. A root is principal, except that an odd root of a real number is real.

Only a positive factor may leave a root: root(p*z) = root(p)*root(z) holds for p > 0, and for no
other p at all z. A number is proved positive, and a factor with parameters is assumed to be.

A root of a positive number has a form that does not depend on how it came about. Each prime index
is one letter, so 2^(5/6) is 2^(1/2) * 2^(1/3), and 2^(3/4) is r*s, where r^2 = 2 and s^2 = r.
"""

from math import prod
from operator import mul
from typing import cast

from gmpy2 import mpq

from ...core.domains.conditions import Condition
from ...core.domains.exact_numbers import Rational, prime_powers
from ...core.formulas.tree import Operation
from ...core.powers import square_and_multiply
from .constant import ROOT, Constant
from .fields import LetterElement, LetterField
from .frames import squarefree_factors
from .identities import by_sympy
from .ratios import Ratio, reduced
from .shapes import root_tree, tree_of, with_powers

#: A root of a larger index is one letter, and not one for each prime.
_LARGEST_SPLIT = 12
#: A root of a larger index has no relation, which would be long and of no use.
_LARGEST_RELATION = 64


def whole_power(base: Ratio, n: int) -> Ratio:
    """Return base^n."""
    result = square_and_multiply(base, abs(n), mul) if n else Ratio.number(base.frame, 1)
    return result if n >= 0 else 1 / result


def _letter(radicand: Ratio, index: int) -> Ratio:
    """Return the root as one letter. For a quotient a/b, the letter is b times the root."""
    tree = root_tree(radicand, index)
    if index > _LARGEST_RELATION:
        return Ratio.letter(0, Constant(ROOT, [radicand], tree, index))
    scale = radicand.denominator()
    if radicand.bottom is not None:
        tree = Operation("*", (tree_of(scale), tree))
    power = radicand.numerator() * whole_power(scale, index - 1)
    return Ratio.letter(0, Constant(ROOT, [radicand], tree, index, power, index)) / scale


def _positive_power(field: LetterField, base: Ratio, exponent: Rational) -> Ratio:
    """Return base^exponent, for a positive polynomial without parameters."""
    top, index = int(exponent.numerator), int(exponent.denominator)
    if index == 1:
        return whole_power(base, top)
    if isinstance(letter := base.as_letter(), Constant) and letter.arguments:
        inner = field.element(letter.arguments[0])
        if letter.function == ROOT and not letter.arguments[0].bottom and field.sign(inner) == 1:
            return _positive_power(field, letter.arguments[0], exponent / letter.index)
        if letter.function == "exp" and field.sign(inner):
            return cast(LetterElement, field.function_value("exp", inner * exponent)).ratio
    if index > _LARGEST_SPLIT:
        whole, rest = divmod(top, index)
        return whole_power(base, whole) * whole_power(_letter(base, index), rest)
    if index == 2 and len(base.top) > 1 and all(a.is_algebraic for a in base.letters()):
        plain = field.element(_letter(base, 2))
        denested = by_sympy(field, plain, lambda sympy: sympy.sqrtdenest(field.to_sympy(plain)))
        return whole_power(denested.ratio, top)
    result = Ratio.number(base.frame, 1)
    for p, count in prime_powers(mpq(index)).items():
        root = base
        for k in range(1, count + 1):
            root = Ratio.letter(0, Constant(ROOT, [base], root_tree(base, p**k), p**k, root, p))
        share = top * pow(index // p**count, -1, p**count) % p**count  # a partial fraction
        result, exponent = result * whole_power(root, share), exponent - mpq(share, p**count)
    return result * whole_power(base, int(exponent))


def _factored(ratio: Ratio) -> tuple[Rational, list[tuple[Ratio, int]]]:
    """Return a rational, and polynomials with their exponents, whose product is the quotient."""
    ratio = with_powers(ratio)
    frame, number, factors = ratio.frame, mpq(1, int(ratio.divisor)), []
    for side, direction in (ratio.top, 1), (ratio.bottom, -1):
        if side is not None:
            found = squarefree_factors(side)
            content = side / prod((p**e for p, e in found), start=1)
            number *= mpq(int(content.leading_coefficient())) ** direction
            factors += [(reduced(frame, p, frame.unit, None), direction * e) for p, e in found]
    return number, factors


def root(
    field: LetterField, a: LetterElement, n: int, assumed: list[Condition] | None
) -> LetterElement | None:
    """Return the n-th root of a nonzero element, or None if it is not real and the field is.

    A factor with parameters leaves the root only if the condition for that can be `assumed`.
    """
    number, factors = _factored(a.ratio)
    proved = outside = inside = Ratio.number(field.frame, 1)
    for factor, exponent in factors:
        sign = field.sign(field.element(factor))
        if sign and not factor.parameters():
            proved *= _positive_power(field, sign * factor, mpq(exponent, n))
            number *= sign ** abs(exponent)
            continue
        whole = 0
        if sign and assumed is not None:
            whole = exponent // n if exponent > 0 else -(-exponent // n)
            outside *= whole_power(sign * factor, whole)
            number *= sign ** abs(whole * n)
        inside *= whole_power(factor, exponent - whole * n)
    for p, exponent in prime_powers(abs(number)).items():
        proved *= _positive_power(field, Ratio.number(field.frame, p), mpq(exponent, n))
    radicand = field.element(inside if number > 0 else -inside)
    if assumed is not None:
        assumed += field.conditions_of_root(field.element(outside), radicand, n)
    rest = _unfactored_root(field, radicand, n)
    return None if rest is None else field.element(proved * outside) * rest


def _unfactored_root(field: LetterField, a: LetterElement, n: int) -> LetterElement | None:
    number = field.in_base(a)
    if number is not None and (in_base := field.base.root(number, n)) is not None:
        return field.convert(in_base)
    if field.rational(a) != -1:
        scale = mpq(int(a.ratio.divisor))  # the relation of a letter has whole coefficients
        rest = field.element(_letter((a * scale).ratio, n))
        return rest if scale == 1 else rest / root(field, field.convert(scale), n, None)
    if not field.is_complex:
        return None
    turn = field.root(field.convert(-1), 2) * field.function_value("pi")
    return cast(LetterElement, field.function_value("exp", turn / n))
