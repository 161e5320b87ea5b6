"""The design of Sharma (1998): implied volatility against GARCH and history."""

from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.special import stdtr

from volkit.data import datasets
from volkit.data.folder import FILES, folder_file
from volkit.data.kinds import DateLike
from volkit.data.returns import log_returns
from volkit.errors import InputError, NotApplicableError, collected
from volkit.evaluation.pairwise import diebold_mariano
from volkit.evaluation.regressions import ForecastRegression, forecast_regression
from volkit.models.estimation import fit
from volkit.models.options import MIN_DAYS_LEFT
from volkit.models.results import Fit
from volkit.report.further_files import implied_file, read_implied
from volkit.report.sample import (
    Sample,
    folder_sample,
    load_sample,
    paper_sample,
    read_folder_series,
    span_of,
)
from volkit.report.settings import Settings

# Section 5.1 gives the dates of the prices, so the first return is that of the next trading day.
START, END, FIRST_FORECAST = "1986-11-17", "1997-03-31", "1993-12-20"
LAST_FORECAST = "1997-02-28"
WINDOW, MIN_OVERLAP, MIN_FORECASTS = 1800, 250, 12
_SETTLEMENTS, _SETTLEMENT_DAYS = "wti-options-2012-10-01.csv", 44
CALENDARS = ("Four weeks", "Two weeks")
FORECASTS = ("Historical", "GARCH", "Implied")


@dataclass(frozen=True)
class Market:
    """Returns in percent, and an implied volatility in percent a year on some of their days."""

    sample: Sample
    implied: pd.Series
    description: str

    @cached_property
    def both(self) -> pd.DataFrame:
        """Decimal `returns`, and the implied `variance` of one day as it stood at each close."""
        returns = self.sample.returns[self.implied.index[0] : self.implied.index[-1]]
        # On a day without a quote, the last one is what a forecaster would have had.
        implied = self.implied.reindex(returns.index, method="ffill")
        return pd.DataFrame({"returns": returns / 100, "variance": (implied / 100) ** 2 / 252})

    def nested_fits(self, family: str) -> dict[str, Fit]:
        """Equations 11 to 13, or 14 to 16, and the last with no bias."""
        returns, variance, model = self.both["returns"], self.both["variance"], f"{family}-GED"
        alone = dict.fromkeys(["alpha", "beta", "gamma"][: 2 + (family == "EGARCH")], 0.0)
        return {
            "Both": fit(returns, model, mean="zero", regressor=variance),
            "Returns": fit(returns, model, mean="zero"),
            "Implied": fit(returns, model, mean="zero", regressor=variance, fixed=alone),
            "Unbiased": fit(
                returns,
                model,
                mean="zero",
                regressor=variance,
                fixed=alone | {"omega": 0.0, "delta": 1.0},
            ),
        }


class Thesis:
    """Attributes:

    sample: the returns for all that needs no options.
    paper: whether those are the thesis's own futures returns.

    `start` is the date of the first return, and `without` a day whose price is left out.
    """

    def __init__(
        self, settings: Settings, start: str = START, without: pd.Timestamp | None = None
    ) -> None:
        self.settings = settings
        futures = (
            None
            if settings.own_sample
            else folder_sample(settings, "wti-futures.csv", "WTI futures", start, END)
        )
        self.sample, self.paper = futures or paper_sample(settings, start, END), futures is not None
        if without is not None:
            self.sample = replace(self.sample, returns=skipping(self.sample.returns, without))
        self.returns = self.sample.returns / 100
        self._histories: dict[str, pd.DataFrame] = {}

    @cached_property
    def fits(self) -> dict[str, Fit]:
        """Table 1. As in the thesis, the likelihood starts at the second return."""
        models = ("GARCH-GED", "GARCH-N", "EGARCH-GED", "EGARCH-N")
        found = {model: fit(self.returns.iloc[1:], model, mean="zero") for model in models}
        return found | {
            "symmetric": fit(self.returns.iloc[1:], "EGARCH-GED", mean="zero", fixed={"gamma": 0.0})
        }

    @cached_property
    def market(self) -> Market | None:
        """The pair on which the design with implied volatility runs, if there is one."""
        settings, index = self.settings, folder_file("ovx.csv", self.settings.data_dir)
        with collected() as notes:
            if settings.implied:
                found = Market(
                    load_sample(settings, settings.start, settings.end),
                    read_implied(settings),
                    f"your file {Path(settings.implied).name}",
                )
            elif index and (not settings.own_sample or self.sample.is_wti):
                futures = (
                    None
                    if settings.own_sample
                    else folder_sample(settings, "wti-futures.csv", "WTI futures", "1999", None)
                )
                with collected():  # the publisher lists holidays with no value
                    ovx = read_folder_series(index)
                found = Market(
                    futures or load_sample(settings, settings.start, settings.end),
                    ovx,
                    f"the {FILES[index.name]}",
                )
            elif settings.own_sample:
                return None
            else:
                prices = datasets.sp500()
                shares = Sample(
                    "S&P 500",
                    log_returns(prices),
                    prices,
                    "the data that the arch package ships",
                    [],
                )
                found = Market(shares, datasets.vix(), "the VIX index")
        found.sample.notes.extend(notes)
        days = int(found.sample.returns.index.isin(found.implied.index).sum())
        if days < MIN_OVERLAP and settings.implied:
            raise InputError(
                f"The implied volatility ({span_of(found.implied)}) shares {days} days with the "
                f"returns ({found.sample.span}), and {MIN_OVERLAP} are needed."
            )
        return found if days >= MIN_OVERLAP else None

    def history(self, calendar: str) -> pd.DataFrame:
        """The forecasts that need only returns, on the thesis's dates where they apply."""
        if calendar not in self._histories:
            design = (
                (None,) * 3 if self.settings.own_sample else (FIRST_FORECAST, LAST_FORECAST, WINDOW)
            )
            self._histories[calendar] = monthly_forecasts(self.sample.returns, calendar, *design)
        return self._histories[calendar].copy()

    def with_implied(self, calendar: str) -> pd.DataFrame:
        if self.market is None:
            raise NotApplicableError("There is no implied volatility for this series.")
        implied = self.market.implied
        table = monthly_forecasts(
            self.market.sample.returns, calendar, implied.index[0], implied.index[-1]
        )
        quoted = implied.reindex(table.index, method="ffill", tolerance=pd.Timedelta(days=5))
        return table.assign(Implied=quoted).dropna(subset="Implied")


def skipping(returns: pd.Series, day: pd.Timestamp) -> pd.Series:
    """The log returns had this day's price been missing: the next return spans both days."""
    merged = returns.drop(day)
    merged.iloc[returns.index.get_loc(day)] += returns[day]
    return merged


@dataclass(frozen=True)
class OptionChain:
    """One day's options of one expiry: `strike`, `kind`, `price`, and maybe `exchange`."""

    quotes: pd.DataFrame
    forward: float
    years: float
    rate: float
    description: str


def option_chain(settings: Settings) -> OptionChain | None:
    """Real quotes for a smile: the last day of the user's, else the data folder's single day."""
    if settings.implied and isinstance(own := implied_file(settings), pd.DataFrame):
        quotes = own.dropna()
        quotes = quotes[(quotes["expiry"] - quotes["date"]).dt.days > MIN_DAYS_LEFT]
        quotes = quotes[quotes["date"] == quotes["date"].max()]
        quotes = quotes[quotes["expiry"] == quotes["expiry"].min()]
        one, where = quotes.iloc[0], f"your file {Path(settings.implied).name}"
        terms = one["forward"], (one["expiry"] - one["date"]).days / 365, one["rate"]
        return OptionChain(
            _informative(quotes, one["forward"]), *terms, f"{where}, on {one['date']:%Y-%m-%d}"
        )
    if file := folder_file(_SETTLEMENTS, settings.data_dir):
        table = pd.read_csv(file).rename(
            columns={"settlement": "price", "impliedvolatility": "exchange"}
        )
        quotes = table.assign(kind=table["type"].map({"C": "call", "P": "put"}))
        # Where a call and a put cost the same, the strike is the future's price.
        gaps = (
            quotes.pivot(index="strike", columns="kind", values="price").eval("call - put").dropna()
        )
        forward = float(gaps.abs().idxmin() + gaps[gaps.abs().idxmin()])
        return OptionChain(
            _informative(quotes, forward), forward, _SETTLEMENT_DAYS / 365, 0.0, FILES[_SETTLEMENTS]
        )
    return None


def _informative(quotes: pd.DataFrame, forward: float) -> pd.DataFrame:
    """Within 30% of the money, and at each strike the option with the lower price."""
    near = quotes[(quotes["strike"] / forward - 1).abs() < 0.3]
    return near.sort_values(["strike", "price"]).drop_duplicates("strike").reset_index(drop=True)


def option_expiry(month: pd.Period, trading_days: pd.DatetimeIndex) -> pd.Timestamp | None:
    """When NYMEX's crude options expired in a month, under the rule in force until mid-1997.

    The future stopped three trading days before the 25th. Its options expired on the last Friday
    that left it three trading days or more.
    """
    the_25th = month.start_time + pd.Timedelta(days=24)
    latest = int(trading_days.searchsorted(the_25th, side="right")) - 1 - 3 - 3
    if latest < 0 or trading_days[-1] < the_25th:
        return None
    return trading_days[latest] - pd.Timedelta(days=(trading_days[latest].day_of_week - 4) % 7)


def monthly_forecasts(
    returns: pd.Series,
    calendar: str,
    first: DateLike | None,
    last: DateLike | None,
    window: int | None = None,
) -> pd.DataFrame:
    """From the 14th or the last day of each month to the next expiry, in percent a year.

    GARCH is estimated on `window` returns: by default 1,800, or two thirds of a short sample.
    """
    days, window = pd.DatetimeIndex(returns.index), window or min(WINDOW, 2 * len(returns) // 3)
    rows = {}
    for month in days.to_period("M").unique():
        due = (
            month.start_time + pd.Timedelta(days=13) if calendar == CALENDARS[0] else month.end_time
        )
        known = int(days.searchsorted(due, side="right"))
        today = days[known - 1]
        expiries = (option_expiry(month + ahead, days) for ahead in (0, 1))
        expiry = next(
            (e for e in expiries if e is not None and (e - today).days > MIN_DAYS_LEFT), None
        )
        wanted = (first is None or today >= pd.Timestamp(first)) and (
            last is None or today <= pd.Timestamp(last)
        )
        # The thesis says "roughly 1800": its first two-week forecast has only 1,790 behind it.
        if expiry is None or not wanted or known < 0.95 * window or today.to_period("M") != month:
            continue
        if steps := int(days.searchsorted(expiry, side="right")) - known:
            rows[today] = _forecasts(returns.to_numpy(), known, steps, window) | {
                "Days": (expiry - today).days
            }
    if len(rows) < MIN_FORECASTS:
        raise NotApplicableError(
            f"It needs {MIN_FORECASTS} monthly forecasts, and the sample allows {len(rows)}."
        )
    return pd.DataFrame.from_dict(rows, orient="index")


def _forecasts(returns: np.ndarray, known: int, steps: int, window: int) -> dict[str, float]:
    garch = fit(returns[max(known - window, 0) : known], "GARCH-GED", mean="zero")
    stationary = garch.persistence < 0.9999
    variances = {
        "Realized": np.mean(returns[known : known + steps] ** 2),
        "Historical": np.mean(returns[known - steps : known] ** 2),
        "GARCH": garch.forecast(steps).mean(),
        "Unconditional": garch.params["omega"] / (1 - garch.persistence) if stationary else np.nan,
    }
    return {name: float(np.sqrt(252 * variance)) for name, variance in variances.items()}


def forecast_errors(table: pd.DataFrame) -> pd.DataFrame:
    """ME, MAE and RMSE in volatility points, with a column per forecast."""
    errors = table[[name for name in FORECASTS if name in table]].sub(table["Realized"], axis=0)
    return pd.DataFrame(
        {"ME": errors.mean(), "MAE": errors.abs().mean(), "RMSE": np.sqrt((errors**2).mean())}
    ).T


def gap_pvalues(table: pd.DataFrame, one: str = "Historical", other: str = "GARCH") -> pd.Series:
    """Diebold and Mariano's p-values for the gaps between two forecasts' MAE and RMSE."""
    errors = table[[one, other]].sub(table["Realized"], axis=0).abs()
    tests = {
        name: diebold_mariano(errors**power, one, horizon=1, small_sample=True)
        for name, power in (("MAE", 1), ("RMSE", 2))
    }
    return pd.Series({name: test["pvalue"].item() for name, test in tests.items()})


def regression(table: pd.DataFrame, *names: str) -> ForecastRegression:
    """The outcome on these forecasts. Monthly forecasts share a day or two at most."""
    return forecast_regression(
        table[list(names)], table["Realized"], horizon=1, ordinary=True, check_units=False
    )


def weight_pvalues(line: ForecastRegression) -> pd.Series:
    """The p-value that each coefficient is zero, by the HAC errors."""
    return 2 * stdtr(line.hac_df, -(line.params / line.hac_errors).abs())


def worst_stretch(table: pd.DataFrame, name: str, months: int = 4) -> pd.Series:
    """The run of months with most of a forecast's squared error, and each one's share of it."""
    squared = (table[name] - table["Realized"]) ** 2
    last = squared.rolling(months).sum().idxmax()
    return squared.loc[:last].iloc[-months:] / squared.sum()
