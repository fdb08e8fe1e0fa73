"""Whether a polynomial map has a polynomial inverse.

A yes rests on an exact composition. A no rests on a witness: a Jacobian determinant that is
no invertible constant, or a nonzero component of the inverse above the bound D^(n-1).
A probe says which to look for.
"""

import operator
from collections.abc import Sequence
from typing import TypeAlias

from ..core import limits, resources
from ..core.errors import LimitError, NotInvertibleError, UndecidableError, brief
from ..core.inversion.fixed_point import System
from ..core.inversion.inverse import invert, solutions
from ..core.limits import Budget
from ..core.polynomials import graded
from ..core.polynomials.graded import Graded
from ..core.polynomials.kernels.selection import kernel_for
from ..core.polynomials.space import Space
from ..core.streams.reading import expanded
from ..core.streams.rules.literals import Literal, variables
from ..core.streams.rules.sums import subtract, weighted
from ..core.streams.scheduler import pull
from ..core.streams.stream import Stream
from . import keller
from .compositions import Conjugate, after, commuting_product, conjugates, literals
from .polynomial_map import PolynomialMap, within_limits
from .probes import Probe

#: The coordinates of the inverse, or the reason why there is none.
Verdict: TypeAlias = "list[Stream] | str"

ACTION = "decide whether the map is an automorphism"
#: A probe misleads only by a rare accident, so after so many the fault is not in the draw.
_PROBES = 4
#: One degree of one product on a line costs as much as so many products of terms.
_STEP_WORK = 100


def _centred(F: Sequence[Stream]) -> tuple[list[Stream], list[Stream]]:
    """Return F - F(0), and F(0)."""
    kernel = F[0].kernel
    origin: list[Stream] = [Literal(kernel, graded.constant(pull(F_i, 0))) for F_i in F]
    return [f if c.is_zero else subtract(f, c) for f, c in zip(F, origin, strict=True)], origin


def centred_map(F: PolynomialMap) -> tuple[PolynomialMap, list[Stream]]:
    """Return F - F(0), and F(0)."""
    streams, origin = _centred(F.streams)
    if all(c.is_zero for c in origin):
        return F, origin
    return PolynomialMap(F.space, streams), origin


def _moved_back(G: Sequence[Graded], origin: Sequence[Stream]) -> list[Stream]:
    """Return G(Y - F(0)), the inverse of F if G is that of F - F(0)."""
    kernel = origin[0].kernel
    if not all(c.is_zero for c in origin):
        shift = expanded(list(map(subtract, variables(kernel), origin)))
        G = after(literals(kernel, G), shift, Budget())
    return literals(kernel, G)


def _truncated_inverse(F: Sequence[Stream], degree: int) -> list[Graded]:
    """Return the formal inverse up to a degree, unless it outgrows the limit on work."""
    kernel, G = F[0].kernel, invert(F, "auto")
    result: list[Graded] = [{} for _ in F]
    with resources.metered(Budget()):
        for d in range(1, degree + 1):
            for G_i, parts in zip(G, result, strict=True):
                if part := kernel.settled(pull(G_i, d)):
                    parts[d] = part
    return result


def _is_inverse(F: PolynomialMap, G: Sequence[Graded]) -> bool:
    """Tell whether F(G) = Id. As F(0) = G(0) = 0, that is the same as G(F) = Id."""
    pairs = zip(commuting_product(F, G, Budget()), variables(F.kernel), strict=True)
    return all(graded.are_equal(F.kernel, parts, x.parts) for parts, x in pairs)


def _proved_inverse(candidates: Sequence[Conjugate], degree: int) -> list[Graded] | None:
    """Return the inverse if it has that degree, by the first conjugate that stays within limits."""
    (F, back), *others = candidates
    try:
        G = _truncated_inverse(F.streams, degree)
        return back(G) if _is_inverse(F, G) else None
    except LimitError:
        if not others:
            raise
    return _proved_inverse(others, degree)


def search_along_a_line(F: PolynomialMap, probe: Probe) -> int | str | None:
    """Return the likely degree of the inverse, or a witness, from G(t*v) for a random v.

    Its coefficient of t^s is the component of degree s of G, at v. If those from the bound to
    D times the bound were all zero, so would be the rest, and G would be a polynomial.
    """
    n, bound, domain = len(F.streams), F.bound, probe.domain
    v = probe.point()
    image, products = probe.streams()
    line = kernel_for(domain, 1)
    (t,) = variables(line)
    g = solutions(System(image, [weighted((c, t)) for c in v], range(n), ()))
    value, last = [domain.convert(0)] * n, 0
    budget = Budget()
    for s in range(1, F.degree * bound + 2):
        limits.require(s, limits.PROOF_DEGREE, "the degree to which the inverse is searched")
        step_work = _STEP_WORK if domain.element_kind == "numbers" else _STEP_WORK * s // 3
        budget.spend(products * step_work)
        parts = [line.settled(pull(g_i, s)) for g_i in g]
        if any(parts) and s > bound:
            i = next(i for i, part in enumerate(parts) if part)
            return (
                f"coordinate {i} of its formal inverse has a nonzero component of degree {s}, "
                f"above the bound {F.degree}^{n - 1} = {brief(bound)} for a polynomial inverse"
            )
        if any(parts):
            pairs = zip(value, parts, strict=True)
            value = [domain.convert(c + line.coefficient(part)) for c, part in pairs]
            last = s
        elif last == s - 1:
            errors = map(operator.sub, probe.value(value), v)
            if all(map(domain.vanishes, errors)):
                return last
    return None


def decide(F: PolynomialMap) -> Verdict:
    """Return the polynomial inverse, or the witness that there is none."""
    domain = F.kernel.domain
    if reason := keller.why_singular(F.streams):
        return reason
    if F.degree > 1 and not domain.is_reduced:
        raise UndecidableError(
            f"cannot {ACTION}: {domain} may have nilpotent elements, and then no bound on the "
            "degree of the inverse applies. To test one degree, use polynomial_inverse(degree=...)."
        )
    with within_limits(ACTION):
        if reason := keller.witness(F):
            return reason
        F, origin = centred_map(F)
        for seed in range(_PROBES):
            try:
                found = search_along_a_line(F, Probe(F, seed, whole=seed > 0))
            except NotInvertibleError:  # the prime divides the determinant
                continue
            if isinstance(found, str):
                return found
            if found is not None and (G := _proved_inverse(conjugates(F), found)):
                return _moved_back(G, origin)
    raise UndecidableError(f"cannot {ACTION}: {_PROBES} probes led to no proof and no witness")


def promised_inverse(space: Space, F: Sequence[Stream], degree: int) -> Verdict:
    """Return the inverse up to a promised degree. For a polynomial map, check the promise."""
    if reason := keller.why_singular(F):
        return reason
    with within_limits(f"find the inverse of degree {brief(degree)}"):
        streams, origin = _centred(F)
        known = PolynomialMap(space, streams) if all(f.is_polynomial for f in F) else None
        bound = known.bound if known and space.domain.is_reduced else degree
        G = _truncated_inverse(streams, min(degree, bound))
        if known and not _is_inverse(known, G):
            return f"no G of degree at most {brief(degree)} gives F(G) = Id"
        return _moved_back(G, origin)
