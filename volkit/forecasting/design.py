"""One model's part in a rolling study: the job that a worker process runs."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from volkit.cache import Arrays, CacheOption, cached
from volkit.errors import InputError, whole_number
from volkit.forecasting.entrants import Entrant, roll_entrant
from volkit.forecasting.latent import forecast_latent, latent_outlook
from volkit.forecasting.replay import Replay
from volkit.forecasting.schedule import Advance, Schedule, unwatched
from volkit.forecasting.trails import FAILED, STATUS_NAMES
from volkit.forecasting.windows import estimate_windows
from volkit.models.base import Model
from volkit.models.garch.first_variance import start_code
from volkit.models.garch.risk import Outlook
from volkit.models.kernels.compiled import Array
from volkit.models.latent import spec
from volkit.models.plausibility import Experience
from volkit.models.registry import get_model
from volkit.models.search.maxima import NO_REGRESSOR


@dataclass(frozen=True)
class Design:
    window: int
    horizons: list[int]
    method: str
    mean: str
    shared_nu: bool
    refit: int
    seed: int
    cache: CacheOption
    initial_variance: str | float = "sample"
    every: int = 1
    expanding: bool = False
    unconstrained: bool = False

    @property
    def schedule(self) -> Schedule:
        return Schedule(self.window, self.every, self.expanding)

    def model(self, name: str, has_regressor: bool = False) -> Model:
        return get_model(name, self.shared_nu, self.mean, has_regressor, self.unconstrained)

    def check(self, name: str, regressor: Array = NO_REGRESSOR, days: int = 1) -> None:
        """Refuse before the work what would be refused after it."""
        what = f"The window for {name}"
        if name in spec.LATENT_MODELS:
            for size in (self.window, self.window + (days - 1) * self.expanding):
                whole_number(what, size, spec.MIN_OBSERVATIONS, spec.MAX_OBSERVATIONS)
            if self.initial_variance != "sample":
                raise InputError(
                    f"{name} has no first variance to set, so it takes no initial_variance."
                )
            return
        model = self.model(name, bool(len(regressor)))
        whole_number(what, self.window, model.min_observations)
        start_code(self.initial_variance, model)
        model.regressor_term(regressor)


@dataclass(frozen=True)
class Rolled:
    totals: Array  # the summed forecasts, a column per horizon
    columns: Arrays  # of `study.fits`
    outlook: Outlook | None = None
    replay: Replay | None = None
    broken: int = 0  # the windows that converged, and whose forecast then overflowed or vanished
    held: np.ndarray | bool = False  # by day


def roll(
    design: Design,
    name: str | Entrant,
    returns: Array | pd.Series,
    origin: Array | None,
    regressor: Array = NO_REGRESSOR,
    advance: Advance = unwatched,
) -> Rolled:
    if isinstance(name, Entrant):
        return _roll_outside(design, name, pd.Series(returns), advance)
    values, regressor = np.array(returns), np.array(regressor)  # a worker's may be read-only
    if name in spec.LATENT_MODELS:
        return _roll_latent(design, name, values, advance)
    model, schedule = design.model(name, bool(len(regressor))), design.schedule
    found = cached(
        design.cache,
        name,
        np.append(values, regressor),
        (
            model.names,
            model.space.labels,
            schedule,
            design.seed,
            start_code(design.initial_variance, model),
            None if origin is None else origin.tolist(),
        ),
        lambda: estimate_windows(
            model,
            values,
            design.window,
            design.seed,
            origin,
            design.initial_variance,
            design.every,
            design.expanding,
            regressor,
            advance,
        ),
    )
    theta = found["theta"]
    replay = Replay(model, values, regressor, schedule, theta, found["state"], found["start"])
    totals, state, held = _forecasts(replay, design)
    usable = _blank_unusable(totals)
    status = np.where(usable, found["status"], FAILED)
    columns = {
        "loglik": found["loglik"],
        "converged": status != FAILED,
        "status": STATUS_NAMES[status],
        "at_bound": found["at_bound"],
        "near_tie": found["near_tie"],
        "degenerate": np.array([bool(model.degeneracy(row)) for row in theta]),
    }
    estimates = dict(zip(model.names, model.relabel(theta)[:, model.space.free].T, strict=True))
    state = np.where(np.isfinite(totals[:, :1]), state, np.nan)
    outlook = model.outlook(theta, state, values[design.window - 1 :])
    broken = int(np.count_nonzero(status != found["status"]))
    return Rolled(totals, columns | estimates, outlook, replace(replay, state=state), broken, held)


def _forecasts(replay: Replay, design: Design) -> tuple[Array, Array, np.ndarray]:
    """The summed forecasts, the states that they set out from, and whether either was held."""
    model, state = replay.model, replay.state.copy()
    ahead = model.holding_regressor(replay.theta, replay.regressor[design.window - 1 :])
    totals, held = np.full((len(state), len(design.horizons)), np.nan), np.zeros(len(state), bool)
    days = np.flatnonzero(np.isfinite(state[:, 0]))
    if not len(days):
        return totals, state, held
    daily = replace(design.schedule, every=1).bounds(len(replay.returns))
    seen = Experience.of(replay.returns, daily[days]) if model.held_to_sample else None
    if seen:
        state[days] = seen.held_states(state[days], model.exponential)
        held[days] = state[days, 0] != replay.state[days, 0]
    with np.errstate(all="ignore"):  # a failed window may have no variance, and then no forecast
        steps = own = model.forecast(
            ahead[days],
            state[days],
            max(design.horizons),
            design.method,
            lambda row: replay.raw_residuals(int(days[row])),
        )
        if seen:
            steps = seen.held_steps(own, model.has_regressor)
            held[days] |= ((steps < own) | (steps > own)).any(axis=1)
        steps[~(steps > 0)] = np.nan
        totals[days] = steps.cumsum(axis=1)[:, np.subtract(design.horizons, 1)]
    return totals, state, held


def _blank_unusable(totals: Array) -> np.ndarray:
    """A forecast that overflows, or vanishes, is a failure even where the search converged."""
    totals[~(np.isfinite(totals) & (totals > 0))] = np.nan
    return np.asarray(np.isfinite(totals).all(axis=1))


def _columns(loglik: Array, status: np.ndarray) -> Arrays:
    """Those of `study.fits`, for a model whose maxima volkit does not search."""
    flags = dict.fromkeys(("at_bound", "near_tie", "degenerate"), np.zeros(len(status), bool))
    return {"loglik": loglik, "converged": status != "failed", "status": status} | flags


def _roll_latent(design: Design, name: str, returns: Array, advance: Advance) -> Rolled:
    settings = design.window, design.horizons, design.refit, design.seed, design.expanding
    found = cached(
        design.cache,
        f"rolling-{name}",
        returns,
        settings,
        lambda: forecast_latent(name, returns, *settings, advance),
    )
    converged = found["converged"] & _blank_unusable(found["totals"])
    status = np.where(np.arange(len(found["loglik"])) % design.refit, "filtered", "sampled")
    columns = _columns(found["loglik"], np.where(converged, status, "failed"))
    estimates = {n: v.to_numpy() for n, v in spec.named(name, found["theta"]).items()}
    return Rolled(found["totals"], columns | estimates, latent_outlook(found))


def _roll_outside(design: Design, entrant: Entrant, returns: pd.Series, advance: Advance) -> Rolled:
    def compute() -> Arrays:
        with threadpool_limits(1):  # as in a worker, so that rounding does not depend on n_jobs
            return roll_entrant(entrant, returns, design.schedule, design.horizons, advance)

    settings = entrant.identity, design.schedule, design.horizons, design.seed
    found = cached(entrant.identity and design.cache, "arch", returns.to_numpy(), settings, compute)
    return Rolled(found.pop("totals"), _columns(found["loglik"], found["status"]) | found)
