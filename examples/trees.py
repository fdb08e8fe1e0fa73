"""Counting trees by Lagrange-Good inversion.

Colour the labelled vertices of a tree black and white, so that each edge joins both
colours. A tree with a black root is a black vertex with a set of trees with white roots:
A = x*exp(B), and likewise B = y*exp(A). So (A, B) is the inverse of (x*exp(-y), y*exp(-x)).

Forgetting the root counts the spanning trees of the complete bipartite graph K(m, n).
Good's formula gives m^(n-1) * n^(m-1) for them.

>>> spanning_trees(3, 4), 3**3 * 4**2
(432, 432)
>>> spanning_trees(10, 12) == 10**11 * 12**9
True
"""

from math import factorial

from lazyseries import SeriesMap, SeriesRing, exp

x, y = SeriesRing("x, y").gens
A, B = SeriesMap([x * exp(-y), y * exp(-x)]).inverse()


def spanning_trees(m: int, n: int) -> int:
    rooted = A.coefficient(m, n) * factorial(m) * factorial(n)
    return int(rooted / m)


if __name__ == "__main__":
    print("The spanning trees of K(m, n), for m and n from 1 to 5:")
    for m in range(1, 6):
        print(*(f"{spanning_trees(m, n):7}" for n in range(1, 6)))
