"""Kepler's equation M = E - e*sin(E), solved for the eccentric anomaly E.

The implicit function theorem gives E as a series in the mean anomaly M and the
eccentricity e.

>>> E.truncate(5)
M + M*e + M*e^2 - 1/6*M^3*e + M*e^3

Lagrange's expansion starts E = M + e*sin(M) + e^2/2*sin(2M) + e^3/8*(3*sin(3M) - sin(M)).
It differs from ours only by multiples of e^4, and the first of those is M*e^4.

>>> lagrange = E.ring("M + e*sin(M) + e^2/2*sin(2M) + e^3/8*(3*sin(3M) - sin(M))")
>>> min(power_of_e for _, power_of_e in (E - lagrange).truncate(20).to_dict())
4
"""

from lazyseries import SeriesRing, solve_implicit

equation = SeriesRing("E, M, e")("E - e*sin(E) - M")
E = solve_implicit([equation], ["E"])["E"]

if __name__ == "__main__":
    print("E =", E)
