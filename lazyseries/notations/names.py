r"""Where a name starts and ends: y', x_{a}, x_{n+1}, the xy of LaTeX, and sinx."""

import re
from collections.abc import Collection, Iterator
from itertools import pairwise

from ..core.errors import brief
from ..core.formulas.binding import STRAY_PRIME
from ..core.formulas.functions.table import SIGNATURES
from ..core.formulas.syntax import Syntax
from ..core.formulas.vocabulary import GREEK, Vocabulary
from .dialects import FORTRAN, LATEX
from .file import File
from .lexer import tokens_at

_LETTER = re.compile(r"[^\W\d_](?:_?[0-9₀-₉]+|_\{[0-9]+\}|_[^\W\d_]?)?'*")
#: After a function's name, these letters are its argument even if they occur nowhere else.
_USUAL_VARIABLES = "xyzθ"


def is_function(file: File, name: str) -> bool:
    r"""Tell whether a name is a function even without a bracket: \cot is, and \gamma is not."""
    is_letter = name in GREEK or name in GREEK.values() or file.declared.find(name)
    if file.dialect is LATEX:
        name = re.sub(r"^log_?\{?\d+\}?$", "log", name)
    return not is_letter and SIGNATURES.called(name, file.dialect is LATEX) is not None


def with_primes(file: File, scanned: list[Syntax]) -> list[Syntax]:
    """Make primes a part of their name. They may be quotation marks, or turn a row to a column."""
    tokens: list[Syntax] = []
    is_quoted = False
    for token in scanned:
        if token.kind not in ("'", '"'):
            tokens.append(token)
            is_quoted = is_quoted and token.kind != "newline"
            continue
        is_attached = file.dialect is LATEX or file.bare[token.start - 1 : token.start].strip()
        last = tokens[-1] if tokens and is_attached and not is_quoted else token.token("")
        if token.kind == '"' and last.text.endswith(tuple(file.context.unknowns)):
            token = token.token("'", "''")
        if token.kind == '"':
            is_quoted = not is_quoted
        elif last.kind in ("name", "word"):
            tokens[-1] = _joined(last, token, last.text + token.text)
        elif last.kind in (")", "'"):
            tokens.append(token)
        elif last.kind in ("}", "number", "raised"):
            raise token.error(STRAY_PRIME)
        else:
            is_quoted = not is_quoted
    return tokens


def _joined(first: Syntax, last: Syntax, text: str) -> Syntax:
    return Syntax(first.kind, text, (), first.source, first.start, last.end)


def with_final_names(file: File, tokens: list[Syntax]) -> list[Syntax]:
    """Return the tokens with one for each name. A "word" is a name that is never cut."""
    first_uses = {token.text: token for token in reversed(tokens) if token.kind == "name"}
    is_latex, cuts = file.dialect is LATEX, {}
    if file.dialect is FORTRAN:
        cuts = _in_one_case(file, list(first_uses.values()))
    elif not file.dialect.is_code:
        labels = {a.text for a, b in pairwise(tokens) if b.kind == "=" and not is_latex}
        for name in first_uses.keys() - labels:
            if (pieces := _cut(file, first_uses[name], first_uses)) != [name]:
                cuts[name] = pieces
        tokens = _without_short_monomials(file, tokens, first_uses, labels)
    if cuts or is_latex or any(token.kind == "word" for token in tokens):
        tokens = list(_in_pieces(tokens, cuts, is_latex))
    if is_latex:
        tokens = _with_single_digits(file, tokens)
    if is_latex or any(name.endswith("_") for name in first_uses):
        tokens = _with_subscripts(file, tokens)
    return tokens


def _without_short_monomials(
    file: File, tokens: list[Syntax], names: Collection[str], labels: Collection[str]
) -> list[Syntax]:
    """Write out Singular's x2y as x^2*y, where x and y are known and x2 is not."""
    known, products = Vocabulary([*file.declared.names, *labels]), {}
    for name in names if file.dialect is not LATEX else ():
        # Singular prints no exponent 0 or 1, and x0 and x1 are common names.
        is_monomial = all(c.isdigit() or c in known.names for c in name) and name.isascii()
        if is_monomial and name[1:] not in ("0", "1") and not known.readings(name):
            products[name] = "*".join(re.findall(r"\D\d*", name))
    is_sure = "*" in "".join(products.values()) or file.context.shows(r"\bring\b|_\[1\]")
    result = []
    for token, following in zip(tokens, [*tokens[1:], None], strict=True) if products else ():
        if token.text not in products or (following and following.kind in ("=", "^")):
            result.append(token)
            continue
        product = re.sub(r"\d+", r"^\g<0>", products[token.text])
        result += tokens_at(token, f"({product})")
        if not is_sure:
            way_out = f"If it is a variable, add it to {file.option('variables')}"
            file.note(token, f"{token.text} is read as {product}, as in Singular. {way_out}")
    return result or tokens


def _in_one_case(file: File, names: list[Syntax]) -> dict[str, list[str]]:
    """Spell each name of Fortran as it first stands, and say so where X and x are letters."""
    first: dict[str, str] = {}
    for word in re.findall(r"\b[A-Za-z]\w*", file.bare):
        first.setdefault(word.lower(), word)
    for name in names:
        if len(name.text) == 1 and first.get(name.text.lower()) == name.text.swapcase():
            file.note(name, f"{name.text} is read as {name.text.swapcase()}, as in Fortran")
    return {name.text: [first.get(name.text.lower(), name.text)] for name in names}


def _cut(file: File, token: Syntax, names: Collection[str]) -> list[str]:
    """Return the names in one: x and y in the xy of LaTeX, and sin and x in sinx."""
    name = token.text
    if file.declared.find(name) or is_function(file, name):
        return [name]
    stems = [name[:k] for k in range(2, 8) if SIGNATURES.called(name[:k])]
    rest = name[len(stems[-1]) :] if stems else ""
    if _LETTER.fullmatch(rest) and rest[0] != "_" and not SIGNATURES.find(name):
        if rest in names or rest in _USUAL_VARIABLES or file.declared.find(rest):
            way_out = f"For one variable, name it with {file.option('variables')}"
            file.note(token, f"{name} is read as {stems[-1]}({rest}). {way_out}")
            return [stems[-1], rest]
        if not file.bare.startswith("(", token.end):
            file.note(token, f"{name} is read as one variable. For a call, add ( )")
    elif file.dialect is LATEX and name.rstrip("0123456789_{}'") not in GREEK.values():
        letters = _LETTER.findall(name)
        if "".join(letters) == name:
            return letters
    return [name]


def _in_pieces(
    tokens: list[Syntax], cuts: dict[str, list[str]], is_latex: bool
) -> Iterator[Syntax]:
    for token in tokens:
        if token.kind not in ("name", "word"):
            yield token
            continue
        for piece in cuts.get(token.text, [token.text]) if token.kind == "name" else [token.text]:
            name = re.sub(r"(?<=.)_\{?([0-9]+)\}?", r"\1", piece) if is_latex else piece
            yield token.token("name", name)


def _with_single_digits(file: File, tokens: list[Syntax]) -> list[Syntax]:
    r"""Give \frac12 its two digits, and say how x^12 is read, which TeX would set otherwise."""
    result: list[Syntax] = []
    for token in tokens:
        before = result[-1].kind if result else ""
        if token.text.isdigit() and len(token.text) > 1:
            if before == "fraction":
                result += [token.token("number", part) for part in (token.text[0], token.text[1:])]
                continue
            if before == "^":
                file.note(token, f"all of {brief(token.text)} is read as the exponent. Add {{ }}")
        result.append(token)
    return result


def _with_subscripts(file: File, tokens: list[Syntax]) -> list[Syntax]:
    r"""Make one name of x_{a} and of \theta_a. Read x_{n+1} = f(x_n) as x' = f(x)."""
    has_steps = not file.context.shows(r"(?i)sum|prod")  # whose index the n might be
    result: list[Syntax] = []
    counters = set()
    for token in tokens:
        result.append(token)
        match result[-6:] if token.kind == "}" or token.text[:1] == "_" else ():
            case [*_, Syntax("name") as x, Syntax("name", k)] if k[0] == "_" and not x.gap(token):
                result[-2:] = [_joined(x, token, x.text + k)]
            case [*_, x, Syntax("{"), Syntax("name", k), Syntax("}")] if x.text.endswith("_"):
                result[-4:] = [_joined(x, token, x.text + k)]
            case [x, Syntax("{"), n, Syntax("+"), Syntax(_, "1"), Syntax("}")] if has_steps:
                if x.text.endswith("_"):
                    counters.add(n.text)
                    result[-6:] = [_joined(x, token, x.text[:-1] + "'")]
    for place, token in enumerate(result if counters else ()):
        name, _, index = token.text.rpartition("_")
        if name and index in counters:
            result[place] = token.token("name", name)
    return result
