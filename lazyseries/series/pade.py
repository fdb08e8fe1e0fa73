"""The Padé approximants of a series, as polynomials of its ring."""

from collections.abc import Callable

from gmpy2 import mpq

from ..core import limits
from ..core.domains.conditions import Conditions
from ..core.domains.exact_numbers import natural
from ..core.domains.rationals import QQ
from ..core.errors import InputError
from ..core.polynomials import graded
from ..core.polynomials.polynomial import Polynomial, polynomial
from ..core.polynomials.space import Space
from ..core.streams import reading
from ..numerics.pade import pade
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
    parts = reading.parts_below(form.power_series(), m + n + 1)
    zero = domain.convert(0)
    coefficients = [kernel.coefficient(parts[d]) if d in parts else zero for d in range(m + n + 1)]
    if domain.is_exact:
        sides = pade(domain, coefficients, m, n)
    else:  # the floats are taken as they are, and only the result is rounded
        field = QQ.extension("i^2 + 1")
        given = [field.from_coefficients([mpq(c.real), mpq(c.imag)]) for c in coefficients]
        rounded = ([complex(c) for c in side] for side in pade(field, given, m, n))
        sides = tuple([domain(c if c.imag else c.real) for c in side] for side in rounded)  # type: ignore[assignment]
    halves = ([((space.degree(d),), c) for d, c in enumerate(side)] for side in sides)
    top, bottom = (graded.from_terms(kernel, dict(half)) for half in halves)
    conditions = assumed()  # only now, since reading the terms may bring some
    return polynomial(space, top, conditions), polynomial(space, bottom, conditions)
