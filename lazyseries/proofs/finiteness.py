"""Pascal finiteness: whether some P_m of a polynomial map is exactly 0.

P_m is the m-th difference of the iterates Id, F, F(F), ..., so P_m(a) is the m-th difference
of the orbit of a. One nonzero value shows that P_m is not 0, however large P_m is.
"""

from collections.abc import Iterator
from itertools import accumulate, repeat
from math import comb
from operator import mul, sub

from ..core import limits
from ..core.domains.base_ring import is_zero
from ..core.limits import Budget
from ..core.polynomials import graded
from ..core.polynomials.graded import Graded
from ..core.streams.rules.literals import variables
from .compositions import commuting_product
from .polynomial_map import PolynomialMap, within_limits
from .probes import Probe


def _nonzero_at_a_point(probe: Probe) -> Iterator[bool]:
    """Yield, for m = 0, 1, ..., whether a random linear form in P_m(a) is not zero."""
    domain, a, form = probe.domain, probe.point(), probe.point()
    differences: list[object] = []
    while True:
        value = sum(map(mul, form, a))
        differences = list(map(domain.convert, accumulate(differences, sub, initial=value)))
        yield not is_zero(domain, differences[-1])
        a = probe.value(a)


def _is_zero(F: PolynomialMap, iterates: list[list[Graded]], m: int, budget: Budget) -> bool:
    """Tell whether P_m = 0, by multiplying it out. The list of iterates is extended."""
    while len(iterates) <= m:
        iterates.append(commuting_product(F, iterates[-1], budget))
    weights = [F.kernel.constant((-1) ** (m - j) * comb(m, j)) for j in range(m + 1)]
    columns = zip(*iterates, strict=True)
    P_m = (graded.combine(F.kernel, zip(weights, c, strict=True)) for c in columns)
    return all(F.kernel.vanishes(part) for parts in P_m for part in parts.values())


def pascal_index(F: PolynomialMap, limit: int) -> int | None:
    """Return the least m <= limit with P_m = 0."""
    probe = Probe(F, seed=0)
    refuted = _nonzero_at_a_point(probe) if probe.is_finite else repeat(False)
    iterates, budget = [[x.parts for x in variables(F.kernel)], F.parts], Budget()
    next(refuted)
    for m in range(1, limit + 1):
        with within_limits(f"tell whether P_{m} is 0"):
            limits.require(m, limits.PASCAL_STEPS, "the number of steps")
            if not next(refuted) and _is_zero(F, iterates, m, budget):
                return m
    return None
