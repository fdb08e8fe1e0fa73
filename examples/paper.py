"""The three examples of E. Adamus, "A note on algorithmic approach to inverting multivariate
formal power series", arXiv:2503.03520.

Example 5.1. The inverse of (sqrt(1 + 4x) - 1)/2 is a polynomial. Given its degree, two
steps find it, and what they leave over is the remainder of Corollary 4.1.

>>> F = square_root_map()
>>> F.pascal_term(1)[0].truncate(6)
-x^2 + 2*x^3 - 5*x^4 + 14*x^5
>>> F.polynomial_inverse(degree=2)
SeriesMap([x + x^2])
>>> F.remainder(2, degree=2)[0].truncate(5)
-2*x^3 + 5*x^4
>>> F.satisfies_symmetry(degree=2, order=20)
True

Example 5.3. Each step settles one more term of the inverse of the sine.

>>> sine_map().stabilization_table(steps=4, order=8)
m  A_m, with the final terms in [ ]
1  [x] + O(x)^8
2  [x + 1/6*x^3] - 1/120*x^5 + 1/5040*x^7 + O(x)^8
3  [x + 1/6*x^3 + 3/40*x^5] - 25/1008*x^7 + O(x)^8
4  [x + 1/6*x^3 + 3/40*x^5 + 5/112*x^7] + O(x)^8

Example 5.6. In two variables, five steps settle everything up to degree 10.

>>> F = plane_map()
>>> F.stabilization_bound(10)
(5, 5)
>>> F.partial_sum(5).agrees_with(F.inverse(), order=11)
True
>>> F.inverse(method="pascal")[1].component(6)
1/6*x^4*y^2 + 1/2*x^3*y^3 + 1/2*x^2*y^4 + 1/6*x*y^5
"""

from lazyseries import SeriesMap, SeriesRing, cos, sin, sqrt


def square_root_map() -> SeriesMap:
    (x,) = SeriesRing("x").gens
    return SeriesMap([(sqrt(1 + 4 * x) - 1) / 2])


def sine_map() -> SeriesMap:
    (x,) = SeriesRing("x").gens
    return SeriesMap([sin(x)])


def plane_map() -> SeriesMap:
    x, y = SeriesRing("x, y").gens
    return SeriesMap([sin(x + y) - y, cos(x * y) - 1 + y])


if __name__ == "__main__":
    for number, F in ("5.1", square_root_map()), ("5.3", sine_map()), ("5.6", plane_map()):
        print(f"Example {number} of the paper: the partial sums that tend to the inverse")
        print(F.stabilization_table(steps=3, order=6), end="\n\n")
