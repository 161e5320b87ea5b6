"""The measure that stands in for the true variance when forecasts are scored."""

import numpy as np
import pandas as pd

from volkit import limits
from volkit.data import tags
from volkit.data.kinds import SeriesLike
from volkit.data.realized import PROXY_UNITS, UNITS_READ, as_written
from volkit.data.series import aligned, as_series, has_labels, where
from volkit.errors import InputError, counted, one_of, warn, whole_number

MISSING_RULES = ("squared", "drop")
MAX_MISMATCH = 3.0


def daily_proxy(
    returns: SeriesLike, realized: SeriesLike | None = None, missing: str = "squared"
) -> pd.Series:
    """A measure of variance for every day of `returns`.

    Without `realized`, it is the squared return. With it, a day that it lacks takes the
    squared return (`missing="squared"`) or stays NaN (`"drop"`), with a warning. Either way the
    days are those of the returns, so a gap never shifts a horizon. Prices, and a measure in other
    units than the returns' squared, are refused.
    """
    rule = one_of("choice for missing", missing, MISSING_RULES)
    moves = as_series(returns, "returns")
    squared = tags.with_horizon((moves**2).rename("variance"), 1)
    if realized is None:
        return squared
    proxy = aligned(realized, "realized variances", squared, "returns", has_labels(returns))
    proxy = tags.with_horizon(proxy.rename("variance"), 1)
    absent = proxy.isna()
    if absent.all():
        raise InputError("The realized variance and the returns have no day in common.")
    if (bad := (proxy < 0) | np.isinf(proxy)).any():
        raise InputError(f"The realized variance is {proxy[bad].iloc[0]} {where(bad.idxmax())}.")
    both = ~absent & squared.notna()
    _refuse_prices(proxy[both], moves[both])
    _check_units(proxy[both], squared[both], proxy.attrs.pop(UNITS_READ, "variance"))
    if absent.any():
        action = (
            "The squared return stands in" if rule == "squared" else "Sums over them are missing"
        )
        warn(
            f"The realized variance lacks {int(absent.sum()):,} of {counted(len(proxy), 'day')}, "
            f"the first {where(absent.idxmax())}. {action}."
        )
    return proxy.fillna(squared) if rule == "squared" else proxy


def _refuse_prices(proxy: pd.Series, returns: pd.Series) -> None:
    """A variance follows the size of the returns. A price follows their sign, or nothing."""
    if len(proxy) < 10 or not (proxy > 0).all():
        return
    logs, path = np.log(proxy.to_numpy()), returns.to_numpy().cumsum()

    def correlation(one: np.ndarray, other: np.ndarray) -> float:
        ranks = pd.DataFrame({"one": one, "other": other}).rank()
        return float(ranks.corr().iloc[0, 1])

    changes = np.diff(logs)
    follows = correlation(changes, np.diff(path)) > 0.9
    if len(logs) >= 120:  # over weeks, so do prices of a kindred market or of another hour
        follows |= correlation(logs[10:] - logs[:-10], path[10:] - path[:-10]) > 0.75
    slope, error = _elasticity(proxy, returns**2)
    unrelated = (
        0 < changes.std() < 0.08
        and (slope < 0.3 or abs(slope - 1) > 3 * error)
        and correlation(changes, np.abs(np.diff(path))) < 0.1
        and correlation(changes[1:], np.abs(np.diff(path))[:-1]) < 0.1
    )
    if follows or unrelated:
        raise InputError(
            "The realized variance looks like prices: it does not rise and fall with the size of "
            "the returns. Give each day's variance, as vk.realized_variance makes it from intraday "
            "prices, or no proxy, so that squared returns serve."
        )


def _check_units(proxy: pd.Series, squared: pd.Series, units_read: str) -> None:
    """Both measure the same variance, so they must be of one level and move in proportion."""

    def ratio(values: pd.Series) -> float:
        # Mean square roots resist a single wild day; 0.75 is about E|z| for daily returns.
        return float((0.75 * np.sqrt(values).mean() / np.sqrt(squared).mean()) ** 2)

    if not squared.any():
        raise InputError("The returns are zero or missing on every day of the realized variance.")
    if not proxy.any():
        raise InputError("The realized variance is zero on every day.")
    written = as_written(proxy, units_read)
    readings = {units: convert(written) for units, convert in PROXY_UNITS.items()}
    mismatch = {units: abs(np.log(ratio(values))) for units, values in readings.items()}
    # A volatility of 2% and a variance of 4 are too alike for the level alone to settle it.
    fitting = [
        units
        for units, values in readings.items()
        if mismatch[units] <= np.log(MAX_MISMATCH) and _in_proportion(values, squared)
    ]
    rivals = [units for units in fitting if units != units_read]
    own, best = mismatch[units_read], min((mismatch[units] for units in rivals), default=np.inf)
    if units_read not in fitting:
        slope, error = _elasticity(proxy, squared)
        skewed = abs(slope - 1) > 4 * error and best < max(own, np.log(1.35))
        refuted = skewed or own > max(np.log(1.35), 2 * best)
        wrong = own > np.log(MAX_MISMATCH) or (bool(rivals) and refuted)
    else:  # only a short sample leaves both readings in proportion
        wrong = own > np.log(2) and best < np.log(1.35)
    if not wrong:
        return
    advice = "It must be one day's variance, in the returns' units squared."
    if len(rivals) == 1 and best < np.log(2):
        advice = f"It would fit if read with the units {rivals[0]!r} (the book's proxy_units)."
    swing = "" if _in_proportion(proxy, squared) else " and does not move in proportion to it"
    raise InputError(
        f"The realized variance is about {ratio(proxy):.2g} times the variance of the "
        f"returns{swing}, so its units are wrong. {advice}"
    )


def _in_proportion(proxy: pd.Series, squared: pd.Series) -> bool:
    slope = _elasticity(proxy, squared)[0]
    return bool(np.isnan(slope) or 0.7 <= slope <= 1.45)


def _elasticity(proxy: pd.Series, squared: pd.Series) -> tuple[float, float]:
    """How monthly squared returns move with the proxy, and the standard error of that.

    It is about 1 for a variance and 2 for its root, and NaN on less than a year.
    """
    months = pd.DataFrame({"x": proxy, "y": squared}).groupby(np.arange(len(proxy)) // 21).mean()
    logs = np.log(months[(months > 0).all(axis=1)])
    if len(logs) < 12 or logs.x.var() < 1e-20:
        return np.nan, np.nan
    slope = logs.x.cov(logs.y) / logs.x.var()
    return slope, np.sqrt((logs.y - slope * logs.x).var() / logs.x.var() / (len(logs) - 2))


def summed_ahead(proxy: SeriesLike, horizon: int) -> pd.Series:
    """The proxy summed over each day and the `horizon - 1` days after it; NaN if any is lacking.

    The result remembers its horizon.
    """
    horizon = whole_number("horizon", horizon, 1, limits.HORIZON)
    series = as_series(proxy, "The proxy's values", flags=True)
    if series.empty:
        raise InputError("The proxy is empty.")
    if (summed := tags.overlap(series) or 1) > 1 and horizon > 1:
        raise InputError(
            f"The proxy is already summed over {summed} steps, so its rows overlap. Give the proxy "
            "of single steps."
        )
    padded = np.append(series.to_numpy(), np.full(horizon - 1, np.nan))
    sums = np.lib.stride_tricks.sliding_window_view(padded, horizon).sum(axis=1)
    return tags.with_horizon(pd.Series(sums, series.index, name=series.name), horizon + summed - 1)
