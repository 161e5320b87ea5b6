"""Estimating a model by maximum likelihood."""

import numpy as np

from volkit import limits
from volkit.data.kinds import Params, SeriesLike
from volkit.errors import InputError, warn, whole_number
from volkit.models.base import SHORT_SAMPLE, Model
from volkit.models.registry import get_model
from volkit.models.results import Fit, SwitchingFit
from volkit.models.search.unit_scale import Setup
from volkit.models.simulation import checked_values, model_and_theta, theta_of


def fit(
    returns: SeriesLike,
    model: str = "GARCH-N",
    *,
    mean: str = "constant",
    regressor: SeriesLike | None = None,
    fixed: Params | None = None,
    shared_nu: bool = False,
    initial_variance: str | float = "sample",
    starts: int | None = None,
    starting_values: Params | None = None,
    seed: int = 1,
    unconstrained: bool = False,
) -> Fit:
    """Estimate a volatility model by maximum likelihood.

    Args:
        returns: a Series or an array, oldest first, in any units.
        model: GARCH, EGARCH, GJR, CGARCH, RiskMetrics or MS-GARCH, followed by -N, -t, -GED or
            (but for MS-GARCH) -skewt.
        mean: `"constant"`, `"zero"`, or `"ar1"` for `mu + rho * r[t-1]`, where the return before
            the first is the sample's mean. A persistent series, such as inflation, needs `"ar1"`.
        regressor: a series, dated by when it became known, that enters the *next* day's variance
            with the coefficient `delta`. EGARCH takes its log. Omega may then be negative.
        fixed: values by name for parameters that are not to be estimated.
        shared_nu: give the regimes of MS-GARCH one shape parameter, `nu`, in place of two.
        initial_variance: the first day's variance. `"sample"` is the sample variance.
            `"presample"` runs the recursion once from the mean squared residual, as the
            DEM/GBP benchmark of Fiorentini, Calzolari and Panattoni (1996) does. `"no-omega"`
            is 1 / (1 - alpha - beta) in each regime, and 1 / (1 - (alpha + gamma) / 2 - beta) in
            GJR; the others keep the sample variance. It depends on the units of the
            returns, and is meant only for reproducing published estimates that rest on it.
        starts: how many starting points to climb from; 48 for MS-GARCH. The others take 32 on up
            to 520 returns, 16 on under 1,000, and otherwise 3 (CGARCH: 5).
        starting_values: climb from these parameters alone, or besides `starts` if given.
        seed: for the random starting points.
        unconstrained: seek the highest maximum, even one that is an artefact, and leave its
            forecasts as they come. By default the t's nu is at least 2.5, each regime of MS-GARCH
            lasts and resembles the sample, and CGARCH's long run is no bare trend.
    """
    spec = get_model(model, shared_nu, mean, regressor is not None, unconstrained)
    setup = Setup(spec, returns, regressor, initial_variance, fixed)
    if starts is None:
        starts = spec.usual_starts(len(setup.returns)) if starting_values is None else 0
    count = whole_number("starts", starts, int(starting_values is None), limits.STARTS)
    given = None if starting_values is None else theta_of(spec, starting_values)
    peaks = setup.search(count, seed, given)
    if not np.isfinite(peaks[0].value):
        raise InputError(f"{spec.name} has no finite likelihood from these starting values.")
    result = _result_type(spec)(setup, setup.natural(peaks[0].point), peaks)
    if not np.isfinite(result.loglik):
        raise InputError(
            f"The likelihood of {spec.name} rises without limit as a variance falls to zero. "
            "Look for a long run of equal returns or a gross outlier, and remove it."
        )
    if result.fixed:  # values that each pass alone may together leave the others no room
        checked_values(spec, result.params)
    if not result.converged:
        warn(f"{spec.name}: the search did not end at a checked maximum. Try more starts.")
    if result.degenerate:
        warn(f"{spec.name}: {result.degenerate}.")
    if result.nobs <= SHORT_SAMPLE and result._tie_matters:
        warn(f"{spec.name}: {result.near_tie}.")
    return result


def evaluate(
    returns: SeriesLike,
    model: str,
    params: Params,
    *,
    regressor: SeriesLike | None = None,
    initial_variance: str | float = "sample",
) -> Fit:
    """Run a model through the returns at given parameters, such as a paper's estimates.

    The result has the log-likelihood, variances and forecasts, but no standard errors.
    Regimes keep the order in which they are given.
    """
    spec, theta = model_and_theta(model, params)
    if spec.has_regressor != (regressor is not None):
        raise InputError("A regressor and its parameter delta must be given together.")
    result = _result_type(spec)(Setup(spec, returns, regressor, initial_variance), theta, [])
    if not np.isfinite(result.loglik):
        raise InputError(
            f"At these parameters the variance of {spec.name} overflows or is not positive."
        )
    return result


def _result_type(spec: Model) -> type[Fit]:
    return SwitchingFit if spec.regimes > 1 else Fit
