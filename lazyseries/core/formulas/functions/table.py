"""The functions of formulas. To add one, add its record."""

from __future__ import annotations

import math
import re
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any

from gmpy2 import mpq

from ..binding import parse
from ..signatures import Misreading, Signatures
from ..tree import Tree
from . import cases, libraries
from .records import (
    Centre,
    Coefficients,
    Contiguous,
    Function,
    Infinity,
    Kind,
    OnlyAt,
    Poles,
    Singularity,
    Square,
    TaylorRecurrence,
)

_THROUGH_ZERO, _FLAT_AT_ONE = Centre(0, 0, 1), Centre(0, 1, 0)
_LIKE_A_LOGARITHM = Infinity(Kind.LOGARITHM)
_OF_LOGGAMMA = Coefficients("polygamma(n - 1, u)/factorial(n)")

#: A difference from 1 that is smaller than this has lost three digits.
_NEAR = 1e-3
#: So far from the axis on which they are periodic, sin and cos are nearly one exponential.
_FAR = 3


def _everywhere(c: complex) -> bool:
    return True


def _off_zero(c: complex) -> bool:
    return c != 0


def _near_one(c: complex) -> bool:
    return abs(1 - c * c) < _NEAR


def _near_i(c: complex) -> bool:
    return abs(1 + c * c) < _NEAR


def _far_up_or_down(c: complex) -> bool:
    return abs(c.imag) > _FAR


def _far_left_or_right(c: complex) -> bool:
    return abs(c.real) > _FAR


def _reserved(name: str, **laws: Any) -> Function:
    """Return the record of a function whose name no variable may have."""
    return Function(name, is_reserved=True, **laws)


def _operator(name: str, *arities: int) -> Function:
    """Return the record of an operator, which an algebra applies by a method of its own."""
    return Function(name, arities=arities, has_own_series=True, elsewhere={"mpmath": None})


def _arc(name: str, **laws: Any) -> Function:
    """Return the record of an inverse function such as asin, which is also arcsin and arsin."""
    spellings = (f"arc{name[1:]}", f"ar{name[1:]}")
    record = Function(name, spellings, is_reserved=True, elsewhere={"numpy": spellings[0]})
    return replace(record, **laws)


def _reciprocal_arc(name: str, of: str, at_zero: str | None = None, **laws: Any) -> Function:
    """Return the record of a function such as asec, which is acos(1/u)."""

    def definition(u: mpq | None) -> str:
        return at_zero if at_zero and u == 0 else f"{of}(1/u)"

    def at_reciprocal(formula: str | None) -> str:
        return re.sub(r"\b[uc]\b", r"(1/\g<0>)", formula or "")

    (inner,) = (record for record in _RECORDS if record.name == of)
    laws |= {"cut": at_reciprocal(inner.cut), "across": at_reciprocal(inner.across)}
    return _arc(name, is_reserved=False, definition=definition, cancels=_off_zero, **laws)


def _special(name: str, *spellings: str, **laws: Any) -> Function:
    """Return the record of a function that NumPy, Python and C lack, unless `elsewhere` says so."""
    elsewhere = {"numpy": None, "math": None, "c": None, **laws.pop("elsewhere", {})}
    arities = laws.pop("arities", (1 + len(laws.get("settings", ())),))
    return Function(name, spellings, arities, elsewhere=elsewhere, **laws)


def _hypergeometric(kind: str, arguments: str) -> Function:
    """Return a function such as 2F1, whose parameters stand in no lists."""
    arity, definition = int(kind[0]) + int(kind[2]) + 1, f"hypergeometric({arguments})"
    return Function(f"hyp{kind}", (f"Hypergeometric{kind}",), (arity,), definition=definition)


def _bessel(letter: str, sign: str) -> Function:
    """Return J or I, which solve u^2*f'' + u*f' + (sign*u^2 - k^2)*f = 0."""
    name = f"bessel{letter}"
    return _special(
        name,
        *(f"bessel_{letter}", f"{letter}v"),
        settings=("whole",),
        definition=partial(cases.bessel, name),
        taylor=TaylorRecurrence(
            slope=f"k*a1/u - {sign}*{name}(k + 1, u)",
            step=f"-(u*(n - 1)*(2*n - 3)*a1 + ((n - 2)^2 - k^2)*a2 + {sign}*(u*u*a2 + 2*u*a3 + a4))"
            "/(u*u*n*(n - 1))",
            near_zero=f"(u/2)^k/factorial(k)*hypergeometric([], [k + 1], -{sign}*u*u/4)",
        ),
        parity="k",
        elsewhere={"acb": f"bessel_{letter}"},
    )


def _elliptic(letter: str, values: dict[int, str], **laws: Any) -> Function:
    """Return a complete elliptic integral, as a function of the square of the modulus."""
    spelling, maples = f"elliptic_{letter}", f"Elliptic{letter.upper()}"
    doubt = (
        f"Maple's {maples}(k) takes the modulus, and Mathematica's {maples}[m] its square. "
        f"Write ellip{letter}(k^2) or ellip{letter}(m)"
    )
    return _special(
        f"ellip{letter}",
        *(spelling, maples),
        misreadings=(Misreading(f"{maples}(", 1, doubt),),
        definition=values.get,
        needs_constants=True,
        infinity=_LIKE_A_LOGARITHM,
        cut="1 - u",
        elsewhere={"sympy": spelling, "acb": spelling},
        **laws,
    )


_RECORDS = [
    Function("pi", ("π",), arities=(0,), has_own_series=True),
    Function("factorial", definition=cases.factorial),
    _reserved("sqrt", spellings=("√",), definition="u^(1/2)"),
    _reserved("exp", derivative="f", centre=Centre(0, 1, 1)),
    _reserved(
        "log",
        spellings=("ln",),
        arities=(1, 2),
        overload="log(u)/log(v)",
        misreadings=(Misreading("Log[", 2, "Log[b, x] has the base first. Write log(x, b)"),),
        derivative="1/u",
        centre=Centre(1, 0, 1),
        singularities=(Singularity("u", Kind.LOGARITHM),),
        infinity=_LIKE_A_LOGARITHM,
        cut="u",
        across="f - 2*pi*sqrt(-1)",
    ),
    _reserved("sin", derivative="cos(u)", centre=_THROUGH_ZERO, parity=1),
    _reserved("cos", derivative="-sin(u)", centre=_FLAT_AT_ONE, parity=0, square=Square("sin", -1)),
    _reserved(
        "tan",
        derivative="1 + f*f",
        slope="(1/cos(u))^2",
        centre=_THROUGH_ZERO,
        parity=1,
        singularities=(Singularity("cos(u)", Kind.POLE, "sin(u)/cos(u)"),),
    ),
    Function("cot", ("cotan",), definition="cos(u)/sin(u)", cancels=_far_up_or_down),
    Function("sec", definition="1/cos(u)", cancels=_far_up_or_down),
    Function("csc", ("cosec",), definition="1/sin(u)", cancels=_far_up_or_down),
    _reserved("sinh", derivative="cosh(u)", centre=_THROUGH_ZERO, parity=1),
    _reserved(
        "cosh", derivative="sinh(u)", centre=_FLAT_AT_ONE, parity=0, square=Square("sinh", 1)
    ),
    _reserved(
        "tanh",
        derivative="1 - f*f",
        slope="(1/cosh(u))^2",
        centre=_THROUGH_ZERO,
        parity=1,
        singularities=(Singularity("cosh(u)", Kind.POLE, "sinh(u)/cosh(u)"),),
    ),
    Function("coth", definition="1/tanh(u)", cancels=lambda c: c.imag != 0),
    Function("sech", definition="1/cosh(u)", cancels=_far_left_or_right, square=Square("tanh", -1)),
    Function("csch", definition="1/sinh(u)", cancels=_far_left_or_right),
    _arc(
        "asin",
        derivative="1/sqrt(1 - u*u)",
        cancels=_near_one,
        centre=_THROUGH_ZERO,
        parity=1,
        singularities=(
            Singularity("1 - u", Kind.ROOT, "pi/2 - 2*asin(sqrt((1 - u)/2))"),
            Singularity("1 + u", Kind.ROOT, "2*asin(sqrt((1 + u)/2)) - pi/2"),
        ),
        across="pi*c/sqrt(c*c) - f",
        infinity=_LIKE_A_LOGARITHM,
        cut="1 - u*u",
    ),
    _arc(
        "acos",
        is_reserved=False,
        derivative="-(1/sqrt(1 - u*u))",
        cancels=_near_one,
        needs_constants=True,
        singularities=(
            Singularity("1 - u", Kind.ROOT, "2*asin(sqrt((1 - u)/2))"),
            Singularity("1 + u", Kind.ROOT, "pi - 2*asin(sqrt((1 + u)/2))"),
        ),
        across="pi - pi*c/sqrt(c*c) - f",
        infinity=_LIKE_A_LOGARITHM,
        cut="1 - u*u",
    ),
    _arc(
        "atan",
        derivative="1/(1 + u*u)",
        cancels=_near_i,
        centre=_THROUGH_ZERO,
        parity=1,
        singularities=(Singularity("1 + u*u", Kind.LOGARITHM),),
        infinity=Infinity(Kind.NOT_KNOWN, "pi/2 - atan(1/u)", "-pi/2 - atan(1/u)"),
        across="f - pi*c/sqrt(c*c)",
        cut="1 + u*u",
    ),
    _arc(
        "asinh",
        derivative="1/sqrt(1 + u*u)",
        cancels=_near_i,
        centre=_THROUGH_ZERO,
        parity=1,
        singularities=(Singularity("1 + u*u", Kind.ROOT, "sqrt(-1)*asin(u/sqrt(-1))"),),
        across="pi*sqrt(-1)*c/sqrt(c*c) - f",
        infinity=_LIKE_A_LOGARITHM,
        cut="1 + u*u",
    ),
    _arc(
        "atanh",
        derivative="1/(1 - u*u)",
        cancels=_near_one,
        centre=_THROUGH_ZERO,
        parity=1,
        singularities=(Singularity("1 - u*u", Kind.LOGARITHM),),
        infinity=Infinity(
            above="atanh(1/u) - pi*sqrt(-1)/2",
            below="atanh(1/u) + pi*sqrt(-1)/2",
            instead="sqrt(-1)*atan(u/sqrt(-1))",
            kind=Kind.NOT_KNOWN,
        ),
        cut="1 - u*u",
        across="f + pi*sqrt(-1)*c/sqrt(c*c)",
    ),
    Function(
        "erf",
        derivative="2/sqrt(pi)*exp(-(u*u))",
        needs_constants=True,
        parity=1,
        elsewhere={"numpy": None},
    ),
    Function(
        "polylog",
        arities=(2,),
        settings=("rational",),
        definition=cases.polylog,
        cancels=_off_zero,
        has_own_series=True,
        centre=_THROUGH_ZERO,
        singularities=(Singularity("1 - u", Kind.LOGARITHM, is_finite=True),),
        infinity=_LIKE_A_LOGARITHM,
        cut="1 - u",
        across="f + 2*pi*sqrt(-1)*log(u)^(k - 1)/factorial(k - 1)",
        elsewhere={"numpy": None, "math": None, "c": None},
    ),
    Function(
        "hypergeometric",
        ("hyper", "hypergeom", "HypergeometricPFQ"),
        arities=(3,),
        settings=("list", "list"),
        has_own_series=True,
        taylor=Contiguous(),
        calls={"acb": libraries.hypergeometric_in_flint},
        infinity=Infinity(Kind.NOT_KNOWN),
        elsewhere={"sympy": "hyper", "mpmath": "hyper", "numpy": None, "math": None, "c": None},
    ),
    _hypergeometric("0f1", "[], [u], v"),
    _hypergeometric("1f1", "[u], [v], w"),
    _hypergeometric("2f1", "[u, v], [w], z"),
    _operator("diff", 2, 3, 4, 5, 6, 7),
    *(_operator(name, 2, 4) for name in ("integral", "sum", "product")),
    replace(_operator("revert", 1), spellings=("Series_Reversion", "serreverse", "InverseSeries")),
    Function(
        "root_of", arities=(2,), settings=("list",), is_number=True, elsewhere={"mpmath": None}
    ),
    _arc(
        "acosh",
        is_reserved=False,
        derivative="1/(sqrt(u - 1)*sqrt(u + 1))",
        cancels=lambda c: abs(c) < _NEAR,
        needs_constants=True,
        singularities=(
            Singularity("u - 1", Kind.ROOT, "2*asinh(sqrt((u - 1)/2))"),
            Singularity("u + 1", Kind.ROOT, "sqrt(u - 1)/sqrt(1 - u)*acos(u)"),
        ),
        infinity=_LIKE_A_LOGARITHM,
        cut="u - 1",
        across="(c + 1)/sqrt((c + 1)^2)*(pi*sqrt(-1) - f) - pi*sqrt(-1)",
    ),
]
_RECORDS += [  # which may look up those above
    _reciprocal_arc(
        "acot",
        "atan",
        at_zero="pi/2",
        misreadings=(
            Misreading(
                "arccot(",
                1,
                "Maple's arccot(x) is pi/2 - atan(x), and that of other systems is atan(1/x). "
                "Write one of those",
            ),
        ),
    ),
    _reciprocal_arc("asec", "acos"),
    _reciprocal_arc("acsc", "asin"),
    _reciprocal_arc("acoth", "atanh", at_zero="pi*sqrt(-1)/2"),
    _reciprocal_arc("asech", "acosh"),
    _reciprocal_arc("acsch", "asinh"),
    Function(
        "atan2",
        ("arctan2",),
        (2,),
        by_signs=cases.atan2,
        cancels=_off_zero,
        by_values=cases.atan2_by_values,
        elsewhere={"numpy": "arctan2"},
    ),
    Function(
        "hypot",
        arities=(2,),
        definition="sqrt(u^2 + v^2)",
        cancels=_off_zero,
        by_values=cases.hypot_by_values,
        cut="u^2 + v^2",
        across="-f",
        elsewhere={"mpmath": None, "sympy": None},  # that of mpmath takes no complex number
    ),
    Function(
        "expm1",
        ("exp_m1",),
        definition="exp(u) - 1",
        derivative="exp(u)",
        centre=_THROUGH_ZERO,
        elsewhere={"sympy": None},
    ),
    Function(
        "log1p",
        ("ln_1p",),
        definition="log(1 + u)",
        derivative="1/(1 + u)",
        centre=_THROUGH_ZERO,
        singularities=(Singularity("1 + u", Kind.LOGARITHM),),
        infinity=_LIKE_A_LOGARITHM,
        cut="1 + u",
        across="f - 2*pi*sqrt(-1)",
        elsewhere={"sympy": None},
    ),
    Function("log10", definition="log(u)/log(10)"),
    Function("log2", definition="log(u)/log(2)"),
    _special(
        "erfc",
        derivative="-(2/sqrt(pi)*exp(-(u*u)))",
        needs_constants=True,
        elsewhere={"math": "erfc", "c": "erfc"},
    ),
    Function(
        "binomial",
        ("nchoosek", "binom"),
        arities=(2,),
        definition=cases.binomial,
        cancels=_everywhere,
        by_values=cases.binomial_by_values,
    ),
    _special(
        "EulerGamma",
        "euler_gamma",
        arities=(0,),
        has_own_series=True,
        elsewhere={"mpmath": "euler"},
        calls={"acb": lambda flint: flint.acb(flint.arb.const_euler())},
    ),
    _special(
        "gamma",
        *("Γ", "tgamma"),
        definition=cases.gamma,
        taylor=_OF_LOGGAMMA._replace(of_logarithm=True),
        needs_constants=True,
        poles=Poles(Kind.POLE, cases.gamma_near_pole),
        elsewhere={"math": "gamma", "c": "tgamma"},
    ),
    _special(
        "loggamma",
        *("lnGamma", "log_gamma"),
        taylor=_OF_LOGGAMMA,
        needs_constants=True,
        poles=Poles(Kind.LOGARITHM),
        infinity=_LIKE_A_LOGARITHM,
        cut="u",
        across="f + log(gamma(c)^2) - 2*loggamma(c)",
        elsewhere={"acb": "lgamma"},
    ),
    # That of C and of SciPy is the logarithm of the absolute value.
    Function("lgamma", ("gammaln",), by_signs=cases.lgamma, cancels=lambda c: c.real < 0),
    _special(
        "digamma",
        taylor=Coefficients("polygamma(n, u)/factorial(n)"),
        needs_constants=True,
        poles=Poles(Kind.POLE, cases.polygamma_near_pole),
        infinity=_LIKE_A_LOGARITHM,
    ),
    _special(
        "polygamma",
        "Psi",
        arities=(2, 1),
        settings=("whole",),
        definition=cases.polygamma,
        overload="digamma(u)",
        taylor=Coefficients("polygamma(k + n, u)/factorial(n)"),
        poles=Poles(Kind.POLE, cases.polygamma_near_pole),
        infinity=Infinity(Kind.NOT_KNOWN),
    ),
    _special(
        "zeta",
        taylor=Coefficients("zetaderiv(n, u)/factorial(n)"),
        needs_constants=True,
        singularities=(Singularity("u - 1", Kind.POLE, "1/(u - 1) + zeta_near_one(0, u)"),),
    ),
    _special(
        "zetaderiv",
        settings=("whole",),
        definition=cases.zetaderiv,
        taylor=Coefficients("zetaderiv(k + n, u)/factorial(n)"),
        singularities=(
            Singularity(
                "u - 1", Kind.POLE, "(-1)^k*factorial(k)/(u - 1)^(k + 1) + zeta_near_one(k, u)"
            ),
        ),
        calls={
            "acb": libraries.zetaderiv_in_flint,
            "mpmath": lambda mpmath, k, s: mpmath.zeta(s, 1, int(k)),
            "sympy": libraries.zetaderiv_in_sympy,
        },
    ),
    _special(
        "dirichlet_eta",
        "DirichletEta",
        definition=lambda u: "log(2)" if u == 1 else "(1 - 2^(1 - u))*zeta(u)",
        cancels=_everywhere,
        elsewhere={"mpmath": "altzeta"},
    ),
    _special(
        "stieltjes",
        "StieltjesGamma",
        definition=cases.stieltjes,
        is_number=True,
        calls={"acb": lambda flint, n: flint.acb.stieltjes(n.unique_fmpz())},
    ),
    _special(
        "lambertw",
        *("ProductLog", "lambert_w"),
        derivative="exp(-f)/(1 + f)",
        cancels=lambda c: abs(1 + math.e * c) < _NEAR**2,
        centre=_THROUGH_ZERO,
        singularities=(
            Singularity("1 + exp(1)*u", Kind.ROOT, "lambertw_near_branch(sqrt(2*(1 + exp(1)*u)))"),
        ),
        infinity=_LIKE_A_LOGARITHM,
        cut="1 + exp(1)*u",
        across="lambertw_below(u)",
        elsewhere={"sympy": "LambertW"},
    ),
    # The same function, except that on the cut it is the limit from below.
    _special(
        "lambertw_below",
        derivative="exp(-f)/(1 + f)",
        centre=_THROUGH_ZERO,
        singularities=(Singularity("1 + exp(1)*u", Kind.ROOT),),
        infinity=_LIKE_A_LOGARITHM,
        cut="1/(1 + exp(1)*u)",
        across="lambertw(u)",
        is_auxiliary=True,
        calls={
            "acb": lambda _, u: u.conjugate().lambertw().conjugate(),
            "mpmath": lambda mpmath, u: mpmath.conj(mpmath.lambertw(mpmath.conj(u))),
            "sympy": lambda sympy, u: sympy.conjugate(sympy.LambertW(sympy.conjugate(u))),
        },
    ),
    _bessel("j", sign="1"),
    _bessel("i", sign="(-1)"),
    _elliptic(
        "k",
        values={0: "pi/2"},
        taylor=TaylorRecurrence(
            slope="(ellipe(u) - (1 - u)*a1)/(2*u*(1 - u))",
            step="((n - 3/2)^2*a2 - (1 - 2*u)*(n - 1)^2*a1)/(u*(1 - u)*n*(n - 1))",
            near_zero="pi/2*hypergeometric([1/2, 1/2], [1], u)",
        ),
        singularities=(Singularity("1 - u", Kind.LOGARITHM),),
        across="f + 2*sqrt(-1)*ellipk(1 - u)",
    ),
    _elliptic(
        "e",
        values={0: "pi/2", 1: "1"},
        taylor=TaylorRecurrence(
            slope="(a1 - ellipk(u))/(2*u)",
            step="(((n - 2)^2 - 1/4)*a2 - (n - 1)*((1 - 2*u)*(n - 2) + 1 - u)*a1)"
            "/(u*(1 - u)*n*(n - 1))",
            near_zero="pi/2*hypergeometric([-1/2, 1/2], [1], u)",
        ),
        singularities=(Singularity("1 - u", Kind.LOGARITHM, is_finite=True),),
        across="f + 2*sqrt(-1)*(ellipk(1 - u) - ellipe(1 - u))",
    ),
    # These serve the laws above.
    _special(
        "polylog_near_zero",
        settings=("rational",),
        only_at=OnlyAt(0, "polylog of a fractional order", "n^(-k)", first=1),
        infinity=Infinity(Kind.NOT_KNOWN),
        is_auxiliary=True,
    ),
    _special(
        "zeta_near_one",
        settings=("whole",),
        only_at=OnlyAt(1, "zeta without its pole", "(-1)^(k + n)*stieltjes(k + n)/factorial(n)"),
        is_auxiliary=True,
    ),
    _special(
        "lambertw_near_branch",
        only_at=OnlyAt(0, "lambertw in the root at its branch point", cases.lambertw_at_branch),
        is_auxiliary=True,
    ),
]

FUNCTIONS = {record.name: record for record in _RECORDS}
SIGNATURES = Signatures(_RECORDS)


@lru_cache(maxsize=256)
def law(text: str) -> Tree:
    """Return the tree of a formula in a record."""
    return parse(text, ("u", "v", "w", "z", "k", "f", "c", "n", "a1", "a2", "a3", "a4"), SIGNATURES)
