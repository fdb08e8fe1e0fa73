"""The refusal of a logarithmic term points to the way around it."""

import pytest

from lazyseries import NotInvertibleError, branches, expand, invert, solve_implicit
from lazyseries.cli.main import main
from tests.support import needs

pytestmark = needs("flint", "sympy")
SECTION = 'see "Logarithmic terms" in docs/points-and-poles.md'


@pytest.mark.parametrize(
    "call",
    [
        lambda: invert("x + log(x)", at="inf"),
        lambda: expand("x*log(x)"),
        lambda: expand("1/x").integral(),
        lambda: expand("integrate(1/x, x)"),
        lambda: expand("y*log(x)"),
        lambda: expand("polylog(2, x + y)", at=[1, 0]),
        lambda: expand("atanh(x)", at=1),
        lambda: expand("lambertw(x)", at="inf"),
        lambda: branches("y^2 = x*log(x)", "y"),
        lambda: solve_implicit("y + log(y) = x", "y", at={"x": "inf", "y": "inf"}),
    ],
)
def test_the_error_names_the_section_once(call):
    with pytest.raises(NotInvertibleError, match="A parameter can stand for") as caught:
        call()
    assert str(caught.value).count(SECTION) == 1


def test_the_command_line_names_the_section(capsys):
    assert main(["invert", "x + log(x)", "--at", "inf", "--order", "3"]) == 1
    assert SECTION in capsys.readouterr().err


@pytest.mark.parametrize("formula", ["exp(1/x)", "log(0) + x"])
def test_other_refusals_do_not(formula):
    with pytest.raises(NotInvertibleError) as caught:
        expand(formula)
    assert SECTION not in str(caught.value)
