"""What algebra systems write as calls: Rational(1, 2), Subscript[x, 2], x(1), Matrix([...])."""

from __future__ import annotations

import re

from ..names import Vocabulary, function_called
from ..tokens import OPENING, Token
from .editing import Editor
from .lines import Source

#: By name, the operator between the arguments.
_OPERATORS = {
    **dict.fromkeys(["Rational", "Fraction", "mpq", "Divide"], "/"),
    **dict.fromkeys(["Power", "Pow", "pow"], "^"),
    **dict.fromkeys(["Times", "Mul"], "*"),
    **dict.fromkeys(["Plus", "Add"], "+"),
    **{"Eq": "=", "Rule": "->", "Lambda": "->", "Function": "->"},
}
#: These only wrap a list, or leave the value of a formula as it is.
_WRAPPERS = {
    *["Matrix", "ImmutableMatrix", "ImmutableDenseMatrix", "matrix", "Vector", "vector", "Vec"],
    *["array", "Array", "List", "list", "Tuple", "tuple", "ideal", "SeriesMap", "Col"],
    *["Integer", "QQ", "ZZ", "Symbol", "sympify", "Expand", "expand", "Simplify", "simplify"],
}


def _is_number_in_brackets(editor: Editor, k: int) -> bool:
    kinds = [editor[j].kind for j in range(k, min(editor.end(k), k + 6) + 1)]
    return kinds[0] == "(" and "number" in kinds and set(kinds[1:-1]) <= {"number", "-", "/"}


def _is_index(editor: Editor, k: int) -> bool:
    is_attached = editor[k + 1].position == editor[k].position + len(editor[k].text)
    has_brackets = editor[k + 1].kind + editor[k + 3].kind == "()"
    return is_attached and has_brackets and editor[k + 2].text.isdigit()


def without_calls(source: Source, tokens: list[Token], declared: Vocabulary) -> list[Token]:
    """Return the tokens with operators and plain names in place of such calls."""
    editor = Editor(tokens)
    names = [(k, t.text) for k, t in enumerate(tokens) if t.kind in ("name", "word")]
    # x(1) is a product if x also stands alone, and so is S(1).
    alone = {name for k, name in names if not _is_number_in_brackets(editor, k + 1)}
    indices: dict[str, dict[str, Token]] = {}
    for k, name in names:
        if editor.is_replaced(k) or function_called(name, is_call=True):
            continue
        start, end, commas = k + 1, editor.end(k + 1), editor.commas[k + 1]
        is_free = name not in alone and not declared.find(name)
        kinds = "".join(editor[j].kind for j in range(start, start + 5))
        if kinds == "[[number]]":
            _index(editor, k, start + 4, name, editor[start + 2])
        elif name == "Subscript" and kinds == "[name,number]":
            _index(editor, k, end, editor[start + 1].text, editor[start + 3])
        elif name.endswith("_") and kinds.startswith(("{name}", "{word}")):
            _index(editor, k, end, name, editor[start + 1])
        elif (
            editor[start].kind not in OPENING or start not in editor.partner or declared.find(name)
        ):
            continue
        elif name in _OPERATORS and commas:
            _infix(editor, k, _OPERATORS[name])
        elif name in _WRAPPERS or (name == "S" and is_free):
            editor.replace(k, k)
        elif is_free and _is_index(editor, k):
            _index(editor, k, end, name, editor[k + 2])
            indices.setdefault(name, {})[editor[k + 2].text] = editor[k]
    for name, found in indices.items():
        ((index, token), *others) = found.items()
        if not others and not declared.find(name + index):
            source.note(token, f"{name}({index}) is read as a variable. For a product, write *")
    return editor.result()


def _index(editor: Editor, first: int, last: int, stem: str, index: Token) -> None:
    editor.replace(first, last, editor[first]._replace(kind="word", text=stem + index.text))


def _infix(editor: Editor, k: int, operator: str) -> None:
    is_head, end = operator in ("=", "->"), editor.end(k + 1)
    editor.replace(k, k + 1, *([] if is_head else ["(", "("]))
    editor.replace(end, end, *([] if is_head else [")", ")"]))
    for comma in editor.commas[k + 1]:
        editor.replace(comma, comma, *([operator] if is_head else [")", operator, "("]))


def with_short_monomials(source: Source, tokens: list[Token], declared: Vocabulary) -> list[Token]:
    """Write out Singular's x2y as x^2*y, where x and y are declared and x2 is not."""
    editor, doubtful = Editor(tokens), []
    is_surely_short = False
    for k, token in enumerate(tokens):
        name = token.text
        if token.kind != "name" or declared.readings(name) or editor[k + 1].kind in ("=", "^"):
            continue
        powers = re.findall(r"([^\W\d])([0-9]*)", name)
        if "".join(map("".join, powers)) == name and all(a in declared.names for a, _ in powers):
            pieces: list[str | Token] = []
            for letter, n in powers:
                exponent = token._replace(kind="number", text=n or "1")
                pieces += ["*", token._replace(text=letter), "^", exponent]
            editor.replace(k, k, "(", *pieces[1:], ")")
            is_surely_short |= len(powers) > 1
            doubtful.append(token)
    if doubtful and not is_surely_short and not re.search(r"\bring\b|_\[1\]", source.text):
        name = doubtful[0].text
        reading = f"{name} is read as {name[0]}^{name[1:]}, as in Singular"
        source.note(doubtful[0], f"{reading}. If it is a variable, add it to --vars")
    return editor.result()
