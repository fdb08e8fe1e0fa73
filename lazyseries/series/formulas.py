"""From the trees of formulas to the series of a ring."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from gmpy2 import mpq

from ..core import limits
from ..core.domains.element_formulas import read_element
from ..core.domains.sympy_trees import tree_of_sympy
from ..core.errors import (
    InputError,
    NotInvertibleError,
    NotRealError,
    SeriesError,
    UndecidableError,
    UnknownTermsError,
    brief,
)
from ..core.extras import sympy
from ..core.formulas.binding import parse
from ..core.formulas.functions.table import SIGNATURES
from ..core.formulas.tree import Name, Number, Operation, Tree
from ..core.polynomials import graded
from ..core.polynomials.keys import Exponents
from ..core.polynomials.space import BELOW, Space
from ..core.streams.rules.assumptions import assuming
from ..core.streams.rules.literals import Literal
from ..core.streams.rules.missing import RefusedFormula
from ..core.streams.rules.quotients import bounded_search
from ..core.streams.scheduler import pull
from ..core.streams.stream import Stream
from .algebras import LazySeries, SeriesRatio, SeriesRatios, checked
from .conversion import coordinates_of
from .forms import Form
from .puiseux.algebra import Forms
from .puiseux.sides import is_negative, variable_of
from .reversion import with_variable

#: The work that calling a ring may spend on the first terms of a formula, which is to be lazy.
_QUICK_SEARCH = 10**6


def tree_of(formula: object, space: Space) -> Tree:
    """Return the tree of a text or a SymPy expression."""
    if isinstance(formula, str):
        return parse(formula, [*space.variables, *space.domain.symbols], SIGNATURES)
    require_point(formula, space)
    return tree_of_sympy(formula, space.domain, space.variables)


def require_point(expression: Any, space: Space) -> None:
    """Raise if a part of a SymPy expression has its meaning only around another point."""
    for part in expression.atoms(sympy.Order):
        for x, a in zip(part.variables, part.point, strict=True):
            if not _is_at(space, str(x), a):
                raise InputError(
                    f"{brief(part)} bounds the terms near {x} = {brief(a)}, but the series is "
                    f"around {space.place()}. Take that point, or drop the term with removeO()."
                )
    for part in () if space.is_infinite else expression.atoms(sympy.Integral):
        for x, *ends in part.limits:
            names = [str(x)] if str(x) in space.variables else space.variables
            if not (ends or all(_is_at(space, name, sympy.S.Zero) for name in names)):
                raise InputError(
                    f"{brief(part)} leaves its constant term open around {space.place()}. Call "
                    f"its doit() first, or give it limits from that point to {x}."
                )


def _is_at(space: Space, name: str, a: Any) -> bool:
    """Tell whether a name has this value at the point, or else is no variable."""
    if name not in space.variables:
        return True
    if space.is_infinite or a.is_infinite:
        return space.is_infinite and bool(a == space.sign * sympy.oo)
    domain = space.domain
    with suppress(SeriesError, TypeError):  # then it is no coefficient, as the point is
        return domain.agree(read_element(domain, a), space.point[space.index(name)])
    return False


@bounded_search()
def forms_of(trees: Sequence[Tree], space: Space) -> list[Form]:
    """Return the values of formulas in one variable."""
    if space.sign > 0 and is_negative(space):
        with suppress(NotRealError):
            below = forms_of(trees, space.on(BELOW))
            if all(form.is_whole for form in below):
                return [form.mirrored() for form in below]
        raise NotRealError(
            f"the symbol {space.variables[0]} is not positive, and the formula has a root. Use a "
            'PuiseuxRing with below=True, and over="QQ(i).constants()" if it is not real there'
        )
    trees, polynomials = _with_polynomials(trees, space)
    trees = with_variable(trees, space.variables)
    names = {name: Form(p) for name, p in polynomials.items()}
    algebra = Forms(space.kernel)
    forms = algebra.evaluate(trees, {space.variables[0]: variable_of(space), **names})
    for form in forms:
        checked(form.stream)
    return [form.assuming(algebra.assumed) for form in forms]


@bounded_search()
def power_series_of(trees: Sequence[Tree], space: Space) -> list[Stream]:
    """Return the values of formulas, whose parts may have poles and roots that cancel."""
    if len(space.variables) == 1:
        return list(map(_power_series, forms_of(trees, space)))
    trees, polynomials = _with_polynomials(trees, space)
    trees = with_variable(trees, space.variables)
    streams = dict(zip(space.variables, coordinates_of(space), strict=True)) | polynomials
    ratios = SeriesRatios(space.kernel)
    values = ratios.evaluate(trees, {name: SeriesRatio(stream) for name, stream in streams.items()})
    return [checked(assuming(ratios.stream(value), ratios.series.assumed)) for value in values]


def _power_series(form: Form) -> Stream:
    stream = form.power_series()
    if not form.is_whole:
        with suppress(UnknownTermsError):
            pull(stream, 1)  # so that sqrt(x) is refused at once
    return checked(stream)


def as_in_code(tree: Tree, space: Space) -> Stream:
    """Return the value of a formula, whose faults come when those of the same in code would.

    So 1/0 raises now, and 1/x when it is first read.
    """
    refusal = None
    try:
        with bounded_search(_QUICK_SEARCH):
            return power_series_of([tree], space)[0]
    except NotInvertibleError as error:
        refusal = RefusedFormula(space.kernel, type(error).__name__, str(error))
    except UndecidableError:
        pass  # so no pole is known, and the search goes on when the series is read
    variables = dict(zip(space.variables, coordinates_of(space), strict=True))
    (plain,) = LazySeries(space.kernel).evaluate(with_variable([tree], space.variables), variables)
    return refusal or plain


def _with_polynomials(trees: Sequence[Tree], space: Space) -> tuple[list[Tree], dict[str, Stream]]:
    """Gather the monomials of each formula that is a sum, and give them a name.

    A map that is written out has tens of thousands of them, too many for a stream each.
    """
    if not space.is_at_origin or space.sign < 0 or space.is_infinite or space.conditions:
        return list(trees), {}
    places = {name: place for place, name in enumerate(space.variables)}
    result, polynomials = [], dict[str, Stream]()
    for tree in trees:
        numbers: dict[Exponents, mpq] = {}
        others = []
        for term in tree.operands if isinstance(tree, Operation) and tree.name == "+" else ():
            if (found := _monomial(term, places)) is None:
                others.append(term)
                continue
            exponents, c = found
            numbers[exponents] = numbers.get(exponents, 0) + c
        if terms := {exponents: space.domain(c) for exponents, c in numbers.items()}:
            name = Name(f"terms {len(polynomials)}")
            polynomials[name.name] = Literal(space.kernel, graded.from_terms(space.kernel, terms))
            tree = Operation("+", (name, *others)) if others else name
        result.append(tree)
    return result, polynomials


def _monomial(term: Tree, places: dict[str, int]) -> tuple[Exponents, mpq] | None:
    """Return the exponents and the coefficient of a term such as -3/4*x^2*y, or else None."""
    exponents, c, pending = [0] * len(places), mpq(1), [term]
    for _ in range(2 * len(places) + 8):  # a longer product is left to the algebra
        match pending.pop():
            case Number(number) if c in (1, -1):
                c *= number
            case Name(name) if name in places:
                exponents[places[name]] += 1
            case Operation("^", (Name(name), Number(n))) if name in places and _is_degree(n):
                exponents[places[name]] += int(n)
            case Operation("*", factors):
                pending += factors
            case Operation("negate", (operand,)):
                c = -c
                pending.append(operand)
            case Operation("/", (Number(top), Number(bottom))) if bottom and c in (1, -1):
                c *= top / bottom
            case _:
                return None
        if not pending:
            return tuple(exponents), c
    return None


def _is_degree(n: mpq) -> bool:
    return bool(n.denominator == 1 and 0 <= n <= limits.STREAM_DEGREE)
