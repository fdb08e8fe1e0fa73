"""Quotients of polynomials in letters, in lowest terms.

A sum of products is put over one denominator first, and only then reduced. For
x/a * 1/a + y/a^2 * a that is one gcd, of x + a*y and a^2, however many terms there are.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from math import comb, prod
from typing import cast

from ...core import limits, resources
from ...core.domains.base_ring import BaseRing
from ...core.domains.exact_numbers import Rational
from ...core.domains.extensions import univariate
from ...core.errors import DivisionByZeroError, NotInvertibleError
from .frames import Fmpz, Frame, Letter, Poly, frame_of, union
from .guards import common_factor

#: So many coefficients are looked at to estimate the largest.
_SAMPLES = 8
#: Fewer products of terms are done before their size could be estimated.
_LARGE_PRODUCT = 2**16
#: Algebraic numbers up to this degree leave a denominator. Beyond it, their inverses swell.
_LOW_DEGREE, _LOW_DEGREE_ALONE = 8, 12


class Ratio:
    """top / (divisor * bottom), which no method changes.

    The divisor is a positive `fmpz`, and 1 in characteristic p. The bottom is None for 1. Else
    it is primitive with a positive first coefficient, or monic, and holds no slot. It
    holds a root only in a sum with constants, and its powers are not reduced there.
    """

    __slots__ = ("_wider", "bottom", "divisor", "frame", "top")

    def __init__(self, frame: Frame, top: Poly, divisor: Fmpz = None, bottom: Poly = None) -> None:
        self.frame, self.top, self.bottom = frame, top, bottom
        self.divisor = frame.unit if divisor is None else divisor
        self._wider: Ratio | None = None

    @staticmethod
    def number(frame: Frame, value: Rational) -> Ratio:
        """Return an integer or, in characteristic 0, an `mpq`."""
        return Ratio(frame, frame.constant(value.numerator), frame.integer(int(value.denominator)))

    @staticmethod
    def letter(modulus: int, letter: Letter) -> Ratio:
        """Return one letter."""
        frame = frame_of(modulus, [letter])
        return reduced(frame, frame.variable(letter), frame.unit, None)

    def within(self, frame: Frame) -> Ratio:
        """Return the same quotient in another frame, which has all that it uses."""
        if frame is self.frame:
            return self
        wider = self._wider
        if wider is None or wider.frame is not frame:
            bottom = None if self.bottom is None else frame.take(self.bottom, self.frame)
            top = frame.take(self.top, self.frame)
            wider = self._wider = Ratio(frame, top, self.divisor, bottom)
        return wider

    def letters(self) -> list[Letter]:
        """Return the letters that occur."""
        found = {a for p in (self.top, self.bottom) if p for a in self.frame.letters_in(p)}
        return [letter for letter in self.frame.letters if letter in found]

    def narrowed(self) -> Ratio:
        """Return the same quotient in the least frame that holds it."""
        return self.within(frame_of(self.frame.modulus, self.letters(), self.frame.slots))

    def parameters(self) -> set[str]:
        """Return the names of the parameters that occur, in constants too."""
        return {name for letter in self.letters() for name in letter.parameters}

    def as_letter(self) -> Letter | None:
        """Return the letter that the quotient is, if it is one."""
        is_bare = self.bottom is None and self.divisor == 1 and len(self.top) == 1
        is_linear = is_bare and self.top.total_degree() == 1 == self.top.leading_coefficient()
        return self.letters()[0] if is_linear else None

    def identity(self) -> tuple[object, ...]:
        """Return plain data that is the same just for quotients of the same form."""
        ratio = self.narrowed()
        keys = tuple(letter.key for letter in ratio.frame.letters)
        return keys, str(ratio.top), str(ratio.bottom), str(ratio.divisor)

    def number_bits(self) -> int:
        """Return the bits of the longest number, in constants too."""
        numbers = [self.divisor, *(c for p in (self.top, self.bottom) if p for c in p.coeffs())]
        own = max(int(number).bit_length() for number in numbers)
        return max([own, *(letter.number_bits for letter in self.letters())])

    def root_degree(self) -> int:
        """Return the product of the degrees of the roots that the quotient rests on."""
        return prod(len(a.relation) - 1 for a in self.narrowed().frame.letters if a.relation)

    def numerator(self) -> Ratio:
        return Ratio(self.frame, self.top)

    def denominator(self) -> Ratio:
        bottom = self.frame.constant(1) if self.bottom is None else self.bottom
        return Ratio(self.frame, bottom * self.divisor)

    def degree_in(self, letter: Letter) -> int:
        """Return the degree of the top in one letter."""
        place = self.frame.places.get(letter)
        return 0 if place is None else int(self.top.degrees()[place])

    def by_powers(self, letter: Letter) -> list[Ratio]:
        """Return the coefficients of the top in one letter, from degree 0 up."""
        if letter not in self.frame.places:
            return [self.numerator()]
        return [Ratio(self.frame, c) for c in self.frame.by_powers(self.top, letter)]

    def derivative(self, letter: Letter) -> Ratio:
        """Return the partial derivative, as if no other letter depended on this one."""
        frame, top, bottom, place = self.frame, self.top, self.bottom, self.frame.places[letter]
        if bottom is None:
            return reduced(frame, top.derivative(place), self.divisor, None)
        above = top.derivative(place) * bottom - top * bottom.derivative(place)
        return reduced(frame, above, self.divisor, bottom * bottom)

    def resultant(self, other: Ratio, letter: Letter) -> Ratio:
        """Return a polynomial without a letter that is 0 wherever both tops are."""
        frame = union(frozenset([self.frame, other.frame]))
        a, b = self.within(frame).top, other.within(frame).top
        degree = int(a.total_degree() * b.total_degree())
        limits.require(degree, limits.EXTENSION_DEGREE, "the degree of a resultant")
        return reduced(frame, a.resultant(b, frame.places[letter]), frame.unit, None)

    def reciprocal(self) -> Ratio:
        """Return 1/self. A root leaves the denominator only where that can bring no false pole.

        1/(1 + sqrt(a)) is not (1 - sqrt(a))/(1 - a) at a = 1, and near 1 has none of its digits.
        """
        frame, top = self.frame, self.top
        if not top:
            raise DivisionByZeroError("cannot divide by 0")
        letters = frame.letters_in(top)
        if not any(letter.relation for letter in letters):
            return self._turned_over()
        if len(top) == 1 or not any(letter.is_constant for letter in letters):
            return self.rationalized_reciprocal()
        most = _LOW_DEGREE if len(letters) > 1 else _LOW_DEGREE_ALONE
        if all(a.is_algebraic for a in letters) and self.numerator().root_degree() <= most:
            with suppress(NotInvertibleError):  # one root may be a polynomial in the others
                return self.rationalized_reciprocal()
        monomial = top.term_content()
        if monomial.is_constant():
            return self._turned_over()
        rest = Ratio(frame, top / monomial, self.divisor, self.bottom)
        return rest.reciprocal() / Ratio(frame, monomial)

    def _turned_over(self) -> Ratio:
        frame, top = self.frame, self.top
        lead, scale, divisor = top.leading_coefficient(), 1, frame.unit
        if frame.modulus:
            scale = pow(int(lead), -1, frame.modulus)
        else:
            scale, divisor = (1 if lead > 0 else -1), top.content()
            top = top / divisor
        bottom = None if top.is_constant() else top * scale
        result = Ratio(frame, self.denominator().top * scale, divisor, bottom)
        has_roots = self.bottom and any(a.relation for a in frame.letters_in(self.bottom))
        return reduced(frame, result.top, divisor, bottom) if has_roots else result

    def rationalized_reciprocal(self) -> Ratio:
        """Return 1/self without its highest root in the denominator, by Euclid's algorithm."""
        frame = self.frame
        root = next(letter for letter in frame.letters_in(self.top) if letter.relation)
        field = cast(BaseRing, _Field(frame))
        relation = [Ratio(*c) for c in root.relation]
        common, inverse = univariate.bezout(field, self.by_powers(root), relation)
        if len(common) > 1:
            raise NotInvertibleError(f"the polynomial that defines {root.name} is reducible")
        value: Ratio = univariate.value(field, inverse, Ratio.letter(frame.modulus, root))
        return value * self.denominator()

    def _operand(self, other: Ratio | int) -> Ratio:
        return other if isinstance(other, Ratio) else Ratio.number(self.frame, other)

    def __add__(self, other: Ratio | int) -> Ratio:
        one = self._operand(1)
        return dot([one, one], [self, self._operand(other)])

    def __neg__(self) -> Ratio:
        return Ratio(self.frame, -self.top, self.divisor, self.bottom)

    def __sub__(self, other: Ratio | int) -> Ratio:
        return self + -self._operand(other)

    def __rsub__(self, other: int) -> Ratio:
        return -self + other

    def __mul__(self, other: Ratio | int) -> Ratio:
        return dot([self._operand(other)], [self])

    def __truediv__(self, other: Ratio | int) -> Ratio:
        return self * self._operand(other).reciprocal()

    def __rtruediv__(self, other: int) -> Ratio:
        return self.reciprocal() * other

    __radd__ = __add__
    __rmul__ = __mul__

    def __bool__(self) -> bool:
        return not self.top.is_zero()


class _Field:
    """What the algorithms for polynomials in one variable ask of their coefficients."""

    def __init__(self, frame: Frame) -> None:
        self.zero = Ratio.number(frame, 0)

    def convert(self, value: Ratio | int) -> Ratio:
        return self.zero._operand(value)

    def divide(self, a: Ratio, b: Ratio) -> Ratio:
        return a / b


def reduced(frame: Frame, top: Poly, divisor: Fmpz, bottom: Poly) -> Ratio:
    """Return a quotient in lowest terms, with each root below the degree of its polynomial."""
    for relation in frame.relations:
        top = top % relation
    if top.is_zero():
        return Ratio(frame, top)
    if bottom is not None and not (common := common_factor(top, bottom)).is_one():
        top, bottom = top / common, bottom / common
        bottom = None if bottom.is_one() else bottom
    if divisor != 1 and (common := divisor.gcd(top.content())) != 1:
        top, divisor = top / common, divisor // common
    return Ratio(frame, top, divisor, bottom)


def dot(xs: Sequence[Ratio], ys: Sequence[Ratio], twice: int = 0) -> Ratio:
    """Return the sum of the products x*y, of which the first `twice` count double."""
    frame = xs[0].frame
    if any(r.frame is not frame for r in xs) or any(r.frame is not frame for r in ys):
        frame = union(frozenset(r.frame for r in (*xs, *ys)))
        xs, ys = [x.within(frame) for x in xs], [y.within(frame) for y in ys]
    divisors = [x.divisor * y.divisor for x, y in zip(xs, ys, strict=True)]
    divisor = frame.unit
    for d in divisors:
        if d != divisor:
            divisor = divisor.lcm(d)
    # The products of a convolution tend to have one denominator, so each is met only once.
    bottoms: list[Poly] = []
    tops: list[Poly] = []
    for k, (x, y, d) in enumerate(zip(xs, ys, divisors, strict=True)):
        top = _product(x.top, y.top, divisor // d * 2 if k < twice else divisor // d)
        bottom = y.bottom if x.bottom is None else x.bottom
        if x.bottom is not None and y.bottom is not None:
            bottom = _product(x.bottom, y.bottom, 1)
        for place, other in enumerate(bottoms):
            if other is bottom or (other is not None and bottom is not None and other == bottom):
                tops[place] = tops[place] + top
                break
        else:
            bottoms.append(bottom)
            tops.append(top)
    top, bottom = tops[0], bottoms[0]
    for other_top, other in zip(tops[1:], bottoms[1:], strict=True):
        top, bottom = _add_quotients(top, bottom, other_top, other)
    return reduced(frame, top, divisor, bottom)


def sampled_bits(p: Poly) -> int:
    """Return about the bits of the largest coefficient of a nonzero polynomial."""
    places = range(0, len(p), len(p) // _SAMPLES + 1)
    return max(int(p.coefficient(k)).bit_length() for k in places)


def term_bytes(p: Poly, bits: int) -> int:
    """Return what FLINT takes for a term with a coefficient of so many bits."""
    on_the_heap = bits // 8 + 32 if bits > 62 else 0
    return int(16 + p.context().nvars() + on_the_heap)


def _claim_product(a: Poly, b: Poly) -> None:
    degrees = [int(i + j) for i, j in zip(a.degrees(), b.degrees(), strict=True) if i + j]
    total, work = int(a.total_degree() + b.total_degree()), len(a) * len(b)
    terms = min(work, comb(total + len(degrees), total), prod(d + 1 for d in degrees))
    resources.claim(2 * terms * term_bytes(a, sampled_bits(a) + sampled_bits(b)), work)


def _product(a: Poly, b: Poly, scale: Fmpz) -> Poly:
    if len(a) > len(b):
        a, b = b, a
    if len(a) * len(b) >= _LARGE_PRODUCT:
        _claim_product(a, b)
    if scale != 1:
        a = a * scale
    return b if a.is_one() else a * b


def _add_quotients(a: Poly, b: Poly, c: Poly, d: Poly) -> tuple[Poly, Poly]:
    """Return a/b + c/d over the least common multiple of b and d, which are not both None."""
    if b is None or d is None:
        return (_product(a, d, 1) + c, d) if b is None else (a + _product(c, b, 1), b)
    common = common_factor(b, d)
    b_only, d_only = b / common, d / common
    return _product(a, d_only, 1) + _product(c, b_only, 1), _product(b, d_only, 1)
