"""Estimating a model by maximum likelihood."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from volkit import limits
from volkit.data.series import checked_returns
from volkit.errors import InputError, warn, whole_number
from volkit.models.base import Model
from volkit.models.registry import get_model
from volkit.models.results import Fit, SwitchingFit
from volkit.models.simulation import generator, model_and_theta, theta_of
from volkit.models.startup import start_code
from volkit.models.surface import Surface

FINALISTS = 4


def fit(
    returns: Any,
    model: str = "GARCH-N",
    *,
    shared_nu: bool = False,
    initial_variance: str | float = "sample",
    starts: int | None = None,
    starting_values: Mapping[str, float] | pd.Series | None = None,
    seed: int = 1,
) -> Fit:
    """Estimate a volatility model with a constant mean, by maximum likelihood.

    Args:
        returns: a Series or an array, oldest first, in any units.
        model: GARCH, EGARCH, GJR or MS-GARCH, followed by -N, -t or -GED.
        shared_nu: give the regimes of MS-GARCH one shape parameter, `nu`, in place of two.
        initial_variance: the first day's variance. `"sample"` is the sample variance.
            `"presample"` runs the recursion once from the mean squared residual, as the
            DEM/GBP benchmark of Fiorentini, Calzolari and Panattoni (1996) does.
        starts: how many starting points to climb from; 48 for MS-GARCH and 3 otherwise.
        starting_values: climb from these parameters alone, or besides `starts` if given.
        seed: for the random starting points.
    """
    spec = get_model(model, shared_nu)
    series, surface, scale, start = _prepare(returns, spec, initial_variance)
    if starts is None:
        starts = spec.default_starts if starting_values is None else 0
    count = whole_number("starts", starts, int(starting_values is None), limits.STARTS)
    origins = spec.starting_values(count, generator(seed))
    if starting_values is not None:
        origins = np.vstack([spec.rescale(theta_of(spec, starting_values), 1 / scale), origins])

    peaks = surface.search(origins, FINALISTS)
    if not np.isfinite(peaks[0].value):
        raise InputError(f"{spec.name} has no finite likelihood from these starting values.")
    theta = spec.relabel(spec.rescale(surface.theta_of(peaks[0].point), scale))
    result = _result_type(spec)(series, theta, surface, scale, start, peaks)
    if not result.converged:
        warn(f"{spec.name}: the search did not end at a checked maximum. Try more starts.")
    if result.degenerate:
        warn(f"{spec.name}: {result.degenerate}.")
    return result


def evaluate(
    returns: Any,
    model: str,
    params: Mapping[str, float] | pd.Series,
    *,
    initial_variance: str | float = "sample",
) -> Fit:
    """Run a model through the returns at given parameters, such as a paper's estimates.

    The result has the log-likelihood, variances and forecasts, but no standard errors.
    Regimes keep the order in which they are given.
    """
    spec, theta = model_and_theta(model, params)
    series, surface, scale, start = _prepare(returns, spec, initial_variance)
    result = _result_type(spec)(series, theta, surface, scale, start, [])
    if not np.isfinite(result.loglik):
        raise InputError(f"At these parameters the variance of {spec.name} overflows.")
    return result


def _prepare(
    returns: Any, spec: Model, initial_variance: str | float
) -> tuple[pd.Series, Surface, float, float]:
    series = checked_returns(returns, spec.min_observations, spec.name)
    start = start_code(initial_variance, spec)
    # Working at unit variance is what makes the estimates independent of the units.
    scale = float(series.to_numpy().std())
    surface = Surface(spec, series.to_numpy() / scale, start / scale**2 if start > 0 else start)
    return series, surface, scale, start


def _result_type(spec: Model) -> type[Fit]:
    return SwitchingFit if spec.regimes > 1 else Fit
