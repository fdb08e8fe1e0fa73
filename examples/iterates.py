"""Three questions of formal dynamics, each answered by an iterate or by a vector field.

Which series, applied twice, is the sine?

>>> HALF_SINE.truncate(10)
z - 1/12*z^3 - 1/160*z^5 - 53/40320*z^7 - 23/71680*z^9
>>> HALF_SINE(HALF_SINE).agrees_with(SINE, order=40)
True

Which derivation has Nagata's map as its exponential? Its P_3 is 0, so the vector field is just
P_1 - P_2/2. That is the invariant xz + y^2 times the triangular derivation (-2y, z, 0).

>>> DERIVATION.truncate(20)
(-2*x*y*z - 2*y^3, x*z^2 + y^2*z, 0)
>>> DERIVATION.flow().agrees_with(NAGATA, order=20)
True

Modulo 3, the iterates of t + t^2 of the orders 1, 3, 9, ... come ever closer to t. If the one of
order 3^n first differs from t at degree i + 1, then i is the n-th ramification number. Here they
are 1 + 3 + ... + 3^n, the least that is possible.

>>> [ramification_number(n) for n in range(5)]
[1, 4, 13, 40, 121]
"""

from fractions import Fraction

from lazyseries import GF, SeriesRing, expand

SINE = SeriesRing("z")("sin(z)")
HALF_SINE = SINE.iterate(Fraction(1, 2))

NAGATA = expand(["x - 2*y*(x*z + y^2) - z*(x*z + y^2)^2", "y + z*(x*z + y^2)", "z"])
DERIVATION = NAGATA.vector_field()


def ramification_number(n: int) -> int:
    """Return the n-th ramification number of t + t^2 modulo 3."""
    (t,) = SeriesRing("t", over=GF(3)).gens
    difference = (t + t**2).iterate(3**n) - t
    order = 4
    while not difference.truncate(order):  # a whole truncation comes faster than its degrees
        order *= 2
    return difference.valuation(order) - 1


if __name__ == "__main__":
    print("The half iterate of the sine:", HALF_SINE.truncate(12))
    print("The derivation of Nagata's map:", DERIVATION.truncate(20))
    print("The ramification numbers of t + t^2 modulo 3:", *map(ramification_number, range(8)))
