"""The Diebold-Mariano test of equal accuracy."""

from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtr, stdtr

from volkit.errors import InputError, whole_number
from volkit.evaluation.bootstrap import benchmark_position, checked_losses


def diebold_mariano(
    losses: Any,
    benchmark: Any,
    horizon: int = 1,
    lags: int | None = None,
    small_sample: bool = False,
) -> pd.DataFrame:
    """Test the benchmark against each other column of `losses`, one at a time.

    A negative `statistic` means that the benchmark has the lower loss; `pvalue` is two-sided.
    The variance is Newey and West's, with `horizon - 1` lags unless `lags` is given.
    `small_sample` applies the factor and the t distribution of Harvey, Leybourne and Newbold.

    References: Diebold and Mariano (1995), J. of Business and Economic Statistics 13, 253-263.
    Harvey, Leybourne and Newbold (1997), International Journal of Forecasting 13, 281-291.
    """
    frame = checked_losses(losses)
    n, position = len(frame), benchmark_position(frame, benchmark)
    horizon = whole_number("horizon", horizon, 1)
    lags = horizon - 1 if lags is None else whole_number("lags", lags, 0)
    if max(lags + 1, horizon) >= n:
        raise InputError(f"{n:,} losses are too few for a horizon of {horizon} and {lags} lags.")
    rivals = frame.drop(columns=frame.columns[position])
    gaps = frame.to_numpy()[:, [position]] - rivals.to_numpy()

    # statsmodels' HAC gives the same, but its import takes longer than all of these tests.
    centred = gaps - gaps.mean(axis=0)
    spread = (centred**2).sum(axis=0)
    for lag in range(1, lags + 1):
        spread += 2 * (1 - lag / (lags + 1)) * (centred[lag:] * centred[:-lag]).sum(axis=0)
    with np.errstate(divide="ignore", invalid="ignore"):
        statistic = np.where(gaps.any(axis=0), gaps.sum(axis=0) / np.sqrt(spread), 0.0)
    if small_sample:
        statistic *= np.sqrt((n + 1 - 2 * horizon + horizon * (horizon - 1) / n) / n)
    tail = stdtr(n - 1, -np.abs(statistic)) if small_sample else ndtr(-np.abs(statistic))
    columns = {"difference": gaps.mean(axis=0), "statistic": statistic, "pvalue": 2 * tail}
    return pd.DataFrame(columns, index=rivals.columns)
