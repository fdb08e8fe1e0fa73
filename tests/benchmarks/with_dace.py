"""The long programs in DACE, the C library for truncated Taylor polynomials of doubles."""

from daceypy import DA, array

from . import programs


def _first_of_inverse(program, degree):
    DA.init(degree, 6)
    F = array(program([DA(k) for k in range(1, 7)]))
    first = (F - F.cons()).invert()[0]
    return programs.to_eight_digits(degree, first.getCoefficient([degree] + [0] * 5))


def orbit(degree, steps=100):
    return _first_of_inverse(lambda z: programs.satellite(z, DA.sqrt, steps), degree)


def magnets(degree):
    return _first_of_inverse(lambda z: programs.ring_of_magnets(z, DA.sqrt, DA.sin), degree)
