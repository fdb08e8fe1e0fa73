"""From a SymPy expression to the tree of a formula, by the names of its symbols."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import Any

from ..errors import InputError, brief
from ..extras import sympy
from ..formulas.functions.table import FUNCTIONS, SIGNATURES
from ..formulas.operators import OPERATORS, operator_tree
from ..formulas.tree import Given, Name, Number, Operation, Tree, substituted
from ..walks import postorder
from .base_ring import BaseRing
from .exact_numbers import exact


def tree_of_sympy(
    expression: Any,
    domain: BaseRing | None = None,
    variables: Collection[str] = (),
    unknowns: Collection[str] = (),
) -> Tree:
    """Return the tree of a SymPy expression or `Poly`.

    A part without `variables` that is an element of `domain` as it stands is kept whole.
    """
    root = expression.as_expr() if expression.is_Poly else expression
    trees: dict[Any, Tree] = {}
    plans: dict[Any, tuple[str, Sequence[Any]]] = {}
    calculus = _calculus_types()
    bound = {str(x) for part in root.atoms(*calculus) for x in getattr(part, "variables", ())}
    varying = {*variables, *bound}

    def is_element(part: Any) -> bool:
        if domain is None or type(part).__name__.startswith("Tuple") or part.is_infinite:
            return False
        is_constant = not any(str(symbol) in varying for symbol in part.free_symbols)
        is_constant = is_constant and not part.has(*calculus)
        return is_constant and domain.from_sympy(part) is not None

    def operands(part: Any) -> Sequence[Any]:
        if part.is_Float and domain is not None and not domain.is_exact:
            trees[part] = Given(part)
        elif (number := exact(part)) is not None:
            trees[part] = Number(number)
        elif is_element(part):
            trees[part] = Given(part)
        elif part.is_Symbol or type(part).__name__ == "ImaginaryUnit":
            trees[part] = Name(str(part))
        else:
            is_call = isinstance(part, calculus[0]) and part.name in unknowns
            plans[part] = ("call", part.args) if is_call else _operation(part)
            return plans[part][1]
        return ()

    for part in postorder([root], operands):
        if part in plans:
            name, parts = plans[part]
            trees[part] = _tree(part, name, [trees[operand] for operand in parts])
    return trees[root]


def _calculus_types() -> tuple[Any, ...]:
    """Return the class of an undefined function at its arguments, and those of the operators."""
    operators = sympy.Derivative, sympy.Integral, sympy.Sum, sympy.Product, sympy.Subs
    return sympy.core.function.AppliedUndef, *operators


def _tree(part: Any, name: str, operands: Sequence[Tree]) -> Tree:
    if name == "call":
        return Operation(name, (Name(part.name), *operands))
    if name == "subs":
        return _value_of_derivative(part, operands)
    if name in OPERATORS:
        body, *ranges = operands
        for limits in ranges:
            body = operator_tree(name, [body, limits])
        return body
    return Operation(name, tuple(operands))


def _value_of_derivative(part: Any, operands: Sequence[Tree]) -> Tree:
    """Return y'(a), which SymPy writes as Subs(Derivative(y(x), x), x, a)."""
    body, *values = operands
    places = dict(zip(map(str, part.variables), values, strict=True))
    steps = []
    while isinstance(body, Operation) and body.name == "diff":
        body, x = body.operands
        steps.append(x)
    if not (isinstance(body, Operation) and body.name == "call"):
        raise InputError(f"cannot read {brief(part)} as a series. Call its doit() first.")
    function, *arguments = body.operands
    for x in steps:
        function = (
            Operation("prime", (function,))
            if len(arguments) == 1
            else Operation("diff", (function, x))
        )
    return Operation("call", (function, *(substituted(a, places) for a in arguments)))


def _operation(part: Any) -> tuple[str, Sequence[Any]]:
    if type(part).__name__.startswith("Tuple"):
        return "list", part.args
    if isinstance(part, sympy.Derivative):
        return "diff", part.args
    if isinstance(part, sympy.Subs):
        return "subs", (part.expr, *part.point)
    if part is sympy.oo:
        return "inf", ()
    if part is -sympy.oo:
        return "negate", (sympy.oo,)
    if part.is_Order:
        return "O", sympy.Add.make_args(part.expr)
    if part.is_Mul:
        # SymPy keeps sin(x)/x as sin(x) * x^-1, whose second factor is no power series.
        top, bottom = sympy.fraction(part, exact=True)
        if bottom != 1 and part not in (top, bottom):
            return "/", (top, bottom)
    if part.is_Add or part.is_Mul:
        return "+" if part.is_Add else "*", part.args
    if part.is_Pow:
        return "^", part.args
    if part is sympy.E:
        return "exp", (sympy.S.One,)
    signature = SIGNATURES.find(type(part).__name__)
    is_users = isinstance(part, sympy.core.function.AppliedUndef)
    if signature and len(part.args) in signature.arities and not is_users:
        return signature.name, part.args
    raise InputError(
        f"cannot read {brief(part)} as a series. An expression may hold its variables, "
        f"its coefficients, + - * / ** and the functions "
        f"{', '.join(s.name for s in FUNCTIONS.values() if not s.is_auxiliary)}."
    )
