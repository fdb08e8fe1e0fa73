"""Approximations against a branch that mpmath follows from the point."""

import ctypes
import math
import pickle
import random
import shutil
import subprocess
from fractions import Fraction
from itertools import product
from statistics import NormalDist

import pytest

from lazyseries import (
    GF,
    RR,
    SeriesError,
    SeriesRing,
    ToleranceError,
    expand,
    invert,
    solve_implicit,
)
from tests.support import SEED, cases, needs, numpy, rounds, sympy, thorough

numeric = needs("numpy", "flint", "sympy")


def followed(case, offsets):
    """Return points of the box, and there the inverse that is continued from the centre."""
    symbols, values = sympy.symbols(case["variables"]), case.get("parameters", {})
    F = sympy.Matrix([sympy.sympify(f, rational=True).subs(values) for f in case["formulas"]])
    rows = [*F, *F.jacobian(symbols)]
    n, function = len(F), sympy.lambdify(symbols, rows)

    def at(x):
        found = numpy.array([row + 0 * x[0] for row in function(*x)])
        return found[:n], found[n:].T.reshape(-1, n, n).astype(float)

    x = numpy.array(case["at"], numpy.longdouble)[:, None] + 0 * offsets
    centre = at(x)[0]
    points = (centre + offsets).astype(float)
    for part in [*numpy.sin(numpy.linspace(0, 1, 200) * math.pi / 2), 1, 1, 1]:
        for _ in range(2):
            value, jacobian = at(x)
            residual = (value - centre - part * (points - centre)).astype(float)
            x = x - numpy.linalg.solve(jacobian, residual.T[..., None])[..., 0].T
    return points, x


def in_c(code, folder, count):
    (folder / "f.c").write_text(code)
    command = ["cc", "-Wall", "-Werror", "-shared", "-fPIC", "-o", "f.so", "f.c", "-lm"]
    subprocess.run(command, cwd=folder, check=True)
    library, row = ctypes.CDLL(str(folder / "f.so")), ctypes.c_double * count

    def f(*point):
        library.f(row(*point), out := row())
        return list(out)

    return f


def check(case, folder=None):
    values, tolerance = case.get("parameters", {}), case["tolerance"]
    G = invert(case["formulas"], case["variables"], parameters=list(values), at=case["at"])
    a, n = G.approximate(case["extent"], tolerance, **values), len(case["extent"])
    inside = numpy.random.default_rng(SEED).uniform(-1.1, 1.1, (n, 150)).clip(-1, 1)
    units = numpy.concatenate([numpy.transpose(list(product((-1, 0, 1), repeat=n))), inside], 1)
    points, expected = followed(case, units * numpy.array(case["extent"])[:, None])
    error = abs(numpy.array(a(*points)) - expected).max()
    assert error <= tolerance and error / 10 <= a.error <= tolerance, case
    scope = {}
    exec(a.to_code("python"), scope)
    functions = [scope["f"], pickle.loads(pickle.dumps(a))]
    if folder and shutil.which("cc"):
        functions.append(in_c(a.to_code("c"), folder, n))
    for f in functions:
        found = numpy.transpose([f(*point) for point in points.T[:30].tolist()])
        assert abs(found - expected[:, :30]).max() <= tolerance, case


def sinc(x):
    return math.sin(x) / x if x else 1


def case_of(formulas, extent, tolerance=1e-12, at=None, **parameters):
    variables = list("xyz"[: len(formulas)])
    given = {"formulas": formulas, "variables": variables, "extent": extent, "tolerance": tolerance}
    return {"name": formulas[0], "at": at or [0] * len(formulas), "parameters": parameters, **given}


MORE = [
    case_of(["x - e*sin(x)"], [3.14], e=0.95),
    case_of(["x - e*sin(x)"], [7], 1e-11, e=0.9),
    case_of(["tanh(x)"], [0.99]),
    case_of(["x + log(x)"], [6], at=[1]),
    case_of(["x + y*z/5", "y + sin(x*z)/4", "z + x^2/6"], [0.7, 0.5, 0.6]),
    case_of(["exp(x)*cos(y)", "exp(x)*sin(y)"], [0.9, 2], 1e-10),
    case_of(["x - sin(x)/2"], [100]),
    case_of(["(x + x^3)/10^30"], [1e-29]),
]


@numeric
@pytest.mark.parametrize("case", cases("approximations") + MORE, ids=lambda case: case["name"])
def test_the_tolerance_holds_on_the_whole_box(case, tmp_path):
    if not case.get("refused"):
        return check(case, tmp_path)
    with pytest.raises(ToleranceError, match=r"as far as x = -0\.367879.*such as 0\.367"):
        check(case)


@numeric
@pytest.mark.parametrize(
    ("formula", "at", "extent", "f"),
    [
        ("gamma(x)", 3, 0.4, math.gamma),
        ("x*hypergeometric([1, 1], [2], x)", 0, 0.6, lambda x: -math.log1p(-x)),
    ],
)
def test_special_functions_are_formulas_too(formula, at, extent, f):
    G = invert(formula, at=at)
    a, centre = G.approximate(extent, 1e-9), float(G.ring.at[0])
    assert "measured" in repr(a)
    assert all(abs(f(a(y)) - y) < 1e-8 for y in (centre - extent, centre + extent))


@numeric
def test_a_pole_of_gamma_ends_the_box():
    with pytest.raises(ToleranceError, match=r"such as 0\.999"):
        expand("gamma(x)^2", at=1).approximate(1.5)


@numeric
def test_random_maps_of_the_plane():
    draw, parts, met = random.Random(SEED), ["x*y", "y^2", "x^3", "sin(x)*y", "exp(y) - 1"], 0
    for _ in range(count := rounds(4)):
        formulas = [f"{x} + ({draw.randint(-9, 9)}/30)*({draw.choice(parts)})" for x in "xy"]
        case = case_of(
            formulas, [draw.uniform(0.1, 0.7) for _ in "xy"], 10.0 ** -draw.randint(4, 12)
        )
        try:
            check(case)
            met += 1
        except ToleranceError as error:
            assert "fold" in str(error)
    assert 2 * met >= count


@numeric
@pytest.mark.parametrize(
    ("build", "low", "high", "function"),
    [
        (lambda: expand("sin(x)/x"), -3, 3, sinc),
        (lambda: expand("(1 - cos(x))/x^2"), -30, 30, lambda x: sinc(x / 2) ** 2 / 2),
        (lambda: expand("log(1 + x)/x"), -0.99, 0.99, lambda x: math.log1p(x) / x if x else 1),
        (lambda: invert("cos(x)"), -0.9, 1, math.acos),
        (lambda: invert("tan(x)"), -1000, 1000, math.atan),
        (lambda: expand("atan(x)").derivative(), -4, 4, lambda x: 1 / (1 + x * x)),
        (lambda: invert("sinh(x)").derivative(times=2), -5, 5, lambda x: -x / (1 + x * x) ** 1.5),
        (lambda: expand("atan(x)"), -50, 50, math.atan),
        (lambda: expand("exp(x)", at=1), 0, 2, math.exp),
        (lambda: invert("cos(x)"), 0, 1, math.acos),
        (lambda: invert("sinh(x)", over=RR), -9, 9, math.asinh),
        (
            lambda: invert("sinh(x)")(expand("sin(x)")) ** 2,
            -3,
            3,
            lambda x: math.asinh(math.sin(x)) ** 2,
        ),
        (
            lambda: solve_implicit("x^2 + y^3 = 1", "y")["y"],
            -0.9,
            0.9,
            lambda x: (1 - x * x) ** (1 / 3),
        ),
    ],
)
def test_expansions_roots_and_implicit_functions(build, low, high, function):
    f = build()
    a = f.approximate(float(f.ring.at[0]) - low)
    points = numpy.linspace(low, high, 5001)
    assert abs(a(points) - list(map(function, points))).max() <= 1e-12
    assert "measured" in repr(a) and f"{low} <= x <= {high}" in a.to_code("c")


@numeric
def test_a_formula_that_is_patched_at_its_point(tmp_path):
    a, scope = invert("coth(x) - 1/x").approximate(0.99, 1e-10), {}
    exec(a.to_code("python"), scope)
    functions = [scope["f"], pickle.loads(pickle.dumps(a))]
    if shutil.which("cc"):
        in_doubles = in_c(a.to_code("c"), tmp_path, 1)
        functions.append(lambda y: in_doubles(y)[0])
    for f in functions:
        assert f(0.0) == 0 and f(1e-9) == pytest.approx(3e-9, abs=1e-15)
        for x in 0.1, -0.5, 1, 2, -7, 99:
            assert f(1 / math.tanh(x) - 1 / x) == pytest.approx(x, abs=1e-10)


@numeric
def test_a_formula_that_has_no_value_on_an_axis():
    a = expand("sin(x)/x*cos(y)").approximate(2)
    for x, y in product((-2, 0, 0.3, 2), repeat=2):
        assert a(x, y) == pytest.approx(sinc(x) * math.cos(y), abs=1e-12)


@numeric
@thorough
def test_a_branch_point_just_outside_an_edge():
    a = invert(["r*cos(t)", "r*sin(t)"], "r, t", at=[1, 0]).approximate(0.999)
    x, y = numpy.meshgrid(numpy.geomspace(0.001, 0.1, 30), numpy.linspace(-0.03, 0.03, 601))
    assert abs(numpy.array(a(x, y)) - [numpy.hypot(x, y), numpy.arctan2(y, x)]).max() <= 1e-12


@numeric
@thorough
def test_steps_do_not_stray_between_the_samples():
    F = ["r*sin(t)*cos(p)", "r*sin(t)*sin(p)", "r*cos(t)"]
    a = invert(F, "r, t, p", at=[1, "pi/2", 0]).approximate(0.99, 1e-4)
    x, (y, z) = 0.01, numpy.random.default_rng(SEED).uniform(-0.3, 0.3, (2, 20_000))
    across = numpy.hypot(x, y)
    expected = [numpy.hypot(across, z), numpy.arctan2(across, z), numpy.arctan2(y, x)]
    assert abs(numpy.array(a(x, y, z)) - expected).max() <= 1e-4


@numeric
@thorough
def test_the_far_tail_of_the_normal_distribution():
    a = invert("erfc(-x/sqrt(2))/2").approximate(0.499999, 1e-9)
    assert a(1e-6) == pytest.approx(NormalDist().inv_cdf(1e-6), abs=1e-9)


@numeric
def test_coefficients_that_floats_cannot_hold():
    R = SeriesRing("x")
    f = R.from_coefficients(lambda n: Fraction(1, 10 ** (20 * n)))
    assert f.approximate(5e19)(5e19) == pytest.approx(2, abs=1e-12)
    with pytest.raises(ToleranceError, match="do not settle"):
        R.from_coefficients(math.factorial).approximate(0.3)


@numeric
def test_without_a_formula_the_error_is_an_estimate():
    f = SeriesRing("x").from_coefficients(lambda n: Fraction(1, n + 1))
    a = f.approximate(0.5)
    assert a(0.5) == pytest.approx(2 * math.log(2), abs=1e-12) and a.steps == 0
    assert "estimated error" in repr(a) and "estimated error" in a.to_code("python")
    with pytest.raises(ToleranceError, match="only by its coefficients"):
        f.approximate(1.5)


@numeric
@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: expand("tan(x)").approximate(2), r"1\.5708"),
        (lambda: expand("1/(1 - x)^2").approximate(2), "x = 1,"),
        (lambda: expand("1/(1 - 2*x + x^2)").approximate(1.7, 1e-3), "x = 1,"),
        (lambda: expand("asin(sin(x))").approximate(3, 1e-9), r"1\.5708"),
        (lambda: expand("sqrt(1 + cos(x))").approximate(4, 1e-9), r"3\.14159"),
        (lambda: expand("log((x - 0.5)^2 + (y - 0.23)^2)").approximate(1), "x = 0.5, y = 0.23,"),
        (
            lambda: invert(["x + 1e-7/((x - 0.5)^2 + (y - 0.23)^2)", "y"]).approximate(1, 1e-3),
            "fold",
        ),
        (
            lambda: solve_implicit(["y'' = -y", "y(0) = 0", "y'(0) = 1"], "y")["y"].approximate(20),
            "no plan",
        ),
        (lambda: invert("x^3 - 3*x^2 + 2.99*x").approximate(3), r"0\.9903"),
        (lambda: invert("x + x^3").approximate(1, 1e-18), "rounding"),
        (lambda: invert("x + x^2 + O(x^5)").approximate(0.1), "too few"),
        (lambda: invert("x + k*x^2", parameters="k").approximate(0.1), "k needs a value"),
        (lambda: expand("1/x").approximate(1), "infinite"),
        (lambda: expand("exp(I*x)").approximate(1), "not real"),
        (lambda: expand("x", over=GF(5)).approximate(1), "floats"),
        (lambda: expand("x*y").approximate([1, 2, 3]), "one for each"),
        (lambda: expand("x").approximate(1, 0), "positive"),
    ],
)
def test_what_is_refused(build, message):
    with pytest.raises(SeriesError, match=message):
        build()


@numeric
def test_the_tolerance_that_an_error_offers_works():
    with pytest.raises(ToleranceError) as caught:
        invert("x + x^3").approximate(1, 1e-18)
    offered = float(str(caught.value).split("tolerance of ")[1].split()[0])
    assert invert("x + x^3").approximate(1, offered).error <= offered < 1e-15


@needs("matplotlib")
def test_the_picture_shows_the_error():
    a = invert("x + x^3").approximate(1, 1e-8)
    assert max(a.plot().axes[0].lines[0].get_ydata()) == a.error
    assert invert(["u + v^2/9", "v"]).approximate(1).plot().axes[0].get_ylabel() == "v"


