"""From prices to returns."""

import numpy as np
import pandas as pd

from volkit.data.advice import option
from volkit.data.carried import carried_over, report_carried
from volkit.data.joins import JOINS, joined_steps
from volkit.data.kinds import SeriesLike
from volkit.data.series import as_series, day, require_finite, where
from volkit.data.spacing import known_dates, long_gaps, otherwise_spaced
from volkit.errors import InputError, counted, one_of, warn

NONPOSITIVE_RULES = ("raise", "bridge", "drop")
LAST_PRICE_RULES = ("raise", "accept", "drop")


def log_returns(
    prices: SeriesLike, nonpositive: str = "raise", *, last_price: str = "raise"
) -> pd.Series:
    """Returns in percent: 100 times the change in the log price, dated by the later day.

    Each return is one step of trading. These are left out, with a warning:

    - a missing price, so that the next return spans its day;
    - prices carried over weekends, holidays or a suspension, or repeated at the end;
    - a return across a long gap in the dates (for daily prices, over two weeks), or across a
      change of ticker that `vk.read_prices` found;
    - a stretch at another frequency than the latest prices have.

    A price of zero or less has no logarithm. `nonpositive` says what to do about one:

    - `"raise"`: stop, and name the date.
    - `"bridge"`: skip the price. One return spans from the day before to the day after.
    - `"drop"`: leave out both the return into that day and the return out of it.

    A last price that is far beyond every earlier move, as in a download that broke off, raises.
    `last_price` may `"accept"` it or `"drop"` it.
    """
    rule = one_of("choice for nonpositive", nonpositive, NONPOSITIVE_RULES)
    last_price = one_of("choice for last_price", last_price, LAST_PRICE_RULES)
    series = as_series(prices, "prices")
    missing = series.isna()
    if missing.any():
        first = where(series.index[missing][0])
        warn(f"Skipped {counted(int(missing.sum()), 'missing price')}, the first {first}.")
        series = series[~missing]
    require_finite(series, "prices")

    bad = series <= 0
    if bad.any():
        _report_nonpositive(series[bad], len(series), rule)
    series = traded(series)
    series = series[series > 0] if rule == "bridge" else series.where(series > 0)
    returns = (100 * np.log(series).diff()).iloc[1:]
    returns = returns[_single_steps(series)].dropna()
    returns.attrs.pop(JOINS, None)
    if returns.empty:
        raise InputError(f"A return needs two prices in a row; got {counted(len(bad), 'price')}.")
    if last_price == "accept" or not ends_absurdly(returns.to_numpy()):
        return returns
    _report_last_price(returns, series.loc[returns.index[-1:]].iloc[-1], last_price)
    return returns.iloc[:-1]


def traded(prices: pd.Series) -> pd.Series:
    """The prices without the rows that only carry the last one over."""
    if len(prices) < 2:
        return prices
    values = prices.to_numpy()
    sizes = np.abs(values[1:]) + np.abs(values[:-1])  # unlike a logarithm, defined below zero
    moves = np.divide(np.diff(values), sizes, out=np.zeros(len(sizes)), where=sizes > 0)
    carried = np.append(False, carried_over(pd.Series(moves, prices.index[1:])))
    report_carried(prices.index[carried])
    return prices[~carried]


def _single_steps(prices: pd.Series) -> np.ndarray:
    """Which steps from one price to the next are one step of one market."""
    faults = {"across a change of ticker, contract or source": joined_steps(prices)}
    if len(prices) > 2 and (dates := known_dates(prices.index)) is not None:
        faults["at another frequency than the latest"] = otherwise_spaced(dates)
        faults["across a long gap in the dates"] = long_gaps(dates)
    kept = np.ones(max(len(prices) - 1, 0), dtype=bool)
    for reason, steps in faults.items():
        if len(found := np.flatnonzero(steps & kept)):
            before, after = map(day, prices.index[found[0] : found[0] + 2])
            first = "the first " * (len(found) > 1)
            warn(
                f"Left out {counted(len(found), 'return')} {reason}, {first}from {before} to "
                f"{after}."
            )
        kept &= ~steps
    return kept


def ends_absurdly(returns: np.ndarray) -> bool:
    """Whether the last move is over a factor of three, and twice the largest before it."""
    # Henry Hub has moved fourfold in a day, and a short sample may hold no hint of that.
    # A lost digit makes a factor of ten.
    factor = 3 if len(returns) > 1000 else 5
    last = abs(returns[-1])
    if len(returns) <= 10 or last <= 100 * np.log(factor):
        return False
    return bool(last > 2 * np.abs(returns[:-1]).max())


def _report_last_price(returns: pd.Series, price: float, rule: str) -> None:
    found = (
        f"The last price, {price:g} {where(returns.index[-1])}, follows one of "
        f"{price / np.exp(returns.iloc[-1] / 100):g}. That is a return of {returns.iloc[-1]:.0f}%, "
        f"and the largest before it is {returns.iloc[:-1].abs().max():.0f}%."
    )
    if rule == "raise":
        raise InputError(
            f"{found} The download may have broken off. Correct the price, or set "
            f"{option('last_price')} to 'drop', or to 'accept' if it is real."
        )
    warn(f"{found} It was dropped.")


def _report_nonpositive(bad: pd.Series, total: int, rule: str) -> None:
    found = f"The price is {bad.iloc[0]:g} {where(bad.index[0])}"
    if len(bad) > 1:
        found += f", and {len(bad) - 1:,} more (to {day(bad.index[-1])}) are not positive"
    if len(bad) > max(0.2 * total, 2):
        raise InputError(f"{found}. These look like returns already, not prices.")
    if rule == "raise":
        raise InputError(
            f"{found}: a log return needs positive prices. Set {option('nonpositive')} to 'bridge' "
            "(one return spans the day) or 'drop' (no return into or out of it), or end the sample "
            "earlier."
        )
    action = "one return bridges" if rule == "bridge" else "no return leads into or out of"
    warn(f"{found}. It has no logarithm, so {action} {'each' if len(bad) > 1 else 'that'} day.")
