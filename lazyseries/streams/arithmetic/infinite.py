"""Infinite sums and products, in which term k first matters at degree k."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ...errors import InputError
from ...polynomials.kernels.kernel import Component, Kernel
from ..core.scheduler import vet
from ..core.stream import Stream, Task, valuation
from ..sources.items import UserCode
from ..sources.literals import constant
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
        self._streams: list[Stream] = []

    def _ask(self, k: int) -> Stream:
        if k not in self._answers:
            self._answers[k] = self.term(k)
        return self.read(self._answers[k])

    def _admit(self, term: Stream, k: int) -> Task[Stream]:
        """Check term k, and return what is to be kept for it."""
        raise NotImplementedError

    def _streams_for(self, degree: int) -> Task[list[Stream]]:
        streams = self._streams
        for index in range(len(streams), degree + 1 - self.start):
            term = self._user.call(degree, self._ask, self.start + index)
            yield from vet(term)
            streams[index : index + 1] = [(yield from self._admit(term, self.start + index))]
        return streams


def _require_valuation(stream: Stream, k: int, operation: str, name: str) -> Task[None]:
    degree = yield from valuation([stream], 0, k, proved=True)
    if degree is not None:
        raise InputError(
            f"an infinite {operation} needs {name} to start at degree k or later, but for k = {k} "
            f"it has a term of degree {degree}. Shift the index."
        )


class InfiniteSum(Infinite):
    """The sum of term(k) over k >= start."""

    def _admit(self, term: Stream, k: int) -> Task[Stream]:
        yield from _require_valuation(term, k, "sum", "term(k)")
        return term

    def rule(self, degree: int) -> Task[Component]:
        parts = []
        for term in (yield from self._streams_for(degree)):
            if term.high >= degree:
                parts.append((yield term, degree))
        return self.kernel.combine([self.kernel.one] * len(parts), parts)


class InfiniteProduct(Infinite):
    """The product of term(k) over k >= start. It keeps the partial products."""

    def _admit(self, term: Stream, k: int) -> Task[Stream]:
        excess = subtract(term, constant(self.kernel, 1))
        yield from _require_valuation(excess, k, "product", "term(k) - 1")
        return product(self._streams[k - self.start - 1], term) if k > self.start else term

    def rule(self, degree: int) -> Task[Component]:
        partial_products = yield from self._streams_for(degree)
        return (
            yield partial_products[-1] if partial_products else constant(self.kernel, 1), degree
        )
