"""The public `expand`, `invert` and `solve_implicit`."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence, Set
from typing import Any

from ..domains.expressions import is_sympy
from ..domains.numbers import exact
from ..domains.rationals import QQ
from ..errors import InputError, NotInvertibleError, brief
from ..maps import implicit
from ..polynomials.space import InSpace, Space
from ..series.expressions import read_formula
from ..series.series import Series
from ..streams.core.stream import Stream
from ..syntax.names import PI, find_variables, in_natural_order, read_names
from ..syntax.parser import as_difference
from ..syntax.tokens import formula_of
from .posing import Problem, coefficients


def _listed(given: Any) -> tuple[list[Any], bool]:
    """Return the formulas, and whether just one was given."""
    is_list = isinstance(given, Iterable) and not isinstance(given, str | bytes | Mapping | Set)
    is_list |= getattr(given, "is_Matrix", False) is True
    formulas = list(given) if is_list else [given]
    if not formulas:
        raise InputError('there is no formula. Give one, as in "x + x^2"')
    return formulas, not is_list


def _formula(value: Any, is_equation: bool) -> Any:
    """Return a SymPy expression, or a text cut into tokens."""
    if is_sympy(value):
        return value.lhs - value.rhs if is_equation and value.is_Equality else value
    if not isinstance(value, str) and exact(value) is None:
        advice = " For a series or a map, use its local_inverse()." * isinstance(value, InSpace)
        raise TypeError(
            f"a formula is a text or a SymPy expression, not {type(value).__name__}.{advice}"
        )
    formula = formula_of(value if isinstance(value, str) else str(exact(value)))
    return as_difference(formula) if is_equation else formula


def _problem(
    given: Sequence[Any],
    variables: Any,
    parameters: Any,
    at: Any,
    over: Any,
    unknowns: Sequence[str] = (),
) -> Problem:
    formulas = [_formula(value, is_equation=bool(unknowns)) for value in given]
    domain = coefficients(over, parameters)
    if variables is None:
        known = [*domain.symbols, *unknowns]
        names = set(find_variables([f for f in formulas if not is_sympy(f)], known)) - set(PI)
        names |= {str(s) for f in formulas if is_sympy(f) for s in f.free_symbols} - set(known)
        variables = in_natural_order(names) or ["x"] * ("x" not in known)
    variables = read_names(variables)

    def recipes(ring: Space, coordinates: Sequence[Stream]) -> list[Stream]:
        return [read_formula(formula, ring, coordinates) for formula in formulas]

    return Problem(
        recipes, [*variables, *(u for u in unknowns if u not in variables)], domain, at, len(given)
    )


def expand(
    formula: Any, variables: Any = None, *, parameters: Any = None, at: Any = None, over: Any = QQ
) -> Any:
    """Return a formula as a series around a point, or a list of formulas as a map.

    >>> expand("1/x - 1/sin(x)").truncate(4)
    -1/6*x - 7/360*x^3
    """
    formulas, is_single = _listed(formula)
    problem = _problem(formulas, variables, parameters, at, over)
    return problem.series() if is_single else problem.map()


def invert(
    formulas: Any,
    variables: Any = None,
    *,
    parameters: Any = None,
    at: Any = None,
    over: Any = QQ,
    names: Any = None,
) -> Any:
    """Return the inverse of a formula, or of a list of them, near a point.

    >>> invert("x + log(x)", at=1, names="y").truncate(3)
    1 + 1/2*(y - 1) + 1/16*(y - 1)^2
    """
    given, is_single = _listed(formulas)
    problem = _problem(given, variables, parameters, at, over)
    if len(given) != len(problem.variables):
        raise NotInvertibleError(
            f"cannot invert {len(given)} formula(s) in {len(problem.variables)} variable(s): "
            f"{brief(', '.join(problem.variables), 200)}. Give one formula for each variable, and "
            'name the other letters, as in parameters="k".'
        )
    return (problem.series() if is_single else problem.map()).local_inverse(names)


def solve_implicit(
    equations: Any,
    unknowns: Any,
    variables: Any = None,
    *,
    parameters: Any = None,
    at: Any = None,
    over: Any = QQ,
) -> dict[str, Series]:
    """Return the series in the other variables that satisfy the equations, by unknown.

    The point must satisfy them, and their Jacobian matrix in the unknowns must be invertible there.

    >>> solve_implicit("x^2 + y^3 = 1", "y", at={"y": 1})["y"].truncate(3)
    1 - 1/3*x^2
    """
    given, _ = _listed(equations)
    if any(isinstance(equation, InSpace) for equation in given):
        if any(option is not None for option in (variables, parameters, at)) or over is not QQ:
            raise InputError(
                "series bring their own ring. Give the point and the parameters to it."
            )
        return implicit.solve_implicit(given, unknowns)
    names = read_names(unknowns, "unknown")
    if not names:
        raise InputError('no unknown is named. Name one for each equation, as in "y".')
    return _problem(given, variables, parameters, at, over, names).solutions(names)
