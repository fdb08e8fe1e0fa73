r"""What is written in print and not in code: \frac{a}{b}, \sqrt[3]{a}, sin x, sin^2 x, and xy."""

import re
from collections.abc import Collection, Iterator
from itertools import pairwise

from ..core.errors import brief
from ..core.formulas.tokens import OPENING, Token, error_at
from ..core.formulas.vocabulary import GREEK, Vocabulary
from .editing import Editor, kinds_in
from .source import Source

_LETTER = re.compile(r"[^\W\d_](?:_?[0-9₀-₉]+|_\{[0-9]+\}|_[^\W\d_]?)?'*")
#: After a function's name, these letters are its argument even if they occur nowhere else.
_USUAL_VARIABLES = "xyzθ"


def as_infix(source: Source, tokens: list[Token], declared: Vocabulary) -> list[Token]:
    """Return the tokens with brackets and operators for what print leaves to the eye."""
    first_uses = {token.text: token for token in reversed(tokens) if token.kind == "name"}
    labels = {a.text for a, b in pairwise(tokens) if b.kind == "=" and not source.is_latex}
    pieces = {
        name: _cut(source, token, first_uses, declared)
        for name, token in reversed(first_uses.items())
        if not (source.dialect.is_code or name in labels)
    }
    pieces = {name: cut for name, cut in pieces.items() if cut != [name]}
    if pieces or source.is_latex or "word" in kinds_in(tokens):
        tokens = _with_single_digits(source, list(_in_pieces(source, tokens, pieces)))
    names = {token.text for token in tokens if token.kind == "name"}
    functions = {name for name in names if _is_function(source, name) and not declared.find(name)}
    if not (functions or source.is_latex):
        return tokens
    editor = Editor(tokens)
    for k, token in enumerate(tokens):
        if token.kind == "fraction":
            _fraction(source, editor, k)
        elif token.text in functions:
            _function(source, editor, k)
        elif token.kind == "over":
            _over(source, editor, k)
    return editor.result()


def _in_pieces(source: Source, tokens: list[Token], cuts: dict[str, list[str]]) -> Iterator[Token]:
    """Yield the tokens with each name cut. A word is a name that is never cut."""
    for token in tokens:
        if token.kind not in ("name", "word"):
            yield token
            continue
        for piece in cuts.get(token.text, [token.text]) if token.kind == "name" else [token.text]:
            name = re.sub(r"(?<=.)_\{?([0-9]+)\}?", r"\1", piece) if source.is_latex else piece
            yield Token("name", name, token.position)


def _is_function(source: Source, name: str) -> bool:
    r"""Tell whether a name is a function even without a bracket: \cot is, and \gamma is not."""
    is_letter = name in GREEK or name in GREEK.values()
    return not is_letter and source.signatures.called(name, source.is_latex) is not None


def _cut(source: Source, token: Token, names: Collection[str], declared: Vocabulary) -> list[str]:
    """Return the names in one: x and y in the xy of LaTeX, and sin and x in sinx."""
    name = token.text
    if declared.find(name) or _is_function(source, name):
        return [name]
    stems = [name[:k] for k in range(2, 8) if source.signatures.called(name[:k])]
    rest = name[len(stems[-1]) :] if stems else ""
    if _LETTER.fullmatch(rest) and rest[0] != "_" and not source.signatures.find(name):
        if rest in names or rest in _USUAL_VARIABLES or declared.find(rest):
            reading = f"{name} is read as {stems[-1]}({rest})"
            source.note(token, f"{reading}. For one variable, name it with --vars")
            return [stems[-1], rest]
        source.note(token, f"{name} is read as one variable. For a call, add ( )")
    elif source.is_latex and name.rstrip("0123456789_{}'") not in GREEK.values():
        letters = _LETTER.findall(name)
        if "".join(letters) == name:
            return letters
    return [name]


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
    parts = (editor[k - 1], *editor.tokens[k + 1 : min(editor.end(top + 1), k + 6) + 1])
    is_mixed = re.fullmatch(r"\d+(?:\{\d+\}|\d){2}", "".join(token.text for token in parts)[:40])
    if is_mixed and editor[k - 1].kind == "number" and editor[k - 2].kind != "^":
        source.note(editor[k], "a number before a fraction is read as a factor. For a sum, write +")
    is_factor = editor[k - 1].kind == "name" and not source.signatures.called(editor[k - 1].text)
    if is_factor and editor[k - 2].kind != "/":
        editor.before(k, "*")
    editor.replace(k, k, "(")
    editor.after(top, "/")
    editor.after(editor.end(top + 1), ")")


def _over(source: Source, editor: Editor, k: int) -> None:
    r"""Write {a \over b} as {(a)/(b)}."""
    end = k
    while editor[end].kind not in ("}", "newline", "end", "over") or end == k:
        end = editor.end(end) + 1
    if editor[end].kind != "}" or end not in editor.opening:
        raise source.error(editor[k], r"\over needs { } around its fraction")
    editor.after(editor.opening[end], "(")
    editor.replace(k, k, ")", "/", "(")
    editor.before(end, ")")


def _factor_end(source: Source, editor: Editor, k: int) -> int | None:
    """Return the last place of the factor that starts at k, with its power."""
    token = editor[k]
    if token.kind == "fraction":
        return editor.end(editor.end(k + 1) + 1)
    if token.kind not in ("number", "name") or source.signatures.called(token.text):
        return None
    if token.text == "d" and r"\int" in source.text:  # it ends an integrand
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
        one = name._replace(kind="number", text="1")
        power = ["^", "(", one, "/", *editor.tokens[k + 1 : start], ")"]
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
    while (following := _factor_end(source, editor, end + 1)) is not None:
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
