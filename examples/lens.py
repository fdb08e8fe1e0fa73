"""Undistorting a lens, from the formula to C.

The model of Brown and Conrady sends an ideal point (x, y) of the image to the point (u, v) that
the camera sees. Calibration gives its coefficients as decimals, which a formula reads exactly.
To correct a picture one needs the way back, which has no closed form.

>>> undistort = INVERSE.to_function(ORDER)
>>> [round(c, 9) for c in undistort(*distort(0.3, -0.2))]
[0.3, -0.2]
>>> worst_error(reach=0.3) < 1e-10
True

Run this file for the C. `INVERSE.plot(ORDER, 0.6)` shows where the series can be trusted.
"""

from itertools import product
from math import dist

from lazyseries import expand

GAIN = "(1 - 0.28*(x^2 + y^2) + 0.07*(x^2 + y^2)^2)"
MODEL = expand(
    [
        f"x*{GAIN} + 0.0012*2*x*y - 0.0005*(3*x^2 + y^2)",
        f"y*{GAIN} + 0.0012*(x^2 + 3*y^2) - 0.0005*2*x*y",
    ]
)
INVERSE = MODEL.local_inverse(names="u, v")
ORDER = 26

distort = MODEL.to_function(6)


def worst_error(reach: float) -> float:
    """Return how far from a point of the picture its round trip ends, at most, over a grid."""
    undistort, steps = INVERSE.to_function(ORDER), [reach * k / 5 for k in range(-5, 6)]
    return max(dist(point, distort(*undistort(*point))) for point in product(steps, steps))


if __name__ == "__main__":
    error = worst_error(reach=0.3)
    print(f"/* The inverse lens model. For |u|, |v| <= 0.3 its error is about {error:.0e}. */")
    print(INVERSE.to_code(ORDER, "c", name="undistort"))
