"""Programs of thousands of operations, which each side runs on its own kind of series."""

from random import Random

START = 1.0, 0.1, 0.05, 0.02, 1.1, 0.1


def satellite(offsets, sqrt, steps=100):
    """Return the place and the velocity at time 2, by Runge-Kutta steps of 116 operations."""
    h = 2 / steps

    def rates(x, y, z, *velocity):
        square = x * x + y * y + z * z
        gravity = -1 / (square * sqrt(square))
        return *velocity, x * gravity, y * gravity, z * gravity

    state = [offset + start for offset, start in zip(offsets, START, strict=True)]
    for _ in range(steps):
        stages = [rates(*state)]
        for share in 0.5, 0.5, 1:
            moved = [s + share * h * k for s, k in zip(state, stages[-1], strict=True)]
            stages.append(rates(*moved))
        columns = zip(state, *stages, strict=True)
        state = [s + h / 6 * (k1 + 2 * (k2 + k3) + k4) for s, k1, k2, k3, k4 in columns]
    return state


def ring_of_magnets(state, sqrt, sin, count=500):
    """Return one turn through exact drifts and thin magnets, with a cavity after every fifth."""
    x, px, y, py, lag, delta = state
    for k in range(count):
        momentum = 1 + delta
        step = 0.5 / sqrt(momentum * momentum - px * px - py * py)
        x, y, lag = x + step * px, y + step * py, lag + step * momentum - 0.5
        focus = 0.3 if k % 2 else -0.3
        px, py = px + focus * x - 0.1 * (x * x - y * y), py - focus * y + 0.2 * x * y
        if k % 5 == 0:
            delta = delta - 0.001 * sin(lag)
    return [x, px, y, py, lag, delta]


def determinant(one, z, size=20):
    """Return det(1 + z*A) for random integers A, by Gaussian elimination."""
    source, indices = Random(1), range(size)
    rows = [[one * int(i == j) + z * source.randint(-3, 3) for j in indices] for i in indices]
    result = one
    while rows:
        (pivot, *top), *others = rows
        result = result * pivot
        ratios = [row[0] / pivot for row in others]
        rows = [
            [entry - ratio * above for entry, above in zip(row[1:], top, strict=True)]
            for row, ratio in zip(others, ratios, strict=True)
        ]
    return result


def squared(f, rounds=20):
    for _ in range(rounds):
        f = f(f)
    return f


def to_eight_digits(degree, value):
    return {(degree,): f"{value:.7e}"}
