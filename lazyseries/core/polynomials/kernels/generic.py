"""Components over any domain, as dicts of its elements."""

from collections.abc import Mapping, Sequence

from ... import resources
from ...domains.domain import Element
from .kernel import TERM_BYTES, Component, Kernel


class GenericKernel(Kernel):
    """One Python operation for each product of two terms."""

    def from_terms(self, terms: Mapping[int, Element]) -> Component:
        zero = self.domain.convert(0)
        return {key: c for key, c in terms.items() if c != zero}

    def terms(self, component: Component) -> dict[int, Element]:
        return component or {}

    def dot(self, xs: Sequence[Component], ys: Sequence[Component]) -> Component:
        total: dict[int, Element] = {}
        for x, y in zip(xs, ys, strict=True):
            if x and y:
                for left, a in x.items():
                    resources.claim(TERM_BYTES * len(y))
                    for right, b in y.items():
                        key = left + right
                        total[key] = total[key] + a * b if key in total else a * b
        return self.from_terms({key: self.domain.convert(c) for key, c in total.items()})

    def bits(self, component: Component) -> int:
        # Nothing is known of what an element costs, so each counts as a long integer.
        return 2048
