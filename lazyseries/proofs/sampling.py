"""A yes that rests on random points, with a chance of error below 2^-100.

Each claim says that a polynomial is 0. If it is not, one probe misses that in two ways: its point
is a zero, with a chance of at most degree/size (Schwartz and Zippel), or its prime divides every
coefficient. Probes are independent, and are drawn from the system's entropy.

Over a reducible extension a polynomial may be 0 in all factors but one, so the probes keep them
all. The bound holds there too, since a value is a polynomial in the coordinates of the point.
"""

from math import ceil, log2, prod

from ..core.errors import InputError, NotInvertibleError
from . import automorphisms, keller
from .polynomial_map import PolynomialMap, within_limits
from .probes import Probe

_BITS = 100
#: No prime of 61 bits is drawn with a greater chance than one in so many.
_PRIMES = 2**46
#: The bits that a step of a determinant or an inverse adds to a coefficient, beside the map's own.
_SLACK = 64


def _probe(F: PolynomialMap) -> Probe:
    return Probe(F, seed=None, whole=True)


def _probe_count(F: PolynomialMap, degree: int) -> int | None:
    """Return how many probes will do for a polynomial of that degree; None if no bound is known."""
    domain = F.kernel.domain
    if not domain.has_fair_images:
        return None
    coefficients = [c for terms in F.terms for c in terms.values()]
    in_letters = sum(map(domain.letter_degree, coefficients))
    chances, size = degree * (1 + len(F.terms) * in_letters), Probe(F, seed=0).domain.size
    if not domain.characteristic():
        bits = sum(map(domain.height, coefficients)) + _SLACK
        # Each product is reduced by the polynomials of the roots. A prime must avoid a norm, which
        # has `dimension` times the bits, and one prime in `dimension` may have a root.
        roots = domain.minimal_polynomials()
        dimension = prod(len(polynomial) - 1 for _, polynomial in roots)
        bits += dimension * sum(base.height(c) + 1 for base, p in roots for c in p)
        chances, size = chances + degree * len(F.terms) * bits * dimension**2 // 60, _PRIMES
    is_field = domain.is_field or not domain.characteristic()
    return ceil(_BITS / log2(size / chances)) + 1 if is_field and 0 < 4 * chances < size else None


def is_keller(F: PolynomialMap) -> bool:
    """Tell whether enough probes all find the determinant constant."""
    count = _probe_count(F, F.degree * len(F.terms))
    try:
        return count is not None and not any(keller.two_values(_probe(F)) for _ in range(count))
    except InputError:  # a pivot is a zero divisor
        return False


def is_automorphism(F: PolynomialMap) -> bool | None:
    """Tell whether enough probes find F(G) = Id for one truncation G. None leaves it open."""
    if not F.kernel.domain.is_reduced:
        return None
    if keller.witness(F):
        return False
    with within_limits(automorphisms.ACTION):
        F, _ = automorphisms.centred_map(F)
        try:
            degree = automorphisms.search_along_a_line(F, _probe(F))
            if isinstance(degree, str):  # a witness
                return False
            count = None if degree is None else _probe_count(F, F.degree * degree)
            if count is None:
                return None
            found = (automorphisms.search_along_a_line(F, _probe(F)) for _ in range(count))
            return True if all(other == degree for other in found) else None
        except (NotInvertibleError, InputError):  # the determinant or a pivot has no inverse
            return None
