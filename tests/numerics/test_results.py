"""Functions of floats, source code and pictures, against closed forms and against each other."""

import cmath
import math
import shutil
import subprocess
from fractions import Fraction

import pytest

from lazyseries import GF, QQ, SeriesError, SeriesMap, expand, invert
from tests.support import needs, numpy, run_python, sympy

symbolic = needs("flint", "sympy")
compiler = pytest.mark.skipif(shutil.which("cc") is None, reason="needs a C compiler")
RADIAL = "(1 - 0.12*(x^2 + y^2) + 0.03*(x^2 + y^2)^2)"
LENS = [f"x*{RADIAL} + 0.002*x*y", f"y*{RADIAL} + 0.001*(x^2 + 3*y^2)"]


def python(f, order):
    names = {}
    exec(f.to_code(order, "python", "g"), names)
    return names["g"]


def compiled(f, order, points, folder):
    """Return the values of the C at some points."""
    width, count = len(points[0]), len(f) if isinstance(f, SeriesMap) else 1
    (folder / "f.c").write_text(
        f"{f.to_code(order, 'c')}\n#include <stdio.h>\n"
        f"int main(void) {{ double in[{width}], out[{count}]; for (;;) {{"
        f'for (int k = 0; k < {width}; k++) {{ if (scanf("%lf", in + k) != 1) {{ return 0; }} }}'
        f'f(in, out); for (int k = 0; k < {count}; k++) {{ printf("%.17g ", out[k]); }}'
        'puts(""); } }'
    )
    subprocess.run(["cc", "-Wall", "-Wextra", "-Werror", "f.c", "-lm"], cwd=folder, check=True)
    text = " ".join(repr(c) for point in points for c in point)
    output = subprocess.check_output([folder / "a.out"], input=text, text=True)
    return [tuple(map(float, line.split())) for line in output.splitlines()]


CASES = [
    (lambda: invert("x - x^2"), 900, (0.2,), {}, (1 - math.sqrt(0.2)) / 2),
    (lambda: expand("exp(x)"), 400, (100.0,), {}, math.exp(100)),
    (lambda: expand("(10^400 + 1)/10^400*x + 7"), 2, (2.0,), {}, 9),
    (lambda: expand("0*x + 3"), 5, (2.0,), {}, 3),
    (lambda: expand("log(x)", at=1), 60, (1.3,), {}, math.log(1.3)),
    (lambda: expand("cot(x)"), 40, (-0.7,), {}, 1 / math.tan(-0.7)),
    (lambda: expand("sqrt(x^2 + x)", at="inf"), 40, (5.0,), {}, math.sqrt(30)),
    (lambda: invert("x^3"), 2, (-8.0,), {}, -2),
    (lambda: expand("sqrt(1 - x)*x", at=1), 3, (0.75,), {}, 0.375),
    (
        lambda: expand(
            "lambda + 2*double + 3*in + 4*θ + 5*t0 + 6*math", "lambda, double, in, θ, t0, math"
        ),
        2,
        (1.0,) * 6,
        {},
        21,
    ),
]
CASES += [
    pytest.param(*case, marks=symbolic)
    for case in [
        (lambda: invert("cos(x)"), 30, (0.6,), {}, math.acos(0.6)),
        (lambda: invert("erf(x)"), 40, (math.erf(0.3),), {}, 0.3),
        (
            lambda: invert("x - e*sin(x)", parameters="e"),
            41,
            (0.01 - 0.9 * math.sin(0.01),),
            {"e": 0.9},
            0.01,
        ),
        (
            lambda: expand("sqrt(x)*sin(a*x)/(pi + a)", parameters="a", at="a"),
            30,
            (1.2,),
            {"a": 1.1},
            math.sqrt(1.2) * math.sin(1.32) / (math.pi + 1.1),
        ),
    ]
]


@pytest.mark.parametrize(("build", "order", "point", "values", "expected"), CASES)
def test_function_and_python(build, order, point, values, expected):
    f = build()
    assert f.to_function(order)(*point, **values) == pytest.approx(expected, rel=1e-12)
    assert python(f, order)(*point, *values.values()) == pytest.approx(expected, rel=1e-12)
    if numpy:
        arrays = [numpy.full((2, 3), c) for c in point]
        found = f.to_function(order)(*arrays, **{k: numpy.full(3, c) for k, c in values.items()})
        assert found.shape == (2, 3) and numpy.allclose(found, expected, rtol=1e-12, atol=0)


@compiler
@pytest.mark.parametrize(("build", "order", "point", "values", "expected"), CASES)
def test_c(build, order, point, values, expected, tmp_path):
    ((found,),) = compiled(build(), order, [(*point, *values.values())], tmp_path)
    assert found == pytest.approx(expected, rel=1e-12)


@compiler
def test_a_lens_is_undistorted(tmp_path):
    F, G = expand(LENS).to_function(6), invert(LENS)
    grid = [(u / 10, v / 10) for u in range(-4, 5) for v in range(-4, 5)]
    g = G.to_function(30)
    for images in [g(*point) for point in grid], compiled(G, 30, grid, tmp_path):
        assert (
            max(math.dist(F(*image), point) for image, point in zip(images, grid, strict=True))
            < 1e-10
        )


def test_each_coefficient_is_rounded_once():
    c = Fraction(10**400 + 7, 3 * 10**400 + 1)
    assert (c * expand("x")).to_function(2)(1) == float(c)


def test_complex_numbers():
    assert expand("exp(x)").to_function(30)(1j) == pytest.approx(cmath.exp(1j))
    f = expand("exp(i*x)", over=QQ.extension("i^2 + 1"))
    assert f.to_function(30)(1) == python(f, 30)(1) == pytest.approx(cmath.exp(1j))
    with pytest.raises(SeriesError, match="complex"):
        f.to_code(3, "c")


def test_floats_need_no_extra():
    code = """
    from lazyseries import *
    print(expand(["x*y", "1/(1 - y)"]).to_function(3)(2, 0.5))
    try:
        expand("x").plot(3, 1)
    except SeriesError as error:
        print("lazyseries[plot]" in str(error))
    """
    assert run_python(code, ["numpy", "matplotlib", "sympy", "flint"]) == "(1.0, 1.75)\nTrue"


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda f: f.to_function(3)(1, 2), r"takes 1 argument.*f\(x\)"),
        (lambda f: f.to_function(3)(1, k=2), "k is no parameter"),
        (lambda f: f.to_function(3)("1"), "must be a number"),
        (lambda f: f.to_code(3, "fortran"), '"python" or "c"'),
        (lambda f: f.to_code(3, "c", "f(void); int g"), "cannot name"),
        (lambda f: f.to_code(3, "c", "sin"), "cannot name"),
        (lambda f: f.to_code(3, "python", "f():\n import os\ndef g"), "cannot name"),
        (lambda f: expand("x", over=GF(5)).to_function(3), "no values as floats"),
        (lambda f: expand("r*x", over=QQ.extension("r^2 - 2")).to_function(3), "no values"),
        (lambda f: (f + 10**400).to_function(3), "too large"),
        pytest.param(
            lambda f: expand("k*x", parameters="k").to_function(3)(1),
            "k is a parameter",
            marks=needs("flint"),
        ),
        pytest.param(lambda f: expand("x*y*z").plot(3, 1), "no picture", marks=needs("matplotlib")),
        pytest.param(lambda f: f.plot(3, -1), "positive", marks=needs("matplotlib")),
    ],
)
def test_errors(call, message):
    with pytest.raises(SeriesError, match=message):
        call(expand("exp(x)"))


@needs("matplotlib")
def test_pictures_show_the_truncations():
    (axes,) = expand("1/x", at=1).plot(8, 1.5).axes
    x, y = axes.lines[-1].get_data()
    assert len(axes.lines) == 4 and (x[0], x[-1]) == (-0.5, 2.5) and axes.get_xlabel() == "x"
    assert numpy.allclose(y, sum((1 - x) ** k for k in range(8)))
    (axes,) = expand(["x + y^2", "y"]).plot(3, 1).axes
    u, v = axes.lines[-1].get_data()
    assert numpy.allclose(v, 1) and numpy.allclose(u[[0, -1]], [0, 2]) and axes.get_ylabel()
    assert numpy.isnan(expand("sqrt(x)").plot(3, 1).axes[0].lines[0].get_ydata()[0])
    assert len(expand("x*y").plot(3, 1).axes) == 2


@needs("matplotlib")
@pytest.mark.parametrize("extent", [1.5, 1000])
def test_the_plane_is_drawn_only_where_the_truncation_is_near_the_function(extent):
    (axes,) = invert(["x/(1 + x + y)", "y/(1 + x + y)"], names="u, v").plot(14, extent).axes
    (box,) = axes.child_axes
    assert [axes.get_xlabel(), axes.get_ylabel(), box.get_xlabel()] == ["x(u, v)", "y(u, v)", "u"]
    (x, y), (u, v) = (numpy.hstack([line.get_data() for line in a.lines]) for a in (axes, box))
    assert 0.6 < numpy.nanmax(abs(u + v)) < 1 and numpy.isnan(u).any()
    errors = numpy.hypot(x - u / (1 - u - v), y - v / (1 - u - v))
    assert numpy.nanmax(errors - 0.03 * numpy.hypot(u, v)) <= 0


@needs("matplotlib")
def test_the_last_terms_stand_in_for_unknown_ones():
    (title,) = expand(["x + y^3 + O(x, y)^4", "y"]).plot(4, 1).texts
    assert "the last terms" in title.get_text()


@needs("sympy")
def test_small_ways_out():
    F, (x, y) = expand(["sin(x) + y^2", "y"]), sympy.symbols("x y")
    assert F.to_sympy(3) == sympy.Matrix([x + y**2, y]) and F.component(2) == (F[0].component(2), 0)
    assert sympy.sympify(F[0].truncate(4).derivative("x")) == 1 - x**2 / 2
    assert r"x + y^{2} \\[4pt] y" in F.truncate(3)._repr_latex_()
    assert r"1 & 2 y \\[4pt] 0 & 1" in expand(["x + y^2", "y"]).jacobian()._repr_latex_()


@needs("flint", "matplotlib")
def test_a_parameter_may_be_called_as_an_argument_is():
    f = expand("order*x + extent*x^2 + self", parameters="order, extent, self")
    assert f.subs(order=2, extent=3, self=5) == expand("5 + 2*x + 3*x^2")
    x, y = f.plot(3, 1, order=2, extent=3, self=5).axes[0].lines[-1].get_data()
    assert (x[-1], y[-1]) == (1, 10)
    assert expand("x").plot(order=3, extent=2).axes[0].lines[-1].get_xdata()[-1] == 2


@symbolic
@needs("numpy")
@pytest.mark.parametrize(
    ("formula", "a", "closed"),
    [
        ("1/(1 + exp(a + x))", 200, lambda u: 1 / (1 + math.exp(u))),
        ("1/(1 + exp(a + x))", 95, lambda u: 1 / (1 + math.exp(u))),
        ("sech(a + x)", -200, lambda u: 1 / math.cosh(u)),
        ("tanh(a + x)", 800, math.tanh),
        ("log(1 + exp(a + x))", 800, lambda u: u + math.log1p(math.exp(-u))),
        ("(-1 - exp(a + x))^(1/3)", 300, lambda u: -((1 + math.exp(u)) ** (1 / 3))),
    ],
)
def test_a_step_may_overflow_where_the_value_does_not(formula, a, closed):
    f = expand(formula, parameters="a").to_function(8)
    expected = [pytest.approx(closed(b + 0.01), rel=1e-12, abs=0) for b in (a, 1)]
    assert f(0.01, a=a) == expected[0]
    assert f([[0.01]], a=a).tolist() == [expected[:1]]
    assert f(0.01, a=[a, 1]).tolist() == expected


@symbolic
def test_a_value_past_the_range_of_floats():
    assert expand("exp(a + x)", parameters="a").to_function(3)(1, a=1000) == math.inf
    with pytest.raises(SeriesError, match="too large for a float"):
        expand("exp(exp(a) + x)", parameters="a").to_function(3)(1, a=1000)


@pytest.mark.parametrize("x", [10**400, Fraction(10**400, 3)], ids=["int", "Fraction"])
def test_an_argument_past_the_range_of_floats(x):
    with pytest.raises(SeriesError, match="x is too large for a float"):
        expand("exp(x)").to_function(3)(x)


@needs("flint", "sympy")
def test_zeta_has_values_far_up_the_critical_line():
    import mpmath

    f = expand("zeta(a) + x", parameters="a", over="QQ(i)").to_function(2)
    assert abs(f(0.0, a=0.5 + 1e6j) - mpmath.zeta(0.5 + 1e6j)) < 1e-9


@needs("flint", "sympy")
@pytest.mark.parametrize("formula", ["(x - tanh(x))^x", "log(x - sin(x))^3 + 1/(x - sin(x))^2"])
def test_a_coefficient_that_is_multiplied_out_keeps_its_digits(formula):
    a, step, x = Fraction(1, 1000), Fraction(1, 2000), sympy.Symbol("x")
    g = sympy.sympify(formula)
    terms = (g.diff(x, k).subs(x, a) * step**k / math.factorial(k) for k in range(4))
    f = expand(formula, at="a", parameters="a").to_function(4)
    assert f(0.0015, a=0.001) == pytest.approx(float(sum(terms).evalf(30)), rel=1e-12)
