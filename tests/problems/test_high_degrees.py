"""Equations of a high degree are solved, or refused before the work starts."""

import pytest
from gmpy2 import mpq

from lazyseries import CC, GF, QQ, RR, branches, solve_implicit
from lazyseries.cli.main import main
from lazyseries.errors import LimitError
from tests.support import coefficients, needs

pytestmark = needs("flint", "sympy")


@pytest.mark.parametrize("over", [QQ, GF(1000003), RR, CC], ids=str)
@pytest.mark.parametrize(
    "equation",
    [
        *["y^1000000 = x", "y^100000 = x", "y^5000 = 1 + x", "y^500 = x", "x*y^1000000 = 1"],
        *["(y + x)^1000000 = x", "y^1000000 + y = x", "y^(-1000000) = x", "y^2 = x^(10^9)"],
    ],
)
def test_too_many_branches_are_refused(equation, over):
    with pytest.raises(LimitError, match="limit"):
        branches(equation, "y", over=over)


@pytest.mark.parametrize(
    ("equation", "over"),
    [
        *[("y^1000000 = x", over) for over in (QQ, GF(7), RR, CC)],
        *[("y^1000000 = 1 + x", over) for over in (QQ, GF(7), RR, CC)],
        *[(text, QQ) for text in ("y^100000 + y^2 = x^2", "y^4000 + y = 1 + x", "y^1000 = x^1000")],
        ("(y + 1)^1000000 = 2 + x", GF(1000003)),
    ],
    ids=str,
)
def test_the_search_for_one_solution_is_refused(equation, over):
    with pytest.raises(LimitError, match="limit"):
        solve_implicit(equation, "y", over=over)


@pytest.mark.parametrize("flags", [[], ["--all"]])
def test_the_command_line_names_the_limit(flags, capsys):
    assert main(["solve", "y^1000000 = x", "--for", "y", "--order", "3", *flags]) == 1
    assert "limit" in capsys.readouterr().err


def test_one_branch_of_many_is_found():
    (y,) = branches("y^1000000 + y + y^2 = x", "y", at={"y": 0})
    assert coefficients(y, 5) == [0, 1, -1, 2, -5]
    (y,) = branches("y^300 = 1 + x", "y", at={"y": 1})
    assert coefficients(y, 3) == [1, mpq(1, 300), mpq(-299, 2 * 300**2)]


def test_the_one_real_start_is_found():
    y = solve_implicit("y^3001 = 1 + x", "y")["y"]
    assert coefficients(y, 3) == [1, mpq(1, 3001), mpq(-3000, 2 * 3001**2)]


def test_a_high_degree_in_the_variable_does_no_harm():
    found = branches("y^2 = x^1000000", "y")
    assert sorted(y.coefficient(500000) for y in found) == [-1, 1]
    found = branches("(y^2 - 4*x^2)*(x^100000 - 1)", "y")
    assert sorted(coefficients(y, 3) for y in found) == [[0, -2, 0], [0, 2, 0]]


def test_a_repeated_factor_counts_once():
    found = branches("(y - 1)^1100*(y + x)", "y")
    assert sorted(coefficients(y, 2) for y in found) == [[0, -1], [1, 0]]
    with pytest.raises(LimitError, match="in two letters"):
        branches("(y - x)^1100*(y + x)", "y", over=GF(1000003))
