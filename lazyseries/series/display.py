"""What `repr` and a notebook show of a series. It follows from the recipe, unless time runs out."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from math import comb

from .. import limits, resources
from ..errors import BrokenSourceError, NotInvertibleError, SeriesError
from ..limits import Budget
from ..polynomials import graded
from ..polynomials.graded import Graded
from ..polynomials.polynomial import polynomial, polynomial_text
from ..polynomials.space import Space
from ..resources import OutOfTime
from ..streams.core.scheduler import pull
from ..streams.core.stream import Stream
from ..syntax.printing import order_text
from .reading import expanded

ORDER = 7
#: No further degree is shown after so many terms, or if it could bring too many monomials.
ENOUGH_TERMS = 12
MOST_MONOMIALS = 400
#: A polynomial is shown whole if it is this small, and this cheap to expand.
WHOLE_TERMS = 200
WHOLE_WORK = 10**5
#: After so many seconds of work, what has been reached is shown.
PATIENCE = 0.7


def _count(ring: Space, parts: Graded) -> int:
    return graded.size(ring.kernel, parts)[0]


@resources.hurry(PATIENCE)
def first_terms(ring: Space, stream: Stream) -> tuple[Graded, int | None]:
    """Return the terms to show and their order, which is None if they are all there are."""
    if stream.high <= limits.EXPONENT:
        with suppress(SeriesError, OutOfTime), resources.hurry(PATIENCE / 2):
            (parts,) = expanded([stream], Budget(WHOLE_WORK))
            if _count(ring, parts) <= WHOLE_TERMS:
                return parts, None
    parts = {}
    for degree in range(ORDER):
        monomials = comb(degree + len(ring.variables) - 1, degree)
        if degree > 1 and (monomials > MOST_MONOMIALS or _count(ring, parts) >= ENOUGH_TERMS):
            return parts, degree
        try:
            parts |= {degree: part} if (part := pull(stream, degree)) else {}
        except OutOfTime:
            return parts, degree
        except NotInvertibleError:
            if degree == 0:
                raise
            return parts, degree  # as for exp(x) modulo 3, which exists below degree 3
    return parts, ORDER


def truncated_text(ring: Space, parts: Graded, order: int | None, latex: bool = False) -> str:
    """Return terms, and the O(...) that follows them if there is an order."""
    pieces = [polynomial_text(polynomial(ring, parts), latex)] if parts or order is None else []
    if order is not None:
        pieces.append(order_text(ring.bases(latex), order, latex))
    return " + ".join(pieces)


def text(ring: Space, stream: Stream) -> str:
    """Return the first terms, or the reason why they cannot be computed."""
    return or_reason(lambda: truncated_text(ring, *first_terms(ring, stream)))


def or_reason(show: Callable[[], str]) -> str:
    """Return show(), or the reason why it fails."""
    try:
        return show()
    except BrokenSourceError:
        raise  # as the source's own exception did the first time
    except SeriesError as error:
        return f"<series that cannot be shown: {error}>"


def latex(ring: Space, stream: Stream) -> str | None:
    """Return the first terms as LaTeX, or None if `text` has a reason to give instead."""
    try:
        return truncated_text(ring, *first_terms(ring, stream), latex=True)
    except SeriesError:
        return None
