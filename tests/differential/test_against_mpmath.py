"""A few cases of the differential test, and the proof that its checks can fail."""

import signal

import pytest

from lazyseries import PuiseuxRing, Series, expand
from tests.support import SEED, needs, rounds

pytest.importorskip("mpmath")

from tests.differential import checks, oracle
from tests.differential.generator import Case, draw
from tests.differential.trees import read

pytestmark = [
    needs("flint", "sympy"),
    pytest.mark.skipif(not hasattr(signal, "SIGPROF"), reason="needs a timer of CPU time"),
]


# The limit on time may strike in a finalizer, where it is lost. It then strikes again.
@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
def test_random_formulas_agree_with_mpmath():
    cases = [draw(SEED, index) for index in range(rounds(60))]
    judged = [(case, checks.judge(case, 2)) for case in cases]
    bad = [pair for pair in judged if pair[1].kind in (checks.WRONG, checks.TRACEBACK)]
    assert not bad, "\n".join(checks.report(*pair) for pair in bad)
    assert sum(verdict.kind == checks.RIGHT for _, verdict in judged) > len(cases) / 2


@pytest.mark.parametrize(
    "case",
    [
        Case(read("exp(i*x)"), "pi/3", is_complex=True),
        Case(read("sqrt(a^2 + x)"), values=(("a", "-2", "-1 + i"),)),
        Case(read("1/(1 + sqrt(a) + x)"), values=(("a", "100001/100000", "1 + i"),)),
    ],
    ids=str,
)
def test_branches_and_false_poles(case):
    verdict = checks.judge(case, 20)
    assert verdict.kind in (checks.RIGHT, checks.CONDITION), checks.report(case, verdict)


@pytest.mark.parametrize(
    ("formula", "point", "forged"),
    [
        ("exp(x)", "0", "exp(x) + x^2/10^6"),
        ("sqrt(x^2 + 1)", "-inf", "-sqrt(x^2 + 1)"),
        ("acos(x)", "1", "acos(x) + (1 - x)^(3/2)/1000"),
    ],
)
def test_a_forged_series_is_caught(monkeypatch, formula, point, forged):
    case = Case(read(formula), point)
    assert checks.judge(case, 20).kind == checks.RIGHT
    monkeypatch.setattr(checks, "expand", lambda _, *rest, **named: expand(forged, *rest, **named))
    assert checks.judge(case, 20)[:2] == (checks.WRONG, "as it stands")


@pytest.mark.parametrize(
    ("formulas", "expected"),
    [
        ("cot(x); x^(1/3) + sqrt(x); acos(1 - x); atan(1/x); log(sin(x)/x); x - x; 2^x", True),
        ("log(x); exp(-1/x); sin(1/x); tanh(1/x); x^pi; x^x; polylog(3, 1 - x); sqrt(-x)", False),
    ],
)
def test_the_oracle_knows_what_has_an_expansion(formulas, expected):
    for formula in formulas.split(";"):
        assert oracle.has_expansion(read(formula), "0", 1, {}, real=True) == expected, formula


def test_the_oracle_tells_a_rounded_zero_from_a_small_value():
    assert oracle.value(read("sin(137*pi)"), {}) == 0 != oracle.value(read("exp(-600)"), {})
    with pytest.raises(oracle.Undefined):
        oracle.value(read("cot(137*pi)"), {})


def test_an_inverse_on_the_wrong_side_is_caught(monkeypatch):
    case = Case(read("x^2 + x^3"))
    assert checks.judge(case, 20).kind == checks.RIGHT
    other = PuiseuxRing("x", below=True)("x^2 + x^3").local_inverse("y")
    monkeypatch.setattr(Series, "local_inverse", lambda *_: other)
    assert checks.judge(case, 20)[:2] == (checks.WRONG, "local_inverse")


def test_a_constant_that_sympy_fails_to_compare():
    case = Case(read("cos(log(x, cosh(x)))"), "-2 - i", is_complex=True)
    assert checks.judge(case, 20).kind == checks.RIGHT
