"""Components in many variables over numbers and extensions, as FLINT's sparse polynomials."""

from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import compress, repeat
from typing import SupportsInt

from gmpy2 import mpq, mpz

from ..coefficients.letters.embedding import Embedding
from ..coefficients.letters.frames import Frame, Poly, frame_of
from ..coefficients.letters.kernel import QuotientKernel
from ..coefficients.letters.ratios import Ratio
from ..core import extras
from ..core.domains.base_ring import BaseRing
from ..core.domains.domain import Element
from ..core.polynomials.kernels import kronecker
from ..core.polynomials.kernels.kernel import ZERO, Component, Kernel
from ..core.polynomials.kernels.rows import IntegerRow
from ..core.polynomials.keys import Exponents, decode, encode
from ..core.polynomials.monomials import monomial_count

#: So many terms, if they fill half of their degree, may well go to the dense solver and no further.
_LISTED_FROM = 50


@lru_cache(maxsize=64)
def _slots(count: int, degree: int) -> tuple[list[Exponents], list[int]]:
    """Return the exponents in the slots for each place, and the places in FLINT's own order."""
    slots = [exponents[1:] for exponents in _of_degree(count, degree)]
    return slots, sorted(range(len(slots)), key=slots.__getitem__, reverse=True)


@lru_cache(maxsize=256)
def _of_degree(count: int, degree: int) -> list[Exponents]:
    if count == 1:
        return [(degree,)]
    return [(degree - d, *m) for d in range(degree + 1) for m in _of_degree(count - 1, d)]


class Listed(Ratio):
    """A component for or from the dense solver. Its polynomial is made only on demand.

    FLINT takes longer to accept a term from Python than the solver took to find it.
    """

    __slots__ = ("bits", "degree", "length", "row")

    def __init__(self, frame: Frame, row: IntegerRow, degree: int) -> None:
        super().__init__(frame, None, frame.integer(int(row.denominator)))
        del self.top
        self.row, self.degree = row, degree
        self.length = len(row.numerators) - row.numerators.count(0)
        self.bits = kronecker.bits([row.denominator, max(row.numerators), min(row.numerators)])

    def __bool__(self) -> bool:
        return True

    def __getattr__(self, name: str) -> Poly:
        if name != "top":
            raise AttributeError(name)
        slots, _ = _slots(self.frame.context.nvars() + 1, self.degree)
        terms = zip(slots, map(int, self.row.numerators), strict=True)
        self.top = self.frame.context.from_dict(dict(terms))
        return self.top


class NumberKernel(QuotientKernel):
    """For QQ, ZZ and GF(p), where each term of the polynomial is one term of the component."""

    def __init__(self, domain: BaseRing, count: int) -> None:
        self.frame = frame_of(domain.characteristic() or 0, (), count - 1)
        self.has_fractions = domain.is_field and not self.frame.modulus
        super().__init__(domain, count)

    def from_terms(self, terms: Mapping[int, Element]) -> Component:
        if terms.keys() == {0}:
            return Ratio.number(self.frame, terms[0]) if terms[0] else ZERO
        return self._in_flint({decode(key, 0, self.count): c for key, c in terms.items()})

    def from_exponents(self, terms: Mapping[Exponents, Element]) -> Component:
        degree = sum(next(iter(terms), ()))
        if len(terms) >= max(_LISTED_FROM, monomial_count(self.count, degree) // 2):
            values = list(map(terms.get, _of_degree(self.count, degree), repeat(0)))
            row = IntegerRow.of(values) if self.has_fractions else IntegerRow(values, mpz(1))
            return self.from_row(row, degree)
        return self._in_flint(terms)

    def _in_flint(self, terms: Mapping[Exponents, Element]) -> Component:
        slots, frame = [exponents[1:] for exponents in terms], self.frame
        values = list(terms.values())
        numerators, denominator = IntegerRow.of(values) if self.has_fractions else (values, 1)
        top = frame.context.from_dict(dict(zip(slots, map(int, numerators), strict=True)))
        return Ratio(frame, top, frame.integer(int(denominator))) or ZERO

    def by_exponents(self, component: Component, degree: int) -> dict[Exponents, Element]:
        if not component:
            return {}
        monomials: Iterable[Exponents]
        if type(component) is Listed:
            numerators = component.row.numerators
            monomials = compress(_of_degree(self.count, degree), numerators)
            values: Iterable[SupportsInt] = filter(None, numerators)
        else:
            monomials = self._monomials(component.top, degree)
            values = map(int, component.top.coeffs())
        if self.has_fractions:
            numbers = map(mpq, values, repeat(int(component.divisor)))
            return dict(zip(monomials, numbers, strict=True))
        return dict(zip(monomials, map(mpz, values), strict=True))

    def _monomials(self, top: Poly, degree: int) -> Iterable[Exponents]:
        if len(top) == monomial_count(self.count, degree):  # reading exponents is slow
            _, places = _slots(self.count, degree)
            return map(_of_degree(self.count, degree).__getitem__, places)
        slots = (tuple(map(int, m)) for m in top.monoms())
        return ((degree - sum(m), *m) for m in slots)

    def _number(self, numerator: SupportsInt, component: Ratio) -> Element:
        if self.has_fractions:
            return mpq(int(numerator), int(component.divisor))
        return mpz(int(numerator))

    def terms(self, component: Component) -> dict[int, Element]:
        pairs = component.top.terms() if component else ()
        return {encode((0, *map(int, m))): self._number(c, component) for m, c in pairs}

    def to_row(self, component: Ratio, degree: int) -> IntegerRow:
        if type(component) is Listed:
            return component.row
        (slots, places), top = _slots(self.count, degree), component.top
        if len(top) < len(slots):
            terms = top.to_dict()
            numerators = [terms.get(m, 0) for m in slots]
        else:  # reading the exponents would take most of the time
            numerators = [0] * len(slots)
            for place, c in zip(places, top.coeffs(), strict=True):
                numerators[place] = c
        return IntegerRow(list(map(int, numerators)), mpz(int(component.divisor)))

    def from_row(self, row: IntegerRow, degree: int) -> Component:
        if modulus := int(self.frame.modulus):
            row = row.reduced(modulus)
        return Listed(self.frame, row, degree) if any(row.numerators) else ZERO

    def combine(self, weights: Sequence[Component], parts: Sequence[Component]) -> Component:
        if len(parts) == 1 and type(parts[0]) is Listed and weights[0] is self.one:
            return parts[0]
        return super().combine(weights, parts)

    def length(self, component: Component) -> int:
        return component.length if type(component) is Listed else super().length(component)

    def bits(self, component: Component) -> int:
        return component.bits if type(component) is Listed else super().bits(component)

    def footprint(self, component: Component) -> int:
        if type(component) is Listed:
            return Kernel.footprint(self, component)
        return super().footprint(component)

    def coefficient(self, component: Component, key: int = 0) -> Element:
        if not component:
            return self.domain.convert(0)
        return self._number(component.top[decode(key, 0, self.count)[1:]], component)


class ExtensionKernel(QuotientKernel):
    """For an extension, whose roots are letters."""

    def __init__(self, domain: BaseRing, count: int) -> None:
        self.embedding = Embedding(domain)
        self.frame = frame_of(domain.characteristic() or 0, self.embedding.roots)
        super().__init__(domain, count)

    def ratio(self, a: Element) -> Ratio:
        return self.embedding.ratio(a, self.frame)

    def element(self, ratio: Ratio) -> Element:
        return self.embedding.element(ratio)


def flint_kernel(plain: Kernel) -> Kernel | None:
    """Return the kernel that takes the place of one on gmpy2, if FLINT is there."""
    if extras.optional("flint") is None:
        return None
    kind = ExtensionKernel if plain.domain.as_extension() else NumberKernel
    return kind(plain.domain, plain.count)
