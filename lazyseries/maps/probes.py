"""A polynomial map carried into a large finite ring, where values are cheap.

The carrying respects sums and products. So a value that is not zero there proves that a
polynomial is not zero. A value that is zero proves nothing, and only says where to look.
"""

from __future__ import annotations

import random
from collections.abc import Sequence
from contextlib import suppress
from functools import cache, partial
from typing import Any

from ..domains.base_ring import BaseRing, Homomorphism
from ..domains.domain import Element
from ..domains.matrices import Matrix
from ..errors import NotInvertibleError
from ..polynomials import graded
from ..polynomials.evaluation import Point
from ..polynomials.kernels.kernel import Kernel
from ..polynomials.kernels.keys import Exponents
from ..polynomials.kernels.selection import kernel_for
from ..streams.arithmetic.products import Power, Product
from ..streams.arithmetic.sums import Sum
from ..streams.composition.substitution import Composition
from ..streams.core.graph import postorder
from ..streams.core.stream import Node, Stream
from ..streams.sources.literals import Literal
from .polynomial_map import PolynomialMap

#: Draws of a finite image. The last few may end in an extension, where work is slower.
_DRAWS, _LAST_DRAWS = 16, 2
_ARITHMETIC = (Literal, Sum, Product, Power, Composition)


class Probe:
    """The image of a map in `domain`. Each seed gives other primes and points, reproducibly."""

    def __init__(self, F: PolynomialMap, seed: int | None) -> None:
        self._random = random.Random(seed)
        self._source = source = F.kernel.domain
        for left in range(_DRAWS, 0, -1):
            with suppress(NotInvertibleError):  # the prime divides a denominator, or has no root
                image = source.finite_image(self._random, may_extend=left <= _LAST_DRAWS)
                if image is not None:
                    self._take(F, *image)
                    return
        self._take(F, source, source.convert)

    def _take(self, F: PolynomialMap, domain: BaseRing, carry: Homomorphism) -> None:
        self.terms = [{m: carry(c) for m, c in terms.items()} for terms in F.terms]
        self.domain, self._carry, self._recipes = domain, carry, F.streams

    def streams(self) -> tuple[list[Stream], int]:
        """Return the map as recipes or as terms, whichever has fewer products; and those."""
        nodes: list[Any] = postorder(list[Node](self._recipes), lambda node: node.operands)
        products = sum(sum(m) > 1 for terms in self.terms for m in terms)
        steps = sum(node.length if type(node) is Literal else 2 for node in nodes)
        kernel_in = cache(partial(kernel_for, self.domain))
        if steps >= products or not all(type(node) in _ARITHMETIC for node in nodes):
            kernel = kernel_in(len(self.terms))
            return [Literal(kernel, graded.from_terms(kernel, t)) for t in self.terms], products
        images: dict[Node, Stream] = {}
        for node in nodes:
            operands = [images[operand] for operand in node.operands]
            images[node] = self._image(node, kernel_in(node.kernel.count), operands)
        return [images[root] for root in self._recipes], steps

    def _image(self, node: Any, kernel: Kernel, operands: list[Any]) -> Stream:
        if type(node) is Literal:
            terms = {m: self._carry(c) for m, c in graded.terms(node.kernel, node.parts).items()}
            return Literal(kernel, graded.from_terms(kernel, terms), node.variable)
        if type(node) is Sum:
            weights = (self._carry(node.kernel.coefficient(w)) for w, _ in node.summands)
            return Sum(kernel, zip(map(kernel.constant, weights), operands, strict=True))
        return Power(operands[0], node.n) if type(node) is Power else type(node)(*operands)

    @property
    def is_finite(self) -> bool:
        """Whether values stay small. Where no finite image is known, the probe is the map."""
        return self.domain.size > 0

    def point(self) -> list[Element]:
        """Return a random point."""
        return [self.domain.random_element(self._random) for _ in self.terms]

    def value(self, point: Sequence[Element]) -> list[Element]:
        """Return the value of the map."""
        return list(map(Point(self.domain, point).value, self.terms))

    def jacobian(self, point: Sequence[Element]) -> Matrix[Element]:
        """Return the value of the Jacobian matrix."""
        convert, value, rows = self.domain.convert, Point(self.domain, point).value, []
        for terms in self.terms:
            derivatives: dict[int, dict[Exponents, Element]] = {}
            for m, c in terms.items():
                for j, e in enumerate(m):
                    if e:
                        lower = (*m[:j], e - 1, *m[j + 1 :])
                        derivatives.setdefault(j, {})[lower] = c * convert(e)
            rows.append({j: value(derivative) for j, derivative in derivatives.items()})
        return rows

    def place(self) -> str:
        """Return where a witness was found, for a message."""
        if self.domain == self._source:
            return ""
        if self._source.characteristic():
            return f" over an extension of {self._source}"
        return f" modulo {self.domain.characteristic()}"
