"""What counts as 0 over floats, after many steps."""

import random

import pytest

import lazyseries as ls
from lazyseries import NotInvertibleError, SeriesError, SeriesMap, SeriesRing, UndecidableError
from tests.support import SEED, needs, terms

pytestmark = needs("numpy")


def repeated(step, value, times):
    for _ in range(times):
        value = step(value)
    return value


@pytest.mark.parametrize("times", [30, 300])
@pytest.mark.parametrize(
    "step",
    [
        lambda a: 3.2 * a - 3.2 * a * a,
        lambda a: 3.9 * a - 3.9 * a * a,  # chaotic
        lambda a: 2 * a - 3 * a * a,  # Newton's iteration for 1/3
        lambda a: 101 * a - 100 * a,
    ],
)
def test_a_value_does_not_become_rounding_by_many_steps(step, times):
    (x,) = SeriesRing("x", ls.RR).gens
    a = repeated(step, x + 0.1, times)
    nearly = a.coefficient(0) - 1e-6
    assert (1 / (a - nearly)).coefficient(0) == pytest.approx(1e6)
    with pytest.raises(NotInvertibleError, match="pole"):
        ((a - nearly) / x).coefficient(0)
    with pytest.raises(SeriesError, match="cannot compose"):
        ls.sin(x)(a - nearly).coefficient(0)


@pytest.mark.parametrize(
    "hide",
    [
        lambda f, x, y: repeated(ls.sin, f, 300),
        lambda f, x, y: repeated(lambda a: 3 * a - 2 * a * (1 + y), f, 100),
        lambda f, x, y: f(2 * x, y),
        lambda f, x, y: repeated(ls.sin, f, 30)(2 * x, y),
        lambda f, x, y: ls.sqrt(f),
        lambda f, x, y: f**1.5,
    ],
)
def test_rounding_is_no_divisor_whatever_was_done_to_it(hide):
    x, y = SeriesRing("x, y", ls.RR).gens
    with pytest.raises(UndecidableError, match="rounding error"):
        (1 / hide(ls.sin(x) + 0.1 + 0.2 - 0.3, x, y)).coefficient(0, 0)


def test_a_difference_of_two_roundings_is_no_divisor():
    (x,), draw = SeriesRing("x", ls.RR).gens, random.Random(SEED)
    for _ in range(300):
        a, b, c = (ls.exp(draw.uniform(0, 1) + x) for _ in range(3))
        noise = ls.sin(ls.sqrt(a) ** 2 - a) - ls.sin((a + b) * c / c - a - b)
        if noise.coefficient(0):
            with pytest.raises(UndecidableError, match="rounding error"):
                (1 / noise).coefficient(0)


def test_a_slope_is_judged_by_the_steps_behind_it():
    x, y = SeriesRing("x, y", ls.RR).gens
    noise = repeated(lambda a: a * (1 + y), 0.1 * x + 0.2 * x - 0.3 * x, 50)
    with pytest.raises(NotInvertibleError, match="singular"):
        SeriesMap([noise, y]).inverse()
    small = repeated(lambda a: 3.2 * a - 3.2 * a * a, x + 0.01, 30)
    G = SeriesMap([small, y]).local_inverse()
    assert G[0].coefficient(1, 0) * small.coefficient(1, 0) == pytest.approx(1)


@pytest.mark.parametrize(("start", "factor"), [(2.0**1000, 0.5), (2.0**-1000, 2.0)])
def test_many_factors_are_not_multiplied_together_past_the_range_of_floats(start, factor):
    (x,) = SeriesRing("x", ls.RR).gens
    assert repeated(lambda f: f * factor, ls.sin(start * x), 2000).coefficient(1) == 1 / start


def test_a_monomial_that_overflows_leaves_the_degrees_below():
    x, y = SeriesRing("x, y", ls.RR).gens
    for f in x + (1e200 * x) * (1e200 * y), x + (1e200 * y) ** 2, x + 1e200 * (1e200 * y * y):
        assert terms(f, 2) == {(1, 0): 1}
        with pytest.raises(SeriesError, match=r"degree 2.*overflows"):
            f.component(2)
