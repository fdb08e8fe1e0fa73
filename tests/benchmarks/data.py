"""The seeded coefficients that all sides of a comparison share."""

from itertools import combinations_with_replacement
from random import Random

PRIME = 65537


def quadratic_forms(n):
    """Return, for each of n coordinates, a nonzero weight for every product of two variables."""
    source, pairs = Random(1), list(combinations_with_replacement(range(n), 2))
    return [{pair: source.choice((-3, -2, -1, 1, 2, 3)) for pair in pairs} for _ in range(n)]


def noise(*label):
    """Return a digit with a sign that follows no pattern."""
    return Random(str(label)).randint(-9, 9)


def noisy_series(k):
    return noise(k) if k > 1 else k


def sparse_cubics(n=24, count=50):
    """Return n formulas x_i + cubic terms, with `count` such terms in all."""
    source, formulas = Random(1), [f"x{i}" for i in range(n)]
    for k in range(count):
        monomial = "*".join(f"x{source.randrange(n)}" for _ in range(3))
        formulas[k % n] += f" + {source.randint(1, 3)}*{monomial}"
    return formulas
