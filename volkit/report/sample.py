"""The prices and returns that a set of parameters selects."""

import dataclasses
from contextlib import AbstractContextManager
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from volkit.data import datasets
from volkit.data.advice import no_options
from volkit.data.folder import FILES, folder_file
from volkit.data.joins import spliced
from volkit.data.readers import read_prices, read_returns
from volkit.data.returns import log_returns, traded
from volkit.data.series import day
from volkit.data.spacing import recent_step
from volkit.errors import InputError, collected
from volkit.report.settings import Settings


@dataclass(frozen=True)
class Sample:
    """Daily returns in percent, and what a reader should know about where they came from."""

    name: str
    returns: pd.Series
    prices: pd.Series | None
    source: str
    notes: list[str]

    @property
    def span(self) -> str:
        return span_of(self.returns)

    @property
    def levels(self) -> pd.Series:
        """The positive prices, spliced where the ticker changes; for returns, an index from 100."""
        if self.prices is None:
            return 100 * np.exp(self.returns.cumsum() / 100)
        return spliced(self.prices[self.prices > 0])

    @property
    def is_wti(self) -> bool:
        """Whether these are the embedded WTI's returns, wherever the two overlap."""
        gap = (self.returns - log_returns(datasets.wti())).dropna().abs()
        return len(gap) > 20 and bool((gap < 1e-4).mean() > 0.99)


def span_of(dated: pd.Series | pd.DataFrame | pd.Index) -> str:
    dates = dated if isinstance(dated, pd.Index) else dated.index
    return f"{day(dates[0])} to {day(dates[-1])}"


def turmoil(returns: pd.Series, dates: pd.Index, window: int | None = None) -> pd.Series:
    """Whether the month before each of these days was in the most volatile quarter.

    That is a quarter of the `window` days before it, so it was known at the time. With no window
    it is a quarter of `dates`, which fixes the group's size in a short study.
    """
    recent = (returns**2).rolling(21).mean().shift()
    peers = recent[dates] if window is None else recent.rolling(window, min_periods=100)
    return (recent > peers.quantile(0.75))[dates]


def load_sample(settings: Settings, start: str | None, end: str | None) -> Sample:
    """The daily sample from `start` to `end`."""
    with collected() as notes:
        series, name, source = read_series(settings)
        _check_daily(series, name)
        returns = returns_between(series, name, settings, start, end)
    prices = None
    if settings.kind == "prices":
        with collected():  # the notes have told of the rows that go
            prices = traded(series.loc[slice(start, end)])
        if settings.last_price == "drop":
            prices = prices.loc[: returns.index[-1]]
    return Sample(name, returns, prices, source, notes)


def paper_sample(settings: Settings, start: str, end: str) -> Sample:
    """A paper's dates on WTI, unless the user chose the prices or the dates."""
    dates = (settings.start, settings.end) if settings.own_sample else (start, end)
    return load_sample(settings, *dates)


def without_options() -> AbstractContextManager[None]:
    """No parameter reaches the data folder's files, so advice on options would mislead."""
    return no_options("It is in the data folder: correct it, or fetch it again.")


def read_folder_series(
    file: Path, column: str | None = None, date_order: str | None = None
) -> pd.Series:
    with without_options():
        return read_prices(file, column, date_order=date_order)


def folder_sample(
    settings: Settings, file: str, name: str, start: str | None, end: str | None
) -> Sample | None:
    """Another series of the data folder, if it is there."""
    path = folder_file(file, settings.data_dir)
    if path is None:
        return None
    own = Settings(
        prices=str(path),
        name=name,
        nonpositive=settings.nonpositive,
        last_price=settings.last_price,
    )
    with without_options():
        found = load_sample(own, start, end)
    return dataclasses.replace(found, source=f"the data folder's {FILES[file]}")


def returns_between(
    series: pd.Series, name: str, settings: Settings, start: str | None, end: str | None
) -> pd.Series:
    """The returns dated from `start` to `end`. The first needs the price of the day before."""
    if (start or end) and not isinstance(series.index, pd.DatetimeIndex):
        raise InputError(f"{name} has no dates, so it cannot be cut by start or end.")
    first, stop = series.index.slice_locs(start, end)
    if stop - first < 2:
        raise InputError(
            f"{name} runs from {span_of(series)}, so it has no returns between "
            f"{start or 'its start'} and {end or 'its end'}."
        )
    if settings.kind == "returns":
        return series.iloc[first:stop]
    prices = series.iloc[max(first - 1, 0) : stop]
    return log_returns(prices, settings.nonpositive, last_price=settings.last_price)


def read_series(settings: Settings) -> tuple[pd.Series, str, str]:
    """The whole series that the settings name, its name, and its source in words."""
    if settings.prices:
        file, options = Path(settings.prices), settings.file_options()
        if settings.kind == "returns":
            series = read_returns(
                file,
                settings.column,
                units=settings.units,
                duplicates=settings.duplicates,
                **options,
            )
        else:
            series = read_prices(file, settings.column, duplicates=settings.duplicates, **options)
        column = f", column {series.name}" if series.name else ""
        return series, settings.name or file.stem, f"your file {file.name}{column}"
    name, publisher = (
        settings.name or "WTI",
        "the U.S. Energy Information Administration's WTI spot price",
    )
    if spot := folder_file("wti-spot.csv", settings.data_dir):
        return read_folder_series(spot), name, f"{publisher}, from the data folder"
    return datasets.wti(), name, f"{publisher}, as the arch package ships it"


def _check_daily(series: pd.Series, name: str) -> None:
    if not isinstance(series.index, pd.DatetimeIndex):
        raise InputError(f"{name} has no dates, and the book needs them. `volkit fit` does not.")
    step = recent_step(series.index)
    if not 1 <= step <= 4:
        kind = "is intraday" if step < 1 else f"has a value every {step:.0f} days"
        raise InputError(
            f"{name} {kind}, and the book needs daily data. "
            + (
                "Give intraday prices as the proxy."
                if step < 1
                else "`volkit fit` takes any spacing."
            )
        )
