import copy
import math
import operator
from decimal import Decimal
from fractions import Fraction
from itertools import islice

import pytest
from gmpy2 import mpfr, mpq, mpz

from lazyseries import (
    GF,
    QQ,
    ZZ,
    SeriesError,
    SeriesMap,
    SeriesRing,
    UndecidableError,
    cos,
    exp,
    sin,
)
from tests.support import coefficients, flint, needs, numpy, ring, sympy

R = SeriesRing("x, y")
x, y = R.gens
OPERATORS = [operator.add, operator.sub, operator.mul, operator.truediv]


@pytest.mark.parametrize("operation", OPERATORS)
@pytest.mark.parametrize(
    "c",
    [
        3,
        mpz(3),
        Fraction(3, 2),
        mpq(3, 2),
        *([numpy.int8(3), numpy.uint64(3)] if numpy else []),
        *([sympy.Integer(3), sympy.S(3) / 2, sympy.QQ(3, 2)] if sympy else []),
        *([flint.fmpz(3), flint.fmpq(3, 2)] if flint else []),
    ],
    ids=lambda c: type(c).__name__,
)
def test_exact_numbers_on_either_side(operation, c):
    f, same = 1 + x, R(str(c))
    assert operation(f, c).agrees_with(operation(f, same), 4)
    assert operation(c, f).agrees_with(operation(same, f), 4)
    assert (f**c).coefficient(1, 0) == mpq(str(c))
    assert c == same


@pytest.mark.parametrize("operation", [*OPERATORS, operator.pow])
@pytest.mark.parametrize(
    "c",
    [
        0.5,
        2.0,
        1j,
        Decimal("0.5"),
        mpfr(2),
        *([numpy.float64(2)] if numpy else []),
        *([sympy.Float(2)] if sympy else []),
    ],
    ids=repr,
)
def test_floats_are_refused(operation, c):
    for operands in (x, c), (c, x):
        with pytest.raises(TypeError, match="floating-point"):
            operation(*operands)


def test_unknown_types_get_their_turn():
    class Other:
        __radd__ = __rsub__ = __rmul__ = __rtruediv__ = __rpow__ = lambda self, other: "mine"

    assert [operation(x, Other()) for operation in [*OPERATORS, operator.pow]] == ["mine"] * 5
    assert x != "x"


def test_standard_tools():
    assert sum([x, y, x]) == 2 * x + y
    assert math.prod([x, y, x]) == x**2 * y
    assert list(map(str, islice(exp(x).components(2), 2))) == ["1/2*x^2", "1/6*x^3"]
    assert copy.deepcopy([x])[0] is copy.copy(x) is x


@needs("numpy")
def test_arrays_of_series():
    A = numpy.array([[x, 1], [y, x]], dtype=object)
    assert (A @ A).tolist() == [[x**2 + y, 2 * x], [2 * x * y, x**2 + y]]
    assert (x * numpy.array([1, 2])).tolist() == [x, 2 * x]


def test_nothing_is_guessed():
    f = sin(x) ** 2 + cos(x) ** 2
    for question in (lambda: f == 1, lambda: f != 1, lambda: bool(f), lambda: sin(x) == sin(x)):
        with pytest.raises(UndecidableError, match="agrees_with"):
            question()
    with pytest.raises(UndecidableError, match="truncate"):
        f.to_polynomial()
    same = f
    assert f == same
    assert f.agrees_with(1, 20)
    assert (f - 1).valuation(20) is None
    assert (sin(x) - x).valuation(4) == 3
    assert (sin(x) - x).valuation(3) is None
    assert x + y
    assert not (x + y) ** 2 - x**2 - y**2 - 2 * x * y
    for refused in hash, iter:
        with pytest.raises(TypeError):
            refused(f)


def test_a_generator_that_ended_still_is_no_known_polynomial():
    f = SeriesRing("x").from_coefficients(iter([1, 2]))
    assert coefficients(f, 4) == [1, 2, 0, 0]
    with pytest.raises(UndecidableError):
        f.to_polynomial()


@pytest.mark.parametrize(
    ("build", "error", "message"),
    [
        (lambda: x ^ 2, TypeError, r"write x\*\*2"),
        (lambda: x.component(-1), SeriesError, "cannot be negative"),
        (lambda: x.components(-1), SeriesError, "cannot be negative"),
        (lambda: x.component(1.0), TypeError, "must be an integer"),
        (lambda: x.coefficient(1), SeriesError, "2 exponents"),
        (lambda: R(0.5), TypeError, "Fraction"),
        (lambda: R({(1, 0): 0.5}), TypeError, "floating-point"),
        (lambda: R({(1, -1): 1}), SeriesError, "negative"),
        (lambda: R([1, 2]), TypeError, "from_coefficients"),
        (lambda: R.from_coefficients([1, 2]), SeriesError, "function of the exponents"),
        (lambda: R.from_components({(1, 0): 1}), TypeError, r"R\(value\)"),
        (lambda: R.from_components([{}, {(2, 0): 1}]).component(1), SeriesError, "homogeneous"),
        (lambda: R.from_components(lambda d: None).component(0), TypeError, "not NoneType"),
        (lambda: SeriesRing("x, x"), SeriesError, "named twice"),
        (lambda: SeriesRing("sin"), SeriesError, "cannot name a variable"),
        (lambda: SeriesRing(""), SeriesError, "at least one"),
        (lambda: SeriesRing("x", over=float), TypeError, "over= takes"),
        (lambda: exp(2), TypeError, "needs a series"),
    ],
)
def test_bad_input(build, error, message):
    with pytest.raises(error, match=message):
        build()


def test_equal_arguments_give_equal_rings():
    assert len({R, SeriesRing(["x", "y"], over=QQ), SeriesRing("x y")}) == 1
    assert len({R, SeriesRing("y, x"), SeriesRing("x, y", ZZ)}) == 3
    assert SeriesRing("x, y")("x") + y == x + y


@pytest.mark.parametrize(("over", "kind"), [(QQ, mpq), (ZZ, mpz), (GF(5), mpz)], ids=str)
@pytest.mark.parametrize("names", ["x", "x, y"])
def test_the_type_of_coefficients(over, kind, names):
    f = SeriesRing(names, over)("x - x^3") ** 2 / SeriesRing(names, over)("1 - x^2")
    rest = [0] * (len(f.ring.gens) - 1)
    found = [f.coefficient(k, *rest) for k in range(70)] + list(f.truncate(9).to_dict().values())
    assert {type(c) for c in found} == {type(kind(0))}


@needs("sympy")
def test_sympy_in_and_out_by_name():
    a, b = sympy.symbols("x y", positive=True)
    f = R(
        sympy.sin(a + b) / (a + b) + sympy.sqrt(1 + b) * a / (sympy.exp(a) - 1) + sympy.exp(-a) * b
    )
    assert f.agrees_with(R("sin(x+y)/(x+y) + sqrt(1+y)*x/(exp(x)-1) + y*exp(-x)"), 7)
    assert R(sympy.Poly(b**2 / 2 + a)) == x + y**2 / 2
    assert (x + y**2 / 2).to_polynomial().to_sympy() == sympy.sympify("x + y**2/2")
    gaussian = SeriesRing("x", QQ.extension("j^2 + 1"))
    assert gaussian(sympy.I * a) == gaussian("j*x")
    assert repr(gaussian(sympy.sin(a).series(a, n=4))) == "x - 1/6*x^3 + O(x)^4"
    with pytest.raises(TypeError, match="floating-point"):
        R(0.5 * a)
    for foreign in sympy.Symbol("z"), sympy.airyai(a), sympy.I:
        with pytest.raises(SeriesError, match="cannot read"):
            R(foreign)


def test_repr_is_the_same_whatever_was_computed():
    f = sin(x * y)
    assert repr(f) == "x*y - 1/6*x^3*y^3 + O(x, y)^7"
    f.component(30)
    assert repr(f) == "x*y - 1/6*x^3*y^3 + O(x, y)^7"
    assert f._repr_latex_() == r"$x y - \frac{1}{6} x^{3} y^{3} + O(x, y)^{7}$"


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (x + y**100, "x + y^100"),
        (x - x, "0"),
        (x**9 * exp(x), "x^9 + O(x, y)^10"),
        (SeriesRing("x", GF(3))("exp(x)"), "1 + x + 2*x^2 + O(x)^3"),
        (SeriesMap([x, 2 * y]), "SeriesMap([x, 2*y])"),
    ],
)
def test_repr(value, text):
    assert repr(value) == text


def test_repr_gives_the_reason_where_there_are_no_terms():
    assert "has no definition yet" in repr(R.undefined())
    assert "not a power series" in repr(1 / x)
    assert "must be homogeneous" in repr(R.from_components([1, 2]))
    assert (1 / x)._repr_latex_() is SeriesMap([1 / x])._repr_latex_() is None


def test_repr_in_many_variables_stays_low():
    f = exp(sum(ring(24).gens))
    assert repr(f).endswith("x23 + O(x0, ..., x23)^2")
    assert f.computed == 2


def test_names_reach_latex_as_text():
    F = SeriesRing("a_b, theta, x_1").identity
    assert r"\mathit{a\_b} \\[4pt] \theta \\[4pt] x_{1}" in F._repr_latex_()
