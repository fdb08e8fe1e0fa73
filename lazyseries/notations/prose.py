"""Words beside a formula must not become its variables.

A word may well be a variable, as in `mass velocity^2`. It surely is one if it is declared, or
stands next to an operator.
"""

import re
from collections.abc import Iterator

from ..core.formulas.functions.table import SIGNATURES
from ..core.formulas.operators import INFINITIES
from ..core.formulas.syntax import Syntax
from ..core.formulas.tokens import CLOSING, OPENING
from ..core.formulas.vocabulary import GREEK, Vocabulary
from .dialects import LATEX, MATHEMATICA, OEIS
from .file import File
from .lacking import LACKING
from .lexer import ENDS_OPERAND, STARTS_OPERAND

#: English that is no likely name. Under three letters, it may still be a run, as in a*t.
_ENGLISH = re.compile(
    r"(?i)the|and|are|all|also|let|then|that|this|these|when|which|such|only|odd|even|terms|about"
    r"|around|near|from|has|have|holds|given|consider|defines?|satisf\w+|equations?|expansion|but"
    r"|formula|function|starting|assuming|using|equals|see|not|hence|thus|conjecture|etc|qed|rad"
    r"|[a-z]{5,}(?:ly|ed)|is|of|to|in|as|at|on|by|or|it|we|be|so"
)
_HYPHENATED = re.compile(r"[a-z]{3,}-[a-z]{4}")
_OPERATORS = {*"+-*/^=!", "raised", "->", "method"}


def _words(file: File, tokens: list[Syntax]) -> Iterator[int]:
    """Yield the places of the names that could be words of a language."""
    names = {token.text for token in tokens if token.kind in ("name", "word")}
    letters = Vocabulary(name for name in (*names, *file.declared.names) if len(name) == 1)
    words = {
        name
        for name in names - {*GREEK.values(), *INFINITIES}
        if re.fullmatch(r"[^\W\d_][a-zß-ÿ]+|QED", name)
        and not SIGNATURES.called(name[:-1])  # as sinx, which has its own note
        and not (file.declared.find(name) or SIGNATURES.find(name) or letters.readings(name))
    }
    return (k for k, token in enumerate(tokens if words else ()) if token.text in words)


def refuse_prose(file: File, tokens: list[Syntax]) -> None:
    """Raise at the first word of a sentence, and say how a word is read that may be one."""
    tokens = [token for token in tokens if token.kind != "gap"]
    padded = [*tokens, *(token.token("newline") for token in tokens[-1:] * 2)]
    places = [k for k in _words(file, tokens) if not _is_called(tokens[k], padded[k + 1])]
    for k in places:  # the hyphen of non-linear is no operator
        if _HYPHENATED.match(file.bare, tokens[k].start):
            padded[k + 1] = padded[k + 1].token("hyphen")
    proven = {
        tokens[k].text
        for k in places
        if {padded[k - 1].kind, padded[k + 1].kind} & _OPERATORS
        or (padded[k - 1].kind in OPENING and _is_called(padded[k - 2], padded[k - 1]))
        or (padded[k - 1].kind == "," and padded[k + 1].kind in CLOSING)
    }
    doubtful = {k for k in places if tokens[k].text not in proven}
    whole = file.bare.strip()
    for k in places:
        word, before, after = tokens[k], padded[k - 1], padded[k + 1]
        is_beside = before.kind in ENDS_OPERAND or after.kind in STARTS_OPERAND
        is_long = len(word.text) > 2
        if _ENGLISH.fullmatch(word.text):
            is_prose = (k in doubtful and (is_beside or is_long)) or (is_beside and is_long)
        elif file.dialect is OEIS:
            is_prose = is_long and (k in doubtful or is_beside)
        else:
            is_cut = file.dialect is LATEX and word.kind == "name" and len(word.text) > 3
            is_pair = k + 1 in doubtful and is_long and file.dialect is not MATHEMATICA
            is_prose = k in doubtful and (is_cut or is_pair)
        if is_prose:
            raise word.error(
                "these are words, and no formula. Put # before a line of text, or name a "
                f"variable with {file.option('variables')}"
            )
        if word.text.lower() in LACKING and after.kind in STARTS_OPERAND:
            file.note(word, f"{word.text} is read as a variable, and no function. Write the *")
        is_formula = word.kind == "word" or file.dialect.is_code or file.dialect is MATHEMATICA
        if k in doubtful and len(word.text) > 3 and not is_formula and word.text != whole:
            file.note(word, f"{word.text} is read as a variable. For a remark, put # before it")


def _is_called(name: Syntax, following: Syntax) -> bool:
    is_name = name.kind in ("name", "word")
    return is_name and following.kind in OPENING and name.end >= following.start
