"""Seeded random maps with a unipotent linear part, as terms for the oracle and as series."""

from itertools import permutations
from random import Random

from lazyseries import SeriesMap
from lazyseries.shortcuts.choice import NAMES, using
from tests.oracle import Oracle
from tests.support import SEED

#: By the number of variables.
ORDERS = {1: 12, 2: 6, 3: 4}
WAYS = {"off": lambda: using(()), "on": using, "eager": lambda: using(NAMES, eager=True)}


class Unipotent:
    """F = Id + V, where the linear part of V is a nilpotent matrix in a random basis."""

    def __init__(self, key, n, modulus=0, order=None):
        self.draw = draw = Random(f"{SEED} {key}")
        self.n, self.order = n, order or ORDERS[n]
        self.oracle = oracle = Oracle(n, self.order, modulus)
        N = [[draw.choice([0, 1, -1, 2]) * (j > i) for j in range(n)] for i in range(n)]
        for i, j in permutations(range(n), 2):  # conjugate by an elementary matrix
            c = draw.choice([0, 1, -1])
            N[i] = [a + c * b for a, b in zip(N[i], N[j], strict=True)]
            for row in N:
                row[j] -= c * row[i]
        start = draw.choice([2, 2, 3])
        self.V = [
            oracle.combine(*zip(row, oracle.identity, strict=True), (1, self.higher_terms(start)))
            for row in N
        ]
        pairs = zip(oracle.identity, self.V, strict=True)
        self.F = [oracle.combine((1, x), (1, v)) for x, v in pairs]

    def higher_terms(self, start):
        degrees = [start + self.draw.choice([0, 0, 1, 2]) for _ in range(3)]
        factors = [self.draw.choices(range(self.n), k=degree) for degree in degrees]
        monomials = [tuple(map(chosen.count, range(self.n))) for chosen in factors]
        return {m: self.draw.choice([-2, -1, 1, 3]) for m in monomials}


def as_map(R, terms):
    return SeriesMap(map(R, terms))
