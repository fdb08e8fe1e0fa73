from fractions import Fraction

import pytest

from lazyseries import GF, SeriesMap, SeriesRing, UndecidableError, cos, exp, expand, sin
from tests.oracle import Oracle
from tests.support import PAPER_MAP, make_map, ring, terms

R = SeriesRing("x, y")
x, y = R.gens


@pytest.mark.parametrize(
    ("f", "valuation"),
    [
        (sin(x) - x, 3),
        (exp(x), 0),
        (x**5000 * exp(y), 5000),
        ((x + y**700) - x, 700),
        (x - x, None),
        (R(0), None),
        ((x + y) ** 2 - x**2 - 2 * x * y - y**2, None),
        (expand("1/sin(x)^2"), -2),
        (expand("sqrt(x + x^2) - sqrt(x)"), Fraction(3, 2)),
        (expand(["sin(x)"]).pascal_term(40)[0], 81),
    ],
    ids=range(10),
)
def test_the_valuation_without_an_order(f, valuation):
    assert f.valuation() == valuation


def test_a_search_that_finds_nothing_does_not_claim_zero():
    late = SeriesRing("x").from_coefficients(lambda n: int(n == 300))
    with pytest.raises(UndecidableError, match=r"no term below degree 256.*valuation\(order\)"):
        late.valuation()
    assert late.valuation(301) == 300


def test_in_many_variables_the_work_ends_the_search(monkeypatch):
    monkeypatch.setattr("lazyseries.core.limits.SEARCH_WORK", 10**5)
    u = sum(ring(6).gens)
    with pytest.raises(UndecidableError, match=r"no term below degree \d\d?,"):
        (sin(u) ** 2 + cos(u) ** 2 - 1).valuation()


def test_agreement_still_needs_an_order():
    with pytest.raises((TypeError, ValueError), match="order"):
        x.agrees_with(x, None)


def test_the_pascal_index_without_a_limit():
    """Over GF(p), x + 1 has P_2 = 0, and 2x has P_m = x for each m."""
    assert make_map("x, y", ["x + y^2", "y"]).pascal_index() == 2
    assert make_map("x", ["x + 1"], GF(5)).pascal_index() == 2
    assert make_map("x", ["2x"], GF(5)).pascal_index() is None
    assert make_map("x, y", ["x + y^30", "y + 1"]).pascal_index() == 32


@pytest.fixture
def unhurried(monkeypatch):
    monkeypatch.setattr("lazyseries.core.resources.seconds_left", lambda: 10)


def test_repr_shows_a_late_first_term_and_reads_back(unhurried):
    F = make_map("x, y", PAPER_MAP)
    expected = Oracle(2, 16, 0).pascal(terms(F, 16), 7)[6]
    for f, plain in zip(F.pascal_term(6), expected, strict=True):
        first = min(map(sum, plain))
        assert repr(f).endswith(f"O(x, y)^{first + 1}")
        back = R(repr(f)).truncate(first + 1).to_dict()
        assert back == {m: c for m, c in plain.items() if sum(m) == first}
    assert repr(SeriesMap([x**8 * exp(y)])) == "SeriesMap([x^8 + O(x, y)^9])"
    assert (x**8 * exp(y))._repr_latex_() == "$x^{8} + O(x, y)^{9}$"


def test_repr_keeps_to_the_usual_order_where_it_finds_no_term(unhurried):
    line = SeriesRing("x")
    assert repr(line("sin(x)^2 + cos(x)^2 - 1")) == "O(x)^7"
    assert repr(line("O(x)^10")) == "O(x)^7"
    short = line.from_coefficients(([0] * 10).__getitem__)
    assert repr(short) == "O(x)^7"
    with pytest.raises(IndexError):
        short.component(10)


def test_the_search_for_a_pole_ends_with_the_work(monkeypatch):
    monkeypatch.setattr("lazyseries.core.limits.SEARCH_WORK", 10**5)
    assert type(expand("(cos(x) + x^888888 - cos(x))/x^888888").ring).__name__ == "PuiseuxRing"
    assert expand("(cos(x) + x^8 - cos(x))/x^8").ring == SeriesRing("x")
