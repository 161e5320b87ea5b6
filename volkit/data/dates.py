"""Dates and time stamps as people write them. An ambiguous column is refused, never guessed."""

import datetime as dt
import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from volkit.errors import InputError

DATE_ORDERS = ("dmy", "mdy", "ymd")
FIRST_YEAR, LAST_YEAR = 1700, 2200
CENTURY_PIVOT = 50  # 49 is 2049 and 50 is 1950

# English, German, French, Spanish, Italian, Portuguese and Dutch, without accents.
_MONTH_NAMES = [
    "january januar janvier enero gennaio janeiro januari",
    "february februar fevrier febrero febbraio fevereiro februari",
    "march marz mrz mars marzo marco maart mrt",
    "april avril abril aprile",
    "may mai mayo maggio maio mei",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dicembre dezembro",
]
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\b[.,]?\s*")
_CLOCK = (
    r"(?:\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)?(?:\s*[AaPp]\.?[Mm]\.?)?|\d{6})"
    r"\s*(?:Z|UTC|GMT|[A-Z]{3,4})?\s*(?:[-+]\d\d(?::?\d\d)?)?"
)
_STAMP = rf"^(?P<day>.*?)(?:(?:T|,?\s+)(?P<clock>{_CLOCK}))?$"
_CLOCK_PARTS = re.compile(
    r"(\d{1,2}):?(\d\d)(?::?(\d\d)(?:[.,](\d+))?)?(?:\s*([AaPp])\.?[Mm]\.?)?"
    r"\s*([A-Z]*)\s*(?:([-+])(\d\d):?(\d\d)?)?"
)
_ZONE_HOURS = {"Z": 0, "UTC": 0, "GMT": 0, "EST": -5, "EDT": -4, "CET": 1, "CEST": 2}
_SERIAL = r"^\d{5}(?:[.,]\d+)?$|^\d{9,10}$|^\d{12,13}$"
_NAT = np.datetime64("NaT", "ns")


@dataclass(frozen=True)
class Stamps:
    """What the clock showed, and how far it was ahead of UTC (NaT where the file is silent)."""

    local: np.ndarray
    offset: np.ndarray


def _month(word: str) -> int | None:
    found = {
        number
        for number, names in enumerate(_MONTH_NAMES, 1)
        if len(word) >= 3 and any(name.startswith(word) for name in names.split())
    }
    return found.pop() if len(found) == 1 else None


def _readings(text: str) -> dict[str, tuple[str, int, int]]:
    """(year, month, day) under each order that the shape of `text` allows; "" is any order."""
    if len(text) > 40:
        return {}
    text = unicodedata.normalize("NFKD", re.sub("[年月日\u2010-\u2015]", "-", text).lower())
    text = _WEEKDAY.sub("", text.encode("ascii", "ignore").decode().strip(" -'"))
    if match := re.fullmatch(r"((?:1[89]|20)\d\d)(0\d|1[0-2])([0-3]\d)(?:\.0)?", text):
        return {"": (match[1], int(match[2]), int(match[3]))}
    if match := re.fullmatch(r"(\d{4})[-/m](\d\d?)", text):
        return {"": (match[1], int(match[2]), 1)}
    if match := re.fullmatch(r"(\d{1,4})([-/.]) ?(\d\d?)\2 ?(\d{1,4})\.?", text):
        a, b, c = match[1], match[3], match[4]
        if len(a) == 4:
            return {"": (a, int(b), int(c))}
        if len(a) == 3 or len(c) == 3:
            return {}
        found = {"dmy": (c, int(b), int(a)), "mdy": (c, int(a), int(b))} if len(c) > 1 else {}
        return found | ({"ymd": (a, int(b), int(c))} if len(a) == 2 >= len(c) else {})
    tokens = re.findall(r"[a-z]+|\d+", re.sub(r"(?<=\d)(st|nd|rd|th)\b|\bde\b|\bof\b", " ", text))
    words, digits = [t for t in tokens if t.isalpha()], [t for t in tokens if t.isdigit()]
    if len(words) != 1 or (month := _month(words[0])) is None:
        return {}
    match [len(token) for token in digits]:
        case [4]:
            return {"": (digits[0], month, 1)}
        case [4, 1 | 2]:
            return {"": (digits[0], month, int(digits[1]))}
        case [1 | 2, 2 | 4]:
            return {"": (digits[1], month, int(digits[0]))}
    return {}


def is_date(cell: str) -> bool:
    """Whether the cell has the shape of a date, be it a possible one or not."""
    match = re.match(_STAMP, cell.strip()[:80])
    return bool(match and _readings(match["day"]))


def is_clock(cell: str) -> bool:
    return ":" in cell and bool(re.fullmatch(_CLOCK, cell.strip()))


def is_serial(cell: str) -> bool:
    """Whether the cell could be an Excel day number, or Unix seconds or milliseconds."""
    return bool(re.match(_SERIAL, cell.strip()))


def _calendar_day(readings: dict[str, tuple[str, int, int]], order: str) -> np.datetime64:
    digits, month, day = readings.get("") or readings.get(order) or ("0000", 0, 0)
    year = int(digits)
    if len(digits) == 2:
        year += 2000 if year < CENTURY_PIVOT else 1900
    try:
        return (
            np.datetime64(dt.date(year, month, day), "ns")
            if FIRST_YEAR <= year <= LAST_YEAR
            else _NAT
        )
    except ValueError:
        return _NAT


def _clock(text: str) -> tuple[float, float]:
    """Microseconds since midnight (NaN if impossible), and the offset (NaN if none is given)."""
    if not (match := _CLOCK_PARTS.match(text)):
        return 0.0, np.nan
    hour, minute, second = (int(part or 0) for part in match.group(1, 2, 3))
    if match[5] and hour <= 12:
        hour = hour % 12 + (12 if match[5] in "Pp" else 0)
    offset = 3600.0 * _ZONE_HOURS.get(match[6], np.nan)
    if match[7]:
        offset = int(match[7] + "1") * (3600 * int(match[8]) + 60 * int(match[9] or 0))
    if hour > 23 or minute > 59 or second > 60:
        return np.nan, np.nan
    seconds = 3600 * hour + 60 * minute + second + float("0." + (match[4] or "0"))
    return round(1e6 * seconds), 1e6 * offset


def _distinct(cells: pa.Array) -> tuple[list[str], np.ndarray]:
    # Millions of stamps share a few thousand days and times, so each is parsed only once.
    encoded = pc.dictionary_encode(cells)
    return encoded.dictionary.to_pylist(), encoded.indices.to_numpy()


def parse_stamps(cells: pa.Array, place: Callable[[int], str], order: str | None) -> Stamps:
    """A column of text as time stamps, with NaT for cells that are not dates at all."""
    parts = pc.extract_regex(cells, "(?s)" + _STAMP)
    days, day_index = _distinct(parts.field("day"))
    clocks, clock_index = _distinct(parts.field("clock"))
    del parts

    def quoted(mask: np.ndarray) -> str:
        position = int(np.argmax(mask))
        return f"{place(position)}: {cells[position].as_py()[:40]!r}"

    readings = [_readings(text) for text in days]
    dates = _choose_order(readings, lambda mask: quoted(mask[day_index]), order)[day_index]
    times, offsets = np.array([_clock(text) for text in clocks]).reshape(-1, 2)[clock_index].T
    if np.isnan(times).any():
        raise InputError(f"{quoted(np.isnan(times))} has an impossible time of day.")
    return Stamps(dates + times.astype("timedelta64[us]"), offsets.astype("timedelta64[us]"))


def _choose_order(
    readings: list[dict[str, tuple[str, int, int]]],
    quoted: Callable[[np.ndarray], str],
    order: str | None,
) -> np.ndarray:
    shaped = np.array([bool(found) for found in readings])
    open_to_doubt = np.array([bool(found) and "" not in found for found in readings])
    orders = [order] if order else DATE_ORDERS if open_to_doubt.any() else ["ymd"]
    dates = {o: np.array([_calendar_day(found, o) for found in readings]) for o in orders}
    failures = {o: shaped & np.isnat(values) for o, values in dates.items()}
    possible = [o for o in orders if not failures[o].any()]
    if not possible:
        never = np.logical_and.reduce(list(failures.values()))
        if never.any():
            how = f" in the order {order}" if order else ""
            raise InputError(f"{quoted(never)} is not a date of the calendar{how}.")
        raise InputError(
            f"{quoted(failures['mdy'])} has the day first, but {quoted(failures['dmy'])} has the "
            "month first. Write all dates in one way."
        )
    if "ymd" in possible and len(possible) > 1:
        # With two-digit years, the wrong reading leaps a year from each row to the next.
        leaps = {o: np.abs(np.diff(dates[o][shaped]).astype(float)).sum() for o in possible}
        rivals = [o for o in possible if o != "ymd"]
        if leaps["ymd"] > 5 * min(leaps[o] for o in rivals):
            possible = rivals
        elif 5 * leaps["ymd"] < min(leaps[o] for o in rivals):
            possible = ["ymd"]
    chosen = dates[possible[0]]
    differs = np.logical_or.reduce([shaped & (dates[o] != chosen) for o in possible])
    if differs.any():
        choices = " or ".join(repr(o) for o in possible)
        raise InputError(
            f"{quoted(differs)} does not show which number is the day and which the month, and "
            f"no other date settles it. Set the option date_order to {choices}."
        )
    steps = np.sign(np.diff(chosen[shaped]).astype(float))
    if open_to_doubt.any() and (shaped & ~open_to_doubt).any() and steps.min() < 0 < steps.max():
        raise InputError(
            f"{quoted(open_to_doubt)} is spelt unlike other dates, and the rows are out of order: "
            "a spreadsheet may have swapped day and month in some. Write all dates in one way."
        )
    return chosen


def parse_serials(cells: pa.Array) -> Stamps:
    """Excel day numbers and Unix times as time stamps, with NaT for any other cell."""
    text = pc.if_else(pc.match_substring_regex(cells, _SERIAL), cells, None)
    number = pc.cast(pc.replace_substring(text, ",", "."), pa.float64())
    values = number.to_numpy(zero_copy_only=False)
    excel = values < 1e5
    seconds = np.where(excel, np.round((values - 25569) * 86400), values)
    seconds = np.where(values > 1e11, values / 1000, seconds)
    seconds[seconds > (LAST_YEAR - 1970) * 365 * 86400] = np.nan
    local = np.datetime64(0, "ns") + np.round(1000 * seconds).astype("timedelta64[ms]")
    return Stamps(local, np.where(excel, np.nan, 0.0).astype("timedelta64[us]"))
