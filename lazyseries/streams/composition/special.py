"""The polylogarithm and the hypergeometric series, which take more than a series as arguments."""

from __future__ import annotations

from collections.abc import Sequence
from math import prod

from ...domains.base_ring import quotient as element_quotient
from ...domains.domain import Element
from ...errors import NotInvertibleError, brief
from ...polynomials.kernels.kernel import Component, Kernel
from ...polynomials.kernels.selection import kernel_for
from ..arithmetic.calculus import Derivative, Integral
from ..arithmetic.products import product
from ..arithmetic.quotients import quotient
from ..arithmetic.sums import Combination, add, subtract, weighted
from ..core.graph import is_all_formula
from ..core.stream import SATURATED, UNBOUNDED, Stream, Task, constant_term, valuation
from ..elementary.functions import Function
from ..sources.literals import constant, variables
from .substitution import Composition


class Polylogarithm(Combination):
    """Li_k(u), the sum of u^n/n^k. In one variable, Li_k(u)' = Li_(k-1)(u) * u'/u."""

    def __init__(self, u: Stream, k: int) -> None:
        super().__init__(u.kernel, [u], u.low)
        self.u, self.k = u, k

    def check(self) -> Task[None]:
        yield self, self.low

    def define(self) -> Task[Stream]:
        u, kernel, domain = self.u, self.kernel, self.kernel.domain
        c = yield from constant_term(u)
        if domain.vanishes(c - domain.convert(1)):
            cause = "a logarithmic term" if self.k > 0 else "a pole"
            raise NotInvertibleError(f"polylog({self.k}, u) has {cause} where u = 1")
        # Dividing by u reads ahead, which only a plain formula is sure to allow.
        is_plain = is_all_formula(u)
        if (
            is_plain
            and kernel.count == 1
            and self.k > 0
            and (yield from valuation([u], 1, 9, True))
        ):
            return _by_integrals(u, self.k, c)
        line = kernel_for(domain, 1)
        t = add(constant(line, c), *variables(line))
        outer = _by_integrals(t, self.k, c) if self.k > 0 else _by_derivatives(t, self.k)
        return Composition(outer, subtract(u, constant(kernel, c)))


def _by_integrals(u: Stream, k: int, c: Element) -> Stream:
    kernel, domain, slope = u.kernel, u.kernel.domain, Derivative(u, 0)
    result: Stream = weighted((-1, Function("log", subtract(constant(kernel, 1), u))))
    for j in range(2, k + 1):
        value = 0 if domain.vanishes(c) else domain.function_value("polylog", domain(j), c)
        result = add(constant(kernel, value), Integral(product(quotient(result, u), slope), 0))
    return result


def _by_derivatives(t: Stream, k: int) -> Stream:
    result = quotient(t, subtract(constant(t.kernel, 1), t))
    for _ in range(-k):
        result = product(t, Derivative(result, 0))
    return result


class Hypergeometric(Stream):
    """The series in one variable with c[n + 1]/c[n] = prod(a + n) / ((n + 1) * prod(b + n))."""

    def __init__(self, kernel: Kernel, upper: Sequence[Element], lower: Sequence[Element]) -> None:
        domain = kernel.domain
        numbers = map(domain.rational, upper) if domain.characteristic() == 0 else ()
        ends = [int(-a) for a in numbers if a is not None and a <= 0 and a.denominator == 1]
        super().__init__(kernel, (), 0, min([UNBOUNDED, *(min(end, SATURATED) for end in ends)]))
        self.upper, self.lower = upper, lower

    def rule(self, degree: int) -> Task[Component]:
        kernel, domain = self.kernel, self.kernel.domain
        if degree == 0:
            return kernel.one
        n, last = domain.convert(degree - 1), (yield self, degree - 1)
        top = prod((a + n for a in self.upper), start=kernel.coefficient(last))
        bottom = prod((b + n for b in self.lower), start=domain.convert(degree))
        try:
            return kernel.constant(element_quotient(domain, *map(domain.convert, (top, bottom))))
        except NotInvertibleError as error:
            raise NotInvertibleError(
                f"the hypergeometric series does not exist at degree {degree}, where it divides "
                f"by the degree and by each lower parameter plus {degree - 1}: {error}"
            ) from None


class HypergeometricOf(Composition):
    """A hypergeometric series of an argument, with its own word on a constant term."""

    def check(self) -> Task[None]:
        (u,) = self.arguments
        if not (self.f.is_polynomial or self.kernel.vanishes((yield u, 0))):
            c = brief(self.kernel.domain.text((yield from constant_term(u))))
            raise NotInvertibleError(f"a hypergeometric series is known only around 0, not {c}")


def hypergeometric(upper: Sequence[Element], lower: Sequence[Element], u: Stream) -> Stream:
    """Return pFq(upper; lower; u)."""
    return HypergeometricOf(Hypergeometric(kernel_for(u.kernel.domain, 1), upper, lower), u)
