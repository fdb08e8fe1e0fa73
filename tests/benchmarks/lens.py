"""A million points of a wide lens: our C at 1e-10, beside OpenCV's `undistortPoints`.

The true points are drawn first and then distorted, so no inverse is needed to know the errors.
OpenCV gets the least number of iterations that meets the tolerance, and one thread.
"""

import ctypes
import subprocess
import tempfile
import time
from itertools import count
from pathlib import Path

from lazyseries import invert

from .measuring import MOST_RUNS, heading, row

K1, K2, P1, P2 = -0.2834, 0.07396, 0.0002, 0.00002
CORNER, TOLERANCE, POINTS, TARGET = (0.82, 0.53), 1e-10, 10**6, 2
GAIN = f"(1 + ({K1})*(x**2 + y**2) + {K2}*(x**2 + y**2)**2)"
FORMULAS = [
    f"x*{GAIN} + 2*{P1}*x*y + {P2}*(3*x**2 + y**2)",
    f"y*{GAIN} + {P1}*(x**2 + 3*y**2) + 2*{P2}*x*y",
]
LOOP = """
void all(const double *restrict in, double *restrict out, long count)
{
    for (long k = 0; k < count; k++)
        f(in + 2 * k, out + 2 * k);
}
"""


def _points(numpy):
    """Return true points, and where the lens shows them, which fills the picture."""
    true = numpy.random.default_rng(1).uniform(-1.4, 1.4, (3 * POINTS, 2)) * CORNER
    x, y = true.T
    square = x * x + y * y
    gain = 1 + K1 * square + K2 * square**2
    u = x * gain + 2 * P1 * x * y + P2 * (square + 2 * x * x)
    v = y * gain + P1 * (square + 2 * y * y) + 2 * P2 * x * y
    inside = numpy.flatnonzero((abs(u) <= CORNER[0]) & (abs(v) <= CORNER[1]))[:POINTS]
    return true[inside], numpy.column_stack([u, v])[inside]


def _timed(action):
    before = time.process_time()
    result = action()
    return time.process_time() - before, result


def _compiled(code, folder, level):
    source, library = Path(folder) / "f.c", Path(folder) / f"f{level}.so"
    source.write_text(code.replace("void f(", "static inline void f(") + LOOP)
    subprocess.run(["cc", level, "-shared", "-fPIC", "-o", library, source, "-lm"], check=True)
    return ctypes.CDLL(str(library)).all


def lens():
    import cv2
    import numpy

    cv2.setNumThreads(1)
    true, seen = _points(numpy)
    planning, plan = _timed(lambda: invert(FORMULAS).approximate(CORNER, TOLERANCE))
    iterate = getattr(cv2, "undistortPointsIter", cv2.undistortPoints)
    camera = seen[:, None], numpy.identity(3), numpy.array([K1, K2, P1, P2])

    def theirs(steps):
        return iterate(*camera, R=None, P=None, criteria=(cv2.TERM_CRITERIA_COUNT, steps, 0))[:, 0]

    def ours(function):
        found = numpy.empty_like(seen)
        function(seen.ctypes, found.ctypes, ctypes.c_long(len(seen)))
        return found

    def measured(action):
        runs = [_timed(action) for _ in range(MOST_RUNS)]
        return min(seconds for seconds, _ in runs), abs(runs[0][1] - true).max()

    enough = next(steps for steps in count(1) if abs(theirs(steps) - true).max() <= TOLERANCE)
    with tempfile.TemporaryDirectory() as folder:
        O2, O3 = (_compiled(plan.to_code("c"), folder, level) for level in ("-O2", "-O3"))
    rows = {
        f"OpenCV, {enough} iterations": measured(lambda: theirs(enough)),
        "OpenCV, its defaults": measured(lambda: cv2.undistortPoints(*camera)[:, 0]),
        "Our C, -O2": measured(lambda: ours(O2)),
        "Our C, -O3": measured(lambda: ours(O3)),
        "Ours on arrays": measured(lambda: numpy.transpose(plan(*seen.T))),
    }
    peer = next(iter(rows.values()))[0]
    heading(f"{len(seen):,} points", "s", "Largest error", "Ratio")
    for name, (seconds, error) in rows.items():
        row(name, seconds, f"{error:.0e}", peer / seconds)
    print(f"\n{plan}, planned in {planning:.2f} s")
    seconds, error = rows["Our C, -O2"]
    if error > TOLERANCE or peer / seconds < TARGET:
        yield f"the wide lens (target {TARGET}, at {TOLERANCE})"
