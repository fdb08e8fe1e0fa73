"""The stable name of each kind of node, and its parameters as a pickle holds them.

The names, and what `parameters` returns for each, are part of the stored format.
"""

from __future__ import annotations

import pickle
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, cast

from ..core.domains.domain import Element
from ..core.errors import StorageError, brief
from ..core.inversion import fixed_point, pascal
from ..core.inversion.inverse import Inverse, Solution
from ..core.polynomials import graded
from ..core.polynomials.graded import Graded
from ..core.polynomials.kernels.kernel import Kernel
from ..core.polynomials.keys import Exponents
from ..core.polynomials.space import space_of
from ..core.streams.rules import (
    calculus,
    composition,
    elementary,
    infinite,
    reindexing,
    sources,
    special,
)
from ..core.streams.rules.assumptions import Assuming, Specialized
from ..core.streams.rules.determinant import Determinant
from ..core.streams.rules.literals import Literal
from ..core.streams.rules.missing import NotFiniteTerms, RefusedFormula, UnknownTerms
from ..core.streams.rules.products import Power, Product
from ..core.streams.rules.quotients import ExactQuotient, Quotient
from ..core.streams.rules.roots import DerivedRoot, Root
from ..core.streams.rules.sums import Sum
from ..core.streams.rules.unknowns import Unknown
from ..core.streams.stream import Node, Parameter, Stream
from ..equations.definitions import Undefined
from ..equations.posed import Posed
from ..equations.solver import Coordinate, Equations
from ..series import infinite_formulas
from ..series.algebras import OpenRatios, SeriesRatios
from ..series.items import read_coefficient, read_component
from ..series.operands import require_stream
from ..series.puiseux.algebra import Forms
from ..series.rings import ring_of
from .format_2 import without_poles

_READERS: dict[str, Callable[..., object]] = {
    "components": read_component,
    "coefficients": read_coefficient,
    "terms": require_stream,
}
_ALGEBRAS = {"forms": Forms, "ratios": SeriesRatios, "open ratios": OpenRatios}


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
    "function": elementary.Elementary,
    "taylor remainder": elementary.Remainder,
    "euler": calculus.Euler,
    "derivative": calculus.Derivative,
    "integral": calculus.Integral,
    "mapped": calculus.Mapped,
    "undefined": Undefined,
    "unknown": Unknown,
    "composition": composition.Composition,
    "affine": composition.Affine,
    "higher terms": composition.HigherTerms,
    "determinant": Determinant,
    "system": fixed_point.System,
    "inverse": Inverse,
    "inverse coordinate": fixed_point.FixedPoint,
    "solution": Solution,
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
    "formula sum": infinite_formulas.FormulaSum,
    "formula product": infinite_formulas.FormulaProduct,
    "known product": infinite_formulas.KnownProduct,
    "centred": composition.Centred,
    "reindexed": reindexing.Reindexed,
    "decimated": reindexing.Decimated,
    "rescaled": reindexing.Rescaled,
    "divided by exponent": reindexing.DividedByExponent,
    "polylogarithm": special.Polylogarithm,
    "hypergeometric": special.Hypergeometric,
    "hypergeometric of": special.HypergeometricOf,
    "logarithm of a base": elementary.LogarithmOfBase,
    "unknown terms": UnknownTerms,
    "refused": RefusedFormula,
    "derived root": DerivedRoot,
    "assuming": Assuming,
    "specialized": Specialized,
    "taylor": special.Taylor,
    "special": special.Special,
    "not finite": NotFiniteTerms,
}
NAMES = {kind: name for name, kind in KINDS.items()}
