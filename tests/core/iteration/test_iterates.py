"""Iterates, vector fields and flows in closed form, the kinds of t, and what is refused."""

import re
from fractions import Fraction
from math import comb

import pytest
from gmpy2 import mpq

from lazyseries import (
    GF,
    QQ,
    ZZ,
    LimitError,
    NotInvertibleError,
    PuiseuxRing,
    SeriesError,
    SeriesMap,
    SeriesRing,
    UnknownTermsError,
    expand,
    sin,
    solve_implicit,
)
from tests.calls import NAMES, check_call
from tests.core.iteration.maps import WAYS
from tests.support import cases, coefficients, make_map, needs, numpy, sympy, terms

R, S = SeriesRing("z"), SeriesRing("x, y")
(z,), (x, y) = R.gens, S.gens
NAGATA = ["x - 2y(xz + y^2) - z(xz + y^2)^2", "y + z(xz + y^2)", "z"]


def extras_of(call):
    return needs(*["flint"] * ("iterate('t')" in call), *["numpy"] * ("RR" in call))


@pytest.mark.parametrize(
    "case",
    [pytest.param(c, id=c["call"][-60:], marks=extras_of(c["call"])) for c in cases("iterates")],
)
def test_a_case(case, monkeypatch):
    names = {**NAMES, "R": R, "S": S, "x": x, "y": y, "z": z}
    exec(case.get("setup", ""), names)
    if "exact" in case:
        f = eval(case["call"], names)
        for exponents, c in case["exact"].items():
            assert f.coefficient(*map(int, exponents.split(","))) == mpq(c)
    elif "true" in case:
        assert eval(case["call"], names) is True
    else:
        monkeypatch.setattr("tests.calls.NAMES", names)
        check_call(case)


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize(("over", "n"), [(QQ, 37), (GF(101), 37), (GF(101), 10**40), (ZZ, 5)])
def test_a_whole_iterate_takes_any_linear_part(way, over, n):
    """1 + f is (1 + z)^2, so the iterate is (1 + z)^(2^n) - 1. Below p, that counts modulo p."""
    exponent = pow(2, n, over.characteristic() or None)
    with WAYS[way]():
        f = SeriesRing("z", over)("2*z + z^2").iterate(n)
        assert coefficients(f, 30)[1:] == [over(comb(exponent, k)) for k in range(1, 30)]
        g = SeriesRing("z", over)("2*z + z^2").iterate(n)
        assert terms(g, 30) == terms(f, 30)


def test_the_iterate_of_a_polynomial_is_a_known_polynomial():
    F = SeriesMap([x + y**2, x * y])
    assert F.iterate(3) == F(F(F)) and F.iterate(1) == F and F.iterate(0) == S.identity
    assert F.iterate(3)(2, 1) == (S(43), S(42))


def test_a_polynomial_may_move_its_point():
    assert (z**2 + 1).iterate(2) == z**4 + 2 * z**2 + 2
    assert (3 * z + 2).iterate(50) == 3**50 * (z + 1) - 1
    assert expand("z^2", at=2).iterate(3).truncate(2).to_dict() == {(0,): 2**8, (1,): 8 * 2**7}
    n, (u, v) = 10**6, SeriesMap([x + y, y + 1]).iterate(10**6)
    assert (u, v) == (x + n * y + comb(n, 2), y + n)
    value, slope = 3, 1
    for _ in range(500):
        value, slope = (value**2 + 1) % 1009, 2 * value * slope % 1009
    assert coefficients(expand("z^2 + 1", at=3, over=GF(1009)).iterate(500), 2) == [value, slope]


@pytest.mark.parametrize(("f", "n"), [(2 * z + z**2, 10**100), (z**2 + 1, 100)])
def test_huge_coefficients_are_refused(f, n):
    with pytest.raises(LimitError, match="digits"):
        f.iterate(n)


@pytest.mark.parametrize("over", [QQ, ZZ])
def test_the_derivation_of_nagatas_map(over):
    F = make_map("x, y, z", NAGATA, over)
    V = make_map("x, y, z", ["-2y(xz + y^2)", "z(xz + y^2)", "0"], over)
    assert F.vector_field().agrees_with(V, 12) and V.flow().agrees_with(F, 12)


def test_over_the_integers_only_a_fraction_in_the_result_raises():
    T = SeriesRing("z", ZZ)
    assert coefficients(T("z/(1 - 2z)").iterate(Fraction(1, 2)), 9) == [0] + [1] * 8
    with pytest.raises(NotInvertibleError, match="1 by 2 in ZZ"):
        T("z/(1 - z)").iterate(Fraction(1, 2)).truncate(3)


@pytest.mark.parametrize(
    ("t", "value"),
    [
        ("1/2", mpq(1, 2)),
        (" 0.25", mpq(1, 4)),
        ("-2^20", -(2**20)),
        (Fraction(-6, 2), -3),
        pytest.param(sympy and sympy.Rational(2, 3), mpq(2, 3), marks=needs("sympy")),
        pytest.param(numpy and numpy.int64(7), 7, marks=needs("numpy")),
    ],
)
@pytest.mark.parametrize("over", [QQ, GF(5)])
def test_a_number_is_not_reduced_modulo_p(t, value, over):
    f, rational = (SeriesRing("z", K)("z + z^2").iterate(u) for K, u in [(over, t), (QQ, value)])
    assert coefficients(f, 30) == list(map(over, coefficients(rational, 30)))
    assert coefficients(rational, 4) == [0, 1, value, value * (value - 1)]


@needs("flint", "sympy")
def test_a_name_a_constant_and_a_coefficient():
    K = QQ.parameters("a")
    f = SeriesRing("z", K)("z/(1 - a*z)")
    times = {"t": "t", "a": "a", "a + 1": "a + 1", "pi": "pi", "sqrt(2)": "sqrt(2)"}
    for t, text in [*times.items(), (sympy.Symbol("n"), "n"), (K("1/a"), "1/a")]:
        g = f.iterate(t)
        assert g.agrees_with(g.ring(f"z/(1 - ({text})*a*z)"), 6)
        assert SeriesMap([f.ring("a*z^2")]).flow(t)[0].agrees_with(g, 6)
    assert f.iterate("aa").ring.over == K.parameters("aa")
    gaussian = SeriesRing("z", QQ.extension("i^2 + 1"))
    assert gaussian("z/(1 - z)").iterate("I").agrees_with(gaussian("z/(1 - i*z)"), 6)
    assert f.ring("a*z").iterate(K(2)) == f.ring("a^2*z")
    T = SeriesRing("z, t")
    assert T((z / (1 - z)).iterate("t")).agrees_with(T("z/(1 - t*z)"), 9)


@needs("flint", "sympy")
def test_conditions_stay():
    f = expand("z + sqrt(a^2 + z)*z^2", parameters="a")
    for g in f.iterate(30), f.iterate("1/2"), f.iterate("t"), SeriesMap([f]).vector_field():
        assert g.conditions == f.conditions == ("a > 0",)
    c = f.coefficient(2)
    assert (z + z**2).iterate(c).conditions == ("a > 0",)


@pytest.mark.parametrize(("at", "below"), [("inf", False), ("-inf", False), (0, True)])
def test_a_series_on_one_side_of_its_point(at, below):
    f = PuiseuxRing("x", at=at, below=below)("x + x^2" if below else "x + 1 + 1/x")
    half = f.iterate("1/2")
    assert half(half).agrees_with(f, 8) and f.iterate(3).agrees_with(f(f(f)), 8)
    assert f.iterate(-2)(f(f)).agrees_with(f.iterate(0), 8)
    assert f.iterate(0) == f.ring.gens[0]


def test_an_iterate_in_a_definition_and_in_an_equation():
    f, g, h = R.undefined(), R.undefined(), R.undefined(valuation=1)
    f.define(z + z * f.iterate("1/2"))
    half = f.iterate("1/2")
    assert half(half).agrees_with(f, 9) and f.agrees_with(z + z * half, 9)
    R.define_implicitly([(h, [1])], [h.iterate(2) - sin(z)])
    assert h.coefficient(7) == mpq(-53, 40320)
    u = R.undefined(valuation=1)
    R.define_implicitly([(u, [1])], [u.iterate("1/2") - sin(z)])
    with pytest.raises(SeriesError, match="such as a fractional iterate"):
        u.truncate(4)
    iterate = g.iterate("1/2")
    g.define(1 + z)
    with pytest.raises(SeriesError, match="the value of its argument is 1"):
        iterate.truncate(3)


@pytest.mark.parametrize("way", WAYS)
def test_a_whole_iterate_needs_only_the_coordinates_that_it_rests_on(way):
    with WAYS[way]():
        G = expand(["x/(1 - x)", "y + O(x, y)^3"]).iterate(100)
        assert G[0].truncate(12).coefficient(11, 0) == 100**10
        with pytest.raises(UnknownTermsError):
            G[1].component(3)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: SeriesMap([x]).iterate(2), "must be square"),
        (lambda: SeriesMap([x]).vector_field(), "must be square"),
        (lambda: SeriesMap([x]).flow(), "must be square"),
        (lambda: x.iterate(2), "SeriesMap([f1, ..., fn]).iterate(t)"),
        (lambda: (1 + sin(z)).iterate(2), "keep the point z = 0 fixed, but its value there is 1"),
        (lambda: (1 + z).iterate(-1), "around a fixed point, with at="),
        (lambda: (1 + z).iterate("1/2"), "around a fixed point, with at="),
        (lambda: SeriesMap([1 + z]).vector_field(), "around a fixed point, with at="),
        (lambda: (z**2).iterate(-2), "singular"),
        (lambda: SeriesMap([y, x]).iterate("1/2"), "but L is [[0, 1], [1, 0]]"),
        (lambda: SeriesMap([-z]).vector_field(), "unipotent"),
        (lambda: SeriesMap([z]).flow(), "nilpotent linear part"),
        (lambda: SeriesMap([1 + z**2]).flow(), "must be 0 at z = 0, but its value is 1"),
        (lambda: z.iterate("z"), "z is a variable"),
        (lambda: z.iterate("inf"), "t must be finite"),
        (lambda: expand("z^2 + 1", over=GF(7)).iterate(10**5), "past 10,000 steps"),
        (lambda: expand("2*x + 1", at="inf").iterate("1/2"), "as a map of u = 1/(x) near 0"),
        (lambda: z.iterate("s + t"), "the name s is unknown"),
        (lambda: expand("x + sqrt(x)", at="inf").iterate("1/2"), "have no roots"),
        (
            lambda: expand("z + z^2", over=GF(3)).iterate("1/6").truncate(20),
            "ends before degree 2: there its sum must divide by 6",
        ),
        (
            lambda: expand("z + z^2", over=GF(9)).iterate("a").truncate(20),
            "ends before degree 4: there its sum must divide by 3",
        ),
    ],
)
def test_an_error_names_the_cause(call, message):
    with pytest.raises(SeriesError, match=re.escape(message)):
        call()


def test_the_ways_out_work():
    with pytest.raises(SeriesError) as error:
        (4 * z + z**2).iterate(Fraction(1, 2))
    call = re.search(r"solve_implicit\(.*\)", str(error.value))[0]
    f = eval(call, {"solve_implicit": solve_implicit})["f"]
    assert f(f).agrees_with(f.ring("4*x + x^2"), 9)

    with pytest.raises(SeriesError) as error:
        SeriesMap([1 + z]).flow()
    T = SeriesRing("z, t")
    names = {"SeriesMap": SeriesMap, "t": T("t"), "V": SeriesMap([T("1 + z")])}
    flow = eval(re.search(r"SeriesMap.*\)", str(error.value))[0], names)
    assert flow[0].agrees_with(T("(1 + z)*exp(t) - 1"), 7)


def test_what_is_no_time_and_no_operator():
    F = SeriesMap([x + y**2, y])
    for call in lambda: F**2, lambda: F**-1, lambda: F @ F:
        with pytest.raises(TypeError, match=r"F\(F\), and F.iterate\(n\)"):
            call()
    with pytest.raises(TypeError, match="Fraction"):
        F.iterate(0.5)
    with pytest.raises(TypeError, match="Give a name"):
        F.iterate(x)
    with pytest.raises(AttributeError, match=r"SeriesMap\(\[f\]\).vector_field"):
        z.vector_field()


@needs("numpy")
def test_a_map_is_still_a_vector_beside_an_array():
    F = SeriesMap([x, y])
    assert F @ numpy.array([2, 3]) == 2 * x + 3 * y
    assert list(F ** numpy.array([2, 3])) == [x**2, y**3]
