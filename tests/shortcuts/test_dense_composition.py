"""The dense path of composition over floats."""

import pickle
from math import inf
from random import Random

import pytest

from lazyseries import RR, SeriesMap, SeriesRing
from lazyseries.shortcuts.dense import tree_costs as costs
from tests.oracle import Oracle
from tests.shortcuts.test_dense_inversion import as_map, random_terms
from tests.support import SEED, Counted, eagerly, interrupted, named, needs, terms

pytestmark = needs("numpy")


DENSE = named("DenseComposition")


@pytest.fixture
def forced():
    with eagerly("DenseComposition") as names:
        yield
    assert names >= DENSE


@pytest.mark.parametrize("shunned", ["by_matrices", "by_outer_products"])
@pytest.mark.parametrize("over, scale", [("RR", 1), ("CC", 1j)])
@pytest.mark.parametrize("n, degrees", [(2, [2, 3, 6]), (3, [3, 5])])
def test_small_integers_come_out_exactly(n, degrees, over, scale, shunned, forced, monkeypatch):
    monkeypatch.setattr(costs, shunned, lambda *_: inf)
    draw = Random(SEED)
    F, G = (random_terms("ZZ", n, d, draw) for d in (degrees, [2, 4]))
    R = as_map(G, over).ring
    outer = SeriesMap(R.from_coefficients(lambda *m, f=f: scale * f.get(m, 0)) for f in F)
    expected = [{m: scale * int(c) for m, c in h.items()} for h in Oracle(n, 7).after(F, G)]
    assert terms(outer(as_map(G, over)), 7) == expected


def test_steps_a_jump_a_pickle_and_interrupts_give_the_same_bits(taken):
    draw = Random(SEED)
    F, G = (random_terms("RR", 4, range(2, 8), draw) for _ in range(2))
    jumped, stepped, stopped = (as_map(F, RR)[0](as_map(G, RR)) for _ in range(3))
    total = interrupted(lambda: jumped.component(9), -1, KeyboardInterrupt)
    assert taken >= DENSE
    for degree in range(9):
        stepped.component(degree)
        stepped = pickle.loads(pickle.dumps(stepped)) if degree == 7 else stepped
        interrupted(lambda: stopped.component(9), draw.randrange(total // 4), KeyboardInterrupt)
    assert jumped.truncate(10) == stepped.truncate(10) == stopped.truncate(10)


def test_nothing_is_read_ahead(forced):
    R, sources = SeriesRing("x, y", RR), [Counted(lambda i, j: min(i + j, 2)) for _ in range(3)]
    f, *G = map(R.from_coefficients, sources)
    h = f(*G)
    for degree in range(2, 8):
        h.component(degree)
        assert {source.highest for source in sources} == {degree}


def test_an_argument_that_does_not_occur_may_end(forced):
    R = SeriesRing("x, y", RR)
    f, (x, _) = R.from_coefficients(lambda i, j: int(j == 0)), R.gens
    assert f(x + x**2, R("y + O(x, y)^4")).coefficient(7, 0) == 21  # Fibonacci's number


def test_a_sparse_result_keeps_its_monomials(taken):
    R = SeriesRing("a, b, c, d, e, f", RR)
    h = R.from_coefficients(lambda *m: int(not any(m[1:])))(SeriesMap(R.gens[::-1]))
    assert h.coefficient(0, 0, 0, 0, 0, 8) == 1 and not taken & DENSE
