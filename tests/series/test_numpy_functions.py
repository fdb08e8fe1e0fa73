"""NumPy's functions of series, beside ours and beside NumPy's own values."""

import cmath
import random
from fractions import Fraction

import pytest

import lazyseries
from lazyseries import Series, SeriesMap, SeriesRing, exp, log, sqrt
from lazyseries.core.formulas.functions.table import FUNCTIONS
from tests.support import SEED, needs, numpy, rounds

OURS = {name: getattr(lazyseries, name) for name in FUNCTIONS if name in lazyseries.__all__}
OURS |= {
    "hypot": lambda f, g: sqrt(f**2 + g**2),
    "log1p": lambda f: log(1 + f),
    "expm1": lambda f: exp(f) - 1,
    "log10": lambda f: log(f, 10),
    "log2": lambda f: log(f, 2),
    "cbrt": lambda f: f ** Fraction(1, 3),
}
IN_NUMPY = {name: FUNCTIONS[name].name_in("numpy") if name in FUNCTIONS else name for name in OURS}
SHARED = [name for name in OURS if numpy and hasattr(numpy, IN_NUMPY[name] or "")]
S = SeriesRing("x, y")
x, y = S.gens


@needs("numpy")
def test_the_methods_are_those_of_the_table_and_are_written_out():
    (base,) = (kind for kind in Series.__mro__ if "sin" in vars(kind))
    assert {name for name in vars(base) if name[0] != "_"} == {IN_NUMPY[name] for name in SHARED}


def test_the_methods_need_no_numpy():
    assert (x + y).sin().truncate(4) == x + y - (x + y) ** 3 / 6
    assert (8 + x).cbrt().truncate(2) == 2 + x / 12
    assert x.log1p().expm1().agrees_with(x, 8)


@pytest.mark.parametrize("name", SHARED)
@pytest.mark.parametrize("case", range(rounds(1)))
def test_one_piece_of_code_serves_floats_and_series(name, case):
    draw, function = random.Random(f"{SEED} {name} {case}"), getattr(numpy, IN_NUMPY[name])
    starts = [draw.uniform(0.2, 0.8) + (name == "acosh") for _ in range(function.nin)]
    if name in ("atan2", "hypot", "cbrt"):
        starts = [draw.choice([-1, 1]) * c for c in starts]
    slopes = [draw.uniform(-1, 1) for _ in starts]

    def arguments(u, v):
        return [c + slope * u + u * v for c, slope in zip(starts, slopes, strict=True)]

    u, v = SeriesRing("u, v", "RR").gens
    f = function(*arguments(u, v))
    ours = OURS[name](*arguments(u, v)).truncate(4).to_dict()
    assert f.truncate(4).to_dict() == pytest.approx(ours, rel=1e-11, abs=1e-13)
    assert f.truncate(9)(0.004, -0.003) == pytest.approx(function(*arguments(0.004, -0.003)), 1e-11)
    entry = function(*(numpy.array([[g, g]]) for g in arguments(u, v)))[0, 1]
    assert entry.truncate(4) == f.truncate(4)


@pytest.mark.parametrize("name", SHARED)
@needs("flint", "sympy")
def test_exact_series(name):
    function, T = getattr(numpy, IN_NUMPY[name]), SeriesRing("x, y", lazyseries.QQ.constants())
    arguments = [T("3/2 + x + x*y" if name == "acosh" else "1/2 + x + x*y"), T("2 - y")]
    arguments = arguments[: function.nin]
    assert function(*arguments).agrees_with(OURS[name](*arguments), 3)


@needs("numpy")
def test_a_number_may_come_first():
    assert numpy.hypot(3, 4 + x).truncate(2) == 5 + x * Fraction(4, 5)
    assert numpy.hypot(numpy.array([3, 0]), 4 + x)[1].truncate(3) == 4 + x
    assert numpy.arctan2(0.0, SeriesRing("x", "RR")("-1 + x")).truncate(3) == cmath.pi


@needs("numpy")
def test_values_keep_their_digits_where_the_plain_formulas_would_not():
    (t,) = SeriesRing("t", "RR").gens
    assert numpy.log1p(1e-20 + t).coefficient(0) == numpy.expm1(1e-20 + t).coefficient(0) == 1e-20
    assert numpy.log2(8 + t).coefficient(0) == numpy.log10(1000 + t).coefficient(0) == 3
    for size in 1e-200, 1e200:
        length = numpy.hypot(3 * size + t, 4 * size)
        assert length.coefficients(2) == pytest.approx([5 * size, 0.6], rel=1e-14, abs=0)


@needs("numpy")
def test_an_array_on_the_left_gives_an_array_and_a_number_does_not():
    F, row = SeriesMap([x, y]), numpy.array([1, 2])
    for found in row * F, F * row, numpy.diag(row) @ F, row * numpy.array([x, y]):
        assert type(found) is numpy.ndarray and found.tolist() == [x, 2 * y]
    assert (row * x).tolist() == (x * row).tolist() == [x, 2 * x]
    assert (F.jacobian() @ numpy.array([x, y])).tolist() == [x, y]
    assert type(row[1] * F) is SeriesMap and row[1] * F == F + F
    assert type(row[1] * x) is Series and (row[1] + F).tolist() == [2 + x, 2 + y]
