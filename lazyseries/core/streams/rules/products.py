"""Products and whole powers."""

from collections.abc import Sequence
from contextlib import suppress

from ... import resources
from ...domains.base_ring import power as element_power
from ...errors import CircularDefinitionError, LimitError, NotFiniteError
from ...limits import Budget
from ...polynomials import graded
from ...polynomials.graded import Graded
from ...polynomials.kernels.kernel import ZERO, Component
from ...powers import square_and_multiply
from ..stream import Image, Linear, Stream, Task, TermsBehind, constant_term, degree_bound, done
from .literals import Literal, constant, is_monomial
from .sums import Combination, Sum

#: A higher power of a constant term that is not yet known waits for its value.
_MOST_FACTORS_OF_AN_UNKNOWN = 8
#: So few pairs of components take less time than it does to announce them.
_FEW_PAIRS = 12


class Product(Stream):
    """The product of a from degree starts[0] on and b from degree starts[1] on."""

    settings = ("starts",)
    is_formula = is_pointwise = is_arithmetic = True
    operands: tuple[Stream, Stream]

    def __init__(self, a: Stream, b: Stream, starts: tuple[int, int] = (0, 0)) -> None:
        self.starts = starts
        #: Below these degrees the factors take no part. They rise until each has met a term.
        self.lows = i, j = [max(a.low, starts[0]), max(b.low, starts[1])]
        self._has_first_terms = False
        Stream.__init__(self, a.kernel, (a, b), i + j, degree_bound(a.high + b.high, a, b))

    def rule(self, degree: int) -> Task[Component]:
        """(a*b)[d] is the sum of a[k]*b[d - k]."""
        if self.definition is not None:
            return (yield self.definition, degree)
        (a, b), ks = self.operands, (yield from self.read_factors(degree))
        if not ks:
            return ZERO
        if len(ks) > _FEW_PAIRS:
            resources.claim(0, len(ks))  # even zeros take time
        start, stop = ks.start, ks.stop
        xs = a.memo[start:stop]
        if a is b and self.lows[0] == self.lows[1]:
            return self.kernel.dot_with_reverse(xs)
        return self.kernel.dot(xs, b.memo[degree - stop + 1 : degree - start + 1][::-1])

    def read_factors(self, degree: int) -> Task[range]:
        """Read a and b as far as a degree needs, and return the k that take part in it."""
        is_begun = self._has_first_terms
        if not (is_begun or (yield from first_terms(self.operands, self.lows, degree))):
            return range(0)
        self._has_first_terms = True
        (a, b), (i, j) = self.operands, self.lows
        a_end = degree - j if degree - j < a.high else a.high
        b_end = degree - i if degree - i < b.high else b.high
        if len(a.memo) <= a_end:
            yield a, a_end
        if len(b.memo) <= b_end:
            yield b, b_end
        return range(degree - b_end, a_end + 1)

    def linear_terms(self) -> Task[Linear | None]:
        """Use a*b = b0*a + a0*b - a0*b0 + (a - a0)*(b - b0), where that splits anything off."""
        if self.definition is None:
            if any(self.starts):
                return None
            a, b = self.operands
            a0, b0 = (yield a, 0), (yield b, 0)
            if not (a0 or b0):
                return None
            kernel = self.kernel
            corner = Literal(kernel, graded.constant(kernel.dot([a0], [b0])))
            rest = product_of_tails(a, b)
            summands = (b0, a), (a0, b), (kernel.minus_one, corner), (kernel.one, rest)
            self.definition = Sum(kernel, summands)
        return [self.kernel.one], [self.definition]

    def terms_behind(self, degree: int) -> Task[TermsBehind]:
        (a, b), (i, j) = self.operands, self.lows
        return done([(1, [(a, k), (b, degree - k)]) for k in range(i, degree - j + 1)])

    def substituted(self, image: Image) -> Task[Stream]:
        return done(product(*map(image, self.operands)))

    def ingredients(self) -> Task[Sequence[Stream]]:
        return done(self.operands)

    def expand(self, ingredients: Sequence[Graded], budget: Budget) -> Graded:
        p, q = map(_from_degree, ingredients, self.starts)
        return graded.multiply(self.kernel, p, q, budget)


def _from_degree(p: Graded, start: int) -> Graded:
    """Return the terms from a degree on. A square keeps its one dict, which saves half the work."""
    return {degree: part for degree, part in p.items() if degree >= start} if start else p


def first_terms(factors: Sequence[Stream], lows: list[int], degree: int) -> Task[bool]:
    """Raise `lows` to the first terms of two factors, in step. False if the product is 0 so far.

    In a recursive definition one factor may not be ready. Then the other must be zero.
    """
    unknown = [0, 1]
    while unknown:
        if lows[0] + lows[1] > degree:
            return False
        side = unknown[-1] if lows[1] < lows[0] else unknown[0]
        try:
            place = lows[side]
            found = yield factors[side], place
        except CircularDefinitionError:
            if len(unknown) == 1 or factors[0] is factors[1]:
                raise
            side, place = 1 - side, lows[1 - side]
            found = yield factors[side], place
        if found:
            unknown.remove(side)
        else:
            lows[side] = max(lows[side], place + 1)
    return True


def product(a: Stream, b: Stream) -> Stream:
    """Return a*b. Two monomials are multiplied at once, and a constant only weights a sum."""
    kernel = a.kernel
    if a.is_zero or b.is_zero:
        return constant(kernel, 0)
    if a.parts is None and b.parts is None:
        return Product(a, b)
    if is_monomial(a) and is_monomial(b):
        with suppress(LimitError, NotFiniteError):  # it is still a series, with its lower degrees
            return Literal(kernel, graded.multiply_monomials(kernel, a.parts, b.parts))
    for factor, other in (a, b), (b, a):
        if weight := factor.scalar:
            return Sum(kernel, [(weight, other)])
    return Product(a, b)


def product_of_tails(a: Stream, b: Stream) -> Stream:
    """Return (a - a0)*(b - b0). Its degree d reads only the degrees of a and b below d."""
    return constant(a.kernel, 0) if min(a.high, b.high) < 1 else Product(a, b, (1, 1))


class Power(Combination):
    """base^n for n >= 2, by repeated squaring."""

    settings = ("n",)
    is_formula = is_pointwise = is_arithmetic = True

    def __init__(self, base: Stream, n: int) -> None:
        super().__init__(base.kernel, [base], n * base.low, degree_bound(n * base.high, base))
        self.base = base
        self.n = n

    def define(self) -> Task[Stream]:
        # Called for its LimitError: the constant term is all that grows exponentially with n.
        try:
            element_power(self.kernel.domain, (yield from constant_term(self.base)), self.n)
        except CircularDefinitionError:  # in an equation, that term may be what is sought
            if self.n > _MOST_FACTORS_OF_AN_UNKNOWN:
                raise
        return square_and_multiply(self.base, self.n, Product)

    def substituted(self, image: Image) -> Task[Stream]:
        return done(power(image(self.base), self.n))

    def ingredients(self) -> Task[Sequence[Stream]]:
        return done([self.base])

    def expand(self, ingredients: Sequence[Graded], budget: Budget) -> Graded:
        return graded.power(self.kernel, ingredients[0], self.n, budget)


def power(base: Stream, n: int) -> Stream:
    """Return base^n for n >= 0."""
    if n == 0:
        return constant(base.kernel, 1)
    if n == 1 or base.is_zero:
        return base
    if is_monomial(base):
        try:
            return Literal(base.kernel, graded.power(base.kernel, base.parts, n, Budget()))
        except (LimitError, NotFiniteError):
            if base.high == 0:
                raise
    return Power(base, n)
