"""A recipe evaluated with symbols for the components of its unknowns that are not yet known.

Each stream that rests on an unknown has a shadow, with a memo of its own. For f = 1 + c*x + ...,
degree 1 of the shadow of f*f is 2*c. Once an equation gives c = 3, that entry becomes 6. So each
component is computed once, only the last few of a memo are open, and no user ever reads one.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from itertools import chain
from math import comb
from typing import Any

from .... import limits
from ....errors import CircularDefinitionError, NotInvertibleError
from ....polynomials.kernels.kernel import ZERO, Component, Kernel
from ....polynomials.kernels.keys import encode
from ....polynomials.monomials import of_degree
from ...arithmetic.infinite import Infinite
from ...arithmetic.products import Product, first_terms
from ...arithmetic.quotients import ExactQuotient
from ...arithmetic.unknowns import Unknown
from ...composition.horner import Horner
from ...composition.substitution import Affine, HigherTerms
from ...composition.tree import Monomials
from ...core.graph import postorder
from ...core.stream import Node, Stream, T, Task, done
from .symbols import Knowledge, Open, Row, Symbol, from_parts, parts_of, rows_of, sum_of_products

#: A product of two open components with more words than this is put off until more is known.
_MOST_WORDS = 20_000


def _not_yet() -> CircularDefinitionError:
    return CircularDefinitionError("a step needs the value of a component that is not yet known")


class Trial:
    """The shadows of one system of unknowns, and what is known of their symbols."""

    def __init__(self, kernel: Kernel) -> None:
        self.kernel, self.knowledge = kernel, Knowledge(kernel.domain)
        #: Equations that must hold for an exact quotient to exist.
        self.conditions: list[Row] = []
        self.open_shadows: set[Shadow] = set()
        self._shadows: dict[Node, Shadow] = {}
        self._depends: dict[Node, bool] = {}

    def number_of(self, node: Node) -> int | None:
        """Return which unknown a node is, if it is one."""
        raise NotImplementedError

    def given(self, unknown: Stream, degree: int) -> Component | None:
        """Return a component of an unknown that needs no symbols."""
        return unknown.memo[degree] if degree < len(unknown.memo) else None

    def view(self, stream: Stream) -> Stream:
        """Return the shadow of a stream, or the stream itself if it rests on no unknown."""
        if (shadow := self._shadows.get(stream)) is not None:
            return shadow
        if stream not in self._depends:
            self._explore(stream)
        if not self._depends[stream]:
            return stream
        return self._shadows.setdefault(stream, _kind_of(stream, self)(stream, self))

    def _explore(self, root: Node) -> None:
        def below(node: Node) -> Sequence[Node]:
            if node in self._depends or self.number_of(node) is not None:
                return ()
            return (
                [node.definition]
                if isinstance(node, Unknown) and node.definition
                else node.operands
            )

        nodes = [node for node in postorder([root], below) if node not in self._depends]
        found = {n: self.number_of(n) is not None or _is_unfinished(n) for n in nodes}
        count = -1
        while count < (count := sum(found.values())):  # more than one pass only through a cycle
            for n in nodes:
                found[n] = found[n] or any(found.get(m) or self._depends.get(m) for m in below(n))
        self._depends |= found

    def refresh(self) -> None:
        """Put what is known into every shadow."""
        self.knowledge.settle()
        for shadow in list(self.open_shadows):
            shadow.refresh()


class Shadow(Stream):
    """The components of a stream, open or not. This kind is linear in others, or opaque."""

    def __init__(self, real: Any, trial: Trial) -> None:
        super().__init__(real.kernel, (), real.low, real.high)
        self.real, self.trial = real, trial
        #: So many entries of the memo, at least, are plain components.
        self.settled = 0
        #: By degree, the highest degree of an unknown that has been looked at.
        self.reaches: dict[int, int] = {}
        self._reach = -1

    def footprint(self, component: Component) -> int:
        parts = parts_of(component)
        return len(parts) * self.kernel.footprint(next(iter(parts.values())))

    def refresh(self) -> None:
        memo = self.memo
        for degree in range(self.plain_count(), len(memo)):
            if type(memo[degree]) is Open:
                memo[degree] = self.trial.knowledge.put_in(self.kernel, memo[degree])
        if self.plain_count() == len(memo):
            self.trial.open_shadows.discard(self)

    def plain_count(self) -> int:
        """Return how many entries from the start are plain components."""
        while self.settled < len(self.memo) and type(self.memo[self.settled]) is not Open:
            self.settled += 1
        return self.settled

    def rule(self, degree: int) -> Task[Component]:
        value = yield from self.value(degree)
        self.reaches[degree] = self._reach
        if type(value) is Open:
            self.trial.open_shadows.add(self)
        return value

    def read(self, view: Stream, degree: int) -> Task[Component]:
        """Return a component of a shadow or a stream, and note how far it reaches."""
        value = view.memo[degree] if 0 <= degree < len(view.memo) else (yield view, degree)
        if isinstance(view, Shadow):
            self._reach = max(self._reach, view.reaches.get(min(degree, view.high), -1))
        return value

    def plainly(self, task: Task[T]) -> Task[T]:
        """Run a task of the real stream on the shadows, where it can take no open component."""
        resume: Any = partial(task.send, None)
        while True:
            try:
                stream, degree = resume()
            except StopIteration as finished:
                return finished.value  # type: ignore[no-any-return]
            try:
                value = yield from self.read(self.trial.view(stream), degree)
                resume = (
                    partial(task.throw, _not_yet())
                    if type(value) is Open
                    else partial(task.send, value)
                )
            except CircularDefinitionError as error:
                resume = partial(task.throw, error)

    def value(self, degree: int) -> Task[Component]:
        step = yield from self.plainly(self.real.linear_step(degree))
        if step is None:
            return (yield self.real, degree)
        parts = []
        for stream, place in step[0]:
            parts.append((yield from self.read(self.trial.view(stream), place)))
        if not any(type(part) is Open for part in parts):
            return step[1](parts)
        by_word = list(map(parts_of, parts))
        words = dict.fromkeys(chain(*by_word))
        try:
            return from_parts({w: step[1]([part.get(w, ZERO) for part in by_word]) for w in words})
        except NotInvertibleError:  # it may well exist for the values that the symbols will get
            raise _not_yet() from None


class _UnknownShadow(Shadow):
    def value(self, degree: int) -> Task[Component]:
        kernel, number, self._reach = self.kernel, self.trial.number_of(self.real), degree
        if (given := self.trial.given(self.real, degree)) is not None:
            return done(given)
        assert number is not None
        one, keys = kernel.domain.convert(1), map(encode, of_degree(degree, kernel.count))
        count = comb(degree + kernel.count - 1, degree)
        limits.require(count, limits.SYMBOLS, "the number of unknown coefficients of one degree")
        parts = {(Symbol(degree, number, key),): kernel.from_terms({key: one}) for key in keys}
        return done(self.trial.knowledge.put_in(kernel, Open(parts)))  # type: ignore[arg-type]


class _ProductShadow(Shadow):
    """Only the few pairs at the two ends of a convolution are open. The rest is a plain product."""

    def __init__(self, real: Product, trial: Trial) -> None:
        super().__init__(real, trial)
        self._lows = [
            max(f.low, start) for f, start in zip(real.operands, real.starts, strict=True)
        ]
        self._inner: dict[tuple[int, int], Product] = {}

    def value(self, degree: int) -> Task[Component]:
        a, b = factors = list(map(self.trial.view, self.real.operands))
        if not (yield from first_terms(factors, self._lows, degree)):
            return ZERO
        i, j = self._lows
        tops = min(degree - j, a.high), min(degree - i, b.high)
        yield from self.read(a, tops[0])
        yield from self.read(b, tops[1])
        plain = [f.plain_count() if isinstance(f, Shadow) else len(f.memo) for f in factors]
        # The inner product starts so late in each factor that it stays clear of the other's end.
        starts = (
            degree - plain[1] + 1 if plain[1] <= tops[1] else i,
            degree - plain[0] + 1 if plain[0] <= tops[0] else j,
        )
        places = {*range(i, starts[0]), *range(degree - starts[1] + 1, degree - j + 1)}
        pairs = [
            (a.memo[k], b.memo[degree - k]) for k in places if degree - tops[1] <= k <= tops[0]
        ]
        if (
            sum(len(parts_of(x)) * len(parts_of(y)) for x, y in pairs if type(x) is type(y) is Open)
            > _MOST_WORDS
        ):
            raise _not_yet()
        ends = sum_of_products(self.kernel, pairs)
        if starts not in self._inner:
            self._inner[starts] = Product(a, b, starts)
        middle, one = (yield from self._inner[starts].rule(degree)), self.kernel.one
        return (
            sum_of_products(self.kernel, [(one, ends), (one, middle)], are_weights=True)
            if ends
            else middle
        )


class _QuotientShadow(Shadow):
    def value(self, degree: int) -> Task[Component]:
        stream, lead, v = yield from self.plainly(self.real.division())
        rest = parts_of((yield from self.read(self.trial.view(stream), degree + v)))
        try:
            pairs = {w: self.kernel.divide(part, degree + v, lead, v) for w, part in rest.items()}
        except NotInvertibleError:
            if any(rest):
                raise _not_yet() from None
            raise
        left_over = from_parts({word: pair[1] for word, pair in pairs.items()})
        self.trial.conditions += rows_of(self.kernel, left_over).values()
        return from_parts({word: pair[0] for word, pair in pairs.items()})


class _SubstitutionShadow(Shadow):
    """A sum of coefficients of f times monomials in the arguments, of which both may be open."""

    def __init__(self, real: Affine | HigherTerms | Horner, trial: Trial) -> None:
        super().__init__(real, trial)
        self._monomials = real.powers if isinstance(real, Horner) else Monomials(real.arguments)
        self._summands: dict[int, list[tuple[Component, Stream]]] = {}

    def _plan(self, degree: int) -> Task[tuple[range, int, Stream | None]]:
        """Return the degrees of f, by how much the exponents are lower, and a stream to add."""
        real = self.real
        if isinstance(real, Horner):
            count = min(real.m, degree // real.v + 1)
            return range(real.s, real.s + count), real.s, real.rest(degree)
        if isinstance(real, Affine):
            return range(1, 2) if degree else range(1), 0, None
        plan = yield from self.plainly(real.plan(degree))
        return (plan, 0, None) if isinstance(plan, range) else (range(0), 0, plan)

    def value(self, degree: int) -> Task[Component]:
        (degrees, shift, rest), view, pairs = (yield from self._plan(degree)), self.trial.view, []
        for k in degrees:
            if (summands := self._summands.get(k)) is None:
                part = yield from self.read(view(self.real.f), k)
                summands = [
                    (Open({word: weight}) if word else weight, view(monomial))
                    for word, piece in parts_of(part).items()
                    for weight, monomial in self._monomials.summands(
                        self.real.f.kernel, {k - shift: piece}
                    )
                ]
                if type(part) is not Open:
                    self._summands[k] = summands
            for weight, monomial in summands:
                pairs.append((weight, (yield from self.read(monomial, degree))))
        if rest is not None:
            pairs.append((self.kernel.one, (yield from self.read(view(rest), degree))))
        return sum_of_products(self.kernel, pairs, are_weights=True)


def _is_unfinished(node: Node) -> bool:
    """Tell whether a node has parts yet to come, which may hold an unknown."""
    return isinstance(node, Infinite) or (isinstance(node, Unknown) and node.definition is None)


def _kind_of(stream: Stream, trial: Trial) -> type[Shadow]:
    if trial.number_of(stream) is not None:
        return _UnknownShadow
    if isinstance(stream, Affine | HigherTerms | Horner):
        return _SubstitutionShadow
    kinds: dict[type, type[Shadow]] = {Product: _ProductShadow, ExactQuotient: _QuotientShadow}
    return kinds.get(type(stream), Shadow)
