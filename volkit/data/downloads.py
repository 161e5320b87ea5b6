"""Where the full edition's files come from, and how each download becomes a plain CSV file."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from volkit.data.readers import read_prices
from volkit.errors import InputError, collected

MIN_ROWS = 20


def _series_csv(series: pd.Series, heading: str) -> bytes:
    if len(series) < MIN_ROWS:
        raise InputError(f"it holds only {len(series)} rows")
    return series.rename(heading).rename_axis("date").to_csv(lineterminator="\n").encode()


def _dated_values(download: Path, date_order: str | None = None) -> bytes:
    with collected():  # publishers list holidays with no value
        return _series_csv(read_prices(download, date_order=date_order), "value")


def _realized_kernel(download: Path) -> bytes:
    import rdata

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of R classes that have no Python twin
        objects = rdata.read_rda(download, constructor_dict={"xts": lambda values, _: values})
    dates = pd.to_datetime(np.asarray(objects["date"], dtype=float), unit="D")
    # The fifth column is WTI, as a daily volatility in percent.
    volatility = np.asarray(objects["RVs"], dtype=float)[:, 4]
    return _series_csv(pd.Series(volatility**2, index=dates), "variance")


@dataclass(frozen=True)
class Download:
    file: str
    url: str
    terms: str
    convert: Callable[[Path], bytes] = _dated_values
    sha256: str | None = None  # of the download, where the address is pinned to a commit
    note: str = ""  # what the user should know of the series
    second: "Download | None" = None  # the same series from another host


_FRED = "https://fred.stlouisfed.org/graph/fredgraph.csv?id="
_GITHUB = "https://raw.githubusercontent.com/"
_EIA = "U.S. Energy Information Administration; public domain"
_EIA_DAILY = "https://www.eia.gov/dnav/pet/hist_xls/{}d.xls"


def _fred_first(series: str, publisher: Download) -> Download:
    return Download(publisher.file, _FRED + series, publisher.terms, second=publisher)


DOWNLOADS = [
    _fred_first("DCOILWTICO", Download("wti-spot.csv", _EIA_DAILY.format("RWTC"), _EIA)),
    _fred_first("DCOILBRENTEU", Download("brent-spot.csv", _EIA_DAILY.format("RBRTE"), _EIA)),
    Download(
        "wti-futures.csv",
        _EIA_DAILY.format("RCLC1"),
        _EIA,
        note="EIA ended this series in April 2024",
    ),
    _fred_first(
        "OVXCLS",
        Download(
            "ovx.csv",
            "https://cdn.cboe.com/api/global/us_indices/daily_prices/OVX_History.csv",
            "Copyright Cboe; do not redistribute",
            partial(_dated_values, date_order="mdy"),
            note="Cboe's own file begins in September 2009, and FRED's in May 2007",
        ),
    ),
    Download("ppi.csv", _FRED + "PPIACO", "U.S. Bureau of Labor Statistics; public domain"),
    Download(
        "wti-realized.csv",
        _GITHUB + "audravir/DMFP/9da8e07ba2b1e570be6b8708c39c82c01373f99e/data/old_5data_FX.Rdata",
        "Computed by the author of audravir/DMFP from HistData quotes; no terms stated",
        _realized_kernel,
        "52377e481e4c04c1b5468735845364d428672879d6d6372a538c9562ea460fbf",
    ),
    Download(
        "alaska-wells.csv",
        _GITHUB
        + "amboydan/Alaska-AOGCC/d6ed7349013ad2fc430c547ec1e0308414e341c0/wells_%2B_orders.csv",
        "Alaska Oil and Gas Conservation Commission, through amboydan/Alaska-AOGCC; no "
        "terms stated",
        Path.read_bytes,
        "587ef9f8b115f1665cfdfd768076e861fc928f7f1bc3b898b54efb23aea5a943",
    ),
]
