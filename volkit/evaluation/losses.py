"""The six losses of Hansen and Lunde (2005), and the test of directional accuracy."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtr

from volkit.data.series import as_series, where
from volkit.errors import InputError, counted, one_of, warn

LOSSES: dict[str, Callable[[Any, Any], Any]] = {
    "MSE1": lambda proxy, forecast: (np.sqrt(proxy) - np.sqrt(forecast)) ** 2,
    "MSE2": lambda proxy, forecast: (proxy - forecast) ** 2,
    "QLIKE": lambda proxy, forecast: np.log(forecast) + proxy / forecast,
    "R2LOG": lambda proxy, forecast: np.log(proxy / forecast) ** 2,
    "MAD1": lambda proxy, forecast: np.abs(np.sqrt(proxy) - np.sqrt(forecast)),
    "MAD2": lambda proxy, forecast: np.abs(proxy - forecast),
}


def as_frame(values: Any, what: str) -> pd.DataFrame:
    """A column of floats per model."""
    try:
        frame = pd.DataFrame(values).astype(float)
    except (TypeError, ValueError) as error:
        raise InputError(f"{what} must be numbers, in a column per model: {error}") from None
    if frame.empty:
        raise InputError(f"{what} are empty.")
    if frame.columns.has_duplicates:
        raise InputError(
            f"{what} have two columns named {frame.columns[frame.columns.duplicated()][0]!r}."
        )
    return frame


def paired(forecasts: Any, proxy: Any) -> tuple[pd.DataFrame, pd.Series]:
    """The days on which there is a proxy and a forecast from every model."""
    frame, target = as_frame(forecasts, "forecasts"), as_series(proxy, "the proxy's values")
    if isinstance(proxy, pd.Series) and isinstance(forecasts, pd.DataFrame | pd.Series):
        target = target.reindex(frame.index)
    elif len(target) == len(frame):
        target = target.set_axis(frame.index)
    else:
        raise InputError(f"There are {len(frame):,} forecasts but {len(target):,} proxy values.")
    whole = frame.notna().all(axis=1) & target.notna()
    if not whole.any():
        raise InputError("No day has both a proxy and a forecast from every model.")
    if not whole.all():
        lost = counted(int((~whole).sum()), "day")
        warn(f"Left out {lost} without a proxy or a forecast, the first {where(whole.idxmin())}.")
    frame, target = frame[whole], target[whole]
    if (frame <= 0).any(axis=None) or (target < 0).any():
        raise InputError("Forecasts of a variance must be positive, and its proxy not negative.")
    return frame, target


def losses(forecasts: Any, proxy: Any, loss: str = "QLIKE") -> pd.DataFrame:
    """Each day's loss, with a column per model.

    `loss` is MSE1 or MAD1 (errors in the standard deviation), MSE2 or MAD2 (in the variance),
    QLIKE or R2LOG. R2LOG does not exist where the proxy is zero; it leaves out those days for
    every model, with a warning.
    """
    loss = one_of("loss", loss, LOSSES)
    frame, target = paired(forecasts, proxy)
    if loss == "R2LOG" and (zero := target == 0).any():
        warn(f"R2LOG leaves out {counted(int(zero.sum()), 'day')} on which the proxy is zero.")
        frame, target = frame[~zero], target[~zero]
    values = LOSSES[loss](target.to_numpy()[:, None], frame.to_numpy())
    return pd.DataFrame(values, index=frame.index, columns=frame.columns)


@dataclass(frozen=True)
class DirectionalAccuracy:
    """The share of days on the right side, and Pesaran and Timmermann's test of it."""

    success_ratio: float
    statistic: float
    pvalue: float


def directional_accuracy(forecast: Any, proxy: Any) -> DirectionalAccuracy:
    """How often forecast and proxy lie on the same side of their means, and a test against luck.

    The p-value is one-sided and assumes independent days, which overlapping horizons are not.
    The statistic is NaN if either series is constant.

    Reference: Pesaran and Timmermann (1992), J. of Business and Economic Statistics 10, 461-465.
    """
    frame, target = paired(forecast, proxy)
    if frame.shape[1] > 1:
        raise InputError("directional_accuracy takes one model's forecasts; see vk.loss_table.")
    said, seen = (series > series.mean() for series in (frame.iloc[:, 0], target))
    n, p, q, success = len(seen), seen.mean(), said.mean(), float((said == seen).mean())
    luck = p * q + (1 - p) * (1 - q)
    # The paper's Var(SR) - Var(SRI), simplified.
    variance = 4 * p * q * (1 - p) * (1 - q) * (n - 1) / n**2
    statistic = float((success - luck) / np.sqrt(variance)) if variance > 0 else np.nan
    return DirectionalAccuracy(success, statistic, float(ndtr(-statistic)))


def loss_table(forecasts: Any, proxy: Any) -> pd.DataFrame:
    """A row per model: the six mean losses, the success ratio SR, and DA with its p-value."""
    frame, target = paired(forecasts, proxy)
    table = pd.DataFrame({loss: losses(frame, target, loss).mean() for loss in LOSSES})
    tests = [directional_accuracy(frame[model], target) for model in frame]
    table[["SR", "DA", "DA p-value"]] = [[t.success_ratio, t.statistic, t.pvalue] for t in tests]
    return table
