"""Each workload beside the faster of the two peers that can do it."""

from .measuring import heading, measure, row

ROUNDS = 3
PEERS = {"SageMath": "with_sage", "FLINT": "with_flint"}
#: The label, the function and its arguments, the peer, and the least ratio of its time to ours.
WORKLOADS = [
    ("paper-2d", ("paper", 60), "SageMath", 100),
    ("paper-2d-pascal", ("pascal", 45), "SageMath", 2),
    ("arcsin", ("arcsin", 999), "FLINT", 10),
    ("lambert", ("lambert", 500), "FLINT", 1),
    ("quadratic-3", ("quadratic", 30, 3), "SageMath", 4),
    ("quadratic-6", ("quadratic", 10, 6), "SageMath", 1),
    ("opaque-1d", ("opaque", 1000), "FLINT", 0.33),
    ("opaque-1d-stepwise", ("opaque_stepwise", 200), "SageMath", 10),
    ("opaque-2d", ("opaque_plane", 30), "SageMath", 1.5),
    ("modular", ("modular", 2000), "SageMath", 50),
    ("opaque-composition", ("opaque_composition", 300), "FLINT", 0),
]


def beside_the_peers():
    heading("Workload", "Degree", "Peer", "Peer, s", "Ours, s", "Ratio", "Target")
    for label, job, peer, target in WORKLOADS:
        # The sides alternate, since the speed of a shared machine drifts.
        rounds = [(measure(PEERS[peer], *job), measure("ours", *job)) for _ in range(ROUNDS)]
        theirs, ours = (min(side, key=lambda m: m.seconds) for side in zip(*rounds, strict=True))
        ratio = theirs.seconds / ours.seconds
        row(label, job[1], peer, theirs.seconds, ours.seconds, ratio, target or "none")
        if not ours.result or ours.result != theirs.result:
            yield f"{label} (THE RESULTS DIFFER)"
        elif ratio < target:
            yield label
