"""Sums of cross products, from which any least-squares fit of the same terms follows."""

import math

from agrosolar.kernels import Floats, Ints, helper, summing_kernel, unsigned

BLOCK = 128  # days at a time: all their terms then fit in the processor's fastest cache


@helper
def _gather(out: Floats, values: Floats, scale: Floats, days: Ints) -> None:
    for i in range(days.size):
        day = unsigned(days[i])
        value = values[day] * scale[day]
        out[i] = 0.0 if math.isnan(value) else value


@helper
def _add_block(sums: Floats, block: Floats, size: int) -> None:
    for a in range(len(block)):
        for b in range(a + 1):
            total = 0.0
            for i in range(size):
                total += block[a, i] * block[b, i]
            sums[a, b] += total
            sums[b, a] = sums[a, b]


@summing_kernel
def cross_products(
    out: Floats, block: Floats, terms: Floats, target: Floats, scale: Floats, days: Ints, ends: Ints
) -> None:
    """Add z z' of each day to its group's matrix, z being its terms and its target, times scale.

    ``days`` lists the columns of ``terms`` group by group, and ``ends`` says where in that list
    each group ends. NaN counts as 0. ``block`` is scratch space with a row for each part of z.
    """
    start = 0
    for group in range(ends.size):
        while start < ends[group]:
            some_days = days[start : min(start + BLOCK, ends[group])]
            for term in range(len(block)):
                values = terms[term] if term < len(terms) else target
                _gather(block[term], values, scale, some_days)
            _add_block(out[group], block, some_days.size)
            start += some_days.size
