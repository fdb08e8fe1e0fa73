"""The chart of time against degree in the manual."""

from pathlib import Path

from .measuring import measure

TARGET = Path(__file__).parents[2] / "docs" / "time-against-degree.png"
CURVES = [
    ("SageMath, fixed point by hand", "with_sage", "paper", (15, 20, 30, 45, 60)),
    ('inverse(method="pascal")', "ours", "pascal", (15, 20, 30, 45, 60)),
    ("FLINT, a program for this map", "by_hand", "paper", (15, 20, 30, 45, 60, 100, 150)),
    ("inverse()", "ours", "paper", (15, 20, 30, 45, 60, 100, 150)),
]


def draw():
    from matplotlib.figure import Figure  # here, so that the other parts run without it

    times = [
        [measure(module, job, d).seconds for d in degrees] for _, module, job, degrees in CURVES
    ]
    figure = Figure(figsize=(6.4, 4), layout="constrained")
    axes = figure.subplots()
    for (label, _, _, degrees), seconds, marker in zip(CURVES, times, "s^Do", strict=True):
        axes.loglog(degrees, seconds, marker=marker, label=label)
    axes.set(
        title="Inverting (sin(x + y) − y, cos(xy) − 1 + y)", xlabel="degree", ylabel="CPU seconds"
    )
    axes.set_xticks(CURVES[-1][3], map(str, CURVES[-1][3]))
    axes.set_xticks([], minor=True)
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(TARGET, dpi=110, metadata={"Software": None})
    print(f"\nwrote docs/{TARGET.name}")
    return []
