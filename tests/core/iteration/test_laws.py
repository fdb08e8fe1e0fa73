"""The laws of iterates and flows on random unipotent maps, and the bound that they rest on."""

import pickle

import pytest
from gmpy2 import mpq

from lazyseries import GF, QQ, NotInvertibleError, SeriesMap, SeriesRing, Zmod
from tests.core.iteration.maps import WAYS, Unipotent, as_map
from tests.oracle import Oracle
from tests.support import interrupted, needs, ring, rounds, terms

each_way = pytest.mark.parametrize("way", WAYS)
each_map = pytest.mark.parametrize("case", range(rounds(3)))


@each_way
@each_map
@pytest.mark.parametrize("p", [0, 2, 3])
def test_the_iterates_form_a_group_that_holds_the_compositions(way, case, p):
    sample = Unipotent(f"group {case} {p}", 1 + case % 3, p)
    draw, oracle, order = sample.draw, sample.oracle, sample.order
    s, t = (mpq(draw.randint(-9, 9), draw.choice([1, 5, 7])) for _ in range(2))
    n = draw.randint(0, 20)
    with WAYS[way]():
        F = as_map(ring(sample.n, p), sample.F)
        first, second, both = (terms(F.iterate(time), order) for time in (s, t, s + t))
        assert oracle.after(first, second) == both == terms(F.iterate(s)(F.iterate(t)), order)
        assert terms(F.iterate(n), order) == oracle.iterate(sample.F, n)
        assert oracle.iterate(terms(F.iterate(mpq(1, 5)), order), 5) == sample.F
        assert oracle.after(sample.F, terms(F.iterate(-1), order)) == oracle.identity
        assert terms(F.iterate(-t), order) == terms(F.iterate(t).inverse(), order)
        assert terms(F.iterate(-n), order) == terms(F.inverse("pascal").iterate(n), order)


@each_way
@each_map
@pytest.mark.parametrize("p", [0, 101])
def test_the_flow_of_the_vector_field_is_the_iterate(way, case, p):
    sample = Unipotent(f"flow {case} {p}", 1 + case % 3, p)
    oracle, order, t = sample.oracle, sample.order, mpq(sample.draw.randint(-9, 9), 4)
    with WAYS[way]():
        R = ring(sample.n, p)
        F, V = as_map(R, sample.F), as_map(R, sample.V)
        field = terms(F.vector_field(), order)
        assert oracle.flow(field, 1) == sample.F
        assert oracle.flow(field, t) == terms(F.iterate(t), order)
        assert terms(F.vector_field().flow(t), order) == terms(F.iterate(t), order)
        assert terms(V.flow(t), order) == oracle.flow(sample.V, t)
        assert terms(V.flow().vector_field(), order) == sample.V


@each_map
@pytest.mark.parametrize("p", [2, 3, 5, 7])
def test_modulo_p_the_sums_are_right_until_the_bound_takes_in_p(case, p):
    sample = Unipotent(f"reduction {case} {p}", 1 + case % 2, p, order=16)
    end = next((s for s in range(1, sample.order) if bound(sample, s) > p), sample.order)
    R, oracle = ring(sample.n, p), Oracle(sample.n, end, p)
    field, flow = as_map(R, sample.F).vector_field(), as_map(R, sample.V).flow()
    for G in [field, flow] * (end < sample.order):
        with pytest.raises(NotInvertibleError, match=f"divide by {p}, which has no inverse in GF"):
            G.truncate(end + 1)
    assert [*map(oracle.clean, oracle.flow(terms(field, end), 1))] == [*map(oracle.clean, sample.F)]
    assert terms(flow, end) == list(map(oracle.clean, oracle.flow(sample.V, 1)))


def bound(sample, s):
    """Return the number of the P_k that the manual allows for degree s."""
    oracle = sample.oracle
    linear = [{m: c for m, c in v.items() if sum(m) == 1} for v in sample.V]
    m, power = 1, linear
    while any(power):
        m, power = m + 1, oracle.after(linear, power)
    t = min((sum(e) for v in sample.V for e in v if sum(e) > 1), default=s + 1)
    assert (s - 1) * m // (t - 1) + s * (m - 1) <= s * (2 * m - 1) - m
    return m if t > s else (s - 1) * m // (t - 1) + s * (m - 1) + 1


@each_way
@each_map
@pytest.mark.parametrize("p", [0, 101])
def test_the_terms_past_the_bound_have_nothing_in_a_degree_and_are_not_touched(way, case, p):
    sample = Unipotent(f"bound {case} {p}", 1 + case % 3, p)
    P = sample.oracle.pascal(sample.F, bound(sample, sample.order - 1) + 3)
    with WAYS[way]():
        F = as_map(ring(sample.n, p), sample.F)
        sums = F.iterate(mpq(1, 2)), F.vector_field()
        for s in range(1, sample.order):
            mu = bound(sample, s)
            assert all(sum(m) > s for P_k in P[mu:] for coordinate in P_k for m in coordinate)
            for G in sums:
                G.component(s)
            assert not any(f.computed for k in range(mu, mu + 3) for f in F.pascal_term(k))
        assert any(f.computed for f in F.pascal_term(1)) or not any(sample.V)  # they are shared


@pytest.mark.parametrize(
    ("over", "formulas"),
    [
        (Zmod(8), ["3*x + x^2"]),
        (Zmod(16), ["x + y + x*y", "2*x + 3*y + x^2"]),
        (GF(4), ["x + a*y + y^2", "y + x^2"]),
        (QQ.extension("i^2 + 1"), ["(1 + i)*x + y + x*y", "x + (1 - i)*y"]),
    ],
)
def test_a_cube_root_over_other_rings(over, formulas):
    F = SeriesMap(map(SeriesRing(["x", "y"][: len(formulas)], over), formulas))
    G = F.iterate(mpq(1, 3))
    assert G(G(G)).agrees_with(F, 6)


@each_map
@pytest.mark.parametrize("over", [QQ, GF(101), pytest.param("RR", marks=needs("numpy"))])
def test_a_pickle_or_an_interrupt_halfway_changes_nothing(case, over):
    sample = Unipotent(f"halfway {case} {over}", 1 + case % 3)
    R, draw = SeriesRing([f"x{i}" for i in range(sample.n)], over), sample.draw
    operations = [
        lambda F: F.iterate(mpq(2, 3)),
        lambda F: F.iterate(-70),
        SeriesMap.vector_field,
        lambda F: (F - R.identity).flow(mpq(2, 3)),
    ]
    for operation in operations:
        G, degree = operation(as_map(R, sample.F)), draw.randrange(1, sample.order)
        interrupted(lambda G=G, degree=degree: G.component(degree), draw.randrange(5000))
        draw.choice(G).component(degree - 1)
        copy, whole = pickle.loads(pickle.dumps(G)), operation(as_map(R, sample.F))
        assert [g.computed for g in copy] == [g.computed for g in G]
        expected = terms(whole, sample.order)
        if over == "RR":
            expected = [pytest.approx(p, rel=1e-6, abs=1e-6) for p in expected]
        assert terms(copy, sample.order) == expected and terms(G, sample.order) == expected


@needs("flint")
@each_way
@each_map
def test_a_name_gives_every_iterate_and_the_vector_field(way, case):
    sample = Unipotent(f"name {case}", 1 + case % 3)
    oracle, order = sample.oracle, sample.order
    with WAYS[way]():
        F, V = (as_map(ring(sample.n), given) for given in (sample.F, sample.V))
        G = pickle.loads(pickle.dumps(F.iterate("t")))
        assert terms(G.subs(t=3), order) == oracle.iterate(sample.F, 3)
        velocity = SeriesMap(g.derivative("t") for g in G).subs(t=0)
        assert oracle.flow(terms(velocity, order), 1) == sample.F
        assert terms(V.flow("t").subs(t="-2/3"), order) == oracle.flow(sample.V, mpq(-2, 3))


@each_map
def test_a_fixed_point_is_the_origin_moved(case):
    sample = Unipotent(f"point {case}", 1 + case % 3)
    oracle, order, point = sample.oracle, sample.order, tuple(range(2, 2 + sample.n))
    R = SeriesRing([f"x{i}" for i in range(sample.n)], at=point)
    F, V = as_map(R, sample.F) + point, as_map(R, sample.V)
    assert terms(F.iterate(3) - point, order) == oracle.iterate(sample.F, 3)
    assert oracle.iterate(terms(F.iterate(mpq(1, 2)) - point, order), 2) == sample.F
    assert oracle.after(sample.F, terms(F.iterate(-1) - point, order)) == oracle.identity
    assert oracle.flow(terms(F.vector_field(), order), 1) == sample.F
    assert terms(V.flow(2) - point, order) == oracle.flow(sample.V, 2)
    assert F.iterate(0) == R.identity
