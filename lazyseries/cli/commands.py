"""What each command computes."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from ..errors import InputError, UndecidableError, brief
from ..maps import finiteness
from ..maps.decisions import Decisions
from ..maps.keller import determinant_at_origin
from ..maps.polynomial_map import PolynomialMap
from ..maps.series_map import SeriesMap, streams_of
from ..numerics.coefficients import parameters_of
from ..polynomials.polynomial import Polynomial
from ..polynomials.space import space_of
from ..problems.posing import Problem
from ..series.conversion import absolute, relative
from ..series.series import series
from ..syntax.names import read_names
from .console import progress
from .formats import FORMATS, Answer
from .listings import Label, Listing


def _print(result: Any, labels: Sequence[Label], options: Namespace) -> None:
    listing = Listing(options.command, result, labels, options.order)
    output = FORMATS[options.format](listing.space, listing.chart, options.digits)
    if options.plot:
        _save_picture(result, options)
    output.series(listing)


def _save_picture(result: Any, options: Namespace) -> None:
    if names := parameters_of(space_of(result).domain):
        raise InputError(f"--plot needs numbers. Write a value for {names[0]} into the formulas.")
    figure = result.plot(options.order, options.extent)
    try:
        figure.savefig(options.plot, format=Path(options.plot).suffix[1:] or "png")
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"cannot write {brief(options.plot, 200)}: {reason}") from None


def invert(problem: Problem, options: Namespace) -> None:
    """Print the inverse."""
    F = problem.series() if problem.count == 1 else problem.map()
    labels = [Label("G", name) for name in problem.variables]
    _print(F.local_inverse(options.names, options.method), labels, options)


def expand(problem: Problem, options: Namespace) -> None:
    """Print the series of the formulas."""
    if problem.count == 1:
        return _print(problem.series(), [Label("F")], options)
    return _print(problem.map(), [Label("F", str(k + 1)) for k in range(problem.count)], options)


def solve(problem: Problem, options: Namespace) -> None:
    """Print the solution of the equations."""
    found = problem.solutions(read_names(options.unknowns, "unknown"))
    result = SeriesMap(found.values())
    _print(result if len(found) > 1 else result[0], list(map(Label, found)), options)


def steps(problem: Problem, options: Namespace) -> None:
    """Print the stabilization table."""
    F = problem.map()
    with progress("computing the partial sums"):
        table = F.stabilization_table(options.steps, options.order)
    FORMATS[options.format](space_of(F)).steps(table)


def check(problem: Problem, options: Namespace) -> None:
    """Print the three answers about a polynomial map."""
    F = problem.map()
    ring, streams = space_of(F), streams_of(F)
    if not all(stream.is_polynomial for stream in streams):
        raise InputError("check is for polynomial maps. For a series, use invert or steps.")
    local = PolynomialMap(ring, relative(streams, ring.point, is_free=True))
    FORMATS[options.format](ring).check(_answers(Decisions(local), options.limit))


def _answers(decisions: Decisions, limit: int) -> Iterator[Answer]:
    with progress("testing the Jacobian determinant"):
        keller = _keller(decisions)
    yield Answer("keller", "Keller map", *keller)
    with progress("testing the P_m"):
        finite, index = _pascal_finite(decisions.F, limit)
    yield Answer(
        "pascal_finite", f"Pascal finite within {limit} steps", *finite, pascal_index=index
    )
    with progress("looking for a polynomial inverse"):
        automorphism, inverse = _automorphism(decisions)
    yield Answer("automorphism", "automorphism", *automorphism, inverse=inverse)


Finding = tuple[bool | None, str]


def _keller(decisions: Decisions) -> Finding:
    F = decisions.F
    try:
        reason = decisions.why_not_keller()
    except UndecidableError as error:
        return None, str(error)
    if reason:
        return False, reason
    determinant = determinant_at_origin(F.streams)
    return True, f"its Jacobian determinant is {F.kernel.domain.text(determinant)}"


def _pascal_finite(F: PolynomialMap, limit: int) -> tuple[Finding, int | None]:
    try:
        index = finiteness.pascal_index(F, limit)
    except UndecidableError as error:
        return (None, str(error)), None
    if index is None:
        return (False, f"none of P_0, ..., P_{limit} is 0"), None
    return (True, f"P_{index} is the first P_m that is exactly 0"), index


def _automorphism(decisions: Decisions) -> tuple[Finding, list[Polynomial] | None]:
    F = decisions.F
    try:
        verdict = decisions.inverse()
    except UndecidableError as error:
        return (None, str(error)), None
    if isinstance(verdict, str):
        return (False, verdict), None
    G = [series(F.ring, stream).to_polynomial() for stream in absolute(verdict, F.ring.point)]
    degree = max(p.degree() for p in G)
    return (True, f"an exact composition confirms the inverse G, of degree {degree}"), G


COMMANDS = {"invert": invert, "expand": expand, "solve": solve, "check": check, "steps": steps}
