"""Infinite sums and products, in which term k first matters at degree k."""

from collections.abc import Callable
from functools import partial
from itertools import chain
from typing import Any

from ... import limits
from ...errors import InputError
from ...polynomials.kernels.kernel import Component, Kernel
from ..recipes import conditions_of
from ..scheduler import vet
from ..stream import LinearStep, Stream, Task, valuation
from .literals import constant
from .products import product
from .sources import Item, UserCode
from .sums import subtract


class Infinite(Stream):
    """What sums and products share: the user's terms, each asked for once."""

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
        self._streams: list[Stream] = []

    @property
    def is_unfinished(self) -> bool:
        return True

    def _ask(self, k: int) -> Stream:
        if k not in self._answers:
            with limits.far_powers():
                self._answers[k] = self.function(k)
        return self.read(self._answers[k])

    def term(self, k: int, degree: int) -> Task[Stream]:
        """Return term k, which a degree needs, and note its conditions."""
        term = self._user.call(degree, self._ask, k)
        if self.kernel.domain.names:
            yield from vet(term)
            self.assume(conditions_of([term]))
        return term

    def _admit(self, term: Stream, k: int) -> Task[Stream]:
        """Check a vetted term, and return what is to be kept for it."""
        raise NotImplementedError

    def _streams_for(self, degree: int) -> Task[list[Stream]]:
        streams = self._streams
        for index in range(len(streams), degree + 1 - self.start):
            term = yield from self.term(self.start + index, degree)
            yield from vet(term)
            streams[index : index + 1] = [(yield from self._admit(term, self.start + index))]
        return streams


def _too_early(degree: int, k: int, operation: str, name: str) -> InputError:
    return InputError(
        f"an infinite {operation} needs {name} to start at degree k or later, but for k = {k} "
        f"it has a term of degree {degree}. Shift the index."
    )


class InfiniteSum(Infinite):
    """The sum of term(k) over k >= start. A degree looks only at the terms that may have it."""

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        #: By degree, the places of the terms that begin to matter there.
        self._beginning: dict[int, set[int]] = {}
        #: The degree that was asked for last, and the places of the terms that matter in it.
        self._current: tuple[int, list[int]] = -1, []

    def _admit(self, term: Stream, k: int) -> Task[Stream]:
        early = yield from valuation([term], 0, k, proved=True)
        if early is not None:
            raise _too_early(early, k, "sum", "term(k)")
        self._beginning.setdefault(max(term.low, k), set()).add(k - self.start)
        return term

    def linear_step(self, degree: int) -> Task[LinearStep]:
        terms = yield from self._streams_for(degree)
        last, places = self._current if self._current[0] <= degree else (-1, [])
        begun = (self._beginning.get(d, ()) for d in range(last + 1, degree + 1))
        places = sorted(place for place in chain(places, *begun) if terms[place].high >= degree)
        self._current = degree, places
        weights = [self.kernel.one] * len(places)
        return [(terms[place], degree) for place in places], partial(self.kernel.combine, weights)


class InfiniteProduct(Infinite):
    """The product of term(k) over k >= start. Degree d is that of the factors up to k = d."""

    def _admit(self, term: Stream, k: int) -> Task[Stream]:
        yield from require_factor(term, k)
        return product(self._streams[k - self.start - 1], term) if k > self.start else term

    def rule(self, degree: int) -> Task[Component]:
        partial_products = yield from self._streams_for(degree)
        last = partial_products[-1] if partial_products else constant(self.kernel, 1)
        return (yield last, degree)


def require_factor(factor: Stream, k: int, stride: int = 1) -> Task[None]:
    """Raise unless factor(x^stride) is 1 below degree k."""
    excess = subtract(factor, constant(factor.kernel, 1))
    early = yield from valuation([excess], 0, -(-k // stride), proved=True)
    if early is not None:
        raise _too_early(early * stride, k, "product", "term(k) - 1")
