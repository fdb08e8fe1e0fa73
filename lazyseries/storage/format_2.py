"""What only the pickles of earlier releases hold."""

from collections.abc import Callable, Sequence
from typing import Any

from gmpy2 import mpq

from ..core.errors import NotInvertibleError, UndecidableError
from ..core.formulas.tree import Name, Number, Operation, Tree
from ..core.polynomials.kernels.kernel import Kernel
from ..core.streams.rules.literals import constant
from ..core.streams.rules.missing import RefusedFormula
from ..core.streams.rules.special import HypergeometricOf
from ..core.streams.rules.sums import weighted
from ..core.streams.stream import Stream
from ..core.walks import postorder
from ..series.algebras import SeriesRatio, SeriesRatios, checked
from ..series.forms import Form
from ..series.puiseux.algebra import Forms


def without_poles(kernel: Kernel, recipe: Stream, name_of: Callable[[Any], str]) -> Stream:
    """Return a "cancelling" node of format 2: a formula as streams, of which some have poles."""
    leaves: dict[str, Stream] = {}

    def leaf(stream: Stream) -> Tree:
        name = Name(str(len(leaves)))
        leaves[name.name] = stream
        return name

    def tree(node: Any, operands: Sequence[Tree]) -> Tree:
        match name_of(node):
            case "sum" if operands:
                weights = (leaf(constant(kernel, kernel.coefficient(w))) for w, _ in node.summands)
                terms = [Operation("*", pair) for pair in zip(weights, operands, strict=True)]
                return Operation("+", tuple(terms))
            case "product" | "quotient" as kind:
                return Operation("*" if kind == "product" else "/", tuple(operands))
            case "power" | "root" as kind:
                exponent = mpq(node.n) if kind == "power" else mpq(1, node.n)
                return Operation("^", (*operands, Number(exponent)))
            case "function":
                return Operation(node.name, tuple(operands))
            case "polylogarithm":
                return Operation("polylog", (Number(mpq(node.k)), *operands))
            case "hypergeometric of":
                lists = [
                    Operation("list", tuple(leaf(constant(kernel, c)) for c in items))
                    for items in (node.f.upper, node.f.lower)
                ]
                return Operation("hypergeometric", (*lists, *operands))
        return leaf(node)

    def arguments(node: Any) -> Sequence[Stream]:
        return node.arguments if isinstance(node, HypergeometricOf) else node.operands

    trees: dict[Stream, Tree] = {}
    for node in postorder([recipe], arguments):
        trees[node] = tree(node, [trees[operand] for operand in arguments(node)])
    try:
        if kernel.count == 1:
            names = {name: Form(stream) for name, stream in leaves.items()}
            result = Forms(kernel).evaluate([trees[recipe]], names)[0].power_series()
        else:
            ratios = SeriesRatios(kernel)
            given = {name: SeriesRatio(stream) for name, stream in leaves.items()}
            result = ratios.stream(*ratios.evaluate([trees[recipe]], given))
        return weighted((1, checked(result)))  # a new node, which the stored memo goes into
    except (NotInvertibleError, UndecidableError) as error:
        return RefusedFormula(kernel, type(error).__name__, str(error))
