"""Composition. It goes into the recipe where it can, and through the coefficients elsewhere.

Take f = sin(x + y) + u, where u is known only by its coefficients, and put in G = (a, b):

    f(G) = (sin(x + y))(G) + u(G)     a sum passes G on to its operands
         = sin(a + b) + u(G)          and so does sin; a variable becomes its argument
    u(G) = Affine + HigherTerms       u00 + u10*a + u01*b, and u20*a^2 + u11*a*b + ...

Each step is taken when a `Composition` is first pulled. The last split sets apart what is linear
in G, because degree d of the rest needs only lower degrees of G. Inversion relies on that.

A long recipe is treated like u, since it has more steps than its series has terms. Or else each
round of f = f(f) would double the work.
"""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from typing import cast

from ...errors import CircularDefinitionError, InputError, brief
from ...limits import Budget
from ...polynomials import graded
from ...polynomials.graded import Graded
from ...polynomials.kernels.kernel import Component
from ...walks import postorder
from ..expansion import expand
from ..recipes import shared
from ..rounding import is_negligible
from ..stream import (
    UNBOUNDED,
    Image,
    Node,
    Stream,
    Task,
    TermsBehind,
    constant_term,
    degree_bound,
    done,
    valuation,
)
from .literals import Literal, constant, is_monomial
from .monomial_tree import Monomials, Substitution
from .sums import Combination, add, subtract

#: A recipe of a greater `length` is long.
LONG = 128
#: A function, a root or a quotient counts for so many steps, since it is defined by other streams.
_FUNCTION_STEPS = 8
#: A polynomial is multiplied out first if its steps would be repeated more often, on average.
_REPEATS = 16


def length(roots: Sequence[Node], most: int) -> int:
    """Return the number of steps that substitution into some recipes repeats. It stops past `most`.

    A part that occurs twice counts once, unless it gets other arguments each time.
    """
    total = 0
    seen = set(roots)
    pending = [(root, seen) for root in dict.fromkeys(roots)]
    while pending and total <= most:
        node, seen = pending.pop()
        if isinstance(node, Literal):
            total += node.length if node.high > 1 else 0
            continue
        total += 1 if node.is_arithmetic and node.is_formula else _FUNCTION_STEPS
        operands = node.operands if node.is_formula else ()
        if isinstance(node, Composition):
            pending.append((node.f, set()))
            operands = node.arguments
        for operand in operands:
            if operand not in seen:
                seen.add(operand)
                pending.append((operand, seen))
    return total


def is_long(f: Stream) -> bool:
    """Tell whether f is put together from its coefficients, when series are put into it.

    f(A) after B is f after A(B). There it is asked again for f, so only A counts here.
    """
    return length(f.arguments if isinstance(f, Composition) else [f], LONG) > LONG


def _is_repetitive(f: Stream) -> bool:
    """Tell whether substitution would repeat each step many times, as after rounds of f = f(f)."""
    most = _REPEATS * len(postorder(list[Node]([f]), lambda node: node.operands))
    return length([f], most) > most


def _bounds(f: Stream, arguments: Sequence[Stream]) -> tuple[int, int]:
    high = max(0, *[argument.high for argument in arguments])
    low = f.low * min([argument.low for argument in arguments])
    return low, UNBOUNDED if high == UNBOUNDED else degree_bound(f.high * high, f)


class Composition(Combination):
    """f(*arguments). Unless f is a polynomial, no argument may have a constant term."""

    is_formula = is_arithmetic = True
    #: Whether f belongs to a recipe that is being entered, so that its length no longer matters.
    is_part = False

    def __init__(self, f: Stream, *arguments: Stream) -> None:
        super().__init__(arguments[0].kernel, (f, *arguments), *_bounds(f, arguments))
        self.f = f
        self.arguments = arguments

    def check(self) -> Task[None]:
        if self.f.is_polynomial:
            return
        for index, argument in enumerate(self.arguments):
            if not (argument.low or self.kernel.vanishes((yield argument, 0))):
                c = self.kernel.domain.text((yield from constant_term(argument)))
                raise InputError(
                    "cannot compose: an infinite series needs arguments without a constant term, "
                    f"but argument {index} has constant term {brief(c)}. Expand the outer "
                    "series around that value, with at=..., or truncate it to a polynomial."
                )

    def define(self) -> Task[Stream]:
        yield from self.check()
        if not self.is_part and self.f.parts is None and is_long(self.f):
            with suppress(CircularDefinitionError):  # in an equation, those terms may be sought
                if (yield from valuation(self.arguments, 0, 1)) is None:
                    return self._by_coefficients()
                if self.f.is_polynomial and _is_repetitive(self.f):
                    return (yield from self._by_whole_polynomial())
        return (yield from self._by_recipe())

    def _by_coefficients(self) -> Stream:
        return add(Affine(self.f, *self.arguments), HigherTerms(self.f, *self.arguments))

    def _by_whole_polynomial(self) -> Task[Stream]:
        (polynomial,) = yield from expand([self.f], Budget())
        return Monomials(self.arguments).image(self.f.kernel, polynomial)

    def _by_recipe(self) -> Task[Stream]:
        """Return the last operation of f on the images of its operands, if it lets them through."""
        f, arguments = self.f, self.arguments
        if f.is_zero:
            return constant(self.kernel, 0)
        if f.parts is not None and f.is_formula:
            return Monomials(arguments).image(f.kernel, f.parts)
        image_of_operand = partial(compose, arguments=arguments, is_part=f.is_formula)
        image = yield from f.substituted(image_of_operand)
        if image is not None:
            return image
        if f.is_polynomial and (yield from valuation(arguments, 0, 1)) is not None:
            return (yield from self._by_whole_polynomial())
        return self._by_coefficients()

    def ingredients(self) -> Task[Sequence[Stream]]:
        """Go into a long recipe too. A whole f may have far more terms than f(*arguments) has."""
        if self.is_part or not is_long(self.f):
            yield from self.linear_terms()
            return [cast(Stream, self.definition)]
        if all(f.is_polynomial for f in (self.f, *self.arguments)) and _is_repetitive(self.f):
            return self.f, *self.arguments
        return [(yield from self._by_recipe())]

    def expand(self, ingredients: Sequence[Graded], budget: Budget) -> Graded:
        p, *arguments = ingredients
        if not arguments:
            return p
        return graded.composed(self.kernel, graded.terms(self.f.kernel, p), arguments, budget)

    def terms_behind(self, degree: int) -> Task[TermsBehind]:
        """The constant term is that of f. Its image no longer shows what it was summed from."""
        if degree or (yield from valuation(self.arguments, 0, 1)) is not None:
            return (yield from super().terms_behind(degree))
        return [(1, [(self.f, 0)])]

    def substituted(self, image: Image) -> Task[Stream]:
        return done(compose(self.f, [image(argument) for argument in self.arguments]))


class Centred(Combination):
    """argument - a, for a series around a. The value of the argument must be a."""

    is_formula = True

    def __init__(self, argument: Stream, a: Stream) -> None:
        super().__init__(argument.kernel, (argument, a), 1, max(argument.high, 0))
        self.argument, self.a = argument, a

    def check(self) -> Task[None]:
        domain = self.kernel.domain
        c = yield from constant_term(self.argument)
        a = yield from constant_term(self.a)
        if not (domain.agree(c, a) or (yield from self._is_off_by_rounding())):
            raise InputError(
                f"cannot compose: the outer series is around {brief(domain.text(a))}, but the "
                f"value of its argument is {brief(domain.text(c))}. Expand the outer series "
                "around that value, with at=..., or truncate it to a polynomial."
            )

    def _is_off_by_rounding(self) -> Task[bool]:
        if self.kernel.domain.is_exact:
            return done(False)
        return is_negligible(subtract(self.argument, self.a), 0)

    def define(self) -> Task[Stream]:
        return done(subtract(self.argument, self.a))


def compose(f: Stream, arguments: Sequence[Stream], is_part: bool = False) -> Stream:
    """Return the one living stream for f(*arguments).

    Without the sharing, P(F) - P would double the size of the recipe at each step.
    """
    # (f after A) after B is f after (A after B), which saves a stream that only passes on.
    while type(f) is Composition and (is_part or not is_long(f)):
        arguments = [_shared_composition(inner, arguments, True) for inner in f.arguments]
        f, is_part = f.f, False
    return _shared_composition(f, arguments, is_part)


def _shared_composition(f: Stream, arguments: Sequence[Stream], is_part: bool) -> Stream:
    if f.variable is not None:
        return arguments[f.variable]
    return shared("()", (f, *arguments), partial(_new_composition, f, arguments, is_part))


def _new_composition(f: Stream, arguments: Sequence[Stream], is_part: bool) -> Stream:
    if f.scalar is not None:
        return constant(arguments[0].kernel, f.kernel.coefficient(f.scalar))
    if is_monomial(f):  # the tree shares its products, and looks only at the arguments that occur
        return Monomials(arguments).image(f.kernel, f.parts)
    composition = Composition(f, *arguments)
    composition.is_part = is_part
    return composition


class Affine(Combination):
    """The terms of f of degree 0 and 1, with arguments put in that have no constant term."""

    shift = 0

    def __init__(self, f: Stream, *arguments: Stream) -> None:
        _, high = _bounds(f, arguments)
        super().__init__(arguments[0].kernel, (f, *arguments), 0, high)
        self.f = f
        self.monomials = Monomials(arguments)

    def degrees(self, degree: int) -> Task[range]:
        """Return what `Substitution.degrees` does, for equations that cannot read f yet."""
        return done(range(1, 2) if degree else range(1))

    def rule(self, degree: int) -> Task[Component]:
        # While the arguments are zero, degree 1 of f is not needed, and may not be ready.
        if self.definition is None and degree == 0:
            return self.kernel.constant((yield from constant_term(self.f)))
        return (yield from super().rule(degree))

    def define(self) -> Task[Stream]:
        parts = {0: (yield self.f, 0), 1: (yield self.f, 1)}
        return self.monomials.image(self.f.kernel, parts)


class HigherTerms(Substitution):
    """The terms of f from degree 2 on, with arguments put in that have no constant term.

    If the arguments start at degree v, degree d reads f up to degree d/v only.
    """

    def __init__(self, f: Stream, *arguments: Stream) -> None:
        low, high = _bounds(f, arguments)
        super().__init__(f, Monomials(arguments), max(low, 2), high)
        self.arguments = arguments

    def degrees(self, degree: int) -> Task[range]:
        v = yield from valuation(self.arguments, 1, degree // 2 + 1)
        if v is None:
            return range(0)
        least = -(-degree // max(1, *[argument.high for argument in self.arguments]))
        return range(max(self.f.low, 2, least), min(degree // v, self.f.high) + 1)

    def ingredients(self) -> Task[Sequence[Stream]]:
        (polynomial,) = yield from expand([self.f], Budget())
        higher = {degree: part for degree, part in polynomial.items() if degree > 1}
        return [self.monomials.image(self.f.kernel, higher)]

    def expand(self, ingredients: Sequence[Graded], budget: Budget) -> Graded:
        return ingredients[0]
