"""Files of other systems, each against the same formulas written plainly."""

import random

import pytest

from lazyseries import SeriesError
from lazyseries.cli.encodings import decode
from lazyseries.cli.main import main
from tests.notations.systems import FILES
from tests.support import cases, flint, needs, sympy, thorough


@pytest.fixture
def plainly(capsys):
    def call(command, variables, formulas):
        status = main([command, "--vars", variables, "--order", "5", "--", *formulas])
        output, messages = capsys.readouterr()
        if "needs the extra" in messages and not (flint and sympy):
            pytest.skip("a constant needs flint and sympy")
        assert status == 0
        return output

    return call


@pytest.mark.parametrize("case", cases("notations"), ids=lambda case: case["text"][:20])
def test_the_collected_files(run, plainly, case):
    command = case.get("command", "invert")
    status, output, messages = run(command, case["text"])
    if case.get("cause") == "--over":
        assert (status, output) == (1, "") and "--over" in messages
    else:
        assert (status, output) == (0, plainly(command, case["variables"], case["means"]))
        assert case.get("ambiguous") or not messages


@pytest.mark.parametrize(
    ("meaning", "text"), FILES, ids=[text[:30].replace("\n", " ") for _, text in FILES]
)
def test_a_file_is_read_or_refused_for_its_cause(run, plainly, meaning, text):
    variables, formulas, *note = meaning.split(" | ")
    status, output, messages = run("expand", text)
    if variables == "refused":
        assert (status, output) == (1, "") and formulas in messages
    else:
        assert (status, output) == (0, plainly("expand", variables, formulas.split("; "))), messages
        assert note[0] in messages if note else not messages


def test_a_declared_letter_is_no_suffix(run, plainly):
    expected = plainly("expand", "x, d, f", ["x + 2.5*d - x^2 + 0.5*f + d*sin(x)"])
    assert run("expand", "x + 2.5d-1*x^2 + 0.5f + dsin(x)", "--vars", "x,d,f") == (0, expected, "")


@pytest.mark.parametrize(
    ("point", "text", "formula"),
    [
        ("-1", "SeriesData[x, -1, {1, -2, 0, 1/3}, 0, 9, 1]", "1 - 2*(x + 1) + (x + 1)^3/3"),
        ("inf", "SeriesData[x, Infinity, {1, 0, 2}, -1, 9, 1]", "x + 2/x"),
    ],
)
def test_series_data_is_around_its_point(run, point, text, formula):
    status, output, _ = run("expand", text, "--at", point)
    assert (status, output) == (0, run("expand", formula, "--at", point)[1])


@pytest.mark.parametrize("text", ["x + y^2\ny\0", "x + y^2\ny + \0x", "# map\n\0x + y\n"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-16-be"])
def test_a_nul_byte_is_named_with_its_line(text, encoding):
    with pytest.raises(SeriesError, match=r"line 2, .* NUL byte"):
        decode(text.encode(encoding))


def random_expression(sympy, draw, depth):
    """Return an expression in x and y that is 0 at the origin."""
    if depth == 0:
        return draw.choice(sympy.symbols("x y"))
    a, b = (random_expression(sympy, draw, draw.randrange(depth)) for _ in range(2))
    c = sympy.Rational(draw.choice([-7, -1, 1, 2, 3]), draw.choice([1, 2, 4, 10]))
    function = draw.choice([sympy.sin, sympy.tan, sympy.sinh, sympy.atan, sympy.tanh, sympy.asin])
    return draw.choice(
        [
            *[a + c * b, c * a * b, a - b ** draw.randint(2, 3), a / (2 + b), function(a)],
            *[sympy.exp(c * a) - 1, sympy.log(1 + a), (1 + a) ** c - 1, a * sympy.cos(b) ** 2],
        ]
    )


#: SymPy's printers, and a file around what they print.
PRINTERS = {
    "ccode": "double f(double x, double y) {{\n    return {};\n}}",
    "cxxcode": "double u = {};",
    "fcode": "      function f(x, y)\n      f =\n     &{}\n      end",
    "jscode": "function f(x, y) {{ return {}; }}",
    "julia_code": "function f(x, y)\n    {}\nend",
    "latex": "\\[ f(x, y) = {} \\]",
    "maple_code": "f := (x, y) -> [{}];",
    "mathematica_code": "f[x_, y_] := {}",
    "octave_code": "f = @(x, y) [{}];",
    "pycode": "def f(x, y):\n    return {}",
    "rust_code": "fn f(x: f64, y: f64) -> f64 {{\n    {}\n}}",
    "srepr": "{}",
}


@needs("sympy")
@pytest.mark.parametrize("printer", PRINTERS)
@thorough
def test_what_sympy_prints_is_the_same_series(run, plainly, printer):
    import sympy

    draw = random.Random(printer)
    # Longer runs meet faults of the printers: fcode rounds exp(-3), and rust_code loses brackets.
    for _ in range(10):
        expression = random_expression(sympy, draw, 4)
        text = PRINTERS[printer].format(getattr(sympy, printer)(expression))
        status, output, messages = run("expand", text, "--vars", "x,y")
        assert (status, output) == (0, plainly("expand", "x,y", [str(expression)])), text + messages


def test_wide_spaces_and_colours_come_along_with_a_copy(run, plainly):
    text = "\x1b[32mdouble\x1b[0m f(double x) { return x + x*x; }".replace(" ", "\xa0")
    assert run("expand", text) == (0, plainly("expand", "x", ["x + x^2"]), "")
