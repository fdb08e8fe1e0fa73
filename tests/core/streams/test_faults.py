"""An exception at any point leaves every stream sound."""

import random
import signal
from math import comb, factorial

import pytest
from gmpy2 import mpq

from lazyseries import GF, CircularDefinitionError, SeriesError, SeriesMap, SeriesRing, exp, sqrt
from tests.support import (
    PAPER_MAP,
    Counted,
    cases,
    coefficients,
    interrupted,
    make_map,
    read_terms,
    rounds,
    terms,
)

R = SeriesRing("x")
(x,) = R.gens
CATALAN = [comb(2 * n, n) // (n + 1) for n in range(300)]


def paper(method):
    case = next(c for c in cases("paper") if c["kind"] == "inverse" and "y" in c["variables"])
    expected = {m: c for m, c in read_terms(case["terms"]).items() if sum(m) < 8}
    return lambda: make_map("x, y", PAPER_MAP).inverse(method)[case["coordinate"]], 8, expected


def listed(build, values):
    return build, len(values), {(k,): c for k, c in enumerate(values) if c}


def catalan(ring=R):
    C = ring.undefined()
    C.define(1 + ring("x") * C**2)
    return C


def catalan_by_its_differential_equation():
    C = R.undefined()
    R.define_implicitly([C], [x * (1 - 4 * x) * C.derivative() + (1 - 2 * x) * C - 1])
    return C


def catalan_through_coefficients():
    ring = SeriesRing("x", GF(7))
    g = ring.from_coefficients(lambda n: [0, 1, -1, 0][min(n, 3)]).revert()
    C = ring.undefined(valuation=1)
    C.define(g + ring.from_coefficients(lambda n: int(n == 2))(C) - g * g)
    return C


SCENES = {
    "auto": paper("auto"),
    "pascal": paper("pascal"),
    "recursion": listed(catalan, CATALAN[:12]),
    "relaxed": listed(lambda: catalan(SeriesRing("x", GF(101))), [c % 101 for c in CATALAN[:140]]),
    "fractions": listed(lambda: exp(x) * exp(2 * x), [mpq(3**n, factorial(n)) for n in range(70)]),
    "lagrange": listed(
        lambda: R.from_coefficients(lambda n: [0, 1, -1, 0][min(n, 3)]).revert(), [0, *CATALAN[:20]]
    ),
    "modular": listed(catalan_through_coefficients, [0, *(c % 7 for c in CATALAN[:110])]),
    "generator": listed(lambda: R.from_coefficients(c for c in CATALAN) * 1, CATALAN[:10]),
    "root": listed(lambda: (1 - sqrt(1 - 4 * x)) / (2 * x), CATALAN[:8]),
    "recurrence": listed(lambda: (1 - sqrt(1 - 4 * x)) / (2 * x), CATALAN[:40]),
    "stalled": listed(
        lambda: SeriesRing("x", GF(23))("(1 - sqrt(1 - 4*x))/(2*x)"), [c % 23 for c in CATALAN[:40]]
    ),
    "differential": listed(catalan_by_its_differential_equation, CATALAN[:40]),
    "algebraic": listed(lambda: (x - x**2).revert(), [0, *CATALAN[:70]]),
    "product": listed(lambda: R.product(lambda k: 1 / (1 - x**k)), [1, 1, 2, 3, 5, 7, 11]),
}


@pytest.mark.parametrize("name", SCENES)
def test_an_interrupt_at_any_line(name):
    build, order, expected = SCENES[name]
    f, draw = build(), random.Random(name)
    total = interrupted(lambda: f.component(order - 1), -1, KeyboardInterrupt)
    assert total > 100
    for _ in range(rounds(10)):
        f, finished = build(), 0
        for error in KeyboardInterrupt, MemoryError, KeyboardInterrupt:
            interrupted(lambda f=f: f.component(order - 1), draw.randrange(total), error)
            assert f.computed >= finished
            finished = f.computed
        assert terms(f, order) == expected


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs POSIX timers")
def test_a_real_sigint():
    g = SeriesRing("x", GF(101))("x - x^2").revert()
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    alarm = signal.signal(signal.SIGALRM, lambda *_: signal.raise_signal(signal.SIGINT))
    try:
        with pytest.raises(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_REAL, 0.05)
            g.component(10**6)
    finally:
        signal.signal(signal.SIGINT, previous)
        signal.signal(signal.SIGALRM, alarm)
    n = g.computed + 3
    assert g.coefficient(n + 1) == comb(2 * n, n) // (n + 1) % 101


def test_a_function_that_raised_is_asked_again():
    errors = [OSError("busy")]

    def flaky(i, j):
        if (i, j) == (1, 2) and errors:
            raise errors.pop()
        return 1

    error, asked = errors[0], Counted(flaky)
    f = SeriesRing("x, y").from_coefficients(asked) ** 2
    with pytest.raises(OSError, match="busy") as caught:
        f.component(5)
    assert caught.value is error
    assert "degree 3" in error.__notes__[0]
    assert f.coefficient(3, 2) == 4 * 3
    assert len(asked.calls) == len(set(asked.calls)) + 1


@pytest.mark.parametrize("error", [ValueError, KeyboardInterrupt])
def test_a_generator_that_raised_never_reads_as_zero(error):
    def items():
        yield from (1, 2, 3)
        raise error

    f = R.from_coefficients(items())
    with pytest.raises(error):
        f.component(4)
    for degree in (3, 9, 3):
        with pytest.raises(SeriesError, match=f"raised {error.__name__} at degree 3"):
            (f * f).component(degree)
    assert coefficients(f, 3) == [1, 2, 3]


def test_a_bad_item_is_not_skipped():
    f = R.from_coefficients(iter([1, 0.5, 3]))
    for _ in range(2):
        with pytest.raises(TypeError, match="floating-point"):
            f.component(1)


@pytest.mark.parametrize(
    "make", [R.from_coefficients, R.from_components, R.sum, x.map_coefficients]
)
def test_stop_iteration_from_a_function_is_no_end(make):
    with pytest.raises(SeriesError, match="StopIteration"):
        make(lambda _: next(iter(()))).component(1)


def test_a_source_may_read_other_series_and_its_own_past():
    other = 1 / (1 - x)
    f = R.from_coefficients(lambda n: f.coefficient(n - 1) + other.coefficient(2 * n) if n else 0)
    assert f.coefficient(2000) == 2000
    g = R.from_coefficients(lambda n: g.coefficient(n + 1))
    with pytest.raises(CircularDefinitionError, match="degree 0"):
        g.component(0)


def test_changing_a_dict_changes_no_series():
    S = SeriesRing("x, y", GF(7))
    first, second = {(1, 0): 1}, {(1, 0): 1}
    built = [
        S(first),
        S.from_components([{}, first]),
        S.from_components(lambda d: second if d == 1 else {}),
    ]
    built[2].component(1)
    first[1, 0] = second[1, 0] = 2
    for f in built:
        f.component(1).to_dict()[1, 0] = 3
    assert terms(SeriesMap(built), 3) == [{(1, 0): 1}] * 3
