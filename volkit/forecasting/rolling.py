"""Out-of-sample forecasts from models that are re-estimated every day."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from joblib import Parallel, delayed

from volkit import limits
from volkit.data.series import as_series, checked_returns, day
from volkit.errors import InputError, collected, counted, one_of, warn, whole_number
from volkit.forecasting.cache import Arrays, CacheOption, cached
from volkit.forecasting.windows import FAILED, STATUS_NAMES, estimate_windows
from volkit.models.base import FORECAST_METHODS, Model
from volkit.models.compiled import Array
from volkit.models.registry import MODELS, get_model
from volkit.models.simulation import theta_of


@dataclass(frozen=True, repr=False)
class Study:
    """The result of `vk.rolling_forecast`.

    Attributes:
        forecasts: by horizon, a frame with a column per model and a row per first day
            forecast. A value is the variance summed over the horizon.
        fits: a row per model and day, with `loglik`, `converged`, `status` (warm, retried or
            failed), `at_bound`, `degenerate` and the estimates.
        window: the number of returns behind each estimate.
    """

    forecasts: dict[int, pd.DataFrame]
    fits: pd.DataFrame
    window: int

    @property
    def horizons(self) -> list[int]:
        return list(self.forecasts)

    @property
    def models(self) -> list[str]:
        return list(self.forecasts[self.horizons[0]].columns)

    @property
    def dates(self) -> pd.Index:
        return self.forecasts[self.horizons[0]].index

    def __repr__(self) -> str:
        return (
            f"<Study: {counted(len(self.models), 'model')}, {counted(len(self.dates), 'day')}, "
            f"horizons {self.horizons}, {counted((~self.fits.converged).sum(), 'failed fit')}>"
        )


def rolling_forecast(
    returns: Any,
    models: str | Iterable[str] = MODELS,
    window: int | None = None,
    horizons: int | Iterable[int] = (1, 5, 21, 63),
    start: Any = None,
    end: Any = None,
    n_jobs: int = 1,
    cache: CacheOption = False,
    *,
    method: str = "iterated",
    shared_nu: bool = False,
    starting_values: Mapping[str, Any] | None = None,
    seed: int = 1,
) -> Study:
    """Re-estimate each model before each day, and forecast the variance from that day on.

    A window that does not converge is retried from fresh starts. If that fails too, the last
    good estimates make its forecast, `fits` records it, and a warning is raised.

    Args:
        returns: a Series or an array, oldest first.
        models: model names, as for `vk.fit`.
        window: the returns in each estimate; by default all those before `start`.
        horizons: the numbers of days over which the variance is summed.
        start, end: the first and the last day to forecast from, as dates (or positions, for
            an array). By default, all the days that follow the first window.
        n_jobs: worker processes; -1 for one per core. The results do not depend on it.
        cache: True or a folder, to keep the estimates on disk and reuse them.
        starting_values: parameters by model name. Such a model follows the one maximum that
            is reached from them, and does not search for a higher one.
        method, shared_nu, seed: as for `Fit.forecast` and `vk.fit`.
    """
    specs = _models(models, shared_nu)
    steps = checked_horizons(horizons)
    method = one_of("forecast method", method, FORECAST_METHODS)
    seed = whole_number("seed", seed, 0)
    if whole_number("n_jobs", n_jobs, -1) == 0:
        raise InputError("n_jobs must be 1 or more, or -1 for one worker per core; got 0.")
    series = as_series(returns, "returns")
    first, stop, window = _span(series, window, start, end)
    for spec in specs:
        whole_number(f"The window for {spec.name}", window, spec.min_observations)
        # A forecast that cannot exist is refused before the work, not after it.
        theta = spec.starting_values(1, np.random.default_rng(0))
        spec.forecast(theta, spec.typical_state(theta[0])[None], min(max(steps), 2), method)
    if (stop - first) * max(steps) > limits.SIMULATED_VALUES:
        raise InputError(f"The limit on days times horizon is {limits.SIMULATED_VALUES:,}.")
    used = checked_returns(series.iloc[first - window : stop - 1], window, "the study")

    origins = {
        one_of("model in starting_values", name, [spec.name for spec in specs]): theta_of(
            get_model(name, shared_nu), params
        )
        for name, params in (starting_values or {}).items()
    }

    slowest_first = sorted(specs, key=lambda spec: -len(spec.names))
    jobs = (
        delayed(_estimate)(
            spec.name, shared_nu, used.to_numpy(), window, seed, origins.get(spec.name), cache
        )
        for spec in slowest_first
    )
    done = dict(zip(slowest_first, Parallel(n_jobs=n_jobs)(jobs), strict=True))
    for message in dict.fromkeys(message for _, messages in done.values() for message in messages):
        warn(message)
    return _assemble(
        {s: done[s][0] for s in specs}, series.index[first:stop], steps, method, window
    )


def checked_horizons(horizons: Any) -> list[int]:
    given = list(horizons) if isinstance(horizons, Iterable) else [horizons]
    if not given:
        raise InputError("horizons is empty. Give at least one, such as [1, 5].")
    return sorted({whole_number("A horizon", step, 1, limits.HORIZON) for step in given})


def _models(models: str | Iterable[str], shared_nu: bool) -> list[Model]:
    names = (
        list(models) if isinstance(models, Iterable) and not isinstance(models, str) else [models]
    )
    if not names:
        raise InputError("models is empty. Give at least one, such as ['GARCH-t'].")
    return list(dict.fromkeys(get_model(str(name), shared_nu) for name in names))


def _span(series: pd.Series, window: int | None, start: Any, end: Any) -> tuple[int, int, int]:
    """The positions of the first day to forecast and of the day after the last, and the window."""
    if window is None and start is None:
        raise InputError("Give a window, a start date, or both.")
    try:
        first, stop = series.index.slice_locs(start, end)
    except (TypeError, ValueError, KeyError):
        kind = "dates" if isinstance(series.index, pd.DatetimeIndex) else "labels of the index"
        raise InputError(f"start and end must be {kind}; got {start!r} and {end!r}.") from None
    window = int(first) if window is None else whole_number("window", window, 1)
    if start is None:
        first = window
    if first < window:
        raise InputError(
            f"A window of {window:,} needs that many returns before {day(start)}; there are "
            f"{first:,}. Shorten the window or start later."
        )
    if first >= stop:
        raise InputError(
            f"There is no day to forecast: of {counted(len(series), 'return')}, none lies after "
            f"the first window of {window:,} and between start={start!r} and end={end!r}."
        )
    return int(first), int(stop), window


def _estimate(
    name: str,
    shared_nu: bool,
    returns: Array,
    window: int,
    seed: int,
    origin: Array | None,
    cache: CacheOption,
) -> tuple[Arrays, list[str]]:
    """One model's estimates, and its warnings, which a worker process would otherwise lose."""
    model, values = get_model(name, shared_nu), np.array(returns)
    with collected() as messages:
        result = cached(
            cache,
            name,
            values,
            (model.names, window, seed, None if origin is None else origin.tolist()),
            lambda: estimate_windows(model, values, window, seed, origin),
        )
    return result, messages


def _assemble(
    estimates: dict[Model, Arrays], dates: pd.Index, horizons: list[int], method: str, window: int
) -> Study:
    totals, records = {}, []
    for model, found in estimates.items():
        theta, failed = found["theta"], found["status"] == FAILED
        usable = np.isfinite(theta[:, 0])
        summed = np.full((len(dates), len(horizons)), np.nan)
        if usable.any():
            with np.errstate(over="ignore"):
                steps = model.forecast(theta[usable], found["state"][usable], max(horizons), method)
                summed[usable] = steps.cumsum(axis=1)[:, np.subtract(horizons, 1)]
        # A forecast that overflows, or vanishes, is a failure even where the search converged.
        usable = (np.isfinite(summed) & (summed > 0)).all(axis=1)
        summed[~usable], failed = np.nan, failed | ~usable
        totals[model.name] = summed
        record = {
            "model": model.name,
            "date": dates,
            "loglik": found["loglik"],
            "converged": ~failed,
            "status": STATUS_NAMES[np.where(failed, FAILED, found["status"])],
            "at_bound": found["at_bound"],
            "degenerate": [bool(model.degeneracy(row)) for row in theta],
        }
        ordered = np.array([model.relabel(row) for row in theta])
        records.append(pd.DataFrame(record | dict(zip(model.names, ordered.T, strict=True))))
        if failed.any():
            warn(
                f"{model.name}: {failed.sum():,} of {len(dates):,} windows failed, the first for "
                f"{day(dates[failed][0])}. The last good estimates made their forecasts"
                + ("" if usable.all() else f", except {(~usable).sum():,} that are missing")
                + ". See study.fits."
            )
    forecasts = {
        horizon: pd.DataFrame({name: total[:, i] for name, total in totals.items()}, index=dates)
        for i, horizon in enumerate(horizons)
    }
    return Study(forecasts, pd.concat(records, ignore_index=True), window)
