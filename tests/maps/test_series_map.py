from collections.abc import Sequence
from math import comb

import pytest

from lazyseries import (
    GF,
    NotInvertibleError,
    SeriesError,
    SeriesMap,
    SeriesRing,
    exp,
    solve_implicit,
)
from tests.support import coefficients, terms

R = SeriesRing("x, y")
x, y = R.gens


def test_a_map_is_an_immutable_sequence():
    given = [x + y**2, y]
    F = SeriesMap(given)
    given.pop()
    assert isinstance(F, Sequence)
    assert len(F) == 2
    assert F["x"] is F[0] is F[-2] is given[0]
    assert F[::-1] == (y, x + y**2)
    with pytest.raises(TypeError):
        F[0] = x


def test_a_wrong_index_explains_itself():
    with pytest.raises(IndexError, match=r"0-based.*G_1 is G\[0\]"):
        R.identity[2]
    with pytest.raises(KeyError, match="names are x, y"):
        R.identity["z"]


def test_arithmetic_and_composition():
    F, G = SeriesMap([x + y**2, y]), SeriesMap([x, (x + y).truncate(2)])
    assert SeriesMap([2 * x + y**2, x + 2 * y]) == F + G
    assert SeriesMap([y**2, -x]) == F - G
    assert F(G) == F(*G) == SeriesMap([x + (x + y) ** 2, x + y])
    assert F[0](G) == x + (x + y) ** 2
    assert F.truncate(2) == (x.truncate(2), y.truncate(2))
    assert F.agrees_with(R.identity, 2)
    assert not F.agrees_with(R.identity, 3)


@pytest.mark.parametrize(
    ("build", "error", "message"),
    [
        (lambda: SeriesMap([]), SeriesError, "at least one"),
        (lambda: SeriesMap(x), TypeError, "list of series"),
        (lambda: SeriesMap(["x", "y"]), TypeError, r"R\(value\)"),
        (lambda: SeriesMap([x, 0.5]), TypeError, "floating-point"),
        (lambda: SeriesMap([x, SeriesRing("y")("y")]), SeriesError, "different rings"),
        (lambda: R.identity + SeriesMap([x]), SeriesError, "2 and 1 coordinates"),
        (lambda: R.identity(x), SeriesError, "2 variables, but got 1"),
        (lambda: SeriesMap([x]).pascal(), SeriesError, "must be square"),
        (lambda: R.identity.pascal_term(-1), SeriesError, "negative"),
    ],
)
def test_bad_input(build, error, message):
    with pytest.raises(error, match=message):
        build()


@pytest.mark.parametrize("unknowns", [["y"], "y", [y]])
def test_one_implicit_function(unknowns):
    root = solve_implicit([y + y**5 - x], unknowns)["y"]
    assert root.ring == SeriesRing("x")
    assert terms(root, 14) == {(1,): 1, (5,): -1, (9,): 5, (13,): -35}


def test_an_implicit_system_with_parameters():
    u, a, v, b = SeriesRing("u, a, v, b").gens
    solution = solve_implicit([v - b * exp(u), 2 * u - 2 * a * exp(v)], ["v", "u"])
    A, B = SeriesRing("a, b").gens
    G = SeriesMap([A * exp(-B), B * exp(-A)]).inverse("pascal")
    assert G.agrees_with([solution["u"], solution["v"]], 8)


def test_an_implicit_function_in_characteristic_p():
    S = SeriesRing("x, y", GF(3))
    root = solve_implicit(S("y - y^2 - x"), "y")["y"]
    assert coefficients(root, 20)[1:] == [comb(2 * n, n) // (n + 1) % 3 for n in range(19)]


@pytest.mark.parametrize(
    ("equations", "unknowns", "error", "message"),
    [
        ([y**2 - x], ["y"], NotInvertibleError, "in the unknowns is singular"),
        ([y - 1 - x], ["y"], NotInvertibleError, "constant term -1"),
        ([y - x], ["z"], SeriesError, "not a variable"),
        ([y - x], ["x", "y"], SeriesError, "1 equations for 2 unknowns"),
        ([x, y], ["x", "y"], SeriesError, "none is left"),
    ],
)
def test_equations_that_cannot_be_solved(equations, unknowns, error, message):
    with pytest.raises(error, match=message):
        solve_implicit(equations, unknowns)["y"].component(0)
