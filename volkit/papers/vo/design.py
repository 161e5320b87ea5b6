"""The design of Vo (2009): weekly returns, three latent models, and ten-week forecasts."""

from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from volkit.data.returns import log_returns
from volkit.errors import NotApplicableError, collected
from volkit.forecasting.rolling import rolling_forecast
from volkit.models.estimation import fit
from volkit.models.latent import spec
from volkit.models.latent.evidence import Evidence
from volkit.models.latent.maximum import maximize
from volkit.models.latent.posterior import Posterior
from volkit.models.latent.sampling import sample
from volkit.report.sample import paper_sample
from volkit.report.settings import Settings

LATENT = list(spec.LATENT_MODELS)
CONSTANT = "Constant"
AHEAD, MIN_WEEKS, WEEKS_A_YEAR = 10, 150, 52
PAPER_BREAK = "1999-01-08"
# Of the priors that we tried, the kindest to regimes: each is expected to last a year or more.
LASTING = {"p11": (50.0, 1.0), "p22": (50.0, 1.0)}
SHORT_EVIDENCE = 700  # proposals, for a short run

SYMBOLS = {"m": "m", "beta": "β", "mu": "μ", "mu_0": "μ₀", "mu_1": "μ₁", "phi": "φ", "sigma": "σ"}
SYMBOLS |= {"sigma_0": "σ₀", "sigma_1": "σ₁", "p11": "p₁₁", "p22": "p₂₂"}


# The episodes that Vo names, with the dates that we give them.
EVENTS = {
    "1986 price collapse": ("1986-01", "1986-08"),
    "Gulf War": ("1990-08", "1991-02"),
    "Cold winter": ("1996-01", "1996-04"),
    "Asian crisis": ("1997-07", "1998-12"),
    "11 September": ("2001-09", "2001-11"),
    "Iraq war": ("2003-03", "2003-04"),
}


class Weekly:
    """Attributes:

    prices: the weekly means of the daily prices, for weeks that end on a Friday.
    returns: 5,200 times their log differences, up to the ten weeks that are kept back.
    all_returns: the same with those ten weeks.
    realized: each week's sum of squared daily returns, in squared percent.
    paper: whether this is the paper's own sample.
    """

    def __init__(self, settings: Settings) -> None:
        self.settings, self.seed = settings, settings.seed
        self.sample = paper_sample(settings, "1986-01-01", "2008-03-14")
        self.paper = not settings.own_sample and self.sample.is_wti
        means = self.sample.levels.resample("W-FRI").mean().dropna()
        if len(means) < MIN_WEEKS + AHEAD:
            raise NotApplicableError(
                f"It needs {MIN_WEEKS + AHEAD} weeks, and the sample has {len(means)}."
            )
        means = means.round(2) if self.paper else means  # as the publisher's weekly series is
        self.all_returns = WEEKS_A_YEAR * log_returns(means, last_price="accept")
        self.prices, self.returns = means.iloc[:-AHEAD], self.all_returns.iloc[:-AHEAD]
        self.realized = (
            (self.sample.returns**2).resample("W-FRI").sum().reindex(self.all_returns.index)
        )
        self._posteriors: dict[tuple[str, str], Posterior] = {}
        self._variances: dict[str, tuple[pd.DataFrame, pd.DataFrame]] = {}

    @property
    def options(self) -> dict[str, Any]:
        """The arguments that the book gives `vk.sample`."""
        brief = {"draws": 300, "warmup": 300} if self.settings.quick else {}
        asked = {"draws": self.settings.draws} if self.settings.draws else {}
        return {"seed": self.seed, "cache": True} | brief | asked

    @property
    def short_options(self) -> dict[str, Any]:
        """The same for a short run, such as one under another prior."""
        return self.options | {"draws": min(self.options.get("draws", 1000), 1000), "warmup": 400}

    @cached_property
    def parts(self) -> dict[str, pd.Series]:
        cut = (
            pd.Timestamp(PAPER_BREAK) if self.paper else self.returns.index[len(self.returns) // 2]
        )
        return {
            "Full sample": self.returns,
            "Subsample 1": self.returns[:cut],
            "Subsample 2": self.returns[self.returns.index > cut],
        }

    def posterior(self, model: str, part: str = "Full sample") -> Posterior:
        """`vk.sample`. What it would warn of stands in the result's `unconverged`."""
        if (model, part) not in self._posteriors:
            with collected():
                self._posteriors[model, part] = sample(self.parts[part], model, **self.options)
        return self._posteriors[model, part]

    def variances(self, part: str) -> tuple[pd.DataFrame, pd.DataFrame]:
        """Five models' variances in a part and for the ten weeks after it, in squared percent."""
        if part not in self._variances:
            self._variances[part] = self._estimated_variances(part)
        inside, ahead = self._variances[part]
        return inside.copy(), ahead.copy()

    def _estimated_variances(self, part: str) -> tuple[pd.DataFrame, pd.DataFrame]:
        returns = self.parts[part]
        garch, constant = fit(returns, "GARCH-N", mean="ar1"), ar1_residuals(returns).var()
        results: dict[str, Any] = {"GARCH": garch} | {m: self.posterior(m, part) for m in LATENT}
        inside = pd.DataFrame(
            {CONSTANT: constant}
            | {m: r.variance.iloc[1 - len(returns) :] for m, r in results.items()}
        )
        ahead = pd.DataFrame(
            {CONSTANT: constant} | {m: r.forecast(AHEAD) for m, r in results.items()}
        )
        ahead.index = self.all_returns.index[self.all_returns.index > returns.index[-1]][:AHEAD]
        return inside / WEEKS_A_YEAR**2, ahead / WEEKS_A_YEAR**2

    def accuracy(self, mismatched: bool = False) -> pd.DataFrame:
        """The paper's Table 6, by period, part and model.

        `mismatched` sets decimal variances *a year* against decimal variances *a week*.
        """
        tables = {}
        for part in self.parts:
            for period, variances in zip(
                ("In sample", "Ten weeks ahead"), self.variances(part), strict=True
            ):
                outcome = self.realized[variances.index]
                errors = (variances * (WEEKS_A_YEAR if mismatched else 1)).sub(outcome, axis=0)
                tables[period, part] = error_measures(errors / (1e4 if mismatched else 1))
        return pd.concat(dict(sorted(tables.items())))

    @cached_property
    def rolling(self) -> dict[int, pd.DataFrame]:
        """Forecasts for 1 and 10 weeks from each week of the second half, in squared percent.

        Each is scaled by its window's ratio of realized variance to squared weekly shocks.
        """
        window = max(len(self.all_returns) // 2, 100)
        refit = WEEKS_A_YEAR * (3 if self.settings.quick else 1)
        options: dict[str, Any] = dict(cache=True, mean="ar1", refit=refit, seed=self.seed)
        last = self.all_returns.index[-AHEAD]
        study = rolling_forecast(
            self.all_returns, ["GARCH-N", *LATENT], window, (1, AHEAD), end=last, **options
        )
        past = self.all_returns.rolling(window, min_periods=window - 1)
        shocks = (past.var() * (1 - past.corr(self.all_returns.shift()) ** 2)).shift()[study.dates]
        level = self.realized.rolling(window).mean().shift()[study.dates]
        return {
            h: pd.concat(
                [(h * level).rename(CONSTANT), found.mul(level / shocks, axis=0)], axis=1
            ).rename(columns={"GARCH-N": "GARCH"})
            for h, found in study.forecasts.items()
        }

    def evidence(self, model: str) -> Evidence:
        """`Posterior.marginal_likelihood`. What it would warn of stands in `effective_draws`."""
        with collected():
            draws = 500 if self.settings.quick else 4000 if model == "MSSV" else 1000
            return self.posterior(model).marginal_likelihood(draws, self.seed, cache=True)

    def maximum(self, model: str) -> pd.Series:
        """The likelihood's maximum near the posterior's centre."""
        return maximize(self.returns, model, [self.posterior(model).draws.median()], cache=True)


def ar1_residuals(returns: pd.Series) -> pd.Series:
    """From the least-squares regression of the return on a constant and its lag."""
    slope, constant = np.polyfit(returns.iloc[:-1], returns.iloc[1:], 1)
    return (returns - constant - slope * returns.shift()).iloc[1:]


def error_measures(errors: pd.DataFrame) -> pd.DataFrame:
    """MAE, RMSE, and Theil's U as the paper defines it: the ratio of MSEs to a constant's."""
    squared = (errors**2).mean()
    return pd.DataFrame(
        {
            "MAE": errors.abs().mean(),
            "RMSE": np.sqrt(squared),
            "Theil-U": squared / squared[CONSTANT],
        }
    )


def events_in(series: pd.Series) -> dict[str, pd.Series]:
    return {name: found for name, (a, b) in EVENTS.items() if len(found := series.loc[a:b])}
