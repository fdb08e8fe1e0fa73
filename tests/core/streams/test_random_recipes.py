"""Random graphs of operations, pulled and pickled at random moments, beside the oracle."""

import pickle
import random
from math import factorial

import pytest
from gmpy2 import mpq

from lazyseries import SeriesMap, exp, sin, sqrt
from tests.oracle import Oracle
from tests.support import METHODS, ring, rounds, terms


class Table:
    """A source of coefficients that pickles."""

    def __init__(self, values):
        self.values = values

    def __call__(self, *exponents):
        return self.values.get(exponents, 0)


class Recipes:
    """Pairs of a series and its terms. Each step makes one more from earlier ones."""

    def __init__(self, draw):
        self.draw = draw
        self.n, self.p = draw.choice([1, 1, 2, 3]), draw.choice([0, 0, 3, 101])
        self.R, self.oracle = (
            ring(self.n, self.p),
            Oracle(self.n, {1: 11, 2: 6, 3: 5}[self.n], self.p),
        )
        self.variables = list(zip(self.R.gens, self.oracle.identity, strict=True))
        self.pairs = [*self.variables, (self.R(2), self.oracle.combine((2, self.oracle.one)))]

    def any(self):
        return self.draw.choice(self.pairs[-6:] if self.draw.random() < 0.7 else self.pairs)

    def small(self):
        """Return a pair without a constant term."""
        f, a = self.any()
        c = a.get((0,) * self.n, 0)
        return (f - c, self.oracle.combine((1, a), (-c, self.oracle.one))) if c else (f, a)

    def sum(self):
        (f, a), (g, b), c = self.any(), self.any(), self.draw.randint(-2, 2)
        return f + c * g, self.oracle.combine((1, a), (c, b))

    def product(self):
        (f, a), (g, b) = self.any(), self.any()
        return f * g, self.oracle.multiply(a, b)

    def power(self):
        (f, a), k = self.any(), self.draw.randint(0, 3)
        return f**k, self.oracle.compose({(k,): 1}, [a])

    def quotient(self):
        (f, a), (g, b) = self.any(), self.small()
        return f / (1 - g), self.oracle.multiply(a, self.oracle.taylor(lambda k: 1, b))

    def root(self):
        f, a = self.small()
        catalan = self.oracle.taylor(
            lambda k: factorial(2 * k) // factorial(k) // factorial(k + 1), a
        )
        return sqrt(1 - 4 * f), self.oracle.combine(
            (1, self.oracle.one), (-2, self.oracle.multiply(a, catalan))
        )

    def function(self):
        if self.p == 3:
            return self.product()
        (f, a), (phi, signs) = (
            self.small(),
            self.draw.choice([(exp, [1] * 4), (sin, [0, 1, 0, -1])]),
        )
        return phi(f), self.oracle.taylor(lambda k: mpq(signs[k % 4], factorial(k)), a)

    def opaque(self):
        _, a = self.any()
        return self.R.from_coefficients(Table(a)), a

    def composition(self):
        (f, a), (gs, bs) = self.any(), zip(*[self.small() for _ in range(self.n)], strict=True)
        return f(*gs), self.oracle.compose(a, bs)

    def recursion(self):
        (f, a), (x, t), value = self.any(), self.variables[0], {}
        u = self.R.undefined()
        u.define(f + self.draw.choice([x * u * u, u**2 * x]))
        for _ in range(self.oracle.order):
            value = self.oracle.combine((1, a), (1, self.oracle.compose({(1, 2): 1}, [t, value])))
        return u, value

    def inverse(self):
        """Invert Id + H, where H is a series less its terms of degree below 2."""
        oracle, F, H = self.oracle, [], []
        for x, _ in self.variables:
            f, a = self.any()
            F.append(x + f - self.R({m: c for m, c in a.items() if sum(m) < 2}))
            H.append({m: c for m, c in a.items() if sum(m) >= 2})
        G = oracle.identity
        for _ in range(oracle.order):
            images = zip(oracle.identity, oracle.after(H, G), strict=True)
            G = [oracle.combine((1, x), (-1, h)) for x, h in images]
        i = self.draw.randrange(self.n)
        return SeriesMap(F).inverse(self.draw.choice(METHODS))[i], G[i]


STEPS = [
    "sum",
    "product",
    "power",
    "quotient",
    "root",
    "function",
    "opaque",
    "composition",
    "recursion",
    "inverse",
]


@pytest.mark.parametrize("seed", range(rounds(60)))
def test_random_recipes(seed):
    draw = random.Random(seed)
    recipes = Recipes(draw)
    order = recipes.oracle.order
    for _ in range(9):
        f, value = getattr(recipes, draw.choice(STEPS))()
        if draw.random() < 0.4:
            f.component(draw.randrange(order - 2))
        recipes.pairs.append((pickle.loads(pickle.dumps(f)) if draw.random() < 0.2 else f, value))
    for f, value in draw.sample(recipes.pairs, len(recipes.pairs)):
        assert terms(f, order) == value
