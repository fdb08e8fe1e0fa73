"""Products by values, against the oracle."""

import random

import pytest
from gmpy2 import mpq

from lazyseries import GF, QQ, ZZ, SeriesRing, Zmod
from lazyseries.core.polynomials.monomials import of_degree
from lazyseries.shortcuts.moduli import primes
from tests.oracle import Oracle
from tests.support import (
    METHODS,
    PAPER_MAP,
    SEED,
    eagerly,
    interrupted,
    make_map,
    named,
    needs,
    plainly,
    terms,
)

SMALL = primes(3)
KINDS = {
    "mixed sizes": lambda draw: mpq(
        draw.randint(-9, 9) << draw.choice([0, 900]), 3 ** draw.choice([0, 200])
    ),
    "small primes below": lambda draw: mpq(
        draw.randint(-9, 9), draw.choice([1, *SMALL, SMALL[0] ** 2])
    ),
    "sparse": lambda draw: mpq(draw.random() < 0.1),
}


@pytest.fixture
def by_values():
    with eagerly("ByValues") as taken:
        yield
    assert taken >= named("ByValues")


def assert_agrees(domain, count, last, coefficient, is_square=False):
    R, oracle = SeriesRing(list("xyz"[:count]), domain), Oracle(count, last + 1, domain.size)
    tables = [
        oracle.clean({m: coefficient(d) for d in range(last + 1) for m in of_degree(d, count)})
        for _ in range(2 - is_square)
    ]
    factors = list(map(R, tables))
    assert terms(factors[0] * factors[-1], last + 1) == oracle.multiply(tables[0], tables[-1])


@needs("numpy")
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("count", "last"), [(2, 26), (3, 9)])
@pytest.mark.parametrize("is_square", [False, True])
def test_values_agree_with_the_generic_kernel(by_values, kind, count, last, is_square):
    draw = random.Random(last)
    assert_agrees(QQ, count, last, lambda d: KINDS[kind](draw), is_square)
    assert_agrees(QQ, count, last, lambda d: KINDS[kind](draw) * (d % 3 == 1), is_square)


@needs("numpy")
@pytest.mark.parametrize("bits", range(1, 48))
def test_the_edge_of_the_bound(by_values, bits):
    """Equal extreme terms make each coefficient as large as it can be."""
    assert_agrees(ZZ, 2, 8, lambda d: (2**bits - 1) * (-1) ** (d * bits))


@needs("numpy")
@pytest.mark.parametrize("domain", [GF(2), GF(SMALL[0]), GF(2**127 - 1), Zmod(10**6)], ids=str)
def test_residues(by_values, domain):
    draw = random.Random(1)
    assert_agrees(domain, 2, 20, lambda d: draw.getrandbits(130))


@needs("numpy")
@pytest.mark.parametrize("method", METHODS)
def test_an_interrupt_among_the_values_loses_nothing(by_values, method):
    with plainly():
        expected = terms(make_map("x, y", PAPER_MAP).inverse(), 10)
    G, draw = make_map("x, y", PAPER_MAP).inverse(method), random.Random(SEED)
    for _ in range(30):
        interrupted(lambda: G.truncate(10), draw.randrange(3000))
    assert terms(G, 10) == expected
