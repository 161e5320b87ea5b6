"""A user's file of option quotes, or of implied volatilities."""

import os
from collections.abc import Mapping
from typing import Unpack

import numpy as np
import pandas as pd

from volkit.data.layout import Layout
from volkit.data.readers import read_series
from volkit.data.table import FileOptions, open_table, read_rows
from volkit.errors import InputError, one_of, warn

HEADINGS = {
    "price": ["price", "settlement", "settle", "premium", "option price", "close"],
    "expiry": ["expiry", "expiration", "expiry date", "expiration date", "maturity"],
    "kind": ["kind", "type", "option type", "put call", "cp"],
    "strike": ["strike", "strike price"],
    "forward": ["forward", "future", "futures", "futures price", "underlying"],
    "rate": ["rate", "interest rate"],
}


def has_quotes(layout: Layout) -> bool:
    return layout.locate(None, HEADINGS["strike"], "columns") is not None


def read_quotes(
    path: str | os.PathLike[str],
    columns: Mapping[str, str | int] | None = None,
    *,
    rate: float = 0.0,
    **options: Unpack[FileOptions],
) -> pd.DataFrame:
    """Read quotes of options on futures, a row each.

    The result has the columns `date`, `price`, `expiry`, `kind`, `strike`, `forward` and `rate`.
    `columns` gives the file's heading for any of them that it names otherwise. A file without
    `kind` holds calls, and one without `rate` takes the argument. Rates are decimals.
    """
    layout = open_table(path, options)
    given = {one_of("column", name, HEADINGS): heading for name, heading in (columns or {}).items()}
    places = {
        name: layout.locate(given.get(name), usual, "columns") for name, usual in HEADINGS.items()
    }
    found = {name: place for name, place in places.items() if place is not None}
    if absent := [name for name in HEADINGS if name not in (*found, "kind", "rate")]:
        raise InputError(
            f"{layout.name} has no column for {absent[0]}. Head it so, or use the option columns."
        )
    rows = read_rows(layout, list(found.values()), options)
    table = pd.DataFrame({"date": rows.days(), "kind": "call", "rate": float(rate)})
    for name, place in found.items():
        table[name] = (
            rows.days(place)
            if name == "expiry"
            else rows.text(place)
            if name == "kind"
            else rows.numbers(place)
        )
    kinds = (
        table["kind"].str.casefold().map({"c": "call", "call": "call", "p": "put", "put": "put"})
    )
    problems = {
        "is neither a call nor a put": kinds.isna(),
        "expires before its date": table["expiry"] < table["date"],
        "has a rate above 1; rates are decimals, such as 0.05": table["rate"].abs() > 1,
        "repeats a contract": table.assign(kind=kinds).duplicated(
            ["date", "expiry", "kind", "strike"]
        ),
    }
    for problem, where in problems.items():
        if where.any():
            raise InputError(f"{rows.place(int(np.argmax(where)))} {problem}.")
    return table.assign(kind=kinds)[["date", *HEADINGS]].sort_values(
        "date", kind="stable", ignore_index=True
    )


def read_implied_index(layout: Layout, options: FileOptions) -> pd.Series:
    """A daily implied volatility in percent a year."""
    headings = [["implied", "implied volatility", "iv"], ["close", "last", "price", "value"]]
    series = read_series(layout, None, headings, "raise", options)
    if (series <= 0).any():
        raise InputError(f"{layout.name}: an implied volatility must be positive.")
    if series.median() < 2:
        warn(f"{layout.name}: the volatilities look like decimals, and were multiplied by 100.")
        return 100 * series
    return series
