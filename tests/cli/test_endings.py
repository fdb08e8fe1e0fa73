import json

import pytest

from lazyseries.cli import formats
from lazyseries.cli.main import main
from lazyseries.core.errors import UndecidableError
from lazyseries.proofs import automorphisms
from tests.support import needs


@pytest.fixture
def invert(capsys, monkeypatch):
    """Run the command, and press Ctrl-C at its 60th piece of output."""
    pieces = []

    def emit(text, end="\n"):
        pieces.append(text + end)
        if len(pieces) == 60:
            raise KeyboardInterrupt

    monkeypatch.setattr(formats, "emit", emit)
    return lambda *arguments: (main(["invert", *arguments]), "".join(pieces))


@pytest.mark.parametrize(
    ("arguments", "degree"),
    [
        (["x + y^2", "y"], 2),
        (["x + y^2", "y", "--method", "pascal"], 2),
        (["x + y^7", "y"], 7),
        (["x + (y + x^3)^2", "y + x^3"], 6),
        (["2x + 1"], 1),
        (["x + y^3 + 1", "y", "--at", "1, 2"], 3),
        (["x + y^2", "y", "--over", "GF(2)"], 2),
        (["x + 2x^2", "--over", "Zmod(4)"], 2),
        pytest.param(["x + a*y^2", "y", "--parameters", "a"], 2, marks=needs("flint")),
    ],
)
def test_an_inverse_that_ends_says_so(invert, arguments, degree):
    status, text = invert(*arguments)
    *_, before, last = text.splitlines()
    assert status == 0
    assert before.startswith(f"degree {degree}:")
    assert last.startswith(f"the inverse ends at degree {degree}:")


@pytest.mark.parametrize(
    "arguments",
    [
        ["x + x^3"],
        ["x + x^2", "--over", "GF(2)"],
        ["x + x^40"],
        ["x + y^2 + x^50", "y"],
        ["x + y^2 + sin(y)^100", "y"],
        pytest.param(["x + y^2", "y", "--over", "RR"], marks=needs("numpy")),
    ],
)
def test_a_gap_is_not_taken_for_the_end(invert, arguments):
    status, text = invert(*arguments)
    assert (status, "ends" in text) == (130, False)


def test_a_proof_that_was_too_hard_is_tried_again_on_the_terms(invert, monkeypatch):
    def give_up(F):
        raise UndecidableError("too hard")

    monkeypatch.setattr(automorphisms, "decide", give_up)
    status, text = invert("x + y^5", "y")
    assert status == 0
    assert "ends at degree 5" in text


def test_json_gains_one_key(invert):
    result = json.loads(invert("x + y^2", "y", "--format", "json")[1])
    assert (result["version"], result["order"], result["ends_at"]) == (1, 3, 2)
    assert [record["degree"] for record in result["components"]] == [1, 2]


def test_with_an_order_all_degrees_are_listed(invert):
    assert invert("x + y^2", "y", "--order", "5")[1].splitlines()[-1] == "degree 4: G[y] = 0"
