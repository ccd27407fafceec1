"""Sums of cross products, from which any least-squares fit of the same terms follows."""

import math

import numpy as np

from agrosolar.kernels import Floats, Ints, helper, summing_kernel, unsigned

BLOCK = 192  # days at a time: half a year, whose terms fit in the processor's fastest cache


@helper
def _gather(out: np.ndarray, values: np.ndarray, scale: Floats, days: Ints) -> None:
    first = days[0]
    if days[-1] - first == days.size - 1:  # days in a row need no looking up, so this vectorises
        for i in range(days.size):
            out[i] = values[unsigned(first + i)] * scale[unsigned(first + i)]
    else:
        for i in range(days.size):
            out[i] = values[unsigned(days[i])] * scale[unsigned(days[i])]
    for i in range(days.size):
        out[i] = 0.0 if math.isnan(out[i]) else out[i]
    out[days.size :] = 0.0  # a loop over a whole block has a known length, and runs faster


@summing_kernel
def cross_products(
    out: Floats,
    block: np.ndarray,
    terms: np.ndarray,
    target: Floats,
    scale: Floats,
    days: Ints,
    ends: Ints,
) -> None:
    """Add z z' of each day to its group's matrix, z being its terms and its target, times scale.

    ``days`` lists the columns of ``terms`` group by group, rising within each, and ``ends`` says
    where in that list each group ends. NaN counts as 0. ``block`` is scratch space with a row for
    each part of z.
    """
    side = len(block)
    start = 0
    for group in range(ends.size):
        sums = out[group]
        while start < ends[group]:
            some_days = days[start : min(start + BLOCK, ends[group])]
            start += some_days.size
            for term in range(side - 1):
                _gather(block[term], terms[term], scale, some_days)
            _gather(block[side - 1], target, scale, some_days)
            for a in range(side):
                for b in range(a + 1):
                    total = block.dtype.type(0)  # of the block's own precision
                    for i in range(BLOCK):
                        total += block[a, i] * block[b, i]
                    sums[a, b] += total
                    sums[b, a] = sums[a, b]
