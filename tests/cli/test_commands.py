import io
import json
import os
import re
import signal
import subprocess
import sys

import pytest

from lazyseries import QQ, SeriesRing, __version__
from lazyseries.cli import commands, console, formats
from lazyseries.cli.main import main
from lazyseries.coefficients.by_name import read_domain
from tests.support import METHODS, PAPER_MAP, ROOT, each_case, read_terms

COMMAND = [sys.executable, "-m", "lazyseries"]
posix = pytest.mark.skipif(os.name != "posix", reason="needs signals and pipes")


@pytest.fixture
def run(capsys):
    def call(*arguments):
        status = main(arguments)
        output, errors = capsys.readouterr()
        assert (status, re.sub(".*follow. For another order, use --vars\n", "", errors)) == (0, "")
        return output

    return call


def start(*arguments):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}

    def allow_interrupts():  # a shell starts background jobs with them ignored
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    return subprocess.Popen(
        [*COMMAND, *arguments], **pipes, text=True, cwd=ROOT, preexec_fn=allow_interrupts
    )


@pytest.mark.parametrize("method", METHODS)
def test_the_main_job(run, method):
    lines = run("invert", *PAPER_MAP, "--order", "10", "--method", method).splitlines()
    assert lines[0] == "variables: x, y (over QQ)"
    assert "degree 6: G[y] = 1/6*x^4*y^2 + 1/2*x^3*y^3 + 1/2*x^2*y^4 + 1/6*x*y^5" in lines
    assert lines[-1].startswith("degree 9: G[y] = ")


@each_case("inverses")
def test_json_holds_the_published_inverses(run, case):
    over = f"GF({case['characteristic']})" if case["characteristic"] else "QQ"
    options = ["--vars", case["variables"], "--over", over, f"--order={case['order']}"]
    result = json.loads(run("invert", "--format", "json", *case["map"], *options))
    assert (result["version"], result["over"], result["order"]) == (1, over, case["order"])
    for i, expected in enumerate(case["inverse"]):
        found = [term for record in result["components"] for term in record["coordinates"][i]]
        assert all(isinstance(c, str) for _, c in found)
        assert read_terms(found) == read_terms(expected)


@pytest.mark.parametrize(
    ("arguments", "last"),
    [
        (["-x+x^2"], "degree 2: G[x] = x^2"),
        (["--", "-h"], "degree 2: G[h] = 0"),
        (["-x10", "x2 + x10^2"], "degree 2: G[x10] = 0"),
        (["[y + x^2, x]", "--vars", "y x"], "degree 2: G[x] = 0"),
        (["i*x + x^2", "--over", "QQ(i)"], "degree 2: G[x] = -i*x^2"),
        (["x + x^2", "--over", "GF(5)"], "degree 2: G[x] = 4*x^2"),
        (["θ + θ²/2", "--format", "latex"], r"\[ G_{\theta}^{(2)} = -\frac{1}{2} \theta^{2} \]"),
    ],
)
def test_arguments(run, arguments, last):
    assert run("invert", "--order", "3", *arguments).splitlines()[-1] == last


def test_a_domain_reads_as_it_prints():
    for domain in QQ.extension("i^2 + 1").extension("s^2 - (1 + i)"), read_domain("GF(9)"):
        assert read_domain(str(domain)) == domain


def test_files_and_standard_input(run, tmp_path, monkeypatch):
    data = "# the paper's map\r\nF1 = sin(x+y) − y\r\nF2 = cos(x·y) − 1 + y\r\n".encode("utf-16")
    (tmp_path / "map.txt").write_bytes(data)
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
    expected = run("invert", *PAPER_MAP, "--order", "6")
    assert run("invert", "--file", str(tmp_path / "map.txt"), "--order", "6") == expected
    assert run("invert", "--file", "-", "--order", "6") == expected


def test_check(run):
    assert run("check", "x + y^2", "y").splitlines()[1:] == [
        "Keller map: yes: its Jacobian determinant is 1",
        "Pascal finite within 200 steps: yes: P_2 is the first P_m that is exactly 0",
        "automorphism: yes: an exact composition confirms the inverse G, of degree 2",
        "G[x] = x - y^2",
        "G[y] = y",
    ]
    result = json.loads(run("check", "x - x^3", "--over", "GF(3)", "--format", "json"))
    answers = [result[key]["answer"] for key in ("keller", "pascal_finite", "automorphism")]
    assert (answers, result["inverse"]) == ([True, False, False], None)
    assert "automorphism: undecided" in run("check", "x + 2x^2", "--over", "Zmod(4)")
    assert r"P$\_$2" in run("check", "x + y^2", "y", "--format", "latex")


def test_steps(run):
    options = ["steps", "x - x^2", "--steps", "3", "--order", "5"]
    assert run(*options).endswith("3  [x + x^2 + 2*x^3] - x^4 + O(x)^5\n")
    assert r"\boxed{x + x^{2} + 2 x^{3}} - x^{4}" in run(*options, "--format", "latex")
    row = json.loads(run(*options, "--format", "json"))["rows"][-1]
    assert (row["m"], row["provisional"]) == (3, [[[4], "-1"]])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["invert", "x^2", "y"], "singular"),
        (["invert", "x + y"], r"1 formula\(s\) in 2 variable\(s\): x, y"),
        (["invert", "x + i*k*x^2"], r"QQ\(i\)"),
        (["invert", "3"], "in 0 variable"),
        (["invert", "x + "], "column 4"),
        (["invert", "x + x^2 + ..."], "zeros"),
        (["invert", "x + 9^9^9^9"], "limit"),
        (["invert", "x", "--order", "-1"], "whole number"),
        (["invert", "x", "--over", "GF(6)"], "no field"),
        (["invert", "x", "--over", "HH"], "--over takes"),
        (["invert", "x", "--vars", "y"], "unknown"),
        (["invert", "x", "--colour", "red"], "unrecognized"),
        (["invert", "--file", "no such file"], "cannot read no such file"),
        (["invert", "x", "--file", "-"], "only one"),
        (["invert"], "no formula"),
        (["invert", "sin(x)", "--over", "GF(5)"], "does not exist at degree 5"),
        (["check", "sin(x)"], "polynomial maps"),
        (["steps", "2x"], r"Id \+ H"),
        ([], "COMMAND"),
    ],
)
def test_an_error_is_one_line(arguments, message, capsys):
    assert main(arguments) != 0
    (line,) = capsys.readouterr().err.splitlines()
    assert re.search(message, line)


@pytest.mark.parametrize(
    ("arguments", "text"),
    [(["--version"], __version__), (["--help"], "examples:"), (["invert", "-h"], "--order 10")],
)
def test_help_and_version(arguments, text, capsys):
    with pytest.raises(SystemExit, match="0"):
        main(arguments)
    assert text in capsys.readouterr().out


@posix
def test_a_closed_pipe_ends_quietly():
    with start("invert", "x - x^2") as process:
        lines = [process.stdout.readline() for _ in range(6)]
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == ("", 0)
    assert lines[-1] == "degree 5: G[x] = 14*x^5\n"


@posix
def test_ctrl_c_keeps_what_was_printed():
    with start("invert", "x/(1 - x)", "--format", "json") as process:
        text = "".join(process.stdout.readline() for _ in range(5))
        process.send_signal(signal.SIGINT)
        text += process.stdout.read()
        assert (process.stderr.read(), process.wait()) == ("", 130)
    result = json.loads(text)
    expected = [[[[[d], str((-1) ** (d - 1))]]] for d in range(1, result["order"])]
    assert [record["coordinates"] for record in result["components"]] == expected


def test_ctrl_c_just_before_a_line_leaves_the_order_true(monkeypatch, capsys):
    def emit(text):
        if '"degree": 3' in text:
            signal.raise_signal(signal.SIGINT)
        console.emit(text)

    monkeypatch.setattr(formats, "emit", emit)
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        assert main(["invert", "x/(1 - x)", "--format", "json"]) == 130
    finally:
        signal.signal(signal.SIGINT, previous)
    result = json.loads(capsys.readouterr().out)
    assert [record["degree"] for record in result["components"]] == [1, 2, 3]
    assert result["order"] == 4


def test_progress_shows_on_a_terminal_and_is_erased(monkeypatch):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

    monkeypatch.setattr(sys, "stderr", Terminal())
    monkeypatch.setattr(console, "_INTERVAL", 0.001)
    with console.progress("working"):
        while not sys.stderr.getvalue():
            SeriesRing("x")("exp(x)").component(50)
    assert re.fullmatch(r"(\rworking: \d+ s)+\r +\r", sys.stderr.getvalue())


def test_greek_names_print_where_no_locale_is_set(tmp_path):
    (tmp_path / "map.txt").write_text("2θ", encoding="utf-8")
    arguments = ["invert", "--order", "2", "--file", tmp_path / "map.txt"]
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    output = subprocess.check_output([*COMMAND, *arguments], cwd=ROOT, env=environment)
    assert output.decode("utf-8").splitlines()[-1] == "degree 1: G[θ] = 1/2*θ"


@pytest.mark.parametrize("form", ["text", "json"])
def test_check_prints_each_answer_before_it_looks_for_the_next(capsys, monkeypatch, form):
    seen = []
    monkeypatch.setattr(
        commands,
        "_pascal_finite",
        lambda *_: seen.append(capsys.readouterr()[0]) or ((None, ""), None),
    )
    assert main(["check", "x + y^2", "y", "--format", form]) == 0
    assert "its Jacobian determinant is 1" in seen[0]
