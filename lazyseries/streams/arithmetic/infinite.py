"""Infinite sums and products, in which term k first matters at degree k."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from ...errors import InputError
from ...polynomials.kernels.kernel import Component, Kernel
from ..core.scheduler import vet
from ..core.stream import LinearStep, Stream, Task, valuation
from ..sources.items import UserCode
from ..sources.literals import constant
from .factors import ByLogarithms, ByTails, Factor, Shapes, has_logarithms, product_in_one_batch
from .products import product
from .sums import subtract


class Infinite(Stream):
    """What sums and products share: the user's terms, each asked for once and checked."""

    def __init__(
        self, kernel: Kernel, term: Callable[[int], Any], read: Callable[[Any], Stream], start: int
    ) -> None:
        super().__init__(kernel)
        self.term, self.read, self.start = term, read, start
        self._user = UserCode()
        self._answers: dict[int, Any] = {}
        self._streams: list[Any] = []

    def _ask(self, k: int) -> Stream:
        if k not in self._answers:
            self._answers[k] = self.term(k)
        return self.read(self._answers[k])

    def _admit(self, term: Stream, k: int) -> Task[Any]:
        """Vet and check term k, and return what is to be kept for it."""
        raise NotImplementedError

    def _streams_for(self, degree: int) -> Task[list[Any]]:
        streams = self._streams
        for index in range(len(streams), degree + 1 - self.start):
            term = self._user.call(degree, self._ask, self.start + index)
            streams[index : index + 1] = [(yield from self._admit(term, self.start + index))]
        return streams


def _refuse_early_term(degree: int | None, k: int, operation: str, name: str) -> None:
    if degree is not None:
        raise InputError(
            f"an infinite {operation} needs {name} to start at degree k or later, but for k = {k} "
            f"it has a term of degree {degree}. Shift the index."
        )


class InfiniteSum(Infinite):
    """The sum of term(k) over k >= start."""

    def _admit(self, term: Stream, k: int) -> Task[Stream]:
        yield from vet(term)
        _refuse_early_term((yield from valuation([term], 0, k, proved=True)), k, "sum", "term(k)")
        return term

    def linear_step(self, degree: int) -> Task[LinearStep]:
        terms = [term for term in (yield from self._streams_for(degree)) if term.high >= degree]
        weights = [self.kernel.one] * len(terms)
        return [(term, degree) for term in terms], partial(self.kernel.combine, weights)

    def rule(self, degree: int) -> Task[Component]:
        (requests, total), parts = (yield from self.linear_step(degree)), []
        for request in requests:
            parts.append((yield request))
        return total(parts)


class InfiniteProduct(Infinite):
    """The product of term(k) over k >= start. See `factors` for how it is taken."""

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self._shapes = Shapes()
        self._whole: Stream | None = None

    def _admit(self, term: Stream, k: int) -> Task[Factor]:
        factor = yield from self._shapes.factor(term, k)
        excess, stride = subtract(factor.stream, constant(self.kernel, 1)), factor.stride
        early = yield from valuation([excess], 0, -(-k // stride), proved=True)
        _refuse_early_term(early and early * stride, k, "product", "term(k) - 1")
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
        return (yield (yield from self._product(degree)), degree)
