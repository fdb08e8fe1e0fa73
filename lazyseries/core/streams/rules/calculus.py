"""Operations that turn each component into one other: derivatives, integrals and maps."""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence

from ...domains.domain import Element
from ...errors import NotInvertibleError
from ...limits import Budget
from ...polynomials.graded import Graded
from ...polynomials.kernels.kernel import ZERO, Component, Kernel
from ..recipes import conditions_of
from ..stream import LinearStep, Parameter, Stream, Task, degree_bound, done
from .sources import UserCode


class Termwise(Stream):
    """A stream whose degree d + shift comes from degree d of one other."""

    shift = 0

    def __init__(self, base: Stream, kernel: Kernel | None = None) -> None:
        low, high = max(base.low + self.shift, 0), degree_bound(base.high + self.shift, base)
        super().__init__(kernel or base.kernel, [base], low, high)
        self.base = base

    def apply(self, component: Component, degree: int) -> Component:
        """Return what a nonzero component of the base, of that degree, becomes."""
        raise NotImplementedError

    def rule(self, degree: int) -> Task[Component]:
        component = yield self.base, degree - self.shift
        return self.apply(component, degree - self.shift) if component else ZERO

    def linear_step(self, degree: int) -> Task[LinearStep | None]:
        source = degree - self.shift

        def image(parts: Sequence[Component]) -> Component:
            return self.apply(parts[0], source) if parts[0] else ZERO

        return done(([(self.base, source)], image))

    def ingredients(self) -> Task[Sequence[Stream]]:
        return done([self.base])

    def expand(self, ingredients: Sequence[Graded], budget: Budget) -> Graded:
        parts = sorted(ingredients[0].items())
        return {d + self.shift: image for d, part in parts if (image := self.apply(part, d))}


class Euler(Termwise):
    """The sum of x_i * d/dx_i, which multiplies each component by its degree."""

    def apply(self, component: Component, degree: int) -> Component:
        return self.kernel.combine([self.kernel.constant(degree)], [component])


class Derivative(Termwise):
    """The partial derivative by one variable, taken so many times."""

    settings = ("index", "times")

    def __init__(self, base: Stream, index: int, times: int = 1) -> None:
        self.index, self.times, self.shift = index, times, -times
        super().__init__(base)

    def apply(self, component: Component, degree: int) -> Component:
        for lower in range(degree, degree - self.times, -1):
            component = component and self.kernel.derivative(component, lower, self.index)
        return component


class Integral(Termwise):
    """The antiderivative by one variable that is zero where that variable is."""

    settings = ("index",)
    shift = 1

    def __init__(self, base: Stream, index: int) -> None:
        super().__init__(base)
        self.index = index

    def apply(self, component: Component, degree: int) -> Component:
        try:
            return self.kernel.integral(component, degree, self.index)
        except NotInvertibleError as error:
            raise NotInvertibleError(
                f"the integral does not exist at degree {degree + 1}: {error}"
            ) from None


class Mapped(Termwise):
    """A user's function of each nonzero coefficient, with values in the domain of `kernel`."""

    settings: tuple[str, ...] = ("function",)

    def __init__(
        self, kernel: Kernel, base: Stream, function: Callable[[Element], Element]
    ) -> None:
        super().__init__(base, kernel)
        self.function = function
        self._user = UserCode()

    @classmethod
    def build(cls, kernel: Kernel, operands: Sequence[Stream], *parameters: Parameter) -> Mapped:
        return cls(kernel, operands[0], *parameters)

    @property
    def is_users(self) -> bool:
        """Whether the function is a user's, which is shown conditions and may return others."""
        return self.function is not operator.pos

    @property
    def may_assume_more(self) -> bool:
        return self.is_users

    def apply(self, component: Component, degree: int) -> Component:
        return self._user.call(degree, self._map, component)

    def linear_step(self, degree: int) -> Task[None]:
        return done(None)

    def _map(self, component: Component) -> Component:
        domain, terms = self.kernel.domain, self.base.kernel.terms(component)
        source = self.base.kernel.domain
        if self.is_users and (given := source.shortest(conditions_of([self.base]))):
            terms = {key: source.under(c, given) for key, c in terms.items()}
        images = {key: domain(self.function(c)) for key, c in terms.items()}
        if self.is_users:
            self.assume(domain.conditions_among(images.values()))
        return self.kernel.from_terms(images)
