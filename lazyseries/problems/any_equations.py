"""Which way equations are solved: as plain ones, as functional ones, or cleared of a divisor."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from copy import copy
from functools import partial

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
from .conditions import Jet
from .functional_equations import Functional, has_infinite_sum
from .posing import Problem
from .solving import Solving
from .unknown_functions import is_functional


def solution(problem: Problem, unknowns: Sequence[str], notes: list[str]) -> dict[str, Series]:
    """Return the one solution of equations of any kind. What was chosen joins the notes."""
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
        has_values = isinstance(error, AmbiguousError) and error.roots
        if has_values or not solving.needs_clearing():
            raise
        refusal = error
    functional = Functional(solving.problem, solving.unknowns, solving.notes)
    try:
        found = functional.solution()
        return _read_through(functional.divisor_degree, found)  # which shows a pole
    except SeriesError:
        if functional.is_infinite:  # there an unknown may have a pole, as the first error says
            raise refusal from None
        raise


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
        return Functional(problem, unknowns, notes).solution()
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
        found = []
        for root in error.roots:
            with suppress(UndecidableError, DivisionByZeroError):
                known = {**functional.values, **root}
                found.append(_with_nonzero_divisors(problem, unknowns, notes, known))
        if len(found) != 1:
            raise
    note = "a solution is passed over, since a divisor is 0 for it as far as the search goes"
    notes += [] if note in notes else [note]
    return found[0]
