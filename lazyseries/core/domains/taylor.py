"""The Taylor coefficients of a function at a point, from the law in its record."""

from collections.abc import Sequence
from typing import Any, Generic

from gmpy2 import mpq

from ..formulas.functions.records import Coefficients, Contiguous, Function, TaylorRecurrence
from .algebra import Algebra, Items, Operand, Value

#: The names of the coefficients that a recurrence may read, from the last one back.
_EARLIER = ("a1", "a2", "a3", "a4")


class Expansion(Generic[Value]):
    """The coefficients of one function at u, over any algebra. Each is found once."""

    def __init__(
        self, algebra: Algebra[Value], record: Function, settings: Sequence[Any], u: Value
    ) -> None:
        self.algebra, self.record, self.u = algebra, record, u
        self.settings = [Items(k) if isinstance(k, list) else mpq(k) for k in settings]
        self._known: list[Operand] = []
        self._slopes: dict[int, Operand] = {}

    def coefficient(self, degree: int) -> Value:
        while len(self._known) <= degree:
            self._known.append(self._next(len(self._known)))
        return self.algebra.value(self._known[degree])

    def _by(self, formula: str, n: int, **names: Operand) -> Operand:
        names |= dict(zip("k", self.settings, strict=False))
        return self.algebra.by_law(formula, u=self.u, n=mpq(n), **names)

    def _next(self, n: int) -> Operand:
        law, known = self.record.taylor, self._known
        if self.record.only_at:
            formula = self.record.only_at.coefficient
            if callable(formula):
                return formula(known)
            return mpq(0) if n < self.record.only_at.first else self._by(formula, n)
        if n == 0:
            return self.algebra.apply(self.record.name, *self.settings, self.u)
        if isinstance(law, Contiguous):
            return self._contiguous(n)
        if isinstance(law, TaylorRecurrence):
            earlier = dict(zip(_EARLIER, [*known[:-5:-1], *[mpq(0)] * 3], strict=False))
            return self._by(law.slope if n == 1 else law.step, n, **earlier)
        assert isinstance(law, Coefficients)
        if not law.of_logarithm:
            return self._by(law.formula, n)
        # With f = exp(g), the coefficients follow from f' = g' * f.
        apply = self.algebra.apply
        self._slopes[n] = apply("*", mpq(n), self._by(law.formula, n))
        value, product = self.algebra.value, self.algebra.product
        terms = [product(value(self._slopes[j]), value(known[n - j])) for j in range(1, n + 1)]
        return apply("/", self.algebra.sum(terms), mpq(n))

    def _contiguous(self, n: int) -> Operand:
        apply = self.algebra.apply
        top, bottom = (
            apply("*", mpq(1), *(apply("+", a, mpq(j)) for a in items for j in range(n)))
            for items in self.settings
        )
        shifted = (Items(apply("+", a, mpq(n)) for a in items) for items in self.settings)
        weight = apply("/", top, apply("*", bottom, apply("factorial", mpq(n))))
        return apply("*", weight, apply(self.record.name, *shifted, self.u))
