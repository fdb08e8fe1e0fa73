"""What each kernel earns: the time to invert a dense quadratic map with it."""

from lazyseries import GF, QQ
from lazyseries.shortcuts.choice import using

from . import data, ours
from .measuring import heading, measure, row

RINGS = {"QQ": QQ, "GF(65537)": GF(data.PRIME), "QQ(i)": QQ.extension("i^2 + 1")}
#: The ring, the number of variables and the degree.
CASES = [
    *[("QQ", 2, 120), ("QQ", 3, 40), ("QQ", 4, 18), ("QQ", 6, 10)],
    *[("GF(65537)", 2, 200), ("GF(65537)", 3, 50), ("GF(65537)", 4, 18)],
    *[("QQ(i)", 2, 50), ("QQ(i)", 3, 22), ("QQ(i)", 4, 13)],
]
VALUES, FLINT = "values.convolution.ByValues", "flint_kernel.flint_kernel"
#: By kernel, the arguments of `using` that force it. They differ in the products of a recipe, so
#: none may take the dense solver.
FORCED = {
    "packed": ((), False),
    "values": ([VALUES], False),
    "FLINT": ([FLINT], True),
    "chosen": ([VALUES, FLINT], False),
}
#: The chosen kernel may take so many times as long as the best.
MOST_LOSS = 1.5


def forced(kernel, ring, n, degree):
    with using(*FORCED[kernel]):
        return ours.quadratic(degree, n, RINGS[ring])


def kernels():
    heading("Ring", "Variables", "Degree", *(f"{kernel}, s" for kernel in FORCED))
    for ring, n, degree in CASES:
        has_values = n <= 3 and ring != "QQ(i)"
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
