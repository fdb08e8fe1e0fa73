import pickle
import random
from fractions import Fraction
from math import comb, factorial, prod

import pytest
from gmpy2 import mpq

from lazyseries import GF, QQ, ZZ, SeriesMap, SeriesRing, Zmod
from lazyseries.core.inversion.pascal import PascalSequence
from lazyseries.shortcuts.pascal import batch, line
from lazyseries.shortcuts.pascal import choice as pascal_ways
from tests.oracle import Oracle
from tests.support import PAPER_MAP, SEED, make_map, needs, rounds, terms

NUMPY = needs("numpy")
WAYS = ["iterates", "powers", pytest.param("batch", marks=NUMPY)]


@pytest.fixture
def way(request, monkeypatch):
    """Make one way look the cheapest."""
    name, settings = request.param, {"SAMPLE_DEGREE": 10**6}
    if name == "iterates":
        settings |= {"LINE_SHARE": 0, "MONOMIAL_COST": 10**9}
    elif name == "powers":
        settings |= {"LINE_SHARE": 10**9, "MONOMIAL_COST": 0}
    else:
        settings = {"SAMPLE_DEGREE": 2}
        monkeypatch.setattr(pascal_ways.Ways, "_seconds_of_iterates", _an_hour)
    for setting, value in settings.items():
        monkeypatch.setattr(pascal_ways, setting, value)
    return name


def _an_hour(*_):
    return 3600
    yield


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
def test_each_way_gives_the_plain_sequence_and_its_alternating_sum(way, over):
    rng, p = random.Random(f"{SEED} {way} {over}"), int(over.characteristic())

    def coefficient():
        c = rng.randint(-9, 9) * rng.choice([1, 1, 10**12])
        return Fraction(c, rng.choice([1, 2, 3, 8388593])) if over is QQ else c

    for case in range(rounds(4)):
        n = case % 4 + 1
        order = [14, 9, 7, 6][n - 1]
        R, oracle = SeriesRing([f"x{i}" for i in range(n)], over), Oracle(n, order, p)
        plain = list(map(oracle.clean, random_map(rng, n, coefficient)))
        F, P = SeriesMap(map(R, plain)), oracle.pascal(plain, order)
        for k in rng.sample(range(order), order):
            assert terms(F.pascal_term(k), order) == P[k]
        total = [oracle.combine(*(((-1) ** k, P[k][i]) for k in range(order))) for i in range(n)]
        assert terms(F.inverse("pascal"), order) == total == terms(F.partial_sum(order), order)


@needs("flint")
@pytest.mark.parametrize("way", WAYS[:2], indirect=True)
@pytest.mark.parametrize("base", [QQ, GF(5)], ids=str)
def test_with_parameters_each_term_is_the_difference_of_the_one_before(way, base):
    rng = random.Random(f"{SEED} {way}")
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
@pytest.mark.parametrize("way", WAYS[:2], indirect=True)
@pytest.mark.parametrize("formulas", [["x/(1 - x)"], ["x/(1 - x)", "y/(1 - y)"]])
def test_over_floats(way, formulas):
    """Iterate j is x/(1 - j*x), so P_3 has the third differences of j^(s - 1)."""
    F = make_map(["x", "y"][: len(formulas)], formulas, "RR")
    found = F.pascal_term(3)[0].truncate(8).to_dict()
    assert {m[0]: c for m, c in found.items()} == {4: 6, 5: 36, 6: 150, 7: 540}


@pytest.mark.parametrize("way", WAYS, indirect=True)
@pytest.mark.parametrize("formulas", [PAPER_MAP, ["sin(x)"]])
def test_nothing_past_the_bound_is_touched(way, formulas, monkeypatch):
    """H starts at degree 3, so degree 10 has mu = 5."""
    made, build = [], PascalSequence.__init__
    monkeypatch.setattr(PascalSequence, "__init__", lambda P, *F: made.append(P) or build(P, *F))
    F = make_map(["x", "y"][: len(formulas)], formulas)
    F.inverse("pascal")[0].component(10)
    (sequence,) = made
    ways = sequence.ways
    counts = [len(sequence._terms), len(sequence.iterates._maps)]
    counts += [len(ways._line.P)] if ways._line else []
    counts += [len(rows) for rows in ways._batch._residues[0]] if ways._batch else []
    assert max(counts) == 5
    assert max(len(f.memo) for f in sequence.F) == 11


def test_one_variable_to_a_high_degree():
    arcsin = make_map("x", ["sin(x)"]).inverse("pascal")[0]
    assert arcsin.coefficient(121) == mpq(comb(120, 60), 4**60 * 121)
    catalan = make_map("x", ["x - x^2"], GF(7)).inverse("pascal")[0]
    assert [catalan.coefficient(n + 1) for n in range(200)] == [
        comb(2 * n, n) // (n + 1) % 7 for n in range(200)
    ]


def test_a_short_polynomial_that_starts_late_takes_no_powers(monkeypatch):
    monkeypatch.delattr(line.RationalLine, "_extend_powers")
    G = make_map("x", ["x - x^60"]).inverse("pascal")
    assert G[0].coefficient(59 * 6 + 1) == comb(60 * 6, 6) // (59 * 6 + 1)


@NUMPY
@pytest.mark.parametrize("way", ["batch"], indirect=True)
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


@NUMPY
def test_a_batch_keeps_to_its_room(monkeypatch):
    runs, run = [], batch.PascalBatch.run
    monkeypatch.setattr(batch.PascalBatch, "run", lambda b: runs.append(b.degree) or run(b))
    expected = make_map("x, y", PAPER_MAP).inverse().component(24)
    for room in batch.ROOM, 10**5:
        monkeypatch.setattr(batch, "ROOM", room)
        assert make_map("x, y", PAPER_MAP).inverse("pascal").component(24) == expected
        assert runs == [24]


@pytest.mark.parametrize("way", WAYS, indirect=True)
@pytest.mark.parametrize(("other", "over"), [("y + y^2 + O(x, y)^4", QQ), ("exp(y) - 1", GF(5))])
def test_a_coordinate_does_not_need_one_that_ends(way, other, over):
    G = make_map("x, y", ["x - x^2", other], over).inverse("pascal")
    assert G[0].coefficient(12, 0) == over(comb(22, 11) // 12)


def test_a_step_that_was_interrupted_is_taken_again(monkeypatch):
    F, calls = make_map("x", ["x/(1 - x/2)"]).inverse("pascal"), iter(range(10**6))

    def claim(size):
        if (call := next(calls)) < 400 and call % 37 == 0:
            raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(line, "resources", type("Resources", (), {"claim": claim}))
        for _ in range(10):
            with pytest.raises(KeyboardInterrupt):
                F[0].component(30)
    assert F[0].coefficient(30) == mpq(-1, 2) ** 29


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
