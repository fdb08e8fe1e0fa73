from fractions import Fraction
from math import comb, factorial, prod

import pytest
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

import lazyseries
from lazyseries import (
    GF,
    QQ,
    ZZ,
    NotInvertibleError,
    SeriesError,
    SeriesRing,
    UndecidableError,
    Zmod,
    exp,
    log,
    sin,
    sqrt,
)
from tests.oracle import Oracle
from tests.support import Counted, coefficients, needs, polynomials, ring, sympy, terms

R, R2 = SeriesRing("x"), SeriesRing("x, y")
(x,) = R.gens
X, Y = R2.gens
FUNCTIONS = ["exp", "log", "sqrt", "sin", "cos", "tan", "asin", "atan"]
FUNCTIONS += ["sinh", "cosh", "tanh", "asinh", "atanh"]


@pytest.mark.parametrize("name", FUNCTIONS)
@needs("sympy")
def test_functions_against_the_taylor_series_of_sympy(name):
    t, centre = sympy.Symbol("t"), int(name in ("log", "sqrt"))
    taylor = getattr(sympy, name)(centre + t).series(t, 0, 9).removeO()
    u = {(1, 0): 2, (0, 1): mpq(-1, 3), (1, 2): 5}
    expected = Oracle(2, 9).taylor(lambda k: mpq(str(taylor.coeff(t, k))), u)
    assert terms(getattr(lazyseries, name)(centre + R2(u)), 9) == expected


@pytest.mark.parametrize("p", [0, 2, 7])
@given(data=st.data(), n=st.integers(1, 3), m=st.integers(1, 3))
def test_arithmetic_and_composition_against_the_oracle(p, data, n, m):
    S, oracle = ring(n, p), Oracle(n, 7, p)
    a, b = (data.draw(polynomials(n, p)) for _ in range(2))
    assert terms(S(a) * S(b) - 3 * S(a), 7) == oracle.combine((1, oracle.multiply(a, b)), (-3, a))
    assert terms(S(a) ** 3, 7) == oracle.multiply(a, oracle.multiply(a, a))
    unit = oracle.combine((1, oracle.one), (1, data.draw(polynomials(n, p, low=1))))
    quotient = terms(S(a) / S(unit), 7)
    assert oracle.multiply(quotient, unit) == oracle.clean(a)
    if oracle.clean(b):
        assert terms(S(a) / S(unit) * S(b) / S(b), 7) == quotient

    T, target = ring(m, p), Oracle(m, 7, p)
    arguments = [data.draw(polynomials(m, p, low=1, high=2)) for _ in range(n)]
    expected = target.compose(quotient, arguments)
    assert terms((S(a) / S(unit))(*map(T, arguments)), 7) == expected
    opaque = S.from_coefficients(lambda *e: quotient.get(e, 0))
    assert terms(opaque(*map(T, arguments)), 7) == expected


def test_exact_quotients():
    assert coefficients(x / (exp(x) - 1), 5) == [1, mpq(-1, 2), mpq(1, 12), 0, mpq(-1, 720)]
    assert (sin(X + Y) / (X + Y)).component(4) == ((X + Y) ** 4 / 120).to_polynomial()
    assert terms((sin(X + Y) / (X + Y))(x, -x), 6) == {(0,): 1}
    assert SeriesRing("x", ZZ)("(2x + 4x^2)/2") == SeriesRing("x", ZZ)("x + 2x^2")


def test_a_quotient_fails_at_the_first_degree_that_does_not_divide():
    f = (X * Y + X**4) / Y
    assert terms(f, 3) == {(1, 0): 1}
    for _ in range(2):
        with pytest.raises(NotInvertibleError, match="at degree 3"):
            f.component(5)


@pytest.mark.parametrize(
    ("build", "error", "message"),
    [
        (lambda: 1 / x, NotInvertibleError, "not a power series"),
        (lambda: x * (1 / x), NotInvertibleError, "not a power series"),
        (lambda: x**-1, NotInvertibleError, "not a power series"),
        (lambda: X / Y, NotInvertibleError, "at degree 0"),
        (lambda: x / 0, ZeroDivisionError, "divide"),
        (lambda: x / (x - x), ZeroDivisionError, "zero series"),
        (lambda: x / (sin(x) - sin(x)), UndecidableError, "zero up to degree 65"),
        (lambda: sqrt(2 + x), NotInvertibleError, "2 has no such root in QQ"),
        (lambda: sqrt(x), NotInvertibleError, "constant term is 0"),
        (lambda: exp(1 + x), NotInvertibleError, r"exp\(1\) is no coefficient"),
        (lambda: log(x), NotInvertibleError, "must be 1, but is 0"),
        (lambda: SeriesRing("x", GF(2))("sqrt(1 + x)"), NotInvertibleError, "characteristic"),
        (lambda: exp(x)(1 + x), SeriesError, "argument 0 has constant term 1"),
        (lambda: exp(x)(R.from_coefficients(lambda n: 1)), SeriesError, "constant term 1"),
    ],
)
def test_what_is_no_series_says_why(build, error, message):
    with pytest.raises(error, match=message):
        build().component(0)


def test_roots():
    def binomial(r, k):
        return prod(r - j for j in range(k)) / factorial(k) if k else 1

    third = Fraction(1, 3)
    assert coefficients(sqrt(4 + x), 9) == [
        2 * binomial(Fraction(1, 2), k) / Fraction(4**k) for k in range(9)
    ]
    assert coefficients((8 + x) ** third, 9) == [
        2 * binomial(third, k) / Fraction(8**k) for k in range(9)
    ]
    assert coefficients((1 + x) ** (-2 * third), 9) == [binomial(-2 * third, k) for k in range(9)]
    assert coefficients(SeriesRing("x", GF(3))("sqrt(1 + x)"), 12) == [
        1,
        2,
        1,
        1,
        2,
        1,
        0,
        0,
        0,
        1,
        2,
        1,
    ]


def test_a_series_as_exponent():
    assert coefficients((1 + x) ** x, 5) == [1, 0, 1, mpq(-1, 2), mpq(5, 6)]
    assert x ** R(2) == x * x
    assert SeriesRing("x", GF(5))("x^6").to_polynomial().degree() == 6


@pytest.mark.parametrize(
    ("formula", "over", "degree"),
    [
        ("exp(x)", GF(5), 5),
        ("exp(x^2)", GF(3), 6),
        ("sin(x)", GF(2), 3),
        ("cos(x)", GF(3), 4),
        ("log(1 + x)", ZZ, 2),
        ("exp(x)", Zmod(35), 5),
    ],
)
def test_a_function_exists_up_to_the_first_degree_that_needs_a_missing_inverse(
    formula, over, degree
):
    f = SeriesRing("x", over)(formula)
    with pytest.raises(NotInvertibleError, match=f"does not exist at degree {degree}:"):
        f.component(degree + 3)
    assert coefficients(f, degree) == [over(c) for c in coefficients(R(formula), degree)]


def test_calculus():
    f = exp(X + 2 * Y)
    assert f.derivative("y").agrees_with(2 * f, 9)
    assert f.integral(X).agrees_with(f - exp(2 * Y), 9)
    assert (x**3).derivative() == 3 * x**2
    with pytest.raises(NotInvertibleError, match="at degree 3"):
        SeriesRing("x", GF(3))("x^2").integral("x").component(3)
    with pytest.raises(TypeError, match="name one variable"):
        f.derivative()


def test_map_coefficients():
    f = (1 / (1 - X - Y)).map_coefficients(lambda c: c * c, over=GF(5))
    assert f.ring == SeriesRing("x, y", GF(5))
    assert f.component(4).to_dict() == {(k, 4 - k): comb(4, k) ** 2 % 5 for k in range(5)}
    assert (1 + x**2).map_coefficients(lambda c: c + 1) == 2 + 2 * x**2


def test_a_polynomial_composes_with_anything():
    assert (x**2 + x)(exp(x)).agrees_with(exp(2 * x) + exp(x), 8)
    assert (X * Y + 1)(2, 3) == 7
    assert R.from_coefficients([1, 2, 3])(1 + x) == 6 + 8 * x + 3 * x**2
    assert ((1 + x) ** 3).derivative()(1 + X) == 3 * (2 + X) ** 2


def test_a_formal_group_law_across_rings():
    logarithm = ((1 - x**3) ** Fraction(-1, 3)).integral("x")
    law = logarithm.revert()(logarithm(X) + logarithm(Y))
    assert law.agrees_with(X + Y - X**3 * Y / 3 - X**2 * Y**2 / 2 - X * Y**3 / 3, 7)


def test_rings_convert_by_name_and_never_by_position():
    assert SeriesRing("y, x")(X + 2 * Y).to_polynomial().to_dict() == {(1, 0): 2, (0, 1): 1}
    assert R2(exp(x)).agrees_with(exp(X), 6)
    assert R(X**2) == x**2
    assert SeriesRing("x", GF(5))(x / 2) == SeriesRing("x", GF(5))("3x")
    with pytest.raises(SeriesError, match="has no variable x"):
        SeriesRing("t")(x)
    with pytest.raises(SeriesError, match="map_coefficients"):
        SeriesRing("x", QQ)(SeriesRing("x", GF(5))("x"))
    with pytest.raises(SeriesError, match="different rings"):
        x + SeriesRing("t")("t")
    with pytest.raises(SeriesError, match="different rings"):
        x(SeriesRing("t", GF(5))("t"))


@pytest.mark.parametrize("p", [0, 2])
@given(data=st.data(), v=st.integers(1, 3))
def test_composition_in_one_variable_across_the_blocks_of_horner(p, data, v):
    S, oracle = ring(1, p), Oracle(1, 32, p)
    f = data.draw(polynomials(1, p, high=31, size=30))
    g = data.draw(polynomials(1, p, low=v + 1, high=6)) | {(v,): 1}
    asked = Counted(lambda k: f.get((k,), 0))
    composed = S.from_coefficients(asked)(S.from_coefficients(lambda k: g.get((k,), 0)))
    assert terms(composed, 32) == oracle.compose(f, [g])
    assert asked.highest == 31 // v


def test_a_long_polynomial_composes_to_a_known_polynomial():
    p, oracle = {(k,): k + 1 for k in range(40)}, Oracle(1, 100)
    for g in {(1,): 1, (2,): -1}, {(0,): 2, (1,): 1}:
        assert R(p)(R(g)).to_polynomial().to_dict() == oracle.compose(p, [g])
