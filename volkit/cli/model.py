"""The options of `volkit fit`, `forecast` and `compare`, which work on one file."""

from pathlib import Path
from typing import Annotated, Any

import typer

_File = Annotated[Path, typer.Argument(help="Prices: CSV, TSV, Excel, Parquet or Stata.")]
_Model = Annotated[
    str,
    typer.Option(
        "--model",
        "-m",
        help="GARCH, EGARCH, GJR, CGARCH, MS-GARCH or RiskMetrics, with -N, -t, -GED or -skewt.",
    ),
]
_Json = Annotated[bool, typer.Option("--json", help="Print JSON in place of the table.")]
_Plot = Annotated[Path | None, typer.Option(metavar="FILE", help="Save a .png, .svg or .pdf plot.")]
_Column = Annotated[str | None, typer.Option(help="The heading or number of the column to read.")]
_Start = Annotated[str | None, typer.Option(metavar="DATE", help="The first date to use.")]
_End = Annotated[str | None, typer.Option(metavar="DATE", help="The last date to use.")]
_Returns = Annotated[bool, typer.Option("--returns", help="The file holds returns, not prices.")]
_Units = Annotated[str, typer.Option(help="Of such returns: auto, percent or decimal.")]
_Nonpositive = Annotated[
    str, typer.Option(help="For a price of zero or less: raise, bridge or drop.")
]
_LastPrice = Annotated[
    str, typer.Option(help="For a last price far beyond any earlier move: raise, accept or drop.")
]
_DateColumn = Annotated[
    str | None, typer.Option(help="The heading or number of the dates' column.")
]
_DateOrder = Annotated[str | None, typer.Option(help="dmy, mdy or ymd.")]
_Decimal = Annotated[str | None, typer.Option(help="The decimal mark: . or ,")]
_Sheet = Annotated[str | None, typer.Option(help="The sheet of a workbook.")]
_Encoding = Annotated[str | None, typer.Option(help="The encoding of a text file.")]
_Duplicates = Annotated[str, typer.Option(help="For a date with two prices: raise, first or last.")]
_Select = Annotated[str | None, typer.Option(help="In a file of several series, the one to read.")]
_DateOrigin = Annotated[
    str | None, typer.Option(help="Of day numbers: excel, excel1904, stata or unix.")
]
_SharedNu = Annotated[bool, typer.Option("--shared-nu", help="One nu for both regimes.")]
_Seed = Annotated[int, typer.Option(help="For the random starting values.")]


def fit(
    file: _File,
    model: _Model = "GARCH-t",
    as_json: _Json = False,
    plot: _Plot = None,
    column: _Column = None,
    start: _Start = None,
    end: _End = None,
    returns: _Returns = False,
    units: _Units = "auto",
    nonpositive: _Nonpositive = "raise",
    last_price: _LastPrice = "raise",
    date_column: _DateColumn = None,
    date_order: _DateOrder = None,
    decimal: _Decimal = None,
    sheet: _Sheet = None,
    encoding: _Encoding = None,
    duplicates: _Duplicates = "raise",
    shared_nu: _SharedNu = False,
    seed: _Seed = 1,
    select: _Select = None,
    date_origin: _DateOrigin = None,
) -> None:
    """Estimate one model on a price file."""
    _run(dict(locals()))


def forecast(
    file: _File,
    model: _Model = "GARCH-t",
    horizon: Annotated[int, typer.Option(help="Steps ahead; 21 days is a month.")] = 21,
    method: Annotated[str, typer.Option(help="unbiased or iterated.")] = "unbiased",
    as_json: _Json = False,
    plot: _Plot = None,
    column: _Column = None,
    start: _Start = None,
    end: _End = None,
    returns: _Returns = False,
    units: _Units = "auto",
    nonpositive: _Nonpositive = "raise",
    last_price: _LastPrice = "raise",
    date_column: _DateColumn = None,
    date_order: _DateOrder = None,
    decimal: _Decimal = None,
    sheet: _Sheet = None,
    encoding: _Encoding = None,
    duplicates: _Duplicates = "raise",
    shared_nu: _SharedNu = False,
    seed: _Seed = 1,
    select: _Select = None,
    date_origin: _DateOrigin = None,
) -> None:
    """Forecast the volatility after the last date of a price file."""
    _run(dict(locals()))


def compare(
    file: _File,
    horizon: Annotated[int, typer.Option(help="The steps that each forecast covers.")] = 1,
    window: Annotated[
        int | None, typer.Option(help="Returns in each estimate; by default half, up to 1,000.")
    ] = None,
    models: Annotated[
        str | None,
        typer.Option(help="The field, such as GARCH-t,GJR-t,Historical,Combination."),
    ] = None,
    loss: Annotated[str, typer.Option(help="QLIKE, MSE1, MSE2, MAD1, MAD2 or R2LOG.")] = "QLIKE",
    as_json: _Json = False,
    plot: _Plot = None,
    column: _Column = None,
    start: _Start = None,
    end: _End = None,
    returns: _Returns = False,
    units: _Units = "auto",
    nonpositive: _Nonpositive = "raise",
    last_price: _LastPrice = "raise",
    date_column: _DateColumn = None,
    date_order: _DateOrder = None,
    decimal: _Decimal = None,
    sheet: _Sheet = None,
    encoding: _Encoding = None,
    duplicates: _Duplicates = "raise",
    seed: Annotated[int, typer.Option(help="For starting values and resampling.")] = 1,
    select: _Select = None,
    date_origin: _DateOrigin = None,
) -> None:
    """Find which model forecasts a price file's volatility best."""
    options = dict(locals())
    from volkit.cli.compare import run

    run(options)


def _run(options: dict[str, Any]) -> None:
    from volkit.cli.fit_and_forecast import run

    run(options)
