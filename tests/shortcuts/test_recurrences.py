"""Recurrences against the plain rules, and against closed forms."""

import pickle
import random
from fractions import Fraction
from math import comb, factorial

import pytest

from lazyseries import GF, QQ, ZZ, PuiseuxRing, SeriesError, SeriesRing, Zmod, exp, invert, sqrt
from lazyseries.core.streams.rules.products import Product
from lazyseries.shortcuts.recurrences import powers as search
from tests.support import SEED, coefficients, eagerly, named, needs, plainly, rounds, streams_behind

RECURRENCES = "OfPowers", "OfEquation", "OfInverse"
DOMAINS = [QQ, ZZ, GF(2), GF(7), GF(23), GF(10007), Zmod(35), QQ.extension("i^2 + 1")]


def recurs(f, taken):
    """Tell whether a recurrence gave the components, with no long product behind it."""
    products = [s for s in streams_behind(f) if isinstance(s, Product) and any(s.starts)]
    is_short = all(len(s.memo) < 80 for s in products) and not taken & named("TruncatedProduct")
    return is_short and bool(taken & named(*RECURRENCES))


def outcome(build, stops, last):
    """Return the components, and the error at which they end. `stops` are asked for first."""
    found = []
    try:
        f = build()
        for stop in stops:
            try:
                f.component(stop)
            except SeriesError:
                break
            f = pickle.loads(pickle.dumps(f)) if stop % 2 else f
        found.extend(f.component(degree).to_dict() for degree in range(last + 1))
    except SeriesError as error:
        found.append(type(error))
    return found


def agree(build, draw, last):
    """Compare the paths degree by degree, and by jumps between which the series may be pickled."""
    with plainly():
        expected = outcome(build, [], last)
    for stops in [], [*sorted(draw.sample(range(last), draw.randrange(3))), last]:
        with eagerly(*RECURRENCES):
            assert outcome(build, stops, last) == expected


def polynomial(draw, letters=("x",), first=1):
    terms = [
        f"({draw.choice([-4, -1, 1, 2, 4, 12, 36])})*{draw.choice(letters)}*x^{degree}"
        for degree in draw.sample([0, 0, 1, 2, 3, 14], draw.randint(1, 3))
    ]
    return f"({first} + {' + '.join(terms)})"


def powers(draw, letters, depth=2):
    if not depth:
        return polynomial(draw, letters, draw.choice([1, 1, 1, 1, 64]))
    a, b = (powers(draw, letters, draw.randrange(depth)) for _ in range(2))
    exponent = draw.choice(["1/2", "-1/2", "2/3", "-3/2", "2", "7", "-1", "-5"])
    shift = draw.choice([1, 15])
    forms = [f"{a}^({exponent})"] * 3 + [f"{a}*{b}", f"{a}/{b}", f"1/sqrt({a})", f"-{a}"]
    return f"({draw.choice([*forms, f'x^{shift}*{a}/{b}', f'({a} - 1)/x'])})"


@pytest.mark.parametrize("K", DOMAINS, ids=str)
def test_products_of_powers(K):
    draw, R = random.Random(f"{SEED} {K}"), SeriesRing("x", K)
    for _ in range(rounds(10)):
        text = powers(draw, ["x", "i*x"] if "i" in K.symbols else ["x"], 3)
        agree(lambda text=text: R(text), draw, 34)


@needs("flint")
def test_powers_with_parameters_and_in_several_variables():
    draw = random.Random(SEED)
    for R, letters in (
        (SeriesRing("x", QQ.parameters("a")), ["x", "a*x"]),
        (SeriesRing("x, y"), ["x", "y"]),
        (SeriesRing("x, y, z", GF(13)), ["x", "y", "z"]),
    ):
        for _ in range(rounds(3)):
            text = powers(draw, letters)
            agree(lambda R=R, text=text: R(text), draw, 16)


def binomial(r, n):
    return Fraction(1) if n == 0 else binomial(r, n - 1) * (r - n + 1) / n


@pytest.mark.parametrize("is_stepwise", [False, True])
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1/sqrt(1 - 4*x)", comb(400, 200)),
        ("(1 - 4*x)^(-1/2)", comb(400, 200)),
        ("sqrt(1/(1 - 4*x))", comb(400, 200)),
        ("x^20/sqrt(1 - 4*x)", comb(360, 180)),
        ("(1 - sqrt(1 - 4*x))/(2*x)", comb(400, 200) // 201),
        ("(1 + x)^(3/7)", binomial(Fraction(3, 7), 200)),
        ("(1 + x)^1000", comb(1000, 200)),
        ("1/(1 - x)^90", comb(289, 89)),
        ("sqrt(1 - x)*sqrt(1 + x)", binomial(Fraction(1, 2), 100)),
    ],
)
def test_no_long_product_is_taken(text, expected, is_stepwise, taken):
    f = SeriesRing("x")(text)
    assert (coefficients(f, 201)[-1] if is_stepwise else f.coefficient(200)) == expected
    assert recurs(f, taken)


def test_a_power_after_substitution_or_with_a_pole(taken):
    (x,) = SeriesRing("x").gens
    f, g = 1 / sqrt(1 - x)(4 * x), PuiseuxRing("x")("1/sqrt(x^2 - 4*x^3)")
    assert f.coefficient(200) == g.coefficient(199) == comb(400, 200)
    assert recurs(f, taken) and recurs(g, taken)


def test_a_part_that_does_not_exist_is_not_hidden():
    f = SeriesRing("x", ZZ)("sqrt(1 + x^20)^2")
    assert f.coefficient(19) == 0
    with pytest.raises(SeriesError, match="degree 20"):
        f.coefficient(20)


@pytest.mark.parametrize("is_stepwise", [False, True])
def test_a_long_chain_is_not_searched_at_each_link(is_stepwise, taken, monkeypatch):
    asked, short = [], search.short_polynomial
    monkeypatch.setattr(search, "short_polynomial", lambda f: asked.append(f) or short(f))
    (x,) = SeriesRing("x").gens
    iterate, partitions = x, 1
    for k in range(1, 41):
        iterate = (2 * x + x**2)(iterate)
        partitions *= 1 / (1 - x**k)
    for f, expected, most in (iterate, comb(2**40, 40), 5), (partitions, 37338, 140):
        assert (coefficients(f, 41)[-1] if is_stepwise else f.coefficient(40)) == expected
        assert len(asked) <= most


def solved(R, equation, initial):
    f = R.undefined()
    R.define_implicitly([(f, initial)], [equation(f, *R.gens)])
    return f


@pytest.mark.parametrize("K", DOMAINS, ids=str)
def test_linear_differential_equations(K):
    draw, R = random.Random(f"{SEED} {K}"), SeriesRing("x", K)
    for _ in range(rounds(6)):
        order = draw.randint(0, 2)
        weights = [polynomial(draw, first=draw.choice([0, 1, 1, -25])) for _ in range(order + 1)]
        source = draw.choice(["0", "x^3", "x^30", "x^2/(1 - x)"])
        initial = [draw.randint(0, 2) for _ in range(draw.choice([order, order, 0, 3]))]
        is_singular = draw.random() < 0.3

        def equation(f, x, weights=weights, source=source, is_singular=is_singular):
            total = R(source)
            for weight in weights:
                total += R(weight) * f
                f = x * f.derivative() if is_singular else f.derivative()
            return total

        agree(lambda equation=equation, initial=initial: solved(R, equation, initial), draw, 45)


@pytest.mark.parametrize(
    "equation",
    [
        lambda f, x: x**2 * f.derivative().derivative() + x * f.derivative() + x**2 * f,
        lambda f, x: (x * f.derivative()).derivative() + f * x,
        lambda f, x: f.derivative().derivative() + f.derivative() / x + f,
    ],
)
def test_bessel(equation, taken):
    f = solved(SeriesRing("x"), equation, [1, 0])
    assert f.coefficient(200) == Fraction(1, 4**100 * factorial(100) ** 2)
    assert recurs(f, taken)


@pytest.mark.parametrize("stops", [[], [5], [1, 3, 5, 7, 9]])
def test_a_pickle_loses_no_degree_over_zero_divisors(stops):
    """The slope in f[n] is 4*n + 3, so modulo 35 only later degrees fix f[1] and f[3]."""

    def equation(f, x):
        return (3 - 4 * x**2) * x * f + (2 * x + 4) * x**2 * f.derivative() + x**30

    found = outcome(lambda: solved(SeriesRing("x", Zmod(35)), equation, []), stops, 20)
    assert found == [{}] * 21


def test_a_late_resonance_is_reported():
    R = SeriesRing("x")
    free = solved(R, lambda f, x: x * f.derivative() - 40 * f - x, [])
    assert free.coefficient(39) == 0
    with pytest.raises(SeriesError, match="do not fix degree 40"):
        free.coefficient(60)
    with pytest.raises(SeriesError, match="cannot solve the equations at degree 40"):
        solved(R, lambda f, x: x * f.derivative() - 40 * f - exp(x), []).coefficient(60)


@pytest.mark.parametrize("stops", [range(61), [30, 60]])
def test_a_source_is_read_no_further_than_needed(stops):
    R, read = SeriesRing("x"), []
    (x,) = R.gens
    u = R.from_coefficients(lambda d: read.append(d) or 1)
    f = solved(R, lambda f, x: (1 - x) * f.derivative() - u, [0])
    g = u / (1 - x)
    for degree in stops:
        assert f.coefficient(degree) == min(degree, 1)
        assert max(read, default=0) <= max(degree - 1, 0)
        assert g.coefficient(degree) == degree + 1
        assert max(read) == degree


@pytest.mark.parametrize("K", [QQ, ZZ], ids=str)
def test_inverses_of_polynomials(K):
    draw, R = random.Random(SEED), SeriesRing("x", K)
    texts = ["x*(1 - x)^2", "x - x^5", "-x + x^2 - x^2", "x*(1 + x)^3"]
    for _ in range(rounds(4)):
        first = draw.choice(["1", "-1", "2/3"] if K == QQ else ["1", "-1"])
        texts.append(f"{first}*x" + "".join(f" + ({draw.randint(-2, 2)})*x^{d}" for d in (2, 3, 4)))
    for text in texts:
        agree(lambda text=text: R(text).revert(), draw, 40)


@pytest.mark.parametrize("m", [2, 3])
def test_fuss_catalan_numbers(m, taken):
    g, k = SeriesRing("x")(f"x - x^{m}").revert(), 400
    assert g.coefficient((m - 1) * k + 1) == comb(m * k, k) // ((m - 1) * k + 1)
    assert recurs(g, taken)


def test_inverses_of_roots_of_polynomials():
    draw, R = random.Random(SEED), SeriesRing("x")
    texts = ["x*sqrt(1 + x)^2", "x*sqrt(1 + x - x)", "x*sqrt(4 + x)/3", "x/sqrt(1 + x)"]
    texts += ["x*sqrt(1 - x)*sqrt(1 + 2*x)", "x*(1 + x)^(3/2)", "sqrt(4)*x*(x - 8)^(2/3)"]
    for _ in range(rounds(4)):
        a, b, m = draw.randint(-3, 3), draw.randint(-3, 3), draw.randint(2, 3)
        texts.append(f"({draw.choice([1, -2])})*x*(64 + ({a})*x + ({b})*x^2)^(1/{m})")
    for text in texts:
        agree(lambda text=text: R(text).revert(), draw, 30)


@pytest.mark.parametrize("m", [2, 3])
def test_the_inverse_at_a_critical_point(m, taken):
    """By Lagrange, t^n has the coefficient of x^(n - 1) in (1 + x)^(-n/m), over n."""
    n, g = 401, invert(f"x^{m} + x^{m + 1}")
    assert g.coefficient(Fraction(n, m)) == binomial(Fraction(-n, m), n - 1) / n
    assert taken & named("OfInverse", "FlintReversion", "TruncatedProduct") == named("OfInverse")
