"""Random graphs of operations beside the oracle, with the shortcuts off, on, and taken eagerly.

Single coordinates are pulled in a random order, with pickles and interrupts in between.
"""

import pickle
import random
from functools import cache, partial
from math import factorial

import pytest
from gmpy2 import mpq

from lazyseries import GF, QQ, RR, Series, SeriesMap, SeriesRing, exp, sin, sqrt
from lazyseries.core.streams.rules.composition import LONG
from lazyseries.shortcuts.choice import NAMES, using
from lazyseries.shortcuts.table import TABLE
from tests.oracle import Oracle
from tests.series import rules
from tests.support import METHODS, SEED, flint, interrupted, named, numpy, rounds, terms

#: By the number of variables. A recurrence gives no degree below 12.
ORDERS = {1: 18, 2: 6, 3: 5, 4: 4}
#: A parameter stands for the number 2, which is put in at the end.
RINGS = [QQ, QQ, GF(3), GF(101), *[RR] * bool(numpy), *["parameter"] * bool(flint)]
#: For each shortcut: a number of variables, a ring and a step that may well lead to it.
LEADS = {
    "SummandsFirst": (2, QQ, "sum"),
    "OperandFirst": (1, QQ, "calculus"),
    "OfPowers": (1, QQ, "binomial"),
    "OfEquation": (1, QQ, "differential_equation"),
    "OfInverse": (1, QQ, "short_inverse"),
    "TruncatedProduct": (1, QQ, "long_product"),
    "Relaxed": (1, GF(101), "long_product"),
    "polynomial_product": (1, QQ, "polynomials"),
    "ModularComposition": (1, GF(101), "opaque_composition"),
    "Stepwise": (1, GF(101), "opaque_composition"),
    "PatersonStockmeyer": (1, QQ, "opaque_composition"),
    "IntoRecipe": (2, QQ, "long_composition"),
    "ModularReversion": (1, GF(3), "opaque_inverse"),
    "Lagrange": (1, QQ, "opaque_inverse"),
    "LinearPart": (4, QQ, "opaque_inverse"),
    "ByFactors": (1, GF(3), "infinite_product"),
    "ByKnownFactors": (1, QQ, "formula_product"),
    "PastTheBound": (1, QQ, "pascal_term"),
    "ByLine": (1, QQ, "pascal_term"),
    "ByPowers": (2, GF(3), "pascal_term"),
    "ByIterates": (2, QQ, "pascal_term"),
    "LastTermFirst": (1, QQ, "pascal_inverse"),
    "ByPascalTerms": (2, QQ, "iterate"),
    "ModularSquaring": (1, GF(3), "opaque_iterate"),
}
if numpy:
    LEADS["ByValues"] = 2, QQ, "long_product"
    LEADS["ByBatch"] = 2, QQ, "pascal_term"
    LEADS["DenseInverse"] = 2, QQ, "opaque_inverse"
    LEADS["DenseComposition"] = 2, RR, "opaque_composition"
    LEADS["Sweep"] = 2, RR, "function"
if flint:
    LEADS["FlintComposition"] = 1, QQ, "opaque_composition"
    LEADS["FlintReversion"] = 1, QQ, "opaque_inverse"
    LEADS["Newton"] = 1, QQ, "short_inverse"
    LEADS["flint_kernel"] = 3, QQ, "product"
STEPS = ["sum", "product", "power", "quotient", "root", "function", "opaque", "composition"]
STEPS += ["recursion", "inverse", "implicit", "calculus", "pascal_term", "infinite_product"]
STEPS += ["long_composition", "long_inverse", "iterate", "root_of_iterate"]
RULES = ["rule_of_product", "rule_of_derivative", "rule_of_composition"]


class Table:
    """A source of coefficients that pickles."""

    def __init__(self, values):
        self.values = values

    def __call__(self, *exponents):
        return self.values.get(exponents, 0)


class Factors:
    """The factors 1 + c*x^k of a product that pickles."""

    def __init__(self, R, c):
        self.R, self.c = R, c

    def __call__(self, k):
        return 1 + self.c * self.R.gens[0] ** k


class Recipes:
    """Pairs of a series and its terms. Each step makes one more from earlier ones."""

    def __init__(self, draw, n, over):
        self.draw, self.n, self.p = draw, n, 0 if over == "parameter" else over.characteristic()
        names = [f"x{i}" for i in range(n)]
        self.R = SeriesRing(names, QQ.parameters("a") if over == "parameter" else over)
        self.oracle = Oracle(n, ORDERS[n], self.p)
        self.variables = list(zip(self.R.gens, self.oracle.identity, strict=True))
        two = self.R("a" if over == "parameter" else 2), self.oracle.combine((2, self.oracle.one))
        self.pairs = [*self.variables, two]

    def any(self):
        return self.draw.choice(self.pairs[-4:] if self.draw.random() < 0.7 else self.pairs)

    def from_degree(self, degree):
        """Return a pair without its terms below a degree."""
        f, a = self.any()
        return f - f.truncate(degree), {m: c for m, c in a.items() if sum(m) >= degree}

    def noise(self, low, high=99):
        """Return a random coefficient for every monomial of these degrees."""
        monomials = self.oracle.taylor(lambda k: 1, {m: 1 for _, x in self.variables for m in x})
        chosen = [m for m in sorted(monomials) if low <= sum(m) <= high]
        return self.oracle.clean({m: self.draw.choice([-2, -1, 1]) for m in chosen})

    def source(self, a):
        return self.R.from_coefficients(Table(a)), a

    def tangent(self, make):
        """Return a map Id + H and its terms, where `make` gives the coordinates of H."""
        pairs = [(x, t, *make()) for x, t in self.variables]
        F = SeriesMap([x + f for x, _, f, _ in pairs])
        return F, [self.oracle.combine((1, t), (1, a)) for _, t, _, a in pairs]

    def inverted(self, F, plain, method):
        """Return a coordinate of the inverse. The whole map is pickled with another one read."""
        oracle, G = self.oracle, self.oracle.identity
        for _ in range(oracle.order):
            images = zip(oracle.identity, G, oracle.after(plain, G), strict=True)
            G = [oracle.combine((1, x), (1, g), (-1, image)) for x, g, image in images]
        inverse, i = F.inverse(method), self.draw.randrange(self.n)
        if self.draw.random() < 0.5:
            self.draw.choice(inverse).component(self.draw.randrange(oracle.order // 2))
            inverse = pickle.loads(pickle.dumps(inverse))
        return inverse[i], G[i]

    def sum(self):
        (f, a), (g, b), c = self.any(), self.any(), self.draw.choice([-2, -1, 1, 2])
        return f + c * g, self.oracle.combine((1, a), (c, b))

    def product(self):
        (f, a), (g, b) = self.any(), self.any()
        return f * g, self.oracle.multiply(a, b)

    def long_product(self):
        (f, a), (g, b) = self.source(self.noise(0)), self.source(self.noise(1))
        return f * g, self.oracle.multiply(a, b)

    def polynomials(self):
        a, b = self.noise(0), self.noise(1)
        return self.R((self.R(a) * self.R(b)).to_polynomial()), self.oracle.multiply(a, b)

    def power(self):
        (f, a), k = self.any(), self.draw.randint(0, 3)
        return f**k, self.oracle.compose({(k,): 1}, [a])

    def quotient(self):
        (f, a), (g, b) = self.any(), self.from_degree(1)
        return f / (1 - g), self.oracle.multiply(a, self.oracle.taylor(lambda k: 1, b))

    def root(self, pair=None):
        f, a = pair or self.from_degree(1)
        catalan = self.oracle.taylor(
            lambda k: factorial(2 * k) // factorial(k) // factorial(k + 1), a
        )
        value = self.oracle.combine((1, self.oracle.one), (-2, self.oracle.multiply(a, catalan)))
        return sqrt(1 - 4 * f), value

    def binomial(self):
        return self.root((self.R(a := self.noise(1, 2)), a))

    def function(self):
        if self.p == 3:
            return self.product()
        f, a = self.from_degree(1)
        phi, signs = self.draw.choice([(exp, [1] * 4), (sin, [0, 1, 0, -1])])
        return phi(f), self.oracle.taylor(lambda k: mpq(signs[k % 4], factorial(k)), a)

    def calculus(self, derivative=Series.derivative):
        (f, a), (x, _) = self.any(), self.variables[0]
        return derivative(x * f, x), self.oracle.clean({m: (m[0] + 1) * c for m, c in a.items()})

    def rule_of_product(self):
        (f, a), (g, b) = self.any(), self.any()
        return self.R.from_rule(rules.product, f, g), self.oracle.multiply(a, b)

    def rule_of_derivative(self):
        return self.calculus(partial(self.R.from_rule, rules.derivative, linear=True))

    def rule_of_composition(self):
        arguments = [self.from_degree(1) for _ in range(self.n)]
        (f, a), (gs, bs) = self.any(), zip(*arguments, strict=True)
        return self.R.from_rule(rules.composition, f, SeriesMap(gs)), self.oracle.compose(a, bs)

    def opaque(self):
        return self.source(self.any()[1])

    def composition(self, outer=None, inner=None):
        arguments = [inner() if inner else self.from_degree(1) for _ in range(self.n)]
        (f, a), (gs, bs) = outer or self.any(), zip(*arguments, strict=True)
        return f(*gs), self.oracle.compose(a, bs)

    def opaque_composition(self):
        return self.composition(self.source(self.noise(0)), lambda: self.source(self.noise(1)))

    def long(self, pair=None):
        """Return a pair again, as a recipe that is too long to be substituted into."""
        (f, a), (x, _) = pair or self.any(), self.variables[0]
        for _ in range(LONG // 2 + 1):
            f = f + x - x
        return f, a

    def long_composition(self):
        return self.composition(self.long(self.product()))

    def long_inverse(self):
        F, plain = self.tangent(lambda: self.long(self.from_degree(2)))
        return self.inverted(F, plain, self.draw.choice(METHODS))

    def recursion(self, is_implicit=False):
        (f, a), (x, t), value = self.any(), self.variables[0], {}
        u = self.R.undefined()
        right_side = f + self.draw.choice([x * u * u, u**2 * x])
        self.R.define_implicitly([u], [u - right_side]) if is_implicit else u.define(right_side)
        for _ in range(self.oracle.order):
            value = self.oracle.combine((1, a), (1, self.oracle.compose({(1, 2): 1}, [t, value])))
        return u, value

    def implicit(self):
        return self.recursion(is_implicit=True)

    def differential_equation(self):
        u, c, (x, t) = self.R.undefined(), self.draw.choice([-1, 2]), self.variables[0]
        self.R.define_implicitly([(u, [1])], [u.derivative(x) - c * u])
        return u, self.oracle.taylor(lambda k: mpq(c**k, factorial(k)), t)

    def infinite_product(self):
        c, value, (_, t) = self.draw.choice([-1, 2]), self.oracle.one, self.variables[0]
        for k in range(1, self.oracle.order):
            value = self.oracle.multiply(value, self.oracle.compose({(0,): 1, (k,): c}, [t]))
        return self.R.product(Factors(self.R, c)), value

    def formula_product(self):
        _, value = self.infinite_product()
        return self.R(f"product(1 + ({value[(1,)]})*x0^k, k, 1, inf)"), value

    def inverse(self, method=None):
        F, plain = self.tangent(lambda: self.from_degree(2))
        return self.inverted(F, plain, method or self.draw.choice(METHODS))

    def pascal_inverse(self):
        return self.inverse("pascal")

    def opaque_inverse(self):
        return self.inverted(*self.tangent(lambda: self.source(self.noise(2))), "auto")

    def short_inverse(self):
        return self.inverted(*self.tangent(lambda: (self.R(a := self.noise(2, 3)), a)), "auto")

    def iterate(self, make=None):
        F, plain = self.tangent(make or (lambda: self.from_degree(2)))
        count, i = self.draw.randint(2, 5), self.draw.randrange(self.n)
        return F.iterate(count)[i], self.oracle.iterate(plain, count)[i]

    def opaque_iterate(self):
        return self.iterate(lambda: self.source(self.noise(2)))

    def root_of_iterate(self):
        if self.R.over is RR:  # it diverges, and so do its rounding errors
            return self.iterate()
        (F, plain), i = self.tangent(lambda: self.from_degree(2)), self.draw.randrange(self.n)
        return F(F).iterate(mpq(1, 2))[i], plain[i]

    def pascal_term(self):
        F, plain = self.tangent(lambda: self.source(self.noise(2)))
        k, i = self.draw.randint(2, 4), self.draw.randrange(self.n)
        return F.pascal_term(k)[i], self.oracle.pascal(plain, k + 1)[k][i]


def read_at_random(draw, f, order):
    """Pull a degree, be interrupted in that, or go through a pickle. Return what to go on with."""
    degree, kind = draw.randrange(order), draw.choice(["pull", "interrupt", "pickle", "nothing"])
    line = draw.randrange(3000)
    if kind == "interrupt":
        interrupted(lambda: f.component(degree), line)
    elif kind != "nothing":
        f.component(degree // 2)
    return pickle.loads(pickle.dumps(f)) if kind == "pickle" else f


def outcome(key, n, over, last_step, steps=STEPS):
    """Return the terms of each series of one random graph, beside those that the oracle finds."""
    draw = random.Random(key)
    recipes, order = Recipes(draw, n, over), ORDERS[n]
    for step in [*draw.choices(steps, k=4), last_step]:
        f, value = getattr(recipes, step)()
        recipes.pairs.append((read_at_random(draw, f, order), value))
    pairs = draw.sample(recipes.pairs, len(recipes.pairs))
    found = [terms(f.subs(a=2) if over == "parameter" else f, order) for f, _ in pairs]
    return found, [value for _, value in pairs]


def assert_same(found, expected, over):
    if over is not RR:
        assert found == expected
        return
    size = max(abs(c) for terms in expected for c in terms.values())
    for p, q in zip(found, expected, strict=True):
        assert all(abs(p.get(m, 0) - q.get(m, 0)) <= 1e-6 * size for m in p | q)


@cache
def taken_in(case):
    """Run one case in the three ways, and return the shortcuts that it took eagerly.

    Every second case aims at one shortcut. Those that would be asked before it are left out.
    """
    draw = random.Random(key := f"{SEED} {case}")
    allowed = {name for name in sorted(NAMES) if draw.random() < 0.8}
    problem = draw.choice([1, 1, 2, 3]), draw.choice(RINGS), draw.choice(STEPS)
    if case % 2:
        aim, problem = list(LEADS.items())[case // 2 % len(LEADS)]
        rows = [{entry.name for entry in row} for row in TABLE.values()]
        rivals = set().union(*(row for row in rows if row & named(aim)))
        allowed = allowed - rivals - named("flint_kernel") | named(aim, *{"SummandsFirst"} - {aim})
    with using(()):
        plain, expected = outcome(key, *problem)
    assert_same(plain, expected, problem[1])
    for names, eager in (NAMES, False), (allowed, True):
        with using(names, eager) as taken:
            assert_same(outcome(key, *problem)[0], plain, problem[1])
    return taken


CASES = range(rounds(2 * len(LEADS)))


@pytest.mark.parametrize("case", CASES)
def test_the_shortcuts_change_no_result(case):
    taken_in(case)


@pytest.mark.parametrize("case", range(rounds(12)))
def test_a_users_rules_agree_with_ours(case):
    draw = random.Random(key := f"{SEED} rules {case}")
    n, over = draw.choice([2, 2, 3, 1]), RINGS[case % len(RINGS)]
    with using(NAMES if case % 4 else ()):
        assert_same(*outcome(key, n, over, RULES[case % 3], STEPS + 3 * RULES), over)


def test_every_shortcut_is_reached():
    reached = set()
    for case in CASES[1::2]:
        reached |= taken_in(case)
        if reached >= named(*LEADS):
            break
    assert reached >= (NAMES if flint and numpy else named(*LEADS))
