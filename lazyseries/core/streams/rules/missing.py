"""Streams whose components cannot be had."""

from ... import errors
from ...errors import UnknownTermsError
from ...polynomials.kernels.kernel import Component, Kernel
from ..stream import Stream, Task


class UnknownTerms(Stream):
    """The O(x^3) of a formula: zero below degree `low`, and unknown from there on.

    `first` is that degree as the user counts it, which in a Puiseux series is another number.
    """

    settings = ("low", "first")

    def __init__(self, kernel: Kernel, low: int, first: str) -> None:
        super().__init__(kernel, (), low)
        self.first = first

    def rule(self, degree: int) -> Task[Component]:
        raise UnknownTermsError(
            f"this needs terms that are unknown: a series was given only below degree "
            f"{self.first}. Ask for a lower degree, or give more of its terms."
        )


class RefusedFormula(Stream):
    """A formula that is no power series. Like 1/x in code, it says so when it is first read."""

    settings = ("error", "message")

    def __init__(self, kernel: Kernel, error: str, message: str) -> None:
        super().__init__(kernel)
        self.error, self.message = error, message

    def check(self) -> Task[None]:
        raise getattr(errors, self.error)(self.message)

    def rule(self, degree: int) -> Task[Component]:
        return self.check()


class NotFiniteTerms(Stream):
    """The rest of an array from its first NaN or infinity on, which `term` describes."""

    settings = ("low", "term")

    def __init__(self, kernel: Kernel, low: int, term: str) -> None:
        super().__init__(kernel, (), low)
        self.term = term

    def rule(self, degree: int) -> Task[Component]:
        raise errors.NotFiniteError(
            f"a coefficient must be finite, but from_arrays got {self.term}. The degrees below "
            f"{self.low} stay readable."
        )
