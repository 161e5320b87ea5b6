"""Out-of-sample forecasts from models that are re-estimated as the days pass."""

import datetime as dt
from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd
from pandas.errors import InvalidIndexError

from volkit import limits
from volkit.cache import CacheOption, if_kept
from volkit.data import tags
from volkit.data.kinds import DateLike, Params, SeriesLike
from volkit.data.labels import dates_of, day
from volkit.data.series import as_series, checked_returns, has_labels
from volkit.errors import InputError, as_list, counted, is_number, one_of, warn, whole_number
from volkit.forecasting.design import Design, Rolled, roll
from volkit.forecasting.entrants import Entry
from volkit.forecasting.field import Field, field_of, origins_of, regressors_of
from volkit.forecasting.study import Study as Study
from volkit.models.base import FORECAST_METHODS, MEANS
from volkit.models.latent.spec import LATENT_MODELS
from volkit.models.plausibility import ADVICE, HELD, IMPLAUSIBLE, implausible
from volkit.models.registry import MODELS, TWELVE
from volkit.models.search.maxima import NO_REGRESSOR
from volkit.parallel import run_jobs
from volkit.progress import Progress


def rolling_forecast(
    returns: SeriesLike,
    models: "Entry | Iterable[Entry] | Mapping[str, object]" = TWELVE,
    window: int | None = None,
    horizons: int | Iterable[int] = (1, 5, 21, 63),
    start: DateLike | None = None,
    end: DateLike | None = None,
    n_jobs: int = 1,
    cache: CacheOption = False,
    *,
    every: int = 1,
    expanding: bool = False,
    regressor: SeriesLike | Mapping[str, SeriesLike] | None = None,
    method: str = "unbiased",
    mean: str = "constant",
    shared_nu: bool = False,
    refit: int = 126,
    starting_values: Mapping[str, Params] | Params | None = None,
    seed: int = 1,
    initial_variance: str | float = "sample",
    progress: bool | None = None,
    unconstrained: bool = False,
) -> Study:
    """Re-estimate each model before each day, and forecast the variance from that day on.

    A window of up to 520 returns gets the very search of `vk.fit`. A longer one starts from the
    window before, which is far quicker. A window that does not converge is retried from fresh
    starts. If that fails too, the last good estimates make its forecast, `fits` records it, and a
    warning is raised.

    Args:
        returns: a Series or an array, oldest first.
        models: model names, as for `vk.fit` or `vk.sample`, or a dict of entries by label. An
            entry is such a name, a model of `arch`, or a function `forecaster(window, steps)` that
            gives the variance of each of the next `steps` days from a Series of past returns. An
            error in a function, or a variance that is not positive, counts as a failed window.
        window: the returns in each estimate; by default all those before `start`.
        horizons: the numbers of days over which the variance is summed.
        start, end: the first and the last day to forecast from, as dates (or positions, for
            an array). By default, all the days that follow the first window.
        n_jobs: worker processes; -1 for one per core. The results do not depend on it.
        cache: True or a folder, to keep the estimates on disk and reuse them. A function's
            forecasts are never kept.
        every: estimate on the first day and once in so many. On the days between, the last
            estimates are run through that day's window. A function is still called every day.
        expanding: keep the first window's start, so that the window grows.
        regressor: as for `vk.fit`, for all the models, or a dict of regressors by label.
        progress: whether to show a bar; by default in a terminal or a notebook, after two seconds.
        starting_values: parameters by model name. Such a model follows the one maximum that
            is reached from them, and does not search for a higher one.
        refit: SV, MS and MSSV are sampled only once in so many days, whatever `every` is, and
            filtered in between. They always have an AR(1) mean.
        method, mean, shared_nu, seed, initial_variance, unconstrained: as for `Fit.forecast` and
            `vk.fit`. Forecasters from outside take none of them but `seed`.
    """
    field = field_of(models, whole_number("seed", seed, 0))
    series = as_series(returns, "returns")
    first, stop, window = _span(series, window, start, end)
    design = Design(
        window,
        checked_horizons(horizons),
        one_of("forecast method", method, FORECAST_METHODS),
        one_of("mean", mean, MEANS),
        bool(shared_nu),
        whole_number("refit", refit, 1),
        int(seed),
        cache,
        initial_variance,
        whole_number("every", every, 1, limits.OBSERVATIONS),
        _yes_or_no("expanding", expanding),
        _yes_or_no("unconstrained", unconstrained),
    )
    if (stop - first) * max(design.horizons) > limits.SIMULATED_VALUES:
        raise InputError(f"The limit on days times horizon is {limits.SIMULATED_VALUES:,}.")
    rows = slice(first - window, stop - 1)
    regressors = regressors_of(regressor, field, series, has_labels(returns), rows)
    for label, name in field.items():
        if isinstance(name, str):
            design.check(name, regressors.get(label, NO_REGRESSOR), stop - first)
    latent = all(name in LATENT_MODELS for name in field.values())
    ar1 = "chosen" if design.mean == "ar1" else "always" if latent else ""
    used = checked_returns(series.iloc[rows], window, "the study", ar1, window)
    origins = origins_of(starting_values, field, design, regressors)

    jobs = {
        label: (design, field[label], used, origins.get(label), regressors.get(label, NO_REGRESSOR))
        for label in _slowest_first(field)
    }
    done = _run(jobs, stop - first, n_jobs, progress)
    study = _assemble({label: done[label] for label in field}, series.iloc[first:stop], design)
    unheld = [k for k, m in field.items() if not (m in MODELS and design.model(m).held_to_sample)]
    _report_implausible(study, unheld, used.to_numpy(), design.expanding)
    if series.index.dtype.kind in "iu":
        for forecasts in study.forecasts.values():
            forecasts.attrs |= {tags.LENGTH: len(series), tags.FIRST: int(series.index[0])}
    return study


def _run(
    jobs: Mapping[str, tuple[object, ...]], days: int, n_jobs: int, progress: bool | None
) -> dict[str, Rolled]:
    # To start a worker takes far longer than to read a result.
    done = {label: kept for label, job in jobs.items() if (kept := if_kept(roll, *job))}
    left = [label for label in jobs if label not in done]
    with Progress(len(left), days, "Forecasting", "day", progress) as bar:
        watch = (bar.advance,) if n_jobs == 1 or len(left) == 1 else ()
        found = run_jobs(roll, [jobs[label] + watch for label in left], n_jobs, bar.finish_one)
    return done | dict(zip(left, found, strict=True))


def _yes_or_no(what: str, value: object) -> bool:
    if value not in (True, False):
        raise InputError(f"{what} must be True or False; got {value!r}.")
    return bool(value)


def _slowest_first(field: Field) -> list[str]:
    def speed(label: str) -> tuple[bool, ...]:
        name = str(field[label])
        own = isinstance(field[label], str)
        return own, name != "MSSV", not name.startswith(("MS-", "SV")), not name.endswith("GED")

    return sorted(field, key=speed)


def _report_implausible(
    study: Study, labels: list[str], returns: np.ndarray, expanding: bool
) -> None:
    past, whole = pd.Series(returns), slice(study.window - 1, None)
    size = len(returns) if expanding else study.window
    largest = (past**2).rolling(size, 1).max().to_numpy()[whole, None]
    # Half the variance of the changes is that of returns, and of the order of any series' shocks.
    variance = past.diff().rolling(max(size - 1, 1), 1).var().to_numpy()[whole, None] / 2
    odd = np.any(
        [implausible(f.to_numpy() / h, largest, variance) for h, f in study.forecasts.items()],
        axis=0,
    )
    for name, days in zip(study.models, odd.T, strict=True):
        if days.any() and name in labels:
            warn(
                f"{name}: {days.sum():,} of {len(days):,} forecasts, the first for "
                f"{day(study.dates[days][0])}, are {IMPLAUSIBLE}. {ADVICE}"
            )


def checked_horizons(horizons: int | Iterable[int]) -> list[int]:
    given = as_list(horizons)
    if not given:
        raise InputError("horizons is empty. Give at least one, such as [1, 5].")
    return sorted({whole_number("A horizon", step, 1, limits.HORIZON) for step in given})


def _span(
    series: pd.Series, window: int | None, start: DateLike | None, end: DateLike | None
) -> tuple[int, int, int]:
    """The positions of the first day to forecast and of the day after the last, and the window."""
    if window is None and start is None:
        raise InputError("Give a window, a start date, or both.")
    index, limits_given = series.index, [limit for limit in (start, end) if limit is not None]
    numbered = index.dtype.kind in "iuf" and all(map(is_number, limits_given))
    if any(limit is pd.NaT for limit in limits_given):
        raise InputError("start and end must be dates or None; got NaT.")
    if isinstance(index, pd.PeriodIndex):
        start, end = map(_as_text, (start, end))
    elif limits_given and not numbered:
        dates = dates_of(index, "returns")
        if dates is None and index.dtype.kind in "iuf":
            raise InputError(
                f"The returns have no dates, so start and end must be positions; got {start!r} and "
                f"{end!r}."
            )
        if dates is not None:
            index = dates
            # As a label, a bare day is local to the index's time zone.
            start, end = (_as_text(limit) for limit in (start, end))
    try:
        first, stop = index.slice_locs(start, end)
    except (TypeError, ValueError, KeyError, AttributeError, InvalidIndexError):
        kind = "dates" if isinstance(index, pd.DatetimeIndex) else "labels of the index"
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


def _as_text(limit: DateLike | None) -> DateLike | None:
    naive = isinstance(limit, dt.date | np.datetime64) and getattr(limit, "tzinfo", None) is None
    return str(limit) if naive else limit


def _assemble(results: dict[str, Rolled], returns: pd.Series, design: Design) -> Study:
    records, dates = [], returns.index
    for name, found in results.items():
        records.append(pd.DataFrame({"model": name, "date": dates} | found.columns))
        if not found.columns["converged"].all():
            warn(f"{name}: {_failures(found, dates)} See study.fits.")
    held = pd.DataFrame({name: found.held for name, found in results.items()}, index=dates)
    if held.any(axis=None):
        counts = ", ".join(f"{name}: {days:,}" for name, days in held.sum().items() if days)
        warn(
            f"On some of {counted(len(dates), 'day')} ({counts}), the first "
            f"{day(held.any(axis=1).idxmax())}, the forecast is {HELD}"
        )
    forecasts = {
        horizon: pd.DataFrame(
            {name: found.totals[:, i] for name, found in results.items()}, index=dates
        )
        for i, horizon in enumerate(design.horizons)
    }
    outlooks = {name: found.outlook for name, found in results.items() if found.outlook}
    replays = {name: found.replay for name, found in results.items() if found.replay}
    fits = pd.concat(records, ignore_index=True)
    return Study(forecasts, fits, design.window, outlooks, replays, returns, held)


def _failures(found: Rolled, dates: pd.Index) -> str:
    failed, missing = ~found.columns["converged"], int(np.isnan(found.totals).any(axis=1).sum())
    first = f"the first for {day(dates[failed][0])}"
    what = (
        f"failed, {first} ({found.columns['error'][failed][0]})"
        if "error" in found.columns
        else f"failed, {first}, because a variance that was forecast is not positive and finite"
        if found.broken == failed.sum()
        else f"failed to converge, {first}"
    )
    outcome = (
        "Their forecasts are missing" + " from that step on" * (found.broken == missing)
        if missing == failed.sum()
        else "The last good estimates made their forecasts"
        + f", except {missing:,} that are missing" * bool(missing)
    )
    return f"{failed.sum():,} of {len(dates):,} windows {what}. {outcome}."
