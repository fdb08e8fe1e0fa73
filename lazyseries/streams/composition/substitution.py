"""Composition. It goes into the recipe where it can, and through the coefficients elsewhere.

Take f = sin(x + y) + u, where u is known only by its coefficients, and put in G = (a, b):

    f(G) = (sin(x + y))(G) + u(G)     a sum passes G on to its operands
         = sin(a + b) + u(G)          and so does sin; a variable becomes its argument
    u(G) = Affine + HigherTerms       u00 + u10*a + u01*b, and u20*a^2 + u11*a*b + ...

Each step is taken when a `Composition` is first pulled. The last split sets apart what is linear
in G, because degree d of the rest needs only lower degrees of G. Inversion relies on that.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from ...errors import InputError, brief
from ...limits import Budget
from ...polynomials.graded import Graded
from ...polynomials.kernels.kernel import ZERO, Component
from ..arithmetic.sums import Combination, add, subtract
from ..core.expansion import expand
from ..core.graph import shared
from ..core.stream import (
    UNBOUNDED,
    Image,
    Stream,
    Task,
    constant_term,
    degree_bound,
    done,
    valuation,
)
from ..sources.literals import Literal, constant, is_monomial
from .horner import Horner
from .tree import Monomials


def _bounds(f: Stream, arguments: Sequence[Stream]) -> tuple[int, int]:
    high = max(0, *[argument.high for argument in arguments])
    low = f.low * min([argument.low for argument in arguments])
    return low, UNBOUNDED if high == UNBOUNDED else degree_bound(f.high * high, f)


class Composition(Combination):
    """f(*arguments). Unless f is a polynomial, no argument may have a constant term."""

    is_formula = True

    def __init__(self, f: Stream, *arguments: Stream) -> None:
        super().__init__(arguments[0].kernel, (f, *arguments), *_bounds(f, arguments))
        self.f = f
        self.arguments = arguments

    def check(self) -> Task[None]:
        for index, argument in enumerate(() if self.f.is_polynomial else self.arguments):
            if not (argument.low or self.kernel.vanishes((yield argument, 0))):
                c = self.kernel.domain.text((yield from constant_term(argument)))
                raise InputError(
                    "cannot compose: an infinite series needs arguments without a constant term, "
                    f"but argument {index} has constant term {brief(c)}. Expand the outer "
                    "series around that value, with at=..., or truncate it to a polynomial."
                )

    def define(self) -> Task[Stream]:
        yield from self.check()
        f, arguments = self.f, self.arguments
        if f.is_zero:
            return constant(self.kernel, 0)
        if type(f) is Literal and f.is_formula:
            return Monomials(arguments).image(f.kernel, f.parts)
        image = yield from f.substituted(partial(compose, arguments=arguments))
        if image is not None:
            return image
        if f.is_polynomial and (yield from valuation(arguments, 0, 1)) is not None:
            (polynomial,) = yield from expand([f], Budget())
            return Monomials(arguments).image(f.kernel, polynomial)
        return add(Affine(f, *arguments), HigherTerms(f, *arguments))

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
        c, a = (yield from constant_term(self.argument)), (yield from constant_term(self.a))
        if not domain.vanishes(c - a):
            raise InputError(
                f"cannot compose: the outer series is around {brief(domain.text(a))}, but the "
                f"value of its argument is {brief(domain.text(c))}. Expand the outer series "
                "around that value, with at=..., or truncate it to a polynomial."
            )

    def define(self) -> Task[Stream]:
        return done(subtract(self.argument, self.a))

    def substituted(self, image: Image) -> Task[Stream]:
        return done(Centred(image(self.argument), image(self.a)))


def compose(f: Stream, arguments: Sequence[Stream]) -> Stream:
    """Return the one living stream for f(*arguments).

    Without the sharing, P(F) - P would double the size of the recipe at each step.
    """
    # (f after A) after B is f after (A after B), which saves a stream that only passes on.
    while type(f) is Composition:
        arguments = [_shared_composition(inner, arguments) for inner in f.arguments]
        f = f.f
    return _shared_composition(f, arguments)


def _shared_composition(f: Stream, arguments: Sequence[Stream]) -> Stream:
    if type(f) is Literal and f.variable is not None:
        return arguments[f.variable]
    if type(f) is Literal and f.high <= 0:
        return constant(arguments[0].kernel, f.kernel.coefficient(f.parts.get(0, ZERO)))
    if is_monomial(f):  # the tree shares its products, and looks only at the arguments that occur
        return Monomials(arguments).image(f.kernel, f.parts)
    return shared("()", (f, *arguments), lambda: Composition(f, *arguments))


class Affine(Combination):
    """The terms of f of degree 0 and 1, with arguments put in that have no constant term."""

    def __init__(self, f: Stream, *arguments: Stream) -> None:
        _, high = _bounds(f, arguments)
        super().__init__(arguments[0].kernel, (f, *arguments), 0, high)
        self.f = f
        self.arguments = arguments

    def rule(self, degree: int) -> Task[Component]:
        # While the arguments are zero, degree 1 of f is not needed, and may not be ready.
        if self.definition is None and degree == 0:
            return self.kernel.constant((yield from constant_term(self.f)))
        return (yield from super().rule(degree))

    def define(self) -> Task[Stream]:
        parts = {0: (yield self.f, 0), 1: (yield self.f, 1)}
        return Monomials(self.arguments).image(self.f.kernel, parts)


class HigherTerms(Stream):
    """The terms of f from degree 2 on, with arguments put in that have no constant term.

    If the arguments start at degree v, degree d reads f up to degree d/v only.
    """

    def __init__(self, f: Stream, *arguments: Stream) -> None:
        low, high = _bounds(f, arguments)
        super().__init__(arguments[0].kernel, (f, *arguments), max(low, 2), high)
        self.f = f
        self.arguments = arguments
        self.monomials = Monomials(arguments)
        self._horner: Stream | None = None
        self._summands: dict[int, list[tuple[Component, Stream]]] = {}

    def plan(self, degree: int) -> Task[Stream | range]:
        """Return an equal stream by Horner's scheme, or else the degrees of f that take part."""
        f, v = self.f, (yield from valuation(self.arguments, 1, degree // 2 + 1))
        # The powers of a monomial are too cheap to be worth saving.
        if v and len(self.arguments) == 1 and not is_monomial(self.arguments[0]):
            self._horner = self._horner or Horner.shifted(f, self.monomials, v, 2, 2)
            return self._horner
        least = -(-degree // max(1, *[argument.high for argument in self.arguments]))
        return range(max(f.low, 2, least), min(degree // v, f.high) + 1 if v else 0)

    def jump(self, goal: int) -> Task[None]:
        f, (g, *others) = self.f, self.arguments
        if others or not self.kernel.has_batches or is_monomial(g) or not self.is_far_from(goal):
            return
        v = yield from valuation([g], 1, goal // 2 + 1)
        k = v and (yield from valuation([f], 2, goal // v + 1))
        if v and k:
            last = goal - (k - 1) * v  # the rest of g is too high to matter in its k-th power
            yield f, min(goal // v, f.high)
            yield g, min(last, g.high)
            inner = [ZERO, *g.run(1, last + 1), *[ZERO] * (goal - last)]
            if batch := self.kernel.composition([ZERO, ZERO, *f.run(2, goal // v + 1)], inner):
                self.memo[: goal + 1] = batch

    def rule(self, degree: int) -> Task[Component]:
        f, plan, weights, parts = self.f, (yield from self.plan(degree)), [], []
        if isinstance(plan, Stream):
            return (yield plan, degree)
        for k in plan:
            if k not in self._summands:
                self._summands[k] = self.monomials.summands(f.kernel, {k: (yield f, k)})
            for weight, monomial in self._summands[k]:
                if monomial.high >= degree:
                    weights.append(weight)
                    parts.append((yield monomial, degree))
        return self.kernel.combine(weights, parts)

    def ingredients(self) -> Task[Sequence[Stream]]:
        (polynomial,) = yield from expand([self.f], Budget())
        higher = {degree: part for degree, part in polynomial.items() if degree > 1}
        return [self.monomials.image(self.f.kernel, higher)]

    def expand(self, ingredients: Sequence[Graded], budget: Budget) -> Graded:
        return ingredients[0]
