"""The special functions: at points, poles and cuts, over each ring, and through each way out."""

import math
import pickle
from fractions import Fraction

import pytest

from lazyseries import (
    CC,
    GF,
    QQ,
    RR,
    ParseError,
    SeriesError,
    SeriesRing,
    atan2,
    besselj,
    expand,
    gamma,
    invert,
    lambertw,
    log,
    polylog,
    solve_implicit,
)
from tests.calls import check_call
from tests.support import DATA, cases, needs

QI = QQ.extension("i^2 + 1")
with_constants = needs("flint", "sympy")
WORDS = "gamma", "zeta", "polylog", "LambertW", "bessel", "ellip", "atan2"
CASES = [case for case in cases("equations") if any(word in case["call"] for word in WORDS)]
#: Each has a power series at 3/10, at -3/10 or at both, and the first is real.
CALLS = [
    *(f"{name}(x)" for name in ("gamma", "loggamma", "digamma", "zeta", "lambertw", "erfc")),
    *["acosh(1 + x)", "ellipk(x)", "ellipe(x)", "besselj(2, x)", "besseli(-1, x)"],
    *["besselj(-3, x)", "polygamma(2, x)", "zetaderiv(1, x)", "binomial(x, 3)", "factorial(x)"],
    *["hypergeometric([1/2, 2], [3], x)", "hypergeometric([], [1/3], x)", "log(x, 3)"],
]


def value_at(formula, x, **names):
    from tests.differential import oracle, trees

    return oracle.value(trees.read(formula), {"x": x, **names})


def taylor(formula, point, count):
    """Return coefficients by Cauchy's integral, on a circle that is small beside any cut."""
    from tests.differential.oracle import mp

    with mp.workdps(90):
        radius, turns = mp.mpf(10) ** -3, mp.unitroots(count + 6)
        values = [value_at(formula, value_at(point, 0) + radius * w) for w in turns]
        sums = (mp.fdot(values, [w**-n for w in turns]) for n in range(count))
        return [complex(total / len(turns) / radius**n) for n, total in enumerate(sums)]


def numbers(f, count):
    return [complex(f.coefficient(n)) for n in range(count)]


@with_constants
@pytest.mark.parametrize("case", CASES, ids=lambda case: case["call"][:60])
def test_the_cases(case):
    check_call(case)


@needs("flint", "sympy", "numpy")
@pytest.mark.parametrize("formula", CALLS)
def test_each_ring_and_each_way_out(formula):
    import sympy

    expected = pytest.approx(taylor(formula, "3/10", 5), rel=1e-11, abs=1e-14)
    exact = expand(formula, at="3/10")
    general = expand(formula.replace("x", "(a + x)"), parameters="a")
    general.truncate(2)
    general = pickle.loads(pickle.dumps(general))
    for f in exact, expand(formula, at=0.3), general.subs(a="3/10"), general.subs(a=0.3):
        assert numbers(f, 5) == expected
    terms = general.truncate(3)
    for written in str(terms), terms.to_sympy():
        assert expand(written, "x", parameters="a").truncate(3) == terms
    total = sum(c * 0.5**n for n, c in enumerate(numbers(exact, 3)))
    assert general.to_function(3)(0.5, a=0.3) == pytest.approx(total)
    assert complex(sympy.N(terms.to_sympy().subs({"x": 0.5, "a": 0.3}))) == pytest.approx(total)
    off_axis = pytest.approx(taylor(formula, "1/4 + i/2", 5), rel=1e-11, abs=1e-14)
    assert numbers(expand(formula, at=0.25 + 0.5j, over=CC), 5) == off_axis


@with_constants
@pytest.mark.parametrize(
    "formula",
    [
        *["gamma(x)", "gamma(x - 2)", "1/gamma(x^2 - 1)", "digamma(x - 3)", "polygamma(2, x - 1)"],
        *["zeta(1 + x)", "zetaderiv(2, 1 - x)", "zeta(x)", "zeta(x - 2)", "gamma(sqrt(x))"],
        *["lambertw(x - exp(-1))", "lambertw(-x - exp(-1))", "lambertw(-i*x - exp(-1))"],
        *["acosh(1 + x)", "acosh(1 - x)", "acosh(x - 1)", "acosh(-1 - x)", "acosh(-1 - i*x)"],
        *["besselj(1, sqrt(x))", "besseli(2, sqrt(x))", "polylog(-1/2, x)", "acot(x)", "acot(-x)"],
        *["atan2(x, -1)", "atan2(-x, -1)", "atan2(-1, x)", "atan2(x, -x)", "atan2(-1/x, 1)"],
        *["lgamma(x - 1/2)", "binomial(1/2, x)", "binomial(x, 1/2)", "asech(1 - x)"],
        *(
            f"{call}{point} {side} i*x)"
            for side in "+-"
            for call, point in [
                *[("loggamma(", "-5/2"), ("lambertw(", "-2"), ("ellipk(", "3"), ("ellipe(", "3")],
                *[("acosh(", "1/2"), ("acosh(", "-3"), ("polylog(2, ", "3")],
            ]
        ),
    ],
)
def test_poles_branch_points_and_both_sides_of_cuts(formula):
    from tests.differential.oracle import mp

    terms = expand(formula, "x", over=QI).truncate(3).to_dict()
    with mp.workdps(60):
        x = mp.mpf(10) ** -6
        exact = {m: value_at(str(c), x) * x ** mp.mpf(float(m[0])) for m, c in terms.items()}
        assert abs(sum(exact.values()) - value_at(formula, x)) < 1000 * x**3


@needs("flint", "sympy", "numpy")
def test_floats_keep_their_digits_where_a_recurrence_would_not():
    import mpmath

    f = expand("besselj(0, x)", at=0.5)
    assert f.coefficient(60) == pytest.approx(
        float(mpmath.besselj(0, 0.5, derivative=60) / mpmath.factorial(60)), rel=1e-13, abs=0
    )
    assert expand("digamma(x)", at=1.0).coefficient(200) == pytest.approx(-1)
    assert expand("gamma(x)", at=-2, over=RR).coefficient(-1) == 0.5


def test_rational_series_need_no_extra_and_take_any_characteristic():
    w = [Fraction((-n) ** (n - 1), math.factorial(n)) for n in range(1, 7)]
    j = [
        Fraction((-1) ** m, 2 * 4**m * math.factorial(m) * math.factorial(m + 1)) for m in range(3)
    ]
    for field in QQ, GF(7):
        (x,) = SeriesRing("x", field).gens
        assert [lambertw(x).coefficient(n) for n in range(1, 7)] == list(map(field, w))
        assert [besselj(1, x).coefficient(2 * m + 1) for m in range(3)] == list(map(field, j))
        assert expand("gamma(5)*x + binomial(x, 2)", over=field) == 24 * x + x * (x - 1) / 2
    assert invert("lambertw(x)").agrees_with(expand("x*exp(x)"), 9)
    with pytest.raises(SeriesError, match="degree 8"):
        expand("lambertw(x)", over=GF(7)).truncate(9)


@with_constants
def test_binomials_are_those_of_mpmath():
    import mpmath

    halves = [Fraction(n, 2) for n in range(-6, 7)]
    for n, k in ((n, k) for n in halves for k in halves):
        expected = mpmath.binomial(float(n), float(k))
        if mpmath.isfinite(expected):
            value = expand(f"x + binomial({n}, {k})").coefficient(0)
            assert complex(value) == pytest.approx(complex(expected)), (n, k)


@with_constants
def test_python_names_widen_and_stay_lazy():
    R = SeriesRing("x, y")
    x, y = R.gens
    assert atan2(y, 1 + x).ring == R and atan2(y, 1 + x).agrees_with(R("atan(y/(1 + x))"), 5)
    assert numbers(atan2(1, expand("x")), 2) == pytest.approx([math.pi / 2, -1])
    assert numbers(log(expand("8 + x"), 2), 1) == [3]
    assert numbers(polylog(Fraction(1, 2), expand("x")), 5)[4] == 0.5
    assert (gamma(2 + x + y) / gamma(1 + x + y)).agrees_with(1 + x + y, 5)
    assert expand("(x + y)*gamma(x + y)").agrees_with(gamma(1 + x + y), 4)
    w = R.undefined(valuation=1)
    w.define(x * besselj(0, w))
    assert w.truncate(4) == (x - x**3 / 4).truncate(4)
    u = solve_implicit("u = x*gamma(1 + u)", "u")["u"]
    assert complex(u.coefficient(2)) == pytest.approx(-0.5772156649015329)


@with_constants
@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ("gamma(1 + x)", "Gamma[1 + x]; GAMMA(1 + x); tgamma(1 + x); Γ(1 + x); x!"),
        ("loggamma(2 + x)", "LogGamma[2 + x]; lnGAMMA(2 + x); gammaln(2 + x)"),
        ("digamma(1 + x)", "PolyGamma[1 + x]; PolyGamma[0, 1 + x]; Psi(1 + x); Psi(0, 1 + x)"),
        ("lambertw(x)", "ProductLog[x]; LambertW(x)"),
        ("besselj(1, x) + besseli(0, x)", "BesselJ[1, x] + BesselI[0, x]; jv(1, x) + iv(0, x)"),
        ("ellipk(x)", "EllipticK[x]; elliptic_k(x)"),
        ("log2(1 + x)", "log(1 + x, 2); Log[2, 1 + x]; Log2[1 + x]"),
        ("atan2(x, 2)", "arctan2(x, 2); arctan(x, 2)"),
        ("10*x", "Binomial[5, 2]*x; nchoosek(5, 2)*x"),
        ("EulerGamma*x", "S.EulerGamma*x; -Psi(1)*x"),
        ("acot(1 + x) + zeta(3)", "ArcCot[1 + x] + Zeta[3]"),
    ],
)
def test_spellings(ours, theirs):
    for text in theirs.split("; "):
        assert expand(text).agrees_with(expand(ours), 4), text


def test_a_letter_with_an_index_stays_a_variable():
    assert expand("gamma[1] + Psi[2]*Gamma[5]") == expand("gamma1 + 24*Psi2")


@pytest.mark.parametrize(
    "text", ["EllipticK(x)", "2EllipticE (x)", "arccot(x)", "Log[2, 1 + x]", "Zeta(1, x)"]
)
def test_what_another_system_means_otherwise_is_refused(text):
    with pytest.raises(ParseError, match=r"Maple|base first|argument"):
        SeriesRing("x")(text)


@with_constants
@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        *[(f, "logarithmic") for f in ("loggamma(x - 1)", "ellipk(1 - x)", "ellipe(1 - x)")],
        *[(f, "logarithmic") for f in ("lambertw(1/x)", "acosh(1/x)", "digamma(1/x)")],
        *[(f, "essential") for f in ("gamma(1/x)", "erfc(1/x)", "besselj(0, 1/x)", "zeta(1/x)")],
        ("polylog(3/2, 1/2 + x)", "only around 0"),
        ("besselj(1/2, x)", "whole number"),
        ("polygamma(-1, 1 + x)", "from 0 up"),
        ("x + gamma(-1)", "infinite"),
        ("x + gamma(sin(2) - 2*sin(1)*cos(1) - 1)", "infinite"),
        ("x + atan2(0, 0)", "both arguments"),
        ("stieltjes(x)", "whole number"),
        ("hypergeometric([1, 1], [], 1/2 + x)", "diverges"),
        ("hypergeometric([1, 1], [2], 2 + x)", "cut"),
    ],
)
def test_refusals_name_their_cause(formula, cause):
    with pytest.raises(SeriesError, match=cause):
        expand(formula).truncate(3)


@needs("flint", "sympy", "numpy")
def test_arrays_as_parameters():
    f = expand("x*hypergeometric([a, 1], [2], 1/2)", parameters="a").to_function(2)
    assert list(f(1, a=[1, 2])) == pytest.approx([2 * math.log(2), 2])
    g = expand("x*gamma(a)", parameters="a").to_function(2)
    assert list(g(1, a=[4, -1])) == pytest.approx([6, math.nan], nan_ok=True)


@with_constants
def test_released_pickles_with_special_constants_open():
    """The release wrote polylog(3, x) at -1 and polylog(2, x) at i, with SymPy's constants."""
    stored = (DATA / "constants_2.pickle").read_bytes()
    assert b"dirichlet_eta(3)" in stored and b"Catalan" in stored
    f, g = pickle.loads(stored)
    assert numbers(f, 4) == pytest.approx(taylor("polylog(3, x)", "-1", 4))
    assert numbers(g, 4) == pytest.approx(taylor("polylog(2, x)", "i", 4))


@with_constants
def test_code_calls_the_standard_library_or_refuses():
    f = expand("gamma(a)*x + erfc(a)", parameters="a")
    assert "tgamma(" in f.to_code(2, "c") and "erfc(" in f.to_code(2, "c")
    names = {}
    exec(f.to_code(2, "python", name="f"), names)
    assert names["f"](2.0, 0.5) == pytest.approx(2 * math.sqrt(math.pi) + math.erfc(0.5))
    with pytest.raises(SeriesError, match="digamma cannot be written"):
        expand("gamma(a + x)", parameters="a").to_code(2, "c")
    with pytest.raises(SeriesError):
        expand("gamma(a + x)", parameters="a").subs(a=-1).truncate(2)


@pytest.mark.parametrize(
    ("call", "closed_form"),
    [
        ("Hypergeometric2F1[1/2, 1, 3/2, -x^2]", "atan(x)/x"),
        ("hyp1f1(1, 2, x)", "(exp(x) - 1)/x"),
        ("Hypergeometric0F1[1/2, x^2/4]", "cosh(x)"),
    ],
)
def test_hypergeometric_functions_without_lists(call, closed_form):
    assert expand(call).agrees_with(expand(closed_form), 9)


def test_sympys_tuple_of_one_is_a_list():
    assert expand("x*hyper((1, 1), (2,), x)").agrees_with(expand("-log(1 - x)"), 9)


@needs("flint", "sympy")
def test_maples_logarithm_has_its_base_in_square_brackets():
    assert float(expand("log[2](1 + x)").coefficient(1)) == pytest.approx(1 / math.log(2))


@with_constants
@pytest.mark.parametrize(
    "call",
    [
        "hyp1f1(a, a, 1 + x)",
        "hyp1f1(a, 2*a, x)",
        "hyp2f1(a, 1, a, x)",
        "hyp1f1(a, a, exp(x) - 1)",
        "hyp2f1(-3, a, a, 2 + x)",
        "hyp2f1(-3, a, a, 2) + x",
        "hyp1f1(a, 2*a, 1/3)*x",
    ],
)
def test_a_lower_parameter_that_cancels_keeps_its_condition(call):
    f = expand(call, parameters="a")
    for g in (f, pickle.loads(pickle.dumps(f))):
        for value in (-2, "-log(4)/log(2)"):
            with pytest.raises(SeriesError, match="is not 0, -1, -2"):
                g.subs(a=value).truncate(6)
        with pytest.raises(SeriesError, match="is not 0, -1, -2"):
            g.to_function(6)(0.01, a=-2.0)
    mpmath = pytest.importorskip("mpmath")
    right = eval(call, vars(mpmath), {"a": -2.25, "x": 0.01})
    assert f.to_function(8)(0.01, a=-2.25) == pytest.approx(float(right), rel=1e-9)
    assert f.subs(a="-9/4").to_function(8)(0.01) == pytest.approx(float(right), rel=1e-9)


@needs("flint")
def test_independent_hypergeometric_parameters_need_no_condition_at_zero():
    f = expand("hyp1f1(a, b, x)", parameters="a, b")
    assert f.conditions == ()
    assert f.subs(a=-2, b=-4).coefficient(2) == Fraction(1, 12)


@pytest.mark.parametrize(
    ("call", "at", "polynomial"),
    [
        ("hyp1f1(-2, 1, x)", "inf", "1 - 2*x + x^2/2"),  # Laguerre's
        ("hyp2f1(-3, 4, 1, (1 - 1/x)/2)", 0, "(5/x^3 - 3/x)/2"),  # Legendre's
        ("hypergeometric([-2, 1], [], 1/sqrt(x))", 0, "1 - 2/sqrt(x) + 2/x"),
        ("hyp1f1(0, 3, 1/x) + x", 0, "1 + x"),
    ],
)
def test_a_hypergeometric_polynomial_takes_an_infinite_argument(call, at, polynomial):
    assert expand(call, at=at).agrees_with(expand(polynomial, at=at), 9)


@with_constants
def test_a_hypergeometric_constant_that_sympy_cannot_compare():
    mpmath = pytest.importorskip("mpmath")
    f = expand("log(hyp2f1(i, i, i, sech(x)))", at="-2 - i", over=QI)
    right = -1j * mpmath.log(1 - mpmath.sech(-2 - 1j))
    assert complex(f.coefficient(0)) == pytest.approx(complex(right))


@with_constants
def test_a_constant_on_which_sympy_goes_round_in_a_circle():
    mpmath = pytest.importorskip("mpmath")
    f = expand("polylog(1/2, (x - pi/2)*asec(log(erf(i))))", at="pi/2", over=QI)
    right = mpmath.asec(mpmath.log(mpmath.erf(1j)))
    assert complex(f.coefficient(1)) == pytest.approx(complex(right))
