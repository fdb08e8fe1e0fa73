"""Padé approximants, against their definition and closed forms."""

import math
import random
from fractions import Fraction

import pytest

from lazyseries import GF, QQ, RR, SeriesError, SeriesRing, expand
from tests.support import SEED, needs, rounds


@pytest.mark.parametrize("over", [QQ, GF(5)])
def test_pade_against_its_definition(over):
    draw, R = random.Random(SEED), SeriesRing("x", over)
    for _ in range(rounds(60)):
        m, n = draw.randint(0, 4), draw.randint(0, 4)
        f = R.from_coefficients([draw.choice([0, 0, 1, -2]) for _ in range(m + n + 1)])
        P, Q = f.pade(m, n)
        assert Q.coefficient(0) == 1 and P.degree() <= m and Q.degree() <= n
        # Some x^k * P and x^k * Q are within the degrees, and solve the linear equations.
        spare = min(m - P.degree() if P else n, n - Q.degree())
        assert (f * Q - P).valuation(m + n + 1 - spare) is None


def test_pade_in_closed_form():
    n, factorial = 5, math.factorial
    P, Q = expand("exp(x)").pade(n, n)
    for k in range(n + 1):
        c = Fraction(factorial(2 * n - k) * math.comb(n, k), factorial(2 * n))
        assert (P.coefficient(k), Q.coefficient(k)) == (c, (-1) ** k * c)
    assert str(expand("(1 + x)/(1 - x - x^2)").pade(6, 7)) == "(1 + x, 1 - x - x^2)"
    assert expand("cos(x)").pade(1, 1) == (1, 1)
    for f in expand("x*y"), expand("1/x"), expand("sqrt(x)"):
        with pytest.raises(SeriesError, match="power series in one variable"):
            f.pade(1, 1)


@needs("flint", "sympy", "numpy")
def test_pade_with_parameters_and_floats():
    P, Q = expand("(1 + x)^a", parameters="a").pade(1, 1)
    assert str((P.subs(a=3), Q.subs(a=3))) == "(1 + 2*x, 1 - x)"
    assert expand("exp(x)", over=RR).pade(2, 2)[1].coefficient(2) == pytest.approx(1 / 12)
