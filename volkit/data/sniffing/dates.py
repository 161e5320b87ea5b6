"""Dates and time stamps as people write them. An ambiguous column is refused, never guessed."""

import datetime as dt
import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from volkit.data.advice import advise, option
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
    r"(?:\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)?(?:\s*[AaPp]\.?[Mm]\.?)?|\d{6}(?:\d{3})?)"
    r"\s*(?:Z|UTC|GMT|[A-Z]{3,4})?\s*(?:[-+]\d\d(?::?\d\d)?)?"
)
_UNTIL = "\\s+(?:-|\u2013|to)\\s+\\d\\S{4}.*"  # a period of delivery is dated by its start
_STAMP = rf"^(?P<day>.*?)(?:(?:T|,?\s+)(?P<clock>{_CLOCK}))?(?:{_UNTIL})?$"
_CLOCK_PARTS = re.compile(
    r"(\d{1,2}):?(\d\d)(?::?(\d\d)(?:[.,]?(\d+))?)?(?:\s*([AaPp])\.?[Mm]\.?)?"
    r"\s*([A-Z]*)\s*(?:([-+])(\d\d):?(\d\d)?)?"
)
_ZONE_HOURS = {"Z": 0, "UTC": 0, "GMT": 0, "EST": -5, "EDT": -4, "CET": 1, "CEST": 2}
_ERAS = {
    "令和": 2018,
    "r": 2018,
    "平成": 1988,
    "h": 1988,
    "昭和": 1925,
    "s": 1925,
    "民國": 1911,
    "民国": 1911,
}
_ERA = re.compile(rf"({'|'.join(_ERAS)}) ?(\d{{1,3}}|元)(?=年|[./]\d\d?[./])")
_DAY_AND_TIME = r"^((?:19|20)\d\d(?:0[1-9]|1[0-2])[0-3]\d)([0-2]\d[0-5]\d)([0-5]\d)?$"
# Readings that count only if the whole column has them: bare months, and Taiwan's years.
MONTHS, TAIWAN = "months", "taiwan"
_EARLY = np.datetime64("1920")
_NAT = np.datetime64("NaT", "ns")

# (year, month, day) under each order that a text allows; "" stands for any order.
Readings: TypeAlias = dict[str, tuple[str, int, int]]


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


def _tidied(text: str) -> str:
    """Lower-case ASCII, with years of the common era and without the day of the week."""
    if not text.isascii() or text[:1] in "RHS":
        text = unicodedata.normalize("NFKC", text).lower()
        if era := _ERA.match(text):
            year = _ERAS[era[1]] + (1 if era[2] == "元" else int(era[2]))
            text = str(year) + text[era.end() :]
        text = re.sub(r"\(.{1,3}\)|(星期|周).|.曜日|.요일", "", text)
        text = re.sub(r"\s*[年月日년월일\u2010-\u2015]\s*", "-", text)
        text = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
    return _WEEKDAY.sub("", text.lower().strip(" -'"))


def _in_each_order(a: str, b: str, c: str) -> Readings:
    found = {"dmy": (c, int(b), int(a)), "mdy": (c, int(a), int(b))} if len(c) > 1 else {}
    return found | ({"ymd": (a, int(b), int(c))} if len(a) == 2 >= len(c) else {})


def _readings(text: str) -> Readings:
    if len(text) > 40:
        return {}
    text = _tidied(text)
    if match := re.fullmatch(r"((?:1[89]|20)\d\d)(0\d|1[0-2])([0-3]\d)(?:\.0)?", text):
        return {"": (match[1], int(match[2]), int(match[3]))}
    if match := re.fullmatch(r"(\d{4})(?:[-/]|[- ]?m)(\d\d?)", text):
        return {"": (match[1], int(match[2]), 1)}
    if match := re.fullmatch(r"(\d\d?)[-/]((?:1[7-9]|20)\d\d)", text):
        return {"": (match[2], int(match[1]), 1)}
    if match := re.fullmatch(r"(\d{4})[- ]?q0?([1-4])|q([1-4])[- /](\d{4})", text):
        return {"": (match[1] or match[4], 3 * int(match[2] or match[3]) - 2, 1)}
    if match := re.fullmatch(r"(\d{1,4})([-/.]) ?(\d\d?)\2 ?(\d{1,4})\.?", text):
        a, b, c = match[1], match[3], match[4]
        if len(a) == 4:
            return {"": (a, int(b), int(c))}
        # Taiwan counts from 1911, so its years passed 100 in 2011.
        taiwan = (
            {TAIWAN: (str(1911 + int(a)), int(b), int(c))}
            if 70 < int(a) < 150 and len(c) <= 2
            else {}
        )
        return taiwan if 3 in (len(a), len(c)) else _in_each_order(a, b, c) | taiwan
    tokens = re.findall(r"[a-z]+|\d+", re.sub(r"(?<=\d)(st|nd|rd|th)\b|\bde\b|\bof\b", " ", text))
    words, digits = [t for t in tokens if t.isalpha()], [t for t in tokens if t.isdigit()]
    if len(words) != 1 or (month := _month(words[0])) is None:
        return {}
    match [len(token) for token in digits]:
        case [2]:
            return {MONTHS: (digits[0], month, 1)}
        case [4]:
            return {"": (digits[0], month, 1)}
        case [4, 1 | 2]:
            return {"": (digits[0], month, int(digits[1]))}
        case [2, 2] if tokens[0].isdigit():
            usual = digits[1], month, int(digits[0])
            return {"dmy": usual, "mdy": usual, "ymd": (digits[0], month, int(digits[1]))}
        case [1 | 2, 2 | 4]:
            return {"": (digits[1], month, int(digits[0]))}
    return {}


def _coded_readings(text: str) -> Readings:
    """Of a tidied text. As a number, a date may have lost its leading zero."""
    text = text.removesuffix(".0")
    if re.fullmatch(r"\d{3,4}(?:19|20)\d\d", text):
        return _in_each_order(text.zfill(8)[:2], text[-6:-4], text[-4:])
    if re.fullmatch(r"\d{6}", text):
        month = {MONTHS: (text[:4], int(text[4:]), 1)} if is_year(text[:4]) else {}
        return _in_each_order(text[:2], text[2:4], text[4:]) | month
    if match := re.fullmatch(r"(\d\d?)[-/](\d\d)", text):
        return {MONTHS: (match[2], int(match[1]), 1), "ymd": (match[1].zfill(2), int(match[2]), 1)}
    if match := re.fullmatch(r"(\d\d)\.((?:1[7-9]|20)\d\d)", text):
        return {MONTHS: (match[2], int(match[1]), 1)}
    if match := re.fullmatch(r"((?:1[7-9]|20)\d\d)\.(\d\d?)", text):  # as a number, October is .1
        return {MONTHS: (match[1], int(match[2].ljust(2, "0")), 1)}
    return {}


def is_date(cell: str) -> bool:
    """Whether the cell has the shape of a date, be it a possible one or not."""
    match = re.match(_STAMP, cell.strip()[:80])
    return bool((match and _readings(match["day"])) or re.match(_DAY_AND_TIME, cell))


def is_clock(cell: str) -> bool:
    return ":" in cell and bool(re.fullmatch(_CLOCK, cell.strip()))


def is_coded_date(cell: str) -> bool:
    """Whether the cell could be a date, as 202103 or 01032021, and is as likely something else."""
    readings = _coded_readings(_tidied(cell.strip()[:40]))
    return any(not np.isnat(_calendar_day(readings, order)) for order in readings)


def is_year(cell: str) -> bool:
    return bool(re.fullmatch(r"(1[7-9]|2[01])\d\d(\.0)?", cell, re.ASCII))


def lacks_day(cell: str) -> bool:
    """Whether the cell names only a month or a quarter."""
    text = _tidied(cell[:40])
    readings = _readings(cell) or _coded_readings(text)
    numbers = len(re.findall(r"\d+|[a-z]{3,}", text))
    return MONTHS in readings or (bool(readings) and numbers == 2)


def _calendar_day(readings: Readings, order: str) -> np.datetime64:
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


def _calendar_days(readings: list[Readings], order: str) -> np.ndarray:
    return np.array([_calendar_day(found, order) for found in readings], dtype="datetime64[ns]")


def _all_read_as(kind: str, readings: list[Readings]) -> np.ndarray | None:
    if not any(readings) or not all(kind in found for found in readings if found):
        return None
    dates = _calendar_days(readings, kind)
    return None if np.isnat(dates).sum() > readings.count({}) else dates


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
    if (hour, minute, second) > (24, 0, 0) or minute > 59 or second > 60:
        return np.nan, np.nan
    seconds = 3600 * hour + 60 * minute + second + float("0." + (match[4] or "0"))
    return round(1e6 * seconds), 1e6 * offset


def _distinct(cells: pa.Array) -> tuple[list[str], np.ndarray]:
    # Millions of stamps share a few thousand days and times, so each is parsed only once.
    encoded = pc.dictionary_encode(cells)
    return encoded.dictionary.to_pylist(), encoded.indices.to_numpy()


def parse_stamps(cells: pa.Array, place: Callable[[int], str], order: str | None) -> Stamps:
    """A column of text as time stamps, with NaT for cells that are not dates at all."""
    if len(cells) and cells[len(cells) // 2].as_py().isdecimal():
        cells = pc.replace_substring_regex(cells, _DAY_AND_TIME, r"\1 \2\3")
        cells = pc.replace_substring_regex(cells, r"^(\d{8} \d\d)(\d\d)$", r"\1:\2")
    parts = pc.extract_regex(cells, "(?s)" + _STAMP)
    days, day_index = _distinct(parts.field("day"))
    clocks, clock_index = _distinct(parts.field("clock"))
    del parts

    def quoted(mask: np.ndarray) -> str:
        position = int(np.argmax(mask))
        return f"{place(position)}: {cells[position].as_py()[:40]!r}"

    readings = [_readings(text) for text in days]
    if 2 * sum(map(bool, readings)) <= len(days):  # else a bare number is a slip or a total
        coded = (_coded_readings(_tidied(text[:40])) for text in days)
        readings = [found or other for found, other in zip(readings, coded, strict=True)]
    dates = _choose_order(readings, lambda mask: quoted(mask[day_index]), order)[day_index]
    times, offsets = np.array([_clock(text) for text in clocks]).reshape(-1, 2)[clock_index].T
    if np.isnan(times).any():
        raise InputError(f"{quoted(np.isnan(times))} has an impossible time of day.")
    return Stamps(dates + times.astype("timedelta64[us]"), offsets.astype("timedelta64[us]"))


def _choose_order(
    readings: list[Readings],
    quoted: Callable[[np.ndarray], str],
    order: str | None,
) -> np.ndarray:
    shaped = np.array([bool(found) for found in readings])
    open_to_doubt = np.array([bool(found) and "" not in found for found in readings])
    orders = [order] if order else DATE_ORDERS if open_to_doubt.any() else ["ymd"]
    dates = {o: _calendar_days(readings, o) for o in orders}
    failures = {o: shaped & np.isnat(values) for o, values in dates.items()}
    possible = [o for o in orders if not failures[o].any()]
    if not (order and possible) and (months := _all_read_as(MONTHS, readings)) is not None:
        steps = np.abs(np.diff(months[shaped])) / np.timedelta64(1, "D")
        short = any(len(found[MONTHS][0]) == 2 for found in readings if found)
        doubtful = len(steps) and (np.median(steps) > 200 or months[shaped].min() < _EARLY)
        if short and not order and len(steps) and np.median(steps) > 200:
            raise InputError(
                f"{quoted(shaped)} seems to be a day without a year. Add the years."
                + advise(f" If it is a month and a year, set {option('date_order')} to 'mdy'.")
            )
        if short or not (possible and doubtful):  # 190101 may be the first day of 2019
            return months
    if not possible and (taiwanese := _all_read_as(TAIWAN, readings)) is not None:
        return taiwanese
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
        # Beside a month's name, the day comes first unless the leaps say otherwise.
        worded = all(found.get("dmy") == found.get("mdy") for found in readings)
        if 5 * leaps["ymd"] < min(leaps[o] for o in rivals):
            possible = ["ymd"]
        elif worded or leaps["ymd"] > 5 * min(leaps[o] for o in rivals):
            possible = rivals
    chosen = dates[possible[0]]
    differs = np.logical_or.reduce([shaped & (dates[o] != chosen) for o in possible])
    if differs.any():
        choices = " or ".join(repr(o) for o in possible)
        raise InputError(
            f"{quoted(differs)} does not show which number is the day and which the month, and "
            "no other date settles it." + advise(f" Set {option('date_order')} to {choices}.")
        )
    steps = np.sign(np.diff(chosen[shaped]).astype(float))
    swappable = np.array([found.get("dmy") != found.get("mdy") for found in readings])
    if swappable.any() and (shaped & ~open_to_doubt).any() and steps.min() < 0 < steps.max():
        raise InputError(
            f"{quoted(swappable)} is spelt unlike other dates, and the rows are out of order: "
            "a spreadsheet may have swapped day and month in some. Write all dates in one way."
        )
    return chosen
