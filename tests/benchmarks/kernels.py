"""What each kernel earns: the time to invert a dense quadratic map with it."""

from math import inf

from lazyseries import GF, QQ
from lazyseries.core.polynomials.kernels import selection
from lazyseries.shortcuts.dense import inversion as dense

from . import data, ours
from .measuring import heading, measure, row

RINGS = {"QQ": QQ, "GF(65537)": GF(data.PRIME), "QQ(i)": QQ.extension("i^2 + 1")}
#: The ring, the number of variables and the degree.
CASES = [
    *[("QQ", 2, 120), ("QQ", 3, 40), ("QQ", 4, 18), ("QQ", 6, 10)],
    *[("GF(65537)", 2, 200), ("GF(65537)", 3, 50), ("GF(65537)", 4, 18)],
    *[("QQ(i)", 2, 50), ("QQ(i)", 3, 22), ("QQ(i)", 4, 13)],
]
#: By kernel, the thresholds that force it.
FORCED = {
    "packed": {"FLINT_UP_TO": 0, "VALUES_UP_TO": 0},
    "values": {"FLINT_UP_TO": 0},
    "FLINT": {"FLINT_FROM": 2, "FLINT_FROM_IF_REDUCED": 2},
    "chosen": {},
}
#: The chosen kernel may take so many times as long as the best.
MOST_LOSS = 1.5


def forced(kernel, ring, n, degree):
    dense.MARGIN = inf  # the kernels differ in the products of a recipe
    vars(selection).update(FORCED[kernel])
    return ours.quadratic(degree, n, RINGS[ring])


def kernels():
    heading("Ring", "Variables", "Degree", *(f"{kernel}, s" for kernel in FORCED))
    for ring, n, degree in CASES:
        has_values = n <= selection.VALUES_UP_TO and ring != "QQ(i)"
        found = {
            kernel: measure("kernels", "forced", kernel, ring, n, degree)
            for kernel in FORCED
            if has_values or kernel != "values"
        }
        row(ring, n, degree, *(found[k].seconds if k in found else "" for k in FORCED))
        if any(side.result != found["packed"].result for side in found.values()):
            yield f"{ring} in {n} variables (THE RESULTS DIFFER)"
        elif found["chosen"].seconds > MOST_LOSS * min(side.seconds for side in found.values()):
            yield f"the kernel for {ring} in {n} variables"
