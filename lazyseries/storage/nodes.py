"""The stable name of each kind of node, and its parameters as a pickle holds them.

The names, and what `parameters` returns for each, are part of the stored format.
"""

from __future__ import annotations

import pickle
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, cast

from ..domains.domain import Element
from ..errors import StorageError, brief
from ..polynomials import graded
from ..polynomials.graded import Graded
from ..polynomials.kernels.kernel import Kernel
from ..polynomials.kernels.keys import Exponents
from ..polynomials.space import space_of
from ..series import repeated
from ..series.algebras import OpenRatios, Ratios
from ..series.functional import Posed
from ..series.items import read_coefficient, read_component
from ..series.operands import require_stream
from ..series.puiseux.algebra import Forms
from ..series.rings import ring_of
from ..streams.arithmetic import calculus, infinite, reindexing
from ..streams.arithmetic.assumptions import Assuming, Specialized
from ..streams.arithmetic.determinant import Determinant
from ..streams.arithmetic.products import Power, Product
from ..streams.arithmetic.quotients import ExactQuotient, Quotient
from ..streams.arithmetic.roots import DerivedRoot, Root
from ..streams.arithmetic.sums import Sum
from ..streams.arithmetic.unknowns import Unknown
from ..streams.composition import special, substitution
from ..streams.core.stream import Node, Parameter, Stream
from ..streams.elementary import functions
from ..streams.equations import inversion, pascal
from ..streams.equations.definitions import Undefined
from ..streams.equations.implicit.solver import Coordinate, Equations
from ..streams.equations.reversion import Reversion
from ..streams.sources import items as sources
from ..streams.sources.literals import Literal
from ..streams.sources.missing import NotFiniteTerms, Refused, UnknownTerms
from .released import without_poles

_READERS: dict[str, Callable[..., object]] = {
    "components": read_component,
    "coefficients": read_coefficient,
    "terms": require_stream,
}
_ALGEBRAS = {"forms": Forms, "ratios": Ratios, "open ratios": OpenRatios}


def save_terms(kernel: Kernel, parts: Graded) -> dict[Exponents, Element]:
    """Return {exponents: coefficient}, which does not depend on how components are packed."""
    return {m: kernel.domain.stored(c) for m, c in graded.terms(kernel, parts).items()}


def load_terms(kernel: Kernel, terms: dict[Exponents, Element]) -> Graded:
    """Undo `save_terms`."""
    return graded.from_terms(kernel, {m: kernel.domain.convert(c) for m, c in terms.items()})


def _save_reader(read: partial[object]) -> tuple[str, Any]:
    name = next(name for name, reader in _READERS.items() if reader is read.func)
    (space,) = read.args
    return name, ring_of(space)


def _load_reader(saved: tuple[str, Any]) -> partial[object]:
    name, ring = saved
    return partial(_READERS[name], space_of(ring))


def _require_picklable(function: Callable[..., object]) -> None:
    try:
        pickle.dumps(function)
    except Exception as error:
        raise StorageError(
            f"cannot pickle a series that rests on {brief(repr(function), 100)}: a lambda or a "
            "local function cannot be found again in another process. Define the function at "
            "the top of a module, or pickle f.truncate(order)."
        ) from error


def save_parameters(node: Node) -> tuple[Parameter, ...]:
    """Return the parameters of a node. A user's `function` is checked, and a `read` is named."""
    parameters = list(node.parameters(node.kernel.domain.stored))
    for place, setting in enumerate(node.settings):
        if setting == "function":
            _require_picklable(parameters[place])
        elif setting == "read":
            parameters[place] = _save_reader(parameters[place])
        elif setting == "algebra":
            parameters[place] = {kind: name for name, kind in _ALGEBRAS.items()}[parameters[place]]
    return tuple(parameters)


def load_node(
    name: str, kernel: Kernel, operands: Sequence[Node], saved: Sequence[Parameter]
) -> Node:
    """Return the node of that kind whose parameters `save_parameters` gave."""
    if name == "cancelling":
        return without_poles(kernel, cast(Stream, operands[0]), NAMES)
    kind, parameters = KINDS[name], list(saved)
    if "read" in kind.settings:
        place = kind.settings.index("read")
        parameters[place] = _load_reader(parameters[place])
    if "algebra" in kind.settings:
        place = kind.settings.index("algebra")
        parameters[place] = _ALGEBRAS[parameters[place]]
    return kind.build(kernel, operands, *parameters)


KINDS: dict[str, type[Node]] = {
    "literal": Literal,
    "sum": Sum,
    "product": Product,
    "power": Power,
    "quotient": Quotient,
    "exact quotient": ExactQuotient,
    "root": Root,
    "function": functions.Function,
    "taylor remainder": functions.Remainder,
    "euler": calculus.Euler,
    "derivative": calculus.Derivative,
    "integral": calculus.Integral,
    "mapped": calculus.Mapped,
    "undefined": Undefined,
    "unknown": Unknown,
    "composition": substitution.Composition,
    "affine": substitution.Affine,
    "higher terms": substitution.HigherTerms,
    "determinant": Determinant,
    "system": inversion.System,
    "inverse": inversion.Inverse,
    "inverse coordinate": inversion.InverseCoordinate,
    "solution": inversion.Solution,
    "reversion": Reversion,
    "pascal sequence": pascal.PascalSequence,
    "pascal term": pascal.PascalTerm,
    "pascal sum": pascal.PascalSum,
    "function source": sources.FunctionSource,
    "coefficient source": sources.CoefficientSource,
    "list source": sources.ListSource,
    "ended source": sources.IteratorSource,
    "infinite sum": infinite.InfiniteSum,
    "infinite product": infinite.InfiniteProduct,
    "equations": Equations,
    "coordinate": Coordinate,
    "posed equations": Posed,
    "formula sum": repeated.FormulaSum,
    "formula product": repeated.FormulaProduct,
    "known product": repeated.KnownProduct,
    "centred": substitution.Centred,
    "reindexed": reindexing.Reindexed,
    "decimated": reindexing.Decimated,
    "rescaled": reindexing.Rescaled,
    "divided by exponent": reindexing.DividedByExponent,
    "polylogarithm": special.Polylogarithm,
    "hypergeometric": special.Hypergeometric,
    "hypergeometric of": special.HypergeometricOf,
    "logarithm of a base": functions.LogarithmOfBase,
    "unknown terms": UnknownTerms,
    "refused": Refused,
    "derived root": DerivedRoot,
    "assuming": Assuming,
    "specialized": Specialized,
    "taylor": special.Taylor,
    "special": special.Special,
    "not finite": NotFiniteTerms,
}
NAMES = {kind: name for name, kind in KINDS.items()}
