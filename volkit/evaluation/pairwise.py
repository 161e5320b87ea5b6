"""The Diebold-Mariano test of equal accuracy."""

from collections.abc import Hashable

import numpy as np
import pandas as pd
from scipy.special import ndtr, stdtr

from volkit.data.kinds import FrameLike
from volkit.errors import InputError, one_of, whole_number
from volkit.evaluation.bootstrap import benchmark_position, checked_losses, loss_gaps
from volkit.evaluation.overlap import cosine_terms, needs_waves, overlap_of, refuse_if_overlapping
from volkit.models.kernels.compiled import Array

VARIANCES = ("auto", "cosine", "newey-west")


def diebold_mariano(
    losses: FrameLike,
    benchmark: Hashable,
    horizon: int | None = None,
    lags: int | None = None,
    small_sample: bool = False,
    *,
    variance: str = "auto",
) -> pd.DataFrame:
    """Test the benchmark against each other column of `losses`, one at a time.

    A negative `statistic` means that the benchmark has the lower loss; `pvalue` is two-sided.

    Args:
        horizon: the days that each forecast covers. By default, the horizon that the losses
            remember, or else 1.
        variance: `"cosine"` estimates the long-run variance from the slowest cosine waves in the
            differences, and takes the p-value from a t distribution. `"newey-west"` is the variance
            of Herrera, Hu and Pastor (2015), with `horizon - 1` lags. It recovers only two thirds
            of the variance that an overlap causes, and so rejects too often. `"auto"` takes the
            cosines, except when `lags` is given, or for one-step differences that show no memory.
        lags: for Newey and West's variance.
        small_sample: give Newey and West's variance the factor and the t distribution of Harvey,
            Leybourne and Newbold. The cosines need no such correction.

    References: Diebold and Mariano (1995), J. of Business and Economic Statistics 13, 253-263.
    Harvey, Leybourne and Newbold (1997), International Journal of Forecasting 13, 281-291.
    Lazarus, Lewis, Stock and Watson (2018), J. of Business and Economic Statistics 36, 541-559.
    """
    frame, variance = checked_losses(losses), one_of("variance", variance, VARIANCES)
    n, position = len(frame), benchmark_position(frame, benchmark)
    if lags is not None and variance == "cosine":
        raise InputError("lags are for variance='newey-west'; the cosines take only a horizon.")
    horizon = horizon_of(frame, horizon) if lags is None else overlap_of(frame, horizon) or 1
    automatic = variance == "auto" and lags is None
    lags = horizon - 1 if lags is None else whole_number("lags", lags, 0)
    if max(lags + 1, horizon) >= n:
        raise InputError(f"{n:,} losses are too few for a horizon of {horizon} and {lags} lags.")
    rivals = frame.drop(columns=frame.columns[position])
    gaps = frame.to_numpy()[:, [position]] - rivals.to_numpy()

    cosines = (
        needs_waves(gaps, horizon) if automatic else np.full(gaps.shape[1], variance == "cosine")
    )
    spread, freedom = np.zeros(len(cosines)) if cosines.all() else _newey_west(gaps, lags), 1
    if cosines.any():
        waves = cosine_terms(gaps, horizon)
        spread, freedom = np.where(cosines, n * (waves**2).mean(axis=0), spread), len(waves)
    with np.errstate(divide="ignore", invalid="ignore"):
        statistic = np.where(gaps.any(axis=0), gaps.sum(axis=0) / np.sqrt(spread), 0.0)
    if small_sample:
        statistic[~cosines] *= np.sqrt((n + 1 - 2 * horizon + horizon * (horizon - 1) / n) / n)
    below = -np.abs(statistic)
    usual = stdtr(n - 1, below) if small_sample else ndtr(below)
    tail = np.where(cosines, stdtr(freedom, below), usual)
    columns = {"difference": gaps.mean(axis=0), "statistic": statistic, "pvalue": 2 * tail}
    return pd.DataFrame(columns, index=rivals.columns)


def horizon_of(losses: pd.DataFrame, horizon: int | None) -> int:
    """The horizon that was given or is remembered. Else 1, unless that is doubtful."""
    known = overlap_of(losses, horizon)
    if known is None:
        refuse_if_overlapping(loss_gaps(losses), "differences in loss")
    return known or 1


def loss_difference(
    losses: FrameLike, benchmark: Hashable, rival: Hashable | None, horizon: int | None
) -> tuple[pd.Series, int]:
    """The benchmark's loss less that of one rival, and their horizon."""
    frame = checked_losses(losses)
    first = benchmark_position(frame, benchmark)
    if rival is None and frame.shape[1] > 2:
        raise InputError(
            f"This test compares two models, and the losses have {frame.shape[1]}. Name one with "
            f"rival, such as rival={frame.columns[int(first == 0)]!r}."
        )
    second = 1 - first if rival is None else benchmark_position(frame, rival, "rival")
    if first == second:
        raise InputError(f"rival must be another model than the benchmark; got {rival!r}.")
    pair = frame.iloc[:, [first, second]]
    horizon = horizon_of(pair, horizon)
    if horizon >= len(pair):
        raise InputError(f"{len(pair):,} losses are too few for a horizon of {horizon}.")
    return pair.iloc[:, 0] - pair.iloc[:, 1], horizon


def _newey_west(gaps: Array, lags: int) -> Array:
    """The variance of each column's sum."""
    # statsmodels' HAC gives the same, but its import takes longer than all of these tests.
    centred = gaps - gaps.mean(axis=0)
    spread = (centred**2).sum(axis=0)
    for lag in range(1, lags + 1):
        spread += 2 * (1 - lag / (lags + 1)) * (centred[lag:] * centred[:-lag]).sum(axis=0)
    return np.asarray(spread)
