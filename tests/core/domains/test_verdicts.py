"""Each verdict, over rings that are no fields or whose zeros can be in disguise."""

import pytest

from lazyseries import NotInvertibleError, SeriesMap, SeriesRing, UndecidableError, Zmod, log
from tests.support import needs, sympy

pytestmark = needs("sympy")
e, k = sympy.symbols("e k") if sympy else (None, None)


def extension(modulus):
    from sympy.polys.agca.extensions import FiniteExtension

    return FiniteExtension(sympy.Poly(modulus, e, domain=sympy.QQ))


def bent(over, c):
    R = SeriesRing("x, y", over)
    x, y = R.gens
    return SeriesMap([x + R(sympy.sympify(c)) * x**2, y])


def test_nilpotents_leave_an_automorphism_undecided():
    for F in bent(sympy.GF(25), 5), bent(extension(e**2), e), bent(sympy.GF(25)[k], 5 * k):
        with pytest.raises(UndecidableError, match="nilpotent"):
            F.is_automorphism()
        assert not F.is_keller()
        assert F(F.polynomial_inverse(degree=2)) == F.ring.identity
    assert not bent(extension(e**2 - 2), e).is_automorphism()
    assert not bent(sympy.GF(7), 5).is_automorphism()


def test_units_that_sympy_does_not_find():
    R = SeriesRing("x", extension(e**2))
    (x,) = R.gens
    assert (R(1 + e) * x).revert().agrees_with(R(1 - e) * x, 4)
    with pytest.raises(NotInvertibleError):
        (R(e) * x).revert()
    with pytest.raises(UndecidableError, match="has an inverse"):
        SeriesRing("x", sympy.GF(25)[k])("(1 + 5*k)*x").revert()


def test_a_zero_in_disguise():
    zero = sympy.sin(e) ** 2 + sympy.cos(e) ** 2 - 1
    for over in sympy.EX, sympy.QQ.frac_field(sympy.sin(e), sympy.cos(e)):
        F = bent(over, zero)
        assert F.is_automorphism() and F.is_keller() and F.pascal_index(3) == 1
        assert F.ring.identity == F and F[0].to_polynomial().degree() == 1
        R = SeriesRing("x", over)
        (x,) = R.gens
        f = R(zero) * x + x**2
        assert f.valuation(5) == 2 and (x**2 / f).agrees_with(1, 4)
        with pytest.raises(NotInvertibleError, match="singular"):
            f.revert()
    assert not bent(sympy.EX, sympy.sin(e)).is_automorphism()


def test_a_zero_that_cannot_be_shown():
    machin = 4 * sympy.atan(sympy.Rational(1, 5)) - sympy.atan(sympy.Rational(1, 239))
    with pytest.raises(UndecidableError, match="is 0"):
        bent(sympy.EX, machin - sympy.pi / 4).is_automorphism()


def test_a_divisor_that_starts_with_a_zero_divisor():
    with pytest.raises(UndecidableError, match="zero divisor"):
        SeriesRing("x", Zmod(4))("2*x/(2 + x)").coefficient(0)


def test_fractions_over_a_finite_field_have_a_normal_form():
    (x,) = SeriesRing("x", sympy.GF(5).frac_field(k)).gens
    assert log((2 + x) / 2).agrees_with(3 * x + 3 * x**2, 3)
    assert (2 * x / 2).coefficient(1) == x.coefficient(1)


def test_long_integers_print():
    assert repr(SeriesRing("x", sympy.QQ[k])("10^5000*k*x")) == f"1{'0' * 5000}*k*x"
