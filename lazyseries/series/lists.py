"""The coefficients of a series as a list, to compare with tables of sequences."""

import operator
import sys
from functools import reduce

from gmpy2 import mpz

from ..core.domains.base_ring import BaseRing
from ..core.domains.domain import Element
from ..core.errors import InputError, LimitError
from ..core.polynomials import graded
from ..core.polynomials.space import Space
from ..core.streams.reading import parts_below
from .forms import Form


def require_list(space: Space, form: Form, order: int) -> None:
    """Raise unless a list from degree 0 on holds all terms below an order."""
    if len(space.variables) > 1:
        raise InputError(
            f"a list of coefficients needs one variable, but there are {len(space.variables)}. "
            "Name the others as parameters, or use truncate(order).to_dict()."
        )
    terms = form.by_exponent(parts_below(form.stream, form.degrees_below(order)))
    for exponent in sorted(graded.settled(space.kernel, terms)):
        if exponent < 0 or exponent.denominator != 1:
            raise InputError(
                f"a list has the coefficients of the degrees 0, 1, 2, ..., but there is a term of "
                f"degree {exponent}. Use truncate(order).to_dict(), or on the command line "
                "--format json."
            )


def times_factorials(domain: BaseRing, coefficients: list[Element]) -> list[Element]:
    """Return c_n * n!. Over floats, n! alone would overflow long before that does."""
    result, weight = [], mpz(1)
    for n, c in enumerate(coefficients):
        weight *= max(n, 1)
        if domain.is_exact:
            c = c * domain.convert(int(weight))
        elif 0 < abs(c) < sys.float_info.min:  # the next ones may have become 0
            raise LimitError(
                f"cannot multiply the coefficient of degree {n} by its factorial: it is too small "
                "for a float, and has lost its digits. Ask for fewer, or use exact coefficients."
            )
        else:
            c = reduce(operator.mul, range(2, n + 1), c)
        result.append(domain.convert(c))
    return result
