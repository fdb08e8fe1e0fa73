"""RR and CC against exact coefficients, mpmath and closed forms."""

import cmath
import math
import pickle
from fractions import Fraction
from random import Random

import pytest

from lazyseries import (
    CC,
    GF,
    QQ,
    RR,
    NotInvertibleError,
    PuiseuxRing,
    SeriesError,
    SeriesMap,
    SeriesRing,
    UndecidableError,
    exp,
    expand,
    invert,
    solve_implicit,
)
from lazyseries.cli.main import main
from lazyseries.core.formulas.functions.table import FUNCTIONS
from tests.calls import check_call, each_call
from tests.support import METHODS, SEED, needs, numpy, rounds, run_python, sympy

pytestmark = needs("numpy")


def assert_close(found, expected, order, within=1e-11):
    """Each degree is within a fraction of the largest exact coefficient up to it."""
    largest = 0
    for degree in range(order):
        ours, exact = found.component(degree).to_dict(), expected.component(degree).to_dict()
        largest = max([largest, *(abs(float(c)) for c in exact.values())])
        for m in ours.keys() | exact.keys():
            assert abs(ours.get(m, 0) - float(exact.get(m, 0))) <= within * largest


def random_formulas(random, names):
    """A map whose linear part is near the identity."""

    def number():
        return random.randint(-30, 30) / 100

    def linear():
        return " + ".join(f"({number()})*{x}" for x in random.sample(names, min(len(names), 2)))

    shapes = ["sin({})*({})", "exp(({})*({})) - 1", "({})^2/(1 + {})", "({})*(sqrt(1 + {}) - 1)"]
    shapes += ["log(1 + ({})^2)*cos({})", "({})^3 + atan({})^2"]
    terms = [random.choice(shapes).format(linear(), linear()) for _ in range(2 * len(names))]
    return [f"{x} + ({linear()})/2 + {terms.pop()} + {terms.pop()}" for x in names]


@needs("flint", "sympy")
@each_call("floats")
def test_cases(case):
    check_call(case)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("names", "order"), [("x", 16), ("xy", 9), ("xyz", 6)])
def test_inverses_are_the_exact_ones_rounded(names, order, method):
    for seed in range(rounds(2)):
        formulas = random_formulas(Random(SEED + seed), list(names))
        exact = invert(formulas, list(names))
        for g, h in zip(invert(formulas, list(names), over=RR, method=method), exact, strict=True):
            assert_close(g, h, order, 1e-9)


@pytest.mark.parametrize("over", [RR, CC], ids=str)
@pytest.mark.parametrize(("names", "order"), [("x", 40), ("xy", 14), ("xyz", 10)])
def test_a_jump_steps_and_a_pickle_give_the_same_bits(names, order, over):
    for seed in range(rounds(2)):
        formulas = random_formulas(Random(SEED + seed), list(names))
        jumped, stepped, stored = (invert(formulas, list(names), over=over) for _ in range(3))
        jumped[0].component(order)
        steps = [[p.to_dict() for p in stepped.component(d)] for d in range(order + 1)]
        stored.truncate(order // 2)
        for G in jumped, stepped, pickle.loads(pickle.dumps(stored)):
            assert [[p.to_dict() for p in G.component(d)] for d in range(order + 1)] == steps


@needs("sympy")
@pytest.mark.parametrize(
    "name", [f.name for f in FUNCTIONS.values() if f.derivative and not f.calls]
)
def test_values_on_and_off_the_cuts_are_those_of_mpmath(name):
    import mpmath

    for z in 0.3, 2.5, -2.5, 2.5j, -2.5j, 0.4j, 0.3 - 1.7j:
        value = SeriesRing("x", CC)(f"x + {name}({CC.text(z)})").coefficient(0)
        assert value == pytest.approx(complex(getattr(mpmath, name)(z)), rel=1e-14)


def test_complex_values_need_only_numpy():
    code = "from lazyseries import *; print(expand('asin(x)', at=0.5j).coefficient(0).imag)"
    found = run_python(code, without=("sympy", "mpmath", "flint"))
    assert float(found) == pytest.approx(math.asinh(0.5))


def test_the_side_of_a_cut():
    assert expand("log(-1 - i*x)", over=CC).coefficient(0) == pytest.approx(-1j * math.pi)
    assert expand("sqrt(-4 + i*x)", over=CC).coefficient(0) == pytest.approx(2j)
    with pytest.raises(SeriesError, match="not real"):
        expand("log(x)", at=-1.0)


@pytest.mark.parametrize("exponent", [0.5, 0.1, -2.0, math.pi, 0.123456789, Fraction(1, 10**9)])
def test_powers_keep_their_digits(exponent):
    (x,) = SeriesRing("x", RR).gens
    expected = exponent * (exponent - 1) / 2 * 3 ** (exponent - 2)
    assert ((3 + x) ** exponent).coefficient(2) == pytest.approx(expected, rel=1e-13, abs=0)


@needs("sympy")
def test_floats_choose_the_ring():
    x = sympy.Symbol("x")
    assert expand("x*y", at=numpy.array([0.5, 1])).ring.over is RR
    assert expand("x*y", at={"y": numpy.float32(2)}).ring.over is RR
    assert expand("x", at=1j).ring.over is expand(x + 0.5 * sympy.I).ring.over is CC
    assert expand("1/x", at=math.inf).ring.over is expand("0.5*x").ring.over is QQ
    for refused in lambda: expand("x", at=0.5, over=QQ), lambda: SeriesRing("x")(x / 2.0):
        with pytest.raises(TypeError, match="floating-point"):
            refused()


@needs("flint", "sympy")
def test_floats_for_parameters():
    f = expand("sqrt(a^2 + x)*sin(b)", parameters="a, b")
    g = pickle.loads(pickle.dumps(f.subs(a=0.3, b=2)))
    assert g.coefficient(1) == pytest.approx(math.sin(2) / 0.6, rel=1e-15)
    assert f.subs(a=2, b=1j).coefficient(0) == pytest.approx(2 * cmath.sin(1j))
    with pytest.raises(SeriesError, match="a > 0"):
        f.subs(a=-0.3, b=1.0)
    with pytest.raises(SeriesError, match="!= 0"):
        expand("1/(10*a - 1 + x)", parameters="a").subs(a=0.1)
    with pytest.raises(TypeError, match="b is left"):
        f.subs(a=0.3)


def test_numpy_scalars_on_either_side():
    x, y = SeriesRing("x, y", RR).gens
    half, two = numpy.float32(0.5), numpy.float64(2)
    assert half * x + y / two - numpy.int64(3) + (two - x) == x.ring("-x/2 + y/2 - 1")


def test_exact_series_are_rounded_once():
    assert SeriesRing("x", RR)(expand("exp(x)")).coefficient(30) == 1 / math.factorial(30)
    assert PuiseuxRing("x", CC)(expand("1/sin(x)")).coefficient(3) == 7 / 360
    with pytest.raises(SeriesError, match="different rings"):
        SeriesRing("x", RR)(expand("x", over=GF(5)))


@pytest.mark.parametrize(("over", "c"), [(RR, -1e-7 / 3), (RR, 1e22), (CC, 1e-9 - 2j / 3)])
def test_the_text_reads_back(over, c):
    R = SeriesRing("x, y", over)
    f = exp(c * R("x") + R("y/7"))
    assert R(repr(f)).truncate(3) == f.truncate(3)


def test_code_and_functions():
    g = invert("x + sin(x)", at=0.5)
    space = {}
    exec(g.to_code(12, "python"), space)
    y = 0.55 + math.sin(0.55)
    assert space["f"](y) == g.to_function(12)(y) == pytest.approx(0.55, abs=1e-14)


def test_a_small_coefficient_is_not_zero():
    (x,) = SeriesRing("x", RR).gens
    assert (x * (1 + 2**-52) - x).coefficient(1) == 2**-52
    assert (1 / (x + 1e-30)).coefficient(0) == pytest.approx(1e30)
    with pytest.raises(SeriesError, match="1e-30"):
        exp(x)(x + 1e-30).coefficient(1)
    assert solve_implicit("y = x + 1e-30", "y", over=RR)["y"].coefficient(0) == 1e-30
    with pytest.raises(NotInvertibleError, match="does not divide"):
        expand("(x + 1e-9*y)/x", over=RR)


@pytest.mark.parametrize("names", ["x", "x, y"])
def test_a_sum_keeps_its_brackets(names):
    R = SeriesRing(names, RR)
    x, origin = R.gens[0], [0] * len(R.gens)
    for f in [1e-20 + (exp(x) - 1), 1e-20 - 3 * (exp(x) - 1), R("1e-20 + (exp(x) - 1)")]:
        assert f.coefficient(*origin) == 1e-20
    assert ((exp(x) - 1) + 1e-20).coefficient(*origin) == 1e-20
    assert (exp(1 + x) + (1e17 * exp(x) - 1e17)).coefficient(*origin) == math.e


def test_rounding_is_forgiven_where_a_value_must_be_zero():
    (x,) = SeriesRing("x", RR).gens
    off = (x + 0.1) * 3 - 0.3
    assert off.coefficient(0) != 0
    assert exp(x)(off).coefficient(2) == 4.5
    assert off.revert().coefficient(1) == pytest.approx(1 / 3)
    assert solve_implicit("sin(y) = x", "y", at={"y": math.pi})["y"].coefficient(1) == -1
    circle = solve_implicit("x^2 + y^2 = 2", "y", at={"x": 0.3, "y": math.sqrt(1.91)})["y"]
    assert circle.coefficient(1) == pytest.approx(-0.3 / math.sqrt(1.91))


def test_initial_values_may_be_off_by_rounding():
    R = SeriesRing("x", RR)
    f, g, h = R.undefined(), R.undefined(), R.undefined()
    R.define_implicitly([(f, [3, 0.3])], [f.derivative() - 0.1 * f])
    assert f.coefficient(4) == pytest.approx(3e-4 / 24)
    R.define_implicitly([(g, [0.7])], [0.3 * g * g - 0.147 - R("x")])
    assert g.coefficient(2) == pytest.approx(-0.7 / 8 / 0.147**2)
    R.define_implicitly([(h, [3, 0.3001])], [h.derivative() - 0.1 * h])
    with pytest.raises(SeriesError, match="contradict"):
        h.coefficient(3)


def test_the_command_line(capsys):
    main(["invert", "x + i*x^2/4", "--over", "CC", "--order", "3"])
    assert "-0.25*i*x^2" in capsys.readouterr().out
    assert main(["check", "x + y^2", "y", "--over", "RR"])
    assert "exact coefficients" in capsys.readouterr().err


@pytest.mark.parametrize(
    "formula",
    [
        "(exp(0.1*x) - 1 - 0.1*x - 0.005*x^2)/x^3",
        "1/sin(0.3*x) - 1/(0.3*x)",
        "coth(0.7*x) - 1/(0.7*x) + y",
        "sin(0.3*x + 0.007*y)/(0.3*x + 0.007*y)",
        "(0.1*x + 0.7*y)*(1 + x + 0.3*y^2)^2/((0.1*x + 0.7*y)*(1 + x + 0.3*y^2))",
    ],
)
def test_poles_cancel(formula):
    assert_close(expand(formula, over=RR), expand(formula), 12)


def test_a_divisor_that_may_be_zero_is_refused():
    with pytest.raises(UndecidableError, match="rounding error"):
        expand("x^3/(exp(0.1*x) - 1 - 0.1*x - 0.005*x^2)", over=RR)


def linear_map(matrix):
    n = len(matrix)
    return SeriesRing([f"x{k}" for k in range(n)], RR).from_arrays(numpy.eye(n), matrix.T)


def test_singularity_does_not_depend_on_units():
    random = numpy.random.default_rng(SEED)
    for _ in range(rounds(20)):
        n = random.integers(2, 7)
        rows, columns = 10.0 ** random.integers(-60, 60, (2, n))
        good = numpy.eye(n) + random.uniform(-0.5, 0.5, (n, n)) / n
        found = linear_map(rows[:, None] * good * columns).inverse().to_arrays(2)[1].T
        assert columns[:, None] * found * rows == pytest.approx(numpy.linalg.inv(good), abs=1e-11)
        bad = random.normal(size=(n, n - 1)) @ random.normal(size=(n - 1, n))
        with pytest.raises(NotInvertibleError, match="singular"):
            linear_map(rows[:, None] * bad * columns).inverse()


def test_extreme_scales_and_a_slope_that_is_rounding():
    x, y = SeriesRing("x, y", RR).gens
    assert SeriesMap([x + 1e20 * y, y]).inverse()[0].coefficient(0, 1) == -1e20
    G = SeriesMap([1e-300 * (x + y), 1e300 * (y - x)]).inverse()
    assert G[0].coefficient(1, 0) == pytest.approx(5e299)
    with pytest.raises(NotInvertibleError, match="singular"):
        SeriesMap([(0.1 + 0.2) * x - 0.3 * x + y * y, y]).inverse()


@pytest.mark.parametrize("names", ["x", "x, y", "x, y, z"])
def test_an_overflow_leaves_the_degrees_below(names):
    R = SeriesRing(names, RR)
    f = 1 / (1 - 1e30 * sum(R.gens))
    with pytest.raises(SeriesError, match=r"degree 12.*overflows"):
        f.component(12)
    assert f.coefficient(9, *[0] * (len(R.gens) - 1)) == pytest.approx(1e270)


def test_proofs_are_refused():
    F = expand(["x + y^2", "y"], over="RR")
    proofs = [F.is_keller, F.is_automorphism, F.polynomial_inverse, lambda: F.pascal_index(3)]
    for proof in [*proofs, lambda: F.polynomial_inverse(2), lambda: F.satisfies_symmetry(2, 4)]:
        with pytest.raises(UndecidableError, match="exact coefficients"):
            proof()


@pytest.mark.parametrize(
    "call",
    [
        lambda: invert("sin(x)", at=math.pi / 2),
        lambda: invert(["x", "cos(y)"], at=[0, math.pi]),
        lambda: expand("tan(x)", at=math.pi / 2),
        lambda: expand("tanh(x)", at=1.5j * math.pi),
    ],
)
def test_the_float_next_to_a_pole_or_a_critical_point_is_refused(call):
    with pytest.raises(SeriesError, match="rounding error"):
        call().truncate(2)


def test_a_point_near_those_is_not():
    a = 1.57079632679
    assert invert("sin(x)", at=a).coefficient(1) == pytest.approx(1 / math.cos(a))
    assert expand("tan(x)", at=a).coefficient(0) == math.tan(a)
    assert invert("exp(x)", at=-100.0).coefficient(1) == pytest.approx(math.exp(100))


@needs("flint", "sympy")
def test_a_coefficient_takes_floats_for_its_parameters():
    c = expand("sqrt(k^2 + x)", parameters="k").coefficient(1)
    assert type(c.subs(k=0.25)) is float and c.subs(k=0.25) == 2
    assert expand("x/k", parameters="k").coefficient(1).subs(k=2j) == -0.5j
    with pytest.raises(SeriesError, match="k > 0"):
        c.subs(k=-0.25)


def test_the_way_from_floats_to_an_exact_ring():
    f, R = SeriesRing("x", RR)("0.1*x"), SeriesRing("x")
    with pytest.raises(SeriesError, match=r"map_coefficients\(Fraction, over=QQ\)"):
        R(f)
    assert f.map_coefficients(Fraction, over=QQ).coefficient(1) == Fraction(0.1)


def test_two_regular_solutions_are_no_singular_point():
    with pytest.raises(SeriesError, match=r"0\.6: the equations have 2 solutions"):
        solve_implicit("x^2 + y^2 = 1", "y", at={"x": 0.6})


@pytest.mark.parametrize("unit", [1.0, 1 + 2j])
def test_sums_at_repeated_places_on_an_old_numpy(unit, monkeypatch):
    monkeypatch.setattr("lazyseries.coefficients.floats.vectors._has_quick_add_at", lambda: False)
    R = SeriesRing("x, y, z, w", CC if unit.imag else RR)
    f = 1 / (1 - unit * sum(R.gens))
    assert (f * f).coefficient(2, 2, 2, 2) == pytest.approx(9 * 2520 * unit**8)
