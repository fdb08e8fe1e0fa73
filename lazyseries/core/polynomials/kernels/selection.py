"""Which kernel serves which ring. The architecture page says why."""

from __future__ import annotations

from ....coefficients.floats.array_kernel import ArrayKernel
from ....coefficients.floats.scalar_kernel import ScalarFloatKernel
from ....shortcuts.values.kernel import ValueKernel
from ... import extras
from ...domains.base_ring import BaseRing
from .generic import GenericKernel
from .kernel import Kernel
from .packed.algebraic import AlgebraicKernel
from .packed.packed import PackedKernel
from .scalar import ScalarKernel

#: FLINT's sparse products beat packed integers from so many variables on: with coefficients that
#: grow, and with residues or roots, which the packed kernel reduces in Python.
FLINT_FROM, FLINT_FROM_IF_REDUCED = 4, 3
#: In more variables FLINT loses, since it stores every exponent of every term.
FLINT_UP_TO = 128
#: In more variables, the cube that interpolation works on is too much larger than the simplex.
VALUES_UP_TO = 3


def kernel_for(domain: BaseRing, count: int) -> Kernel:
    """Return the kernel for `count` variables. Equal arguments give kernels of one form."""
    if domain.element_kind == "floats":
        return (ScalarFloatKernel if count == 1 else ArrayKernel)(domain, count)
    if domain.element_kind == "letters":
        from ....coefficients.letters.letter_kernel import LetterKernel

        return LetterKernel(domain, count)
    if domain.element_kind in ("numbers", "algebraic") and _suits_flint(domain, count):
        from ....shortcuts.flint_kernel import ExtensionKernel, NumberKernel

        return (ExtensionKernel if domain.as_extension() else NumberKernel)(domain, count)
    return plain_kernel_for(domain, count)


def _suits_flint(domain: BaseRing, count: int) -> bool:
    if domain.size and not domain.is_field:
        return False
    least = FLINT_FROM_IF_REDUCED if domain.size or domain.as_extension() else FLINT_FROM
    return least <= count <= FLINT_UP_TO and extras.optional("flint") is not None


def plain_kernel_for(domain: BaseRing, count: int) -> Kernel:
    """Return the kernel that serves without FLINT."""
    if domain.element_kind == "numbers":
        if count == 1:
            return ScalarKernel(domain)
        return (ValueKernel if count <= VALUES_UP_TO else PackedKernel)(domain, count)
    extension = domain.as_extension()
    if extension and extension[0].element_kind == "numbers":
        return AlgebraicKernel(domain, count)
    return GenericKernel(domain, count)
