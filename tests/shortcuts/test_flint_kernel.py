"""FLINT's kernel against the plain one, through all that is built on a kernel."""

import random

import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

from lazyseries import GF, QQ, ZZ, SeriesMap, SeriesRing
from lazyseries.coefficients.letters.kernel import QuotientKernel
from lazyseries.core.polynomials.space import space_of
from tests.support import METHODS, needs, plainly, rounds, thorough

pytestmark = needs("flint")
DOMAINS = [QQ, ZZ, GF(2), GF(2**64 - 59), GF(2**127 - 1), GF(8), QQ.extension("2r^3 - r - 3")]
DOMAINS += [QQ.extension("i^2 + 1").extension("3s^2 - i")]


def results(over, n, seed):
    draw, R = random.Random(seed), SeriesRing([f"x{i}" for i in range(n)], over)

    def higher_terms():
        bottoms = [1, 3, 2**70] if over.is_field and not over.size else [1]
        return sum(
            R(mpq(draw.choice([1, -1, 5, -(2**64), 3**90]), draw.choice(bottoms)))
            * draw.choice([1, *over.symbols.values()])
            * R("*".join(draw.choices(R.variables, k=draw.randint(2, 3))))
            for _ in range(3)
        )

    F = SeriesMap(x + higher_terms() for x in R.gens)
    f, g = F[0], F[1]
    series = [*(F.inverse(method)[0] for method in METHODS), F.jacobian_determinant()]
    series += [f * g / f, 1 / (1 + f), f**3, f(F), (f * g).derivative("x1"), f - f]
    found = [s.truncate(5) for s in series]
    terms = [[(m, c, type(c)) for m, c in p.to_dict().items()] for p in found]
    is_flint = isinstance(space_of(R).kernel, QuotientKernel)
    return is_flint, (terms, list(map(str, found)), repr(f.coefficient(*[0] * n)), F.is_keller())


@pytest.mark.parametrize("over", DOMAINS, ids=lambda over: str(over)[:20])
@given(n=st.integers(4, 5), seed=st.integers(0, 2**32))
@settings(max_examples=rounds(2))
@thorough
def test_flint_changes_no_result_no_text_and_no_type(over, n, seed):
    is_flint, found = results(over, n, seed)
    with plainly():
        assert (not is_flint, found) == results(over, n, seed)
    assert is_flint


def test_a_huge_exponent_and_many_terms():
    R = SeriesRing("x, y, z, w", GF(9))
    assert R("(y^4000000000 + a*w)^2").to_polynomial().coefficient(0, 8 * 10**9, 0, 0) == 1
    terms = R("(x + a*y + z + w)^17").to_polynomial().to_dict()
    assert len(terms) > 100 and R(terms).to_polynomial().to_dict() == terms
