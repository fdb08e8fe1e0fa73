"""Inversion in characteristic p, where a formula that divides by the degree breaks down.

The paper's algorithm only adds and composes, so it needs no division. Modulo p, the
inverse of x - x^p is the sum of all x^(p^k), since the p-th power is additive.

>>> artin_schreier(3).inverse(method="pascal")[0].truncate(30)
x + x^3 + x^9 + x^27
>>> artin_schreier(2).inverse()[0].truncate(1000)
x + x^2 + x^4 + x^8 + x^16 + x^32 + x^64 + x^128 + x^256 + x^512

Its derivative is 1, but that inverse never ends. So it is a Keller map that is no
automorphism.

>>> F = artin_schreier(3)
>>> F.is_keller(), F.is_automorphism()
(True, False)
"""

from lazyseries import GF, SeriesMap, SeriesRing


def artin_schreier(p: int) -> SeriesMap:
    (x,) = SeriesRing("x", over=GF(p)).gens
    return SeriesMap([x - x**p])


if __name__ == "__main__":
    for p in 2, 3, 5:
        print(
            f"the inverse of x - x^{p} modulo {p} starts",
            artin_schreier(p).inverse()[0].truncate(130),
        )
