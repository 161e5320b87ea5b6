"""One series from a user's file."""

import os
import re
from collections.abc import Sequence
from typing import Unpack

import numpy as np
import pandas as pd

from volkit.data.advice import advise, option
from volkit.data.carried import carried_over, report_carried
from volkit.data.joins import JOINS, mark_joins
from volkit.data.return_units import evident_units
from volkit.data.series import day
from volkit.data.sniffing.dates import is_coded_date
from volkit.data.sniffing.layout import PARTS, Layout, key, names_dates
from volkit.data.sniffing.numbers import decimal_marks, is_number
from volkit.data.sniffing.serials import is_serial
from volkit.data.sniffing.stacked import ALL, changes_of_series, require_one_series
from volkit.data.sniffing.strays import refuse_strays
from volkit.data.sniffing.table import FileOptions, Rows, open_table, read_rows
from volkit.errors import InputError, counted, one_of, warn

DUPLICATE_RULES = ("raise", "first", "last")
RETURN_UNITS = ("auto", "percent", "decimal")

# Headings of the wanted column, in tiers: a match in an earlier tier wins.
PRICE_HEADINGS = [
    ["adj close", "adjusted close"],
    ["close", "close/last", "close price", "closing price", "last", "last price", "px_last"]
    + ["settle", "settlement", "price", "spot", "spot price", "value", "obs_value"]
    + ["ltp", "last traded price", "收盘价", "收盤價", "종가"]
    + ["último", "ultimo", "cierre", "precio", "dernier", "clôture", "prix", "zuletzt", "preis"]
    + ["schluss", "schlusskurs", "kurs", "fechamento", "chiusura", "цена", "終値", "收盘"],
]
_RETURN_HEADINGS = [["return", "returns", "log return", "ret", "r", "change %"]]
_VOLUMES = ["volume", "vol", "quantity", "qty", "shares", "shares traded", "traded quantity"]
_NOT_VALUES = [
    *_VOLUMES,
    "open interest",
    "turnover",
    "value traded",
    "traded value",
    "id",
    "index",
]
_NOT_VALUES += ["row", "flag", "flags", "status", *(names[0] for names in PARTS.values())]
# Words of a month beside a number, or numbers joined as in a date or a week.
_DATELIKE = re.compile(
    r"\d+[-/.]\d+[-/.]\d+|^\d+[-/]\d+$|\d{4}\W?[A-Za-z]\d|\d\W*[^\W\d]{3,}\W*\d{2}|[^\W\d]{3}\W+\d{4}|^\dQ\d\d"
)


def read_prices(
    path: str | os.PathLike[str],
    column: str | int | None = None,
    *,
    duplicates: str = "raise",
    **options: Unpack[FileOptions],
) -> pd.Series:
    """Read prices from a CSV, TSV, Excel, Parquet or Stata file, oldest first. It may be zipped.

    Titles, comments, footers, the encoding, the delimiter and the spelling of dates and
    numbers are detected. Where a file is ambiguous, the error names the option that settles it.
    Rows with no price are skipped with a warning. A price of zero or less is kept.

    A file with one row a day gives dates. An intraday file keeps its time stamps, in UTC if
    it states their offsets. Where the ticker or contract changes, `.attrs["joins"]` has the date,
    and `vk.log_returns` gives no return for it.

    Args:
        path: the file.
        column: the prices' heading, or their column's number from 1.
        duplicates: `"first"` or `"last"` keeps that row where a date has two prices.
        date_column: the dates' heading or number.
        date_order: `"dmy"`, `"mdy"` or `"ymd"`.
        date_origin: for dates that count days: `"excel"`, `"excel1904"`, `"stata"` or `"unix"`.
        select: where rows hold several series, the label of the one to read, such as `"AAA"` or
            `"symbol=AAA"`. Several conditions are joined by `;`, or given as a dict.
        decimal: the decimal mark, `"."` or `","`.
        sheet: the sheet of a workbook.
        encoding: the text's encoding, such as `"cp1251"`.
    """
    return read_series(open_table(path, options), column, PRICE_HEADINGS, duplicates, options)


def read_returns(
    path: str | os.PathLike[str],
    column: str | int | None = None,
    *,
    units: str = "auto",
    duplicates: str = "raise",
    **options: Unpack[FileOptions],
) -> pd.Series:
    """Read a file of returns, with or without dates, and give them in percent.

    `units` is `"percent"`, `"decimal"` or `"auto"`. The last goes by a percent sign or by the
    returns' size, and raises where that leaves a doubt. Zeros that stand for weekends and holidays
    or pad the end are dropped, as by `vk.log_returns`. The other arguments are those of
    `read_prices`.
    """
    units = one_of("units", units, RETURN_UNITS)
    layout = open_table(path, options, need_dates=False)
    returns = read_series(layout, column, _RETURN_HEADINGS, duplicates, options)
    returns.attrs.pop(JOINS, None)
    carried = carried_over(returns)
    report_carried(returns.index[carried])
    returns = returns[~carried]
    if units == "auto":
        units = _units(layout, value_column(layout, column, _RETURN_HEADINGS), returns)
    return 100 * returns if units == "decimal" else returns


def _units(layout: Layout, column: int, returns: pd.Series) -> str:
    if any("%" in cell for cell in layout.sample(column)):
        return "percent"
    units, size = evident_units(returns), returns.std(ddof=0)
    # Under such a heading, a workbook may hold decimals that it only shows as percent.
    if "%" in layout.title(column) and layout.source.delimiter:
        units = None if units == "decimal" else "percent"
    if units is None:
        raise InputError(
            f"{layout.name}: the returns have a standard deviation of {size:.2g}, which may mean "
            f"{size:.2g}% or {100 * size:.3g}%."
            + advise(f" Set {option('units')} to 'percent' for the first, or to 'decimal'.")
        )
    if units == "decimal":
        warn(
            f"{layout.name}: with a standard deviation of {size:.2g}, the returns are decimals, "
            "and were multiplied by 100."
        )
    return units


def read_series(
    layout: Layout,
    column: str | int | None,
    headings: Sequence[Sequence[str]],
    duplicates: str,
    options: FileOptions,
) -> pd.Series:
    """The named column, or the one whose heading is among `headings`, by date."""
    rule = one_of("rule for duplicates", duplicates, DUPLICATE_RULES)
    chosen = value_column(layout, column, headings)
    synonyms = next((tier for tier in headings if layout.called(tier, [chosen])), ())
    rows = read_rows(layout, [chosen], options, synonyms=synonyms)
    backwards = rows.stamps is None and _counts_backwards(layout, chosen)
    values = rows.numbers(chosen)
    present = np.flatnonzero(~np.isnan(values))
    if not len(present):
        raise InputError(f"{layout.name}: {layout.title(chosen)!r} holds no numbers.")
    if gaps := len(values) - len(present):
        first = rows.place(int(np.argmax(np.isnan(values))))
        warn(f"Skipped {counted(gaps, 'row')} with no value, the first at {first}.")
    name = " ".join(layout.headings[chosen]) or None
    index = None
    if rows.stamps is not None:
        index = _index(rows.stamps.local[present], rows.stamps.offset[present], layout.name)
    labels = {i: cells.take(present) for i, cells in rows.labels.items()}
    require_one_series(
        layout, labels, index, values[present], options.get("select"), rule != "raise"
    )
    if index is None:
        order = np.arange(len(present))[:: -1 if backwards else 1]
    else:
        refuse_strays(index.tz_localize(None).to_numpy(), lambda i: rows.place(present[i]))
        order = _chronological(index, values, present, rows, rule)
    series = pd.Series(values[present][order], None if index is None else index[order], name=name)
    if options.get("select") != ALL:
        in_order = {i: cells.take(order) for i, cells in labels.items()}
        pages = np.searchsorted(rows.seams, rows.lines[present][order])
        changes = changes_of_series(layout, in_order, pages, series.to_numpy())
        mark_joins(series, series.index[changes])
    return series


def _counts_backwards(layout: Layout, chosen: int) -> bool:
    """For a file that seems to have no dates: refuse any that were not understood.

    A column that merely numbers the periods tells in which direction they run.
    """
    for i in range(len(layout.headings)):
        if i == chosen or not (cells := layout.sample(i)):
            continue
        named = any(map(names_dates, layout.headings[i]))
        counts = [re.fullmatch(r"(?:[A-Za-z]+ ?)?(-?\d{1,19})", cell) for cell in cells]
        if all(counts) and len(cells) > 1:
            steps = np.diff([float(match[1]) for match in counts if match])
            coded = all(is_coded_date(cell) or is_serial(cell) for cell in cells)
            if coded and len(set(cells)) == len(cells) > 4 and (abs(steps) != 1).any():
                if abs(np.sign(steps).mean()) > 0.8:
                    raise InputError(
                        f"{layout.name}: {layout.title(i)!r} looks like dates, such as {cells[0]}."
                        + advise(f" Set {option('date_column')} to {i + 1}, or delete that column.")
                    )
            elif (named or (i == 0 and (steps == -1).all())) and steps.min() < 0 >= steps.max():
                warn(
                    f"{layout.name}: {layout.title(i)!r} counts backwards, so the rows were "
                    "reversed."
                )
                return True
            if named and steps.min() >= 0 < steps.max():
                return False
            continue
        wordy = named and not is_number(cells[0]) and len(set(cells)) > min(len(cells) / 2, 12)
        if wordy or 2 * sum(bool(_DATELIKE.search(cell[:60])) for cell in cells) > len(cells):
            raise InputError(
                f"{layout.place(layout.rows[0][0])}: {cells[0][:40]!r} under {layout.title(i)!r} "
                "looks like a date, but cannot be read as one. Write the dates as 2020-01-31, or "
                "put the rows oldest first and delete that column."
            )
    return False


def value_column(
    layout: Layout, column: str | int | None, headings: Sequence[Sequence[str]]
) -> int:
    if column is not None:
        chosen = layout.find(column, "column")
        if chosen in layout.date_columns and not layout.serial:
            raise InputError(f"{layout.name}: {layout.title(chosen)!r} holds the dates.")
        return chosen
    every = [i for i in range(len(layout.headings)) if i not in layout.date_columns]
    turnover = [i for i in layout.called(["value"], every) if _is_turnover(layout, i)]
    tiers = [
        found
        for tier in headings
        if (found := [i for i in layout.called(tier, every) if i not in turnover])
    ]
    if tiers:
        if len(tiers[0]) > 1:
            raise layout.undecided(tiers[0], "to read", "column")
        if len(tiers) > 1 and layout.sample(tiers[0][0]) != layout.sample(tiers[1][0]):
            read, passed = (layout.title(tier[0]) for tier in tiers[:2])
            warn(
                f"{layout.name}: read {read!r}, not {passed!r}."
                + advise(f" Set {option('column')} to change that.")
            )
        return tiers[0][0]
    numeric = layout.holding(is_number)
    # A headed column that starts empty may be a second series, so it counts as a rival.
    empty = [
        i
        for i in every
        if layout.headings[i] and all(len(c) < 3 or is_number(c) for c in layout.sample(i))
    ]
    rivals = sorted({*numeric, *empty} - set(turnover))
    rivals = [i for i in rivals if not _is_bookkeeping(layout, i)]
    filled = [i for i in rivals if i in numeric]
    if len(filled) == 1 and (len(rivals) == 1 or not _fills_later(layout, rivals, filled[0])):
        return filled[0]
    raise layout.undecided(rivals or every, "to read", "column")


def _is_turnover(layout: Layout, column: int) -> bool:
    """Exchanges head the money traded "Value". It lies far from the prices, or follows volume."""

    def logs(i: int) -> pd.Series:
        cells = pd.Series([row[i] if i < len(row) else "" for _, row in layout.rows])
        marks = [min(decimal_marks(cell), key=".,".index, default="") for cell in cells]
        bare = [
            re.sub(rf"[^\d{mark}]", "", c).replace(",", ".")
            for c, mark in zip(cells, marks, strict=True)
        ]
        numbers = pd.to_numeric(pd.Series(bare), errors="coerce").astype(float)
        return np.log(numbers.where(numbers > 0))

    every, own = range(len(layout.headings)), logs(column)
    if prices := layout.called(["open", "high", "low"], every):
        return bool((own - logs(prices[0])).abs().mean() > 0.5)
    for i in layout.called(_VOLUMES, every):
        moves = pd.DataFrame({"own": own, "volume": logs(i)}).diff().dropna()
        if len(moves) >= 5 and (moves["own"] - moves["volume"]).std() < 0.7 * moves["own"].std():
            return True
    return False


def _fills_later(layout: Layout, rivals: list[int], chosen: int) -> bool:
    others = [i for i in rivals if i != chosen]
    columns = layout.source.columns(layout.rows[0][0], others).cells
    return any(is_number(cell) for column in columns for cell in column.unique()[:9].to_pylist())


def _is_bookkeeping(layout: Layout, column: int) -> bool:
    """Row numbers, volumes and the like."""
    if key(layout.title(column)) in map(key, _NOT_VALUES):
        return True
    cells = layout.sample(column)
    counter = len(cells) > 1 and all(re.fullmatch(r"\d+", cell) for cell in cells)
    leading = (bool(layout.date_columns) and column < layout.date_columns[0]) or column == 0
    return counter and leading and bool((np.diff(np.array(cells, dtype=float)) > 0).all())


def _index(local: np.ndarray, offset: np.ndarray, name: str) -> pd.DatetimeIndex:
    days = local.astype("datetime64[D]")
    if 3 * len(pd.unique(days)) > 2 * len(days) or (days == local).all():
        return pd.DatetimeIndex(days, name="date").as_unit("ns")
    stated = ~np.isnat(offset)
    if stated.all():
        return pd.DatetimeIndex(local - offset, name="date", tz="UTC").as_unit("ns")
    if stated.any():
        raise InputError(f"{name}: some time stamps state their time zone and some do not.")
    return pd.DatetimeIndex(local, name="date").as_unit("ns")


def _chronological(
    index: pd.DatetimeIndex, values: np.ndarray, present: np.ndarray, rows: Rows, rule: str
) -> np.ndarray:
    """Positions in `index` from oldest to newest, one for each date."""
    if not (index.is_monotonic_increasing or index.is_monotonic_decreasing):
        steps = np.sign(np.diff(index.asi8))
        astray = int(np.argmax(steps == (-1 if steps.sum() >= 0 else 1))) + 1
        warn(f"{rows.place(present[astray])}: the dates are out of order, so the rows were sorted.")
    order = np.argsort(index.asi8, kind="stable")
    repeat = np.flatnonzero(np.diff(index.asi8[order]) == 0)
    if not len(repeat):
        return order
    earlier, later = present[order[repeat]], present[order[repeat + 1]]
    clash = np.flatnonzero(values[earlier] != values[later])
    if len(clash) and rule == "raise":
        one, two = earlier[clash[0]], later[clash[0]]
        raise InputError(
            f"{rows.place(two)}: {day(index[order[repeat[clash[0]]]])} has the value "
            f"{values[two]:.10g} here but {values[one]:.10g} on line {rows.lines[one]:,}."
            + advise(f" Delete one row, or set {option('duplicates')} to 'first' or 'last'.")
        )
    kept = f"the {rule} of each was kept" if len(clash) else "they repeat the value too"
    warn(
        f"{rows.place(later[0])}: dropped {counted(len(repeat), 'row')} that repeat a date; {kept}."
    )
    return np.delete(order, repeat if rule == "last" else repeat + 1)
