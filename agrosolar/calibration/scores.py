"""How far estimates are from measurements."""

from math import inf, nan, sqrt

import numpy as np

from agrosolar.kernels import Floats

SCORES = (
    *("n", "mbe", "mae", "rmse", "mpe", "mape", "mae_pct", "r2", "nse"),
    *("t_stone", "p_stone", "t_pooled", "p_pooled"),
)


def stone_t(mbe: float, rmse: float, n: int) -> float:
    """Stone's t = sqrt((n - 1) MBE^2 / (RMSE^2 - MBE^2)), which is the paired t test."""
    spread = rmse**2 - mbe**2
    if n < 2 or spread <= 0:
        return nan if n < 2 else inf if mbe else 0.0
    return sqrt((n - 1) * mbe**2 / spread)


def score(estimated: Floats, measured: Floats) -> dict[str, float]:
    """An error is estimate minus measurement. The p-values are two-sided."""
    from scipy.special import stdtr

    n, error = measured.size, estimated - measured
    mbe, mae, rmse = error.mean(), np.abs(error).mean(), np.sqrt((error**2).mean())
    de, dm = estimated - estimated.mean(), measured - measured.mean()
    ee, em, mm = (de * de).sum(), (de * dm).sum(), (dm * dm).sum()
    paired = stone_t(mbe, rmse, n)
    pooled = mbe / sqrt((ee + mm) / (n - 1) / n) if ee + mm > 0 else nan
    values = (
        *(mbe, mae, rmse),
        *(100 * np.mean(ratio) for ratio in (error / measured, np.abs(error) / measured)),
        100 * mae / measured.mean(),
        em * em / (ee * mm) if ee * mm > 0 else nan,
        1 - n * rmse**2 / mm if mm > 0 else nan,
        *(paired, 2 * stdtr(n - 1, -paired), pooled, 2 * stdtr(2 * n - 2, -abs(pooled))),
    )
    return dict(zip(SCORES, (n, *map(float, values)), strict=True))
