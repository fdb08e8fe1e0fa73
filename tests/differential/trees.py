"""Formulas as tuples, and their texts.

A tree is a `Fraction`, a name, or a tuple of a head and its operands. The head is one of
+ - * / ^, "list", or the name of a function.
"""

import ast
from fractions import Fraction

OPERATORS = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "^"}


def text(tree):
    if not isinstance(tree, tuple):
        return str(tree)
    head, *operands = tree
    if head in OPERATORS.values():
        return (f" {head} " if head in "+-" else head).join(map(_bracketed, operands))
    inside = ", ".join(map(text, operands))
    return f"[{inside}]" if head == "list" else f"{head}({inside})"


def _bracketed(tree):
    is_call = isinstance(tree, tuple) and tree[0] not in OPERATORS.values()
    return text(tree) if is_call or text(tree).isalnum() else f"({text(tree)})"


def read(source):
    """Return the tree of a text. Python's parser does the reading."""
    return _tree(ast.parse(str(source).strip().replace("^", "**"), mode="eval").body)


def _tree(node):
    match node:
        case ast.Constant(value):
            return Fraction(value)
        case ast.Name(name):
            return name
        case ast.List(items) | ast.Tuple(items):
            return ("list", *map(_tree, items))
        case ast.Call(ast.Name(name), arguments):
            return (name, *map(_tree, arguments))
        case ast.UnaryOp(ast.USub(), operand):
            tree = _tree(operand)
            return -tree if isinstance(tree, Fraction) else ("*", Fraction(-1), tree)
        case ast.BinOp(left, operator, right):
            head, a, b = OPERATORS[type(operator)], _tree(left), _tree(right)
            is_fraction = head == "/" and isinstance(a, Fraction) and isinstance(b, Fraction)
            return a / b if is_fraction else (head, a, b)
    raise SyntaxError(f"no formula: {ast.unparse(node)}")


def parts(tree):
    """Yield a tree and all that are in it."""
    yield tree
    if isinstance(tree, tuple):
        for operand in tree[1:]:
            yield from parts(operand)


def smaller(tree):
    """Yield the trees in which one part has given way to one of its operands."""
    if isinstance(tree, tuple) and tree[0] != "list":
        for k, operand in enumerate(tree[1:], 1):
            if not (isinstance(operand, tuple) and operand[0] == "list"):
                yield operand
            for other in smaller(operand):
                yield (*tree[:k], other, *tree[k + 1 :])
