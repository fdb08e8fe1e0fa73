"""The collected equations on the command line, and lists of coefficients."""

import ast
import json
from fractions import Fraction

import pytest

from lazyseries.cli.main import main
from tests.calls import each_call, number
from tests.support import needs, sympy

COMMANDS = {"solve_implicit": "solve", "branches": "solve", "expand": "expand", "invert": "invert"}


@pytest.fixture
def run(capsys):
    return lambda *words: (main(list(words)), *capsys.readouterr())


def command_of(call):
    """Return the words of the command that poses the problem of a call."""
    calls = (node for node in ast.walk(ast.parse(call)) if isinstance(node, ast.Call))
    node = next(node for node in calls if getattr(node.func, "id", "") in COMMANDS)
    formulas, *unknowns = map(ast.literal_eval, node.args)
    words = [COMMANDS[node.func.id], *([formulas] if isinstance(formulas, str) else formulas)]
    words += [f"--for={name}" for name in unknowns]
    for keyword in node.keywords:
        text = ast.unparse(keyword.value).replace(":", "=")
        words += [f"--{keyword.arg}", text.translate(dict.fromkeys(map(ord, "{}'")))]
    return [*words, "--all"] if node.func.id == "branches" else words


def terms_of(solution):
    terms = (term for part in solution["components"] for term in part["coordinates"][0])
    return {
        Fraction(exponents[0]): number(sympy.sympify(c, {"i": sympy.I})) for exponents, c in terms
    }


@needs("flint", "sympy", "numpy")
@each_call("equations", without=["sympy.", "coefficients"])
def test_the_collected_equations(case, run):
    words = command_of(case["call"])
    order = max(map(int, case.get("terms", [11]))) + 1
    status, out, error = run(*words, f"--order={order}", "--format=json", "--digits=15")
    if "raises" in case:
        assert (status, case["raises"] in error) == (1, True)
        return
    assert status == 0, error
    if "terms" in case:
        found = terms_of(json.loads(out))
        for exponent, text in case["terms"].items():
            assert found.get(int(exponent), 0) == pytest.approx(complex(text), abs=1e-12)
        return
    x = 0.01 if "(0.01)" in case["call"] else 0.1
    solutions = map(terms_of, json.loads(out)["solutions"])
    values = [sum(c * x ** float(e) for e, c in terms.items()) for terms in solutions]
    assert len(values) == len(case["values"])
    assert all(pytest.approx(complex(text), rel=1e-6) in values for text in case["values"])


def test_lists(run):
    bell = "expand", "exp(exp(x) - 1)", "--order=7"
    assert run(*bell, "--format=list", "--exponential") == (0, "1, 1, 2, 5, 15, 52, 203\n", "")
    assert run(*bell, "--exponential")[1] == "1, 1, 2, 5, 15, 52, 203\n"
    assert run("invert", "x - x^2", "--order=5", "--format=list")[1] == "0, 1, 1, 2, 5\n"
    circle = "solve", "s' = c", "c' = -s", "s(0) = 0", "c(0) = 1", "--for=s, c", "--order=4"
    assert run(*circle, "--exponential")[1] == "s = 0, 1, 0, -1\nc = 1, 0, -1, 0\n"


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        (["expand", "x", "--format=list"], 2, "needs a truncation"),
        (["expand", "x", "--order=3", "--format=json", "--exponential"], 2, "--format list"),
        (["expand", "x*y", "--order=3", "--format=list"], 1, "one variable"),
        (["solve", "y' = y", "--for=y", "--order=3"], 1, '"y(0) = 1"'),
        (["solve", "y' = y", "--for=y", "--all"], 1, "without --all"),
        (["solve", "A = x + A(x^2)", "--for=A", "--order=3"], 0, "note: the equations leave A(0)"),
    ],
)
def test_what_is_said_beside_the_result(words, status, message, run):
    found, _, error = run(*words)
    assert (found, message in error) == (status, True)
