"""Over floats, beside the oracle's exact terms."""

from math import cos, pi, sin

import pytest
from gmpy2 import mpq

from lazyseries import SeriesError, SeriesMap, SeriesRing, expand
from tests.core.iteration.maps import WAYS, Unipotent, as_map
from tests.oracle import Oracle
from tests.support import needs, rounds, terms

pytestmark = needs("numpy")


def assert_near(found, expected, digits):
    """Compare each degree with its largest coefficient, or with 1."""
    for degree in {sum(m) for p in (*found, *expected) for m in p}:
        pairs = [
            (p.get(m, 0), complex(q.get(m, 0)))
            for p, q in zip(found, expected, strict=True)
            for m in p | q
            if sum(m) == degree
        ]
        size = max(1, *(abs(b) for _, b in pairs))
        assert max(abs(a - b) for a, b in pairs) <= 10**-digits * size, f"at degree {degree}"


@pytest.fixture(scope="module")
def differences_of_the_logarithm():
    return Oracle(1, 41).pascal([{(k,): mpq((-1) ** (k + 1), k) for k in range(1, 41)}], 41)


@pytest.mark.parametrize("way", WAYS)
def test_the_logarithm_keeps_its_digits_through_degree_40(way, differences_of_the_logarithm):
    oracle, P = Oracle(1, 41), [P_k for (P_k,) in differences_of_the_logarithm]
    field = oracle.combine(*[(mpq((-1) ** (k + 1), k), P[k]) for k in range(1, 41)])
    with WAYS[way]():
        F = expand(["log(1 + z)"], over="RR")
        found = terms(F.vector_field()[0], 41), terms(F.iterate(0.5)[0], 41)
    for p, q in zip(found, (field, *oracle.flow([field], mpq(1, 2))), strict=True):
        assert p == pytest.approx({m: float(c) for m, c in q.items()}, rel=1e-9, abs=0)


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("case", range(rounds(6)))
def test_any_unipotent_linear_part(way, case):
    sample = Unipotent(f"floats {case}", 1 + case % 3)
    oracle, order = sample.oracle, sample.order
    V = [oracle.combine((mpq(1, 7), v)) for v in sample.V]  # so that the linear part is rounded
    with WAYS[way]():
        R = SeriesRing([f"x{i}" for i in range(sample.n)], "CC" if case % 2 else "RR")
        F = as_map(R, oracle.flow(V, 1))
        assert_near(terms(F.vector_field(), order), V, 10)
        assert_near(terms(F.iterate(-0.375), order), oracle.flow(V, mpq(-3, 8)), 10)
        assert_near(terms(F.iterate(3.0), order), oracle.flow(V, 3), 10)
        assert_near(terms(F.vector_field().flow(2), order), oracle.flow(V, 2), 10)
        assert_near(terms(as_map(R, V).flow(0.5), order), oracle.flow(V, mpq(1, 2)), 10)


def test_a_linear_part_and_a_point_up_to_rounding():
    x, y = SeriesRing("x, y", "RR").gens
    c, s = cos(2 * pi), sin(2 * pi)
    turned = SeriesMap([c * x - s * y + y * y, s * x + c * y])
    assert_near(terms(turned.vector_field(), 6), [{(0, 2): 1}, {}], 14)
    f = expand("0.1 + (z - 0.1)/(1.1 - z) + (0.3 - 0.1 - 0.2)", at=0.1, over="RR")
    assert_near([terms(f.iterate(0.5), 4)], [{(0,): 0.1, (1,): 1, (2,): 0.5, (3,): 0.25}], 14)
    shear = SeriesMap([(1 + 2**-52) * x + y, y])
    assert_near(terms(shear.iterate(0.5), 3), [{(1, 0): 1, (0, 1): 0.5}, {(0, 1): 1}], 14)
    for F in [1.000000001 * x, y], [x + 1e6 * y, 1.000000001 * y], [x + y, y + 1e-9 * x]:
        with pytest.raises(SeriesError, match="unipotent"):
            SeriesMap(F).vector_field()


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("case", range(rounds(6)))
def test_a_linear_part_near_the_identity_has_the_rounding_of_the_identity(way, case):
    sample = Unipotent(f"near the identity {case}", 2 + case % 2)
    oracle, scale = sample.oracle, mpq(1, 7 * 10 ** sample.draw.randint(2, 8))
    V = [oracle.combine((scale, v)) for v in sample.V]
    with WAYS[way]():
        F = as_map(SeriesRing([f"x{i}" for i in range(sample.n)], "RR"), oracle.flow(V, 1))
        for G in F.iterate(0.5), (F.vector_field() / 2).flow(), F.iterate(0.2).iterate(2.5):
            assert_near(terms(G, sample.order), oracle.flow(V, mpq(1, 2)), 13)


def test_a_small_shear_is_not_dropped():
    x, y = SeriesRing("x, y", "RR").gens
    assert terms(SeriesMap([x + 1e-20 * y, y]).vector_field(), 5) == [{(0, 1): 1e-20}, {}]


def test_a_complex_time_a_whole_float_and_a_long_flow():
    f = expand("z/(1 - z)", over="CC")
    assert_near([terms(f.iterate(1j), 9)], [{(k,): 1j ** (k - 1) for k in range(1, 9)}], 13)
    assert terms(expand("2*z", over="RR").iterate(3.0), 3) == {(1,): 8}
    assert expand(["z^2"], over="RR").flow()[0].coefficient(200) == pytest.approx(1)


def test_an_approximation_follows_the_formula_of_a_whole_iterate():
    approximation = expand("sin(z)").iterate(3).approximate(1, 1e-10)
    assert approximation(0.9) == pytest.approx(sin(sin(sin(0.9))), abs=1e-10)
    assert "estimate" not in repr(approximation)
