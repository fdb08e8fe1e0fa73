"""Starts that are sought, and all the branches of an equation."""

import json
import math
import pickle
import random
from fractions import Fraction

import pytest

from lazyseries import CC, GF, QQ, RR, ReadingWarning, SeriesError, branches, solve_implicit
from lazyseries.cli.main import main
from tests.support import SEED, needs, rounds, sympy

symbolic = needs("flint", "sympy")


def terms(f, order):
    return {Fraction(str(e)): complex(c) for (e,), c in f.truncate(order).to_dict().items()}


def are_close(p, q):
    return all(abs(p.get(e, 0) - q.get(e, 0)) <= 1e-9 * (1 + abs(q.get(e, 0))) for e in {*p, *q})


def planted(draw):
    """Return a factor, and its solutions: y = head + c*x^(k/q) for each c with c^q = a."""
    head = {draw.randint(-2, 3): draw.randint(-3, 3) for _ in range(draw.randint(0, 2))}
    q, k, a = draw.choice([1, 1, 2, 3]), draw.randint(-2, 9), draw.choice([-3, -1, 1, 2, 4])
    text = "".join(f" - ({c})*x^({e})" for e, c in head.items())
    solutions = []
    for j in range(q):
        c = complex(a) ** (1 / q) * (-1 + 0j) ** (2 * j / q)
        found = {Fraction(e): complex(c) for e, c in head.items()}
        solutions.append({**found, Fraction(k, q): found.get(Fraction(k, q), 0) + c})
    return f"((y{text})^{q} - ({a})*x^({k}))", solutions


@symbolic
def test_planted_branches_come_back():
    draw = random.Random(SEED)
    for _ in range(rounds(15)):
        factors = [planted(draw) for _ in range(draw.randint(1, 3))]
        text, solutions = factors[0]
        near = [{**s, Fraction(12): 1} for s in solutions]
        factors += [factors[0], (text.replace("y", "y - x^12"), near)][: draw.randint(0, 2)]
        expected = []
        for solution in (s for _, solutions in factors for s in solutions):
            if not any(are_close(solution, other) for other in expected):
                expected.append(solution)
        equation = "*".join(text for text, _ in factors)
        found = [terms(f, 13) for f in branches(equation, "y", "x")]
        assert len(found) == len(expected), equation
        assert all(any(are_close(f, s) for f in found) for s in expected), equation


@symbolic
def test_each_branch_of_a_random_curve_satisfies_it():
    import mpmath

    draw = random.Random(SEED)
    for _ in range(rounds(12)):
        degree = draw.randint(2, 5)
        powers = {(draw.randint(0, 4), j) for j in (0, degree, *draw.choices(range(degree), k=3))}
        curve = {m: draw.choice([-3, -2, -1, 1, 2, 5]) for m in powers}
        equation = " + ".join(f"({c})*x^{i}*y^{j}" for (i, j), c in curve.items())
        x = 1e-4
        rows = [sum(c * x**i for (i, k), c in curve.items() if k == j) for j in range(degree + 1)]
        expected = mpmath.polyroots(rows[::-1], maxsteps=500, extraprec=400, cleanup=False)
        found = [f.to_function(8)(x) for f in branches(equation, "y", "x")]
        for y in expected:
            assert min(abs(y - z) for z in found) <= 1e-6 * abs(y), equation
        assert all(min(abs(y - z) for y in expected) <= 1e-6 * abs(z) for z in found), equation


@symbolic
@pytest.mark.parametrize(
    ("equation", "at", "count"),
    [
        ("u - 1 - log(u) = x^2/2", {"u": 1}, 2),
        ("sin(u)^3 = x*u", {"u": 0}, 3),
        ("(u^2 - tan(x))*(u - sin(x))^2", {}, 3),
        ("u^3 - 3*u = x", {"x": 2, "u": -1}, 2),
        ("(u^2 - x^2)/(u - x) = 0", {}, 1),
        ("(u - I*x)^2*(u^2 + x^2)", {}, 2),
        ("u + sqrt(u) = 1/x", {"u": "inf"}, 1),
        ("u^2 = 1/x", {"u": "-inf"}, 1),
        ("(u - 10^20*x)*(u + 10^20*x)*(u - x)^2/10^90", {}, 3),
        ("u^3 + u = 1/x", {"u": "inf"}, 1),
        ("sin(u)/u = 1 - x", {"u": 0}, 2),
        ("x*(1 - cos(u))/u^2 = x/2 - x^2", {"u": 0}, 2),
        ("(exp(u) - 1)/u = 1 + x", {"u": 0}, 1),
    ],
)
def test_a_branch_leaves_no_term_in_its_equation(equation, at, count):
    found = branches(equation, "u", at=at)
    sides = [*equation.split("="), "0"]
    residual = sympy.sympify(f"{sides[0]} - ({sides[1]})")
    assert len(found) == count
    for f in found:
        x = at.get("x", 0) + sympy.Rational(1, 1000)
        u = f.to_sympy(6).subs("x", x)
        assert abs(residual.subs({"u": u, "x": x}).evalf(40)) < 1e-14


@symbolic
def test_a_root_without_radicals_survives_text_pickles_and_sympy():
    for f in branches("2*y^3 - y - 2 = x", "y"):
        start = complex(f.coefficient(0))
        assert abs(2 * start**3 - start - 2) < 1e-14
        assert f.ring(str(f.truncate(3))).agrees_with(pickle.loads(pickle.dumps(f)), 3)
        assert complex(f.to_sympy(1)) == pytest.approx(start)
    K = QQ.constants()
    assert K("root_of([-2, 0, 1], -1)") == K("-sqrt(2)")
    assert (
        K("root_of([1, -3, 0, 1], 2) + root_of([1, -3, 0, 1], 0) + root_of([1, -3, 0, 1], -2)") == 0
    )


def test_a_linear_start_needs_no_extra():
    found = solve_implicit(["u = 1 + x*v^2", "v = 2*u + x*u"], "u, v")
    assert [str(f.truncate(2)) for f in found.values()] == ["1 + 4*x", "2 + 9*x"]


@symbolic
@pytest.mark.parametrize(
    ("equation", "options", "beginning"),
    [
        ("y^3 = 8 + 12*x", {}, "2 + x"),
        ("y^3 = x", {}, "x^(1/3)"),
        ("x*y = sin(x)", {}, "1"),
        ("x*y = 1 + x", {}, "x^(-1) + 1"),
        ("1/y = 2 + 4*x", {}, "1/2 - x"),
        ("y = a + x*y^2", {"parameters": "a"}, "a + a^2*x"),
        ("y^3 = 3 + 2*x", {"over": GF(5)}, "2 + x"),
        ("y^2 = x^2 + 2", {"at": {"x": "inf", "y": "-inf"}}, "-x - x^(-1)"),
        ("y = x + atan(y)", {"at": "x=inf, y=inf"}, "x + pi/2 - x^(-1)"),
        ("y^3 + 3*y = x^3", {"at": "x=inf, y=inf"}, "x - x^(-1)"),
        ("y^3 + 3*y = x^3", {"at": "x=inf, y=inf", "over": "QQ(i)"}, "x - x^(-1)"),
        ("y^3 + 3*y = a^3*x^3", {"at": "x=inf, y=inf", "parameters": "a"}, "a*x - 1/a*x^(-1)"),
        ("y^3 + atan(y) = x^3", {"at": "x=inf, y=inf"}, "x"),
        ("y = x + 1/y", {"at": "x=inf, y=inf", "over": GF(5)}, "x + x^(-1)"),
        ("x*log(y) = 1", {"at": "x=inf"}, "1 + x^(-1)"),
        ("(y^3 - 2)^3 = 216*x^3", {}, "2^(1/3) + 2^(1/3)*x"),
        ("exp(y) = 2 + x", {}, "log(2) + 1/2*x"),
        ("log(y) = 5 + x", {}, "exp(5) + exp(5)*x"),
        ("log(y - 100) = x", {}, "101 + x"),
        ("2^y = 3 + 3*x", {}, "log(3)/log(2) + 1/log(2)*x"),
        ("exp(y) = a + x", {"parameters": "a"}, "log(a) + 1/a*x"),
        ("sqrt(y) = a + x", {"parameters": "a"}, "a^2 + 2*a*x"),
    ],
)
def test_the_one_solution(equation, options, beginning):
    assert str(solve_implicit(equation, "y", **options)["y"].truncate(2)) == beginning


@symbolic
def test_systems():
    assert str(solve_implicit(["u^3 = 8 + x", "u*v = 2"], "u, v")["v"].truncate(2)) == "1 - 1/24*x"
    far = solve_implicit(["u + v = x", "u*v = 1"], "u, v", at={"x": "inf", "u": "inf"})
    assert str(far["v"].truncate(6)) == "x^(-1) + x^(-3) + 2*x^(-5)"


@symbolic
@pytest.mark.parametrize(
    ("equations", "at", "beginnings"),
    [
        (["u = 1 + v/x", "v = 2 + u/x"], {"x": "inf"}, ["1 + 2*x^(-1)", "2 + x^(-1)"]),
        (["u*x = 1", "v = 1 + x"], {"u": "inf"}, ["x^(-1)", "1 + x"]),
        (["u = x", "u*v = 0"], {"x": "inf", "u": "inf"}, ["x", "0"]),
    ],
)
def test_systems_with_an_infinite_value(equations, at, beginnings):
    found = solve_implicit(equations, "u, v", at=at)
    assert [str(f.truncate(2)) for f in found.values()] == beginnings


@symbolic
def test_the_side_of_infinity_is_a_condition():
    y = solve_implicit("a*y = x", "y", parameters="a", at="x=inf, y=inf")["y"]
    assert str(y.subs(a=2).truncate(1)) == "1/2*x"
    with pytest.raises(SeriesError, match="> 0 fails"):
        y.subs(a=-2)


@needs("flint", "sympy", "numpy")
@pytest.mark.parametrize(
    ("equation", "options", "value", "slope"),
    [
        ("y + log(y) = x", {}, 0.5671432904097838, 0.5671432904097838 / 1.5671432904097838),
        ("y - a*sin(y) = pi + x", {"parameters": "a"}, math.pi, 1 / 2),
        ("y*exp(y) = a + x", {"parameters": "a"}, 0.5671432904097838, 1 - 1 / 1.5671432904097838),
        ("log(y) = 5 + x", {"over": RR}, math.exp(5), math.exp(5)),
        ("exp(y) = 10^30*(1 + x)", {"over": RR}, math.log(1e30), 1),
    ],
)
def test_what_a_search_finds(equation, options, value, slope):
    with pytest.warns(ReadingWarning, match="is taken at the point"):
        y = solve_implicit(equation, "y", **options)["y"]
    y = y.subs(a=1) if "parameters" in options else y
    assert list(map(float, y.coefficients(2))) == pytest.approx([value, slope], rel=1e-13)


@needs("flint", "sympy", "numpy")
def test_floats_of_sympy_and_at_infinity():
    found = branches(sympy.sympify("y**2 - 0.25*x**2"), "y")
    assert sorted(f.coefficient(1) for f in found) == [-0.5, 0.5]
    found = branches("y^2 = x", "y", at={"x": sympy.Float(4)})
    assert sorted(f.coefficient(1) for f in found) == [-0.25, 0.25]
    y = solve_implicit("y^2 = 2 + 1/n", "y", at={"n": "inf", "y": 1.4})["y"]
    assert [y.coefficient(0), y.coefficient(1)] == pytest.approx([2**0.5, 8**-0.5])


@needs("flint", "sympy", "numpy")
def test_branches_in_floats():
    for over in RR, CC:
        slopes = [f.coefficient(1) for f in branches("y^3 + y = x", "y", over=over)]
        assert sorted(c.real for c in slopes) == [-0.5, -0.5, 1]
    assert [f.ring.over for f in branches("y^2 = x", "y", over=CC)] == [CC, CC]
    assert solve_implicit("y^3 = 8 + 12*x", "y", over=RR)["y"].coefficients(2) == [2, 1]
    for equation, y, slope in ("y^2 = x", 2**0.5, 8**-0.5), ("exp(y) = x", math.log(2), 0.5):
        (f,) = branches(equation, "y", at={"x": 2.0, "y": y})
        assert f.coefficients(2) == pytest.approx([y, slope], rel=1e-14)
        assert branches(equation, "y", at={"x": 2.0, "y": y + 0.01}) == []


@needs("flint", "sympy", "numpy")
@pytest.mark.parametrize(
    ("equation", "start", "value"),
    [
        ("y^2 = 1e-20 + x", 1.0, 1e-10),
        ("exp(y) = 1 + x", 0.5, 0),
        ("(y - 1)*(y - 1.0001) = x", 0.5, 1),
    ],
)
def test_a_small_root_or_a_near_one_is_not_multiple(equation, start, value):
    y = solve_implicit(equation, "y", at={"y": start})["y"]
    assert y.coefficient(0) == pytest.approx(value, rel=1e-10, abs=1e-15)


@needs("flint", "sympy", "numpy")
def test_a_start_that_a_search_found_is_named():
    with pytest.warns(ReadingWarning, match="y = inf is taken"):
        y = solve_implicit("y = x + atan(y)", "y", at={"x": "inf"})["y"]
    assert str(y.truncate(1)) == "x + pi/2"
    y = solve_implicit("y^2 = 2 + x", "y", at={"y": -1.0}, over=RR)["y"]
    assert y.coefficient(0) == pytest.approx(-(2**0.5), rel=1e-15)
    slopes = sorted(f.coefficient(1) for f in branches("y^2 = 2*x^2", "y", over=RR))
    assert slopes == pytest.approx([-(2**0.5), 2**0.5], rel=1e-15)


@needs("flint", "sympy", "numpy")
@pytest.mark.parametrize(
    ("equations", "options", "message"),
    [
        ("y^2 = 4 + x", {}, r"y = 2; y = -2.*at=\{\"y\": \"2\"\}"),
        ("y^2 = x", {}, r"singular.*x\^\(1/2\).*branches"),
        ("y^2 = x - 1", {}, "no real solution"),
        ("y^3 = 1 + x", {"over": "QQ(i)"}, "3 solutions"),
        (["y^2 + z^2 = 5 + x", "y*z = 2"], {}, "4 solutions"),
        ("sin(y) = 1/2 + x", {}, "at least.*pi/6"),
        ("y + cos(y) = x", {}, r"-0\.739.*over=RR"),
        ("y + log(y) = x", {"at": {"x": "inf", "y": "inf"}}, "logarithm"),
        ("y = 1 + x", {"at": {"y": 2}}, "must satisfy"),
        ("sqrt(y) = x - 2", {}, "no real solution"),
        ("sin(y)/y = 1 - x", {}, "through y = 0 the equations have 2"),
        ("sqrt(y) + y = x", {}, "use invert"),
        ("exp(y^2) = a + x", {"parameters": "a"}, "no formula"),
        ("erfc(y) = x", {}, "found no real one"),
        ("zeta(y) = pi^2/6 + x", {}, "at least.*y = 2;"),
        ("y*exp(y) = x - exp(-1)", {}, "singular, and through y = -1 "),
        ("y^2 = x - 1", {"over": RR}, "no real solution"),
        ("tanh(y) = 1 + x", {"over": RR}, "finds no simple solution"),
        ("y^2 - 2*y + 1 = x", {"at": {"y": 1.3}}, "multiple solution"),
        (["y^2 + z^2 = 2 + x", "y + z = 2"], {"over": RR}, "multiple solution"),
        (["y + z = 3 + x", "y*z = 2"], {"over": RR}, "at least 2 solutions"),
    ],
)
def test_no_solution_is_guessed(equations, options, message):
    with pytest.raises(SeriesError, match=message):
        solve_implicit(equations, "y" if isinstance(equations, str) else "y, z", **options)


@symbolic
@pytest.mark.parametrize(
    ("equation", "options", "message"),
    [
        ("sin(y) = x", {}, "which value"),
        ("y^2 = 3 + x", {"over": GF(7)}, "outside GF"),
        ("y^5 + a*y = 1 + x", {"parameters": "a"}, "parameters"),
        ("(sin(y) - x)^2", {"at": {"y": 0}}, "repeated"),
        ("y^2 = x*z", {}, "one variable"),
        ("y^2 + x*y = x", {"over": GF(2)}, "root of order 2"),
        ("y^2 = x", {"over": "ZZ"}, "not over ZZ"),
    ],
)
def test_a_list_is_complete_or_an_error(equation, options, message):
    with pytest.raises(SeriesError, match=message):
        branches(equation, "y", **options)


@symbolic
def test_all_on_the_command_line(capsys):
    command = ["solve", "y^2 = x^2 + x^3", "--all", "--for", "y", "--order", "3", "--format"]
    assert main([*command, "formula"]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert {"y[1] = x + 1/2*x^2", "y[2] = -x - 1/2*x^2"} < set(lines)
    assert main([*command, "json"]) == 0
    assert len(json.loads(capsys.readouterr().out)["solutions"]) == 2
    assert main([*command, "c"]) == 0
    assert "void y_2(" in capsys.readouterr().out
    assert main([*command, "python"]) == 0
    scope = {}
    exec(capsys.readouterr().out, scope)
    assert (scope["y1"](2), scope["y2"](2)) == (4, -4)
