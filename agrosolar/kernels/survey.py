"""One pass over a station's column, to learn whether any check need look closer."""

import math

import numpy as np

from agrosolar.kernels import Floats, Ints, kernel, unsigned

LEAST_CEILING = 2.0  # hours or MJ/m2; a share of less than this says nothing
DIM = 1 / 9  # of the ceiling; hours that were taken for tenths stay below it
# Rows of the table that ``compare_months`` fills.
DAYS, PAIRS, LEVEL, BRIGHTEST, X_SPREAD, CORRELATION, SCATTER = range(7)
MONTH_ROWS = 7


@kernel
def summarise(values: Floats, ceiling: Floats) -> tuple[float, ...]:
    """The fields of ``weather.checks.summary.Summary``, in their order.

    Missing values are stepped over, so a run goes on across a gap. Each count adds a comparison
    and each run is a choice of two values, which leaves the processor no branch to mispredict.
    """
    count = over = falls = decimals = late_decimals = 0
    zeros = longest_zeros = dim = longest_dim = same = longest_same = 0
    total = ceiling_total = product = steps = jump = zero_jump = top_share = 0.0
    low = math.inf
    high = -math.inf
    before = math.nan
    for row in range(values.size):
        value = values[row]
        if math.isnan(value):
            continue
        count += 1
        total += value
        low = min(low, value)
        high = max(high, value)

        over += value > ceiling[row]
        ceiling_total += ceiling[row]
        product += value * ceiling[row]
        top_share = max(top_share, value / max(ceiling[row], LEAST_CEILING))

        step = abs(value - before) if count > 1 else 0.0
        steps += step
        falls += value < before
        jump = max(jump, step)
        zero_jump = max(zero_jump, step if value * before == 0 else 0.0)

        zeros = zeros + 1 if value == 0 else 0
        dim = dim + 1 if value < DIM * ceiling[row] else 0
        same = same + 1 if (value == before) & (value != 0) else 1
        longest_zeros = max(longest_zeros, zeros)
        longest_dim = max(longest_dim, dim)
        longest_same = max(longest_same, same)

        decimal = value - math.floor(value)
        decimals += decimal > 0
        late_decimals += decimal > 0.595
        before = value

    return (
        count,
        low,
        high,
        total / count,
        over,
        ceiling_total / count,
        (product - total * ceiling_total / count) / count,
        top_share,
        steps / max(count - 1, 1),
        falls,
        jump,
        zero_jump,
        longest_zeros,
        longest_dim,
        longest_same,
        decimals,
        late_decimals,
    )


@kernel
def compare_months(
    table: Floats,
    edges: Ints,
    radiation: Floats,
    expected: Floats,
    clear: Floats,
    share: Floats,
) -> None:
    """Fill a column for each month, whose rows run from one edge to the next.

    ``share`` is x, and K is here radiation as a share of ``clear``. DAYS have a K, and PAIRS an x
    too. LEVEL is radiation over ``expected``, each day weighed by its x, as sunshine says most of
    sunny days. SCATTER is the share of K's spread that a + b x + c sqrt(x) leaves in the month.
    """
    for month in range(edges.size - 1):
        measured = wanted = np.float64(0)  # which, unlike Python's 0.0, may be divided by
        days = 0
        brightest = 0.0
        n = sx = sr = sk = sxx = sxr = sxk = srk = skk = np.float64(0)  # sums; r is sqrt(x)
        for row in range(edges[month], edges[month + 1]):
            k = radiation[row] / clear[row]
            x = share[row]
            if math.isnan(k):
                continue
            days += 1
            brightest = max(brightest, k)
            if math.isnan(x):
                continue
            measured += (x + 0.05) * radiation[row]
            wanted += (x + 0.05) * expected[row]
            r = math.sqrt(x)
            n += 1
            sx += x
            sr += r
            sk += k
            sxx += x * x
            sxr += x * r
            sxk += x * k
            srk += r * k
            skk += k * k

        # The same sums about their means.
        xx = sxx - sx * sx / n
        xr = sxr - sx * sr / n
        rr = sx - sr * sr / n
        xk = sxk - sx * sk / n
        rk = srk - sr * sk / n
        kk = skk - sk * sk / n
        # Regress on x, and then on the part of sqrt(x) that x does not explain.
        own_rr = rr - xr * xr / xx
        own_rk = rk - xr * xk / xx
        left = kk - xk * xk / xx - own_rk * own_rk / (own_rr + 1e-9)

        table[DAYS, month] = days
        table[PAIRS, month] = n
        table[LEVEL, month] = measured / wanted
        table[BRIGHTEST, month] = brightest
        table[X_SPREAD, month] = math.sqrt(abs(xx) / n)
        table[CORRELATION, month] = xk / math.sqrt(abs(xx * kk))
        table[SCATTER, month] = math.sqrt(abs(left / kk * (n - 1) / (n - 3)))


@kernel
def add_up(sums: Floats, values: Floats, groups: Ints, first_group: int, floor: float) -> None:
    """Of each group's values above ``floor``, add the number to row 0 and the sum to row 1.

    A group's rows come in runs, as years and months do, and a run is added up in registers.
    """
    row = 0
    while row < values.size:
        group = groups[row]
        count = total = 0.0
        while row < values.size and groups[unsigned(row)] == group:
            value = values[unsigned(row)]
            count += value > floor
            total += value if value > floor else 0.0
            row += 1
        sums[0, group - first_group] += count
        sums[1, group - first_group] += total
