"""Each workload beside its peers. A ratio is the peer's time over ours."""

from .data import PRIME
from .measuring import heading, measure, row

ROUNDS = 2
PEERS = {
    "SageMath": "with_sage",
    "FLINT": "with_flint",
    "FLINT by hand": "by_hand",
    "its recurrence": "recurrences",
    "Kinoshita-Li on FLINT": "halving",
    "PARI": "with_pari",
    "DACE": "with_dace",
    "shifted by hand": "shifted",
}
#: The label, the function and its arguments, the peer, and the least ratio. With gmpy2 alone these
#: have the same targets. On a busy machine, a ratio within a third of its target can miss it.
BASIC = [
    ("paper-2d", ("paper", 60), "SageMath", 100),
    ("paper-2d-pascal", ("pascal", 45), "SageMath", 2),
    ("pascal-sin", ("pascal_sine", 199), "FLINT", 5),
    ("arcsin", ("arcsin", 999), "FLINT", 10),
    ("lambert", ("lambert", 500), "FLINT", 1),
    ("quadratic-3", ("quadratic", 30, 3), "SageMath", 4),
    ("quadratic-6", ("quadratic", 10, 6), "SageMath", 1),
    ("opaque-1d", ("opaque", 1000), "FLINT", 0.33),
    ("opaque-1d-stepwise", ("opaque_stepwise", 200), "SageMath", 10),
    ("opaque-2d", ("opaque_plane", 30), "SageMath", 1.5),
    ("modular", ("modular", 2000), "SageMath", 50),
    ("polya", ("polya", 400), "SageMath", 10),
    ("walks", ("walks", 24), "SageMath", 5),
    ("half-iterate", ("half_iterate", 150), "SageMath", 2),
]
#: These have their targets with the extras.
HARD = [
    ("paper-2d", ("paper", 150), "FLINT by hand", 1.5),
    ("paper-2d-pascal", ("pascal", 45), "SageMath", 5),
    ("quadratic-3", ("quadratic", 60, 3), "FLINT by hand", 6),
    ("quadratic-6", ("quadratic", 13, 6), "FLINT by hand", 0.9),
    ("quadratic-10", ("quadratic", 6, 10), "FLINT by hand", 0.5),
    ("modular", ("modular", 20_000), "FLINT by hand", 0.015),
    ("composition", ("opaque_composition", 300), "FLINT", 0.5),
    ("discriminant", ("discriminant", 500), "FLINT", 0.5),
    ("generic", ("generic", 25, 2), "PARI", 0.5),
    ("generic-a1", ("generic", 20, 1), "PARI", 5),
    ("kepler", ("kepler", 81), "PARI", 2),
    ("lens", ("lens", 21), "FLINT by hand", 0.5),
    ("langevin", ("langevin", 499), "FLINT", 1 / 1.5),
    ("stirling", ("stirling", 300), "FLINT", 1 / 1.5),
    ("at-a-point", ("at_a_point", 300), "shifted by hand", 1 / 1.5),
]
#: Maps with every monomial, which have their targets with the extras.
DENSE = [
    ("dense-3", ("dense", 14, 3), "FLINT by hand", 1),
    ("dense-6", ("dense", 7, 6), "FLINT by hand", 1.2),
    ("dense-6-modular", ("dense", 7, 6, PRIME), "FLINT by hand", 3),
]
#: Long series in one variable, which need no extras.
LONG = [
    ("trinomial", ("trinomial", 10_000), "its recurrence", 0.1),
    ("root", ("root", 5000), "its recurrence", 0.5),
    ("bessel", ("bessel", 10_000), "its recurrence", 1 / 30),
    ("catalan", ("catalan", 10_000), "its recurrence", 1 / 20),
    ("modular-opaque", ("modular_opaque", 10_000), "Kinoshita-Li on FLINT", 0.5),
    ("modular-opaque-stepwise", ("modular_opaque", 10_000, True), "Kinoshita-Li on FLINT", 0.07),
    ("modular-composition", ("modular_composition", 10_000), "Kinoshita-Li on FLINT", 0.5),
]
#: Programs of thousands of operations, which have their targets with the extras.
PROGRAMS = [
    ("orbit", ("orbit", 4), "DACE", 0.15),
    ("orbit", ("orbit", 8), "DACE", 0.8),
    ("magnets", ("magnets", 4), "DACE", 0.1),
    ("magnets", ("magnets", 8), "DACE", 0.5),
    ("elimination", ("elimination", 10), "SageMath", 1.2),
    ("squaring", ("squaring", 41), "SageMath", 2),
]
#: Iterates and vector fields, which need no extras.
ITERATES = [
    ("ramification", ("ramification", 3281), "FLINT", 0.5),
    ("half-sin", ("half_sine", 199), "FLINT", 8),
    ("field-exp", ("field_of_exp", 150), "FLINT", 4),
]
MOST_MEGABYTES, MOST_FOR_AN_ITERATE = 500, 300
FAR_ITERATE_SECONDS = 1
#: Ten times the steps may take so many times the time and the memory. Only the longer run is large
#: enough for full passes of the cycle collector.
MOST_GROWTH = 20


def _least(measurements):
    return min(measurements, key=lambda m: m.seconds)


def _compare(workloads, sides, megabytes=MOST_MEGABYTES):
    """Print a row for each workload, with our time and its ratio for each side."""
    for label, job, peer, target in workloads:
        # The sides alternate, since the speed of a shared machine drifts.
        rounds = [
            [measure(PEERS[peer], *job), *(measure("ours", *job, extras=e) for e in sides)]
            for _ in range(ROUNDS)
        ]
        theirs, *ours = map(_least, zip(*rounds, strict=True))
        ratios = [theirs.seconds / side.seconds for side in ours]
        cells = theirs.seconds, ours[0].seconds, round(ours[0].megabytes), *ratios
        row(label, job[1], peer, *cells)
        if not all(side.result and side.result == theirs.result for side in ours):
            yield f"{label} at {job[1]} (THE RESULTS DIFFER)"
        elif min(ratios) < target or max(side.megabytes for side in ours) > megabytes:
            yield f"{label} at {job[1]} (target {target:.3g})"


def basic():
    heading("Workload", "Degree", "Peer", "Peer, s", "Ours, s", "MB", "Ratio", "With gmpy2 alone")
    return _compare(BASIC, sides=(True, False))


def hard():
    heading("Workload", "Degree", "Peer", "Peer, s", "Ours, s", "MB", "Ratio")
    return _compare(HARD, sides=(True,))


def long():
    heading("Workload", "Degree", "Peer", "Peer, s", "Ours, s", "MB", "Ratio")
    return _compare(LONG, sides=(False,))


def dense():
    heading("Workload", "Degree", "Peer", "Peer, s", "Ours, s", "MB", "Ratio")
    return _compare(DENSE, sides=(True,))


def iterates():
    heading("Workload", "Degree", "Peer", "Peer, s", "Ours, s", "MB", "Ratio", "With gmpy2 alone")
    yield from _compare(ITERATES, sides=(True, False), megabytes=MOST_FOR_AN_ITERATE)
    far = measure("ours", "far_iterate", 20)
    row("far-iterate", 20, "", "", far.seconds, round(far.megabytes), "", "")
    if far.seconds > FAR_ITERATE_SECONDS:
        yield "far-iterate"


def programs():
    heading("Workload", "Degree", "Peer", "Peer, s", "Ours, s", "MB", "Ratio")
    yield from _compare(PROGRAMS, sides=(True,))
    heading("orbit to degree 4, steps", "Seconds", "MB")
    short, long = (measure("ours", "orbit", 4, steps) for steps in (100, 1000))
    row(100, short.seconds, round(short.megabytes))
    row(1000, long.seconds, round(long.megabytes))
    if max(long.seconds / short.seconds, long.megabytes / short.megabytes) > MOST_GROWTH:
        yield "the growth of orbit"
