"""A name that the user has declared is no keyword, whichever system has one that is spelt so.

Its first letter is set in another font, in which no notation matches it. Like 𝑥 for x, that is
still a spelling of the same name, and every place in the text stays where it is.
"""

import re
from collections.abc import Collection
from functools import lru_cache
from string import ascii_lowercase, ascii_uppercase

from ..core.errors import ParseError
from ..core.formulas.signatures import Signatures
from ..core.formulas.vocabulary import plain
from .lines import split_lines
from .source import Source

_SANS_SERIF = {c: chr(0x1D5A0 + k) for k, c in enumerate(ascii_uppercase + ascii_lowercase)}
_WORD = re.compile(r"(?<![\w\\%.])[A-Za-z]\w+")
#: Only a letter with digits that may be a power of ten, as in 1.5 E2, can be a notation.
_INDEXED = re.compile(r"[^E]_?\d+")
_TWO_SIGNS = re.compile(r"(?<=[\w)\]] -)-(?= *(\w+) *(?:$|[-+*/^)\]},;]))", re.MULTILINE)
#: A name in the places where a keyword shows.
_PROBE = "{0}\n{0} x\n2*{0};\n1.5 {0} x"


@lru_cache(1024)
def _is_keyword(name: str) -> bool:
    try:
        lines = split_lines(Source(_PROBE.format(name), Signatures(())))
    except ParseError:
        return True
    names = [token.text for line in lines for token in line.tokens if token.kind == "name"]
    return names.count(name) != _PROBE.count("{0}")


def with_names_kept(text: str, declared: Collection[str]) -> str:
    """Return the text so that no declared name is a keyword, or after -- a comment.

    >>> with_names_kept("end + x -- theta", ["end", "theta", "x"])
    '𝖾nd + x -− theta'
    """
    words = {name for name in declared if _WORD.fullmatch(name) and not _INDEXED.fullmatch(name)}
    if keywords := {word for word in words if word in text and _is_keyword(word)}:
        text = _WORD.sub(lambda m: _in_another_font(m[0]) if m[0] in keywords else m[0], text)
    if words and "--" in text:
        text = _TWO_SIGNS.sub(lambda m: "−" if plain(m[1]) in words else m[0], text)
    return text


def _in_another_font(word: str) -> str:
    return _SANS_SERIF[word[0]] + word[1:]
