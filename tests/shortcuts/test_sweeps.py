"""Long recipes over floats, beside the oracle and beside the plain rules."""

import gc
import math
import pickle
import random
import weakref
from fractions import Fraction
from functools import reduce

import pytest
from gmpy2 import mpq

import lazyseries as ls
from lazyseries import SeriesError, SeriesMap, SeriesRing
from lazyseries.shortcuts.choice import using
from tests.benchmarks.programs import ring_of_magnets, satellite
from tests.oracle import Oracle
from tests.support import (
    SEED,
    Counted,
    interrupted,
    named,
    needs,
    plainly,
    rounds,
    stream_of,
    terms,
)

pytestmark = needs("numpy")
SWEEP = named("Sweep")
#: A function, the centre at which it is taken, and its Taylor coefficients there.
FUNCTIONS = [
    (ls.exp, 0, lambda k: mpq(1, math.factorial(k))),
    (ls.sin, 0, lambda k: mpq([0, 1, 0, -1][k % 4], math.factorial(k))),
    (ls.cosh, 0, lambda k: mpq(1 - k % 2, math.factorial(k))),
    (ls.atan, 0, lambda k: mpq([0, 1, 0, -1][k % 4], k or 1)),
    (ls.log, 1, lambda k: mpq(-((-1) ** k), k) if k else 0),
    (lambda f: 1 / f, 1, lambda k: (-1) ** k),
    (ls.sqrt, 1, lambda k: binomial(mpq(1, 2), k)),
    (lambda f: f ** Fraction(-2, 3), 1, lambda k: binomial(mpq(-2, 3), k)),
    (lambda f: f**3, 1, lambda k: binomial(3, k)),
]


def binomial(top, k):
    return math.prod(mpq(top - j) / (j + 1) for j in range(k))


def assert_close(found, expected, tolerance=1e-10):
    for degree in {sum(m) for m in found | expected}:
        monomials = [m for m in found | expected if sum(m) == degree]
        size = max(1, *(abs(complex(expected.get(m, 0))) for m in monomials))
        for m in monomials:
            assert abs(found.get(m, 0) - complex(expected.get(m, 0))) <= tolerance * size


def random_program(draw, R, oracle, steps):
    """Return each step of a state that moves by small random kicks, with its terms."""
    one, starts = oracle.one, [draw.choice([0, 0, 0.5, -0.25]) for _ in R.gens]
    state = [
        (x + c, oracle.combine((1, t), (c, one)))
        for x, t, c in zip(R.gens, oracle.identity, starts, strict=True)
    ]
    history = []
    for _ in range(steps):
        (f, a), (g, b) = draw.choices(state, k=2)
        phi, centre, taylor = draw.choice(FUNCTIONS)
        x, t = draw.choice(list(zip(R.gens, oracle.identity, strict=True)))
        kick = phi(centre + x * f) * g
        value = oracle.multiply(oracle.taylor(taylor, oracle.multiply(t, a)), b)
        place, h = draw.randrange(len(state)), draw.choice([0.0625, -0.0625])
        exact = oracle.combine((1, state[place][1]), (h, value))
        state[place] = state[place][0] + h * kick, {m: mpq(float(c)) for m, c in exact.items()}
        history.append(state[place])
    return history


@pytest.mark.parametrize("case", range(rounds(8)))
def test_a_long_random_program_agrees_with_the_oracle_and_the_rules(case):
    n, order = [(2, 6), (1, 12), (3, 5), (4, 4)][case % 4]

    def outcome():
        draw = random.Random(f"{SEED} {case}")
        R = SeriesRing([f"x{i}" for i in range(n)], draw.choice([ls.RR, ls.CC]))
        history = random_program(draw, R, Oracle(n, order), 60)
        series = [f for f, _ in history]
        interrupted(lambda: series[-1].component(2), draw.randrange(60_000))
        for _ in range(6):
            draw.choice(series).component(draw.randrange(order))
        if draw.random() < 0.5:
            series = list(pickle.loads(pickle.dumps(SeriesMap(series))))
        return [terms(f, order) for f in reversed(series)], [a for _, a in reversed(history)]

    with using() as taken:
        fast, expected = outcome()
    with plainly():
        plain, _ = outcome()
    assert taken >= SWEEP
    for p, q, right in zip(fast, plain, expected, strict=True):
        assert_close(p, q)
        assert_close(p, right)


@pytest.mark.parametrize(
    "program",
    [lambda z: satellite(z, ls.sqrt, 3), lambda z: ring_of_magnets(z, ls.sqrt, ls.sin, 12)],
)
@pytest.mark.parametrize("method", ["auto", "pascal"])
def test_the_inverse_of_a_program_undoes_it(program, method):
    R = SeriesRing("a, b, c, d, e, f", ls.RR)
    F = SeriesMap(program(R.gens))
    for found, x in zip(terms(F.local_inverse(method=method)(F), 4), R.gens, strict=True):
        assert_close(found, terms(x, 4), 1e-7)


def wound(x, y, steps=60):
    """Return x and y again, by shears that undo each other exactly."""
    for _ in range(steps // 2):
        y = y + x * (2 + x)
        y = y - x * (2 + x)
    return x, y


@pytest.mark.parametrize("case", range(rounds(10)))
def test_an_overflow_in_one_step_is_reported_at_its_degree(case):
    draw = random.Random(f"{SEED} overflow {case}")
    first, shift = draw.randint(2, 5), draw.randint(0, 3)
    rate = 10.0 ** (308 // first + 1)  # its power `first` is the first to overflow
    x, y = SeriesRing("x, y", draw.choice([ls.RR, ls.CC])).gens
    u, v = wound(x, y, draw.choice([0, 100]))
    huge = 1 / (1 - rate * v)
    # Past the overflow, the difference would be a NaN.
    spoiled = huge - 1 / (1 - rate * y) if case % 2 else huge
    _, f = wound(u, spoiled * x**shift + y, 100)
    for degree in draw.sample(range(first + shift + 3), first + shift + 3):
        if degree >= first + shift:
            with pytest.raises(SeriesError, match=f"degree {degree}.*overflows"):
                f.component(degree)
        elif degree > max(shift, 1):
            expected = 0 if case % 2 else rate ** (degree - shift)
            assert f.coefficient(shift, degree - shift) == pytest.approx(expected)


def test_a_constant_term_that_overflows_is_not_read_early():
    x, y = SeriesRing("x, y", ls.RR).gens
    _, f = wound(x, y + x**4 * (1e200 + y) ** 2, 100)
    assert terms(f, 4) == {(0, 1): 1}
    with pytest.raises(SeriesError, match="overflows"):
        f.component(4)


@pytest.mark.parametrize("shift", [0, 1, 3])
def test_a_source_is_read_no_further_than_by_the_rules(shift):
    R = SeriesRing("x, y", ls.RR)
    (x, y), source = R.gens, Counted(lambda i, j: 1.0)
    _, f = wound(x, y + x**shift * R.from_coefficients(source), 100)
    with using() as taken:
        for degree in range(2, 7):
            assert f.coefficient(degree, 0) == (degree >= shift)
            assert source.highest == degree - shift
    assert (taken >= SWEEP) == (shift == 0)


def test_a_program_may_rest_on_its_own_lower_degrees():
    R = SeriesRing("t", ls.RR)
    (t,), f = R.gens, R.undefined()
    with using() as taken:
        f.define(1 + wound(t, f * f, 100)[1].integral())
        assert terms(f, 20) == pytest.approx(terms(1 / (1 - t), 20))
    assert taken >= SWEEP


def lines_for(job, *arguments):
    return interrupted(lambda: job(*arguments), -1)


def test_an_early_step_does_not_compute_the_later_ones():
    def lines(later):
        x, y = SeriesRing("x, y", ls.RR).gens
        early, aside = wound(ls.sin(x), y)[1], ls.exp(x)
        (wound(x * y, early, later)[1] + aside).component(1)
        return lines_for(early.component, 5) + lines_for(aside.component, 5)

    assert lines(2000) < 1.2 * lines(200)


def pendulum(steps, force, is_watched=False):
    x, y = SeriesRing("x, y", ls.RR).gens
    for _ in range(steps):
        y = y - 0.01 * force(x + 0.1, 1 + y)
        x = x + 0.01 * y
        if is_watched:
            x.component(1)
    return SeriesMap([x, y]).local_inverse().truncate(4)


@pytest.mark.parametrize(
    "arguments",
    [
        [lambda x, y: x / ls.sqrt(y)],
        [lambda x, y: x * y, True],
        [lambda x, y: x.hypot(y) + ls.atan2(x, y)],
        [lambda x, y: (x * y).map_coefficients(float)],
    ],
)
def test_the_work_grows_in_proportion(arguments):
    pendulum(30, *arguments)
    assert lines_for(pendulum, 160, *arguments) < 4.4 * lines_for(pendulum, 40, *arguments)


@pytest.mark.parametrize("start", [lambda x: x, ls.sin])
@pytest.mark.parametrize("add", [lambda f, term: f + term, lambda f, term: term + f])
def test_a_polynomial_of_floats_may_be_added_term_by_term(start, add):
    def total(count):
        (x,) = SeriesRing("x", ls.RR).gens
        f = reduce(add, [0.5 * x**k for k in range(count)], start(x))
        assert f.truncate(count).coefficient(count - 2) == 0.5

    with plainly():
        assert lines_for(total, 400) < 6 * lines_for(total, 100)


def test_reading_to_changing_degrees_on_the_way_grows_in_proportion():
    def track(laps):
        x, y = SeriesRing("x, y", ls.RR).gens
        for lap in range(laps):
            for _ in range(12):
                y = y - 0.01 * x * x
                x = x + 0.01 * y
            x.component(1 + lap % 3)

    assert lines_for(track, 48) < 4.4 * lines_for(track, 12)


def test_a_divisor_that_is_mere_rounding_is_refused_after_many_that_are_not():
    x, y = SeriesRing("x, y", ls.RR).gens
    f = 0.1 + x
    for _ in range(100):
        f = f + y / (1 + f)
    assert (1 / (f + 0.2 - 0.25)).coefficient(0, 0) == pytest.approx(20)
    with pytest.raises(SeriesError, match="rounding error"):
        (1 / ((f + 0.2 - 0.3) * (1 + f))).component(0)


@pytest.mark.parametrize("count", [110, 130, 300, 1000, 3000])
def test_the_rounding_of_a_long_sum_is_no_divisor(count):
    (x,) = SeriesRing("x", ls.RR).gens
    f = sum([1 / count] * count, x)
    with pytest.raises(SeriesError, match="rounding error"):
        (1 / (f - 1)).component(0)
    assert (1 / (f - 1 + 1e-9)).coefficient(0) == pytest.approx(1e9, rel=1e-3)


@pytest.mark.parametrize("way", [using, plainly])
@pytest.mark.parametrize("case", range(rounds(4)))
def test_small_differences_are_summed_before_the_large_terms_meet(case, way):
    """Each term is near 1e-13 and exact in floats. Without its brackets, a sum loses most of it."""
    draw = random.Random(f"{SEED} {case}")
    x, *_ = SeriesRing(["x", "y"][: 1 + case % 2], draw.choice([ls.RR, ls.CC])).gens
    total, expected = 0 * x, 0
    for _ in range(draw.choice([3, 300])):
        gap, weight = draw.randrange(1, 99) * 2.0**-48, draw.uniform(0.5, 2)
        difference = (1 + gap) * ls.exp(x) - (1 + x)
        term = weight * difference
        total = total + term if draw.random() < 0.9 else term + total
        expected += weight * gap
    with way():
        found = [total.truncate(2).to_dict()[m] for m in (1 + x).truncate(2).to_dict()]
    assert found == pytest.approx([expected, expected], rel=1e-12, abs=0)


def test_a_dropped_program_is_freed_before_the_next_one_grows_large():
    def track():
        return satellite(SeriesRing("x, y, z, u, v, w", ls.RR).gens, ls.sqrt)[0]

    old, new = track(), track()
    for f in old, new:
        f.component(1)
    batch = weakref.ref(stream_of(old).note)
    gc.collect()  # it is now too old for the quick passes of the collector
    del old
    assert batch() is not None
    new.component(6)
    assert batch() is None


@pytest.mark.parametrize("is_enabled", [True, False])
def test_the_collector_is_left_as_it_was_found(is_enabled):
    x, y = wound(*SeriesRing("x, y", ls.RR).gens, 1000)
    try:
        gc.enable() if is_enabled else gc.disable()
        with pytest.raises(SeriesError, match="pole") as held:
            ((1 + x) / y).component(1)
        assert held and y.coefficient(0, 1) == 1 and gc.isenabled() == is_enabled
    finally:
        gc.enable()


def test_a_sparse_program_in_many_variables_is_left_to_the_rules():
    R = SeriesRing([f"x{i}" for i in range(60)], ls.RR)
    f = sum(wound(x, 1 / (1 - x), 6)[1] for x in R.gens)
    assert f.component(8) == sum(x**8 for x in R.gens).component(8)
