"""`expand`, `invert` and `solve_implicit`: collected problems, and errors that lead somewhere."""

from fractions import Fraction

import pytest

import lazyseries
from lazyseries import (
    GF,
    QQ,
    NotInvertibleError,
    SeriesError,
    SeriesMap,
    SeriesRing,
    expand,
    invert,
    solve_implicit,
)
from tests.support import cases, needs, run_python, sympy

symbolic = needs("sympy", "flint")


def expression(text):
    return sympy.sympify(text, locals={name: sympy.Symbol(name) for name in "EM"})


@symbolic
@pytest.mark.parametrize("case", cases("points") + cases("poles"), ids=lambda c: str(c["input"]))
@pytest.mark.parametrize("is_text", [True, False])
def test_the_collected_problems(case, is_text):
    given, expected = case["input"], case["expected"]
    if not is_text:
        texts = [given] if isinstance(given, str) else given
        sides = [list(map(expression, text.split("="))) for text in texts]
        formulas = [sympy.Eq(*pair) if len(pair) > 1 else pair[0] for pair in sides]
        given = formulas[0] if isinstance(given, str) else formulas
    result = getattr(lazyseries, case["call"])(given, **case["options"])
    found = list(
        result.values()
        if isinstance(result, dict)
        else [result]
        if isinstance(expected, str)
        else result
    )
    for f, text in zip(found, [expected] if isinstance(expected, str) else expected, strict=True):
        truncation = f.truncate(Fraction(case["order"]))
        difference = (truncation.to_sympy() - expression(text)).subs(
            "y", sympy.Symbol("y", positive=True)
        )
        assert sympy.simplify(sympy.expand(difference)) == 0
        assert f.ring(str(truncation)).agrees_with(f, Fraction(case["order"]))
        if "value" in case:
            values = case["value"] if isinstance(case["value"], list) else [case["value"]]
            assert list(map(str, f.ring.at)) == values


@symbolic
def test_what_is_printed():
    lens = invert("r*(1 + k1*r^2 + k2*r^4)", parameters="k1, k2")
    assert str(lens.truncate(6)) == "r - k1*r^3 + (3*k1^2 - k2)*r^5"
    assert str(invert("x^2 + x^3", names="y").truncate(2)) == "y^(1/2) - 1/2*y + 5/8*y^(3/2)"
    assert str(invert("cos(x)", names="y").truncate(1)) == "sqrt(2)*(1 - y)^(1/2)"
    assert str(expand("sin(x)", at="pi/6").truncate(2)) == "1/2 + sqrt(3)/2*(x - pi/6)"
    assert repr(expand("x*pi + exp(1)")) == "exp(1) + pi*x"
    assert expand("1/x", at=1)._repr_latex_().startswith(r"$1 - \left(x - 1\right) + ")


def test_rationals_need_no_extra():
    code = """
    from lazyseries import *
    power_series = invert("x + log(x)", at=1), invert("coth(x) - 1/x")
    for f in *power_series, invert("x^2 + x^3"), expand("sqrt(-x)"):
        print(f.ring.over, type(f).__name__)
    try:
        expand("exp(1 + x)")
    except SeriesError as error:
        print("lazyseries[flint]" in str(error))
    """
    lines = run_python(code, without=["flint", "sympy", "numpy"]).splitlines()
    assert lines == [*["QQ Series"] * 4, "True"]


@pytest.mark.parametrize("at", [{"y": 1}, "y=1", [0, 1], "0, 1", "(0, 1)", {"y": "2/2", "x": 0}])
def test_the_forms_of_a_point(at):
    assert str(expand("x + y^2", at=at)) == "1 + x + 2*(y - 1) + (y - 1)^2"


def test_names_that_are_declared_win():
    assert str(expand("pi + sec^2", "pi, sec")) == "pi + sec^2"
    assert str(expand("e^x").truncate(2)) == "1 + x"
    assert str(SeriesRing("cot, x")("cot(x)")) == "cot*x"
    assert str(invert("erf + erf^2").truncate(3)) == "erf - erf^2"


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: expand("log(x)"), "x = 0: log has a logarithmic term"),
        (lambda: expand("exp(1/x)"), "essential singularity"),
        (lambda: expand("sin(x)", at="inf"), "x = inf: sin has an essential"),
        (lambda: expand("1/(sin(x)^2 + cos(x)^2 - 1)"), "search for its first term ends"),
        (lambda: expand("1/(x + y)"), "x = 0, y = 0: .* poles in several variables"),
        (lambda: expand("x + y", at="inf, 0"), "one variable"),
        (lambda: expand("sqrt(x)", at=-1), "x = -1: .*not real"),
        (lambda: expand("x + y", at=1), "point 1 has 1 coordinate"),
        (lambda: expand("x", at={"z": 1}), "names z, which is no variable"),
        (lambda: expand("x", at="c"), "must be a parameter"),
        (lambda: expand("x", at="1/0"), "point 1/0: cannot divide"),
        (lambda: invert(["x + y", "x*y"], at=[1, 1]), "x = 1, y = 1: .* singular"),
        (lambda: invert("k*x + x^2"), "parameters="),
        (lambda: invert("x", names="u, v"), "2 name"),
        (lambda: invert("x^5 + x^6", over=GF(5)), "root of order 5"),
        (lambda: invert("3 + 0*x", "x"), "zero series"),
        (
            lambda: solve_implicit("x^2 + y^3 = 1", "y", at={"y": 0}),
            "x = 0, y = 0: .* must satisfy",
        ),
        (lambda: solve_implicit("x = y^2", "y"), "at x = 0.*: .* singular"),
        pytest.param(lambda: solve_implicit("x = y^2", "y"), "x = 0: .* singular", marks=symbolic),
        pytest.param(lambda: expand("log(x)", at=-1), "x = -1: .*domain of log", marks=symbolic),
        pytest.param(lambda: expand("asin(x)", at=2), "x = 2: .*domain of asin", marks=symbolic),
        pytest.param(lambda: expand("log(x) + y"), r"y = 0: log\(0\) is infinite", marks=symbolic),
    ],
)
def test_errors_give_the_point_and_the_cause(call, message):
    with pytest.raises(SeriesError, match=message):
        call()


def test_each_piece_of_advice_works():
    R = SeriesRing("x")
    f = R("3 + x + x^2")
    with pytest.raises(NotInvertibleError, match=r"local_inverse\(\).*invert\(\)"):
        f.revert()
    assert (
        f.local_inverse().truncate(3)
        == invert("3 + x + x^2").truncate(3)
        == SeriesRing("x", at=3)("x - 3 - (x - 3)^2")
    )
    with pytest.raises(AttributeError, match=r"revert\(\).*1/f"):
        f.inverse()
    assert (f - 3).revert().coefficient(2) == -1 and (1 / f).coefficient(0) == Fraction(1, 3)
    with pytest.raises(TypeError, match=r"coefficient\(3\).*component\(3\)"):
        f[3]
    assert f.coefficient(3) == f.component(3) == 0
    for refused in lambda: f * 0.25, lambda: expand("x", at=0.25, over="QQ"):
        with pytest.raises(TypeError, match="as text"):
            refused()
    assert R("0.25*x").coefficient(1) == expand("x", at="0.25").coefficient(0) == Fraction(1, 4)
    with pytest.raises(TypeError, match=r"expand.*invert"):
        SeriesMap(["x + y^2", "y"])
    assert expand(["x + y^2", "y"]).inverse().truncate(3) == invert(["x + y^2", "y"]).truncate(3)


@symbolic
def test_the_advice_on_a_missing_constant_works():
    with pytest.raises(NotInvertibleError, match=r"over=QQ.constants\(\)"):
        SeriesRing("x")("exp(1 + x)").coefficient(0)
    assert SeriesRing("x", over=QQ.constants())("exp(1 + x)").to_sympy(1) == sympy.E


@symbolic
def test_keplers_equation_against_lagranges_formula():
    E = solve_implicit("E - e*sin(E) = M", "E", parameters="M", at={"E": "M"})["E"]
    M = sympy.Symbol("M")
    expected = sympy.diff(sympy.sin(M) ** 9, M, 8) / sympy.factorial(9)
    assert abs((E.coefficient(9).to_sympy() - expected).subs(M, 1).evalf(30)) < 1e-25
    assert str(E.subs(M="pi/2").truncate(4)) == "pi/2 + e - 1/2*e^3"


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: invert("x/3 + x^2", over="GF(3)"), r"3 is 0 in GF\(3\)"),
        (lambda: expand("x/(6*y)", over="GF(3)"), r"3 is 0 in GF\(3\)"),
        (lambda: invert("2x + x^2", over="ZZ"), r"in ZZ\. Work over .* over=QQ\.$"),
        (lambda: invert(["x + y", "x - y"], over="Zmod(4)"), "over=QQ"),
        (lambda: invert(["x + y", "x + y^2 + y"], over="ZZ"), "Move the origin"),
        (lambda: solve_implicit("x = 1", "2y"), "cannot name an unknown"),
    ],
)
def test_an_error_names_its_true_cause(call, message):
    with pytest.raises(SeriesError, match=message):
        call()
