"""Products and whole powers."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress

from ....shortcuts.recurrences.powers import recurrence_of_powers
from ....shortcuts.recurrences.recurrence import SHORT_TERMS, Recurrence, Recurrent
from ...domains.base_ring import power as element_power
from ...domains.exact_numbers import Rational
from ...errors import CircularDefinitionError, LimitError
from ...limits import Budget
from ...polynomials import graded
from ...polynomials.graded import Graded
from ...polynomials.kernels.kernel import ZERO, Component, Factor
from ...powers import square_and_multiply
from ..stream import Image, Linear, Stream, Task, TermsBehind, constant_term, degree_bound, done
from .literals import Literal, constant, is_monomial
from .sums import Combination, Sum


class Product(Recurrent):
    """The product of a from degree starts[0] on and b from degree starts[1] on."""

    settings = ("starts",)
    is_formula = is_pointwise = is_arithmetic = True
    operands: tuple[Stream, Stream]

    def __init__(self, a: Stream, b: Stream, starts: tuple[int, int] = (0, 0)) -> None:
        self.starts = starts
        self._lows = [max(a.low, starts[0]), max(b.low, starts[1])]
        super().__init__(a.kernel, (a, b), sum(self._lows), degree_bound(a.high + b.high, a, b))
        self._convolve: Callable[[int], Component] | None = None
        self.may_recur = min(a.high - a.low, b.high - b.low) > SHORT_TERMS and not any(starts)

    def as_powers(self) -> Sequence[tuple[Stream, Rational]]:
        return () if any(self.starts) else [(factor, 1) for factor in self.operands]

    def find_recurrence(self) -> Task[Recurrence | None]:
        return recurrence_of_powers(self)

    def plain_rule(self, degree: int) -> Task[Component]:
        if self.definition is not None:
            return (yield self.definition, degree)
        convolve = self._convolve or (yield from self._find_valuations(degree))
        if convolve is None:
            return ZERO
        (a, b), (i, j) = self.operands, self._lows
        if len(a.memo) <= degree - j:
            yield a, min(degree - j, a.high)
        if len(b.memo) <= degree - i:
            yield b, min(degree - i, b.high)
        return convolve(degree)

    def plain_jump(self, goal: int) -> Task[None]:
        if not (self.kernel.has_batches and self.is_far_from(goal)) or self.definition is not None:
            return
        if (yield from first_terms(self.operands, self._lows, goal)):
            (a, b), (i, j) = self.operands, self._lows
            ends = min(goal - j, a.high), min(goal - i, b.high)
            yield a, ends[0]
            yield b, ends[1]
            if min(ends[0] - i, ends[1] - j) >= graded.DENSE:
                runs = [a.run(i, ends[0] + 1), b.run(j, ends[1] + 1)]
                batch = self.kernel.truncated_product(runs, goal + 1 - i - j)
                self.memo[: goal + 1] = [ZERO] * (i + j) + batch

    def _find_valuations(self, degree: int) -> Task[Callable[[int], Component] | None]:
        (a, b), lows = self.operands, self._lows
        if not (yield from first_terms(self.operands, lows, degree)):
            return None
        factors = Factor(a.memo, lows[0], a.high), Factor(b.memo, lows[1], b.high)
        self._convolve = self.kernel.convolution(*factors)
        return self._convolve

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
            self.definition = Sum(
                kernel, [(b0, a), (a0, b), (kernel.minus_one, corner), (kernel.one, rest)]
            )
        return [self.kernel.one], [self.definition]

    def terms_behind(self, degree: int) -> Task[TermsBehind]:
        (a, b), (i, j) = self.operands, self._lows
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
        if sum(lows) > degree:
            return False
        side, *others = sorted(unknown, key=lows.__getitem__)
        try:
            place = lows[side]
            found = yield factors[side], place
        except CircularDefinitionError:
            if not others or factors[0] is factors[1]:
                raise
            side, place = others[0], lows[others[0]]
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
    if is_monomial(a) and is_monomial(b):
        with suppress(LimitError):  # past the limits on polynomials it is still a series
            return Literal(kernel, graded.multiply_monomials(kernel, a.parts, b.parts))
    for factor, other in (a, b), (b, a):
        if factor.scalar:
            return Sum(kernel, [(factor.scalar, other)])
    return Product(a, b)


def product_of_tails(a: Stream, b: Stream) -> Stream:
    """Return (a - a0)*(b - b0). Its degree d reads only the degrees of a and b below d."""
    return constant(a.kernel, 0) if min(a.high, b.high) < 1 else Product(a, b, (1, 1))


class Power(Recurrent, Combination):
    """base^n for n >= 2, by repeated squaring unless it has a recurrence."""

    settings = ("n",)
    is_formula = is_pointwise = is_arithmetic = True

    def __init__(self, base: Stream, n: int) -> None:
        super().__init__(base.kernel, [base], n * base.low, degree_bound(n * base.high, base))
        self.base = base
        self.n = n

    def as_powers(self) -> Sequence[tuple[Stream, Rational]]:
        return [(self.base, self.n)]

    def find_recurrence(self) -> Task[Recurrence | None]:
        return recurrence_of_powers(self)

    def define(self) -> Task[Stream]:
        # Called for its LimitError: the constant term is all that grows exponentially with n.
        element_power(self.kernel.domain, (yield from constant_term(self.base)), self.n)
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
        except LimitError:
            if base.high == 0:
                raise
    return Power(base, n)
