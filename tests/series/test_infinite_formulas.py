"""Derivatives, integrals, sums and products in formulas, and lists of coefficients."""

import pickle
import random
from math import factorial

import pytest
from gmpy2 import mpq

from lazyseries import GF, RR, SeriesError, SeriesRing, expand, invert
from tests.oracle import Oracle
from tests.support import SEED, needs, rounds, sympy


@pytest.mark.parametrize(
    ("text", "closed_form"),
    [
        ("sum(x^k/k, k, 1, inf)", "-log(1 - x)"),
        ("Sum[x^(2k)/k!, {k, 0, Infinity}]", "exp(x^2)"),
        ("sum(kx^(k - 1), k=1..infinity)", "1/(1 - x)^2"),
        ("Sum(x**i, (i, 5, oo))", "x^5/(1 - x)"),
        (r"\sum_{n=0}^\infty (-1)^n \frac{x^{2n+1}}{(2n+1)!} - x", "sin(x) - x"),
        (r"\sum_{n\geq 1} n x^n - \prod_{k=1}^{2} (1+kx)", "x/(1 - x)^2 - (1 + x)*(1 + 2x)"),
        ("G.f.: Sum_{n>0} x^n*Sum_{k=1..n} 1/k.", "-log(1 - x)/(1 - x)"),
        ("sum(x^(k - 2), k, 0, inf)", "1/(x^2 - x^3)"),
        ("sum(x^(k/2), k, 0, inf)", "1/(1 - sqrt(x))"),
        ("sum((1 - cos(x))^k, k, 0, inf)", "1/cos(x)"),
        ("sum(log(1 + x^(2^k)), k, 0, inf)", "-log(1 - x)"),
        ("sum(k!*x^k/product(1 + j*x, j, 1, k), k, 0, inf)", "1/(1 - x)"),
        ("sum(sum(x^(j + k), j, 0, inf), k, 0, inf)", "1/(1 - x)^2"),
        ("sum(x^((k - 50)^2), k, 0, inf)", "1 + 2x + 2x^4"),
        ("sum(x^(k^2), k, -inf, inf)", "1 + 2x + 2x^4"),
        ("sum((k - 3)*x^k + x^(10*k), k, 3, inf)", "x^4/(1 - x)^2"),
        ("product(1 - x^k, k, 1, inf)", "1 - x - x^2 + x^5 + x^7"),
        ("Sum[k x, {k, 4}] + sum(x, k, 2, 1)", "10x"),
        ("sum((x + y)^k, k, 0, inf)", "1/(1 - x - y)"),
        ("diff(1/x, x, 2)", "2/x^3"),
        ("D[sin(x*y), x] + Derivative(x^2*y, (x, 2), y)", "y*cos(x*y) + 2"),
        ("Integrate[1/(1 + x^2), x]", "atan(x)"),
        ("integral(x*y + sin(y)/y*y, y)", "x*y^2/2 + 1 - cos(y)"),
        ("int(exp(t), t = 0..x^2)", "exp(x^2) - 1"),
        (r"\int_0^x \cos t \, dt + \int \sin x \,\mathrm{d}x", "sin(x) + 1 - cos(x)"),
    ],
)
def test_closed_forms_and_their_pickles(text, closed_form):
    f, expected = expand(text), expand(closed_form)
    assert f.ring.variables == expected.ring.variables
    assert pickle.loads(pickle.dumps(f)).agrees_with(expected, 8)
    assert f.agrees_with(expected, 8)


def test_other_points_rings_and_uses():
    assert expand("sum(x^(-k), k, 0, inf)", at="inf").coefficients(4) == [1] * 4
    assert expand("integral(1/x^2, x)", at="inf").coefficients(3) == [0, -1, 0]
    assert expand("sum((x - 1)^k, k, 0, inf) + diff(x^2, x)", at=1).coefficients(3) == [3, 3, 1]
    assert SeriesRing("x", GF(3))("sum(k*x^k, k, 0, inf)").coefficients(5) == [0, 1, 2, 0, 1]
    assert invert("sum(x^k/k!, k, 1, inf)").agrees_with(expand("log(1 + x)"), 8)
    assert expand("D(x + 1) + D", "x, D").coefficient(1, 1) == 1


@needs("flint", "sympy")
def test_sympys_operators_and_parameters():
    x, k, a = sympy.symbols("x k a")
    f = sympy.Sum((a * x) ** k / sympy.factorial(k), (k, 0, sympy.oo))
    g = sympy.Derivative(f, x) + sympy.Integral(k, (k, 0, x))
    assert expand(g, parameters="a").subs(a=2).coefficients(4, exponential=True) == [2, 4, 9, 16]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        *[(f"sum({t}, k, 1, inf)", "grow in degree") for t in ("x/2^k", "x^(-k)", "x + x^k")],
        *[(f"sum({t}, k, 1, inf)", "grow in degree") for t in ("(1 + x)^k", "x^(1/k)", "cos(x^k)")],
        ("product(2 - x^k, k, 1, inf)", "grow in degree"),
        ("sum(x^k/k, k, 0, inf)", "term with k = 0"),
        ("sum(x^k, k, 1, n)", "whole numbers or inf"),
        ("sum(x^k, k, 1, 10^9)", "limit"),
        ("sum(x^k, 1)", "one index and two limits"),
        ("integral(1/x, x)", "logarithm"),
        ("integral(t, t, 1, x)", "lower limit must be 0"),
        ("x + integral(t, t, 0, 1)", "up to a number"),
        ("integral(exp(x*t), t, 0, x)", "as a sum of products"),
        ("diff(x, 2)", r"diff\(f, x\)"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(SeriesError, match=message):
        expand(text).truncate(3)


def test_no_late_term_is_missed():
    draw, order = random.Random(SEED), 12
    oracle = Oracle(1, order)
    for _ in range(rounds(20)):
        a, b, c, first = (draw.randint(0, top) for top in (25, 25, 3, 5))
        top = f"x^((k - {a})^2) + (k - {c})*x^((k - {b})^2 + 1)"
        text = f"sum(({top})/(1 - x^(k + 1)), k, {first}, oo)"
        terms = [
            (weight, {(e + j * (k + 1),): 1 for j in range(order)})
            for k in range(first, 40)
            for weight, e in [(1, (k - a) ** 2), (k - c, (k - b) ** 2 + 1)]
        ]
        assert expand(text).truncate(order).to_dict() == oracle.combine(*terms), text


def test_lists_of_coefficients():
    assert expand("x^2/(2 - 2x)").coefficients(4) == [0, 0, mpq(1, 2), mpq(1, 2)]
    assert expand("1/(1 - x)").coefficients(9, exponential=True) == list(map(factorial, range(9)))
    assert expand("x").coefficients(0) == []
    for text, message in ("x*y", "one variable"), ("1/x", "degree -1"), ("sqrt(x)", "degree 1/2"):
        with pytest.raises(SeriesError, match=message):
            expand(text).coefficients(3)


@needs("numpy")
def test_a_factorial_past_the_floats_does_not_overflow():
    found = expand("x^180/10^300", over=RR).coefficients(181, exponential=True)
    assert found[-1] == pytest.approx(factorial(180) / 10**300)
    with pytest.raises(SeriesError, match="degree 171 by its factorial"):
        expand("exp(x)", over=RR).coefficients(200, exponential=True)
    assert expand("sum((9*x)^k/k!, k, 0, inf)", over=RR).coefficient(172) == pytest.approx(
        9**172 / factorial(172), rel=1e-9, abs=0
    )


def test_a_file_may_define_a_function_with_the_name_of_an_operator():
    F = expand("prod(a, b, c) = a*b*c\nD(a, b) = a + b\nF = D(x, prod(x, y, y))")
    assert expand("x + x*y^2") == F


@pytest.mark.parametrize(
    ("text", "closed_form"),
    [
        ("sum(besselj(2*k, x), k, 1, inf)", "(1 - besselj(0, x))/2"),
        ("sum(besseli(k, x), k, -inf, inf)", "exp(x)"),
        ("integral(sin(x - t), t, 0, x)", "1 - cos(x)"),
        ("integral(sinh(x - t) + cosh(x + t), t, 0, x)", "cosh(x) - 1 + sinh(2*x) - sinh(x)"),
        ("integral(x*t/(1 + x), t, 0, 2*x)", "2*x^3/(1 + x)"),
        ("Sum_{n>=0} Sum_{k>=n} x^k", "1/(1 - x)^2"),
        (r"\sum_{n \ge 0} \binom{2n}{n} x^n", "1/sqrt(1 - 4*x)"),
        (r"\sum_{n \in \mathbb{Z}} (-1)^n x^{n(3n-1)/2}", "product(1 - x^k, k, 1, inf)"),
        (r"1 + \frac{d}{dx} \sin x", "cos(x) + 1"),
        ("product(1 + x^(2^k), k, 0, inf)", "1/(1 - x)"),
        ("product((1 + x^k)*(1 - x^(2*k - 1)), k, 1, inf)", "1 + 0*x"),
        ("product(exp(x^k/k), k, 1, inf)", "1/(1 - x)"),
        ("product(1 + x^k, k, 0, inf)*product(1 - x^(2*k + 1), k, 0, inf)", "2 + 0*x"),
    ],
)
def test_identities(text, closed_form):
    assert expand(text).agrees_with(expand(closed_form), 30)


def test_each_factor_of_an_inner_product_raises_the_degree():
    fishburn = expand("Sum_{n>=0} Product_{k=1..n} (1 - (1 - x)^k)")
    assert fishburn.coefficients(8) == [1, 1, 2, 5, 15, 53, 217, 1014]


@pytest.mark.parametrize(("over", "count"), [("QQ", 190569292), ("ZZ", 190569292), ("GF(7)", 4)])
def test_partitions(over, count):
    assert expand("product(1/(1 - x^k), k, 1, inf)", over=over).coefficient(100) == count


@pytest.mark.parametrize(
    ("divisor", "value", "slope"),
    [
        ("n + e + 1", lambda n: n + 1, lambda n: 1),
        ("1 + (e + n)", lambda n: n + 1, lambda n: 1),
        ("n*(1 + e) + 1", lambda n: n + 1, lambda n: n),
        ("n + exp(e) - 9/2", lambda n: n - mpq(7, 2), lambda n: 1),
        ("(n + e)^2 + 1", lambda n: n * n + 1, lambda n: 2 * n),
        ("2^n + e + 1", lambda n: 2**n + 1, lambda n: 1),
    ],
)
def test_a_divisor_with_the_index_and_a_second_variable(divisor, value, slope):
    f = expand(f"sum(z^n/({divisor}), n, 0, inf)", "z, e")
    for n in range(7):
        assert f.coefficient(n, 0) == mpq(1) / value(n)
        assert f.coefficient(n, 1) == -mpq(slope(n)) / value(n) ** 2


@needs("flint")
def test_such_a_divisor_with_a_parameter():
    f = expand("sum(z^n/(a*n + e + a + 1), n, 0, inf)", "z, e", parameters="a")
    assert f.subs(a=2).coefficient(3, 1) == mpq(-1, 81)
