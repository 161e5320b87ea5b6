"""One race of all the book's forecasts, on the same days."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from volkit.cache import Arrays, cached
from volkit.data.folder import folder_file
from volkit.errors import InputError, NotApplicableError, collected, counted
from volkit.evaluation.combination import FAILED, combine, sound_members
from volkit.evaluation.confidence_set import mcs
from volkit.evaluation.losses import losses
from volkit.evaluation.proxy import daily_proxy, summed_ahead
from volkit.forecasting.rolling import Study, rolling_forecast
from volkit.forecasting.simple import figarch_forecasts, har_forecasts
from volkit.models.latent.spec import LATENT_MODELS
from volkit.models.registry import TWELVE
from volkit.report.further_files import read_implied, read_proxy
from volkit.report.sample import Sample, folder_sample, load_sample, read_folder_series, turmoil
from volkit.report.settings import Settings

FIRST_DAY, WINDOW, HISTORY, MIN_DAYS = "2015-01-01", 1000, 63, 250
REFIT, FIGARCH_REFIT = 63, 63  # days between estimates, for the models that are slow to fit
SIZE = 0.25
STATES = ("All days", "Calm", "Turmoil")
NEWCOMERS = ["GJR-skewt", "CGARCH-t"]  # which none of the papers raced
MEANS = ["Combination", "Weighted", "Median"]
WITH_IMPLIED = "GARCH-t + Implied"


@dataclass(frozen=True)
class Standings:
    """Mean QLIKE and the MCS p-value, by forecast and horizon, over `dates`."""

    loss: pd.DataFrame
    pvalues: pd.DataFrame
    dates: pd.Index

    @cached_property
    def kept(self) -> pd.DataFrame:
        """Whether a forecast is in the 75% confidence set."""
        return self.pvalues.loc[self.loss.index] >= SIZE

    @property
    def gaps(self) -> pd.DataFrame:
        """The loss above that of the best forecast, with the lowest mean rank first."""
        return (self.loss - self.loss.min()).loc[self.loss.rank().mean(axis=1).sort_values().index]


def judged(by_horizon: dict[int, pd.DataFrame], reps: int, seed: int) -> Standings | None:
    """The standings of these losses, or None if the days are too few to judge."""
    if min(map(len, by_horizon.values()), default=0) <= max(2 * max(by_horizon), 20):
        return None

    def pvalues(found: pd.DataFrame, horizon: int) -> pd.Series:
        def compute() -> Arrays:
            return {"p": mcs(found, SIZE, reps, seed=seed, horizon=horizon).pvalues.to_numpy()}

        kept = cached(True, "mcs", found.to_numpy(), (found.shape, reps, horizon, seed), compute)
        return pd.Series(kept["p"], found.columns)

    return Standings(
        pd.DataFrame({h: found.mean() for h, found in by_horizon.items()}),
        pd.DataFrame({h: pvalues(found, h) for h, found in by_horizon.items()}),
        by_horizon[min(by_horizon)].index,
    )


def scored(
    forecasts: pd.DataFrame, daily: pd.Series, horizon: int, loss: str = "QLIKE"
) -> pd.DataFrame:
    """The losses against a daily proxy, on the days that it and all the forecasts cover."""
    with collected():
        return losses(forecasts, summed_ahead(daily, horizon), loss, check_units=False)


def whole_field(forecasts: pd.DataFrame, returns: pd.Series, horizon: int) -> pd.DataFrame:
    """The models' forecasts, with the moving average and the three combinations."""
    history = (returns**2).rolling(HISTORY).mean().shift()[forecasts.index]
    table = forecasts.rename(columns={"RiskMetrics-N": "RiskMetrics"})
    table = table.assign(Historical=(horizon * history).where(history > 0))
    with collected():
        weighted = combine(table, summed_ahead(returns**2, horizon), check_units=False)
        sound = sound_members(table)
    return table.assign(
        Combination=sound.mean(axis=1), Weighted=weighted, Median=table.median(axis=1)
    )


def failures(fields: dict[int, pd.DataFrame]) -> list[str]:
    """One note for all the horizons, if the means ever did without a member."""
    with collected():
        sound = [sound_members(field.drop(columns=MEANS)) for field in fields.values()]
    worst = pd.DataFrame([own.attrs[FAILED] for own in sound]).max()
    members = ", ".join(f"{name} on up to {counted(int(n), 'day')}" for name, n in worst.items())
    return [f"The means do without {members}, as missing or far from the median."] * bool(members)


def daily_variance(implied: pd.Series, days: pd.Index) -> pd.Series:
    """An implied volatility as each evening's daily variance. A quote serves for five days."""
    return implied.reindex(days, method="ffill", tolerance=pd.Timedelta(days=5)) ** 2 / 252


def implied_of(settings: Settings, sample: Sample) -> pd.Series | None:
    """The user's implied volatility, or else OVX if the sample is WTI and the folder has it."""
    with collected():
        if settings.implied:
            return read_implied(settings)
        index = folder_file("ovx.csv", settings.data_dir) if sample.is_wti else None
        return read_folder_series(index) if index else None


def longest_run(series: pd.Series) -> pd.Series:
    """The longest stretch without a missing value."""
    present = series.dropna()
    stretch = series.isna().cumsum()[present.index]
    return present[stretch == stretch.mode().iloc[0]] if len(present) else present


def garch_with_implied(
    returns: pd.Series, variance: pd.Series, window: int, horizons: list[int], seed: int
) -> Study | None:
    """GARCH-t with the implied variance as its regressor, once a whole window has quotes."""
    days = longest_run(variance).index
    if len(days) < window + MIN_DAYS:
        return None
    field = {WITH_IMPLIED: "GARCH-t"}
    return rolling_forecast(
        returns[days], field, window, horizons, cache=True, regressor=variance, seed=seed
    )


class Showdown:
    """The race on one series.

    Attributes:
        dates: the days on which forecasts start; all horizons share them.
        turmoil: whether the month before each day was among the window's most volatile quarter.
    """

    def __init__(self, settings: Settings, sample: Sample, own_proxy: bool = True) -> None:
        self.settings, self.sample, self.returns = settings, sample, sample.returns
        self.horizons = sorted(settings.horizons or (1, 5, 21, 63))
        self.reps, self._own_proxy = settings.reps or (500 if settings.quick else 3000), own_proxy
        stop = len(self.returns) - max(self.horizons) + 1
        self.window = min(WINDOW, stop // 2)
        first = max(int(self.returns.index.searchsorted(pd.Timestamp(FIRST_DAY))), self.window)
        if settings.quick or stop - first < MIN_DAYS:
            first = max(stop - (MIN_DAYS if settings.quick else 3 * MIN_DAYS), self.window)
        if min(self.window, stop - first) < MIN_DAYS or stop - first <= 2 * max(self.horizons):
            needed = max(2 * MIN_DAYS, 4 * max(self.horizons) + 2) + max(self.horizons)
            raise NotApplicableError(
                f"It needs {needed:,} returns, and the sample has {len(self.returns):,}."
            )
        self.dates = self.returns.index[first:stop]
        self.turmoil = turmoil(self.returns, self.dates, self.window)
        self.refit = 4 * REFIT if settings.quick else REFIT
        self.notes: list[str] = []
        self._standings: dict[str, Standings | None] = {}

    def _roll(self, models: list[str], every: int = 1) -> Study:
        design = self.window, self.horizons, self.dates[0], self.dates[-1]
        n_jobs, seed = 1 if self.settings.quick else -1, self.settings.seed
        return rolling_forecast(
            self.returns, models, *design, n_jobs, True, every=every, refit=self.refit, seed=seed
        )

    @cached_property
    def study(self) -> Study:
        brief = ["GARCH-t", "EGARCH-t", "GJR-t", "SV"]
        chosen = self.settings.models or (
            brief if self.settings.quick else [*TWELVE, *NEWCOMERS, *LATENT_MODELS]
        )
        with collected() as notes:
            study = self._roll([*chosen, "RiskMetrics-N"])
        self.notes += notes
        return study

    @cached_property
    def forecasts(self) -> dict[int, pd.DataFrame]:
        """By horizon, all the forecasts that need only daily returns."""
        with collected() as notes:
            long_memory = figarch_forecasts(
                self.returns, self.dates, self.window, self.horizons, FIGARCH_REFIT, cache=True
            )
            field = {
                h: whole_field(found.assign(FIGARCH=long_memory[h]), self.returns, h)
                for h, found in self.study.forecasts.items()
            }
        self.notes += [*notes, *failures(field)]
        return field

    @cached_property
    def equally_stale(self) -> pd.DataFrame:
        """Mean QLIKE by horizon, if all the models are estimated as seldom as the latent ones."""
        daily = [name for name in self.study.models if name not in LATENT_MODELS]
        with collected():
            seldom = self._roll(daily, self.refit).forecasts
        means = {}
        for h, usual in self.forecasts.items():
            slow = usual.filter([*LATENT_MODELS, "FIGARCH"])
            with collected():
                table = whole_field(seldom[h].join(slow), self.returns, h)
            means[h] = scored(table.loc[self.losses(h).index], self.returns**2, h).mean()
        return pd.DataFrame(means)

    def losses(self, horizon: int, state: str = STATES[0]) -> pd.DataFrame:
        """QLIKE against summed squared returns."""
        found = scored(self.forecasts[horizon], self.returns**2, horizon)
        return (
            found
            if state == STATES[0]
            else found[self.turmoil[found.index] == (state == "Turmoil")]
        )

    def standings(self, state: str = STATES[0]) -> Standings | None:
        """None if the days in this state are too few to judge."""
        if state not in self._standings:
            by_horizon = {h: self.losses(h, state) for h in self.horizons}
            self._standings[state] = judged(by_horizon, self.reps, self.settings.seed)
        return self._standings[state]

    @cached_property
    def extras(self) -> dict[str, pd.Series]:
        """The `realized` variance and the `implied` volatility of this series, where at hand."""
        found = {}
        if self._own_proxy:
            with collected():
                found["realized"] = read_proxy(self.settings, self.sample)[0]
            found["implied"] = implied_of(self.settings, self.sample)
        return {
            name: s
            for name, s in found.items()
            if s is not None and self.dates.isin(s.index).sum() >= MIN_DAYS
        }

    @cached_property
    def wider(self) -> Standings | None:
        """The race with HAR and implied volatility added, on the days that all of them cover."""
        proxy, more = self.returns**2, {}
        if "realized" in self.extras:
            realized = self.extras["realized"]
            with collected() as notes:
                proxy = daily_proxy(self.returns[realized.index[0] : realized.index[-1]], realized)
            self.notes += notes
            with suppress(InputError):  # too few days
                more["HAR"] = har_forecasts(proxy, self.horizons, self.window)
        if "implied" in self.extras:
            variance = daily_variance(self.extras["implied"], self.returns.index)
            more["Implied"] = {h: h * variance.shift() for h in self.horizons}
            more |= self._with_regressor(variance, proxy if "HAR" in more else None)
        if not more:
            return None
        tables = {
            h: found.assign(**{name: by_h[h] for name, by_h in more.items()})
            for h, found in self.forecasts.items()
        }
        longest = max(self.horizons)
        whole = (
            tables[longest].notna().all(axis=1)
            & summed_ahead(proxy, longest).reindex(self.dates).notna()
        )
        if np.count_nonzero(whole) < MIN_DAYS // 2:
            return None
        by_horizon = {h: scored(table[whole], proxy, h) for h, table in tables.items()}
        return judged(by_horizon, self.reps, self.settings.seed)

    def _with_regressor(
        self, variance: pd.Series, realized: pd.Series | None
    ) -> dict[str, dict[int, pd.Series]]:
        """GARCH and HAR with the implied variance, where that leaves most of the days."""
        found = {}
        with collected() as notes:
            design = self.window, self.horizons, self.settings.seed
            if study := garch_with_implied(self.returns, variance, *design):
                found[WITH_IMPLIED] = {h: f[WITH_IMPLIED] for h, f in study.forecasts.items()}
            if realized is not None:
                with suppress(InputError):  # too few days
                    days = longest_run(variance[realized.index]).index
                    found["HAR + Implied"] = har_forecasts(
                        realized[days], self.horizons, self.window, variance
                    )
        self.notes += notes
        covered = variance[self.dates].notna() & (
            realized is None or self.dates.isin(realized.index)
        )
        return {
            name: by_horizon
            for name, by_horizon in found.items()
            if by_horizon[max(self.horizons)].reindex(self.dates[covered]).notna().mean() > 0.5
        }


def showdowns(settings: Settings) -> dict[str, Showdown]:
    """The race on the book's series and, unless the user chose the sample, on Brent if present."""
    return {
        sample.name: Showdown(settings, sample, own_proxy=not place)
        for place, sample in enumerate(samples(settings, "2009"))
    }


def samples(settings: Settings, start: str | None) -> list[Sample]:
    """The book's series from `start` and, unless the user chose the sample, Brent if present."""
    if settings.own_sample:
        return [load_sample(settings, settings.start, settings.end)]
    main = load_sample(settings, start, None)
    brent = (
        None if settings.quick else folder_sample(settings, "brent-spot.csv", "Brent", start, None)
    )
    return [main] if brent is None else [main, brent]
