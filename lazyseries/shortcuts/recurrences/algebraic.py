"""The recurrence for the inverse g of a polynomial f of low degree, in characteristic 0.

Take y = g(x) for the variable, so that x is f(y), and the Euler operator E is (f/f')*d/dy. Each
x^k*E^j(g) is then a polynomial in y over a power of f'. For j below the degree of f, the number of
these grows faster with k than their degrees do, so some are linearly dependent. That is a
differential equation for g, and it is an identity of polynomials, not a guess from first terms.

For f = y - y^2 it is (1 - 4*x)*E(g) + 2*x*g = x.

A critical point leads to the inverse of an m-th root of f. There x^m is f(y), so the same equation
holds with x^m for x, and with E/m for E.
"""

from itertools import count

from gmpy2 import lcm, mpq

from ...core.domains.exact_numbers import Rational
from ...core.domains.rationals import QQ
from ...core.inversion.fixed_point import FixedPoint
from ...core.inversion.inverse import Inverse
from ...core.limits import Budget
from ...core.polynomials import graded
from ...core.polynomials.graded import Graded
from ...core.polynomials.kernels.kernel import Kernel
from ...core.polynomials.kernels.selection import kernel_for
from ...core.streams.rules.literals import Literal
from ...core.streams.stream import Stream, Task
from .powers import radicand
from .recurrence import Recurrence, Recurring, euler, short_polynomial

#: The weights of the x^k*E^j(g) by (j, k). For the powers of x alone, j is -1.
_Weights = dict[tuple[int, int], Rational]
#: For a polynomial of degree d, the search for a recurrence costs about as much as so many times
#: d^4 terms of the inverse do without one.
_SEARCH = 4
#: For a root of a polynomial the degree is not known beforehand, and the terms cost far more. So
#: the search comes when it would for the first degree here, and takes up to the second.
_USUAL_RADICAND, _HIGHEST_RADICAND = 3, 6


class OfInverse(Recurring):
    """For the inverse of a short polynomial, or over QQ of a root of one."""

    def __init__(self, stream: FixedPoint) -> None:
        super().__init__(stream)
        self.f = stream.system.F[0]
        self.is_spent = not isinstance(stream.system, Inverse)

    def is_worth_search(self, stream: Stream, degree: int) -> bool:
        d = self.f.high if self.f.is_polynomial else _USUAL_RADICAND
        return degree >= _SEARCH * d**4 or (self.is_eager and d < _HIGHEST_RADICAND)

    def find(self, stream: Stream) -> Task[Recurrence | None]:
        f, kernel = self.f, stream.kernel
        if f.is_polynomial:
            parts = yield from short_polynomial(f)
            return _recurrence_of_inverse(kernel, parts) if parts and max(parts) > 1 else None
        if not kernel.domain.is_field or not (found := (yield from radicand(f, _HIGHEST_RADICAND))):
            return None
        p, m = found
        scale = (yield f, 1) ** m / p[m]
        power = {degree: scale * c for degree, c in p.items()}
        return _recurrence_of_inverse(kernel, power, m) if max(p) > 1 else None


def _numerators(rationals: Kernel, f: Graded) -> dict[int, Graded]:
    """Return 1, g, E(g), ... over a common denominator, by j."""

    def times(p: Graded, q: Graded) -> Graded:
        return graded.multiply(rationals, p, q, Budget())

    def derivative(p: Graded) -> Graded:
        return {d - 1: c for d, c in euler(rationals, p).items()}

    slope = derivative(f)
    square, bend = times(slope, slope), derivative(slope)
    found = {-1: slope, 0: times({1: mpq(1)}, slope), 1: f}
    for j in range(1, max(f) - 1):  # the denominator is slope^(2*j - 1) so far
        terms = (1, times(derivative(found[j]), slope)), (1 - 2 * j, times(found[j], bend))
        last = times(f, graded.combine(rationals, terms))
        found = {i: times(p, square) for i, p in found.items()} | {j + 1: last}
    return found


def _relation(f: Graded) -> _Weights:
    """Return the first linear relation, by elimination on the highest powers of y."""
    rationals = kernel_for(QQ, 1)
    polynomials = _numerators(rationals, f)
    pivots: dict[int, tuple[Graded, _Weights]] = {}
    for k in count():
        for j, p in polynomials.items():
            weights = {(j, k): mpq(1)}
            while p and max(p) in pivots:
                pivot, behind = pivots[max(p)]
                ratio = p[max(p)] / pivot[max(p)]
                p = graded.combine(rationals, [(1, p), (-ratio, pivot)])
                weights |= {key: weights.get(key, 0) - ratio * c for key, c in behind.items()}
            if not p:
                return weights
            pivots[max(p)] = p, weights
        polynomials = {
            j: graded.multiply(rationals, p, f, Budget()) for j, p in polynomials.items()
        }
    raise AssertionError


def _recurrence_of_inverse(kernel: Kernel, f: Graded, m: int = 1) -> Recurrence:
    """Return the recurrence for the inverse of f^(1/m), where f has degree 2 or more."""
    relation = _relation({degree: mpq(c) for degree, c in f.items()})
    weights = {(j, m * k): mpq(c, m ** max(j, 0)) for (j, k), c in relation.items()}
    scale = lcm(1, *(c.denominator for c in weights.values()))
    operator: list[Graded] = [{} for _ in range(max(f))]
    source: Graded = {}
    for (j, k), c in weights.items():
        if c and j < 0:
            source[k] = kernel.constant(int(-c * scale))
        elif c:
            operator[j][k] = kernel.constant(int(c * scale))
    return Recurrence(kernel, operator, Literal(kernel, source))
