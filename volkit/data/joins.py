"""Where a series of prices passes from one ticker, contract or download to another.

`read_prices` notes the first row after each join in `.attrs["joins"]`, which slices keep.
"""

import numpy as np
import pandas as pd

from volkit.data.spacing import known_dates

JOINS = "joins"


def mark_joins(prices: pd.Series, labels: pd.Index) -> None:
    if len(labels):  # as plain values, since pandas writes the attrs into a Parquet file
        dated = isinstance(labels, pd.DatetimeIndex)
        prices.attrs[JOINS] = tuple(map(str if dated else int, labels))


def joined_steps(prices: pd.Series) -> np.ndarray:
    """Which steps from one row to the next pass a join."""
    joins, labels = pd.Index(prices.attrs.get(JOINS, ())), prices.index
    if len(joins) and joins.dtype.kind != "i" and (dates := known_dates(labels)) is not None:
        joins, labels = pd.DatetimeIndex(joins), dates
        if None in (joins.tz, labels.tz):
            joins, labels = joins.tz_localize(None), labels.tz_localize(None)
    elif not joins.dtype.kind == labels.dtype.kind == "i":
        return np.zeros(max(len(prices) - 1, 0), dtype=bool)
    return np.asarray(np.diff(joins.searchsorted(labels, side="right")) > 0)


def spliced(prices: pd.Series) -> pd.Series:
    """Positive prices, with each part scaled to meet the next, so that no join shows as a move."""
    if not (joined := joined_steps(prices)).any():
        return prices
    values = prices.to_numpy()
    ratios = np.append(np.where(joined, values[1:] / values[:-1], 1.0), 1.0)
    return prices * ratios[::-1].cumprod()[::-1]
