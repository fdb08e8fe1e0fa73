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
    UndecidableError,
    UnknownTermsError,
    UnsolvedError,
)
from ..core.formulas.tree import Name, Operation, Tree, names_in, rewritten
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
            return solving.solution()
        # Such a sum has no value at the point alone, in which to seek a start.
        with suppress(NotInvertibleError, InputError):
            return problem.solutions(unknowns)
    cleared = copy(problem)
    cleared.trees = rewritten(problem.trees, partial(_with_divisor_outside, unknowns))
    if cleared.trees == list(problem.trees):
        return Functional(problem, unknowns, notes).solution()
    chosen: list[str] = []
    try:
        found = Functional(problem, unknowns, chosen).solution()
        for f in found.values():
            with suppress(UnknownTermsError):
                f.component(1)  # which shows whether an assumed value will do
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
