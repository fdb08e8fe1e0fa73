"""What `repr` and a notebook show of a series. It follows from the recipe, unless time runs out."""

from contextlib import suppress
from math import comb

from ..core import limits, resources
from ..core.errors import (
    BrokenSourceError,
    NotFiniteError,
    NotInvertibleError,
    SeriesError,
    UnknownTermsError,
)
from ..core.formulas.printing import order_text
from ..core.limits import Budget
from ..core.polynomials import graded
from ..core.polynomials.graded import Graded
from ..core.polynomials.polynomial import polynomial, polynomial_text
from ..core.polynomials.space import Space
from ..core.resources import OutOfTime
from ..core.streams.reading import expanded, first_degree
from ..core.streams.scheduler import pull
from ..core.streams.stream import Stream
from .forms import Form

ORDER = 7
#: No further degree is shown after so many terms, or if it could bring too many monomials.
ENOUGH_TERMS = 12
MOST_MONOMIALS = 400
#: A polynomial is shown whole if it is this small, and this cheap to expand.
WHOLE_TERMS = 200
WHOLE_WORK = 10**5
#: After so many seconds of work, what has been reached is shown.
PATIENCE = 0.7


def _count(space: Space, parts: Graded) -> int:
    return graded.size(space.kernel, parts)[0]


@resources.hurry(PATIENCE)
def first_terms(space: Space, stream: Stream) -> tuple[Graded, int | None]:
    """Return the terms to show and their order, which is None if they are all there are."""
    if stream.high <= limits.EXPONENT:
        with suppress(SeriesError, OutOfTime), resources.hurry(PATIENCE / 2):
            (parts,) = expanded([stream], Budget(WHOLE_WORK))
            if _count(space, parts) <= WHOLE_TERMS:
                return parts, None
    parts = {}
    for degree in range(ORDER):
        monomials = comb(degree + len(space.variables) - 1, degree)
        if degree > 1 and (monomials > MOST_MONOMIALS or _count(space, parts) >= ENOUGH_TERMS):
            return (parts, degree) if parts else _late_first_term(space, stream, degree)
        try:
            parts |= {degree: part} if (part := pull(stream, degree)) else {}
        except (OutOfTime, UnknownTermsError):
            return parts, degree
        except (NotFiniteError, NotInvertibleError):
            if degree == 0:
                raise
            return parts, degree  # as for exp(x) modulo 3, which exists below degree 3
    return (parts, ORDER) if parts else _late_first_term(space, stream, ORDER)


def _late_first_term(space: Space, stream: Stream, order: int) -> tuple[Graded, int]:
    """Return the first component of a series that has none below `order`, if it is cheap."""
    # Half of the time is kept for the usual terms of a map's other coordinates.
    spare = resources.seconds_left() - PATIENCE / 2
    # Nobody has asked for these degrees, so an error in them waits until somebody does.
    with suppress(Exception), resources.hurry(spare / 2):
        degree = first_degree([stream], max(order, stream.low) + limits.VALUATION_SEARCH)
        if degree is not None:
            parts = {degree: pull(stream, degree)}
            if _count(space, parts) <= MOST_MONOMIALS:
                return parts, degree + 1
    return {}, order


def _shown(space: Space, form: Form, latex: bool) -> str:
    """Return the first terms, and the O(...) that follows them unless they are all."""
    parts, order = first_terms(space, form.stream)
    pieces = []
    if parts or order is None:
        terms = polynomial(space, form.by_exponent(parts) if space.side else parts)
        pieces.append(polynomial_text(terms, latex))
    if order is not None:
        bases = space.bases(latex)
        if space.is_infinite:
            bases = [f"{space.sign}/{bases[0].removeprefix('-')}"]
        pieces.append(order_text(bases, form.exponent(order), latex))
    return " + ".join(pieces)


def text(space: Space, form: Form) -> str:
    """Return the first terms, or the reason why they cannot be computed."""
    try:
        return _shown(space, form, latex=False)
    except BrokenSourceError:
        raise  # as the source's own exception did the first time
    except SeriesError as error:
        return f"<series that cannot be shown: {error}>"


def latex(space: Space, form: Form) -> str | None:
    """Return the first terms as LaTeX, or None if `text` has a reason to give instead."""
    try:
        return _shown(space, form, latex=True)
    except SeriesError:
        return None
