"""What a text means to `expand`, `invert` and `solve_implicit`."""

import pickle
import random
import re
import warnings
from contextlib import suppress
from math import comb

import pytest

from lazyseries import (
    GF,
    QQ,
    ParseError,
    PuiseuxRing,
    ReadingWarning,
    SeriesError,
    SeriesMap,
    SeriesRing,
    expand,
    invert,
    solve_implicit,
)
from tests.calls import check_call, each_call
from tests.support import SEED, cases, coefficients, make_map, needs, rounds, sympy, terms, thorough

QI = QQ.extension("i^2 + 1")
CATALAN = [comb(2 * n, n) // (n + 1) for n in range(6)]


@needs("sympy", "flint")
@each_call("readings")
def test_the_collected_readings(case):
    check_call(case)


@pytest.mark.filterwarnings("ignore::lazyseries.ReadingWarning")
@pytest.mark.parametrize("case", cases("files"), ids=lambda case: case["text"][:20])
def test_python_reads_what_a_file_holds(case):
    options = dict(zip(*[iter(case.get("options", []))] * 2, strict=True))
    G = invert([case["text"]], options.get("--vars"))
    assert terms(G, 5) == terms(make_map(case["variables"], case["means"]).inverse(), 5)


@pytest.mark.parametrize(
    ("text", "names", "expected"),
    [
        ("y = x + x^2", None, "y - y^2"),
        ("y = x + x^2", "t", "t - t^2"),
        (r"$u = x + \frac{x^2}{1}$", None, "u - u^2"),
        ("f(x) = x + x^2", None, "x - x^2"),
        ("x' = x + x^2", None, "x - x^2"),
        ("w = y^2\nu = x + w\nv = y", None, "(u - v^2, v)"),
        ("u = x + y^2\ny", None, "(x - y^2, y)"),
    ],
)
def test_a_label_names_the_variable_of_the_inverse(text, names, expected):
    assert str(invert(text, names=names).truncate(3)) == expected


def test_one_text_gives_a_map_only_if_it_holds_several_formulas():
    assert isinstance(expand("x + y^2, y"), SeriesMap) and isinstance(expand(["x"]), SeriesMap)
    assert str(expand("x\n - y^2")) == "x - y^2"
    with pytest.warns(ReadingWarning, match="line 3: this line starts with a sign"):
        assert str(expand("R = QQ[x, y]\nx\n - y^2")) == "x - y^2"
    with pytest.raises(ParseError, match="empty"):
        expand(["x", " "])


@pytest.mark.parametrize(
    "ring", [QQ, GF(9), QI, QI.extension("r^2 - 2*(1 + i)"), GF(5).extension("r^2 - 2")], ids=str
)
def test_the_coefficients_may_be_a_text(ring):
    text = repr(ring)
    found = expand("x", over=text).ring, SeriesRing("x", text), PuiseuxRing("x", text)
    assert [R.over for R in found] == [ring] * 3


def test_a_text_may_declare_its_ring():
    text = "ring r = 3, x, dp;\nx - x^3;"
    assert invert(text).ring.over == GF(3)
    with pytest.warns(ReadingWarning, match=r"over GF\(3\), but is read over QQ. See over="):
        assert invert(text, over="QQ").coefficient(5) == 3


def test_the_method():
    assert coefficients(invert("x - x^2", method="pascal"), 7) == [0, *CATALAN]
    with pytest.raises(SeriesError, match='"auto" or "pascal"'):
        invert("x", method="newton")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: expand("x + f(x)"), r"f\(...\) is read as the product f\*"),
        (lambda: expand("airy(1 + x)"), "airy is no function"),
        (lambda: expand("bas(1 + a + b + s)"), r"the product b\*a\*s\*"),
        (lambda: invert("sinx"), "sinx is read as sin.* name it with variables="),
        (lambda: invert(["y + x^2", "x"]), "in the order x, y"),
        (lambda: solve_implicit("y = x + g(x)*y^2", "y"), "g is no function"),
        (lambda: expand("x + xpi"), r"xpi is read as one variable.* x\*pi"),
        (lambda: expand("x + \theta"), "control character.* put r before"),
        (lambda: expand("x + \tau"), "control character"),
        (lambda: expand("i*x"), "i is read as the imaginary unit"),
        (lambda: expand("V - I*R"), "I is read as a variable"),
    ],
)
def test_a_doubt_is_a_warning_at_the_call(call, message):
    with pytest.warns(ReadingWarning, match=message) as caught:
        call()
    assert [(w.filename, w.lineno) for w in caught] == [(__file__, call.__code__.co_firstlineno)]


@pytest.mark.parametrize(
    ("text", "variables", "expected"),
    [
        ("k(1 + x)", None, "k + k*x"),
        ("f + f(x)", None, "f + f*x"),
        ("f(x)", "f, x", "f*x"),
        ("xy(1 - x) + y", None, "y + x*y - x^2*y"),
        ("gamma(1 + x) - gamma", None, "gamma*x"),
        ("gamma(1 + x)", "gamma, x", "gamma + gamma*x"),
        ("gamma = 3\ngamma(1 + x)", None, "3 + 3*x"),
        ("O(x) + O", None, "O + O*x"),
    ],
)
def test_a_factor_before_a_bracket(text, variables, expected):
    assert str(expand(text, variables)) == expected


@pytest.mark.parametrize("text", ["a + aerf(x)", "ksin(x)", "arcgamma(x)"])
def test_a_word_that_ends_in_a_function_is_no_variable(text):
    with pytest.raises(ParseError, match="nor a function"):
        expand(text)


@pytest.mark.parametrize(
    "text",
    [
        "A = 1 + x*A(x)^2",
        "A(x) = 1 + xA(x)^2",
        "A[x] == 1 + x A[x]^2",
        r"A(x) = \frac{1}{1 - x A\left(x\right)}",
        "w = A(x)^2\nA(x) = 1 + x*w",
    ],
)
def test_an_unknown_may_show_its_variable(text):
    assert coefficients(solve_implicit(text, "A", at={"A": 1})["A"], 6) == CATALAN


def test_an_unknown_before_a_sum_is_a_factor():
    assert coefficients(solve_implicit("y(1 - y) = x", "y")["y"], 7) == [0, *CATALAN]
    y = solve_implicit("y(x, t) = x + t*y(x, t)^2", "y", "x, t")["y"]
    assert [y.coefficient(n + 1, n) for n in range(6)] == CATALAN


@pytest.mark.parametrize(
    "call",
    [
        lambda: invert("x + I*x^2"),
        lambda: invert("x + i*x^2"),
        lambda: invert("F(x) = x + i x^2"),
        lambda: invert("x + I*x^2", "x"),
        lambda: invert("x + I*x^2", over="QQ(i)"),
        lambda: invert(["x + I*x^2"])[0],
        lambda: solve_implicit("y + I*y^2 = x", "y")["y"],
        lambda: expand("x - I*x^2 - 2*x^3"),
        pytest.param(lambda: invert(sympy.sympify("x + I*x**2")), marks=needs("sympy")),
    ],
)
def test_the_ring_takes_on_i(call):
    f = pickle.loads(pickle.dumps(call()))
    assert f.ring.over == QI and coefficients(f, 4) == [0, 1, -QI.gen, -2]


def test_i_is_a_variable_where_there_is_room_for_it():
    assert invert("I + I^2").ring == SeriesRing("I")
    assert invert(["i + x^2", "x"]).ring == expand("i*x", "i, x").ring == SeriesRing("i, x")
    assert expand("i*x", at={"i": 1}).ring == SeriesRing("i, x", at=[1, 0])
    assert invert("ideal I = x + y^2, y").ring.over == QQ
    assert str(expand("(I + i)^2", "i")) == "-1 + 2*I*i + i^2"
    assert expand("x^2", at="I").coefficient(0) == -1
    with pytest.raises(SeriesError, match=r"imaginary unit, which GF\(5\) cannot take on"):
        invert("x + I*x^2", over=GF(5))


@needs("flint")
def test_i_joins_below_the_parameters():
    for options in {"parameters": "a"}, {"over": QQ.parameters("a")}:
        G = invert("x + I*a*x^2", **options)
        assert G.ring.over == QI.parameters("a") and str(G.coefficient(3)) == "-2*a^2"


@needs("sympy")
def test_texts_and_expressions_in_one_list():
    x, y = sympy.symbols("x, y")
    assert str(expand([x * y, "z", 1, "gamma(1 + x)", sympy.Symbol("gamma")])[3]) == (
        "gamma + gamma*x"
    )
    assert str(invert(["x + y^2", y]).truncate(3)) == "(x - y^2, y)"
    with pytest.raises(SeriesError, match="each text must be one formula"):
        expand(["x, y", x])


@needs("sympy")
def test_sympys_functions_and_its_unit():
    F = solve_implicit(sympy.sympify("1 + z*F(z)**2 - F(z)"), "F", at={"F": 1})["F"]
    assert coefficients(F, 6) == CATALAN
    with pytest.raises(SeriesError, match="too few conditions"):
        solve_implicit(sympy.sympify("diff(F(z), z) - F(z)"), "F")
    assert invert(sympy.sympify("x + I*x**2"), over=GF(7)).coefficient(3) == 5


@needs("sympy", "flint")
def test_pi_may_start_a_product():
    assert str(expand("sin(πx)").truncate(2)) == "pi*x"


@pytest.mark.parametrize(
    ("text", "at"),
    [
        *[("sin(x)", 0), ("log(x)", 1), ("cot(x)", 0), ("sqrt(x + x^2)", 0), ("exp(1/x)", "-inf")],
        *[("exp(x + y)", None), ("1/(1 - a*b*c*d*f*g*h)", {"a": 1}), ("1/(x^9 - x^10)", 0)],
    ],
)
def test_what_is_printed_reads_back_with_its_unknown_terms(text, at):
    f = expand(text, at=at)
    assert repr(expand(repr(f), f.ring.variables, at=at)) == repr(f)


@thorough
def test_a_long_chain_of_helpers_is_no_deep_recursion():
    lines = ["w0 = x", *(f"w{k + 1} = w{k} + x^2" for k in range(1500)), "y = w1500"]
    assert str(invert("\n".join(lines)).truncate(3)) == "y - 1500*y^2"


PIECES = [
    *"xxyyAIi+-*/^()()[],= '12\n",
    *["O(", "O[x]", "y(x)", "y(", "gamma", "gamma(", "acos(", "f(", "pi", "log(", ", ..., ", "^2"],
]


def test_no_text_gives_a_traceback():
    draw, read = random.Random(SEED), 0
    calls = [expand, invert, lambda text: solve_implicit(text, "y")]
    for _ in range(rounds(1500)):
        text = "".join(draw.choices(PIECES, k=draw.randint(1, draw.choice([4, 9]))))
        with warnings.catch_warnings(), suppress(SeriesError):
            warnings.simplefilter("ignore", ReadingWarning)
            draw.choice(calls)(text)
            read += 1
    assert read > 50


def test_help_explains_each_argument():
    for function in expand, invert, solve_implicit:
        code = function.__code__
        arguments = code.co_varnames[: code.co_argcount + code.co_kwonlyargcount]
        assert tuple(re.findall(r"^ +(\w+): ", function.__doc__, re.MULTILINE)) == arguments
