"""Convolutions by values, and batches in FLINT, against the plain ways."""

import random
from contextlib import suppress
from math import comb

import pytest
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

from lazyseries import GF, QQ, ZZ, SeriesRing, Zmod
from lazyseries.core.polynomials.kernels import kernel as interface
from lazyseries.core.polynomials.kernels import scalar
from lazyseries.core.polynomials.kernels.generic import GenericKernel
from lazyseries.core.polynomials.keys import encode
from lazyseries.core.polynomials.monomials import of_degree
from lazyseries.shortcuts.moduli import primes
from lazyseries.shortcuts.values import convolution, lattice
from lazyseries.shortcuts.values.kernel import ValueKernel
from tests.support import METHODS, PAPER_MAP, Counted, coefficients, make_map, needs

SMALL = primes(3)
KINDS = {
    "mixed sizes": lambda draw: mpq(
        draw.randint(-9, 9) << draw.choice([0, 900]), 3 ** draw.choice([0, 200])
    ),
    "small primes below": lambda draw: mpq(
        draw.randint(-9, 9), draw.choice([1, *SMALL, SMALL[0] ** 2])
    ),
    "sparse": lambda draw: mpq(draw.random() < 0.1),
}


@pytest.fixture
def by_values(monkeypatch):
    """Take every convolution by values, and count the interpolations."""
    calls = []
    monkeypatch.setattr(convolution, "_LEAST_WORK", 0)
    monkeypatch.setattr(convolution.ValueConvolution, "_is_cheaper", lambda *_: True)
    for kind in lattice.LineLattice, lattice.PlaneLattice:
        monkeypatch.setattr(
            kind, "interpolate", lambda *a, f=kind.interpolate: calls.append(a) or f(*a)
        )
    return calls


def assert_agrees(domain, count, last, coefficient, is_square=False):
    tables = [
        [{encode(m): domain(coefficient(d)) for m in of_degree(d, count)} for d in range(last + 1)]
        for _ in range(2 - is_square)
    ]
    results = []
    for kernel in ValueKernel(domain, count), GenericKernel(domain, count):
        factors = [interface.Factor(list(map(kernel.from_terms, t)), 0, last) for t in tables]
        convolve = kernel.convolution(factors[0], factors[-1])
        results.append([kernel.terms(convolve(d)) for d in range(last + 1)])
    assert results[0] == results[1]


@needs("numpy")
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("count", "last"), [(2, 26), (3, 9)])
@pytest.mark.parametrize("is_square", [False, True])
def test_values_agree_with_the_generic_kernel(by_values, kind, count, last, is_square):
    draw = random.Random(last)
    assert_agrees(QQ, count, last, lambda d: KINDS[kind](draw), is_square)
    assert_agrees(QQ, count, last, lambda d: KINDS[kind](draw) * (d % 3 == 1), is_square)
    assert len(by_values) >= last // 2


@needs("numpy")
@pytest.mark.parametrize("bits", range(1, 48))
def test_the_edge_of_the_bound(by_values, bits):
    """Equal extreme terms make each coefficient as large as it can be."""
    assert_agrees(ZZ, 2, 8, lambda d: (2**bits - 1) * (-1) ** (d * bits))
    assert by_values


@needs("numpy")
@pytest.mark.parametrize("domain", [GF(2), GF(SMALL[0]), GF(2**127 - 1), Zmod(10**6)], ids=str)
def test_residues(by_values, domain):
    draw = random.Random(1)
    assert_agrees(domain, 2, 20, lambda d: draw.getrandbits(130))
    assert by_values


@needs("numpy")
@pytest.mark.parametrize("method", METHODS)
def test_an_interrupt_among_the_values_loses_nothing(request, monkeypatch, method):
    expected = make_map("x, y", PAPER_MAP).inverse().truncate(14)
    calls, ticks = request.getfixturevalue("by_values"), iter(range(10**6))

    def evaluate(*arguments, real=lattice.LineLattice.evaluate):
        if next(ticks) % 23 == 22:
            raise KeyboardInterrupt
        return real(*arguments)

    monkeypatch.setattr(lattice.LineLattice, "evaluate", evaluate)
    G, found, interrupts = make_map("x, y", PAPER_MAP).inverse(method), None, -1
    while found is None:
        interrupts += 1
        with suppress(KeyboardInterrupt):
            found = G.truncate(14)
    assert found == expected and interrupts and calls


@needs("flint")
@given(
    st.sampled_from([QQ, ZZ, GF(2), GF(65537), GF(2**89 - 1)]),
    st.integers(1, 2),
    st.integers(0, 99),
)
def test_batches_agree_with_degree_by_degree(over, step, seed):
    R, draw = SeriesRing("x", over), random.Random(seed)
    lead = mpq(-2, 3) if over == QQ and seed % 2 else -1
    items = [0, lead, *(draw.randint(-3, 3) * (k % step == 1 % step) for k in range(2, 45))]

    def build():
        f = R.from_coefficients(items)
        return f.revert(), f(f**step), R(f.truncate(6)).revert(), (1 + f) * f(f)

    expected = [coefficients(g, 41) for g in build()]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(scalar, "BATCH", 10)
        patch.setattr(scalar, "NEWTON", 10)
        for g, values in zip(build(), expected, strict=True):
            assert g.coefficient(35) == values[35] and coefficients(g, 41) == values


def test_a_jump_reads_nothing_above_its_goal():
    for build in lambda f: f.revert(), lambda f: f(f), lambda f: 1 + f * f(f):
        source = Counted(lambda n: n and 1)
        build(SeriesRing("x").from_coefficients(source)).component(150)
        assert source.highest <= 150 and not source.has_repeats
    assert SeriesRing("x")("x - x^2").revert().coefficient(601) == comb(1200, 600) // 601
