"""Equations in one variable, at a point where they are singular or infinite.

The variable tends to its point from above, and each unknown to its value. In the small
coordinates s and w that measure this, Newton's polygon gives all solutions of one equation.
"""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from math import lcm
from typing import NamedTuple

from gmpy2 import mpq

from ..coefficients.letters import algebraic
from ..coefficients.letters.fields import LetterElement, LetterField
from ..coefficients.letters.shapes import tree_of
from ..coefficients.letters.values import substitute
from ..coefficients.polynomial_roots import element_in, with_all_roots
from ..core import limits, resources
from ..core.domains.algebra import Operand
from ..core.domains.base_ring import BaseRing
from ..core.domains.conditions import Condition
from ..core.domains.domain import Element
from ..core.domains.element_formulas import Elements, read_element
from ..core.domains.points import adjoining, side_of_infinity
from ..core.errors import (
    DivisionByZeroError,
    InputError,
    LimitError,
    NotInvertibleError,
    SeriesError,
    UndecidableError,
    brief,
)
from ..core.formulas.functions.table import FUNCTIONS
from ..core.formulas.tree import Name, Number, Operation, Tree, names_in, nodes, rewritten
from ..core.inversion.fixed_point import System
from ..core.inversion.inverse import solutions
from ..core.polynomials import graded
from ..core.polynomials.kernels.selection import kernel_for
from ..core.polynomials.space import Space
from ..core.streams import reading
from ..core.streams.recipes import conditions_of
from ..core.streams.rules.composition import Composition
from ..core.streams.rules.literals import Literal, constant, variables
from ..core.streams.rules.products import product
from ..core.streams.rules.sums import Sum
from ..core.streams.stream import Stream
from ..series.algebras import checked
from ..series.forms import Form, monomial, number
from ..series.formulas import forms_of
from ..series.inverses import without_rounding
from ..series.puiseux.polygons import small_solutions, value_along
from ..series.puiseux.quadrants import NeedsRootError, Quadrant, Scaled
from ..series.rings import space_beside
from ..series.series import Series, simplest


class Target(NamedTuple):
    """What a variable or an unknown tends to: a value, or with a `sign` an infinity."""

    name: str
    value: Element
    sign: int = 0

    def at(self, w: Form, index: int = 1) -> Form:
        """Return it, for the value w of its small coordinate, or of that root of it."""
        if self.sign:
            return w.power(mpq(-index)).scaled(self.sign)
        conditions = w.kernel.domain.conditions_in(self.value)
        return w.power(mpq(index)).plus(self.value).assuming(conditions)


def _target(domain: BaseRing, name: str, given: object) -> Target:
    sign = side_of_infinity(given)
    return Target(name, domain.convert(0) if sign else element_of(domain, given), sign)


def element_of(domain: BaseRing, given: object) -> Element:
    """Return a value, which may be from a field with constants that the domain lacks."""
    if isinstance(given, LetterElement) and given.field.has_constants:
        return domain.under(element_in(domain, given.ratio), domain.conditions_among([given]))
    return read_element(domain, given)


def _space(domain: BaseRing, variable: str, at: object) -> Space:
    if not side_of_infinity(at):
        at = element_of(domain, at)  # so that a missing constant is not adjoined here
    return space_beside([variable], domain, [at])


def _in_powers(form: Form, q: int) -> Form:
    """Return a series in the q-th root of the coordinate as one in the coordinate."""
    return Form(form.stream, form.e / q, form.q * q)


def _positive(forms: Iterable[Form]) -> list[Form]:
    """Return those that start with a positive number. Modulo p, infinity has no sign."""
    kept = []
    for w in filter(_is_nonzero, forms):
        domain, c = w.kernel.domain, w.leading("find its side", "solution")[1]
        sign = 1 if domain.characteristic() else domain.real_sign(c)
        if domain.has_parameters(c) and not domain.characteristic():
            w = w.assuming([Condition(c, "> 0")])
        elif sign is None and not (domain.signs(c)[0] in (0, -1) or domain.signs(c)[1]):
            raise UndecidableError(
                f"cannot tell to which infinity a solution tends: the sign of {brief(c)} in "
                f"{domain} is not known. Use branches() with no value for the unknown."
            )
        if sign == 1:
            kept.append(w)
    return kept


class NeedsValueError(InputError):
    """The branches of an equation can be listed only through a value of the unknown."""


def branches_of(
    tree: Tree, variable: str, unknown: str, domain: BaseRing, at: object, start: object
) -> list[Series]:
    """Return the solutions of an equation that tend to `start`, or all if that is None."""

    def attempt(domain: BaseRing) -> list[Series]:
        space = _space(domain, variable, at)
        target = _target(domain, unknown, 0 if start is None else start)
        factors = _as_polynomials(tree, space, target, takes_all=start is None)
        if factors is not None:
            polynomials = [forms_of(coefficients, space) for coefficients in factors]
            # One that is past a limit is refused before the others have taken their time.
            longest_first = sorted(range(len(factors)), key=lambda k: -len(factors[k]))
            roots = {k: _roots(polynomials[k], space, start is None) for k in longest_first}
            found = [w for k in sorted(roots) for w in roots[k]]
            forms = list(map(target.at, _positive(found) if target.sign else found))
        elif start is None:
            raise _needs_value(domain, unknown)
        else:
            forms = _of_series(tree, space, target)
        return [simplest(space, form) for form in forms]

    return with_all_roots(domain, (variable, unknown), attempt)


def is_rational(tree: Tree, names: Sequence[str], domain: BaseRing) -> bool:
    """Tell whether an equation in a variable and an unknown is rational in the latter."""
    variable, unknown = names
    with suppress(SeriesError):
        space, target = _space(domain, variable, 0), _target(domain, unknown, 0)
        return _as_polynomials(tree, space, target, takes_all=True) is not None
    return False


def _needs_value(domain: BaseRing, unknown: str) -> NeedsValueError:
    cause = f"the equation may be no polynomial in {unknown}, and have ever more branches"
    try:
        domain.parameters([unknown])
    except InputError:
        cause = f"all branches are found over QQ, GF(q) and their extensions, but not over {domain}"
    return NeedsValueError(
        f'{cause}. Say which value they tend to, as in at={{"{unknown}": 1}}, or "inf".'
    )


def _as_polynomials(
    tree: Tree, space: Space, target: Target, takes_all: bool
) -> list[list[Tree]] | None:
    """Return the distinct factors in w of an equation, by their coefficients, if it is rational."""
    # The powers of y share their factors. Those of sqrt(h) + w hide them, and the degree swells.
    shifts_last = not target.sign and _is_written_as_rational(tree, target.name)

    def in_letters(domain: BaseRing) -> LetterElement:
        field = domain.parameters([*space.variables, target.name])
        w = field.symbols[target.name]
        value = target.sign / w if target.sign else field.convert(target.value) + w
        names = {target.name: w if shifts_last else value}
        return field.convert(Elements(field).evaluate([tree], names)[0])  # type: ignore[no-any-return]

    try:
        with resources.metered(limits.Budget(limits.SEARCH_WORK)):
            equation = adjoining(space.domain, in_letters)
    except (InputError, NotInvertibleError):  # it has a part that only a series can hold
        return None
    field: LetterField = equation.field
    w, ratio = field.letters[target.name], equation.ratio
    if any(target.name in letter.parameters and letter != w for letter in ratio.letters()):
        return None
    if field.vanishes(equation):
        raise NotInvertibleError(f"the equation holds whatever {target.name} is")
    value = field.convert(target.value)
    try:
        factors = _factors(equation, target.name, value if shifts_last else field.convert(0))
    except LimitError:
        # A series holds w^n without the zeros below it, but (a + w)^n has n long numbers.
        is_sparse = field.characteristic() or not value.ratio
        if takes_all or not is_sparse:
            raise
        return None
    if takes_all:
        limits.require_branches(max(map(len, factors), default=1) - 1, field.characteristic())
    return [[tree_of(c.ratio) for c in factor] for factor in factors]


def _factors(equation: LetterElement, name: str, a: LetterElement) -> list[list[LetterElement]]:
    """Return the distinct factors in w of a quotient, with a + w put in for the unknown."""
    field, w = equation.field, equation.field.letters[name]
    sides = equation.ratio.numerator(), equation.ratio.denominator() * 1
    limits.require_equation_degree(max(p.degree_in(w) for p in sides), field.characteristic())
    shift = {w: (a + field.symbols[name]).ratio}
    top, bottom = ([field.element(c) for c in substitute(p, shift).by_powers(w)] for p in sides)
    return algebraic.distinct_factors(field, top, without=bottom)


def _is_written_as_rational(tree: Tree, name: str) -> bool:
    """Tell whether a name is under no root and no function, whose sign could depend on it."""
    holding: set[Tree] = set()
    for node in nodes([tree]):
        match node:
            case Name(found) if found == name:
                holding.add(node)
            case _ if holding.isdisjoint(node.operands):
                pass
            case Operation("+" | "*" | "/" | "negate"):
                holding.add(node)
            case Operation("^", (_, Number(n) | Operation("negate", (Number(n),)))) if n % 1 == 0:
                holding.add(node)
            case _:
                return False
    return True


def _roots(coefficients: Sequence[Form], space: Space, takes_all: bool) -> list[Form]:
    """Return the roots of a polynomial in w, under the conditions of its coefficients."""
    conditions = conditions_of([c.stream for c in coefficients])
    return [w.assuming(conditions) for w in _of_polynomial(coefficients, space, takes_all)]


def _of_polynomial(coefficients: Sequence[Form], space: Space, takes_all: bool) -> list[Form]:
    """Return the roots of a polynomial in w that tend to 0, or all of them."""
    forms = {}
    for j, form in enumerate(coefficients):
        with suppress(DivisionByZeroError):
            forms[j] = form.leading("solve the equation", "coefficient")[0]
    q, degree = lcm(*(lcm(f.q, int(f.e.denominator)) for f in forms.values())), max(forms)
    if degree == 1:
        root = forms[0].over(forms[1]).scaled(-1) if 0 in forms else number(space.kernel, 0)
        return [root] if takes_all or root.e > 0 or 0 not in forms else []
    # For all roots, w is scaled until the largest of them tends to 0.
    slopes = [(forms[degree].e - f.e) * q / (degree - j) for j, f in forms.items() if j < degree]
    shift = int(max([0, *(slope // 1 + 1 for slope in slopes)])) if takes_all else 0
    lows = {j: int(f.e * q) - shift * j for j, f in forms.items()}
    plane, lowest = kernel_for(space.domain, 2), min(lows.values())
    terms: list[tuple[Element, Stream]] = []
    for j, f in forms.items():
        power = graded.from_terms(plane, {(lows[j] - lowest, j): space.domain.convert(1)})
        coefficient = Composition(f.written_with(f.e, q), variables(plane)[0])
        terms.append((plane.one, product(Literal(plane, power), coefficient)))
    F: Stream = Sum(plane, terms)
    if F.is_polynomial:
        F = Literal(plane, reading.expanded([F])[0])
    found = small_solutions(F, limits.POLYGON_SEARCH + shift * degree)
    return [_in_powers(w.times(monomial(space.kernel, -shift)), q) for w in found]


class _Numerators(NamedTuple):
    """Equations in the small coordinates, or in their roots of these `indices`."""

    values: list[Scaled]
    indices: list[int]
    algebra: Quadrant


def _numerators(trees: Sequence[Tree], space: Space, targets: Sequence[Target]) -> _Numerators:
    sign = space.sign if space.is_infinite else 0
    everything = [Target(space.variables[0], space.point[0], sign), *targets]
    positive = [True, *(bool(target.sign) for target in targets)]
    indices = [1] * len(everything)
    while True:
        algebra = Quadrant(kernel_for(space.domain, len(everything)), positive)
        names: dict[str, Operand] = {}
        for place, (name, value, sign) in enumerate(everything):
            small = algebra.variable(place, -indices[place] if sign else indices[place])
            other = mpq(sign) if sign else algebra.constant(value)
            names[name] = algebra.apply("*" if sign else "+", other, small)
        try:
            return _Numerators(_factored_values(algebra, trees, names), indices, algebra)
        except NeedsRootError as error:
            indices[error.place] *= error.index
            limits.require(indices[error.place], limits.ROOT_INDEX, "the index of a root")


def _factored_values(
    algebra: Quadrant, trees: Sequence[Tree], small: Mapping[str, Operand]
) -> list[Scaled]:
    """Return the values of formulas, in which sin(w) is w times a unit, so that w can cancel."""
    names, owners = dict(small), {name: name for name in small}

    def named(node: Tree) -> Tree:
        if not isinstance(node, Operation) or not (node.name == "+" or node.name in FUNCTIONS):
            return node
        held = names_in([node]) - (set(algebra.domain.symbols) - set(small))
        if len({owners.get(name) for name in held}) != 1 or not held <= set(owners):
            return node
        name, (value,) = f"(part {len(names)})", algebra.evaluate([node], names)
        names[name], owners[name] = algebra.factored(value), owners[held.pop()]
        return Name(name)

    if algebra.domain.is_exact:  # else a first term may be mere rounding
        trees = rewritten(trees, named)
    return algebra.evaluate(trees, names)


def _of_series(tree: Tree, space: Space, target: Target) -> list[Form]:
    """Return the solutions of any equation that tend to the target."""
    ((exponents, (top, bottom)),), (q, index), algebra = _numerators([tree], space, [target])
    found, line = small_solutions(checked(top), limits.POLYGON_SEARCH), space.kernel
    if target.sign:
        found = _positive(found)
    if bottom is not None:
        found = [w for w in found if _is_nonzero(value_along(bottom, w))]
    if exponents[1] > 0 and not target.sign:  # the factor w of the equation is a solution too
        found = [number(line, 0), *filter(_is_nonzero, found)]
    elif exponents[1] < 0:
        found = list(filter(_is_nonzero, found))
    conditions = [*algebra.assumed, *conditions_of([top])]
    return [_in_powers(target.at(w, index), q).assuming(conditions) for w in found]


def _is_nonzero(form: Form) -> bool:
    with suppress(DivisionByZeroError):
        return bool(form.leading("tell the solutions from the poles of the equation", "divisor"))
    return False


def regular_solution(
    trees: Sequence[Tree], variable: str, domain: BaseRing, at: object, starts: dict[str, object]
) -> dict[str, Series]:
    """Return the solution of a system with infinite values, which in 1/x must be regular."""

    def attempt(domain: BaseRing) -> dict[str, Series]:
        space = _space(domain, variable, at)
        targets = [_target(domain, *pair) for pair in starts.items()]
        values, (q, *indices), algebra = _numerators(trees, space, targets)
        zeros, places = [constant(space.kernel, 0)] * len(trees), range(1, len(targets) + 1)
        rows = without_rounding(list(map(algebra.numerator, values)))
        system = System(rows, zeros, places, variables(space.kernel))
        result = {}
        for target, index, stream in zip(targets, indices, solutions(system), strict=True):
            w = Form(checked(stream))
            if target.sign:
                if not (kept := _positive([w])):
                    raise NotInvertibleError(f"no solution has {target.name} tend to that infinity")
                (w,) = kept
            form = _in_powers(target.at(w, index), q).assuming(algebra.assumed)
            result[target.name] = simplest(space, form)
        return result

    return adjoining(domain, attempt)
