"""Equations that have no value or no series where the unknowns are 0, and partial derivatives."""

from math import comb, factorial
from random import Random

import pytest
from gmpy2 import mpq

from lazyseries import GF, QQ, RR, SeriesError, branches, expand, solve_implicit
from lazyseries.errors import DivergentError, ReadingWarning
from tests.oracle import Oracle
from tests.support import SEED, coefficients, needs, rounds, terms

CATALAN = [comb(2 * n, n) // (n + 1) for n in range(8)]


@needs("flint", "sympy")
@pytest.mark.parametrize("equation", ["y^y = 1 + x", "y(x)^y(x) = 1 + x", "y^(y^2) = (1 + x)^y"])
def test_a_power_whose_exponent_varies(equation):
    with pytest.warns(ReadingWarning, match="y = 1 is taken"):
        y = solve_implicit(equation, "y")["y"]
    assert y.agrees_with(y.ring("exp(lambertw(log(1 + x)))"), 6)


@needs("numpy")
def test_such_a_power_in_floats():
    with pytest.warns(ReadingWarning):
        y = solve_implicit("y^y = 1 + x", "y", over=RR)["y"]
    assert coefficients(y, 4) == pytest.approx([1, 1, -1, 1.5])


@needs("flint", "numpy")
@pytest.mark.parametrize("over", [QQ, RR, GF(3)])
@pytest.mark.parametrize(
    "equations",
    [["W - W^2 = x", "A = W/x"], ["W = x + x*A*W", "A = W*x^(-1)"], ["W - W^2 = x", "1/A = x/W"]],
)
def test_a_quotient_in_a_system(equations, over):
    A = solve_implicit(equations, "W, A", at={"W": 0}, over=over)["A"]
    assert coefficients(A, 8) == list(map(over, CATALAN))


@needs("flint")
def test_a_quotient_under_a_function_in_two_variables_and_at_infinity():
    A = solve_implicit(["W = x*exp(W)", "A = log(W/x)"], "W, A")["A"]
    assert coefficients(A, 6)[1:] == [mpq(n ** (n - 1), factorial(n)) for n in range(1, 6)]
    A = solve_implicit(["W - W^2 = x*z", "A = W/x"], "W, A")["A"]
    assert terms(A, 7) == {(n, n + 1): CATALAN[n] for n in range(3)}
    A = solve_implicit(["W - W^2 = 1/x", "A = W*x"], "W, A", at={"x": "inf", "W": 0})["A"]
    assert A.agrees_with(A.ring("x*(1 - sqrt(1 - 4/x))/2"), 6)


@needs("flint")
@pytest.mark.parametrize("right", ["x", "x^5"])
def test_a_quotient_with_a_pole_is_refused_at_once(right):
    with pytest.raises(SeriesError, match="pole"):
        solve_implicit([f"W - W^2 = {right}", "A = W/x^7"], "W, A")


def test_derivatives_of_random_polynomials_by_the_unknown():
    draw, oracle = Random(SEED), Oracle(1, 7)
    for _ in range(rounds(5)):
        a, b = draw.randint(-3, 3), draw.randint(-3, 3)
        text = f"diff(u^2/2 + ({a})*u^3 + ({b})*v*u^2 - u*v, u) = 0"
        u = terms(solve_implicit(text, "u")["u"], 7)
        slope = {(1, 0): 1, (2, 0): 3 * a, (1, 1): 2 * b, (0, 1): -1}
        assert not oracle.compose(slope, [u, *oracle.identity])


@pytest.mark.parametrize(
    ("equation", "solution"),
    [
        ("diff(sqrt(1 + u^2), u) = v", "v/sqrt(1 - v^2)"),
        ("diff(1/(1 - u), u) = 1 + v", "1 - 1/sqrt(1 + v)"),
        ("diff(-cos(u), u, 3) = -v", "asin(v)"),
        ("diff(sum(u^k/k!, k, 0, inf), u) = 1 + v", "log(1 + v)"),
        ("diff(u*log(1 + u) + log(1 + u) - u, u) = v", "exp(v) - 1"),
        ("diff(besselj(0, u), u) + besselj(1, u) + u = v", "v"),
    ],
)
def test_derivatives_of_functions_by_the_unknown(equation, solution):
    assert solve_implicit(equation, "u")["u"].agrees_with(expand(solution), 6)


def test_a_potential_in_a_differential_equation():
    y = solve_implicit(["y'' = -diff(y^2/2, y)", "y(0) = 0", "y'(0) = 1"], "y")["y"]
    assert y.agrees_with(expand("sin(x)"), 8)


@pytest.mark.parametrize("equation", ["diff(x, y) = 1 + y", "diff(y*y', y) = x"])
def test_derivatives_that_are_not_clearly_partial(equation):
    with pytest.raises(SeriesError, match="unknown"):
        solve_implicit(equation, "y")


@needs("flint", "sympy")
def test_a_start_with_a_root_of_a_parameter():
    text, at = "h = 1/L^2 + (a/L^3 + b/L^4)/c^2 + 1/L^6/c^4", {"c": "inf", "L": "1/sqrt(h)"}
    L = solve_implicit(text, "L", parameters="a, b, h", at=at)["L"]
    assert L.agrees_with(L.ring("1/sqrt(h) + (a + b*sqrt(h))/2/c^2"), 4)


@needs("flint", "sympy")
def test_a_factor_that_only_a_relation_shows_to_be_repeated():
    (y,) = branches("y^2 - 2*sqrt(a)*x*y + a*x^2 = 0", "y", parameters="a")
    assert y.agrees_with(y.ring("sqrt(a)*x"), 5)


def test_one_is_taken_where_a_sum_diverges_for_zero():
    with pytest.warns(ReadingWarning, match=r"A\(0\) = 1 is taken"):
        A = solve_implicit("A = sum(x^n/A^n, n, 0, inf)", "A")["A"]
    assert terms(A, 8) == {(0,): 1, (1,): 1}


def test_a_divergent_term_is_quoted_as_it_was_written():
    with pytest.raises(DivergentError, match=r"Here A\^n \+ A\(x\^2\) does not grow"):
        solve_implicit(["A(x) = sum(A(x)^n + A(x^2), n, 0, inf)", "A(0) = 1"], "A")


@needs("flint", "sympy")
@pytest.mark.parametrize(
    ("equations", "start"),
    [
        (["W = x + W^2", "A = x/W"], 0),
        (["W = x + W(x^2)^2", "A = x/W"], 0),
        (["W = 1 + x + (W - 1)^2", "A = x/(W - 1)"], 1),
    ],
)
def test_a_further_solution_at_a_zero_of_a_divisor_is_named(equations, start):
    with pytest.warns(ReadingWarning, match=f"a divisor is 0 for W = {start}"):
        assert solve_implicit(equations, "W, A")["W"].coefficient(0) == start + 1
    assert solve_implicit(equations, "W, A", at={"W": start + 1})["A"].coefficient(0) == 0
    assert solve_implicit(equations, "W, A", at={"W": start})["A"].coefficient(0) == 1


@needs("flint", "sympy")
@pytest.mark.parametrize(("left", "inverse"), [("W*exp(W)", "lambertw"), ("sin(W)", "asin")])
def test_a_start_at_a_zero_of_a_divisor_is_taken(left, inverse):
    with pytest.warns(ReadingWarning, match="W = 0 is taken"):
        A = solve_implicit([f"{left} = x", "A = x/W"], "W, A")["A"]
    assert A.agrees_with(A.ring(f"x/{inverse}(x)"), 7)


@needs("flint", "sympy")
def test_another_zero_of_a_divisor_joins_the_list():
    with pytest.raises(SeriesError, match=r"2 solutions.* A divisor is 0 for W = 5"):
        solve_implicit(["W = 5 + x + (W - 5)^3", "A = x/(W - 5)"], "W, A")


@needs("numpy")
def test_a_zero_of_a_divisor_in_floats():
    W = solve_implicit(["W = x + W^2", "A = x/W"], "W, A", at={"W": 0}, over=RR)["W"]
    assert coefficients(W, 6)[1:] == pytest.approx(CATALAN[:5])


@needs("flint", "sympy")
@pytest.mark.parametrize(
    ("equation", "expected"),
    [
        ("A(x) = C(x*A(x))", [comb(3 * n, n) // (2 * n + 1) for n in range(6)]),
        ("A(x) = C(x*A(x^2))", [1, 1, 2, 5 + 1, 14 + 4]),  # C(x + x^3 + ...)
        ("A = sin(x*A)/(x*A)", [1, 0, mpq(-1, 6), 0, mpq(1, 18) + mpq(1, 120)]),
    ],
)
def test_a_root_that_only_makes_a_divisor_zero(equation, expected):
    helper = ", where C(x) = (1 - sqrt(1 - 4*x))/(2*x)" if "C" in equation else ""
    with pytest.warns(ReadingWarning, match="passed over"):
        A = solve_implicit(equation + helper, "A")["A"]
    assert coefficients(A, len(expected)) == expected


@needs("flint", "sympy")
def test_such_a_root_is_not_listed():
    with pytest.raises(SeriesError, match="2 solutions") as error:
        solve_implicit("A^2 = sin(x*A)/(x*A)", "A")
    assert "A(0) = 0" not in str(error.value)


@needs("flint")
@pytest.mark.parametrize(
    ("equation", "expected"),
    [("y^y = 1 + x", [1, 1, -1, mpq(3, 2)]), ("log(y) = x", [1, 1, mpq(1, 2), mpq(1, 6)])],
)
def test_a_logarithm_modulo_p_starts_at_one(equation, expected):
    with pytest.warns(ReadingWarning, match="y = 1 is taken"):
        y = solve_implicit(equation, "y", over=GF(7))["y"]
    assert coefficients(y, 4) == list(map(GF(7), expected))
