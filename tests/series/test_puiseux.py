"""Series with poles and roots."""

import pickle
from fractions import Fraction
from math import comb

import pytest
from gmpy2 import mpq
from hypothesis import assume, given
from hypothesis import strategies as st

from lazyseries import (
    GF,
    NotInvertibleError,
    PuiseuxRing,
    Series,
    SeriesError,
    SeriesMap,
    SeriesRing,
    UndecidableError,
    cos,
    exp,
    expand,
    hypergeometric,
    invert,
    polylog,
    sin,
    sqrt,
)
from tests.support import Counted, coefficients, needs, numbers, sympy

R = PuiseuxRing("x")
(x,) = R.gens
symbolic = needs("flint", "sympy")
FRACTIONS = st.builds(mpq, st.integers(-6, 6), st.integers(1, 3))


@st.composite
def elements(draw, ring=R):
    v, step = draw(FRACTIONS.filter(lambda e: abs(e) <= 3)), mpq(1, draw(st.integers(1, 3)))
    return ring(
        {v: draw(numbers().filter(bool)), **{v + k * step: draw(numbers()) for k in range(1, 4)}}
    )


@given(elements(), elements(), elements())
def test_the_field_laws(f, g, h):
    assert (f + g) * h == f * h + g * h and (f * g) * h == f * (g * h) and f - g == -(g - f)
    assert (f / g * g).agrees_with(f, 3) and (1 / f * f).agrees_with(1, 3)
    assert (f * g).derivative() == f.derivative() * g + f * g.derivative()
    assert (f**-2).agrees_with(1 / (f * f), 2) and ((f**3) ** mpq(1, 3)).agrees_with(f, 4)


@symbolic
@given(st.sampled_from([{}, {"at": 2}, {"at": "inf"}, {"below": True}, {"at": "-inf"}]), st.data())
def test_the_inverse_is_one(options, data):
    ring = PuiseuxRing("x", **options)
    f = data.draw(elements(ring))
    assume(f.derivative() != 0)
    g = f.local_inverse("y")
    assert (f(g) - g.ring.gens[0]).valuation(2) is None
    assert g(f).agrees_with(ring.gens[0], 2)


@symbolic
@pytest.mark.parametrize(
    ("text", "at"),
    [
        *[("sqrt(x^2 + x^3)", 0), ("cot(x)", 0), ("csc(x)^2*sqrt(x)", 0), ("coth(x)/sech(x)", 0)],
        *[
            ("csch(x) + sec(x)", 0),
            ("exp(x^(1/3))/x", 0),
            ("(x + x^2)^(-2/3)", 0),
            ("atan(1/x)", 0),
        ],
        *[
            ("tan(x)", "pi/2"),
            ("acos(x)", -1),
            ("asin(x)", -1),
            ("1/log(x)", 1),
            ("sin(sqrt(x))", 0),
        ],
        *[
            ("(1 + 1/x)^x", "inf"),
            ("atan(x)", "inf"),
            ("(x^3 + x)^(1/3)", "inf"),
            ("erf(x)/x^2", 0),
        ],
    ],
)
def test_against_sympy(text, at):
    u, X = sympy.Symbol("u", positive=True), sympy.Symbol("x")
    value = 1 / u if at == "inf" else sympy.sympify(at) + u
    expected = sympy.sympify(text).subs(X, value).series(u, 0, 3).removeO()
    assert sympy.expand(expand(text, at=at).to_sympy(3).subs(X, value) - expected) == 0


def test_a_series_is_returned_where_that_is_enough():
    for text in (
        "coth(x) - 1/x",
        "sqrt(x^2 + x^3)",
        "cos(sqrt(x))",
        "sin(sqrt(x))/sqrt(x)",
        "(1 + sqrt(x))*(1 - sqrt(x))",
    ):
        assert expand(text).ring == SeriesRing("x")
        assert SeriesRing("x")(text).agrees_with(expand(text), 8)
    assert str(expand("sqrt(x^2 + x^3)").truncate(4)) == "x + 1/2*x^2 - 1/8*x^3"
    assert invert("sqrt(x)").ring == SeriesRing("x") and expand("1/x").ring == R
    assert isinstance(expand("1/x"), Series)


def test_in_an_ordinary_ring_only_the_result_must_be_a_power_series():
    S = SeriesRing("x, y")
    assert str(S("1/tanh(x) - 1/x + y").truncate(4)) == "1/3*x + y - 1/45*x^3"
    assert str(S("exp(1/sin(x + y) - 1/(x + y))").truncate(2)) == "1 + 1/6*x + 1/6*y"
    for text in "1/x", "cot(x)", "sqrt(x)", "exp(1/x)":
        for ring in S, SeriesRing("x"):
            with pytest.raises(NotInvertibleError):
                ring(text).coefficient(*[0] * len(ring.variables))
    late = SeriesRing("x")("1 + x^(7/2)")
    assert late.truncate(4) == 1
    with pytest.raises(NotInvertibleError, match="degree 7/2"):
        late.coefficient(4)


def test_branches():
    assert str(PuiseuxRing("x", below=True)("x^2").local_inverse("y")).startswith("-y^(1/2)")
    assert str(invert("1 - x^2").truncate(2)) == "(1 - x)^(1/2)"
    assert str(invert("-x^3").truncate(2)) == "-x^(1/3)"
    assert str(invert("-x^2", at="inf").truncate(2)) == "(-x)^(1/2)"
    assert repr(PuiseuxRing("x", at=1, below=True)("1/x")).endswith("O(1 - x)^7")
    assert repr(PuiseuxRing("x", at="inf")("exp(1/x)")).endswith("x^(-6) + O(1/x)^7")
    assert (x**-1 + sqrt(x))._repr_latex_() == "$x^{-1} + x^{1/2}$"


def test_calculus():
    assert (x ** mpq(-3, 2) + 1).integral() == x - 2 / sqrt(x)
    (z,) = PuiseuxRing("z", at="inf").gens
    assert (z**2 + z**-3).integral().derivative(z) == z**2 + z**-3
    for f in 1 / x, exp(x) / x**3, 1 / z:
        with pytest.raises(NotInvertibleError, match="logarithmic"):
            f.integral()


def test_series_mix_with_puiseux_series():
    (t,) = SeriesRing("x").gens
    assert (sin(t) / x).agrees_with(sin(t) / t, 9) and sin(t).agrees_with(sin(x), Fraction(7, 2))
    assert sin(t)(sqrt(x)).agrees_with(sin(sqrt(x)), 5) and (1 / x)(t**2) == x**-2
    assert (t + t**2)(1 / x) == 1 / x + x**-2 and t.ring(x * x) == t * t
    with pytest.raises(SeriesError, match="different rings"):
        x + PuiseuxRing("x", at=1)(1)
    with pytest.raises(SeriesError, match="does not tend"):
        sin(x)(1 / x)


def test_nothing_is_read_beyond_need():
    source = Counted(lambda n: n * (n > 1))
    f = R(SeriesRing("x").from_coefficients(source)) ** -1
    assert source.highest == 2
    assert f.coefficient(-1) == mpq(-3, 4) and source.highest == 3 and not source.has_repeats


def test_pickles_go_on():
    for f in invert("x^2 + x^3"), expand("sqrt(x^2 + x)", at="inf"), cos(sqrt(x)).integral():
        again, truncation, ring = pickle.loads(pickle.dumps((f, f.truncate(2), f.ring)))
        assert again.agrees_with(f, 6) and truncation == f.truncate(2) and ring == f.ring


def test_characteristic_p():
    f = PuiseuxRing("x", GF(5))("x^2 + x^3")
    assert f(g := f.local_inverse()).agrees_with(g.ring.gens[0], 12)
    with pytest.raises(NotInvertibleError, match="order 5"):
        f ** mpq(1, 5)


@pytest.mark.parametrize("k", [-2, 0, 1, 2, 5])
def test_polylogarithms(k):
    S = SeriesRing("x")
    plain = S.from_coefficients(lambda n: n and mpq(n) ** -k)
    for u in S("x"), S("sin(x)^2"), S.from_coefficients([0, 2, 3]), SeriesRing("x, y")("x - y^2"):
        assert polylog(k, u).agrees_with(plain(u), 9)
    assert S(f"polylog({k}, 2x)").agrees_with(plain(S("2x")), 9)


def test_hypergeometric_series():
    S = SeriesRing("x")
    f = S("hypergeometric([1/2, 1/2], [1], 16*x)")
    assert coefficients(f, 9) == [comb(2 * n, n) ** 2 for n in range(9)]
    assert S("hyper((), (), x)").agrees_with(S("exp(x)"), 9)
    assert S("hypergeometric([-3], [], 2 - x)") == S("(x - 1)^3")
    assert hypergeometric([], ["1/2"], -x / 4).agrees_with(cos(sqrt(x)), 6)
    for text in (
        "hypergeometric([1], [-2], x)",
        "hypergeometric([x], [], x)",
        "polylog(x)",
        "sin(x, x)",
        "polylog(1/2, 1/2 + x)",
        "hypergeometric([1], [], 1 + x)",
    ):
        with pytest.raises(SeriesError):
            S(text).truncate(5)


def test_the_search_for_a_first_term_is_bounded_in_work(monkeypatch):
    monkeypatch.setattr("lazyseries.core.limits.SEARCH_WORK", 10**6)
    for formula in "1/((1 + x)^100000 - (1 + x)^100000)", "(x + y + z)^100000/x^100000":
        with pytest.raises(UndecidableError, match=r"first term .* is not found"):
            expand(formula)


def test_every_member_of_a_series():
    f = R("1/x + 2*sqrt(x) + 3*x")
    components = f.components()
    assert [str(next(components)) for _ in range(5)] == ["x^(-1)", "0", "0", "2*x^(1/2)", "3*x"]
    assert next(f.components(mpq(1, 3))) == f.component(Fraction(1, 2)) and f.computed >= 5
    assert f.coefficient(exponent=-1) == 1 and R(f.to_polynomial()) == f
    assert f.map_coefficients(lambda c: c * c) == R("1/x + 4*sqrt(x) + 9*x")
    assert (x**2).revert().agrees_with(sqrt(x), 5) and f.ring is R
    with pytest.raises(NotInvertibleError, match="local_inverse"):
        (1 / x).revert()
    with pytest.raises(TypeError, match="power series"):
        SeriesMap([f])


@given(st.sampled_from([{}, {"at": 2}, {"at": "inf"}, {"below": True}, {"at": "-inf"}]), st.data())
def test_truncations_have_the_arithmetic_of_their_series(options, data):
    ring = PuiseuxRing("x", **options)
    f, g = data.draw(elements(ring)), data.draw(elements(ring))
    p, q = f.to_polynomial(), g.to_polynomial()
    assert ring(p * q - 2 * p + q**2 / 3) == f * g - 2 * f + g**2 / 3 and p * g == f * g
    assert ring(p.derivative()) == f.derivative() and ring(str(p)) == f
    assert hash(p + q) == hash(q + p) and p(ring.gens[0]) == f


def test_the_value_of_a_truncation():
    assert R("1/x + sqrt(x)").truncate(1)(4) == mpq(9, 4)
    assert PuiseuxRing("x", at="-inf")("x + sqrt(-x)").truncate(1)(-9) == -6
    assert R("1/x").truncate(1) and R("x").truncate(2) == SeriesRing("x")("x").truncate(2)
