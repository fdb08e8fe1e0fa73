"""Maps as vectors, and what polynomials share with series."""

import pickle
import random
from fractions import Fraction
from itertools import islice

import pytest
from gmpy2 import mpq

from lazyseries import GF, QQ, SeriesError, SeriesMap, SeriesRing, UndecidableError, expand, sin
from tests.oracle import Oracle
from tests.support import SEED, needs, ring, rounds, terms

S = SeriesRing("x, y")
x, y = S.gens


@pytest.mark.parametrize("case", range(rounds(6)))
def test_against_the_oracle(case):
    draw, p = random.Random(f"{SEED} {case}"), [0, 7][case % 2]
    T, oracle = ring(2, p), Oracle(2, 6, p)
    monomials = [(i, j) for i in (1, 2, 3) for j in range(3)]
    u, *rows = ({m: mpq(draw.randint(1, 6)) for m in draw.sample(monomials, 4)} for _ in range(5))
    a, b = rows[:2], rows[2:]
    F, V, g = SeriesMap(map(T, a)), SeriesMap(map(T, b)), T(u)
    found = sum([2 * F, V * Fraction(1, 3), g * F, V / (1 - g), F / 2], -V) + F.component(2)
    inverse = oracle.taylor(lambda k: 1, u)
    assert terms(V.truncate(9) - found, 6) == [
        oracle.combine(
            *[(mpq(-5, 2), f), (mpq(5, 3), v), (-1, oracle.multiply(u, f))],
            *[(-1, oracle.multiply(v, inverse)), (-1, {m: f[m] for m in f if sum(m) == 2})],
        )
        for f, v in zip(a, b, strict=True)
    ]
    by_x = [{(i - 1, j): i * c for (i, j), c in f.items() if i} for f in a]
    by_y = [{(i, j - 1): j * c for (i, j), c in f.items() if j} for f in a]
    expected = [
        oracle.combine((1, oracle.multiply(f_x, b[0])), (1, oracle.multiply(f_y, b[1])))
        for f_x, f_y in zip(by_x, by_y, strict=True)
    ]
    assert terms(F.jacobian() @ V, 6) == expected
    assert terms(pickle.loads(pickle.dumps(F.jacobian())) @ V, 6) == expected


def test_what_is_refused():
    F = S.identity
    for action in lambda: F + 1, lambda: x - F, lambda: F * F, lambda: 1 / F, lambda: F * 0.5:
        with pytest.raises(TypeError):
            action()
    for action in lambda: F.truncate(2)[:1] + F, lambda: ((x,),) @ F, lambda: F / 0:
        with pytest.raises(SeriesError):
            action()


def test_the_linear_part_is_that_at_the_point():
    F = expand(["x*y", "x^2", "3"], at=(2, 5))
    assert F.linear_part() == ((5, 2), (4, 0), (0, 0))


@needs("flint")
def test_a_parameter_as_a_factor_and_in_the_linear_part():
    (q,) = QQ.parameters("q").gens
    assert (q * S.identity).linear_part() == ((q, 0), (0, q))
    ((c,),) = expand(["sqrt(a^2)*x"], parameters="a").linear_part()
    with pytest.raises(SeriesError, match="condition"):
        c.subs(a=-1)


def test_components_valuation_and_coefficients():
    F = SeriesMap([sin(x) - sin(x), y**3 / (1 - x)])
    assert list(islice(F.components(3), 2)) == [(0, y**3), (0, x * y**3)]
    assert (F.valuation(), F.valuation(3), F.valuation(4)) == (3, None, 3)
    assert SeriesMap([x**1000, y**900]).valuation() == 900
    assert (0 * F.ring.identity).valuation() is None
    with pytest.raises(UndecidableError):
        expand(["sin(t) - sin(t)", "t^1000"], "t").valuation()
    G = (7 * F).map_coefficients(int, over=GF(5))
    assert G.ring == SeriesRing("x, y", GF(5)) and G[1].coefficient(1, 3) == 2


def test_polynomials():
    p = (3 * x**2 * y + y**10**9).to_polynomial()
    assert p.ring is S and p.integral(x) == x**3 * y + x * y**10**9
    assert p.map_coefficients(int, over=GF(3)).to_dict() == {(0, 10**9): 1}
    far = expand("1/t^2 + sqrt(t)", at="inf").truncate(3)
    assert far.integral() == far.ring("2/3*t^(3/2) - 1/t") and far.integral().derivative() == far
    with pytest.raises(SeriesError, match="logarithm"):
        expand("1/t").truncate(1).integral()
