"""The paper's bound, for a map F = L + H whose linear part has (L - 1)^m = 0.

Let H start at degree t. Give the variables m levels of weight, from w = m/(t - 1) to w + m - 1, so
that L - 1 raises the level. A term of H has at least the weight t*w = w + m. So D raises the weight
of every monomial by 1 or more, and the terms of P_k have at least the weight w + k. A monomial of
degree s has at most s*(w + m - 1). So P_k has no term up to degree s once

    k > (s - 1)*m/(t - 1) + s*(m - 1).

For m = 1 that is the paper's bound on the coordinate that starts first. For the shear
(x + y, y + x^2), m and t are 2, and degree 2 takes P_0 to P_4:

>>> from lazyseries import expand
>>> [expand(["x + y", "y + x^2"]).pascal_term(k)[0].truncate(3) for k in range(6)]
[x, y, x^2, 2*x*y + y^2, 2*y^2, 0]
"""

from collections.abc import Mapping, Sequence

from .. import limits
from ..domains.base_ring import SLACK
from ..domains.domain import Element
from ..domains.matrices import Matrix
from ..errors import InputError, brief
from ..inversion.linear_part import linear_part
from ..inversion.pascal import PascalSequence, sequence_of
from ..polynomials.kernels.kernel import Kernel
from ..streams.rounding import allowance
from ..streams.rules.literals import variables
from ..streams.rules.sums import subtract, transform
from ..streams.stream import Node, Parameter, Stream, Task


def nilpotency_index(N: Sequence[Stream]) -> Task[int | None]:
    """Return the least m for which the m-th power of the linear part of N is 0, if there is one."""
    domain, columns, most = N[0].kernel.domain, range(len(N)), len(N)
    if not (domain.is_field or domain.is_reduced):  # an entry may be nilpotent, as 2 is modulo 8
        most *= domain.size.bit_length() or limits.EXTENSION_DEGREE
    power = N
    matrices = [(yield from linear_part(N, columns))]
    while not all(domain.vanishes(c) for row in matrices[-1] for c in row.values()):
        if len(matrices) == most:
            return None if domain.is_exact else (yield from _up_to_rounding(N, matrices))
        power = transform(matrices[0], power)
        matrices.append((yield from linear_part(power, columns)))
    return len(matrices)


def _up_to_rounding(N: Sequence[Stream], powers: Sequence[Matrix[Element]]) -> Task[int | None]:
    """Return the first power by which each row has been no more than the errors of N explain."""
    errors = []
    for stream, row in zip(N, powers[0], strict=True):
        errors.append(max((yield from allowance(stream, 1)), SLACK * _largest(row)))
    allowed, left = errors, list(range(len(N)))
    for m, power in enumerate(powers, start=1):
        left = [i for i in left if _largest(power[i]) > allowed[i]]
        if not left:
            return m
        allowed = [sum(abs(c) * errors[j] for j, c in row.items()) for row in power]
    return None


def _largest(row: Mapping[int, Element]) -> float:
    return float(max(map(abs, row.values()), default=0))


class BoundedSequence(PascalSequence):
    """The terms D^k(Id) of an operator D that is nilpotent on the linear forms."""

    _index: int | None = None
    #: The error if it is not, with a place for the linear part.
    refusal: str

    def first_term(self) -> Sequence[Stream]:
        """Return D(Id), or a multiple of it."""
        raise NotImplementedError

    def index(self) -> Task[int]:
        """Return m, or raise."""
        self._index = self._index or (yield from nilpotency_index(self.first_term()))
        if self._index is None:
            domain, columns = self.kernel.domain, range(len(self.F))
            matrix, zero = (yield from linear_part(self.F, columns)), domain.convert(0)
            rows = (", ".join(domain.text(row.get(j, zero)) for j in columns) for row in matrix)
            raise InputError(self.refusal.format(brief(f"[[{'], ['.join(rows)}]]", 200)))
        return self._index

    def check(self) -> Task[None]:
        yield from self.index()

    def bound(self, s: int) -> Task[tuple[int, ...]]:
        m = yield from self.index()
        if m == 1:
            return (yield from super().bound(s))
        t = min((yield from self.orders(s)))
        is_linear = t > s
        mu = m if is_linear else (s - 1) * m // (t - 1) + s * (m - 1) + 1
        return (mu,) * len(self.F)


class UnipotentSequence(BoundedSequence):
    """The very P_k that the inverse and the user see, under this bound."""

    refusal = (
        "cannot take the vector field, or an iterate for a t that is not whole: that needs a "
        "unipotent linear part L, for which a power of L - 1 is 0, but L is {}. For any L, "
        "solve_implicit takes the equation of a fractional iterate, as in "
        'solve_implicit(["f(f(x)) = 4*x + x^2", "f\'(0) = 2"], "f").'
    )

    def __init__(self, *F: Stream) -> None:
        super().__init__(*F)
        self._shared = sequence_of(F)

    @classmethod
    def build(cls, kernel: Kernel, operands: Sequence[Stream], *parameters: Parameter) -> Node:
        return cls(*operands)

    def first_term(self) -> Sequence[Stream]:
        return list(map(subtract, self.F, variables(self.kernel)))

    def term(self, k: int, i: int) -> Stream:
        return self._shared.term(k, i)
