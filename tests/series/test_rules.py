"""`from_rule`. Rules inside random recipes are in tests/core/streams/test_random_recipes.py."""

import gc
import pickle
import random
import tracemalloc
from fractions import Fraction
from functools import partial
from math import comb, factorial

import pytest
from gmpy2 import mpq

from examples.own_domain import DualNumbers
from lazyseries import (
    GF,
    QQ,
    ZZ,
    CircularDefinitionError,
    NotInvertibleError,
    PuiseuxRing,
    SeriesError,
    SeriesMap,
    SeriesRing,
    UnsolvedError,
    Zmod,
    exp,
    expand,
)
from tests.oracle import Oracle
from tests.series import rules
from tests.support import (
    METHODS,
    SEED,
    Counted,
    coefficients,
    interrupted,
    needs,
    rounds,
    sized,
    terms,
)

R, S = SeriesRing("z"), SeriesRing("x, y")
(z,), (x, y) = R.gens, S.gens
RINGS = [
    *[QQ, ZZ, GF(2), GF(9), Zmod(12), DualNumbers()],
    *(pytest.param(name, marks=needs("numpy")) for name in ("RR", "CC")),
    pytest.param('QQ.parameters("a")', marks=needs("flint")),
]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("over", RINGS, ids=str)
def test_a_rule_inverts_over_every_ring(over, method):
    T = SeriesRing("t", QQ.parameters("a") if "parameters" in str(over) else over)
    (t,) = T.gens
    (g,) = SeriesMap([t - T.from_rule(rules.product, t, t)]).inverse(method)
    assert coefficients(g, 8)[1:] == [T(comb(2 * n, n) // (n + 1)).coefficient(0) for n in range(7)]


@pytest.mark.parametrize("case", range(rounds(10)))
def test_a_rule_reads_only_what_it_asks_for(case):
    draw = random.Random(f"{SEED} {case}")
    asked = [Counted(lambda i, j: i - j + 1) for _ in range(3)]
    wishes = [[(draw.randrange(2), draw.randrange(12)) for _ in range(d % 3)] for d in range(8)]

    def rule(d, *operands):
        for index, degree in wishes[d]:
            yield operands[index], degree
        return {}

    low = draw.randrange(4)
    f = S.from_rule(rule, *map(S.from_coefficients, asked), valuation=low)
    assert [source.calls for source in asked] == [[], [], []]
    for d in range(8):
        f.component(d)
        so_far = [wish for row in wishes[low : d + 1] for wish in row]
        highest = [max((k for i, k in so_far if i == index), default=-1) for index in range(3)]
        assert [source.highest for source in asked] == highest


def test_the_degrees_below_the_valuation_are_not_asked_for():
    rule = Counted(lambda d: {(d,): 1})
    assert R.from_rule(rule, valuation=3).truncate(5) == z**3 + z**4
    assert rule.calls == [(3,), (4,)]


def test_operands_arrive_as_they_are():
    given = [z, S.identity, [z], z.truncate(2), None]

    def rule(d, *operands):
        assert all(a is b for a, b in zip(operands, given, strict=True))
        return (yield operands[2][0], d)

    assert R.from_rule(rule, *given).truncate(3) == z


def test_a_degree_that_a_series_cannot_have_is_zero():
    def spread(d, f):
        return {(d,): (yield f, Fraction(d - 2, 2)).coefficient(Fraction(d - 2, 2))}

    f = R.from_rule(spread, PuiseuxRing("t")("1/t + 2*sqrt(t) + 3*t"))
    assert f.truncate(6) == 1 + 2 * z**3 + 3 * z**4
    shifted = R.from_rule(lambda d, g: (yield g, d - 1) * z.truncate(2), 1 + z)
    assert shifted.truncate(4) == z + z**2


def test_a_rule_at_a_point():
    T = SeriesRing("t", at=1)
    assert coefficients(T.from_rule(rules.borel, T("1/(2 - t)")), 4) == [1, 1, mpq(1, 2), mpq(1, 6)]


def test_a_series_that_is_no_input_is_checked():
    with pytest.raises(NotInvertibleError):
        R.from_rule(lambda d: (yield z * (1 / z), d)).component(0)


def test_a_rule_may_read_its_own_lower_degrees_and_a_cycle_is_named():
    def catalan(d):
        return {(0,): 1} if d == 0 else z.truncate(2) * (yield from rules.product(d - 1, C, C))

    C = R.from_rule(catalan)
    assert C.coefficient(10) == 16796
    f = R.from_rule(lambda d: (yield f, d) if d == 2 else 0)
    g = R.from_rule(lambda d: g.component(d) if d == 2 else 0)
    for h in f, g:
        with pytest.raises(CircularDefinitionError, match="degree 2"):
            h.component(3)
        assert h.truncate(2) == 0


def chain(ring, length):
    f = ring("1/(1 - z)")
    for _ in range(length):
        f = ring.from_rule(rules.copy, f)
    return f


def test_a_long_chain_needs_no_recursion():
    f = chain(R, 10_000)
    assert f.coefficient(1) == 1
    assert pickle.loads(pickle.dumps(chain(R, sized(1100, 10_000)))).coefficient(2) == 1


@pytest.mark.parametrize("has_parameter", [False, pytest.param(True, marks=needs("flint"))])
def test_the_work_and_the_memory_of_a_chain_grow_in_proportion(has_parameter):
    ring = SeriesRing("z", QQ.parameters("a") if has_parameter else QQ)

    def cost(length):
        gc.collect()
        tracemalloc.start()
        lines = interrupted(lambda: chain(ring, length).truncate(2), -1)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return lines, peak

    cost(1)
    assert all(long < 5 * short for short, long in zip(cost(50), cost(200), strict=True))


@pytest.mark.parametrize("error", [KeyError, KeyboardInterrupt, NotInvertibleError, TypeError])
def test_an_exception_arrives_unchanged_and_loses_nothing(error):
    pending = [error("mine")]
    raised = pending[0]

    def flaky(d, f):
        part = yield f, d
        if d == 3 and pending:
            raise pending.pop()
        return part

    f = R.from_rule(flaky, 1 / (1 - 2 * z))
    with pytest.raises(error) as caught:
        (f * f).component(5)
    assert caught.value is raised and f.computed == 3
    assert coefficients(f, 6) == [2**n for n in range(6)]


def test_an_interrupt_at_any_line_loses_nothing():
    def build():
        f = R.undefined()
        R.define_implicitly([f], [R.from_rule(rules.borel, f, linear=True) + f - 1 / (1 - z)])
        return R.from_rule(rules.copy, f)

    build().component(2)
    lines = interrupted(partial(build().component, 2), -1)
    for line in range(0, lines, sized(97, 7)):
        f = build()
        interrupted(partial(f.component, 2), line)
        assert coefficients(f, 4) == [mpq(factorial(n), factorial(n) + 1) for n in range(4)]


def yields_no_pair(d, f):
    return (yield f) if d == 2 else 0


def swaps_the_pair(d, f):
    return (yield d, f) if d == 2 else 0


def asks_for_a_float(d, f):
    return (yield f, d / 2) if d == 2 else 0


def returns_another_degree(d, f):
    return (yield f, d + (d == 2))


def returns_nothing(d, f):
    part = yield f, d
    return None if d == 2 else part


def returns_another_ring(d, f):
    return (yield x if d == 2 else f, d)


def is_no_generator(d, f):
    return f.component(d) if d == 2 else rules.copy(d, f)


@pytest.mark.parametrize(
    "rule",
    [
        *[yields_no_pair, swaps_the_pair, asks_for_a_float, is_no_generator],
        *[returns_another_degree, returns_nothing, returns_another_ring],
    ],
)
def test_a_mistake_names_the_rule_and_the_degree(rule):
    f = R.from_rule(partial(rule), exp(z))
    for _ in range(2):
        with pytest.raises(SeriesError, match=f"the rule {rule.__name__} fails at degree 2"):
            f.component(4)
    assert f.computed == 2


def test_bad_arguments():
    with pytest.raises(TypeError, match="needs a function"):
        R.from_rule(rules.copy(0, z))
    with pytest.raises(SeriesError, match="valuation"):
        R.from_rule(rules.copy, z, valuation=-1)
    with pytest.raises(SeriesError, match="lambda"):
        pickle.dumps(R.from_rule(lambda d: 0))


def test_a_pickle_keeps_a_cycle_through_a_map():
    f = R.undefined(1)
    f.define(z + z * R.from_rule(rules.composition, 1 / (1 - z) - 1, SeriesMap([f]), valuation=1))
    f.component(2)
    # f = z/(1 - f) counts the same trees as z*C(z).
    assert pickle.loads(pickle.dumps(f)).coefficient(6) == 42


@pytest.mark.parametrize("case", range(rounds(12)))
def test_linear_rules_in_a_system_of_equations(case):
    """Rules that mix the monomials of a degree, against solutions that were chosen first."""
    draw, oracle = random.Random(f"{SEED} {case}"), Oracle(2, 5, p := [0, 101][case % 2])
    T = SeriesRing("x, y", GF(p) if p else QQ)
    monomials = [(i, j) for i in range(5) for j in range(5 - i)]
    a, b = (oracle.clean({m: draw.randint(-3, 3) for m in monomials if sum(m)}) for _ in range(2))

    def mirrored(p):
        return {(j, i): (i + 2) * c for (i, j), c in p.items()}

    def rule(d, f):
        return mirrored((yield f, d).to_dict())

    def hidden(d):
        return rule(d, g)

    f, g = T.undefined(1), T.undefined(1)
    first = oracle.combine((1, mirrored(a)), (1, oracle.multiply(b, b)))
    second = oracle.combine((1, mirrored(b)), (1, a))
    equations = [
        T.from_rule(rule, f, linear=True) + g * g,
        T.from_rule(hidden, linear=True) + f,
    ]
    T.define_implicitly([f, g], [equations[0] - T(first), equations[1] - T(second)])
    assert [terms(g, 5), terms(f, 5)] == [b, a]


def test_any_rule_may_read_the_degrees_that_are_fixed():
    f, g = R.undefined(), R.undefined()
    R.define_implicitly([f, g], [f - 1 - z * R.from_rule(rules.product, g, f), g - f])
    assert f.coefficient(10) == 16796
    h = R.undefined()
    R.define_implicitly([(h, [1])], [h.derivative() - R.from_rule(rules.product, h, h)])
    assert coefficients(h, 6) == [1] * 6


def test_without_the_promise_a_rule_cannot_hold_the_degree_that_is_sought():
    f = R.undefined()
    R.define_implicitly([f], [R.from_rule(rules.copy, f) + f - 1])
    with pytest.raises(UnsolvedError, match=r"not linear.*linear=True"):
        f.component(0)


def squared(d, f):
    return (yield f, d).map_coefficients(lambda c: c * c)


def clipped(d, f):
    return (yield f, d).map_coefficients(lambda c: min(c, 2))


def affine(d, f):
    return (yield f, d) + z.truncate(2) ** d


def curious(d, f):
    part = yield f, d
    return part + (yield f, d) if part else part


@pytest.mark.parametrize("over", [QQ, pytest.param("RR", marks=needs("numpy"))])
@pytest.mark.parametrize("rule", [squared, clipped, affine, curious, rules.product])
def test_a_false_promise_is_refused(rule, over):
    T = SeriesRing("z", QQ if rule is affine else over)
    f = T.undefined()
    operands = [f, T("1 + z")] if rule is rules.product else [f]
    T.define_implicitly([f], [T.from_rule(rule, *operands, linear=True) + f - T("6/(1 - z)")])
    with pytest.raises(SeriesError, match=f"{rule.__name__} fails at degree 0: it has linear=True"):
        f.component(2)


@needs("numpy")
def test_a_linear_rule_over_floats_keeps_its_digits():
    def partial_sums(d, f):
        total = 0
        for k in range(d + 1):
            total += (yield f, k).coefficient(k)
        return {(d,): total}

    T = SeriesRing("z", "RR")
    f = T.undefined()
    sums = T.from_rule(partial_sums, f, linear=True)
    T.define_implicitly([(f, [1.0])], [sums - T("1/((1 - z)*(1 - 10*z))")])
    assert f.coefficient(30) == pytest.approx(1e30, rel=1e-12)


@needs("flint")
@pytest.mark.parametrize("is_input", [True, False])
def test_conditions_pass_through_a_rule(is_input):
    root = expand("sqrt(a^2 + z)", parameters="a")
    T = root.ring
    f = T.from_rule(rules.copy, root) if is_input else T.from_rule(lambda d: (yield root, d))
    assert f.conditions == (("a > 0",) if is_input else ())
    assert f.subs(a=2).coefficient(1) == mpq(1, 4)
    assert f.conditions == ("a > 0",)
    with pytest.raises(SeriesError, match="a > 0"):
        f.subs(a=-2).coefficient(1)
    with pytest.raises(SeriesError, match="condition a >"):
        R.from_rule(lambda d: (yield root, d).subs(a=-2)).component(0)
    if is_input:
        assert pickle.loads(pickle.dumps(f)).conditions == ("a > 0",)
