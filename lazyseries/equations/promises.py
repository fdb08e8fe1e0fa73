"""A user's word that a rule is linear, which is checked once the symbols have their values."""

from collections.abc import Sequence
from typing import NamedTuple

from ..core.polynomials.kernels.kernel import Component, Kernel
from ..core.streams.stream import LinearStep, Stream
from .symbols import Knowledge, Open, parts_of

#: Over floats, a rule counts as linear if it is off by no more than this, relatively.
_ROUNDING = 1e-8


class Promise(NamedTuple):
    """That a step of a stream gives `value` for `answers`, whatever their symbols stand for."""

    stream: Stream
    degree: int
    step: LinearStep
    answers: Sequence[Component | Open]
    value: Component | Open

    def is_confirmed(self, knowledge: Knowledge) -> bool:
        """Run the step on the true answers, if they are known. Raise if it gives another value."""

        def known(kernel: Kernel, part: Component | Open) -> Component | Open:
            return knowledge.put_in(kernel, part) if type(part) is Open else part

        (requests, total), kernel = self.step, self.stream.kernel
        kernels = [stream.kernel for stream, _ in requests]
        answers, value = list(map(known, kernels, self.answers)), known(kernel, self.value)
        if any(type(part) is Open for part in (*answers, value)):
            return False
        gap = kernel.combine([kernel.one, kernel.minus_one], [value, total(answers)])
        if kernel.domain.is_exact:
            is_kept = kernel.vanishes(gap)
        else:
            largest_answer = max(k.norm(part) for k, part in zip(kernels, answers, strict=True))
            parts = parts_of(self.value).items()
            sizes = [kernel.norm(part) * (largest_answer if word else 1) for word, part in parts]
            is_kept = kernel.norm(gap) <= _ROUNDING * max(sizes, default=largest_answer)
        if not is_kept:
            raise self.stream.broken_promise(self.degree)
        return True
