"""The race over all the years at hand, and the variations of it that advice must survive."""

from functools import cached_property
from itertools import combinations

import numpy as np
import pandas as pd

from volkit.data import tags
from volkit.errors import NotApplicableError, collected
from volkit.evaluation.lasting import PeriodRanks, days_needed, period_ranks
from volkit.evaluation.losses import losses
from volkit.evaluation.proxy import daily_proxy, summed_ahead
from volkit.forecasting.rolling import Study, rolling_forecast
from volkit.papers.after import design
from volkit.papers.after.design import MIN_DAYS, NEWCOMERS, WINDOW, WITH_IMPLIED, Standings, scored
from volkit.report.further_files import read_proxy
from volkit.report.sample import Sample
from volkit.report.settings import Settings

FIRST_DAY, YEAR, PERIOD_YEARS = "1990-01-01", 252, 2
FIELD = ["GARCH-N", "GARCH-t", "GARCH-GED", "EGARCH-t", "GJR-t", *NEWCOMERS, "MS-GARCH-t"]
BRIEF_FIELD, BRIEF_YEARS = ["GARCH-t", "EGARCH-t", "GJR-t"], 8
WINDOWS = WINDOW, 2 * WINDOW, 4 * WINDOW
AS_DESIGNED, REALIZED = ("", "As designed"), "Realized variance"

# The dates are ours: the months in which each shook the price of oil most.
CRISES = {
    "the Gulf War": ("1990-08", "1991-02"),
    "11 September": ("2001-09", "2001-11"),
    "the financial crisis": ("2008-09", "2009-03"),
    "the 2014 price collapse": ("2014-11", "2016-02"),
    "the pandemic": ("2020-03", "2020-05"),
    "the invasion of Ukraine": ("2022-02", "2022-03"),
}


class LongRace:
    """The race on one series.

    Attributes:
        dates: the days on which forecasts start; all horizons and windows share them.
        windows: their lengths. One that the data cannot yet fill holds all the days so far.
    """

    def __init__(self, settings: Settings, sample: Sample, own_proxy: bool = True) -> None:
        self.settings, self.sample, self.returns = settings, sample, sample.returns
        self.horizons = sorted(settings.horizons or (1, 5, 21, 63))
        self.reps, self._own_proxy = settings.reps or (300 if settings.quick else 1000), own_proxy
        stop = len(self.returns) - max(self.horizons) + 1
        first = max(int(self.returns.index.searchsorted(pd.Timestamp(FIRST_DAY))), WINDOW)
        if settings.quick:
            first = max(stop - BRIEF_YEARS * YEAR, WINDOW)
        if stop - first < (needed := 4 * max(MIN_DAYS, 2 * max(self.horizons))):
            raise NotApplicableError(
                f"The long race needs {first + needed + max(self.horizons):,} returns, and the "
                f"sample has {len(self.returns):,}."
            )
        self.dates, self._first, self.window = self.returns.index[first:stop], first, WINDOW
        self.models = list(settings.models or (BRIEF_FIELD if settings.quick else FIELD))
        self.windows = [w for w in WINDOWS if w // 2 + MIN_DAYS < stop]
        self.notes: list[str] = []
        self._forecasts: dict[int, dict[int, pd.DataFrame]] = {}
        self._losses: dict[tuple[int, int, str], pd.DataFrame] = {}
        self._periods: dict[tuple[int, int], PeriodRanks] = {}

    def _roll(self, window: int, dates: pd.Index, expanding: bool = False) -> Study:
        design = window, self.horizons, dates[0], dates[-1], 1 if self.settings.quick else -1, True
        with collected() as notes:
            study = rolling_forecast(
                self.returns,
                [*self.models, "RiskMetrics-N"],
                *design,
                expanding=expanding,
                seed=self.settings.seed,
            )
        kind = "A growing window" if expanding else f"The window of {window:,}"
        self.notes += [f"{kind}: {note}" for note in notes]
        return study

    @cached_property
    def study(self) -> Study:
        """That of the main window."""
        return self._roll(WINDOW, self.dates)

    @cached_property
    def _growing(self) -> Study:
        """For the days before the longest window is full."""
        return self._roll(self._first, self.dates[: max(self.windows) - self._first], True)

    def forecasts(self, window: int = WINDOW) -> dict[int, pd.DataFrame]:
        if window not in self._forecasts:
            early = max(window - self._first, 0)
            parts = [(self._growing, self.dates[:early])] if early else []
            if len(late := self.dates[early:]):
                parts.append((self.study if window == WINDOW else self._roll(window, late), late))
            field = {h: pd.concat([s.forecasts[h].loc[d] for s, d in parts]) for h in self.horizons}
            self._forecasts[window] = whole = {
                h: design.whole_field(tags.with_horizon(own, h), self.returns, h)
                for h, own in field.items()
            }
            self.notes += [f"The window of {window:,}: {note}" for note in design.failures(whole)]
        return self._forecasts[window]

    def losses(self, horizon: int, window: int = WINDOW, loss: str = "QLIKE") -> pd.DataFrame:
        """Against summed squared returns."""
        if (key := (horizon, window, loss)) not in self._losses:
            forecasts = self.forecasts(window)[horizon]
            self._losses[key] = scored(forecasts, self.returns**2, horizon, loss)
        return self._losses[key].copy()

    def _judged(self, by_horizon: dict[int, pd.DataFrame]) -> Standings | None:
        return design.judged(by_horizon, self.reps, self.settings.seed)

    @cached_property
    def standings(self) -> Standings:
        found = self._judged({h: self.losses(h) for h in self.horizons})
        if found is None:
            raise NotApplicableError("Too few days have a forecast from every model.")
        return found

    @cached_property
    def spans(self) -> list[tuple[pd.Timestamp, pd.Timestamp]]:
        """The first and last day of each of `periods`."""
        if self._equal_periods:
            rows = np.array_split(np.arange(len(self.dates)), self._equal_periods)
            return [(self.dates[part[0]], self.dates[part[-1]]) for part in rows]
        years = (
            (label[:4], label[:4] if len(label) == 4 else str(int(label[:4]) + PERIOD_YEARS - 1))
            for label in self.periods(self.horizons[0]).ranks.index
        )
        parts = (self.dates[self.dates.slice_indexer(*pair)] for pair in years)
        return [(part[0], part[-1]) for part in parts]

    @property
    def _equal_periods(self) -> int | None:
        return 4 if len(self.dates) < 4 * PERIOD_YEARS * YEAR - YEAR else None

    def periods(self, horizon: int, window: int = WINDOW) -> PeriodRanks:
        """Two-year periods, or four equal ones where the years are few."""
        if (key := (horizon, window)) not in self._periods:
            found, seed = self.losses(horizon, window), self.settings.seed
            with collected():  # a short first or last period is left out, as the chapter says
                ranked = period_ranks(found, PERIOD_YEARS, seed=seed, count=self._equal_periods)
            self._periods[key] = ranked
        return self._periods[key]

    def window_effects(self) -> pd.DataFrame:
        """What each longer window adds to each estimated model's mean QLIKE: a column a horizon."""

        def means(window: int) -> pd.DataFrame:
            return pd.DataFrame({h: self.losses(h, window).mean() for h in self.horizons})

        effects = {window: means(window) - means(WINDOW) for window in self.windows[1:]}
        return pd.concat({w: found.filter(self.models, axis=0) for w, found in effects.items()})

    def years_needed(self, horizon: int) -> pd.Series:
        """For each pair of single models, the years of forecasts that would tell them apart."""
        found = self.losses(horizon).drop(columns=design.MEANS)
        pairs = combinations(found.columns, 2)
        return pd.Series({(a, b): days_needed(found[a], found[b]) / YEAR for a, b in pairs})

    @cached_property
    def crises(self) -> dict[str, pd.Series]:
        """Whether each day lies in the crisis, for those within the race."""
        days = self.returns.index.to_series()
        found = {name: days.isin(days[first:last]) for name, (first, last) in CRISES.items()}
        return {name: inside for name, inside in found.items() if inside[self.dates].any()}

    @cached_property
    def any_crisis(self) -> pd.Series:
        days = pd.DataFrame(self.crises, self.returns.index)
        return days.any(axis=1)

    def _other_proxies(self) -> dict[tuple[str, str], dict[int, pd.DataFrame]]:
        forecasts = self.forecasts()
        with collected():
            found = {
                ("Proxy", "Squared return over the horizon"): {
                    h: losses(f, summed_ahead(self.returns, h) ** 2, check_units=False)
                    for h, f in forecasts.items()
                }
            }
            realized = read_proxy(self.settings, self.sample)[0] if self._own_proxy else None
            if realized is not None and self.dates.isin(realized.index).sum() >= MIN_DAYS:
                returns = self.returns[realized.index[0] : realized.index[-1]]
                years = f"{returns.index[0].year}\u2013{returns.index[-1].year}"
                for key, daily in [
                    (("Proxy", f"{REALIZED}, {years}"), daily_proxy(returns, realized)),
                    (("Years", f"Only {years}"), returns**2),
                ]:
                    found[key] = {h: scored(f, daily, h) for h, f in forecasts.items()}
        return found

    @cached_property
    def variations(self) -> dict[tuple[str, str], Standings]:
        """The standings by kind of variation and its name, each with one thing changed."""
        found = {
            ("Window", f"{window:,} days"): {h: self.losses(h, window) for h in self.horizons}
            for window in self.windows[1:]
        }
        found["Loss", "MSE2"] = {h: self.losses(h, loss="MSE2") for h in self.horizons}
        found |= self._other_proxies()
        usual = {h: self.losses(h) for h in self.horizons}
        for name, inside in self.crises.items():
            found["Crisis", f"Without {name}"] = _without(usual, inside)
        if len(self.crises) > 1:
            found["Crisis", "Without any of these"] = _without(usual, self.any_crisis)
        results = {key: self._judged(by_horizon) for key, by_horizon in found.items()}
        return {AS_DESIGNED: self.standings} | {key: s for key, s in results.items() if s}

    @cached_property
    def with_implied(self) -> list[tuple[Standings, Standings | None]]:
        """The race with implied volatility on all of its days, and then with a GARCH that uses it.

        Each is paired with the same race without the crises.
        """
        implied = design.implied_of(self.settings, self.sample) if self._own_proxy else None
        if implied is None:
            return []
        variance = design.daily_variance(implied, self.returns.index)
        if np.count_nonzero(variance[self.dates].notna()) < MIN_DAYS:
            return []
        alone = {h: f.assign(Implied=h * variance.shift()) for h, f in self.forecasts().items()}
        with collected() as notes:
            rest = WINDOW, self.horizons, self.settings.seed
            study = design.garch_with_implied(self.returns, variance, *rest)
        self.notes += notes
        fields = [alone]
        if study and self.dates.isin(study.dates).sum() >= MIN_DAYS:
            fields.append({h: f.join(study.forecasts[h][WITH_IMPLIED]) for h, f in alone.items()})
        results = []
        for field in fields:
            own = {h: scored(f, self.returns**2, h) for h, f in field.items()}
            if whole := self._judged(own):
                calm = self._judged(_without(own, self.any_crisis))
                results.append(
                    (whole, calm if calm and len(calm.dates) < len(whole.dates) else None)
                )
        return results


def _without(by_horizon: dict[int, pd.DataFrame], inside: pd.Series) -> dict[int, pd.DataFrame]:
    """The losses of the forecasts that cover none of these days."""
    return {h: f[summed_ahead(inside, h)[f.index] == 0] for h, f in by_horizon.items()}


def long_races_if_any(settings: Settings) -> dict[str, LongRace]:
    """For pages that can do with the closing race alone, where the sample is short."""
    try:
        return long_races(settings)
    except NotApplicableError:
        return {}


def long_races(settings: Settings) -> dict[str, LongRace]:
    """The race on the book's series and, unless the user chose the sample, on Brent if present."""
    return {
        sample.name: LongRace(settings, sample, own_proxy=not place)
        for place, sample in enumerate(design.samples(settings, None))
    }
