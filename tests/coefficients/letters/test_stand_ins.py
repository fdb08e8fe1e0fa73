"""SymPy is not asked for the sign of a complex value within a function."""

import cmath

import pytest

from lazyseries import expand
from tests.support import needs, sympy

pytestmark = needs("flint", "sympy")


@pytest.mark.parametrize(
    "formula",
    [
        *["sqrt(cosh(erf(x)))", "log(cosh(erf(x)))", "1/sinh(cosh(erf(x)))"],
        *["sqrt(tanh(erf(x)))", "sin(1 - cosh(erf(x)))", "tan(2 - cosh(erf(x)))"],
    ],
)
def test_sympy_does_not_split_an_inner_value_into_its_parts(formula, monkeypatch):
    import mpmath

    def split(value, *_, **__):
        pytest.fail(f"SymPy was asked for the real and imaginary part of {value}")

    function = sympy.lambdify(sympy.Symbol("x"), sympy.sympify(formula), "mpmath")
    sympy.core.cache.clear_cache()
    monkeypatch.setattr(sympy.erf, "as_real_imag", split)
    f = expand(formula, at="-1 - i")
    for k, c in enumerate(mpmath.taylor(function, mpmath.mpc(-1, -1), 2)):
        assert cmath.isclose(complex(f.coefficient(k)), c)


@pytest.mark.parametrize(
    ("formula", "printed"),
    [
        ("sin(asin(erf(x)))", "erf(1 + i)"),
        ("cos(pi + sin(erf(x)))", "-cos(sin(erf(1 + i)))"),
        ("asinh(sinh(x))", "1 + i"),
    ],
)
def test_the_outer_function_is_still_rewritten(formula, printed):
    assert str(expand(formula, at="1 + i").coefficient(0)) == printed


@pytest.mark.parametrize("sign", [1, -1])
def test_a_sum_keeps_the_sign_that_sympy_gives_it(sign):
    expected = sympy.tan(sign * (2 - sympy.erfc(sympy.asin(1 + sympy.I))))
    c = expand(f"tan({sign}*(2 - erfc(asin(x))))", at="1 + i").coefficient(0)
    assert c.to_sympy() == expected


def test_a_parameter_may_be_named_as_sympys_unit():
    c = expand("sin(x + pi*I + pi)", "x", at="i", parameters="I").coefficient(0)
    assert cmath.isclose(complex(c.subs(I="1/3")), cmath.sin(1j + 4 * cmath.pi / 3))
