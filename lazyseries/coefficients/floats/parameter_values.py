"""Floats as the values of parameters. They are put in exactly, and the result is rounded once."""

from collections.abc import Mapping
from fractions import Fraction

from ...core.domains.base_ring import BaseRing
from ...core.domains.domain import Element
from ...core.domains.element_formulas import read_element
from ...core.domains.exact_numbers import exact, floats_among
from ...core.outside import Storable
from .rings import CC, RR


def _fraction(x: float) -> Element:
    """Return the short number that rounds to x, so that a = 0.1 fails a condition 10*a != 1."""
    return RR.rational(x) or exact(Fraction(repr(x)))


class FloatValues(Storable):
    """The map from a ring with parameters to RR or CC."""

    def __init__(self, source: BaseRing, values: Mapping[str, object]) -> None:
        self.source, self.values = source, dict(values)
        source.require_floats()
        is_complex = source.is_complex or floats_among(values.values()) == "CC"
        self.target = CC if is_complex else RR
        self._wider = source
        if is_complex and not source.is_complex:
            rationals = source.base  # type: ignore[attr-defined]
            gaussian = rationals.extension(f"{'i_' if 'i' in source.names else 'i'}^2 + 1")
            self._wider = gaussian.parameters(source.names)
            if source.has_constants:
                self._wider = self._wider.constants()
        given = {name: self._exact(value) for name, value in values.items()}
        self._numbers, self._put_in = self._wider.specialization(given)
        if left := self._numbers.names:
            raise TypeError(
                f"subs takes floats only for all parameters at once, but {left[0]} is left. Give "
                'it a value too, or give the others as text, where "0.25" is exactly 1/4.'
            )

    def _exact(self, value: object) -> object:
        if floats_among([value]) is None:
            return value
        z, ring = read_element(self.target, value), self._wider
        if not z.imag:
            return _fraction(z.real)
        return ring(_fraction(z.real)) + ring(_fraction(z.imag)) * ring.root(ring(-1), 2)

    def __call__(self, a: Element) -> Element:
        number = self._put_in(self._wider.convert(a))
        return self.target.convert(self.target.rounded(self._numbers, number))
