"""Polynomials that are given outright: constants, variables and expanded terms."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeGuard

from ...domains.base_ring import Homomorphism
from ...domains.domain import Element
from ...limits import Budget
from ...polynomials import graded
from ...polynomials.graded import Graded
from ...polynomials.kernels.kernel import ZERO, Component, Kernel
from ...polynomials.keys import variable_key
from ..stream import SATURATED, Parameter, Stream, Task, TermsBehind, done

#: A longer polynomial is substituted into degree by degree, like a series without a formula.
FORMULA_TERMS = 256
#: The same for a dense one in one variable, where that saves most of the products.
DENSE_FORMULA_TERMS = 24
#: A polynomial counts as dense if it has a term for every so many degrees.
DENSE_GAP = 4


class Literal(Stream):
    """A polynomial that is already expanded."""

    is_pointwise = is_arithmetic = True
    parts: Graded
    #: The weights and the literals that a sum has added up to this one.
    summed_from: Sequence[tuple[Component, Stream]] = ()

    def __init__(self, kernel: Kernel, parts: Graded, variable: int | None = None) -> None:
        low, high = (min(parts), max(parts)) if parts else (SATURATED, -1)
        Stream.__init__(self, kernel, (), low, high)
        self.parts = parts
        self.variable = variable
        self.length = 1 if high == 0 else graded.length(kernel, parts)
        is_dense = kernel.count == 1 and self.high < DENSE_GAP * self.length
        self.is_formula = self.length <= (DENSE_FORMULA_TERMS if is_dense else FORMULA_TERMS)

    def parameters(self, carry: Homomorphism) -> tuple[Parameter, ...]:
        terms = graded.terms(self.kernel, self.parts)
        return {exponents: carry(c) for exponents, c in terms.items()}, self.variable

    @classmethod
    def build(cls, kernel: Kernel, operands: Sequence[Stream], *parameters: Parameter) -> Literal:
        terms, variable = parameters
        terms = {exponents: kernel.domain.convert(c) for exponents, c in terms.items()}
        return cls(kernel, graded.from_terms(kernel, terms), variable)

    def rule(self, degree: int) -> Task[Component]:
        return done(self.parts.get(degree, ZERO))

    def terms_behind(self, degree: int) -> Task[TermsBehind]:
        return done([(self.kernel.coefficient(w), [(p, degree)]) for w, p in self.summed_from])

    def ingredients(self) -> Task[Sequence[Stream]]:
        return done(())

    def expand(self, ingredients: Sequence[Graded], budget: Budget) -> Graded:
        return self.parts


def is_monomial(stream: Stream) -> TypeGuard[Literal]:
    """Tell whether a stream is given outright as one term."""
    return type(stream) is Literal and stream.length == 1


def constant(kernel: Kernel, value: Element) -> Literal:
    """Return an integer or an element as a stream."""
    return Literal(kernel, graded.constant(kernel.constant(value)))


def variables(kernel: Kernel) -> list[Literal]:
    """Return the coordinates of the identity map."""
    one, count = kernel.domain.convert(1), kernel.count
    parts = [kernel.from_terms({variable_key(index, count): one}) for index in range(count)]
    return [Literal(kernel, {1: part}, index) for index, part in enumerate(parts)]
