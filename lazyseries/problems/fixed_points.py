"""Whether the arguments of unknowns keep the point fixed, as that of A(x - x^2) does at 0."""

from collections.abc import Sequence

from gmpy2 import mpq

from ..core.domains.points import side_of_infinity
from ..core.formulas.tree import Name, Number, Operation, names_in, rewritten
from .conditions import given_values, point_of
from .posing import Problem
from .unknown_functions import calls_in, uncalled


def keeps_its_point(problem: Problem, unknowns: Sequence[str]) -> bool:
    """Tell whether each argument tends to the point. An unknown in it is 0, unless it is given."""
    variables = [x for x in problem.variables if x not in unknowns]
    given = given_values(variables, unknowns, problem.at)
    point = given | point_of(problem.trees, variables, unknowns, problem.domain, given)
    for call in calls_in(problem.trees):
        for x, argument in zip(variables, rewritten(call.operands[1:], uncalled), strict=True):
            distance = Operation("+", (argument, Operation("negate", (Name(x),))))
            if side_of_infinity(point[x]):
                distance = Operation("/", (Number(mpq(1)), argument))
            names = [name for name in problem.variables if name in {x, *names_in([distance])}]
            at = [point.get(name, 0) for name in names]
            if Problem([distance], names, problem.domain, at).series().truncate(1) != 0:
                return False
    return True
