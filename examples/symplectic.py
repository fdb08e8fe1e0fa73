"""Inverting the one-turn map of a small storage ring, given as arrays of doubles.

A tracking code hands over a truncated map in (x, px, y, py): a row of exponents for each monomial,
and a column of coefficients for each coordinate. Here three cells, each a sextupole kick and a
rotation, stand in for that code. The inverse is checked in three independent ways.

>>> exponents, coefficients = one_turn(ORDER)
>>> F = R.from_arrays(exponents, coefficients, order=ORDER)
>>> G = F.inverse()

It undoes the map, it is symplectic too, and it is the ring run backward:

>>> residual(F, G) < 1e-12, symplectic_defect(G) < 1e-12, distance(G, backward()) < 1e-12
(True, True, True)

What the arrays do not hold is not made up:

>>> G[0].component(ORDER)  # doctest: +ELLIPSIS
Traceback (most recent call last):
lazyseries.errors.UnknownTermsError: this needs terms that are unknown: ...
"""

from math import cos, sin

from lazyseries import RR, SeriesMap, SeriesRing

ORDER = 8
R = SeriesRing("x, px, y, py", over=RR)
#: The strength of each sextupole, and the phase advances after it.
CELLS = [(0.4, 0.65, 0.41), (-0.25, 0.52, 0.73), (0.3, 0.77, 0.36)]


def kick(z, k):
    x, px, y, py = z
    return x, px - k * (x * x - y * y), y, py + 2 * k * x * y


def rotate(z, a, b):
    x, px, y, py = z
    horizontal = cos(a) * x + sin(a) * px, cos(a) * px - sin(a) * x
    vertical = cos(b) * y + sin(b) * py, cos(b) * py - sin(b) * y
    return *horizontal, *vertical


def one_turn(order):
    """Return the arrays of the map below an order."""
    z = R.gens
    for k, a, b in CELLS:
        z = rotate(kick(z, k), a, b)
    return SeriesMap(z).to_arrays(order)


def backward():
    """Return the inverse without inverting: each element is undone, from the last to the first."""
    z = R.gens
    for k, a, b in reversed(CELLS):
        z = kick(rotate(z, -a, -b), -k)
    return SeriesMap(z)


def largest(f, order):
    return float(abs(f.to_arrays(order)[1]).max(initial=0))


def distance(F, G):
    return largest(F - G, ORDER)


def residual(F, G):
    return distance(F(G), R.identity)


def symplectic_defect(G):
    """Return how far the Poisson brackets of the coordinates are from those of the variables."""

    def bracket(f, g):
        pairs = ("x", "px"), ("y", "py")
        return sum(
            f.derivative(q) * g.derivative(p) - f.derivative(p) * g.derivative(q) for q, p in pairs
        )

    z = R.gens
    errors = [bracket(G[i], G[j]) - bracket(z[i], z[j]) for i in range(4) for j in range(i)]
    return largest(SeriesMap(errors), ORDER - 1)


if __name__ == "__main__":
    F = R.from_arrays(*one_turn(ORDER), order=ORDER)
    G = F.inverse()
    print(f"F(G) differs from the identity by {residual(F, G):.1e}")
    print(f"G is symplectic up to {symplectic_defect(G):.1e}")
    print(f"G differs from the ring run backward by {distance(G, backward()):.1e}")
