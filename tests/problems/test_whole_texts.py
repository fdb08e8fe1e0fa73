"""A text that is one plain formula is read so, and a declared name is no keyword."""

import random

import pytest

from lazyseries import (
    ParseError,
    ReadingWarning,
    SeriesError,
    SeriesRing,
    expand,
    invert,
    solve_implicit,
)
from tests.support import SEED, needs, rounds, sympy

KEYWORDS = ["end", "if", "for", "return", "where", "im", "restart", "M_PI", "E2", "double", "syms"]


@pytest.mark.parametrize(
    ("text", "variables", "expected"),
    [
        ("x -- theta", "theta, x", "theta + x"),
        ("vector(1 + x) + vector", "vector, x", "2*vector + vector*x"),
        ("1.5 E2*x", "E2, x", "3/2*E2*x"),
        ("x(2)", "x", "2*x"),
        ("x  (2)", "x", "2*x"),
        ("x + sinx", "sinx, x", "sinx + x"),
        ("x + M_PI", "M_PI, x", "M_PI + x"),
        ("x + 0.5f*x", "f, x", "x + 1/2*f*x"),
    ],
)
def test_a_formula_that_looks_like_a_notation_stays_one_with_a_warning(text, variables, expected):
    with pytest.warns(ReadingWarning, match="read as") as caught:
        f = expand(text)
    assert any("read as plain arithmetic" in str(warning.message) for warning in caught)
    assert (f.ring, str(f)) == (SeriesRing(variables), expected)


@pytest.mark.parametrize(
    ("text", "variables", "expected"),
    [
        ("x -- theta", "x, theta", "x + theta"),
        ("1.5 E2*x", "x, E2", "3/2*x*E2"),
        ("0.5d0*x", "x, d0", "1/2*x*d0"),
        ("x(2)", "x", "2*x"),
        ("xxpi + xpi", "x, xpi", "xpi + x*xpi"),
        ("end", None, "end"),
        ("x\n  - x^2\n+ x^3", None, "x - x^2 + x^3"),
    ],
)
def test_no_doubt_is_left(text, variables, expected):
    assert str(expand(text, variables)) == expected


@pytest.mark.filterwarnings("ignore::lazyseries.ReadingWarning")
@pytest.mark.parametrize(
    ("text", "expected"),
    [("0.5d0*x", "1/2*x"), ("1_000*x", "1000*x"), ("square(x)", "x^2"), ("x_{a}^2", "x_a^2")],
)
def test_a_name_that_stands_only_in_a_notation_is_no_variable(text, expected):
    assert str(expand(text)) == expected


def test_formulas_that_pose_no_problem_are_read_as_a_file():
    with pytest.warns(ReadingWarning, match=r"x\(2\) is read as a variable"):
        G = invert(["x(1) + x(2)^2", "x(2)"])
    assert list(map(str, G.truncate(3))) == ["x1 - x2^2", "x2"]


@pytest.mark.parametrize("name", KEYWORDS)
def test_a_declared_name_is_no_keyword_in_a_file(name):
    F = expand([f"# a map\n{name}\n1.5 {name} x + x*{name} -- {name}"], ["x", name])
    x, y = F.ring.gens
    assert (F[0], F[1]) == (y, 5 * x * y / 2 + y)


@pytest.mark.filterwarnings("ignore::lazyseries.ReadingWarning")
def test_words_and_spaces_do_not_change_a_sum_of_products():
    rng = random.Random(SEED)
    for _ in range(rounds(60)):
        names = sorted(["x", *rng.sample([*KEYWORDS, "theta", "vector", "sinx", "xpi", "d0"], 2)])
        R = SeriesRing(names)
        gens, text, expected = dict(zip(names, R.gens, strict=True)), "", R(0)
        for name in rng.sample(names, 3):
            sign, value = rng.choice([(" + ", 1), (" -- ", 1), ("\n - ", -1), (" -\n", -1)])
            factor = rng.choice(names)
            text += sign + rng.choice(["{} {}", "{}*{}", "{} * ({})"]).format(name, factor)
            expected += value * gens[name] * gens[factor]
        assert R(expand(text, rng.choice([None, names]))) == expected, text


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: expand("gamma(1 + x) +", "x, gamma"), "should follow"),
        (lambda: expand("gamma(1 + x) + gamma +"), "should follow"),
        (lambda: expand("limit(exp(x), x)"), "limit is no function"),
        (lambda: solve_implicit("y<x", "y"), "a comparison"),
        (lambda: solve_implicit("x = y = x^2", "y"), "two equations"),
        (lambda: solve_implicit("y = x + y^2", "z"), "z, which is in no equation"),
    ],
)
def test_the_real_cause_is_named(call, cause):
    with pytest.raises(SeriesError, match=cause):
        call()


def test_only_built_functions_are_offered():
    with pytest.raises(ParseError, match="erf") as error:
        expand("f(x)", "x")
    assert "lambertw" in str(error.value) and "near" not in str(error.value)


@needs("sympy")
def test_a_symbol_without_a_role_is_named():
    x, a = sympy.symbols("x a")
    with pytest.raises(SeriesError, match=r"a, which is neither a variable \(x\) nor a parameter"):
        invert(x + a * x**2, x)
