"""Allowing for rows that share their future, as forecasts over several days do."""

import numpy as np
import pandas as pd
from scipy.fft import dct
from scipy.special import chdtri

from volkit.data import tags
from volkit.data.series import first_autocorrelation
from volkit.errors import InputError, whole_number
from volkit.models.kernels.compiled import Array

_SUSPECT = 0.6  # sums over three days have a first autocorrelation of two thirds


def overlap_of(result: pd.DataFrame, horizon: int | None) -> int | None:
    """The horizon that was given, else the one that the result remembers, else None."""
    if horizon is not None:
        return whole_number("horizon", horizon, 1)
    found = tags.overlap(result)
    if (
        found
        and found >= 5
        and not tags.spacing_is_known(result)
        and _memory(result.to_numpy()) < 0.4
    ):
        raise InputError(
            f"The rows remember a horizon of {found}, but hardly seem to overlap. If you kept only "
            f"some and dropped their dates, give horizon=1. Otherwise give horizon={found}."
        )
    return found


def _memory(values: Array) -> float:
    """The columns' median first autocorrelation; NaN if none varies."""
    columns = values.reshape(len(values), -1).T
    found = [first_autocorrelation(c) for c in columns if c.var() > 1e-20 * (c**2).mean()]
    return float(np.median(found)) if found else np.nan


def refuse_if_overlapping(values: Array, what: str) -> None:
    """For rows of unknown horizon that are about to be treated as one-step results."""
    if len(values) >= 30 and (memory := _memory(values)) > _SUSPECT:
        raise InputError(
            f"The {what} have a first autocorrelation of {memory:.2f}, as if they overlap, but do "
            "not say for which horizon they are. Give horizon: the steps that each forecast covers."
        )


def cosine_terms(values: Array, horizon: int) -> Array:
    """The slowest cosine waves in each column, a row per wave.

    They are nearly independent, and each has the column's long-run variance, so a mean divided by
    their spread has a t distribution. Waves shorter than four horizons are damped by the overlap
    itself, and are left out.

    Reference: Lazarus, Lewis, Stock and Watson (2018), J. of Business and Economic Statistics 36,
    541-559.
    """
    return np.asarray(dct(values, norm="ortho", axis=0)[1 : wave_count(len(values), horizon) + 1])


def wave_count(n: int, horizon: int) -> int:
    return max(min(int(0.4 * n ** (2 / 3)), n // (2 * horizon)), 1)


def needs_waves(gaps: Array, horizon: int) -> np.ndarray:
    """Whether the plain variance would understate the long-run variance of each column."""
    return has_memory(gaps, 0.05) if horizon == 1 else np.full(gaps.shape[1:], True)


def has_memory(values: Array, level: float) -> np.ndarray:
    """Whether each column's long-run variance exceeds its variance, at this significance level.

    One-step losses share no future, but a model that is too low today is still too low tomorrow.
    A precise proxy lets that show.
    """
    waves = cosine_terms(values, 1)
    critical = chdtri(len(waves), level) * values.var(axis=0)
    return np.asarray((waves**2).sum(axis=0) > critical)
