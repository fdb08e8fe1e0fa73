"""Substitution into recipes of many steps: its results, and that its work follows the job."""

import pickle
from math import factorial

import pytest
from gmpy2 import mpq

import lazyseries as ls
from lazyseries import GF, QQ, ZZ, SeriesMap, SeriesRing, Zmod
from lazyseries.shortcuts.choice import using
from tests.oracle import Oracle
from tests.support import (
    METHODS,
    flint,
    interrupted,
    named,
    numpy,
    plainly,
    streams_behind,
    terms,
)

RINGS = [QQ, ZZ, GF(2), GF(101), Zmod(12), QQ.extension("i^2 + 1")]
RINGS += [ls.RR] if numpy else []
RINGS += [QQ.parameters("a")] if flint else []
SWITCHES = pytest.mark.parametrize("switch", [using, plainly])


def sheared(x, y, steps=100):
    """Return (x, y + steps*x^2), by that many steps."""
    for _ in range(steps):
        y = y + x * x
    return x, y


@SWITCHES
@pytest.mark.parametrize("over", RINGS, ids=str)
def test_forty_rounds_of_squaring(over, switch):
    """The n-th iterate of z/(1 - z) is z/(1 - n*z), and that of a shear is n times the shear."""
    with switch():
        (z,), (x, y) = SeriesRing("z", over).gens, SeriesRing("x, y", over).gens
        f, F = z / (1 - z), SeriesMap([x, y + x * x])
        for _ in range(40):
            f, F = f(f), F(F)
        assert terms(f, 5) == terms(z / (1 - 2**40 * z), 5)
        assert terms(F.inverse(), 4) == terms(SeriesMap([x, y - 2**40 * x * x]), 4)


@SWITCHES
def test_a_series_that_is_composed_twice_in_each_round(switch):
    oracle = Oracle(1, 7, 101)
    with switch():
        (z,) = SeriesRing("z", GF(101)).gens
        f, expected = ls.exp(z), oracle.taylor(lambda k: mpq(1, factorial(k)), *oracle.identity)
        for _ in range(30):
            f = f(z + z**2) + 2 * f(3 * z)
            a, b = (oracle.compose(expected, [g]) for g in ({(1,): 1, (2,): 1}, {(1,): 3}))
            expected = oracle.combine((1, a), (2, b))
        assert terms(f, 7) == expected


def inverted(method):
    return lambda R, x, y: SeriesMap([x, y]).inverse(method)[1]


def solved(R, x, y):
    T = SeriesRing("x")
    u = T.undefined(valuation=1)
    T.define_implicitly([u], [y(*T.gens, u)])
    return R(u) + R.gens[1]


def solved_as_a_system(R, x, y):
    return R(ls.solve_implicit([y], ["y"])["y"]) + R.gens[1]


@SWITCHES
@pytest.mark.parametrize("undo", [*map(inverted, METHODS), solved, solved_as_a_system])
def test_nothing_is_put_into_a_long_recipe(undo, switch):
    def new_streams(steps):
        R = SeriesRing("x, y")
        x, y = sheared(*R.gens, steps)
        f = undo(R, x, y)
        assert terms(f, 6) == {(0, 1): 1, (2, 0): -steps}
        return len(set(streams_behind(f)) - set(streams_behind(y)))

    with switch():
        assert new_streams(400) == new_streams(100)


@pytest.mark.parametrize("in_an_equation", [False, True])
def test_series_go_into_the_recipe_once_it_has_more_terms_than_steps(in_an_equation):
    with using() as taken:
        x, y, z, w = SeriesRing("x, y, z, w", GF(101)).gens
        f = sheared(x, y / (1 - x - z - w))[1]
        T = SeriesRing("t", GF(101))
        (t,), u = T.gens, T.undefined(valuation=1)
        if in_an_equation:
            T.define_implicitly([u], [f(t, u, t, t)])
            assert terms(u, 40) == terms(-100 * t * t * (1 - 3 * t), 40)
        else:
            assert terms(f(t, t, t, t), 40) == terms(t / (1 - 3 * t) + 100 * t * t, 40)
    assert taken >= named("IntoRecipe") and f.computed < 15


def test_a_long_polynomial_takes_constant_terms_and_is_multiplied_out():
    x, y = SeriesRing("x, y").gens
    _, f = sheared(x, y)
    assert terms(f(x + 1, y), 3) == terms(y + 100 * (x + 1) ** 2, 3)
    # On its own, the outer series has far too many terms to be multiplied out.
    assert ((f + x) ** 5000)(x, -x - 100 * x * x + y**2).to_polynomial() == y**10_000


def test_rounds_of_squaring_a_polynomial_that_stays_short():
    (t,), (x, y) = SeriesRing("t").gens, SeriesRing("x, y").gens
    f, F = t + 1, SeriesMap([x + y * y, y])
    for _ in range(30):
        f, F = f(f), F(F)
    assert f.coefficient(0) == 2**30
    assert F[0].to_polynomial() == x + 2**30 * y * y
    assert F.polynomial_inverse()[0] == x - 2**30 * y * y


def test_a_half_read_composition_of_long_recipes_pickles():
    x, y = SeriesRing("x, y").gens
    F = SeriesMap(sheared(x + y * y, y))
    G = F(F)
    G.truncate(3)
    H = SeriesMap([x + y * y, y + 100 * (x + y * y) ** 2])
    assert terms(pickle.loads(pickle.dumps(G)), 9) == terms(H(H), 9)


def test_a_check_that_runs_a_rule_repeats_no_other_check():
    def same(degree, f):
        return (yield f, degree)

    def lines(steps):
        R = SeriesRing("z")
        f = R.gens[0]
        for _ in range(steps):
            f = f / (1 + R.from_rule(same, f))
        return interrupted(lambda: f.component(0), -1)

    assert lines(120) < 4.2 * lines(30)
