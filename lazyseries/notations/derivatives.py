r"""What is written as a power of an unknown function, and may be none.

    y^{(3)}, y^(3)(x)       y''', y'''(x)
    y^2(x)                  y(x)^2
    y^(4)                   y'''', if the conditions end with y'''
"""

from collections.abc import Sequence
from functools import partial

from ..core.formulas.syntax import Formula, Syntax, has_one_term, rewritten
from ..core.formulas.vocabulary import plain
from .file import Context
from .templates import inside


def with_orders(lines: Sequence[Formula], context: Context) -> list[Formula]:
    """Return the lines of equations with each such power settled."""
    unknowns = context.unknowns
    nodes = (node for line in lines if unknowns for node in line.nodes)
    if not any(_shows_function(node, unknowns) for node in nodes):
        return list(lines)
    lines = [Formula(rewritten(line.syntax, partial(_settled, context))) for line in lines]
    names = {name for line in lines for name in line.spellings}
    conditions = {
        call.operands[0].text
        for line in lines
        for call in line.calls
        if call.operands[1].written().lstrip("(-")[:1].isdigit()
    }

    def by_conditions(node: Syntax) -> Syntax:
        match node:
            case Syntax("^", _, (Syntax("name", y), exponent)) if y in unknowns:
                n = _order(exponent)
                primed = y + "'" * n
                is_written = any(name.startswith(primed) for name in names)
                if n > 2 and primed[:-1] in conditions and not is_written:
                    return node.token("name", primed)
        return node

    return [Formula(rewritten(line.syntax, by_conditions)) for line in lines]


def _order(exponent: Syntax) -> int:
    """Return the 3 of (3), or else 0."""
    digits = inside(exponent, "(").text
    return int(digits) if exponent.text == "(" and digits.isdigit() and len(digits) < 3 else 0


def _shows_function(node: Syntax, unknowns: Sequence[str]) -> bool:
    match node:
        case Syntax("name", name):
            return name.endswith("'") and name.rstrip("'").endswith(tuple(unknowns))
        case Syntax("call", _, (Syntax("name", y), bracket)):
            return y in unknowns and has_one_term(bracket)
        case Syntax("call", _, (Syntax("^", _, (y, _)), Syntax("bracket", _, (Syntax("name"),)))):
            return y.text in unknowns
        case Syntax("^", _, (y, Syntax("bracket", "{", (order,)))):
            return y.text in unknowns and _order(order) > 0
    return False


def _settled(context: Context, node: Syntax) -> Syntax:
    match node:
        case Syntax("^", _, (Syntax("name", y) as name, Syntax("bracket", "{", (order,)))):
            if y in context.unknowns and _order(order):
                return name.token("name", y + "'" * _order(order))
        case Syntax("call", _, (Syntax("^", _, (name, exponent)) as power, bracket)):
            y, n = name.text, inside(inside(exponent, "{"), "(")
            if y not in context.unknowns or bracket.text != "(" or not has_one_term(bracket):
                return node
            if _order(exponent):
                return node.with_operands(name.token("name", y + "'" * _order(exponent)), bracket)
            if n.kind == "negate" and n.operands[0].text == "1":
                raise name.error(
                    f"this is ambiguous. For a reciprocal, write 1/{y}(x). For the inverse, write "
                    f"revert({y}(x)), or add a second unknown g with {y}(g(x)) = x"
                )
            is_attached = name.source.bare[bracket.start - 1] != " "
            if not (is_attached and (n.kind == "number" or y in context.functions)):
                return node
            meaning = f"{y}{bracket.written()}^{plain(exponent.written())}"
            reading = f"{node.written()} is read as {meaning}. For a product, write the *"
            context.doubts[name.doubt(reading)] = None
            return power.with_operands(node.with_operands(name, bracket), exponent)
    return node
