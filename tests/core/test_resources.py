"""Degrees past all bounds, memory that is freed or runs out, and sizes at the stated limits."""

import sys
import tracemalloc
from itertools import product

import pytest

from lazyseries import GF, LimitError, SeriesMap, SeriesRing, sin
from lazyseries.core import resources
from lazyseries.core.domains.extensions.irreducibility import is_irreducible
from lazyseries.core.limits import Budget
from lazyseries.core.resources import OutOfTime, hurry, metered
from lazyseries.core.streams.stream import Stream
from tests.support import needs, run_python, streams_behind, thorough

R = SeriesRing("x")
linux = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
MEMORY = """
    import resource
    from lazyseries import *
    def pages(field):
        return int(open("/proc/self/statm").read().split()[field]) * resource.getpagesize()
"""


@pytest.mark.parametrize("degree", [2**61, 2**62 + 1, 2**63, 2**63 + 1, 10**30])
@pytest.mark.parametrize("formula", ["sin(x)", "((1 + x)^(10^10))^(10^10)", "(x^(10^10))^(10^10)"])
def test_no_bound_passes_for_a_degree(formula, degree):
    for f in R(formula), R(formula).derivative():
        for read in f.coefficient, f.component:
            with pytest.raises(LimitError):
                read(degree)
        with pytest.raises(LimitError):
            f.truncate(2 * degree)
    assert R("1 + x^5").coefficient(degree) == 0


@linux
@pytest.mark.parametrize(
    "work",
    [
        pytest.param('R("exp(x)").coefficient(4000)', marks=thorough),
        pytest.param('R("x + 10^40*x^2").revert().coefficient(300)', marks=thorough),
        "f = R.undefined(); f.define(1 + 10**30 * R('x') * f); f.coefficient(1500)",
    ],
)
@thorough
def test_memory_stays_flat(work):
    code = f"""{MEMORY}
    R, sizes = SeriesRing("x"), []
    for _ in range(30):
        {work}
        sizes.append(pages(1))
    print(max(sizes[15:]) - max(sizes[:5]))
    """
    assert int(run_python(code)) < 30e6


@linux
@pytest.mark.parametrize(
    ("series", "degree", "without"),
    [
        ('SeriesRing("x")("exp(x)")', 200000, []),
        pytest.param('SeriesRing("x")("1/(1 - 10^5000*x)")**2', 5000, [], marks=thorough),
        ('SeriesRing("x, y")("1/(1 - 10^9000*x - 7^9000*y)")', 900, []),
        ('SeriesRing("x, y, z, w")("1/(1 - 10^900*x - y - z - w)")', 900, ["flint"]),
        pytest.param(
            'SeriesRing("x, y, z, w")("1/(1 - 10^900*x - y - z - w)")',
            900,
            [],
            marks=needs("flint"),
        ),
    ],
)
@pytest.mark.parametrize("megabytes", [100, 300])
@thorough
def test_running_out_of_memory_raises_and_loses_nothing(series, degree, without, megabytes):
    code = f"""{MEMORY}
    f = {series}
    resource.setrlimit(resource.RLIMIT_AS, (pages(0) + {megabytes} * 10**6, -1))
    try:
        f.component({degree})
    except MemoryError:
        resource.setrlimit(resource.RLIMIT_AS, (-1, -1))
        print(f.component(7) == ({series}).component(7))
    """
    assert run_python(code, without) == "True"


@pytest.mark.parametrize(
    ("variables", "formula"),
    [
        ("x, y, z", "(x + y + z)^100000/x^100000"),
        ("x, y, z, w", "(x + y + z + w)^100000/x^100000"),
        ("x", "1/((1 + x)^100000 - (1 + x)^100000)"),
        pytest.param("x", "(exp(x) + x^999999 - exp(x))/x^999999", marks=thorough),
    ],
)
@thorough
def test_repr_shows_what_it_reaches(variables, formula):
    f = SeriesRing(variables)(formula)
    assert repr(f) == f"O({variables})^0"
    assert f._repr_latex_() == f"$O({variables})^{{0}}$"


def test_a_deadline_never_ends_the_generator_of_a_user():
    inner = R("exp(x)")
    f = R.from_coefficients(inner.coefficient(k) for k in range(99))
    with resources.hurry(-1):
        assert repr(f) == "O(x)^0"
    assert f.agrees_with(inner, 20)


@pytest.mark.parametrize(("q", "degree", "count"), [(2, 10, 99), (3, 6, 116), (4, 5, 204)])
def test_irreducible_polynomials_are_as_many_as_gauss_counted(q, degree, count):
    K = GF(q)
    monic = ([*map(K.element, digits), K(1)] for digits in product(range(q), repeat=degree))
    assert sum(is_irreducible(K, f) for f in monic) == count


@thorough
def test_the_largest_binary_field():
    """Its polynomial is the pentanomial in Seroussi's table."""
    assert repr(GF(2**256)) == 'GF(2).extension("a^256 + a^10 + a^5 + a^2 + 1")'


@thorough
def test_a_sparse_map_in_a_thousand_variables():
    X = SeriesRing([f"x{i}" for i in range(1000)]).gens
    G = SeriesMap([X[i - 1] + X[i] ** 2 for i in (*range(1, 1000), 0)]).inverse()
    assert repr(G[0].truncate(4)) == "x0 - x1^2 + 2*x1*x2^2"


def test_the_determinant_of_a_sparse_map():
    X = SeriesRing([f"x{i}" for i in range(100)]).gens
    tracemalloc.start()
    cyclic = SeriesMap([X[i] + X[(i + 1) % 100] ** 2 for i in range(100)]).jacobian_determinant()
    assert cyclic.to_polynomial().to_dict() == {(0,) * 100: 1, (1,) * 100: -(2**100)}
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 10**7
    F = SeriesMap([X[i] + sin(X[i]) * X[(i + 1) % 100] for i in range(100)])
    assert F.jacobian_determinant().agrees_with(1 + sum(X), 2)


@pytest.mark.parametrize("part", ["cos(x)", "1/(1 - x)", "sin(x^1000)"])
@pytest.mark.parametrize("variables", ["x", "x, y, z", "x, y, z, w"])
def test_reading_a_formula_gives_up_early_on_a_far_first_term(variables, part):
    f = SeriesRing(variables)(f"({part} + x^888888 - {part})/x^888888")
    assert max(len(getattr(node, "memo", ())) for node in streams_behind(f)) == 0
    with metered(Budget(10**6)), pytest.raises(LimitError):
        f.component(0)
    reached = [s.memo for s in streams_behind(f) if isinstance(s, Stream) and s.low < 10**5]
    assert 0 < max(map(len, reached)) < 30_000


@pytest.mark.parametrize("formula", ["1/(1 - x)", "exp(x)*cos(x)", "x*(1 + x)^100000"])
@pytest.mark.parametrize("limit", [lambda: hurry(1e-9), lambda: metered(Budget(10**4))])
def test_a_shortcut_keeps_to_a_limit_as_a_rule_does(formula, limit):
    f = SeriesRing("x", GF(1000003))(formula)
    f.component(20)
    with limit(), pytest.raises((OutOfTime, LimitError)):
        f.component(90_000)
    assert max(len(s.memo) for s in streams_behind(f)) < 1000
