"""Streams that a user's function, list or generator supplies. Each item is asked for once."""

from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import nullcontext
from itertools import chain, islice, repeat
from math import comb
from typing import Any, TypeAlias

from ... import limits, resources
from ...domains.base_ring import Homomorphism
from ...domains.conditions import Conditions
from ...errors import BrokenSourceError, CircularDefinitionError, StorageError
from ...polynomials.kernels.kernel import ZERO, Component, Kernel
from ...polynomials.keys import Exponents, encode
from ...polynomials.monomials import of_degree
from ..stream import UNBOUNDED, Parameter, Stream, T, Task, done

#: What a user gives for one degree or one monomial. Until it is read, it may be anything.
Item: TypeAlias = Any
#: Checks an item and its degree, and returns the component and what it rests on.
ItemReader: TypeAlias = Callable[[Item, int], tuple[Component, Conditions]]

_ASKED, _ENDED = object(), object()


class UserCode:
    """The door through which one stream calls the user's code."""

    def __init__(self) -> None:
        self._last: Generator[object, None, None] | None = None

    def call(self, degree: int, function: Callable[..., T], *arguments: object) -> T:
        """Return function(*arguments), which is needed for `degree`."""
        # Python itself keeps gi_running true to the facts. A flag of ours could be left set.
        if self._last is not None and self._last.gi_running:  # type: ignore[attr-defined]
            raise CircularDefinitionError(
                f"the definition is circular: to supply degree {degree}, a source asks for that "
                "degree of its own series or a later one. It may read only lower degrees."
            )
        self._last = running = _call_once(degree, function, arguments)
        (result,) = running
        return result


def _call_once(
    degree: int, function: Callable[..., T], arguments: tuple[object, ...]
) -> Generator[T, None, None]:
    try:
        # An exception of ours would end a generator for good, so there is no deadline meanwhile.
        with resources.hurry(None) if resources.clock.deadline else nullcontext():
            result = function(*arguments)
    except StopIteration as error:
        raise BrokenSourceError(
            f"a function raised StopIteration at degree {degree}. That does not end a series: "
            "return 0 for the remaining items, or pass a generator."
        ) from error
    except Exception as error:
        note = f"lazyseries was computing the component of degree {degree}"
        if note not in (notes := getattr(error, "__notes__", [])):
            vars(error)["__notes__"] = [*notes, note]  # add_note needs Python 3.11
        raise
    yield result


class UserSource(Stream):
    """A stream with an item from the user for each degree."""

    def __init__(self, kernel: Kernel, high: int = UNBOUNDED) -> None:
        super().__init__(kernel, (), 0, high)
        self._user = UserCode()
        # What the user gave for the degree at hand, until its component is in the memo.
        self._answers: dict[int, list[Item]] = {}

    @property
    def may_assume_more(self) -> bool:
        return len(self.memo) <= self.high

    def rule(self, degree: int) -> Task[Component]:
        self._answers.pop(degree - 1, None)
        answers = self._answers.setdefault(degree, [])
        component, conditions = self._user.call(degree, self.supply, degree, answers)
        self.assume(conditions)
        return done(component)

    def supply(self, degree: int, answers: list[Item]) -> tuple[Component, Conditions]:
        """Return the component and its conditions, asking for what is not yet in `answers`."""
        raise NotImplementedError


class FunctionSource(UserSource):
    """Items from a function of the degree."""

    settings = ("function", "read")

    def __init__(self, kernel: Kernel, function: Callable[[int], Item], read: ItemReader) -> None:
        super().__init__(kernel)
        self.function, self.read = function, read

    def supply(self, degree: int, answers: list[Item]) -> tuple[Component, Conditions]:
        if not answers:
            answers.append(self.function(degree))
        return self.read(answers[0], degree)


class ListSource(UserSource):
    """Items from a finite sequence, which makes a polynomial."""

    settings = ("items", "read")

    def __init__(self, kernel: Kernel, items: Sequence[Item], read: ItemReader) -> None:
        super().__init__(kernel, len(items) - 1)
        self.items, self.read = items, read

    def parameters(self, carry: Homomorphism) -> tuple[Parameter, ...]:
        return list(map(carry, self.items)), self.read

    def supply(self, degree: int, answers: list[Item]) -> tuple[Component, Conditions]:
        return self.read(self.items[degree], degree)


class IteratorSource(UserSource):
    """Items from an iterator. Its end means zeros, and its failure is for good."""

    settings = ("read",)

    def __init__(self, kernel: Kernel, items: Iterator[Item], read: ItemReader) -> None:
        super().__init__(kernel)
        self.read = read
        self._endless = chain(items, repeat(_ENDED))
        self.has_ended = False
        self._failure: BaseException | None = None

    def parameters(self, carry: Homomorphism) -> tuple[Parameter, ...]:
        if not self.has_ended:
            raise StorageError(
                "cannot pickle a series that rests on a live generator or iterator, whose state "
                "cannot be saved. Use a function from the top of a module, or a list, or pickle "
                "f.truncate(order)."
            )
        return (self.read,)

    @classmethod
    def build(
        cls, kernel: Kernel, operands: Sequence[Stream], *parameters: Parameter
    ) -> UserSource:
        """Return a source that has nothing to add to the memo that a pickle gives it."""
        source = cls(kernel, iter(()), *parameters)
        source.has_ended = True
        return source

    def supply(self, degree: int, answers: list[Item]) -> tuple[Component, Conditions]:
        if not answers:
            try:
                # One call into C, so no interrupt can part an item from its record. If the
                # iterator raises, only the mark is left: it would look exhausted from then on.
                answers.extend(chain([_ASKED], islice(self._endless, 1)))
            except BaseException as error:
                self._failure = error
                raise
        if len(answers) == 1:
            cause = type(self._failure).__name__ if self._failure else "an exception"
            raise BrokenSourceError(
                f"the generator of this series raised {cause} at degree {degree}, and Python "
                "cannot resume it. Lower degrees stay readable. A function of the degree, in "
                "place of a generator, is asked again after an error."
            ) from self._failure
        self.has_ended = answers[1] is _ENDED
        return (ZERO, ()) if self.has_ended else self.read(answers[1], degree)


class CoefficientSource(UserSource):
    """Items from a function of the exponents, one for each monomial."""

    settings = ("function",)

    def __init__(self, kernel: Kernel, function: Callable[..., Item]) -> None:
        super().__init__(kernel)
        self.function = function

    def supply(self, degree: int, answers: list[Item]) -> tuple[Component, Conditions]:
        kernel = self.kernel
        count = comb(degree + kernel.count - 1, kernel.count - 1)
        limits.require(count, limits.EXPANSION_TERMS, f"the number of monomials of degree {degree}")
        monomials: list[Exponents] = list(of_degree(degree, kernel.count))
        for exponents in monomials[len(answers) :]:
            answers.append(self.function(*exponents))
        pairs = zip(monomials, answers, strict=True)
        terms = {encode(exponents): kernel.domain(c) for exponents, c in pairs}
        return kernel.from_terms(terms), kernel.domain.conditions_among(terms.values())
