"""A recipe evaluated with symbols for the components of its unknowns that are not yet known.

Each stream that rests on an unknown has a shadow, with a memo of its own. For f = 1 + c*x + ...,
degree 1 of the shadow of f*f is 2*c. Once an equation gives c = 3, that entry becomes 6. So each
component is computed once, only the last few of a memo are open, and no user ever reads one.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from itertools import chain
from math import comb

from ..core import limits
from ..core.domains.base_ring import reciprocal
from ..core.errors import CircularDefinitionError, NotInvertibleError
from ..core.polynomials.kernels.kernel import ZERO, Component, Kernel
from ..core.polynomials.keys import encode
from ..core.polynomials.monomials import of_degree
from ..core.streams.rules.composition import Affine
from ..core.streams.rules.monomial_tree import Substitution
from ..core.streams.rules.products import Product, first_terms
from ..core.streams.rules.quotients import ExactQuotient, Quotient, first_degree
from ..core.streams.stream import Node, Stream, T, Task, constant_term, done
from ..core.walks import postorder
from .promises import Promise
from .symbols import (
    Knowledge,
    Open,
    Symbol,
    SymbolPolynomial,
    from_parts,
    has_symbols,
    parts_of,
    rows_of,
    sum_of_products,
)

#: A product of two open components with more words than this is put off until more is known.
_MOST_WORDS = 20_000


def _not_yet() -> CircularDefinitionError:
    return CircularDefinitionError("a step needs the value of a component that is not yet known")


class Trial:
    """The shadows of one system of unknowns, and what is known of their symbols."""

    def __init__(self, kernel: Kernel) -> None:
        self.kernel, self.knowledge = kernel, Knowledge(kernel.domain)
        #: Equations that must hold for an exact quotient to exist.
        self.conditions: list[SymbolPolynomial] = []
        self.open_shadows: set[Shadow] = set()
        self.promises: list[Promise] = []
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
        is_unknown = self.number_of(stream) is not None
        kinds = (shadow for real, shadow in _SHADOWS.items() if isinstance(stream, real))
        kind = _UnknownShadow if is_unknown else next(kinds, Shadow)
        return self._shadows.setdefault(stream, kind(stream, self))

    def _explore(self, root: Node) -> None:
        def below(node: Node) -> Sequence[Node]:
            if node in self._depends or self.number_of(node) is not None:
                return ()
            return node.inputs()

        nodes = [node for node in postorder([root], below) if node not in self._depends]
        found = {
            n: self.number_of(n) is not None or n.is_unfinished or n.is_promised_linear
            for n in nodes
        }
        is_growing = True
        while is_growing:  # a second pass finds more only through a cycle
            is_growing = False
            for n in nodes:
                if not found[n] and any(found.get(m) or self._depends.get(m) for m in below(n)):
                    found[n] = is_growing = True
        self._depends |= found

    def gather_conditions(self) -> Task[None]:
        """Begin every quotient, since a step that waits for its conditions may come before it."""
        for node, depends in list(self._depends.items()):
            if depends and isinstance(node, Quotient | ExactQuotient):
                with suppress(CircularDefinitionError):
                    yield self.view(node), node.low

    def refresh(self) -> None:
        """Put what is known into every shadow."""
        self.knowledge.settle()
        for shadow in list(self.open_shadows):
            shadow.refresh()
        self.promises = [p for p in self.promises if not p.is_confirmed(self.knowledge)]


class Shadow(Stream):
    """The components of a stream, open or not. This kind is linear in others, or opaque."""

    def __init__(self, real: Stream, trial: Trial) -> None:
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
        return self.noted(degree, (yield from self.value(degree)))

    def noted(self, degree: int, value: Component) -> Component:
        """Return the value of a degree, and note what was read for it and whether it is open."""
        self.reaches[degree] = self._reach
        if type(value) is Open:
            self.trial.open_shadows.add(self)
        return value

    def read(self, view: Stream, degree: int) -> Task[Component]:
        """Return a component of a shadow or a stream, and note how far it reaches."""
        value = view.memo[degree] if 0 <= degree < len(view.memo) else (yield view, degree)
        self._reach = max(self._reach, reach_of(view, min(degree, view.high)))
        return value

    def plainly(self, task: Task[T]) -> Task[T]:
        """Run a task of the real stream on the shadows, where it can take no open component."""
        resume: Callable[[], tuple[Stream, int]] = partial(task.send, None)
        while True:
            try:
                stream, degree = resume()
            except StopIteration as finished:
                return finished.value  # type: ignore[no-any-return]
            try:
                value = yield from self.read(self.trial.view(stream), degree)
                if type(value) is Open:
                    raise _not_yet()
                resume = partial(task.send, value)
            except CircularDefinitionError as error:
                resume = partial(task.throw, error)

    def value(self, degree: int) -> Task[Component]:
        try:
            step = yield from self.plainly(self.real.linear_step(degree))
        except CircularDefinitionError:
            if degree >= len(self.real.memo):
                raise
            return self.real.memo[degree]  # a root after a substitution knows how it starts
        if step is None:
            return (yield self.real, degree)
        requests, total = step
        parts = []
        for stream, place in requests:
            parts.append((yield from self.read(self.trial.view(stream), place)))
        if not any(type(part) is Open for part in parts):
            return total(parts)
        by_word = list(map(parts_of, parts))
        words = dict.fromkeys(chain(*by_word))
        try:
            value = from_parts({w: total([part.get(w, ZERO) for part in by_word]) for w in words})
        except NotInvertibleError:  # it may well exist for the values that the symbols will get
            raise _not_yet() from None
        if self.real.is_promised_linear:
            self.trial.promises.append(Promise(self.real, degree, step, parts, value))
        return value


def reach_of(view: Stream, degree: int) -> int:
    """Return the highest degree of an unknown that a component has looked at, or -1."""
    return view.reaches.get(degree, -1) if isinstance(view, Shadow) else -1


class _UnknownShadow(Shadow):
    def value(self, degree: int) -> Task[Component]:
        kernel, number = self.kernel, self.trial.number_of(self.real)
        self._reach = degree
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

    real: Product

    def __init__(self, real: Product, trial: Trial) -> None:
        super().__init__(real, trial)
        self._lows = [max(f.low, k) for f, k in zip(real.operands, real.starts, strict=True)]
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
        a_start = degree - plain[1] + 1 if plain[1] <= tops[1] else i
        starts = a_start, degree - plain[0] + 1 if plain[0] <= tops[0] else j
        places = {*range(i, starts[0]), *range(degree - starts[1] + 1, degree - j + 1)}
        ks = [k for k in places if degree - tops[1] <= k <= tops[0]]
        pairs = [(a.memo[k], b.memo[degree - k]) for k in ks]
        words = sum(len(x.parts) * len(y.parts) for x, y in pairs if type(x) is type(y) is Open)
        if words > _MOST_WORDS:
            raise _not_yet()
        ends = sum_of_products(self.kernel, pairs)
        if starts not in self._inner:
            inner = Product(a, b, starts)
            inner.low = max(inner.low, degree)  # nobody asks for the degrees below
            self._inner[starts] = inner
        middle = yield self._inner[starts], degree
        if not ends:
            return middle
        one = self.kernel.one
        return sum_of_products(self.kernel, [(one, ends), (one, middle)], are_weights=True)


class _QuotientShadow(Shadow):
    """The recipe of a quotient needs degree 0 of the numerator. Long division can do without."""

    real: Quotient

    def __init__(self, real: Quotient, trial: Trial) -> None:
        super().__init__(real, trial)
        self._long_division: ExactQuotient | None = None

    def value(self, degree: int) -> Task[Component]:
        if self._long_division is None and self.real.definition is None:
            a, b = self.real.operands
            b0 = yield from self.plainly(constant_term(b))
            is_unit = reciprocal(self.kernel.domain, b0) is not None
            if is_unit and type((yield from self.read(self.trial.view(a), 0))) is Open:
                self._long_division = ExactQuotient(a, b)
        if self._long_division is None:
            return (yield from super().value(degree))
        return (yield from self.read(self.trial.view(self._long_division), degree))


class _ExactQuotientShadow(Shadow):
    """That the quotient exists is an equation too: (f - 1)/z says that f starts with 1."""

    real: ExactQuotient

    def __init__(self, real: ExactQuotient, trial: Trial) -> None:
        super().__init__(real, trial)
        self._has_no_pole = False

    def _require_zero_below(self, end: int) -> Task[None]:
        """Ask that the numerator be 0 below a degree, and wait until that is known."""
        a, is_open = self.real.operands[0], False
        for degree in range(a.low, min(end, a.high + 1)):
            part = yield from self.read(self.trial.view(a), degree)
            if type(part) is Open:
                self.trial.conditions += rows_of(self.kernel, part).values()
                is_open = True
        if is_open:
            raise _not_yet()

    def value(self, degree: int) -> Task[Component]:
        if not self._has_no_pole:
            divisor = self.real.operands[1]
            yield from self._require_zero_below(divisor.low)  # which may settle its first term
            v = yield from self.plainly(first_degree(divisor, "divide", "divisor"))
            yield from self._require_zero_below(v)
            self._has_no_pole = True
        stream, lead, v = yield from self.plainly(self.real.division())
        rest = parts_of((yield from self.read(self.trial.view(stream), degree + v)))
        try:
            pairs = {w: self.kernel.divide(part, degree + v, lead, v) for w, part in rest.items()}
        except NotInvertibleError:
            if has_symbols(rest):
                raise _not_yet() from None
            raise
        left_over = from_parts({word: pair[1] for word, pair in pairs.items()})
        self.trial.conditions += rows_of(self.kernel, left_over).values()
        return from_parts({word: pair[0] for word, pair in pairs.items()})


class SubstitutionShadow(Shadow):
    """A sum of coefficients of f times monomials in the arguments, of which both may be open."""

    real: Affine | Substitution

    def __init__(self, real: Stream, trial: Trial) -> None:
        super().__init__(real, trial)
        self._summands: dict[int, list[tuple[Component, Stream]]] = {}

    def value(self, degree: int) -> Task[Component]:
        f, monomials, view = self.real.f, self.real.monomials, self.trial.view
        shift, pairs = self.real.shift, []
        for k in (yield from self.plainly(self.real.degrees(degree))):
            if (summands := self._summands.get(k)) is None:
                part = yield from self.read(view(f), k)
                summands = [
                    (Open({word: weight}) if word else weight, view(monomial))
                    for word, piece in parts_of(part).items()
                    for weight, monomial in monomials.summands(f.kernel, {k - shift: piece})
                ]
                if type(part) is not Open:
                    self._summands[k] = summands
            for weight, monomial in summands:
                pairs.append((weight, (yield from self.read(monomial, degree))))
        return sum_of_products(self.kernel, pairs, are_weights=True)


#: The kinds of stream that are not linear in others, and yet can take open components.
_SHADOWS: dict[type[Stream], type[Shadow]] = {
    Product: _ProductShadow,
    Quotient: _QuotientShadow,
    ExactQuotient: _ExactQuotientShadow,
    Affine: SubstitutionShadow,
    Substitution: SubstitutionShadow,
}
