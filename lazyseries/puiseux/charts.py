"""The local coordinate u of a Puiseux ring: x - a, a - x, 1/x or -1/x."""

from __future__ import annotations

from typing import Any

from gmpy2 import mpq

from ..domains.base_ring import BaseRing
from ..domains.points import coordinates, side_of_infinity
from ..errors import InputError
from ..polynomials.polynomial import terms_text
from ..polynomials.space import Space, space_of
from ..series.formulas import coordinates_of
from ..streams.arithmetic.quotients import quotient
from ..streams.arithmetic.sums import weighted
from ..streams.core.stream import Stream
from ..streams.sources.literals import constant, variables
from ..syntax.names import read_names
from ..syntax.printing import name_latex
from .forms import Form, monomial


class Chart:
    """A space in one variable, and the side from which its point, or infinity, is approached.

    At infinity the space is around 0. `sign` is -1 below a point, and at minus infinity.
    """

    def __init__(self, space: Space, is_infinite: bool = False, sign: int = 1) -> None:
        if len(space.variables) != 1:
            raise InputError(
                f"poles and roots need one variable, but there are {len(space.variables)}"
            )
        self.space, self.is_infinite, self.sign = space, is_infinite, sign
        self.kernel, self.domain, self.bridge = space.kernel, space.domain, space.bridge
        (self.variable,), (self.a,) = space.variables, space.point

    def widened(self, domain: BaseRing) -> Chart:
        """Return this chart over coefficients that contain its own."""
        return Chart(self.space.widened(domain), self.is_infinite, self.sign)

    def recipe(self) -> Stream:
        """Return x as a recipe in u, which at infinity is no power series."""
        (u,) = variables(self.kernel)
        if self.is_infinite:
            return quotient(constant(self.kernel, self.sign), u)
        if self.sign == 1:
            return coordinates_of(self.space)[0]
        return weighted((self.a, constant(self.kernel, 1)), (-1, u))

    def coordinate_of(self, x: Form) -> Form:
        """Return u, for a value of x."""
        return (x.power(mpq(-1)) if self.is_infinite else x.plus(-1 * self.a)).scaled(self.sign)

    def slope(self) -> Form:
        """Return du/dx."""
        if self.is_infinite:
            return monomial(self.kernel, 2, -self.sign)
        return monomial(self.kernel, 0, self.sign)

    def base(self, latex: bool = False) -> str:
        """Return u as printed, or 1/u at infinity."""
        if self.sign == 1:
            return self.space.bases(latex)[0]
        name = name_latex(self.variable) if latex else self.variable
        value = terms_text(self.domain, [name], {(0,): self.a}, latex)
        return f"-{name}" if self.domain.vanishes(self.a) else f"{value} - {name}"

    def at(self) -> str:
        """Return the point as `at` takes it."""
        return "-inf"[self.sign > 0 :] if self.is_infinite else self.domain.text(self.a)

    def place(self) -> str:
        """Return the point, for a message."""
        return f"{self.variable} = {self.at()}"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Chart) and self._identity() == other._identity()

    def _identity(self) -> object:
        return self.space, self.is_infinite, self.sign

    def __hash__(self) -> int:
        return hash(self._identity())

    def __repr__(self) -> str:
        at = f', at="{self.at()}"' if self.is_infinite else ", below=True" * (self.sign < 0)
        return f"PuiseuxRing({repr(self.space).partition('(')[2][:-1]}{at})"


def read_chart(ring_type: Any, variable: Any, over: Any, at: Any, below: bool) -> Chart:
    """Return the chart that the arguments of `PuiseuxRing` describe."""
    names = read_names(variable)
    side = side_of_infinity(coordinates(names, at)[0]) if len(names) == 1 else 0
    space = space_of(ring_type(names, over, at=None if side else at))
    return Chart(space, bool(side), -1 if below or side < 0 else 1)
