"""The dated rows of a user's file, as typed columns."""

import os
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TypedDict

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from volkit.data.dates import DATE_ORDERS, Stamps, parse_serials, parse_stamps
from volkit.data.layout import Layout, find_layout
from volkit.data.numbers import is_number, parse_numbers
from volkit.errors import InputError, counted, one_of, warn


class FileOptions(TypedDict, total=False):
    """What settles a file that is ambiguous. Every reader takes these."""

    date_column: str | int | None  # a heading, or a number from 1
    date_order: str | None  # "dmy", "mdy" or "ymd"
    decimal: str | None  # "." or ","
    sheet: str | None
    encoding: str | None


@dataclass(frozen=True)
class Rows:
    """Chosen columns of the rows that hold data. `stamps` is None in a file without dates."""

    layout: Layout
    lines: np.ndarray
    stamps: Stamps | None
    cells: dict[int, pa.Array]
    options: FileOptions

    def place(self, position: int) -> str:
        return self.layout.place(int(self.lines[position]))

    def numbers(self, column: int) -> np.ndarray:
        usual = self.layout.usual_decimal_mark()
        return parse_numbers(self.cells[column], self.place, self.options.get("decimal"), usual)

    def days(self, column: int | None = None) -> np.ndarray:
        """The rows' own dates, or those of another column, without the time of day."""
        stamps = (
            self.stamps
            if column is None
            else _stamps(self.layout, self.cells[column], self.place, self.options)
        )
        if stamps is None or np.isnat(stamps.local).any():
            raise InputError(
                f"{self.place(int(np.isnat(stamps.local).argmax()) if stamps else 0)} lacks a date."
            )
        return stamps.local.astype("datetime64[D]").astype("datetime64[ns]")

    def text(self, column: int) -> list[str]:
        return list(self.cells[column].to_pylist())


def open_table(
    path: str | os.PathLike[str],
    options: FileOptions,
    need_dates: bool = True,
    need_numbers: bool = True,
) -> Layout:
    for name in options:
        one_of("option", name, FileOptions.__annotations__)
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"Give the path of a file; got a {type(path).__name__}.")
    if options.get("decimal") not in (None, ".", ","):
        raise InputError(f"The option decimal must be '.' or ','; got {options['decimal']!r}.")
    file = Path(path).expanduser()
    return find_layout(
        file, options.get("sheet"), options.get("encoding"), need_dates, need_numbers
    )


def read_rows(
    layout: Layout, columns: list[int], options: FileOptions, dates_required: bool = True
) -> Rows:
    """Read these columns for every dated row. The first column is the one that must not be lost."""
    date, clock = _date_column(layout, options.get("date_column")), layout.clock_column()
    wanted = [*columns, *(i for i in (date, clock) if i is not None)]
    found = layout.source.columns(layout.rows[0][0], wanted)
    cells = dict(zip(wanted, found.cells, strict=True))

    def place(position: int) -> str:
        return layout.place(int(found.lines[position]))

    stamps = None
    if date is None:
        keep = pc.match_substring_regex(cells[columns[0]], r"\d").to_numpy(zero_copy_only=False)
        keep = np.arange(len(keep)) <= np.flatnonzero(keep)[-1]
    else:
        text = cells[date]
        if clock is not None:
            day = pc.replace_substring_regex(text, r"[ T]00:00:00(\.0+)?$", "")
            text = pc.binary_join_element_wise(day, cells[clock], pa.scalar(" ", text.type))
        stamps = _stamps(layout, text, place, options)
        keep = ~np.isnat(stamps.local)
        if not keep.any():
            raise InputError(f"{place(0)}: {layout.title(date)!r} holds no dates.")
        if dates_required:
            _account_for_undated(keep, text, cells[columns[0]], place)
        elif not keep.all():
            skipped = counted(int((~keep).sum()), "row")
            warn(f"{place(int(np.argmin(keep)))}: skipped {skipped} without a date.")
        stamps = Stamps(stamps.local[keep], stamps.offset[keep])

    overrun = keep & (found.widths > len(layout.headings))
    if overrun.any():
        position = int(np.argmax(overrun))
        raise InputError(
            f"{place(position)} has {found.widths[position]} cells, but the table has "
            f"{len(layout.headings)} columns. A comma inside a number needs quotes around it."
        )
    kept = {i: cells[i] if keep.all() else cells[i].filter(keep) for i in columns}
    return Rows(layout, found.lines[keep], stamps, kept, options)


def _stamps(
    layout: Layout, text: pa.Array, place: Callable[[int], str], options: FileOptions
) -> Stamps:
    order = options.get("date_order")
    order = one_of("date_order", order, DATE_ORDERS) if order else None
    return parse_serials(text) if layout.serial else parse_stamps(text, place, order)


def _date_column(layout: Layout, named: str | int | None) -> int | None:
    if named is not None:
        return layout.find(named, "date_column")
    if len(layout.date_columns) > 1:
        plain = layout.called(
            ["date", "trade date", "observation date", "spud date"], layout.date_columns
        )
        if len(plain) != 1:
            raise layout.undecided(layout.date_columns, "dates the rows", "date_column")
        return plain[0]
    return next(iter(layout.date_columns), None)


def _account_for_undated(
    dated: np.ndarray, dates: pa.Array, values: pa.Array, place: Callable[[int], str]
) -> None:
    """Notes and totals may go. A value whose date is damaged may not."""
    last, skipped = np.flatnonzero(dated)[-1], []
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
