"""FLINT's steps that can take far more memory than their operands, each claimed before it is made.

a^(10^9) + 1 has two terms, but a gcd writes it out with all its zeros, and FLINT ends the process
if it cannot. Most such pairs are coprime, which a remainder by repeated squaring shows at once.
"""

from collections.abc import Sequence
from math import gcd, prod
from random import Random
from typing import Any, TypeAlias

from ...core import extras, limits, resources

#: An `fmpz_mpoly`, or in characteristic p an `nmod_mpoly` or an `fmpz_mod_mpoly`.
Poly: TypeAlias = Any

#: Gaps between lower degrees do not count, and fewer terms are written out without a claim.
_LOW_DEGREE, _FEW_TERMS = 64, 2**16
#: What a term takes once it is written out, with FLINT's scratch space.
_TERM_BYTES = 128
#: The ways around that are tried for quotients of so many terms, and divisors of such a degree.
_DIVISION_STEPS, _DIVISOR_DEGREE = 256, 4096
#: Integers are tested for a common factor modulo this prime.
_PRIME = 2**61 - 1


def _filled_terms(polys: Sequence[Poly]) -> int:
    """Return about how many terms they have with their gaps filled, in the variables of them all.

    FLINT takes out a common stride first, so a^(2*n) + a^n + 1 counts as three terms.
    """
    if all(p.total_degree() <= _LOW_DEGREE for p in polys) or min(map(len, polys)) <= 1:
        return 0
    degrees = [p.degrees() for p in polys]
    dense = [max(len(p), _LOW_DEGREE) for p in polys]
    spans = []
    for k, column in enumerate(zip(*degrees, strict=True)):
        if min(column) > 0 and any(d > most for d, most in zip(column, dense, strict=True)):
            exponents = [sorted(int(m[k]) for m in p.monoms()) for p in polys]
            steps = [e - row[0] for row in exponents for e in row]
            spans.append(max(steps) // (gcd(*steps) or 1) + 1)
    return prod(spans)


def _claim_terms(count: int) -> None:
    what = "the number of terms, zeros included, of a coefficient in a gcd or a factorization"
    limits.require(count, limits.FILLED_TERMS, what)
    resources.claim(count * _TERM_BYTES, count)


def _are_surely_coprime(a: Poly, b: Poly) -> bool:
    """Tell whether, for each variable, values for the others leave two coprime polynomials.

    A common factor keeps its degree in that variable if one of the two does.
    """
    flint, context = extras.require("flint", "a coefficient with letters"), a.context()
    p = int(context.modulus()) if hasattr(context, "modulus") else _PRIME
    field = flint.fq_default_ctx(p, 32 // p.bit_length() + 1)
    ring, random = flint.fq_default_poly_ctx(field), Random(0)
    point = [field([random.randrange(p) for _ in range(field.degree())]) for _ in a.degrees()]

    def image(poly: Poly, k: int, modulus: Poly) -> Poly:
        total = ring.zero()
        for m, c in poly.terms():
            values = (point[j] ** int(e) for j, e in enumerate(m) if e and j != k)
            total += ring.gen().pow_mod(int(m[k]), modulus) * prod(values, start=field(int(c)))
        return total

    for k, (i, j) in enumerate(zip(a.degrees(), b.degrees(), strict=True)):
        low, high, degree = (a, b, int(i)) if i < j else (b, a, int(j))
        if degree > _DIVISOR_DEGREE:
            return False
        if degree:
            divisor = image(low, k, ring.gen() ** (degree + 1))
            if divisor.degree() < degree or divisor.gcd(image(high, k, divisor)).degree() > 0:
                return False
    return True


def _has_short_quotient(p: Poly, divisor: Poly) -> bool:
    """Tell whether a few steps of long division leave nothing."""

    def leading_term(q: Poly) -> Poly:
        return q.context().from_dict({q.monomial(0): q.leading_coefficient()})

    for _ in range(_DIVISION_STEPS):
        term, left_over = divmod(leading_term(p), leading_term(divisor))
        if left_over:
            return False
        p = p - term * divisor
        if not p:
            return True
    return False


def common_factor(a: Poly, b: Poly) -> Poly:
    """Return the gcd, with room for the two quotients by it."""
    count = _filled_terms((a, b))
    if count > _FEW_TERMS:
        a_term, b_term = a.term_content(), b.term_content()
        a_rest, b_rest = a / a_term, b / b_term
        for divisor, multiple in (a_rest, b_rest), (b_rest, a_rest):
            if _has_short_quotient(multiple, divisor):
                return a_term.gcd(b_term) * divisor.gcd(0 * a)  # which normalizes it
        if _are_surely_coprime(a_rest, b_rest):
            return a_term.gcd(b_term)
        _claim_terms(count)
    return a.gcd(b)


def is_quick_to_factor(p: Poly) -> bool:
    """Tell whether the gaps of a polynomial are small enough to fill for a nicer form."""
    return _filled_terms([p]) <= _FEW_TERMS


def claim_factors(p: Poly) -> None:
    """Raise unless there is room to factor a polynomial."""
    _claim_terms(_filled_terms([p]))


def claim_powers(count: int, bits: int) -> None:
    """Raise unless there is room for so many powers, the longest of which has so many bits."""
    limits.require_bits(bits)
    resources.claim((count + resources.SCRATCH) * bits // 8)
