"""Rows on which nothing traded, and which only carry the last price over.

A real price may stand still too, so an unchanged one is dropped only as part of a pattern that
trading does not produce.
"""

import numpy as np
import pandas as pd

from volkit.data.labels import where
from volkit.data.spacing import LONGEST_CLOSURE, known_dates, recent_step, run_lengths
from volkit.errors import counted, warn

SHORTEST_RUN = 3  # in 40 years, WTI and Brent repeat a price twice at the most
SUSPENSION = 15  # rows; Henry Hub really stood still for 10
CLOSED_WEEKS = 8  # in a row, on the same day of the week
MOST_HOLIDAYS = 0.09  # of the weekdays; China has 7%
_RARE = 1e-3
_SATURDAY = 5


def carried_over(returns: pd.Series) -> np.ndarray:
    """Which of these returns, from each row to the next, only show that the market was closed."""
    values = returns.to_numpy()
    still, carried = values == 0, np.zeros(len(values), dtype=bool)
    if still.all() or not still.any():
        return carried
    dates = known_dates(returns.index)
    step = np.inf if dates is None else recent_step(dates)
    days = dates.tz_localize(None).normalize() if dates is not None and 0.9 < step < 1.1 else None
    weekends = carried.copy() if days is None else _weekends(still, days)
    carried |= weekends
    if step < 1.1:
        carried[~carried] = _unlikely_runs(still[~carried], SUSPENSION)
    if days is not None and _lists_holidays(days, weekends):
        carried[~carried] = _holidays(values[~carried], days[~carried])
    carried[~carried] = _trailing(still[~carried])
    return carried


def report_carried(labels: pd.Index) -> None:
    if len(labels):
        warn(
            f"Dropped {counted(len(labels), 'row')} on which the last price was only carried over, "
            f"the first {where(labels[0])} and the last {where(labels[-1])}."
        )


def _weekends(still: np.ndarray, days: pd.DatetimeIndex) -> np.ndarray:
    """Days of the week on which the price never moves, whichever they are in this market."""
    closed, weekdays, lively = np.zeros(len(still), dtype=bool), days.day_of_week, False
    for weekday in np.unique(weekdays):
        own = still[weekdays == weekday]
        always = own.mean() >= 0.9 and (weekday >= _SATURDAY or len(own) >= CLOSED_WEEKS / 2)
        # A market may change its weekend, or begin to trade on it.
        closed[weekdays == weekday] = run_lengths(own) >= (1 if always else CLOSED_WEEKS)
        lively |= own.mean() < 0.5
    return closed & lively  # a price that seldom moves on any day shows no weekend


def _lists_holidays(days: pd.DatetimeIndex, weekends: np.ndarray) -> bool:
    """Whether a market that rests at weekends has a row for every other day."""
    counts = np.bincount(days[~weekends].day_of_week, minlength=7)
    trading = counts > counts.max() / 2
    if trading.all() or not trading.any():
        return False
    dates = days.to_numpy().astype("datetime64[D]")
    apart = np.busday_count(dates[:-1], dates[1:], weekmask=trading.tolist())
    if np.count_nonzero((apart > 1) & (apart < LONGEST_CLOSURE)) > len(days) // 1000:
        return False
    # Brent has traded on 260 weekdays in a row, so a short series needs another sign.
    return bool(len(days) > 300 or weekends.sum() > 2 or (days.day_of_year == 1).any())


def _holidays(returns: np.ndarray, days: pd.DatetimeIndex) -> np.ndarray:
    """Which of the unchanged prices are holidays, in a series that has a row for each."""
    still, sizes = returns == 0, np.abs(returns[returns != 0])
    # A price that is quoted this finely hardly ever repeats by chance.
    if still.mean() <= MOST_HOLIDAYS and sizes.min() < _RARE * np.median(sizes):
        return still
    holiday = _yearly(still, days)
    if holiday.mean() > MOST_HOLIDAYS:  # so sticky a price repeats on any date, by chance
        return np.zeros(len(days), dtype=bool)
    run = np.cumsum(~still)
    holiday = still & np.isin(run, run[holiday])  # in some years, the eve is closed too
    # A closure of several days may follow the moon, or a disaster.
    holiday[~holiday] = _unlikely_runs(still[~holiday], SHORTEST_RUN)
    return holiday


def _yearly(still: np.ndarray, days: pd.DatetimeIndex) -> np.ndarray:
    """Unchanged prices on a day of the calendar on which they are unchanged in most years."""

    def closed(names: pd.Index) -> pd.Index:
        rows = pd.Series(still).groupby(names.to_numpy()).agg(["sum", "size"])
        return rows.index[2 * rows["sum"] > np.maximum(rows["size"], len(years) / 2)]

    def date(shift: int = 0) -> pd.Index:
        moved = days + pd.Timedelta(days=shift)
        return 100 * moved.month + moved.day

    years = days.year.unique()
    fixed, weekday = closed(date()), days.day_of_week
    found = date().isin(fixed)
    # A holiday that falls on a weekend is kept on the Friday before, or early in the next week.
    for kept_on, shift in ((4, 1), (0, -1), (0, -2), (1, -2)):
        found |= (weekday == kept_on) & date(shift).isin(fixed)
    easters = pd.DatetimeIndex([pd.Timestamp(year, 1, 1) + pd.offsets.Easter() for year in years])
    weekday_of_month = 100 * days.month + 10 * weekday
    for names in (
        weekday_of_month + (days.day - 1) // 7,  # the third Monday of January
        weekday_of_month + (days.day - 2) // 7 % 9,  # the Friday after the fourth Thursday
        weekday_of_month + (days.days_in_month - days.day) // 7,  # the last Monday of May
        days.day_of_year - easters.day_of_year[years.get_indexer(days.year)],
    ):
        found |= names.isin(closed(names))
    return np.asarray(found & still)


def _unlikely_runs(still: np.ndarray, shortest: int) -> np.ndarray:
    """Runs that the series' share of other unchanged prices would hardly ever produce."""
    lengths = run_lengths(still)
    long = lengths >= shortest
    share = still.sum() - lengths[long]
    long[long] = len(still) * (share / (len(still) - lengths[long])) ** lengths[long] < 50 * _RARE
    return long


def _trailing(still: np.ndarray) -> np.ndarray:
    """Repeats at the end, if the year before makes so many unlikely. They weigh on a forecast."""
    repeats = int(np.argmin(still[::-1]))
    first = len(still) - repeats
    padded = repeats >= SHORTEST_RUN and still[:first][-250:].mean() ** repeats < _RARE
    return np.arange(len(still)) >= (first if padded else len(still))
