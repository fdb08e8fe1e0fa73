"""Which kernel serves which ring."""

from ... import outside
from ...domains.base_ring import BaseRing
from .generic import GenericKernel
from .kernel import Kernel
from .packed.algebraic import AlgebraicKernel
from .packed.packed import PackedKernel
from .scalar import ScalarKernel


def kernel_for(domain: BaseRing, count: int) -> Kernel:
    """Return the kernel for `count` variables. Equal arguments give kernels of one form."""
    kernel = plain_kernel_for(domain, count)
    return outside.shortcuts.instead_of("kernel_for", kernel) or kernel


def plain_kernel_for(domain: BaseRing, count: int) -> Kernel:
    """Return the ring's own kernel, or else one on gmpy2."""
    if domain.element_kind == "numbers":
        return ScalarKernel(domain) if count == 1 else PackedKernel(domain, count)
    extension = domain.as_extension()
    if extension and extension[0].element_kind == "numbers":
        return AlgebraicKernel(domain, count)
    return domain.own_kernel(count) or GenericKernel(domain, count)
