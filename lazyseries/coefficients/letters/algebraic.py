"""The roots of a polynomial: in radicals where these are short, and else as `root_of`.

root_of([c0, ..., cn], z) is the root of c0 + ... + cn*X^n that is nearest to z. As a letter it has
a monic polynomial, which reduces its powers, and a z that is far nearer to it than to the others.
"""

from collections.abc import Sequence
from contextlib import suppress
from functools import reduce
from math import gcd, prod
from typing import TypeAlias, cast

from gmpy2 import mpq

from ...core import limits
from ...core.domains.element_formulas import raised
from ...core.domains.exact_numbers import Rational
from ...core.domains.extensions import univariate
from ...core.errors import NotRealError, SeriesError, UndecidableError, brief
from ...core.formulas.tree import Number, Operation, Tree
from .balls import PRECISIONS, Ball, ball_of, root_balls
from .constant import Constant
from .fields import LetterElement, LetterField
from .frames import Letter, factors_of
from .guards import claim_factors, common_factor
from .ratios import Ratio
from .shapes import tree_of

Coefficients: TypeAlias = Sequence[LetterElement]

_UNKNOWN = Letter("(the unknown)")
#: The decimals of a root that are always printed.
_DECIMALS = 4


def distinct_factors(
    field: LetterField, coefficients: Coefficients, without: Coefficients = ()
) -> list[list[LetterElement]]:
    """Return polynomials that together have each root once, unless it is one of `without`.

    The two polynomials have no common factor but those that the relations of letters hide.
    """
    p = univariate.normalize(field, coefficients)
    has_relations = any(a.relation or a.is_constant for c in p for a in c.ratio.letters())
    if has_relations and len(p) > 2:  # FLINT takes the letters as independent
        slope = univariate.normalize(field, [k * c for k, c in enumerate(p)][1:])
        p = _without_common_factor(field, p, slope)
    if has_relations and len(without) > 1:
        p = _without_common_factor(field, p, list(without))
    factors = [f.by_powers(_UNKNOWN) for f in _factors(_in_a_letter(field, p))]
    return [[field.element(c.narrowed()) for c in f] for f in factors]


def _factors(whole: Ratio) -> list[Ratio]:
    """Return the factors that hold the unknown. Past `FACTORED_DEGREE` they are only squarefree.

    FLINT cannot be interrupted, and may take hours to split X^n - 1. So it does not get the part
    without the unknown either.
    """
    frame, top, degree = whole.frame, whole.top, whole.degree_in(_UNKNOWN)
    if degree < 1:
        return []
    claim_factors(top)
    top = top / reduce(common_factor, (c for _, c in frame.nonzero_powers(top, _UNKNOWN)))
    if degree > 1:  # FLINT fills the gaps of x^n, even where they are all alike
        limits.require(int(top.total_degree()), limits.FILLED_TERMS, "the degree of an equation")
    if degree <= limits.FACTORED_DEGREE:
        return [Ratio(frame, f) for f, _ in factors_of(top)]
    second = int(sorted([0, *top.degrees()])[-2])  # FLINT's gcd may take cubic time in it
    limits.require(second, limits.FACTORED_DEGREE, "the degree of an equation in two letters")
    found = []
    for part in (Ratio(frame, f) for f, _ in factors_of(top, "factor_squarefree")):
        found += _factors(part) if part.degree_in(_UNKNOWN) <= limits.FACTORED_DEGREE else [part]
    return found


def _in_a_letter(field: LetterField, p: Coefficients) -> Ratio:
    unknown = Ratio.letter(field.characteristic(), _UNKNOWN)
    whole = Ratio.number(field.frame, 0)
    for c in reversed(p):
        whole = whole * unknown + c.ratio
    return whole


def _without_common_factor(
    field: LetterField, p: list[LetterElement], q: list[LetterElement]
) -> list[LetterElement]:
    """Return p/gcd(p, q). Euclid's remainders swell in parameters, so numbers are tried first."""
    limits.require(len(p) - 1, limits.FACTORED_DEGREE, "the degree of an equation with constants")
    if field.names and _are_coprime_at_a_sample(field, p, q):
        return p
    return univariate.divide(field, p, univariate.gcd(field, p, q))[0]


def _are_coprime_at_a_sample(field: LetterField, p: Coefficients, q: Coefficients) -> bool:
    """A common factor stays one for all values of the parameters at which p keeps its degree."""
    with suppress(SeriesError):
        values = {name: mpq(k + 2, 2 * k + 11) ** 2 for k, name in enumerate(field.names)}
        numbers, carry = field.specialization(values)
        a, b = (univariate.normalize(numbers, map(carry, f)) for f in (p, q))
        return len(a) == len(p) and len(univariate.gcd(numbers, a, b)) == 1
    return False


def roots(field: LetterField, coefficients: Coefficients) -> list[LetterElement]:
    """Return the distinct roots that lie in a field of constants: without i, the real ones."""
    return [root for f in distinct_factors(field, coefficients) for root in _roots(field, f)]


def _roots(field: LetterField, f: Coefficients) -> list[LetterElement]:
    degree = len(f) - 1
    if degree == 1:
        return [-f[0] / f[1]]
    stride = gcd(*(k for k, c in enumerate(f) if c.ratio))
    has_parameters = any(map(field.has_parameters, f))
    if degree == 2 and stride == 1:
        squares = _pure_roots(field, f[1] * f[1] - 4 * f[0] * f[2], 2)
        return [(root - f[1]) / (2 * f[2]) for root in squares]
    if stride > 1 and degree > limits.FACTORED_DEGREE:  # which has not been split
        powers = roots(field, f[::stride])
        return [root for power in powers for root in _pure_roots(field, power, stride)]
    if stride > 1 and (has_parameters or (degree // stride <= 2 and stride <= 4)):
        powers = _roots(field, f[::stride])
        return [root for power in powers for root in _pure_roots(field, power, stride)]
    if has_parameters:
        raise UndecidableError(
            f"cannot name the roots of a polynomial of degree {degree} whose coefficients, "
            f"{brief(list(f), 100)}, hold parameters. Give the parameters values."
        )
    return _named_roots(field, f)


def _pure_roots(field: LetterField, c: LetterElement, n: int) -> list[LetterElement]:
    """Return the roots of X^n - c. With parameters, each holds for all their values."""
    if n % 2 == 0 and not field.is_complex and field.sign(c) == -1:
        return []
    root = raised(field, c, mpq(1, n))
    return [root * turn for turn in _turns(field, field.convert(1), n)]


def _turns(field: LetterField, one: LetterElement, n: int) -> list[LetterElement]:
    """Return the n-th roots of 1."""
    if n == 2 or not field.is_complex:
        return [one] if n % 2 else [one, -one]
    if n > 4:
        factors = distinct_factors(field, [-one, *[0 * one] * (n - 1), one])
        return [r for f in factors for r in (_roots if len(f) <= 3 else _named_roots)(field, f)]
    turn = 2 * raised(field, -one, mpq(1, 2)) * field.function_value("pi") / n
    return [field.function_value("exp", k * turn) for k in range(n)]


def _named_roots(field: LetterField, f: Coefficients) -> list[LetterElement]:
    """Return the roots as letters. That of c0 + ... + cn*X^n stands for cn*X."""
    degree, lead = len(f) - 1, f[-1]
    limits.require(degree, limits.FACTORED_DEGREE, "the degree of a polynomial with named roots")
    monic = [(c * lead ** (degree - 1 - k)).ratio.narrowed() for k, c in enumerate(f[:-1])]
    monic.append(Ratio.number(lead.ratio.frame, 1).narrowed())
    for bits in PRECISIONS:
        found = root_balls(field, monic, bits)
        if found and (places := _decimals(found)) is not None:
            break
    else:
        raise UndecidableError(
            f"cannot set apart the roots of the polynomial {brief(list(f), 100)}"
        )
    pairs = zip(places, found, strict=True)
    usable = sorted(z for z, ball in pairs if field.is_complex or ball.imag.is_zero())
    limits.require(len(usable), limits.EXTENSION_DEGREE, "the number of roots to choose from")
    return [field.element(Ratio.letter(0, _letter(field, monic, *z))) / lead for z in usable]


def _decimals(balls: Sequence[Ball]) -> list[tuple[Rational, Rational]] | None:
    """Return short numbers, each far nearer to its root than the roots are to each other."""

    def middle(x: Ball) -> Rational:
        mantissa, exponent = x.mid().man_exp()
        return int(mantissa) * mpq(2) ** int(exponent)

    points = [(middle(z.real), middle(z.imag)) for z in balls]
    pairs = ((p, q) for k, p in enumerate(points) for q in points[:k])
    gap = min(max(abs(p[0] - q[0]), abs(p[1] - q[1])) for p, q in pairs)
    unit = mpq(1, 10**_DECIMALS)
    while 16 * unit > gap > 0:
        unit /= 10
    if not gap or any(middle(z.rad()) > unit / 2**20 for z in balls):
        return None
    return [(round(x / unit) * unit, round(y / unit) * unit) for x, y in points]


def _letter(field: LetterField, monic: Sequence[Ratio], x: Rational, y: Rational) -> Constant:
    near: Tree = Number(x)
    point = field.convert(x)
    if y:
        i = raised(field, field.convert(-1), mpq(1, 2))
        part: Tree = Operation("*", (Number(abs(y)), tree_of(i.ratio)))
        near = Operation("+", (near, part if y > 0 else Operation("negate", (part,))))
        point += y * i
    tree = Operation("root_of", (Operation("list", tuple(map(tree_of, monic))), near))
    return Constant("root_of", [*monic, point.ratio], tree, relation=monic)


def nearest_root(field: LetterField, coefficients: Coefficients, z: LetterElement) -> LetterElement:
    """Return root_of(coefficients, z)."""
    if any(map(field.has_parameters, (*coefficients, z))) or not any(coefficients[1:]):
        raise UndecidableError("root_of takes numbers, as in root_of([-2, 0, 1], 1.4) for sqrt(2)")
    found = roots(field, coefficients)
    if not found:
        raise NotRealError(f"the polynomial {brief(list(coefficients), 100)} has no real root")
    for bits in PRECISIONS:
        distances = [abs(ball_of(field, (root - z).ratio, {}, bits)) for root in found]
        for root, distance in zip(found, distances, strict=True):
            if all(other is distance or distance < other for other in distances):
                return root
    raise UndecidableError(
        f"two roots are equally near to {brief(z)}. Give a number nearer to one."
    )


def is_zero(field: LetterField, ratio: Ratio) -> bool | None:
    """Tell whether a polynomial in algebraic numbers is 0, or None if that takes too many bits.

    It is an algebraic integer. Unless it is 0, the product of its conjugates is at least 1.
    """

    def bound(p: Ratio) -> int:
        """Return a bound on the size of each conjugate."""
        p = p.narrowed()
        sizes = [1 + max(bound(Ratio(*c)) for c in a.relation) for a in p.frame.letters]
        return sum(abs(int(c)) * prod(map(pow, sizes, map(int, m))) for m, c in p.top.terms())

    bits = ratio.root_degree() * bound(ratio).bit_length() + 8
    if bits > 4 * PRECISIONS[-1]:
        return None
    ball = ball_of(field, ratio, {}, 4 * bits + 64)
    if not ball.contains(0):
        return False
    return True if cast(bool, abs(ball) * 2**bits < 1) else None
