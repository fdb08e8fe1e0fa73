"""The arithmetic of u^e * s(u^(1/q)), where s is a stream and u the local coordinate.

So 1/u + sqrt(u) is u^-1 * (1 + t^3) with t = u^(1/2). The exponent e is only a lower bound. To
divide or take a root, the first term is searched for at once. All else stays lazy.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from math import gcd, lcm
from typing import Generic, NamedTuple

from gmpy2 import mpq

from ..core import limits, resources
from ..core.domains.algebra import Value
from ..core.domains.conditions import Condition
from ..core.domains.domain import Element
from ..core.domains.exact_numbers import Rational
from ..core.domains.sympy_conventions import SympyAlgebra
from ..core.errors import LimitError, NotInvertibleError, NotRealError, UndecidableError
from ..core.limits import Budget
from ..core.polynomials import graded
from ..core.polynomials.graded import Graded
from ..core.polynomials.kernels.kernel import Component, Kernel
from ..core.streams import reading
from ..core.streams.recipes import conditions_of
from ..core.streams.rounding import first_true_term
from ..core.streams.rules.assumptions import assuming
from ..core.streams.rules.calculus import Euler
from ..core.streams.rules.literals import Literal, constant
from ..core.streams.rules.products import product
from ..core.streams.rules.quotients import bounded_search, first_degree, quotient
from ..core.streams.rules.reindexing import Decimated, DividedByExponent, Rescaled, reindexed
from ..core.streams.rules.roots import rational_power
from ..core.streams.rules.sums import Sum, weighted
from ..core.streams.scheduler import ask, pull
from ..core.streams.stream import Stream

_ZERO = mpq(0)
#: A finite sum of up to so many degrees is read whole to see which exponents it has.
_SHORT = 256


class Form(NamedTuple):
    """u^e * stream(u^(1/q))."""

    stream: Stream
    e: Rational = _ZERO
    q: int = 1

    @property
    def kernel(self) -> Kernel:
        return self.stream.kernel

    def exponent(self, degree: int) -> Rational:
        """Return the power of u that a degree of the stream stands for."""
        return self.e + mpq(degree, self.q)

    def degree_of(self, exponent: Rational) -> int | None:
        """Undo `exponent`. None if no degree of the stream stands for it."""
        degree = (exponent - self.e) * self.q
        return int(degree) if degree >= 0 and degree.denominator == 1 else None

    def by_exponent(self, parts: Graded) -> Graded:
        """Return components of the stream by the exponents that they stand for."""
        return {self.exponent(degree): part for degree, part in parts.items()}

    def degrees_below(self, order: Rational) -> int:
        """Return how many degrees of the stream stand for exponents below `order`."""
        gap = (self.e - order) * self.q
        return max(-int(gap.numerator // gap.denominator), 0)

    def valuation(self, order: Rational) -> Rational | None:
        """Return the exponent of the first term, or None if none is below `order`."""
        degree = reading.first_degree([self.stream], self.degrees_below(order))
        return None if degree is None else self.exponent(degree)

    def assuming(self, conditions: Iterable[Condition]) -> Form:
        return self._replace(stream=assuming(self.stream, conditions))

    def has_pole(self) -> bool:
        """Tell whether a term has a negative exponent."""
        return self.e < 0 and self.first_exponent(_ZERO) is not None

    def first_exponent(self, order: Rational) -> Rational | None:
        """Return the `valuation`, but over floats pass what rounding has left of a zero."""
        if self.kernel.domain.is_exact:
            return self.valuation(order)
        degree = ask(first_true_term(self.stream, 0, self.degrees_below(order)), self.stream)
        return None if degree is None else self.exponent(degree)

    def written_with(self, e: Rational, q: int) -> Stream:
        """Return the stream for a finer q, and an e that no term is below."""
        return reindexed(self.stream, q // self.q, int((self.e - e) * q))

    def from_zero(self) -> Form:
        """Return the form with e = 0, if there is no pole."""
        q = lcm(self.q, int(self.e.denominator))
        return Form(self.written_with(_ZERO, q), _ZERO, q)

    def leading(self, action: str, role: str) -> tuple[Form, Element]:
        """Return the form whose stream has a constant term, and that term."""
        with bounded_search():
            v = ask(first_degree(self.stream, action, role), self.stream)
        unit = Form(reindexed(self.stream, 1, -v), self.exponent(v), self.q)
        return unit, self.kernel.coefficient(pull(unit.stream, 0))

    def times(self, other: Form) -> Form:
        q = lcm(self.q, other.q)
        return Form(product(*(f.written_with(f.e, q) for f in (self, other))), self.e + other.e, q)

    def over(self, other: Form) -> Form:
        unit, _ = other.leading("divide", "divisor")
        if self.stream.high <= 0 and is_zero(self):
            return self
        q = lcm(self.q, unit.q)
        return Form(quotient(*(f.written_with(f.e, q) for f in (self, unit))), self.e - unit.e, q)

    def scaled(self, c: Element) -> Form:
        return self._replace(stream=weighted((c, self.stream)))

    def plus(self, c: Element) -> Form:
        one = self.kernel.one
        return combination(self.kernel, [(one, self), (one, number(self.kernel, c))])

    def minus(self, other: Form) -> Form:
        return combination(self.kernel, [(self.kernel.one, self), (self.kernel.minus_one, other)])

    def power(self, exponent: Rational) -> Form:
        """Return a rational power. A root is real and positive for small positive u."""
        n, domain, base = int(exponent.denominator), self.kernel.domain, self
        if n > 1 and exponent > 0 and is_zero(self):
            return self
        if n == 1 and exponent < 0:
            base, _ = self.leading("divide", "divisor")
        if n > 1:
            base, c = self.leading("take a root", "radicand")
            takes_any = domain.is_complex and domain.has_constants
            if n % 2 == 0 and base.e and not takes_any and domain.sign(c) == -1:
                raise NotRealError(
                    f"the root of index {n} is not real on this side of the point, where the "
                    f"radicand starts with {domain.text(c)}. For the other, use a PuiseuxRing "
                    "with the other value of below."
                )
            if base.stream.high > 0 and domain.vanishes(domain.convert(n)):
                raise NotInvertibleError(
                    f"a root of order {n} is no Puiseux series over {domain}: the "
                    "characteristic divides that order, and the binomial series divides by it"
                )
        return Form(rational_power(base.stream, exponent), base.e * exponent, base.q)

    def derivative(self) -> Form:
        """Return the derivative by u."""
        number = self.kernel.domain
        s = self.stream
        stream = weighted((number(self.e), s), (number(mpq(1, self.q)), Euler(s)))
        return Form(stream, self.e - 1, self.q)

    def integral(self) -> Form:
        """Return the integral by u that has no constant term."""
        return Form(DividedByExponent(self.stream, self.e + 1, self.q), self.e + 1, self.q)

    def mirrored(self) -> Form:
        """Return the same series in -u. Its exponents are whole."""
        minus_one = self.kernel.domain.convert(-1)
        return Form(Rescaled(self.stream, minus_one), self.e).scaled((-1) ** int(self.e % 2))

    @property
    def is_whole(self) -> bool:
        """Whether the exponents are known to be integers."""
        return self.q == 1 and self.e.denominator == 1

    def tightened(self) -> Form:
        """Return a short finite sum with the largest e and the least q. Others stay as they are."""
        stream = self.stream
        if self.is_whole or stream.high > _SHORT:
            return self
        parts = graded.settled(self.kernel, reading.parts_below(stream, max(stream.high + 1, 0)))
        low = min(parts, default=0)
        step = gcd(self.q, *(d - low for d in parts))
        literal = Literal(self.kernel, {(d - low) // step: part for d, part in parts.items()})
        tight = Form(literal, self.exponent(low) if parts else _ZERO, self.q // step)
        return tight.assuming(conditions_of([stream]))

    def power_series(self) -> Stream:
        """Return the stream in u. It raises for a pole at once, and for a root when it is read."""
        if (pole := self.first_exponent(_ZERO)) is not None:
            raise NotInvertibleError(
                f"the formula is not a power series: it has a pole, with a term of degree {pole}. "
                "Use PuiseuxRing, or expand()."
            )
        stream, _, q = self.from_zero()
        return stream if q == 1 else Decimated(stream, q)


def whole_valuation(forms: Sequence[Form]) -> Rational | None:
    """Return the least exponent in forms of one e and q, or None for 0. Raise if not shown."""
    streams, exponent = [form.stream for form in forms], forms[0].exponent
    degree = min(stream.low for stream in streams)
    end, kernel = degree + limits.FIRST_TERM_SEARCH, streams[0].kernel
    with suppress(LimitError), resources.metered(Budget(limits.SEARCH_WORK)):
        while degree < end:
            if not all(kernel.vanishes(reading.component(stream, degree)) for stream in streams):
                return exponent(degree)
            degree += 1
    if all(stream.is_polynomial for stream in streams):
        with suppress(LimitError):
            degrees = [d for p in reading.expanded(streams) for d in graded.settled(kernel, p)]
            return exponent(min(degrees)) if degrees else None
    raise UndecidableError(
        f"cannot find the valuation: there is no term below degree {exponent(degree)}, "
        "where the search ends, and the series is not known to be 0. valuation(order) "
        "searches below any order, and gives None if there is no term."
    )


def is_zero(f: Form) -> bool:
    """Tell whether a form is a finite sum without terms."""
    return f.stream.is_polynomial and f.valuation(f.exponent(f.stream.high + 1)) is None


def number(kernel: Kernel, c: Element) -> Form:
    """Return an integer or an element as a form."""
    return Form(constant(kernel, c))


def monomial(kernel: Kernel, e: Rational, c: Element = 1) -> Form:
    """Return c*u^e."""
    return Form(constant(kernel, c), mpq(e))


def from_parts(kernel: Kernel, parts: Graded) -> Form:
    """Return a finite sum of components, by their exponents."""
    e = mpq(min(parts, default=0))
    q = lcm(*(int((exponent - e).denominator) for exponent in parts))
    return Form(Literal(kernel, {int((d - e) * q): part for d, part in parts.items()}), e, q)


def common_exponents(forms: Sequence[Form]) -> tuple[Rational, int]:
    """Return the largest e and the least q with which all these forms can be written."""
    e = min(f.e for f in forms)
    return e, lcm(*(lcm(f.q, int((f.e - e).denominator)) for f in forms))


def combination(kernel: Kernel, summands: Sequence[tuple[Component, Form]]) -> Form:
    """Return the sum of weight * form."""
    summands = [(weight, f) for weight, f in summands if weight and not f.stream.is_zero]
    if not any(f.e or f.q > 1 for _, f in summands):
        return Form(Sum(kernel, [(weight, f.stream) for weight, f in summands]))
    e, q = common_exponents([f for _, f in summands])
    return Form(Sum(kernel, [(weight, f.written_with(e, q)) for weight, f in summands]), e, q)


class FormAlgebra(SympyAlgebra[Value], Generic[Value]):
    """An algebra whose values are series."""

    #: Whether a value may have fractional exponents, as revert(x^2) has.
    has_roots = False

    def as_form(self, a: Value) -> Form:
        raise NotImplementedError

    def from_form(self, form: Form) -> Value:
        raise NotImplementedError
