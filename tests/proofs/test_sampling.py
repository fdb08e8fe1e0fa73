"""Verdicts from random points, where a coefficient vanishes in only a part of the ring."""

import pytest

from lazyseries import QQ, Zmod
from tests.support import make_map, needs, rounds

SPLIT = QQ.extension("r^2 - 1")


@pytest.mark.parametrize(
    ("ring", "zero_divisor"),
    [
        (lambda: SPLIT, "r + 1"),
        (lambda: SPLIT, "r - 1"),
        (lambda: QQ.extension("(r - 1)*(r^4 + r + 1)"), "r - 1"),
        (lambda: QQ.extension("s^2 - 2").extension("r^2 - 2"), "r + s"),
        (lambda: Zmod(6), "2"),
        (lambda: Zmod(3 * (2**61 - 1)), "2^61 - 1"),
        pytest.param(lambda: SPLIT.parameters("a"), "a*(r + 1)", marks=needs("flint")),
    ],
)
def test_no_factor_of_the_ring_is_overlooked(ring, zero_divisor):
    for _ in range(rounds(6)):
        bent = make_map("x, y", [f"x + ({zero_divisor})*x^2", "y"], ring())
        assert not bent.is_keller(proof=False)
        assert not bent.is_automorphism(proof=False)
    shear = make_map("x, y", [f"x + ({zero_divisor})*y^2", "y"], ring())
    assert shear.is_keller(proof=False)
    assert shear.is_automorphism(proof=False)
    assert shear.is_automorphism()
