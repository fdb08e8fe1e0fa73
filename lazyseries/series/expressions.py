"""From a SymPy expression to a stream, by the names of its symbols. Text goes to `formulas`."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial, reduce
from typing import Any

from ..domains.expressions import is_sympy
from ..domains.numbers import exact
from ..errors import InputError, ParseError, brief
from ..polynomials.space import Space
from ..streams.core.graph import postorder
from ..streams.core.stream import Stream
from ..streams.sources.literals import constant
from ..syntax.names import ARITIES, FUNCTIONS, FURTHER_FUNCTIONS, function_called
from ..syntax.parser import Definition
from ..syntax.tokens import UNKNOWN_TERMS, formula_of
from .formulas import Value, apply, named_values, read_definitions, to_stream

#: The operands of an expression, and the function from their values to its value.
Plan = tuple[Sequence[Any], Callable[..., Value]]


def read_formula(formula: Any, ring: Space, coordinates: Sequence[Stream]) -> Stream:
    """Return the stream of a text or a SymPy expression, with `coordinates` for the variables."""
    if is_sympy(formula):
        return _read_expression(formula, ring, coordinates)
    return read_definitions([Definition(formula_of(formula), None, 0)], ring, coordinates)[0]


def _read_expression(expression: Any, ring: Space, coordinates: Sequence[Stream]) -> Stream:
    """Return the stream of a SymPy expression or `Poly`."""
    root = expression.as_expr() if expression.is_Poly else expression
    names = named_values(ring, coordinates)
    plans: dict[Any, Plan] = {}

    def operands(part: Any) -> Sequence[Any]:
        plans[part] = _leaf(ring, names, part) or _operation(ring, part)
        return plans[part][0]

    values: dict[Any, Value] = {}
    for part in postorder([root], operands):
        values[part] = plans[part][1](*[values[operand] for operand in plans[part][0]])
    return to_stream(ring, values[root])


def _leaf(ring: Space, names: dict[str, Stream], part: Any) -> Plan | None:
    domain, value = ring.domain, exact(part)
    if value is None and part.is_Symbol:
        value = names.get(part.name)
    if value is None and not part.is_Atom and type(part).__name__.startswith("Tuple"):
        return part.args, lambda *values: values
    if value is None and not any(str(symbol) in ring.variables for symbol in part.free_symbols):
        element = domain.from_sympy(part)
        value = None if element is None else constant(ring.kernel, element)
    return None if value is None else ((), lambda: value)


def _operation(ring: Space, part: Any) -> Plan:
    import sympy

    if part.is_Order:
        raise ParseError(f"cannot read {brief(part)}: {UNKNOWN_TERMS}, as removeO() does.")
    if part.is_Mul:
        # SymPy keeps sin(x)/x as sin(x) * x^-1, whose second factor is no power series.
        top, bottom = sympy.fraction(part, exact=True)
        if bottom != 1 and part not in (top, bottom):
            return (top, bottom), partial(apply, ring, "/")
    if part.is_Add or part.is_Mul:
        step = partial(apply, ring, "+" if part.is_Add else "*")
        return part.args, lambda *values: reduce(step, values)
    if part is sympy.pi or part is sympy.E:
        return (), partial(apply, ring, "pi" if part is sympy.pi else "exp", exact(1))
    name = function_called(type(part).__name__, is_call=True)
    if name in (type(part).__name__, "hypergeometric") and len(part.args) == ARITIES.get(name, 1):
        return part.args, partial(apply, ring, name)
    if part.is_Pow:
        return part.args, partial(apply, ring, "^")
    raise InputError(
        f"cannot read {brief(part)} as a series of {ring}. An expression may hold its variables, "
        f"its coefficients, + - * / ** and the functions "
        f"{', '.join(FUNCTIONS + FURTHER_FUNCTIONS)}."
    )
