"""The functions that have no derivative in the table: their own series, with an argument put in."""

from collections.abc import Callable, Sequence
from math import prod
from typing import Any

from gmpy2 import mpq

from ...domains.algebra import Items, Operand, order_among
from ...domains.base_ring import Homomorphism
from ...domains.base_ring import quotient as element_quotient
from ...domains.domain import Element
from ...domains.element_formulas import Elements, regularity, require_known_at, singularity_at
from ...domains.hypergeometric import cancellations, continuation, last_degree
from ...domains.sympy_conventions import SympyAlgebra
from ...errors import LOGARITHM_ADVICE, NotInvertibleError, brief
from ...formulas.functions import records
from ...formulas.functions.table import FUNCTIONS
from ...polynomials.kernels.kernel import Component, Kernel
from ...polynomials.kernels.selection import kernel_for
from ..recipes import is_all_formula, shared
from ..scheduler import pull
from ..stream import SATURATED, UNBOUNDED, Parameter, Stream, Task, constant_term, valuation
from .calculus import Derivative, Integral
from .composition import Composition
from .elementary import Elementary, Streams, no_power_series
from .literals import constant, variables
from .products import product
from .quotients import quotient
from .sums import Combination, add, subtract, weighted
from .taylor import Orders, Taylor, carried, may_read_ahead, rounded_function


class Special(Combination):
    """phi(u), as the `Taylor` series of phi at the constant term c of u, with u - c put in.

    Over floats it also stands for a function that has a definition, which may cancel at c.
    """

    is_formula = is_pointwise = True

    def __init__(self, u: Stream, name: str, orders: Orders) -> None:
        super().__init__(u.kernel, [u])
        self.u, self.name, self.record = u, name, FUNCTIONS[name]
        self.orders = carried(orders, u.kernel.domain.convert)

    def parameters(self, carry: Homomorphism) -> tuple[Parameter, ...]:
        return self.name, carried(self.orders, carry)

    def check(self) -> Task[None]:
        yield self, 0

    def by_definition(self) -> Stream | None:
        """Return the same function in terms of others, if this only stands for its definition."""
        return plain_function(self.name, self.orders, self.u) if self.record.cancels else None

    def define(self) -> Task[Stream]:
        u, record, domain = self.u, self.record, self.kernel.domain
        c = yield from constant_term(u)
        if record.cancels:
            if record.cancels(c):
                return (yield from rounded_function(self.name, self.orders, u))
            return plain_function(self.name, self.orders, u)
        require_known_at(domain, record, c)
        if singularity := singularity_at(domain, record, c, self.orders):
            raise no_power_series(self.name, singularity, domain.text(c))
        conditions = regularity(domain, record, c)
        if isinstance(record.taylor, records.TaylorRecurrence):
            if domain.vanishes(c) and domain.is_exact:
                streams = SpecialStreams(self.kernel)
                names = order_among(self.orders)
                return streams.value(streams.by_law(record.taylor.near_zero, u=u, **names))
            conditions += domain.nonzero(c)
        line = kernel_for(domain, 1)
        if isinstance(record.taylor, records.Contiguous):
            upper, lower = self.orders
            at_zero = Hypergeometric(line, upper, lower)
            if at_zero.is_polynomial or domain.vanishes(c):
                self.conditions = at_zero.conditions
                return HypergeometricOf(at_zero, u)
            conditions += continuation(domain, upper, lower, c)
        if not domain.is_exact:
            return (yield from rounded_function(self.name, self.orders, u))
        self.conditions = tuple(conditions)
        label = "Taylor", id(line), self.name, *record.flattened(self.orders), c
        series = shared(label, [], lambda: Taylor(line, self.name, self.orders, c))
        # The first terms show whether the coefficients lack a constant, which can be adjoined now.
        yield series, 1 + (record.only_at.first if record.only_at else 0)
        return Composition(series, subtract(u, constant(self.kernel, c)))


class Polylogarithm(Combination):
    """Li_k(u), the sum of u^n/n^k. In one variable, Li_k(u)' = Li_(k-1)(u) * u'/u."""

    settings = ("k",)

    def __init__(self, u: Stream, k: int) -> None:
        super().__init__(u.kernel, [u], u.low)
        self.u, self.k = u, k

    def check(self) -> Task[None]:
        yield self, self.low
        c = yield from constant_term(self.u)
        self.conditions = tuple(regularity(self.kernel.domain, FUNCTIONS["polylog"], c))

    def define(self) -> Task[Stream]:
        u, kernel, domain = self.u, self.kernel, self.kernel.domain
        if self.k <= 0:  # only in the pickles of format 2
            return Streams(kernel).apply("polylog", mpq(self.k), u)  # type: ignore[no-any-return]
        c = yield from constant_term(u)
        if domain.vanishes(c - domain.convert(1)):
            raise NotInvertibleError(
                f"polylog({self.k}, u) has a logarithmic term where u = 1. {LOGARITHM_ADVICE}"
            )
        if not domain.is_exact:
            return (yield from rounded_function("polylog", [self.k], u))
        # Dividing by u reads ahead, which only a plain formula is sure to allow.
        may_divide = is_all_formula(u) and kernel.count == 1
        if may_divide and (yield from valuation([u], 1, 9, proved=True)):
            return _by_integrals(u, self.k, c)
        line = kernel_for(domain, 1)
        t = add(constant(line, c), *variables(line))
        return Composition(_by_integrals(t, self.k, c), subtract(u, constant(kernel, c)))


def _by_integrals(u: Stream, k: int, c: Element) -> Stream:
    kernel, domain, slope = u.kernel, u.kernel.domain, Derivative(u, 0)
    result: Stream = weighted((-1, Elementary("log", subtract(constant(kernel, 1), u))))
    for j in range(2, k + 1):
        value = 0 if domain.vanishes(c) else domain.function_value("polylog", domain(j), c)
        result = add(constant(kernel, value), Integral(product(quotient(result, u), slope), 0))
    return result


class Hypergeometric(Stream):
    """The series in one variable with c[n + 1]/c[n] = prod(a + n) / ((n + 1) * prod(b + n))."""

    def __init__(self, kernel: Kernel, upper: Sequence[Element], lower: Sequence[Element]) -> None:
        domain = kernel.domain
        upper, lower = list(map(domain.convert, upper)), list(map(domain.convert, lower))
        end = last_degree(domain, upper)
        super().__init__(kernel, (), 0, UNBOUNDED if end is None else min(end, SATURATED))
        self.upper, self.lower = upper, lower
        self.conditions = tuple(cancellations(domain, upper, lower))

    def parameters(self, carry: Homomorphism) -> tuple[Parameter, ...]:
        return list(map(carry, self.upper)), list(map(carry, self.lower))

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

    f: Hypergeometric

    def check(self) -> Task[None]:
        (u,) = self.arguments
        if not (self.f.is_polynomial or self.kernel.vanishes((yield u, 0))):
            c = brief(self.kernel.domain.text((yield from constant_term(u))))
            raise NotInvertibleError(f"a hypergeometric series is known only around 0, not {c}")

    def define(self) -> Task[Stream]:
        series, (u,) = self.f, self.arguments
        if self.kernel.domain.is_exact or not may_read_ahead(u):
            return (yield from super().define())
        yield from self.check()
        return (yield from rounded_function("hypergeometric", [series.upper, series.lower], u))


def hypergeometric(upper: Sequence[Element], lower: Sequence[Element], u: Stream) -> Stream:
    """Return pFq(upper; lower; u)."""
    series = Hypergeometric(kernel_for(u.kernel.domain, 1), upper, lower)
    if series.is_polynomial or u.low > 0:
        return HypergeometricOf(series, u)
    return Special(u, "hypergeometric", [series.upper, series.lower])


#: By name, the functions that have a series of their own: from the settings and u to the stream.
OWN_SERIES: dict[str, Callable[..., Stream]] = {
    "polylog": lambda k, u: Polylogarithm(u, k),
    "hypergeometric": hypergeometric,
}


class SpecialStreams(Streams, SympyAlgebra[Stream]):
    """Formulas whose values are streams, with the functions of this module too."""

    def function(self, record: records.Function, settings: Sequence[Any], u: Stream) -> Stream:
        if record.has_own_series:
            return OWN_SERIES[record.name](*settings, u)
        if record.taylor or record.only_at:
            return Special(u, record.name, list(settings))
        return Elementary(record.name, u)


class _ReadableStreams(SpecialStreams):
    """The same, for operands whose constant terms may be read."""

    def start(self, a: Stream) -> Element:
        return self.kernel.coefficient(pull(a, 0))


def plain_function(name: str, orders: Orders, u: Stream) -> Stream:
    """Return any function of the table by the laws of its record, as exact coefficients take it."""
    streams = _ReadableStreams(u.kernel)
    streams.elements = Elements(u.kernel.domain)

    def operand(k: Any) -> Operand:
        if k is None:
            return u
        if isinstance(k, list):
            return Items(map(streams.constant, k))
        return streams.constant(k) if isinstance(k, float | complex) else mpq(k)

    places = orders if None in orders else [*orders, None]
    operands = list(map(operand, places))
    by_values = FUNCTIONS[name].by_values
    definition = by_values and by_values(*(complex(streams.start(a)) for a in operands))
    if definition is None:
        return streams.value(streams.apply(name, *operands))
    return streams.value(streams.by_law(definition, **dict(zip("uv", operands, strict=True))))
