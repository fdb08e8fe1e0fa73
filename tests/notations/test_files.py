"""Each file against the same map written plainly."""

import pytest

from lazyseries import GF, QQ
from lazyseries.cli.main import main
from tests.support import cases, make_map


@pytest.fixture
def invert(tmp_path, capsys):
    def call(text, *options):
        (tmp_path / "map").write_bytes(text if isinstance(text, bytes) else text.encode())
        status = main(["invert", "--file", str(tmp_path / "map"), "--order", "5", *options])
        return status, *capsys.readouterr()

    return call


def plainly(variables, formulas, over=None):
    G = make_map(variables, formulas, *filter(None, [over])).inverse()
    names = G.ring.variables
    lines = [f"degree {d}: G[{x}] = {G[x].component(d)}\n" for d in range(1, 5) for x in names]
    return f"variables: {', '.join(names)} (over {G.ring.over})\n" + "".join(lines)


@pytest.mark.parametrize("case", cases("files"), ids=lambda case: case["text"][:20])
def test_the_collected_files(invert, case):
    status, output, notes = invert(case["text"], *case.get("options", []))
    assert (status, output) == (0, plainly(case["variables"], case["means"]))
    assert ("note: line" in notes) == case.get("ambiguous", False)


SHEAR = "x, y", ["x + y^2", "y"]
SWAPPED = "y, x", ["y + x^2", "x"]
SURE = [
    # The order of the variables
    *[(text, SWAPPED) for text in [
        "(y, x) |--> (y + x^2, x)",
        "F := (y, x) -> [y + x^2, x];",
        "F: C^2 -> C^2, (y, x) ↦ (y + x², x).",
        "F[y_, x_] := {y + x^2, x}",
        "F[{y_, x_}] := {y + x^2, x}",
        "R = PolynomialRing(QQ, ['y', 'x'], order='lex')\nF = [y + x**2, x]",
        r"\begin{cases} \bar y = y + x^2, \\ \bar{x} = x. \end{cases}",
        r"$\widetilde{y} = y + x^2$, $\widetilde{x} = x$",
        "Function[{y, x}, {y + x^2, x}]",
        "Lambda((y, x), (y + x**2, x))",
        "F = lambda y, x: (y + x**2, x)",
        "def F(y, x):\n    return y + x**2, x",
        "f1(y,x) = y + x^2\nf2(y,x) = x",
        "(y', x') = (y + x^2, x)",
        "y′ = y + x^2, x′ = x",
        "y -> y + x^2\nx -> x",
        "{y -> y + x^2, x -> x}",
        "G[y] = y + x^2\nG[x] = x",
        "vars = {y, x};\nF = {y + x^2, x};",
        "ring r = 0,(y,x),dp;\nideal I = y+x2, x;\nI;",
        "ring r = 0,(y,x),dp;\nmap f = r, y+x2, x;",
        "R.<y,x> = PolynomialRing(QQ)\nF = vector([y + x^2, x])",
        "R = QQ[y,x]\nF = {y + x^2, x} -- the shear",
        "from sympy import *\ny, x = symbols('y x')\nF = Matrix([y + x**2, x])",
        "sage: var('y x')\n(y, x)\nsage: F = [y + x^2, x]; F\n[x^2 + y, x]",
        r"\[ F(y,x) = \begin{pmatrix} y + x^2 \\ x \end{pmatrix}. \]",
        "\\begin{align}\n y' &= y \\nonumber \\\\\n"
        " &\\quad + x^2, \\label{a} \\\\\n x' &= x\n\\end{align}",
    ]],
    *[(text, SHEAR) for text in [
        # Helpers
        "a = y\na = a^2\nu = x + a\nv = y",
        "k = 2\nk = 1\nu = x + k*y^2\nv = y",
        "u = x + k*w, v = y, where k = 1, w = y^2",
        "u = x + w\nv = y\nwhere w = y^2",
        r"\[ (x + w, y), \quad \text{where } w = y^2. \]",
        "n = 2\nF = [x + y^n, y]",
        "k = 1\nu = x + ky^2\nv = y",
        "k = 7\nu = x + y^2\nv = y",
        "f(t) = t^2\nF1 = x + f(y)\nF2 = y",
        "f[s_, t_] := s*t\n{x + f[y, f[1, y]], y}",
        "p := x + y^2: q := y: F := [p, q]:",
        "x' = x + y'^2\ny' = y",
        "x = x + y^2\ny = y",
        # Numbers, comments and continued lines
        "1) x + y^2\n2) y",
        "• x + y^2\n• y",
        "x + y\n  * y\ny",
        "x + \\\n y^2\ny",
        "x + y^2 // first\n/* two\nlines */ y (* second *)",
        "% MATLAB\nx + y^2 % first\ny",
        "\\\\ PARI\nx + y^2 \\\\ first\ny",
        # Algebra systems
        "restart: with(LinearAlgebra):\nF := <x + y^2, y>;",
        "In[1]:= F = {x + y^2, y}\n\nOut[1]= {x + y^2, y}",
        "? F = [x + y^2, y]\n%1 = [x + y^2, y]",
        "List[Plus[x, Times[1.`, Power[y, 2]]], 10*^-1 y]",
        "[sp.Rational(2,2)*x + Integer(1)*y**2, y]",
        "['x + y^2', 'y']",
        "_[1]=x+y^2\n_[2]=y",
        "SeriesMap([x + y^2, y])",
        # LaTeX
        r"$x + \frac12 y^2 + \dfrac{y \cdot y}{2}, \quad y$",
        r"\left\{\begin{aligned} u &= x + yy \\ v &= y \end{aligned}\right.",
        r"\begin{cases} u = x + y^{2} \tag{1} \\ v = y \end{cases}",
        r"$\left(\begin{array}{l}x + y^{2} \\[4pt] y\end{array}\right)$",
    ]],
    (r"\sin x + \sin^2 x + \sqrt[3]{1 + x} - \sqrt{1 - x}",
        ("x", ["sin(x) + sin(x)^2 + (1 + x)^(1/3) - sqrt(1 - x)"])),
    (r"\sin{\left(x \right)} + \operatorname{atan}{\left(x \right)} + x\frac{\mathrm{e}^{x}}{3}",
        ("x", ["sin(x) + atan(x) + x*exp(x)/3"])),
    (r"$x_1 + x_1x_2, \alpha_{1} + x_2, \alpha_1$", None),
    ("x + x(2)\ny - S(1)*y^2*S\nS", ("S, x, y", ["3x", "y - S^2*y^2", "S"])),
]  # fmt: skip
DOUBTFUL = [
    ("Y = y + x^2\nX = x", SWAPPED, "line 1: the labels are read as the images of y, x"),
    ("x = x + y^2\ny = y + x^2", ("x, y", ["x + y^2", "y + x^2"]), "line 2: x is read as the var"),
    (
        "u = x + y^2\nv = y + u^2",
        ("x, y", ["x + y^2", "y + (x + y^2)^2"]),
        "line 1: u is read both",
    ),
    ("x\n + y^2\ny", SHEAR, "line 2: this line starts with a sign"),
    ("x + y^2, (3.1)\ny. (3.2)", SHEAR, "line 1: (3.1) is read as the number"),
    ("(1) x + y^2\n(2) y", SHEAR, "line 1: the brackets"),
    ("x + y^2\ny (2)", ("x, y", ["x + y^2", "2y"]), "line 2: (2) is read as a factor"),
    ("- x\n- y", ("x, y", ["-x", "-y"]), "line 1: the - that starts each line"),
    ("cost + cost^2", ("cost", ["cost + cost^2"]), "line 1: cost is read as one variable"),
    ("sin x/2", ("x", ["sin(x)/2"]), "line 1: the argument of sin is read as x"),
    ("$x + x^12$", ("x", ["x + x^12"]), "line 1: all of 12"),
    ("R.<x> = RR[]\nx + x^2", ("x", ["x + x^2"]), "over RR, but is read over QQ"),
]


@pytest.mark.parametrize(("text", "meaning"), SURE, ids=lambda value: str(value)[:30])
def test_files_with_one_reading(invert, text, meaning):
    meaning = meaning or ("alpha1, x1, x2", ["x1 + x1*x2", "alpha1 + x2", "alpha1"])
    status, output, notes = invert(text)
    assert (status, output) == (0, plainly(*meaning)) and "note: line" not in notes


@pytest.mark.parametrize(("text", "meaning", "note"), DOUBTFUL, ids=lambda value: str(value)[:20])
def test_files_with_two_readings(invert, text, meaning, note):
    status, output, notes = invert(text)
    assert (status, output) == (0, plainly(*meaning))
    assert note in notes


def test_a_declared_characteristic_counts(invert):
    text = "ring r = 3, x(1..2), dp;\nideal F = x(1) + x(2)^2, x(2);"
    assert invert(text)[1] == plainly("x1, x2", ["x1 + x2^2", "x2"], GF(3))


@pytest.mark.parametrize("form", ["text", "latex"])
@pytest.mark.parametrize("command", ["invert", "check"])
def test_our_own_output_reads_back(invert, capsys, command, form):
    names, formulas = "theta, a_b, x1", ["theta/2 + (1 + i)*a_b^2", "a_b - x1^2/3", "x1"]
    options = ["--vars", names, "--over", "QQ(i)", "--format", form]
    main([command, *formulas, *options, *["--order", "5"] * (command == "invert")])
    F = make_map(names, formulas, QQ.extension("i^2 + 1"))
    expected = plainly(names, list(F.polynomial_inverse()), F.ring.over)
    assert invert(capsys.readouterr().out)[:2] == (0, expected)
    assert invert(F.polynomial_inverse()._repr_latex_(), *options[:4]) == (0, expected, "")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "text",
    [
        "x + y²\n-y\n",
        "# a shear\n\nF1 = x + y²  # first\nF2 := -y",
        "F1 = x + y²\n-y",
        "[x + y²,\n -y]",
        "F = {x +\n y², -y};",
        "x + y², -y",
        "x +\ny²\n-y",
    ],
)
def test_encodings_and_line_ends(invert, text, end, encoding):
    data = text.replace("\n", end).encode(encoding)
    assert invert(data) == (0, plainly("x, y", ["x + y^2", "-y"]), "")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("F2 = y\nF1 = x", "line 2, column 1: the labels are out of order"),
        ("x + 0,5*y, y", "comma is ambiguous"),
        (b"x + \x81", "Save it as UTF-8"),
        ("x + y = 1\ny", "use solve"),
        ("u, v, w = x, y", "3 labels for 2"),
        ("x' = x + y'\ny' = y + x'", "define each other"),
        (r"x + \sin^{-1} x", "ambiguous"),
        (r"x + \int x", "an integral ends in its variable"),
        (r"$x + x^2 + \cdots$", "read as zeros"),
        ("x + x//2", "column 7"),
        ("f(t) = t*t*t\n" + "f(" * 30 + "x" + ")" * 30, "limit"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_file_that_could_be_misread_is_refused(invert, data, message):
    status, output, error = invert(data)
    assert (status, output) == (1, "") and message in error
