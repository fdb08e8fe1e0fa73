"""The published cases of code that builds on the library, and the names that its errors show."""

import pytest

from lazyseries import GF, QQ, SeriesMap, SeriesRing, sin
from tests.calls import check_exact_call, each_exact_call
from tests.support import needs


@each_exact_call("embedding")
def test_a_published_case(case):
    check_exact_call(case)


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
