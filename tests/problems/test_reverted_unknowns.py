"""Equations with revert of an unknown. The oracle puts each solution back into its equation."""

import pickle
from random import Random

import pytest
from gmpy2 import mpq

from lazyseries import GF, QQ, RR, SeriesError, solve_implicit
from lazyseries.errors import ReadingWarning, UnknownTermsError
from tests.oracle import Oracle
from tests.support import SEED, coefficients, needs, plainly, rounds, terms

ORDER = 9
X = {(1,): mpq(1)}


def solved(equations, **options):
    return solve_implicit(equations, "A", **options)["A"]


def reverted(oracle, f):
    """Return the inverse of an f with the slope 1, by g = g + x - f(g)."""
    g = X
    for _ in range(oracle.order):
        g = oracle.combine((1, g), (1, X), (-1, oracle.compose(f, [g])))
    return g


def fixed_point(step, start=X):
    for _ in range(ORDER):
        start = step(start)
    return start


def simplest():
    """Return the A with A = revert(x - A^2)."""
    o = Oracle(1, ORDER)
    return fixed_point(lambda A: reverted(o, o.combine((1, X), (-1, o.multiply(A, A)))))


@pytest.mark.parametrize(
    "equation",
    [
        "A(x) = revert(x - A(x)^2)",
        "revert(A(x)) = x - A(x)^2",
        "A = revert(x - revert(x - A^2)^2)",
        "2*A = sum(revert(x - k^0*A^2), k, 1, 2)",
    ],
)
def test_one_series_in_several_ways(equation):
    assert terms(solved(equation), ORDER) == simplest()
    with plainly():
        A = solved(equation)
        A.coefficient(4)
        assert terms(pickle.loads(pickle.dumps(A)), ORDER) == simplest()


@pytest.mark.parametrize("p", [0, 2, 5])
def test_random_equations(p):
    draw, o = Random(SEED), Oracle(1, ORDER, p)
    for _ in range(rounds(4)):
        a, b, c = (draw.randint(-3, 3) for _ in range(3))
        text = f"A = x + ({a})*revert(x + ({b})*x*A + ({c})*A^2)^2"
        found = terms(solved(text, over=GF(p) if p else QQ), ORDER)
        A = {m: mpq(int(v) if p else v) for m, v in found.items()}
        g = reverted(o, o.combine((1, X), (b, o.multiply(X, A)), (c, o.multiply(A, A))))
        assert o.combine((1, X), (a, o.multiply(g, g))) == A


def test_in_an_infinite_sum():
    o = Oracle(1, ORDER)
    A = terms(solved("A = x + sum(revert(A)^k, k, 2, inf)"), ORDER)
    assert o.combine((1, X), (1, o.taylor(lambda k: int(k > 1), reverted(o, A)))) == A


def test_a_divisor_that_starts_with_one():
    o = Oracle(1, ORDER)
    A = terms(solved("A(x) = 1 + x*revert(x/A(x))"), ORDER)
    g = fixed_point(lambda g: o.multiply(X, o.compose(A, [g])))
    assert o.combine((1, o.one), (1, o.multiply(X, g))) == A


@needs("numpy")
def test_one_is_taken_where_zero_fails():
    text, o = "A(x) = (1/x)*revert(x/(A(x)^2 + x))", Oracle(1, ORDER)
    with pytest.warns(ReadingWarning, match=r"A\(0\) = 1 is taken"):
        rounded = solved(text, over=RR)
    A = terms(solved([text, "A(0) = 1"]), ORDER)
    g = o.multiply(X, A)
    assert g == o.multiply(X, o.combine((1, o.compose(o.multiply(A, A), [g])), (1, g)))
    assert coefficients(rounded, 6) == pytest.approx([float(A.get((k,), 0)) for k in range(6)])


def test_known_arguments_other_points_and_unknown_terms():
    assert terms(solved("A(revert(x - x^2)) = x"), ORDER) == {(1,): 1, (2,): -1}
    assert terms(solved("A = revert(x - (A - 1)^2)", at={"x": 1}) - 1, ORDER) == simplest()
    far = solved("A = 1/revert(x + 0*A + 1/x)", at={"x": "inf"})
    assert far.agrees_with(far.ring("(x - sqrt(x^2 - 4))/2"), 8)
    A = solved("A = revert(x - A^2 + O(x^5))")
    assert A.coefficient(4) == simplest()[4,]
    with pytest.raises(UnknownTermsError):
        A.coefficient(5)


@needs("flint")
def test_parameters_and_a_choice_of_slopes():
    A = solved("A = revert(x - a*A^2)", parameters="a")
    assert terms(A.subs(a=1), ORDER) == simplest()
    with pytest.raises(SeriesError, match=r"A'\(0\) = -1"):
        solved("revert(A) = A - 2*x^2")


@pytest.mark.parametrize(
    ("equation", "cause"),
    [
        ("A(x, y) = revert(x - y*A(x, y)^2)", "one variable"),
        ("A = revert(1 + x)", "constant term 1"),
        ("A = revert(1 + x + A^2)", "argument of revert"),
        ("A = revert(x^2 + A^2)", "argument of revert"),
        ("A = 1 + x^5*revert(x*A - x)", "argument of revert"),
    ],
)
def test_refusals(equation, cause):
    with pytest.raises(SeriesError, match=cause):
        solved(equation).coefficient(1)


@needs("numpy")
@pytest.mark.parametrize("holds_unknown", [False, True])
def test_zero_is_tried_first_where_the_point_alone_does_not_tell(holds_unknown):
    o = Oracle(1, ORDER)

    def step(A):  # A = x + A*(A - x) + x*revert(...)
        g = reverted(o, o.combine((1, X), (1, o.multiply(X, A if holds_unknown else X))))
        rest = o.multiply(A, o.combine((1, A), (-1, X)))
        return o.combine((1, X), (1, rest), (1, o.multiply(X, g)))

    expected = [float(fixed_point(step).get((n,), 0)) for n in range(7)]
    term = "x*revert(x + x*A(x))" if holds_unknown else "x*revert(x + x^2)"
    A = solved(f"A(x) = x + {term}/(1 - A(x))", over=RR)
    assert coefficients(A, 7) == pytest.approx(expected)
    if not holds_unknown:
        found = solve_implicit([f"A = x + {term}/(1 - B)", f"B = x + {term}/(1 - A)"], "A, B")
        assert coefficients(found["B"], 7) == expected


@needs("numpy")
def test_one_is_tried_once_zero_has_failed_in_floats():
    with pytest.warns(ReadingWarning, match="no solution is found for 0"):
        A = solved("A(x) = 1 + x*revert(x + x^2)/(2 - A(x))", over=RR)
    assert coefficients(A, 4) == pytest.approx([1, 0, 1, -1])


@needs("flint")
def test_a_known_infinite_sum_is_reverted_beside_a_parameter():
    text = "A(x) = x + a*x*A(x)*f(revert(f(x))), where f(x) = sum(x^k, k, 1, inf)"
    A = solved(text, parameters="a")
    assert A.agrees_with(A.ring("x/(1 - a*x^2)"), 8)
