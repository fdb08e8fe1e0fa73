"""From a text to its tree, and back."""

import random

import pytest
from gmpy2 import mpq

from lazyseries import ParseError
from lazyseries.core.formulas.binding import parse
from lazyseries.core.formulas.functions.table import SIGNATURES
from lazyseries.core.formulas.operators import OPERATORS
from lazyseries.core.formulas.parser import formula_of
from lazyseries.core.formulas.printing import tree_text
from lazyseries.core.formulas.tree import Name, Number, Operation, fold, nodes
from lazyseries.core.formulas.variable_names import is_name
from lazyseries.core.formulas.vocabulary import find_variables
from lazyseries.problems.reading import Reader
from tests.support import SEED, rounds

FUNCTIONS = [
    signature
    for signature in SIGNATURES.all
    if any(signature.arities) and signature.name not in OPERATORS
]


def shape(tree):
    """Return a tree as nested tuples, which compare by value."""

    def step(node, operands):
        if isinstance(node, Operation):
            return (node.name, *operands)
        return node.name if isinstance(node, Name) else node.value

    return fold([tree], step)[0]


def read(text, names="xyz", **options):
    return shape(parse(text, names, SIGNATURES, **options))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("x - y*z + 1", ("+", "x", ("negate", ("*", "y", "z")), 1)),
        ("2xy/z*x", ("*", ("/", ("*", 2, "x", "y"), "z"), "x")),
        ("-x^-y^2", ("negate", ("^", "x", ("negate", ("^", "y", 2))))),
        ("e^x*πx/3!", ("/", ("*", ("exp", "x"), ("pi",), "x"), ("factorial", 3))),
        ("hyper([], [1, y], x)", ("hypergeometric", ("list",), ("list", 1, "y"), "x")),
        ("O(x^3)", ("O", ("^", "x", 3))),
        ("O[x]^3", ("O", ("^", "x", 3))),
        ("O(x, y)^7", ("O", ("^", "x", 7), ("^", "y", 7))),
        ("O(x, ..., z)^2", ("O", ("^", "x", 2), ("^", "z", 2))),
        ("O(x - 1)^3", ("O", ("^", ("+", "x", ("negate", 1)), 3))),
        ("O(1/x^3)", ("O", ("/", 1, ("^", "x", 3)))),
        ("O((x - 1)**3, (x, 1))", ("O", ("^", ("+", "x", ("negate", 1)), 3))),
        ("O(x**2 + x*y, x, y)", ("O", ("^", "x", 2), ("*", "x", "y"))),
    ],
)
def test_the_tree_of_a_text(text, expected):
    assert read(text) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("O[x, 1]^3", "takes no point"),
        ("sin(x, y)", "takes 1 argument"),
        ("log()", "should follow"),
    ],
)
def test_wrong_arguments(text, message):
    with pytest.raises(ParseError, match=message):
        read(text)


def test_equal_parts_are_one_node_but_unknown_terms_are_not():
    tree = parse("sin(x^2) + sin(x^2) + O(x^2) + O(x^2)", "x", SIGNATURES)
    assert [node.name for node in nodes([tree]) if node.operands] == ["^", "sin", "O", "O", "+"]


def test_helpers_are_shared_subtrees():
    lines = ["w0 = x", *(f"w{k + 1} = w{k}*w{k}" for k in range(200)), "u = w200 + y", "v = w200"]
    problem, _ = Reader("map").read(["\n".join(lines)])
    assert len(list(nodes(problem.trees))) == 203


def cuts(word, draw):
    """Yield each way to cut a short word in pieces, and some ways for a long one."""
    ways = range(1, 2 ** (len(word) - 1))
    for way in ways if len(ways) < rounds(64) else [ways[-1], *draw.sample(ways, rounds(8))]:
        starts = [0, *(k for k in range(1, len(word)) if way >> (k - 1) & 1)]
        yield [word[a:b] for a, b in zip(starts, [*starts[1:], None], strict=True)]


@pytest.mark.parametrize("signature", FUNCTIONS, ids=lambda signature: signature.name)
def test_a_function_is_never_cut_into_names(signature):
    draw, arguments = random.Random(SEED), ["θ"] * signature.arities[0]
    expected = (signature.name, *arguments)
    for spelling in signature.name, *signature.spellings:
        is_misread = any(start == f"{spelling}(" for start, *_ in signature.misreadings)
        call = spelling + ("[{}]" if is_misread else "({})").format(", ".join(arguments))
        for pieces in cuts(spelling, draw):
            names = ["θ", *filter(is_name, pieces)]
            assert read(call, names) == expected
            formula = formula_of(" + ".join([call, *names]))
            assert set(find_variables([formula], SIGNATURES)) <= set(names)
            if spelling.isalpha():
                assert read(f"θ{call}", names) == ("*", "θ", expected)


def test_a_declared_name_is_a_factor_unless_we_printed_the_text():
    assert read("erf*erf(x)", ["erf", "x"]) == ("*", "erf", "erf", "x")
    assert read("erf*erf(x)", ["erf", "x"], calls_first=True) == ("*", "erf", ("erf", "x"))


def random_tree(draw, depth):
    if depth == 0 or draw.random() < 0.15:
        number = Number(mpq(draw.randrange(300), draw.choice([1, 1, 8, 50])))
        return draw.choice([number, Name("x"), Name("y"), Name("e"), Operation("pi", ())])
    function = draw.choice(FUNCTIONS)
    name, count = draw.choice(
        [
            *[("+", draw.randint(2, 4)), ("*", draw.randint(2, 4)), ("/", 2), ("^", 2)],
            *[("negate", 1), (function.name, draw.choice(function.arities))],
        ]
    )
    operands = [random_tree(draw, depth - 1) for _ in range(count)]
    if name == "hypergeometric":
        operands[0] = Operation("list", tuple(operands[: draw.choice([0, 2])]))
    return Operation(name, tuple(operands))


def test_a_printed_tree_reads_back():
    draw = random.Random(SEED)
    for _ in range(rounds(500)):
        tree = random_tree(draw, 4)
        assert read(tree_text(tree), "xye") == shape(tree)


def test_a_number_that_no_text_gives_keeps_its_value():
    x, third, half = Name("x"), Number(mpq(-1, 3)), Number(mpq(-1, 2))
    assert tree_text(Operation("*", (x, third, Operation("^", (half, third))))) == (
        "x*(-1/3)*(-0.5)^(-1/3)"
    )
