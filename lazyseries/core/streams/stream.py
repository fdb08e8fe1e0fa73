"""What a stream is: a memo, bounds on its degrees, and a rule for the next component."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable, Sequence
from typing import Any, TypeAlias, TypeVar, cast

from .. import limits
from ..domains.base_ring import Homomorphism
from ..domains.conditions import Conditions, joined
from ..domains.domain import Element
from ..limits import Budget
from ..polynomials.graded import Graded
from ..polynomials.kernels.kernel import ZERO, Component, Kernel

T = TypeVar("T")
N = TypeVar("N", bound="Node")

#: A generator that yields (stream, degree) for each component it needs, and is sent that
#: component. Only the scheduler runs one, so no stream ever calls another.
Task: TypeAlias = Generator[tuple["Stream", int], Component, T]
#: Constant weights, and the streams that they multiply.
Linear: TypeAlias = tuple[Sequence[Component], Sequence["Stream"]]
#: Requests for components, and a linear function of the answers.
LinearStep: TypeAlias = tuple[
    Sequence[tuple["Stream", int]], Callable[[Sequence[Component]], Component]
]
#: Terms of a sum, each a weight and the requests for the one or two components that it multiplies.
TermsBehind: TypeAlias = Sequence[tuple[complex, Sequence[tuple["Stream", int]]]]
#: From an operand to its image under a substitution.
Image: TypeAlias = Callable[["Stream"], "Stream"]
#: What a node is made of beside its operands: an exponent, a name, a user's function, ...
Parameter: TypeAlias = Any

#: The `high` of a stream that is not known to be a polynomial.
UNBOUNDED = 2**63
#: Finite bounds stop here. A derivative moves them a little, so one from FAR on is no real degree.
SATURATED, FAR = 2**62, 2**61


def done(value: T) -> Task[T]:
    """Return the task that needs no component, for a rule that has its result at hand."""
    return value
    yield  # never reached, but it makes this a generator


def _unchanged(c: Element) -> Element:
    return c


class Node:
    """A vertex of a recipe. Its operands are older than it is, so they form no cycle.

    A node is its class, its kernel, its operands and its `parameters`. From those `build` makes
    it again, be it from a pickle, on other operands, or over other coefficients.

    A first reading needs only `operands`, `definition` and `check`, and may go on to `Stream`.
    """

    #: The attributes that are its parameters, in the order in which `build` takes them.
    settings: tuple[str, ...] = ()
    #: Whether substitution passes through to the operands.
    is_formula = False
    #: Whether its value at a point follows from those of its operands there, as for a*b or sin(a).
    is_pointwise = False
    #: Whether it takes only sums and products, which every map of coefficient rings respects.
    is_arithmetic = False
    #: Whether a user declared it, to give its definition later.
    is_declared = False
    #: Whether its `linear_step` rests on a user's word. It may then request any stream at all.
    is_promised_linear = False
    #: The components, if this is a polynomial that is given outright.
    parts: Graded | None = None
    #: Which variable it is, if it is given outright as one.
    variable: int | None = None
    #: What it has assumed of the parameters. That is known once it is vetted.
    conditions: Conditions = ()
    #: Whether its conditions take the place of those of its inputs.
    settles_conditions = False
    #: An equal stream in terms of simpler ones. Only these edges can close a cycle.
    definition: Stream | None = None
    #: Whether `recipes.is_finished` has already said so.
    is_seen_finished = False
    #: What `recipes.shared` keeps alive along with this node.
    held: tuple[object, ...] = ()

    def __init__(self, kernel: Kernel, operands: Iterable[Node] = ()) -> None:
        self.kernel = kernel
        self.operands = tuple(operands)
        self.uses = 0  # how many nodes are built on this one
        self.is_vetted = False
        #: What the shortcuts keep for this node, and what those of another have left for it. No
        #: rule looks at either.
        self.shortcuts: Any = None
        self.note: object = None
        for operand in self.operands:
            operand.uses += 1

    def parameters(self, carry: Homomorphism) -> tuple[Parameter, ...]:
        """Return data that no kernel has packed, with each coefficient put through `carry`."""
        return tuple(getattr(self, name) for name in self.settings)

    @classmethod
    def build(cls, kernel: Kernel, operands: Sequence[Any], *parameters: Parameter) -> Node:
        """Return a new node. Most constructors take the operands, or else the kernel, first."""
        constructor: Callable[..., Node] = cls
        return constructor(*(operands or [kernel]), *parameters)

    def rebuilt(
        self: N,
        operands: Sequence[Node],
        kernel: Kernel | None = None,
        carry: Homomorphism = _unchanged,
    ) -> N:
        """Return the same operation on other operands, with nothing computed or assigned.

        `kernel` is that of the result, if it is another, and `carry` takes coefficients there.
        """
        if not operands and kernel is None:
            return self
        return cast(N, self.build(kernel or self.kernel, operands, *self.parameters(carry)))

    @property
    def is_unfinished(self) -> bool:
        """Whether it has `inputs` yet to come."""
        return False

    @property
    def may_assume_more(self) -> bool:
        """Whether a further degree may bring conditions, as an item from a user's code may."""
        return self.is_unfinished

    def assume(self, conditions: Conditions) -> None:
        """Note conditions that have come with a component."""
        if conditions:
            self.conditions = joined(self.conditions, conditions)

    def inputs(self) -> Sequence[Node]:
        """Return the nodes on which the components rest: the operands, or a later definition."""
        return self.operands

    def dependencies(self) -> Sequence[Node]:
        """Return the nodes that the user built this one from."""
        return self.operands

    def to_vet(self) -> Sequence[Node]:
        """Return the dependencies that must be power series for this node to be one."""
        return self.dependencies()

    def check(self) -> Task[None]:
        """Raise if this is no power series at all, as 1/x is not. See `scheduler.vet`."""
        return done(None)


class Stream(Node):
    """The components of a series. Those of degree below `low` or above `high` are zero.

    The bounds come from the recipe alone, never from what has been computed.
    """

    def __init__(
        self, kernel: Kernel, operands: Iterable[Node] = (), low: int = 0, high: int = UNBOUNDED
    ) -> None:
        Node.__init__(self, kernel, operands)
        self.low = low if low < SATURATED else SATURATED
        self.high = high
        self.memo: list[Component] = []
        #: The error that `rounding` has given to the constant term.
        self.constant_error: complex | None = None

    @property
    def is_polynomial(self) -> bool:
        return self.high < UNBOUNDED

    @property
    def is_zero(self) -> bool:
        return self.high < self.low

    @property
    def scalar(self) -> Component | None:
        """The one component, if this is given outright as a constant."""
        return self.parts.get(0, ZERO) if self.parts is not None and self.high <= 0 else None

    def split_constant(self) -> tuple[Component, int] | None:
        """Return a constant term that the recipe gives outright, and the `low` of the rest."""
        return None

    def assign(self, definition: Stream) -> None:
        """Give the definition."""
        definition.uses += 1
        self.definition = definition

    def rule(self, degree: int) -> Task[Component]:
        """Return the component of a degree, when all those below are in the memo.

        A rule may be dropped at any line, and is then started anew. So whatever it keeps
        for later must be valid after each single assignment. By default it is the `linear_step`.
        """
        step = yield from self.linear_step(degree)
        if step is None:
            raise NotImplementedError
        requests, total = step
        parts = []
        for stream, place in requests:
            parts.append((yield stream, place))
        return total(parts)

    def linear_terms(self) -> Task[Linear | None]:
        """Return this stream as a linear combination of others, if it is one."""
        return done(None)

    def linear_step(self, degree: int) -> Task[LinearStep | None]:
        """Return the rule for a degree as a linear function of other components, if it is one."""
        return done(None)

    def broken_promise(self, degree: int) -> Exception:
        """Return the error for a stream that `is_promised_linear`, and turns out not to be."""
        raise NotImplementedError

    def terms_behind(self, degree: int) -> Task[TermsBehind]:
        """Return what a component over floats is the sum of, if that is known. See `rounding`."""
        return done(())

    def footprint(self, component: Component) -> int:
        """Return about the bytes of a nonzero entry of the memo."""
        return self.kernel.footprint(component)

    def substituted(self, image: Image) -> Task[Stream | None]:
        """Return this operation on the images of its operands, if that is the image of it."""
        if not (self.is_formula and self.operands):
            return done(None)
        images = [image(cast(Stream, operand)) for operand in self.operands]
        return done(self.rebuilt(images, images[0].kernel))

    def ingredients(self) -> Task[Sequence[Stream]]:
        """Return the streams whose expansions `expand` takes. Only polynomials are asked."""
        limits.require(self.high, limits.STREAM_DEGREE, "the degree of a stream")
        yield self, self.high
        return ()

    def expand(self, ingredients: Sequence[Graded], budget: Budget) -> Graded:
        """Return the whole polynomial."""
        return {degree: part for degree, part in enumerate(self.memo) if part}


def degree_bound(bound: int, *operands: Stream) -> int:
    """Return `bound` if the operands are all polynomials, and no bound if they are not."""
    for stream in operands:
        if stream.high >= UNBOUNDED:
            return UNBOUNDED
    return min(bound, SATURATED)


def request(stream: Stream, degree: int) -> Task[Component]:
    """Return the task that asks for one component."""
    return (yield stream, degree)


def constant_term(stream: Stream) -> Task[Element]:
    """Return the component of degree 0 as an element."""
    return stream.kernel.coefficient((yield stream, 0))


def valuation(
    streams: Sequence[Stream], start: int, end: int, proved: bool = False
) -> Task[int | None]:
    """Return the least degree in range(start, end) at which some stream is not zero.

    Unless it is to be `proved`, that is a lower bound: sin(1)^2 + cos(1)^2 - 1 counts as nonzero.
    """
    start = max(start, min(stream.low for stream in streams))
    for degree in range(start, min(end, max(stream.high for stream in streams) + 1)):
        for stream in streams:
            part = yield stream, degree
            if part and not (proved and stream.kernel.vanishes(part)):
                return degree
    return None
