"""Our operations, written again as a user's rules. The fixture of format 4 names some."""

from math import factorial


def copy(d, f):
    return (yield f, d)


def borel(d, f):
    return (yield f, d) / factorial(d)


def product(d, f, g):
    total = 0
    for k in range(d + 1):
        total += (yield f, k) * (yield g, d - k)
    return total


def derivative(d, f, variable):
    return (yield f, d + 1).derivative(variable)


def composition(d, f, G):
    """f(G), for a map G without constant terms."""
    arguments = [0] * len(G)
    for k in range(1, d + 1):
        for i, g in enumerate(G):
            arguments[i] += yield g, k
    total = 0
    for k in range(d + 1):
        total += (yield f, k)(*map(G.ring, arguments))
    return G.ring(total).component(d)
