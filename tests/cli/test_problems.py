"""Points, parameters, poles and numerical results on the command line."""

import json
import math
import shlex

import pytest

from lazyseries.cli.main import main
from tests.support import needs

symbolic = needs("flint", "sympy")


@pytest.fixture
def run(capsys):
    return lambda line: (main(shlex.split(line)), *capsys.readouterr())


def test_true_exponents(run):
    assert run("invert x^3+x --at inf --names y --order 1/2")[1].splitlines() == [
        "variables: y (over QQ), around y = inf",
        "degree -1/3: G[x] = y^(1/3)",
        "degree 0: G[x] = 0",
        "degree 1/3: G[x] = -1/3*y^(-1/3)",
    ]


def test_json_only_gains_keys(run):
    plain = json.loads(run("invert x+x^2 --order 2 --format json")[1])
    assert list(plain) == ["version", "command", "variables", "over", "components", "order"]
    data = json.loads(run("solve x^2+y^3=1 --for y --at y=1 --order 3 --format json")[1])
    assert (data["version"], data["labels"], data["order"]) == (1, ["y"], 3)
    assert [c["coordinates"] for c in data["components"]] == [
        [[[[0], "1"]]],
        [[]],
        [[[[2], "-1/3"]]],
    ]
    data = json.loads(run("invert 1-x^2 --order 1 --format json")[1])
    assert (data["at"], data["below"]) == (["1"], True)
    assert data["components"] == [{"degree": "1/2", "coordinates": [[[["1/2"], "1"]]]}]


@pytest.mark.parametrize(
    "problem",
    [
        "x+y^2+1 y+x*y --at 1,3 --names u,v",
        "'x + x^2' --over GF(9)",
        "x^2+x^3",
        "1-x^2+x^3",
        "1/x+x",
        pytest.param("a*x+x^2 --parameters a", marks=symbolic),
        pytest.param("exp(x)*log(x)+pi --at 1", marks=symbolic),
    ],
)
@pytest.mark.parametrize("form", ["formula", "text", "latex"])
def test_what_is_printed_reads_back(run, tmp_path, problem, form):
    if form == "latex" and "exp" in problem:
        problem = "sin(x) --at pi/6"
    whole = run(f"invert {problem} --order 4 --format formula")[1]
    (tmp_path / "g").write_text(run(f"invert {problem} --order 4 --format {form}")[1])
    status, again, _ = run(f"expand --file {tmp_path / 'g'} --order 4 --format formula")
    assert status == 0 and again.splitlines()[0] == whole.splitlines()[0]
    assert [line.split(" = ")[1] for line in again.splitlines()[1:]] == [
        line.split(" = ")[1] for line in whole.splitlines()[1:]
    ]


@needs("flint")
@pytest.mark.parametrize(
    ("formulas", "letters"),
    [("'r*(1 + k1*r^2 + k2*r^4)'", "'k1, k2'"), ("a*x+x^2", "a"), ("'p + k*q^2' q", "k")],
)
def test_the_line_that_names_the_parameters_works(run, formulas, letters):
    status, _, error = run(f"invert {formulas} --order 3")
    assert status == 1 and error.endswith(f"--parameters {letters}\n")
    assert run(error.rpartition("lazyseries ")[2])[::2] == (0, "")


def test_a_note_on_the_order_of_the_variables(run):
    status, output, note = run("invert 'r*(1 + k*r^2)' k --order 2")
    assert status == 0 and "G[k] = r" in output and "order k, r" in note and "--vars" in note
    assert run("invert 'r*(1 + k*r^2)' k --order 2 --vars r,k")[2] == ""


def test_pi_stays_a_variable_where_it_was_one(run):
    assert "G[pi] = -pi^2" in run("invert pi+pi^2 --order 3")[1]


@symbolic
def test_digits(run):
    assert run("expand x/3-2*x^2/10^9+pi --order 3 --digits 4 --format formula")[1].endswith(
        "F = 3.142 + 0.3333*x - 2e-9*x^2\n"
    )
    assert r"2 \cdot 10^{-9} x" in run("expand 2*x/10^9 --order 3 --digits 4 --format latex")[1]
    assert "0.667*k/(k + 1)*x" in run("expand 2*k*x/(3+3*k) --parameters k --order 2 --digits 3")[1]


def test_code(run):
    names = {}
    exec(run("invert sin(x) --order 30 --format python")[1], names)
    assert names["f"](0.2) == pytest.approx(math.asin(0.2))
    assert "void f(const double *in, double *out)" in run("expand x --order 2 --format c")[1]


@needs("matplotlib")
def test_plots(run, tmp_path):
    assert run(f"invert sin(x) --order 9 --plot {tmp_path}/a.png")[0] == 0
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")
    for name in "none/a.png", "a.what":
        status, _, error = run(f"invert sin(x) --order 9 --plot {tmp_path}/{name}")
        assert status == 1 and "cannot write" in error


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("invert x --format c", "needs a truncation"),
        ("invert x --order 3 --digits 0", "from 1 to"),
        ("invert x --order 3 --digits 3 --over GF(5)", "no values as floats"),
        ("solve x=y", "--for"),
        ("expand log(x) --order 2", "logarithmic"),
    ],
)
def test_errors(run, line, message):
    status, output, error = run(line)
    assert status and not output and message in error
