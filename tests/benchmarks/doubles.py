"""Dense maps of doubles, beside GTPSA, the C library in MAD-NG, which pymadng ships as a program.

Each run has a new process, so that both sides pay for their tables.
"""

import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

from lazyseries import RR, SeriesRing

from . import data
from .measuring import heading, measure, row

#: The number of variables, the degree, and the least ratio.
CASES = [(2, 40, 1.5), (4, 10, 0.5), (6, 8, 1.2), (6, 10, 2.5)]
RUNS, MOST_MEGABYTES, TOLERANCE = 3, 1000, 1e-9

#: It reads the sizes and a line for each monomial, and prints its time and the inverse's terms.
LUA = """
local ffi = require "ffi"
local n, degree, length = io.read("*n", "*n", "*n")
local function timed(action, ...)
  local before = os.clock()
  local result = action(...)
  return os.clock() - before, result
end
local setup, descriptor = timed(ffi.C.mad_desc_newv, n, degree)
local map, inverse, monomials = {}, {}, {}
for i = 1, n do
  map[i] = ffi.C.mad_tpsa_newd(descriptor, degree)
  inverse[i] = ffi.C.mad_tpsa_newd(descriptor, degree)
end
for k = 1, length do
  monomials[k] = ffi.new("uint8_t[?]", n)
  for i = 1, n do monomials[k][i - 1] = io.read("*n") end
  for i = 1, n do ffi.C.mad_tpsa_setm(map[i], n, monomials[k], 0, io.read("*n")) end
end
local given, found = ffi.new("const tpsa_t*[?]", n, map), ffi.new("tpsa_t*[?]", n, inverse)
print(setup + timed(ffi.C.mad_tpsa_minv, n, given, n, found))
for _, monomial in ipairs(monomials) do
  for _, g in ipairs(inverse) do
    print(string.format("%.17g", ffi.C.mad_tpsa_getm(g, n, monomial)))
  end
end
"""


def problem_of(n, degree):
    import numpy

    exponents = numpy.array(data.all_exponents(n, degree))
    coefficients = 0.6 * numpy.random.default_rng(1).random((len(exponents), n)) - 0.3
    coefficients[:n] = coefficients[:n] / n + numpy.identity(n)
    return exponents, coefficients


def ours(exponents, coefficients, degree):
    R = SeriesRing([f"x{i}" for i in range(exponents.shape[1])], RR)
    return R.from_arrays(exponents, coefficients).inverse().to_arrays(degree + 1)


def composition(exponents, coefficients, degree):
    R = SeriesRing([f"x{i}" for i in range(exponents.shape[1])], RR)
    F = R.from_arrays(exponents, coefficients)
    return F(F).to_arrays(degree + 1)


def _gtpsa(exponents, coefficients, degree):
    """Return the CPU time, and the coefficients of the inverse row by row."""
    length, n = exponents.shape
    lines = [[n, degree, length], *map(list.__add__, exponents.tolist(), coefficients.tolist())]
    text = "\n".join(" ".join(map(repr, line)) for line in lines)
    name = "mad_Darwin" if sys.platform == "darwin" else "mad_Linux"
    program = Path(find_spec("pymadng").origin).parent / "bin" / name
    output = subprocess.check_output([program, "-q", "-e", LUA], input=text, text=True)
    seconds, *values = map(float, output.split())
    return seconds, [values[k : k + n] for k in range(0, len(values), n)]


def doubles():
    import numpy

    heading("Variables", "Degree", "GTPSA, s", "Ours, s", "MB", "Ratio", "Difference")
    for n, degree, target in CASES:
        problem = exponents, _, _ = *problem_of(n, degree), degree
        seconds, expected = min(_gtpsa(*problem) for _ in range(RUNS))
        runs = [measure("doubles", "ours", *problem, most_runs=1) for _ in range(RUNS)]
        best = min(runs, key=lambda run: run.seconds)
        (monomials, found), expected = best.result, numpy.array(expected)
        degrees = [exponents.sum(axis=1) == d for d in range(1, degree + 1)]
        error = max(abs(found[d] - expected[d]).max() / abs(expected[d]).max() for d in degrees)
        ratio = seconds / best.seconds
        row(n, degree, seconds, best.seconds, round(best.megabytes), ratio, f"{error:.0e}")
        if not (error < TOLERANCE and numpy.array_equal(monomials, exponents)):
            yield f"doubles in {n} variables at {degree} (THE RESULTS DIFFER)"
        elif ratio < target or best.megabytes > MOST_MEGABYTES:
            yield f"doubles in {n} variables at {degree} (target {target})"
