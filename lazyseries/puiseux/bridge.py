"""The ways into a chart: from what a user hands in, and from power series."""

from __future__ import annotations

from collections.abc import Callable
from itertools import repeat
from typing import Any

from ..domains.expressions import is_sympy
from ..domains.numbers import exact
from ..errors import InputError
from ..polynomials.space import space_of
from ..series.expressions import read_formula
from ..series.operations import ALWAYS_CONSTANTS
from ..streams.core.stream import Stream
from . import functions
from .charts import Chart
from .forms import combination, monomial, number
from .recipes import form_of
from .series import PuiseuxSeries, as_puiseux, chart_and_form, meet, widened


def read_value(chart: Chart, value: Any) -> PuiseuxSeries:
    """Return a formula, {exponent: coefficient}, a coefficient or a series in a chart."""
    kernel = chart.kernel
    if isinstance(value, str) or is_sympy(value):
        return PuiseuxSeries(chart, form_of(read_formula(value, chart.space, [chart.recipe()])))
    if type(value) is dict:
        exponents = [
            exact(key[0] if isinstance(key, tuple) and len(key) == 1 else key) for key in value
        ]
        if any(e is None for e in exponents):
            raise TypeError("the keys of the terms of a Puiseux series are integers or fractions")
        terms = map(monomial, repeat(kernel), exponents, map(chart.domain, value.values()))
        return PuiseuxSeries(chart, combination(kernel, [(kernel.one, term) for term in terms]))
    met = meet(PuiseuxSeries(chart, number(kernel, 0)), value)
    if met is None:
        raise TypeError(f"cannot make a series of {chart} from a {type(value).__name__}")
    if met[0] != chart:
        raise InputError(f"cannot convert a series of {met[0]} to {chart}")
    return PuiseuxSeries(chart, met[2])


class Bridge:
    """What power series hand on when their operands or their results have poles or roots."""

    def __init__(self, ring_of: Callable[[Chart], Any]) -> None:
        self.ring_of = ring_of

    def is_puiseux(self, value: object) -> bool:
        return isinstance(value, PuiseuxSeries)

    def agree(self, f: Any, g: PuiseuxSeries, order: Any) -> bool:
        return g.agrees_with(f, order)

    def compose(self, f: Any, *arguments: Any) -> PuiseuxSeries:
        if len(arguments) != 1:
            raise InputError("a Puiseux series can be put only into a series in one variable")
        return as_puiseux(f)(*arguments)

    def local_inverse(self, f: Any, names: Any, method: str) -> Any:
        return as_puiseux(f).local_inverse(names, method)

    def apply(self, name: str, f: PuiseuxSeries, build: Callable[[Stream], Stream]) -> Any:
        if name in ALWAYS_CONSTANTS:
            f = widened(f, space_of(f).domain.with_constants() or space_of(f).domain)
        chart, form = chart_and_form(f)
        return PuiseuxSeries(chart, functions.apply(name, form, build))
