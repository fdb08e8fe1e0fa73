"""A letter that stands for pi, a function of elements, or a root of one."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from hashlib import blake2b

from ...core import limits
from ...core.formulas.functions.table import FUNCTIONS
from ...core.formulas.tree import Name, Number, Operation, Tree, fold
from .frames import Letter
from .ratios import Ratio

#: The `function` of a root.
ROOT = "root"
#: A tree as a pickle holds it: a name, an `mpq`, or (operation, *operands).
Stored = object


class Constant(Letter):
    """function(*arguments), or the root of that `index` of its one argument.

    `tree` is its formula, from which come its value, its text and its image under `subs`. If a
    power of it is a polynomial in other letters, that is `power`, of the exponent `degree`.
    Any other monic polynomial that it is a root of is `relation`.
    """

    is_constant = True

    def __init__(
        self,
        function: str,
        arguments: Sequence[Ratio],
        tree: Tree,
        index: int = 1,
        power: Ratio | None = None,
        degree: int = 0,
        relation: Sequence[Ratio] = (),
    ) -> None:
        self.function, self.arguments, self.index = function, tuple(arguments), index
        self.power = power = None if power is None else power.narrowed()
        if power is not None:
            zero, one = Ratio.number(power.frame, 0), Ratio.number(power.frame, 1)
            relation = [-power, *[zero] * (degree - 1), one]
        rows = [(c.frame, c.top) for c in relation]
        identity = repr([index, *(argument.identity() for argument in arguments)])
        super().__init__(f"[{function} {blake2b(identity.encode()).hexdigest()[:32]}]", rows)
        inner = [letter for argument in arguments for letter in argument.letters()]
        self.parameters = frozenset(name for letter in inner for name in letter.parameters)
        self.depth = 1 + max((letter.depth for letter in inner), default=0)
        limits.require(self.depth, limits.CONSTANT_NESTING, "the nesting of a constant")
        self.tree = tree
        self.number_bits = max((argument.number_bits() for argument in arguments), default=0)

    @cached_property
    def stored(self) -> Stored:
        def step(node: Tree, operands: list[Stored]) -> Stored:
            if isinstance(node, Operation):
                return node.name, *operands
            return node.name if isinstance(node, Name) else node.value

        return fold([self.tree], step)[0]

    @cached_property
    def cofunction(self) -> Constant | None:
        """For sin(z) it is cos(z), whose square is a polynomial in it. Most letters have none."""
        for record in FUNCTIONS.values():
            if record.square and record.square.partner == self.function:
                own = Ratio.letter(0, self)
                square = 1 + record.square.sign * own * own
                tree = Operation(record.name, self.tree.operands)
                return Constant(record.name, self.arguments, tree, power=square, degree=2)
        return None


def restored_tree(stored: Stored) -> Tree:
    """Undo `Constant.stored`."""
    if isinstance(stored, tuple):
        return Operation(stored[0], tuple(map(restored_tree, stored[1:])))
    return Name(stored) if isinstance(stored, str) else Number(stored)


def constants_in(ratio: Ratio) -> list[Constant]:
    """Return the constants that occur in a quotient."""
    return [letter for letter in ratio.letters() if isinstance(letter, Constant)]
