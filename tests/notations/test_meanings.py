"""Notations that could be taken for others, each against the same problem written plainly."""

import random
from math import comb

import pytest

from lazyseries import ParseError, ReadingWarning, SeriesError, expand, solve_implicit
from lazyseries.problems.reading import Reader
from tests.calls import check_exact_call, each_exact_call
from tests.support import SEED, needs, rounds, terms

CATALAN = [comb(2 * n, n) // (n + 1) for n in range(8)]


@pytest.mark.filterwarnings("ignore::lazyseries.ReadingWarning")
@each_exact_call("texts")
def test_a_published_case(case):
    check_exact_call(case)


def same(f, g):
    return f.ring == g.ring and terms(f, 7) == terms(g, 7)


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("1. + x", "1 + x"),
        ("(1) + x", "1 + x"),
        ("1. + 2x - x", "1 + x"),
        ("(1) - x y", "1 - x*y"),
        ("1. + x y;", "1 + x*y"),
        ("2*^3 + x", "2000 + x"),
        ("sum(x_k^2, k, 1, 2)", "x1^2 + x2^2"),
        ("product(1 + k*x[k], k, 1, 2)", "(1 + x1)*(1 + 2*x2)"),
        (r"\sum_{j=1}^2 \sum_{k=1}^2 j a_j x_{k}^k", "(a1 + 2*a2)*(x1 + x2^2)"),
        (r"\sum_{n=0}^\infty a_n x^n, \text{ where } a_n = 1/n!", "exp(x)"),
        ("b[k] = 2^k\nsum(b[k]*c_k, k, 1, 2) + sum(b_j, j, 0, 2)", "2*c1 + 4*c2 + 7"),
        ("u_k = sum(x^k, k, 1, 2)\nu_k^2", "(x + x^2)^2"),
        ("x + sum(b_k*x^k, k, 3, 2)", "x"),
        ("[x^2]*(1 + x)", "x^2 + x^3"),
        ("[1 + x^2](1 + x)", "(1 + x^2)*(1 + x)"),
        ("[2 x^2 (1 + x)] (1 - x)", "2*x^2 - 2*x^4"),
        (r"$\sin f(x)$ where $f(t) = 2t$", "sin(2*x)"),
        ("d/dx (x^3) + x", "3*x^2 + x"),
        ("f(x^2), where f(t) = sum(t^k, k, 1, 3)", "x^2 + x^4 + x^6"),
        ("sum(f(x^k), k, 1, 2), where f(t) = sum(k*t^k, k, 1, 2)", "x + 3*x^2 + 2*x^4"),
        ("f(x), where f(t) = revert(t - t^2)", "(1 - sqrt(1 - 4*x))/2"),
        (r"1.5\times10^{-1}x\cdot2\!+\!\mathrm{m}", "3/10*x + m"),
        ("f(x), where f(x) = r^2, r = 1 + x", "(1 + x)^2"),
        ("f(2*x), where f(t) = t*r, r = 1 + x", "2*x*(1 + x)"),
        ("f(x), where f(t) = diff(t^3, t)", "3*x^2"),
        ("expm1(x)", "exp(x) - 1"),
        ("# variables: t is the time\nx + x^2", "x + x^2"),
        ("f = @(x) x + x.^2;\n%{\n$x$ and def g(z): return z\n%}\n", "x + x^2"),
        ('def f(x):\n    """say \\"hi\\""""\n    return x', "x"),
        ("? f(x) = my(t=x^2); x + t \\\\ $x$", "x + x^2"),
        ("fn f(x: f64) -> f64 {\n /* a /* b */ c */\n x + x*x\n}", "x + x^2"),
        ("double f(double x) { // a \\\n x = 2*x;\n return x; }", "x"),
        ("mass velocity^2 + mass", "mass*velocity^2 + mass"),
        ("abs*(1 + x) + abs(x)", "abs + 2*abs*x"),
    ],
)
def test_one_reading(text, meaning):
    reader = Reader("series")
    assert same(reader.read([text]).problem.series(), expand(meaning))
    assert not reader.notes


@pytest.mark.parametrize(
    ("text", "meaning", "doubt"),
    [
        ("d/dx x^3 + x", "3*x^2 + x", "reaching only over x\\^3"),
        (r"\frac{d}{dx} \sin(x) - 1", "cos(x) - 1", "reaching only over"),
        ("C(x^2), where C = 1 + x", "(1 + x)*x^2", "read as the product"),
        ("x + x^2 [12]", "x + 12*x^2", "number of an equation"),
        ("x + (non-linear)", "x + non - linear", "linear is read as a variable"),
        (r"x + x^2 \quad (x \to 0)", "x + x^2", "skipped"),
        ("Product_{k=1..2} x / Product_{k=1..2} (1 - x)", "x^2/(1 - x)^4", "part of the product"),
        (r"\operatorname{erfi} x", "erfi*x", "erfi is read as a variable"),
        ("1 + abs x", "1 + abs*x", "abs is read as a variable"),
        ("InverseSeries[Series[x/(1 + x), {x, 0, 9}]]", "x/(1 - x)", "with all its terms"),
        ('def f(x):\n    u"""x = 2*x"""\n    print("a")\n    return x', "x", r'\("a"\) is skipped'),
        ("wobble(x)", "wobble*x", "wobble is no function"),
    ],
)
def test_two_readings(text, meaning, doubt):
    with pytest.warns(ReadingWarning, match=doubt):
        assert same(expand(text), expand(meaning))


COSY = """     I  COEFFICIENT            ORDER EXPONENTS
     1   1.000000000000000       1   1 0
     2  0.5000000000000000       2   0 2
"""


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        *[(f"1 + {name}(x)", f"{name} is no function") for name in ("erfinv", "abs", "Floor")],
        ("harmonic(3)*x", "harmonic is no function"),
        ("sum(x^n*[x^n](1 + x)^(2*n), n, 0, inf)", "takes a coefficient"),
        *[(f"[{m}] exp(x*y)", "takes a coefficient") for m in ("x^2", "x^2 y", "x^n/n!")],
        ("sum(b_k*x^k, k, 1, inf)", "another name for each k"),
        (r"\sum_{k=1}^3 b_{k+1} x^k", "subscript"),
        (r"$\log_{(2)}(1 + x)$", "subscript"),
        ("product_{n>=1} (1 + x^n)", "not read in this form"),
        ("Expansion of x*cos(sin(x)), odd terms only.", "words"),
        ("x + x^2 satisfying", "words"),
        ("the map x + x^2", "words"),
        ("x(1,:) + x(2,:).^2", "slice"),
        ("x[:, 0] + x[:, 1]**2", "slice"),
        (COSY, "from_arrays"),
        (COSY.partition("\n")[2], "from_arrays"),
        ("f(x^2), where f(t) = revert(t - t^2)", "only at a variable"),
        ("f(2*x), where f(t) = diff(t^3, t)", "only at a variable"),
        ("f(2*x), where f(x) = r^2, r = 1 + x", "r depends on x"),
        ("f(y, x), where f(x, y) = x*s, s = r^2, r = x + 2*y", "s depends on"),
        ("sum(b[k + 1]*x^k, k, 0, 1)", "subscript"),
        ("[x^2] 1/(1 - x)", "takes a coefficient"),
        ("Expansion of 1/(1 - q^2) in powers of q^2.", "words"),
        (r"\frac{d \sin x}{dx}", "derivative of no unknown"),
        *[(text, "derivative is not read in this form") for text in ("(d/dx) e^x", "d(x^2)/dx")],
        *[(text, "subscript goes before") for text in ("x^2_1 + x^2_2", "x^{2}_{1}")],
        ("c = [3, 5]\ny = c[0]*x + c[1]*x**2", "element of a list"),
        ("c = [5, 7]\nsum(c[k]*x^k, k, 0, 1)", "element of a list"),
        ("c = {3, 5}; c[[1]] x + Sin[x]", "element of a list"),
        *[(f"x + x^2 {remark}", "modulus") for remark in ("(mod p)", "mod x^3")],
        *[(f"x + x^2 {remark}", "words") for remark in ("etc.", "(rad)", "\nQED")],
        (r"z\bar{z}", r"\\bar\{z\} has no formula"),
        (r"$\frac x2$", "two arguments"),
        (r"\int_0^x \frac{dt}{1 + t}", "integral ends in its variable"),
    ],
)
def test_a_refusal_names_the_cause(text, cause):
    for read in (expand, lambda text: Reader("series").read([text])):
        with pytest.raises(ParseError, match=cause):
            read(text)


@needs("flint")
def test_a_declared_name_is_no_function_that_we_lack():
    assert str(expand("abs(1 + x)", parameters="abs")) == "abs + abs*x"


def test_indexed_names_in_random_sums():
    draw = random.Random(SEED)
    for _ in range(rounds(20)):
        first, last = draw.randint(0, 2), draw.randint(2, 4)
        term = draw.choice(["k*B*x^k", "B^k", "(x + B)*(k + 1)", "B*x^(k + 1)/k!"])
        name = draw.choice(["b_k", "b[k]"])
        word, sign = draw.choice([("sum", "+"), ("prod", "*")])
        each = [term.replace("k", str(k)).replace("B", f"b{k}") for k in range(first, last + 1)]
        text = f"{word}({term.replace('B', name)}, k, {first}, {last})"
        assert same(expand(text), expand(f"({f'){sign}('.join(each)})")), text


@pytest.mark.parametrize(
    "text",
    [
        "A(x) = f(x*A(x)), where f(x) = 1/(1 - x)",
        "A(x) = f(A(x)) where f(t) = 1 + g(t), and g(t) = x*t^2",
        "A = 1 + k*x*A^2, where k = 1",
        "f(t) = 1 + x*t^2\nA(x) = f(A(x))",
        "A(x) = f(A(x))\nf(t) = 1 + x*t^2",
        "A = sum(b_n*(x*A)^n, n, 0, inf), where b_n = n - (n - 1)",
        "A = psi(x*A), where psi(u) = 1/(1 - u)",
        "A(x) = 1 + x*B(x), where B(x) = A^2",
        "G.f. A(x) satisfies A(x) = f(x*A(x)), where f(x) = Sum_{k>=0} x^k.",
        "G.f. A(x) satisfies: x*A(x) = Series_Reversion(x - x^2).",
    ],
)
def test_helpers_in_an_equation(text):
    assert solve_implicit(text, "A")["A"].coefficients(8) == CATALAN


@pytest.mark.parametrize("text", ["A(x - x^2) = x", "x*A(x - x^2) = x^2", "A(x*(1 - x) + 0) = x"])
def test_an_unknown_before_a_bracket_that_keeps_the_point_is_called(text):
    with pytest.warns(ReadingWarning, match="read as a value of A"):
        assert solve_implicit(text, "A")["A"].coefficients(8) == [0, *CATALAN[:7]]


def test_an_unknown_before_another_bracket_is_a_factor():
    assert solve_implicit("y(1 + x) = x", "y")["y"].coefficients(4) == [0, 1, -1, 1]
    assert solve_implicit("y(x + x^2) + y = x", "y")["y"].coefficients(4) == [0, 1, -1, 0]


def test_helpers_that_define_each_other_are_refused():
    with pytest.raises(SeriesError, match="define each other"):
        solve_implicit("A = x + f(A), where f(t) = g(t)^2 and g(t) = t*f(t)", "A")


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("A(x) = 1 + x*A^sin(x)", "A = 1 + x*A^(sin(x))"),
        (r"$A(x) = 1 + x \ln A(x) + x$", "A = 1 + x*log(A) + x"),
        ("A(x) = 1 + x*A^3 (x^2)", "A = 1 + x^3*A^3"),
        ("A(x) = 1 + x*A^A(x)", "A = 1 + x*A^A"),
        ("A(x) = 1 + x*A^f(x), where f(t) = 2*t", "A = 1 + x*A^(2*x)"),
    ],
)
def test_which_name_a_bracket_belongs_to(text, meaning):
    assert same(*(solve_implicit(a, "A", at={"A": 1})["A"] for a in (text, meaning)))


@pytest.mark.parametrize("term", ["x^n*A^n(x)", "x^n*A^{n}(x)", "x^n*A^(2n - n)(x)"])
def test_any_power_before_the_argument_of_an_unknown_is_that_of_its_value(term):
    with pytest.warns(ReadingWarning, match=r"is read as A\(x\)\^"):
        A = solve_implicit(f"A(x) = sum({term}, n, 0, inf)", "A")["A"]
    assert A.coefficients(8) == CATALAN


def test_an_unknown_needs_an_argument_in_its_bracket():
    with pytest.raises(ParseError, match="bracket is empty"):
        solve_implicit(["y' = y", "y() = 1"], "y")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("A(x) = 1 + x*B(2*x), where B(x) = A^2", "A depends on x"),
        ("A(x) = 1 + x*B(2*x), where B(x) = x*A' + 1", "A' depends on x"),
        *[(f"A(x) = 1 + x*{B}, where B(x) = 1/(1 - x)", "B is a helper") for B in ("B", "B'(x)")],
        (r"\bar{A} = x + A^2", "no accent"),
    ],
)
def test_an_equation_that_could_be_misread_is_refused(text, cause):
    with pytest.raises(ParseError, match=cause):
        solve_implicit(text, "A")


def test_an_index_does_not_take_a_declared_name_of_a_helper():
    with pytest.raises(ParseError, match="Rename the index"):
        expand("sum(f(x), k, 1, 3), where f(x) = k*x", "k, x")
    assert str(expand("f(sum(k*x, k, 1, 3)), where f(x) = k*x", "k, x")) == "6*k*x"


def test_an_ideal_is_a_list_of_equations():
    solutions = solve_implicit("ideal i = u - x - v^2, v - x;", "u, v")
    assert [str(f.truncate(4)) for f in solutions.values()] == ["x + x^2", "x"]


def test_the_values_of_an_indexed_name_may_be_in_another_text():
    y = solve_implicit(["x = sum(b_k*y^k, k, 1, 2)", "b_k = 3 - 2*k"], "y")["y"]
    assert y.coefficients(8) == [0, *CATALAN[:7]]
