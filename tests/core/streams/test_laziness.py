"""Promises 1 to 3, by counting what a user's source is asked."""

import gc
import weakref

import pytest

from lazyseries import GF, QQ, SeriesMap, SeriesRing, exp, solve_implicit, sqrt
from lazyseries.core.streams.stream import Stream
from lazyseries.series.operands import stream_of
from tests.support import METHODS, PAPER_MAP, Counted, make_map, needs, ring, thorough

OPERATIONS = {
    "sum": lambda f, X: f + f - X[0],
    "product": lambda f, X: (1 + f) * (2 + f),
    "power": lambda f, X: (1 + f) ** 5,
    "quotient": lambda f, X: f / (1 + f),
    "root": lambda f, X: sqrt(1 + f),
    "exp": lambda f, X: exp(f),
    "hadamard": lambda f, X: f.hadamard(f * f + f),
    "outer": lambda f, X: f(*[x + x * x for x in X]),
    "inner": lambda f, X: exp(X[0])(*[f] * len(X)),
    "both": lambda f, X: f(*[f] * len(X)),
    "delta": lambda f, X: SeriesMap([f, *X[1:]]).pascal_term(2)[0],
    "partial sum": lambda f, X: SeriesMap([f, *X[1:]]).partial_sum(3)[0],
}


def source(n):
    """Return a source for x0 + higher terms."""
    return Counted(lambda *m: sum(m) % 5 + m[0] if sum(m) > 1 else m[0])


@pytest.mark.parametrize("name", OPERATIONS)
@pytest.mark.parametrize(
    ("n", "p", "degrees"), [(1, 0, [3, 4, 70]), (1, 101, [2, 66]), (2, 0, [1, 6, 7])]
)
def test_a_degree_reads_nothing_above_it_and_nothing_twice(name, n, p, degrees):
    R, asked = ring(n, p), source(n)
    g = OPERATIONS[name](R.from_coefficients(asked), R.gens)
    assert (asked.calls, g.computed) == ([], 0)
    for degree in degrees:
        g.component(degree)
        assert asked.highest <= degree
        assert g.computed == degree + 1
    assert asked.calls
    assert not asked.has_repeats


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("n", "p", "degrees"), [(1, 0, [5, 6, 17, 18]), (1, 2, [20]), (2, 0, [4, 5]), (3, 5, [4])]
)
def test_an_inverse_looks_at_degrees_0_and_1_and_then_only_as_asked(method, n, p, degrees):
    R, asked = ring(n, p), source(n)
    G = SeriesMap([R.from_coefficients(asked), *R.gens[1:]]).inverse(method)
    assert (asked.highest, G[0].computed) == (1, 0)
    for degree in degrees:
        G[0].component(degree)
        assert asked.highest == degree
    assert not asked.has_repeats


ITERATES = {
    "whole": lambda F: F.iterate(3),
    "high": lambda F: F.iterate(1000),
    "negative": lambda F: F.iterate(-20),
    "fraction": lambda F: F.iterate("2/3"),
    "vector field": SeriesMap.vector_field,
    "flow": lambda F: (F - F.ring.identity).flow(),
}


@pytest.mark.parametrize("name", ITERATES)
@pytest.mark.parametrize(
    ("n", "over", "degrees"),
    [
        (1, QQ, [5, 6, 17, 18]),
        (1, GF(101), [2, 70]),
        (2, QQ, [1, 4, 5]),
        pytest.param(2, "RR", [4, 5], marks=needs("numpy")),
    ],
)
def test_an_iterate_looks_at_degrees_0_and_1_and_then_only_as_asked(name, n, over, degrees):
    R = SeriesRing([f"x{i}" for i in range(n)], over)
    asked = Counted(lambda *m: sum(m) % 5 + m[0] if sum(m) > 1 else sum(m))  # a shear, if n is 2
    G = ITERATES[name](SeriesMap([R.from_coefficients(asked), *R.gens[1:]]))
    assert asked.highest <= 1
    for degree in degrees:
        G[0].component(degree)
        assert (asked.highest, G[0].computed) == (degree, degree + 1)
    assert not asked.has_repeats


def test_the_batch_of_a_reversion_stops_at_its_target():
    asked = source(1)
    g = ring(1).from_coefficients(asked).revert()
    for degree in (150, 151, 170):
        g.component(degree)
        assert (asked.highest, g.computed) == (degree, degree + 1)


def test_building_reads_nothing():
    R, asked = SeriesRing("x, y"), source(2)
    f, term = R.from_coefficients(asked), Counted(lambda k: 0)
    built = [f / f, f.derivative("x"), f.integral("y"), f.map_coefficients(abs, GF(5)), R.sum(term)]
    built += [SeriesMap([f, f]).jacobian_determinant(), solve_implicit([f], "x")["x"]]
    assert [g.computed for g in built] == [0] * 7
    assert asked.calls == term.calls == []


def test_a_generator_advances_one_item_a_degree():
    items = iter(range(100))
    exp(SeriesRing("x").from_coefficients(items)).component(9)
    assert next(items) == 10


@pytest.mark.parametrize("method", METHODS)
def test_the_next_degree_recomputes_nothing(method, monkeypatch):
    from lazyseries.core.streams.rules.products import Product

    rule, runs = Product.rule, []

    def counted(*run):
        component = yield from rule(*run)
        runs.append(run)
        return component

    monkeypatch.setattr(Product, "rule", counted)
    G = make_map("x, y", PAPER_MAP, QQ).inverse(method)
    G[1].component(17)
    first = len(runs)
    G[1].component(17), G[1].component(5)
    assert len(runs) == first
    G[1].component(18)
    assert len(set(runs)) == len(runs) > first


@thorough
def test_streams_that_nobody_holds_are_freed():
    def living():
        gc.collect()
        return sum(isinstance(o, Stream) for o in gc.get_objects())

    R = SeriesRing("x, y")
    x, y = R.gens
    f = exp(x + y) + R.from_coefficients(lambda i, j: i + j)
    f(y, x).component(3)
    before = living()
    for k in range(300):
        g = f(x + k * y**2, y)
        g.component(3)
    last = weakref.ref(stream_of(g))
    del g
    assert living() <= before
    assert last() is None
