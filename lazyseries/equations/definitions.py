"""Streams that are used first and defined later."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from ..core import limits
from ..core.errors import CircularDefinitionError, InputError, LimitError, MissingDefinitionError
from ..core.polynomials.kernels.kernel import Component, Kernel
from ..core.polynomials.keys import encode
from ..core.polynomials.monomials import of_degree
from ..core.streams.rules.unknowns import Unknown
from ..core.streams.stream import Node, Stream, Task, done, valuation
from .shadows import Trial
from .symbols import Open, Symbol, rows_of


class Undefined(Unknown):
    """A user's unknown. It may lack its definition, and its `low` is a promise to be checked."""

    is_declared = True
    _trial: _Cancellation | None = None

    def define(self) -> Task[Stream]:
        if self.definition is None:
            raise MissingDefinitionError(
                "a series from undefined() is used, but has no definition yet. "
                "Call its define(...) before you ask for components."
            )
        return done(self.definition)

    def dependencies(self) -> Sequence[Node]:
        return self.inputs()

    def check(self) -> Task[None]:
        definition = yield from self.define()
        degree = yield from valuation([definition], 0, self.low, proved=True)
        if degree is not None:
            raise InputError(
                f"a series was declared with valuation={self.low}, but its definition has a "
                f"term of degree {degree}. Declare it with valuation={degree}."
            )

    def rule(self, degree: int) -> Task[Component]:
        """A component that seems to need itself may not, as in f = x + sin(f) - f."""
        if self._trial and (value := (yield from self._trial.component(self, degree))) is not None:
            return value
        try:
            return (yield from super().rule(degree))
        except CircularDefinitionError as error:
            if error.has_way_out:
                raise
            message = str(error)
        if self._trial is None:
            trial = _Cancellation(self.kernel)
            value = yield from trial.component(self, degree)
            if value is not None:
                self._trial = trial
                return value
        if self.low == 0:
            message += " If the series has no constant term, say so with undefined(valuation=1)."
        message += " For an equation that must be solved for the series, use R.define_implicitly."
        advised = CircularDefinitionError(message)
        advised.has_way_out = True
        raise advised


class _Cancellation(Trial):
    """Finds the components whose definitions hold them only in terms that cancel."""

    def __init__(self, kernel: Kernel) -> None:
        super().__init__(kernel)
        self._unknowns: list[Undefined] = []
        self._numbers: dict[Node, int] = {}

    def number_of(self, node: Node) -> int | None:
        if type(node) is not Undefined or node.kernel.domain != self.kernel.domain:
            return None
        if node not in self._numbers:
            self._unknowns.append(node)
            self._numbers[node] = len(self._unknowns) - 1
        return self._numbers[node]

    def component(self, f: Undefined, degree: int) -> Task[Component | None]:
        """Return a component, or None if the definitions of those that it needs form a cycle."""
        with suppress(CircularDefinitionError, LimitError):
            yield self.view(f), degree
            while True:
                self.refresh()
                value = self.view(f).memo[degree]
                if type(value) is not Open:
                    return None if self.conditions else value
                needed = min(symbol for word in value.parts for symbol in word)
                if needed.degree > degree + limits.LOOKAHEAD:
                    break
                if not (yield from self._define(needed)):
                    break
        return None

    def _define(self, needed: Symbol) -> Task[bool]:
        """Write each coefficient of one component in terms of others."""
        degree, number, _ = needed
        g, knowledge = self._unknowns[number], self.knowledge
        convert = g.kernel.domain.convert
        if degree < len(g.memo):
            rows = rows_of(g.kernel, g.memo[degree])
        else:
            definition = yield from g.define()
            rows = rows_of(g.kernel, (yield self.view(definition), degree))
        for key in map(encode, of_degree(degree, g.kernel.count)):
            symbol, row = Symbol(degree, number, key), knowledge.reduced(rows.get(key, {}))
            if symbol in knowledge.values:
                continue
            if (symbol,) in row or not knowledge.solve({**row, (symbol,): convert(-1)}, symbol):
                return False
        return True
