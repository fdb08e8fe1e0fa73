from itertools import islice

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lazyseries import NotInvertibleError, SeriesError, SeriesMap
from tests.oracle import Oracle
from tests.support import PAPER_MAP, make_map, polynomials, ring, terms


@pytest.mark.parametrize("p", [0, 2, 5])
@given(data=st.data(), n=st.integers(1, 4), m=st.integers(1, 4))
def test_the_definition_lemma_3_1_and_identity_3(p, data, n, m):
    R, order = ring(n, p), 10 - n
    oracle = Oracle(n, order, p)
    H = [oracle.clean(data.draw(polynomials(n, p, low=2))) for _ in range(n)]
    plain = [oracle.combine((1, x), (1, h)) for x, h in zip(oracle.identity, H, strict=True)]
    F = SeriesMap(map(R, plain))
    P = [terms(P_k, order) for P_k in islice(F.pascal(), m + 1)]
    assert oracle.pascal(plain, m + 1) == P

    orders = [min(map(sum, h), default=order) for h in H]
    for k in range(1, m + 1):
        for P_k, t_i in zip(P[k], orders, strict=True):
            assert all(sum(e) >= (k - 1) * (min(orders) - 1) + t_i for e in P_k)

    left = zip(terms(F.partial_sum(m)(F), order), P[m], strict=True)
    assert [oracle.combine((1, a), ((-1) ** m, b)) for a, b in left] == oracle.identity
    assert terms(F.delta(F.pascal_term(m - 1)), order) == P[m]


@given(h=st.lists(polynomials(2, low=2), min_size=2, max_size=2), degree=st.integers(0, 7))
def test_corollary_3_2(h, degree):
    R = ring(2)
    F = R.identity + SeriesMap(map(R, h))
    for i, mu in enumerate(F.stabilization_bound(degree)):
        assert F.partial_sum(mu)[i].agrees_with(F.inverse()[i], degree + 1)


@pytest.mark.parametrize(
    ("formulas", "degree", "bound"),
    [
        (PAPER_MAP, 10, (5, 5)),
        (PAPER_MAP, 3, (2, 1)),
        (PAPER_MAP, 0, (1, 1)),
        (["x + y^2", "y"], 5, (5, 1)),
        (["x + y^2", "y + sin(y)^2 + cos(y)^2 - 1"], 5, (5, 1)),
    ],
)
def test_stabilization_bound(formulas, degree, bound):
    assert make_map("x, y", formulas).stabilization_bound(degree) == bound


def test_the_sequence_is_that_of_the_map_as_given():
    F = make_map("x", ["1 + 3x"])
    assert F.pascal_term(3)[0] == F.ring("4 + 8x")
    assert F.partial_sum(0)[0] == 0
    assert F.delta(F.ring("x^2")) == F.ring("1 + 6x + 8x^2")


@pytest.mark.parametrize("formula", ["2x + x^2", "1 + x"])
@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("stabilization_bound", [3]),
        ("stabilization_table", [2, 3]),
        ("remainder", [2, 2]),
        ("satisfies_symmetry", [2, 5]),
    ],
)
def test_the_bound_needs_the_identity_as_linear_part(formula, name, arguments):
    with pytest.raises(SeriesError, match=r"needs F = Id \+ H"):
        getattr(make_map("x", [formula]), name)(*arguments)


def test_example_5_1():
    F = make_map("x", ["(sqrt(1 + 4x) - 1)/2"])
    assert F.polynomial_inverse(degree=2)[0] == F.ring("x + x^2")
    assert terms(F.remainder(2, 2), 5) == [{(3,): -2, (4,): 5}]
    assert F.satisfies_symmetry(2, 25)
    assert not F.satisfies_symmetry(1, 25)
    assert not make_map("x", ["x + x^2"]).satisfies_symmetry(2, 10)
    with pytest.raises(NotInvertibleError, match="no G of degree at most 2"):
        make_map("x", ["x + x^2"]).polynomial_inverse(degree=2)


def test_table_1():
    table = make_map("x", ["sin(x)"]).stabilization_table(3, 8)
    assert str(table).splitlines()[1:] == [
        "1  [x] + O(x)^8",
        "2  [x + 1/6*x^3] - 1/120*x^5 + 1/5040*x^7 + O(x)^8",
        "3  [x + 1/6*x^3 + 3/40*x^5] - 25/1008*x^7 + O(x)^8",
    ]
    assert "<b>x + 1/6&thinsp;x<sup>3</sup></b>" in table._repr_html_()


def test_a_table_marks_each_coordinate_by_its_own_bound():
    assert str(make_map("x, y", ["x + y^2", "y + x^3"]).stabilization_table(2, 5)).splitlines()[
        1:
    ] == [
        "1 x  [x] + O(x, y)^5",
        "1 y  [y] + O(x, y)^5",
        "2 x  [x - y^2] + O(x, y)^5",
        "2 y  [y - x^3] + O(x, y)^5",
    ]
