"""The laws that one formula cannot state, since they depend on an order, a number or a sign.

Each returns a formula, or a rational number, or None where the other laws of its record apply. An
argument that is no rational number is given as None, and so is a sign that is not known.
"""

from collections.abc import Sequence
from math import frexp, prod

from gmpy2 import comb, fac, mpq, mpz

from ... import limits
from ...errors import InputError, NotInvertibleError, brief

#: atan2(u, v), wherever (v, u) is off the negative axis.
ANGLE_OFF_ITS_CUT = "2*atan(u/(sqrt(u*u + v*v) + v))"
#: The square of a float below 2 to this power is far from an overflow.
_SAFE_EXPONENT = 300


def _is_whole(number: mpq | None) -> bool:
    return number is not None and number.denominator == 1


def _require_order(k: mpq | int, name: str) -> None:
    limits.require(int(abs(k)), limits.FUNCTION_ORDER, f"the order of {name}")


def _require_natural(k: mpq | int | None, name: str) -> None:
    if k is None or k.denominator != 1 or k < 0:
        raise InputError(f"the order of {name} must be a whole number from 0 up")


def _factorial(n: mpq) -> mpq:
    limits.require_bits(int(n * max(n.numerator.bit_length() - 2, 0)))
    return mpq(fac(int(n)))


def factorial(u: mpq | None) -> str | mpq:
    if u is None or u.denominator != 1:
        return "gamma(u + 1)"
    if u < 0:
        raise NotInvertibleError(f"({brief(u)})! is infinite. Take a whole number from 0 up.")
    return _factorial(u)


def gamma(u: mpq | None) -> mpq | None:
    return _factorial(u - 1) if u is not None and _is_whole(u) and u > 0 else None


def binomial(n: mpq | None, k: mpq | None) -> str | mpq:
    """Where k or n - k is whole, it is a product, which is the limit at the poles of gamma."""
    if n is not None and k is not None and _is_whole(n - k):
        is_shorter = 0 <= n - k < k
        k = n - k if k < 0 or is_shorter or not _is_whole(k) else k
    if k is None or not _is_whole(k):
        return "gamma(u + 1)/(gamma(v + 1)*gamma(u - v + 1))"
    if k <= 0:
        return mpq(k == 0)
    if n is None:
        _require_order(k, "a binomial coefficient")
        return "*".join(f"(u - {j})" for j in range(int(k))) + "/factorial(v)"
    if _is_whole(n) and 0 <= n < k:
        return mpq(0)
    limits.require_bits(int(k * (abs(n.numerator) // k + n.denominator).bit_length()))
    if _is_whole(n):
        return mpq(comb(n.numerator, int(k)))
    _require_order(k // 10, "a binomial coefficient, in tens,")
    return prod((n - j for j in range(int(k))), start=1 / _factorial(k))


def binomial_by_values(n: complex, k: complex) -> str | None:
    """Where a gamma below the bar has a pole, write its reciprocal, which has none."""

    def steps_to_one(z: complex) -> int:
        is_pole = z.imag == 0 and z.real <= 0 and z.real % 1 == 0
        return 1 - int(z.real) if is_pole else 0

    below = {"v + 1": steps_to_one(k + 1), "u - v + 1": steps_to_one(n - k + 1)}
    if steps_to_one(n + 1) or not 0 < max(below.values()) <= limits.FUNCTION_ORDER:
        return None
    formula = "gamma(u + 1)"
    for z, steps in below.items():
        formula += f"/gamma({z} + {steps})" + "".join(f"*({z} + {j})" for j in range(steps))
    return formula


def polylog(k: int | mpq, _: mpq | None) -> str | None:
    """Li_(-n)(u) is u*A_n(u)/(1 - u)^(n + 1), where A_n has the Eulerian numbers."""
    _require_order(k, "a polylogarithm")
    if k.denominator != 1:
        return "polylog_near_zero(k, u)"
    if k > 0:
        return "-log(1 - u)" if k == 1 else None
    row = [mpz(1)]
    for n in range(2, 1 - int(k)):
        pairs = enumerate(zip([*row, 0], [0, *row], strict=True))
        row = [(m + 1) * same + (n - m) * lower for m, (same, lower) in pairs]
    top = " + ".join(f"{number}*u^{m + 1}" for m, number in enumerate(row))
    return f"({top})/(1 - u)^{1 - k}"


def polygamma(k: int, _: mpq | None) -> str | None:
    _require_natural(k, "polygamma")
    _require_order(k // 10, "polygamma, in tens,")
    return None if k else "digamma(u)"


def zetaderiv(k: int, u: mpq | None) -> str | None:
    _require_natural(k, "zetaderiv")
    _require_order(k, "a derivative of zeta")
    if k == 1 and u == 0:
        return "-log(2*pi)/2"
    return None if k else "zeta(u)"


def stieltjes(n: mpq | None) -> str | None:
    _require_natural(n, "stieltjes")
    _require_order(n or 0, "stieltjes")
    return None if n else "EulerGamma"


def bessel(name: str, k: int, u: mpq | None) -> str | mpq | None:
    _require_order(k, name)
    if k < 0:
        return "(-1)^k*besselj(-k, u)" if name == "besselj" else "besseli(-k, u)"
    return mpq(k == 0) if u == 0 else None


def gamma_near_pole(m: int) -> str:
    """Step from -m to 1, by gamma(u + 1) = u*gamma(u)."""
    return f"gamma(u + {m + 1})" + "".join(f"/(u + {j})" for j in range(m + 1))


def polygamma_near_pole(m: int, k: int = 0) -> str:
    """The derivatives of the logarithm of `gamma_near_pole`."""
    poles = " + ".join(f"1/(u + {j})^{k + 1}" for j in range(m + 1))
    return f"polygamma({k}, u + {m + 1}) - (-1)^{k}*factorial({k})*({poles})"


def atan2(y: int | None, x: int | None) -> str:
    if x == 1:
        return "atan(u/v)"
    if x == -1 and y is not None:
        return "atan(u/v) + pi" if y >= 0 else "atan(u/v) - pi"
    if y:
        return f"({y})*pi/2 - atan(v/u)"
    if x == y == 0:
        raise NotInvertibleError("atan2 has no limit where both arguments are 0. Move the point.")
    return ANGLE_OFF_ITS_CUT


def atan2_by_values(y: complex, x: complex) -> str | None:
    """Divide by the larger argument, or the quotient has a pole nearby that the angle has not."""
    if abs(y) <= abs(x):
        return None
    return "pi/2 - atan(v/u)" if y.real > 0 else "-pi/2 - atan(v/u)"


def hypot_by_values(u: complex, v: complex) -> str | None:
    """Scale arguments whose squares are near the ends of the floats."""
    _, e = frexp(max(abs(u), abs(v)))
    if abs(e) < _SAFE_EXPONENT:
        return None
    return f"2^({e - 1})*sqrt((u/2^({e - 1}))^2 + (v/2^({e - 1}))^2)"


def lgamma(sign: int | None) -> str:
    return "loggamma(u)" if sign == 1 else "log(gamma(u)^2)/2"


def lambertw_at_branch(known: Sequence[mpq]) -> mpq:
    """Return the next coefficient of w as a series in p, where w*e^w = (p^2/2 - 1)/e.

    The recurrence is that of Corless, Gonnet, Hare, Jeffrey and Knuth.
    """

    def inner_square(n: int) -> mpq:
        if n < 2:
            return mpq(-1 if n else 2)
        return sum((known[j] * known[n + 1 - j] for j in range(2, n)), mpq(0))

    n = len(known)
    if n < 2:
        return mpq(1 if n else -1)
    earlier = (n - 1) * (known[n - 2] / 2 + inner_square(n - 2) / 4) - known[n - 1]
    return earlier / (n + 1) - inner_square(n) / 2
