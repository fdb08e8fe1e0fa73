"""The linear part L of F = L + H, whose inverse both methods start from."""

from collections.abc import Sequence

from ..domains import matrices
from ..domains.domain import Element
from ..domains.matrices import Matrix
from ..errors import NotInvertibleError, brief
from ..polynomials.keys import variable_key
from ..streams.stream import Stream, Task, constant_term


def linear_part(F: Sequence[Stream], columns: Sequence[int]) -> Task[Matrix[Element]]:
    """Return the coefficients of the variables at `columns` in each coordinate."""
    kernel, rows = F[0].kernel, []
    places = {variable_key(j, kernel.count): place for place, j in enumerate(columns)}
    for coordinate in F:
        terms = kernel.terms((yield coordinate, 1))
        rows.append({places[key]: c for key, c in terms.items() if key in places})
    return rows


def inverse_of_linear_part(F: Sequence[Stream], columns: Sequence[int]) -> Task[Matrix[Element]]:
    """Return L^-1, for the variables at `columns`. Raise unless it exists, and F(0) = 0."""
    domain, is_map = F[0].kernel.domain, len(columns) == F[0].kernel.count
    action = "invert the map" if is_map else "solve the equations"
    for i, coordinate in enumerate(F):
        if not coordinate.kernel.vanishes((yield coordinate, 0)):
            c = brief(domain.text((yield from constant_term(coordinate))))
            raise NotInvertibleError(
                f"cannot {action}: F(0) must be 0, but coordinate {i} has constant term "
                f"{c}. local_inverse() inverts it around that value, and so does invert()."
                if is_map
                else f"cannot {action}: the point must satisfy them, but equation {i} has constant "
                f"term {c}. Give a point that does, with the values of the unknowns in at."
            )
    L = yield from linear_part(F, columns)
    if (inverse := matrices.inverse(L, domain)) is not None:
        return inverse
    determinant = matrices.determinant(L, matrices.arithmetic_of(domain))
    way_out = "Move the origin to a point where the Jacobian matrix is invertible"
    if not domain.is_field and not domain.vanishes(determinant):
        way_out = "Work over a ring in which it has one, as with over=QQ"
    elif is_map and len(F) == 1:
        way_out += ", or use local_inverse() on the series"
    raise NotInvertibleError(
        f"cannot {action}: the linear part{'' if is_map else ' in the unknowns'} is singular. Its "
        f"determinant is {brief(domain.text(determinant))}, which has no inverse in {domain}. "
        f"{way_out}."
    )
