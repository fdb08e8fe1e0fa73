"""Placeholders for numbers, so that SymPy does not look for their signs.

To learn whether cosh(erf(1 + i)) is real, SymPy reduces the imaginary part of erf(1 + i) modulo
pi, which may take minutes. It can undo a function, as in cos(asin(z)), but has no use for the
functions within z. So where a ball shows that one of those is not real, SymPy gets an undefined
function that says so: it is asked about cosh(f(1 + i)).
"""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import lru_cache

from gmpy2 import mpq

from ...core.domains.domain import Symbolic
from ...core.domains.sympy_trees import tree_of_sympy
from ...core.errors import SeriesError
from ...core.extras import sympy
from ...core.formulas.tree import Number, Operation, Tree, substituted
from .balls import is_off_real_axis

#: The name of the imaginary unit while an expression is read. No parameter can have it.
_UNIT = "(the imaginary unit)"


def with_placeholders(function: Callable[..., Symbolic], arguments: Sequence[Symbolic]) -> Symbolic:
    """Return function(*arguments), with placeholders for the inner values of the last argument."""
    *settings, argument = arguments
    calls = argument.atoms(sympy.Function)
    inner = {part for call in calls for part in call.atoms(sympy.Function) - {call}}
    hidden = filter(_is_not_real, sympy.ordered(inner))
    # The arguments stay, since SymPy takes a factor i or pi out only if the rest holds none.
    placeholders = {
        call: sympy.Function(f"(number {k})", complex=True, real=False)(*call.args)
        for k, call in enumerate(hidden)
    }
    if not placeholders:
        return function(*arguments)
    zero = sympy.Symbol("(zero)")
    shown = _with_sign_of(argument, _replaced(argument, placeholders), zero)
    result = _replaced(function(*settings, shown), {zero: sympy.S.Zero})
    return _replaced(result, {placeholder: call for call, placeholder in placeholders.items()})


def formula_of(expression: Symbolic) -> Tree:
    """Return the tree of an expression.

    It is read without a ring, for which SymPy would be asked whether each part is finite.
    """
    tree = tree_of_sympy(_replaced(expression, {sympy.I: sympy.Symbol(_UNIT)}))
    return substituted(tree, {_UNIT: Operation("sqrt", (Number(mpq(-1)),))})


def _with_sign_of(argument: Symbolic, shown: Symbolic, zero: Symbolic) -> Symbolic:
    """Return `shown` so that SymPy takes a minus sign out of it just if it would of `argument`.

    It counts the signs of the terms, and settles a draw, as in tan(2 - z), by their order, which
    a placeholder changes. So one more term, a multiple of `zero`, settles it the same way.
    """
    is_negative = argument.could_extract_minus_sign()
    if shown.could_extract_minus_sign() == is_negative:
        return shown
    terms = sympy.Add.make_args(shown)
    if any(sympy.pi in sympy.Mul.make_args(term) for term in terms):
        return argument  # SymPy may take that term out, and count again
    alike = [term for term in terms if term.could_extract_minus_sign() == is_negative]
    return shown + zero * sympy.Add(*alike[:1])


@lru_cache(maxsize=2**10)
def _is_not_real(call: Symbolic) -> bool:
    with suppress(SeriesError):  # it may hold a root of a polynomial, which has no formula
        return not call.free_symbols and is_off_real_axis(formula_of(call))
    return False


def _replaced(expression: Symbolic, images: Mapping[Symbolic, Symbolic]) -> Symbolic:
    """Return `xreplace`, but leave each function as it stands."""
    if expression in images:
        return images[expression]
    operands = tuple(_replaced(operand, images) for operand in expression.args)
    if operands == expression.args:
        return expression
    if expression.is_Function:
        return expression.func(*operands, evaluate=False)
    return expression.func(*operands)
