"""Products term by term, and the normal form that is built on them."""

import pickle
import random
from fractions import Fraction
from math import prod

import pytest
from gmpy2 import mpq

from examples.normal_form import normal_form
from lazyseries import GF, QQ, SeriesError, SeriesMap, SeriesRing, UnsolvedError, exp, expand
from tests.oracle import Oracle
from tests.support import SEED, Counted, coefficients, needs, ring, rounds, terms

R = SeriesRing("z")
(z,) = R.gens


def random_terms(draw, oracle, low):
    monomials = [[draw.randrange(4) for _ in range(oracle.n)] for _ in range(12)]
    return oracle.clean({tuple(m): draw.randint(-5, 5) for m in monomials if sum(m) >= low})


def weight(*exponents):
    return 1 + exponents[0] - 2 * exponents[-1] ** 2


@pytest.mark.parametrize("case", range(rounds(12)))
def test_against_the_oracle(case):
    draw, n, p = random.Random(f"{SEED} {case}"), 1 + case % 4, [0, 0, 7][case % 3]
    T, oracle = ring(n, p), Oracle(n, 6, p)
    a, b = random_terms(draw, oracle, 1), random_terms(draw, oracle, 1)
    f, g = 1 / (1 - T(a)), 1 / (1 - T(b))
    a, b = oracle.taylor(lambda k: 1, a), oracle.taylor(lambda k: 1, b)
    found = SeriesMap([f.hadamard(g), f.hadamard(weight)])
    found.component(2)
    assert terms(pickle.loads(pickle.dumps(found)), 6) == [
        oracle.clean({m: c * b.get(m, 0) for m, c in a.items()}),
        oracle.clean({m: c * weight(*m) for m, c in a.items()}),
    ]


def test_the_function_is_called_only_for_the_terms_that_are_there():
    asked = Counted(lambda i, j: Fraction(1, i))
    f = expand("x + 6*x^2*y").hadamard(asked)
    assert f == f.ring("x + 3*x^2*y") and asked.calls == [(1, 0), (2, 1)]


def test_poles_and_roots():
    f = expand("1/z + sqrt(z) + z")
    assert f.hadamard(lambda e: e) == f.ring("-1/z + sqrt(z)/2 + z")
    assert f.hadamard(expand("1/(z*(1 - 2*z))")).truncate(9) == f.ring("1/z + 4*z")


@pytest.mark.parametrize("is_first", [True, False])
def test_either_factor_may_be_an_unknown(is_first):
    f, known = R.undefined(), 1 / (1 - 2 * z)
    R.define_implicitly([f], [(f.hadamard(known) if is_first else known.hadamard(f)) - exp(z)])
    assert coefficients(f, 4) == [1, mpq(1, 2), mpq(1, 8), mpq(1, 48)]


def test_a_square_term_by_term_is_not_linear():
    f = R.undefined()
    R.define_implicitly([f], [f.hadamard(f) - 4])
    with pytest.raises(UnsolvedError, match="not linear"):
        f.component(0)


def test_bad_factors():
    with pytest.raises(TypeError, match="a series or a function"):
        z.hadamard(2)
    with pytest.raises(SeriesError, match="different rings"):
        z.hadamard(expand("x"))
    with pytest.raises(TypeError, match="floating-point"):
        z.hadamard(lambda d: 0.5).component(1)


@needs("flint")
def test_conditions_come_from_either_factor_and_from_the_function():
    root = expand("sqrt(a^2 + z)", parameters="a")
    by_function = root.ring(z).hadamard(root.coefficient)
    by_function.component(1)
    assert z.hadamard(root).conditions == by_function.conditions == ("a > 0",)


@pytest.mark.parametrize(
    ("eigenvalues", "p"),
    [((2, mpq(1, 2)), 0), ((2, 4), 0), ((-1, 1), 0), ((2, 3, 6), 0), ((2, 3), 7)],
)
def test_the_normal_form(eigenvalues, p):
    n = len(eigenvalues)
    T, oracle, draw = ring(n, p), Oracle(n, 6, p), random.Random(SEED)
    pairs = zip(eigenvalues, oracle.identity, strict=True)
    F = [oracle.combine(pair, (1, random_terms(draw, oracle, 2))) for pair in pairs]
    N, h = (terms(G, 6) for G in normal_form(SeriesMap(map(T, F))))
    assert oracle.after(F, h) == oracle.after(h, N)
    field = GF(p) if p else QQ
    for eigenvalue, x, N_i, h_i in zip(eigenvalues, oracle.identity, N, h, strict=True):
        resonant = {m for m in N_i | h_i if field(prod(map(pow, eigenvalues, m))) == eigenvalue}
        assert set(N_i) <= resonant and resonant & set(h_i) == set(x)
