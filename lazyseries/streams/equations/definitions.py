"""Streams that are used first and defined later."""

from __future__ import annotations

from collections.abc import Sequence

from ...errors import InputError, MissingDefinitionError
from ..arithmetic.unknowns import Unknown
from ..core.stream import Node, Stream, Task, done, valuation


class Undefined(Unknown):
    """A user's unknown. It may lack its definition, and its `low` is a promise to be checked."""

    def define(self) -> Task[Stream]:
        if self.definition is None:
            raise MissingDefinitionError(
                "a series from undefined() is used, but has no definition yet. "
                "Call its define(...) before you ask for components."
            )
        return done(self.definition)

    def dependencies(self) -> Sequence[Node]:
        return () if self.definition is None else (self.definition,)

    def check(self) -> Task[None]:
        definition = yield from self.define()
        degree = yield from valuation([definition], 0, self.low, proved=True)
        if degree is not None:
            raise InputError(
                f"a series was declared with valuation={self.low}, but its definition has a "
                f"term of degree {degree}. Declare it with valuation={degree}."
            )
