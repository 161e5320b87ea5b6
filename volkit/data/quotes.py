"""A user's file of option quotes, or of implied volatilities."""

import os
import re
from collections.abc import Mapping
from typing import Unpack

import numpy as np
import pandas as pd

from volkit.data.advice import option
from volkit.data.readers import read_series, value_column
from volkit.data.sniffing.layout import Layout, NoTableError, key
from volkit.data.sniffing.stacked import ALL, named_pairs, several_series
from volkit.data.sniffing.table import FileOptions, Rows, open_table, read_rows
from volkit.errors import InputError, counted, is_number, one_of, warn

HEADINGS = {
    "price": ["price", "settlement", "settle", "premium", "option price", "close"],
    "expiry": ["expiry", "expiration", "expiry date", "expiration date", "maturity"],
    "kind": ["kind", "type", "option type", "put call", "call put", "cp", "pc", "cp flag", "right"],
    "strike": ["strike", "strike price"],
    "forward": ["forward", "future", "futures", "futures price", "underlying"],
    "rate": ["rate", "interest rate"],
}
_KINDS = dict.fromkeys(["c", "call", "calls", "ce"], "call") | dict.fromkeys(
    ["p", "put", "puts", "pe"], "put"
)
# As in USO210618P00045000, BTC-18JUN21-55-C, LO M1 P58 and WTI Jun21 60 Put.
_IN_SYMBOL = (
    r"(?:\d{6}(?=[CP]\d{3})|\d-(?=[CP]$)| (?=[CP] ?[\d.]+$)|\b(?=(?i:call|put)s?\b))([CPcp])"
)
_FLAGS = {"iscall": ("call", "put"), "isput": ("put", "call")}  # for true, and for false
NEEDS = "Quotes need the columns date, expiry, strike, price and forward."


def has_quotes(layout: Layout) -> bool:
    return any("strike" in key(layout.title(i)) for i in range(len(layout.headings)))


def read_quotes(
    path: str | os.PathLike[str],
    columns: Mapping[str, str | int] | str | None = None,
    *,
    rate: float = 0.0,
    **options: Unpack[FileOptions],
) -> pd.DataFrame:
    """Read quotes of options on futures, a row each.

    The result has the columns `date`, `price`, `expiry`, `kind`, `strike`, `forward` and `rate`.
    `columns` gives the file's heading for any of them that it names otherwise. A file that does
    not show the kind holds calls, and one without `rate` takes the argument. Rates are decimals.
    """
    try:
        layout = open_table(path, options)
    except NoTableError as error:
        raise InputError(f"{error} {NEEDS}") from None
    if not is_number(rate):
        raise InputError(f"rate must be a decimal, such as 0.05; got {rate!r}.")
    found = _locate(layout, named_pairs(columns or {}))
    rows = read_rows(layout, list(found.values()), options)
    if rows.stamps is None:
        raise InputError(f"{layout.name} has no column for date. {NEEDS}")
    table = pd.DataFrame({"date": rows.days(), "rate": float(rate), "kind": _kinds(rows, found)})
    for name, place in found.items():
        if name != "kind":
            table[name] = rows.days(place) if name == "expiry" else rows.numbers(place)
    _require_one_future(table, rows)
    whole = (table["kind"] != "") & table["expiry"].notna()
    problems = {
        "is neither a call nor a put": table["kind"].isna(),
        "expires before its date": table["expiry"] < table["date"],
        "has a rate above 1; rates are decimals, such as 0.05": table["rate"].abs() > 1,
        "repeats a contract": table.duplicated(["date", "expiry", "kind", "strike"])
        & table["strike"].notna(),
    }
    for problem, where in problems.items():
        if (where & whole).any():
            raise InputError(f"{rows.place(int(np.argmax(where & whole)))} {problem}.")
    if not whole.all():
        lost = counted(int((~whole).sum()), "quote")
        warn(f"{rows.place(int(np.argmin(whole)))}: skipped {lost} without a kind or an expiry.")
    if "kind" not in found:
        _require_calls(table[table["kind"] == "call"], layout)
    return table[whole][["date", *HEADINGS]].sort_values("date", kind="stable", ignore_index=True)


def _locate(layout: Layout, columns: Mapping[str, str]) -> dict[str, int]:
    given: dict[str, str | int] = {one_of("column", n, HEADINGS): h for n, h in columns.items()}
    # What a column holds tells the kind more surely than its heading.
    telling = layout.called(list(_FLAGS), range(len(layout.headings)))
    for i in layout.holding(lambda cell: bool(_kind_in(cell))):
        # A column of nothing but P may mean preliminary.
        cells, title = layout.sample(i), key(layout.title(i))
        if "put" in title or "call" in title:
            telling.insert(0, i)
        elif len(cells[0]) > 2 or len(set(map(_kind_in, cells))) > 1:
            telling.append(i)
    found = {}
    for name, usual in HEADINGS.items():
        if name in given:
            found[name] = layout.find(given[name], "columns")
            continue
        called = layout.called(usual, range(len(layout.headings)))
        if name == "kind" and telling:
            called = [i for i in called if i in telling][:1] or telling[:1]
        if len(called) == 1:
            found[name] = called[0]
        elif called or name not in ("kind", "rate"):
            titles = ", ".join(
                repr(layout.title(i)) for i in called or range(len(layout.headings))[:40]
            )
            problem = "several columns" if called else "no column"
            raise InputError(
                f"{layout.name} has {problem} for {name}, among {titles}. {NEEDS} Head one so, or "
                f"set {option('columns')}, as in '{name}=HEADING'."
            )
    return found


def _kinds(rows: Rows, found: Mapping[str, int]) -> list[str | None] | str:
    """Each row's kind: empty if it is missing, and None if it is unknown."""
    if "kind" not in found:
        title = rows.layout.title(found["price"])
        return "put" if re.search(r"(?i)(?<![a-z])put|^p[_ ]", title) else "call"
    cells = rows.text(found["kind"])
    if flag := _FLAGS.get(key(rows.layout.title(found["kind"]))):
        return [cell and flag[cell.casefold() in ("0", "false", "no", "n", "f")] for cell in cells]
    return [cell and _kind_in(cell) for cell in cells]


def _kind_in(cell: str) -> str | None:
    match = re.search(_IN_SYMBOL, cell)
    return _KINDS.get((match[1] if match else cell).casefold())


def _require_calls(table: pd.DataFrame, layout: Layout) -> None:
    """A call is worth less the higher its strike, and a put more."""
    moves = table.sort_values("strike").groupby(["date", "expiry"])["price"].diff().dropna()
    if len(moves) and (moves > 0).mean() > 0.2:
        raise InputError(
            f"{layout.name} does not say which quotes are calls, and prices rise with the strike, "
            f"as those of puts do. Add a column kind, or set {option('columns')}, as in "
            "'kind=HEADING'."
        )


def _require_one_future(table: pd.DataFrame, rows: Rows) -> None:
    def spread(*keys: object) -> float:
        prices = table["forward"].groupby([table["date"], table["expiry"], *keys])
        return float((prices.max() / prices.min()).max())

    repeats = table.duplicated(["date", "expiry", "kind", "strike"]).any()
    if rows.labels and rows.options.get("select") != ALL and (repeats or spread() > 1.05):
        for column, cells in rows.labels.items():
            labels = pd.Series(cells.to_pylist())
            distinct = (
                not table.assign(label=labels)
                .duplicated(["date", "expiry", "kind", "strike", "label"])
                .any()
            )
            if 1 < labels.nunique() <= len(labels) / 2 and distinct and spread(labels) <= 1.05:
                raise several_series(rows.layout, column, cells, rows.options.get("select"))


def read_implied_index(
    layout: Layout, options: FileOptions, column: str | None = None, duplicates: str = "raise"
) -> pd.Series:
    """A daily implied volatility in percent a year."""
    headings = [["implied", "implied volatility", "iv"], ["close", "last", "price", "value"]]
    series = read_series(layout, column, headings, duplicates, options)
    if (series <= 0).any():
        raise InputError(f"{layout.name}: an implied volatility must be positive.")
    if any("%" in cell for cell in layout.sample(value_column(layout, column, headings))):
        return series
    if 1 <= (middle := series.median()) < 3:
        raise InputError(
            f"{layout.name}: the volatilities are about {middle:.2g}, which may mean {middle:.2g}% "
            f"or {100 * middle:.0f}% a year. Write them in percent, each with a % sign."
        )
    if middle < 1:
        warn(f"{layout.name}: the volatilities look like decimals, and were multiplied by 100.")
        return 100 * series
    return series
