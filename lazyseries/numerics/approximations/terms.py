"""The coefficients of a series as rationals, for as long as they can be had in good time."""

import math
from collections.abc import Callable
from functools import partial

from gmpy2 import mpq

from ...core import resources
from ...core.domains.base_ring import BaseRing
from ...core.domains.domain import Element
from ...core.domains.exact_numbers import Rational, height
from ...core.domains.rationals import QQ
from ...core.errors import LimitError, UnknownTermsError
from ...core.polynomials import graded
from ...core.resources import OutOfTime
from ...core.streams import reading
from ...core.streams.stream import Stream
from ..circuits import ZERO
from ..pade import pade
from ..truncations import BITS

#: Coefficients by their exponents.
RealTerms = dict[tuple[int, ...], Rational]
#: From a coefficient and a number of bits to its value.
Valuation = Callable[[Element, int], Rational]

#: So many degrees are always read. Past them there is a limit on the monomials and on the seconds.
_FIRST_DEGREES, _MOST_MONOMIALS, _SECONDS = 3, 2500, 2.5
#: Past so many degrees, no more are begun if the last ones took longer than the time that is left.
_SURE_DEGREES = 12
#: Euclid's algorithm takes seconds on coefficients that have more bits than this in all.
_PADE_BITS = 30_000


class NotRealValueError(Exception):
    """A coefficient is complex."""


class TooFewTermsError(Exception):
    """Further terms are unknown, too many or too slow."""


def real_value(domain: BaseRing, c: Element, bits: int) -> Rational:
    """Return a coefficient without parameters, exactly or to so many bits."""
    real, imag = domain.split(c, bits).top.get((), (ZERO, ZERO))
    if imag:
        raise NotRealValueError
    return mpq(real)


class TermReader:
    """Reads terms, each once, with one allowance of time for all of them."""

    def __init__(self) -> None:
        self._seconds_left = _SECONDS
        #: By stream and valuation: how many degrees were read, their terms, and the last seconds.
        self._known: dict[tuple[Stream, Valuation | None], tuple[int, RealTerms, float]] = {}

    def terms(self, f: Stream, count: int, value: Valuation | None = None) -> RealTerms:
        """Return so many degrees of a stream."""
        known, terms, spent = self._known.get((f, value), (0, {}, 0.0))
        if count > known:
            n, is_first = f.kernel.count, count <= _FIRST_DEGREES
            is_too_slow = spent > self._seconds_left and known > _SURE_DEGREES
            if is_too_slow or (math.comb(count - 1 + n, n) > _MOST_MONOMIALS and not is_first):
                raise TooFewTermsError
            began, number = resources.seconds(), value or partial(real_value, f.kernel.domain)
            try:
                with resources.hurry(math.inf if is_first else self._seconds_left):
                    found = graded.terms(f.kernel, reading.parts_below(f, count))
                terms |= {m: number(c, BITS) for m, c in found.items() if m not in terms}
            except (OutOfTime, UnknownTermsError, LimitError):
                raise TooFewTermsError from None
            finally:
                spent = resources.seconds() - began
                self._seconds_left = max(self._seconds_left - spent, 0.05)
            self._known[f, value] = count, terms, spent
        return {m: c for m, c in terms.items() if sum(m) < count}


def pade_sides(terms: RealTerms, count: int) -> list[RealTerms]:
    """Return the numerator and the denominator from so many degrees in one variable."""
    if sum(map(height, terms.values())) > _PADE_BITS:
        raise TooFewTermsError
    coefficients = [terms.get((d,), ZERO) for d in range(count)]
    sides = pade(QQ, coefficients, count // 2, (count - 1) // 2)
    return [{(d,): c for d, c in enumerate(side) if c} for side in sides]
