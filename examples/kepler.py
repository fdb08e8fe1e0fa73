"""Kepler's equation M = E - e*sin(E), solved for the eccentric anomaly E.

On a circle, where the eccentricity e is 0, the solution is E = M. Around that point, E is a series
in e for any mean anomaly M. It is Lagrange's, and converges for all M if e is below 0.66.

>>> E = eccentric_anomaly()
>>> E.truncate(3)
M + sin(M)*e + sin(M)*cos(M)*e^2
>>> anomaly = E.to_function(30)(0.2, M=1.0)
>>> round(anomaly - 0.2 * sin(anomaly), 12)
1.0

The constants sin(M) and cos(M) need the extras `flint` and `sympy`.
"""

from math import sin

from lazyseries import Series, solve_implicit


def eccentric_anomaly() -> Series:
    return solve_implicit("E - e*sin(E) = M", "E", parameters="M", at={"E": "M"})["E"]


if __name__ == "__main__":
    E = eccentric_anomaly()
    print("The eccentric anomaly: E =", E.truncate(4), "+ ...")
    anomaly = E.to_function(30)(0.2, M=1.0)
    print(
        f"for e = 0.2 and M = 1: E = {anomaly}, and E - e*sin(E) = {anomaly - 0.2 * sin(anomaly)}"
    )
