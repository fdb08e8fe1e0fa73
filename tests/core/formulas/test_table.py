"""Each record of the table against mpmath, so that a new one is tested without a new test."""

import cmath
import math

import pytest

import lazyseries
from lazyseries import SeriesError, SeriesRing, expand
from lazyseries.core.formulas.functions.table import FUNCTIONS
from tests.support import needs

SIMPLE = [
    r
    for r in FUNCTIONS.values()
    if r.arities[0] == 1 and not (r.only_at or r.is_number or r.by_signs) and r.name != "revert"
]
each_record = pytest.mark.parametrize("record", SIMPLE, ids=lambda record: record.name)
ONLY_IN_FORMULAS = {"acot", "asec", "acsc", "acoth", "asech", "acsch", "log10", "log2"}
ONLY_IN_FORMULAS |= {"factorial", "dirichlet_eta", "log1p", "expm1"}


def law(text, **values):
    import mpmath

    from tests.differential.oracle import OTHERS

    return eval(text.replace("^", "**"), {**vars(mpmath), **OTHERS, **values})


def reference(record):
    return law(record.name_in("mpmath"))


@each_record
@needs("sympy")
def test_the_laws_of_a_record(record):
    import mpmath

    f = reference(record)
    definition = record.definition(None) if callable(record.definition) else record.definition
    for u in mpmath.mpf("0.3"), mpmath.mpc("-0.4", "0.7"), mpmath.mpc("1.5", "-2"):
        if definition:
            assert mpmath.almosteq(law(definition, u=u), f(u), 1e-12)
        if record.derivative:
            assert mpmath.almosteq(law(record.derivative, u=u, f=f(u)), mpmath.diff(f, u), 1e-10)
        if record.parity is not None:
            assert mpmath.almosteq(f(-u), (-1) ** record.parity * f(u), 1e-12)
        for instead in (singularity.instead for singularity in record.singularities):
            if instead and "near" not in instead:  # those are tested by their series
                assert mpmath.almosteq(law(instead, u=u), f(u), 1e-12)
        if record.poles and record.poles.instead:
            assert mpmath.almosteq(law(record.poles.instead(2), u=u), f(u), 1e-12)
    if record.centre:
        point, *first = record.centre
        assert [mpmath.nint(c) for c in mpmath.taylor(f, point, 1)] == first
    for c in (2.5, -2.5, -0.5, 2j, -2j) if record.across else ():
        if mpmath.im(law(record.cut, u=c)) == 0 and mpmath.re(law(record.cut, u=c)) < 0:
            near = (c + step * 1e-14 for step in (1, -1, 1j, -1j))
            u = min(near, key=lambda u: mpmath.im(law(record.cut, u=u)))
            across = law(record.across, f=f(c), c=mpmath.mpc(c), u=c)
            assert mpmath.almosteq(across, f(u), 1e-10)
    for formula, u in (record.infinity.above, 50), (record.infinity.below, -50):
        assert formula is None or mpmath.almosteq(law(formula, u=mpmath.mpf(u)), f(u), 1e-12)


@each_record
@needs("numpy", "flint", "sympy")
def test_the_names_in_other_libraries(record):
    import flint
    import numpy
    import sympy

    if (record.derivative or record.taylor) and not record.calls:
        u = 1.3 if record.name == "acosh" else 0.3
        value = complex(reference(record)(u))
        for library, module in {"numpy": numpy, "math": math, "sympy": sympy}.items():
            if name := record.name_in(library):
                assert cmath.isclose(complex(getattr(module, name)(u)), value)
        assert cmath.isclose(complex(getattr(flint.acb(u), record.name_in("acb"))()), value)


@each_record
@needs("flint", "sympy")
def test_python_and_formulas_have_the_same_functions(record):
    if record.name not in ONLY_IN_FORMULAS and not record.is_auxiliary:
        point = "4/3" if record.name == "acosh" else "1/3"
        x = expand("x", at=point, over=lazyseries.QQ.constants())
        assert getattr(lazyseries, record.name)(x).agrees_with(x.ring(f"{record.name}(x)"), 4)


@pytest.mark.parametrize("k", range(6))
def test_a_polylogarithm_of_negative_order_is_rational(k):
    assert expand(f"polylog(-{k}, x)").truncate(9).to_dict() == {(n,): n**k for n in range(1, 9)}
    assert expand(f"polylog(-{k}, x)", at=1).valuation(0) == -k - 1


@pytest.mark.parametrize(
    "build",
    [
        lambda: expand("x^x"),
        pytest.param(lambda: expand("(x + y)^y"), marks=needs("flint", "sympy")),
        lambda: expand("(1 + x)^(1/x^2)"),
        lambda: SeriesRing("x")("x^x"),
        lambda: SeriesRing("x")("x") ** SeriesRing("x")("x"),
        pytest.param(lambda: expand("x^a", parameters="a"), marks=needs("flint", "sympy")),
        pytest.param(lambda: expand("(x - 1)^a", parameters="a"), marks=needs("flint", "sympy")),
    ],
)
def test_the_error_of_a_power_speaks_of_the_power(build):
    with pytest.raises(SeriesError, match="power") as caught:
        build().truncate(2)
    assert "log" not in str(caught.value) and "exp(" not in str(caught.value)
