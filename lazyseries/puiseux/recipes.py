"""A recipe that passes through poles or roots, such as 1/tanh(x) - 1/x.

A formula is always read into plain streams. Those that turn out to be no power series are then
taken again: as Puiseux series in one variable, and as fractions in several.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from gmpy2 import mpq

from ..errors import NotInvertibleError
from ..streams.arithmetic.products import Power, Product, power, product
from ..streams.arithmetic.quotients import Quotient, bounded_search, quotient
from ..streams.arithmetic.roots import Root
from ..streams.arithmetic.sums import Combination, Sum
from ..streams.composition.special import HypergeometricOf, Polylogarithm
from ..streams.core.graph import postorder
from ..streams.core.scheduler import pull, run, vet
from ..streams.core.stream import Image, Node, Stream, Task
from ..streams.elementary.functions import Function
from ..streams.sources.literals import constant
from . import functions
from .forms import Form, combination


def _operands(node: Stream) -> Sequence[Stream]:
    return node.arguments if isinstance(node, HypergeometricOf) else node.operands  # type: ignore[return-value]


def _is_series(node: Stream) -> bool:
    try:
        run(vet(node))
    except NotInvertibleError:
        return False
    return True


def _again(node: Stream, u: Stream) -> Stream:
    """Return the function that a node takes, of another argument."""
    if isinstance(node, Function):
        return Function(node.name, u)
    if isinstance(node, Root):
        return Root(u, node.n)
    if isinstance(node, HypergeometricOf):
        return HypergeometricOf(node.f, u)
    assert isinstance(node, Polylogarithm)
    return Polylogarithm(u, node.k)


@bounded_search()
def form_of(recipe: Stream) -> Form:
    """Return the value of a formula in one variable. Its parts that are power series are kept."""
    forms: dict[Stream, Form] = {}
    for node in postorder([recipe], _operands):
        given = [forms[operand] for operand in _operands(node)]
        are_kept = all(
            f.stream is g and not f.e for f, g in zip(given, _operands(node), strict=True)
        )
        forms[node] = Form(node) if are_kept and _is_series(node) else _on_forms(node, *given)
    run(vet(forms[recipe].stream))
    return forms[recipe]


def _on_forms(node: Stream, *given: Form) -> Form:
    if isinstance(node, Sum):
        return combination(
            node.kernel, list(zip((w for w, _ in node.summands), given, strict=True))
        )
    if isinstance(node, Product | Quotient):
        return (Form.times if isinstance(node, Product) else Form.over)(*given)
    if isinstance(node, Power | Root):
        return given[0].power(mpq(node.n) if isinstance(node, Power) else mpq(1, node.n))
    if isinstance(node, Polylogarithm) and node.k <= 0:
        return functions.rational_polylogarithm(node.k, *given)
    names = {Polylogarithm: "polylog", HypergeometricOf: "hypergeometric"}
    name = node.name if isinstance(node, Function) else names[type(node)]
    return functions.apply(name, given[0], partial(_again, node))


def _as_one_fraction(recipe: Stream) -> Stream:
    """Return the value of a formula in several variables, with its division done last."""
    kernel, one = recipe.kernel, constant(recipe.kernel, 1)
    pairs: dict[Stream, tuple[Stream, Stream]] = {}
    for node in postorder([recipe], _operands):
        given = [pairs[operand] for operand in _operands(node)]
        if all(pairs[g] == (g, one) for g in _operands(node)) and _is_series(node):
            pairs[node] = node, one
        elif isinstance(node, Sum):
            top, bottom = constant(kernel, 0), one
            for (weight, _), (a, b) in zip(node.summands, given, strict=True):
                terms = [(kernel.one, product(top, b)), (weight, product(a, bottom))]
                top, bottom = Sum(kernel, terms), product(bottom, b)  # type: ignore[assignment]
            pairs[node] = top, bottom
        elif isinstance(node, Product | Quotient):
            (a, b), (c, d) = given[0], given[1][:: 1 if isinstance(node, Product) else -1]
            pairs[node] = product(a, c), product(b, d)
        elif isinstance(node, Power):
            pairs[node] = power(given[0][0], node.n), power(given[0][1], node.n)
        else:
            pairs[node] = _again(node, quotient(*given[0])), one
    return quotient(*pairs[recipe])


class Cancelling(Combination):
    """A formula whose parts need not be power series, as long as the whole is one."""

    def __init__(self, recipe: Stream) -> None:
        super().__init__(recipe.kernel, [recipe])
        self.recipe = recipe

    @property
    def is_formula(self) -> bool:  # type: ignore[override]
        return self.definition is self.recipe

    def to_vet(self) -> Sequence[Node]:
        return ()

    def check(self) -> Task[None]:
        yield from self.linear_terms()

    def define(self) -> Task[Stream]:
        if _is_series(self.recipe):
            return self.recipe
        is_single = self.kernel.count == 1
        stream = _power_series(self.recipe) if is_single else _as_one_fraction(self.recipe)
        yield from vet(stream)
        return stream

    def substituted(self, image: Image) -> Task[Stream | None]:
        yield from self.linear_terms()
        return image(self.recipe) if self.is_formula else None


def _power_series(recipe: Stream) -> Stream:
    stream = form_of(recipe).power_series()
    pull(stream, 1)  # so that sqrt(x) is refused at once
    return stream


def with_poles(recipe: Stream) -> Stream:
    """Return the recipe of a formula, with leave to pass through poles if it could have any."""
    if recipe.is_polynomial:
        return recipe
    for node in postorder([recipe], _operands):
        is_doubtful = isinstance(node, Function) and node.name in ("tan", "asin", "acos")
        if isinstance(node, Quotient | Root) or (is_doubtful and node.kernel.domain.has_constants):
            return Cancelling(recipe)
    return recipe
