import random
from fractions import Fraction

import pytest
from hypothesis import given

from lazyseries import GF, QQ, ParseError, SeriesError, SeriesRing, asinh, atan, exp, log, sin, sqrt
from lazyseries.core.formulas.functions.table import SIGNATURES
from lazyseries.core.formulas.parser import formula_of
from lazyseries.core.formulas.vocabulary import find_variables
from tests.support import SEED, polynomials, rounds

R = SeriesRing("x, y, x1, theta")
x, y, x1, theta = R.gens


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("x^2 + y**3", x**2 + y**3),
        ("2x + 3 x y - 2(x+y)", 3 * x * y - 2 * y),
        ("(x+1)(x-1)", x**2 - 1),
        ("xy^2", x * y**2),
        ("x y x1", x * y * x1),
        ("-x^2", -(x**2)),
        ("x^2^3", x**8),
        ("2^-1 * x - -y", x / 2 + y),
        ("x/2/3 - x - y", x / 6 - x - y),
        ("1/2*x", x / 2),
        ("0.25x + 1e-2", x / 4 + Fraction(1, 100)),
        ("Sin[x] + ArcTan[y] + Sqrt[1 + x]", sin(x) + atan(y) + sqrt(1 + x)),
        ("arctan(x) + ln(1 + y) + arcsinh(x);", atan(x) + log(1 + y) + asinh(x)),
        ("E^x + e^(2y) * x", exp(x) + exp(2 * y) * x),
        ("e^-x", exp(-x)),
        ("sin(x)^2", sin(x) ** 2),
        ("x sin(y)", x * sin(y)),
        ("x_1 + x_{1} + x[1] + x₁", 4 * x1),
        ("x² − 2·x×y\u00a0+\u202fθ", x**2 - 2 * x * y + theta),
        ("(1 + x)⁻¹", 1 / (1 + x)),
        ("(1 + x)^(1/2)", sqrt(1 + x)),
        ("x +\n y", x + y),
        ("x^3/3! - y^(1 + 2)! + 2^3!", x**3 / 6 - y**6 + 64),
        ("(" * 5000 + "x" + ")" * 5000, x),
    ],
    ids=lambda value: ascii(value)[:30] if isinstance(value, str) else "",
)
def test_formulas_as_people_type_them(text, expected):
    assert R(text).agrees_with(expected, 9)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1/2x", "column 4: .*ambiguous"),
        ("x + x^2 + ...", "must not be read as zeros"),
        ("x + z", "column 5: the name z is unknown"),
        ("zeta2f(x)", "nor a function"),
        ("sin x", "in brackets"),
        ("(x + y", "column 1: .*never closed"),
        ("(x]", "closes no bracket"),
        ("x 2", "operator is missing"),
        ("x +", "the formula ends"),
        ("", "the formula ends"),
        ("0,5", "takes a point"),
        ("x?", "has no meaning"),
        ("x/3!!", "ambiguous"),
        ("x = y", "not an equation"),
        ("__import__('os')", "column"),
    ],
)
def test_all_else_shows_the_place(text, message):
    with pytest.raises(ParseError, match=message):
        R(text)


@pytest.mark.parametrize("over", [QQ, GF(7), QQ.extension("i^2 + 1")], ids=str)
@pytest.mark.parametrize("names", ["x, y, xy", "e, E, e1", "x1, x_1, α"])
@given(p=polynomials(3), q=polynomials(3))
def test_str_parses_back(over, names, p, q):
    S = SeriesRing(names, over)
    polynomial = (S(p) + getattr(over, "gen", 1) * S(q)).to_polynomial()
    assert S(str(polynomial)) == polynomial


PIECES = [
    *"xy+-*/^()()[]{}.,;_ eE0129²⁻−·θ\n#=\\'\0½√",
    "**",
    "sin(",
    "log(",
    "sqrt(",
    "x1",
    "O(",
    "99",
]


def test_fuzz():
    """Only SeriesError comes out."""
    draw, read = random.Random(SEED), 0
    for _ in range(rounds(2500)):
        text = "".join(draw.choices(PIECES, k=draw.randint(1, draw.choice([4, 12]))))
        try:
            p = R(text).truncate(3)
        except SeriesError:
            continue
        assert R(str(p)) == p
        read += 1
    assert read > 100


def test_variables_are_found_in_natural_order():
    formulas = map(formula_of, ["x10 + x2*sin(x1)", "ln(1 + x_2)"])
    assert find_variables(formulas, SIGNATURES) == ["x1", "x2", "x10"]
    assert find_variables(map(formula_of, ["x + xy", "y + i"]), SIGNATURES, ["i"]) == ["x", "y"]


def test_a_name_e_makes_a_power_of_ten_ambiguous():
    with pytest.raises(ParseError, match="power of ten"):
        SeriesRing("x, e")("2e-3x")
