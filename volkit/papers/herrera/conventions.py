"""What the two papers do not state and their printed figures imply. All of it is inference."""

from functools import cached_property, lru_cache

import numpy as np
import pandas as pd

from volkit.data import datasets
from volkit.data.returns import log_returns
from volkit.errors import collected
from volkit.forecasting.rolling import Study
from volkit.models.estimation import fit
from volkit.models.results import Fit
from volkit.papers.herrera.design import Race
from volkit.papers.herrera.printed import printed_params
from volkit.report.scorecard import Convention, printed_values
from volkit.report.text import days

START = "no-omega"
FIRST_RETURN, LAST_RETURN = "2003-07-02", "2013-01-03"
PROXY_LEVEL = 1.1

FIRST_VARIANCE = Convention(
    "a first variance without ω",
    "The first variance is 1/(1 − α − β) in each regime, and 1/(1 − α/2 − γ/2 − β) in GJR; EGARCH "
    "starts from the sample variance. MS-GARCH takes the maximum at the printed estimates.",
    0,
    (
        "the long-run variance, with ω",
        "two other denominators in GJR",
        "three other recursions for MS-GARCH's forecasts",
        "eleven other pairings of forecast days and proxy days",
    ),
    tried=18,
)
SHIFTED_SAMPLE = Convention(
    "a first variance without ω, on a slightly later sample",
    f"The first variance lacks ω, and the returns run from {FIRST_RETURN} to {LAST_RETURN}.",
    2,
    ("every other span within four days of the stated one", "a zero return on any one holiday"),
    tried=421,
)
OUTER_PRODUCT = Convention(
    "standard errors from the outer product of the scores",
    "They are taken at the estimates that the inferred start and sample give.",
    0,
    ("the sandwich",),
)
FLAT_EGARCH = Convention(
    "EGARCH forecasts that collapse toward a constant",
    "The forecast for the first day is the square root of the model's, and each later day applies "
    "the recursion to the square root of the day before. Ranks take the other models as started "
    "without ω.",
    0,
    (
        "a constant daily variance of 1, 1.05, 1.1, 1.2, 1.3 or 1.4",
        "the root from the second day on",
        "the root of each finished forecast",
        "no ω",
        "α in place of β",
        "β + γ in place of β",
        "a flipped asymmetry",
        "no centring of the shock's size",
        "swapped coefficients",
    ),
    tried=15,
)
SIDES_OF_ROOTS = Convention(
    "directions taken from standard deviations",
    "Forecast and proxy are compared with their means after taking square roots. The forecasts "
    "are those of the other conventions.",
    0,
    ("logarithms", "medians in place of means", "changes from day to day"),
)
HIGHER_PROXY = Convention(
    "a first variance without ω, and a proxy a tenth higher",
    "The dissertation's proxy adds each night's squared return. Ours is multiplied by "
    f"{PROXY_LEVEL}, and the first variance lacks ω.",
    1,
    (
        "a factor of 1.3",
        "the factor that gives the returns' variance",
        "a mix with a quarter, a half or all of the squared return",
        "the proxy moved by one of three lags",
    ),
    tried=9,
)


class Inference:
    """A paper's race, run under the inferred conventions."""

    def __init__(self, race: Race) -> None:
        self.race, self.of_2015 = race, race.paper == "herrera2015"
        wti = log_returns(datasets.wti())
        self.estimation = wti[FIRST_RETURN:LAST_RETURN] if self.of_2015 else race.estimation
        self._printed = {model: printed_params(race, model) for model in race.switching}
        self._fits: dict[str, Fit] = {}

    def fit(self, model: str) -> Fit:
        if model not in self._fits:
            with collected():
                self._fits[model] = fit(
                    self.estimation,
                    model,
                    shared_nu=self.race.shared_nu,
                    initial_variance=START,
                    starting_values=self._printed.get(model),
                    seed=self.race.seed,
                    unconstrained=True,
                )
        return self._fits[model]

    def for_estimate(self, row: str) -> Convention:
        if row.endswith("s.e."):
            return OUTER_PRODUCT
        return SHIFTED_SAMPLE if self.of_2015 else FIRST_VARIANCE

    def for_forecast(self, model: str, measure: str) -> Convention:
        if not self.of_2015:
            return HIGHER_PROXY
        if measure in ("SR", "DA"):
            return SIDES_OF_ROOTS
        flat = model.startswith("EGARCH") or measure.endswith("rank")
        return FLAT_EGARCH if flat else FIRST_VARIANCE

    @cached_property
    def followed(self) -> Race:
        """The race in which MS-GARCH stays at the maximum of the printed estimates."""
        study = self.race.roll(self.race.switching, starting_values=self._printed)
        return self.race.rescored(study.forecasts)

    @cached_property
    def started(self) -> Race:
        """The same, with the first variance that lacks omega."""
        race = self.race
        study = race.roll(race.models, initial_variance=START, starting_values=self._printed)
        return race.rescored(study.forecasts)

    @cached_property
    def whole(self) -> Race:
        """The race under all the conventions."""
        if self.of_2015:
            return self.started.rescored(collapsed_egarch(self.race.study))
        return self.started.rescored(scale=PROXY_LEVEL)

    def stages(self, horizon: int) -> pd.DataFrame:
        """Mean QLIKE from the printed table to ours, with one convention less in each column."""
        printed = printed_values(str(self.race.paper)).items()
        table = {"Printed": {m: v for (_, m, c), v in printed if c == f"QLIKE, {days(horizon)}"}}
        races = {
            "All conventions": self.whole,
            "EGARCH as described": self.started,
            "Usual first variance": self.followed,
            "Highest maximum": self.race,
        }
        means = {name: race.losses(horizon, "QLIKE").mean() for name, race in races.items()}
        return pd.DataFrame(table | means)


@lru_cache(maxsize=2)
def inferred(race: Race) -> Inference:
    return Inference(race)


def collapsed_egarch(study: Study) -> dict[int, pd.DataFrame]:
    """A study's EGARCH forecasts, had each step been handed a standard deviation for a variance."""
    models = [model for model in study.models if model.startswith("EGARCH")]
    fits = study.fits.pivot(index="date", columns="model", values=["omega", "beta"])
    log_variance, totals = np.log(study.forecasts[1][models]) / 2, {}
    total = 0 * log_variance
    for step in range(1, max(study.horizons) + 1):
        totals[step] = total = total + np.exp(log_variance)
        log_variance = fits["omega"][models] + fits["beta"][models] * log_variance / 2
    return {horizon: totals[horizon] for horizon in study.horizons}
