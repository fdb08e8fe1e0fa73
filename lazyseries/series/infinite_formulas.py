"""The infinite sums and products of formulas. A term is evaluated when a degree first needs it."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from math import floor, lcm
from typing import Any, NamedTuple

from gmpy2 import mpq

from ..core.domains.algebra import Operand
from ..core.domains.sympy_trees import as_written
from ..core.errors import DivergentError, InputError, NotInvertibleError, brief
from ..core.formulas.printing import tree_text
from ..core.formulas.tree import Flat, Number, Operation, Tree, flattened, names_in, unflattened
from ..core.polynomials.kernels.kernel import Kernel
from ..core.streams.recipes import conditions_of
from ..core.streams.rules.products import product
from ..core.streams.scheduler import vet
from ..core.streams.stream import LinearStep, Parameter, Stream, Task
from .forms import Form, FormAlgebra
from .growth import Growth, Proof

Maker = Callable[[Kernel], FormAlgebra[Any]]
#: So many terms past the early ones show which fractions the exponents have.
_SAMPLE = 4


class Summation(NamedTuple):
    """The terms of a sum or a product, as plain data."""

    formula: Flat
    #: The name of the index.
    letter: str
    first: int
    #: The name of each operand, with the e and the q of its form.
    names: tuple[tuple[str, mpq, int], ...]
    #: The indices of outer sums.
    numbers: dict[str, mpq]
    #: From this index on, a term matters only from the exponent on that this polynomial gives.
    start: int
    growth: tuple[mpq, ...]
    #: Those of the form of the result.
    e: mpq = mpq(0)
    q: int = 1


class FormulaSum(Stream):
    """The sum of the terms, in which the names stand for the operands."""

    settings = ("algebra", "terms")

    def __init__(
        self, kernel: Kernel, operands: Sequence[Stream], algebra: Maker, terms: Summation
    ) -> None:
        super().__init__(kernel, operands)
        self.algebra, self.terms, self._plan = algebra, tuple(terms), terms
        self._tree, self._growth = unflattened(terms.formula), Growth(*terms.growth)
        pairs = zip(terms.names, operands, strict=True)
        self._forms = {name: Form(stream, e, q) for (name, e, q), stream in pairs}
        self._streams: list[Stream] = []

    @classmethod
    def build(cls, kernel: Kernel, operands: Sequence[Stream], *parameters: Parameter) -> Stream:
        algebra, terms = parameters
        return cls(kernel, operands, algebra, Summation(*terms))

    @property
    def is_unfinished(self) -> bool:
        return bool(self.kernel.domain.names)  # a later term may bring a condition

    def term(self, k: int) -> Form:
        """Return a term."""
        algebra, plan = self.algebra(self.kernel), self._plan
        names = {name: algebra.from_form(form) for name, form in self._forms.items()}
        try:
            known = {**names, **plan.numbers, plan.letter: mpq(k)}
            (value,) = algebra.evaluate([self._tree], known)
            return algebra.as_form(value)
        except NotInvertibleError as error:
            raise type(error)(f"in the term with {plan.letter} = {k}: {error}") from None

    def first_terms(self) -> list[Form]:
        """Return the terms that come before the bound on their growth holds, and a few more."""
        return list(map(self.term, range(self._plan.first, self._plan.start + _SAMPLE)))

    def _stream(self, k: int) -> Stream:
        form, plan = self.term(k), self._plan
        if plan.q % lcm(form.q, int((form.e - plan.e).denominator)):
            raise InputError(
                f"the term with {plan.letter} = {k} has finer exponents than the first terms, and "
                "those of a series have one denominator. Give a last index."
            )
        return form.written_with(plan.e, plan.q)

    def terms_for(self, degree: int) -> Task[list[Stream]]:
        """Return the terms from the first to the last that matters in a degree, or further."""
        plan, streams = self._plan, self._streams
        exponent = plan.e + mpq(degree, plan.q)
        while (k := plan.first + len(streams)) < plan.start or self._growth(k) <= exponent:
            stream = self._stream(k)
            yield from vet(stream)
            if self.kernel.domain.names:
                self.assume(conditions_of([stream]))
            if k == plan.first + len(streams):  # unless vetting has come this way meanwhile
                streams.append(stream)
        return streams

    def linear_step(self, degree: int) -> Task[LinearStep]:
        terms = [t for t in (yield from self.terms_for(degree)) if t.low <= degree <= t.high]
        weights = [self.kernel.one] * len(terms)
        return [(term, degree) for term in terms], partial(self.kernel.combine, weights)


class FormulaProduct(FormulaSum):
    """Their product. It keeps the partial products, of which a degree reads the last."""

    _products: tuple[Stream, ...] = ()

    def linear_step(self, degree: int) -> Task[LinearStep]:
        for term in (yield from self.terms_for(degree))[len(self._products) :]:
            self._products += (product(self._products[-1], term) if self._products else term,)
        return [(self._products[-1], degree)], partial(self.kernel.combine, [self.kernel.one])


class KnownProduct(FormulaProduct):
    """A product in the variables alone, whose factors start at least one degree apart."""

    @property
    def early(self) -> int:
        """After so many factors, the k-th is 1 below degree k, as in `SeriesRing.product`."""
        return self._plan.start - self._plan.first


def infinite(
    algebra: FormAlgebra[Any],
    maker: Maker,
    node: Operation,
    first: int,
    given: Mapping[str, Operand],
) -> Form:
    """Return a sum or a product from a first index on, if its terms are proved to grow."""
    body, index = node.operands[0], tree_text(node.operands[1])
    is_sum, used = node.name == "sum", names_in([body]) - {index}
    names = {x: a for x, a in given.items() if x in used}
    proof = Proof(algebra, names, first)
    excess: Tree = body if is_sum else Operation("+", (body, Number(mpq(-1))))
    growth = proof.growth(excess, index)
    if growth is None:
        raise _divergent(node, index)
    numbers = {x: a for x, a in names.items() if isinstance(a, mpq)}
    forms = {x: form for x, form in proof.forms.items() if x not in numbers}
    exponents = tuple((x, mpq(form.e), form.q) for x, form in forms.items())
    start = max(proof.start, first + 1)
    terms = Summation(flattened(body), index, first, exponents, numbers, start, growth.coefficients)
    streams = [form.stream for form in forms.values()]
    kernel, kind = streams[0].kernel, FormulaSum if is_sum else FormulaProduct
    early = kind(kernel, streams, maker, terms).first_terms()
    if not is_sum and any(form.e < 0 and form.has_pole() for form in early):
        raise InputError("a factor of an infinite product has a pole. Write it before the product.")
    e = mpq(min(0, *(floor(form.e) for form in early)) if is_sum else 0)
    q = lcm(*(lcm(form.q, int(form.e.denominator)) for form in early))
    are_apart = q * (growth(start + 1) - growth(start)) >= 1
    if not is_sum and are_apart and all(stream.is_polynomial for stream in streams):
        kind = KnownProduct
    return Form(kind(kernel, streams, maker, terms._replace(e=e, q=q)), e, q)


def _divergent(node: Operation, index: str) -> DivergentError:
    term = brief(tree_text(as_written(node.operands[0])))
    needed = "terms" if node.name == "sum" else "factors, less 1,"
    return DivergentError(
        f"an infinite {node.name} needs {needed} that grow in degree with {index}, as x^{index} "
        f"does at x = 0. Here {term} does not grow, or its formula does not show it. Give a last "
        f"index, or take a point where they do, or use SeriesRing.{node.name}."
    )
