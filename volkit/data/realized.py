"""Realized variance: built from intraday prices, or read as a ready daily series."""

import datetime as dt
import os
import re
from typing import Unpack

import numpy as np
import pandas as pd

from volkit.data import tags
from volkit.data.advice import advise, option
from volkit.data.joins import spliced
from volkit.data.kinds import SeriesLike
from volkit.data.labels import dates_of
from volkit.data.readers import PRICE_HEADINGS, read_series, value_column
from volkit.data.series import as_series, require_finite, where
from volkit.data.sniffing.table import FileOptions, open_table
from volkit.errors import InputError, counted, is_number, one_of, warn, whole_number

OVERNIGHT_RULES = ("add", "omit", "scale")

# How each kind of series becomes a day's variance in squared percent.
PROXY_UNITS = {
    "variance": lambda values: values,
    "decimal-variance": lambda values: 1e4 * values,
    "volatility": lambda values: values**2,
    "decimal-volatility": lambda values: (100 * values) ** 2,
    "annual-volatility": lambda values: values**2 / 252,
    "annual-decimal-volatility": lambda values: (100 * values) ** 2 / 252,
}
UNITS_READ = "units_read"  # in the attrs of a daily series: how its file was taken
_HEADINGS = [["variance", "realized variance", "realised variance", "rv", "rv5", "volatility"]]
_DAY = pd.Timedelta(days=1)


def realized_variance(
    prices: SeriesLike,
    minutes: int = 5,
    session: str = "18:00-17:00",
    timezone: str = "America/New_York",
    overnight: str = "add",
    min_coverage: float = 0.5,
    stamped_in: str | None = None,
) -> pd.Series:
    """Each trading day's sum of squared intraday returns, in squared percent.

    The price at each point of the sampling grid is the last one at or before it. A session is
    dated by the day on which it closes. The defaults are the hours of NYMEX crude oil.

    Args:
        prices: intraday prices on a DatetimeIndex, as `vk.read_prices` gives them.
        minutes: the spacing of the grid, which starts at the session's open.
        session: the open and the close on the exchange's clock; it may span midnight.
        timezone: the exchange's time zone. Its daylight saving is followed.
        overnight: `"add"` the squared return from the last close to the open, `"omit"` it, or
            `"scale"` the sessions so that they average the variance of close-to-close returns
            (Hansen and Lunde 2005). The factor is then in `.attrs["scale"]`.
        min_coverage: a session with prices in a smaller share of its intervals than this,
            relative to the median session, is dropped with a warning.
        stamped_in: the time zone of stamps that carry none; by default `timezone`.
    """
    overnight = one_of("choice for overnight", overnight, OVERNIGHT_RULES)
    step = pd.Timedelta(minutes=whole_number("minutes", minutes, 1, 720))
    if not (is_number(min_coverage) and 0 <= min_coverage <= 1):
        raise InputError(f"min_coverage must lie between 0 and 1; got {min_coverage}.")
    ticks = _on_the_grid(_intraday(prices), step, session, timezone, stamped_in)

    opens = ticks.groupby("day")["log"].first()
    grid = ticks.drop_duplicates(["day", "slot"], keep="last")
    moves = grid["log"] - grid.groupby("day")["log"].shift().fillna(grid["day"].map(opens))
    within = (moves**2).groupby(grid["day"]).sum()
    closes, filled = grid.groupby("day")["log"].last(), grid.groupby("day").size()

    thin = (filled < min_coverage * filled.median()) | (filled < 2)
    if thin.all():
        raise InputError(f"No session {session} has two prices that lie {minutes} minutes apart.")
    if thin.any():
        first = where(thin.index[thin][0])
        warn(
            f"Dropped {counted(int(thin.sum()), 'session')} with too few prices, the first {first}."
        )
    # After a hole in the data, the move since the last close is more than one night's.
    adjacent = within.index.to_series().diff() <= 4 * _DAY
    variance, scale = within[~thin], 1.0
    if overnight == "add":
        variance = variance + ((opens - closes.shift()) ** 2).where(adjacent, 0.0)[~thin]
    elif overnight == "scale":
        daily = closes.diff()[adjacent & ~thin]
        if len(daily) < 20:
            raise InputError(f"overnight='scale' needs 20 sessions in a row; got {len(daily)}.")
        scale = float(daily.var(ddof=0) / within[daily.index].mean())
    result = (scale * variance).rename("variance").rename_axis("date")
    result.attrs = {"scale": scale, tags.HORIZON: 1}
    return result


def is_intraday(series: pd.Series) -> bool:
    dates = series.index
    return isinstance(dates, pd.DatetimeIndex) and dates.normalize().has_duplicates


def _intraday(prices: SeriesLike) -> pd.Series:
    series = as_series(prices, "prices")
    if (stamps := dates_of(series.index, "prices")) is not None:
        series = series.set_axis(stamps)
    if not is_intraday(series):
        raise InputError("Realized variance needs several prices a day, on a DatetimeIndex.")
    require_finite(series, "prices")
    if (bad := series <= 0).any():
        raise InputError(
            f"The price is {series[bad].iloc[0]:g} {where(series.index[bad][0])}, and a log "
            "return needs positive prices. Leave that session out."
        )
    return spliced(series)


def _on_the_grid(
    prices: pd.Series, step: pd.Timedelta, session: str, timezone: str, stamped_in: str | None
) -> pd.DataFrame:
    """The prices inside sessions: their trading `day`, grid `slot` and 100 `log` price."""
    hours = re.fullmatch(r"\s*(\d\d?):([0-5]\d)\s*-\s*(\d\d?):([0-5]\d)\s*", str(session))
    if not hours or max(int(hours[1] + hours[2]), int(hours[3] + hours[4])) > 2400:
        raise InputError(f"session must look like '09:00-14:30'; got {session!r}.")
    opening, closing = (
        pd.Timedelta(hours=int(hours[i]), minutes=int(hours[i + 1])) for i in (1, 3)
    )
    closing = closing or _DAY  # midnight ends the day before it
    length = (closing - opening) % _DAY or _DAY

    if not all(isinstance(zone, str | dt.tzinfo) for zone in (timezone, stamped_in or "UTC")):
        raise InputError("A time zone must be a name, such as 'Europe/London'.")
    stamps = pd.DatetimeIndex(prices.index)
    try:
        if stamps.tz is None and stamped_in:
            stamps = stamps.tz_localize(stamped_in, ambiguous=False, nonexistent="shift_forward")
        pd.Timestamp(0, tz=timezone)
        clock = stamps if stamps.tz is None else stamps.tz_convert(timezone).tz_localize(None)
    except (KeyError, ValueError) as error:
        raise InputError(f"Unknown time zone ({error}). Use a name like 'Europe/London'.") from None

    day = (clock - closing).ceil("D")
    elapsed = clock - (day + closing - length)
    inside = (elapsed >= pd.Timedelta(0)) & (elapsed <= length)
    if not inside.any():
        raise InputError(f"No price lies in the session {session} ({timezone}).")
    columns = {"day": day, "slot": np.ceil(elapsed / step), "log": 100 * np.log(prices.to_numpy())}
    return pd.DataFrame(columns)[inside]


def read_realized(
    path: str | os.PathLike[str],
    column: str | int | None = None,
    *,
    units: str = "variance",
    session: str = "18:00-17:00",
    timezone: str = "America/New_York",
    overnight: str = "add",
    duplicates: str = "raise",
    **options: Unpack[FileOptions],
) -> pd.Series:
    """Daily realized variance in squared percent, from a daily file or from intraday prices.

    `units` describes a daily file: `"variance"` (squared percent), `"volatility"` (percent),
    either with the prefix `decimal-`, or a volatility with the further prefix `annual-`.
    `session`, `timezone` and `overnight` apply to intraday prices, as in `realized_variance`.
    Daily prices are refused. The other options are those of `read_prices`.
    """
    units = one_of("units", units, PROXY_UNITS)
    layout, headings = open_table(path, options), [*_HEADINGS, ["close", "last", "price"]]
    series = read_series(layout, column, headings, duplicates, options)
    if is_intraday(series):
        return realized_variance(series, session=session, timezone=timezone, overnight=overnight)
    prices = [name for tier in PRICE_HEADINGS for name in tier if "value" not in name]
    if column is None and layout.called(prices, [value_column(layout, None, headings)]):
        raise InputError(
            f"{layout.name}: {series.name!r} holds daily prices, and a proxy needs intraday prices "
            "or each day's realized variance."
            + advise(f" If a column does hold a realized measure, name it in {option('column')}.")
        )
    if (bad := series < 0).any():
        raise InputError(f"A realized measure cannot be negative, as it is {where(bad.idxmax())}.")
    variance = PROXY_UNITS[units](series).rename("variance")
    variance.attrs = {UNITS_READ: units}
    return variance


def as_written(variance: pd.Series, units: str) -> pd.Series:
    """The figures of a file that gave this variance when it was read in these units."""
    scaled = variance / PROXY_UNITS[units](1.0)
    return scaled**0.5 if units.endswith("volatility") else scaled
