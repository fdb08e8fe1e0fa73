r"""What is written in print and not in code: \frac{a}{b}, \sqrt[3]{a}, sin x, sin^2 x, and xy."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ...errors import brief
from ..names import GREEK, Vocabulary, function_called
from ..tokens import OPENING, Token, error_at
from .editing import Editor
from .lines import Source

_LETTER = re.compile(r"[^\W\d_](?:_?[0-9₀-₉]+|_\{[0-9]+\}|_[^\W\d_]?)?'*")
#: After a function's name, these letters are its argument even if they occur nowhere else.
_USUAL_VARIABLES = "xyzθ"


def as_infix(source: Source, tokens: list[Token], declared: Vocabulary) -> list[Token]:
    """Return the tokens with brackets and operators for what print leaves to the eye."""
    names = {token.text for token in tokens if token.kind == "name"}
    tokens = [new for token in tokens for new in _cut(source, token, names, declared)]
    editor = Editor(_with_single_digits(source, tokens))
    for k, token in enumerate(editor.tokens):
        if token.kind == "fraction":
            _fraction(source, editor, k)
        elif function_called(token.text, source.is_latex) and not declared.find(token.text):
            _function(source, editor, k)
    return editor.result()


def _cut(source: Source, token: Token, names: set[str], declared: Vocabulary) -> Iterator[Token]:
    """Yield the names in one: x and y in the xy of LaTeX, and sin and x in sinx."""
    name = token.text
    pieces = [name]
    is_known = declared.find(name) or function_called(name, source.is_latex)
    if token.kind == "name" and not is_known:
        stems = [name[:k] for k in range(2, 8) if function_called(name[:k])]
        rest = name[len(stems[-1]) :] if stems else ""
        if _LETTER.fullmatch(rest) and rest[0] != "_":
            is_call = rest in names or rest in _USUAL_VARIABLES or bool(declared.find(rest))
            pieces = [stems[-1], rest] if is_call else pieces
            choice = "For one variable, name it with --vars" if is_call else "For a call, add ( )"
            reading = f"{stems[-1]}({rest})" if is_call else "one variable"
            source.note(token, f"{name} is read as {reading}. {choice}")
        elif source.is_latex and name.rstrip("0123456789_{}'") not in GREEK.values():
            letters = _LETTER.findall(name)
            pieces = letters if "".join(letters) == name else pieces
    for piece in pieces:
        piece = re.sub(r"(?<=.)_\{?([0-9]+)\}?", r"\1", piece) if source.is_latex else piece
        yield token._replace(kind="name" if token.kind == "word" else token.kind, text=piece)


def _with_single_digits(source: Source, tokens: list[Token]) -> list[Token]:
    r"""Give \frac12 its two digits, and say how x^12 is read, which TeX would set otherwise."""
    result: list[Token] = []
    for token in tokens:
        before = result[-1].kind if result else ""
        if token.text.isdigit() and len(token.text) > 1 and source.is_latex:
            if before == "fraction":
                result += [token._replace(text=part) for part in (token.text[0], token.text[1:])]
                continue
            if before == "^":
                source.note(token, f"all of {brief(token.text)} is read as the exponent. Add {{ }}")
        result.append(token)
    return result


def _fraction(source: Source, editor: Editor, k: int) -> None:
    top = editor.end(k + 1)
    if not all(editor[j].kind in ("{", "number", "name") for j in (k + 1, top + 1)):
        raise error_at(source.text, editor[k].position, r"\frac needs two arguments in { }")
    is_factor = editor[k - 1].kind == "name" and not function_called(editor[k - 1].text)
    editor.replace(k, k, *["*"] * (is_factor and editor[k - 2].kind != "/"), "(")
    editor.after(top, "/")
    editor.after(editor.end(top + 1), ")")


def _factor_end(editor: Editor, k: int) -> int | None:
    """Return the last place of the factor that starts at k, with its power."""
    token = editor[k]
    if token.kind == "fraction":
        return editor.end(editor.end(k + 1) + 1)
    if token.kind not in ("number", "name") or function_called(token.text):
        return None
    if editor[k + 1].kind == "^":
        return editor.end(k + 2)
    return k + (editor[k + 1].kind == "raised")


def _function(source: Source, editor: Editor, k: int) -> None:
    """Give a function its brackets, and move a power or an index of a root behind them."""
    name, start = editor[k], k + 1
    power: list[str | Token] = []
    if name.text == "sqrt" and source.is_latex and editor[start].kind == "[":
        start = editor.end(start) + 1
        power = [
            "^",
            "(",
            name._replace(kind="number", text="1"),
            "/",
            *editor.tokens[k + 1 : start],
            ")",
        ]
        editor.replace(k, start - 1)
    elif editor[start].kind in ("^", "raised"):
        start = editor.end(start + 1) + 1 if editor[start].kind == "^" else start + 1
        power = list(editor.tokens[k + 1 : start])
        if re.search("[-−⁻]", source.between(editor[k + 1], editor[start - 1])):
            reason = f"{name.text}^-1 is ambiguous. Write the inverse function, or 1/{name.text}"
            raise error_at(source.text, name.position, reason)
        editor.replace(k + 1, start - 1)
    if editor[start].kind in OPENING:
        editor.after(editor.end(start), *power)
        return
    end, factors = start - 1, 0
    while (following := _factor_end(editor, end + 1)) is not None:
        end, factors = following, factors + (editor[end + 1].kind == "name")
        if name.text in ("sqrt", "√"):
            break
    if end < start:
        return
    if factors > 1 or editor[end + 1].kind in ("/", "*", *OPENING):
        argument = brief(source.between(editor[start], editor[end]))
        source.note(name, f"the argument of {name.text} is read as {argument}. Add brackets")
    editor.before(start, "(")
    editor.after(end, ")", *power)
