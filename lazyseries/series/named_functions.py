"""The functions of the table, under their names in Python.

Each needs its argument to start at the centre of the function, as exp(x) and log(1 + x) do, or
else coefficients that hold constants such as exp(1).
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction

from ..core.domains.algebra import Items, Operand
from ..core.domains.element_formulas import read_element
from ..core.domains.exact_numbers import Rational, exact
from ..core.errors import InputError, MissingConstantError
from ..core.extras import numpy
from ..core.formulas.functions.table import FUNCTIONS
from ..core.polynomials.polynomial import Polynomial
from ..core.polynomials.space import Space, space_of
from ..core.streams.recipes import is_finished
from .algebras import checked
from .forms import number
from .operands import form_of, operate, require_form, space_among, stream_of
from .series import Series, series

_AS_IN_NUMPY: dict[str, Callable[[Series], Series]] = {
    "cbrt": lambda f: f ** Fraction(1, 3),
    "log10": lambda f: log(f, 10),
    "log2": lambda f: log(f, 2),
}


def _space_for(name: str, *arguments: object, needs_constants: bool = False) -> Space:
    space = space_among(arguments)
    if space is None:
        given = type(arguments[0]).__name__
        raise TypeError(f"{name} needs a series, not {given}. Make one with R(value).")
    if needs_constants or FUNCTIONS[name].needs_constants:
        return space.widened(space.domain.with_constants() or space.domain)
    return space


def _call(
    name: str, settings: Sequence[Operand], *arguments: object, needs_constants: bool = False
) -> Series:
    space = _space_for(name, *arguments, needs_constants=needs_constants)
    forms = [require_form(space, f) for f in arguments]
    return series(space, operate(space, name, *settings, *forms))


def _apply(name: str, f: Series | Polynomial, *settings: Operand) -> Series:
    return _call(name, settings, f)


def _order(name: str, k: object) -> Rational:
    if (order := exact(k)) is None:
        kind = FUNCTIONS[name].settings[0]
        raise InputError(f"{name} needs a {kind} number first, as in {name}(2, x)")
    return order


def as_in_numpy(name: str, f: Series, *others: object) -> Series:
    """Return a function of the table, or one of NumPy's that is a short formula in those."""
    definition = _AS_IN_NUMPY.get(name)
    if definition is None:
        return atan2(f, *others) if name == "atan2" else _call(name, (), f, *others)
    result, space = definition(f), space_of(f)
    if space.domain.is_exact or space.side or not is_finished([stream_of(f)]):
        return result
    # Over floats, the value is NumPy's own, so that log10(1000) is 3 as it is there.
    origin = [0] * len(space.variables)
    start, rough = f.coefficient(*origin), result.coefficient(*origin)
    if start.imag or rough.imag:
        return result
    correction: float = getattr(numpy, name)(start.real).item() - rough
    return result + correction


def exp(f: Series | Polynomial) -> Series:
    """Return 1 + f + f^2/2 + f^3/6 + ....

    >>> from lazyseries import expand
    >>> exp(expand("2*x")).truncate(3)
    1 + 2*x + 2*x^2
    """
    return _apply("exp", f)


def log(f: Series | Polynomial, base: object = None) -> Series:
    """Return log(1 + u) = u - u^2/2 + u^3/3 - ..., where f = 1 + u has constant term 1.

    With a base, which is a number or a series, it is log(f)/log(base). The constants are adjoined.

    >>> from lazyseries import expand
    >>> log(expand("1 - x")).truncate(4)
    -x - 1/2*x^2 - 1/3*x^3
    """
    return _apply("log", f) if base is None else _call("log", (), f, base, needs_constants=True)


def sqrt(f: Series | Polynomial) -> Series:
    """Return the square root of f, whose constant term must be a nonzero square.

    >>> from lazyseries import expand
    >>> sqrt(expand("4 + x")).truncate(3)
    2 + 1/4*x - 1/64*x^2
    """
    return _apply("sqrt", f)


def sin(f: Series | Polynomial) -> Series:
    """Return f - f^3/6 + f^5/120 - ....

    >>> from lazyseries import expand
    >>> sin(expand("x + y")).truncate(3)
    x + y
    """
    return _apply("sin", f)


def cos(f: Series | Polynomial) -> Series:
    """Return 1 - f^2/2 + f^4/24 - ....

    >>> from lazyseries import expand
    >>> cos(expand("2*x")).truncate(4)
    1 - 2*x^2
    """
    return _apply("cos", f)


def tan(f: Series | Polynomial) -> Series:
    """Return f + f^3/3 + 2*f^5/15 + ....

    >>> from lazyseries import expand
    >>> tan(expand("3*x")).truncate(5)
    3*x + 9*x^3
    """
    return _apply("tan", f)


def asin(f: Series | Polynomial) -> Series:
    """Return f + f^3/6 + 3*f^5/40 + ....

    >>> from lazyseries import expand
    >>> asin(expand("x^2")).truncate(8)
    x^2 + 1/6*x^6
    """
    return _apply("asin", f)


def atan(f: Series | Polynomial) -> Series:
    """Return f - f^3/3 + f^5/5 - ....

    >>> from lazyseries import expand
    >>> atan(expand("3*x")).truncate(5)
    3*x - 9*x^3
    """
    return _apply("atan", f)


def sinh(f: Series | Polynomial) -> Series:
    """Return f + f^3/6 + f^5/120 + ....

    >>> from lazyseries import expand
    >>> sinh(expand("6*x")).truncate(5)
    6*x + 36*x^3
    """
    return _apply("sinh", f)


def cosh(f: Series | Polynomial) -> Series:
    """Return 1 + f^2/2 + f^4/24 + ....

    >>> from lazyseries import expand
    >>> cosh(expand("2*x")).truncate(4)
    1 + 2*x^2
    """
    return _apply("cosh", f)


def tanh(f: Series | Polynomial) -> Series:
    """Return f - f^3/3 + 2*f^5/15 - ....

    >>> from lazyseries import expand
    >>> tanh(expand("3*x")).truncate(5)
    3*x - 9*x^3
    """
    return _apply("tanh", f)


def asinh(f: Series | Polynomial) -> Series:
    """Return f - f^3/6 + 3*f^5/40 - ....

    >>> from lazyseries import expand
    >>> asinh(expand("6*x")).truncate(5)
    6*x - 36*x^3
    """
    return _apply("asinh", f)


def atanh(f: Series | Polynomial) -> Series:
    """Return f + f^3/3 + f^5/5 + ....

    >>> from lazyseries import expand
    >>> atanh(expand("3*x")).truncate(5)
    3*x + 9*x^3
    """
    return _apply("atanh", f)


def cot(f: Series | Polynomial) -> Series:
    """Return cos(f)/sin(f) = 1/f - f/3 - ..., which around 0 needs a Puiseux series.

    >>> from lazyseries import PuiseuxRing
    >>> cot(PuiseuxRing("x")("3*x")).truncate(2)
    1/3*x^(-1) - x
    """
    return _apply("cot", f)


def coth(f: Series | Polynomial) -> Series:
    """Return 1/tanh(f) = 1/f + f/3 - ..., which around 0 needs a Puiseux series.

    >>> from lazyseries import PuiseuxRing
    >>> coth(PuiseuxRing("x")("3*x")).truncate(2)
    1/3*x^(-1) + x
    """
    return _apply("coth", f)


def sec(f: Series | Polynomial) -> Series:
    """Return 1/cos(f) = 1 + f^2/2 + 5*f^4/24 + ....

    >>> from lazyseries import expand
    >>> sec(expand("2*x")).truncate(4)
    1 + 2*x^2
    """
    return _apply("sec", f)


def csc(f: Series | Polynomial) -> Series:
    """Return 1/sin(f) = 1/f + f/6 + ..., which around 0 needs a Puiseux series.

    >>> from lazyseries import PuiseuxRing
    >>> csc(PuiseuxRing("x")("6*x")).truncate(2)
    1/6*x^(-1) + x
    """
    return _apply("csc", f)


def sech(f: Series | Polynomial) -> Series:
    """Return 1/cosh(f) = 1 - f^2/2 + 5*f^4/24 - ....

    >>> from lazyseries import expand
    >>> sech(expand("2*x")).truncate(4)
    1 - 2*x^2
    """
    return _apply("sech", f)


def csch(f: Series | Polynomial) -> Series:
    """Return 1/sinh(f) = 1/f - f/6 + ..., which around 0 needs a Puiseux series.

    >>> from lazyseries import PuiseuxRing
    >>> csch(PuiseuxRing("x")("6*x")).truncate(2)
    1/6*x^(-1) - x
    """
    return _apply("csch", f)


def acos(f: Series | Polynomial) -> Series:
    """Return pi/2 - asin(f). The constants are adjoined to the coefficients.

    >>> from lazyseries import expand
    >>> acos(expand("x")).truncate(3)
    pi/2 - x
    """
    return _apply("acos", f)


def erf(f: Series | Polynomial) -> Series:
    """Return 2/sqrt(pi) * (f - f^3/3 + ...). The constants are adjoined to the coefficients.

    >>> from lazyseries import expand
    >>> erf(expand("x")).truncate(3)
    2/sqrt(pi)*x
    """
    return _apply("erf", f)


def erfc(f: Series | Polynomial) -> Series:
    """Return 1 - erf(f). The constants are adjoined.

    >>> from lazyseries import expand
    >>> erfc(expand("x")).truncate(3)
    1 - 2/sqrt(pi)*x
    """
    return _apply("erfc", f)


def acosh(f: Series | Polynomial) -> Series:
    """Return log(f + sqrt(f - 1)*sqrt(f + 1)), which has a branch point at 1.

    The constants are adjoined.

    >>> from lazyseries import expand
    >>> acosh(expand("2 + x")).coefficient(1)
    sqrt(3)/3
    """
    return _apply("acosh", f)


def atan2(g: object, f: object) -> Series:
    """Return the angle of the point (f, g), between -pi and pi. Either may be a number.

    The constant terms are read at once, and pi is adjoined unless that of f is positive.

    >>> from lazyseries import expand
    >>> atan2(expand("x"), -1).truncate(3)
    pi - x
    """
    try:
        angle = _call("atan2", (), g, f)
        if is_finished([form_of(angle).stream]):
            checked(form_of(angle).stream)
    except MissingConstantError:
        return _call("atan2", (), g, f, needs_constants=True)
    return angle


def gamma(f: Series | Polynomial) -> Series:
    """Return the gamma function, for which gamma(f + 1) = f*gamma(f). The constants are adjoined.

    Its poles at 0, -1, -2, ... need a Puiseux series.

    >>> from lazyseries import expand
    >>> gamma(expand("1 + x")).truncate(2)
    1 - EulerGamma*x
    """
    return _apply("gamma", f)


def loggamma(f: Series | Polynomial) -> Series:
    """Return the logarithm of gamma whose only cut is the negative axis.

    The constants are adjoined.

    >>> from lazyseries import expand
    >>> loggamma(expand("1 + x")).coefficient(2)
    pi^2/12
    """
    return _apply("loggamma", f)


def digamma(f: Series | Polynomial) -> Series:
    """Return gamma'(f)/gamma(f). The constants are adjoined.

    >>> from lazyseries import expand
    >>> digamma(expand("1 + x")).coefficient(2)
    -zeta(3)
    """
    return _apply("digamma", f)


def zeta(f: Series | Polynomial) -> Series:
    """Return Riemann's zeta function, whose pole at 1 needs a Puiseux series.

    The constants are adjoined.

    >>> from lazyseries import PuiseuxRing
    >>> zeta(PuiseuxRing("x")("1 + x")).truncate(1)
    x^(-1) + EulerGamma
    """
    return _apply("zeta", f)


def lambertw(f: Series | Polynomial) -> Series:
    """Return the principal solution w of w*exp(w) = f, which is f - f^2 + 3*f^3/2 - ....

    >>> from lazyseries import expand
    >>> lambertw(expand("2*x")).truncate(4)
    2*x - 4*x^2 + 12*x^3
    """
    return _apply("lambertw", f)


def ellipk(f: Series | Polynomial) -> Series:
    """Return the elliptic integral K, pi/2 * (1 + f/4 + 9*f^2/64 + ...).

    The argument is the square of the modulus. The constants are adjoined.

    >>> from lazyseries import expand
    >>> ellipk(expand("8*x")).truncate(2)
    pi/2 + pi*x
    """
    return _apply("ellipk", f)


def ellipe(f: Series | Polynomial) -> Series:
    """Return the elliptic integral E, pi/2 * (1 - f/4 - 3*f^2/64 - ...).

    The argument is the square of the modulus. The constants are adjoined.

    >>> from lazyseries import expand
    >>> ellipe(expand("8*x")).truncate(2)
    pi/2 - pi*x
    """
    return _apply("ellipe", f)


def besselj(n: int, f: Series | Polynomial) -> Series:
    """Return J_n(f), the sum of (-1)^m * (f/2)^(2*m + n) / (m! * (m + n)!), for a whole n.

    >>> from lazyseries import expand
    >>> besselj(0, expand("2*x")).truncate(5)
    1 - x^2 + 1/4*x^4
    """
    return _apply("besselj", f, _order("besselj", n))


def besseli(n: int, f: Series | Polynomial) -> Series:
    """Return I_n(f), the sum of (f/2)^(2*m + n) / (m! * (m + n)!), for a whole n.

    >>> from lazyseries import expand
    >>> besseli(1, expand("2*x")).truncate(5)
    x + 1/2*x^3
    """
    return _apply("besseli", f, _order("besseli", n))


def polylog(k: int | Fraction, f: Series | Polynomial) -> Series:
    """Return f + f^2/2^k + f^3/3^k + ..., for a rational number k.

    Unless k is whole, f must have no constant term, and the roots are adjoined.

    >>> from lazyseries import expand
    >>> polylog(2, expand("x")).truncate(4)
    x + 1/4*x^2 + 1/9*x^3
    """
    order = _order("polylog", k)
    return _call("polylog", [order], f, needs_constants=order.denominator > 1)


def hypergeometric(
    upper: Sequence[object], lower: Sequence[object], f: Series | Polynomial
) -> Series:
    """Return pFq(upper; lower; f).

    Away from 0 it needs constants, and p <= q + 1. With p = q + 1, f must not start from 1 up on
    the real line, nor outside the unit circle if q > 1.

    >>> from lazyseries import SeriesRing
    >>> hypergeometric([1, 1], [2], SeriesRing("x")("x")).truncate(4)
    1 + 1/2*x + 1/3*x^2 + 1/4*x^3
    """
    if not all(isinstance(given, list | tuple) for given in (upper, lower)):
        raise TypeError("hypergeometric takes two lists first, as in hypergeometric([1], [], x)")
    space = _space_for("hypergeometric", f)
    elements = ([read_element(space.domain, c) for c in given] for given in (upper, lower))
    lists = (Items(number(space.kernel, c) for c in side) for side in elements)
    conditions = space.domain.conditions_among([*upper, *lower])
    result = _apply("hypergeometric", f, *lists)
    return series(space_of(result), form_of(result).assuming(conditions))
