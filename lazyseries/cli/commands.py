"""What each command computes."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from ..core.domains.base_ring import require_exact
from ..core.errors import InputError, UndecidableError, brief
from ..core.formulas.variable_names import read_unknowns
from ..core.loading import later
from ..core.polynomials.polynomial import Polynomial
from ..core.polynomials.space import Space, space_of
from ..maps.series_map import SeriesMap, streams_of
from ..problems.posing import Problem
from ..series.conversion import absolute, relative
from ..series.display import ORDER
from ..series.inverses import inverse_names
from ..series.operands import form_of
from ..series.rings import map_of
from ..series.series import Series, series
from .advice import boxes_as_options
from .console import announce, emit, note
from .formats import FORMATS, Answer
from .listings import Label, Listing

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from ..problems import any_equations, solving
    from ..proofs import decisions as deciding
    from ..proofs import endings, finiteness, polynomial_map
    from ..proofs import keller as jacobians
    from ..series import iterates
else:
    iterates = later("series.iterates")
    any_equations = later("problems.any_equations")
    solving = later("problems.solving")
    finiteness = later("proofs.finiteness")
    deciding = later("proofs.decisions")
    endings = later("proofs.endings")
    jacobians = later("proofs.keller")
    polynomial_map = later("proofs.polynomial_map")


def _print(
    result: Series | SeriesMap,
    labels: Sequence[Label],
    options: Namespace,
    ending: endings.Ending | None = None,
) -> None:
    listing = Listing(options.command, result, labels, options.order)
    listing.ending = ending
    _write(listing, options)


def _write(listing: Listing, options: Namespace) -> None:
    listing.is_exponential = options.exponential
    output = FORMATS[options.format](listing.space, options.digits)
    if options.tolerance is None:
        if options.plot:
            _require_numbers(listing, "--plot")
            announce("drawing the picture")
            _save(listing.result.plot(options.order, options.extent), options.plot)
        return output.series(listing)
    _require_numbers(listing, "--tolerance")
    announce("searching for an approximation")
    with boxes_as_options():
        approximation = listing.result.approximate(
            options.extent, options.tolerance, options.relative
        )
    if options.plot:
        announce("drawing the picture")
        _save(approximation.plot(), options.plot)
    return output.approximation(listing, approximation)


def _print_in_turn(results: Sequence[Series], labels: Sequence[Label], options: Namespace) -> None:
    """Print series that have each their own ring. As one follows the other, each must end."""
    if options.plot:
        raise InputError("--plot draws one series. Choose it with --at, as in --at y=1.")
    if not results:
        note("the equation has no such solution")
    order = ORDER if options.order is None else options.order
    form = FORMATS[options.format]
    emit(form.opening, end="")
    for k, (f, label) in enumerate(zip(results, labels, strict=True)):
        emit(form.separator if k else "", end="")
        listing = Listing(options.command, f, [label], order)
        # In C, y1 is a Bessel function.
        joint = "_" if options.format == "c" and label.subscript else ""
        listing.name = label.stem + joint + label.subscript
        _write(listing, options)
    emit(form.closing, end="")


def _require_numbers(listing: Listing, option: str) -> None:
    domain = listing.space.domain
    domain.require_floats()
    if names := domain.names:
        raise InputError(f"{option} needs numbers. Write a value for {names[0]} into the formulas.")


def _save(figure: Figure, name: str) -> None:
    try:
        figure.savefig(name, format=Path(name).suffix[1:] or "png")
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"cannot write {brief(name, 200)}: {reason}") from None


def invert(problem: Problem, options: Namespace) -> None:
    """Print the inverse."""
    F = problem.series() if problem.count == 1 else problem.map()
    labels = [Label("G", name) for name in problem.variables]
    G, space, ending = F.local_inverse(options.names, options.method), space_of(F), None
    if options.order is None and space.side is None and space_of(G).side is None:
        streams = streams_of(F if isinstance(F, SeriesMap) else SeriesMap([F]))
        ending = endings.Ending(space, relative(streams, space.point, is_free=True))
    _print(G, labels, options, ending)


def iterate(problem: Problem, options: Namespace) -> None:
    """Print an iterate."""
    F = problem.series() if problem.count == 1 else problem.map()
    if isinstance(F, Series) and space_of(F).side:
        G = [F.iterate(options.times)]
    else:
        streams = streams_of(F if isinstance(F, SeriesMap) else SeriesMap([F]))
        G = list(map_of(*iterates.iterate(space_of(F), streams, options.times, options.method)))
    old = space_of(G[0])
    space = Space(inverse_names(old.variables, options.names), old.domain, old.point, old.side)
    G = [series(space, form_of(g)) for g in G]
    labels = [Label("G", name) for name in problem.variables]
    _print(G[0] if problem.count == 1 else SeriesMap(G), labels, options)


def expand(problem: Problem, options: Namespace) -> None:
    """Print the series of the formulas."""
    if problem.count == 1:
        return _print(problem.series(), [Label("F")], options)
    return _print(problem.map(), [Label("F", str(k + 1)) for k in range(problem.count)], options)


def solve(problem: Problem, options: Namespace) -> None:
    """Print the solution of the equations."""
    unknowns, notes = read_unknowns(options.unknowns), list[str]()
    if options.all:
        branches = solving.Solving(problem, unknowns).branches()
        labels = [Label(unknowns[0], str(k + 1)) for k in range(len(branches))]
        return _print_in_turn(branches, labels, options)
    found = any_equations.solution(problem, unknowns, notes)
    for text in notes:
        note(text)
    solutions, labels = list(found.values()), list(map(Label, found))
    if len(found) == 1:
        return _print(solutions[0], labels, options)
    if any(space_of(f).side for f in solutions):
        return _print_in_turn(solutions, labels, options)
    return _print(SeriesMap(solutions), labels, options)


def steps(problem: Problem, options: Namespace) -> None:
    """Print the stabilization table."""
    F = problem.map()
    announce("computing the partial sums")
    table = F.stabilization_table(options.steps, options.order)
    FORMATS[options.format](space_of(F)).steps(table)


def check(problem: Problem, options: Namespace) -> None:
    """Print the three answers about a polynomial map."""
    F = problem.map()
    ring, streams = space_of(F), streams_of(F)
    if not all(stream.is_polynomial for stream in streams):
        raise InputError("check is for polynomial maps. For a series, use invert or steps.")
    require_exact(ring.domain, "check the map")
    local = polynomial_map.PolynomialMap(ring, relative(streams, ring.point, is_free=True))
    FORMATS[options.format](ring).check(_answers(deciding.Decisions(local), options.limit))


def _answers(decisions: deciding.Decisions, limit: int) -> Iterator[Answer]:
    announce("testing the Jacobian determinant")
    keller = _keller(decisions)
    yield Answer("keller", "Keller map", *keller)
    announce("testing the P_m")
    finite, index = _pascal_finite(decisions.F, limit)
    yield Answer(
        "pascal_finite", f"Pascal finite within {limit} steps", *finite, pascal_index=index
    )
    announce("looking for a polynomial inverse")
    automorphism, inverse = _automorphism(decisions)
    yield Answer("automorphism", "automorphism", *automorphism, inverse=inverse)


Finding = tuple[bool | None, str]


def _keller(decisions: deciding.Decisions) -> Finding:
    F = decisions.F
    try:
        reason = decisions.why_not_keller()
    except UndecidableError as error:
        return None, str(error)
    if reason:
        return False, reason
    determinant = jacobians.determinant_at_origin(F.streams)
    return True, f"its Jacobian determinant is {F.kernel.domain.text(determinant)}"


def _pascal_finite(F: polynomial_map.PolynomialMap, limit: int) -> tuple[Finding, int | None]:
    try:
        index = finiteness.pascal_index(F, limit)
    except UndecidableError as error:
        return (None, str(error)), None
    if index is None:
        return (False, f"none of P_0, ..., P_{limit} is 0"), None
    return (True, f"P_{index} is the first P_m that is exactly 0"), index


def _automorphism(decisions: deciding.Decisions) -> tuple[Finding, list[Polynomial] | None]:
    F = decisions.F
    try:
        verdict = decisions.inverse()
    except UndecidableError as error:
        return (None, str(error)), None
    if isinstance(verdict, str):
        return (False, verdict), None
    G = [series(F.space, stream).to_polynomial() for stream in absolute(verdict, F.space.point)]
    degree = max(p.degree() for p in G)
    return (True, f"an exact composition confirms the inverse G, of degree {degree}"), G


COMMANDS = {command.__name__: command for command in (invert, iterate, expand, solve, check, steps)}
