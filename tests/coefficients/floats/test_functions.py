"""Each coefficient of each function of the table at a float, against mpmath."""

import cmath
import math
import pickle
import random
from fractions import Fraction
from itertools import pairwise

import pytest

import lazyseries
from lazyseries import CC, RR, SeriesRing, expand, invert
from lazyseries.core.errors import LimitError, NotFiniteError, NotRealError, UndecidableError
from lazyseries.core.formulas.functions.table import FUNCTIONS
from tests.support import SEED, needs, numpy, plainly, rounds, run_python, sized

pytestmark = needs("numpy")
with_oracle = needs("sympy", "flint")

#: The calls of the functions that take more than the one argument u.
CALLS = {
    "atan2": ["atan2(u, -1)", "atan2(1, u)"],
    "besseli": ["besseli(2, u)"],
    "besselj": ["besselj(0, u)", "besselj(-3, u)"],
    "binomial": ["binomial(u, 1/2)", "binomial(5, u)"],
    "hyp0f1": ["hyp0f1(3/2, u)"],
    "hyp1f1": ["hyp1f1(1/2, 5/4, u)", "hyp1f1(-30, 1, u)"],
    "hyp2f1": ["hyp2f1(1/2, 1/4, 3/2, u)"],
    "hypergeometric": ["hypergeometric([1/2], [3/2, 2], u)"],
    "hypot": ["hypot(u, 2)"],
    "polygamma": ["polygamma(2, u)"],
    "polylog": ["polylog(2, u)", "polylog(1, u)", "polylog(-2, u)"],
    "zetaderiv": ["zetaderiv(1, u)"],
}
OPERATORS = {"diff", "integral", "sum", "product", "revert"}
EVERY_CALL = [
    call
    for name, record in FUNCTIONS.items()
    if any(record.arities) and not (record.is_auxiliary or record.is_number or name in OPERATORS)
    for call in CALLS.get(name, [f"{name}(u)"])
]
ONLY_REAL = ("atan2", "lgamma")


def in_mpmath(call):
    """Return a call as a function of mpmath's numbers."""
    import mpmath

    names = {
        name: getattr(mpmath, r.name_in("mpmath") or "", None) for name, r in FUNCTIONS.items()
    }
    names |= {
        "hypot": lambda u, v: mpmath.sqrt(u * u + v * v),
        "lgamma": lambda u: mpmath.loggamma(u).real,
        "log2": lambda u: mpmath.log(u, 2),
        "zetaderiv": lambda k, u: mpmath.zeta(u, 1, k),
    }
    return eval(f"lambda u: {call}", names)


def taylor(call, c, count, small_by=0):
    """Return coefficients by differences, at 40 digits and those that the differences cancel."""
    import mpmath

    f, digits = in_mpmath(call), 40 + small_by
    with mpmath.workdps(digits + 20 * count):
        step = mpmath.mpf(10) ** -18 * min(abs(c) or 1, abs(1 - c * c) or 1, 1)
        step_digits = int(-mpmath.log10(step)) + int(math.log10(1 + abs(c)))
    with mpmath.workdps(digits + step_digits * count):
        values, found = [f(mpmath.mpmathify(c) + k * step) for k in range(count)], []
        for n in range(count):
            found.append(values[0] / step**n / mpmath.factorial(n))
            values = [b - a for a, b in pairwise(values)]
        return found


def assert_accurate(found, expected, c):
    """Allow for a coefficient that is nearly 0, by what the last bits of the point do to it."""
    for n, (value, following) in enumerate(pairwise(expected)):
        by_the_point = abs(c) * (n + 1) * abs(following)
        neighbours = abs(expected[max(n - 1, 0)] * following) ** 0.5  # less, near a singularity
        slack = 1e-14 * min(by_the_point, neighbours) + 1e-320
        assert abs(found(n) - value) <= 1e-11 * abs(value) + slack, f"degree {n} at {c}"


def points(draw):
    """Return a small, an ordinary and a large point, one next to 1 or -1, and a complex one."""
    sizes = [
        10 ** draw.uniform(-12, -3),
        draw.uniform(0.1, 3),
        draw.uniform(15, sized(25, 100)),
        1 + draw.choice([-1, 1]) * 10 ** draw.uniform(-10, -6),
    ]
    reals = [draw.choice([-1, 1]) * size for size in sizes]
    return [*reals, cmath.rect(draw.choice(sizes[:3]), draw.uniform(-3, 3))]


@with_oracle
@pytest.mark.parametrize("call", EVERY_CALL)
@pytest.mark.parametrize("case", range(rounds(1)))
def test_each_function_at_points_of_each_kind(call, case):
    draw = random.Random(f"{SEED} {call} {case}")
    is_slow = "eta" in call or call == "polylog(2, u)"  # in mpmath
    count = sized(3, 5) if is_slow else sized(5, 13)
    for c in points(draw):
        if (c.imag and call.startswith(ONLY_REAL)) or (call.startswith("hyp2f1") and c.real >= 1):
            continue
        expected = taylor(call, c, count + 1, small_by=_decay(call, c))
        if max(map(abs, expected)) > 1e300:  # as erf is, far up the imaginary axis
            continue
        ring = RR if not c.imag and _is_real(expected) else CC
        assert_accurate(expand(call, "u", at=c, over=ring).coefficient, expected, c)


def _decay(call, c):
    """Return by how many digits the slope may lie below the value, as that of tanh or erf does."""
    return int(min(abs(c) ** 2 / 2, 330) if call.startswith("erf") else abs(c))


def _is_real(numbers):
    return all(abs(z.imag) <= 1e-30 * abs(z) for z in numbers[:2])


HARD = [
    ("polylog(2, u)", 0.001),
    ("tanh(u)", 20.0),
    ("tanh(u)", -300.0),
    ("tan(u)", 1 + 20j),
    ("cot(u)", -3 - 300j),
    ("coth(u)", 1.5j),
    ("sech(u)", 300.0),
    ("log1p(u)", 1e-12),
    ("log1p(u)", 1e-12j),
    ("expm1(u)", -1e-12),
    ("asin(u)", 1 - 1e-9),
    ("acosh(u)", 1e-9 + 1e-9j),
    ("acot(u)", 1e-12),
    ("atan2(1, u)", 1e-3),
    ("hypot(u, 2)", 1e8),
    ("binomial(u, 1/2)", 300.0),
    ("binomial(5, u)", 300.0),
    ("lgamma(u)", -300.5),
]


@with_oracle
@pytest.mark.parametrize(("call", "c"), HARD)
def test_where_a_law_cancels_in_one_variable_and_in_two(call, c):
    expected = taylor(call, c, sized(7, 13), small_by=min(int(abs(c)), 300))
    assert_accurate(expand(call, "u", at=c).coefficient, expected, c)
    with plainly():
        f = expand(call.replace("u", "(x + y)"), "x, y", at=(c, 0))
        assert_accurate(
            lambda n: f.coefficient(n - n // 2, n // 2) / math.comb(n, n // 2), expected, c
        )


@with_oracle
def test_python_and_numpy_have_the_same_digits():
    (x,) = SeriesRing("x", RR).gens
    for call, c, f in [
        ("polylog(2, u)", 1e-3, lazyseries.polylog(2, 1e-3 + x)),
        ("polylog(0, u)", 1e8, lazyseries.polylog(0, 1e8 + x)),
        ("csch(u)", 30, lazyseries.csch(30 + x)),
        ("atan2(1, u)", 1e-3, numpy.arctan2(1, 1e-3 + x)),
        ("hypot(u, 2)", 1e8, numpy.hypot(1e8 + x, 2)),
        ("log1p(u)", 1e-12, numpy.log1p(1e-12 + x)),
    ]:
        assert_accurate(f.coefficient, taylor(call, c, 13, small_by=30), c)


def test_an_angle_of_two_series_divides_by_the_larger():
    x, y = SeriesRing("x, y", RR).gens
    # The angle is the imaginary part of log(z + x + i*y).
    expected = ((-1) ** 7 / 8 / (1e-3 + 1j) ** 8).imag
    assert lazyseries.atan2(1 + y, 1e-3 + x).coefficient(8, 0) == pytest.approx(expected, rel=1e-11)


@pytest.mark.parametrize(
    ("text", "degree", "expected"),
    [
        ("besselj(0, 100*x)", 182, -Fraction(50**182, math.factorial(91) ** 2)),
        ("besseli(200, 100*x)", 200, Fraction(50**200, math.factorial(200))),
        ("hyp0f1(1, 1000*x)", 150, Fraction(1000**150, math.factorial(150) ** 2)),
        ("hyp2f1(100, 100, 1, x/10)", 300, Fraction(math.comb(399, 99) ** 2, 10**300)),
        ("hyp1f1(1, 1, 100*x)", 200, Fraction(100**200, math.factorial(200))),
        ("polylog(2, x/1000)", 100, Fraction(1, 1000**100 * 100**2)),
    ],
)
def test_a_scale_brings_a_coefficient_into_range(text, degree, expected):
    found = expand(text, over=RR).coefficient(degree)
    assert found == pytest.approx(float(expected), rel=1e-12, abs=0)


def test_a_value_may_underflow_where_later_coefficients_do_not():
    size = math.exp(-400)  # twice is past the floats
    found = expand("exp(1000*x)", at=-0.8).coefficient(100)
    assert found == pytest.approx(1000**100 / math.factorial(100) * size * size, rel=1e-11, abs=0)
    found = expand("tanh(1000*x)", at=0.4).coefficient(100)
    expected = -2 * 2000**100 // math.factorial(100) * size * size
    assert found == pytest.approx(expected, rel=1e-11, abs=0)


@with_oracle
def test_a_scale_away_from_zero():
    # The derivatives of digamma at 1/8 are sums of powers, in which the first term is nearly all.
    found = expand("digamma(x/1024)", at=128.0).coefficient(120)
    assert found == pytest.approx(-(8**121) / 1024**120, rel=1e-12, abs=0)


@with_oracle
@pytest.mark.parametrize("name", ["acot", "asec", "acsc", "acoth", "asech", "acsch", "log1p"])
@pytest.mark.parametrize("c", sized([-2.5, 0.5, -0.5j], [-2.5, -0.5, 0.5, 0.5j, -0.5j]))
def test_an_argument_that_starts_on_a_cut_takes_the_side_that_it_leaves_to(name, c):
    f = in_mpmath(f"{name}(u)")
    for direction in 1 + 1j, -1 - 1j:
        (x,) = lazyseries.PuiseuxRing("x", CC).gens
        series = x.ring(f"{name}({CC.text(c)} + ({CC.text(direction)})*x)")
        value = sum(series.coefficient(n) * 1e-4**n for n in range(4))
        assert value == pytest.approx(complex(f(c + direction * 1e-4)), rel=1e-11)


def test_the_inverse_of_a_function_that_cancels():
    # The inverse of acot is cot, whose slope is -(1 + c^2) and whose next term is c*(1 + c^2).
    found = invert("acot(x)", at=1e-9).coefficients(3)
    assert found == pytest.approx([1e-9, -1, 1e-9], rel=1e-12, abs=0)


def test_a_polynomial_stays_one():
    assert expand("binomial(x, 2)", at=3.0) == expand("x*(x - 1)/2", at=3.0)


@pytest.mark.parametrize("text", ["besselj(0, 100*x - 50)", "hypot(2, x)", "acot(x)", "log1p(x)"])
def test_a_pickle_goes_on_where_it_stopped(text):
    f = expand(text, at=0.5)
    f.coefficient(3)
    assert pickle.loads(pickle.dumps(f)).coefficients(9) == expand(text, at=0.5).coefficients(9)


def test_numpy_is_enough_for_the_elementary_functions():
    code = """
        from lazyseries import expand
        print(expand("acot(x)", at=1e-9).coefficient(2), expand("sech(x)", at=800.0).coefficient(2))
        print(expand("log1p(x)", at=1e-20j).coefficient(0).imag)
    """
    assert run_python(code, without=["flint", "sympy", "mpmath"]).split() == [
        "1e-09",
        "0.0",
        "1e-20",
    ]


@with_oracle
@pytest.mark.parametrize(
    ("text", "c", "degree", "error", "cause"),
    [
        ("acot(x)", 1e-300, 36, UndecidableError, "its terms cancel in more than"),
        ("sech(x)", 1e200, 0, NotFiniteError, "Take a point nearer to 0"),
        ("digamma(x)", -1e8 - 0.5, 1, LimitError, "take too long"),
        ("asec(x)", 0.5, 0, NotRealError, "not real"),
    ],
)
def test_what_cannot_be_accurate_is_refused(text, c, degree, error, cause):
    with pytest.raises(error, match=cause):
        expand(text, at=c, over=RR).coefficient(degree)


def test_a_slope_that_is_tiny_but_known_has_an_inverse():
    assert invert("tanh(x)", at=17.0).coefficient(1) == pytest.approx(math.cosh(17) ** 2, rel=1e-12)
