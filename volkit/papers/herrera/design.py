"""The forecasting race of Herrera, Hu and Pastor (2015), on whatever sample the settings select."""

import copy
import dataclasses
import os
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from volkit.data import datasets
from volkit.data.returns import log_returns
from volkit.data.series import checked_returns, day
from volkit.errors import InputError, collected
from volkit.evaluation.losses import loss_table, losses
from volkit.evaluation.proxy import daily_proxy, summed_ahead
from volkit.evaluation.switching import SwitchingTest, chp_test
from volkit.forecasting.rolling import Study, rolling_forecast
from volkit.models.estimation import fit
from volkit.models.registry import TWELVE, get_model
from volkit.models.results import Fit
from volkit.parallel import SCHEDULER_VARIABLE
from volkit.report.further_files import read_proxy
from volkit.report.sample import Sample, load_sample, span_of
from volkit.report.settings import Settings

MIN_WINDOW = 250
MIN_FORECASTS = 40
USUAL_FORECASTS = 504
MIN_COVERAGE = 0.9
AVERAGE, AVERAGE_DAYS = "Moving average", 63

_HERRERA = {
    "horizons": (1, 5, 21, 63),
    "models": TWELVE,
    "shared_nu": False,
    "benchmarks": ("EGARCH-t", "MS-GARCH-t"),
    "stability_loss": "QLIKE",
    "reps": 3000,
    "chp_reps": 1000,
}
DESIGNS: dict[str, dict[str, Any]] = {
    "herrera2015": _HERRERA,
    "pastor2016": _HERRERA
    | {
        "horizons": (1, 5, 22, 66),
        "shared_nu": True,
        "benchmarks": ("GARCH-t", "EGARCH-GED", "EGARCH-t", "MS-GARCH-t"),
        "stability_loss": "MSE1",
    },
    "quick": _HERRERA
    | {
        "horizons": (1, 5, 21),
        "models": ("GARCH-N", "GARCH-t", "EGARCH-t", "GJR-t", "MS-GARCH-t"),
        "reps": 500,
        "chp_reps": 99,
    },
}
PAPER_DATES: dict[str, dict[str, Any]] = {
    "herrera2015": {"start": "2003-07-01", "end": "2015-04-02", "split": "2013-01-01"},
    # Its 6,560 observations are returns, which run through 2012-01-03 and leave 251 forecasts.
    "pastor2016": {"start": "1986-01-02", "end": "2013-04-05", "split": "2012-01-04"},
}
PAPER_FORECASTS = {"herrera2015": 504, "pastor2016": 251}
PAPER_BLOCK = 2
QUICK_WINDOW, QUICK_FORECASTS = 1000, 126


@dataclass(frozen=True)
class Proxy:
    """What the forecasts are scored against."""

    daily: pd.Series
    realized: pd.Series | None  # the high-frequency measure, over all the days that it covers
    description: str
    notes: list[str]

    @property
    def label(self) -> str:
        return "squared daily returns" if self.realized is None else "realized variance"


class Race:
    """The design, checked at once, and its results, computed when they are first asked for.

    Attributes:
        returns: the whole sample, in percent.
        unconstrained, method, block: the papers' own ways to estimate, forecast and resample, if
            the design is one of theirs. Otherwise volkit's defaults.
        estimation: the `window` returns before the first forecast.
        dates: the days on which forecasts start.
    """

    def __init__(self, settings: Settings) -> None:
        self.settings = design = _with_preset(settings)
        self.sample: Sample = load_sample(design, design.start, design.end)
        self.returns = self.sample.returns
        self.horizons = sorted(design.horizons or ())
        self.models = list(design.models or ())
        self.shared_nu, self.seed, self.block = bool(design.shared_nu), design.seed, design.block
        self.unconstrained = _follows_a_paper(settings)
        self.method = "iterated" if self.unconstrained else "unbiased"
        self.reps, self.chp_reps = design.reps or 0, design.chp_reps or 0
        self.stability_loss = str(design.stability_loss)
        self.n_jobs = 1 if design.quick else -1
        # Other chapters keep the local cores busy, so the bootstrap spreads only over a cluster.
        self.chp_jobs = self.n_jobs if SCHEDULER_VARIABLE in os.environ else 1
        self.benchmarks = _benchmarks(settings, design)

        first, count, self.window = self._timeline(design)
        self.estimation = self.returns.iloc[first - self.window : first]
        self.dates = self.returns.index[first : first + count]
        self._scored = self.returns.iloc[first : first + count + max(self.horizons) - 1]
        checked_returns(self.estimation, MIN_WINDOW, "the race")
        self._fits: dict[str, Fit] = {}

    def _timeline(self, design: Settings) -> tuple[int, int, int]:
        """The position of the first forecast, the number of forecasts, and the window."""
        n, tail = len(self.returns), max(self.horizons) - 1
        least = max(MIN_FORECASTS, max(self.horizons) + 2, (design.block or 0) + 2)
        shortest, wanted = design.window or MIN_WINDOW, design.forecast_days
        if shortest < MIN_WINDOW:
            raise InputError(f"window must be at least {MIN_WINDOW}; got {shortest}.")
        if wanted is not None and wanted < least:
            raise InputError(
                f"forecast_days must be at least {least} for these horizons and block."
            )
        if n < shortest + (wanted or least) + tail:
            raise InputError(
                f"The sample is too short. {self.sample.name} has {n:,} returns "
                f"({self.sample.span}) "
                f"and the book needs {shortest + (wanted or least) + tail:,}: a window of "
                f"{shortest:,}, {wanted or least:,} days to forecast, and {tail:,} more to score "
                "the longest horizon. Use more data, or shorter horizons."
            )
        if design.split is None:
            usual = min(QUICK_FORECASTS if design.quick else USUAL_FORECASTS, (n - tail) // 4)
            first = n - tail - (wanted or min(max(usual, least), n - tail - shortest))
        else:
            first = int(self.returns.index.searchsorted(pd.Timestamp(design.split)))
            latest = n - tail - (wanted or least)
            if not shortest <= first <= latest:
                raise InputError(
                    f"split ({design.split}) must lie between {day(self.returns.index[shortest])} "
                    f"and {day(self.returns.index[latest])}: {shortest:,} returns must come before "
                    f"it, and {n - latest:,} from it on."
                )
        count = wanted or min(n - tail - first, max(QUICK_FORECASTS, least) if design.quick else n)
        return first, count, design.window or min(first, QUICK_WINDOW if design.quick else first)

    @property
    def single_regime(self) -> list[str]:
        return [name for name in self.models if get_model(name).regimes == 1]

    @property
    def switching(self) -> list[str]:
        return [name for name in self.models if get_model(name).regimes > 1]

    @property
    def contenders(self) -> list[str]:
        """The models whose losses are followed over time: the benchmarks and a plain GARCH."""
        chosen = [name for name in self.models if name in (*self.benchmarks, "GARCH-t")]
        return chosen if len(chosen) > 1 else self.models[:4]

    def reference(self, horizon: int) -> str:
        """The contender that the others are measured against: the dissertation takes the best."""
        if self.settings.preset != "pastor2016" and self.benchmarks[-1] in self.contenders:
            return self.benchmarks[-1]
        return str(self.losses(horizon, self.stability_loss)[self.contenders].mean().idxmin())

    @cached_property
    def paper(self) -> str | None:
        """The paper whose very sample and design this is, if any."""
        for paper, dates in PAPER_DATES.items():
            theirs, design = (
                log_returns(datasets.wti())[dates["start"] : dates["end"]],
                DESIGNS[paper],
            )
            if (
                theirs.index.equals(self.returns.index)
                and np.allclose(theirs, self.returns, atol=1e-6)
                and self.dates.equals(theirs[dates["split"] :].index[: PAPER_FORECASTS[paper]])
                and self.estimation.index[0] == theirs.index[0]
                and (tuple(self.horizons), self.shared_nu)
                == (design["horizons"], design["shared_nu"])
                and set(self.models) == set(design["models"])
            ):
                return paper
        return None

    @cached_property
    def proxy(self) -> Proxy:
        with collected() as notes:
            realized, description = read_proxy(self.settings, self.sample)
            covered = 0.0 if realized is None else self._scored.index.isin(realized.index).mean()
            if realized is not None and covered < MIN_COVERAGE:
                lack = (
                    f"The realized variance ({span_of(realized)}) covers {covered:.0%} of the days "
                    f"to be scored ({span_of(self._scored)}), and {MIN_COVERAGE:.0%} are needed."
                )
                if self.settings.proxy != "auto":
                    raise InputError(f"{lack} Move split and end, or set proxy to 'squared'.")
                notes.append(lack)
                realized = None
            daily = daily_proxy(self._scored, realized)
        return Proxy(daily, realized, "" if realized is None else description, notes)

    def fit(self, model: str) -> Fit:
        """`vk.fit` on the first window. What it would warn of stands in the fit's `notes`."""
        if model not in self._fits:
            with collected():
                found = fit(
                    self.estimation,
                    model,
                    shared_nu=self.shared_nu,
                    seed=self.seed,
                    unconstrained=self.unconstrained,
                )
            self._fits[model] = found
        return self._fits[model]

    @cached_property
    def study(self) -> Study:
        return self.roll(self.models)

    def roll(self, models: list[str], **options: Any) -> Study:
        """`vk.rolling_forecast` with this design."""
        return rolling_forecast(
            self.returns,
            models,
            self.window,
            self.horizons,
            self.dates[0],
            self.dates[-1],
            n_jobs=self.n_jobs,
            cache=True,
            shared_nu=self.shared_nu,
            seed=self.seed,
            method=self.method,
            unconstrained=self.unconstrained,
            **options,
        )

    def target(self, horizon: int) -> pd.Series:
        """The proxy, summed over the days that each forecast covers."""
        return summed_ahead(self.proxy.daily, horizon)[self.dates]

    def losses(self, horizon: int, loss: str) -> pd.DataFrame:
        """`vk.losses` at one horizon. The days that R2LOG leaves out are `zero_days`."""
        with collected():
            return losses(
                self.study.forecasts[horizon], self.target(horizon), loss, check_units=False
            )

    def loss_table(self, horizon: int) -> pd.DataFrame:
        with collected():
            return loss_table(
                self.study.forecasts[horizon],
                self.target(horizon),
                independent=True,
                check_units=False,
            )

    def scale(self) -> float:
        """The factor of the paper's footnote 12, which gives the proxy the returns' variance."""
        return float(self._scored.var(ddof=0) / self.proxy.daily.mean())

    def rescored(
        self, forecasts: dict[int, pd.DataFrame] | None = None, scale: float = 1
    ) -> "Race":
        """This race with some forecasts replaced or added, or with its proxy multiplied."""
        other = copy.copy(self)
        vars(other).pop("widened", None)
        other.proxy = dataclasses.replace(self.proxy, daily=scale * self.proxy.daily)
        if forecasts is not None:
            joined = {
                h: own.assign(**forecasts.get(h, {})) for h, own in self.study.forecasts.items()
            }
            other.study = dataclasses.replace(self.study, forecasts=joined)
        return other

    @cached_property
    def widened(self) -> "Race":
        """This race with two rules that estimate nothing: RiskMetrics, and a moving average."""
        recent = (self.returns**2).rolling(AVERAGE_DAYS).mean().shift()[self.dates]
        return self.rescored(
            {
                h: found.set_axis(["RiskMetrics"], axis=1).assign(
                    **{AVERAGE: h * recent.where(recent > 0)}
                )
                for h, found in self.roll(["RiskMetrics-N"]).forecasts.items()
            }
        )

    def zero_days(self, horizon: int) -> int:
        return int((self.target(horizon) == 0).sum())

    def chp(self, **options: Any) -> SwitchingTest:
        """`vk.chp_test` on the first window."""
        options.setdefault("n_jobs", self.chp_jobs)
        return chp_test(self.estimation, reps=self.chp_reps, seed=self.seed, cache=True, **options)


def _follows_a_paper(settings: Settings) -> bool:
    return settings.preset in PAPER_DATES or not (
        settings.own_sample or settings.split or settings.quick
    )


def _with_preset(settings: Settings) -> Settings:
    """Fill what the user left open. A paper's dates apply if it is named, or nothing is."""
    defaults = dict(DESIGNS[settings.preset or "herrera2015"])
    paper = settings.preset if settings.preset in PAPER_DATES else None
    if paper or not (settings.own_sample or settings.split):
        defaults |= PAPER_DATES[paper or "herrera2015"]
        if settings.quick:
            del defaults["split"]
        elif not (settings.split or settings.end or settings.horizons):
            defaults["forecast_days"] = PAPER_FORECASTS[paper or "herrera2015"]
    if _follows_a_paper(settings):
        defaults["block"] = PAPER_BLOCK
    left_open = {name: value for name, value in defaults.items() if getattr(settings, name) is None}
    return dataclasses.replace(settings, **left_open)


def _benchmarks(settings: Settings, design: Settings) -> list[str]:
    models = design.models or ()
    if absent := [name for name in settings.benchmarks or () if name not in models]:
        raise InputError(f"The benchmark {absent[0]} is not among the models: {', '.join(models)}.")
    return [name for name in design.benchmarks or () if name in models] or [models[0]]
