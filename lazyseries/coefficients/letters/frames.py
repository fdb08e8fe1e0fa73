"""The letters of a polynomial, and the ring of FLINT polynomials that holds them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property, lru_cache
from typing import Any, SupportsInt, TypeAlias

from gmpy2 import mpq, mpz

from ...core import extras
from ...core.formulas.tree import Name, Number, Operation, Tree
from ...core.loading import load
from .guards import is_quick_to_factor

#: An `fmpz_mpoly`, or in characteristic p an `nmod_mpoly` or an `fmpz_mod_mpoly`.
Poly: TypeAlias = Any
#: A polynomial as {exponents: coefficient}.
LetterTerms: TypeAlias = dict[tuple[int, ...], int]
#: FLINT's integer.
Fmpz: TypeAlias = Any

#: FLINT's faster type holds residues of up to so many bits.
_WORD = 64


class Letter:
    """A parameter, or the root of a monic polynomial in lower letters with integer coefficients.

    `relation` has that polynomial's coefficients from degree 0 up, each as a frame and a
    polynomial. The letter stands for `scale` times what is printed as `name`, which is how
    a root of 2*r^2 - 1 comes to have such a polynomial.
    """

    #: Whether it stands for a formula, how deep that is, and the bits of the numbers in it.
    is_constant, depth, number_bits = False, 0, 0

    def __init__(
        self, name: str, relation: Sequence[tuple[Frame, Poly]] = (), scale: int = 1
    ) -> None:
        self.name, self.relation, self.scale = name, relation, scale
        self.lower: frozenset[Letter] = frozenset(a for frame, _ in relation for a in frame.letters)
        self.height: int = 1 + max((a.height for a in self.lower), default=0) if relation else 0
        #: A root sorts before the letters of its polynomial, so that its power leads there.
        printed = tuple((tuple(a.key for a in frame.letters), str(c)) for frame, c in relation)
        self.key: tuple[Any, ...] = -self.height, name, scale, printed
        self._hash = hash(self.key)
        #: The names of the parameters that its value depends on.
        self.parameters: frozenset[str] = frozenset() if relation else frozenset([name])
        self.is_algebraic: bool = bool(relation) and all(a.is_algebraic for a in self.lower)
        self.tree: Tree = Name(name)
        if scale != 1:
            self.tree = Operation("*", (Number(mpq(scale)), self.tree))

    @property
    def stored(self) -> object:
        """What it stands for, as a pickle holds it."""
        return self.name if self.scale == 1 else f"{mpz(self.scale)}*{self.name}"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Letter) and self.key == other.key

    def __hash__(self) -> int:
        return self._hash


class Frame:
    """The polynomials in `slots` unnamed variables and then some letters, modulo a prime or 0."""

    def __init__(self, modulus: int, letters: tuple[Letter, ...], slots: int) -> None:
        flint = extras.require("flint", "a coefficient with letters")
        self.modulus, self.letters, self.slots = modulus, letters, slots
        self.places = {letter: slots + k for k, letter in enumerate(letters)}
        names = "v", slots + len(letters)
        if modulus:
            kind = flint.nmod_mpoly_ctx if modulus < 2**_WORD else flint.fmpz_mod_mpoly_ctx
            self.context = kind.get(names, modulus=modulus, ordering="lex")
        else:
            self.context = flint.fmpz_mpoly_ctx.get(names, "lex")
        self.integer = flint.fmpz
        self.unit = flint.fmpz(1)

    def constant(self, n: SupportsInt) -> Poly:
        """Return an integer as a polynomial."""
        return self.context.constant(int(n) % self.modulus if self.modulus else int(n))

    def variable(self, letter: Letter) -> Poly:
        """Return a letter as a polynomial."""
        return self.context.gen(self.places[letter])

    def take(self, p: Poly, source: Frame) -> Poly:
        """Return a polynomial of another frame, which uses nothing that this one lacks."""
        if source is self:
            return p
        if p.is_constant():
            return self.constant(p.leading_coefficient() if p else 0)
        places = {k: k for k in range(min(source.slots, self.slots))}
        places |= {k: self.places[a] for a, k in source.places.items() if a in self.places}
        return p.project_to_context(self.context, places)

    @cached_property
    def relations(self) -> list[Poly]:
        """The polynomials that are 0, highest root first. Dividing by each gives a normal form."""
        return [
            sum(self.take(c, frame) * self.variable(a) ** k for k, (frame, c) in enumerate(rows))
            for a in self.letters
            if (rows := a.relation)
        ]

    def letters_in(self, p: Poly) -> list[Letter]:
        """Return the letters that occur in a polynomial, highest first."""
        degrees = p.degrees()[self.slots :]
        return [letter for letter, degree in zip(self.letters, degrees, strict=True) if degree > 0]

    def by_powers(self, p: Poly, letter: Letter) -> list[Poly]:
        """Return the coefficients of a polynomial in one letter, from degree 0 up."""
        variable, result = self.variable(letter), []
        while p:
            p, rest = divmod(p, variable)
            result.append(rest)
        return result

    def nonzero_powers(self, p: Poly, letter: Letter) -> list[tuple[int, Poly]]:
        """Return the nonzero coefficients in one letter, each with the step up to its degree."""
        variable = self.variable(letter)
        result: list[tuple[int, Poly]] = []
        while p:
            step = int(p.term_content().degrees()[self.places[letter]])
            p, rest = divmod(p / variable**step, variable)
            result.append((step + 1 if result else step, rest))
        return result


def squarefree_factors(p: Poly | None) -> list[tuple[Poly, int]]:
    """Return coprime factors with their exponents, the content apart. None stands for 1.

    A primitive polynomial with huge gaps between its degrees is left whole.
    """
    if p and not is_quick_to_factor(p):
        return [(p, 1)]
    return factors_of(p, "factor_squarefree") if p else []


def factors_of(p: Poly, method: str = "factor") -> list[tuple[Poly, int]]:
    """Return the factors that a method of FLINT finds, with their exponents."""
    try:
        return [(f, int(e)) for f, e in getattr(p, method)()[1]]
    except OverflowError:  # python-flint 0.9 cannot sort integer factors with large coefficients
        whole = p.context()
        rational = load("flint").fmpq_mpoly_ctx.get(whole.names(), whole.ordering())
        found = getattr(rational.from_dict(p.to_dict()), method)()[1]
        return [(whole.from_dict({m: c.p for m, c in f.terms()}), int(e)) for f, e in found]


_interned = lru_cache(maxsize=2**10)(Frame)


def frame_of(modulus: int, letters: Iterable[Letter] = (), slots: int = 0) -> Frame:
    """Return the frame with these letters, and with those that their relations need."""
    closed = {other for letter in letters for other in (letter, *letter.lower)}
    return _interned(modulus, tuple(sorted(closed, key=lambda letter: letter.key)), slots)


@lru_cache(maxsize=2**10)
def union(frames: frozenset[Frame]) -> Frame:
    """Return the least frame that holds all these."""
    letters = [letter for frame in frames for letter in frame.letters]
    return frame_of(next(iter(frames)).modulus, letters, max(frame.slots for frame in frames))
