"""The one gate through which users' series, frames and tables enter volkit.

What carries labels is matched by label, and an array by position where that has one meaning.
"""

import datetime as dt
from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from volkit import limits
from volkit.data import tags
from volkit.data.kinds import SeriesLike, TableLike
from volkit.data.labels import check_order, comparable, dates_of, places
from volkit.data.labels import day as day
from volkit.data.labels import where as where
from volkit.errors import InputError, counted, warn

LONG_RUN = 10  # zero returns in a row; in 40 years WTI and Brent have at most 2
MANY_ZEROS = 0.12  # weekends make 29%; ticks and holidays, in the worst 100 days of WTI, 10%
PERSISTENT = 0.9  # a first autocorrelation that no returns have

_TIMES = (dt.timedelta, np.timedelta64, dt.date, np.datetime64, pd.Period)
_PANDAS = (pd.Series, pd.DataFrame)


def as_floats(values: object, what: str, flags: bool = False) -> np.ndarray:
    """Numbers of any shape, with NaN for every kind of missing value. `flags` admits booleans."""
    try:
        array = np.asarray(values)
    except (TypeError, ValueError):
        raise InputError(f"{what} must be numbers, in rows of one length.") from None
    missing = np.ma.getmaskarray(values) if isinstance(values, np.ma.MaskedArray) else None
    kinds = {array.dtype.type}
    if array.dtype == object:
        missing = pd.isna(array) | (False if missing is None else missing)
        kinds = set(map(type, array[~missing]))
    for kind in kinds:
        if issubclass(kind, _TIMES):
            raise InputError(
                f"{what} must be numbers; these are times or dates. To count a span of time in "
                "days, divide it by pd.Timedelta(days=1)."
            )
        if issubclass(kind, complex | np.complexfloating | np.void) or (
            issubclass(kind, bool | np.bool_) and not flags
        ):
            raise InputError(f"{what} must be numbers: their type is {kind.__name__}.")
    try:
        if missing is None:
            return array.astype(float)
        floats = np.full(array.shape, np.nan)
        floats[~missing] = array[~missing].astype(float)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{what} must be numbers: {error}.") from None
    return floats


def has_labels(values: object) -> bool:
    values = _in_pandas(values)
    columns = values.values() if isinstance(values, Mapping) else [values]
    return any(isinstance(column, _PANDAS) for column in columns)


def one_column(values: object) -> Any:
    """The column of a frame or a dict that has just one. Anything else is left as it is."""
    values = _in_pandas(values)
    if isinstance(values, Mapping) and len(values) == 1:
        values = next(iter(values.values()))
    if isinstance(values, pd.DataFrame) and values.shape[1] == 1:
        return values.iloc[:, 0]
    return values


def _in_pandas(values: object) -> Any:
    """Other containers with labels, as a Series, a frame, or a dict of columns."""
    if isinstance(values, (*_PANDAS, np.ndarray)):
        return values
    if isinstance(values, Mapping) and values and all(map(_is_cell, values.values())):
        return pd.Series(dict(values))
    if (
        isinstance(values, list | tuple)
        and values
        and all(isinstance(v, pd.Series) for v in values)
    ):
        names = [column.name for column in values]
        return dict(
            zip(names, values, strict=True) if len(set(names)) == len(names) else enumerate(values)
        )
    if hasattr(values, "coords") and hasattr(values, "to_pandas"):  # xarray
        return values.to_pandas()
    return values


def _is_cell(value: object) -> bool:
    return bool(pd.api.types.is_scalar(value))


def as_series(values: object, what: str, flags: bool = False) -> pd.Series:
    """One column of floats, oldest first. Missing values are left for the caller to judge."""
    values = one_column(values)
    if isinstance(values, pd.Series):
        check_order(values.index, what)
        if values.dtype == np.float64:
            return values.astype(float)
        series = pd.Series(as_floats(values, what, flags), values.index, name=values.name)
        series.attrs = values.attrs
        return series
    try:
        shape = np.shape(values)
    except ValueError:
        shape = ()
    if not shape or shape[1:] not in ((), (1,)):
        found = f"shape {shape}" if shape else f"a {type(values).__name__}"
        raise InputError(f"{what} must be one Series or one array of numbers; got {found}.")
    return pd.Series(as_floats(values, what, flags).ravel(), copy=False)


def as_frame(values: object, what: str) -> pd.DataFrame:
    """A column of floats per model, oldest first."""
    values = _in_pandas(values)
    if isinstance(values, Mapping):
        frame = _joined(values, what)
    elif isinstance(values, _PANDAS):
        check_order(values.index, what)
        frame = pd.DataFrame(values)
        frame = pd.DataFrame(as_floats(frame, what, flags=True), frame.index, frame.columns)
        frame.attrs = values.attrs
    elif _holds_records(values):
        return as_frame(as_table(values, what), what)
    else:
        array = as_floats(values, what, flags=True)
        if array.ndim not in (1, 2):
            raise InputError(f"{what} must be numbers, in a column per model.")
        frame = pd.DataFrame(array)
    if frame.empty:
        raise InputError(f"{what} are empty.")
    _check_headings(frame, what)
    return frame


def _holds_records(values: object) -> bool:
    if isinstance(values, np.ndarray):
        return bool(values.dtype.names)
    return isinstance(values, list | tuple) and any(isinstance(row, Mapping) for row in values)


def _joined(columns: Mapping[Hashable, object], what: str) -> pd.DataFrame:
    if not columns:
        return pd.DataFrame()
    constants = {name: value for name, value in columns.items() if _is_cell(value)}
    series = {n: as_series(v, what, True) for n, v in columns.items() if n not in constants}
    labelled = [column.index for name, column in series.items() if has_labels(columns[name])]
    index = labelled[0] if labelled else next(iter(series.values())).index
    for other in labelled[1:]:
        if (places(other, index, what) < 0).any():
            index = pd.Index.union(*comparable(index, other, what))
    frame = pd.DataFrame(index=index)
    filled = {
        name: as_floats(value, what, True)
        if name in constants
        else aligned(value, f"values of {name}", frame, what, bool(labelled), flags=True)
        for name, value in columns.items()
    }
    frame = pd.DataFrame(
        {name: np.asarray(v) if np.ndim(v) else float(v) for name, v in filled.items()}, index
    )
    tags.inherit(frame, list(series.values()), what)
    return frame


def as_table(
    values: TableLike, what: str, needed: tuple[str, ...] = (), hint: str = ""
) -> pd.DataFrame:
    """Records with named columns of any type, such as wells or quotes. Their order is free."""
    try:
        table = values if isinstance(values, pd.DataFrame) else pd.DataFrame(values)
    except (TypeError, ValueError) as error:
        raise InputError(f"{what} must be a DataFrame, or a dict of columns: {error}.") from None
    if absent := [name for name in needed if name not in table.columns]:
        raise InputError(f"{what} lack the column {absent[0]}. {hint}".strip())
    _check_headings(table, what)
    return table


def _check_headings(frame: pd.DataFrame, what: str) -> None:
    if frame.columns.has_duplicates:
        repeated = frame.columns[frame.columns.duplicated()][0]
        raise InputError(f"{what} have two columns named {repeated!r}.")


def as_dates(column: SeriesLike, what: str) -> pd.DatetimeIndex:
    """Dates in any spelling, as the local clock showed them. A missing one is NaT."""
    given = pd.Index(column)
    present = np.flatnonzero(~pd.isna(given))
    dates = np.full(len(given), np.datetime64("NaT", "ns"))
    if len(present):
        if (found := dates_of(given[present], what)) is None or found.hasnans:
            raise InputError(f"{what} must be dates, such as '2024-01-31'.")
        dates[present] = found.tz_localize(None).to_numpy()
    return pd.DatetimeIndex(dates)


def aligned(
    values: object,
    what: str,
    onto: pd.Series | pd.DataFrame,
    onto_what: str,
    labelled: bool = True,
    flags: bool = False,
) -> pd.Series:
    """`values` on the rows of `onto`, with NaN where they have none.

    `labelled` says whether `onto` came with labels of its own.
    """
    series, index = as_series(values, what, flags), onto.index
    if labelled and has_labels(values):
        _check_numbering(onto, series.index, f"{onto_what.capitalize()} and {what}")
        found = places(index, series.index, f"{onto_what.capitalize()} and {what}")
    elif len(series) == len(index):
        found = np.arange(len(index))
    elif labelled and _are_positions(onto, len(series)):
        found = index.to_numpy()
    else:
        raise InputError(
            f"There are {len(index):,} {onto_what} but {len(series):,} {what}. Without labels on "
            "both, they are matched by position and must be as many."
        )
    result = pd.Series(np.append(series.to_numpy(), np.nan)[found], index, name=series.name)
    result.attrs = series.attrs
    return result


def _are_positions(result: pd.Series | pd.DataFrame, length: int) -> bool:
    """Whether the rows are numbered by their places in an array of this length."""
    index = result.index
    if index.dtype.kind not in "iu" or index.empty or index.min() < 0 or index.max() >= length:
        return False
    from_zero = not result.attrs.get(tags.FIRST)
    return from_zero and bool(result.attrs.get(tags.LENGTH, index.max() + 1) == length)


def _check_numbering(result: pd.Series | pd.DataFrame, other: pd.Index, what: str) -> None:
    """The returns of an array of prices are numbered from 1, and as an array again from 0."""
    same_sample = other.dtype.kind in "iu" and len(other) == result.attrs.get(tags.LENGTH)
    if same_sample and {other[0], result.attrs.get(tags.FIRST)} == {0, 1}:
        raise InputError(
            f"{what} cannot be matched: one is numbered from 0 and the other from 1. Make both "
            "from the same Series, or both from the same array."
        )


def require_finite(series: pd.Series, what: str) -> None:
    bad = ~np.isfinite(series.to_numpy())
    if bad.any():
        raise InputError(
            f"{what} have {counted(int(bad.sum()), 'missing or infinite value')} (NaN or inf), "
            f"the first {where(series.index[bad][0])}. Remove such values, e.g. with .dropna()."
        )


def first_autocorrelation(values: np.ndarray) -> float:
    centred = values - values.mean()
    return float((centred[1:] * centred[:-1]).sum() / ((centred * centred).sum() or 1.0))


def checked_returns(
    returns: SeriesLike, minimum: int, user: str, ar1: str = "", window: int | None = None
) -> pd.Series:
    """Returns from which `user`, a model or a test, can learn something.

    `ar1` is `"chosen"` if the caller asked for an AR(1) mean, and `"always"` if the model has no
    other. `window` is the length of the samples that will be cut from the returns.
    """
    series = as_series(returns, "returns")
    if len(series) < minimum:
        raise InputError(
            f"Too few observations: {user} needs at least {minimum:,} returns; got {len(series):,}."
        )
    if len(series) > limits.OBSERVATIONS:
        raise InputError(f"The limit is {limits.OBSERVATIONS:,} returns; got {len(series):,}.")
    require_finite(series, "returns")
    values = series.to_numpy()
    largest = np.abs(values).max()
    if np.ptp(values) <= 1e-12 * largest:
        raise InputError(f"returns are constant (all {values[0]:g}), so they have no volatility.")
    if not 1e-30 < largest < 1e30:
        raise InputError("returns are on too extreme a scale. Use percent or decimal returns.")
    memory = first_autocorrelation(values)
    _check_for_prices(values, memory, ar1)
    if stale := staleness(series, window or len(values), memory > PERSISTENT):
        warn(stale)
    return series


def _check_for_prices(values: np.ndarray, memory: float, ar1: str) -> None:
    positive = np.count_nonzero(values > 0) / len(values)
    if positive <= 0.99 and (memory <= PERSISTENT or ar1):
        return
    found = (
        f"These look like prices, not returns: {positive:.0%} are positive and the first "
        f"autocorrelation is {memory:.2f}."
    )
    if ar1 != "chosen":
        other = "subtract its mean" if ar1 else "use vk.fit with mean='ar1'"
        raise InputError(
            f"{found} Use vk.log_returns(prices). For a persistent series such as inflation, "
            f"{other}."
        )
    warn(f"{found} The AR(1) mean is fitted to them as they are. For prices, use vk.log_returns.")


def staleness(series: pd.Series, window: int, persistent: bool = False) -> str:
    """What to tell of returns that mark days without trading; empty if they are few and apart."""
    values = series.to_numpy()
    if persistent:
        values = np.diff(values, prepend=np.inf)
    # Less their mean or an interest rate, such returns are no longer zero, but still the median.
    middle, tolerance = (
        np.partition(values, len(values) // 2)[len(values) // 2],
        1e-12 * np.abs(values[1:]).max(),
    )
    zero, usual = np.abs(values) <= tolerance, np.abs(values - middle) <= tolerance
    shifted = (
        np.count_nonzero(usual) > np.count_nonzero(zero) and abs(middle) < values[1:].std() / 2
    )
    stale = usual if shifted else zero
    if np.count_nonzero(stale) < LONG_RUN:
        return ""
    totals = np.append(0, stale.cumsum())
    counts, runs = totals[window:] - totals[:-window], totals[LONG_RUN:] - totals[:-LONG_RUN]
    kind = "changes" if persistent else "returns"
    if counts.max() > MANY_ZEROS * window:
        opening = where(series.index[counts.argmax()])
        found = f"{counts.max() / window:.0%} of the {kind}"
        found += "" if window == len(values) else f" in the window that opens {opening}"
    elif runs.max() == LONG_RUN:
        found = (
            f"{LONG_RUN} or more {kind} in a row, the first {where(series.index[runs.argmax()])},"
        )
    else:
        return ""
    value, kept = (f"{middle:.3g}", "returns.median()") if shifted else ("zero", "0")
    cure = (
        "Use a longer period."
        if persistent
        else "vk.log_returns drops the days without trading from dated prices. To drop every "
        f"such return, use returns[returns != {kept}]."
    )
    return (
        f"{found} are exactly {value}, as when prices are carried over weekends or stale. No model "
        f"here allows for that, so its tails and forecasts can be far off. {cure}"
    )
