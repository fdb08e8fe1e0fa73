"""The series that make some equations 0.

The components of the equations are taken in turn. Each is a polynomial in symbols, and past the
first few it is linear, so elimination gives the symbols their values. A degree is handed out once
it has no symbol left, and every equation has been followed far enough to involve it.

Degree 9 of f(x + x^10) - f(x) reads f up to degree 9, but all of that cancels, and degree 10 is the
first to hold a symbol. So the search for a value goes by the symbols that are left in an equation.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from itertools import chain, count
from math import comb

from ..core import limits
from ..core.domains.domain import Element
from ..core.errors import CircularDefinitionError, UnsolvedError, brief
from ..core.polynomials.kernels.kernel import ZERO, Component
from ..core.streams.recipes import highest_valuation
from ..core.streams.rules.literals import Literal
from ..core.streams.stream import Node, Stream, Task
from ..core.walks import postorder
from .shadows import Trial, reach_of
from .symbols import Open, SymbolPolynomial, has_symbols, parts_of, rows_of


class _Progress:
    """How far one equation has been followed."""

    def __init__(self, number: int, stream: Stream) -> None:
        self.number, self.stream, self.degree = number, stream, stream.low
        #: The highest degree of an unknown that it has involved, and its own degree at that time.
        self.reach, self.grown_at = -1, stream.low
        #: The same for the symbols that have not cancelled.
        self.held, self.held_at = -1, stream.low
        #: Whether its last component cannot be 0.
        self.has_failed = False


class Equations(Node):
    """Streams that must be 0. They are built on `Coordinate`s of this node."""

    operands: tuple[Stream, ...]

    def __init__(self, *equations: Stream) -> None:
        super().__init__(equations[0].kernel, equations)
        self._trial = _Trial(self)
        self._progress = [_Progress(k, e) for k, e in enumerate(equations)]
        #: The rows that fix no symbol so far, with the equations that they are from.
        self._waiting: list[tuple[SymbolPolynomial, _Progress, int]] = []
        self._failures: list[tuple[int, str]] = []
        #: By unknown, how far the equations had to be followed for its components so far.
        self._needed: dict[int, int] = {}

    def component(self, unknown: Coordinate, degree: int) -> Task[Component]:
        """Return a component of an unknown, or raise the error that says why there is none."""
        shadow, stuck = self._trial.view(unknown), set[int]()
        # In the heat equation degree n rests on degree 2n, so the bound moves with what was needed.
        last = max(degree, self._needed.get(unknown.index, 0)) + limits.LOOKAHEAD
        for reach in count(degree):
            self._trial.refresh()
            while behind := [
                p for p in self._progress if p.number not in stuck and _is_behind(p, reach)
            ]:
                progress = min(behind, key=lambda p: (p.reach, p.degree))
                try:
                    if (yield from self._advance(progress)):
                        stuck.clear()
                except CircularDefinitionError as error:
                    if error.is_from_leap:  # the leap ends, and that degree is then to be had
                        raise
                    yield from self._trial.gather_conditions()
                    if self._take([], progress):
                        stuck.clear()
                    else:
                        stuck.add(progress.number)
            is_last = reach >= last and not self._looks_further(reach, last, stuck)
            if is_last and self._waits_for_one_sequence():
                self._eliminate(by_polynomials=True)
                self._trial.refresh()
            value = yield shadow, degree
            for blamed, message in self._failures:
                if blamed <= degree or (type(value) is Open and is_last):
                    raise UnsolvedError(f"cannot solve the equations at degree {degree}: {message}")
            if type(value) is not Open:
                self._needed[unknown.index] = max(reach, self._needed.get(unknown.index, 0))
                return value
            if is_last:
                break
        raise self._not_fixed(unknown, degree, value, bool(stuck), reach)

    def _looks_further(self, reach: int, last: int, stuck: set[int]) -> bool:
        """Tell whether the valuations in the equations call for a search past its usual end."""
        n = self.kernel.count
        if self._failures or comb(reach + n, n) - comb(last + n, n) > limits.FURTHER_SYMBOLS:
            return False
        patience = self._highest_valuation + limits.VALUATION_SEARCH
        going = [p for p in self._progress if p.number not in stuck and p.reach >= reach]
        if any(p.held < last and p.degree <= p.held_at + patience for p in going):
            return True
        # A late term may still fix a value, as x^19*(f - 1) does in x*f'' - 19*f' + x^19*(f - 1).
        is_linear = all(len(word) <= 1 for row, _, _ in self._waiting for word in row)
        return is_linear and not stuck and reach < last + self._highest_valuation

    @cached_property
    def _highest_valuation(self) -> int:
        return highest_valuation(self.operands)

    def rests_on_unknowns(self, stream: Stream) -> bool:
        """Tell whether a part of the equations may change with their unknowns."""
        return self._trial.view(stream) is not stream

    def _advance(self, progress: _Progress) -> Task[bool]:
        """Use the next component of an equation. Tell whether that gave a symbol a value."""
        degree, view = progress.degree, self._trial.view(progress.stream)
        value = yield view, degree
        reach = reach_of(view, degree)
        if reach > progress.reach:
            progress.reach, progress.grown_at = reach, degree
        held = max((symbol.degree for word in parts_of(value) for symbol in word), default=-1)
        if held > progress.held:
            progress.held, progress.held_at = held, degree
        has_learned = self._take(rows_of(view.kernel, value).values(), progress)
        progress.degree = degree + 1
        return has_learned

    def _take(self, rows: Iterable[SymbolPolynomial], progress: _Progress) -> bool:
        """Use these rows and the trial's conditions. Tell whether that gave a symbol a value."""
        trial = self._trial
        known = len(trial.knowledge.values)
        new = [(row, progress, progress.degree) for row in (*rows, *trial.conditions)]
        self._waiting = [*self._waiting, *new]
        self._eliminate()
        trial.conditions = []
        trial.refresh()
        return len(trial.knowledge.values) > known

    def _waits_for_one_sequence(self) -> bool:
        """Tell whether there is one symbol for each degree, so that polynomials stay short."""
        unknowns = {symbol.unknown for row, _, _ in self._waiting for symbol in chain(*row)}
        return self.kernel.count == len(unknowns) == 1

    def _eliminate(self, by_polynomials: bool = False) -> None:
        """Use the rows that wait, until a pass through them gives no further symbol a value.

        As a last resort, that value may be a polynomial in lower symbols.
        """
        knowledge = self._trial.knowledge
        while self._waiting:
            known = len(knowledge.values)
            waiting = []
            for given, progress, degree in self._waiting:
                row = knowledge.reduced(given)
                if has_symbols(row) and not self._use(row, by_polynomials):
                    waiting.append((row, progress, degree))
                elif row and not has_symbols(row):
                    self._fail(progress, degree, row[()])
            self._waiting = waiting
            if len(knowledge.values) == known:
                break

    def _use(self, row: SymbolPolynomial, by_polynomials: bool) -> bool:
        """Take the value of a symbol from a row that is linear, or that says c^n = 0."""
        knowledge, domain = self._trial.knowledge, self.kernel.domain
        if len(row) == 1 and domain.is_reduced:
            ((word, c),) = row.items()
            if len(set(word)) == 1:
                row = {word[:1]: c}
        if any(len(word) > 1 for word in row):
            return by_polynomials and knowledge.solve(row, max(chain(*row)))
        symbols = sorted((word[0] for word in row if word), reverse=True)
        return any(knowledge.solve(row, symbol) for symbol in symbols)

    def _is_rounding(self, equation: Stream, degree: int, c: Element) -> bool:
        """Tell whether c is as nothing beside the terms of an equation that others imply."""
        size = 0.0
        for node in postorder(list[Node]([equation]), lambda node: node.operands):
            memo = self._trial.view(node).memo if isinstance(node, Stream) else []
            if degree < len(memo) and (part := parts_of(memo[degree]).get(())):
                size = max(size, self.kernel.norm(part))
        return self.kernel.domain.agree(size + c, size)

    def _fail(self, progress: _Progress, degree: int, c: Element) -> None:
        if not self.kernel.domain.is_exact and self._is_rounding(progress.stream, degree, c):
            return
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
        self, unknown: Coordinate, degree: int, value: Open, is_stuck: bool, reach: int
    ) -> UnsolvedError:
        symbols = {symbol for word in value.parts for symbol in word}
        words = [word for row, _, _ in self._waiting for word in row if symbols & set(word)]
        if any(len(word) > 1 for word in words) or (is_stuck and not words):
            cause = "nonlinear"
            reason = (
                "the equations are not linear in that component, so there may be several roots, "
                "and none is guessed"
            )
            if not words:
                reason += (
                    ". A sum of the P_k, such as a fractional iterate, and a flow never count as "
                    "linear. Your own code counts as linear only in a rule with linear=True"
                )
        elif words:
            cause = "slope"
            reason = f"the slope in that component has no inverse in {self.kernel.domain}"
        else:
            cause = "free"
            reason = "that component is free, since the slope of the equations in it vanishes"
        error = UnsolvedError(
            f"the equations do not fix degree {degree} of unknown {unknown.index}: {reason}. "
            f"Give the components up to it as initial values, as in (f, [1, 1]). {searched(reach)}."
        )
        error.cause, error.unknown, error.degree, error.reach = cause, unknown.index, degree, reach
        places = {(symbol.degree, symbol.unknown) for symbol in symbols}
        if self.kernel.count == 1 and places == {(degree, unknown.index)}:
            rows = (row for row, _, _ in self._waiting if {*chain(*row)} == symbols)
            error.polynomials = [{len(word): c for word, c in row.items()} for row in rows]
        return error


def searched(reach: int) -> str:
    """Return what a verdict on the equations rests on, since a later degree could overturn it."""
    return f"The search ended at degree {reach}"


def _is_behind(p: _Progress, reach: int) -> bool:
    """An equation that has long involved nothing new may never do so."""
    is_idle = p.degree > max(p.grown_at, reach) + limits.VALUATION_SEARCH
    return p.reach < reach and p.degree <= p.stream.high and not (p.has_failed or is_idle)


class Coordinate(Stream):
    """One unknown. Its components from degree `low` to below `end` are those of `initial`."""

    settings = ("index", "low", "end")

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
        if degree < unknown.end:
            return unknown.initial.parts.get(degree, ZERO)
        # With zero divisors, a known value can hide what the symbol in its place would have shown:
        # a = 5*b and a = -2*b fix b modulo 35 only together. So such work is done again in full.
        return super().given(unknown, degree) if self.kernel.domain.is_field else None
