"""The runner of the case files whose cases are calls. Each file describes the format."""

import pickle
import warnings
from fractions import Fraction

import pytest
from gmpy2 import mpq

import lazyseries
from lazyseries import QQ, ReadingWarning, SeriesError
from tests.support import cases, needs, numpy, sympy

NAMES = {
    **{name: getattr(lazyseries, name) for name in lazyseries.__all__},
    **{"sympy": sympy, "numpy": numpy, "Fraction": Fraction, "QI": QQ.extension("i^2 + 1")},
    "again": lambda value: pickle.loads(pickle.dumps(value)),
}
#: Beside the relative tolerance, what counts as 0.
TINY = 1e-12
#: This leaves A(0) free. Its cases do not list the warning that 0 is taken.
FREE_START = "= x + A(x^2)"
PRELUDE = "R = SeriesRing('z'); (z,) = R.gens; S = SeriesRing('x, y'); x, y = S.gens\n"
#: By a word in a call, the extra that it needs.
EXTRAS = {"numpy": "numpy", "sympy": "sympy"} | dict.fromkeys(["parameters", "y^y", "W/x"], "flint")


def each_call(name, without=()):
    """Run a test on the cases of a file, apart from those whose call holds a text of `without`."""
    chosen = [case for case in cases(name) if not any(text in case["call"] for text in without)]
    return pytest.mark.parametrize("case", chosen, ids=lambda case: case["call"][:60])


def number(value):
    """Return a coefficient or a number as a complex."""
    try:
        return complex(value)
    except TypeError:
        return complex(sympy.sympify(str(value).replace("^", "**"), {"i": sympy.I}))


def check_call(case):
    """Assert that a call gives what the case says, and warns only if it says so."""
    names = dict(NAMES)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", ReadingWarning)
        if "raises" in case:
            with pytest.raises(SeriesError) as error:
                eval(case["call"], names)
            assert case["raises"] in str(error.value)
            return
        try:
            exec(case.get("setup", ""), names)
            _check_result(eval(case["call"], names), case)
        except SeriesError:
            if not case.get("or_refused"):
                raise
            return
    messages = [str(warning.message) for warning in caught]
    if FREE_START in case["call"]:
        case = {"warns": "free", **case}
    assert any(case["warns"] in text for text in messages) if "warns" in case else not messages


def _check_result(result, case):
    def near(text):
        tiny = 0 if "within" in case and complex(text) else TINY
        return pytest.approx(complex(text), rel=case.get("within", 1e-9), abs=tiny)

    for exponent, text in case.get("terms", {}).items():
        power = Fraction(exponent) if "/" in exponent else int(exponent)
        assert number(result.coefficient(power)) == near(text), f"at the exponent {exponent}"
    if "value" in case:
        assert number(result) == near(case["value"])
    if "true" in case:
        assert result is True
    if "values" in case:
        left = list(map(number, result))
        for text in case["values"]:
            assert near(text) in left
            left.remove(near(text))
        assert not left


def each_exact_call(name):
    """Run a test on the cases of a file that have a `setup`, and give `exact` coefficients."""

    def marked(case):
        text = case.get("setup", "") + case["call"]
        extras = [extra for word, extra in EXTRAS.items() if word in text]
        return pytest.param(case, id=case["call"][:60], marks=needs(*extras))

    return pytest.mark.parametrize("case", list(map(marked, cases(name))))


def check_exact_call(case):
    """Assert that such a call gives what the case says."""
    names = dict(NAMES)
    exec(PRELUDE + case.get("setup", ""), names)
    if "raises" in case:
        with pytest.raises(SeriesError, match=case["raises"]):
            eval(case["call"], names)
        return
    try:
        result = eval(case["call"], names)
    except SeriesError:
        if case.get("or_refused"):
            return
        raise
    if "value" in case:
        assert number(result) == number(case["value"])
        return
    assert result is True or "exact" in case
    for exponents, c in case.get("exact", {}).items():
        assert result.coefficient(*map(int, exponents.split(","))) == mpq(c)
