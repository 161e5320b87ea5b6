"""How far apart a series' rows lie, and which steps are too long to count as one."""

from contextlib import suppress

import numpy as np
import pandas as pd

from volkit.data.labels import dates_of
from volkit.errors import InputError

LONGEST_CLOSURE = 14  # days; the lunar New Year has closed Taiwan's exchange for 13
_RECENT, _STRETCH = 61, 10  # steps
# In days, the borders between intraday, daily, weekly, monthly, quarterly and yearly rows.
_BORDERS = (0.75, 5.5, 20, 60, 200)


def known_dates(index: pd.Index) -> pd.DatetimeIndex | None:
    """The labels as dates, unless they are none or can be read in two ways."""
    with suppress(InputError):
        return dates_of(index, "The rows")
    return None


def steps_between(dates: pd.DatetimeIndex) -> np.ndarray:
    """The days from each row to the next."""
    return np.asarray(np.diff(dates.as_unit("us").asi8) / 86_400e6)


def recent_step(dates: pd.DatetimeIndex) -> float:
    """The usual days between the latest rows, which is the step that a forecast takes."""
    return float(np.median(steps_between(dates[-_RECENT - 1 :]))) if len(dates) > 1 else 1.0


def run_lengths(flags: np.ndarray) -> np.ndarray:
    """For each flag that is set, how many are set in a row with it; 0 for the others."""
    run = np.cumsum(~flags)
    return np.asarray(np.bincount(run, flags)[run] * flags, dtype=int)


def long_gaps(dates: pd.DatetimeIndex) -> np.ndarray:
    """Which steps are far longer than the series' spacing and its market's usual closures."""
    steps, usual = steps_between(dates), recent_step(dates)
    if usual >= _BORDERS[0]:
        return steps > max(LONGEST_CLOSURE, 3.5 * usual)
    # Nights and weekends recur, and their moves belong to the year's variance. So an intraday gap
    # is measured against the longest step of an ordinary week, if there are weeks enough to tell.
    weeks = np.cumsum(steps) // 7
    longest = np.maximum.reduceat(steps, np.flatnonzero(np.diff(weeks, prepend=-1)))
    closure = np.median(longest) if len(longest) > 3 else 3.0
    return np.asarray(steps > max(2 * closure, 10 * usual))


def otherwise_spaced(dates: pd.DatetimeIndex) -> np.ndarray:
    """Which steps lie in a stretch of another frequency, such as weeks before a daily series."""
    steps, usual = steps_between(dates), recent_step(dates)
    other = run_lengths(np.digitize(steps, _BORDERS) != np.digitize(usual, _BORDERS)) >= _STRETCH
    # Irregular rows may merely lie on either side of a border.
    if not other.any() or 1 / 2.5 < np.median(steps[other]) / usual < 2.5:
        return np.zeros(len(steps), dtype=bool)
    # Within such a stretch, a closure may happen to last as long as one of the latest steps.
    return np.asarray(other | (run_lengths(~other) < _STRETCH))


def periods_per_year(index: pd.Index) -> float:
    """252 for trading days, and for rows without dates; else what the latest dates show."""
    if not isinstance(index, pd.DatetimeIndex) or len(index) < 2:
        return 252
    odd = long_gaps(index) | otherwise_spaced(index)
    steps = steps_between(index)[~odd | odd.all()][::-1]
    # Half a year of days evens out the holidays, and four weeks of bars the weekends.
    recent = steps[: max(126, int(np.searchsorted(steps.cumsum(), 28 - 1e-6)) + 1)]
    observed = 365.25 / recent.mean()
    usual = (n for n in (252, 365, 52, 12, 4) if abs(observed / n - 1) < 0.1)
    return float(observed) if observed < 0.9 else next(usual, round(observed))
