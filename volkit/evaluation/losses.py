"""The six losses of Hansen and Lunde (2005), and the test of directional accuracy."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtr

from volkit.data import tags
from volkit.data.kinds import FrameLike, SeriesLike
from volkit.data.series import aligned, as_frame, has_labels, where
from volkit.errors import InputError, counted, one_of, warn
from volkit.models.kernels.compiled import Array

STRAY = 12  # one poor model among several may be off by less than this factor
OTHER_UNITS = 50  # a crash can put all forecasts out by less; a year for a day makes 252

LOSSES: dict[str, Callable[[Any, Any], Any]] = {
    "MSE1": lambda proxy, forecast: (np.sqrt(proxy) - np.sqrt(forecast)) ** 2,
    "MSE2": lambda proxy, forecast: (proxy - forecast) ** 2,
    "QLIKE": lambda proxy, forecast: np.log(forecast) + proxy / forecast,
    "R2LOG": lambda proxy, forecast: np.log(proxy / forecast) ** 2,
    "MAD1": lambda proxy, forecast: np.abs(np.sqrt(proxy) - np.sqrt(forecast)),
    "MAD2": lambda proxy, forecast: np.abs(proxy - forecast),
}


def paired(
    forecasts: FrameLike, proxy: SeriesLike, levels: bool = True
) -> tuple[pd.DataFrame, pd.Series]:
    """The days on which there is a proxy and a forecast from every model.

    The frame remembers the longer of their horizons. `levels` says whether units matter.
    """
    frame = as_frame(forecasts, "forecasts")
    target = aligned(proxy, "proxy values", frame, "forecasts", has_labels(forecasts))
    whole = (frame.notna().all(axis=1) & target.notna()).to_numpy()
    if not whole.any():
        raise InputError("No day has both a proxy and a forecast from every model.")
    if not whole.all():
        lost, first = counted(int((~whole).sum()), "day"), where(frame.index[~whole][0])
        warn(f"Left out {lost} without a proxy or a forecast, the first {first}.")
    frame, target = frame[whole], target[whole]
    said, seen = frame.to_numpy(), target.to_numpy()
    if (said <= 0).any() or (seen < 0).any():
        raise InputError("Forecasts of a variance must be positive, and its proxy not negative.")
    if (endless := np.isinf(said).any(axis=1) | np.isinf(seen)).any():
        raise InputError(f"A forecast or the proxy is infinite {where(frame.index[endless][0])}.")
    horizons = frame.attrs.get(tags.HORIZON), target.attrs.get(tags.HORIZON)
    tags.inherit(frame, [frame.iloc[:0], target])
    _check_match(frame, seen, *horizons, levels)
    return frame, target


def _check_match(
    frame: pd.DataFrame, seen: Array, ahead: int | None, summed: int | None, levels: bool
) -> None:
    """Forecasts and their proxy measure one thing, so their horizons and sizes must agree."""
    said = frame.to_numpy()
    # One wild day can move the first ratio, and a noisy proxy lowers the second.
    ratios = (
        seen.mean() / said.mean(axis=0),
        (np.sqrt(seen).mean() / np.sqrt(said).mean(axis=0)) ** 2,
    )
    ratio = np.clip(1.0, np.minimum(*ratios), np.maximum(*ratios))
    with np.errstate(divide="ignore"):
        gaps = np.abs(np.log(ratio))
    cure = "Sum the proxy over the forecasts' horizon with vk.summed_ahead"
    if ahead and summed and ahead != summed:
        # A one-step series that was scaled up or summed by hand still says that it is one.
        longer = max(ahead, summed)
        if min(ahead, summed) > 1 or np.median(np.abs(np.log(ratios[0]))) > np.log(longer) / 2:
            raise InputError(
                f"The forecasts are for a horizon of {ahead}, and the proxy for {summed}. {cure}."
            )
    if not levels:
        return
    insist = "If they are, pass check_units=False."
    if culprit := _volatility_among(said, seen, ratios[0]):
        raise InputError(
            f"The proxy averages {np.median(ratios[0]):.2g} times the forecasts, and they would "
            f"agree if {culprit} were squared. Both must be variances, at one horizon. {insist}"
        )
    limit = 2 + 10 / np.sqrt(len(frame) / (tags.overlap(frame) or 1))
    if np.median(gaps) > np.log(OTHER_UNITS if ahead and ahead == summed else limit):
        raise InputError(
            f"The proxy averages {np.median(ratios[0]):.2g} times the forecasts, as if their units "
            f"or horizons differ. {cure}. Both must be variances in the same units. {insist}"
        )
    if gaps.max() > np.log(max(limit, STRAY)):
        worst = gaps.argmax()
        warn(
            f"The proxy averages {ratios[0][worst]:.2g} times the forecasts of "
            f"{frame.columns[worst]}. They are scored as they are, so check their units."
        )


def _volatility_among(said: Array, seen: Array, ratios: Array) -> str:
    """A volatility of 2% and a variance of 4 are too alike for the limit on their ratio."""
    if len(seen) < 200 or not seen.any():
        return ""
    gap = abs(np.log(np.median(ratios)))
    squared = {
        "the proxy": (seen**2).mean() / said.mean(axis=0),
        "the forecasts": seen.mean() / (said**2).mean(axis=0),
    }
    fitting = (
        name for name, r in squared.items() if abs(np.log(np.median(r))) < min(gap / 3, 0.25)
    )
    return next(fitting, "") if gap > np.log(1.75) else ""


def losses(
    forecasts: FrameLike, proxy: SeriesLike, loss: str = "QLIKE", *, check_units: bool = True
) -> pd.DataFrame:
    """Each day's loss, with a column per model.

    `loss` is MSE1 or MAD1 (errors in the standard deviation), MSE2 or MAD2 (in the variance),
    QLIKE or R2LOG. R2LOG does not exist where the proxy is zero; it leaves out those days for
    every model, with a warning.

    The losses remember the horizon of the forecasts or the proxy, for the tests that take them. A
    proxy for another horizon is refused. So is one that seems to be in other units, unless
    `check_units=False`.
    """
    loss = one_of("loss", loss, LOSSES)
    return _losses(*paired(forecasts, proxy, check_units), loss)


def _losses(frame: pd.DataFrame, target: pd.Series, loss: str) -> pd.DataFrame:
    if loss == "R2LOG" and (zero := target == 0).any():
        warn(f"R2LOG leaves out {counted(int(zero.sum()), 'day')} on which the proxy is zero.")
        frame, target = frame[~zero], target[~zero]
    values = LOSSES[loss](target.to_numpy()[:, None], frame.to_numpy())
    result = pd.DataFrame(values, index=frame.index, columns=frame.columns)
    tags.inherit(result, [frame])
    return result


@dataclass(frozen=True)
class DirectionalAccuracy:
    """The share of days on the right side, and Pesaran and Timmermann's test of it.

    `inflation` is the factor by which dependence between days raises the variance of `statistic`.
    """

    success_ratio: float
    statistic: float
    pvalue: float
    inflation: float = 1.0


def directional_accuracy(
    forecast: SeriesLike, proxy: SeriesLike, *, independent: bool = False
) -> DirectionalAccuracy:
    """How often forecast and proxy lie on the same side of their means, and a test against luck.

    The statistic is Pesaran and Timmermann's, and NaN if either series is constant. It is standard
    normal only if the days are independent, and volatility's are not, even one step ahead. So the
    one-sided p-value is that of `statistic / sqrt(inflation)`, with Bartlett's factor for two
    autocorrelated series. `independent=True` gives their own p-value.

    Reference: Pesaran and Timmermann (1992), J. of Business and Economic Statistics 10, 461-465.
    """
    frame, target = paired(forecast, proxy, levels=False)
    if frame.shape[1] > 1:
        raise InputError("directional_accuracy takes one model's forecasts; see vk.loss_table.")
    return _direction(frame.to_numpy()[:, 0], target.to_numpy(), independent)


def _direction(forecast: Array, proxy: Array, independent: bool) -> DirectionalAccuracy:
    said, seen = forecast > forecast.mean(), proxy > proxy.mean()
    n, p, q, success = len(seen), seen.mean(), said.mean(), float((said == seen).mean())
    luck = p * q + (1 - p) * (1 - q)
    # The paper's Var(SR) - Var(SRI), simplified.
    variance = 4 * p * q * (1 - p) * (1 - q) * (n - 1) / n**2
    if not variance > 0:
        return DirectionalAccuracy(success, np.nan, np.nan)
    statistic = float((success - luck) / np.sqrt(variance))
    inflation = 1.0 if independent else _inflation(said - q, seen - p)
    return DirectionalAccuracy(
        success, statistic, float(ndtr(-statistic / np.sqrt(inflation))), inflation
    )


def _inflation(one: Array, other: Array) -> float:
    """1 + 2 times the sum over all lags of the product of two series' autocorrelations."""
    first, second = (np.fft.irfft(np.abs(np.fft.rfft(x, 2 * len(x))) ** 2) for x in (one, other))
    return max(float(first @ second / (first[0] * second[0])), 1.0)


def loss_table(
    forecasts: FrameLike, proxy: SeriesLike, *, independent: bool = False, check_units: bool = True
) -> pd.DataFrame:
    """A row per model: the six mean losses, the success ratio SR, and DA with its p-value.

    `independent` is as for `vk.directional_accuracy`, and `check_units` as for `vk.losses`.
    """
    frame, target = paired(forecasts, proxy, check_units)
    table = pd.DataFrame({loss: _losses(frame, target, loss).mean() for loss in LOSSES})
    tests = [_direction(column, target.to_numpy(), independent) for column in frame.to_numpy().T]
    table[["SR", "DA", "DA p-value"]] = [[t.success_ratio, t.statistic, t.pvalue] for t in tests]
    return table
