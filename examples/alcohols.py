"""Counting the alcohols with n carbon atoms, with each stereoisomer, after G. Polya.

Such a molecule is a tree in which each carbon carries three branches, and these may be rotated.
Of the three rotations one fixes every triple, and two fix only the triples of equal branches.
So the generating function has f(z) = 1 + z*(f(z)^3 + 2*f(z^3))/3.

>>> [count(n) for n in range(8)]
[1, 1, 1, 2, 5, 11, 28, 74]
"""

from lazyseries import SeriesRing

R = SeriesRing("z")
(z,) = R.gens
f = R.undefined()
R.define_implicitly([f], [3 * (f - 1) - z * (f**3 + 2 * f(z**3))])


def count(n: int) -> int:
    return int(f.coefficient(n))


if __name__ == "__main__":
    for n in 5, 10, 20, 100:
        print(f"alcohols with {n} carbon atoms: {count(n)}")
