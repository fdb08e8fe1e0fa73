"""Whether the Jacobian determinant of a polynomial map is an invertible constant."""

from collections.abc import Sequence
from contextlib import suppress

from ..core.domains import matrices
from ..core.domains.base_ring import reciprocal
from ..core.domains.domain import Element
from ..core.errors import UndecidableError, brief
from ..core.inversion.linear_part import linear_part
from ..core.limits import Budget
from ..core.polynomials import graded
from ..core.polynomials.polynomial import polynomial
from ..core.streams.reading import expanded
from ..core.streams.rules.determinant import jacobian_determinant
from ..core.streams.scheduler import ask
from ..core.streams.stream import Stream
from .polynomial_map import PolynomialMap, within_limits
from .probes import Probe

_ACTION = "tell whether the Jacobian determinant is constant"
#: A witness shows the whole determinant, if that takes no more work, for a map of no more terms.
_WORK_FOR_A_MESSAGE, _MOST_TERMS_FOR_A_MESSAGE = 10**5, 200


def determinant_at_origin(F: Sequence[Stream]) -> Element:
    """Return the determinant of the linear part."""
    L = ask(linear_part(F, range(len(F))), *F)
    return matrices.determinant(L, matrices.arithmetic_of(F[0].kernel.domain))


def why_singular(F: Sequence[Stream]) -> str | None:
    """Return the witness, if the linear part has no inverse."""
    domain, c = F[0].kernel.domain, determinant_at_origin(F)
    if reciprocal(domain, c) is not None:
        return None
    return (
        f"its Jacobian determinant is {brief(domain.text(c))} at the origin, "
        f"which has no inverse in {domain}"
    )


def expansion(F: PolynomialMap, work: int) -> str | None:
    """Multiply the determinant out. Return None if it is constant, and otherwise the witness."""
    with within_limits(_ACTION):
        (parts,) = expanded([jacobian_determinant(F.streams)], Budget(work))
    parts = graded.settled(F.kernel, parts)
    text = brief(polynomial(F.space, parts), 100)
    return f"its Jacobian determinant {text} is not constant" if max(parts) > 0 else None


def two_values(probe: Probe) -> tuple[Element, Element] | None:
    """Return the determinant at the origin and at a random point, if they differ."""
    arithmetic, point = matrices.arithmetic_of(probe.domain), probe.point()
    points = [probe.domain.convert(0)] * len(point), point
    at_origin, here = (matrices.determinant(probe.jacobian(a), arithmetic) for a in points)
    return None if probe.domain.vanishes(here - at_origin) else (at_origin, here)


def witness(F: PolynomialMap) -> str | None:
    """Return why the map is no Keller map, if the origin and one other point show that."""
    with within_limits(_ACTION):
        if reason := why_singular(F.streams):
            return reason
        probe = Probe(F, seed=0)
        values = two_values(probe)
    if values is None:
        return None
    if sum(map(len, F.terms)) <= _MOST_TERMS_FOR_A_MESSAGE:
        with suppress(UndecidableError):
            return expansion(F, _WORK_FOR_A_MESSAGE)
    return (
        f"its Jacobian determinant is not constant: it is {brief(values[0])} at the origin, "
        f"and {brief(values[1])} at another point{probe.place()}"
    )
