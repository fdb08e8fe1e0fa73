"""The exceptions. Those that `lazyseries` does not export are caught by their bases."""

from collections.abc import Callable, Mapping, Sequence
from numbers import Rational
from pickle import PicklingError
from typing import Any, TypeVar

from gmpy2 import mpq

Class = TypeVar("Class", bound=type)

#: The last sentence of an error that refuses a logarithmic term.
LOGARITHM_ADVICE = (
    'A parameter can stand for the logarithm: see "Logarithmic terms" in docs/points-and-poles.md.'
)


class SeriesError(Exception):
    """The base of every error that this library raises, a wrong type apart."""

    __module__ = "lazyseries.errors"  # users' doctests and pickles hold that name

    def __init_subclass__(cls) -> None:
        if cls.__module__ == __name__:
            cls.__module__ = SeriesError.__module__


class NotInvertibleError(SeriesError, ArithmeticError, ValueError):
    """An inverse, a quotient or a root provably does not exist."""


class UndecidableError(SeriesError, ValueError):
    """The question cannot be answered with a proof, and a guess is not an answer."""


class CircularDefinitionError(SeriesError, ValueError):
    """A component is defined in terms of itself."""

    #: Whether the message says what to do, so that the definitions further up add nothing.
    has_way_out = False
    #: Whether it is there only because a shortcut has run ahead of the degrees that are asked for.
    is_from_leap = False


class UnsolvedError(SeriesError, ValueError):
    """Equations do not fix a degree, or contradict each other there."""

    #: Why a degree is not fixed: it is "free" or "nonlinear", or its "slope" has no inverse.
    cause: str | None = None
    #: The index of that unknown, that degree, and the one at which the search for its value ended.
    unknown = degree = reach = 0
    #: Those that the one coefficient of a nonlinear degree is a root of, as {exponent: factor}.
    polynomials: Sequence[Mapping[int, Any]] = ()


class AmbiguousError(UnsolvedError, NotInvertibleError):
    """Equations have several solutions at the point, or none that is found."""

    #: The values at the point of each, if they are all known.
    roots: Sequence[Mapping[Any, Any]] = ()


class UnknownTermsError(SeriesError, ValueError):
    """A degree needs terms that an O(...) stands for."""


class ToleranceError(SeriesError, ValueError):
    """No approximation that was tried meets the tolerance on the whole box."""


class ParseError(SeriesError, ValueError):
    """A text is not a formula."""


class LimitError(SeriesError, ValueError):
    """The input is past one of the documented limits."""


class InputError(SeriesError, ValueError):
    """An argument has the right type and a wrong value."""


class DivergentError(InputError):
    """The terms of an infinite sum are not known to grow in degree."""


class CallError(InputError, TypeError):
    """A numerical function is called with the wrong arguments."""


class RuleError(InputError, TypeError):
    """A user's rule yields or returns the wrong thing, or breaks its promise to be linear."""


class MissingDefinitionError(InputError):
    """A series from `undefined` is read before `define`."""


class NotFiniteError(SeriesError, ValueError):
    """A float is NaN or infinite, as given or after an overflow."""


class DivisionByZeroError(NotInvertibleError, ZeroDivisionError):
    """A divisor is zero."""


class MissingConstantError(NotInvertibleError):
    """A value such as exp(1) or sqrt(2) is not among the coefficients."""


class NotRealError(NotInvertibleError):
    """A function is taken outside its real domain."""


class CoordinateError(SeriesError, IndexError, KeyError):
    """A map has no coordinate of that index or name."""

    __str__ = Exception.__str__  # KeyError would put the message in quotes


class BrokenSourceError(SeriesError, RuntimeError):
    """A user's source can give no further item."""


class StorageError(SeriesError, PicklingError, TypeError):
    """An object cannot be pickled, or a pickle cannot be opened."""


class MissingExtraError(SeriesError, ModuleNotFoundError):
    """A feature needs an optional package that is not installed."""


class ReadingWarning(UserWarning):
    """A text has two honest readings. The message says which was taken."""

    __module__ = SeriesError.__module__


def known_as(name: str) -> Callable[[Class], Class]:
    """Give a private class the name by which messages call its objects: ours, and Python's own."""

    def rename(kind: Class) -> Class:
        kind.__name__ = name
        return kind

    return rename


def _text(value: object, write: Callable[[object], str]) -> str:
    """Return write(value), even where that meets Python's limit on the digits of an int."""
    try:
        return write(value)
    except ValueError:
        if isinstance(value, Rational):
            return str(mpq(int(value.numerator), int(value.denominator)))
        if isinstance(value, list | tuple):
            items = ", ".join(_text(item, repr) for item in value)
            return f"[{items}]" if isinstance(value, list) else f"({items})"
        return f"<{type(value).__name__}>"


def brief(value: object, width: int = 60) -> str:
    """Return `value` as text that is short enough for a message.

    >>> brief("1234567890", width=7)
    '12...90'
    """
    text = _text(value, str)
    half = (width - 3) // 2
    return text if len(text) <= width else f"{text[:half]}...{text[-half:]}"


def brief_repr(value: object, width: int = 60) -> str:
    """Return the same for `repr`, which shows a text in quotes."""
    return brief(_text(value, repr), width)
