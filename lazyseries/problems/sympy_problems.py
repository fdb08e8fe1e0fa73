"""What SymPy expressions say beyond their trees: their symbols, their modulus and their point."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial
from math import gcd
from typing import Any

from gmpy2 import is_prime, mpq

from ..core.domains.algebra import Operand
from ..core.domains.conditions import Conditions
from ..core.domains.domain import Element
from ..core.domains.exact_numbers import Rational
from ..core.domains.points import side_of_infinity
from ..core.domains.sympy_conventions import TURN
from ..core.domains.sympy_names import require_distinct, symbols_in, with_symbols
from ..core.domains.sympy_trees import as_written, modulus_of
from ..core.errors import InputError, MissingConstantError, NotRealError, brief
from ..core.extras import is_sympy, sympy
from ..core.formulas.printing import tree_text
from ..core.formulas.tree import REPEATED, Number, Operation, Tree, names_in, nodes, rewritten
from ..core.polynomials.space import Space, space_of
from ..series.algebras import SeriesRatios
from ..series.formulas import require_point
from ..series.operands import form_of
from ..series.puiseux.algebra import Forms
from ..series.puiseux.cuts import side_of_axis
from ..series.rings import ring_of
from ..series.series import Series, series
from .posing import Problem
from .reading import Reader
from .unknown_functions import is_functional, uncalled


def _parts(given: Iterable[Any], kind: str) -> list[Any]:
    """Return the parts of one of SymPy's classes in the expressions among some formulas."""
    return [part for f in given if is_sympy(f) for part in f.atoms(getattr(sympy, kind))]


def require_one_meaning(given: Sequence[object], reader: Reader) -> None:
    """Raise if one name stands for two things in SymPy."""
    symbols = list(symbols_in([given, reader.variables, reader.parameters, reader.at]))
    require_distinct(symbols)
    meanings: dict[str, Any] = {name: name.symbol for name in symbols_in(given)}
    for call in _parts(given, "Function"):
        name = getattr(call, "name", "")
        if name in reader.unknowns and meanings.setdefault(name, call.func) != call.func:
            raise InputError(
                f"the function in {brief(call)} shares its name with a symbol or another function. "
                "If they are meant to be one, write the same everywhere, and else rename one."
            )


def residues_among(values: Iterable[object]) -> str | None:
    """Return the residues that the `Poly`s with a modulus call for, if there is one."""
    moduli = sorted({modulus_of(value) for value in values if is_sympy(value)} - {0})
    if len(moduli) > 1:
        common = gcd(*moduli)
        way_out = f"Use over=Zmod({common})" if common > 1 else "Give all the same one"
        raise InputError(f"the polynomials have the moduli {moduli[0]} and {moduli[1]}. {way_out}.")
    if not moduli:
        return None
    return f"GF({moduli[0]})" if is_prime(moduli[0]) else f"Zmod({moduli[0]})"


def give_symbols(problem: Problem, given: Sequence[object], unknowns: object = ()) -> None:
    """Let the variables and the parameters of a problem remember the user's symbols."""
    symbols = list(symbols_in([given, problem.at, unknowns]))
    require_distinct([*problem.variables, *problem.domain.names, *symbols])
    problem.variables = with_symbols(problem.variables, symbols)
    problem.domain = problem.domain.with_symbols(symbols)
    for part in _parts(given, "Subs"):
        if isinstance(part.expr, sympy.Derivative):
            _require_places(part, problem.arguments)
    if symbols and problem.arguments:
        problem.trees = rewritten(problem.trees, partial(_with_plain_point, problem.domain.names))


def _with_plain_point(parameters: Collection[str], node: Tree) -> Tree:
    """Return y(a**(1/3)) as it is written, since the point of a condition is read as a text."""
    if isinstance(node, Operation) and node.name == "call":
        names = names_in(node.operands[1:])
        return as_written(node) if names and names <= set(parameters) else node
    return node


def _require_places(value: Any, arguments: Mapping[str, Sequence[str]]) -> None:
    """The value of a derivative is read by the names of its variables, which must be in place."""
    call = value.expr.expr
    for a, x in zip(call.args, arguments.get(call.name, ()), strict=False):
        if len(call.args) > 1 and a in value.expr.variables and str(a) != x:
            raise InputError(f"cannot read {brief(value)}, which has {a} for {x}. Write {x} there.")


def require_points(given: Iterable[object], space: Space) -> None:
    """Raise if an expression has its meaning only around another point."""
    for expression in filter(is_sympy, given):
        require_point(expression, space)


def checked_solutions(
    problem: Problem, given: Sequence[object], found: Mapping[str, Series]
) -> dict[str, Series]:
    """Return solutions, unless the solver has taken a real root where SymPy's is another."""
    space = space_of(next(iter(found.values())))
    require_points(given, space)
    known = found if is_functional(problem.trees) else {}
    conditions = require_real_roots(problem, space, known)
    if not conditions:
        return dict(found)
    return {y: series(space_of(f), form_of(f).assuming(conditions)) for y, f in found.items()}


def require_real_roots(problem: Problem, space: Space, known: Mapping[str, Series]) -> Conditions:
    """Raise if an odd root in the equations starts negative. Return what it takes not to.

    The solvers cannot tell. That of branches takes the variable for a parameter, and that of
    functional equations must not read its unknowns.
    """
    if not any(isinstance(node, Operation) and node.name == TURN for node in nodes(problem.trees)):
        return ()
    varying = {*space.variables, *known}
    unread, letters = set(problem.variables) - varying, {*varying, *space.domain.names}
    excesses = [
        excess
        for excess in _excesses(rewritten(problem.trees, uncalled), known)
        if names_in([excess]) & letters and not names_in([excess]) & unread
    ]
    line = Forms if known else _ExactRoots
    algebra = line(space.kernel) if len(space.variables) == 1 else SeriesRatios(space.kernel)
    values = {**dict(zip(space.variables, ring_of(space).gens, strict=True)), **known}
    names = {x: algebra.from_form(form_of(f)) for x, f in values.items()}
    with suppress(NotRealError, MissingConstantError):
        found: list[Any] = algebra.evaluate(excesses, names)
        if all(space.domain.agree(algebra.element(a), space.domain(0)) for a in found):
            return tuple(algebra.series.assumed)
    raise InputError(
        "an equation has an odd root b**e whose radicand varies and starts negative. For SymPy's "
        'root write (-1)**e * (-b)**e, with over="QQ(i)", and for a real cube root -(-b)**e.'
    )


class _ExactRoots(Forms):
    """Branches are found exactly, so their odd roots are real even over CC, whose own are not."""

    def turn_of_negative(self, base: Operand, c: Element, e: Rational) -> Operand:
        if not (self.domain.is_exact or side_of_axis(self.value(base), self.assumed)):
            raise NotRealError
        return super().turn_of_negative(base, c, e)


def _excesses(trees: Sequence[Tree], unknowns: Collection[str]) -> Iterator[Tree]:
    """Yield turn - 1 for each turn, summed over its index. A turn is a root of unity."""
    for node in nodes(trees, REPEATED):
        if isinstance(node, Operation) and node.name == TURN:
            yield Operation("+", (node, Number(mpq(-1))))
        elif isinstance(node, Operation) and node.name in REPEATED:
            body, index, *ends = node.operands
            is_finite = not any(side_of_infinity(tree_text(end)) for end in ends)
            for excess in _excesses([body], unknowns):
                names = names_in([excess])
                if tree_text(index) not in names:
                    yield excess
                elif is_finite or names & set(unknowns):
                    yield Operation("sum", (excess, index, *ends))
