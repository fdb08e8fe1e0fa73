"""A recipe as rows of numbers. From degree 1 on, each is linear in earlier rows.

Degree s of a product is linear in degree s of its factors, with the same weights at every s:

    (a*b)[s] = b[0]*a[s] + a[0]*b[s] + (a[1]*b[s-1] + ... + a[s-1]*b[1])

The convolution in brackets needs only lower degrees. Quotients, roots and functions need no law of
their own here, since their rules define them by sums and products. Any other stream is a leaf.
"""

from collections.abc import Callable, Sequence
from itertools import compress
from typing import TypeGuard

from ...core.domains.domain import Element
from ...core.streams.rules.calculus import Euler
from ...core.streams.rules.elementary import Remainder
from ...core.streams.rules.products import Product
from ...core.streams.rules.sums import Combination
from ...core.streams.rules.unknowns import Unknown
from ...core.streams.stream import Linear, Node, Stream, Task
from ...core.walks import postorder

#: The row of all constants, which are 0 from degree 1 on.
_ZEROS = 0
_NO_TERMS: Linear = (), ()


def is_open(node: Node) -> TypeGuard[Stream]:
    """Tell whether a stream can be a row that is computed here."""
    if isinstance(node, Combination):
        return node.is_formula or type(node) is Unknown
    if type(node) is Product:
        return node.starts in ((0, 0), (1, 1))
    return type(node) is Euler or type(node) is Remainder


def _linear_part(stream: Stream) -> Task[Linear]:
    """Return the terms in the same degree. A weight that changes with the degree is left as 1."""
    if isinstance(stream, Combination):
        return (yield from stream.linear_terms())
    if not isinstance(stream, Product):
        requests, _ = (yield from stream.linear_step(1)) or ((), None)
        return [stream.kernel.one], [base for base, _ in requests]
    if stream.starts[0]:
        return _NO_TERMS
    a, b = stream.operands
    weights = b.memo[0] if b.memo else (yield b, 0), a.memo[0] if a.memo else (yield a, 0)
    if all(weights):
        return weights, stream.operands
    return tuple(filter(None, weights)), tuple(compress(stream.operands, weights))


class Network:
    """The rows, in an order in which each follows those that it is linear in."""

    def __init__(self, root: Stream, terms: dict[Stream, Linear]) -> None:
        self.inner = list(terms)
        #: A stream that only passes another on shares its row.
        self.rows: dict[Stream, int] = {}
        self.count = _ZEROS + 1
        self.leaves: dict[Stream, int] = {}
        #: For each row that is a weighted sum, where its terms end in `weights` and `sources`.
        self.sums: dict[int, int] = {}
        self.weights: list[Element] = []
        self.sources: list[int] = []
        #: The streams whose one weight changes with the degree, and its place in `weights`.
        self.scalings: dict[Stream, int] = {}
        products = [stream for stream in terms if type(stream) is Product]
        left, right = ([stream.operands[side] for stream in products] for side in (0, 1))
        order = postorder([root, *left, *right], lambda stream: terms.get(stream, _NO_TERMS)[1])
        for stream in order:
            self._add(stream, terms.get(stream))
        #: The leaves of which a degree takes part in the same degree of the root.
        self.direct = self.leaves.keys() & order[: order.index(root)]
        #: The rows of the products, those of their first factors, and those of their second.
        self.products = [self._rows_of(products), self._rows_of(left), self._rows_of(right)]

    def _rows_of(self, streams: Sequence[Stream]) -> list[int]:
        return list(map(self.rows.__getitem__, streams))

    def _add(self, stream: Stream, terms: Linear | None) -> None:
        if terms is None and stream.high <= 0:
            self.rows[stream] = _ZEROS
            return
        kernel, weights, sources = stream.kernel, [], []
        for weight, summand in zip(*(terms or _NO_TERMS), strict=True):
            if summand.high > 0:
                weights.append(1 if weight is kernel.one else kernel.coefficient(weight))
                sources.append(self.rows[summand])
        if isinstance(stream, Combination) and weights == [1]:
            self.rows[stream] = sources[0]
            return
        row = self.rows[stream] = self.count
        self.count += 1
        if terms is None:
            self.leaves[stream] = row
        elif weights:
            if type(stream) is Product:  # its own row holds the convolution by then
                weights.append(1)
                sources.append(row)
            elif not isinstance(stream, Combination):
                self.scalings[stream] = len(self.weights)
            self.weights += weights
            self.sources += sources
            self.sums[row] = len(self.weights)


def network_of(root: Stream, is_inner: Callable[[Node], bool]) -> Task[Network]:
    """Return the rows of a recipe, down to the streams that are not to be opened."""
    terms: dict[Stream, Linear] = {}
    pending = [root]
    while pending:
        stream = pending.pop()
        if stream not in terms and stream.high > 0 and is_inner(stream):
            terms[stream] = linear = yield from _linear_part(stream)
            pending += stream.operands if type(stream) is Product else linear[1]
    return Network(root, terms)
