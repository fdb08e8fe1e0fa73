"""The values of trees, by mpmath. Of the library, only the names of the functions are used."""

from fractions import Fraction
from math import comb

import mpmath

from lazyseries.core.formulas.functions.table import FUNCTIONS

from .trees import parts, read

#: A context of our own, so that SymPy's precision is neither read nor changed.
mp = mpmath.mp.clone()
mp.dps, mp._mp = 250, mp

#: The digits to work with, and those of two steps. What fails at one scale is tried at the next.
SCALES = ((250, 12, 24), (1200, 40, 80), (2400, 100, 200))
#: For a series whose radius of convergence may be below all those steps.
LAST_SCALE = (4800, 200, 400)


class Undefined(Exception):
    """The formula has no finite value there."""


class Unclear(Exception):
    """The oracle cannot tell."""


def noise():
    return mp.ldexp(1, 100 - mp.prec)


def _cleaned(z, size=0):
    """Drop what rounding has left, since it would choose the side of a cut."""
    if not mp.isfinite(z):
        raise Undefined
    if mp.mag(z) > 10**5:
        raise Unclear("a value is too large")
    bound = noise() * max(abs(z), size)
    real, imaginary = (
        mp.nint(part) if abs(part - mp.nint(part)) <= bound else part for part in (z.real, z.imag)
    )
    return mp.mpc(real, imaginary) if imaginary else real


def _power(base, exponent, written):
    """A power is principal, except that an odd root of a negative number is real."""
    if not base and not isinstance(written, Fraction):
        raise Undefined
    if not base.imag and base.real < 0:
        if isinstance(written, Fraction) and written.denominator % 2:
            return (-1) ** (written.numerator % 2) * (-base) ** exponent
        if not mp.isint(exponent) and mp.isint(_cleaned(exponent * 3**4 * 5 * 7)):
            raise Unclear("a symbolic exponent happens to be an odd root")
    if abs(exponent) > 10**4 and abs(exponent * mp.log(base)) > 10**4:
        raise Unclear("a power is too large")
    return base**exponent


def _polygamma(*arguments):
    return mp.psi(*arguments) if len(arguments) == 2 else mp.digamma(*arguments)


def _lgamma(z):
    if z.imag:
        raise Unclear("lgamma is for real numbers")
    return mp.log(abs(mp.gamma(z)))


def _zetaderiv(k, s):
    if s == 1 or abs(s) > 1000:
        raise Undefined if s == 1 else Unclear("a value is too large")
    return mp.zeta(s, 1, int(k))


#: The functions that mpmath has under no name of their own.
OTHERS = {
    "log2": lambda z: mp.log(z, 2),
    "lgamma": _lgamma,
    "polygamma": _polygamma,
    "zetaderiv": _zetaderiv,
    "lambertw_below": lambda z: mp.conj(mp.lambertw(mp.conj(z))),
}


def _call(name, arguments):
    spelling = FUNCTIONS[name].name_in("mpmath") if name in FUNCTIONS else name
    function = OTHERS.get(name) or getattr(mp, spelling or name)
    if not arguments:
        return +function
    if name == "atan2" and any(z.imag for z in arguments):
        raise Unclear("mpmath has atan2 only for real numbers")
    if name == "atan2" and not any(arguments):
        raise Undefined
    z = function(*arguments)
    size = abs(arguments[-1])
    # A small value is a rounded zero, as of sin(pi), only where the argument is moderate.
    z = _cleaned(z, size if size < 100 else 0)
    if 1e-3 < size < 100 and abs(z) * noise() > 1:
        raise Undefined  # a rounded pole, as of tan(pi/2)
    if 100 <= size < 10**6 and z and not noise() < abs(z) < 1 / noise():
        # Further out, sin(137*pi) differs from exp(-600) in that the last digits decide it.
        moved = function(*arguments[:-1], arguments[-1] * (1 + noise()))
        if abs(moved - z) > abs(z) / 2:
            if abs(z) > 1:
                raise Undefined
            return mp.zero
    return z


def value(tree, names, seen=None):
    """Return the value of a tree. The dict `seen` is given the value of each part."""
    try:
        z = _value(tree, names, seen)
    except (ZeroDivisionError, ValueError) as error:
        if "failed to converge" in str(error):  # as a hypergeometric sum does at its zeros
            raise Unclear("mpmath has no value") from error
        raise Undefined from error
    except (OverflowError, NotImplementedError, mpmath.libmp.NoConvergence) as error:
        raise Unclear("mpmath has no value") from error
    except RecursionError:
        raise Unclear("a sum is too long for the oracle") from None
    if seen is not None and not isinstance(z, list):
        seen[tree] = z
    return z


def _value(tree, names, seen):
    if isinstance(tree, Fraction):
        return mp.mpf(tree.numerator) / tree.denominator
    if isinstance(tree, str):
        if tree in names:
            return value(names[tree], {}) if isinstance(names[tree], _TREES) else names[tree]
        return {"i": mp.j, "I": mp.j, "E": +mp.e}.get(tree) or _call(tree, [])
    head, *operands = tree
    values = [value(operand, names, seen) for operand in operands]
    match head, *values:
        case "list", *_:
            return values
        case "+" | "-", a, b:
            return _cleaned(a + b if head == "+" else a - b, abs(a))
        case "*" | "/", a, b:
            return _cleaned(a * b if head == "*" else a / b)
        case "^", a, b:
            return _cleaned(_power(a, b, operands[1]))
    return _call(head, values)


_TREES = (Fraction, str, tuple)


def holds(condition, names):
    """Whether a text such as "a > 0" or "a is real" is true."""
    tests = {
        " > 0": lambda z: not z.imag and z.real > 0,
        " >= 0": lambda z: not z.imag and z.real >= 0,
        " < 0": lambda z: not z.imag and z.real < 0,
        " <= 0": lambda z: not z.imag and z.real <= 0,
        " != 0": bool,
        " is real": lambda z: not z.imag,
        " is not negative": lambda z: bool(z.imag) or z.real >= 0,
        " is not 0, -1, -2, ...": lambda z: not mp.isnpint(z),
    }
    for ending, test in tests.items():
        if condition.endswith(ending):
            try:
                return test(value(read(condition.removesuffix(ending)), names))
            except Undefined:
                return False
    raise SyntaxError(f"no condition: {condition}")


def beside(point, side, step, names):
    """Return the number at which the local variable of a point is `step`."""
    return side / step if point in ("inf", "-inf") else value(read(point), names) + side * step


def local(point, side, x, names):
    """Return the local variable of a point at the number x."""
    if point in ("inf", "-inf"):
        return _cleaned(side / x)
    return _cleaned(side * (x - value(read(point), names)), abs(x))


def vanishes(error_at, order):
    """Whether an error falls as fast as a power, whatever the size of the next coefficient.

    `error_at(step)` returns the local variable, the error, and the size of what was subtracted.
    """
    coarse = 0
    for scale in *SCALES, LAST_SCALE:
        if scale is LAST_SCALE and coarse < 1:
            break
        digits, *steps = scale
        with mp.workdps(digits):
            (s, coarse, _), (t, fine, size) = (error_at(mp.mpf(10) ** -k) for k in steps)
            if fine <= (1 + size) * mp.mpf(10) ** (-digits * 2 // 3):
                return True
            if fine <= coarse * abs(t / s) ** (mp.mpf(float(order)) - 0.04):
                return True
    return False


def is_real(tree, names):
    """Whether the formula and all its parts are real."""
    seen = {}
    value(tree, names, seen)
    return not any(z.imag for z in seen.values())


def has_expansion(tree, point, side, names, real):
    """Whether each part of a formula is a Puiseux series on one side, and real if that is asked.

    The fifth difference of such a series goes as a rational power of the step, and not as one of
    the powers 0 to 4, which it removes. A logarithm brings those back, and an essential
    singularity goes as no power.
    """
    grids = []
    for digits in (20, 25, 30):
        grids.append([{} for _ in range(6)])
        for k, seen in enumerate(grids[-1]):
            x = beside(point, side, (4 + k) * mp.mpf(10) ** -digits, names)
            try:
                value(tree, {**names, "x": x}, seen)
            except Undefined:
                return False
            except Unclear as reason:
                if "too large" in str(reason):
                    return False
                raise
    if real and any(z.imag for z in grids[0][0].values()):
        return False
    return all(_is_puiseux(part, grids) for part in grids[0][0] if "x" in parts(part))


def _is_puiseux(part, grids):
    def growth(tree):
        first, last = grids[0][0][tree], grids[-1][0][tree]
        return abs(last / first) if first else 1

    differences = [
        _cleaned(
            sum((-1) ** k * comb(5, k) * seen[part] for k, seen in enumerate(grid)),
            abs(grid[0][part]),
        )
        for grid in grids
    ]
    head = part[0] if isinstance(part, tuple) else None
    if head == "^" and {"x", "a", "b", "i"} & set(parts(part[2])) and not 0.5 < growth(part[1]) < 2:
        return False  # it is exp(exponent*log(base))
    if head == "ellipe" and (growth(part[-1]) > 2 or abs(grids[0][0][part[-1]] - 1) < 1e-3):
        return False  # its logarithm comes after the first term (DLMF 19.12.2)
    if not all(differences):
        return not (head in FUNCTIONS and head != "sqrt" and growth(part[-1]) > 2)  # as tanh(1/x)
    first, second = (mp.log10(abs(differences[k] / differences[k + 1])) / 5 for k in (0, 1))
    power = mp.nint(36 * second) / 36
    is_power = abs(power) < 60 and max(abs(first - power), abs(second - power)) < 2e-3
    return is_power and power not in range(5)
