"""The published cases of code that builds on the library, and the names that its errors show."""

import pytest
from gmpy2 import mpq

from lazyseries import GF, QQ, SeriesError, SeriesMap, SeriesRing, sin
from tests.calls import NAMES
from tests.support import cases, needs

PRELUDE = "R = SeriesRing('z'); (z,) = R.gens; S = SeriesRing('x, y'); x, y = S.gens\n"


def marked(case):
    text = case.get("setup", "") + case["call"]
    extras = [name for name, word in (("numpy", "numpy"), ("flint", "parameters")) if word in text]
    return pytest.param(case, id=case["call"][:60], marks=needs(*extras))


@pytest.mark.parametrize("case", list(map(marked, cases("embedding"))))
def test_a_published_case(case):
    names = dict(NAMES)
    exec(PRELUDE + case.get("setup", ""), names)
    if "raises" in case:
        with pytest.raises(SeriesError, match=case["raises"]):
            eval(case["call"], names)
        return
    result = eval(case["call"], names)
    assert result is True or "exact" in case
    for exponents, c in case.get("exact", {}).items():
        assert result.coefficient(*map(int, exponents.split(","))) == mpq(c)


@pytest.mark.parametrize(
    "make",
    [
        pytest.param(lambda F: QQ.parameters("q").gens[0], marks=needs("flint")),
        pytest.param(lambda F: QQ.parameters("q"), marks=needs("flint")),
        lambda F: GF(9).gen,
        lambda F: GF(9),
        lambda F: GF(5),
        lambda F: QQ,
        lambda F: F.jacobian(),
        lambda F: F.truncate(2),
    ],
)
def test_no_error_names_a_private_class(make):
    R = SeriesRing("x")
    value = make(SeriesMap(R.gens))
    uses = [R, sin, GF(7), R("x").component, lambda a: a.absent, lambda a: a - ""]
    for use in uses:
        with pytest.raises((TypeError, AttributeError)) as error:
            use(value)
        assert type(value).__qualname__ not in str(error.value)
