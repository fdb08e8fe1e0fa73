"""A user's rule: a generator like ours, but in public terms.

It yields (series, degree) where ours yield (stream, degree), and is sent a `Polynomial` where ours
are sent a bare component. `Rule` translates each way, so the one scheduler runs both kinds.
"""

from __future__ import annotations

from collections.abc import Callable, Generator, Sequence
from typing import Any

from ..core.domains.base_ring import Homomorphism
from ..core.domains.conditions import joined
from ..core.domains.exact_numbers import Rational, exact, is_float
from ..core.errors import InputError, RuleError, brief
from ..core.polynomials.kernels.kernel import ZERO, Component, Kernel
from ..core.polynomials.polynomial import Polynomial, polynomial
from ..core.polynomials.space import InSpace, Space, space_of
from ..core.streams.recipes import conditions_of
from ..core.streams.rules.sources import UserCode
from ..core.streams.scheduler import run, vet
from ..core.streams.stream import LinearStep, Parameter, Stream, Task, done, request
from .forms import Form
from .items import read_component
from .operands import form_of
from .rings import map_of, ring_of
from .series import Series, series

#: Gives the component that a rule is to be sent for a request.
Answerer = Callable[[Stream, int], Task[Component]]


class Rule(Stream):
    """The components that function(degree, *arguments) returns."""

    settings = ("function", "ring", "arguments", "low", "is_promised_linear")
    #: It takes over those of its inputs, so that a chain of rules is not walked for each answer.
    settles_conditions = True

    def __init__(
        self,
        function: Callable[..., object],
        space: Space,
        arguments: Sequence[object],
        low: int,
        is_linear: bool,
    ) -> None:
        inputs = [form_of(f).stream for argument in arguments for f in _series_in(argument)]
        super().__init__(space.kernel, inputs, low)
        self.function, self.space, self.arguments = function, space, arguments
        self.is_promised_linear = is_linear
        self._user = UserCode()

    def parameters(self, carry: Homomorphism) -> tuple[Parameter, ...]:
        arguments = list(map(_without_streams, self.arguments))
        return self.function, ring_of(self.space), arguments, self.low, self.is_promised_linear

    @classmethod
    def build(cls, kernel: Kernel, operands: Sequence[Stream], *parameters: Parameter) -> Rule:
        function, ring, stored, low, is_linear = parameters
        streams = iter(operands)
        arguments: list[object] = []
        for kind, value, *shape in stored:
            if kind == "series":
                value = series(space_of(value), Form(next(streams), *shape))
            elif kind == "map":
                value = map_of(space_of(value), [next(streams) for _ in range(*shape)])
            arguments.append(value)
        return cls(function, space_of(ring), arguments, low, is_linear)

    @property
    def may_assume_more(self) -> bool:
        return True

    def check(self) -> Task[None]:
        for operand in self.operands:
            self.assume(conditions_of([operand]))
        return done(None)

    def rule(self, degree: int) -> Task[Component]:
        return self._run(degree, request)

    def _run(self, degree: int, answer: Answerer) -> Task[Component]:
        """Run the user's generator from its start, and return what it returns."""
        call = self._user.call
        generator = call(degree, self.function, degree, *self.arguments)
        if not isinstance(generator, Generator):
            if self.operands:
                raise self._error(
                    degree,
                    "it has series to read, so it must be a generator. Ask for each component "
                    "with `part = yield f, degree`.",
                )
            return self._read(generator, degree)
        has_returned, value = call(degree, _resume, generator, None)
        while not has_returned:
            f, number = self._request(value, degree)
            part = yield from self._polynomial(f, number, answer)
            has_returned, value = call(degree, _resume, generator, part)
        return self._read(value, degree)

    def _request(self, value: object, degree: int) -> tuple[Series, Rational]:
        if not (isinstance(value, tuple | list) and len(value) == 2):
            found = f"one {type(value).__name__}"
        elif not isinstance(value[0], Series):
            found = f"a pair whose first item has the type {type(value[0]).__name__}"
        elif is_float(value[1]) or (number := exact(value[1])) is None:
            found = f"a degree of the type {type(value[1]).__name__}"
        else:
            return value[0], number
        raise self._error(
            degree,
            f"it must yield pairs (series, degree), but it yields {found}. Ask with "
            "`part = yield f, degree`, and give the result with `return`.",
        )

    def _polynomial(self, f: Series, number: Rational, answer: Answerer) -> Task[Polynomial]:
        """Return a component of a series. It is 0 for a degree that the series cannot have."""
        space, form = space_of(f), form_of(f)
        stream, place = form.stream, form.degree_of(number)
        if not stream.is_vetted:
            yield from vet(stream)
        part = ZERO if place is None else (yield from answer(stream, place))
        conditions = joined(space.conditions, conditions_of([stream]))
        self.assume(conditions)
        parts = {number if space.side else int(number): part} if part else {}
        return polynomial(space, parts, conditions)

    def _read(self, value: object, degree: int) -> Component:
        if isinstance(value, Polynomial | Series) and space_of(value) != self.space:
            cause = f"it returns terms of {value.ring}, but its own ring is {self.space}."
            raise self._error(degree, f"{cause} Convert them with R(value), or return a dict.")
        advice = "Return the terms of that degree, as a Polynomial or as {exponents: coefficient}."
        try:
            component, conditions = read_component(self.space, value, degree, advice)
        except (TypeError, InputError) as error:
            raise self._error(degree, str(error)) from None
        self.assume(conditions)
        return component

    def _error(self, degree: int, cause: str) -> RuleError:
        function = getattr(self.function, "func", self.function)  # that of a `partial`
        name = getattr(function, "__name__", type(function).__name__)
        return RuleError(f"the rule {brief(name)} fails at degree {degree}: {cause}")

    # The rest serves equations, in which an answer may hold coefficients that are not yet known.

    def linear_step(self, degree: int) -> Task[LinearStep]:
        """A linear rule shows its requests when it is sent zeros. Any other must run as it is."""
        if not self.is_promised_linear:
            component = yield from self.rule(degree)
            return [], lambda _: component
        requests: list[tuple[Stream, int]] = []

        def note(stream: Stream, place: int) -> Task[Component]:
            requests.append((stream, place))
            return done(ZERO)

        if not self.kernel.vanishes((yield from self._run(degree, note))):
            raise self._not_linear(degree, "it returns terms where all its answers are 0")
        return requests, lambda answers: self._run_on(degree, requests, answers)

    def _run_on(
        self, degree: int, requests: Sequence[tuple[Stream, int]], answers: Sequence[Component]
    ) -> Component:
        """Return what the rule makes of other answers to the same requests."""
        expected = [(place, part) for (_, place), part in zip(requests, answers, strict=True)]
        expected.reverse()
        fault = "its requests depend on the answers"

        def answer(stream: Stream, place: int) -> Task[Component]:
            if not expected or expected[-1][0] != place:
                raise self._not_linear(degree, fault)
            return done(expected.pop()[1])

        component = run(self._run(degree, answer))
        if expected:
            raise self._not_linear(degree, fault)
        return component

    def broken_promise(self, degree: int) -> RuleError:
        return self._not_linear(degree, "its result is no linear function of the answers")

    def _not_linear(self, degree: int, cause: str) -> RuleError:
        return self._error(degree, f"it has linear=True, but {cause}. Leave that promise out.")


def _resume(generator: Generator[Any, Any, Any], answer: object) -> tuple[bool, object]:
    """Return whether a generator has returned, and what it has returned or yielded."""
    try:
        return False, generator.send(answer)
    except StopIteration as finished:
        return True, finished.value


def _series_in(argument: object) -> Sequence[Series]:
    """Return a series, or the coordinates of a map."""
    if isinstance(argument, Series):
        return [argument]
    return argument if isinstance(argument, InSpace) and isinstance(argument, Sequence) else []


def _without_streams(argument: Any) -> tuple[object, ...]:
    """Return what `Rule.build` needs of an argument, beside the streams in it."""
    if isinstance(argument, Series):
        _, e, q = form_of(argument)
        return "series", argument.ring, e, q
    if coordinates := _series_in(argument):
        return "map", argument.ring, len(coordinates)
    return "value", argument
