"""The public `expand`, `invert`, `solve_implicit` and `branches`."""

from __future__ import annotations

import re
import warnings
from collections.abc import Iterable, Mapping, Set
from numbers import Rational
from typing import TYPE_CHECKING, Any, Literal, Protocol, TypeAlias, TypedDict, overload

from ..core.domains.exact_numbers import exact, floats_among
from ..core.domains.points import finite_values
from ..core.domains.rationals import QQ, Rationals
from ..core.domains.sympy_names import read_symbols
from ..core.errors import InputError, NotInvertibleError, ParseError, ReadingWarning, brief
from ..core.extras import Expression, is_sympy
from ..core.formulas.reading import Caller
from ..core.formulas.variable_names import is_name, read_names, read_unknowns
from ..core.loading import later
from ..core.polynomials.polynomial import Polynomial
from ..core.polynomials.space import InSpace, space_of
from ..maps import implicit
from ..maps.series_map import SeriesMap
from ..series.rings import space_beside
from ..series.series import Series
from . import sympy_problems
from .posing import Problem
from .reading import Read, Reader

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from . import any_equations, solving
else:
    any_equations = later("problems.any_equations")
    solving = later("problems.solving")


class _Matrix(Protocol):
    """A SymPy matrix."""

    def tolist(self) -> object: ...


Formula: TypeAlias = str | Expression | int | Rational
Formulas: TypeAlias = Iterable[Formula] | _Matrix
#: "x, y", or a list of names or of SymPy's symbols.
Names: TypeAlias = str | Expression | Iterable[str | Expression]
Method: TypeAlias = Literal["auto", "pascal"]

#: The default of `over`. It equals QQ, but unlike a QQ that the user gave, it lets a float choose.
UNSTATED = Rationals()
#: What is left of a command of LaTeX in a string that is not raw. A line may well start with u.
_ESCAPED_COMMAND = re.compile(
    "\f(?:rac)|\t(?:anh?|heta|au|imes|frac)(?![a-z])|\r(?:ho|ight)(?![a-z])|[\a\b\v][a-z]+"
)


def _listed(given: object) -> tuple[list[object], bool]:
    """Return the formulas, and whether they came as a list."""
    is_list = isinstance(given, Iterable) and not isinstance(given, str | bytes | Mapping | Set)
    is_list |= getattr(given, "is_Matrix", False) is True
    formulas = list(given) if is_list else [given]  # type: ignore[call-overload]
    if not formulas:
        raise InputError('there is no formula. Give one, as in "x + x^2"')
    return formulas, is_list


def _formula(value: Any, is_equation: bool) -> str | Expression:
    """Return a text or a SymPy expression."""
    if isinstance(value, str):
        if not value.strip():
            raise ParseError('a formula is empty. Give one, as in "x + x^2"')
        return value
    if is_sympy(value):
        has_sides = is_equation and value.is_Equality
        expression: Expression = value.lhs - value.rhs if has_sides else value
        return expression
    if (number := exact(value)) is not None:
        return str(number)
    message = f"a formula is a text or a SymPy expression, not {type(value).__name__}."
    if isinstance(value, InSpace):
        message += " For a series or a map, use its local_inverse()."
    raise TypeError(message)


def _read(given: list[object], reader: Reader) -> Read:
    """Read formulas for a public function, and give the notes to its caller as warnings."""
    reader.caller = Caller.PYTHON
    for text in given:
        if isinstance(text, str) and (command := _ESCAPED_COMMAND.search(text)):
            reader.notes.append(
                f"{command[0]!r} starts with a control character, so it is no command of LaTeX. "
                'For that, put r before the string, as in r"\\frac{x}{2}"'
            )
    if reader.variables is not None:
        reader.variables = read_symbols(reader.variables)
    reader.parameters = read_symbols(reader.parameters or (), "parameter")
    sympy_problems.require_one_meaning(given, reader)
    if reader.over is None or reader.over is UNSTATED:
        values = [*filter(is_sympy, given), *finite_values(reader.at)]
        reader.over = sympy_problems.residues_among(values) or floats_among(values)
    elif reader.over is QQ:  # as without over=, it gives way to a ring that the text declares
        reader.over = None
    try:
        return reader.read([_formula(value, bool(reader.unknowns)) for value in given])
    finally:
        for note in reader.notes:
            warnings.warn(note, ReadingWarning, stacklevel=3)


def _expanded(problem: Problem, given: list[object], is_list: bool) -> Series | SeriesMap:
    F = problem.map() if is_list or problem.count > 1 else problem.series()
    sympy_problems.require_points(given, space_of(F))
    return F


class _Reading(TypedDict, total=False):
    parameters: Names | None
    at: object
    over: object


class _Inverting(_Reading, total=False):
    names: Names | None
    method: Method


# A text is iterable too, and a matrix has free symbols, so the order of the overloads matters.
@overload
def expand(  # type: ignore[overload-overlap]
    formula: str, variables: Names | None = None, **options: Unpack[_Reading]
) -> Series: ...
@overload
def expand(  # type: ignore[overload-overlap]
    formula: Formulas, variables: Names | None = None, **options: Unpack[_Reading]
) -> SeriesMap: ...
@overload
def expand(
    formula: Formula, variables: Names | None = None, **options: Unpack[_Reading]
) -> Series: ...
def expand(
    formula: Formula | Formulas,
    variables: Names | None = None,
    *,
    parameters: Names | None = None,
    at: object = None,
    over: object = UNSTATED,
) -> Series | SeriesMap:
    """Return a formula as a series around a point, or several formulas as a map.

    In one variable the series may have poles and roots.

    Args:
        formula: A text or a SymPy expression, or a list of them. A text may be a whole file or
            LaTeX. If it holds several formulas it gives a map; put it in a list to say so.
        variables: The variables in order, as "x, y" or a list. By default, all names that are
            not parameters, sorted.
        parameters: The names that belong to the coefficients, as "a, b" or a list.
        at: The point: 1, "pi/2", [2, 1], {"y": 1} or "inf". By default, the origin.
        over: The coefficients, as GF(3) or "GF(3)". By default they are exact, with constants
            such as pi as needed. A float in `at` or in a SymPy expression chooses RR or CC.

    Where a text has two readings, a `ReadingWarning` says which was taken.

    >>> expand("1/x - 1/sin(x)").truncate(4)
    -1/6*x - 7/360*x^3
    """
    given, is_list = _listed(formula)
    problem, _ = _read(given, Reader("series", variables, parameters, at, over))
    sympy_problems.give_symbols(problem, given)
    return _expanded(problem, given, is_list)


@overload
def invert(  # type: ignore[overload-overlap]
    formulas: str, variables: Names | None = None, **options: Unpack[_Inverting]
) -> Series: ...
@overload
def invert(  # type: ignore[overload-overlap]
    formulas: Formulas, variables: Names | None = None, **options: Unpack[_Inverting]
) -> SeriesMap: ...
@overload
def invert(
    formulas: Formula, variables: Names | None = None, **options: Unpack[_Inverting]
) -> Series: ...
def invert(
    formulas: Formula | Formulas,
    variables: Names | None = None,
    *,
    parameters: Names | None = None,
    at: object = None,
    over: object = UNSTATED,
    names: Names | None = None,
    method: Method = "auto",
) -> Series | SeriesMap:
    """Return the inverse G of a function or a map F near a point, so that G(F(x)) = x.

    G is a series around the value F(at). In one variable it may have poles and roots.

    Args:
        formulas: A text or a SymPy expression, or a list with one for each variable. A text may
            be a whole file or LaTeX. If it holds several formulas it gives a map; put it in a
            list to say so.
        variables: The variables of F in order, as "x, y" or a list. By default, all names that
            are not parameters, sorted.
        parameters: The names that belong to the coefficients, as "a, b" or a list.
        at: The point: 1, "pi/2", [2, 1], {"y": 1} or "inf". By default, the origin.
        over: The coefficients, as GF(3) or "GF(3)". By default they are exact, with constants
            such as pi as needed. A float in `at` or in a SymPy expression chooses RR or CC.
        names: The variables of G. By default the labels, as y in "y = x + x^2", and without
            labels the variables of F.
        method: "auto" for the fastest way, or "pascal" for the sum in Adamus's paper. Both give
            the same series.

    Where a text has two readings, a `ReadingWarning` says which was taken.

    >>> invert("y = x - x^2").truncate(5)
    y + y^2 + 2*y^3 + 5*y^4
    >>> invert("x + log(x)", at=1, names="y").truncate(3)
    1 + 1/2*(y - 1) + 1/16*(y - 1)^2
    """
    given, is_list = _listed(formulas)
    problem, reading = _read(given, Reader("map", variables, parameters, at, over))
    sympy_problems.give_symbols(problem, given)
    if problem.count != len(problem.variables):
        raise NotInvertibleError(
            f"cannot invert {problem.count} formula(s) in {len(problem.variables)} variable(s): "
            f"{brief(', '.join(problem.variables), 200)}. Give one formula for each variable, and "
            'name the other letters, as in parameters="k".'
        )
    if names is None:
        labels = [name for name in reading.labels if is_name(name)]
        if len(set(labels) - set(problem.domain.symbols)) == problem.count:
            names = labels
    names = None if names is None else read_symbols(names)
    return _expanded(problem, given, is_list).local_inverse(names, method)


def solve_implicit(
    equations: Formula | Formulas | Series | Polynomial | Iterable[Series | Polynomial],
    unknowns: Names | Iterable[Series],
    variables: Names | None = None,
    *,
    parameters: Names | None = None,
    at: object = None,
    over: object = UNSTATED,
) -> dict[str, Series]:
    """Return the series in the other variables that satisfy the equations, by unknown.

    If there are several solutions at the point, the error lists them.

    Args:
        equations: A text, a SymPy expression or a series, or a list with one for each unknown.
            One without = is equated to 0. A text may be a whole file or LaTeX. An unknown may be
            a function, as in y', A(x^2) or F(t, 0), with conditions such as y(0) = 1 in the list.
        unknowns: The names to solve for, as "y, z" or a list.
        variables: The variables of the solution in order. By default, all other names that are
            not parameters, sorted.
        parameters: The names that belong to the coefficients, as "a, b" or a list.
        at: The values of the variables and the unknowns, as in {"y": 1} or {"x": "inf"}. Other
            variables are 0. So are other unknowns if that will do; else they are sought.
        over: The coefficients, as GF(3) or "GF(3)". By default they are exact, with constants
            such as pi as needed. A float in `at` or in a SymPy expression chooses RR or CC.

    Where a text has two readings, a `ReadingWarning` says which was taken.

    >>> solve_implicit("x^2 + y^3 = 1", "y", at={"y": 1})["y"].truncate(3)
    1 - 1/3*x^2
    >>> solve_implicit(["y'' + y = 0", "y(0) = 0", "y'(0) = 1"], "y")["y"].truncate(6)
    x - 1/6*x^3 + 1/120*x^5
    """
    given, _ = _listed(equations)
    if any(isinstance(equation, InSpace) for equation in given):
        if any(option is not None for option in (variables, parameters, at)) or over != QQ:
            raise InputError(
                "series bring their own ring. Give the point and the parameters to it."
            )
        return implicit.solve_implicit(given, unknowns)  # type: ignore[arg-type]
    names = read_unknowns(unknowns)
    if not names:
        raise InputError('no unknown is named. Name one for each equation, as in "y".')
    problem, _ = _read(given, Reader("equations", variables, parameters, at, over, names))
    sympy_problems.give_symbols(problem, given, unknowns)
    notes: list[str] = []
    found = any_equations.solution(problem, names, notes)
    found = sympy_problems.checked_solutions(problem, given, found)
    for note in notes:
        warnings.warn(note, ReadingWarning, stacklevel=2)
    return found


def branches(
    equation: Formula,
    unknown: Names,
    variable: Names | None = None,
    *,
    parameters: Names | None = None,
    at: object = None,
    over: object = UNSTATED,
) -> list[Series]:
    """Return all distinct solutions of one equation, as series just above a point.

    Complex ones and those with a pole are among them. The list is complete, or this raises.

    Args:
        equation: A text or a SymPy expression. One without = is equated to 0.
        unknown: The name to solve for.
        variable: The variable of the solutions. By default, the one other name.
        parameters: The names that belong to the coefficients, as "a, b" or a list.
        at: The point, as in {"x": 1} or {"x": "inf"}; by default 0. If it names the unknown too,
            only the solutions that tend to that value are given. An equation that is not rational
            in the unknown needs that.
        over: The coefficients, as GF(3) or "GF(3)". Constants and i join them as needed.

    >>> [y.truncate(2) for y in branches("y^2 = x^2 + x^3", "y")]
    [x, -x]
    """
    names = read_names(unknown, "unknown")
    if len(names) != 1:
        raise InputError('branches takes one unknown, as in "y". For several, use solve_implicit.')
    given, _ = _listed(equation)
    problem, _ = _read(given, Reader("equations", variable, parameters, at, over, names))
    sympy_problems.give_symbols(problem, given, unknown)
    curve, (y,) = solving.Solving(problem, names), names
    found = curve.branches()
    if not found and any(map(is_sympy, given)):
        space = space_beside(curve.variables, problem.domain, curve.point)
        sympy_problems.require_real_roots(problem, space, {})
    return [sympy_problems.checked_solutions(problem, given, {y: f})[y] for f in found]
