"""What the paper says of F = Id + H: the bound of Corollary 3.2, and the symmetry of 4.1."""

from ..core.errors import InputError
from ..core.inversion.inverse import invert
from ..core.inversion.pascal import PascalSequence
from ..core.polynomials.space import Space
from ..core.streams.reading import first_degree, parts_below
from ..core.streams.rules.composition import Composition
from ..core.streams.rules.literals import Literal, variables
from ..core.streams.rules.sums import subtract, weighted
from ..core.streams.scheduler import ask
from ..core.streams.stream import Stream
from ..series.conversion import absolute
from .table import StabilizationTable, row


def _require_identity_plus_higher_terms(space: Space, P: PascalSequence, action: str) -> None:
    for i, H_i in enumerate(map(subtract, P.F, variables(P.kernel))):
        if first_degree([H_i], 2) is not None:
            raise InputError(
                f"cannot {action}: that needs F = Id + H with H of order at least 2, but "
                f"coordinate {i} does not start with just {space.variables[i]}. Subtract F(0) and "
                "compose with the inverse of the linear part. inverse() needs only F(0) = 0."
            )


def partial_sum(P: PascalSequence, m: int) -> list[Stream]:
    """Return the coordinates of A_m."""
    return [P.partial_sum(m, i) for i in range(len(P.F))]


def bound(space: Space, P: PascalSequence, degree: int) -> tuple[int, ...]:
    """Return the mu_i."""
    _require_identity_plus_higher_terms(space, P, "give the stabilization bound")
    return ask(P.bound(degree), P)


def table(space: Space, P: PascalSequence, steps: int, order: int) -> StabilizationTable:
    """Return Table 1 of the paper for this map."""
    _require_identity_plus_higher_terms(space, P, "make the stabilization table")
    bounds = [ask(P.bound(degree), P) for degree in range(order)]
    for A_i in partial_sum(P, steps):  # the last row first, so that all P_k share their work
        parts_below(A_i, order)
    rows = []
    for m in range(1, steps + 1):
        for i, A_i in enumerate(absolute(partial_sum(P, m), space.point)):
            final_order = sum(mu[i] <= m for mu in bounds)
            rows.append(row(space, m, space.variables[i], parts_below(A_i, order), final_order))
    return StabilizationTable(space, rows, order)


def remainder(space: Space, P: PascalSequence, m: int, degree: int) -> list[Stream]:
    """Return R_m = A_m - G, where G is the inverse up to `degree`."""
    _require_identity_plus_higher_terms(space, P, "form the remainder")
    G = [Literal(P.kernel, parts_below(G_i, degree + 1)) for G_i in invert(P.F, "auto")]
    return list(map(subtract, partial_sum(P, m), G))


def satisfies_symmetry(space: Space, P: PascalSequence, degree: int, order: int) -> bool:
    """Test R_m(F) = (-1)^(m+1) P_m for m = max mu_i. By identity (3), any other m says the same."""
    _require_identity_plus_higher_terms(space, P, "test the symmetry condition")
    m = max(bound(space, P, degree))
    differences = [
        weighted((1, Composition(R_m, *P.F)), ((-1) ** m, P.term(m, i)))
        for i, R_m in enumerate(remainder(space, P, m, degree))
    ]
    return first_degree(differences, order) is None
