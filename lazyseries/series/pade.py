"""The Padé approximants of a series, as polynomials of its ring."""

import sys
from collections.abc import Callable

from ..core import limits
from ..core.domains.conditions import Conditions
from ..core.domains.exact_numbers import natural
from ..core.errors import InputError
from ..core.polynomials import graded
from ..core.polynomials.polynomial import Polynomial, polynomial
from ..core.polynomials.space import Space
from ..core.streams import reading
from ..core.streams.rounding import NO_DIGITS, allowance
from ..core.streams.scheduler import ask
from ..core.streams.stream import Stream
from ..numerics.pade import pade, pade_of_floats
from .forms import Form


def approximant(
    space: Space, form: Form, m: int, n: int, assumed: Callable[[], Conditions]
) -> tuple[Polynomial, Polynomial]:
    """Return the numerator and the denominator of degrees up to m and n."""
    m, n = natural(m, "a degree"), natural(n, "a degree")
    domain, kernel = space.domain, space.kernel
    limits.require(m + n, limits.PROOF_DEGREE, "the degree of a Padé approximant")
    if len(space.variables) != 1 or not form.is_whole or form.has_pole():
        way_out = "For a pole, multiply by a power of the variable first"
        if len(space.variables) != 1:
            way_out = "Make the other variables parameters"
        raise InputError(
            f"a Padé approximant is of a power series in one variable, and not of this one of "
            f"{space}. {way_out}."
        )
    if not domain.is_field:
        raise InputError(f"a Padé approximant needs a field, which {domain} is not. Work over QQ.")
    stream = form.power_series()
    parts = reading.parts_below(stream, m + n + 1)
    zero = domain.convert(0)
    coefficients = [kernel.coefficient(parts[d]) if d in parts else zero for d in range(m + n + 1)]
    if domain.is_exact:
        sides = pade(domain, coefficients, m, n)
    else:
        errors = [_error(stream, degree, c) for degree, c in enumerate(coefficients)]
        rounded = (map(complex, side) for side in pade_of_floats(coefficients, errors, m, n))
        above, below = ([domain(c if c.imag else c.real) for c in side] for side in rounded)
        sides = above, below
    halves = ([((space.degree(d),), c) for d, c in enumerate(side)] for side in sides)
    top, bottom = (graded.from_terms(kernel, dict(half)) for half in halves)
    conditions = assumed()  # only now, since reading the terms may bring some
    return polynomial(space, top, conditions), polynomial(space, bottom, conditions)


def _error(stream: Stream, degree: int, c: complex) -> float:
    """Return how far rounding may have moved the coefficient c of that degree."""
    own = NO_DIGITS * max(abs(c), sys.float_info.min)  # below that, a float underflows
    return max(own, ask(allowance(stream, degree, NO_DIGITS), stream))
