"""Whether a polynomial map has a polynomial inverse.

A yes rests on an exact composition. A no rests on a witness: a Jacobian determinant that is
no invertible constant, or a nonzero component of the inverse above the bound D^(n-1).
A probe says which to look for.
"""

from __future__ import annotations

import operator
from collections.abc import Sequence
from contextlib import suppress
from typing import TypeAlias

from .. import limits
from ..domains import matrices
from ..domains.base_ring import reciprocal
from ..domains.domain import Element
from ..errors import LimitError, NotInvertibleError, UndecidableError, brief
from ..limits import Budget
from ..polynomials import graded
from ..polynomials.graded import Graded
from ..polynomials.kernels.selection import kernel_for
from ..polynomials.polynomial import polynomial
from ..polynomials.space import Space
from ..series.reading import expanded
from ..streams.arithmetic.determinant import jacobian_determinant
from ..streams.arithmetic.sums import subtract, weighted
from ..streams.core.scheduler import ask, pull
from ..streams.core.stream import Stream
from ..streams.equations.inversion import System, invert, linear_part, solutions
from ..streams.sources.literals import Literal, variables
from .compositions import after, commuting_product
from .polynomial_map import PolynomialMap, within_limits
from .probes import Probe

#: The coordinates of the inverse, or the reason why there is none.
Verdict: TypeAlias = "list[Stream] | str"

_PROBES = 4
_WORK_FOR_A_MESSAGE = 10**5


def determinant_at_origin(F: Sequence[Stream]) -> Element:
    """Return the determinant of the linear part."""
    L = ask(linear_part(F, range(len(F))), *F)
    return matrices.determinant(L, matrices.arithmetic_of(F[0].kernel.domain))


def _why_singular(F: Sequence[Stream]) -> str | None:
    domain, c = F[0].kernel.domain, determinant_at_origin(F)
    if reciprocal(domain, c) is not None:
        return None
    return (
        f"its Jacobian determinant is {brief(domain.text(c))} at the origin, "
        f"which has no inverse in {domain}"
    )


def _why_not_constant(F: PolynomialMap, budget: Budget) -> str | None:
    (parts,) = expanded([jacobian_determinant(F.streams)], budget)
    parts = graded.settled(F.kernel, parts)
    text = brief(polynomial(F.ring, parts), 100)
    return f"its Jacobian determinant {text} is not constant" if max(parts) > 0 else None


def _why_not_constant_at_a_point(F: PolynomialMap) -> str | None:
    probe = Probe(F, seed=0)
    arithmetic = matrices.arithmetic_of(probe.domain)
    points = probe.point(), [probe.domain.convert(0)] * len(F.streams)
    here, at_origin = (matrices.determinant(probe.jacobian(a), arithmetic) for a in points)
    if probe.domain.vanishes(here - at_origin):
        return None
    with suppress(LimitError):
        return _why_not_constant(F, Budget(_WORK_FOR_A_MESSAGE))
    return (
        f"its Jacobian determinant is not constant: it is {brief(at_origin)} at the origin, "
        f"and {brief(here)} at another point{probe.place()}"
    )


def why_not_keller(F: PolynomialMap) -> str | None:
    """Return None for a Keller map, and otherwise the witness."""
    with within_limits("tell whether the Jacobian determinant is constant"):
        return (
            _why_singular(F.streams)
            or _why_not_constant_at_a_point(F)
            or _why_not_constant(F, Budget())
        )


def _centred(F: Sequence[Stream]) -> tuple[list[Stream], list[Stream]]:
    """Return F - F(0), and F(0)."""
    kernel = F[0].kernel
    origin: list[Stream] = [Literal(kernel, graded.constant(pull(F_i, 0))) for F_i in F]
    return [f if c.is_zero else subtract(f, c) for f, c in zip(F, origin, strict=True)], origin


def _moved_back(G: Sequence[Graded], origin: Sequence[Stream]) -> list[Stream]:
    """Return G(Y - F(0)), the inverse of F if G is that of F - F(0)."""
    kernel = origin[0].kernel
    if not all(c.is_zero for c in origin):
        shift = expanded(list(map(subtract, variables(kernel), origin)))
        G = after([Literal(kernel, parts) for parts in G], shift, Budget())
    return [Literal(kernel, parts) for parts in G]


def _truncated_inverse(F: Sequence[Stream], degree: int) -> list[Graded]:
    """Return the formal inverse up to a degree, unless it outgrows the limit on work."""
    kernel, G, budget = F[0].kernel, invert(F, "auto"), Budget()
    result: list[Graded] = [{} for _ in F]
    terms = 0
    for d in range(1, degree + 1):
        found = [(i, part) for i, G_i in enumerate(G) if (part := kernel.settled(pull(G_i, d)))]
        for i, part in found:
            result[i][d] = part
        longest = max((kernel.length(part) for _, part in found), default=0)
        terms += longest
        budget.spend(longest * terms // d)
    return result


def _is_inverse(F: PolynomialMap, G: Sequence[Graded]) -> bool:
    """Tell whether F(G) = Id. As F(0) = G(0) = 0, that is the same as G(F) = Id."""
    pairs = zip(commuting_product(F, G, Budget()), variables(F.kernel), strict=True)
    return all(graded.are_equal(F.kernel, parts, x.parts) for parts, x in pairs)


def _search_along_a_line(F: PolynomialMap, probe: Probe) -> int | str | None:
    """Return the likely degree of the inverse, or a witness, from G(t*v) for a random v.

    Its coefficient of t^s is the component of degree s of G, at v. If those from the bound to
    D times the bound were all zero, so would be the rest, and G would be a polynomial.
    """
    n, bound, domain, v = len(F.streams), F.bound, probe.domain, probe.point()
    source, line = kernel_for(domain, n), kernel_for(domain, 1)
    image = [Literal(source, graded.from_terms(source, terms)) for terms in probe.terms]
    (t,) = variables(line)
    g = solutions(System(image, [weighted((c, t)) for c in v], range(n), ()))
    value, last = [domain.convert(0)] * n, 0
    budget, products = Budget(), sum(sum(m) > 1 for terms in probe.terms for m in terms)
    for s in range(1, F.degree * bound + 2):
        limits.require(s, limits.PROOF_DEGREE, "the degree to which the inverse is searched")
        budget.spend(products * (100 if line.has_batches else 30 * s))
        parts = [line.settled(pull(g_i, s)) for g_i in g]
        if any(parts) and s > bound:
            i = next(i for i, part in enumerate(parts) if part)
            return (
                f"coordinate {i} of its formal inverse has a nonzero component of degree {s}, "
                f"above the bound {F.degree}^{n - 1} = {bound} for a polynomial inverse"
            )
        if any(parts):
            value = [
                domain.convert(c + line.coefficient(p)) for c, p in zip(value, parts, strict=True)
            ]
            last = s
        elif last == s - 1 and all(map(domain.vanishes, map(operator.sub, probe.value(value), v))):
            return last
    return None


def decide(F: PolynomialMap) -> Verdict:
    """Return the polynomial inverse, or the witness that there is none."""
    domain, action = F.kernel.domain, "decide whether the map is an automorphism"
    if reason := _why_singular(F.streams):
        return reason
    if F.degree > 1 and not domain.is_reduced:
        raise UndecidableError(
            f"cannot {action}: {domain} may have nilpotent elements, and then no bound on the "
            "degree of the inverse applies. To test one degree, use polynomial_inverse(degree=...)."
        )
    with within_limits(action):
        if reason := _why_not_constant_at_a_point(F):
            return reason
        streams, origin = _centred(F.streams)
        if not all(c.is_zero for c in origin):
            F = PolynomialMap(F.ring, streams)
        for seed in range(_PROBES):
            try:
                found = _search_along_a_line(F, Probe(F, seed))
            except NotInvertibleError:  # the prime divides the determinant
                continue
            if isinstance(found, str):
                return found
            if found is not None and _is_inverse(F, G := _truncated_inverse(streams, found)):
                return _moved_back(G, origin)
    raise UndecidableError(f"cannot {action}: {_PROBES} probes led to no proof and no witness")


def promised_inverse(ring: Space, F: Sequence[Stream], degree: int) -> Verdict:
    """Return the inverse up to a promised degree. For a polynomial map, check the promise."""
    if reason := _why_singular(F):
        return reason
    with within_limits(f"find the inverse of degree {degree}"):
        streams, origin = _centred(F)
        known = PolynomialMap(ring, streams) if all(f.is_polynomial for f in F) else None
        bound = known.bound if known and ring.domain.is_reduced else degree
        G = _truncated_inverse(streams, min(degree, bound))
        if known and not _is_inverse(known, G):
            return f"no G of degree at most {degree} gives F(G) = Id"
        return _moved_back(G, origin)
