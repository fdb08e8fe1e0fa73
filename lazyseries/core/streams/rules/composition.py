"""Composition. It goes into the recipe where it can, and through the coefficients elsewhere.

Take f = sin(x + y) + u, where u is known only by its coefficients, and put in G = (a, b):

    f(G) = (sin(x + y))(G) + u(G)     a sum passes G on to its operands
         = sin(a + b) + u(G)          and so does sin; a variable becomes its argument
    u(G) = Affine + HigherTerms       u00 + u10*a + u01*b, and u20*a^2 + u11*a*b + ...

Each step is taken when a `Composition` is first pulled. The last split sets apart what is linear
in G, because degree d of the rest needs only lower degrees of G. Inversion relies on that.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

from ....shortcuts.dense.composition import dense_component
from ....shortcuts.paterson_stockmeyer import Horner
from ...domains.exact_numbers import Rational
from ...errors import InputError, brief
from ...limits import Budget
from ...polynomials.graded import Graded
from ...polynomials.kernels.kernel import ZERO, Component, DenseComposer
from ..expansion import expand
from ..recipes import shared
from ..rounding import is_negligible
from ..stream import UNBOUNDED, Image, Stream, Task, constant_term, degree_bound, done, valuation
from .literals import constant, is_monomial
from .monomial_tree import Monomials, Plan, Substitution
from .sums import Combination, add, subtract

#: Below this degree, Horner's scheme costs less than setting up a kernel's stepwise composition.
_STEPWISE = 16


def _bounds(f: Stream, arguments: Sequence[Stream]) -> tuple[int, int]:
    high = max(0, *[argument.high for argument in arguments])
    low = f.low * min([argument.low for argument in arguments])
    return low, UNBOUNDED if high == UNBOUNDED else degree_bound(f.high * high, f)


class Composition(Combination):
    """f(*arguments). Unless f is a polynomial, no argument may have a constant term."""

    is_formula = is_arithmetic = True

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
        f, arguments = self.f, self.arguments
        if f.is_zero:
            return constant(self.kernel, 0)
        if f.parts is not None and f.is_formula:
            return Monomials(arguments).image(f.kernel, f.parts)
        image = yield from f.substituted(partial(compose, arguments=arguments))
        if image is not None:
            return image
        if f.is_polynomial and (yield from valuation(arguments, 0, 1)) is not None:
            (polynomial,) = yield from expand([f], Budget())
            return Monomials(arguments).image(f.kernel, polynomial)
        return add(Affine(f, *arguments), HigherTerms(f, *arguments))

    def as_powers(self) -> Sequence[tuple[Stream, Rational]]:
        return () if self.definition is None else [(self.definition, 1)]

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
    if f.variable is not None:
        return arguments[f.variable]
    if f.scalar is not None:
        return constant(arguments[0].kernel, f.kernel.coefficient(f.scalar))
    if is_monomial(f):  # the tree shares its products, and looks only at the arguments that occur
        return Monomials(arguments).image(f.kernel, f.parts)
    return shared("()", (f, *arguments), lambda: Composition(f, *arguments))


class Affine(Combination):
    """The terms of f of degree 0 and 1, with arguments put in that have no constant term."""

    def __init__(self, f: Stream, *arguments: Stream) -> None:
        _, high = _bounds(f, arguments)
        super().__init__(arguments[0].kernel, (f, *arguments), 0, high)
        self.f = f
        self.monomials = Monomials(arguments)

    def plan(self, degree: int) -> Task[Plan]:
        return done(Plan(range(1, 2) if degree else range(1)))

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
        self._horner: Stream | None = None
        is_square = f.kernel.count == self.kernel.count
        self._composer = self.kernel.dense_composer() if is_square else None
        self._stepwise: Callable[[int], Component] | None = None
        #: From degree 2 on, f has no term below this one.
        self._first = 2

    def plan(self, degree: int) -> Task[Plan]:
        """Return an equal stream by Horner's scheme, or else the degrees of f that take part."""
        f = self.f
        v = yield from valuation(self.arguments, 1, degree // 2 + 1)
        if v is None:
            return Plan(range(0))
        # The powers of a monomial are too cheap to be worth saving.
        if len(self.arguments) == 1 and not is_monomial(self.arguments[0]):
            self._horner = self._horner or Horner.shifted(f, self.monomials, v, 2, 2)
            return Plan(range(0), self._horner)
        least = -(-degree // max(1, *[argument.high for argument in self.arguments]))
        return Plan(range(max(f.low, 2, least), min(degree // v, f.high) + 1))

    def rule(self, degree: int) -> Task[Component]:
        is_modular = self.kernel.has_batches and self.kernel.domain.size
        if is_modular and degree >= _STEPWISE and len(self.arguments) == 1:
            return self._stepwise_rule(degree)
        return self._dense_rule(self._composer, degree) if self._composer else super().rule(degree)

    def _dense_rule(self, composer: DenseComposer, degree: int) -> Task[Component]:
        """Offer the sum to the composer, if all of f up to the degree is to be read anyway."""
        if (yield from valuation(self.arguments, 1, 2)):
            part = yield from dense_component(composer, self.f, self.arguments, self.memo[:degree])
            if part is not None:
                return part
        return (yield from super().rule(degree))

    def _stepwise_rule(self, degree: int) -> Task[Component]:
        """Leave the sum to the kernel, if g starts at degree 1 and f has started early enough."""
        f, (g,) = self.f, self.arguments
        if self._stepwise is None and not is_monomial(g) and (yield g, 1):
            k = yield from valuation([f], self._first, degree // 2 + 1)
            self._first = k or degree // 2 + 1
            if k:
                self._stepwise = self.kernel.stepwise_composition(f.memo, g.memo, k)
        if self._stepwise is None:
            return (yield from super().rule(degree))
        yield g, min(degree - self._first + 1, g.high)
        yield f, min(degree, f.high)
        return self._stepwise(degree)

    def jump(self, goal: int) -> Task[None]:
        f, (g, *others) = self.f, self.arguments
        if others or not self.kernel.has_batches or is_monomial(g) or not self.is_far_from(goal):
            return
        v = yield from valuation([g], 1, goal // 2 + 1)
        if v is None:
            return
        k = yield from valuation([f], 2, goal // v + 1)
        if k is not None:
            last = goal - (k - 1) * v  # the rest of g is too high to matter in its k-th power
            yield f, min(goal // v, f.high)
            yield g, min(last, g.high)
            inner = [ZERO, *g.run(1, last + 1), *[ZERO] * (goal - last)]
            if batch := self.kernel.composition([ZERO, ZERO, *f.run(2, goal // v + 1)], inner):
                self.memo[: goal + 1] = batch

    def ingredients(self) -> Task[Sequence[Stream]]:
        (polynomial,) = yield from expand([self.f], Budget())
        higher = {degree: part for degree, part in polynomial.items() if degree > 1}
        return [self.monomials.image(self.f.kernel, higher)]

    def expand(self, ingredients: Sequence[Graded], budget: Budget) -> Graded:
        return ingredients[0]
