"""The paper's sum on maps of several kinds, beside the same sum by iterates alone."""

from lazyseries import QQ
from lazyseries.shortcuts.choice import NAMES, using

from . import ours
from .measuring import heading, measure, row

PAPER = "x, y", ["sin(x+y) - y", "cos(x*y) - 1 + y"]
#: The label, and the function in `ours` with its arguments.
WORKLOADS = [
    ("x·exp(x)", ("pascal_of", 120, "x", ["x*exp(x)"])),
    ("x - x²", ("pascal_of", 300, "x", ["x - x^2"])),
    ("modular", ("pascal_of", 300, "x", ["x + x^2 - 3*x^5"], "GF(65537)")),
    ("x + a·(sin(x) - x)", ("pascal_of", 61, "x", ["x + a*(sin(x) - x)"], 'QQ.parameters("a")')),
    ("paper-2d", ("pascal_of", 45, *PAPER)),
    ("paper-2d, stepwise", ("pascal_of", 45, *PAPER, "QQ", True)),
    ("paper-2d over GF(65537)", ("pascal_of", 45, *PAPER, "GF(65537)")),
    ("quadratic-2", ("quadratic", 70, 2, QQ, "pascal")),
    ("quadratic-3", ("quadratic", 18, 3, QQ, "pascal")),
    ("quadratic-6", ("quadratic", 10, 6, QQ, "pascal")),
]
#: Sharing may take so many times the time or the memory of the iterates, for the drift.
MOST_RATIO = 1.3


def by_iterates(name, *arguments):
    with using({n for n in NAMES if not n.endswith(("ByBatch", "ByLine", "ByPowers"))}):
        return getattr(ours, name)(*arguments)


def pascal():
    heading("Map", "Degree", "Iterates, s", "MB", "Chosen, s", "MB")
    for label, job in WORKLOADS:
        plain = measure("pascal", "by_iterates", *job, most_runs=2)
        chosen = measure("ours", *job, most_runs=2)
        cells = [cell for side in (plain, chosen) for cell in (side.seconds, round(side.megabytes))]
        row(label, job[1], *cells)
        if not chosen.result or chosen.result != plain.result:
            yield f"the paper's sum for {label} (THE RESULTS DIFFER)"
        elif max(chosen.seconds / plain.seconds, chosen.megabytes / plain.megabytes) > MOST_RATIO:
            yield f"the paper's sum for {label}"
