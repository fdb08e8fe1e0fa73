"""The inverse Langevin function, which gives the force on a stretched polymer chain.

L(x) = coth(x) - 1/x is a power series, although each of its two terms has a pole.

>>> INVERSE.truncate(8)
3*y + 9/5*y^3 + 297/175*y^5 + 1539/875*y^7

Its inverse has no closed form. Put back into L, a truncation shows how good it is.

>>> round(langevin(INVERSE.to_function(60)(0.5)), 12)
0.5
"""

from math import tanh

from lazyseries import invert

INVERSE = invert("coth(x) - 1/x", names="y")


def langevin(x: float) -> float:
    return 1 / tanh(x) - 1 / x


if __name__ == "__main__":
    print("The inverse Langevin function:", INVERSE.truncate(10), "+ ...")
    for y in 0.5, 0.8, 0.95:
        x = INVERSE.to_function(200)(y)
        print(f"below degree 200, at y = {y}: x = {x:.10g}, and L(x) - y = {langevin(x) - y:.0e}")
