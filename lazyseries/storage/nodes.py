"""The stable name of each kind of node, and its parameters as a pickle holds them.

The names, and what `parameters` returns for each, are part of the stored format.
"""

from __future__ import annotations

import pickle
from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, cast

from ..core.domains.domain import Element
from ..core.errors import StorageError, brief
from ..core.loading import later, member
from ..core.polynomials import graded
from ..core.polynomials.graded import Graded
from ..core.polynomials.kernels.kernel import Kernel
from ..core.polynomials.keys import Exponents
from ..core.polynomials.space import space_of
from ..core.streams.stream import Node, Parameter, Stream
from ..series.rings import ring_of

if TYPE_CHECKING:
    from . import format_2
else:
    format_2 = later("storage.format_2")

_READERS = {
    "components": "series.items.read_component",
    "coefficients": "series.items.read_coefficient",
    "terms": "series.operands.require_stream",
}
_ALGEBRAS = {
    "forms": "series.puiseux.algebra.Forms",
    "ratios": "series.algebras.SeriesRatios",
    "open ratios": "series.algebras.OpenRatios",
}


def path_of(named: Any) -> str:
    """Return the module and the name of a class or a function, as the tables here give them."""
    return f"{named.__module__}.{named.__qualname__}".removeprefix("lazyseries.")


def _key_of(named: Any, table: dict[str, str]) -> str:
    return next(name for name, path in table.items() if path == path_of(named))


def save_terms(kernel: Kernel, parts: Graded) -> dict[Exponents, Element]:
    """Return {exponents: coefficient}, which does not depend on how components are packed."""
    return {m: kernel.domain.stored(c) for m, c in graded.terms(kernel, parts).items()}


def load_terms(kernel: Kernel, terms: dict[Exponents, Element]) -> Graded:
    """Undo `save_terms`."""
    return graded.from_terms(kernel, {m: kernel.domain.convert(c) for m, c in terms.items()})


def _save_reader(read: partial[object]) -> tuple[str, Any]:
    (space,) = read.args
    return _key_of(read.func, _READERS), ring_of(space)


def _load_reader(saved: tuple[str, Any]) -> partial[object]:
    name, ring = saved
    return partial(member(_READERS[name]), space_of(ring))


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
            parameters[place] = _key_of(parameters[place], _ALGEBRAS)
    return tuple(parameters)


def load_node(
    name: str, kernel: Kernel, operands: Sequence[Node], saved: Sequence[Parameter]
) -> Node:
    """Return the node of that kind whose parameters `save_parameters` gave."""
    if name == "cancelling":
        return format_2.without_poles(kernel, cast(Stream, operands[0]), name_of)
    kind: type[Node] = member(KINDS[name])
    parameters = list(saved)
    if "read" in kind.settings:
        place = kind.settings.index("read")
        parameters[place] = _load_reader(parameters[place])
    if "algebra" in kind.settings:
        place = kind.settings.index("algebra")
        parameters[place] = member(_ALGEBRAS[parameters[place]])
    return kind.build(kernel, operands, *parameters)


#: By stored name, the module and the name of each class.
KINDS = {
    "literal": "core.streams.rules.literals.Literal",
    "sum": "core.streams.rules.sums.Sum",
    "product": "core.streams.rules.products.Product",
    "power": "core.streams.rules.products.Power",
    "quotient": "core.streams.rules.quotients.Quotient",
    "exact quotient": "core.streams.rules.quotients.ExactQuotient",
    "root": "core.streams.rules.roots.Root",
    "function": "core.streams.rules.elementary.Elementary",
    "taylor remainder": "core.streams.rules.elementary.Remainder",
    "euler": "core.streams.rules.calculus.Euler",
    "derivative": "core.streams.rules.calculus.Derivative",
    "integral": "core.streams.rules.calculus.Integral",
    "mapped": "core.streams.rules.calculus.Mapped",
    "undefined": "equations.definitions.Undefined",
    "unknown": "core.streams.rules.unknowns.Unknown",
    "composition": "core.streams.rules.composition.Composition",
    "affine": "core.streams.rules.composition.Affine",
    "higher terms": "core.streams.rules.composition.HigherTerms",
    "determinant": "core.streams.rules.determinant.Determinant",
    "system": "core.inversion.fixed_point.System",
    "inverse": "core.inversion.inverse.Inverse",
    "inverse coordinate": "core.inversion.fixed_point.FixedPoint",
    "solution": "core.inversion.inverse.Solution",
    "pascal sequence": "core.inversion.pascal.PascalSequence",
    "pascal term": "core.inversion.pascal.PascalTerm",
    "pascal sum": "core.inversion.pascal.PascalSum",
    "function source": "core.streams.rules.sources.FunctionSource",
    "coefficient source": "core.streams.rules.sources.CoefficientSource",
    "list source": "core.streams.rules.sources.ListSource",
    "ended source": "core.streams.rules.sources.IteratorSource",
    "infinite sum": "core.streams.rules.infinite.InfiniteSum",
    "infinite product": "core.streams.rules.infinite.InfiniteProduct",
    "equations": "equations.solver.Equations",
    "coordinate": "equations.solver.Coordinate",
    "posed equations": "equations.posed.Posed",
    "formula sum": "series.infinite_formulas.FormulaSum",
    "formula product": "series.infinite_formulas.FormulaProduct",
    "known product": "series.infinite_formulas.KnownProduct",
    "centred": "core.streams.rules.composition.Centred",
    "reindexed": "core.streams.rules.reindexing.Reindexed",
    "decimated": "core.streams.rules.reindexing.Decimated",
    "rescaled": "core.streams.rules.reindexing.Rescaled",
    "divided by exponent": "core.streams.rules.reindexing.DividedByExponent",
    "polylogarithm": "core.streams.rules.special.Polylogarithm",
    "hypergeometric": "core.streams.rules.special.Hypergeometric",
    "hypergeometric of": "core.streams.rules.special.HypergeometricOf",
    "logarithm of a base": "core.streams.rules.elementary.LogarithmOfBase",
    "unknown terms": "core.streams.rules.missing.UnknownTerms",
    "refused": "core.streams.rules.missing.RefusedFormula",
    "derived root": "core.streams.rules.roots.DerivedRoot",
    "assuming": "core.streams.rules.assumptions.Assuming",
    "specialized": "core.streams.rules.assumptions.Specialized",
    "taylor": "core.streams.rules.taylor.Taylor",
    "special": "core.streams.rules.special.Special",
    "not finite": "core.streams.rules.missing.NotFiniteTerms",
    "rule": "series.rules.Rule",
    "hadamard": "core.streams.rules.hadamard.Hadamard",
    "weighted": "core.streams.rules.hadamard.Weighted",
    "parameter derivative": "series.parameters.ParameterDerivative",
    "parameters as variables": "series.parameters.ParametersAsVariables",
    "whole iterate": "core.iteration.squaring.WholeIterate",
    "unipotent sequence": "core.iteration.unipotent.UnipotentSequence",
    "iterate": "core.iteration.sums.Iterate",
    "vector field": "core.iteration.sums.VectorField",
    "lie sequence": "core.iteration.flows.LieSequence",
    "flow": "core.iteration.flows.Flow",
    "flow equation": "core.iteration.float_field.FlowEquation",
    "solved field": "core.iteration.float_field.SolvedField",
    "angle": "core.streams.rules.marks.Angle",
    "one-sided": "core.streams.rules.marks.OneSided",
}
_NAMES = {path: name for name, path in KINDS.items()}


def name_of(node: Node) -> str:
    """Return the stored name of the kind of a node."""
    return _NAMES[path_of(type(node))]
