"""What a result remembers about itself, in pandas' `attrs`, which slices and arithmetic keep."""

import math
from collections.abc import Sequence
from typing import TypeAlias, TypeVar

import numpy as np
import pandas as pd

from volkit.data.labels import dates_of
from volkit.errors import InputError

HORIZON = "horizon"  # the number of steps that each value sums
LEVEL = "level"  # the chance of a breach for which a VaR was computed
TAIL = "tail"  # "lower" if that VaR is of a long position, "upper" if of a short one
# Of a study's sample, if its rows were merely numbered: their count, and the first number.
LENGTH, FIRST = "sample_length", "sample_first"
_SPACINGS = "days_between_rows", "positions_between_rows"

Pandas: TypeAlias = pd.Series | pd.DataFrame
Tagged = TypeVar("Tagged", pd.Series, pd.DataFrame)


def with_horizon(result: Tagged, horizon: int) -> Tagged:
    """Mark a result whose rows are consecutive steps, and whose values each sum `horizon`."""
    result.attrs[HORIZON] = horizon
    key, gaps = _gaps(result.index)
    if horizon > 1 and len(gaps):
        result.attrs[key] = float(gaps.mean())
    return result


def inherit(result: Pandas, sources: Sequence[Pandas], what: str = "") -> None:
    """Give `result` the tags of the source with the longest horizon.

    With `what`, the sources are its columns, and must agree.
    """
    known = [source for source in sources if HORIZON in source.attrs]
    horizons = sorted({source.attrs[HORIZON] for source in known})
    if what and len(horizons) > 1:
        raise InputError(f"The {what} are for different horizons: {', '.join(map(str, horizons))}.")
    for source in [*sources, *sorted(known, key=lambda source: source.attrs[HORIZON])]:
        keys = (HORIZON, LEVEL, TAIL, LENGTH, FIRST, *_SPACINGS)
        result.attrs |= {key: source.attrs[key] for key in keys if key in source.attrs}


def overlap(result: Pandas) -> int | None:
    """How many consecutive rows share some of their future; None if the horizon is not known.

    That is the horizon, unless rows were left out since: every 21st 21-day loss overlaps no other.
    """
    if HORIZON not in result.attrs:
        return None
    horizon, stride = int(result.attrs[HORIZON]), 1
    if horizon > 1:
        key, gaps = _gaps(result.index)
        if len(gaps) and result.attrs.get(key):
            stride = max(round(float(np.median(gaps)) / result.attrs[key]), 1)
    return math.ceil(horizon / stride)


def spacing_is_known(result: Pandas) -> bool:
    """False once the labels were replaced, after which rows that were left out do not show."""
    return _gaps(result.index)[0] in result.attrs


def _gaps(index: pd.Index) -> tuple[str, np.ndarray]:
    try:
        dates = dates_of(index, "The results")
    except InputError:  # dates that could be read in two ways have no one spacing
        dates = None
    if dates is not None:
        return _SPACINGS[0], np.asarray((dates[1:] - dates[:-1]) / pd.Timedelta(days=1))
    return _SPACINGS[1], np.diff(index) if index.dtype.kind == "i" else np.empty(0)
