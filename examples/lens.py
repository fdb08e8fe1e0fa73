"""Undistorting a wide lens, from the formula to C with its error.

The model of Brown and Conrady sends an ideal point (x, y) of the image to the point (u, v) that
the camera sees. Calibration gives its coefficients as decimals, which a formula reads exactly.
To correct a picture one needs the way back, which has no closed form. Its series does not reach
the corner of the picture, however many terms one takes.

>>> from math import dist
>>> [dist(CORNER, distort(*INVERSE.to_function(order)(*CORNER))) > 0.01 for order in (8, 40)]
[True, True]

But an inverse knows its map, so a few of Newton's steps can finish what a low order began.

>>> undistort = INVERSE.approximate(CORNER, tolerance=1e-10)
>>> dist(CORNER, distort(*undistort(*CORNER))) < 1e-10
True

Run this file for the C. `undistort.plot()` draws the error on the picture.
"""

from lazyseries import expand

GAIN = "(1 - 0.2834*(x^2 + y^2) + 0.07396*(x^2 + y^2)^2)"
MODEL = expand(
    [
        f"x*{GAIN} + 0.0002*2*x*y + 0.00002*(3*x^2 + y^2)",
        f"y*{GAIN} + 0.0002*(x^2 + 3*y^2) + 0.00002*2*x*y",
    ]
)
INVERSE = MODEL.local_inverse(names="u, v")
#: The corner of the picture, in units of the focal length.
CORNER = (0.82, 0.53)

distort = MODEL.to_function(6)

if __name__ == "__main__":
    print(INVERSE.approximate(CORNER, tolerance=1e-10).to_code("c", name="undistort"))
