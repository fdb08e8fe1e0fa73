"""Infinite sums and products, in which term k first matters at degree k."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Generic

from ....shortcuts.infinite_products import (
    ByLogarithms,
    ByTails,
    Shapes,
    StridedFactor,
    has_logarithms,
    product_in_one_batch,
)
from ...errors import InputError
from ...polynomials.kernels.kernel import Component, Kernel
from ..recipes import conditions_of
from ..scheduler import vet
from ..stream import LinearStep, Stream, T, Task, valuation
from .literals import constant
from .products import product
from .sources import Item, UserCode
from .sums import subtract


class Infinite(Stream, Generic[T]):
    """What sums and products share: the user's terms, each asked for once and checked."""

    settings = ("function", "read", "start")

    def __init__(
        self,
        kernel: Kernel,
        function: Callable[[int], Item],
        read: Callable[[Item], Stream],
        start: int,
    ) -> None:
        super().__init__(kernel)
        self.function, self.read, self.start = function, read, start
        self._user = UserCode()
        self._answers: dict[int, Item] = {}
        self._streams: list[T] = []

    @property
    def is_unfinished(self) -> bool:
        return True

    def _ask(self, k: int) -> Stream:
        if k not in self._answers:
            self._answers[k] = self.function(k)
        return self.read(self._answers[k])

    def _admit(self, term: Stream, k: int) -> Task[T]:
        """Vet and check term k, and return what is to be kept for it."""
        raise NotImplementedError

    def _streams_for(self, degree: int) -> Task[list[T]]:
        streams = self._streams
        for index in range(len(streams), degree + 1 - self.start):
            term = self._user.call(degree, self._ask, self.start + index)
            if self.kernel.domain.names:
                yield from vet(term)
                self.assume(conditions_of([term]))
            streams[index : index + 1] = [(yield from self._admit(term, self.start + index))]
        return streams


def _too_early(degree: int, k: int, operation: str, name: str) -> InputError:
    return InputError(
        f"an infinite {operation} needs {name} to start at degree k or later, but for k = {k} "
        f"it has a term of degree {degree}. Shift the index."
    )


class InfiniteSum(Infinite[Stream]):
    """The sum of term(k) over k >= start."""

    def _admit(self, term: Stream, k: int) -> Task[Stream]:
        yield from vet(term)
        early = yield from valuation([term], 0, k, proved=True)
        if early is not None:
            raise _too_early(early, k, "sum", "term(k)")
        return term

    def linear_step(self, degree: int) -> Task[LinearStep]:
        terms = [term for term in (yield from self._streams_for(degree)) if term.high >= degree]
        weights = [self.kernel.one] * len(terms)
        return [(term, degree) for term in terms], partial(self.kernel.combine, weights)


class InfiniteProduct(Infinite[StridedFactor]):
    """The product of term(k) over k >= start. See `factors` for how it is taken."""

    _shapes: Shapes | None = None
    _whole: Stream | None = None

    def _admit(self, term: Stream, k: int) -> Task[StridedFactor]:
        self._shapes = self._shapes or Shapes()
        factor = yield from self._shapes.factor(term, k)
        excess, stride = subtract(factor.stream, constant(self.kernel, 1)), factor.stride
        early = yield from valuation([excess], 0, -(-k // stride), proved=True)
        if early is not None:
            raise _too_early(early * stride, k, "product", "term(k) - 1")
        return factor

    def _product(self, degree: int) -> Task[Stream]:
        factors = yield from self._streams_for(degree)
        if self._whole is None:
            whole = product(ByLogarithms(self.kernel, factors), ByTails(self.kernel, factors))
            self._whole = whole if self.start else product(factors[0].stream, whole)
        return self._whole

    def jump(self, goal: int) -> Task[None]:
        kernel = self.kernel
        if kernel.has_batches and self.is_far_from(goal) and not has_logarithms(kernel):
            factors = yield from self._streams_for(goal)
            self.memo[: goal + 1] = yield from product_in_one_batch(kernel, factors, goal)

    def rule(self, degree: int) -> Task[Component]:
        whole = yield from self._product(degree)
        return (yield whole, degree)
