"""Horner's tree for G = A*y + Q(G), where Q starts at degree 2, one degree of G at a time.

The children of a monomial m are the x_i*m with i up to the first variable of m. Put

    V[m] = Q[m] + the sum of G_i * V[x_i*m]

so that V[1] = Q(G). For Q = a*x^2 + b*x*y + c*y^2 that is G_x*(a*G_x) + G_y*(b*G_x + c*G_y).
Degree s of G needs degree s - k of the V on level k, which are those of the monomials of degree k.
All lower degrees are there from earlier steps, and degree s of Q enters as the new deepest level.

The children by x_i are one block of their level, and their parents are the end of the level above.
So a level takes one product for each i, with the matrix of "times G_i". That matrix is mostly
zeros, which pays only for many nodes. Near the root the products are formed term by term.
"""

from collections.abc import Callable, Iterator

from ...coefficients.floats.vectors import add_at
from ...core.extras import Array, numpy
from ...core.polynomials.monomials import monomial_count
from . import tree_costs
from .tables import below, last_degree, tables_for


class Levels:
    """The V for Q(G), as arrays by node, coordinate and graded place. Degree 1 is given.

    Each sum goes through `settle`, which may reduce it and narrow its type. A level is
    replaced in one assignment and shows by its width how far it is, so a step can start again.
    """

    def __init__(self, linear: Array, settle: Callable[[Array], Array]) -> None:
        self.coordinates, self.count = linear.shape
        self.settle = settle
        self.tables = tables_for(self.count)
        #: By degree, the matrices that are small enough to keep.
        self._kept: dict[int, list[Array]] = {}
        self.levels = [settle(numpy.hstack([numpy.zeros((self.coordinates, 1)), linear])[None])]

    @property
    def degree(self) -> int:
        """The last finished degree of the root."""
        return last_degree(self.count, self.levels[0].shape[2])

    def component(self, degree: int) -> Array:
        """Return a finished degree of the root, with a row for each coordinate."""
        return self.levels[0][0, :, below(self.count, degree) : below(self.count, degree + 1)]

    def advance(self, Q: Array | None, G: Array) -> None:
        """Finish the next degree, given that degree of Q, or None if it is zero.

        G has a graded row for each variable, which is zero in degree 0 and in the new degree.
        """
        levels, degree = self.levels, self.degree + 1
        if Q is not None and len(levels) <= degree:
            self._deepen(degree, Q)
        if len(levels) > 2 and tree_costs.is_kept(self.count, degree - 1):
            self._kept[degree - 1] = [matrix.copy() for matrix in self._matrices(G, degree - 1)]
        for k in reversed(range(max(len(levels) - 1, 1))):
            if levels[k].shape[2] == below(self.count, degree - k):
                new = self.settle(self._next_degree(k, degree - k, G))
                levels[k] = numpy.concatenate([levels[k], new], axis=2)

    def _deepen(self, degree: int, Q: Array) -> None:
        """Add the level of the constants Q. Until now, all below the old ones was zero."""
        count, old = self.count, self.levels
        depth = max(len(old) - 1, 1)
        new = [
            numpy.zeros((monomial_count(count, k), len(Q), below(count, degree - k)), Q.dtype)
            for k in range(depth, degree)
        ]
        if len(old) > 1:
            new[0][:, :, :1] = old[-1]
        old[depth:] = [*new, Q.T[:, :, None].copy()]

    def _next_degree(self, k: int, degree: int, G: Array) -> Array:
        count = self.count
        result = numpy.zeros(
            (monomial_count(count, k), self.coordinates, monomial_count(count, degree)), G.dtype
        )
        if len(self.levels) == 1:
            return result
        children, blocks = self.levels[k + 1], self.tables.blocks(k + 1)
        if children.shape[2] == 1:
            self._by_constants(result, children, blocks, G[:, below(count, degree) :])
        elif tree_costs.by_matrices(count, k, degree) < tree_costs.by_outer_products(
            count, k, degree
        ):
            self._by_matrices(result, children, blocks, G, degree)
        else:
            self._by_outer_products(result, children, blocks, G, degree)
        return result

    def _by_constants(self, result: Array, children: Array, blocks: list[slice], G: Array) -> None:
        count, (nodes, coordinates, width) = self.count, result.shape
        weights = numpy.zeros((nodes, coordinates, count), G.dtype)
        for i, block in enumerate(blocks):
            weights[block.start - block.stop :, :, i] = children[block, :, 0]
        numpy.matmul(weights.reshape(-1, count), G[:, :width], out=result.reshape(-1, width))

    def _by_matrices(
        self, result: Array, children: Array, blocks: list[slice], G: Array, degree: int
    ) -> None:
        height, width = children.shape[2], result.shape[2]
        rows = result.reshape(-1, width)
        matrices = self._kept.get(degree) or self._matrices(G, degree)
        for block, matrix in zip(blocks, matrices, strict=True):
            product = children[block].reshape(-1, height) @ matrix
            rows[-len(product) :] += product

    def _matrices(self, G: Array, degree: int) -> Iterator[Array]:
        """Yield the matrix of each G_i. They have the same zeros, so one array serves for all."""
        positions, factors = self.tables.entries(degree)
        shape = below(self.count, degree), monomial_count(self.count, degree)
        matrix = numpy.zeros(shape, G.dtype)
        flat = matrix.reshape(-1)
        for G_i in G:
            flat[positions] = G_i.take(factors)
            yield matrix

    def _by_outer_products(
        self, result: Array, children: Array, blocks: list[slice], G: Array, degree: int
    ) -> None:
        """Degree e of V times degree j of G lands where degree e of G times degree j of V does."""
        tables = self.tables.products(degree)
        starts = [below(self.count, e) for e in range(degree + 2)]
        for from_end, node in enumerate(result[::-1], 1):
            own = [b.stop - from_end for b in blocks if b.stop - from_end >= b.start]
            half = len(own)
            both = numpy.zeros((2 * half, starts[-1]), G.dtype)
            both[half:] = G[:half, : starts[-1]]
            swapped = numpy.roll(numpy.arange(2 * half), half)
            for coordinate, row in enumerate(node):
                both[:half, : starts[-2]] = children[own, coordinate]
                for e, targets in enumerate(tables):
                    j = degree - e
                    left = both[swapped if e < j else swapped[:half], starts[e] : starts[e + 1]]
                    right = both[: len(left), starts[j] : starts[j + 1]]
                    add_at(row, targets.ravel(), (left.T @ right).ravel())


class InverseTree(Levels):
    """The levels of an inverse, whose root is G itself."""

    def __init__(self, inverse: Array, settle: Callable[[Array], Array]) -> None:
        super().__init__(inverse, settle)
        self.inverse = inverse

    def extend(self, F: Array | None) -> None:
        """Finish the next degree, given that degree of the map F, or None if it is zero."""
        (root,) = self.levels[0]
        G = numpy.zeros((self.count, below(self.count, self.degree + 2)), self.inverse.dtype)
        G[:, : root.shape[1]] = root
        self.advance(None if F is None else self.settle(-(self.inverse @ F)), G)
