"""Long division of one homogeneous polynomial by another, term by term."""

from collections.abc import Mapping
from heapq import heapify, heappop, heappush
from operator import lt

from ...domains.base_ring import BaseRing, is_zero, quotient
from ...domains.domain import Element
from ..keys import decode


def divide_terms(
    domain: BaseRing,
    count: int,
    a: Mapping[int, Element],
    a_degree: int,
    b: Mapping[int, Element],
    b_degree: int,
) -> tuple[dict[int, Element], dict[int, Element]]:
    """Return the quotient, and the terms that the leading monomial of b does not divide."""
    rest, divisor = dict(a), dict(b)
    lead_key = max(divisor)
    lead, lead_exponents = divisor.pop(lead_key), decode(lead_key, b_degree, count)
    result, left_over = {}, {}
    heap = [-key for key in rest]  # negated, so that the largest key comes first
    heapify(heap)
    while heap:
        key = -heappop(heap)
        c = domain.convert(rest.pop(key))
        if is_zero(domain, c):
            continue
        if any(map(lt, decode(key, a_degree, count), lead_exponents)):
            left_over[key] = c
            continue
        q = result[key - lead_key] = quotient(domain, c, lead)
        for other, d in divisor.items():
            target = key - lead_key + other
            if target not in rest:
                rest[target] = domain.convert(0)
                heappush(heap, -target)
            rest[target] = rest[target] - q * d
    return result, left_over
