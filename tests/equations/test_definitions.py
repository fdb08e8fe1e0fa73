from fractions import Fraction
from math import comb, factorial

import pytest
from gmpy2 import mpq

from lazyseries import (
    GF,
    ZZ,
    CircularDefinitionError,
    Domain,
    SeriesError,
    SeriesMap,
    SeriesRing,
    Zmod,
    exp,
    sqrt,
)
from tests.support import coefficients, terms

R = SeriesRing("x")
(x,) = R.gens
CATALAN = [comb(2 * n, n) // (n + 1) for n in range(80)]


def solve(equation, valuation=0):
    f = R.undefined(valuation)
    f.define(equation(f))
    return f


@pytest.mark.parametrize(
    "equation",
    [
        lambda C: 1 + x * C**2,
        lambda C: 1 + C * C * x,
        lambda C: 1 + C * x * C,
        lambda C: 1 + C * (C * x),
        lambda C: 1 + C**2 * R.from_coefficients(iter([0, 1])),
        lambda C: 1 + C**2 * ((1 + x) - 1),
        lambda C: 1 / (1 - x * C),
        lambda C: 1 + (x**2)(C) * x,
        lambda C: sqrt(1 + x * C**2 + x * C**3),
    ],
)
def test_catalan_numbers_however_they_are_written(equation):
    assert coefficients(solve(equation), 80) == CATALAN


@pytest.mark.parametrize(
    "equation",
    [
        lambda t: x / (1 - t),
        lambda t: x * (1 - t) ** -1,
        lambda t: (1 - t) ** -1 * x,
        lambda t: x + t**2,
        lambda t: x * R.from_coefficients(lambda n: 1)(t),
    ],
)
def test_plane_trees(equation):
    assert coefficients(solve(equation, 1), 20) == [0, *CATALAN[:19]]


def test_a_differential_equation():
    assert coefficients(solve(lambda u: 1 + (u * u).integral("x")), 50) == [1] * 50


def test_labelled_trees():
    expected = [mpq(n ** (n - 1), factorial(n)) for n in range(1, 20)]
    assert coefficients(solve(lambda T: x * exp(T), 1), 20)[1:] == expected
    assert coefficients(solve(lambda T: exp(T) * x), 20)[1:] == expected


def test_mutual_recursion_counts_two_coloured_trees():
    S = SeriesRing("x, y")
    X, Y = S.gens
    A, B = S.undefined(1), S.undefined(1)
    A.define(X * exp(B))
    B.define(Y * exp(A))
    # There are i^(j-1) * j^(i-1) trees on i black and j white vertices, and i black roots.
    pairs = [(i, j) for i in range(1, 9) for j in range(1, 9 - i)]
    expected = {(i, j): mpq(i**j * j ** (i - 1), factorial(i) * factorial(j)) for i, j in pairs}
    expected[1, 0] = 1
    assert terms(A, 9) == expected
    assert SeriesMap([X * exp(-Y), Y * exp(-X)]).inverse().agrees_with([A, B], 9)


def test_rooted_trees():
    T = solve(lambda T: x * exp(R.sum(lambda k: T(x**k) / k, start=1)), 1)
    assert coefficients(T, 11)[1:] == [1, 1, 2, 4, 9, 20, 48, 115, 286, 719]


def test_partitions():
    assert R.product(lambda k: 1 / (1 - x**k)).coefficient(100) == 190569292


def test_a_definition_by_composition_with_itself_and_by_its_own_inverse():
    f = solve(lambda f: x + f(f) ** 2, 1)
    assert coefficients(f, 5) == [0, 1, 1, 4, 24]
    g = solve(lambda g: x + g.revert() ** 2, 1)
    assert coefficients(g, 4) == [0, 1, 1, -2]
    assert g.agrees_with(x + R(g.truncate(12)).revert() ** 2, 12)


@pytest.mark.parametrize(
    ("equation", "valuation", "message"),
    [
        (lambda f: f + x, 0, "degree 0 depends on itself"),
        (lambda f: f + x, 1, "degree 1 depends on itself"),
        (lambda f: f, 3, "degree 3 depends on itself"),
        (lambda f: x + f**2, 0, "valuation=1"),
        (lambda f: x + x * f.derivative(), 1, "degree 1"),
    ],
)
def test_a_circular_definition_names_the_degree(equation, valuation, message):
    f = solve(equation, valuation)
    for _ in range(2):
        with pytest.raises(CircularDefinitionError, match=message):
            f.component(5)


def test_a_missing_definition_can_be_given_later():
    f = R.undefined(1)
    g = (x + f).revert()
    with pytest.raises(SeriesError, match="has no definition yet"):
        g.component(2)
    f.define(-(x**2))
    assert coefficients(g, 5) == [0, 1, 1, 2, 5]
    with pytest.raises(SeriesError, match="already defined"):
        f.define(x)


def test_a_promised_valuation_is_checked():
    with pytest.raises(SeriesError, match="declared with valuation=1"):
        solve(lambda f: 1 + x * f, 1).component(3)
    with pytest.raises(SeriesError, match="for k = 2 it has a term of degree 1"):
        R.sum(lambda k: x).component(2)
    with pytest.raises(SeriesError, match="for k = 1 it has a term of degree 0"):
        R.product(lambda k: 2 + x**k).component(1)


def test_an_inverse_that_feeds_its_own_map_takes_no_batch():
    f = R.undefined(1)
    g = f.revert()
    f.define(x + x * g)
    g.component(12)
    assert R(f.truncate(13))(g).agrees_with(x, 13)


def test_factors_that_print_alike_are_not_taken_for_each_other():
    class Mute(Fraction):
        def __str__(self):
            return "?"

    class Mutes(Domain):
        def convert(self, value):
            return Mute(value)

        def divide(self, a, b):
            return Mute(a / b)

    S = SeriesRing("x", Mutes)
    product = S.product(lambda k: 1 + S({k: k}))
    # The sums, over the partitions into distinct parts, of the products of the parts.
    assert [product.coefficient(n) for n in range(7)] == [1, 1, 2, 5, 7, 15, 25]


@pytest.mark.parametrize("over", [ZZ, GF(2), GF(65537), Zmod(6)], ids=str)
@pytest.mark.parametrize("start", [0, 1, 3])
def test_a_jump_in_an_infinite_product_and_the_degrees_after_it(over, start):
    S, count = SeriesRing("x", over), 45
    f = S.product(lambda k: 1 + S({k: 2, 2 * k + 1: -k}), start)
    expected = [1] + [0] * count
    for k in range(start, count + 1):
        before = [*expected, *[0] * (2 * count + 1)]  # a negative index reads a zero
        expected = [
            c + 2 * before[d - k] - k * before[d - 2 * k - 1] for d, c in enumerate(expected)
        ]
    assert f.coefficient(40) == over(expected[40])
    assert [f.coefficient(d) for d in range(count + 1)] == list(map(over, expected))
