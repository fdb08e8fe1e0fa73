import pickle
import random
from fractions import Fraction
from itertools import product
from math import comb, factorial, inf, prod

import pytest
from gmpy2 import mpq

from lazyseries import GF, QQ, ZZ, SeriesError, SeriesMap, SeriesRing, Zmod
from lazyseries.shortcuts.choice import using
from lazyseries.shortcuts.pascal import batch
from tests.oracle import Oracle
from tests.support import (
    PAPER_MAP,
    SEED,
    eagerly,
    interrupted,
    make_map,
    named,
    needs,
    rounds,
    terms,
)

NUMPY = needs("numpy")
#: The shortcuts that are allowed. The first way is the rule itself.
WAYS = ["", "PastTheBound ByIterates", "ByPowers", "ByLine", pytest.param("ByBatch", marks=NUMPY)]


@pytest.fixture
def way(request):
    with eagerly(*request.param.split()) as taken:
        yield taken


def random_map(rng, n, coefficient):
    """Return Id + H as dicts. Some H_i are zero, start late, or have only odd degrees."""
    result = []
    degrees = rng.choice([(2, 3, 4), (3, 5), (3, 4), (2,), (3, 3, 6)])
    for i in range(n):
        f = {tuple(int(j == i) for j in range(n)): 1}
        for _ in range(rng.choice([0, 2, 4, 4])):
            indices = rng.choices(range(n), k=rng.choice(degrees))
            f[tuple(map(indices.count, range(n)))] = coefficient()
        result.append(f)
    return result


@pytest.mark.parametrize("way", WAYS, indirect=True)
@pytest.mark.parametrize("over", [QQ, ZZ, GF(2), GF(13), GF(2**61 - 1), Zmod(12)], ids=str)
def test_each_way_gives_the_plain_sequence_and_its_alternating_sum(way, over, request):
    rng, p = random.Random(f"{SEED} {over}"), int(over.characteristic())

    def coefficient():
        c = rng.randint(-9, 9) * rng.choice([1, 1, 10**12])
        return Fraction(c, rng.choice([1, 2, 3, 8388593])) if over is QQ else c

    for case in range(rounds(8)):
        n = case % 4 + 1
        order = [14, 9, 7, 6][n - 1]
        R, oracle = SeriesRing([f"x{i}" for i in range(n)], over), Oracle(n, order, p)
        plain = list(map(oracle.clean, random_map(rng, n, coefficient)))
        F, P = SeriesMap(map(R, plain)), oracle.pascal(plain, order)
        for k in rng.sample(range(order), order):
            assert terms(F.pascal_term(k), order) == P[k]
        total = [oracle.combine(*(((-1) ** k, P[k][i]) for k in range(order))) for i in range(n)]
        assert terms(F.inverse("pascal"), order) == total == terms(F.partial_sum(order), order)
    assert named(*request.node.callspec.params["way"].split()) <= way


@needs("flint")
@pytest.mark.parametrize("way", WAYS[:3], indirect=True)
@pytest.mark.parametrize("base", [QQ, GF(5)], ids=str)
def test_with_parameters_each_term_is_the_difference_of_the_one_before(way, base):
    rng = random.Random(SEED)
    for case in range(rounds(4)):
        n = case % 2 + 1
        R = SeriesRing(["x", "y"][:n], base.parameters("a, b"))
        letters = [R(text).coefficient(*[0] * n) for text in ("a", "b", "1/(1 + a)", "2")]
        F = SeriesMap(map(R, random_map(rng, n, lambda c=letters: rng.choice(c))))
        for k in range(1, 5):
            before = SeriesMap(F.pascal_term(k - 1).truncate(7))
            assert F.pascal_term(k).agrees_with(before(F) - before, 7)
        assert F.inverse("pascal").agrees_with(F.inverse(), 7)


@NUMPY
@pytest.mark.parametrize("way", WAYS[:3], indirect=True)
@pytest.mark.parametrize("formulas", [["x/(1 - x)"], ["x/(1 - x)", "y/(1 - y)"]])
def test_over_floats(way, formulas):
    """Iterate j is x/(1 - j*x), so P_3 has the third differences of j^(s - 1)."""
    F = make_map(["x", "y"][: len(formulas)], formulas, "RR")
    found = F.pascal_term(3)[0].truncate(8).to_dict()
    assert {m[0]: c for m, c in found.items()} == {4: 6, 5: 36, 6: 150, 7: 540}


@pytest.mark.parametrize("way", WAYS, indirect=True)
@pytest.mark.parametrize("formulas", [PAPER_MAP, ["sin(x)"]])
def test_the_inverse_sums_the_streams_of_pascal_term_below_the_bound(way, formulas):
    """H starts at degree 3, so degree 10 has mu = 5."""
    F = make_map(["x", "y"][: len(formulas)], formulas)
    F.inverse("pascal")[0].component(10)
    assert [F.pascal_term(k)[0].computed for k in range(1, 8)] == [11] * 4 + [0] * 3
    assert max(f.computed for f in F) == 11


@pytest.mark.parametrize("at", [0, 1])
@pytest.mark.parametrize("over", ["QQ", pytest.param("RR", marks=NUMPY)])
def test_the_streams_are_shared_at_any_fixed_point(at, over):
    F = SeriesMap([SeriesRing("x", over, at=at)(f"x + (x - {at})^2/(3 - x)")])
    G = F.inverse("pascal")
    G[0].component(6)
    assert [F.pascal_term(k)[0].computed for k in (5, 6)] == [7, 0]


def test_one_variable_to_a_high_degree():
    arcsin = make_map("x", ["sin(x)"]).inverse("pascal")[0]
    assert arcsin.coefficient(121) == mpq(comb(120, 60), 4**60 * 121)
    catalan = make_map("x", ["x - x^2"], GF(7)).inverse("pascal")[0]
    assert [catalan.coefficient(n + 1) for n in range(200)] == [
        comb(2 * n, n) // (n + 1) % 7 for n in range(200)
    ]


def test_a_short_polynomial_that_starts_late_takes_no_powers():
    with using() as taken:
        G = make_map("x", ["x - x^60"]).inverse("pascal")
        assert G[0].coefficient(59 * 6 + 1) == comb(60 * 6, 6) // (59 * 6 + 1)
    assert taken & named("ByIterates", "ByLine", "ByPowers") == named("ByIterates")


@NUMPY
@pytest.mark.parametrize("way", ["ByBatch"], indirect=True)
@pytest.mark.parametrize(("n", "degree"), [(2, 36), (5, 9)])
def test_a_batch_whose_sums_are_too_long_for_one_float(way, n, degree):
    """The map X/(1 - u), for u the sum of the variables, has the inverse X/(1 + u)."""
    names = [f"x{i}" for i in range(n)]
    F = make_map(names, [f"{x}/(1 - ({' + '.join(names)}))" for x in names])
    found = F.inverse("pascal")[0].truncate(degree + 2).to_dict()
    assert len(found) == comb(degree + n, n)
    for (first, *others), c in found.items():
        d = first - 1 + sum(others)
        assert c == (-1) ** d * factorial(d) // prod(map(factorial, [first - 1, *others]))


def test_a_batch_keeps_to_its_room():
    """Degree 45 in two variables has room, and degree 120 would take over a gigabyte."""
    assert batch.cost(2, 45, 23, 20) < inf == batch.cost(2, 120, 120, 60)


@pytest.mark.parametrize("way", WAYS, indirect=True)
@pytest.mark.parametrize(("other", "over"), [("y + y^2 + O(x, y)^4", QQ), ("exp(y) - 1", GF(5))])
def test_a_coordinate_does_not_need_one_that_ends(way, other, over):
    G = make_map("x, y", ["x - x^2", other], over).inverse("pascal")
    assert G[0].coefficient(12, 0) == over(comb(22, 11) // 12)


def test_a_term_pickles_composes_and_stays_a_polynomial():
    F = make_map("x", ["x + x^2"])
    P_3 = F.pascal_term(3)[0]
    P_3.component(4)
    expected = F.ring("6x^4 + 10x^5 + 8x^6 + 4x^7 + x^8")
    assert pickle.loads(pickle.dumps(P_3)).agrees_with(expected, 12)
    assert expected == P_3
    assert P_3(F.ring("1 + x")) == expected(F.ring("1 + x"))


def test_equations_may_hold_the_terms_and_the_sum_of_an_unknown():
    R = SeriesRing("x")
    (x,), f, g = R.gens, R.undefined(1), R.undefined(1)
    R.define_implicitly([(f, [1])], [SeriesMap([f]).pascal_term(2)[0] + 3 * (f - x) - x**2])
    assert (f(f) + f - 2 * x).agrees_with(x**2, 10)
    g.define(x + x * SeriesMap([g]).inverse("pascal")[0])
    assert g.agrees_with(x + x * g.revert(), 10)


@pytest.mark.parametrize("way", WAYS, indirect=True)
@pytest.mark.parametrize("names", ["x", "x, y"])
def test_an_interrupt_at_any_line(way, names):
    def inverse():
        return make_map(names, [f"{x}/(1 - x/2)" for x in names.split(", ")]).inverse("pascal")[0]

    draw, total = random.Random(SEED), interrupted(lambda: inverse().component(7), -1)
    for _ in range(rounds(3)):
        g = inverse()
        for _ in range(4):
            interrupted(lambda g=g: g.component(7), draw.randrange(total // 2))
        assert list(terms(g, 8).values()) == [mpq(-1, 2) ** k for k in range(7)]


def component_or_none(formulas, over, k, i, degree):
    try:
        return make_map("x, y", formulas, over).pascal_term(k)[i].component(degree).to_dict()
    except SeriesError:
        return None


@pytest.mark.parametrize(
    ("formulas", "over"),
    [
        (["x + x^2", "log(1 + y)"], GF(2)),
        (["x + x*log(1 + y)", "y"], GF(2)),
        (["x + x^2", "y*sqrt(1 + 2*y)"], ZZ),
        (["x + x^2", "sqrt(1 + y) - 1"], ZZ),
        (["x + x^2", "y + O(y^3)"], QQ),
        (["x + x^3", "y + x*y + O(y^4)"], QQ),
    ],
    ids=str,
)
def test_no_way_needs_a_degree_of_the_map_that_the_rule_does_not(formulas, over):
    requests = list(product(range(1, 6), range(2), range(1, 7)))
    with using(()):
        plain = [component_or_none(formulas, over, *request) for request in requests]
    assert None in plain and any(plain)
    for eager in False, True:
        with using(eager=eager):
            for request, expected in zip(requests, plain, strict=True):
                found = component_or_none(formulas, over, *request)
                assert found == expected or (expected is None and found == {}), request


def test_past_the_bound_no_unknown_term_is_needed():
    F = make_map("x, y", ["x + x^2", "y + x*y + O(y^4)"])
    assert F.pascal_term(10)[1].component(7) == 0
