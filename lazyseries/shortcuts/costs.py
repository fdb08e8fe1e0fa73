"""The one estimate of what a recipe costs, and of what a product of two series does."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from itertools import islice

from ..core.polynomials.kernels.kernel import Kernel
from ..core.polynomials.kernels.packed.packed import PackedKernel
from ..core.polynomials.monomials import monomial_count
from ..core.streams.rules.composition import LONG, is_long, length
from ..core.streams.rules.sums import Sum
from ..core.streams.stream import Node, Stream, Task
from ..core.walks import postorder
from .shortcut import computed, reachable
from .table import small_simplex

#: A polynomial that must be multiplied out counts as one more node for so many of its degrees, and
#: no more than so many are looked at.
_NODE_DEGREES, _MOST_DEGREES = 8, 64
#: If the arguments have fewer variables than a recipe, its own steps are dearer than their images.
#: Past so many terms, that outweighs the cost of building the images.
_MOST_TERMS_IN_MORE_VARIABLES = 1000


class RecipeCost:
    """The products of series that some recipes take, once series are put in for their variables.

    There is one for each monomial of a polynomial or of a series that is known only by its
    coefficients, one for each product, and two for each function. A long recipe goes by its
    monomials too, until they outnumber its steps.
    """

    def __init__(self, roots: Sequence[Stream], most_nodes: int | None = None) -> None:
        """Look at no more than `most_nodes`, if a larger recipe is too large in any case."""
        self.roots, self._most_nodes = roots, most_nodes
        self._monomials = [0, 0]

    @cached_property
    def nodes(self) -> list[Node]:
        return list(islice(reachable(self.roots), self._most_nodes))

    @cached_property
    def size(self) -> int:
        """The number of nodes, with more for the polynomials that are yet to be multiplied out."""
        streams = [node for node in self.nodes if isinstance(node, Stream) and node.operands]
        spans = [max(f.high - f.low, 0) for f in streams if f.is_polynomial]
        return len(self.nodes) + sum(min(span, _MOST_DEGREES) // _NODE_DEGREES for span in spans)

    @cached_property
    def summands(self) -> tuple[list[Stream], list[Stream]]:
        """The summands that are formulas, and those that are known only by their components."""
        short = [f for f in self.roots if f not in self._long]
        opaque = set[Node]()
        for node in postorder(list[Node](short), lambda n: n.operands if n.is_formula else ()):
            if not node.is_formula or not opaque.isdisjoint(node.operands):
                opaque.add(node)
        below = postorder(short, lambda f: f.operands if type(f) is Sum else ())
        summands = [f for f in below if type(f) is not Sum]
        return [f for f in summands if f not in opaque], [f for f in summands if f in opaque]

    @cached_property
    def _long(self) -> list[Stream]:
        return [f for f in self.roots if f.parts is None and is_long(f)]

    def is_outgrown(self, degree: int, variables: int) -> Task[bool]:
        """Tell whether long recipes have more terms below a degree than they have steps.

        From then on, series in so many variables are better put into the recipes.
        """
        terms = sum((yield from self.monomials(degree - 1)).values())
        is_fewer = variables < self.roots[0].kernel.count
        return self._exceeds_length(terms) or (is_fewer and terms > _MOST_TERMS_IN_MORE_VARIABLES)

    def _exceeds_length(self, terms: int) -> bool:
        return terms > LONG and length(self.roots, terms) < terms

    @cached_property
    def _in_formulas(self) -> Counter[int]:
        """The products in the formulas, by their degrees. For a function that is `UNBOUNDED`."""
        found = Counter[int]()
        for node in reachable(self.summands[0]):
            if node.parts is not None:
                found.update({d: node.kernel.length(part) for d, part in node.parts.items()})
            elif isinstance(node, Stream) and type(node) is not Sum:
                found[node.high] += 1 if node.is_arithmetic else 2
        return found

    def monomials(self, degree: int) -> Task[dict[int, int]]:
        """Return about the number of monomials, for the degrees from 2 to this that have some."""
        while (d := len(self._monomials)) <= degree:
            total = self._in_formulas[d]
            is_read = self._long and not self._exceeds_length(sum(self._monomials))
            for f in self.summands[1] + (self._long if is_read else []):
                part = yield f, d
                total += f.kernel.length(part) if part else 0
            # Summands share their monomials, so there are no more than the degree has.
            self._monomials[d:] = [min(total, monomial_count(self.roots[0].kernel.count, d))]
        return {d: total for d, total in enumerate(self._monomials[: degree + 1]) if total}

    def products(self, degree: int) -> Task[int]:
        """Return about the number of all products that take part up to a degree."""
        higher = sum(n for d, n in self._in_formulas.items() if d > degree)
        return sum((yield from self.monomials(degree)).values()) + higher


def density(streams: Sequence[Stream], degrees: range) -> tuple[float, int]:
    """Return the share of all monomials that some computed degrees have, and their bits."""
    kernel = streams[0].kernel
    parts = [part for f in streams for part in computed(f, degrees.start, degrees.stop) if part]
    monomials = len(streams) * sum(monomial_count(kernel.count, d) for d in degrees)
    bits = kernel.bits(parts[-1]) if parts and kernel.domain.is_exact else 0
    return sum(map(kernel.length, parts)) / monomials, bits


def product_seconds(kernel: Kernel, degree: int, fill: float, bits: int) -> float:
    """Return about the time for one degree of a product, over numbers or floats.

    The factors have that share of all monomials, and the result has coefficients of so many bits.
    Each formula is fitted to measurements: so much for a pair of components, and for one of terms.
    """
    count = kernel.count
    pairs = monomial_count(2 * count, degree) * fill**2
    if count == 1 and not kernel.domain.is_exact:
        return pairs * 5e-8
    if not kernel.domain.is_exact:
        return degree * 5e-6 + pairs * 3e-10 if count == 2 else degree * 2e-5 + pairs * 4e-9
    if type(kernel) is not PackedKernel:  # it is FLINT's, which is much faster within one word
        is_boxed = (degree + 1) ** (count - 1) <= pairs  # it then sums in an array, not a heap
        word = 3e-9 if is_boxed else 2e-8
        return degree * 5e-6 + pairs * (word if bits < 128 else 2e-8 * (1 + (bits / 600) ** 2))
    packed = degree * 1e-5 + pairs * 2e-8 * (1 + bits / 200)
    by_values = degree * 8e-6 + monomial_count(count, degree) * (3e-6 + bits * 1.5e-8)
    return min(packed, by_values) if small_simplex(kernel) else packed
