"""Streams whose components hold only under conditions on the parameters."""

from collections.abc import Iterable, Mapping, Sequence

from ...domains.base_ring import Homomorphism
from ...domains.conditions import Condition, Relation, joined, restored
from ...domains.domain import Element
from ...polynomials.kernels.kernel import Component, Kernel
from ..recipes import conditions_of, has_all_conditions
from ..stream import Parameter, Stream, Task, done
from .calculus import Mapped
from .marks import Marked


class Assuming(Marked):
    """The same stream, with the conditions that were assumed on the way to its recipe."""

    def __init__(self, base: Stream, conditions: Sequence[tuple[Element, Relation]]) -> None:
        super().__init__(base)
        self.conditions = joined(restored(conditions))

    def parameters(self, carry: Homomorphism) -> tuple[Parameter, ...]:
        return ([(carry(value), relation) for value, relation in self.conditions],)


def assuming(stream: Stream, conditions: Iterable[Condition]) -> Stream:
    """Return a stream under conditions, of which there may be none."""
    listed = list(conditions)
    return Assuming(stream, listed) if listed else stream


class Specialized(Mapped):
    """A stream with values for parameters, which must meet its conditions."""

    settings = ("function", "values")
    settles_conditions = True

    def __init__(
        self, kernel: Kernel, base: Stream, function: Homomorphism, values: Mapping[str, str]
    ) -> None:
        super().__init__(kernel, base, function)
        self.values = values
        self._is_settled = False

    @property
    def is_users(self) -> bool:
        return False

    def _settle(self) -> None:
        is_last_time = has_all_conditions(self.base)
        given = self.base.kernel.domain.shortest(conditions_of([self.base]))
        self.conditions = self.kernel.domain.conditions_after(given, self.function, self.values)
        self._is_settled = is_last_time

    def check(self) -> Task[None]:
        self._settle()
        return done(None)

    def rule(self, degree: int) -> Task[Component]:
        component = yield self.base, degree
        if not self._is_settled:  # a term of a sum, or a user's item, may bring new conditions
            self._settle()
        return component and self.apply(component, degree)
