"""How far equations are followed, and what is said where that search ends."""

from math import comb

import pytest
from gmpy2 import mpq

from lazyseries import ReadingWarning, SeriesError, SeriesRing, UnsolvedError, solve_implicit
from tests.support import coefficients, needs, sized


@pytest.mark.parametrize(
    "step", ["x^3", "x^10", "x^30", f"x^{sized(40, 90)}", "(sin(x) - x)^4", "x^5*tan(x)^7"]
)
def test_an_unknown_that_cancels_for_many_degrees(step):
    equation = f"f(x + {step}) - f(x) = {step}/x*(2 - f(x) + x)"
    assert coefficients(solve_implicit(equation, "f")["f"], 5) == [2, mpq(1, 2), 0, 0, 0]


def test_the_same_in_two_variables_and_in_series():
    S = SeriesRing("x, y")
    (x, y), f = S.gens, S.undefined()
    S.define_implicitly([f], [f(x + x**12, y) - f - x**11 * (2 + y + x - f)])
    assert f.truncate(4) == 2 + y + x / 2


def test_a_late_term_fixes_a_value():
    """Degree 19 says f(0) = 1, where the slope in degree 20 of f vanishes."""
    f = solve_implicit("x*f'' - 19*f' + x^19*(f - 1) = 0", "f")["f"]
    assert f.truncate(20) == 1
    with pytest.raises(UnsolvedError, match="The search ended at degree"):
        f.component(20)


@needs("flint")
def test_the_late_equation_may_not_be_linear():
    equation = "f(x + x^10) - f(x) = x^9*({} - f(x)^{}) + x^10"
    assert coefficients(solve_implicit(equation.format(8, 3), "f")["f"], 2) == [2, mpq(1, 13)]
    with pytest.raises(UnsolvedError, match=r"f\(0\) = 2; f\(0\) = -2"):
        solve_implicit(equation.format(4, 2), "f")


def test_a_contradiction_names_the_value_that_was_assumed():
    equation = "f(x + x^10) - f(x) = x^9*(1 - f(x)^9)"
    with pytest.warns(ReadingWarning, match="The search ended"):
        f = solve_implicit(equation, "f")["f"]
    with pytest.raises(UnsolvedError, match=r'f\(0\) = 0 was assumed.*"f\(0\) = 1"'):
        f.component(1)
    assert solve_implicit([equation, "f(0) = 1"], "f")["f"].truncate(4) == 1


@needs("flint")
@pytest.mark.parametrize("m", sized([2], [1, 2, 3]))
def test_a_sum_whose_divisor_is_zero_at_the_point(m):
    """The sum is 1/((1 - x)*(1 - x*A^m)), whence the closed form. m = 2 is A199475 in the OEIS."""
    equation = f"A(x) = Sum_{{n>=0}} x^n * (1 - A(x)^({m}*n+{m}))/(1 - A(x)^{m})"
    with pytest.warns(ReadingWarning, match="passed over"):
        A = solve_implicit(equation, "A")["A"]

    def term(n, k):
        return comb(n + (m - 1) * k, n - k) * comb((m + 1) * k, k) // (m * k + 1)

    assert coefficients(A, 9) == [sum(term(n, k) for k in range(n + 1)) for n in range(9)]


@needs("flint")
@pytest.mark.parametrize(
    "equation",
    [
        "f = 2*x^2 + 3*x^4/f",
        "f = x^10/f",
        "f = x^30/sin(f)",
        "f = (sin(x) - x)^4/f",
        "f = x^2*y^4/f",
        "f(x) = sum(x^k/f(x), k, 10, inf)",
        "f = sum(x^k/f/k, k, 10, inf)",
    ],
)
def test_a_quotient_by_the_unknown_that_looks_like_zero_for_many_degrees(equation):
    """Each has two solutions, and 0 is neither."""
    with pytest.raises(SeriesError):
        solve_implicit(equation, "f")


def test_such_a_quotient_that_is_a_power_series():
    assert solve_implicit("f = x*sin(f)/f", "f")["f"].coefficient(3) == mpq(-1, 6)
