"""Rolling forecasts from SV, MS and MSSV: sampled now and then, and filtered in between."""

import numpy as np

from volkit.cache import Arrays
from volkit.forecasting.schedule import Advance, Schedule, unwatched
from volkit.models.garch.densities import NORMAL
from volkit.models.garch.risk import Outlook
from volkit.models.kernels.compiled import Array
from volkit.models.latent import spec
from volkit.models.latent.grid import Grid
from volkit.models.latent.idle import trading_days
from volkit.models.latent.posterior import ROLLING_DRAWS, spaced
from volkit.models.latent.sampling import run_chains

# Forecasts need the bulk of the posterior and not its tails, so short chains serve at first.
SIZES = 2, 300, 500
LENGTHENINGS = 1, 2, 4, 8
# Between the two chains' forecasts, as a mean log ratio. Their joint forecast is then off by about
# half as much, which adds 0.001 to QLIKE.
MAX_DISAGREEMENT = 0.1
JUDGED_DAYS = 250  # the last of the window, on which the chains must agree
# The next return is a mixture of normals. These are their variances, over the window's variance.
NODES = np.exp(np.arange(-7, 8.1, 0.25))


def forecast_latent(
    model: str,
    returns: Array,
    window: int,
    horizons: list[int],
    refit: int,
    seed: int,
    expanding: bool = False,
    advance: Advance = unwatched,
) -> Arrays:
    """Forecasts after each window. Every array has a row per day.

    Chains that disagree are run again, and longer. If they never agree, the last that did serve.
    """
    schedule = Schedule(window, refit, expanding)
    count, draws = schedule.days(len(returns)), None
    shapes = {"totals": (len(horizons),), "theta": (8,), "weights": NODES.shape}
    result = {
        name: np.full((count, *shapes.get(name, ())), np.nan)
        for name in (*shapes, "loglik", "mean", "unit")
    } | {"converged": np.zeros(count, dtype=bool)}
    for first in range(0, count, refit):
        days, rows = slice(first, first + refit), schedule.rows(first)
        sample, span = returns[rows], returns[rows.start : rows.stop + refit - 1]
        advance(refit)
        traded = trading_days(span, len(sample))
        # For each day to forecast, the days with trading so far, which give its row of readouts.
        known = traded.cumsum()[len(sample) - 1 :]
        share, sample, span = known[0] / len(sample), span[traded][: known[0]], span[traded]
        if len(sample) < spec.MIN_OBSERVATIONS:
            continue
        unit, ahead, rows_read = sample.var(), len(span) - len(sample) + 1, known - known[0]
        for factor in LENGTHENINGS:
            sizes = SIZES[0], SIZES[1] * factor, SIZES[2] * factor
            chains = run_chains(sample, model, sizes, spec.Priors(), (seed, first))
            fresh = spaced(chains["draws"].reshape(-1, 8), ROLLING_DRAWS * factor)
            totals, weights = _read_out(span, fresh, horizons, unit, ahead)
            if _disagreement(totals[:, :-ahead]) < MAX_DISAGREEMENT:
                draws, result["converged"][days] = fresh, True
                break
        else:
            if draws is None:
                continue
            totals, weights = _read_out(span, draws, horizons, unit, ahead)
        # A mean over the draws would be ruled by the rare one with an enormous high regime.
        result["totals"][days] = share * np.median(totals[:, -ahead:], axis=0)[rows_read]
        result["weights"][days], result["unit"][days] = weights[rows_read], share * unit
        result["theta"][days] = centre = np.median(draws, axis=0)
        m, beta = centre[spec.M], centre[spec.BETA]
        result["mean"][days] = m + beta * (span[known - 1] - m)
        terms = np.append(0.0, Grid(centre).run(span)[0]).cumsum()
        result["loglik"][days] = terms[known - 1] - (0.0 if expanding else terms[rows_read])
    return result


def _read_out(
    span: Array, draws: Array, horizons: list[int], unit: float, ahead: int
) -> tuple[Array, Array]:
    """The summed forecasts by draw, day and horizon, and the mean weights of the `NODES` by day.

    The weights are for the last `ahead` days, and the forecasts also for some days before those.
    """
    days, sums = min(JUDGED_DAYS + ahead, len(span)), np.subtract(horizons, 1)
    totals, weights = [], []
    for theta in draws:
        grid = Grid(theta)
        steps = grid.expected_variances(max(horizons))
        readouts = np.vstack([steps.cumsum(axis=0)[sums], _shares(steps[0] / unit).T])
        read = grid.run(span, np.ascontiguousarray(readouts), last_only=days)[2]
        totals.append(read[-days:, : len(sums)])
        weights.append(read[-ahead:, len(sums) :])
    return np.array(totals), np.mean(weights, axis=0)


def _shares(variances: Array) -> Array:
    """Each variance split between the two nearest `NODES`, in a way that keeps its mean."""
    places = np.interp(variances, NODES, np.arange(len(NODES)))
    return np.asarray(np.maximum(1 - np.abs(places[:, None] - np.arange(len(NODES))), 0.0))


def _disagreement(totals: Array) -> float:
    """At the horizon at which the two chains' median forecasts lie furthest apart."""
    one, two = (np.median(half, axis=0) for half in np.split(totals, 2))
    return float(np.abs(np.log(one / two)).mean(axis=0).max())


def latent_outlook(found: Arrays) -> Outlook:
    """The next return's distribution, over the hidden states and the parameters alike."""
    variances = found["unit"][:, None] * NODES
    means = np.broadcast_to(found["mean"][:, None], variances.shape)
    return Outlook(NORMAL, found["weights"], means, variances, np.zeros_like(variances))
