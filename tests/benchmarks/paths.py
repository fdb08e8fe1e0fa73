"""What the choice between the recipe and the dense solver earns, near where their times cross."""

from lazyseries import GF, QQ, RR, SeriesMap, SeriesRing
from lazyseries.shortcuts.choice import NAMES, using

from . import data
from .measuring import heading, measure, row

RINGS = {"QQ": QQ, "GF(65537)": GF(data.PRIME), "GF(998244353)": GF(998244353), "RR": RR}
#: The ring, the number of variables, the degree of the map, and that of the inverse.
CASES = [
    *[("QQ", 2, 4, 40), ("QQ", 2, 24, 24), ("QQ", 3, 3, 18), ("QQ", 6, 2, 11), ("QQ", 6, 7, 7)],
    *[("GF(65537)", 2, 3, 70), ("GF(998244353)", 2, 20, 20), ("RR", 2, 4, 70), ("RR", 6, 2, 9)],
]
SOLVER = {name for name in NAMES if name.endswith(".DenseInverse")}
#: By path, the arguments of `using` that force it.
PATHS = {"recipe": (NAMES - SOLVER, False), "solver": (SOLVER, True), "chosen": (NAMES, False)}
#: The chosen path may take so many times as long as the best.
MOST_LOSS = 2


def forced(path, ring, n, depth, degree):
    R = SeriesRing([f"x{i}" for i in range(n)], RINGS[ring])
    with using(*PATHS[path]):
        G = (R.identity + SeriesMap(map(R, data.dense_terms(n, depth)))).inverse()
        for g in G:
            g.component(degree)


def paths():
    heading("Ring", "Variables", "Degree of F", "Degree", *(f"{path}, s" for path in PATHS))
    for case in CASES:
        times = [measure("paths", "forced", path, *case, most_runs=3).seconds for path in PATHS]
        row(*case, *times)
        if times[-1] > MOST_LOSS * min(times):
            yield f"the path for {case}"
