"""FLINT's batches against schoolbook arithmetic, whatever happens to its global settings."""

import random
import signal
import sys
import threading
from fractions import Fraction
from math import comb

import pytest
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

from lazyseries import GF, QQ, ZZ, SeriesRing, polylog
from lazyseries.shortcuts.choice import using
from lazyseries.shortcuts.one_variable.flint_series import FlintBatches
from tests.support import SEED, Counted, coefficients, flint, named, needs, plainly, rounds

pytestmark = needs("flint")
DOMAINS = [QQ, ZZ, GF(2), GF(7), GF(2**89 - 1)]
CATALAN = [0, *(comb(2 * n, n) // (n + 1) for n in range(119))]


def plain_composition(K, f, g):
    result, terms = [0] * len(g), [(j, c) for j, c in enumerate(g) if c]
    for weight in reversed(f):
        result = [K(sum(c * result[k - j] for j, c in terms if j <= k)) for k in range(len(g))]
        result[0] += weight
    return result


def sparse(K, draw, length, start):
    run, stride = [K(0)] * length, draw.choice([1, 2, 2, 4, 23])
    places = range(start, length, stride)
    for k in draw.sample(places, min(len(places), draw.randrange(4))):
        run[k] = K(Fraction(draw.randint(-3, 3), draw.choice([1, 1, 2]) if K == QQ else 1))
    return run


@pytest.fixture(params=[1, 10, 1000])
def cap(request, monkeypatch):
    monkeypatch.setattr(flint.ctx, "cap", request.param)
    yield request.param
    assert flint.ctx.cap == request.param


@pytest.mark.parametrize("K", DOMAINS, ids=str)
def test_sparse_and_late_series(K, cap):
    draw, batches = random.Random(SEED + cap), FlintBatches(flint, K)
    for _ in range(rounds(8)):
        n = draw.choice([24, 25, 26, 49, 52])
        f = sparse(K, draw, draw.choice([1, 2, 30, n]), draw.choice([0, 0, 1, 24]))[:n]
        g = sparse(K, draw, n, draw.choice([1, 2, 23, 24, 25, n - 1]))
        if not K.size:
            assert batches.composition(f, g) == plain_composition(K, f, g)
        g[1] = K(draw.choice([1, -1, 3] if K.is_field else [1, -1]))
        inverse = batches.polynomial_reversion({k: c for k, c in enumerate(g) if c}, n)
        assert plain_composition(K, inverse, g) == [0, 1, *[0] * (n - 2)]
        if not K.size:
            assert batches.reversion(g) == inverse


def test_an_argument_that_starts_late():
    (x,) = SeriesRing("x").gens
    assert polylog(2, x**24 + x**25).coefficient(100) == Fraction(1, 16)


def catalan_numbers():
    return FlintBatches(flint, QQ).reversion([QQ(c) for c in (0, 1, -1, *[0] * 117)])


def test_another_thread_keeps_its_cap_and_we_keep_ours(cap):
    done, seen, interval = threading.Event(), set(), sys.getswitchinterval()

    def meddle():
        while not done.is_set():
            seen.add(flint.ctx.cap)
            flint.ctx.cap = cap

    thread = threading.Thread(target=meddle)
    sys.setswitchinterval(1e-5)
    thread.start()
    try:
        assert all(catalan_numbers() == CATALAN for _ in range(10))
    finally:
        done.set()
        thread.join()
        sys.setswitchinterval(interval)
    assert seen == {cap}


@pytest.mark.skipif(sys.platform == "win32", reason="needs a timer signal")
def test_an_interrupt_leaves_the_cap(cap):
    handler = signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        for k in range(1, 30):
            with pytest.raises(KeyboardInterrupt):
                signal.setitimer(signal.ITIMER_REAL, k * 1e-4)
                while True:
                    catalan_numbers()
            assert flint.ctx.cap == cap
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, handler)


@given(
    st.sampled_from([QQ, ZZ, GF(2), GF(65537), GF(2**89 - 1)]),
    st.integers(1, 2),
    st.integers(0, 99),
)
def test_batches_agree_with_the_plain_rules(over, step, seed):
    R, draw = SeriesRing("x", over), random.Random(seed)
    lead = mpq(-2, 3) if over == QQ and seed % 2 else -1
    items = [0, lead, *(draw.randint(-3, 3) * (k % step == 1 % step) for k in range(2, 45))]

    def build():
        f = R.from_coefficients(items)
        return f.revert(), f(f**step), R(f.truncate(6)).revert(), (1 + f) * f(f)

    with plainly():
        expected = [coefficients(g, 41) for g in build()]
    with using(eager=True) as taken:
        for g, values in zip(build(), expected, strict=True):
            assert g.coefficient(35) == values[35] and coefficients(g, 41) == values
    assert taken & named("ModularReversion", "FlintReversion", "Newton")


def test_a_jump_reads_nothing_above_its_goal():
    for build in lambda f: f.revert(), lambda f: f(f), lambda f: 1 + f * f(f):
        source = Counted(lambda n: n and 1)
        build(SeriesRing("x").from_coefficients(source)).component(150)
        assert source.highest <= 150 and not source.has_repeats
    assert SeriesRing("x")("x - x^2").revert().coefficient(601) == comb(1200, 600) // 601
