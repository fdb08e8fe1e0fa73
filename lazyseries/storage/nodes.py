"""Each kind of node as a stable name and plain parameters, and the way back.

The names and the parameters are part of the stored format.
"""

from __future__ import annotations

import pickle
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

from ..domains.base_ring import BaseRing
from ..domains.domain import Domain
from ..domains.foreign import UserRing
from ..errors import StorageError, brief
from ..polynomials import graded
from ..polynomials.graded import Graded
from ..polynomials.kernels.kernel import Kernel
from ..polynomials.space import space_of
from ..puiseux.recipes import Cancelling
from ..series.items import read_coefficient, read_component
from ..series.series import require_stream
from ..streams.arithmetic import calculus, infinite, reindexing
from ..streams.arithmetic.determinant import Determinant
from ..streams.arithmetic.products import Power, Product
from ..streams.arithmetic.quotients import ExactQuotient, Quotient
from ..streams.arithmetic.roots import Root
from ..streams.arithmetic.sums import Sum
from ..streams.arithmetic.unknowns import Unknown
from ..streams.composition import special, substitution
from ..streams.core.stream import Node
from ..streams.elementary import functions
from ..streams.equations import inversion, pascal
from ..streams.equations.definitions import Undefined
from ..streams.equations.implicit.solver import Coordinate, Equations
from ..streams.equations.reversion import Reversion
from ..streams.sources import items as sources
from ..streams.sources.literals import Literal

_READERS: dict[str, Callable[..., Any]] = {
    "components": read_component,
    "coefficients": read_coefficient,
    "terms": require_stream,
}


def stored_domain(domain: BaseRing) -> Domain:
    """Return what stands for a ring in a pickle: a user's own is stored without its wrapper."""
    return domain.wrapped if isinstance(domain, UserRing) else domain


def save_terms(kernel: Kernel, parts: Graded) -> dict[tuple[int, ...], Any]:
    """Return {exponents: coefficient}, which does not depend on how components are packed."""
    return {m: kernel.domain.stored(c) for m, c in graded.terms(kernel, parts).items()}


def load_terms(kernel: Kernel, terms: dict[tuple[int, ...], Any]) -> Graded:
    """Undo `save_terms`."""
    return graded.from_terms(kernel, {m: kernel.domain.convert(c) for m, c in terms.items()})


def _save_reader(read: Any) -> tuple[str, Any]:
    return next(name for name, reader in _READERS.items() if reader is read.func), read.args[0].ring


def _load_reader(saved: tuple[str, Any]) -> Any:
    return partial(_READERS[saved[0]], space_of(saved[1]))


def _function(function: Any) -> Any:
    try:
        pickle.dumps(function)
    except Exception as error:
        raise StorageError(
            f"cannot pickle a series that rests on {brief(repr(function), 100)}: a lambda or a "
            "local function cannot be found again in another process. Define the function at "
            "the top of a module, or pickle f.truncate(order)."
        ) from error
    return function


def _save_iterator(node: sources.IteratorSource) -> tuple[Any, ...]:
    if not node.has_ended:
        raise StorageError(
            "cannot pickle a series that rests on a live generator or iterator, whose state "
            "cannot be saved. Use a function from the top of a module, or a list, or pickle "
            "f.truncate(order)."
        )
    return (_save_reader(node.read),)


def _save_sum(node: Sum) -> tuple[Any, ...]:
    return tuple(node.kernel.domain.stored(node.kernel.coefficient(w)) for w, _ in node.summands)


def _load_sum(kernel: Kernel, operands: Sequence[Any], *weights: Any) -> Sum:
    return Sum(kernel, zip(map(kernel.constant, weights), operands, strict=True))


def _load_system(kernel: Kernel, operands: Sequence[Any], *unknowns: int) -> inversion.System:
    n = len(unknowns)
    return inversion.System(operands[:n], operands[n : 2 * n], unknowns, operands[2 * n :])


class Kind(NamedTuple):
    """load(kernel, operands, *save(node)) builds the node again."""

    type: type[Node]
    save: Callable[[Any], tuple[Any, ...]]
    load: Callable[..., Node]


def _plain(kind: Any, *attributes: str) -> Kind:
    """Return the kind whose constructor takes the operands, and then these attributes."""
    return Kind(
        kind,
        lambda node: tuple(getattr(node, name) for name in attributes),
        lambda kernel, operands, *parameters: kind(*operands, *parameters),
    )


def _named(kind: Any) -> Kind:
    return Kind(
        kind, lambda node: (node.name,), lambda kernel, operands, name: kind(name, *operands)
    )


def _infinite(kind: Any) -> Kind:
    return Kind(
        kind,
        lambda node: (_function(node.term), _save_reader(node.read), node.start),
        lambda kernel, _, term, read, start: kind(kernel, term, _load_reader(read), start),
    )


KINDS = {
    "literal": Kind(
        Literal,
        lambda node: (save_terms(node.kernel, node.parts), node.variable),
        lambda kernel, _, terms, variable: Literal(kernel, load_terms(kernel, terms), variable),
    ),
    "sum": Kind(Sum, _save_sum, _load_sum),
    "product": _plain(Product, "starts"),
    "power": _plain(Power, "n"),
    "quotient": _plain(Quotient),
    "exact quotient": _plain(ExactQuotient),
    "root": _plain(Root, "n"),
    "function": _named(functions.Function),
    "taylor remainder": _named(functions.Remainder),
    "euler": _plain(calculus.Euler),
    "derivative": _plain(calculus.Derivative, "index"),
    "integral": _plain(calculus.Integral, "index"),
    "mapped": Kind(
        calculus.Mapped,
        lambda node: (_function(node.function),),
        lambda kernel, operands, function: calculus.Mapped(kernel, operands[0], function),
    ),
    "undefined": Kind(
        Undefined, lambda node: (node.low,), lambda kernel, _, low: Undefined(kernel, low)
    ),
    "unknown": Kind(Unknown, lambda node: (node.low,), lambda kernel, _, low: Unknown(kernel, low)),
    "composition": _plain(substitution.Composition),
    "affine": _plain(substitution.Affine),
    "higher terms": _plain(substitution.HigherTerms),
    "determinant": _plain(Determinant),
    "system": Kind(inversion.System, lambda node: tuple(node.unknowns), _load_system),
    "inverse": Kind(
        inversion.Inverse,
        lambda node: (node.method, len(node.F)),
        lambda kernel, operands, method, n: inversion.Inverse(method, *operands[:n]),
    ),
    "solution": _plain(inversion.Solution, "index"),
    "reversion": _plain(Reversion),
    "pascal sequence": _plain(pascal.PascalSequence),
    "pascal sum": _plain(pascal.PascalSum, "i"),
    "function source": Kind(
        sources.FunctionSource,
        lambda node: (_function(node.items), _save_reader(node.read)),
        lambda kernel, _, items, read: sources.FunctionSource(kernel, items, _load_reader(read)),
    ),
    "coefficient source": Kind(
        sources.CoefficientSource,
        lambda node: (_function(node.items),),
        lambda kernel, _, items: sources.CoefficientSource(kernel, items),
    ),
    "list source": Kind(
        sources.ListSource,
        lambda node: (list(map(node.kernel.domain.stored, node.items)), _save_reader(node.read)),
        lambda kernel, _, items, read: sources.ListSource(kernel, items, _load_reader(read)),
    ),
    "ended source": Kind(
        sources.IteratorSource,
        _save_iterator,
        lambda kernel, _, read: sources.IteratorSource.ended(kernel, _load_reader(read)),
    ),
    "infinite sum": _infinite(infinite.InfiniteSum),
    "infinite product": _infinite(infinite.InfiniteProduct),
    "equations": _plain(Equations),
    "coordinate": _plain(Coordinate, "index", "low", "end"),
    "centred": _plain(substitution.Centred),
    "cancelling": _plain(Cancelling),
    "reindexed": _plain(reindexing.Reindexed, "stretch", "shift"),
    "decimated": _plain(reindexing.Decimated, "step"),
    "rescaled": Kind(
        reindexing.Rescaled,
        lambda node: (node.kernel.domain.stored(node.c),),
        lambda kernel, operands, c: reindexing.Rescaled(operands[0], kernel.domain.convert(c)),
    ),
    "divided by exponent": _plain(reindexing.DividedByExponent, "first", "q"),
    "polylogarithm": _plain(special.Polylogarithm, "k"),
    "hypergeometric": Kind(
        special.Hypergeometric,
        lambda node: tuple(
            list(map(node.kernel.domain.stored, a)) for a in (node.upper, node.lower)
        ),
        lambda kernel, _, *lists: special.Hypergeometric(
            kernel, *(list(map(kernel.domain.convert, a)) for a in lists)
        ),
    ),
    "hypergeometric of": _plain(special.HypergeometricOf),
}
NAMES = {kind.type: name for name, kind in KINDS.items()}
