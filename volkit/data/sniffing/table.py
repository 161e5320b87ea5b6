"""The dated rows of a user's file, as typed columns."""

import os
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import compress
from pathlib import Path
from typing import TypedDict

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from volkit.data.sniffing import dating, stacked
from volkit.data.sniffing.dates import (
    DATE_ORDERS,
    Stamps,
    is_date,
    is_year,
    lacks_day,
    parse_stamps,
)
from volkit.data.sniffing.layout import Layout, find_layout
from volkit.data.sniffing.numbers import ERROR_CODE, is_missing_label, is_number, parse_numbers
from volkit.data.sniffing.rows import Columns, matches
from volkit.data.sniffing.serials import ORIGINS, parse_serials
from volkit.errors import InputError, counted, one_of, warn

_LONGEST_SUMMARY = 12  # rows of totals and statistics under a table


class FileOptions(TypedDict, total=False):
    """What settles a file that is ambiguous. Every reader takes these."""

    date_column: str | int | None  # a heading, or a number from 1
    date_order: str | None  # "dmy", "mdy" or "ymd"
    date_origin: str | None  # of dates that are counts: "excel", "excel1904", "stata" or "unix"
    decimal: str | None  # "." or ","
    sheet: str | None
    encoding: str | None
    select: str | Mapping[str, str] | None  # the rows to read: "AAA", or "symbol=AAA; item=close"


@dataclass(frozen=True)
class Rows:
    """Chosen columns of the rows that hold data. `stamps` is None in a file without dates.

    `labels` are the other columns that could tell one series from another. `seams` are the lines
    of the headings and notes between the rows, where another download may begin.
    """

    layout: Layout
    lines: np.ndarray
    stamps: Stamps | None
    cells: dict[int, pa.Array]
    options: FileOptions
    labels: dict[int, pa.Array] = field(default_factory=dict)
    seams: Sequence[int] = ()

    def place(self, position: int) -> str:
        return self.layout.place(int(self.lines[position]))

    def numbers(self, column: int) -> np.ndarray:
        usual = self.layout.usual_decimal_mark()
        return parse_numbers(self.cells[column], self.place, self.options.get("decimal"), usual)

    def days(self, column: int | None = None) -> np.ndarray:
        """The rows' own dates, or those of another column, without the time of day.

        In another column, a missing date is NaT.
        """
        stamps = self.stamps
        if column is not None:
            stamps, text = (
                _stamps(self.layout, self.cells[column], self.place, self.options),
                self.text(column),
            )
            firsts = stamps.local == stamps.local.astype("datetime64[M]")
            vague = {cell for cell in set(compress(text, firsts)) if lacks_day(cell)}
            for position, cell in enumerate(text):
                if cell in vague or (cell and np.isnat(stamps.local[position])):
                    problem = "has no day" if cell in vague else "is not a date"
                    raise InputError(
                        f"{self.place(position)}: {cell[:40]!r} under "
                        f"{self.layout.title(column)!r} {problem}. Write the whole date, such as "
                        "2021-05-17."
                    )
        if stamps is None:
            raise InputError(f"{self.place(0)} lacks a date.")
        return stamps.local.astype("datetime64[D]").astype("datetime64[ns]")

    def text(self, column: int) -> list[str]:
        """The cells as they are, but empty where they hold a code for a missing value."""
        return ["" if is_missing_label(cell) else cell for cell in self.cells[column].to_pylist()]


def as_path(path: object) -> Path:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"Give the path of a file; got a {type(path).__name__}.")
    return Path(path).expanduser()


def open_table(
    path: str | os.PathLike[str],
    options: FileOptions,
    need_dates: bool = True,
    need_numbers: bool = True,
) -> Layout:
    for name in options:
        one_of("option", name, FileOptions.__annotations__)
    if options.get("decimal") not in (None, ".", ","):
        raise InputError(f"The option decimal must be '.' or ','; got {options['decimal']!r}.")
    given = options.get("sheet"), options.get("encoding"), need_dates, need_numbers
    counted_dates = bool(options.get("date_origin"))
    return find_layout(as_path(path), *given, options.get("date_column"), counted_dates)


def read_rows(
    layout: Layout,
    columns: list[int],
    options: FileOptions,
    dates_required: bool = True,
    date_headings: Sequence[str] = (),
    synonyms: Sequence[str] = (),
) -> Rows:
    """Read these columns for every dated row. The first column is the one that must not be lost.

    A column with one of the `date_headings` dates the rows, whatever other dates there are.
    A download that was pasted below is joined if it heads the first column by one of `synonyms`.
    """
    single = len(columns) == 1 and dates_required
    date = dating.date_column(
        layout,
        options.get("date_column"),
        columns[0] if single else None,
        date_headings,
        columns[not single :],
    )
    parts = {} if date is None else dating.date_parts(layout, date)
    used = [*columns, *([] if date is None else [date]), *parts.values()]
    select = options.get("select")
    asked = {} if select in (None, stacked.ALL) else stacked.wanted_labels(layout, select)
    labelling = stacked.label_columns(layout, used)
    choosable = [*labelling, *(i for i in asked if i is not None), *columns[single:]]
    wanted = list(dict.fromkeys([0, *used, *labelling, *choosable]))
    found = layout.source.columns(layout.rows[0][0], wanted)
    if not len(found.lines):
        raise InputError(f"{layout.name} has no rows besides comments.")

    def cells(column: int) -> pa.Array:
        return found.cells[wanted.index(column)]

    def place(position: int) -> str:
        return layout.place(int(found.lines[position]))

    # A few rows that open with "#" were commented out. In a list they are names, such as "#1".
    marked = np.array(pc.starts_with(cells(0), "#"))
    marked[marked] = ~matches(cells(0).filter(marked), ERROR_CODE)
    if dates_required and 2 * marked.sum() < len(marked):
        found = found.kept(~marked)
    if date is not None and dates_required:
        pair = cells(date), cells(columns[0])
        end = stacked.second_table(layout, date, columns[0], *pair, found.widths, synonyms)
        if end is not None:
            text = dating.joined_dates(cells(date), {part: cells(i) for part, i in parts.items()})
            _require_same_period(layout, text, end, place, options)
            warn(f"{place(end)}: another table begins here. Only the first was read.")
            found = found.kept(np.arange(len(found.lines)) < end)
    if asked:
        found = found.kept(stacked.chosen_rows(layout, asked, {i: cells(i) for i in choosable}))

    stamps = None
    if date is None:
        if not (filled := np.flatnonzero(matches(cells(columns[0]), r"\d"))).size:
            raise InputError(f"{layout.name}: {layout.title(columns[0])!r} holds no numbers.")
        keep = np.arange(len(found.lines)) <= filled[-1]
    else:
        text = dating.joined_dates(cells(date), {part: cells(i) for part, i in parts.items()})
        stamps = _stamps(layout, text, place, options)
        keep = ~np.isnat(stamps.local)
        if not keep.any():
            raise InputError(f"{place(0)}: {layout.title(date)!r} holds no dates.")
        if dates_required:
            _account_for_undated(keep, text, cells(columns[0]), place)
        elif not keep.all():
            skipped = counted(int((~keep).sum()), "row")
            warn(f"{place(int(np.argmin(keep)))}: skipped {skipped} without a date.")
        stamps = Stamps(stamps.local[keep], stamps.offset[keep])

    seams, found = found.lines[~keep].tolist(), found.kept(keep)
    _check_widths(layout, found, place)
    chosen, labels = ({i: cells(i) for i in group} for group in (columns, labelling))
    return Rows(layout, found.lines, stamps, chosen, options, labels, seams)


def _require_same_period(
    layout: Layout, dates: pa.Array, end: int, place: Callable[[int], str], options: FileOptions
) -> None:
    """A second table on the same dates is another series. On other dates it may be the sequel."""
    first = _stamps(layout, dates[:end], place, options).local
    below = dates[end:]
    if not is_year(dates[0].as_py()):  # yearly figures often follow the monthly ones
        below = pc.if_else(matches(below, r"^\d{4}$"), "", below)
    try:
        second = _stamps(layout, below, lambda position: place(end + position), options).local
    except InputError:
        raise _pasted_below(place(end)) from None
    first = first[~np.isnat(first)]
    if len(first) and ((second < first.min()) | (second > first.max())).any():
        raise _pasted_below(place(end))


def _pasted_below(place: str) -> InputError:
    return InputError(
        f"{place}: another table begins here, with further dates. If it continues the first, give "
        "it the same columns and headings. If not, move it to a file of its own."
    )


def _check_widths(layout: Layout, found: Columns, place: Callable[[int], str]) -> None:
    """A row with too many cells was split inside one, unless a flag follows its last number."""
    overrun, width = found.widths > len(layout.headings), len(layout.headings)
    if not layout.source.delimiter or not overrun.any():
        return
    if width - 1 in layout.holding(is_number):
        beyond = layout.source.columns(layout.rows[0][0], [width])
        overrun &= matches(beyond.cells[0], r"^$|^[^\pL]*\d")[np.isin(beyond.lines, found.lines)]
    if overrun.any():
        position = int(np.argmax(overrun))
        raise InputError(
            f"{place(position)} has {found.widths[position]} cells, but the table has "
            f"{width} columns. A comma inside a number needs quotes around it."
        )


def _stamps(
    layout: Layout, text: pa.Array, place: Callable[[int], str], options: FileOptions
) -> Stamps:
    order, origin = options.get("date_order"), options.get("date_origin")
    order = one_of("date_order", order, DATE_ORDERS) if order else None
    origin = one_of("date_origin", origin, ORIGINS) if origin else None
    if dating.counts_time(text) or (origin and layout.serial):
        return parse_serials(text, place, origin)
    return parse_stamps(text, place, order)


def _is_table(dates: list[str], values: list[str]) -> bool:
    """Whether the rows under the last date are no footer, but data in other columns."""
    resplit = (re.split(r"[;,|\t]", cell) for cell in dates)  # at another delimiter
    dated = sum(len(cells) > 1 and is_date(cells[0]) and is_number(cells[1]) for cells in resplit)
    # A footer may give a few dates, such as that of the download, but each under its own name.
    moved = [name for name, value in zip(dates, values, strict=True) if is_date(value)]
    unnamed = len(set(moved)) < len(moved) or any(map(is_number, moved))
    return dated > 0 or unnamed or len(moved) + sum(map(is_number, values)) > _LONGEST_SUMMARY


def _account_for_undated(
    dated: np.ndarray, dates: pa.Array, values: pa.Array, place: Callable[[int], str]
) -> None:
    """Notes and totals may go. A value whose date is damaged may not."""
    last, skipped = int(np.flatnonzero(dated)[-1]), []
    if _is_table(
        dates[last + 1 : last + 201].to_pylist(), values[last + 1 : last + 201].to_pylist()
    ):
        raise _pasted_below(place(last + 1))
    for position in map(int, np.flatnonzero(~dated)):
        date, value = dates[position].as_py().strip(), values[position].as_py()
        damaged = date[:1].isdigit() and sum(map(str.isdigit, date)) > len(date) / 2
        if is_number(value) and (position < last or damaged):
            what = f"{date[:40]!r} is not a date" if date else "the date is missing"
            raise InputError(f"{place(position)}: {what}. Correct the row or delete it.")
        if damaged and position < last:
            raise InputError(f"{place(position)}: {date[:40]!r} is not a row of this table.")
        if is_number(value) or damaged or position < last:
            skipped.append(position)
    if skipped:
        warn(f"{place(skipped[0])}: skipped {counted(len(skipped), 'row')} without a date.")
