"""Coefficients of huge degree in a letter get their value or an error, and never end Python."""

import random
import sys

import pytest

from lazyseries import GF, QQ, LimitError
from lazyseries.coefficients.letters.frames import Letter, frame_of
from lazyseries.coefficients.letters.guards import common_factor
from tests.support import needs, rounds, run_python, thorough

pytestmark = needs("flint")
N = 10**9


@pytest.mark.skipif(sys.platform != "linux", reason="caps the address space")
@thorough
def test_a_quotient_of_huge_degree_under_a_cap():
    code = """
    import resource
    from lazyseries import GF
    resource.setrlimit(resource.RLIMIT_AS, (10**9, -1))
    (a,) = GF(7).parameters("a").gens
    print(((a**10**9 + 1) / (a**3 + a + 3)).subs(a=2))
    try:
        (a**(2 * 10**7) - 1) / (a - 1)
    except MemoryError:
        print("refused")
    """
    assert run_python(code).split() == [str((pow(2, N, 7) + 1) * pow(13, -1, 7) % 7), "refused"]


@pytest.mark.parametrize("base", [QQ, GF(2), GF(7), GF(2**89 - 1)], ids=str)
def test_huge_degrees(base):
    K = base.parameters("a, b")
    a, b = K.gens
    f = a**N + a * b + 1
    assert f / (a**3 + b) * (a**3 + b) == f
    assert 1 / f + a / f == (1 + a) / f
    assert K(repr(1 / f)) == 1 / f
    assert f.subs(a="1/b") == b**-N + 2
    assert K.root(a**N, 2) == a ** (N // 2)
    for refused in lambda: (a**N - 1) / (a - 1), lambda: K.root(f * f, 2):
        with pytest.raises(LimitError):
            refused()


@pytest.mark.parametrize("value", [3, "1/3"])
def test_a_huge_value_is_refused(value):
    with pytest.raises(LimitError):
        QQ.parameters("a")("a^(10^10) + 1").subs(a=value)


@pytest.mark.parametrize("p", [0, 2, 7])
def test_the_shortcuts_agree_with_the_plain_gcd(p):
    draw, context = random.Random(p), frame_of(p, [Letter("a"), Letter("b")]).context

    def sparse(degree):
        exponents = [(draw.randrange(degree), draw.randrange(degree)) for _ in range(3)]
        return context.from_dict({m: draw.choice([-3, 1, 3, 9]) for m in exponents})

    for _ in range(rounds(6)):
        shared = sparse(draw.choice([1, 3]))
        f = sparse(600) * shared
        for g in sparse(4) * shared, -3 * f * context.gen(0):
            assert common_factor(f, g) == f.gcd(g)
