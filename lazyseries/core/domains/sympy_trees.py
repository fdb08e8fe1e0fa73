"""From a SymPy expression to the tree of a formula, by the names of its symbols."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import Any

from gmpy2 import mpq

from ..errors import InputError, brief
from ..extras import sympy
from ..formulas.functions.table import FUNCTIONS, SIGNATURES
from ..formulas.operators import OPERATORS, operator_tree
from ..formulas.printing import tree_text
from ..formulas.tree import (
    Given,
    Name,
    Number,
    Operation,
    Tree,
    names_in,
    nodes,
    rewritten,
    substituted,
)
from ..walks import postorder
from .base_ring import BaseRing
from .exact_numbers import exact
from .sympy_conventions import CUTOFF, TURN
from .sympy_names import require_distinct, symbols_in

_ONE = Number(mpq(1))


def tree_of_sympy(
    expression: Any,
    domain: BaseRing | None = None,
    variables: Collection[str] = (),
    unknowns: Collection[str] = (),
) -> Tree:
    """Return the tree of a SymPy expression or `Poly`.

    A part without `variables` that is an element of `domain` as it stands is kept whole.
    """
    root = _of_polynomial(expression, domain) if expression.is_Poly else expression
    free = list(symbols_in(root))
    require_distinct([*variables, *(domain.names if domain else ()), *free])
    coefficients = domain.symbols if domain else {}
    taken = {*variables, *unknowns, *coefficients, *free}
    trees: dict[Any, Tree] = {}
    plans: dict[Any, tuple[str, Sequence[Any]]] = {}
    calculus = _calculus_types()
    bound = {x for part in root.atoms(*calculus[2:]) for x in part.variables}
    varying = {*variables, *map(str, bound)}
    # Until its operator gives it a name, a bound symbol has one that nothing else can have.
    marks = {x: f"{x} {k}" for k, x in enumerate(bound - root.free_symbols)}
    indices = {x for part in root.atoms(sympy.Sum, sympy.Product) for x in part.variables}
    has_turns = domain is None or not domain.characteristic()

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
        elif part in marks:
            trees[part] = Name(marks[part])
        elif part.is_Symbol and (domain is None or str(part) in (*variables, *domain.names)):
            trees[part] = Name(str(part))
        elif is_element(part):
            trees[part] = Given(part)
        elif part.is_Symbol or part is sympy.I:
            trees[part] = _named_element(part, domain)
        else:
            is_call = isinstance(part, calculus[0]) and part.name in unknowns
            plans[part] = ("call", part.args) if is_call else _operation(part)
            return plans[part][1]
        return ()

    for part in postorder([root], operands):
        if part in plans:
            name, parts = plans[part]
            trees[part] = _tree(part, name, [trees[operand] for operand in parts], taken)
            if name == "^" and has_turns and _may_be_odd_root(part, indices):
                turn = Operation(TURN, trees[part].operands)
                trees[part] = Operation("*", (trees[part], turn))
    unmarked = {mark: Name(str(x)) for x, mark in marks.items()}
    return substituted(trees[root], unmarked) if marks else trees[root]


def as_written(tree: Tree) -> Tree:
    """Return a tree without the factors of `sympy_conventions`."""

    def bare(node: Tree) -> Tree:
        match node:
            case Operation("*", (value, Operation(name))) if name in (TURN, CUTOFF):
                return value
        return node

    return rewritten([tree], bare)[0]


def modulus_of(value: Any) -> int:
    """Return the modulus of a `Poly`, and 0 if it has none or is something else."""
    ground = value.domain if getattr(value, "is_Poly", False) is True else sympy.QQ
    while ground.is_Composite or ground.is_FiniteExtension:
        ground = ground.domain
    return int(ground.mod) if ground.is_FiniteField else 0


def _of_polynomial(poly: Any, domain: BaseRing | None) -> Any:
    """Return a `Poly` as an expression, if the ring knows all that the expression forgets."""
    modulus, p = modulus_of(poly), domain and domain.characteristic()
    if modulus and (not p or modulus % p):
        raise InputError(
            f"{brief(poly)} is modulo {modulus}, but the coefficients are {domain}. Use "
            f"over=Zmod({modulus}), or drop the modulus with as_expr()."
        )
    if poly.domain.is_FiniteExtension and (domain is None or domain.given != poly.domain):
        raise InputError(
            f"the coefficients of {brief(poly)} obey a relation, which {domain} lacks. Give its "
            "domain as over=, or drop the relation with as_expr()."
        )
    return poly.as_expr()


def _named_element(part: Any, domain: BaseRing | None) -> Tree:
    """Return a symbol or I by its name, unless the ring has the other of the two by that name."""
    c = domain.symbols.get(str(part)) if domain else None
    if domain and part is sympy.I and (c is None or not domain.vanishes(c * c + domain(1))):
        raise InputError(
            f"cannot read SymPy's I, which is no coefficient in {domain}. Use expand(), or "
            'coefficients with a root of -1, such as over=QQ.extension("j^2 + 1").'
        )
    if domain and part.is_Symbol and c is not None and domain.to_sympy(c).is_number:
        raise InputError(
            f"{part} is a symbol here, but in {domain} it names the imaginary unit. For that "
            "write sympy.I, and else give the symbol another name."
        )
    return Name(str(part))


def _may_be_odd_root(power: Any, indices: Collection[Any]) -> bool:
    """Tell whether a power may turn out to be an odd root of a negative number."""
    base, exponent = power.args
    if exponent.is_Rational and (exponent.q == 1 or exponent.q % 2 == 0):
        return False
    if (base.is_number and base.is_positive) or not exponent.free_symbols <= set(indices):
        return False
    return not exponent.xreplace({k: sympy.Dummy(integer=True) for k in indices}).is_integer


def _calculus_types() -> tuple[Any, ...]:
    """Return the class of an undefined function at its arguments, and those of the operators."""
    operators = sympy.Derivative, sympy.Integral, sympy.Sum, sympy.Product, sympy.Subs
    return sympy.core.function.AppliedUndef, *operators


def _tree(part: Any, name: str, operands: Sequence[Tree], taken: Collection[str]) -> Tree:
    if name == "call":
        return Operation(name, (Name(part.name), *operands))
    if name == "subs":
        return _value_of_derivative(part, operands)
    if name in OPERATORS:
        body, *ranges = operands
        for given, limits in zip(part.args[1:], ranges, strict=True):
            if name == "diff" or len(given) != 3:
                body = operator_tree(name, [body, limits])
            else:
                body = _over_a_range(name, body, given, limits.operands, taken)
        return body
    tree = Operation(name, tuple(operands))
    if name == "binomial" and not (part.args[1].is_Rational and part.args[1] >= 0):
        return Operation("*", (tree, Operation(CUTOFF, (operands[1],))))
    return tree


def _over_a_range(
    name: str, body: Tree, given: Any, limits: Sequence[Tree], taken: Collection[str]
) -> Tree:
    """Return a sum, a product or an integral, whose index gets a name of its own."""
    (symbol, a, b), (old, first, last) = given, limits
    if not isinstance(old, Name):
        raise InputError(f"the index of a {name} is a symbol, not {brief(symbol)}")
    index = Name(str(symbol))
    written = {node.name for node in nodes([body]) if isinstance(node, Name)}
    while index.name in taken or index.name in written:
        index.name += "_"
    body = substituted(body, {old.name: index})
    forward = operator_tree(name, [body, index, first, last])
    if name == "integral" or a is -sympy.oo or b is sympy.oo:
        return forward
    if a is sympy.oo or b is -sympy.oo:
        raise InputError(
            f"the limits of a {name} run backward, from {brief(a)} to {brief(b)}. Put the lower "
            "one first."
        )
    if (b - a).is_Integer and b - a >= -1:
        return forward
    # Karr's convention: backward, it undoes the terms between its limits. One range is empty.
    between = Operation("+", (last, _ONE)), Operation("+", (first, Number(mpq(-1))))
    backward = operator_tree(name, [body, index, *between])
    if name == "sum":
        return Operation("+", (forward, Operation("negate", (backward,))))
    return Operation("/", (forward, backward))


def _value_of_derivative(part: Any, operands: Sequence[Tree]) -> Tree:
    """Return y'(a), which SymPy writes as Subs(Derivative(y(x), x), x, a)."""
    body, *others = operands
    count = len(part.variables)
    places = dict(zip(map(tree_text, others[:count]), others[count:], strict=True))
    steps = []
    while isinstance(body, Operation) and body.name == "diff":
        body, x = body.operands
        steps.append(x)
    is_call = isinstance(body, Operation) and body.name == "call"
    if not is_call or not all(_is_one_argument(x, body.operands[1:]) for x in steps):
        raise InputError(f"cannot read {brief(part)} as a series. Call its doit() first.")
    function, *arguments = body.operands
    for x in steps:
        function = (
            Operation("prime", (function,))
            if len(arguments) == 1
            else Operation("diff", (function, x))
        )
    return Operation("call", (function, *(substituted(a, places) for a in arguments)))


def _is_one_argument(x: Tree, arguments: Sequence[Tree]) -> bool:
    """Tell whether a derivative by x is that by one place of a function, with no chain rule."""
    holding = [a for a in arguments if names_in([x]) <= names_in([a])]
    return len(holding) == 1 and isinstance(holding[0], Name)


def _is_known(kind: type) -> bool:
    """Tell whether a class is SymPy's or ours. That of a user may mean anything, by any name."""
    return str(kind.__module__).startswith(("sympy.", "lazyseries."))


def _operation(part: Any) -> tuple[str, Sequence[Any]]:
    if type(part).__name__.startswith("Tuple"):
        return "list", part.args
    if isinstance(part, sympy.Derivative):
        return "diff", part.args
    if isinstance(part, sympy.Subs):
        return "subs", (part.expr, *part.variables, *part.point)
    if type(part) in (sympy.Sum, sympy.Product, sympy.Integral):
        return type(part).__name__.lower(), part.args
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
    is_users = isinstance(part, sympy.core.function.AppliedUndef) or not _is_known(type(part))
    if signature and len(part.args) in signature.arities and not is_users:
        return signature.name, part.args
    raise InputError(
        f"cannot read {brief(part)} as a series. An expression may hold its variables, "
        f"its coefficients, + - * / ** and the functions "
        f"{', '.join(s.name for s in FUNCTIONS.values() if not s.is_auxiliary)}."
    )
