"""Ben-Or's test: f is irreducible over GF(q) if it is prime to x^(q^k) - x for k <= deg(f)/2."""

from collections.abc import Callable
from functools import partial
from itertools import zip_longest

import gmpy2

from ...powers import square_and_multiply
from ..base_ring import BaseRing
from . import univariate
from .univariate import Dense


def is_irreducible(field: BaseRing, f: Dense) -> bool:
    """Tell whether a monic polynomial is irreducible over a finite field.

    >>> from lazyseries import GF
    >>> is_irreducible(GF(2), [1, 1, 1]), is_irreducible(GF(2), [1, 0, 1])
    (True, False)
    """
    times: Callable[[Dense, Dense], Dense]
    if field.size == field.characteristic():
        times, gcd = partial(_times_modulo, field.size, f), partial(_gcd, field.size)
    else:
        times, gcd = partial(univariate.multiply_modulo, field, f), partial(univariate.gcd, field)
    if _has_small_factor(field, f, gcd):
        return False
    x = frobenius = univariate.normalize(field, [0, 1])
    product, last = univariate.normalize(field, [1]), (len(f) - 1) // 2
    for k in range(1, last + 1):
        frobenius = square_and_multiply(frobenius, field.size, times)
        if field.size**k < len(f) - 1:
            continue
        product = times(product, univariate.add(field, frobenius, x, -1))
        # A gcd costs many products, so one serves for all k up to the next power of two.
        if (k == last or k.bit_count() == 1) and len(gcd(f, product)) > 1:
            return False
    return True


def _has_small_factor(field: BaseRing, f: Dense, gcd: Callable[[Dense, Dense], Dense]) -> bool:
    """Test the k with m = q^k below the degree, where f modulo x^m - x only folds exponents."""
    m, terms = field.size, [(e, c) for e, c in enumerate(f) if c]
    while m < len(f) - 1:
        folded = [field.convert(0)] * m
        for e, c in terms:
            place = (e - 1) % (m - 1) + 1 if e else 0
            folded[place] = field.convert(folded[place] + c)
        zero, one, minus_one = map(field.convert, (0, 1, -1))
        if len(gcd([zero, minus_one, *[zero] * (m - 2), one], _trimmed(folded))) > 1:
            return True
        m *= field.size
    return False


def _trimmed(a: Dense) -> Dense:
    while a and not a[-1]:
        a.pop()
    return a


def _times(p: int, a: Dense, b: Dense) -> Dense:
    """Over a prime field, this and the next two work on bare integers, for GF(2**256)."""
    if not (a and b):
        return []
    width = 2 * p.bit_length() + len(a).bit_length()
    return [c % p for c in gmpy2.unpack(gmpy2.pack(a, width) * gmpy2.pack(b, width), width)]


def _times_modulo(p: int, f: Dense, a: Dense, b: Dense) -> Dense:
    """Replace x^n by the rest of f until it is gone. That rest is short where f is searched for."""
    n, result = len(f) - 1, _times(p, a, b)
    rest = _trimmed([-c % p for c in f[:n]])
    while len(result) > n:
        pairs = zip_longest(result[:n], _times(p, result[n:], rest), fillvalue=0)
        result = [(c + d) % p for c, d in pairs]
    return _trimmed(result)


def _gcd(p: int, a: Dense, b: Dense) -> Dense:
    a, b = list(map(int, a)), list(map(int, b))
    while b:
        inverse = pow(b[-1], -1, p)
        while (shift := len(a) - len(b)) >= 0:
            factor = a[-1] * inverse % p
            a[shift:] = [(c - factor * d) % p for c, d in zip(a[shift:], b, strict=True)]
            _trimmed(a)
        a, b = b, a
    return a
