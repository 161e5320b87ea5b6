"""Files with more than one series: a table below the table, or rows told apart by a label."""

import re
from collections.abc import Collection, Mapping

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from volkit.data.advice import advise, option
from volkit.data.sniffing.dates import is_clock, is_coded_date, is_date
from volkit.data.sniffing.layout import PARTS, Layout, key, names_dates
from volkit.data.sniffing.numbers import MISSING, is_missing, is_number
from volkit.data.sniffing.rows import matches
from volkit.errors import InputError, one_of

_FIRM = "symbol|ticker|^tic$|permno|gvkey|isin$|cusip|^ric$|代码|コード|종목"
_IDENTIFIER = re.compile(
    _FIRM + "|^series(id|name)?$|instrument|security|^name$|company|^firm|^stock$|^asset|commodity|"
    "^product$|^contract$|country|variable|^indicator|^item$|^code$|^pair$|currency|^fund|^hub$|名称"
)
_CONTRACT = re.compile("[ck]ontra[ck]?t|expir|deliverymonth|maturity")
MAX_LABEL_COLUMNS = 12
ALL = "all"  # as `select`: the rows are one series, whatever their labels


def second_table(
    layout: Layout,
    date: int,
    column: int,
    dates: pa.Array,
    values: pa.Array,
    widths: np.ndarray,
    synonyms: Collection[str],
) -> int | None:
    """The position at which another table begins.

    Headings that only repeat do not begin one, nor does one of the `synonyms` of the column's own.
    """
    numeric = matches(values, r"^[-\d.,]+$")
    numeric[~numeric] = matches(values.filter(~numeric), r"^[^\pL]*\d[^\pL]*$")
    if not numeric.any():
        return None
    last = int(np.flatnonzero(numeric)[-1])
    own = {key(heading) for heading in layout.headings[column]}
    blank_date_heading = not layout.headings[date]
    wordy = ~numeric
    wordy[~numeric] = matches(dates.filter(~numeric), r"^$|\pL\pL") | matches(
        values.filter(~numeric), r"\pL"
    )
    preamble = {cells[0] for line, cells in layout.source.preview if line < layout.rows[0][0]}
    for position in map(int, np.flatnonzero(wordy[:last])[:2000]):
        cell, heading = dates[position].as_py(), values[position].as_py()
        if not position or is_date(cell) or is_coded_date(cell) or not numeric[position + 1]:
            continue
        heads_dates = names_dates(cell) or (blank_date_heading and not cell)
        is_heading = heads_dates and not is_missing(heading)
        before, after = dates[:position], dates[position + 1 : position + 201]
        alike = key(heading) in map(key, synonyms) and widths[position] <= len(layout.headings)
        renamed = is_heading and key(heading) not in own and not alike
        # Yearly figures often follow monthly ones, under the same headings.
        one, other = before[0].as_py(), after[0].as_py()
        respelt = is_heading and one.isdigit() and other.isdigit() and len(one) - len(other) > 1
        seen = pc.index_in(after, before)
        repeats = 2 * seen.null_count < len(after) and not values.take(seen.drop_null()).equals(
            values[position + 1 : position + 201].filter(seen.is_valid())
        )
        title = dates[position - 1].as_py()
        retitled = is_heading and wordy[position - 1] and title not in {"", *preamble}
        if renamed or respelt or repeats or (retitled and not re.search(r"\d", title)):
            while position > 1 and wordy[position - 1] and not is_date(dates[position - 1].as_py()):
                position -= 1  # its title
            return position
    return None


def _identifies(layout: Layout, column: int) -> bool:
    return bool(_IDENTIFIER.search(key(layout.title(column))))


def label_columns(layout: Layout, used: list[int]) -> list[int]:
    """The columns that could say to which series a row belongs, the likeliest first."""
    found = []
    times = layout.called(
        [n for names in PARTS.values() for n in names], range(len(layout.headings))
    )
    for i in range(len(layout.headings)):
        if i in used or i in times or not (cells := layout.sample(i)):
            continue
        if is_clock(cells[0]) or (is_date(cells[0]) and 2 * len(set(cells)) > len(cells)):
            continue
        whole = all(cell.removesuffix(".0").isdecimal() for cell in cells)
        if not is_number(cells[0]) or (
            whole and (_identifies(layout, i) or 2 * len(set(cells)) <= len(cells))
        ):
            found.append(i)
        if len(found) > 4 * MAX_LABEL_COLUMNS:
            break
    return sorted(found, key=lambda i: not _identifies(layout, i))[:MAX_LABEL_COLUMNS]


def named_pairs(given: object) -> dict[str, str]:
    """`{"a": "x", "b": "y"}` from itself or from 'a=x; b=y'. A bare value has the name ''."""
    if isinstance(given, Mapping):
        return {str(name): str(value) for name, value in given.items()}
    pairs = [part.partition("=") for part in str(given).split(";") if part.strip()]
    return {a.strip() if sign else "": (b if sign else a).strip() for a, sign, b in pairs}


def wanted_labels(layout: Layout, select: object) -> dict[int | None, str]:
    """The label that `select` asks for, by column; None stands for any column."""
    headings = {key(layout.title(i)) for i in range(len(layout.headings))}
    pairs = named_pairs(select)
    if isinstance(select, str) and not all(key(n) in headings or n.isdecimal() for n in pairs):
        return {None: select.strip()}  # a ticker such as CL=F
    return {layout.find(name, "select") if name else None: value for name, value in pairs.items()}


def chosen_rows(
    layout: Layout, wanted: Mapping[int | None, str], labels: Mapping[int, pa.Array]
) -> np.ndarray:
    keep: np.ndarray = np.ones(1, dtype=bool)
    for column, value in wanted.items():
        among = labels if column is None else {column: labels[column]}
        hits = (
            pc.equal(pc.utf8_lower(cells), value.lower()).to_numpy(zero_copy_only=False)
            for cells in among.values()
        )
        if (found := next((hit for hit in hits if hit.any()), None)) is None:
            known = [v for cells in among.values() for v in cells.unique()[:30].to_pylist() if v]
            if not known:
                raise InputError(
                    f"{layout.name} has no column of labels, so leave out {option('select')}."
                )
            one_of(f"series in {layout.name}:", value, known)
            raise InputError(f"{layout.name} has no series {value!r}.")
        keep = keep & found
    if not keep.any():
        raise InputError(f"{layout.name} has no row with all the labels in {option('select')}.")
    return keep


def several_series(layout: Layout, column: int, labels: pa.Array, chosen: object) -> InputError:
    values = [value for value in labels.unique().to_pylist() if value]
    listed = ", ".join(values[:12]) + f", and {len(values) - 12:,} more" * (len(values) > 12)
    name = layout.title(column) if layout.headings[column] else str(column + 1)
    example = f"{name}={values[0]}"
    if chosen:
        earlier = named_pairs(chosen)
        example = "; ".join([*(f"{n}={v}" if n else v for n, v in earlier.items()), example])
    return InputError(
        f"{layout.name} holds several series, told apart by the column {layout.title(column)!r}: "
        f"{listed}."
        + advise(
            f" Set {option('select')} to the one to read, as in {example!r}. If they are one "
            f"series, set it to {ALL!r}."
        )
    )


def require_one_series(
    layout: Layout,
    labels: Mapping[int, pa.Array],
    stamps: pd.Index | None,
    values: np.ndarray,
    chosen: object,
    repeats_allowed: bool,
) -> None:
    """Refuse rows that belong to several series. They show by a heading, by dates or by jumps."""
    codes = {i: _codes(cells) for i, cells in labels.items()} if chosen != ALL else {}
    codes = {i: c for i, c in codes.items() if len(c) and 1 <= c.max() < max(len(c) * 2 // 3, 2)}
    if not codes:
        return
    times, n = np.arange(len(values)) if stamps is None else stamps.asi8, len(values)
    table = pd.DataFrame(codes).assign(time=times, value=values).sort_values("time", kind="stable")
    repeats = int(table.duplicated("time").sum())
    resolved = repeats >= 2 and 10 * table.duplicated(["time", *codes]).sum() < repeats
    revisions = repeats_allowed and 5 * repeats < n
    step = table["value"].diff().abs().mean()
    for i in codes:
        named, firm = _identifies(layout, i), bool(re.search(_FIRM, key(layout.title(i))))
        switches = np.count_nonzero(np.diff(table[i]))
        mingled = switches >= 4 and np.bincount(codes[i]).max() < 0.9 * n
        explains = table.duplicated(["time", i]).sum() < 0.9 * repeats
        jumps = mingled and step > 5 * table.groupby(i)["value"].diff().abs().mean()
        alternates = firm and (stamps is None or (mingled and 5 * switches > n))
        if jumps or alternates or (explains and (named or (resolved and not revisions))):
            raise several_series(layout, i, labels[i], chosen)


def changes_of_series(
    layout: Layout, labels: Mapping[int, pa.Array], pages: np.ndarray, values: np.ndarray
) -> np.ndarray:
    """The positions at which another series takes over, in rows that are in the order of time.

    A ticker or a contract says so by changing. Any other label, or a new page of the table, does
    if it comes with a move beyond all others.
    """
    changes, unnamed = np.zeros(len(values) - 1, dtype=bool), [np.diff(pages) != 0]
    for i, cells in labels.items():
        # A missing label says nothing, so the last one holds.
        codes = pd.Series(_codes(cells, missing=-1))
        changed = np.nan_to_num(np.diff(codes.where(codes >= 0).ffill())) != 0
        if 2 * changed.sum() > len(changed):
            continue  # it names the rows, not a series
        if _identifies(layout, i) or _CONTRACT.search(key(layout.title(i))):
            changes |= changed
        elif changed.sum() == codes.max():  # no label comes back, as a flag would
            unnamed.append(changed)
    if (possible := np.logical_or.reduce(unnamed)).any() and (values > 0).any():
        moves = np.nan_to_num(np.abs(np.diff(np.log(np.where(values > 0, values, np.nan)))))
        if len(others := moves[~possible & ~changes]) >= 10:
            changes |= possible & (moves > 1.5 * others.max())
    return np.flatnonzero(changes) + 1


def _codes(cells: pa.Array, missing: int = 0) -> np.ndarray:
    """A number from 0 for each label, in any letter case."""
    encoded = pc.dictionary_encode(pc.utf8_lower(cells))
    present = ~np.isin(encoded.dictionary.to_numpy(zero_copy_only=False), list(MISSING))
    numbers = np.where(present, present.cumsum() - 1, missing)
    return np.asarray(numbers[encoded.indices.to_numpy()])
