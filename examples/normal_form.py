"""The normal form of Poincare and Dulac, with its conjugacy, as infinite lazy series.

Let F be a map whose linear part is diagonal, with the entries l_1, ..., l_n. A term x^m in
coordinate i is resonant if l^m = l_i. A change of coordinates removes all other terms past the
linear ones: F(h) = h(N), where N has only resonant terms, and h - Id has none.

So each term belongs either to h or to N. One unknown map W holds them all, `hadamard` deals them
out, and the conjugacy is the equation that defines W.

>>> x, y = SeriesRing("x, y").gens
>>> F = SeriesMap([2 * x + (x + y) ** 2, y / 2 + x * y])
>>> N, h = normal_form(F)
>>> N.truncate(6)
(2*x + x^2*y + 149/7*x^3*y^2, 1/2*y - 2*x*y^2 - 11/21*x^2*y^3)
>>> h.truncate(3)
(x + 1/2*x^2 - 2*x*y - 4/7*y^2, y + 2*x*y)
>>> h.inverse()(F(h)).agrees_with(N, order=10)
True
"""

from math import prod

from lazyseries import SeriesMap, SeriesRing


def normal_form(F: SeriesMap) -> tuple[SeriesMap, SeriesMap]:
    """Return N and h, for a map over exact coefficients that keeps the origin fixed."""
    R, L = F.ring, F.linear_part()
    if any(c != 0 for i, row in enumerate(L) for j, c in enumerate(row) if i != j):
        raise ValueError("the linear part must be diagonal")
    eigenvalues = [row[i] for i, row in enumerate(L)]

    def resonant_part(f, eigenvalue):
        def weight(*exponents):
            return int(R.over(prod(map(pow, eigenvalues, exponents))) == eigenvalue)

        return f.hadamard(weight)

    W = SeriesMap([R.undefined(valuation=2) for _ in F])
    resonant = SeriesMap(map(resonant_part, W, eigenvalues))
    N = L @ R.identity + resonant
    h = R.identity + W - resonant
    R.define_implicitly(W, F(h) - h(N))
    return N, h


if __name__ == "__main__":
    x, y = SeriesRing("x, y").gens
    N, h = normal_form(SeriesMap([2 * x + (x + y) ** 2, y / 2 + x * y]))
    print("The normal form below degree 10:", *N.truncate(10), sep="\n  ")
    print("The change of coordinates below degree 4:", *h.truncate(4), sep="\n  ")
