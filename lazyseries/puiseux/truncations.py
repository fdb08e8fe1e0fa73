"""A finite sum of terms with rational exponents."""

from __future__ import annotations

from typing import Any

from .. import extras
from ..domains.base_ring import NoCoefficient
from ..domains.domain import Element
from ..domains.numbers import Rational
from ..domains.rationals import QQ
from ..polynomials.polynomial import terms_text
from .charts import Chart


class Truncation(NoCoefficient):
    """The first terms of a Puiseux series. Its ring turns it into a series again."""

    __slots__ = ("_chart", "_terms")

    def __init__(self, chart: Chart, terms: dict[Rational, Element]) -> None:
        self._chart, self._terms = chart, terms

    def to_dict(self) -> dict[tuple[Rational], Element]:
        """Return a new dict {(exponent,): coefficient}, with keys like those of a `Polynomial`."""
        return {(e,): c for e, c in self._terms.items()}

    def to_sympy(self) -> Any:
        """Return a SymPy expression in the variable itself."""
        sympy, chart = extras.require("sympy", "to_sympy()"), self._chart
        base = chart.sign * (sympy.Symbol(chart.variable) - chart.domain.to_sympy(chart.a))
        powers = ((QQ.to_sympy(-e if chart.is_infinite else e), c) for e, c in self._terms.items())
        return sympy.Add(*(chart.domain.to_sympy(c) * base**e for e, c in powers))

    _sympy_ = to_sympy

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Truncation):
            return NotImplemented if self._terms.keys() - {0} else self._terms.get(0, 0) == other
        return (self._chart, self._terms) == (other._chart, other._terms)

    def __hash__(self) -> int:
        return hash(frozenset(self._terms) if self._terms.keys() - {0} else self._terms.get(0, 0))

    def __bool__(self) -> bool:
        return bool(self._terms)

    def __repr__(self) -> str:
        return truncation_text(self)

    def _repr_latex_(self) -> str:
        return f"${truncation_text(self, latex=True)}$"


def data_of(p: Truncation) -> tuple[Chart, dict[Rational, Element]]:
    """Undo the constructor."""
    return p._chart, p._terms


def truncation_text(p: Truncation, latex: bool = False) -> str:
    """Return a truncation as a formula that parses back, or as LaTeX."""
    chart = p._chart
    terms = {(-e if chart.is_infinite else e,): c for e, c in p._terms.items()}
    return terms_text(chart.domain, [chart.base(latex)], terms, latex)
