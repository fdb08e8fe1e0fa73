"""The command `iterate`."""

import json

import pytest

from lazyseries.cli.main import main
from tests.support import needs


def formulas(capsys, *arguments):
    """Return the lines of the terms below degree 4."""
    assert main(["iterate", *arguments, "--order", "4", "--format", "formula"]) == 0
    return capsys.readouterr().out.splitlines()[1:]


@pytest.mark.parametrize(
    ("arguments", "lines"),
    [
        (["x/(1 - x)", "--times", "1/2"], ["G[x] = x + 1/2*x^2 + 1/4*x^3"]),
        (["x/(1 - x)", "--times", "-3", "--method", "pascal"], ["G[x] = x - 3*x^2 + 9*x^3"]),
        (["x/(1 - x)", "--times=-0.5", "--names", "u"], ["G[x] = u - 1/2*u^2 + 1/4*u^3"]),
        (["x/(1 - x)", "--times", "1/2", "--over", "GF(5)"], ["G[x] = x + 3*x^2 + 4*x^3"]),
        (["x + y^2", "y", "--times", "2^10"], ["G[x] = x + 1024*y^2", "G[y] = y"]),
        (["2*x + 1", "--times", "3"], ["G[x] = 7 + 8*x"]),
        (["2*x - 1", "--times", "-1", "--at", "1"], ["G[x] = 1 + 1/2*(x - 1)"]),
        (["x + 2", "--times", "1/2", "--at", "inf"], ["G[x] = x + 1"]),
        pytest.param(
            ["x/(1 - a*x)", "--times", "n", "--parameters", "a"],
            ["G[x] = x + a*n*x^2 + a^2*n^2*x^3"],
            marks=needs("flint"),
        ),
    ],
)
def test_an_iterate(capsys, arguments, lines):
    assert formulas(capsys, *arguments) == lines


def test_the_json_starts_at_degree_1(capsys):
    assert main(["iterate", "x + x^2", "--times", "5", "--order", "3", "--format", "json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert (result["command"], result["order"]) == ("iterate", 3)
    assert [c["coordinates"] for c in result["components"]] == [[[[[1], "1"]]], [[[[2], "5"]]]]


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["x + x^2"], 2, "--times"),
        (["2*x", "--times", "1/2"], 1, "unipotent"),
        (["x + y", "--times", "2"], 1, "must be square"),
        (["cos(x)", "--times", "2"], 1, "fixed point"),
        (["x", "--times", "1/"], 1, "in t = '1/'"),
        (["x + x^2", "--times", "1/3", "--over", "GF(3)"], 1, "divide by 3"),
    ],
)
def test_an_error(capsys, arguments, status, message):
    assert main(["iterate", *arguments]) == status
    assert message in capsys.readouterr().err
