"""The five things that the core leaves to other parts of the package.

The core imports none of them. `lazyseries/__init__.py` puts a module in each place, which loads
when it is first used. Left as they are here, every component comes from its plain rule.
"""

from typing import Any


class NoShortcuts:
    """What `shortcuts/choice.py` answers, if there is no shortcut at all."""

    def of_stream(self, stream: object) -> None:
        """Return the `scheduler.Shortcuts` of a stream, if it has any."""

    def instead_of(self, function: str, kernel: object, *arguments: object) -> None:
        """Return the result of the function of that name, if a shortcut is faster."""


shortcuts: Any = NoShortcuts()
#: The modules with the classes `Parameters` and `Constants`, for `QQ.parameters()` and its like.
parameters: Any = None
constants: Any = None
#: The module whose `ring_of` gives the public ring of a polynomial.
rings: Any = None
#: The module whose `reduce` says how a public object is pickled.
pickles: Any = None


class Storable:
    """A public object, which is pickled in a form that later releases can open."""

    __slots__ = ()

    def __reduce_ex__(self, protocol: Any) -> Any:
        return pickles.reduce(self) or super().__reduce_ex__(protocol)
