"""Derivatives by a parameter, and rings that have a parameter as a variable."""

import pickle
import random

import pytest
from gmpy2 import mpq

from lazyseries import GF, QQ, NotInvertibleError, PuiseuxRing, SeriesError, SeriesRing, exp, expand
from tests.oracle import Oracle
from tests.support import SEED, needs, rounds, sympy, terms

pytestmark = needs("flint")


@pytest.mark.parametrize("case", range(rounds(8)))
def test_against_the_oracle_in_which_the_parameter_is_a_variable(case):
    draw, p = random.Random(f"{SEED} {case}"), [0, 5][case % 2]
    field, oracle = GF(p) if p else QQ, Oracle(3, 6, p)
    T, U = SeriesRing("x, y", field.parameters("q")), SeriesRing("x, y, q", field)
    monomials = [tuple(draw.randrange(3) for _ in range(3)) for _ in range(5)]
    a = oracle.clean({m: draw.randint(1, 4) for m in [*monomials, (0, 0, 1)] if sum(m)})
    f = 1 / (1 - T(str(U(a).to_polynomial())))
    expected = oracle.taylor(lambda k: 1, a)
    slope = oracle.clean({(i, j, k - 1): k * c for (i, j, k), c in expected.items() if k})
    for g, order, value in (f, 6, expected), (f.derivative("q"), 5, slope):
        converted = U(g)
        converted.component(2)
        assert terms(pickle.loads(pickle.dumps(converted)), order) == value
        assert terms(U(g.truncate(order)), order) == value


@needs("sympy")
@pytest.mark.parametrize(
    ("formula", "point"),
    [
        ("sin(a + z)*gamma(a)", "0"),
        ("sqrt(a/(1 + a) + z)*2^a", "0"),
        ("(1 + z)^a*atan(a^2)/(1 + exp(a))", "0"),
        ("a*exp(z)*log(z)", "a"),
        ("1/(z + a^2)", "1/a"),
    ],
)
def test_derivatives_of_constants_and_at_a_point_that_moves(formula, point):
    a, z = sympy.symbols("a z")
    f = expand(formula, "z", parameters="a", at=point).derivative("a", times=2)
    expected = sympy.sympify(formula).diff(a, 2)
    for k in range(3):
        value = (expected.diff(z, k) / sympy.factorial(k)).subs(z, point).subs(a, sympy.S(3) / 2)
        assert float(f.coefficient(k).subs(a=mpq(3, 2))) == pytest.approx(float(value), rel=1e-12)


def test_derivatives_of_poles_and_of_polynomials():
    f = expand("a^2/z + sqrt(z)/a", parameters="a")
    (a,) = f.ring.over.gens
    assert f.derivative(a) == f.truncate(1).derivative("a") == f.ring("2*a/z - sqrt(z)/a^2")
    with pytest.raises(SeriesError, match="b is not a variable"):
        f.derivative("b")


@pytest.mark.parametrize("order", [6, 20])
def test_a_derivative_by_a_parameter_in_a_definition(order):
    T = SeriesRing("z", QQ.parameters("q"))
    f = T.undefined()
    T.define_implicitly([f], [f - T("q^3") - T("z") * f.derivative("q")])
    assert f.truncate(order) == T("q^3 + 3*q^2*z + 6*q*z^2 + 6*z^3")
    g = T.undefined()
    twice = 2 * g
    T.define_implicitly([g], [twice - T("q^3") - T("z") * twice.derivative("q")])
    assert twice.truncate(order) == f.truncate(order)


def test_a_coefficient_as_a_series():
    q, a = QQ.parameters("q, a").gens
    assert SeriesRing("q", at=2)(1 / q).coefficient(2) == mpq(1, 8)
    assert SeriesRing("q", QQ.parameters("a"))(1 / (a - q)).coefficient(2) == 1 / a**3
    assert PuiseuxRing("q", at="inf")(1 / (q - 1)).coefficient(5) == 1
    assert SeriesRing("q", GF(5))(q / 2).coefficient(1) == 3
    with pytest.raises(NotInvertibleError, match="pole"):
        SeriesRing("q")(1 / q)
    with pytest.raises(SeriesError, match="has a neither"):
        SeriesRing("q")(q * a)
    with pytest.raises(SeriesError, match=r"do not contain GF\(5\)"):
        SeriesRing("q")(*GF(5).parameters("q").gens)


@needs("numpy")
def test_into_floats():
    f = expand("1/(3 - q - z)", "z", parameters="q")
    assert SeriesRing("z, q", "RR")(f).coefficient(1, 1) == pytest.approx(2 / 27)
    assert SeriesRing("q", "RR")(f.coefficient(0)).coefficient(1) == pytest.approx(1 / 9)


def test_only_a_polynomial_moves_to_another_point_or_loses_a_variable():
    f = expand("(1 + q*z)^2", parameters="q")
    U = SeriesRing("q, z", at=(1, 2))
    assert U(f) == U("(1 + q*z)^2")
    assert SeriesRing("q")(f.ring("1 + q")) == SeriesRing("q")("1 + q")
    for ring, g, cause in [
        (U, 1 / f, "points differ"),
        (SeriesRing("q"), f, "no variable z"),
        (U, expand("1/z", parameters="q", at="q"), "moves with q"),
    ]:
        with pytest.raises(SeriesError, match=cause):
            ring(g)


def test_a_pole_in_the_parameter_raises_at_its_degree():
    T = SeriesRing("z", QQ.parameters("q"))
    f = SeriesRing("z, q")(exp(T("z + z^3/q")))
    assert f.coefficient(2, 0) == mpq(1, 2)
    with pytest.raises(NotInvertibleError, match="cannot convert the coefficient"):
        f.component(3)


@pytest.mark.parametrize("formula", ["sqrt(a^2)*z", "sqrt(a^2)/(1 - z)"])
def test_a_sign_must_hold_on_all_sides_of_the_point(formula):
    f = expand(formula, parameters="a")
    assert SeriesRing("z, a", at=(0, 2))(f).coefficient(1, 1) == 1
    assert PuiseuxRing("a")(f.coefficient(1)) == PuiseuxRing("a")("a")
    assert SeriesRing("a", QQ.parameters("b"), at="b")(f.coefficient(1)).conditions[0][:3] == "b >"
    with pytest.raises(SeriesError, match="condition"):
        PuiseuxRing("a", below=True)(f.coefficient(1))
    for a in 0, -1:
        with pytest.raises(SeriesError, match="condition a >"):
            SeriesRing("z, a", at=(0, a))(f).component(1)
        with pytest.raises(SeriesError, match="condition a >"):
            SeriesRing("a", at=a)(f.coefficient(1))


@pytest.mark.parametrize("formula", ["sqrt(a^2)*q*z", "sqrt(a^2 + q*z)"])
def test_the_conditions_on_other_parameters_stay(formula):
    f = expand(formula, parameters="a, q")
    assert SeriesRing("z, q", QQ.parameters("a"))(f).conditions[0].startswith("a >")
