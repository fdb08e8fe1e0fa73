"""Bare polynomials: dicts from a degree to a nonzero component. None is ever changed."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from typing import cast

from .. import limits, outside
from ..domains.base_ring import power as element_power
from ..domains.domain import Element
from ..limits import Budget
from ..powers import square_and_multiply
from .kernels.kernel import Component, Kernel
from .keys import Exponents

Graded = dict[int, Component]


def _require_degree(degree: int) -> None:
    limits.require(degree, limits.EXPONENT, "the degree of a polynomial")


def from_terms(kernel: Kernel, terms: Mapping[Exponents, Element]) -> Graded:
    """Return the polynomial with these coefficients, which are in normal form."""
    groups = defaultdict[int, dict[Exponents, Element]](dict)
    for exponents, c in terms.items():
        groups[sum(exponents)][exponents] = c
    _require_degree(max(groups, default=0))
    return {d: part for d, group in groups.items() if (part := kernel.from_exponents(group))}


def terms(kernel: Kernel, p: Graded) -> dict[Exponents, Element]:
    """Return the nonzero terms: by rising degree, and in a degree by falling exponents."""
    result = {}
    for degree in sorted(p):
        part = kernel.by_exponents(p[degree], degree)
        result.update({exponents: part[exponents] for exponents in sorted(part, reverse=True)})
    return result


def constant(component: Component) -> Graded:
    """Return a component of degree 0 as a polynomial."""
    return {0: component} if component else {}


def length(kernel: Kernel, p: Graded) -> int:
    """Return the number of terms."""
    return sum(map(kernel.length, p.values()))


def size(kernel: Kernel, p: Graded) -> tuple[int, int]:
    """Return the number of terms, and the bits of the largest coefficient."""
    return length(kernel, p), max(map(kernel.bits, p.values()), default=0)


def are_equal(kernel: Kernel, p: Graded, q: Graded) -> bool:
    """Tell whether two polynomials are equal."""
    difference = combine(kernel, [(kernel.one, p), (kernel.minus_one, q)])
    return all(map(kernel.vanishes, difference.values()))


def settled(kernel: Kernel, p: Graded) -> Graded:
    """Return a polynomial without the coefficients that are 0 in disguise."""
    return {degree: part for degree in p if (part := kernel.settled(p[degree]))}


def combine(kernel: Kernel, summands: Iterable[tuple[Component, Graded]]) -> Graded:
    """Return the sum of weight * polynomial, for constant weights."""
    groups: dict[int, tuple[list[Component], list[Component]]] = {}
    for weight, p in summands:
        for degree, part in p.items():
            weights, parts = groups.setdefault(degree, ([], []))
            weights.append(weight)
            parts.append(part)
    return {d: part for d, group in groups.items() if (part := kernel.combine(*group))}


def multiply(kernel: Kernel, p: Graded, q: Graded, budget: Budget) -> Graded:
    """Return p*q, or raise `LimitError` if that is too much work."""
    if not (p and q):
        return {}
    _require_degree(max(p) + max(q))
    (p_terms, p_bits), (q_terms, q_bits) = size(kernel, p), size(kernel, q)
    limits.require_bits(p_bits + q_bits - 2)
    budget.spend(p_terms * q_terms * (1 + (p_bits + q_bits) // 512))
    if found := outside.shortcuts.instead_of("multiply", kernel, p, q):
        return cast(Graded, found)
    result, count = {}, 0
    for degree, lefts in _degrees_of_product(p, q).items():
        xs = [p[i] for i in lefts]
        if p is q:
            part = kernel.dot_with_reverse(xs)
        else:
            part = kernel.dot(xs, [q[degree - i] for i in lefts])
        if part:
            result[degree] = part
            if p_terms * q_terms > limits.EXPANSION_TERMS:
                count += kernel.length(part)
                limits.require(count, limits.EXPANSION_TERMS, "the number of terms of a product")
    return result


def multiply_monomials(kernel: Kernel, p: Graded, q: Graded) -> Graded:
    """Return p*q, where each has one term."""
    ((i, a),), ((j, b),) = p.items(), q.items()
    _require_degree(i + j)
    limits.require_bits(kernel.bits(a) + kernel.bits(b) - 2)
    part = kernel.dot([a], [b])
    return {i + j: part} if part else {}


def _degrees_of_product(p: Graded, q: Graded) -> dict[int, list[int]]:
    """Return, for each degree of p*q, the degrees of p that take part, rising."""
    groups: dict[int, list[int]] = {}
    for i in sorted(p):
        for j in q:
            groups.setdefault(i + j, []).append(i)
    return groups


def power(kernel: Kernel, p: Graded, n: int, budget: Budget) -> Graded:
    """Return p^n for n >= 0."""
    _require_degree(max(p, default=0) * n)
    if len(p) == 1 and len(base := kernel.terms(p[max(p)])) == 1:
        ((key, c),) = base.items()
        part = kernel.from_terms({n * key: element_power(kernel.domain, c, n)})
        return {n * max(p): part} if part else {}
    # A power of a sum whose last squaring alone is past the budget is refused at once.
    Budget(budget.limit).spend(n * n // 4 if p else 0)
    if n == 0:
        return constant(kernel.one)
    return square_and_multiply(p, n, lambda a, b: multiply(kernel, a, b, budget))


def composed(
    kernel: Kernel, outer: Mapping[Exponents, Element], arguments: Sequence[Graded], budget: Budget
) -> Graded:
    """Return the polynomial with these terms, with the arguments put in."""
    raised = cache(lambda index, n: power(kernel, arguments[index], n, budget))
    summands = []
    for exponents, c in outer.items():
        monomial = constant(kernel.one)
        for index, n in enumerate(exponents):
            monomial = multiply(kernel, monomial, raised(index, n), budget) if n else monomial
        summands.append((kernel.constant(c), monomial))
    return combine(kernel, summands)
