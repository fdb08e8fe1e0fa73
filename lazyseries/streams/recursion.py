"""Streams that are used first and defined later."""

from __future__ import annotations

from collections.abc import Sequence

from ..errors import InputError, MissingDefinitionError
from ..polynomials.kernel import Kernel
from .linear import Combination
from .stream import Node, Stream, Task, valuation


class Undefined(Combination):
    """A stream that will equal its definition, and is promised to start at degree `low`."""

    def __init__(self, kernel: Kernel, low: int) -> None:
        super().__init__(kernel, (), low)

    def define(self) -> Task[Stream]:
        yield from ()
        if self.definition is None:
            raise MissingDefinitionError(
                "a series from undefined() is used, but has no definition yet. "
                "Call its define(...) before you ask for components."
            )
        return self.definition

    def dependencies(self) -> Sequence[Node]:
        return () if self.definition is None else (self.definition,)

    def check(self) -> Task[None]:
        definition = yield from self.define()
        degree = yield from valuation([definition], 0, self.low)
        if degree is not None:
            raise InputError(
                f"a series was declared with valuation={self.low}, but its definition has a "
                f"term of degree {degree}. Declare it with valuation={degree}."
            )
