"""revert(f) in formulas."""

import pickle
from fractions import Fraction
from math import comb
from random import Random

import pytest
from gmpy2 import mpq

from lazyseries import GF, QQ, RR, PuiseuxRing, SeriesError, SeriesRing, expand, invert
from lazyseries.errors import UnknownTermsError
from tests.oracle import Oracle
from tests.support import SEED, coefficients, needs, plainly, rounds, terms

CATALAN = [0, *(comb(2 * n, n) // (n + 1) for n in range(30))]


@pytest.mark.parametrize("name", ["revert", "Series_Reversion", "serreverse", "InverseSeries"])
def test_spellings(name):
    text = f"(1/x)*{name}(x*(1 - x)^2)"
    expected = [comb(3 * n + 1, n) // (n + 1) for n in range(8)]
    assert coefficients(expand(text), 8) == coefficients(SeriesRing("x")(text), 8) == expected


def test_a_variable_may_be_called_revert():
    assert coefficients(expand("revert + revert^2"), 3) == [0, 1, 1]


@pytest.mark.parametrize("p", [0, 2, 7])
def test_random_polynomials(p):
    draw, oracle = Random(SEED), Oracle(1, 9, p)
    for _ in range(rounds(5)):
        f = {(1,): draw.choice([1, -1, 3]), **{(k,): draw.randint(-3, 3) for k in range(2, 6)}}
        text = " + ".join(f"({c})*x^{k}" for (k,), c in f.items())
        g = expand(f"revert({text})", over=GF(p) if p else QQ)
        found = {m: mpq(int(c) if p else c) for m, c in terms(g, 9).items()}
        assert oracle.compose(f, [found]) == oracle.identity[0]


def test_without_shortcuts_and_through_a_pickle():
    with plainly():
        f = expand("revert(x - x^2)")
        f.coefficient(5)
        assert coefficients(pickle.loads(pickle.dumps(f)), 30) == CATALAN[:30]


def test_within_other_operations():
    assert terms(expand("revert(revert(x - x^2))"), 9) == {(1,): 1, (2,): -1}
    assert terms(invert("revert(x - x^2)"), 9) == {(1,): 1, (2,): -1}
    finite = expand("sum(revert(x - k*x^2), k, 1, 2)")
    assert coefficients(finite, 6)[1:] == [CATALAN[n] * (1 + 2 ** (n - 1)) for n in range(1, 6)]
    assert coefficients(expand("sum(revert(x - x^2)^k, k, 0, inf)"), 8) == CATALAN[1:9]
    infinite = expand("sum(x^k*revert(x/(1 + k*x)), k, 1, inf)")
    assert infinite.coefficient(6) == sum(k ** (5 - k) for k in range(1, 6))


@needs("numpy")
def test_floats_and_unknown_terms():
    assert coefficients(expand("revert(sin(x))", over=RR), 4) == pytest.approx([0, 1, 0, 1 / 6])
    f = expand("revert(x - x^2 + O(x^4))")
    assert coefficients(f, 4) == CATALAN[:4]
    with pytest.raises(UnknownTermsError):
        f.coefficient(4)


@needs("flint")
def test_parameters():
    f = expand("revert(a*x/(1 + x))", parameters="a")
    assert f.agrees_with(f.ring("x/(a - x)"), 6)


def test_other_points_sides_and_roots():
    assert expand("revert(x^2)", at=1).agrees_with(expand("sqrt(x)", at=1), 6)
    below = PuiseuxRing("x", at=1, below=True)
    assert below("revert(x^2)").agrees_with(below("sqrt(x)"), 6)
    far = expand("(x + sqrt(x^2 - 4))/2", at="inf")
    assert expand("revert(x + 1/x)", at="inf").agrees_with(far, 8)
    root = expand("revert(x^2/(1 + x)^2)")
    assert [root.coefficient(Fraction(k, 2)) for k in range(5)] == [0, 1, 1, 1, 1]


@pytest.mark.parametrize(
    ("text", "at", "cause"),
    [
        ("revert(x + y)", None, "one variable"),
        ("revert(1 + x)", None, "constant term 1"),
        ("revert(1 + sqrt(x))", None, "constant term 1"),
        ("revert(1/x)", None, "pole"),
        ("x + revert(0)", None, "not constant"),
        ("revert(x^2)", 2, "point 2 fixed"),
        ("revert(-x)", "inf", "point inf fixed"),
        ("revert(x^(3/2) - x)", None, "other side"),
        ("sum(revert(x^k), k, 1, inf)", None, r"revert\(x\^k\) does not grow"),
        ("integral(revert(t - t^2), t, 0, 2*x)", None, "variable itself"),
    ],
)
def test_refusals(text, at, cause):
    with pytest.raises(SeriesError, match=cause):
        expand(text, at=at)


def test_a_ring_of_power_series_refuses_a_root():
    with pytest.raises(SeriesError, match="slope 0"):
        SeriesRing("x")("revert(x^2)").coefficient(1)


@pytest.mark.parametrize(
    ("f", "inverse"),
    [("x^3", "-(-x)^(1/3)"), ("-8*x^3", "(-x)^(1/3)/2"), ("x - x^2", "(1 - sqrt(1 - 4*x))/2")],
)
def test_an_odd_power_reverts_below_the_point(f, inverse):
    R = PuiseuxRing("x", below=True)
    assert R(f"revert({f})").agrees_with(R(inverse), 6)
    assert R(f).revert().agrees_with(R(inverse), 6)


def test_revert_keeps_its_side_where_invert_starts_above():
    assert str(expand("revert(-x^2)").truncate(2)) == "-(-x)^(1/2)"
    assert str(invert("-x^2").truncate(2)) == "(-x)^(1/2)"
