"""Functional and differential equations as texts and as SymPy expressions."""

import pickle
import random
from math import comb, factorial

import pytest
from gmpy2 import mpq

from lazyseries import GF, RR, ReadingWarning, SeriesError, expand, solve_implicit
from tests.calls import check_call, each_call
from tests.oracle import Oracle
from tests.support import SEED, needs, rounds, sympy

symbolic = needs("flint", "sympy")
SINE = [0, 1, 0, mpq(-1, 6), 0, mpq(1, 120)]
CATALAN = [1, 1, 2, 5, 14, 42]


def solved(equations, unknown="y", **options):
    return solve_implicit(equations.split(";"), unknown, **options)[unknown]


@needs("flint", "sympy", "numpy")
@each_call("equations")
def test_the_collected_equations(case):
    check_call(case)


@pytest.mark.parametrize(
    "equations",
    [
        "y'' + y = 0; y(0) = 0; y'(0) = 1",
        "y''(x) = -y(x); 0 = y(0); 2*y'(0) = 2",
        "y''(t) + y = 0, y(0) + y'(0) = 1, y(0) = 0",
        "y'' = -y\ny(0) = 0\ny'(0) = 1",
        "{y''[x] + y[x] == 0, y[0] == 0, y'[0] == 1}",
        "D[y[x], {x, 2}] == -y[x]; y[0] == 0; Derivative[1][y][0] == 1",
        "diff(y(x), x, x) = -y(x); y(0) = 0; D(y)(0) = 1",
        "Derivative(y(x), (x, 2)) + y(x); y(0); y'(0) - 1",
        "d^2y/dx^2 = -y; y(0) = 0; y'(0) = 1",
        r"\frac{d^2 y}{dt^2} + y = 0; y(0) = 0; y'(0) = 1",
        "dy/dx = sqrt(1 - y^2); y(0) = 0",
        "xy' = x*cos(x); y(0) = 0",
        "y' = 1 - int(y(t), t = 0..x); y(0) = 0",
        "y(x) = x - integral(integral(y, x), x)",
        "y(2*x) = 2*y(x)*y'(x); y(0) = 0; y'(0) = 1; y'''(0) = -1",
        "y''' = -y'; y(0) = 0; y''(0) = 0; y'''(0) = -1",
        "y″ + y = 0 with y(0) = 0 and y′(0) = 1",
        'y" + y = 0; y(0) = 0; dy/dx(0) = 1',
        "d2y/dx2 = -y; y(0) = 0; diff(y, x)(0) = 1",
        r"y^{\prime\prime} + y = 0; y(0) = 0; y^{(1)}(0) = 1",
        r"\ddot{y} + y = 0; y(0) = 0; \dot y(0) = 1",
        "y^(4) = y; y(0) = y''(0) = 0; y'(0) = 1; y^(3)(0) = -1",
        r"\frac{d}{dx}\left(\frac{dy}{dx}\right) + y = 0; y(0) = 0; y'(0) = 1",
        "d/dx(x*y') = cos(x) - x*y; y(0) = 0",
        "(x*y')' = cos(x) - x*y; y(0) = 0",
        "x*y + (d/dx x*y'(x)) = cos(x); y(0) = 0",
        r"\frac{d^{2}}{d x^{2}} y{\left(x \right)} + y{\left(x \right)} = 0; y(0) = 0; y'(0) = 1",
        r"\frac{\text{d} y}{\text{d} x} = \cos x; y(0) = 0",
        r"\frac{d(xy)}{dx} = y + x \cos x; y(0) = 0",
        "d(x*y)/dx = sin(x) + x*cos(x)",
        "(x*y)' = sin(x) + x*cos(x)",
        r"y(x) = x + \int_0^x (t - x) y(t) \, dt",
        "integral(cos(x - t)*y(t), t, 0, x) = x*sin(x)/2",
        "integral(e^(2*(x - t))*y(t), t, 0, x) = (exp(2*x) - cos(x) - 2*sin(x))/5",
        "integral((x - t)^2/2*y(t), t, 0, x) = cos(x) - 1 + x^2/2",
        "dy - cos(x) dx = 0; y(0) = 0",
        "y(x) = x - Integral (Integral y(x) dx) dx",
        "y(x) = Integral_{t=0..x} sqrt(1 - y(t)^2) dt",
        "ode := diff(y(x), x$2) = -y(x); y(0) = 0; D(y)(0) = 1",
        "dsolve({diff(y(x), x) = cos(x), y(0) = 0}, y(x), series)",
        "DSolve[{y'[x] == Cos[x], y[0] == 0}, y[x], x]",
        "y'[x] == Cos[x] && y[0] == 0",
    ],
)
def test_each_way_to_write_the_sine(equations):
    assert solved(equations).coefficients(6) == SINE


@pytest.mark.parametrize(
    ("equations", "expected"),
    [
        ("y' = 1 + y^2; y(0) = 0", [0, 1, 0, mpq(1, 3), 0, mpq(2, 15)]),
        ("y' = x/y; y(0) = 1", [1, 0, mpq(1, 2), 0, mpq(-1, 8)]),
        ("y'' + y'/x + (1 - 1/x^2)*y = 0; y'(0) = 1/2", [0, mpq(1, 2), 0, mpq(-1, 16)]),
        ("y'' + y = 0; y(1) = 0; y'(1) = 1", SINE),
        ("y' = log(x); y(1) = 0", [0, 0, mpq(1, 2), mpq(-1, 6)]),
        ("y(y(x)) = x^4; y(1) = 1; y'(1) = 2", [1, 2, 1, 0, 0]),
        ("y(y(x)) = x/(1 - 2*x); y'(0) = 1", [0, 1, 1, 1, 1, 1]),
        ("y(x) = (1 + x)*y(x^2); y(0) = 1", [1] * 9),
        ("y = x*exp(sum(y(x^k)/k, k, 1, inf))", [0, 1, 1, 2, 4, 9, 20, 48, 115]),
        ("y = exp(Sum[x^k y[x^k]/k, {k, 1, Infinity}])", [1, 1, 2, 4, 9, 20, 48, 115]),
        ("y = 1 + x + sum((y(x^k) - 1)/k, k, 2, inf); y(0) = 1", [1, 1, mpq(1, 2), mpq(1, 3)]),
        ("y = 1 + sum(x^k*y^k, k, 1, inf)", CATALAN),
        ("sum(y^k, k, 1, inf) = x", [0, 1, -1, 1, -1]),
        ("y = x + diff(x, x)*y^2", [0, *CATALAN]),
        ("y(x + 1) - y(x) = -1/(x^2 + x); y(inf) = 3", [3, 1, 0, 0, 0]),
    ],
)
def test_known_solutions_and_their_pickles(equations, expected):
    y = solved(equations)
    assert y.computed <= 3
    assert pickle.loads(pickle.dumps(y)).coefficients(len(expected)) == expected
    assert y.coefficients(len(expected)) == expected


@pytest.mark.parametrize(
    ("equations", "variable"),
    [("y' = y", "x"), ("y' = t*y", "t"), ("y'(s) = y(s)", "s"), ("y' = y(z^2)", "z")],
)
def test_the_variable_is_found(equations, variable):
    assert solved(f"{equations}; y(0) = 1").ring.variables == (variable,)


def test_the_point_and_the_value_may_be_given_beside():
    y = solved("y' = y", at={"x": 1, "y": 2})
    assert (y.ring.at, y.coefficients(4, exponential=True)) == ((1,), [2] * 4)
    assert solved("y' = y - 1/x", at="inf").coefficients(5) == [0, 1, -1, 2, -6]


def test_systems_and_several_variables():
    found = solve_implicit(["x' = y", "y' = -x", "x(0) = 0", "y(0) = 1"], "x(t), y(t)")
    assert (found["x"].ring.variables, found["x"].coefficients(6)) == (("t",), SINE)
    wave = solved("diff(u, t) = diff(u, x); u(x, 0) = sin(x)", "u")
    assert wave.agrees_with(expand("sin(x + t)"), 7)
    walks = solve_implicit(["F(t, u) = 1 + t*u*F + t*(F - G(t))/u", "G(t) = F(t, 0)"], "F, G")
    assert [walks["G"].coefficient(2 * n, 0) for n in range(6)] == CATALAN
    tutte = "M(t, u) = 1 + t*u^2*M(t, u)^2 + t*u*(u*M(t, u) - M(t, 1))/(u - 1)"
    maps = [2 * 3**n * comb(2 * n, n) // ((n + 1) * (n + 2)) for n in range(6)]
    M = solved(tutte, "M", at={"u": 1})
    assert [M.coefficient(n, 0) for n in range(6)] == maps


def test_a_free_value_is_0_with_a_warning():
    with pytest.warns(ReadingWarning, match=r"leave A\(0\) free"):
        assert solved("A(x) = x + A(x^2)", "A").coefficients(5) == [0, 1, 1, 0, 1]
    assert solved("A(x) = x + A(x^2); A(0) = 1", "A", over=GF(2)).coefficients(4) == [1, 1, 1, 0]


@symbolic
def test_parameters_and_constants():
    y = solved("y' = a*y; y(b) = 1", parameters="a, b")
    assert y.subs(a=2, b=1).coefficients(4, exponential=True) == [1, 2, 4, 8]
    with pytest.warns(ReadingWarning, match="q is read as a parameter"):
        assert solved("y(x) = 1 + x*y(q*x)").subs(q=2).coefficients(5) == [1, 1, 2, 8, 64]
    assert solved("y' = exp(y); y(0) = 1").agrees_with(expand("1 - log(1 - exp(1)*x)"), 6)
    assert solved("y' = I*y; y(0) = 1").agrees_with(expand("exp(I*x)"), 6)


@symbolic
def test_a_value_that_is_not_fixed_linearly_is_sought_or_listed():
    assert solved("y(x)^3 = 8 + x*y(x^2)").coefficients(2) == [2, mpq(1, 6)]
    with pytest.raises(SeriesError, match=r"y\(0\) = 2; y\(0\) = -2"):
        solved("y(x)^2 = 4 + x*y(x^2)")
    with pytest.raises(SeriesError, match=r"y'\(0\) = 1; y'\(0\) = -1"):
        solved("y'^2 = 1 + y; y(0) = 0")
    assert solved("y'^2 = 1 + y; y(0) = 0; y'(0) = -1").coefficients(4) == [0, -1, mpq(1, 4), 0]


@symbolic
def test_sympys_equations():
    (x, k), y = sympy.symbols("x k"), sympy.Function("y")
    start = [sympy.Eq(y(1), 0), sympy.Eq(y(x).diff(x).subs(x, 1), 1)]
    assert solve_implicit([y(x).diff(x, 2) + y(x), *start], y(x))["y"].coefficients(6) == SINE
    trees = sympy.Eq(y(x), x * sympy.exp(sympy.Sum(y(x**k) / k, (k, 1, sympy.oo))))
    assert solve_implicit(trees, y)["y"].coefficients(6) == [0, 1, 1, 2, 4, 9]
    volterra = y(x) - 1 - sympy.Integral(y(k) ** 2, (k, 0, x))
    assert solve_implicit(volterra, "y")["y"].coefficients(5) == [1] * 5


@needs("numpy")
def test_floats_forgive_rounding_and_nothing_more():
    y = solved("y' = y/3; y'' = y/9; y(0.1) = 0.7", over=RR)
    assert y.coefficients(30, exponential=True) == pytest.approx([0.7 / 3**n for n in range(30)])
    with pytest.raises(SeriesError, match="no solution"):
        solved("y' = y/3; y'' = y/9.000001; y(0) = 0.7", over=RR)
    assert solved("y(x)^3 + y = 10 + x*y(x^2)", over=RR).coefficient(1) == pytest.approx(2 / 13)


@pytest.mark.parametrize(
    ("equations", "options", "message"),
    [
        ("y' = y", {}, r'too few conditions.*"y\(0\) = 1"'),
        ("diff((1 + x)*y, x) = 1", {}, "too few conditions"),
        ("y' = exp(y)", {}, "too few conditions"),
        ("y'' = y; y(2) = 1", {}, r"""too few conditions.*"y'\(2\) = 1\""""),
        ("y(y(x)) = x; y'(0) = -1", {}, r"do not fix y''\(0\)"),
        ("y' = y^2; y(0) = 1", {"over": GF(5)}, "degree 5 of y modulo 5.*solve over QQ"),
        ("y' = y^(-1)(x); y(1) = 1", {}, "second unknown"),
        ("y' = e^(2x)'; y(0) = 1", {}, "only a name may have a prime"),
        ("y' = 1 + y^2; y(0) = inf", {}, "finite at its point"),
        ("y' = z; z' = -y; y(0) = 1", {}, "z is no unknown"),
        ("d/dx (x*y) y = 1; y(0) = 1", {}, "how far this derivative reaches"),
        ("y' = y; y(0) = 1; y'(0) = 2", {}, "conditions contradict the equations"),
        ("y' = y; y(0) = 1; y(0) = 2", {}, r"y\(0\) is both 1 and 2"),
        ("y' = y; y(0) = 1", {"at": {"y": 2}}, r"y\(0\) is both 2 and 1"),
        ("y'' = y; y(0) = 1; y(1) = 2", {}, "one point, but there are two"),
        ("y' = y; y(0) = 1", {"at": 1}, "one point, but there are two"),
        ("x*y' = y + x", {}, "a logarithm"),
        ("y' = 1/(2*y); y(0) = 0", {}, "a root"),
        ("y' = sqrt(x); y(0) = 0", {}, "a root of 0. Take another point"),
        ("y' = y; y(0) = 1", {"over": GF(5)}, "degree 5 of y.*division by 5"),
        ("y' = y; y(0) = 1", {"over": "ZZ"}, r"y''\(0\).*Work over a field"),
        ("y(x) = 1 + y(x^2)", {}, "no solution"),
        ("y(x + 1) = y(x) + x", {}, r"argument x \+ 1 is 1"),
        ("y' = y(1 - x); y(0) = 1/2", {}, r"write y\*\(...\)"),
        ("y(t, u) = 1 + t*y(t, 1)", {}, "at={'u': '1'}"),
        ("y(t, u) = 1 + t*y(t)", {}, "one for each variable"),
        ("y'(t, u) = y", {}, r"Write diff\(y, t\)"),
        ("y' = z'; y(0) = 1", {}, "z is no unknown"),
        ("y(0) = 1", {}, "only conditions"),
        ("y = x + sum(y(x/k), k, 1, inf)", {}, "grow in degree"),
    ],
)
def test_an_error_names_its_cause_in_the_users_terms(equations, options, message):
    with pytest.raises(SeriesError, match=message):
        solved(equations, **options).truncate(7)


def derivative(p):
    return {(n - 1,): n * c for (n,), c in p.items() if n}


@pytest.mark.parametrize("p", [0, 101])
def test_a_solution_leaves_no_term_in_its_equation(p):
    draw, order = random.Random(SEED), 9
    for _ in range(rounds(15)):
        times, a = draw.randint(0, 2), draw.choice([0, 0, 1, -2])
        start = [draw.randint(-2, 2) for _ in range(times)]
        uses = ["y" + "'" * n for n in range(max(times, 1))]
        texts = [*uses, f"y({a} + (x - {a})^2)", f"{uses[-1]}({a} + 2*(x - {a}))", f"(x - {a})"]
        products = [(draw.randint(-3, 3), draw.choices(range(len(texts)), k=2)) for _ in range(3)]
        right = " + ".join(f"{c}*{texts[i]}*{texts[j]}" for c, (i, j) in products)
        equations = ["y" + "'" * times + f"(x) = 1 + (x - {a})*({right})"]
        equations += ["y" + "'" * n + f"({a}) = {c}" for n, c in enumerate(start)]
        options = {"at": {"x": a}, **({"over": GF(p)} if p else {})}
        found = solve_implicit(equations, "y", **options)["y"].coefficients(order + times)

        oracle = Oracle(1, order, p)
        slopes = [{(n,): mpq(int(c) if p else c) for n, c in enumerate(found)}]
        for _ in range(times):
            slopes.append(derivative(slopes[-1]))
        values = [*slopes[: len(uses)], oracle.compose(slopes[0], [{(2,): 1}])]
        values += [oracle.compose(slopes[len(uses) - 1], [{(1,): 2}]), {(1,): 1}]
        total = oracle.combine(
            *[(c, oracle.multiply(values[i], values[j])) for c, (i, j) in products]
        )
        shifted = oracle.multiply({(1,): 1}, total)
        assert not oracle.combine((1, slopes[times]), (-1, oracle.one), (-1, shifted)), equations
        for n, c in enumerate(start):
            assert not oracle.clean({(0,): slopes[0][n,] * factorial(n) - c})


def test_a_singular_operator_in_latex_gives_the_lane_emden_solution():
    equation = r"\frac{1}{\xi^2}\frac{d}{d\xi}\left(\xi^2\frac{d\theta}{d\xi}\right) + \theta^5 = 0"
    theta = solved(equation + r"; \theta(0) = 1", "theta")
    assert theta.agrees_with(expand("1/sqrt(1 + xi^2/3)"), 12)


def test_what_looks_like_a_call_a_float_or_a_power_is_read_as_meant():
    assert solved("y' = y(1 - y); y(0) = 1/2").agrees_with(expand("1/(1 + exp(-x))"), 9)
    assert solved("y' = y^(3); y(0) = 1").agrees_with(expand("1/sqrt(1 - 2*x)"), 9)
    blasius = solved("2f''' + ff'' = 0; f(0) = f'(0) = 0; f''(0) = 1", "f")
    assert blasius.coefficients(9, exponential=True)[2::3] == [1, mpq(-1, 2), mpq(11, 4)]
    with pytest.warns(ReadingWarning, match=r"read as y\(x\)\^2"):
        assert solved("y(x) = 1 + x*y^2(x)").coefficients(6) == CATALAN
    pair = solve_implicit("y_1' = y_2, y'_2 = -y_1, y_1(0) = 0, y_2(0) = 1", "y_1, y_2")
    assert pair["y_1"].coefficients(6) == SINE


@symbolic
def test_letters_may_name_the_point_and_the_value():
    with pytest.warns(ReadingWarning, match="parameter"):
        y = solved("dy/dx = y; y(x0) = y0")
    assert y.agrees_with(expand("y0*exp(x - x0)", parameters="x0, y0", at="x0"), 6)


@pytest.mark.parametrize(
    "equations",
    [
        "u_tt = u_xx; u(x, 0) = 0; u_t(x, 0) = exp(x)",
        r"\partial_{tt} u = u_{xx}; u(x, 0) = 0; \frac{\partial u}{\partial t}(x, 0) = e^x",
        "diff(u(x, t), t, 2) = diff(u, x, 2); u(x, 0) = 0; diff(u, t)(x, 0) = exp(x)",
        "diff(u(x, t), t$2) = diff(u(x, t), x$2); u(x, 0) = 0; D[2](u)(x, 0) = exp(x)",
        "D[u[x, t], t, t] == D[u[x, t], x, x]; u[x, 0] == 0; Derivative[0, 1][u][x, 0] == Exp[x]",
    ],
)
def test_each_way_to_write_the_wave_equation(equations):
    assert solved(equations, "u").agrees_with(expand("exp(x)*sinh(t)"), 7)


@pytest.mark.parametrize("mixed", [r"\frac{\partial^2 u}{\partial x \partial y}", "∂²u/∂x∂y"])
def test_a_mixed_derivative(mixed):
    u = solved(f"{mixed} = u; u(x, 0) = exp(x); u(0, y) = exp(y)", "u")
    assert u.agrees_with(expand("exp(x + y)"), 7)


@pytest.mark.parametrize("order", [2, 3])
def test_a_degree_may_rest_on_a_multiple_of_itself(order):
    u = solved(f"diff(u, t) = diff(u, x, {order}); u(x, 0) = exp(x)", "u")
    assert u.agrees_with(expand("exp(x + t)"), 11)


@symbolic
def test_the_roots_for_a_later_degree_are_listed_or_taken():
    for equations, values in [
        ("y(y(x)) = sin(x)", r"y'\(0\) = 1; y'\(0\) = -1"),
        ("y*y' = 4*x; y(0) = 0", r"y'\(0\) = 2; y'\(0\) = -2"),
    ]:
        with pytest.raises(SeriesError, match=values):
            solved(equations)
    negative = solved("y(y(x)) = sin(x); y'(0) = -1")
    assert negative.coefficients(8) == [0, -1, 0, mpq(1, 12), 0, mpq(1, 160), 0, mpq(53, 40320)]
    assert solved("y(y(y(x))) = x/(1 - 3*x)").coefficients(6) == [0, 1, 1, 1, 1, 1]


def test_the_way_out_to_a_solution_with_a_root_works():
    bessel = "x^2*y'' + x*y' + (x^2 - 1/4)*y = 0"
    way_out = r"put \(x\^r\*w\) for each y"
    with pytest.warns(ReadingWarning, match=way_out):
        solved(bessel)
    with pytest.raises(SeriesError, match=way_out):
        solved(bessel + "; y(0) = 1")
    w = solved(bessel.replace("y", "(x^(1/2)*w)") + "; w(0) = 1", "w")
    assert w.agrees_with(expand("sin(x)/x"), 12)
    w = solved(bessel.replace("y", "(w/sqrt(x))") + "; w(0) = 1; w'(0) = 0", "w")
    assert w.agrees_with(expand("cos(x)"), 12)


@symbolic
def test_the_exponent_may_be_a_parameter():
    bessel = "x^2*y'' + x*y' + (x^2 - n^2)*y = 0".replace("y", "(x^n*w)")
    w = solved(bessel + "; w(0) = 1", "w", parameters="n")
    assert w.agrees_with(expand("hypergeometric([], [n + 1], -x^2/4)", parameters="n"), 8)


@pytest.mark.parametrize(
    ("equations", "cause"),
    [
        ("integral(exp(t), t, 0, y) = x", "a limit of an integral"),
        ("integral(exp(t), t, 0, y) = x; y(0) = 0", "a limit of an integral"),
        ("y' = 1 + integral(t, t, y, x); y(0) = 0", "a limit of an integral"),
        ("y' = 1 + O(y^3); y(0) = 0", r"O\(...\) cannot hold"),
    ],
)
def test_an_unknown_where_a_value_is_needed_at_once(equations, cause):
    with pytest.raises(SeriesError, match=cause):
        solved(equations)


def test_the_way_around_an_unknown_limit():
    y = solved("integral(exp(y)*y', x) = x; y(0) = 0")
    assert y.coefficients(6)[1:] == [mpq(-((-1) ** n), n) for n in range(1, 6)]


@pytest.mark.parametrize(
    ("right", "at", "expected"),
    [
        ("sqrt(1 + x^2) - x", "inf", [0, mpq(1, 2), 0, mpq(-1, 8), 0, mpq(1, 16)]),
        ("sqrt(1 + x^2) + x", "-inf", [0, mpq(1, 2), 0, mpq(-1, 8), 0, mpq(1, 16)]),
        ("1/sqrt(1 + x^2)", "inf", [0, 1, 0, mpq(-1, 2), 0, mpq(3, 8)]),
        pytest.param("atan(x) - pi/2", "inf", [0, -1, 0, mpq(1, 3), 0, mpq(-1, 5)], marks=symbolic),
    ],
)
def test_a_function_of_the_variable_at_infinity(right, at, expected):
    c, sign = [0], 1 if at == "inf" else -1
    for n in range(1, 6):  # the derivative of u^n is -sign*n*u^(n + 1)
        c.append(expected[n] + sign * (n - 1) * c[-1])
    y = solved(f"y' + y = {right}", at=at)
    assert [y.coefficient(n) for n in range(6)] == c


def test_a_root_in_a_divisor_at_infinity():
    y = solved("y' = 1/(x*sqrt(1 + x^2)); y(inf) = 0")  # -asinh(1/x)
    assert [y.coefficient(n) for n in range(6)] == [0, -1, 0, mpq(1, 6), 0, mpq(-3, 40)]


@pytest.mark.parametrize(
    ("right", "cause"),
    [("exp(-x)", "essential"), ("1/sqrt(x)", "degree 1/2"), ("sqrt(x^2 + y) - x", "that grows")],
)
def test_the_cause_of_a_refusal_at_infinity(right, cause):
    with pytest.raises(SeriesError, match=cause):
        solved(f"y' + y = {right}", at="inf")


@pytest.mark.parametrize(
    ("right", "expected"),
    [
        ("sqrt(1 + 1/x^2) - 1/x", [0, 0, mpq(1, 4), 0, mpq(-1, 32)]),
        ("x*sqrt(1 + 1/x^2)", [0, 1, 0, mpq(1, 6), 0]),
        ("x^2*(1 + 1/x)^2", [0, 1, 1, mpq(1, 3), 0]),
    ],
)
def test_a_function_of_a_pole_at_a_finite_point(right, expected):
    assert solved(f"y' = {right}; y(0) = 0").coefficients(5) == expected
