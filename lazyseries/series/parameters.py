"""A parameter treated as a variable: derivatives by it, and the way into a ring that has it as one.

Both go through the formula of a coefficient, so that they hold for sin(a) as they do for 1/(1 - a).
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import partial

from ..core.domains.base_ring import BaseRing, Homomorphism
from ..core.domains.conditions import Condition, Conditions, joined
from ..core.domains.domain import Element
from ..core.domains.rationals import QQ
from ..core.errors import InputError, LimitError, NotInvertibleError, SeriesError, brief
from ..core.formulas.binding import parse
from ..core.formulas.functions.table import SIGNATURES
from ..core.formulas.printing import tree_text
from ..core.formulas.tree import Name, Tree
from ..core.polynomials import graded
from ..core.polynomials.graded import Graded
from ..core.polynomials.kernels.kernel import Component, Kernel
from ..core.polynomials.kernels.selection import kernel_for
from ..core.polynomials.space import Space, space_of
from ..core.streams.reading import expanded
from ..core.streams.recipes import conditions_of, is_finished
from ..core.streams.rules.assumptions import assuming
from ..core.streams.rules.calculus import Termwise
from ..core.streams.rules.literals import constant, variables
from ..core.streams.rules.monomial_tree import Monomials
from ..core.streams.rules.products import product
from ..core.streams.rules.sums import Sum, add
from ..core.streams.scheduler import pull
from ..core.streams.stream import LinearStep, Parameter, Stream, Task, done
from .algebras import CheckedSeries
from .conversion import convert, points_differ, require_names
from .forms import Form
from .formulas import forms_of, power_series_of
from .rings import ring_of

#: A known polynomial up to this degree is converted at once, so that it can stay a known one.
_SHORT = 256


class ParameterDerivative(Termwise):
    """The derivative of each coefficient by a parameter."""

    settings = ("name",)

    def __init__(self, base: Stream, name: str) -> None:
        super().__init__(base)
        self.name = name
        self._slopes: dict[Tree, Element] = {}

    def linear_step(self, degree: int) -> Task[None]:
        return done(None)  # it is linear over numbers, but not over the coefficients

    def apply(self, component: Component, degree: int) -> Component:
        terms = self.kernel.terms(component).items()
        return self.kernel.from_terms({key: self.of_element(c) for key, c in terms})

    def of_element(self, c: Element) -> Element:
        """Return the derivative of a coefficient, by the chain rule."""
        domain = self.kernel.domain
        partials = domain.partial_derivatives(c, self.name)
        return sum((factor * self._slope(tree) for tree, factor in partials), domain.convert(0))

    def _slope(self, tree: Tree) -> Element:
        """Return the derivative of a formula in a, as degree 1 of its series in t at a + t."""
        domain = self.kernel.domain
        if isinstance(tree, Name):
            return domain.convert(1)
        if tree not in self._slopes:
            kernel = kernel_for(domain, 1)
            moved = add(constant(kernel, domain.symbols[self.name]), *variables(kernel))
            try:
                (stream,) = CheckedSeries(kernel).evaluate([tree], {self.name: moved})
                self._slopes[tree] = kernel.coefficient(pull(stream, 1))
            except SeriesError as error:
                action = f"cannot differentiate {brief(tree_text(tree))} by {self.name}"
                raise type(error)(f"{action}, which must vary for that: {error}") from None
        return self._slopes[tree]


def element_as_form(c: Element, domain: BaseRing, target: Space) -> Form:
    """Return a coefficient as a series in those of its parameters that are variables there."""
    conditions = _conditions_left(domain.conditions_in(c), domain, target)
    return _expansion(c, domain, target).assuming(conditions)


def _expansion(c: Element, domain: BaseRing, target: Space) -> Form:
    text, known = domain.text(c), {*target.variables, *target.domain.names}
    refusal = f"cannot convert the coefficient {brief(text)} of {domain} to {target}"
    if lost := sorted(domain.parameters_in(c) - known):
        raise InputError(
            f"{refusal}, which has {lost[0]} neither as a variable nor as a parameter. Give it a "
            "value with subs, or add it to the ring."
        )
    numbers = domain.without_letters()
    if numbers != QQ and not target.domain.contains(numbers):
        raise InputError(f"{refusal}, whose coefficients do not contain {numbers}")
    tree = parse(text, list(domain.symbols), SIGNATURES, calls_first=True)
    try:
        if target.side:
            return forms_of([tree], target)[0]
        return Form(power_series_of([tree], target)[0])
    except NotInvertibleError as error:
        raise type(error)(f"{refusal}: {error}") from None


def _conditions_left(conditions: Conditions, domain: BaseRing, target: Space) -> Conditions:
    """Return the conditions on the other parameters. Raise if a sign may change near the point.

    That a coefficient is not 0 stays true of its series.
    """
    left: list[Condition] = []
    for condition in conditions:
        if domain.parameters_in(condition.value).isdisjoint(target.variables):
            left += target.domain.conditions_among([domain.under(domain.convert(0), (condition,))])
        elif condition.relation != "!= 0":
            form = _expansion(condition.value, domain, target)
            if target.side:  # on one side of the point, the first term gives the sign
                form, _ = form.leading("find a sign", "condition")
            start = target.kernel.coefficient(pull(form.stream, 0))
            place = dict(zip(target.variables, target.point_texts(), strict=True))
            if condition.relation != "is real" and target.domain.vanishes(start):
                raise condition._replace(relation="> 0").failure(target.place())
            left += target.domain.conditions_after((condition,), partial(_always, start), place)
    return joined(left)


def _always(value: Element, _: object) -> Element:
    return value


class ParametersAsVariables(Stream):
    """The sum of c * x^m over the terms of the base, where each c has become a series.

    So degree d rests on the degrees of the base up to d.
    """

    settings = ("source", "target")
    settles_conditions = True

    def __init__(self, base: Stream, source: Space, target: Space) -> None:
        super().__init__(target.kernel, [base], base.low)
        self.base, self.source, self.target = base, source, target
        self.monomials = Monomials(_steps(source, target))
        self._images: dict[int, Stream] = {}

    def parameters(self, carry: Homomorphism) -> tuple[Parameter, ...]:
        return ring_of(self.source), ring_of(self.target)

    @classmethod
    def build(cls, kernel: Kernel, operands: Sequence[Stream], *parameters: Parameter) -> Stream:
        return cls(operands[0], *map(space_of, parameters))

    @property
    def may_assume_more(self) -> bool:
        return True

    def check(self) -> Task[None]:
        self.take_conditions()
        return done(None)

    def take_conditions(self) -> None:
        """Note what is left of the conditions that the base has so far, or raise."""
        given = self.source.domain.shortest(conditions_of([self.base]))
        self.assume(_conditions_left(given, self.source.domain, self.target))

    def image(self, parts: Graded) -> Stream:
        """Return some components of the base in the new ring."""
        summands = []
        for exponents, c in graded.terms(self.base.kernel, parts).items():
            factor = _expansion(c, self.source.domain, self.target).stream
            summands.append((self.kernel.one, product(factor, self.monomials.get(exponents))))
        return Sum(self.kernel, summands)

    def linear_step(self, degree: int) -> Task[LinearStep]:
        degrees = range(self.base.low, min(degree, self.base.high) + 1)
        for k in degrees:
            if k not in self._images:
                image = self.image({k: (yield self.base, k)})
                self.take_conditions()  # a component may bring new conditions
                self.assume(conditions_of([image]))
                self._images[k] = image
        requests = [(self._images[k], degree) for k in degrees]
        return requests, partial(self.kernel.combine, [self.kernel.one] * len(requests))


def _steps(source: Space, target: Space) -> list[Stream]:
    """Return each x - a of the source in the target, or 0 for a variable that it lacks."""
    point = [_number(a, source, target) for a in source.point]
    between = Space(source.variables, target.domain, point)
    return [
        convert(step, between, target) if name in target.variables else constant(target.kernel, 0)
        for name, step in zip(source.variables, variables(between.kernel), strict=True)
    ]


def _number(a: Element, source: Space, target: Space) -> Element:
    """Return a coordinate of the point of the source as a coefficient of the target."""
    if moving := source.domain.parameters_in(a) & set(target.variables):
        raise InputError(
            f"cannot convert from {source} to {target}: the point moves with {min(moving)}. "
            "Expand the formula in that ring instead."
        )
    return target.kernel.coefficient(pull(_expansion(a, source.domain, target).stream, 0))


def with_parameters_as_variables(stream: Stream, source: Space, target: Space) -> Stream:
    """Return a stream of `source` in a space that has some of its parameters as variables."""
    require_names(stream, source, target)
    stream = assuming(stream, source.conditions)
    result = ParametersAsVariables(stream, source, target)
    is_same_point = all(step.low for step in result.monomials.arguments)
    is_short = stream.parts is not None or stream.high <= _SHORT
    if stream.is_polynomial and is_finished([stream]) and (is_short or not is_same_point):
        with suppress(LimitError):
            image = result.image(*expanded([stream]))
            result.take_conditions()
            return assuming(image, result.conditions)
    if not is_same_point:
        raise points_differ(source, target)
    return result
