"""What each command computes."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterator
from itertools import count

from ..errors import InputError, UndecidableError
from ..maps import automorphisms, finiteness
from ..maps.polynomial_map import PolynomialMap
from ..maps.series_map import SeriesMap, streams_of
from ..polynomials.polynomial import Polynomial
from ..polynomials.space import space_of
from ..series.series import series
from .console import progress
from .formats import Answer, Text


def invert(F: SeriesMap, options: Namespace, output: Text) -> None:
    """Print the components of the inverse."""
    G = F.inverse(options.method)

    def degrees() -> Iterator[list[Polynomial]]:
        for degree in count(1) if options.order is None else range(1, options.order):
            with progress(f"computing degree {degree}"):
                components = [G_i.component(degree) for G_i in G]
            yield components

    output.invert(degrees())


def steps(F: SeriesMap, options: Namespace, output: Text) -> None:
    """Print the stabilization table."""
    with progress("computing the partial sums"):
        table = F.stabilization_table(options.steps, options.order)
    output.steps(table)


def check(F: SeriesMap, options: Namespace, output: Text) -> None:
    """Print the three answers about a polynomial map."""
    if not all(stream.is_polynomial for stream in streams_of(F)):
        raise InputError("check is for polynomial maps. For a series, use invert or steps.")
    output.check(_answers(PolynomialMap(space_of(F), streams_of(F)), options.limit))


def _answers(F: PolynomialMap, limit: int) -> Iterator[Answer]:
    with progress("testing the Jacobian determinant"):
        keller = _keller(F)
    yield Answer("keller", "Keller map", *keller)
    with progress("testing the P_m"):
        finite, index = _pascal_finite(F, limit)
    yield Answer("pascal_finite", f"Pascal finite within {limit} steps", *finite, index=index)
    with progress("looking for a polynomial inverse"):
        automorphism, inverse = _automorphism(F)
    yield Answer("automorphism", "automorphism", *automorphism, inverse=inverse)


Finding = tuple[bool | None, str]


def _keller(F: PolynomialMap) -> Finding:
    try:
        reason = automorphisms.why_not_keller(F)
    except UndecidableError as error:
        return None, str(error)
    if reason:
        return False, reason
    determinant = automorphisms.determinant_at_origin(F.streams)
    return True, f"its Jacobian determinant is {F.kernel.domain.text(determinant)}"


def _pascal_finite(F: PolynomialMap, limit: int) -> tuple[Finding, int | None]:
    try:
        index = finiteness.pascal_index(F, limit)
    except UndecidableError as error:
        return (None, str(error)), None
    if index is None:
        return (False, f"none of P_0, ..., P_{limit} is 0"), None
    return (True, f"P_{index} is the first P_m that is exactly 0"), index


def _automorphism(F: PolynomialMap) -> tuple[Finding, list[Polynomial] | None]:
    try:
        verdict = automorphisms.decide(F)
    except UndecidableError as error:
        return (None, str(error)), None
    if isinstance(verdict, str):
        return (False, verdict), None
    G = [series(F.ring, stream).to_polynomial() for stream in verdict]
    degree = max(p.degree() for p in G)
    return (True, f"an exact composition confirms the inverse G, of degree {degree}"), G


COMMANDS = {"invert": invert, "check": check, "steps": steps}
