"""Numbers with more digits than Python's `str` will write, in results and in messages."""

from fractions import Fraction

import pytest

from lazyseries import QQ, SeriesError, SeriesRing, expand, invert
from lazyseries.core.errors import brief
from tests.support import make_map, needs

HUGE = 10**5000


def test_a_huge_number_is_cut_short():
    assert brief(HUGE + 7, 9) == "100...007"
    assert brief(Fraction(HUGE, 3), 9) == "100...0/3"
    assert brief([1, (-HUGE, "a")], 21) == "[1, (-100...00, 'a')]"


@pytest.mark.parametrize(
    "call",
    [
        lambda: make_map("x", ["x"])[HUGE],
        lambda: SeriesRing("x", HUGE),
        lambda: expand("1/x", at=[HUGE, Fraction(1, HUGE)]),
        lambda: invert("x + x^2", method=HUGE),
        lambda: expand("x").to_code(3, HUGE),
        lambda: make_map("x", ["x + x^2"]).polynomial_inverse(degree=HUGE),
    ],
)
def test_the_error_is_our_own(call):
    with pytest.raises((SeriesError, TypeError), match=r"0\.\.\.0"):
        call()


@needs("flint")
def test_a_root_with_a_huge_denominator():
    K = QQ.extension("7*10^5000*r^2 - 1").parameters("a")
    assert K("(a*r)^2") * 7 * HUGE == K("a^2")
