"""Products term by term: by another series, or by a user's function of the exponents."""

from collections.abc import Callable

from gmpy2 import mpq

from ...domains.domain import Element
from ...domains.exact_numbers import Rational
from ...errors import CircularDefinitionError
from ...polynomials.kernels.kernel import ZERO, Component
from ..stream import LinearStep, Stream, Task
from .calculus import Termwise
from .sources import UserCode


class Hadamard(Stream):
    """The sum of a_m * b_m * x^m, where a_m and b_m are the coefficients of x^m in a and b."""

    operands: tuple[Stream, Stream]

    def __init__(self, a: Stream, b: Stream) -> None:
        super().__init__(a.kernel, (a, b), max(a.low, b.low), min(a.high, b.high))

    def _times(self, p: Component, q: Component) -> Component:
        if not (p and q):
            return ZERO
        kernel, theirs = self.kernel, self.kernel.terms(q)
        products = {key: c * theirs[key] for key, c in kernel.terms(p).items() if key in theirs}
        return kernel.from_terms({key: kernel.domain.convert(c) for key, c in products.items()})

    def linear_step(self, degree: int) -> Task[LinearStep]:
        """It is linear in either factor, once the other is known. That one may be zero."""
        a, b = self.operands
        try:
            known, other = (yield a, degree), b
        except CircularDefinitionError:
            known, other = (yield b, degree), a
        if not known:
            return [], lambda _: ZERO
        return [(other, degree)], lambda parts: self._times(known, parts[0])


class Weighted(Termwise):
    """Each term times function(*exponents). In one variable, degree d has the exponent e + d/q."""

    settings = ("function", "e", "q")

    def __init__(self, base: Stream, function: Callable[..., Element], e: Rational, q: int) -> None:
        super().__init__(base)
        self.function, self.e, self.q = function, e, q
        self._user = UserCode()

    @property
    def may_assume_more(self) -> bool:
        return True

    def apply(self, component: Component, degree: int) -> Component:
        return self._user.call(degree, self._weighted, component, degree)

    def _weighted(self, component: Component, degree: int) -> Component:
        domain, terms = self.kernel.domain, {}
        for exponents, c in self.kernel.by_exponents(component, degree).items():
            weight = domain(self.function(*map(self._exponent, exponents)))
            self.assume(domain.conditions_in(weight))
            terms[exponents] = domain.convert(c * weight)
        return self.kernel.from_exponents(terms)

    def _exponent(self, degree: int) -> Rational:
        exponent = self.e + mpq(degree, self.q)
        return int(exponent) if exponent.denominator == 1 else exponent
