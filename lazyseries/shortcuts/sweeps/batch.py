"""The components of all rows of a network, as one array for each degree."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from itertools import pairwise
from typing import cast

from ...coefficients.floats.kernel import FloatKernel
from ...coefficients.floats.vectors import Vector
from ...core import resources
from ...core.extras import numpy
from ...core.polynomials.kernels.kernel import Component
from ...core.polynomials.monomials import monomial_count
from ...core.streams.stream import Node, Stream, Task
from ...core.walks import postorder
from ..costs import product_seconds
from ..dense import tree_costs
from ..dense.tables import below
from ..shortcut import Shortcut
from .convolutions import Convolutions
from .network import Network

#: In seconds: a product of two numbers, a number of a row, and a monomial of the lower factor.
_PAIR, _ENTRY, _MONOMIAL = 1e-9, 3e-9, 1e-5
#: In seconds, what a rule costs for a component, beside its arithmetic.
_RULE = 5e-6
#: The rules must promise to be so many times as fast, since they start again from degree 1.
_MARGIN = 2
#: With so many numbers in a row and in all, the arrays of a degree outweigh the streams.
_WIDE, _MANY = 250, 2 * 10**6


class Batch:
    """The degrees that are computed so far. It lives as long as one of its streams does."""

    def __init__(self, root: Stream, network: Network, degree: int) -> None:
        kernel = self.kernel = cast(FloatKernel, root.kernel)
        #: The one stream that may ask for a further degree, and the number of all.
        self.root: Stream | None = root
        self.size = len(network.inner)
        self._rows, self._count = network.rows, network.count
        self._leaves = {f: network.leaves[f] for f in _oldest_first(network.leaves, degree)}
        self._inputs = [leaf for leaf in self._leaves if leaf.parts is None]
        self._direct = network.direct
        self._convolutions = Convolutions(kernel.count, network.products)
        self._weights = numpy.array(network.weights, kernel.dtype)
        self._scalings = network.scalings
        sources = numpy.array(network.sources, "int64")
        ends = [0, *network.sums.values()]
        #: The rows of the sums, then the weights of each, and then the rows that those multiply.
        self._sums = (
            list(network.sums),
            [self._weights[start:end] for start, end in pairwise(ends)],
            [sources[start:end] for start, end in pairwise(ends)],
        )
        #: From degree 1 on, a row of coefficients for each row of the network.
        self._values: dict[int, Vector] = {}
        #: Whether the rules take over past the degrees that are here.
        self.has_ended = False

    @property
    def degree(self) -> int:
        return len(self._values)

    def component(self, stream: Stream, degree: int) -> Component:
        return self.kernel.from_vector(self._values[degree][self._rows[stream]], degree)

    def may_read(self, degree: int) -> bool:
        """Tell whether the rule of the root would read that degree of all leaves that lack it.

        A leaf in another batch does not count. It is better to make one batch of the two.
        """
        return all(
            is_known(leaf, degree) or (leaf in self._direct and not _is_in_batch(leaf))
            for leaf in self._inputs
        )

    def extend(self) -> Task[None]:
        """Compute the next degree, or else end."""
        kernel, degree = self.kernel, self.degree + 1
        if not self._pays(degree):
            self.has_ended = True
            return
        parts = []
        for leaf in self._leaves:
            parts.append((yield leaf, degree))
        for stream, place in self._scalings.items():
            _, scaled = (yield from stream.linear_step(degree)) or ((), sum)
            self._weights[place] = kernel.coefficient(scaled([kernel.one]))
        width = monomial_count(kernel.count, degree)
        work = self._convolutions.count * width  # about so many products of terms in Python
        resources.claim(tree_costs.table_bytes(kernel.count, degree), work)
        resources.keep(width * self._weights.itemsize, self._count)
        if self._is_heavy(degree) and not self._is_heavy(degree - 1):
            resources.collect()  # or the arrays of a dropped recipe would stay beside the new ones
        values = numpy.zeros((self._count, width), kernel.dtype)
        for row, part in zip(self._leaves.values(), parts, strict=True):
            if part:
                values[row] = kernel.to_vector(part, degree)
        with numpy.errstate(all="ignore"):
            self._convolutions.put(values, degree, self._values)
            for row, weights, sources in zip(*self._sums, strict=True):
                weights.dot(values.take(sources, 0), values[row])
        if numpy.isfinite(values).all():
            self._values[degree] = values
        else:  # the rules know whether that row takes part, and at which degree
            self.has_ended = True

    def _is_heavy(self, degree: int) -> bool:
        width = monomial_count(self.kernel.count, degree)
        return width >= _WIDE and width * self._count >= _MANY

    def _pays(self, degree: int) -> bool:
        """Tell whether the arrays beat the rules, which do not pay for the terms that are 0."""
        count, products = self.kernel.count, self._convolutions.count
        before, last = self._fill(degree - 2), self._fill(degree - 1)
        # A sparse recipe gets sparser from degree to degree, but a degree may also be a mere gap.
        fill = last**2 / before if 0 < last < before else max(before, last)
        width = monomial_count(count, degree)
        by_arrays = products * monomial_count(2 * count, degree) * _PAIR
        by_arrays += self._count * width * _ENTRY + below(count, degree // 2 + 1) * _MONOMIAL
        by_rules = products * product_seconds(self.kernel, degree, fill, 0)
        by_rules += self._count * (_RULE + fill * width * _ENTRY)
        return Shortcut.is_eager or by_arrays < _MARGIN * by_rules

    def _fill(self, degree: int) -> float:
        """Return the share of the coefficients of a degree that are not 0."""
        if degree < 1:
            return 1
        return float(numpy.count_nonzero(self._values[degree]) / self._values[degree].size)


def is_known(stream: Stream, degree: int) -> bool:
    """Tell whether a component is to be had without running a rule that reads anything."""
    is_zero = not stream.low <= degree <= stream.high
    is_swept = type(stream.note) is Batch and 0 < degree <= stream.note.degree
    return degree < len(stream.memo) or is_zero or is_swept or stream.parts is not None


def _is_in_batch(stream: Stream) -> bool:
    return type(stream.note) is Batch and not stream.note.has_ended


def _oldest_first(leaves: Collection[Stream], degree: int) -> list[Stream]:
    """Order leaves that rest on each other. Or each would make a batch of all that is below it."""

    def behind(node: Node) -> Sequence[Node]:
        return () if isinstance(node, Stream) and is_known(node, degree) else node.operands

    nodes = postorder(list[Node](leaves), behind)
    return [cast(Stream, node) for node in nodes if node in leaves]
