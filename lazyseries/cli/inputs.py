"""From the options to the map that they describe."""

from __future__ import annotations

import re
import sys
from argparse import Namespace
from pathlib import Path
from typing import Any

from .. import limits
from ..domains.extension import Extensible
from ..domains.modular import GF, Zmod
from ..domains.rationals import QQ, ZZ
from ..errors import InputError, brief
from ..maps.series_map import SeriesMap
from ..polynomials.space import space_of
from ..ring import SeriesRing
from ..series.formulas import read_definitions
from ..series.series import series
from ..syntax.files.declarations import Declaration
from ..syntax.files.document import Document
from ..syntax.files.encodings import decode
from .console import note

_EXTENSION = r"""\.extension\(["']?([^"']*?)["']?\)(?=\.extension|\Z)"""
_DOMAIN = re.compile(r"(?:(QQ?|ZZ?)|(GF|Zmod)\(([0-9]{1,4000})\))(\(i\)|\[i\])?", re.IGNORECASE)


def read_domain(text: str) -> Any:
    """Return the coefficients that `--over` names.

    >>> read_domain("GF(5)"), read_domain("QQ(i)"), read_domain("QQ.extension(r^2 - 2)")
    (GF(5), QQ.extension("i^2 + 1"), QQ.extension("r^2 - 2"))
    """
    if letters := re.fullmatch(r"""(.*)\.parameters\(["']?([^"'()]*)["']?\)""", text.strip()):
        return read_domain(letters[1]).parameters(letters[2])
    base, *polynomials = re.split(_EXTENSION, text.strip())
    match = _DOMAIN.fullmatch(base.replace(" ", ""))
    if match is None:
        raise InputError(
            '--over takes QQ, ZZ, GF(q), Zmod(n), QQ(i) or a form like QQ.extension("r^2 - 2"), '
            f"not {brief(text)}"
        )
    numbers, residues, size, gaussian = match.groups()
    domain: Extensible
    if numbers:
        domain = QQ if numbers[0] in "Qq" else ZZ
    else:
        domain = GF(int(size)) if residues.upper() == "GF" else Zmod(int(size))
    for polynomial in filter(None, [gaussian and "i^2 + 1", *polynomials]):
        domain = domain.extension(polynomial)
    return domain


def _read_file(name: str) -> str:
    most = 4 * limits.TEXT_LENGTH + 4  # in UTF-32, with its mark
    try:
        with sys.stdin.buffer if name == "-" else Path(name).open("rb") as file:
            data = file.read(most + 1)
    except OSError as error:
        raise InputError(f"cannot read {brief(name, 200)}: {error.strerror}") from None
    limits.require(len(data), most, "the size of a file")
    return decode(data)


def _read_document(options: Namespace) -> Document:
    if options.file is not None and options.formulas:
        raise InputError("the formulas come either as arguments or from --file. Give only one.")
    if options.file is None and options.formulas != ["-"]:
        texts = options.formulas
    else:
        texts = [_read_file("-" if options.file is None else options.file)]
    document = Document(texts)
    if not document.lines:
        raise InputError('there is no formula. Give one for each coordinate, as in "x + y^2" "y"')
    return document


def _choose_domain(options: Namespace, declared: Declaration) -> Any:
    """Return the coefficients of --over, or else those that the file declares."""
    domain: Any = QQ
    if declared.over:
        try:
            domain = read_domain(declared.over)
        except InputError:
            domain = None
    chosen = read_domain(options.over) if options.over is not None else domain or QQ
    if declared.over and chosen != domain:
        note(f"the file is over {brief(declared.over)}, but is read over {chosen}. See --over")
    return chosen.parameters(declared.parameters) if declared.parameters else chosen


def read_map(options: Namespace) -> SeriesMap:
    """Return the square map on the command line."""
    document = _read_document(options)
    domain = _choose_domain(options, document.declared)
    given = () if options.vars is None else SeriesRing(options.vars, domain).variables
    reading = document.square(given, domain.symbols)
    for doubt in reading.doubts:
        note(doubt)
    # Without any variable the formulas are still read, since their faults come first.
    ring = space_of(SeriesRing(reading.variables or ["x"], domain))
    F = SeriesMap(series(ring, stream) for stream in read_definitions(ring, reading.definitions))
    if len(F) != len(found := reading.variables):
        hint = ' If i is the square root of -1, add --over "QQ(i)".' * (
            "i" in found or "I" in found
        )
        raise InputError(
            f"the map must be square, but there are {len(F)} formula(s) in {len(found)} "
            f"variable(s): {brief(', '.join(found), 200) or 'none'}. Give one formula for each "
            f"variable, and name the variables with --vars if these are not the ones.{hint}"
        )
    return F
