"""The exceptions. Those that `lazyseries` does not export are caught by their bases."""

from __future__ import annotations

from pickle import PicklingError

from gmpy2 import mpz


class SeriesError(Exception):
    """The base of every error that this library raises, a wrong type apart."""


class NotInvertibleError(SeriesError, ArithmeticError, ValueError):
    """An inverse, a quotient or a root provably does not exist."""


class UndecidableError(SeriesError, ValueError):
    """The question cannot be answered with a proof, and a guess is not an answer."""


class CircularDefinitionError(SeriesError, ValueError):
    """A component is defined in terms of itself."""


class UnsolvedError(SeriesError, ValueError):
    """Equations do not fix a degree, or contradict each other there."""


class ParseError(SeriesError, ValueError):
    """A text is not a formula."""


class LimitError(SeriesError, ValueError):
    """The input is past one of the documented limits."""


class InputError(SeriesError, ValueError):
    """An argument has the right type and a wrong value."""


class CallError(InputError, TypeError):
    """A numerical function is called with the wrong arguments."""


class MissingDefinitionError(InputError):
    """A series from `undefined` is read before `define`."""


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


def brief(value: object, width: int = 60) -> str:
    """Return `value` as text that is short enough for a message.

    >>> brief("1234567890", width=7)
    '12...90'
    """
    text = str(mpz(value) if type(value) is int else value)  # Python's str has a limit
    half = (width - 3) // 2
    return text if len(text) <= width else f"{text[:half]}...{text[-half:]}"
