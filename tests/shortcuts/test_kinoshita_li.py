"""Composition and reversion modulo a number, against Horner's rule on plain integers."""

import random
from math import comb

import pytest

from lazyseries import GF, SeriesRing, Zmod
from tests.support import SEED, coefficients, rounds

DOMAINS = [GF(2), GF(3), GF(7), GF(998244353), GF(2**89 - 1), Zmod(4), Zmod(10**9)]


def composed(f, g, modulus):
    result = [0] * len(g)
    for c in reversed(f):
        result = [
            sum(g[j] * result[k - j] for j in range(1, k + 1)) % modulus for k in range(len(g))
        ]
        result[0] = c
    return result


def residues(draw, modulus, length, start):
    kind = draw.choice(["any", "any", "largest", "sparse"])
    values = [modulus - 1 if kind == "largest" else draw.randrange(modulus) for _ in range(length)]
    return [
        0 if k < start or (kind == "sparse" and k % 5 != 1) else c for k, c in enumerate(values)
    ]


def pulled(f, draw, length):
    """Return the coefficients, of which some were asked for out of turn."""
    for stop in sorted(draw.sample(range(length), draw.randrange(3))):
        f.coefficient(stop)
    if draw.random() < 0.4:
        f.coefficient(length - 1)
    return coefficients(f, length)


@pytest.mark.parametrize("K", DOMAINS, ids=str)
def test_composition_and_reversion(K):
    draw, R, p = random.Random(f"{SEED} {K}"), SeriesRing("x", K), int(K.characteristic())
    for _ in range(rounds(5)):
        n = draw.choice([9, 16, 17, 18, 32, 33, 47, 65, 70, 105])
        f, g = (
            residues(draw, p, n, draw.choice([0, 0, 3, 11])),
            residues(draw, p, n, draw.choice([1, 1, 2, 5])),
        )
        outer, inner = (R.from_coefficients(run.__getitem__) for run in (f, g))
        # The lists end at n, so nothing can be read past it.
        assert pulled(outer(inner), draw, n) == composed(f, g, p)
        h = [0, draw.choice([1, p - 1]), *g[2:]]
        inverse = pulled(R.from_coefficients(h.__getitem__).revert(), draw, n)
        assert composed(h, inverse, p) == [0, 1, *[0] * (n - 2)]


@pytest.mark.parametrize("p", [2, 998244353])
def test_degree_by_degree_agrees_with_the_batch(p):
    draw, R, n = random.Random(SEED), SeriesRing("x", GF(p)), 500
    runs = [[0, 1, *(draw.randrange(p) for _ in range(n - 2))] for _ in range(2)]
    for build in (lambda f, g: f(g)), (lambda f, g: f.revert()):
        f, g = (R.from_coefficients(run.__getitem__) for run in runs)
        stepwise, found = build(f, g), []
        for degree in range(n):
            found.append(stepwise.coefficient(degree))
            assert max(f.computed, g.computed) <= max(degree + 1, 2)
        batch = build(*(R.from_coefficients(run.__getitem__) for run in runs))
        batch.coefficient(n - 1)
        assert found == coefficients(batch, n)


def test_a_definition_through_a_composition():
    """The Catalan numbers, from C = x + f(C) with f = x^2 known only by its coefficients."""
    R = SeriesRing("x", GF(7))
    C = R.undefined(valuation=1)
    C.define(R("x") + R.from_coefficients(lambda k: int(k == 2))(C))
    C.coefficient(150)
    assert coefficients(C, 151)[1:] == [comb(2 * n, n) // (n + 1) % 7 for n in range(150)]


@pytest.mark.parametrize("p", [2, 5, 998244353])
def test_long_series(p):
    """x/(1 - x) has the inverse x/(1 + x), and after itself it is x/(1 - 2*x)."""
    f, n = SeriesRing("x", GF(p)).from_coefficients(lambda k: min(k, 1)), 1100
    assert f(f).truncate(n).to_dict() == {(k,): c for k in range(1, n) if (c := pow(2, k - 1, p))}
    assert f.revert().truncate(n).to_dict() == {(k,): pow(-1, k - 1, p) for k in range(1, n)}
