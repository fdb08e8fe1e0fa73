"""Seeded cases. The functions come from the table, so a new record is drawn at once."""

from dataclasses import dataclass
from random import Random

from lazyseries.core.formulas.functions.table import FUNCTIONS

from .trees import parts, read, text

#: These act on formulas and not on values.
OPERATIONS = {"diff", "integral", "sum"}
OF_NATURAL_ORDERS = {"polygamma", "zetaderiv"}
#: Only their last argument may hold a variable, as the manual says.
OF_CONSTANT_PARAMETERS = {"hyp0f1", "hyp1f1", "hyp2f1"}

NUMBERS = ["1", "1", "2", "3", "-1", "-2", "1/2", "-1/2", "1/3", "3/2", "-3/4"]
EXPONENTS = ["2", "2", "3", "-1", "-2", "1/2", "1/2", "-1/2", "3/2", "1/3", "2/3", "-1/3", "1/4"]
POINTS = [
    *["0"] * 9,
    *["1", "1", "-1", "-1", "2", "-2", "1/2", "-1/3", "3/2"],
    *["pi/3", "pi/2", "pi", "-pi/4", "sqrt(2)", "inf", "inf", "-inf", "-inf"],
]
COMPLEX_POINTS = ["i", "-i", "2*i", "-2*i", "i/2", "1 + i", "-1 + i/2", "-2 - i", "i*pi", "i*pi/2"]
VALUES = ["2", "-2", "1/2", "-1/2", "3", "-5/3", "7/2", "-4", "0", "1", "-1"]
VALUES += ["1/1000", "-1/1000", "1001/1000"]
COMPLEX_VALUES = ["3/8 + 5/7*i", "-9/7 + 4/9*i", "-3/5 - 13/11*i", "2/7 - 27/7*i"]


@dataclass(frozen=True)
class Case:
    tree: object
    point: str = "0"
    is_complex: bool = False
    #: The texts of a real and of a complex value for each parameter.
    values: tuple[tuple[str, str, str], ...] = ()

    def __str__(self):
        options = [f'at="{self.point}"']
        if self.values:
            options.append(f'parameters="{", ".join(name for name, *_ in self.values)}"')
        if self.is_complex:
            options.append('over=QQ.extension("i^2 + 1")')
        return f'expand("{text(self.tree)}", "x", {", ".join(options)})'


def draw(seed, index, names=()):
    """Return a case, which depends on no other. With `names`, it calls only those functions."""
    random = Random(f"{seed} {index}")
    is_complex = random.random() < 0.35
    letters = random.choice(["", "", "", "a", "a", "ab"])
    point = random.choice([*POINTS, *COMPLEX_POINTS * is_complex, *letters[:1] * 2])
    drawing = _Drawing(random, [*letters * 3, *["i"] * (2 * is_complex)], point)
    drawing.functions = [FUNCTIONS[name] for name in names] or drawing.functions
    tree = drawing.formula(random.choice([1, 1, 2, 2, 2, 2, 3, 3, 3, 4, 5]))
    used = [name for name in letters if name == point or name in parts(tree)]
    values = [(name, random.choice(VALUES), random.choice(COMPLEX_VALUES)) for name in used]
    return Case(tree, point, is_complex, tuple(values))


class _Drawing:
    def __init__(self, random, letters, point):
        self.random, self.letters = random, letters
        self.vanishing = read("1/x" if point.endswith("inf") else f"x - ({point})")
        built = [f for f in FUNCTIONS.values() if f.name_in("mpmath")]
        built = [
            f for f in built if f.name not in OPERATIONS and not (f.is_auxiliary or f.is_number)
        ]
        self.constants = [f.name for f in built if f.arities == (0,)]
        self.functions = [f for f in built if f.arities != (0,)]
        # Most wrong branches come from these.
        self.functions += [FUNCTIONS[name] for name in ("sqrt", "exp", "log")] * 3

    def number(self, texts=NUMBERS):
        return read(self.random.choice(texts))

    def leaf(self):
        if self.letters and self.random.random() < 0.65:
            return self.random.choice(self.letters)
        return self.random.choice(self.constants) if self.random.random() < 0.15 else self.number()

    def formula(self, size, varies=True):
        """Return a tree of `size` operations, which has x if it `varies`."""
        if not size:
            return "x" if varies else self.leaf()
        kind = self.random.random()
        if kind < 0.42:
            return self.call(size, varies)
        if kind < 0.56:
            return ("^", self.formula(size - 1, varies), self.number(EXPONENTS))
        share = self.random.randrange(size)
        other = self.formula(size - 1 - share, varies and self.random.random() < 0.35)
        operands = [self.formula(share, varies), other]
        self.random.shuffle(operands)
        return (self.random.choice("+++--***//^"), *operands)

    def call(self, size, varies):
        record = self.random.choice(self.functions)
        count = self.random.choice(record.arities)
        kinds = record.settings if count == record.arities[0] else ()
        settings = [self.setting(kind, k) for k, kind in enumerate(kinds)]
        if record.name in OF_NATURAL_ORDERS:
            settings = [abs(k) for k in settings]
        arguments = [self.formula(size - 1, varies)]
        if record.name == "polylog" and settings[0].denominator > 1:
            # It is documented only around 0. Elsewhere it tests little.
            arguments = [("*", self.vanishing, self.formula(size - 1, False))]
        if record.name in OF_CONSTANT_PARAMETERS:
            settings = [self.leaf() for _ in range(count - 1)]
        while len(settings) + len(arguments) < count:
            arguments.append(self.formula(0, varies and self.random.random() < 0.3))
        self.random.shuffle(arguments)
        return (record.name, *settings, *arguments)

    def setting(self, kind, position):
        if kind == "list":  # the lower list is never the shorter by two, so the series converges
            length = self.random.randint(position, 2)
            return ("list", *(self.number(["1", "2", "1/2", "3/2", "1/3"]) for _ in range(length)))
        wholes = ["-2", "-1", "0", "1", "2", "2", "3"]
        return self.number(wholes if kind == "whole" else [*wholes, "1/2", "-1/2", "3/2"])
