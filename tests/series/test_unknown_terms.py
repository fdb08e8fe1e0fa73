"""Series that end in O(...)."""

import pickle
import random

import pytest
from gmpy2 import mpq

from lazyseries import (
    GF,
    QQ,
    SeriesError,
    SeriesRing,
    UnknownTermsError,
    expand,
    invert,
    solve_implicit,
)
from tests.support import SEED, needs, rounds


def known_order(f, limit=14):
    for degree in range(limit):
        try:
            f.component(degree)
        except UnknownTermsError:
            return degree
    return limit


@pytest.mark.parametrize("method", ["auto", "pascal"])
@pytest.mark.parametrize("order", [3, 12, 130])
def test_an_inverse_is_known_as_far_as_the_series(method, order):
    order = min(order, 12) if method == "pascal" else order
    g = expand(f"x - x^2 + O(x^{order})").local_inverse(method=method)
    assert g.truncate(order) == invert("x - x^2").truncate(order)
    for series in g, pickle.loads(pickle.dumps(g)):
        with pytest.raises(UnknownTermsError, match=f"unknown.* below degree {order}"):
            series.component(order)


SHAPES = ["{0}*{1}", "{0}/(1 + {1})", "sin({0}) + {1}^2", "sqrt(1 + {0})*{1}", "{0}/x - {1}/x"]


@pytest.mark.parametrize("variables", ["x", "x, y"])
def test_what_is_handed_out_holds_whatever_the_unknown_terms_are(variables):
    draw, R, shown = random.Random(SEED), SeriesRing(variables), 0

    def terms(degrees):
        names = variables.split(", ")
        return " + ".join(f"{draw.randint(1, 9)}*x*{draw.choice(names)}^{d - 1}" for d in degrees)

    for _ in range(rounds(25)):
        shape, orders = draw.choice(SHAPES), [draw.randint(2, 6) for _ in range(2)]
        heads = [terms(range(1, order)) for order in orders]
        f = R(shape.format(*(f"({h} + O(x^{n}))" for h, n in zip(heads, orders, strict=True))))
        order = known_order(f)
        whole = (f"({h} + {terms([n, n + 1])})" for h, n in zip(heads, orders, strict=True))
        assert min(orders) - 1 <= order < 14
        assert f.truncate(order) == R(shape.format(*whole)).truncate(order)
        shown += order
    assert shown


@pytest.mark.parametrize("over", [QQ, GF(7)])
def test_what_is_printed_reads_back(over):
    for f in SeriesRing("x, y", over)("1/(1 - x*y)"), SeriesRing("x", over, at=2)("1/x"):
        again = f.ring(repr(f))
        assert repr(again) == repr(f) and known_order(again) == 7


def test_poles_and_roots():
    assert repr(expand("1/(x + x^2 + O(x^4))")) == "x^(-1) - 1 + x + O(x)^2"
    assert repr(invert("x^2 + O(x^3)")) == "x^(1/2) + O(x)^1"
    far = expand("x + 1/x + O(1/x^3)", at="inf")
    assert repr(far) == repr(far.ring(repr(far))) == "x + x^(-1) + O(1/x)^3"
    root = expand("sqrt(x) + O(x^(5/2))")
    assert root.coefficient(2) == 0
    with pytest.raises(UnknownTermsError, match="5/2"):
        root.coefficient(mpq(5, 2))


def test_equations_and_comparisons():
    y = solve_implicit("y = x + y^2 + O(x^4)", "y")["y"]
    assert repr(y) == "x + x^2 + 2*x^3 + O(x)^4" and y.agrees_with(invert("x - x^2"), 4)
    with pytest.raises(UnknownTermsError):
        y.agrees_with(invert("x - x^2"), 5)


@needs("flint")
@pytest.mark.parametrize("text", ["x + O(a^3)", "x + O(x, a)^3", "x*y + O(a + x)", "1/x + O(a)"])
def test_a_parameter_is_no_bound(text):
    with pytest.raises(SeriesError, match="must tend to 0 with the variables"):
        expand(text, parameters="a")


@needs("flint")
def test_a_bound_may_have_a_parameter_as_a_factor():
    assert repr(expand("x + O(a*x^3)", parameters="a")) == "x + O(x)^3"
