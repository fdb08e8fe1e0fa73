"""Two Keller maps of 3-space: one has a polynomial inverse, and one has none.

Nagata's map is Pascal finite, so the paper's sum ends, and is the inverse.

>>> NAGATA.pascal_index(limit=10)
3
>>> NAGATA.polynomial_inverse()[1]
y - x*z^2 - y^2*z
>>> NAGATA.partial_sum(3) == NAGATA.polynomial_inverse()
True

L. Alpöge announced this counterexample to the Jacobian conjecture in July 2026. Its
determinant is constant, and yet it takes one value at three points.

>>> COUNTEREXAMPLE.jacobian_determinant()
-2
>>> points = [("0", "0", "-1/4"), ("1", "-3/2", "13/2"), ("-1", "3/2", "13/2")]
>>> [COUNTEREXAMPLE(*map(R, point)) for point in points]
[SeriesMap([-1/4, 0, 0]), SeriesMap([-1/4, 0, 0]), SeriesMap([-1/4, 0, 0])]

The library does not know those points. It finds another witness: a polynomial inverse
would have degree at most 7^2 = 49, and the formal inverse goes on past that.

>>> COUNTEREXAMPLE.is_keller(), COUNTEREXAMPLE.is_automorphism()
(True, False)
>>> along_a_line().truncate(11)
t - 4*t^4 + 21*t^7 - 120*t^10
>>> along_a_line().coefficient(52) != 0
True
"""

from lazyseries import NotInvertibleError, Series, SeriesMap, SeriesRing

R = SeriesRing("x, y, z")
NAGATA = SeriesMap(map(R, ["x - 2y(xz + y^2) - z(xz + y^2)^2", "y + z(xz + y^2)", "z"]))
COUNTEREXAMPLE = SeriesMap(
    [
        R("(1 + xy)^3 z + y^2 (1 + xy)(4 + 3xy)"),
        R("y + 3x(1 + xy)^2 z + 3xy^2 (4 + 3xy)"),
        R("2x - 3x^2 y - x^3 z"),
    ]
)


def along_a_line() -> Series:
    """Reorder the map to have the linear part Id, and follow its inverse along (t, 0, t)."""
    first, second, third = COUNTEREXAMPLE
    (t,) = SeriesRing("t").gens
    return SeriesMap([third / 2, second, first]).inverse()[0](t, 0, t)


if __name__ == "__main__":
    print("The inverse of Nagata's map:", NAGATA.polynomial_inverse())
    try:
        COUNTEREXAMPLE.polynomial_inverse()
    except NotInvertibleError as witness:
        print("For the counterexample,", witness)
