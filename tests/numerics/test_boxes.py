"""Boxes by their ends, relative errors, and the places that are no end of a branch."""

import json
import math
import pickle
import random
from statistics import NormalDist

import gmpy2
import pytest

from lazyseries import (
    RR,
    SeriesError,
    SeriesRing,
    ToleranceError,
    atan2,
    expand,
    invert,
    solve_implicit,
)
from lazyseries.cli.main import main
from lazyseries.numerics.approximations import rays
from tests.support import SEED, needs, numpy, sympy, thorough

pytestmark = needs("numpy", "flint", "sympy")


def solution(*equations, unknowns="y", **options):
    return solve_implicit(list(equations), unknowns, **options)["y"]


def assert_holds(a, low, high, function, tolerance, relative=False):
    near = [s * 10.0**-k for k in range(1, 30, 2) for s in (-1, 1)]
    for x in [*numpy.linspace(low, high, 401).tolist(), *near, 0.0, 1.0]:
        if low <= x <= high:
            assert abs(a(x) - function(x)) <= tolerance * (abs(function(x)) if relative else 1), x
    assert "measured" in repr(a)


def sinc(x):
    return math.sin(x) / x if x else 1


def slow(*case):
    return pytest.param(*case, marks=thorough)


@pytest.mark.parametrize(
    ("build", "low", "high", "function"),
    [
        (lambda: expand("atan2(1, 1 + x)"), -9, 2, lambda x: math.atan2(1, 1 + x)),
        (lambda: expand("atan2(1, 1 + x)", over=RR), -9, 2, lambda x: math.atan2(1, 1 + x)),
        (lambda: atan2(expand("x"), expand("x - 1")), 0, 5, lambda x: math.atan2(x, x - 1)),
        (lambda: expand("sin(x)/x", at=1), 0, 3, sinc),
        (lambda: expand("sin(x)/x", at=1.0), -20, 30, sinc),
        slow(lambda: expand("(1 - cos(x))/x^2", at=1), -40, 50, lambda x: sinc(x / 2) ** 2 / 2),
        (lambda: expand("sqrt(1 - x^2)"), -1, 1, lambda x: math.sqrt((1 - x) * (1 + x))),
        (lambda: expand("sqrt(x^2 + x^4)"), 0, 3, lambda x: x * math.hypot(x, 1)),
        (lambda: expand("acosh(1 + x)"), 0, 9, lambda x: 2 * math.asinh(math.sqrt(x / 2))),
        (lambda: expand("log(x)", at=1), 1e-300, 2, math.log),
        slow(lambda: invert("erfc(-x/sqrt(2))/2"), 1e-10, 0.5, NormalDist().inv_cdf),
        (
            lambda: expand("atan(x) + exp(-10^6*(x - 1)^2)"),
            -1,
            4,
            lambda x: math.atan(x) + math.exp(-1e6 * (x - 1) ** 2),
        ),
        (lambda: expand("integral(sin(t)/t, t, 0, x)"), -5, 5, lambda x: float(sympy.Si(x))),
        (lambda: expand("x/tan(x)"), -3, 2, lambda x: math.cos(x) / sinc(x)),
        slow(lambda: expand("x*gamma(x)", at=1), -0.5, 3, lambda x: math.gamma(x + 1)),
        (lambda: expand("sqrt(cosh(x)^2 - sinh(x)^2) + x"), -25, 25, lambda x: 1 + x),
        (lambda: expand("exp(-10^8*(x - 1)^2)"), -1, 2.1, lambda x: math.exp(-1e8 * (x - 1) ** 2)),
        (
            lambda: expand("(exp(x) - exp(1))/(x - 1)", at=1.0),
            -4,
            3,
            lambda x: math.e * (math.expm1(x - 1) / (x - 1) if x != 1 else 1),
        ),
        (
            lambda: expand("gamma(x)", at=2).derivative().integral(),
            1.5,
            2,
            lambda x: math.gamma(x) - 1,
        ),
        (lambda: expand("integral(2*exp(-x^2)/sqrt(pi), x)"), -1, 2, math.erf),
        slow(
            lambda: expand("integral(1/sqrt(x - x^2), x)"), 0, 0.5, lambda x: 2 * math.asin(x**0.5)
        ),
        slow(lambda: invert("integral(1/(1 + x^2), x)"), -0.5, 0.7, math.tan),
        slow(lambda: solution("y' = 1 + y^2", "y(0) = 0"), -1, 1.5, math.tan),
        (lambda: solution("x*y'' + 2*y' + x*y = 0", "y(0) = 1"), -1, 2, sinc),
        slow(lambda: solution("y' = y", "y(0) = 1", over=RR).derivative(), -1, 2, math.exp),
        slow(lambda: solution("y = 1 + integral(y^2, x)"), -0.3, 0.5, lambda x: 1 / (1 - x)),
        slow(
            lambda: solution("y' = w", "w' = -y", "y(0) = 0", "w(0) = 1", unknowns="y, w"),
            -1,
            3,
            math.sin,
        ),
    ],
)
def test_a_box_by_its_ends(build, low, high, function):
    f = pickle.loads(pickle.dumps(build()))
    assert_holds(f.approximate([(low, high)], 1e-10), low, high, function, 1e-10)


@pytest.mark.parametrize(
    ("build", "low", "high", "function"),
    [
        (lambda: expand("exp(x) - 1"), -30, 30, math.expm1),
        (lambda: expand("sqrt(1 - cos(x))"), 0, 0.1, lambda x: 2**0.5 * math.sin(x / 2)),
        (lambda: solution("y' = -y^2", "y(0) = 1"), 0, 2, lambda x: 1 / (1 + x)),
        (lambda: expand("erfc(x)"), -1, 20, math.erfc),
        (lambda: invert("exp(x)"), 1e-3, 1e3, math.log),
        (lambda: invert("x^2"), 0, 7, math.sqrt),
        (lambda: expand("sin(x)", at="pi"), 2, 4, math.sin),
        (lambda: expand("x^20"), -1, 1e-3, lambda x: x**20 if abs(x) > 1e-15 else 0),
    ],
)
def test_a_relative_tolerance(build, low, high, function):
    a = build().approximate([(low, high)], 1e-12, relative=True)
    assert "relative error" in a.to_code("c")
    for x in [*numpy.linspace(low, high, 301).tolist(), 1e-9, 1 + 1e-15, math.pi, 0.0]:
        if low <= x <= high:
            assert abs(a(x) - function(x)) <= 1e-12 * abs(function(x)), x


def test_a_very_wide_box_is_right_at_every_scale():
    a = invert("x*exp(x)").approximate([(0, 1e30)], 1e-11)
    for w in numpy.linspace(0, 64, 999):
        assert a(w * math.exp(w)) == pytest.approx(w, abs=1e-11)


def test_each_limit_on_the_steps_gives_a_plan_or_a_refusal(monkeypatch):
    errors = []
    for most in range(30, 46):
        monkeypatch.setattr(rays, "_MOST_STEPS", most / 8)
        try:
            assert expand("x").approximate(1)(1) == 1
        except ToleranceError as error:
            errors.append(str(error))
    assert 0 < len(errors) < 16 and all("all the steps" in text for text in errors)


def test_a_narrow_box_far_from_zero():
    a = invert("log(x)", at=10**9).approximate(1e-6, 1e-4)
    assert a(y := math.log(10**9 + 900)) == pytest.approx(math.exp(y), abs=1e-4)


def test_an_even_root_at_a_point_that_is_no_float():
    a = invert("x*exp(x)", at=-1).approximate(0.01, 1e-6)
    assert a(-0.9 * math.exp(-0.9)) == pytest.approx(-0.9, abs=1e-6)


@pytest.mark.parametrize(
    ("formula", "low"), [("1/(1 + exp(-x))", 0), ("1 + 1/cosh(x)", 1), ("2*atan(sinh(x))/pi", -1)]
)
def test_the_python_code_goes_through_an_overflow(formula, low):
    a = pickle.loads(pickle.dumps(expand(formula).approximate(1000)))
    exec(a.to_code("python"), scope := {})
    assert (scope["f"](-1000.0), scope["f"](1000.0)) == pytest.approx((low, 1))


def test_boxes_in_two_variables():
    draw, box = random.Random(SEED), [(-2, 3), (0.1, 1)]
    angle = expand("atan2(y, x)", at=[1, 1]).approximate(box, 1e-11, relative=True)
    removable = expand("sin(x)/x*cos(y)", at=[1, 1]).approximate({"y": box[1], "x": box[0]}, 1e-9)
    for x, y in [(0.0, 0.1), *([draw.uniform(*ends) for ends in box] for _ in range(200))]:
        assert angle(x, y) == pytest.approx(math.atan2(y, x), rel=1e-11)
        assert removable(x, y) == pytest.approx(sinc(x) * math.cos(y), abs=1e-9)


@thorough
def test_an_integral_in_two_variables():
    a = expand("integral(y*exp(x*y), x)").approximate([(0, 1), 0.5], 1e-9)
    assert a(1, -0.5) == pytest.approx(math.expm1(-0.5), abs=1e-9) and "measured" in repr(a)


def test_a_recursive_definition_is_measured_and_a_functional_equation_estimated():
    R = SeriesRing("x")
    f = R.undefined()
    f.define(1 + f.integral())
    assert_holds(f.approximate(1, 1e-6), -1, 1, math.exp, 1e-6)
    a = solution("y = x + y(x^2)", "y(0) = 0").approximate(0.5, 1e-6)
    assert a(0.5) == pytest.approx(sum(0.5**2**k for k in range(9)), abs=1e-6)
    assert "estimated" in repr(a)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: expand("atan2(1 + x, -1)").approximate(2), "x = -1, .* jump of atan2"),
        (lambda: expand("atan(1/x)", at=1).approximate(2), "x = 0, where it has a pole or"),
        (lambda: expand("x/sin(x)", at=1).approximate([(-4, 3)]), r"\[\(-3.137, 3.0\)\]"),
        (lambda: expand("sqrt(x^2 + x^4)").approximate(1), "kink"),
        (lambda: expand("(x^2)^(3/2)").approximate([(-1, 0)]), "kink"),
        (lambda: expand("integral(acos(cos(x)), x)").approximate(1), "kink"),
        (lambda: expand("log(1 - x)").approximate(1), "x = 1,"),
        (lambda: expand("x + 1e-22/(x - 1)").approximate(2), "x = 1,"),
        (lambda: expand("sin(x)").approximate([(-1, 4)], relative=True), "3.14.* a zero"),
        (lambda: expand("x*(x - 1/10)^2").approximate(4, 1e-3, relative=True), "0.1 it has a zero"),
        (lambda: expand("1 - x").approximate([(0, 1)], relative=True), "x = 1 it has a zero"),
        (lambda: expand("x + y^2").approximate(1, relative=True), "a zero"),
        slow(
            lambda: solution("y' = 30*y + exp(-400*(x - 1/2)^2)/10^14", "y(0) = 0").approximate(1),
            "equation",
        ),
        slow(
            lambda: expand("integral(x + exp(-900*(y - 4/5)^2), x)").approximate(1, 1e-6),
            "integral",
        ),
        slow(
            lambda: solution("y = x + y(x^2)/2 + exp(-10^5*(x - 1/4)^2)").approximate(0.3, 1e-6),
            "equation",
        ),
    ],
)
def test_what_is_refused(build, message):
    with pytest.raises(ToleranceError, match=message):
        build()


@pytest.mark.parametrize(
    ("formula", "extent", "message"),
    [
        ("x", [(1, 2)], "must hold the point x = 0"),
        ("x", [(1, -1)], "low < high"),
        ("x", [(0, math.inf)], "finite"),
        ("x", [(0, 1, 2)], "two finite numbers"),
        ("x", (0, 5), r"as in \[\(0, 5\)\]"),
        ("x*y", [(0, 5)], "one for each"),
    ],
)
def test_bad_boxes(formula, extent, message):
    with pytest.raises(SeriesError, match=message):
        expand(formula).approximate(extent)


def test_an_even_root_has_one_side():
    with pytest.raises(SeriesError, match="real only for x >= 0"):
        expand("sqrt(x)").approximate([(-1, 1)])


def test_a_parameter_may_be_called_relative():
    f = expand("relative*x", parameters="relative")
    assert f.approximate(1, relative=3)(1) == f.approximate(1, 1e-9, True, relative=3)(1) == 3


def test_the_users_precision_is_neither_used_nor_changed():
    context = gmpy2.get_context()
    try:
        gmpy2.set_context(gmpy2.context(precision=10, trap_divzero=True))
        a = expand("sin(x)/x", at="1/3").approximate(1)
        assert gmpy2.get_context().precision == 10
    finally:
        gmpy2.set_context(context)
    assert_holds(a, -0.6, 1.3, sinc, 1e-12)


def test_the_command_line(capsys):
    options = "--tolerance 1e-12 --extent -0.3..50 --relative --format json"
    assert main(["invert", "x*exp(x)", *options.split()]) == 0
    found = json.loads(capsys.readouterr().out)["approximation"]
    assert found["box"] == [[-0.3, 50]] and found["relative"]
    exec(found["python"], scope := {})
    assert scope["f"](2 * math.exp(2)) == pytest.approx(2, rel=1e-12)
    assert main(["invert", "x*exp(x)", "--tolerance", "1e-9", "--extent", "-1..50"]) == 1
    assert 'such as "-0.3675..50.0"' in capsys.readouterr().err


@needs("matplotlib")
def test_plot_takes_the_same_extents_and_shows_in_a_notebook(tmp_path):
    figure = expand("exp(x)", at=1).plot(5, [(0.5, 3)])
    assert figure.axes[0].lines[0].get_xdata()[[0, -1]].tolist() == [0.5, 3]
    axes = expand("x*y").plot(4, [2, (0, 1)]).axes[0]
    assert (axes.get_xlim(), axes.get_ylim()) == ((-2, 2), (0, 1))
    assert figure._repr_png_()[1:4] == expand("x").approximate(1).plot()._repr_png_()[1:4] == b"PNG"
    file = tmp_path / "f.svg"
    assert main(["expand", "x*y", "--order", "3", "--extent", "1, 0..2", "--plot", str(file)]) == 0
    assert file.exists()


@pytest.mark.parametrize("name", ["lround", "nearbyintf", "strlen", "time", "M_PI", "isnan", "y1"])
def test_names_that_c_reserves(name):
    with pytest.raises(SeriesError, match=f"'{name}' cannot name a function in C"):
        expand("x").to_code(2, "c", name)
    assert f"void my_{name}(" in expand("x").to_code(2, "c", f"my_{name}")
