"""For each degree of a composition, the choice of the kernel's dense composer.

The tree of monomials pays one product of series for each term of f. The composer pays for all
monomials at once. The choice follows from the components alone, so it does not depend on what was
asked before.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from ...coefficients.floats.vectors import size
from ...core.errors import CircularDefinitionError
from ...core.polynomials.kernels.kernel import ZERO, Component, DenseComposer
from ...core.streams.rules.missing import first_missing
from ...core.streams.stream import Stream, Task

#: With fewer terms, the calls into the composer cost more than the products that they save.
FEWEST_TERMS = 40
#: The composer must promise to be so many times as fast: the coordinates of a map share their
#: products, but each has a composer of its own.
MARGIN = 2


def dense_component(
    composer: DenseComposer, f: Stream, arguments: Sequence[Stream], below: Sequence[Component]
) -> Task[Component | None]:
    """Return the component after those `below`, or None if the monomials are to give it."""
    kernel, degree = f.kernel, len(below)
    if not any(last := below[-2:]):
        return None
    with suppress(CircularDefinitionError):  # the monomials may get by with less of the inputs
        yield f, min(degree, f.high)
        parts = f.run(0, degree + 1)
        terms = {d: kernel.length(part) for d, part in enumerate(parts) if part and d > 1}
        if sum(terms.values()) < FEWEST_TERMS:
            return None
        fill = max(kernel.length(part) for part in last if part) / size(kernel.count, degree - 1)
        product = kernel.convolution_seconds(degree, fill, 0)
        by_monomials = product * sum(n * (degree - d + 1) / degree for d, n in terms.items())
        if MARGIN * composer.seconds(degree, max(terms)) >= by_monomials:
            return None
        if degree > first_missing(arguments):
            return None
        for argument in arguments:
            if not argument.is_zero:
                yield argument, min(degree - 1, argument.high)
        return composer.component(parts, [[ZERO, *g.run(1, degree)] for g in arguments])
    return None
