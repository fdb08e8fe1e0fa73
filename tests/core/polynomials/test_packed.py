"""Every fast path against the oracle, at the places where packing breaks."""

import random
from unittest import mock

import pytest
from gmpy2 import mpq, mpz
from hypothesis import given
from hypothesis import strategies as st

from lazyseries import GF, QQ, ZZ, SeriesRing, Zmod
from lazyseries.core.polynomials import graded
from lazyseries.core.polynomials.kernels import kronecker
from lazyseries.core.polynomials.kernels.packed import blocks, combinations
from lazyseries.core.polynomials.kernels.packed.folded import Folded
from lazyseries.core.polynomials.kernels.packed.packings import Layout
from lazyseries.core.polynomials.kernels.rows import IntegerRow
from lazyseries.core.polynomials.kernels.selection import plain_kernel_for
from lazyseries.core.polynomials.monomials import of_degree
from lazyseries.shortcuts.one_variable import lagrange, relaxed, rows
from tests.oracle import Oracle
from tests.support import terms

DOMAINS = [QQ, ZZ, GF(2), GF(2**127 - 1), Zmod(2**64)]
each_domain = pytest.mark.parametrize("domain", DOMAINS, ids=lambda d: str(d)[:12])
seeds = st.integers(0, 2**32).map(random.Random)


def drawer(draw, domain):
    """Return a source of coefficients. Many just fill a slot, and some have all the same sign."""
    bits = draw.choice([1, 7, 8, 15, 16, 31, 32, 63, 64, 200])
    signs = draw.choice([[1], [-1], [1, -1]])
    bottoms = draw.choice([[1], [1, 2, 3, 2**61 - 1]]) if domain == QQ else [1]
    is_full = draw.random() < 0.5

    def coefficient():
        size = 2**bits - 1 if is_full else draw.choice([0, 1, 2**bits, draw.getrandbits(bits)])
        return domain(mpq(draw.choice(signs) * size, draw.choice(bottoms)))

    return coefficient


def component(draw, coefficient, n, degree, density):
    return {m: coefficient() for m in of_degree(degree, n) if draw.random() < density}


def packed(kernel, p):
    return next(iter(graded.from_terms(kernel, p).values()), 0)


def unpacked(kernel, part, degree):
    return graded.terms(kernel, {degree: part} if part else {})


@each_domain
@pytest.mark.parametrize("depth", [None, 0, 1, 2])
@given(draw=seeds, n=st.integers(2, 5))
def test_sums_of_products_in_each_layout(domain, depth, draw, n):
    kernel, degree = plain_kernel_for(domain, n), draw.randint(0, 24 // n)
    oracle = Oracle(n, degree + 1, domain.characteristic())
    coefficient, density = drawer(draw, domain), draw.choice([0.2, 1, 1])
    ps, qs = (
        [component(draw, coefficient, n, d, density) for d in range(degree + 1)] for _ in "pq"
    )
    xs, ys = ([packed(kernel, p) for p in parts] for parts in (ps, qs))

    def forced(xs, ys, width):
        return Layout(depth, width, degree + 1, degree + 2) if depth else None

    with mock.patch.object(
        blocks, "choose_layout", blocks.choose_layout if depth is None else forced
    ):
        for left, right, found in [
            (ps, qs, kernel.dot(xs, ys[::-1])),
            (ps, ps, kernel.dot_with_reverse(xs)),
        ]:
            products = [(1, oracle.multiply(p, q)) for p, q in zip(left, right[::-1], strict=True)]
            assert unpacked(kernel, found, degree) == oracle.combine(*products)


@pytest.mark.parametrize("n", [2, 3])
@pytest.mark.parametrize("sign", [1, -1])
def test_the_largest_sum_at_every_width(n, sign):
    kernel, oracle = plain_kernel_for(ZZ, n), Oracle(n, 13)
    ones = dict.fromkeys(of_degree(6, n), 1)
    square, fixed = oracle.multiply(ones, ones), packed(kernel, dict.fromkeys(ones, mpz(7)))
    for bits in range(1, 330):
        x = packed(kernel, dict.fromkeys(ones, mpz(sign * (2**bits - 1))))
        expected = oracle.combine((9 * 7 * sign * (2**bits - 1), square))
        assert unpacked(kernel, kernel.dot([x] * 9, [fixed] * 9), 12) == expected
        expected = oracle.combine((15 * 7 * sign * (2**bits - 1), ones))
        assert unpacked(kernel, kernel.combine([kernel.constant(7)] * 15, [x] * 15), 6) == expected


@each_domain
@given(draw=seeds, n=st.integers(2, 3))
def test_linear_combinations(domain, draw, n):
    kernel, degree = plain_kernel_for(domain, n), draw.randint(0, 12)
    oracle, coefficient = Oracle(n, degree + 1, domain.characteristic()), drawer(draw, domain)
    count = draw.choice([1, 2, combinations.MANY_SUMMANDS - 1, combinations.MANY_SUMMANDS, 20])
    ps = [
        component(draw, coefficient, n, degree, draw.choice([0.3, 0.9, 1, 1])) for _ in range(count)
    ]
    parts = [packed(kernel, p) for p in ps]
    for weight in drawer(draw, domain), drawer(draw, domain):
        weights = [weight() for _ in ps]
        found = kernel.combine(list(map(kernel.constant, weights)), parts)
        assert unpacked(kernel, found, degree) == oracle.combine(*zip(weights, ps, strict=True))


@given(draw=seeds, n=st.integers(2, 24))
def test_sparse_terms_with_exponents_up_to_the_limit(draw, n):
    R, oracle = SeriesRing([f"x{i}" for i in range(n)]), Oracle(n, 10**11)

    def sparse():
        result = {}
        for _ in range(12):
            exponents, cut = [0] * n, draw.choice([0, 1, 255, 256, 2**16, 2**32, 5 * 10**9])
            exponents[draw.randrange(n)] += cut
            exponents[draw.randrange(n)] += 5 * 10**9 - cut
            result[tuple(exponents)] = draw.randint(-9, 9)
        return result

    p, q = sparse(), sparse()
    assert (R(p) * R(q)).to_polynomial().to_dict() == oracle.multiply(p, q)


@each_domain
@given(draw=seeds)
def test_the_relaxed_product_across_its_blocks(domain, draw):
    order = draw.choice([1, 2, 4, 5]) * relaxed.STRIP + draw.randint(-1, 3)
    R, oracle = SeriesRing("x", domain), Oracle(1, order, domain.characteristic())

    def factor():
        coefficient, step = drawer(draw, domain), draw.choice([1, 1, 2])
        end = draw.choice([5, 6, 7, 40, order, order])
        return {(k,): coefficient() for k in range(draw.randint(0, 3), end, step)}

    p, q = factor(), factor()
    f, g = R(p), R.from_coefficients(lambda k: q.get((k,), 0))
    assert terms(f * g, order) == oracle.multiply(p, q)
    assert terms(g * g, order) == oracle.multiply(q, q)
    assert terms(R((f * R(q)).to_polynomial()), order) == oracle.multiply(p, q)


@given(draw=seeds)
def test_truncated_products_of_growing_rows(draw):
    length = draw.randint(1, 20)
    xs, ys = (
        [mpz(draw.choice([1, -1]) * (2 ** (40 * k + 1) - 1)) for k in range(20)] for _ in "xy"
    )
    ys = ys[:: draw.choice([1, -1])]
    expected = [sum(xs[i] * ys[k - i] for i in range(k + 1)) for k in range(length)]
    assert rows.product(IntegerRow(xs), IntegerRow(ys), length).numerators == expected


@given(size=st.integers(0, 130), data=st.data())
def test_packing_round_trip(size, data):
    edge = 2**size - 1
    numbers = data.draw(st.lists(st.sampled_from([edge, -edge, 0]), min_size=1, max_size=9))
    number = kronecker.packer(numbers, size)(size + 1)
    assert number == sum(n << (size + 1) * k for k, n in enumerate(numbers))
    assert kronecker.unpack(number, size + 1, len(numbers)) == numbers


@pytest.mark.parametrize("domain", [QQ, GF(2), GF(2**127 - 1)], ids=lambda d: str(d)[:12])
@given(draw=seeds)
def test_lagrange_inversion_in_jumps_and_steps(domain, draw):
    order = 24
    oracle = Oracle(1, order, domain.characteristic())
    f = {(k,): mpq(draw.randint(-9, 9), draw.choice([1, 3])) for k in range(2, order)} | {(1,): 3}
    g = SeriesRing("x", domain).from_coefficients(lambda k: f.get((k,), 0)).revert()
    degree = 0
    while (
        degree := degree + draw.choice([1, 2, lagrange.CATCH_UP, lagrange.CATCH_UP + 1])
    ) < order:
        g.component(degree)
    assert oracle.compose(f, [terms(g, order)]) == oracle.identity[0]


@pytest.mark.parametrize("p", [0, 2, 2**127 - 1])
@given(draw=seeds, n=st.integers(1, 3))
def test_extensions_against_a_variable_for_the_generator(p, draw, n):
    base = GF(p) if p else QQ
    # a^2 = u + v*a, irreducible in each case: 2^127 - 1 is 3 modulo 4.
    u, v = {0: (mpq(1, 2), mpq(1, 3)), 2: (1, 1)}.get(p, (-1, 0))
    field = base.extension(f"a^2 - ({u}) - ({v})*a")
    R, oracle = SeriesRing([f"x{i}" for i in range(n)], field), Oracle(n, 6, p)
    coefficient = drawer(draw, base)
    p0, p1, q0, q1 = (
        {m: coefficient() for d in range(6) for m in of_degree(d, n)} for _ in range(4)
    )
    a, times = field.gen, oracle.multiply
    first = oracle.combine((1, times(p0, q0)), (u, times(p1, q1)))
    second = oracle.combine((1, times(p0, q1)), (1, times(p1, q0)), (v, times(p1, q1)))
    expected = {m: first.get(m, 0) + second.get(m, 0) * a for m in first | second}
    assert terms((R(p0) + a * R(p1)) * (R(q0) + a * R(q1)), 6) == expected


@given(draw=seeds, n=st.integers(3, 4))
def test_sums_of_products_that_are_still_folded(draw, n):
    kernel, oracle = plain_kernel_for(ZZ, n), Oracle(n, 9)
    factors = [[component(draw, drawer(draw, ZZ), n, 4, 1) for _ in "pq"] for _ in range(3)] * 3
    expected = [oracle.multiply(p, q) for p, q in factors]
    with mock.patch.object(blocks, "choose_layout", lambda xs, ys, w: Layout(2, w, 9, 17)):
        parts = [kernel.dot([packed(kernel, p)], [packed(kernel, q)]) for p, q in factors]
    assert all(type(part) is Folded for part in parts if part)
    for size in range(0, 24, draw.randint(1, 3)):
        weights = [draw.choice([1, 1, -1]) * 2**size for _ in parts]
        found = kernel.combine(list(map(kernel.constant, weights)), parts)
        assert unpacked(kernel, found, 8) == oracle.combine(*zip(weights, expected, strict=True))


@pytest.mark.parametrize(
    ("slots", "fits"), [([7, -8], True), ([8, 0], False), ([-9, 7], False), ([-1, -9], False)]
)
def test_the_room_in_a_folded_slot(slots, fits):
    folded = Folded({0: mpz(slots[0] + (slots[1] << 8))}, Layout(1, 8, 0, 17))
    assert (folded.blocks_within(3) is not None) == fits


@pytest.mark.parametrize("shift", [0, 5, 13, 250, 10**9])
@pytest.mark.parametrize("place", range(4))
def test_dense_blocks_whose_other_exponents_outgrow_their_radix(shift, place):
    R, oracle = SeriesRing("a, b, c, d, e"), Oracle(5, 10**10)
    p = {
        tuple(e + shift * (i == place) for i, e in enumerate(m)): k + 1
        for k, m in enumerate(of_degree(4, 5))
    }
    assert (R(p) * R(p)).to_polynomial().to_dict() == oracle.multiply(p, p)
