"""Padé approximants over floats, which have no factor that is common but for rounding."""

import random
from math import factorial

import pytest

from lazyseries import CC, RR, expand
from tests.support import SEED, needs, rounds

pytestmark = needs("numpy")


def listed(p):
    terms = p.to_dict()
    return [complex(terms.get((k,), 0)) for k in range(1 + max((k for (k,) in terms), default=-1))]


def check(sides, top, bottom, tolerance=1e-12):
    for side, expected in zip(sides, (top, bottom), strict=True):
        assert listed(side) == pytest.approx(expected, rel=tolerance, abs=0)


def with_roots(reciprocals, lead=1):
    """Return the coefficients of lead times the product of all 1 - r*x."""
    p = [lead]
    for r in reciprocals:
        p = [a - r * b for a, b in zip([*p, 0], [0, *p], strict=True)]
    return p


@pytest.mark.parametrize("over", [RR, CC], ids=str)
@pytest.mark.parametrize("degrees", [(2, 2), (5, 5), (12, 3), (2, 9)], ids=str)
@pytest.mark.parametrize(
    ("formula", "top", "bottom"),
    [
        ("(1 + x/3)/(1 - x/7 - x^2/10)", [1, 1 / 3], [1, -1 / 7, -1 / 10]),
        ("1/(1 - 0.1*x)", [1], [1, -0.1]),
        ("1/(1 - x/10^30)", [1], [1, -1e-30]),
        ("exp(x/3)*exp(-x/3)", [1], [1]),
        ("exp(-log(1 - x/3))", [1], [1, -1 / 3]),
        ("1/(1 - x/3) + 1/(1 - x/5)", [2, -8 / 15], [1, -8 / 15, 1 / 15]),
    ],
)
def test_a_rational_function_comes_back(formula, top, bottom, degrees, over):
    check(expand(formula, over=over).pade(*degrees), top, bottom)


@pytest.mark.parametrize("over", [RR, CC], ids=str)
def test_random_quotients_come_back_in_lowest_terms(over):
    draw = random.Random(SEED)
    for _ in range(rounds(30)):
        unit, lead = 10.0 ** draw.randint(-8, 8), 10.0 ** draw.randint(-30, 30)
        turn = complex(1, 0.3) if over is CC else 1
        roots = [k / 7 * unit * turn for k in draw.sample([-11, -8, -5, -3, 2, 4, 6, 9], 7)]
        above, below = roots[: draw.randint(0, 3)], roots[3 : draw.randint(3, 6)]
        common = roots[6 : draw.randint(6, 7)]
        (x,) = expand("x", over=over).ring.gens
        top, bottom = (
            sum(c * x**k for k, c in enumerate(with_roots(side + common)))
            for side in (above, below)
        )
        m, n = (len(side + common) + draw.randint(0, 5) for side in (above, below))
        sides = (lead * top / bottom).pade(m, n)
        for side, expected in zip(sides, (with_roots(above, lead), with_roots(below)), strict=True):
            found = [c / (expected[0] * unit**k) for k, c in enumerate(listed(side))]
            wanted = [c / (expected[0] * unit**k) for k, c in enumerate(expected)]
            assert found == pytest.approx(wanted, abs=1e-8)


def test_a_factor_that_cancels_at_the_nearest_pole_is_gone():
    f = expand("(1 - x/3)/((1 - x/3)*(1 - x/70))", over=RR)
    check(f.pade(6, 6), [1], [1, -1 / 70])


def test_a_degenerate_entry_is_the_corner_of_its_block():
    check(expand("1/(1 - 0.1*x) + x^7", over=RR).pade(3, 4), [1], [1, -0.1])


def test_a_small_term_is_no_rounding():
    check(expand("1 + x/10^20", over=RR).pade(3, 3), [1, 1e-20], [1])
    _, bottom = expand("1/(1 - x/3) + 10^-8/(1 - x/7)", over=RR).pade(4, 4)
    assert listed(bottom) == pytest.approx(with_roots([1 / 3, 1 / 7]), rel=1e-5)


@pytest.mark.parametrize("unit", [1, 1e-6, 1e6, 1j])
def test_the_diagonal_of_exp_has_its_closed_form(unit):
    n = 10
    top = [
        factorial(2 * n - k) * factorial(n) / (factorial(2 * n) * factorial(k) * factorial(n - k))
        for k in range(n + 1)
    ]
    f = expand("exp(x)", over=CC)(unit * expand("x", over=CC))
    above, below = ([c * (s * unit) ** k for k, c in enumerate(top)] for s in (1, -1))
    check(f.pade(n, n), above, below, tolerance=1e-4)


@pytest.mark.parametrize(
    ("formula", "m", "n"),
    [("log(1 + x)", 8, 8), ("10^30*log(1 + x/1000)", 8, 8), ("tan(x)", 9, 8), ("cos(x)", 7, 7)],
)
def test_other_functions_have_their_exact_approximants(formula, m, n):
    exact = map(listed, expand(formula).pade(m, n))
    check(expand(formula, over=RR).pade(m, n), *exact, tolerance=1e-4)


@pytest.mark.parametrize("formula", ["sqrt(1 + x)", "log(1 + x)", "atan(x)"])
def test_high_entries_are_not_lowered(formula):
    (P, Q), (p, q) = (expand(formula, over=over).pade(14, 14) for over in (None, RR))
    assert (p.degree(), q.degree()) == (P.degree(), Q.degree())


@pytest.mark.parametrize("formula", ["10^13 + log(1 + x)", "10^11 + exp(x)", "10^20 + sin(x)"])
def test_terms_beside_a_large_constant_are_kept(formula):
    check(expand(formula, over=RR).pade(2, 2), *map(listed, expand(formula).pade(2, 2)))


def test_a_faint_pole_is_kept():
    _, bottom = expand("1/(1 - x) + 10^-10/(1 - 2*x)", over=RR).pade(1, 2)
    assert listed(bottom) == pytest.approx([1, -3, 2], rel=1e-4)
