"""The series that make some equations 0.

The components of the equations are taken in turn. Each is a polynomial in symbols, and past the
first few it is linear, so elimination gives the symbols their values. A degree is handed out once
it has no symbol left, and every equation has been followed far enough to involve it.
"""

from __future__ import annotations

from .... import limits
from ....errors import CircularDefinitionError, UnsolvedError, brief
from ....polynomials.kernels.kernel import ZERO, Component
from ...core.stream import Node, Stream, Task
from ...sources.literals import Literal
from .shadows import Shadow, Trial
from .symbols import Open, Row, rows_of


class _Progress:
    """How far one equation has been followed."""

    def __init__(self, number: int, stream: Stream) -> None:
        self.number, self.stream, self.degree = number, stream, stream.low
        #: The highest degree of an unknown that it has involved, and its own degree at that time.
        self.reach, self.grown_at = -1, stream.low
        #: Whether its last component cannot be 0.
        self.has_failed = False


class Equations(Node):
    """Streams that must be 0. They are built on `Coordinate`s of this node."""

    def __init__(self, *equations: Stream) -> None:
        super().__init__(equations[0].kernel, equations)
        self._trial = _Trial(self)
        self._progress = [_Progress(k, e) for k, e in enumerate(equations)]
        #: The rows that fix no symbol so far, with the equations that they are from.
        self._waiting: list[tuple[Row, _Progress, int]] = []
        self._failures: list[tuple[int, str]] = []

    def component(self, unknown: Coordinate, degree: int) -> Task[Component]:
        """Return a component of an unknown, or raise the error that says why there is none."""
        shadow, stuck = self._trial.view(unknown), set[int]()
        for reach in range(degree, degree + limits.LOOKAHEAD + 1):
            self._trial.refresh()
            while behind := [
                p for p in self._progress if p.number not in stuck and _is_behind(p, reach)
            ]:
                progress = min(behind, key=lambda p: (p.reach, p.degree))
                try:
                    if (yield from self._advance(progress)):
                        stuck.clear()
                except CircularDefinitionError:
                    stuck.add(progress.number)
            value = yield shadow, degree
            for blamed, message in self._failures:
                if blamed <= degree or (type(value) is Open and reach == degree + limits.LOOKAHEAD):
                    raise UnsolvedError(f"cannot solve the equations at degree {degree}: {message}")
            if type(value) is not Open:
                return value
        raise self._not_fixed(unknown, degree, value, bool(stuck))

    def _advance(self, progress: _Progress) -> Task[bool]:
        """Use the next component of an equation. Tell whether that gave a symbol a value."""
        trial, degree, view = self._trial, progress.degree, self._trial.view(progress.stream)
        value, known = (yield view, degree), len(trial.knowledge.values)
        reach = view.reaches.get(degree, -1) if isinstance(view, Shadow) else -1
        rows = [*rows_of(view.kernel, value).values(), *trial.conditions]
        self._waiting = [*self._waiting, *((row, progress, degree) for row in rows)]
        if reach > progress.reach:
            progress.reach, progress.grown_at = reach, degree
        self._eliminate()
        trial.conditions, progress.degree = [], degree + 1
        trial.refresh()
        return len(trial.knowledge.values) > known

    def _eliminate(self) -> None:
        knowledge, known = self._trial.knowledge, -1
        while self._waiting and known < (known := len(knowledge.values)):
            waiting = []
            for given, progress, degree in self._waiting:
                row = knowledge.reduced(given)
                if any(row) and not self._use(row):
                    waiting.append((row, progress, degree))
                elif row and not any(row):
                    self._fail(progress, degree, row[()])
            self._waiting = waiting

    def _use(self, row: Row) -> bool:
        """Take the value of a symbol from a row that is linear, or that says c^n = 0."""
        knowledge, domain = self._trial.knowledge, self.kernel.domain
        if len(row) == 1 and domain.is_reduced and len(set(word := min(row))) == 1:
            row = {word[:1]: row[word]}
        if any(len(word) > 1 for word in row):
            return False
        return any(
            knowledge.solve(row, word[0]) for word in sorted(filter(None, row), reverse=True)
        )

    def _fail(self, progress: _Progress, degree: int, c: Component) -> None:
        text = brief(self.kernel.domain.text(c))
        message = (
            f"equation {progress.number} has a term of degree {degree} with the coefficient "
            f"{text}, and no component that is left can cancel it. Either the initial values "
            "contradict the equations, or these contradict each other, or their slope vanishes "
            "at this degree."
        )
        self._failures.append((progress.reach, message))
        progress.has_failed = True

    def _not_fixed(
        self, unknown: Coordinate, degree: int, value: Open, is_stuck: bool
    ) -> UnsolvedError:
        symbols = {symbol for word in value.parts for symbol in word}
        words = [word for row, _, _ in self._waiting for word in row if symbols & set(word)]
        if any(len(word) > 1 for word in words) or (is_stuck and not words):
            cause = (
                "the equations are not linear in that component, so there may be several roots, "
                "and none is guessed"
            )
        elif words:
            cause = f"the slope in that component has no inverse in {self.kernel.domain}"
        else:
            cause = "that component is free, since the slope of the equations in it vanishes"
        return UnsolvedError(
            f"the equations do not fix degree {degree} of unknown {unknown.index}: {cause}. "
            "Give the components up to it as initial values, as in (f, [1, 1])."
        )


def _is_behind(p: _Progress, reach: int) -> bool:
    """An equation that has long involved nothing new may never do so."""
    is_idle = p.degree > max(p.grown_at, reach) + limits.VALUATION_SEARCH
    return p.reach < reach and p.degree <= p.stream.high and not (p.has_failed or is_idle)


class Coordinate(Stream):
    """One unknown. Its components from degree `low` to below `end` are those of `initial`."""

    def __init__(
        self, equations: Equations, initial: Literal, index: int, low: int, end: int
    ) -> None:
        super().__init__(initial.kernel, (equations, initial), low)
        self.equations, self.initial, self.index, self.end = equations, initial, index, end

    def rule(self, degree: int) -> Task[Component]:
        return self.equations.component(self, degree)


class _Trial(Trial):
    def __init__(self, equations: Equations) -> None:
        super().__init__(equations.kernel)
        self.equations = equations

    def number_of(self, node: Node) -> int | None:
        return node.index if type(node) is Coordinate and node.equations is self.equations else None

    def given(self, unknown: Stream, degree: int) -> Component | None:
        assert isinstance(unknown, Coordinate)
        return (
            unknown.initial.parts.get(degree, ZERO)
            if degree < unknown.end
            else super().given(unknown, degree)
        )
