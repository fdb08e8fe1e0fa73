"""Which kernel serves which ring."""

from __future__ import annotations

from ...domains.base_ring import BaseRing
from ...domains.extension import Extension
from ...domains.modular import NumberDomain
from .generic import GenericKernel
from .kernel import Kernel
from .packed.algebraic import AlgebraicKernel
from .packed.packed import PackedKernel
from .scalar.scalar import ScalarKernel


def kernel_for(domain: BaseRing, count: int) -> Kernel:
    """Return the kernel for `count` variables. Equal arguments give kernels of one form."""
    if isinstance(domain, NumberDomain):
        return ScalarKernel(domain) if count == 1 else PackedKernel(domain, count)
    if isinstance(domain, Extension) and isinstance(domain.base, NumberDomain):
        return AlgebraicKernel(domain, count)
    return GenericKernel(domain, count)
