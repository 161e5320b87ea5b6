"""Two forecasts from outside volkit's own models: HAR, and arch's FIGARCH."""

import warnings
from collections.abc import Sequence

import numpy as np
import pandas as pd

from volkit.cache import Arrays, CacheOption, cached
from volkit.errors import counted, warn

HAR_SPANS, HAR_MIN_DAYS = (1, 5, 22), 250


def har_forecasts(
    realized: pd.Series, horizons: Sequence[int], window: int
) -> dict[int, pd.Series]:
    """Corsi's (2009) regression in logs, fitted each day and for each horizon on its own.

    A forecast is dated by its first day. It is fitted to the last `window` outcomes that were
    complete by the evening before, and corrected for the logarithm.
    """
    floored = realized.clip(lower=1e-3 * realized.expanding().median()).clip(lower=1e-12)
    past = np.column_stack(
        [np.ones(len(floored)), *(np.log(floored.rolling(n).mean().shift()) for n in HAR_SPANS)]
    )
    forecasts = {}
    for horizon in horizons:
        outcome = np.log(floored.rolling(horizon).sum().shift(1 - horizon)).to_numpy()
        values = np.full(len(floored), np.nan)
        for t in range(max(HAR_SPANS) + HAR_MIN_DAYS + horizon, len(values)):
            known = slice(max(t - horizon + 1 - window, max(HAR_SPANS)), t - horizon + 1)
            x, y = past[known], outcome[known]
            slopes = np.linalg.lstsq(x.T @ x, x.T @ y, rcond=None)[0]
            values[t] = np.exp(past[t] @ slopes) * np.exp(y - x @ slopes).mean()
        forecasts[horizon] = pd.Series(values, realized.index)
    return forecasts


def figarch_forecasts(
    returns: pd.Series,
    dates: pd.Index,
    window: int,
    horizons: Sequence[int],
    refit: int,
    cache: CacheOption = False,
) -> dict[int, pd.Series]:
    """FIGARCH(1, d, 1) with t errors, estimated every `refit` days and filtered in between."""
    first = int(returns.index.searchsorted(dates[0]))
    values = returns.to_numpy()[first - window : first + len(dates) - 1]

    def compute() -> Arrays:
        from arch import arch_model

        totals, failures = [], 0
        for start in range(0, len(dates), refit):
            span = values[start : start + window + refit - 1]
            scale = span[:window].std() / 2  # arch's optimizer expects about daily percent
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                fit = arch_model(span / scale, vol="figarch", dist="t").fit(
                    disp="off", last_obs=window, show_warning=False
                )
            steps = fit.forecast(horizon=max(horizons), start=window - 1).variance.to_numpy()
            totals.append(scale**2 * steps.cumsum(axis=1)[:, np.subtract(horizons, 1)])
            failures += bool(fit.convergence_flag)
        return {"totals": np.concatenate(totals), "failures": np.array(failures)}

    found = cached(cache, "FIGARCH", values, (window, list(horizons), refit), compute)
    if found["failures"]:
        warn(f"FIGARCH: {counted(int(found['failures']), 'estimate')} did not converge.")
    return {horizon: pd.Series(found["totals"][:, i], dates) for i, horizon in enumerate(horizons)}
