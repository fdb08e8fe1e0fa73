"""The dense path of inversion: its results, its laziness, and when it is chosen."""

import pickle
from itertools import product
from math import inf
from random import Random

import pytest
from gmpy2 import mpq

from lazyseries import CC, GF, QQ, RR, ZZ, SeriesMap, SeriesRing, UnknownTermsError, Zmod, invert
from lazyseries.core.errors import NotFiniteError
from lazyseries.core.inversion.fixed_point import FixedPoint
from lazyseries.shortcuts.dense import exact
from lazyseries.shortcuts.dense import tree_costs as costs
from tests.benchmarks.data import sparse_cubics
from tests.oracle import Oracle
from tests.support import (
    PAPER_MAP,
    SEED,
    Counted,
    eagerly,
    interrupted,
    make_map,
    named,
    needs,
    plainly,
    rounds,
    run_python,
    streams_behind,
    terms,
)

pytestmark = needs("numpy")

DENSE = named("DenseInverse")
#: The largest prime below 2^20, which is the first that the solver would take.
FIRST_PRIME = 1048573
#: A ring, its characteristic, and how to draw a coefficient.
EXACT = {
    "ZZ": (ZZ, 0, lambda draw: draw.randint(-9, 9)),
    "large integers": (ZZ, 0, lambda draw: draw.randint(-(10**30), 10**30)),
    "one sign": (ZZ, 0, lambda draw: -draw.randint(2**19, 2**20)),
    "decimals": (QQ, 0, lambda draw: mpq(draw.randint(-999, 999), 1000)),
    "fractions": (QQ, 0, lambda draw: mpq(draw.randint(-9, 9), draw.choice([1, 7, FIRST_PRIME]))),
    **{
        str(ring): (ring, m, lambda draw, m=m: draw.randrange(m))
        for ring, m in [
            *[(GF(p), p) for p in (2, 65537, FIRST_PRIME, 998244353, 2**89 - 1)],
            *[(Zmod(m), m) for m in (36, 10**12)],
        ]
    },
}
FLOATS = {
    "RR": (RR, 0, lambda draw: draw.uniform(-1, 1)),
    "CC": (CC, 0, lambda draw: complex(draw.uniform(-1, 1), draw.uniform(-1, 1))),
}
KINDS = EXACT | FLOATS


@pytest.fixture
def forced():
    with eagerly("DenseInverse") as names:
        yield
    assert names >= DENSE


def monomials(n, degrees):
    return [m for m in product(range(max(degrees) + 1), repeat=n) if sum(m) in degrees]


def random_terms(kind, n, degrees, draw):
    """The linear part is a product of triangular matrices. Over a field, it is not unimodular."""
    ring, _, coefficient = KINDS[kind]
    size = 1 if ring in (RR, CC) else 3
    lower = [[draw.randint(-size, size) * (j < i) + (i == j) for j in range(n)] for i in range(n)]
    upper = [[draw.randint(-size, size) * (j > i) + (i == j) for j in range(n)] for i in range(n)]
    if ring == QQ:
        upper[-1][-1] = mpq(-21, 10)
    units = [tuple(int(i == j) for j in range(n)) for i in range(n)]
    return [
        {m: sum(row[k] * upper[k][j] for k in range(n)) for j, m in enumerate(units)}
        | {m: coefficient(draw) for m in monomials(n, degrees)}
        for row in lower
    ]


def as_map(F, over, at=None):
    R = SeriesRing([f"x{i}" for i in range(len(F))], over, at=at)
    return SeriesMap(map(R, F))


def random_problems(kind):
    """Yield maps with an order: full ones, polynomials, and some with gaps in their degrees."""
    draw = Random(f"{kind} {SEED}")
    for _ in range(rounds(1)):
        for n, order in (2, 8), (3, 5), (4, 4):
            degrees = draw.sample(range(2, order), draw.randint(1, order - 2))
            yield random_terms(kind, n, degrees, draw), order


@pytest.mark.parametrize("kind", EXACT)
def test_an_exact_inverse_composes_to_the_identity(kind, forced):
    over, modulus, _ = EXACT[kind]
    for F, order in random_problems(kind):
        oracle = Oracle(len(F), order, modulus)
        assert oracle.after(F, terms(as_map(F, over).inverse(), order)) == oracle.identity


def assert_close(found, expected):
    for g, h in zip(found, expected, strict=True):
        assert g.keys() == h.keys()
        assert max(abs(g[m] - h[m]) for m in h) <= 1e-11 * max(map(abs, h.values()))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("shunned", ["by_matrices", "by_outer_products"])
def test_either_product_agrees_with_the_recipe(kind, shunned, forced, monkeypatch):
    over = KINDS[kind][0]
    F = random_terms(kind, 3, [2, 3, 5], Random(f"{kind} {SEED}"))
    with plainly():
        expected = terms(as_map(F, over).inverse(), 7)
    monkeypatch.setattr(costs, shunned, lambda *_: inf)
    found = terms(as_map(F, over).inverse(), 7)
    if kind in FLOATS:
        assert_close(found, expected)
    else:
        assert found == expected


def test_floats_agree_with_the_exact_inverse(forced):
    F = random_terms("RR", 3, range(2, 7), Random(SEED))
    expected = terms(as_map([{m: mpq(c) for m, c in f.items()} for f in F], QQ).inverse(), 7)
    assert_close(terms(as_map(F, RR).inverse(), 7), expected)


def test_the_path_may_change_at_any_degree():
    F, draw = random_terms("decimals", 2, range(2, 6), Random(SEED)), Random(SEED)
    stored, oracle = pickle.dumps(as_map(F, QQ).inverse()), Oracle(2, 10)
    for degree in range(2, 10):
        with plainly() if degree % 3 else eagerly("DenseInverse") as names:
            G = pickle.loads(stored)
            G[draw.randrange(2)].component(degree)
            stored = pickle.dumps(G)
        assert (names >= DENSE) == (degree % 3 == 0)
    assert oracle.after(F, terms(G, 10)) == oracle.identity


@pytest.mark.parametrize("limit, value", [("ROOM", 2000), ("MOST_PRIMES", 12)])
def test_past_a_limit_of_the_solver(limit, value, forced, monkeypatch):
    monkeypatch.setattr(exact, limit, value)
    F, oracle = random_terms("large integers", 2, range(2, 6), Random(SEED)), Oracle(2, 7)
    assert oracle.after(F, terms(as_map(F, ZZ).inverse(), 7)) == oracle.identity


@pytest.mark.parametrize("kind", ["ZZ", "GF(65537)", "RR"])
def test_nothing_is_read_ahead_or_twice(kind, taken):
    over = KINDS[kind][0]
    F, R = random_terms(kind, 3, range(2, 10), Random(SEED)), SeriesRing("x, y, z", over)
    sources = [Counted(lambda *m, f=f: f.get(m, 0)) for f in F]
    G = SeriesMap(map(R.from_coefficients, sources)).inverse()
    for degree in range(1, 10):
        G.truncate(degree + 1)
        assert {source.highest for source in sources} == {degree}
    assert not any(source.has_repeats for source in sources)
    assert taken >= DENSE


@pytest.mark.parametrize("kind", ["RR", "CC", "ZZ"])
def test_steps_a_jump_and_a_pickle_give_the_same_bits(kind, taken):
    F, over = random_terms(kind, 2, range(2, 13), Random(SEED)), KINDS[kind][0]
    jumped, stepped = as_map(F, over).inverse(), as_map(F, over).inverse()
    jumped[0].component(14)
    for degree in range(15):
        stepped[1].component(degree)
        if degree == 9:
            stepped, alone = pickle.loads(pickle.dumps(stepped)), pickle.dumps(stepped[1])
    assert taken >= DENSE and terms(stepped, 15) == terms(jumped, 15)
    assert terms(pickle.loads(alone), 15) == terms(jumped[1], 15)


@pytest.mark.parametrize("kind", ["decimals", "GF(65537)", "RR"])
def test_an_interrupt_at_any_line(kind, forced):
    draw, over = Random(f"{kind} {SEED}"), KINDS[kind][0]
    F = random_terms(kind, 2, [2, 5], draw)
    expected, G = terms(as_map(F, over).inverse(), 7), as_map(F, over).inverse()
    total = interrupted(lambda: G.truncate(7), -1, KeyboardInterrupt)
    for _ in range(rounds(8)):
        G = as_map(F, over).inverse()
        for _ in range(6):
            interrupted(lambda G=G: G.truncate(7), draw.randrange(total // 3), KeyboardInterrupt)
        assert terms(G, 7) == expected


def as_text(f):
    return " + ".join(f"({c})*x^{i}*y^{j}*z^{k}" for (i, j, k), c in f.items())


def test_a_dense_text_at_a_point(forced):
    F = random_terms("ZZ", 3, range(2, 5), Random(1))
    G = invert(list(map(as_text, F)), at=(1, 0, -1))
    R, oracle = SeriesRing("x, y, z", at=(1, 0, -1)), Oracle(3, 7)
    found = terms(G, 7), [terms(R(as_text(f)), 7) for f in F]
    G, F = ([{m: c for m, c in p.items() if any(m)} for p in side] for side in found)
    assert oracle.after(F, G) == oracle.identity


def as_arrays(F):
    return list(F[0]), [[f[m] for f in F] for m in F[0]]


@pytest.mark.parametrize("kind", ["ZZ", "RR"])
def test_arrays_with_an_order(kind, taken):
    F, over = random_terms(kind, 3, range(2, 8), Random(SEED)), KINDS[kind][0]
    G = SeriesRing("x, y, z", over).from_arrays(*as_arrays(F), order=8).inverse()
    with pytest.raises(UnknownTermsError):
        G.truncate(20)
    assert taken >= DENSE and G[0].computed <= 8
    assert_close(terms(G, 8), terms(as_map(F, over).inverse(), 8))


def test_a_coordinate_needs_no_terms_that_its_recipe_does_not(forced):
    G = make_map("x, y", ["x + x*y + y^2", "y + x^2 + O(x, y)^3"]).inverse()
    assert G[0].component(3).to_dict() == {(3, 0): 1, (2, 1): 2, (1, 2): 1, (0, 3): 1}


def test_an_overflow_leaves_the_lower_degrees(forced):
    G = as_map([{(1, 0): 1, (2, 0): -1e100}, {(0, 1): 1, (1, 1): 1}], RR).inverse()
    for _ in range(2):
        with pytest.raises(NotFiniteError, match="overflows"):
            G[0].component(5)
    assert G[0].coefficient(4, 0) == pytest.approx(5e300)


@pytest.mark.parametrize("kind", ["ZZ", "RR"])
def test_a_goal_past_memory_is_refused_at_the_start(kind, taken):
    G = as_map(random_terms(kind, 6, [2, 3], Random(1)), KINDS[kind][0]).inverse()
    with pytest.raises(MemoryError, match="degree 300 of the inverse needs"):
        G[0].component(300)
    assert max(len(s.memo) for s in streams_behind(G[0]) if type(s) is FixedPoint) < 10
    assert G[0].component(9)


@pytest.mark.parametrize("over", [QQ, RR])
def test_formulas_and_sparse_maps_keep_their_recipes(over, taken):
    make_map("x, y", PAPER_MAP, over).inverse().truncate(25)
    make_map([f"x{i}" for i in range(24)], sparse_cubics(), over).inverse().truncate(6)
    assert not taken & DENSE


def test_without_numpy():
    code = """
        from lazyseries import SeriesMap, SeriesRing
        R = SeriesRing("x, y, z")
        ones = [R.from_coefficients(lambda *m, k=k: int(m[k] > 0)) for k in range(3)]
        print(SeriesMap(ones).inverse()[0].coefficient(9, 0, 0))
    """
    assert run_python(code, without=["numpy", "flint"]) == "1"  # on the axis, x/(1 + x)


def test_a_sparse_map_of_high_degree_gets_no_estimate_of_a_deep_tree(monkeypatch):
    depths, step = set(), costs.step
    monkeypatch.setattr(costs, "step", lambda *args: depths.add(args[2]) or step(*args))
    G = invert(["x + y^200 + x^201*(x + y)^3", "y + x^200"], over=RR)
    assert G[0].coefficient(200, 199) == 200 and max(depths) < 200


@pytest.mark.parametrize("kind", ["ZZ", "fractions", "GF(65537)"])
def test_a_dense_dict_with_gaps_and_zeros_serves_as_any_other(kind):
    draw, (over, modulus, _) = Random(f"{kind} {SEED}"), EXACT[kind]
    F = random_terms(kind, 4, [6], draw)
    F = [
        {m: c * (draw.random() < 0.9) for m, c in f.items() if sum(m) == 1 or m[0] != 3} for f in F
    ]
    H, oracle = pickle.loads(pickle.dumps(as_map(F, over))), Oracle(4, 7, modulus)
    assert terms(H(as_map(F, over)), 7) == oracle.after(F, F)
