"""Two forecasts from outside volkit's likelihoods: HAR, and arch's FIGARCH."""

from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from volkit.cache import CacheOption
from volkit.data import tags
from volkit.data.kinds import SeriesLike
from volkit.data.series import as_series, has_labels, require_finite, where
from volkit.errors import InputError, counted, warn, whole_number
from volkit.forecasting.rolling import checked_horizons, rolling_forecast
from volkit.models.kernels.compiled import Array
from volkit.models.plausibility import TOO_HIGH
from volkit.models.search.unit_scale import aligned_regressor

HAR_SPANS, HAR_MIN_DAYS = (1, 5, 22), 250


def har_forecasts(
    realized: SeriesLike,
    horizons: int | Iterable[int] = (1, 5, 21, 63),
    window: int = 1000,
    regressor: SeriesLike | None = None,
) -> dict[int, pd.Series]:
    """Corsi's (2009) HAR: the log of future variance on the logs of its recent means.

    The means are over the last 1, 5 and 22 days. The regression is fitted each day, and for each
    horizon on its own, to the last `window` outcomes that were complete by the evening before. The
    forecast is then corrected for the logarithm, and held to twice the window's largest variance.
    There is none until 250 outcomes are known.

    Args:
        realized: each day's realized variance, as `vk.daily_proxy` gives it. A value under a
            thousandth of the median so far counts as that much.
        regressor: a positive series, dated by when it became known, whose log joins the means.

    Returns:
        By horizon, the variance summed over that many days, dated by the first of them.

    Reference: Corsi (2009), Journal of Financial Econometrics 7, 174-196.
    """
    series, steps = as_series(realized, "realized variances"), checked_horizons(horizons)
    window = whole_number("window", window, 20)
    if (summed := series.attrs.get(tags.HORIZON, 1)) > 1:
        raise InputError(
            f"The realized variances are summed over {summed} days ahead, so HAR would see the "
            "future. Give each day's own; HAR sums them itself."
        )
    require_finite(series, "The realized variances")
    if (negative := series < 0).any():
        raise InputError(f"The realized variance is negative {where(negative.idxmax())}.")
    if len(series) <= (needed := max(HAR_SPANS) + HAR_MIN_DAYS + max(steps)):
        raise InputError(f"HAR needs over {needed:,} days at this horizon; got {len(series):,}.")
    if not series.median() > 0:
        raise InputError("The realized variance is zero on most days.")
    floor = 1e-3 * series.where(series > 0).expanding().median().bfill()
    floored = series.clip(lower=floor)
    known = [floored.rolling(n).mean().to_numpy() for n in HAR_SPANS]
    if regressor is not None:
        known.append(aligned_regressor(regressor, series, has_labels(realized)))
        if (known[-1] <= 0).any():
            raise InputError("HAR takes the log of the regressor, which must be positive.")
    past = np.roll(np.column_stack([np.ones(len(series)), *np.log(known)]), 1, axis=0)
    found = {h: pd.Series(_har(floored, past, h, window), series.index, name="HAR") for h in steps}
    largest = TOO_HIGH * series.rolling(window + max(HAR_SPANS), 1).max().shift()
    odd = pd.concat([own > h * largest for h, own in found.items()], axis=1).any(axis=1)
    if odd.any():
        warn(
            f"HAR: on {counted(int(odd.sum()), 'day')}, the first {where(odd.idxmax())}, the "
            "forecast is held to twice the window's largest variance."
        )
    return {h: tags.with_horizon(own.clip(upper=h * largest), h) for h, own in found.items()}


def _har(realized: pd.Series, past: Array, horizon: int, window: int) -> Array:
    outcome = np.log(realized.rolling(horizon).sum().shift(1 - horizon)).to_numpy()
    values = np.full(len(realized), np.nan)
    for t in range(max(HAR_SPANS) + HAR_MIN_DAYS + horizon, len(values)):
        known = slice(max(t - horizon + 1 - window, max(HAR_SPANS)), t - horizon + 1)
        x, y = past[known], outcome[known]
        slopes = np.linalg.lstsq(x.T @ x, x.T @ y, rcond=None)[0]
        values[t] = np.exp(past[t] @ slopes) * np.exp(y - x @ slopes).mean()
    return values


def figarch_forecasts(
    returns: pd.Series,
    dates: pd.Index,
    window: int,
    horizons: Sequence[int],
    refit: int,
    cache: CacheOption = False,
) -> dict[int, pd.Series]:
    """FIGARCH(1, d, 1) with t errors, estimated every `refit` days and filtered in between."""
    from arch import arch_model

    entry = {"FIGARCH": arch_model(None, vol="figarch", dist="t")}
    design = window, horizons, dates[0], dates[-1]
    study = rolling_forecast(returns, entry, *design, cache=cache, every=refit)
    return {horizon: study.forecasts[horizon]["FIGARCH"] for horizon in horizons}
