"""Equations in which a quotient meets the first components of the unknowns."""

import random
from fractions import Fraction
from math import comb, factorial

import pytest

from lazyseries import GF, QQ, SeriesError, SeriesRing, exp, sin
from tests.support import coefficients, rounds

R = SeriesRing("z")
(z,) = R.gens
CATALAN = [comb(2 * n, n) // (n + 1) for n in range(8)]


def solved(equation):
    f = R.undefined()
    R.define_implicitly([f], [equation(f)])
    return f


@pytest.mark.parametrize(
    ("equation", "expected"),
    [
        (lambda f: (f - 1) / z - f, [1] * 8),
        (lambda f: (f - 1) / z - f**2, CATALAN),
        (lambda f: f**2 - (f - 1) / z, CATALAN),
        (lambda f: (f - z) / z**2 - f / z - f, [0, 1, 1, 2, 3, 5, 8, 13]),
        (lambda f: ((f - 1) / z - 2) / z - f, [1, 2] * 4),
        (lambda f: (f - 1) / z**12 - f, [1, *[0] * 11, 1, 0]),
        (lambda f: (f - 1) / sin(z) - z / sin(z) * f, [1] * 8),
        (lambda f: (f - 1) / (z * f) - 1, [1] * 8),
        (lambda f: (f - 1) / z - 1 / (1 - z * f) * (1 - z * f) * f, [1] * 8),
        (lambda f: f / (1 - z) - 1 / (1 - z) ** 2, [1] * 8),
        (lambda f: (f - 1) / (2 + z) - z * f / (2 + z), [1] * 8),
        (lambda f: f / (1 + z * f) - 1, [1] * 8),
        (lambda f: (f - 1) / z - exp(f - 1), [1, 1, 1, Fraction(3, 2), Fraction(8, 3)]),
    ],
)
def test_one_unknown(equation, expected):
    assert coefficients(solved(equation), len(expected)) == expected


def test_a_singular_differential_equation():
    """(n + 2)*f[n + 1] = f[n]."""
    f = solved(lambda f: (f - 1) / z + f.derivative() - f)
    assert coefficients(f, 8) == [Fraction(1, factorial(n + 1)) for n in range(8)]


@pytest.mark.parametrize("K", [QQ, GF(7)], ids=str)
def test_linear_recurrences(K):
    draw, S = random.Random(0), SeriesRing("z", K)
    (t,) = S.gens
    for _ in range(rounds(10)):
        order, f = draw.randint(1, 4), S.undefined()
        a, weights = ([draw.randint(-3, 3) for _ in range(order)] for _ in range(2))
        shifts = [(f - sum(a[j] * t**j for j in range(k))) / t**k for k in range(order + 1)]
        combination = sum(w * s for w, s in zip(weights, shifts, strict=False))
        S.define_implicitly([f], [shifts[-1] - combination])
        while len(a) < 12:
            a.append(sum(w * c for w, c in zip(weights, a[-order:], strict=True)))
        assert coefficients(f, 12) == list(map(K, a))


def test_a_condition_that_ties_two_unknowns():
    f, g = R.undefined(), R.undefined()
    R.define_implicitly([f, g], [(f - g) / z - f, (g - 1) / z - g])
    assert coefficients(f, 6) == [1, 2, 3, 4, 5, 6]


@pytest.mark.parametrize("form", range(3))
def test_the_kernel_method_counts_ballot_paths(form):
    S = SeriesRing("t, u")
    (t, u), F = S.gens, S.undefined()
    equations = [
        F - 1 - t * u * F - t * (F - F(t, 0)) / u,
        (F - 1) / t - u * F - (F - F(t, 0)) / u,
        (u - t * (1 + u**2)) * F - u + t * F(t, 0),
    ]
    S.define_implicitly([F], [equations[form]])
    for n, down in (0, 0), (4, 2), (5, 1), (6, 2), (8, 4):
        ballot = comb(n, down) * (n - 2 * down + 1) // (n - down + 1)
        assert F.coefficient(n, n - 2 * down) == ballot


@pytest.mark.parametrize(
    "equation",
    [
        lambda f: (f**2 - 1) / z - f,
        lambda f: (f - 1) / z - (f - 2) / z**2,
        lambda f: (z * f - 1) / z - f,
    ],
)
def test_a_choice_or_a_pole_is_refused(equation):
    with pytest.raises(SeriesError):
        solved(equation).coefficient(0)
