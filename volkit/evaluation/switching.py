"""The Carrasco-Hu-Ploberger test of a GARCH(1,1) against parameters that switch."""

from dataclasses import dataclass
from typing import Any, cast

import numpy as np
import pandas as pd
from scipy.special import log_ndtr

from volkit import limits
from volkit.cache import CacheOption, cached
from volkit.data.kinds import SeriesLike
from volkit.errors import collected, counted, one_of, warn, whole_number
from volkit.evaluation.nesting import excess_tails
from volkit.models.estimation import fit
from volkit.models.garch.one_regime import RHO, SingleRegime
from volkit.models.kernels.compiled import Array, kernel
from volkit.models.registry import get_model
from volkit.models.search.maxima import ROUGH, Surface
from volkit.models.simulation import generator, theta_of
from volkit.parallel import run_jobs

RHO_GRID = np.linspace(-0.95, 0.95, 39)
_LOPSIDED = ("GJR-t", "EGARCH-t")
_BATCH = 50
_UPPER = np.triu_indices(4)


@dataclass(frozen=True)
class SwitchingTest:
    """The two statistics, their bootstrap p-values, and the bootstrap `draws` behind them.

    `notes` says when the p-values cannot be taken at face value.
    """

    sup: float
    exp: float
    sup_pvalue: float
    exp_pvalue: float
    rho: float  # the persistence of the switching at which supTS peaks
    draws: pd.DataFrame
    notes: tuple[str, ...] = ()


def chp_test(
    returns: SeriesLike,
    switching: str = "mean-and-variance",
    reps: int = 1000,
    directions: int = 60,
    seed: int = 1,
    *,
    form: str = "standardized",
    errors: str = "t",
    n_jobs: int = 1,
    cache: CacheOption = False,
) -> SwitchingTest:
    """Test a GARCH(1,1) against Markov switching in its parameters.

    No model with regimes is estimated. The p-values come from `reps` samples that are simulated
    without switching, each estimated and tested anew.

    Args:
        switching: `"mean-and-variance"` or `"variance"`.
        directions: how many random directions of switching to try, each with 39 persistences
            from -0.95 to 0.95. Except under t errors, they are drawn for the parameters of the
            returns as given, so the statistics, unlike the test's validity, depend on the units.
        form: `"standardized"` follows the recursion in its derivatives and has a standard normal
            at each direction. `"printed"` holds yesterday's variance fixed and divides by a
            further square root of the sample size, which gives the figures of Herrera, Hu and
            Pastor (2015).
        errors: `"t"` looks only for runs in the scores of GARCH-t. It simulates from GARCH-t,
            GJR-t or EGARCH-t, whichever has the best BIC, with that model's resampled residuals.
            So fat tails, skew and a leverage effect do not pass for regimes. `"normal"` is the
            test of Herrera, Hu and Pastor (2015), which fat tails alone make reject. `"resampled"`
            keeps their statistics and resamples, and has hardly any power.
        n_jobs, cache: as for `vk.rolling_forecast`.

    Reference: Carrasco, Hu and Ploberger (2014), Econometrica 82, 765-784.
    """
    switching = one_of("choice for switching", switching, ("mean-and-variance", "variance"))
    printed = one_of("form", form, ("standardized", "printed")) == "printed"
    errors = one_of("choice for errors", errors, ("t", "normal", "resampled"))
    model, resample = "GARCH-t" if errors == "t" else "GARCH-N", errors != "normal"
    reps = whole_number("reps", reps, 0, limits.REPLICATIONS)
    axes = generator(seed).standard_normal((whole_number("directions", directions, 1, 1000), 4))
    if switching == "variance":
        axes[:, 0] = 0.0
    axes /= np.linalg.norm(axes, axis=1, keepdims=True)

    with collected() as messages:
        null = fit(returns, model)
    for message in messages:
        if not (null.near_tie and null.near_tie in message):  # it bears on forecasts, not the test
            warn(message)
    values, theta = null.returns.to_numpy(), theta_of(get_model(model), null.params)
    sup, exp, rho = statistics(values, theta, axes, printed)

    def bootstrap() -> dict[str, Array]:
        with collected():
            rivals = [fit(null.returns, name) for name in _LOPSIDED if errors == "t" and reps]
        best = min([null, *rivals], key=lambda one: one.bic)
        residuals = best.std_residuals.to_numpy() if resample else None
        common = model, values, theta, (best.model, best._theta), residuals, axes, printed, seed
        jobs = [
            (common, range(first, min(first + _BATCH, reps))) for first in range(0, reps, _BATCH)
        ]
        rows = [row for batch in run_jobs(_replicate_batch, jobs, n_jobs) for row in batch]
        return {"draws": np.reshape(rows, (reps, 3))}

    settings = switching, reps, directions, seed, printed, errors
    found = cached(cache, "chp", values, settings, bootstrap)["draws"]
    if failed := int((found[:, 2] == 0).sum()):
        warn(f"{counted(failed, 'bootstrap fit')} of {reps:,} did not converge and were left out.")
    draws = pd.DataFrame(found[found[:, 2] == 1, :2], columns=["sup", "exp"])
    pvalues = (1 + (draws >= [sup, exp]).sum()) / (1 + len(draws)) if len(draws) else [np.nan] * 2
    sup_pvalue, exp_pvalue = map(float, pvalues)
    notes = []
    if not resample and (kurtosis := excess_tails(null)):
        notes.append(
            f"The residuals have a kurtosis of {kurtosis:.1f}, and the bootstrap's errors are "
            "normal. Fat tails alone make this test reject, so that is no proof of regimes. "
            "Use errors='t'."
        )
    return SwitchingTest(sup, exp, sup_pvalue, exp_pvalue, rho, draws, tuple(notes))


def _replicate_batch(common: tuple[Any, ...], numbers: range) -> list[tuple[float, float, bool]]:
    return [_replicate(number, *common) for number in numbers]


def _replicate(
    number: int,
    name: str,
    returns: Array,
    theta: Array,
    world: tuple[str, Array],
    residuals: Array | None,
    axes: Array,
    printed: bool,
    seed: int,
) -> tuple[float, float, bool]:
    """Both statistics on a sample from `world`, a model and its theta, and whether it converged."""
    rng, model = generator(seed, 1, number), get_model(name)
    if residuals is None:
        shocks = rng.standard_normal(len(returns))
    else:
        shocks = rng.choice((residuals - residuals.mean()) / residuals.std(), len(returns))
    source, first = cast(SingleRegime, get_model(world[0])), np.array([returns.var()])
    with np.errstate(over="ignore", invalid="ignore"):
        sample = source.driven_by(shocks[None], world[1], first, 0.0)[0][0]
        scale = float(sample.std())
    if not 0 < scale < np.inf:
        return np.nan, np.nan, False
    surface = Surface(model, sample / scale)
    peak = surface.settle(surface.explore(model.rescale(theta, 1 / scale)).point, ROUGH)
    estimate = model.rescale(surface.theta_of(peak.point), scale)
    sup, exp, _ = statistics(sample, estimate, axes, printed)
    return sup, exp, peak.checked


@kernel
def _accumulate(today: Array, memory: float) -> Array:
    """x[t] = today[t-1] + memory * x[t-1] along each row, from x[0] = 0."""
    result = np.zeros_like(today)
    for t in range(1, today.shape[1]):
        for i in range(len(today)):
            result[i, t] = today[i, t - 1] + memory * result[i, t - 1]
    return result


def derivatives(returns: Array, theta: Array, recursive: bool = True) -> tuple[Array, Array | None]:
    """Each day's score (4 by n) and Hessian (4 by 4 by n) by mu, omega, alpha and beta.

    If `theta` ends in a nu the errors are t, and the Hessian is not needed.
    """
    mu, omega, alpha, beta = theta[:4]
    shock, n = returns - mu, len(returns)

    def accumulate(today: Array, memory: float) -> Array:
        return _accumulate(np.atleast_2d(today), float(memory)).reshape(today.shape)

    h = accumulate(omega + alpha * shock**2, beta) + returns.var() * beta ** np.arange(n)
    memory = beta if recursive else 0.0
    slope = accumulate(np.array([-2 * alpha * shock, np.ones(n), shock**2, h]), memory)
    if len(theta) > RHO + 1:
        return _t_scores(shock, h, slope / h, theta[-1]), None
    bend = np.zeros((4, 4, n))
    bend[0, 0], bend[0, 2] = accumulate(np.array([np.full(n, 2 * alpha), -2 * shock]), memory)
    bend[2, 0] = bend[0, 2]
    if recursive:
        through_beta = accumulate(slope, beta)
        bend[3] += through_beta
        bend[:, 3] += through_beta

    z2, relative = shock**2 / h, slope / h
    score = 0.5 * (z2 - 1) * relative
    score[0] += shock / h
    hessian = (0.5 * (z2 - 1) / h) * bend + (0.5 - z2) * relative[:, None] * relative
    hessian[0] -= shock / h * relative
    hessian[:, 0] -= shock / h * relative
    hessian[0, 0] -= 1 / h
    return score, hessian


def _t_scores(shock: Array, h: Array, relative: Array, nu: float) -> Array:
    """Each in units of its own spread, so that all directions get their chance."""
    z2 = shock**2 / h
    weight = (nu + 1) / (nu - 2 + z2)  # the t discounts a large shock
    score = 0.5 * (weight * z2 - 1) * relative
    score[0] += weight * shock / h
    return np.asarray(score / score.std(axis=1, keepdims=True))


def statistics(
    returns: Array, theta: Array, axes: Array, printed: bool = False
) -> tuple[float, float, float]:
    """supTS, expTS, and the persistence at which supTS peaks."""
    ratios = standardized_terms(*derivatives(returns, theta, recursive=not printed), axes)
    if printed:
        ratios /= np.sqrt(len(returns))
    psi = np.sqrt(2 * np.pi) * np.exp(
        np.minimum(0.5 * (ratios - 1) ** 2 + log_ndtr(ratios - 1), 600)
    )
    highest = np.nan_to_num(ratios, nan=-np.inf).max(axis=1)  # there are no runs at a rho of 0
    rho, sup = RHO_GRID[highest.argmax()], 0.5 * max(highest.max(), 0.0) ** 2
    return float(sup), float(np.nan_to_num(psi, nan=1.0).mean()), float(rho)


def standardized_terms(score: Array, hessian: Array | None, axes: Array) -> Array:
    """The sum of mu_2 over the root of its residual sum of squares, by persistence and direction.

    mu_2 is a quadratic form in the direction. So its ten distinct terms are regressed on the
    scores once for each persistence, and every direction is then a weighted sum. Without a
    Hessian, mu_2 lacks the part that any wrong density moves, and keeps the scores' runs.
    """
    i, j = _UPPER
    weights = axes[:, i] * axes[:, j] * np.where(i == j, 0.5, 1.0)
    own = np.zeros_like(score[i]) if hessian is None else hessian[i, j] + score[i] * score[j]
    # Rows 0 to 9 take the terms; then come an orthonormal basis of the scores, and a constant.
    work = np.vstack([own, np.linalg.qr(score.T)[0].T, np.ones(score.shape[1])])
    work, score, own = map(np.ascontiguousarray, (work, score, own))
    products = np.empty((len(RHO_GRID), 10, 15))
    for row, rho in enumerate(RHO_GRID):
        _fill_terms(score, own, rho, work)
        products[row] = work[:10] @ work.T
    explained = products[:, :, 10:14]
    residual = products[:, :, :10] - explained @ explained.transpose(0, 2, 1)
    squares = ((weights @ residual) * weights).sum(axis=2)
    return np.asarray(
        products[:, :, 14] @ weights.T / np.sqrt(np.where(squares > 0, squares, np.nan))
    )


@kernel
def _fill_terms(score: Array, own: Array, rho: float, terms: Array) -> None:
    """Add to each day's own terms the products of its scores with the discounted past scores."""
    past = _accumulate(score, rho)
    row = 0
    for i in range(4):
        for j in range(i, 4):
            for t in range(score.shape[1]):
                terms[row, t] = own[row, t] + rho * (
                    score[i, t] * past[j, t] + score[j, t] * past[i, t]
                )
            row += 1
