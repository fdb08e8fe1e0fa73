"""Each way to multiply floats, on small integers, where floats are exact."""

from collections import Counter
from operator import add
from random import Random

import pytest

from lazyseries import CC, RR, SeriesRing
from tests.support import SEED, needs

pytestmark = needs("numpy")


@pytest.mark.parametrize("over", [RR, CC], ids=str)
@pytest.mark.parametrize(
    ("n", "used", "degree", "count"),
    [
        (2, 2, 30, 200),
        (2, 2, 5000, 40),
        (3, 3, 2, 3),
        (4, 4, 5, 400),
        (9, 3, 9, 80),
        (7, 7, 12, 300),
        (80, 80, 5, 40),
    ],
)
def test_sums_products_and_derivatives(n, used, degree, count, over):
    random, unit = Random(SEED), 1j if over is CC else 1
    places = random.sample(range(n), used)

    def draw():
        cuts = [0, *sorted(random.randint(0, degree) for _ in range(used - 1)), degree]
        found = {place: cuts[k + 1] - cuts[k] for k, place in enumerate(places)}
        return tuple(found.get(k, 0) for k in range(n))

    p, q = ({draw(): random.randint(-3, 3) + unit for _ in range(count)} for _ in range(2))
    product = Counter()
    for a, c in p.items():
        for b, d in q.items():
            product[tuple(map(add, a, b))] += c * d
    R = SeriesRing([f"x{k}" for k in range(n)], over)
    f, g = R(p).to_polynomial(), R(q).to_polynomial()
    assert (f * g).to_dict() == {m: c for m, c in product.items() if c}
    total = {m: c for m in p.keys() | q.keys() if (c := p.get(m, 0) - q.get(m, 0))}
    assert (f - g).to_dict() == total
    for k in 0, places[-1]:
        slopes = {(*m[:k], m[k] - 1, *m[k + 1 :]): c * m[k] for m, c in p.items() if c * m[k]}
        assert f.derivative(f"x{k}").to_dict() == slopes
