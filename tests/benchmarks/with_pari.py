"""The workloads with parameters in one variable, with PARI's serreverse."""

from importlib import import_module

from . import data

import_module("passagemath_pari")
pari = import_module("cypari2").Pari(size=2**30)


def _reverted(names, formula, degree):
    last = pari(f"serreverse({formula} + O(x^{degree + 1}))").polcoef(degree)
    values = data.sample_values(names)
    return {(degree,): last.substvec([pari(name) for name in values], list(values.values()))}


def generic(degree, first):
    names, formula = data.generic_series(degree, first)
    for name in sorted(names, key="a1".__eq__):  # the order of creation that suits PARI best
        pari(name)
    return _reverted(names, formula, degree)


def kepler(degree):
    return _reverted(["e"], f"x - e*sin(x + O(x^{degree + 1}))", degree)
