"""f(G) for a long recipe f in several variables, once f has more terms than its recipe has steps.

The rule takes the coefficients of such an f, with one product for each of its terms. In six
variables there are 84 up to degree 3, but 230,230 up to degree 20. So from some degree on, G is
put into the recipe after all.
"""

from contextlib import suppress

from ..core.errors import CircularDefinitionError
from ..core.streams.recipes import shared
from ..core.streams.rules.composition import HigherTerms, compose, is_long
from ..core.streams.rules.unknowns import Unknown, without_unknowns
from ..core.streams.stream import Stream, Task
from .costs import RecipeCost
from .substitution import ByEqualStream


def _stand_in(argument: Stream) -> Stream:
    """Return the one living stream that passes an argument on, and that no rule sees through."""

    def build() -> Stream:
        unknown = Unknown(argument.kernel, max(argument.low, 1))
        unknown.assign(argument)
        return unknown

    return shared("stand-in", [argument], build)


class IntoRecipe(ByEqualStream):
    """For the terms of f from degree 2 on. In equations, for their shadow."""

    _cost: RecipeCost | None = None

    def suits(self, real: HigherTerms) -> bool:
        f = real.f
        return f.kernel.count > 1 and f.parts is None and is_long(f)

    def equal_stream(self, real: HigherTerms, degree: int) -> Task[Stream | None]:
        self._cost = self._cost or RecipeCost([real.f])
        with suppress(CircularDefinitionError):
            last = (yield from real.degrees(degree)).stop - 1
            if self.is_eager or (yield from self._cost.is_outgrown(last, real.kernel.count)):
                G = list(map(_stand_in, real.arguments))
                return (yield from without_unknowns([compose(real.f, G, is_part=True)], G))[0]
        return None
