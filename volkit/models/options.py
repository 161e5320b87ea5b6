"""Options on futures: prices, and the volatility that a price implies.

References: Cox, Ross and Rubinstein (1979), Journal of Financial Economics 7, 229-263.
Black (1976), Journal of Financial Economics 3, 167-179.
"""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from volkit.data.kinds import SeriesLike, SpanLike, TableLike
from volkit.data.labels import places
from volkit.data.series import as_dates, as_floats, as_table, one_column
from volkit.errors import InputError, counted, one_of, warn, whole_number
from volkit.models.kernels.compiled import Array, kernel

MIN_VOLATILITY, MAX_VOLATILITY = 1e-4, 10.0
MIN_DAYS_LEFT = 5

_YEAR = pd.Timedelta(days=365)
_SIGNS = {"call": 1.0, "put": -1.0, "c": 1.0, "p": -1.0}
_REASONS = (
    "",
    "it is no more than the option is worth with no volatility at all",
    "it is at or above the most that the option can be worth",
    f"it needs a volatility above {MAX_VOLATILITY:.0%}",
    "a value is missing",
)


@kernel
def _black(
    volatility: float, forward: float, strike: float, years: float, rate: float, sign: float
) -> float:
    spread = volatility * math.sqrt(years)
    d1 = math.log(forward / strike) / spread + spread / 2
    asset = forward * math.erfc(-sign * d1 / math.sqrt(2))
    cash = strike * math.erfc(-sign * (d1 - spread) / math.sqrt(2))
    return sign * math.exp(-rate * years) * (asset - cash) / 2


@kernel
def _tree(
    volatility: float,
    forward: float,
    strike: float,
    years: float,
    rate: float,
    sign: float,
    steps: int,
) -> float:
    jump = volatility * math.sqrt(years / steps)
    up = 1 / (1 + math.exp(jump))  # the chance that keeps a future's expected price unchanged
    discount = math.exp(-rate * years / steps)
    payoffs = np.empty(2 * steps + 1)
    for i in range(len(payoffs)):
        payoffs[i] = max(sign * (forward * math.exp(jump * (i - steps)) - strike), 0.0)
    values = payoffs[::2].copy()
    for back in range(1, steps + 1):
        for i in range(steps + 1 - back):
            held = discount * (up * values[i + 1] + (1 - up) * values[i])
            values[i] = max(held, payoffs[back + 2 * i])
    return float(values[0])


@kernel
def _price(volatility: float, terms: Array, steps: int) -> float:
    """Black's formula if `steps` is 0. Otherwise two trees, whose errors nearly cancel."""
    forward, strike, years, rate, sign = terms[0], terms[1], terms[2], terms[3], terms[4]
    if not steps:
        return _black(volatility, forward, strike, years, rate, sign)
    even = _tree(volatility, forward, strike, years, rate, sign, steps)
    return (even + _tree(volatility, forward, strike, years, rate, sign, steps + 1)) / 2


@kernel
def _implied(price: float, terms: Array, steps: int) -> tuple[float, int]:
    """The volatility and 0, or NaN and the number of a reason. By the Illinois method."""
    if math.isnan(price + terms.sum()):
        return np.nan, 4
    ceiling = terms[0] if terms[4] > 0 else terms[1]
    discount = math.exp(-terms[3] * terms[2])
    if price >= ceiling * (max(discount, 1.0) if steps else discount):
        return np.nan, 2
    low, below = MIN_VOLATILITY, _price(MIN_VOLATILITY, terms, steps) - price
    if below > -1e-12 * ceiling:
        return np.nan, 1
    high = 0.4
    above = _price(high, terms, steps) - price
    for _ in range(20):
        if not (above < 0 and high < MAX_VOLATILITY):
            break
        low, below, high = high, above, min(2 * high, MAX_VOLATILITY)
        above = _price(high, terms, steps) - price
    if above < 0:
        return np.nan, 3
    guess, last_side = high, 0
    for _ in range(200):
        guess = (low * above - high * below) / (above - below)
        miss = _price(guess, terms, steps) - price
        if miss == 0 or high - low < 1e-9:
            break
        if miss < 0:
            low, below, above, last_side = guess, miss, above / (2 if last_side < 0 else 1), -1
        else:
            high, above, below, last_side = guess, miss, below / (2 if last_side > 0 else 1), 1
    return guess, 0


def _in_years(years: SpanLike) -> Any:
    """A span of time in years of 365 days. Anything else is left as it is."""
    try:
        given = np.asarray(years)
    except ValueError:
        return years
    if pd.api.types.infer_dtype(given.ravel(), skipna=True) not in ("timedelta", "timedelta64"):
        return years
    try:
        spans = np.asarray(pd.to_timedelta(given.ravel()) / _YEAR).reshape(given.shape)
    except ValueError as error:
        raise InputError(f"years cannot be read as a span of time: {error}") from None
    spans = np.where(np.ma.getmask(years), np.nan, spans) if np.ma.isMA(years) else spans
    return pd.Series(spans, years.index) if isinstance(years, pd.Series) else spans


def _signs(kind: SeriesLike) -> Any:
    """1 for a call, -1 for a put, and NaN where the kind is missing."""
    kinds = np.asarray(kind, dtype=object)
    kinds = np.where(np.ma.getmask(kind), np.nan, kinds) if np.ma.isMA(kind) else kinds
    signs = [np.nan if pd.isna(k) else _SIGNS[one_of("kind", k, _SIGNS)] for k in kinds.ravel()]
    return (
        pd.Series(signs, kind.index)
        if isinstance(kind, pd.Series)
        else np.reshape(signs, kinds.shape)
    )


def _contracts(name: str, *given: SpanLike) -> tuple[Array, pd.Index | None]:
    """The six arguments broadcast together along the last axis, and the first one's labels.

    Series are matched by label to the first of them. Quotes share dates, so its labels may repeat.
    """
    first, forward, strike, years, rate, kind = map(one_column, given)
    named = {name: first, "forward": forward, "strike": strike, "years": _in_years(years)}
    named |= {"rate": rate, "kind": _signs(kind)}
    labelled = [key for key, value in named.items() if isinstance(value, pd.Series)]
    # A Series of one value is a number. Without labels on the first argument, the longest leads.
    labelled = [key for key in labelled if len(named[key]) > 1] or labelled
    labelled.sort(key=lambda key: (key != name, -len(named[key])))
    reordered = any(not named[key].index.equals(named[labelled[0]].index) for key in labelled)
    columns = []
    for key, value in named.items():
        column = as_floats(value, key)
        if key in labelled:
            found = places(named[labelled[0]].index, value.index, f"{labelled[0]} and {key}")
            if len(found) and (found < 0).all():
                raise InputError(f"{labelled[0]} and {key} have no label in common.")
            column = np.append(column, np.nan)[found]
        elif labelled and column.shape == (len(named[labelled[0]]), 1):
            column = column[:, 0]
        elif isinstance(value, pd.DataFrame) and not _same_labels(value, named.values()):
            raise InputError(f"{key} is a frame whose labels the other arguments do not share.")
        columns.append(column)
    try:
        table = np.stack(np.broadcast_arrays(*columns), axis=-1)
    except ValueError as error:
        raise InputError(
            f"The arguments must be numbers, or arrays of one length: {error}"
        ) from None
    n, shapes = len(table), {column.shape for column in columns}
    if n > 1 and {(n, 1), (n,)} <= shapes:
        warn(
            f"A column of {n:,} values and a row of {n:,} make a grid of every pair. To match them "
            "one to one, flatten the column with .ravel()."
        )
    for i, key in enumerate(("forward", "strike", "years"), 1):
        if (table[..., i] <= 0).any() or np.isinf(table[..., i]).any():
            raise InputError(f"{key} must be positive and finite.")
    if (np.abs(table[..., 4]) > 1).any():
        raise InputError("rate is a decimal, such as 0.05 for 5%.")
    return table, named[labelled[0]].index if reordered or name in labelled else None


def _same_labels(frame: pd.DataFrame, arguments: Iterable[object]) -> bool:
    return all(
        isinstance(other, pd.DataFrame) and all(map(pd.Index.equals, frame.axes, other.axes))
        for other in arguments
        if isinstance(other, pd.Series | pd.DataFrame)
    )


def _steps(style: str, steps: int) -> int:
    american = one_of("style", style, ("american", "european")) == "american"
    return whole_number("steps", steps, 1, 4000) if american else 0


def _shaped(values: Array, index: pd.Index | None) -> Any:
    if index is not None and index.shape == values.shape:
        return pd.Series(values, index)
    return values if values.ndim else float(values)


def option_price(
    volatility: SeriesLike,
    *,
    forward: SeriesLike,
    strike: SeriesLike,
    years: SpanLike,
    rate: SeriesLike = 0.0,
    kind: SeriesLike = "call",
    style: str = "american",
    steps: int = 200,
) -> Any:
    """The price of an option on a future. The arguments are those of `implied_volatility`."""
    table, index = _contracts("volatility", volatility, forward, strike, years, rate, kind)
    rows, steps = table.reshape(-1, 6), _steps(style, steps)
    if (table[..., 0] <= 0).any() or (table[..., 0] > MAX_VOLATILITY).any():
        raise InputError("volatility is a positive decimal, such as 0.3 for 30% a year.")
    whole = ~np.isnan(rows).any(axis=1)
    if not whole.all():
        warn(f"NaN for {counted(int((~whole).sum()), 'option')}: a value is missing.")
    prices = np.full(len(rows), np.nan)
    prices[whole] = [_price(row[0], row[1:], steps) for row in rows[whole]]
    return _shaped(prices.reshape(table.shape[:-1]), index)


def implied_volatility(
    price: SeriesLike,
    *,
    forward: SeriesLike,
    strike: SeriesLike,
    years: SpanLike,
    rate: SeriesLike = 0.0,
    kind: SeriesLike = "call",
    style: str = "american",
    steps: int = 200,
) -> Any:
    """The volatility, as a decimal a year, at which an option on a future has this price.

    Any of the first six arguments may be an array or a Series, and Series are matched by label. A
    price outside the arbitrage bounds raises with the reason; in an array it gives NaN and a
    warning.

    Args:
        forward: the future's price.
        years: the time to expiry, as a number of years or a timedelta (365 days make a year).
        rate: the continuously compounded interest rate, as a decimal.
        kind: `"call"` or `"put"`.
        style: `"american"` for a binomial tree of `steps` steps, `"european"` for Black's formula.
    """
    table, index = _contracts("price", price, forward, strike, years, rate, kind)
    rows, steps = table.reshape(-1, 6), _steps(style, steps)
    values, reasons = np.array([_implied(row[0], row[1:], steps) for row in rows]).reshape(-1, 2).T
    for reason in np.unique(reasons[reasons > 0]):
        first = rows[np.argmax(reasons == reason)]
        why = (
            f"{first[0]:g} at the strike {first[2]:g} has no implied volatility: "
            f"{_REASONS[int(reason)]}"
        )
        if table.ndim == 1:
            raise InputError(f"The price {why}.")
        warn(f"NaN for {counted(int((reasons == reason).sum()), 'quote')}. The price {why}.")
    return _shaped(values.reshape(table.shape[:-1]), index)


def implied_series(quotes: TableLike) -> pd.Series:
    """One implied volatility a day, in percent a year, by the rule of Sharma (1998).

    Take the nearest expiry with more than five days left, and average the two calls whose strikes
    lie either side of the future. `quotes` has the columns that `vk.read_quotes` gives.
    """
    dates, numbers = ("date", "expiry"), ("strike", "price", "forward", "rate")
    given = as_table(quotes, "The quotes", (*dates, "kind", *numbers), "See vk.read_quotes.")
    quotes = pd.DataFrame(
        {name: as_dates(given[name], f"The quotes' values of {name}") for name in dates}
        | {name: as_floats(given[name], name) for name in numbers}
    )
    calls = quotes[_signs(given["kind"].to_numpy()) == 1].dropna().reset_index(drop=True)
    calls = calls.assign(left=(calls["expiry"] - calls["date"]).dt.days)
    calls = calls[calls["left"] > MIN_DAYS_LEFT]
    calls = calls[calls["left"] == calls.groupby("date")["left"].transform("min")]
    if calls.empty:
        raise InputError(f"No call has all its values and over {MIN_DAYS_LEFT} days left.")
    distance = calls["strike"] - calls["forward"]
    near = calls.loc[distance.abs().groupby([calls["date"], distance > 0]).idxmin()]
    terms = {name: near[name] for name in ("forward", "strike", "rate")}
    by_day = implied_volatility(near["price"], years=near["left"] / 365, **terms).groupby(
        near["date"]
    )
    series = 100 * by_day.mean()[by_day.count() == 2]
    if series.empty:
        raise InputError("No day has a usable call on each side of the future's price.")
    if lost := quotes["date"].nunique() - len(series):
        warn(f"Left out {counted(lost, 'day')} without a usable call on each side of the future.")
    return series.rename("implied")
