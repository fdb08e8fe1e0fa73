"""One suite for every kind of coefficient ring."""

import pickle
import random

import pytest

from examples.own_domain import Dual, DualNumbers
from lazyseries import GF, QQ, ZZ, SeriesMap, SeriesRing, Zmod
from tests.support import METHODS, flint, sympy

DOMAINS = [
    *[QQ, ZZ, GF(2), GF(2**127 - 1), Zmod(6), Zmod(8), GF(8), GF(25)],
    QQ.extension("i^2 + 1"),
    QQ.extension("2r^3 - r - 3"),
    QQ.extension("i^2 + 1").extension("s^2 - 2"),
    GF(4).extension("b^2 + b + a"),
    DualNumbers(),
]
if sympy:
    k = sympy.Symbol("k")
    DOMAINS += [sympy.QQ, sympy.QQ_I, sympy.GF(7), sympy.ZZ[k], sympy.QQ.frac_field(k)]
    DOMAINS += [sympy.QQ.algebraic_field(sympy.sqrt(2))]
if flint:
    DOMAINS += [K.parameters("k, m") for K in (QQ, GF(7), GF(2**127 - 1), GF(9))]
    DOMAINS += [QQ.extension("2r^2 - r - 4").parameters("k")]
pytestmark = pytest.mark.parametrize("over", DOMAINS, ids=lambda over: str(over)[:30])


def sample(R, draw, low=0):
    names = [*R._space.domain.symbols, "1"]
    monomials = [
        "*".join(["1", *draw.choices(R.variables, k=draw.randint(low, 3))]) for _ in range(4)
    ]
    f = R(" + ".join(f"({draw.randint(-4, 4)} + {draw.choice(names)})*{m}" for m in monomials))
    return f * Dual(1, draw.randint(1, 3)) if R.over == DualNumbers() else f


@pytest.mark.parametrize("names", ["x", "x, y"])
def test_ring_laws(over, names):
    R, draw = SeriesRing(names, over), random.Random(1)
    for _ in range(3):
        a, b, c = (sample(R, draw) for _ in range(3))
        unit = 1 + sample(R, draw, low=1)
        assert a * (b + c) == b * a + c * a
        assert ((a * b) * c).agrees_with((a * (b * c)).to_polynomial(), 6)
        assert a + -a == 0
        assert (a / unit * unit).agrees_with(a, 5)
        assert (a * b).derivative("x") == a.derivative("x") * b + a * b.derivative("x")
        assert (a * b)(*[c] * len(R.gens)).agrees_with(
            a(*[c] * len(R.gens)) * b(*[c] * len(R.gens)), 3
        )


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("names", ["x", "x, y"])
def test_inverses_and_pickles(over, names, method):
    R, draw = SeriesRing(names, over), random.Random(2)
    F = SeriesMap(sample(R, draw, low=2) - x for x in reversed(R.gens))
    G = F.inverse(method)
    G[0].component(3)
    again = pickle.loads(pickle.dumps(G))
    assert again.ring == R
    assert again[0].computed == 4
    assert again.truncate(5) == G.truncate(5)
    assert F(again).agrees_with(R.identity, 5)
    assert G(F).agrees_with(R.identity, 5)


def test_round_trips(over):
    R = SeriesRing("x, y", over)
    p = (sample(R, random.Random(3)) ** 2).to_polynomial()
    assert p
    assert R(str(p)) == p
    assert R(p.to_dict()) == p
    assert pickle.loads(pickle.dumps(p)) == p
    assert hash(p) == hash(p + 1 - 1)
    assert all(R(c) == R({(0, 0): c}) for c in p.to_dict().values())
