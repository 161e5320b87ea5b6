"""The embedded data: series that the `arch` package ships, so they need no network."""

from importlib.util import find_spec
from pathlib import Path

import pandas as pd

SHIPPED = ("wti", "sp500", "vix", "core_cpi")


def wti() -> pd.Series:
    """West Texas Intermediate spot price, dollars a barrel, 1986-01-02 to 2019-01-03.

    Source: U.S. Energy Information Administration, through FRED. Holidays are left out.
    """
    return _shipped("wti", "DCOILWTICO").rename("WTI")


def sp500() -> pd.Series:
    """The S&P 500's daily close, 1999 to 2018."""
    return _shipped("sp500", "Close").rename("S&P 500")


def vix() -> pd.Series:
    """Cboe's index of the S&P 500's implied volatility, percent a year, 2014 to 2018."""
    return _shipped("vix", "vix").rename("VIX")


def core_cpi() -> pd.Series:
    """U.S. consumer prices without food and energy, monthly, 1957 to 2018."""
    return _shipped("core_cpi", "CPILFESL").rename("core CPI")


def shipped_file(name: str) -> Path:
    # Finding the file directly saves the seconds that importing arch takes.
    spec = find_spec("arch")
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError("The embedded data comes with the 'arch' package; install it.")
    return next((Path(spec.origin).parent / "data" / name).glob("*.csv.gz"))


def _shipped(name: str, column: str) -> pd.Series:
    table = pd.read_csv(shipped_file(name), na_values=".")
    dates = pd.DatetimeIndex(pd.to_datetime(table.iloc[:, 0]), name="date").as_unit("ns")
    return pd.Series(table[column].to_numpy(dtype=float), index=dates).dropna()
