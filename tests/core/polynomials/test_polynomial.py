from fractions import Fraction

import pytest

from lazyseries import GF, NotInvertibleError, SeriesError, SeriesRing, exp

R = SeriesRing("x, y")
x, y = (g.to_polynomial() for g in R.gens)


def test_arithmetic():
    p = (x - y) ** 2 / 2 + 1
    assert p.to_dict() == {(0, 0): 1, (2, 0): Fraction(1, 2), (1, 1): -1, (0, 2): Fraction(1, 2)}
    assert (p.degree(), (p - p).degree(), p.coefficient(1, 1), p.coefficient(9, 9)) == (
        2,
        -1,
        -1,
        0,
    )
    assert 3 - -p == +p + 3
    assert not p - p


def test_equal_polynomials_hash_alike():
    assert len({(x + y) * (x - y), x**2 - y**2, x - x + 2, 2}) == 2
    assert x != SeriesRing("x, y", GF(5))("x").to_polynomial()


def test_values_at_numbers_polynomials_and_series():
    p = x**2 + 3 * y
    assert p(Fraction(1, 2), 1) == Fraction(13, 4)
    assert p(y, 2) == y**2 + 6
    assert p(exp(x), 0).agrees_with(exp(2 * x), 6)


def test_polynomials_mix_with_series():
    assert x * R("y") == R("x*y") == x * y


@pytest.mark.parametrize(
    ("build", "error", "message"),
    [
        (lambda: x / y, NotInvertibleError, r"R\(p\) / R\(q\)"),
        (lambda: x / 0, ZeroDivisionError, "by 0"),
        (lambda: x**-1, SeriesError, "whole exponent"),
        (lambda: x ^ 2, TypeError, "not a power"),
        (lambda: x(1), SeriesError, "2 coordinates"),
        (lambda: x(0.5, 1), TypeError, "floating-point"),
    ],
)
def test_bad_input(build, error, message):
    with pytest.raises(error, match=message):
        build()
