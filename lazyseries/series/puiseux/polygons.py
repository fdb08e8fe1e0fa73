"""The solutions w(s) of F(s, w) = 0 that tend to 0 with s, by Newton's polygon.

In w^2 - s*w - s, the terms w^2 and s balance if w = c*s^(1/2), with c^2 = 1. Putting in s = r^2
and w = r*(c + z), and dividing by r^2, gives an equation in r and z that is smaller: it has as
many solutions near 0 as c has multiplicity. Once that is one, it is a regular implicit equation,
whose solution is a lazy stream.
"""

from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from gmpy2 import mpq

from ...coefficients.polynomial_roots import roots_in
from ...core import limits
from ...core.domains.domain import Element
from ...core.domains.exact_numbers import Rational
from ...core.errors import NotInvertibleError, NotRealError, UndecidableError
from ...core.inversion.fixed_point import System
from ...core.inversion.inverse import solutions
from ...core.polynomials import graded
from ...core.polynomials.kernels.selection import kernel_for
from ...core.streams import reading
from ...core.streams.rules.composition import Composition
from ...core.streams.rules.literals import Literal, constant, variables
from ...core.streams.rules.quotients import quotient
from ...core.streams.stream import Stream
from ..algebras import checked
from ..forms import Form, monomial

#: Each polygon reads further into the equation, and so takes this much off the search that is left.
_STEP_COST = 3


class Corner(NamedTuple):
    """c * s^i * w^j, the first term of the coefficient of w^j."""

    j: int
    i: int
    c: Element


def _terms(F: Stream, degree: int | None) -> Iterator[Corner]:
    """Yield the terms of a degree, or all of a polynomial, by rising degree."""
    parts = reading.expanded([F])[0] if degree is None else {degree: reading.component(F, degree)}
    for (i, j), c in graded.terms(F.kernel, {d: part for d, part in parts.items() if part}).items():
        if not F.kernel.domain.vanishes(c):
            yield Corner(j, i, c)


def _is_complete(corners: dict[int, Corner], degree: int) -> bool:
    """Tell whether no term of a higher degree can change the polygon."""
    on_axis = [j for j, corner in corners.items() if not corner.i]
    if not on_axis or min(on_axis) <= 1:
        return bool(on_axis)
    m = min(on_axis)
    if 0 in corners:
        return degree >= corners[0].i + m
    return 1 in corners and degree >= 2 * corners[1].i + m + 1


def _corners(F: Stream, reach: int) -> list[Corner]:
    """Return the first term at each power of w, up to the first power that stands without s."""
    corners: dict[int, Corner] = {}
    for degree in [None] if F.is_polynomial else count():
        for corner in _terms(F, degree):
            if corner.j not in corners or corner.i < corners[corner.j].i:
                corners[corner.j] = corner
        if degree is None or _is_complete(corners, degree):
            break
        if degree > reach:
            raise UndecidableError(
                "the first terms of the equation do not set its solutions apart. "
                "If one is repeated, or the equation has a factor that is 0 at the point, take "
                "that factor out."
            )
    low = min((corner.i for corner in corners.values()), default=0)
    m = min((j for j, corner in corners.items() if corner.i == low), default=-1)
    if min(corners, default=2) > 1:
        raise UndecidableError("the equation has a repeated solution. Take the repetition out.")
    return [corners[j] for j in sorted(corners) if j <= m]


def _edges(corners: list[Corner]) -> Iterator[tuple[Rational, list[Corner]]]:
    """Yield the exponent that each edge stands for, with the corners on it, the largest first."""
    while len(corners) > 1:
        first, *rest = corners
        slopes = [mpq(first.i - corner.i, corner.j - first.j) for corner in rest]
        slope = max(slopes)
        edge = [first, *(corner for corner, s in zip(rest, slopes, strict=True) if s == slope)]
        yield slope, edge
        corners = [corner for corner in corners if corner.j >= edge[-1].j]


def _moved(F: Stream, slope: Rational, c: Element, corner: Corner) -> Stream:
    """Return F(r^q, r^p*(c + z)), without the power of r that a corner on the edge has."""
    kernel, p, q = F.kernel, int(slope.numerator), int(slope.denominator)
    one, power = kernel.domain.convert(1), q * corner.i + p * corner.j

    def literal(terms: dict[tuple[int, ...], Element]) -> Stream:
        return Literal(kernel, graded.from_terms(kernel, terms))

    image = Composition(F, literal({(q, 0): one}), literal({(p, 0): c, (p, 1): one}))
    if not F.is_polynomial:
        return quotient(image, literal({(power, 0): one}))
    return literal({(i - power, j): c for j, i, c in _terms(image, None)})


def small_solutions(F: Stream, reach: int, steps: int = 0) -> list[Form]:
    """Return all solutions, which must be distinct. The search in F ends at degree `reach`.

    If one of them is not in the coefficients, this raises an error.
    """
    limits.require(steps, limits.POLYGONS, "the number of terms that two branches share")
    domain, line = F.kernel.domain, kernel_for(F.kernel.domain, 1)
    corners = _corners(F, reach)
    first, last = corners[0], corners[-1]
    if last.j == 1 and last.i == 0:
        if first is last and F.is_polynomial:
            return [Form(constant(line, 0))]
        system = System([F], [constant(line, 0)], [1], variables(line))
        return [Form(checked(*solutions(system)))]
    limits.require_branches(last.j, domain.characteristic())
    if F.is_polynomial:  # each step multiplies out its powers of w
        degree = max(term.j for term in _terms(F, None))
        limits.require_equation_degree(degree, domain.characteristic())
    edges, found = list(_edges(corners)), []
    if (p := domain.characteristic()) and any(slope.denominator % p == 0 for slope, _ in edges):
        raise NotInvertibleError(
            f"a solution needs a root of order {p}, and in characteristic {p} that is no Puiseux "
            "series. Take another point, or solve for the other letter."
        )
    assumed = [c for _, edge in edges for end in (edge[0], edge[-1]) for c in domain.nonzero(end.c)]
    steps_to_take = [(slope, edge[0], c) for slope, edge in edges for c in _roots_on(edge, F)]
    if first.j == 1:  # one solution is far smaller than the others, and may be 0
        beyond = mpq(int(edges[0][0]) + 1 if edges else 1)
        steps_to_take.insert(0, (beyond, first, domain.convert(0)))
    for slope, corner, c in steps_to_take:
        q = int(slope.denominator)
        for z in small_solutions(_moved(F, slope, c, corner), reach - _STEP_COST, steps + 1):
            stream, e, finer = z.plus(c).times(monomial(line, slope.numerator))
            found.append(Form(stream, e / q, finer * q))
    if len(found) < last.j:
        raise NotRealError(
            f"{last.j - len(found)} of the branches have coefficients outside {domain}. Work over "
            "an extension."
        )
    return [form.assuming(assumed) for form in found]


def value_along(F: Stream, w: Form) -> Form:
    """Return F(s, w(s))."""
    stream, _, q = w.from_zero()
    return Form(Composition(F, Literal(w.kernel, {q: w.kernel.one}), stream), mpq(0), q)


def _roots_on(edge: list[Corner], F: Stream) -> list[Element]:
    """Return the leading coefficients that balance the terms on an edge."""
    domain, low = F.kernel.domain, edge[0].j
    coefficients = [domain.convert(0)] * (edge[-1].j - low + 1)
    for j, _, c in edge:
        coefficients[j - low] = c
    return roots_in(domain, coefficients)
