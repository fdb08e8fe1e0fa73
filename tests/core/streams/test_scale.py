"""Depth and threads, at Python's default recursion limit."""

import gc
import pickle
import sys
from concurrent.futures import ThreadPoolExecutor
from math import comb, factorial

import pytest
from gmpy2 import mpq, mpz

from lazyseries import LimitError, SeriesMap, SeriesRing, exp
from tests.oracle import Oracle
from tests.support import (
    METHODS,
    Counted,
    interrupted,
    ring,
    sized,
    streams_behind,
    terms,
    thorough,
)

R = SeriesRing("x")
(x,) = R.gens


def long_sum():
    geometric, count = x / (1 - x), sized(2000, 20_000)
    return sum(k * geometric for k in range(count)), 2, comb(count, 2)


def long_chain():
    f, count = x, sized(600, 2500)
    for _ in range(count):
        f = f * (1 + x) + x**3
    return f, 2, count


def nested_outside():
    f = x
    for _ in range(1000):
        f = (x / (1 - x))(f)
    return f, 3, 1000**2


def nested_inside():
    f = x
    for _ in range(1000):
        f = f(x + x**2)
    return f, 3, 1000 * 999


def pascal_term():
    k = sized(40, 100)
    f = SeriesMap([x + x**2]).pascal_term(k)[0]
    assert f.valuation(200) == k + 1
    return f, k + 1, factorial(k)


@pytest.mark.parametrize(
    "build", [long_sum, long_chain, nested_outside, nested_inside, pascal_term]
)
@thorough
def test_a_deep_recipe_is_computed_printed_composed_pickled_and_freed(build):
    f, degree, value = build()
    assert f.coefficient(degree) == value
    assert "O(x)^" in repr(f)
    assert f(2 * x).coefficient(degree) == value * 2**degree
    again = pickle.loads(pickle.dumps(f))
    assert again.computed == f.computed
    assert again.component(f.computed) == f.component(f.computed)
    del f, again
    gc.collect()


def test_a_polynomial_of_thousands_of_terms_parses_and_inverts():
    S, oracle = SeriesRing("x, y"), Oracle(2, 6)
    h = {(i, j): (i * j) % 7 + 1 for i in range(sized(20, 200)) for j in range(100) if i + j > 1}
    F = SeriesMap([S("x + " + " + ".join(f"{c}*x^{i}*y^{j}" for (i, j), c in h.items())), S("y")])
    assert F[0].to_polynomial().to_dict() == h | {(1, 0): 1}
    assert oracle.after(terms(F, 6), terms(F.inverse(), 6)) == oracle.identity


@pytest.mark.parametrize("method", METHODS)
def test_eight_threads_on_one_inverse(method):
    def inverse(source):
        S = ring(2)
        return SeriesMap([S.from_coefficients(source), S("x1 + sin(x0)^2")]).inverse(method)

    asked = Counted(lambda i, j: i + 2 * j if i + j > 1 else i)
    G, interval = inverse(asked), sys.getswitchinterval()
    places = [(k % 2, (5 * k) % 9) for k in range(64)]
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(8) as pool:
            found = list(pool.map(lambda place: G[place[0]].component(place[1]), places))
    finally:
        sys.setswitchinterval(interval)
    alone = inverse(asked.function)
    assert found == [alone[i].component(degree) for i, degree in places]
    assert not asked.has_repeats


def test_coefficients_of_10_000_digits():
    c = mpz(7) ** 12_000
    p = (int(c) * x / 3).to_polynomial()
    assert str(p) == f"{c}/3*x"
    assert R(str(p)) == p
    assert str(c) in p._repr_latex_()


def test_huge_exponents_are_legal_at_low_degrees():
    assert ((1 + x) ** 10**9).coefficient(3) == comb(10**9, 3)
    assert repr((1 + x) ** 10**9).endswith("O(x)^7")
    f = x**10**9
    assert not f.truncate(50)
    assert f.coefficient(10**9) == 1
    assert f.valuation(10**10) == 10**9
    assert terms(x + f, 10**9 + 1) == {(1,): 1, (10**9,): 1}
    assert terms((x + f).revert(), 9) == {(1,): 1}


@pytest.mark.parametrize(
    "build",
    [
        lambda: R("9^9^9^9"),
        lambda: R("(" * 100_000),
        lambda: R("-" * 100_000 + "x"),
        lambda: R("x" + " " * 10**7),
        lambda: R("1e999999999"),
        lambda: R("9^999999 * 9^999999"),
        lambda: x**10**11,
        lambda: ((2 + x) ** 10**9).component(0),
        lambda: ((1 + x) ** 10**9).to_polynomial(),
        lambda: exp(x).component(10**9),
        lambda: ring(1001),
        lambda: R.identity.pascal_term(10**9),
    ],
)
def test_past_the_limits(build):
    with pytest.raises(LimitError, match="past the limit of"):
        build()


def test_far_terms_of_sums_and_products_may_be_past_the_limit_on_exponents():
    T = SeriesRing("t")
    (t,) = T.gens
    assert T.sum(lambda k: t ** (4**k) / 2**k).coefficient(256) == mpq(1, 16)
    assert T.sum(lambda k: (t + t * t) ** (4**k)).coefficient(66) == 64 * 63 // 2
    assert T.product(lambda k: 1 + t ** (2**k), start=0).coefficient(50) == 1
    with pytest.raises(LimitError):
        t ** (4**17)


def test_the_work_of_a_sparse_sum_grows_with_the_terms_that_matter():
    T = SeriesRing("t")
    (t,) = T.gens

    def lines(degree):
        f = T.sum(lambda k: t ** (k * k))
        return interrupted(lambda: f.component(degree), -1)

    assert lines(1600) < 5 * lines(400)


@pytest.mark.parametrize("as_text", [False, True])
def test_a_high_derivative_is_one_stream(as_text):
    T = SeriesRing("t")
    f = T("diff(1/(1 - t), t, 1500)") if as_text else T("1/(1 - t)").derivative(times=1500)
    assert f.coefficient(2) == factorial(1502) // 2
    assert len(streams_behind(f)) < 20
