"""The workloads with SageMath's lazy series.

SageMath has no inverse of a map, so each is written as the fixed point G = X - H(G).
"""

from importlib import import_module
from math import factorial

from . import data, programs

for _part in "combinat", "flint", "modules", "singular":
    import_module(f"passagemath_{_part}")
QQ = import_module("sage.rings.rational_field").QQ
GF = import_module("sage.rings.finite_rings.finite_field_constructor").GF
Lazy = import_module("sage.rings.lazy_series_ring").LazyPowerSeriesRing


def _last(G, degree):
    for d in range(degree + 1):  # in order, or SageMath runs out of stack
        first, *_ = [g[d] for g in G]
    return first.dict() if len(G) > 1 else {(degree,): first}


def _fixed_point(n, higher_terms, degree, field=QQ):
    ring = Lazy(field, [f"x{i}" for i in range(n)])
    G = [ring.undefined(valuation=1) for _ in range(n)]
    for g, x, h in zip(G, ring.gens(), higher_terms(*G), strict=True):
        g.define(x - h)
    return _last(G, degree)


def _balanced_sum(terms):
    while len(terms) > 1:
        terms = [sum(terms[k + 1 : k + 2], terms[k]) for k in range(0, len(terms), 2)]
    return terms[0]


def paper(degree):
    def tail(start):
        """Return the Taylor series of cos from degree 2 on, or that of sin from degree 3 on."""

        def coefficient(k):
            return 0 if (k - start) % 2 else QQ((-1) ** (k // 2)) / factorial(k)

        return Lazy(QQ, "t")(coefficient, valuation=start)

    return _fixed_point(2, lambda u, v: (tail(3)(u + v), tail(2)(u * v)), degree)


pascal = paper


def quadratic(degree, n):
    forms = data.quadratic_forms(n)

    def higher_terms(*G):
        shared = {pair: G[pair[0]] * G[pair[1]] for pair in forms[0]}
        return [sum(c * shared[pair] for pair, c in form.items()) for form in forms]

    return _fixed_point(n, higher_terms, degree)


def opaque_stepwise(degree):
    return _last([Lazy(QQ, "x")(data.noisy_series, valuation=1).revert()], degree)


def opaque_plane(degree):
    def higher_terms(u, v):
        level, monomials = [v, u], {}
        for d in range(2, degree + 1):
            level = [level[0] * v, *(monomial * u for monomial in level)]
            monomials.update({(i, d - i): monomial for i, monomial in enumerate(level)})
        return [
            _balanced_sum([data.noise(k, *m) * p for m, p in monomials.items()]) for k in (0, 1)
        ]

    return _fixed_point(2, higher_terms, degree)


def modular(degree):
    return _fixed_point(1, lambda g: [g * g - 3 * g**5], degree, GF(data.PRIME))


def _solved(equation, names, degree, initial=None):
    ring = Lazy(QQ, names)
    f = ring.undefined(valuation=1) if initial else ring.undefined()
    ring.define_implicitly([(f, initial) if initial else f], [equation(f, *ring.gens())])
    return _last([f] * len(names), degree)


def polya(degree):
    return _solved(data.alcohols, ["z"], degree)


def walks(degree):
    return _solved(data.walks, ["t", "u"], degree)


def half_iterate(degree):
    return _solved(lambda f, z: f(f) - z - z**2, ["z"], degree, initial=[1])


def elimination(degree):
    ring = Lazy(QQ, "z")
    return {(degree,): programs.determinant(ring(1), ring.gen())[degree]}


def squaring(degree):
    return {(degree,): programs.squared(Lazy(QQ, "z").gen().sin())[degree]}
