"""from_arrays and to_arrays."""

import math
import sys
from fractions import Fraction

import pytest

from lazyseries import CC, GF, RR, SeriesError, SeriesRing, UnknownTermsError, expand
from tests.support import SEED, needs, numpy

pytestmark = needs("numpy")


def ring(n, over=RR):
    return SeriesRing([f"x{k}" for k in range(n)], over)


def random_terms(n, high, count):
    random = numpy.random.default_rng(SEED)
    exponents = random.permutation(numpy.unique(random.integers(0, high, (count, n)), axis=0))
    values = random.normal(size=(len(exponents), 3))
    return exponents, values * (random.random(values.shape) < 0.8)


@pytest.mark.parametrize("over", [RR, CC], ids=str)
@pytest.mark.parametrize(("n", "high"), [(1, 30), (2, 6), (3, 4), (3, 300), (40, 2)])
def test_the_terms_come_back_in_the_order_of_to_dict(n, high, over):
    exponents, values = random_terms(n, high, 150)
    values = values * (1 + 2j) if over is CC else values
    F = ring(n, over).from_arrays(exponents, values)
    given = dict(zip(map(tuple, exponents.tolist()), values.tolist(), strict=True))
    for k, f in enumerate(F):
        assert f.to_polynomial().to_dict() == {m: row[k] for m, row in given.items() if row[k]}
    monomials = sorted((m for m in given if any(given[m])), key=lambda m: (-sum(m), m))[::-1]
    found, columns = F.to_arrays(n * high)
    assert list(map(tuple, found.tolist())) == monomials
    assert columns.tolist() == [given[m] for m in monomials]


def test_the_calls_do_not_grow_with_the_terms():
    exponents, values = random_terms(6, 6, 20000)
    R, calls = ring(6), []
    sys.setprofile(lambda *event: calls.append(None))
    try:
        found, _ = R.from_arrays(exponents, values[:, 0] + 9).to_arrays(31)
    finally:
        sys.setprofile(None)
    assert len(calls) < len(found) / 2


def test_no_array_is_shared():
    exponents, values = numpy.array([[1, 0], [0, 1]]), numpy.array([2.0, 3.0])
    f = ring(2).from_arrays(exponents, values)
    for array in exponents, values, *f.to_arrays(2):
        array[:] = 7
    assert f == f.ring("2*x0 + 3*x1")


def test_exact_coefficients():
    f = SeriesRing("x").from_arrays([[1], [2]], [10**30 + 1, Fraction(1, 3)])
    assert f == f.ring("(10^30 + 1)*x + x^2/3")
    assert expand("exp(x)").to_arrays(99)[1].tolist() == [1 / math.factorial(n) for n in range(99)]
    with pytest.raises(TypeError, match="floating-point"):
        SeriesRing("x").from_arrays([[1]], [0.5])
    with pytest.raises(SeriesError, match="no values as floats"):
        expand("x", over=GF(5)).to_arrays(2)
    with pytest.raises(SeriesError, match="overflows"):
        expand("10^400*x").to_arrays(2)


def test_an_order_and_no_terms():
    f = ring(1).from_arrays([[1], [2], [3]], [1, 2, math.nan], order=3)
    assert f.revert().coefficient(2) == -2
    with pytest.raises(UnknownTermsError):
        f.coefficient(3)
    exponents, values = ring(2)(0).to_arrays(5)
    assert (exponents.shape, values.shape) == ((0, 2), (0,))
    assert ring(2).from_arrays(exponents, values) == 0


@pytest.mark.parametrize("bad", [math.nan, math.inf, -math.inf])
def test_what_is_not_finite_leaves_the_degrees_below(bad):
    exponents = [[1, 0], [0, 1], [0, 2], [3, 0]]
    G = ring(2).from_arrays(exponents, [[1, 0], [0, 2], [1, 0], [bad, 0]]).inverse()
    with pytest.raises(SeriesError, match=r"finite.*\[3, 0\]"):
        G.truncate(5)
    assert G[0].coefficient(0, 2) == -0.25


@pytest.mark.parametrize(
    ("exponents", "values", "word"),
    [
        ([[1, 0], [1, 0]], [1, 2], "twice"),
        ([[1, -1]], [1], "not negative"),
        ([[0.5, 1]], [1], "whole"),
        ([[math.nan, 1]], [1], "whole"),
        ([[math.inf, 1]], [1], "limit"),
        ([[2**63, 2**63]], [1], "limit"),
        ([[1, 0, 0]], [1], "shape"),
        ([1, 0], [1], "shape"),
        ([[1, 0], [1]], [1, 2], "shape"),
        ([[1, 0]], [1, 2], "shape"),
        ([[1, 0]], [[]], "shape"),
        ([[1, 0]], [[[1]]], "shape"),
        ([[1, 0]], [1j], "CC"),
    ],
)
def test_bad_arrays(exponents, values, word):
    with pytest.raises(SeriesError, match=word):
        ring(2).from_arrays(exponents, values)


def test_objects_are_refused_as_floats_are():
    f = ring(1).from_arrays([[1], [2]], [Fraction(1, 4), 10**400])
    assert f.coefficient(1) == 0.25
    with pytest.raises(SeriesError, match=r"exponents \[2\]"):
        f.coefficient(2)
    with pytest.raises(TypeError, match="needs numbers as coefficients, not None"):
        ring(1).from_arrays([[1], [2]], [1, None])
