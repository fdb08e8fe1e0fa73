"""A sweep over many maps, on any `concurrent.futures` executor.

Maps pickle, so they can go to other processes. Run this file to use a pool of processes,
or with `--dask` to use a local Dask cluster, which needs the extra `dask`.

Which of the maps (x + (a*x + b*y)^2, y + (c*x + d*y)^2) are automorphisms? Those whose
quadratic part has a nilpotent Jacobian matrix.

>>> from concurrent.futures import ThreadPoolExecutor
>>> with ThreadPoolExecutor() as executor:
...     sweep(executor, values=(-1, 1))
[(-1, 1, -1, 1), (-1, 1, 1, -1), (1, -1, -1, 1), (1, -1, 1, -1)]
"""

import sys
from collections.abc import Iterable
from concurrent.futures import Executor, ProcessPoolExecutor
from itertools import product

from lazyseries import SeriesMap, SeriesRing


def sweep(executor: Executor, values: Iterable[int] = range(-1, 2)) -> list[tuple[int, ...]]:
    x, y = SeriesRing("x, y").gens
    grid = list(product(values, repeat=4))
    maps = [SeriesMap([x + (a * x + b * y) ** 2, y + (c * x + d * y) ** 2]) for a, b, c, d in grid]
    answers = executor.map(SeriesMap.is_automorphism, maps)
    return [point for point, answer in zip(grid, answers, strict=True) if answer]


if __name__ == "__main__":
    print("(x + (a*x + b*y)^2, y + (c*x + d*y)^2) is an automorphism for these (a, b, c, d):")
    if "--dask" in sys.argv:
        from dask.distributed import Client

        with Client(n_workers=2, dashboard_address=None) as client:
            print(sweep(client.get_executor()))
    else:
        with ProcessPoolExecutor() as pool:
            print(sweep(pool))
