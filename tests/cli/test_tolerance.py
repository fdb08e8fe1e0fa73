"""--tolerance, and the progress of long runs."""

import io
import json
import math
import re
import sys

import pytest

from lazyseries.cli import console
from lazyseries.cli.main import main
from tests.support import needs

pytestmark = needs("numpy")
KEPLER = ["invert", "x - sin(x)/2", "--tolerance", "1e-11", "--extent", "3.14"]


def function_of(code):
    exec(code, scope := {})
    return scope["f"]


def test_the_code_solves_the_equation(capsys):
    assert main([*KEPLER, "--format", "python"]) == 0
    code = capsys.readouterr().out
    assert re.search(r"# measured error .* for -3.14 <= x <= 3.14", code)
    for E in (-3.1, 0.2, 2.5):
        assert abs(function_of(code)(E - math.sin(E) / 2) - E) < 1e-11


def test_json_has_the_box_and_the_code(capsys):
    arguments = [
        "solve",
        "z^3 + z = x + y",
        "--for",
        "z",
        "--tolerance",
        "1e-9",
        "--format",
        "json",
    ]
    assert main([*arguments, "--extent", "3/2, 0.5"]) == 0
    found = json.loads(capsys.readouterr().out)["approximation"]
    assert found["box"] == [[-1.5, 1.5], [-0.5, 0.5]] and not found["estimate"]
    assert abs(function_of(found["python"])(1.5, 0.5) - 1) <= 10 * found["error"] <= 1e-8


@needs("matplotlib")
def test_text_gives_the_error_and_the_picture_is_saved(capsys, tmp_path):
    assert main([*KEPLER, "--plot", str(tmp_path / "error.svg")]) == 0
    output, notes = capsys.readouterr()
    assert "measured error" in output and "--format c" in notes
    assert "tolerance" in (tmp_path / "error.svg").read_text()


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (KEPLER[:4], 2, "--extent 0.5"),
        ([*KEPLER, "--order", "5"], 2, "only one"),
        ([*KEPLER, "--format", "latex"], 2, "is code"),
        ([*KEPLER, "--digits", "5"], 2, "is code"),
        ([*KEPLER, "--extent", "pi"], 2, "takes a number"),
        ([*KEPLER, "--extent", "1, 2"], 1, "one for each of x"),
        ([*KEPLER, "--tolerance", "nan"], 1, "positive"),
        ([*KEPLER, "--tolerance", "1e-20"], 1, "rounding"),
        (["invert", "x*exp(x)", *KEPLER[2:]], 1, "as far as x = -0.367879"),
        (["invert", "x", "--order", "3", "--relative"], 2, "is for --tolerance"),
        ([*KEPLER, "--extent", "1..2"], 1, "must hold the point"),
        ([*KEPLER, "--extent", "2..-1"], 1, "low < high"),
        ([*KEPLER, "--extent", "0...5"], 2, "two ends"),
        ([*KEPLER, "--extent", "0.."], 2, "takes a number"),
    ],
)
def test_bad_input(capsys, arguments, status, message):
    assert main(arguments) == status
    output, errors = capsys.readouterr()
    assert message in errors and not output


@pytest.mark.parametrize(
    ("arguments", "activity"),
    [
        (KEPLER, "searching for an approximation"),
        (["invert", "sin(x + y) - y", "y + x^2", "--order", "40"], "computing degree"),
    ],
)
def test_a_terminal_sees_progress_while_the_output_goes_elsewhere(monkeypatch, arguments, activity):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

    monkeypatch.setattr(sys, "stderr", Terminal())
    monkeypatch.setattr(console, "_INTERVAL", 0.001)
    assert main(arguments) == 0
    assert f"\r{activity}" in sys.stderr.getvalue()
