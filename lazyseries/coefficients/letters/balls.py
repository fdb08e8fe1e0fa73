"""The values of constants with error bounds, from FLINT's `acb`."""

import threading
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from math import prod
from typing import Any, TypeAlias

from ...core import extras
from ...core.domains.algebra import Algebra, Operand
from ...core.domains.base_ring import BaseRing
from ...core.domains.exact_numbers import Rational
from ...core.domains.rationals import QQ
from ...core.formulas.functions.records import Function
from ...core.formulas.tree import Tree
from .frames import Poly
from .ratios import Ratio

#: A complex number and a radius, within which the true value lies.
Ball: TypeAlias = Any
#: A value for each parameter, as its real and its imaginary part.
LetterValues: TypeAlias = Mapping[str, tuple[Rational, Rational]]

#: The bits at which a value is tried, beyond those of the numbers in it. One that is still nearer
#: to 0 is not told apart from it.
PRECISIONS = (64, 512, 2**14)

_lock = threading.RLock()


@contextmanager
def flint_precision(bits: int) -> Iterator[None]:
    """FLINT has one precision for the process. A ball is right at any, so only luck rests on it."""
    context = extras.require("flint", "a constant").ctx
    with _lock:
        before = context.prec
        try:
            context.prec = bits
            yield
        finally:
            if context.prec == bits:  # unless another thread has set its own
                context.prec = before


class Balls(Algebra[Ball]):
    """Formulas whose values are balls. A value that is known to be real has no imaginary radius."""

    def __init__(self, domain: BaseRing) -> None:
        super().__init__(domain)
        self.flint = extras.require("flint", "a constant")
        self.acb = self.flint.acb

    def number(self, value: Rational) -> Ball:
        return self.acb(int(value.numerator)) / int(value.denominator)

    def named_constant(self, record: Function) -> Ball:
        if "acb" in record.calls:
            return record.calls["acb"](self.flint)
        return getattr(self.acb, record.name_in("acb") or "")()

    def sum(self, terms: Sequence[Ball]) -> Ball:
        return sum(terms)

    def negation(self, a: Ball) -> Ball:
        return -a

    def product(self, a: Ball, b: Ball) -> Ball:
        return a * b

    def quotient(self, a: Ball, b: Ball) -> Ball:
        return a / b

    def power(self, a: Ball, exponent: Rational) -> Ball:
        index = int(exponent.denominator)
        return (a if index == 1 else self._root(a, index)) ** int(exponent.numerator)

    def _root(self, a: Ball, index: int) -> Ball:
        if a.imag.is_zero() and a.real > 0:
            return self.acb(a.real.root(index))
        if index % 2 == 0 or a.real > 0 or not a.imag.contains(0):
            return a.root(index)
        is_negative = a.imag.is_zero() and a.real < 0
        return -self._root(-a, index) if is_negative else self.acb("nan")

    def items(self, name: str, operands: Sequence[Operand]) -> list[Ball]:
        return list(map(self.value, operands))

    def function(self, record: Function, settings: Sequence[Any], u: Ball) -> Ball:
        if record.name == "root_of":
            found = _roots(*settings) or [self.acb("nan")]
            return min(found, key=lambda root: abs(root - u).mid())
        if "acb" in record.calls:
            value = record.calls["acb"](self.flint, *settings, u)
        else:
            value = getattr(u, record.name_in("acb") or "")(*settings)
        if "list" in record.settings or not u.imag.is_zero():
            return value
        is_real = record.cut is None or self.value(self.by_law(record.cut, u=u)).real > 0
        return self.acb(value.real) if is_real else value


def _roots(coefficients: Sequence[Ball]) -> list[Ball]:
    """Return a ball around each root of a polynomial, or none if the bits do not set them apart."""
    flint = extras.require("flint", "a constant")
    bits = flint.ctx.prec
    try:
        tolerance = flint.arb(2) ** (-bits // 2)
        found = flint.acb_poly(coefficients).roots(tol=tolerance, maxprec=4 * bits)
    except ValueError:
        return []

    def is_real(z: Ball) -> bool:
        """The mirror image of a root is a root, so one that only meets its own is real."""
        mirror = z.conjugate()
        return all(mirror.overlaps(other) == (other is z) for other in found)

    has_mirror = all(c.imag.is_zero() for c in coefficients)
    return [flint.acb(z.real) if has_mirror and is_real(z) else z for z in found]


def root_balls(field: BaseRing, coefficients: Sequence[Ratio], bits: int) -> list[Ball]:
    """Return `_roots` for a polynomial without parameters."""
    with flint_precision(bits):
        return _roots([ball_of(field, c, {}, bits) for c in coefficients])


def ball_of(field: BaseRing, ratio: Ratio, point: LetterValues, bits: int) -> Ball:
    """Return a ball around the value of a quotient. It is infinite if the bits do not suffice."""
    algebra, ratio = Balls(field), ratio.narrowed()
    acb, number = algebra.acb, algebra.number
    with flint_precision(bits):
        names = dict.fromkeys(field.symbols, acb(0, 1))  # i is the only name that has no value
        names |= {name: number(x) + acb(0, 1) * number(y) for name, (x, y) in point.items()}
        letters = algebra.evaluate([letter.tree for letter in ratio.frame.letters], names)

        def value(p: Poly) -> Ball:
            terms = (prod(map(pow, letters, map(int, m)), start=acb(c)) for m, c in p.terms())
            return sum(terms, acb(0))

        return value(ratio.top) / value(ratio.denominator().top)


def is_off_real_axis(tree: Tree) -> bool:
    """Tell whether a first ball proves that a formula without names is not real."""
    with flint_precision(PRECISIONS[0]):
        (ball,) = Balls(QQ).evaluate([tree], {})
        return not ball.imag.contains(0)


def balls(field: BaseRing, ratio: Ratio, point: LetterValues, bits: int = 0) -> Iterator[Ball]:
    """Yield ever smaller balls around the value of a quotient."""
    *low, high = PRECISIONS
    for precision in low:
        yield ball_of(field, ratio, point, precision + bits)
    yield ball_of(field, ratio, point, high + bits + 4 * ratio.number_bits())


def sign_of(part: Any) -> int | None:
    """Return the sign of a real ball, or None if the ball does not tell."""
    if part.is_zero():
        return 0
    if part.contains(0):
        return None
    return 1 if part > 0 else -1
