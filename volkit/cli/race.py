"""The race behind `volkit compare`: a plan that suits the series, and its result."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from volkit.cli.price_file import step_name
from volkit.data.series import staleness
from volkit.data.spacing import periods_per_year
from volkit.errors import InputError, collected, counted, one_of, warn
from volkit.evaluation.combination import sound_members
from volkit.evaluation.confidence_set import ConfidenceSet, mcs
from volkit.evaluation.lasting import PeriodRanks, period_ranks
from volkit.evaluation.losses import LOSSES, losses
from volkit.evaluation.proxy import summed_ahead
from volkit.forecasting.rolling import rolling_forecast
from volkit.models.registry import MODELS

HISTORICAL, COMBINATION = "Historical", "Combination"
FIELD = (
    *("GARCH-N", "GARCH-t", "GJR-t", "GJR-skewt", "EGARCH-t", "CGARCH-t", "RiskMetrics-N"),
    *(HISTORICAL, COMBINATION),
)
SIZE = 0.1  # of the confidence set
USUAL_WINDOW, MIN_WINDOW = 1000, 100
MIN_SCORED, MAX_SCORED = 100, 10_000
# These bound the work for each model, whatever the length of the file.
_ESTIMATES, _SEARCHES, _RETURNS_FILTERED = 250, 100, 20_000_000
_STALE_ESTIMATES = 25  # on many equal prices searches stall, and take twenty times as long


@dataclass(frozen=True)
class Plan:
    """`scored` counts the forecasts, which end the series. `span` is the moving average's."""

    models: list[str]
    loss: str
    step: str
    horizon: int
    window: int
    every: int
    scored: int
    span: int
    stale: bool
    seed: int

    @property
    def length(self) -> int:
        """The returns that the race uses."""
        return self.window + self.scored + self.horizon - 1


@dataclass(frozen=True)
class Race:
    """The columns of `forecasts` and `losses` run from the best model to the worst."""

    plan: Plan
    forecasts: pd.DataFrame
    outcomes: pd.Series
    losses: pd.DataFrame
    confidence: ConfidenceSet
    periods: PeriodRanks
    notes: list[str]


def planned(
    returns: pd.Series, models: str | None, loss: str, horizon: int, window: int | None, seed: int
) -> Plan:
    field, loss = _field(models), one_of("loss", loss, LOSSES)
    n, step = len(returns), step_name(returns.index)
    shortest = 2 * MIN_WINDOW if any(name.startswith("MS-") for name in field) else MIN_WINDOW
    if window is not None and window < shortest:
        raise InputError(f"--window must be {shortest} or more for these models; got {window}.")
    # Ten separate outcomes are the fewest on which a confidence set means anything.
    fewest = max(MIN_SCORED, 10 * horizon)
    scoring, first = fewest + horizon - 1, window or shortest
    if n < first + scoring:
        flags = ["--window"] * (first > shortest) + ["--horizon"] * (horizon > 1)
        cure = f", or a shorter {' or '.join(flags)}" if flags else ""
        raise InputError(
            f"The series is too short to compare models. It has {counted(n, 'return')}, and a race "
            f"needs {first + scoring:,}: {first:,} to estimate the models, and {scoring:,} to "
            f"score them. Give a longer series{cure}."
        )
    window = window or max(min(USUAL_WINDOW, n // 2, n - scoring), shortest)
    # A short window is searched from many starts, where a long one climbs from the last.
    estimates = _SEARCHES if window < USUAL_WINDOW else max(_ESTIMATES * USUAL_WINDOW // window, 1)
    # Estimates that grow older than a tenth of the window would handicap the estimated models.
    affordable = min(MAX_SCORED, _RETURNS_FILTERED // window, estimates * (window // 10))
    scored = min(n - window - (horizon - 1), max(affordable, fewest))
    stale = bool(staleness(returns.iloc[-(window + scored + horizon - 1) :], window))
    every = math.ceil(scored / (min(estimates, _STALE_ESTIMATES) if stale else estimates))
    span = min({"week": 13, "month": 12, "quarter": 12, "year": 12}.get(step, 63), window)
    return Plan(field, loss, step, horizon, window, every, scored, span, stale, seed)


def _field(models: str | None) -> list[str]:
    if models is None:
        return list(FIELD)
    known = [*MODELS, HISTORICAL, COMBINATION]
    names = (one_of("model", name, known) for name in models.replace(",", " ").split())
    field = list(dict.fromkeys(names))
    if len(set(field) - {COMBINATION}) < 2:
        raise InputError(
            f"--models needs two or more besides {COMBINATION}, such as GARCH-t,GJR-t; "
            f"got {models!r}."
        )
    return field


def run_race(returns: pd.Series, plan: Plan) -> Race:
    used = returns.iloc[-plan.length :]
    # The models forecast the variance about a mean, and in monthly data that mean can matter.
    squares = (used - used.rolling(plan.window, min_periods=1).mean().shift(fill_value=0.0)) ** 2
    forecasts = _forecasts(used, squares, plan)
    outcomes = summed_ahead(squares, plan.horizon)
    scores = losses(forecasts, outcomes, plan.loss, check_units=False)
    scores = scores[scores.mean().sort_values(kind="stable").index]
    confidence = mcs(scores, SIZE, seed=plan.seed)
    with collected() as dropped:  # a short last period still counts in the race itself
        periods = _by_period(scores, plan)
    return Race(
        plan,
        forecasts.loc[scores.index, scores.columns],
        outcomes.loc[scores.index],
        scores,
        confidence,
        periods,
        [f"In the ranking by period only: {message}" for message in dropped],
    )


def _forecasts(returns: pd.Series, squares: pd.Series, plan: Plan) -> pd.DataFrame:
    rows = slice(plan.window, plan.window + plan.scored)
    estimated = [name for name in plan.models if name in MODELS]
    study = rolling_forecast(
        returns.iloc[: rows.stop],
        estimated,
        plan.window,
        plan.horizon,
        every=plan.every,
        seed=plan.seed,
    )
    forecasts = study.forecasts[plan.horizon]
    if HISTORICAL in plan.models:
        average = squares.rolling(plan.span).mean().shift().to_numpy()[rows]
        forecasts[HISTORICAL] = np.where(average > 0, plan.horizon * average, np.nan)
    # One model's gaps would cost every model those days.
    for name, missing in forecasts.isna().mean().items():
        if missing > 0.05:
            warn(f"{name} is left out: it has no forecast for {missing:.0%} of the {plan.step}s.")
            del forecasts[name]
    if forecasts.shape[1] < 2:
        raise InputError("Fewer than two models can forecast this series. Try others in --models.")
    if COMBINATION in plan.models:
        forecasts[COMBINATION] = sound_members(forecasts).mean(axis=1)
    return forecasts


def _by_period(scores: pd.DataFrame, plan: Plan) -> PeriodRanks:
    """Calendar periods of two years or more, if the sample holds four of them."""
    rows, per_year = max(50, 5 * plan.horizon), periods_per_year(scores.index)
    if isinstance(scores.index, pd.DatetimeIndex) and per_year >= 12:
        years = max(2, math.ceil(rows / per_year))
        if len(scores) >= 4 * years * per_year:
            return period_ranks(scores, years, seed=plan.seed)
    return period_ranks(scores, seed=plan.seed, count=min(max(len(scores) // rows, 2), 8))
