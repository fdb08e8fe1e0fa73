"""Which way equations are solved: as plain ones, as functional ones, or cleared of a divisor."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from copy import copy
from functools import partial

from ..core.domains.base_ring import BaseRing
from ..core.domains.domain import Element
from ..core.errors import (
    AmbiguousError,
    DivergentError,
    DivisionByZeroError,
    InputError,
    NotInvertibleError,
    SeriesError,
    UndecidableError,
    UnknownTermsError,
    UnsolvedError,
)
from ..core.formulas.tree import Name, Operation, Tree, names_in, rewritten
from ..series.reversion import reverts_in
from ..series.series import Series
from . import starts
from .conditions import Jet, given_values
from .functional_equations import Functional, has_infinite_sum
from .posing import Problem
from .solving import Solving, divisors_in
from .unknown_functions import is_functional, uncalled


def solution(problem: Problem, unknowns: Sequence[str], notes: list[str]) -> dict[str, Series]:
    """Return the one solution of equations of any kind. What was chosen joins the notes."""
    try:
        found = _solution(problem, unknowns, notes)
    except (NotInvertibleError, UndecidableError, UnsolvedError) as error:
        is_free = isinstance(error, UnsolvedError) and error.cause == "free"
        for y, a, other, chosen in () if is_free else _on_divisors(problem, unknowns, {}):
            if a:
                error.args = (f"{error} A{_another(y, a)[1:]}.",)
                break
            note = f"{y} = 0 is taken at the point, where a divisor is 0. Other values may do too"
            notes[:] = [*chosen, f"{note}. Give the value, to say that it is the one"]
            return other
        raise
    notes += (_another(y, a) for y, a, _, _ in _on_divisors(problem, unknowns, found))
    return found


def _another(y: str, a: Element) -> str:
    return (
        f"a divisor is 0 for {y} = {a} at the point, and a solution starts there too. For that "
        f'one, give at={{"{y}": "{a}"}}'
    )


def _on_divisors(
    problem: Problem, unknowns: Sequence[str], found: Mapping[str, Series]
) -> Iterator[tuple[str, Element, dict[str, Series], list[str]]]:
    """Yield the other solutions of a system that start at a zero of a divisor, with their notes.

    The equations have no value there, so no search for a start finds W = 0 in A = x/W.
    """
    if len(unknowns) == 1:
        return
    variables = [x for x in problem.variables if x not in unknowns]
    trial, given = copy(problem), given_values(variables, unknowns, problem.at)
    point = {x: given.get(x, 0) for x in problem.variables}
    for y in (y for y in unknowns if y not in given):
        divisors = [b for b in divisors_in(problem.trees) if y in names_in([b])]
        with suppress(SeriesError):
            if not divisors or (found and found[y].truncate(1) == 0):
                continue
            for a in _zeros(divisors, y, point, problem.domain):
                trial.at, chosen = {**given, y: a}, list[str]()
                with suppress(SeriesError):
                    if not found or found[y].truncate(1) != a:
                        other = _read_through(1, _solution(trial, unknowns, chosen))
                        if other[y].truncate(1) == a:  # over floats it was only a guess
                            yield y, a, other, chosen


def _zeros(
    divisors: Sequence[Tree], y: str, point: Mapping[str, object], domain: BaseRing
) -> list[Element]:
    """Return the values of y that are easily seen to make a divisor 0, and 0 before others."""
    zeros, known = [], {x: a for x, a in point.items() if x != y}
    for divisor in rewritten(divisors, uncalled):
        equation, zero = starts.AtThePoint([divisor], known, [y]), {y: domain.convert(0)}
        with suppress(SeriesError):
            is_zero = starts.satisfies(equation, domain, zero)
            if (start := zero if is_zero else starts.linear_start(equation, domain)) is not None:
                zeros += [] if start[y] in zeros else [start[y]]
    return sorted(zeros, key=bool)


def _solution(problem: Problem, unknowns: Sequence[str], notes: list[str]) -> dict[str, Series]:
    if not is_functional(problem.trees):
        solving = Solving(problem, unknowns, notes)
        if not has_infinite_sum(problem.trees):
            return _plain_solution(solving)
        # Such a sum has no value at the point alone, in which to seek a start.
        with suppress(NotInvertibleError, InputError):
            return problem.solutions(unknowns)
    earlier = len(notes)
    try:
        return _functional_solution(problem, unknowns, notes)
    except (DivergentError, NotInvertibleError, UndecidableError, UnsolvedError) as error:
        # A sum of x^n/A^n and revert(x/A) are no power series for A(0) = 0, which is tried first.
        may_need_unit = isinstance(error, DivergentError) or reverts_in(problem.trees)
        is_free = isinstance(error, UnsolvedError) and error.cause == "free"
        if may_need_unit and not (is_free or isinstance(error, AmbiguousError)):
            chosen: list[str] = []
            with suppress(SeriesError):
                found = _read_through(1, Functional(problem, unknowns, chosen).solution_from_one())
                notes[earlier:] = chosen
                return found
        raise


def _plain_solution(solving: Solving) -> dict[str, Series]:
    """W/x is no power series in W and x, but may be one in x. The functional solver can tell."""
    try:
        return solving.solution()
    except (NotInvertibleError, UndecidableError) as error:
        if _lists_values(error) or not solving.needs_clearing(error):
            raise
        refusal = error
    if solving.is_curve:
        try:
            return _with_nonzero_divisors(solving.problem, solving.unknowns, solving.notes, {})
        except SeriesError as error:
            raise (error if _lists_values(error) else refusal) from None
    functional = Functional(solving.problem, solving.unknowns, solving.notes)
    try:
        found = functional.solution()
        return _read_through(functional.divisor_degree, found)  # which shows a pole
    except SeriesError:
        if functional.is_infinite:  # there an unknown may have a pole, as the first error says
            raise refusal from None
        raise


def _lists_values(error: SeriesError) -> bool:
    return isinstance(error, AmbiguousError) and bool(error.roots)


def _read_through(degree: int, found: dict[str, Series]) -> dict[str, Series]:
    for f in found.values():
        with suppress(UnknownTermsError):
            f.truncate(degree + 1)
    return found


def _functional_solution(
    problem: Problem, unknowns: Sequence[str], notes: list[str]
) -> dict[str, Series]:
    cleared = copy(problem)
    cleared.trees = rewritten(problem.trees, partial(_with_divisor_outside, unknowns))
    if cleared.trees == list(problem.trees):
        return _with_nonzero_divisors(problem, unknowns, notes, {})
    chosen: list[str] = []
    try:
        found = Functional(problem, unknowns, chosen).solution()
        _read_through(1, found)  # which shows whether an assumed value will do
    except (DivergentError, UnsolvedError):
        chosen = []
        found = _with_nonzero_divisors(cleared, unknowns, chosen, {})
    notes += chosen
    return found


def _with_divisor_outside(unknowns: Sequence[str], node: Tree) -> Tree:
    """Return a sum of a_n/b as a sum of a_n over b, if b holds an unknown and so may start late."""
    match node:
        case Operation("sum", (Operation("/", (a, b)), Name(index), *_)):
            if index not in names_in([b]) and names_in([b]) & set(unknowns):
                return Operation("/", (Operation("sum", (a, *node.operands[1:])), b))
    return node


def _with_nonzero_divisors(
    problem: Problem, unknowns: Sequence[str], notes: list[str], values: Mapping[Jet, object]
) -> dict[str, Series]:
    """Try each root of equations that were multiplied by a divisor. Some only make that 0."""
    functional = Functional(problem, unknowns, notes)
    functional.values |= values
    try:
        return functional.solution()
    except AmbiguousError as error:
        found, kept, may_vanish = [], [], names_in(divisors_in(problem.trees)) & set(unknowns)
        for root in error.roots if may_vanish else ():
            try:
                known = {**functional.values, **root}
                found.append(_with_nonzero_divisors(problem, unknowns, notes, known))
                kept.append(root)
            except (UndecidableError, DivisionByZeroError):
                pass
            except SeriesError:
                raise error from None
        if 1 < len(kept) < len(error.roots):
            error.roots, texts = kept, list(map(functional.text, kept))
            error.args = (
                f"the equations have {len(kept)} solutions for which no divisor is 0 "
                f'({"; ".join(texts)}). Choose one, as in the condition "{texts[0]}".',
            )
        if len(found) != 1:
            raise
    note = "a solution is passed over, since a divisor is 0 for it as far as the search goes"
    notes += [] if note in notes else [note]
    return found[0]
