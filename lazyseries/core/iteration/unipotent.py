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

from collections.abc import Sequence

from .. import limits
from ..errors import InputError, brief
from ..inversion.linear_part import linear_part
from ..inversion.pascal import PascalSequence, sequence_of
from ..polynomials.kernels.kernel import Kernel
from ..streams.rounding import is_negligible
from ..streams.rules.literals import variables
from ..streams.rules.sums import subtract, transform
from ..streams.stream import Node, Parameter, Stream, Task


def nilpotency_index(N: Sequence[Stream]) -> Task[int | None]:
    """Return the least m for which the m-th power of the linear part of N is 0, if there is one.

    Over floats it may be 0 up to rounding, if no power is exactly 0.
    """
    kernel, domain = N[0].kernel, N[0].kernel.domain
    most = len(N)
    if not (domain.is_field or domain.is_reduced):  # an entry may be nilpotent, as 2 is modulo 8
        most *= domain.size.bit_length() or limits.EXTENSION_DEGREE
    matrix = yield from linear_part(N, range(len(N)))
    power, up_to_rounding = N, None
    for m in range(1, most + 1):
        is_zero = is_small = True
        for row in power:
            is_zero = is_zero and kernel.vanishes((yield row, 1))
            is_small = is_small and (yield from is_negligible(row, 1))
        if is_zero:
            return m
        if is_small and up_to_rounding is None:
            up_to_rounding = m
        power = transform(matrix, power)
    return up_to_rounding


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
