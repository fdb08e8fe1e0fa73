"""Series that equations determine, against published values and closed forms."""

import pickle
import sys
from math import comb, factorial, prod

import pytest
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

from lazyseries import (
    GF,
    QQ,
    ZZ,
    CircularDefinitionError,
    SeriesError,
    SeriesMap,
    SeriesRing,
    Zmod,
    asin,
    atan,
    cos,
    exp,
    expand,
    sin,
    sqrt,
    tan,
)
from tests.support import Counted, coefficients, needs, polynomials, terms

R = SeriesRing("z")
(z,) = R.gens


def solved(equation, initial=(), valuation=0, ring=R):
    f = ring.undefined(valuation)
    ring.define_implicitly([(f, initial)], [equation(f, *ring.gens)])
    return f


def doubling(F, z):
    return F(2 * z) - (1 + exp(z) + exp(2 * z)) * F - exp(3 * z) * F(-z)


def alcohols(f, z):
    return 2 * z * f(z**3) + z * f**3 - 3 * f + 3


@pytest.mark.parametrize(
    ("equation", "initial", "valuation", "values"),
    [
        (alcohols, [], 0, "1 1 1 2 5 11 28 74"),
        (lambda f, z: f(f) - sin(z), [1], 1, "0 1 0 -1/12 0 -1/160 0 -53/40320"),
        (doubling, [1, 1], 1, "0 1 1 2/3 1/3 2/15 2/45 4/315"),
        (lambda T, x: exp(T) - 1 - 2 * T + (exp(x) - 1) * exp(T), [0], 0, "0 1 2 16/3 52/3"),
        (lambda f, z: f.derivative() - exp(-f(-z)) / 2, [0], 0, "0 1/2 1/8 0 -1/192 0 1/2880"),
        (lambda T, z: T - z * exp(R.sum(lambda k: T(z**k) / k, 1)), [], 1, "0 1 1 2 4 9 20 48 115"),
        (lambda f, z: f * f - z**2 * (1 + z) ** 2, [0, -1], 0, "0 -1 -1 0 0"),
        (lambda f, z: sin(f) - f - sin(2 * z) + 2 * z, [2], 1, "0 2 0 0 0 0"),
        (lambda f, z: f(z**20) - 1 / (1 - z**20), [], 0, "1 1 1 1"),
        (lambda f, z: f.revert() + f - 2 * z - 2 * z**3, [1, 1], 1, "0 1 1"),
        (lambda f, z: 1 / f + sqrt(f) - (1 - z) ** 2 - 1 / (1 - z), [1], 0, "1 2 3 4 5"),
    ],
)
def test_published_values(equation, initial, valuation, values):
    expected = list(map(mpq, values.split()))
    assert coefficients(solved(equation, initial, valuation), len(expected)) == expected


def test_the_doubling_equation_goes_on():
    assert solved(doubling, [1, 1], 1).agrees_with((exp(2 * z) - 1) / 2, 61)


def test_dyck_paths_by_height():
    D = solved(lambda D, t, u: 1 + t * u * D + t * (D - D(t, 0)) / u - D, ring=SeriesRing("t, u"))
    for n in range(9):
        ballots = [
            (h + 1) * comb(n + 1, (n - h) // 2) // (n + 1) * ((n - h) % 2 == 0)
            for h in range(n + 1)
        ]
        assert [D.coefficient(n, h) for h in range(n + 1)] == ballots


def test_a_regular_singular_point():
    def bessel(f, z):
        return z**2 * f.derivative(times=2) + z * f.derivative() + (z**2 - 4) * f

    J = solved(bessel, [0, 0, mpq(1, 8)])
    for m in range(12):
        assert J.coefficient(2 * m + 2) == mpq(
            (-1) ** m, factorial(m) * factorial(m + 2) * 4 ** (m + 1)
        )
    free = solved(bessel)
    assert free.truncate(2) == 0
    with pytest.raises(SeriesError, match=r"degree 2 .* free"):
        free.coefficient(2)


def test_a_differential_and_an_algebraic_equation():
    s, c = R.undefined(), R.undefined()
    R.define_implicitly([(s, [0]), (c, [1])], [s.derivative() - c, s**2 + c**2 - 1])
    assert s.agrees_with(sin(z), 25) and c.agrees_with(cos(z), 25)


def test_a_partial_differential_equation():
    S = SeriesRing("t, x")
    u, (t, x) = S.undefined(), S.gens
    S.define_implicitly([u], [u.derivative(t) - u.derivative(x), u(0, x) - exp(x)])
    assert u.agrees_with(exp(t + x), 9)


@given(st.sampled_from([0, 2, 5]), st.integers(1, 2), st.data())
def test_it_agrees_with_inversion(p, n, data):
    S = SeriesRing(["x", "y"][:n], GF(p) if p else QQ)
    F = SeriesMap(x + S(data.draw(polynomials(n, p, low=2))) for x in S.gens)
    G, H = ([S.undefined(1) for _ in range(n)] for _ in range(2))
    S.define_implicitly(G, F(*G) - S.identity)
    S.define_implicitly(H, SeriesMap(H)(F) - S.identity)
    assert terms(SeriesMap(G), 7) == terms(SeriesMap(H), 7) == terms(F.inverse(), 7)


@needs("flint")
def test_parameters_and_other_fields():
    S = SeriesRing("z", QQ.parameters("q"))
    f = solved(lambda f, z: f - f(S("q*z")) - z * f, [1], ring=S)
    assert f.coefficient(3) == S.over("1/((1 - q)*(1 - q^2)*(1 - q^3))")
    assert coefficients(solved(alcohols, ring=SeriesRing("z", GF(25))), 8) == [
        1,
        1,
        1,
        2,
        0,
        1,
        3,
        4,
    ]
    assert solved(lambda f, z: z * f.derivative() - 1, [0], ring=SeriesRing("z", at=1)).agrees_with(
        expand("log(z)", at=1), 9
    )


@pytest.mark.parametrize(
    ("build", "degree", "message"),
    [
        (lambda: solved(doubling, [1], 1), 2, "free"),
        (lambda: solved(lambda f, z: f.derivative() - f), 0, "free"),
        (lambda: solved(lambda f, z: f * f - 1 - z), 0, "several roots"),
        (lambda: solved(lambda f, z: f(f) - sin(z), [], 1), 1, "several roots"),
        (lambda: solved(lambda f, z: exp(f) - 1 - z), 0, "not linear"),
        (lambda: solved(lambda f, z: f * f - 1 - z, [2]), 0, "contradict"),
        (lambda: solved(lambda f, z: f.derivative() - f, [1, 1, 1]), 2, "contradict"),
        (
            lambda: solved(lambda f, z: z * f.derivative() - 3 * f + 1 / (1 - z)),
            3,
            "slope vanishes",
        ),
        (
            lambda: solved(lambda f, z: f(2 * z) - f - z * f, [1], ring=SeriesRing("z", GF(7))),
            3,
            "slope vanishes",
        ),
        (lambda: solved(lambda f, z: 2 * f - 2 - z, ring=SeriesRing("z", ZZ)), 1, "no inverse"),
        (lambda: solved(lambda f, z: z - z), 0, "free"),
    ],
)
def test_no_solution_is_guessed(build, degree, message):
    f = build()
    for _ in range(2):
        with pytest.raises(SeriesError, match=f"degree {degree}.*{message}"):
            f.coefficient(degree + 2)
        assert f.computed == degree and f.truncate(degree) == build().truncate(degree)


def test_equations_that_contradict_each_other():
    f = R.undefined()
    R.define_implicitly([(f, [1])], [f.derivative() - f, f - exp(z) - z**5])
    assert f.agrees_with(exp(z), 5)
    with pytest.raises(SeriesError, match=r"degree 5.*contradict"):
        f.coefficient(5)


def test_bad_arguments_define_nothing():
    f = R.undefined()
    for unknowns in [f, z], [f, f], [(f, [0.5])], [], [f, SeriesRing("t").undefined()]:
        with pytest.raises((SeriesError, TypeError)):
            R.define_implicitly(unknowns, [f - 1])
    R.define_implicitly(f, f - 1)
    assert f.agrees_with(1, 3)


def test_the_result_is_an_ordinary_series():
    source = Counted(lambda n: 1)
    f = solved(lambda f, z: f.derivative() - R.from_coefficients(source), [0])
    assert f.coefficient(6) == mpq(1, 6) and source.highest == 5 and not source.has_repeats
    assert f.revert().agrees_with(1 - exp(-z), 9)
    g = solved(lambda f, z: f(f) - sin(z), [1], 1)
    g.truncate(5)
    again = pickle.loads(pickle.dumps(g))
    assert again.computed == 5 and again(again).agrees_with(sin(z), 15)


@pytest.mark.parametrize("calls", range(1, 9000, 173))
def test_an_interrupt_loses_nothing(calls):
    f = R.undefined(1)
    square = f * f
    R.define_implicitly([(f, [1])], [f(f) + square.derivative() * z - z - 2 * z**2])
    countdown = iter(range(calls))

    def interrupt(frame, event, argument):
        if event == "line" and next(countdown, None) is None:
            sys.settrace(None)
            raise KeyboardInterrupt
        return interrupt

    before = sys.gettrace()
    try:
        sys.settrace(interrupt)
        square.coefficient(40)
    except KeyboardInterrupt:
        pass
    finally:
        sys.settrace(before)
    assert square.computed < 41 and f.agrees_with(z, 9) and square.agrees_with(z**2, 9)


def test_definitions_whose_linear_terms_cancel():
    g, f = R.undefined(1), R.undefined(1)
    g.define(z - (sin(z) - z)(g))
    f.define(z + sin(f) - f)
    assert g.agrees_with(asin(z), 30) and (2 * f - sin(f)).agrees_with(z, 30)
    x, y = SeriesRing("x, y").gens
    a, b = x.ring.undefined(1), x.ring.undefined(1)
    a.define(x + exp(a + b) - 1 - a)
    b.define(y + b - tan(b))
    assert (2 * a - exp(a + b) + 1).agrees_with(x, 7) and b.agrees_with(atan(y), 7)


def test_a_definition_that_is_circular_stays_so():
    for definition in lambda f: z + 2 * f, lambda f: z + sin(f), lambda f: z + z * f.derivative():
        f = R.undefined(1)
        f.define(definition(f))
        with pytest.raises(CircularDefinitionError, match="define_implicitly") as raised:
            f.coefficient(1)
        assert "valuation=1" not in str(raised.value)


def partitions(count):
    p = [1] + [0] * count
    for k in range(1, count + 1):
        for n in range(k, count + 1):
            p[n] += p[n - k]
    return p


@pytest.mark.parametrize("over", [QQ, ZZ, GF(2), GF(9), Zmod(12)], ids=str)
def test_infinite_products(over):
    S = SeriesRing("x", over)
    (x,) = S.gens
    assert coefficients(S.product(lambda k: 1 / (1 - x**k)), 121) == list(
        map(over, partitions(120))
    )
    assert S.product(lambda k: S(f"1/(1 - x^{k})")).coefficient(60) == over(966467)
    tau = x * S.product(lambda k: (1 - x**k) ** 24)
    assert coefficients(tau, 7) == list(map(over, [0, 1, -24, 252, -1472, 4830, -6048]))


@given(st.sampled_from([0, 3]), st.integers(1, 2), st.integers(0, 2), st.data())
def test_a_product_is_that_of_its_first_factors(p, n, start, data):
    S = SeriesRing(["x", "y"][:n], GF(p) if p else QQ)
    shape, other, x = S(data.draw(polynomials(n, p))), S(data.draw(polynomials(n, p))), S.gens[0]

    def term(k):
        return 1 + x**k * (other if k % 3 == 0 else shape(*(v**k for v in S.gens)).to_polynomial())

    assert S.product(term, start).agrees_with(prod(map(term, range(start, 11))), 11)
