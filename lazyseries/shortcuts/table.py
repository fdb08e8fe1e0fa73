"""Every shortcut, by the class of stream that it serves. Those of a class are asked in order.

A stream has those of the nearest of its classes that is listed here. The module of a shortcut is
imported when a stream first meets the conditions of its entry, or for dense floats with RR and CC.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import count
from math import comb
from typing import NamedTuple

from ..core.polynomials.kernels.kernel import Kernel
from ..core.polynomials.kernels.packed.packed import PackedKernel
from ..core.streams.stream import UNBOUNDED
from .shortcut import Shortcut

NEVER = UNBOUNDED
#: No leap pays for a lower goal.
_LEAST_GOAL = 8


class Entry(NamedTuple):
    """A shortcut, and where it may pay."""

    #: Its module in this folder, and its name there.
    name: str
    suits: Callable[[Kernel], bool]
    #: The least goal that it is asked to leap to, and the least degree that it is asked to step to.
    leap: int = NEVER
    step: int = NEVER
    #: Either must also have so many monomials up to it.
    monomials: int = 0

    def lowered(self) -> Entry:
        """Return the entry without its thresholds."""
        leap, step = (NEVER if least == NEVER else 0 for least in (self.leap, self.step))
        return Entry(self.name, self.suits, leap, step)

    def in_variables(self, n: int) -> Entry:
        """Return the entry with its number of monomials turned into degrees."""
        least = next(d for d in count() if comb(d + n, n) >= self.monomials)
        leap = max(self.leap, least, _LEAST_GOAL)
        return Entry(self.name, self.suits, leap, max(self.step, least))


def always(kernel: Kernel) -> bool:
    return True


def exact(kernel: Kernel) -> bool:
    return kernel.domain.is_exact


def numbers(kernel: Kernel) -> bool:
    return kernel.domain.element_kind == "numbers"


def one_variable(kernel: Kernel) -> bool:
    """In one variable over numbers, a run of components packs into one long integer."""
    return kernel.count == 1 and numbers(kernel)


def rationals(kernel: Kernel) -> bool:
    return one_variable(kernel) and not kernel.domain.size


def residues(kernel: Kernel) -> bool:
    return one_variable(kernel) and not rationals(kernel)


def exact_division(kernel: Kernel) -> bool:
    """A recurrence divides. Floats would round in another way, and zero divisors leave a choice."""
    is_ours = kernel.domain.element_kind in ("numbers", "algebraic", "letters")
    return (is_ours and kernel.domain.is_field) or rationals(kernel)


def small_simplex(kernel: Kernel) -> bool:
    """In more variables, interpolation works on a cube that is far larger than the simplex."""
    return type(kernel) is PackedKernel and kernel.count <= 3


def several_numbers(kernel: Kernel) -> bool:
    return kernel.count > 1 and numbers(kernel)


def floats(kernel: Kernel) -> bool:
    return kernel.domain.element_kind == "floats"


def several_floats(kernel: Kernel) -> bool:
    return kernel.count > 1 and floats(kernel)


def several_scalars(kernel: Kernel) -> bool:
    return several_numbers(kernel) or several_floats(kernel)


def many_coordinates(kernel: Kernel) -> bool:
    """Then even putting the unknowns into a dense map takes as long as several degrees do."""
    return kernel.count >= 4 and several_scalars(kernel)


def many_variables(kernel: Kernel) -> bool:
    """FLINT's sparse products win from four variables on, and from three where the packed kernel
    reduces in Python. Past 128 they lose, since FLINT stores every exponent of every term."""
    domain = kernel.domain
    is_fit = domain.element_kind in ("numbers", "algebraic")
    is_fit = is_fit and (domain.is_field or not domain.size)
    least = 3 if domain.size or domain.as_extension() else 4
    return is_fit and (2 if Shortcut.is_eager else least) <= kernel.count <= 128


_SUMMANDS = Entry("goals.SummandsFirst", always, leap=0)
_POWERS = Entry("recurrences.powers.OfPowers", exact_division, leap=12, step=12)
_HORNER = Entry("paterson_stockmeyer.PatersonStockmeyer", always, step=8)
_INTO_RECIPE = Entry("long_recipes.IntoRecipe", always, step=2)
_SWEEP = Entry("sweeps.choice.Sweep", floats, leap=0, step=1)

TABLE = {
    "Combination": [_SWEEP, _SUMMANDS],
    "Termwise": [Entry("goals.OperandFirst", always, leap=0)],
    "Reindexed": [Entry("goals.OperandFirst", always, leap=0)],
    "Product": [
        _SWEEP,
        _POWERS,
        Entry("one_variable.products.TruncatedProduct", one_variable, leap=0),
        Entry("one_variable.products.Relaxed", one_variable, step=48),
        Entry("values.convolution.ByValues", small_simplex, step=0, monomials=800),
    ],
    "Power": [_SWEEP, _POWERS, _SUMMANDS],
    "Root": [_SWEEP, _POWERS, _SUMMANDS],
    "Quotient": [_SWEEP, _POWERS, _SUMMANDS],
    "HigherTerms": [
        Entry("one_variable.composition.ModularComposition", residues, leap=0),
        Entry("one_variable.composition.FlintComposition", rationals, leap=32),
        Entry("one_variable.composition.Stepwise", residues, step=16),
        Entry("dense.composition.DenseComposition", several_floats, step=2, monomials=40),
        _INTO_RECIPE,
        _HORNER,
    ],
    "SubstitutionShadow": [_INTO_RECIPE, _HORNER],
    "InfiniteProduct": [Entry("infinite_products.ByFactors", always, leap=0, step=0)],
    "KnownProduct": [Entry("infinite_products.ByKnownFactors", always, step=0)],
    "Coordinate": [Entry("recurrences.differential.OfEquation", exact_division, leap=12, step=12)],
    "FixedPoint": [
        Entry("recurrences.algebraic.OfInverse", rationals, leap=64, step=64),
        Entry("one_variable.reversion.Newton", one_variable, leap=500),
        Entry("one_variable.reversion.ModularReversion", residues, leap=0),
        Entry("one_variable.reversion.FlintReversion", rationals, leap=100),
        Entry("one_variable.reversion.Lagrange", rationals, leap=0, step=8),
        Entry("dense.inversion.LinearPart", many_coordinates, step=0),
        Entry("dense.inversion.DenseInverse", several_scalars, leap=0, step=0, monomials=15),
    ],
    "PascalTerm": [
        Entry("pascal.terms.PastTheBound", always, leap=0, step=0),
        Entry("pascal.terms.ByBatch", several_numbers, leap=11, step=11),
        Entry("pascal.terms.ByLine", one_variable, leap=0, step=0),
        Entry("pascal.terms.ByPowers", always, leap=0, step=0),
        Entry("pascal.terms.ByIterates", always, leap=0, step=0),
    ],
    "PascalSum": [Entry("pascal.terms.LastTermFirst", always, leap=0, step=0)],
    "WholeIterate": [
        Entry("pascal.whole_iterates.ByPascalTerms", exact, leap=0, step=1),
        Entry("one_variable.composition.ModularSquaring", residues, leap=0),
        _SWEEP,
        _SUMMANDS,
    ],
    # These two are no streams, but functions of the core that another function may stand in for.
    "kernel_for": [Entry("flint_kernel.flint_kernel", many_variables)],
    "multiply": [Entry("one_variable.products.polynomial_product", one_variable)],
}
