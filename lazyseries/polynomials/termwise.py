"""Operations on one component that go term by term: calculus, and exact division."""

from __future__ import annotations

from collections.abc import Iterator
from heapq import heapify, heappop, heappush

from ..domains.domain import Element, is_zero, quotient
from ..errors import NotInvertibleError
from .kernel import Component, Kernel
from .monomials import decode, variable_key


def _with_exponent(
    kernel: Kernel, component: Component, degree: int, index: int
) -> Iterator[tuple[int, Element, int]]:
    for key, c in kernel.terms(component).items():
        yield key, c, decode(key, degree, kernel.count)[index]


def derivative(kernel: Kernel, component: Component, degree: int, index: int) -> Component:
    """Differentiate a component of that degree by one variable."""
    convert, step = kernel.domain.convert, variable_key(index, kernel.count)
    terms = _with_exponent(kernel, component, degree, index)
    return kernel.from_terms({key - step: convert(c * convert(e)) for key, c, e in terms if e})


def integral(kernel: Kernel, component: Component, degree: int, index: int) -> Component:
    """Integrate a component of that degree by one variable."""
    domain, step = kernel.domain, variable_key(index, kernel.count)
    terms = _with_exponent(kernel, component, degree, index)
    try:
        return kernel.from_terms(
            {key + step: quotient(domain, c, domain.convert(e + 1)) for key, c, e in terms}
        )
    except NotInvertibleError as error:
        raise NotInvertibleError(
            f"the integral does not exist at degree {degree + 1}: {error}"
        ) from None


def divide(
    kernel: Kernel, a: Component, a_degree: int, b: Component, b_degree: int
) -> Component | None:
    """Return a/b, or None if a monomial is left over. A coefficient that is left over raises."""
    domain, count = kernel.domain, kernel.count
    rest, divisor = dict(kernel.terms(a)), dict(kernel.terms(b))
    lead_key = max(divisor)
    lead, lead_exponents = divisor.pop(lead_key), decode(lead_key, b_degree, count)
    result, heap = {}, [-key for key in rest]
    heapify(heap)
    while heap:
        key = -heappop(heap)
        if is_zero(domain, c := domain.convert(rest.pop(key))):
            continue
        if any(map(int.__lt__, decode(key, a_degree, count), lead_exponents)):
            return None
        q = result[key - lead_key] = quotient(domain, c, lead)
        for other, d in divisor.items():
            target = key - lead_key + other
            if target not in rest:
                rest[target] = domain.convert(0)
                heappush(heap, -target)
            rest[target] = rest[target] - q * d
    return kernel.from_terms(result)
