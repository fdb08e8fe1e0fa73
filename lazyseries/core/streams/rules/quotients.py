"""Quotients: by a unit, and exact ones by anything else."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from ... import limits, resources
from ...domains.base_ring import reciprocal
from ...errors import DivisionByZeroError, LimitError, NotInvertibleError, UndecidableError, brief
from ...limits import Budget
from ...polynomials.graded import Graded
from ...polynomials.kernels.kernel import ZERO, Component
from ..rounding import NO_DIGITS, allowance, as_weight, first_true_term, is_negligible
from ..stream import UNBOUNDED, Image, Stream, Task, TermsBehind, constant_term, done, valuation
from .literals import constant
from .products import Product, product, product_of_tails
from .sums import Combination, subtract, weighted


class Quotient(Combination):
    """a/b. If b0 is a unit, this is the q with b0*q = a - q0*(b - b0) - (q - q0)*(b - b0)."""

    is_pointwise = True
    operands: tuple[Stream, Stream]

    def __init__(self, a: Stream, b: Stream) -> None:
        super().__init__(a.kernel, (a, b), 0, _high(a, b))

    @property
    def is_formula(self) -> bool:  # type: ignore[override]
        return self.definition is None or self.definition.is_formula

    def check(self) -> Task[None]:
        yield self, 0
        domain, divisor = self.kernel.domain, self.operands[1]
        if not domain.is_exact:
            yield from first_degree(divisor, "divide", "divisor")
        if domain.names:
            lead = yield divisor, (yield from first_degree(divisor, "divide", "divisor"))
            coefficients = self.kernel.terms(self.kernel.settled(lead)).values()
            ways = list(map(domain.nonzero, coefficients))
            fewest = min(ways, key=len)  # one term that is not 0 is enough
            self.conditions = tuple(fewest)

    def define(self) -> Task[Stream]:
        a, b = self.operands
        inverse = reciprocal(self.kernel.domain, (yield from constant_term(b)))
        if inverse is None:
            return ExactQuotient(a, b)
        q0 = (yield from constant_term(a)) * inverse
        negative = self.kernel.domain.convert(-1) * inverse  # elements need no unary minus
        one, tails = constant(self.kernel, 1), product_of_tails(self, b)
        return weighted((inverse, a), (q0 * negative, b), (q0, one), (negative, tails))

    def substituted(self, image: Image) -> Task[Stream | None]:
        # An exact quotient reads ahead, and sin(x + y)/(x + y) at (t, -t) would be 0/0.
        yield from self.linear_terms()
        return quotient(*map(image, self.operands)) if self.is_formula else None


def _high(a: Stream, b: Stream) -> int:
    return max(a.high, 0) if b.high == 0 else UNBOUNDED


def _why_zero(b: Stream) -> str:
    """Return a reminder of the characteristic, since a divisor such as 3*x does not look like 0."""
    domain = b.kernel.domain
    p = domain.characteristic()
    return f". Note that {brief(p)} is 0 in {domain}." if p else ""


def first_degree(b: Stream, action: str, role: str) -> Task[int]:
    """Return the valuation of a stream that must not be zero. The search for it is bounded."""
    end = b.high + 1 if b.is_polynomial else b.low + limits.VALUATION_SEARCH + 1
    v = yield from valuation([b], 0, end, proved=True)
    if v is None and b.is_polynomial:
        raise DivisionByZeroError(f"cannot {action}: the {role} is the zero series{_why_zero(b)}")
    if v is None:
        raise UndecidableError(
            f"cannot {action}: the {role} is zero up to degree {end - 1}, where the search "
            "for its first term ends. If it is not zero, write it as a monomial times a "
            "series that starts earlier."
        )
    if not b.kernel.domain.is_exact and (yield from is_negligible(b, v, NO_DIGITS)):
        raise UndecidableError(
            f"cannot {action}: the first term of the {role}, of size "
            f"{b.kernel.norm((yield b, v)):.1e}, is within its rounding error, so it may be 0. "
            "Expand over exact coefficients, and round the result with R(f)."
        )
    return v


@contextmanager
def bounded_search(work: int | None = None) -> Iterator[None]:
    """Bound the work of finding first terms, where that is done while a series is built."""
    outer = resources.clock.budget
    budget = Budget(work or (outer.limit if outer else limits.SEARCH_WORK))
    try:
        with resources.metered(budget):
            yield
    except LimitError as error:
        if budget.spent <= budget.limit:
            raise
        raise UndecidableError(
            f"the first term of a divisor or a radicand is not found: {error}. Simplify the "
            "formula, so that less of it cancels."
        ) from None


class ExactQuotient(Stream):
    """a/b, where b starts at degree v: q[d]*b[v] = a[d + v] - sum of q[k]*b[d + v - k], k < d."""

    operands: tuple[Stream, Stream]

    def __init__(self, a: Stream, b: Stream) -> None:
        super().__init__(a.kernel, (a, b), 0, _high(a, b))
        self._rest: tuple[Stream, Component, int] | None = None

    def division(self) -> Task[tuple[Stream, Component, int]]:
        """Return a stream, b[v] and v, where q[d] is degree d + v of that stream over b[v]."""
        a, b = self.operands
        if self._rest is None:
            v = yield from self._valuation_of_divisor()
            rest = subtract(a, Product(self, b, (0, v + 1)))
            rest.low = max(rest.low, v)  # as was just checked
            self._rest = rest, self.kernel.settled((yield b, v)), v
        return self._rest

    def rule(self, degree: int) -> Task[Component]:
        rest, lead, v = self._rest or (yield from self.division())
        part = yield rest, degree + v
        if self.kernel.domain.is_exact or self.kernel.count == 1:
            return self._divide(part, degree, lead, v)
        return self._divide(part, degree, lead, v, (yield from allowance(rest, degree + v)))

    def terms_behind(self, degree: int) -> Task[TermsBehind]:
        rest, lead, v = yield from self.division()
        return [(1 / as_weight(self.kernel, lead, v), [(rest, degree + v)])]

    def _valuation_of_divisor(self) -> Task[int]:
        a, b = self.operands
        v = yield from first_degree(b, "divide", "divisor")
        below = yield from first_true_term(a, 0, v)
        if below is not None:
            if self.kernel.count == 1:
                way_out = ", or use PuiseuxRing"
            else:
                way_out = ": poles in several variables are not supported"
            raise NotInvertibleError(
                f"the quotient is not a power series: the numerator has a term of degree {below}, "
                f"but the divisor starts at degree {v}, so it has a pole. Multiply the numerator "
                f"by a monomial first{way_out}."
            )
        if b.high > 0:
            self._require_no_zero_divisor((yield b, v))
        return v

    def _require_no_zero_divisor(self, lead: Component) -> None:
        """Modulo 4, 2*x/(2 + x) is 2, which degree 0 of the two does not show."""
        domain = self.kernel.domain
        _, c = max(self.kernel.terms(self.kernel.settled(lead)).items())
        try:
            domain.divide(c, c)
        except ArithmeticError:
            raise UndecidableError(
                f"cannot divide: the divisor starts with {brief(domain.text(c))}, which may be a "
                f"zero divisor in {domain}, and then no degree of the quotient follows from the "
                "first terms. Use coefficients in which it has an inverse."
            ) from None

    def _divide(
        self, rest: Component, degree: int, lead: Component, v: int, slack: float = 0
    ) -> Component:
        """Return rest/lead. Over floats, what is left over may be as large as `slack`."""
        if not rest:
            return ZERO
        try:
            result, left_over = self.kernel.divide(rest, degree + v, lead, v)
        except NotInvertibleError as error:
            raise NotInvertibleError(
                f"the series does not exist at degree {degree}: {error}"
            ) from None
        if not (self.kernel.norm(left_over) <= slack if slack else self.kernel.vanishes(left_over)):
            raise NotInvertibleError(
                f"the quotient does not exist at degree {degree}: the first component of the "
                f"divisor does not divide what is left of the numerator at degree {degree + v}. "
                "Only exact quotients are power series."
            )
        return result

    def ingredients(self) -> Task[Sequence[Stream]]:
        return done(self.operands)

    def expand(self, ingredients: Sequence[Graded], budget: Budget) -> Graded:
        p, divisor = ingredients
        return {degree: self._divide(p[degree], degree, divisor[0], 0) for degree in sorted(p)}


def quotient(a: Stream, b: Stream) -> Stream:
    """Return a/b."""
    kernel = a.kernel
    if b.is_zero:
        raise DivisionByZeroError(
            f"cannot divide by a series that is 0 over {kernel.domain}{_why_zero(b)}"
        )
    if b.scalar:
        inverse = reciprocal(kernel.domain, kernel.coefficient(b.scalar))
        if inverse is not None:
            return product(a, constant(kernel, inverse))
    return Quotient(a, b)
