"""Checks on the series that users hand to volkit."""

from typing import Any

import numpy as np
import pandas as pd

from volkit import limits
from volkit.errors import InputError, counted


def where(label: Any) -> str:
    """'on 2020-04-20' for a date, 'at position 7' otherwise."""
    return f"on {day(label)}" if isinstance(label, pd.Timestamp) else f"at position {label}"


def day(label: Any) -> str:
    """A label as text, without the time of day if that is midnight."""
    return str(label).removesuffix(" 00:00:00")


def as_series(values: Any, what: str) -> pd.Series:
    """One column of floats, oldest first. Missing values are left for the caller to judge."""
    if isinstance(values, pd.DataFrame) and values.shape[1] == 1:
        values = values.iloc[:, 0]
    if not isinstance(values, pd.Series):
        try:
            array = np.asarray(values)
        except ValueError:
            array = np.empty(())
        if array.ndim == 2 and array.shape[1] == 1:
            array = array[:, 0]
        if array.ndim != 1:
            found = f"shape {array.shape}" if array.ndim else f"a {type(values).__name__}"
            raise InputError(f"{what} must be one Series or one array of numbers; got {found}.")
        if array.dtype == np.float64:
            return pd.Series(array, copy=True)
        values = pd.Series(array)
    try:
        if values.dtype.kind in "bcmM":
            raise TypeError(f"their type is {values.dtype}")
        series = values.astype(float)
    except (TypeError, ValueError) as error:
        raise InputError(f"{what} must be numbers: {error}.") from None
    if isinstance(series.index, pd.DatetimeIndex):
        _check_dates(series.index, what)
    return series


def _check_dates(dates: pd.DatetimeIndex, what: str) -> None:
    if dates.hasnans:
        raise InputError(f"{what} have a missing date in their index.")
    if not dates.is_monotonic_increasing:
        raise InputError(f"{what} must run from oldest to newest. Call .sort_index() first.")
    if not dates.is_unique:
        raise InputError(f"{what} have more than one value {where(dates[dates.duplicated()][0])}.")


def require_finite(series: pd.Series, what: str) -> None:
    bad = ~np.isfinite(series.to_numpy())
    if bad.any():
        raise InputError(
            f"{what} have {counted(int(bad.sum()), 'missing or infinite value')} (NaN or inf), "
            f"the first {where(series.index[bad][0])}. Remove such values, e.g. with .dropna()."
        )


def checked_returns(returns: Any, minimum: int, user: str) -> pd.Series:
    """Returns from which `user`, a model or a test, can learn something."""
    series = as_series(returns, "returns")
    if len(series) < minimum:
        raise InputError(
            f"Too few observations: {user} needs at least {minimum:,} returns; got {len(series):,}."
        )
    if len(series) > limits.OBSERVATIONS:
        raise InputError(f"The limit is {limits.OBSERVATIONS:,} returns; got {len(series):,}.")
    require_finite(series, "returns")
    values = series.to_numpy()
    largest = np.abs(values).max()
    if np.ptp(values) <= 1e-12 * largest:
        raise InputError(f"returns are constant (all {values[0]:g}), so they have no volatility.")
    if not 1e-30 < largest < 1e30:
        raise InputError("returns are on too extreme a scale. Use percent or decimal returns.")
    centred, positive = values - values.mean(), np.count_nonzero(values > 0) / len(values)
    autocorrelation = (centred[1:] * centred[:-1]).sum() / (centred * centred).sum()
    if positive > 0.99 or autocorrelation > 0.9:
        raise InputError(
            f"These look like prices, not returns: {positive:.0%} are positive and the "
            f"first autocorrelation is {autocorrelation:.2f}. Use vk.log_returns(prices)."
        )
    return series
