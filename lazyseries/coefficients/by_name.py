"""From the name of a ring of coefficients, such as "GF(3)", to that ring."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, Any, cast

from ..core.domains.base_ring import BaseRing
from ..core.domains.extensions.extension import Extensible
from ..core.domains.rationals import QQ, ZZ
from ..core.domains.residues import GF, Zmod
from ..core.errors import InputError, brief
from ..core.loading import later

if TYPE_CHECKING:
    from .floats import rings as floats
else:
    floats = later("coefficients.floats.rings")

_NUMBERS = re.compile(
    r"(?:(QQ?|ZZ?|RR|CC)|(GF|Zmod)\(([0-9]{1,4000})\))(\(i\)|\[i\])?", re.IGNORECASE
)
#: One of the calls that may follow, as a ring prints itself.
_CALL = re.compile(r"\.(extension|parameters|constants)\(")


def read_domain(text: str) -> BaseRing:
    """Return the coefficients that a text names.

    >>> read_domain("GF(5)"), read_domain("QQ(i)"), read_domain("QQ.extension(r^2 - 2)")
    (GF(5), QQ.extension("i^2 + 1"), QQ.extension("r^2 - 2"))
    """
    base, *calls = _CALL.split(text.strip())
    match = _NUMBERS.fullmatch(base.replace(" ", ""))
    if match is None or not all(argument.endswith(")") for argument in calls[1::2]):
        raise InputError(
            "over= or --over takes QQ, ZZ, RR, CC, GF(q), Zmod(n), QQ(i) or a form like "
            f'QQ.extension("r^2 - 2"), not {brief(text)}'
        )
    numbers, residues, size, gaussian = match.groups()
    domain: BaseRing
    if numbers and numbers.upper() in ("RR", "CC"):
        domain = floats.CC if numbers.upper() == "CC" else floats.RR
    elif numbers:
        domain = QQ if numbers[0] in "Qq" else ZZ
    else:
        domain = GF(int(size)) if residues.upper() == "GF" else Zmod(int(size))
    if gaussian:
        domain = extended(domain, "i^2 + 1")
    for method, rest in zip(calls[::2], calls[1::2], strict=True):
        argument = rest.removesuffix(")").strip("\"'")
        if method == "extension":
            domain = extended(domain, argument)
        elif method == "parameters":
            domain = domain.parameters(argument)
        else:
            domain = domain.constants()
    return domain


def extended(domain: BaseRing, polynomial: str) -> BaseRing:
    """Return a field with a root of a polynomial adjoined, below its parameters and constants."""
    if not domain.is_exact and not domain.is_complex and polynomial == "i^2 + 1":
        return floats.CC
    numbers = cast(Any, domain).base if domain.element_kind == "letters" else domain
    if not isinstance(numbers, Extensible):
        raise InputError(f"cannot extend {domain}. Extend QQ or GF(q).")
    wider: BaseRing = numbers.extension(polynomial)
    if domain.names:
        wider = wider.parameters(domain.names)
    return wider.constants() if domain.has_constants else wider
