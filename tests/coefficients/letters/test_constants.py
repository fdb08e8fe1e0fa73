"""Constants: their special values, their normal form, and zeros in disguise."""

import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lazyseries import (
    QQ,
    NotInvertibleError,
    SeriesError,
    SeriesRing,
    UndecidableError,
    erf,
    exp,
    expand,
    invert,
)
from lazyseries.core.formulas.functions.table import SIGNATURES
from tests.calls import check_call, each_call
from tests.support import needs, sympy

pytestmark = needs("flint", "sympy")
ZERO = "(sin(2) - 2*sin(1)*cos(1))"
MACHIN = "(4*atan(1/5) - atan(1/239) - pi/4)"


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        *[("sin(pi/6)", "1/2"), ("cos(pi/2)", "0"), ("sqrt(3)^2", "3"), ("sqrt(8)", "2*sqrt(2)")],
        *[
            ("sqrt(2)*sqrt(3) - sqrt(6)", "0"),
            ("(-8)^(1/3)", "-2"),
            ("2^(1/6)^1*2^(1/3)", "sqrt(2)"),
        ],
        *[("exp(1/2)^2", "exp(1)"), ("log(8)/log(1/2)", "-3"), ("exp(log(3))", "3")],
        *[("1/(1 + sqrt(2))", "-1 + sqrt(2)"), ("sqrt(3 + 2*sqrt(2))", "1 + sqrt(2)")],
        *[
            ("sqrt((3 - pi)^2)", "-3 + pi"),
            ("atan(1)", "pi/4"),
            ("2^pi", "2^pi"),
            ("e^1", "exp(1)"),
        ],
    ],
)
def test_values(text, printed):
    a = QQ.constants()(text)
    assert str(a) == printed and pickle.loads(pickle.dumps(a)) == a == QQ.constants()(printed)


ATOMS = st.sampled_from(
    ["2", "3/5", "pi", "exp(1)", "log(3)", "sin(1)", "sqrt(6)", "(4 - pi)", "k"]
)
POSITIVE = st.recursive(
    ATOMS,
    lambda inner: (
        st.builds("({}{}{})".format, inner, st.sampled_from("+*/"), inner)
        | st.builds("({})^({})".format, inner, st.sampled_from(["1/2", "-2/3", "3/4", "2"]))
        | st.builds("{}({})".format, st.sampled_from(["exp", "atan", "cosh"]), inner)
    ),
    max_leaves=4,
)


@given(POSITIVE)
def test_elements_have_the_value_that_sympy_finds(text):
    K, k = QQ.parameters("k").constants(), sympy.Rational(1, 3)
    a, expected = K(text), sympy.sympify(text).subs("k", k).evalf(30)
    for found in (
        a.to_sympy().subs("k", k),
        a.subs(k=k).to_sympy(),
        K(str(a)).to_sympy().subs("k", k),
    ):
        assert abs(found.evalf(30) / expected - 1) < 1e-20


@pytest.mark.parametrize(
    "name",
    [
        *(s.name for s in SIGNATURES.all if s.is_reserved),
        "cot",
        "coth",
        "sec",
        "csc",
        "sech",
        "csch",
        "acos",
        "erf",
    ],
)
def test_each_function_away_from_its_centre(name):
    x, a = sympy.Symbol("x"), sympy.Rational(1, 3)
    f = expand(f"{name}(x)", at=a)
    for k in range(4):
        expected = sympy.diff(getattr(sympy, name)(x), x, k).subs(x, a) / sympy.factorial(k)
        assert abs((sympy.sympify(f.ring.over(f.coefficient(k))) - expected).evalf(30)) < 1e-25


def test_a_zero_in_disguise_is_never_a_divisor_or_a_leading_term():
    with pytest.raises(NotInvertibleError, match=r"is 0|zero series"):
        expand(f"x/{ZERO}")
    assert str(invert(f"{ZERO}*x + x^2").truncate(1)) == "x^(1/2)"
    assert expand(f"{ZERO} + x").valuation(3) == 1
    assert expand(f"x/({ZERO} + x)").agrees_with(1, 4)
    assert expand([f"x + {ZERO}*x^2", "y"]).is_automorphism()
    assert expand("(log(6) - log(2) - log(3))*x + x^2").valuation(3) == 2
    with pytest.raises(NotInvertibleError, match="singular"):
        invert(["sin(1)*x + cos(1)*y", "tan(1)*x + y"])
    assert expand(f"x/(sqrt({ZERO} + 1) + 1 + 0*x)") == expand("x/2")
    with pytest.raises(UndecidableError):
        expand(f"x/{MACHIN}")


def test_a_tiny_constant_is_told_apart_from_zero():
    assert expand("(exp(10^-200) - 1 - 10^-200)*x").valuation(2) == 1


def test_values_are_checked_inside_constants():
    f = expand("log(k + x)/sin(k)", parameters="k")
    assert f.subs(k=1).to_sympy(2) == sympy.sympify("x/sin(1)")
    for k, message in ("pi", "denominator"), (-1, "not real"), (0, "infinite|denominator"):
        with pytest.raises(SeriesError, match=message):
            f.subs(k=k).truncate(2)


def test_rationals_pass_into_a_ring_with_constants():
    f, (x,) = expand("exp(1 + x)"), SeriesRing("x").gens
    assert (x * f).to_sympy(2) == (f * x).to_sympy(2) == sympy.sympify("E*x")
    assert (f / exp(x)).agrees_with(f.coefficient(0), 5) and f(x - x**2).coefficient(
        2
    ) == -f.coefficient(2)
    assert erf(x).to_sympy(2) == sympy.sympify("2*x/sqrt(pi)")
    assert x.truncate(2) * f.truncate(1) == (x * f).truncate(2)


def test_complex_values_need_i():
    over = QQ.extension("i^2 + 1")
    assert expand("log(x)", at=-1, over=over).to_sympy(1) == sympy.I * sympy.pi
    assert str(expand("exp(i*x)", at="pi", over=over).truncate(2)) == "-1 - i*(x - pi)"


@each_call("constants")
def test_the_collected_calls(case):
    check_call(case)


@pytest.mark.parametrize("text", ["sin(N + x)", "sqrt(a + N + x)", "log(1 + 1/N + x) - pi*N"])
def test_latex_has_all_digits_of_a_long_number(text):
    c = expand(text.replace("N", "10^4400"), parameters="a").coefficient(0)
    assert "1" + "0" * 4400 in c._repr_latex_()


def test_a_nested_root_that_does_not_denest():
    c = expand("sqrt(3 + sqrt(2) + x)").coefficient(1)
    assert float(c) == pytest.approx(0.5 / (3 + 2**0.5) ** 0.5)
