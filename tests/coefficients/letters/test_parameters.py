import pickle
import random

import pytest
from gmpy2 import mpq
from hypothesis import assume, given, reject, settings
from hypothesis import strategies as st

from lazyseries import (
    GF,
    QQ,
    ZZ,
    NotInvertibleError,
    SeriesError,
    SeriesMap,
    SeriesRing,
    exp,
    log,
    sin,
    solve_implicit,
    sqrt,
)
from tests.support import METHODS, make_map, needs, rounds, run_python, sympy

pytestmark = needs("flint")
BASES = [
    QQ,
    GF(101),
    GF(2**127 - 1),
    GF(121),
    QQ.extension("i^2 + 1"),
    QQ.extension("3r^3 - r - 1"),
]
each_base = pytest.mark.parametrize("base", BASES, ids=lambda base: str(base)[:20])
draws = st.integers(0, 2**32).map(random.Random)


def ring(names, variables="x", base=QQ):
    return SeriesRing(variables, base.parameters(names))


@pytest.mark.parametrize("method", METHODS)
def test_the_classical_reversions(method):
    R = ring("a")
    (g,) = SeriesMap([R("a*x + x^2")]).inverse(method)
    assert g.truncate(4) == R("x/a - x^2/a^3 + 2x^3/a^5").to_polynomial()
    R = ring("a2, a3, a4")
    (g,) = SeriesMap([R("x + a2*x^2 + a3*x^3 + a4*x^4")]).inverse(method)
    assert g.agrees_with(R("x - a2*x^2 + (2*a2^2 - a3)*x^3 + (5*a2*a3 - 5*a2^3 - a4)*x^4"), 5)


def polynomial_text(draw, base):
    names = ["1", "b", "c", *base.symbols]
    terms = (f"({draw.randint(-4, 4)})*{'*'.join(draw.choices(names, k=2))}" for _ in range(2))
    text = f"({' + '.join(terms)} + 9)"
    return text if base.parameters("c, b")(text) else polynomial_text(draw, base)  # it may divide


def element_text(draw, base):
    return "/".join(polynomial_text(draw, base) for _ in range(draw.randint(1, 2)))


@each_base
@given(draw=draws)
@settings(max_examples=rounds(5))
def test_elements_have_a_normal_form_that_parses_back(base, draw):
    K = base.parameters("c, b")
    a, b, c = (K(element_text(draw, base)) for _ in range(3))
    same = (a * b + a * c) / b - a * c / b
    assert (same, hash(same), str(same)) == (a, hash(a), str(a))
    assert K(str(a)) == pickle.loads(pickle.dumps(a)) == a != a + 1
    assert a / a == 1 and hash(a / a) == hash(1) and a**-2 * a == 1 / a
    p = SeriesRing("x, y", K)({(0, 0): a, (1, 0): -b, (1, 1): 1 / c}).to_polynomial()
    assert SeriesRing("x, y", K)(str(p)).to_polynomial() == p


OPERATIONS = [
    lambda f, g: f * g - g,
    lambda f, g: f / (2 + g),
    lambda f, g: f * g / g,
    lambda f, g: exp(f) + log(1 + g) + sin(f) + sqrt(1 + g),
    lambda f, g: f(g, f),
    lambda f, g: f.derivative("y") + g.integral("x"),
    lambda f, g: SeriesMap([f, g]).inverse()[0],
    lambda f, g: SeriesMap([f, g]).inverse("pascal")[1],
    lambda f, g: SeriesMap([f, g]).jacobian_determinant(),
    lambda f, g: solve_implicit(g + f, "y")["y"],
]


@each_base
@given(draw=draws)
@settings(max_examples=rounds(1))
def test_giving_values_commutes_with_each_operation(base, draw):
    R = ring("b, c", "x, y", base)
    f, g = (
        R(f"(b + 9)*{x} + {element_text(draw, base)}*x*y + {polynomial_text(draw, base)}*{x}^2")
        for x in "xy"
    )
    values = {"b": mpq(draw.randint(1, 9), 7), "c": mpq(draw.randint(1, 9), 5)}
    assume(base(values["b"] + 9))  # in a finite field the linear part may vanish, or a denominator
    try:
        f_there, g_there = f.subs(**values), g.subs(**values)
        f_there.truncate(3), g_there.truncate(3)
    except ZeroDivisionError:
        reject()
    for operation in OPERATIONS:
        expected = operation(f_there, g_there).truncate(4)
        result = operation(f, g)
        assert result.truncate(4).subs(**values) == expected
        assert result.subs(b=values["b"]).subs(c=values["c"]).truncate(4) == expected
        assert result.subs(**values).ring.over == base


def test_values_may_hold_parameters_and_go_in_at_once():
    f = ring("a, b")("a*x + b^2*x^2")
    assert str(f.subs(a="b", b="a")) == "b*x + a^2*x^2"
    assert f.subs(a="1/(1 + b)").ring == ring("b")
    assert f.subs(a=f.ring.over.gens[0] * 2).coefficient(1) == f.ring.over("2a")
    assert pickle.loads(pickle.dumps(f.subs(b="0.5"))) == ring("a")("a*x + x^2/4")
    assert repr(f.subs(a=1, b=2).coefficient(2)) == "mpq(4,1)"
    assert ring("self")("self*x").subs(self=2) == SeriesRing("x")("2x")


def test_a_value_where_only_the_conjugate_denominator_vanishes():
    K = QQ.extension("i^2 + 1")
    a = K.parameters("a")("1/(a - i)")
    assert a.subs(a=-K.gen) == K.gen / 2
    with pytest.raises(SeriesError, match="denominator"):
        a.subs(a="i")


def test_text_and_latex():
    p = ring("k1, alpha")("x/(2*k1^2) - x^2*(1 + alpha)/(1 - k1)^3 + (k1 - alpha/2)*x^3")
    assert str(p) == "1/(2*k1^2)*x + (alpha + 1)/(k1 - 1)^3*x^2 + (k1 - 1/2*alpha)*x^3"
    assert p._repr_latex_() == (
        r"$\frac{1}{2 k_{1}^{2}} x + \frac{\alpha + 1}{\left(k_{1} - 1\right)^{3}} x^{2}"
        r" + \left(k_{1} - \frac{1}{2} \alpha\right) x^{3}$"
    )


@needs("sympy")
def test_sympy_in_and_out():
    x, a = sympy.symbols("x a")
    R = ring([a], base=QQ.extension("i^2 + 1"))
    found = R(a * x + sympy.I * x**2).revert().truncate(3).to_sympy()
    assert found == x / a - sympy.I * x**2 / a**3


def test_a_parameter_as_an_exponent_and_under_a_root():
    R = ring("a")
    assert R("(1 + x)^a").coefficient(2) == R.over("a*(a - 1)/2")
    assert R("sqrt((1 - a)^2 + x)").truncate(2) == R("1 - a + x/(2 - 2a)").to_polynomial()
    with pytest.raises(NotInvertibleError, match="no such root"):
        R("sqrt(a + x)").truncate(2)


@each_base
def test_proofs(base):
    K = base.parameters("b")
    F = make_map("x, y", ["b*x + (y + x^2/b)^2", "y + x^2/b"], K)
    assert F.is_keller() and F.is_automorphism()
    assert F(F.polynomial_inverse()) == F.ring.identity
    other = make_map("x, y", ["x + (b - 1)*x*y", "y"], K)
    assert not other.is_keller() and not other.is_automorphism()
    assert other.subs(b=1).is_automorphism()


def test_series_convert_into_rings_with_more_parameters():
    f = SeriesRing("x")("1/(2 - x)")
    assert ring("b, a")(ring("a")(f) * QQ.parameters("a")("a")).coefficient(1) == (
        QQ.parameters("a").parameters("b")("a/4")
    )


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: ring("x"), "x is a variable, but it already names .* Rename"),
        (lambda: ring("a, a"), "parameter a is named twice"),
        (lambda: ring("2a"), "cannot name a parameter"),
        (lambda: ring("sin"), "cannot name a parameter"),
        (lambda: ring(""), "no parameter is named"),
        (lambda: GF(9).parameters("a"), "already names"),
        (lambda: ZZ.parameters("a"), "not a field"),
        (lambda: ring("a")("a*x").subs(b=1), "b a value: it is no parameter .* these: a"),
        (lambda: ring("a")("a*x").subs(x=1), "x is a variable"),
        (lambda: SeriesRing("x")("x").subs(a=1), "has no parameters"),
        (lambda: ring("a")("x/(a - 1)").subs(a=1).truncate(2), "a = 1: the denominator"),
        (lambda: ring("a, b")("x*a/b").truncate(2).subs(a=0, b=0), "denominator"),
        (lambda: ring("a", base=GF(5))("x/a").truncate(2).subs(a=5), "denominator"),
    ],
)
def test_bad_input(build, message):
    with pytest.raises(SeriesError, match=message):
        build()


def test_a_float_is_no_value_while_a_parameter_is_left():
    with pytest.raises(TypeError, match="b is left"):
        ring("a, b")("a*x + b").subs(a=0.5)


def test_parameters_without_the_extra():
    code = """
        from lazyseries import QQ, SeriesError
        try:
            QQ.parameters("a")
        except SeriesError as error:
            print(error)
    """
    assert "needs the extra lazyseries[flint]" in run_python(code, without=["flint"])
