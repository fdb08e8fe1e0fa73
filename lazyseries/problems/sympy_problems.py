"""What SymPy expressions say beyond their trees: their symbols, their modulus and their point."""

from collections.abc import Iterable, Mapping, Sequence
from math import gcd
from typing import Any

from gmpy2 import is_prime

from ..core.domains.sympy_conventions import TURN
from ..core.domains.sympy_names import require_distinct, symbols_in, with_symbols
from ..core.domains.sympy_trees import modulus_of
from ..core.errors import InputError, brief
from ..core.extras import is_sympy, sympy
from ..core.formulas.tree import Operation, Tree, names_in, nodes, rewritten
from ..core.polynomials.space import Space, space_of
from ..series.algebras import SeriesRatios
from ..series.forms import FormAlgebra
from ..series.formulas import require_point
from ..series.operands import form_of
from ..series.puiseux.algebra import Forms
from ..series.series import Series
from .posing import Problem
from .reading import Reader
from .unknown_functions import is_functional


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


def require_solved(problem: Problem, given: Sequence[object], found: Mapping[str, Series]) -> None:
    """Raise if the solution has taken a real root of an unknown, where SymPy's is another.

    While a functional equation is posed, the values of its unknowns cannot be read.
    """
    f = next(iter(found.values()))
    space = space_of(f)
    require_points(given, space)
    turns = [n for n in nodes(problem.trees) if isinstance(n, Operation) and n.name == TURN]
    turns = [turn for turn in turns if names_in([turn]) & set(found)]
    if not (turns and is_functional(problem.trees)):
        return
    algebra: FormAlgebra[Any] = (Forms if space.side else SeriesRatios)(space.kernel)
    values = {**dict(zip(space.variables, f.ring.gens, strict=True)), **found}
    names = {x: algebra.from_form(form_of(g)) for x, g in values.items()}
    for turn in algebra.evaluate(rewritten(turns, _without_arguments), names):
        if not space.domain.agree(algebra.element(turn), space.domain(1)):
            raise InputError(
                "an equation has an odd root whose radicand holds an unknown and starts negative. "
                "For SymPy's root, write (-1)**e * (-b)**e in place of b**e."
            )


def _without_arguments(node: Tree) -> Tree:
    """Return an unknown for a call of it, which has the same value at the point."""
    return node.operands[0] if isinstance(node, Operation) and node.name == "call" else node
