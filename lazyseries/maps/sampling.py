"""A yes that rests on random points, with a chance of error below 2^-100.

Each claim says that a polynomial is 0. If it is not, one probe misses that in two ways: its point
is a zero, with a chance of at most degree/size (Schwartz and Zippel), or its prime divides every
coefficient. Probes are independent, and are drawn from the system's entropy.
"""

from __future__ import annotations

from math import ceil, log2

from ..domains.builtin import BuiltinDomain
from ..domains.letters.parameters import Parameters
from ..errors import NotInvertibleError
from . import automorphisms, keller
from .polynomial_map import PolynomialMap, within_limits
from .probes import Probe

_BITS = 100
#: No prime of 61 bits is drawn with a greater chance than one in so many.
_PRIMES = 2**46
#: The bits that a step of a determinant or an inverse adds to a coefficient, beside the map's own.
_SLACK = 64


def _probe_count(F: PolynomialMap, degree: int) -> int | None:
    """Return how many probes will do for a polynomial of that degree; None if no bound is known."""
    domain = F.kernel.domain
    if not isinstance(domain, BuiltinDomain | Parameters):
        return None
    coefficients = [c for terms in F.terms for c in terms.values()]
    in_letters = sum(map(domain.degree, coefficients)) if isinstance(domain, Parameters) else 0
    chances, size = degree * (1 + len(F.terms) * in_letters), Probe(F, seed=0).domain.size
    if not domain.characteristic():
        bits = sum(map(domain.height, coefficients)) + _SLACK
        chances, size = chances + degree * len(F.terms) * bits // 60, _PRIMES
    is_field = domain.is_field or not domain.characteristic()
    return ceil(_BITS / log2(size / chances)) + 1 if is_field and 0 < 4 * chances < size else None


def is_keller(F: PolynomialMap) -> bool:
    """Tell whether enough probes all find the determinant constant."""
    count = _probe_count(F, F.degree * len(F.terms))
    return count is not None and not any(keller.two_values(Probe(F, None)) for _ in range(count))


def is_automorphism(F: PolynomialMap) -> bool | None:
    """Tell whether enough probes find F(G) = Id for one truncation G. None leaves it open."""
    if not F.kernel.domain.is_reduced:
        return None
    if keller.witness(F):
        return False
    with within_limits(automorphisms.ACTION):
        F, _ = automorphisms.centred_map(F)
        try:
            degree = automorphisms.search_along_a_line(F, Probe(F, None))
            count = _probe_count(F, F.degree * degree) if isinstance(degree, int) else None
            if count is None:
                return False if isinstance(degree, str) else None
            found = (automorphisms.search_along_a_line(F, Probe(F, None)) for _ in range(count))
            return all(other == degree for other in found) or None
        except NotInvertibleError:  # a prime divides the determinant
            return None
