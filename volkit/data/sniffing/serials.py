"""Dates that are written as counts: of days since an origin, or of seconds since 1970."""

import re
from collections.abc import Callable

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from volkit.data.advice import advise, option
from volkit.data.sniffing.dates import LAST_YEAR, Stamps
from volkit.data.sniffing.rows import matches
from volkit.errors import InputError

# Day 0 of each. Stata's is also SAS's, and Unix's is R's.
ORIGINS = {
    "excel": "1899-12-30",
    "excel1904": "1904-01-01",
    "stata": "1960-01-01",
    "unix": "1970-01-01",
}
_SERIAL = r"^(?:\d{5}|\d{9,10}|\d{12,13}|\d{15,16}|\d{18,19})(?:[.,]\d+)?$"
_COUNT = r"^-?\d{1,19}(?:[.,]\d+)?$"
_SURELY_EXCEL = 30_000  # counted from 1960, that is 2042


def is_serial(cell: str) -> bool:
    """Whether the cell could be a day number, or Unix time in any unit."""
    return bool(re.match(_SERIAL, cell.strip(), re.ASCII))


def is_count(cell: str) -> bool:
    return bool(re.match(_COUNT, cell.strip(), re.ASCII))


def parse_serials(cells: pa.Array, place: Callable[[int], str], origin: str | None) -> Stamps:
    """Counts as time stamps, with NaT for any other cell."""
    text = pc.if_else(matches(cells, _COUNT), cells, None)
    number = pc.cast(pc.replace_substring(text, ",", "."), pa.float64())
    values = np.array(number.to_numpy(zero_copy_only=False))
    known = values[~np.isnan(values)]
    size = np.median(np.abs(known)) if len(known) else 0.0
    in_days = size < 1e6
    if in_days:
        if origin is None:
            # A short number among day numbers is more likely a slip than a day before 1927.
            values[(values < 1e4) & (size > 2e4)] = np.nan
            _require_excel(values, place)
        zero = np.datetime64(ORIGINS[origin or "excel"]).astype(float)
        micros = 1e6 * np.round((values + zero) * 86400)
    else:
        # Some exchanges have changed the unit in mid-file.
        unit = 1000 ** (np.log10(np.maximum(np.abs(values) / 1e8, 1)) // 3)
        micros = values * (1e6 / unit)
        if origin not in (None, "unix"):
            micros += 86400e6 * np.datetime64(ORIGINS[origin]).astype(float)
    micros[~(np.abs(micros) < (LAST_YEAR - 1970) * 365 * 86400e6)] = np.nan
    local = np.datetime64(0, "ns") + np.round(micros).astype("timedelta64[us]")
    return Stamps(local, np.full(len(local), np.nan if in_days else 0.0).astype("timedelta64[us]"))


def _require_excel(values: np.ndarray, place: Callable[[int], str]) -> None:
    """Nothing in a day number shows its origin, but trading days avoid the weekends."""
    if not len(known := np.flatnonzero(~np.isnan(values))):
        return
    days = np.unique(values[known].astype("timedelta64[D]"))
    dates = {o: np.datetime64(zero) + days for o, zero in ORIGINS.items()}
    weekends = {o: float((~np.is_busday(found)).mean()) for o, found in dates.items()}
    fitting = [o for o, share in weekends.items() if share < 0.02] if len(days) >= 10 else []
    if np.median(values[known]) >= _SURELY_EXCEL:
        if "excel" in fitting or "excel1904" not in fitting:
            return
        rivals = ["excel", "excel1904"]
    elif fitting == ["excel"]:
        return
    else:
        rivals = list(ORIGINS)
    first = values[known[0]].astype("timedelta64[D]")
    readings = ", ".join(
        f"{np.datetime64(ORIGINS[o]) + first} by {o!r}" + " (all on weekdays)" * (o in fitting)
        for o in rivals
    )
    raise InputError(
        f"{place(int(known[0]))}: {values[known[0]]:.10g} counts days from an origin that the file "
        f"does not state. It is {readings}."
        + advise(f" Set {option('date_origin')} to one of these.")
    )
