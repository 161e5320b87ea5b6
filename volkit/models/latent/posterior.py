"""The draws of a Bayesian fit, and what follows from them."""

from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from volkit import limits
from volkit.cache import CacheOption, cached
from volkit.errors import InputError, warn, whole_number
from volkit.models.intervals import PATHS, interval_size, interval_table
from volkit.models.kernels.compiled import Array
from volkit.models.latent import spec
from volkit.models.latent.evidence import MIN_EFFECTIVE, Evidence, log_weights
from volkit.models.latent.futures import simulate_ahead
from volkit.models.latent.grid import Grid
from volkit.models.plausibility import require_variances, warn_if_implausible
from volkit.models.simulation import generator
from volkit.models.summary import SummaryFrame

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MAX_RHAT, MIN_ESS = 1.01, 400
# A rolling study averages its simulation noise over many estimates, and one forecast cannot.
FORECAST_DRAWS, ROLLING_DRAWS = 1000, 128


def gelman_rubin(chains: Array) -> float:
    """The potential scale reduction as Vo (2009) prints it, for a row per chain."""
    c, n = chains.shape
    between, within = chains.mean(axis=1).var(ddof=1), chains.var(axis=1, ddof=1).mean()
    return float((c + 1) / c * ((n - 1) / n + between / within) - (n - 1) / (c * n))


def convergence(chains: Array) -> tuple[float, float]:
    """Rank-normalized R-hat and bulk effective sample size (Vehtari and others 2021)."""
    from arviz_stats.base import array_stats

    options = {"chain_axis": 0, "draw_axis": 1}
    return float(array_stats.rhat(chains, **options)), float(array_stats.ess(chains, **options))


def spaced(draws: Array, count: int) -> Array:
    return np.asarray(draws[np.linspace(0, len(draws) - 1, min(count, len(draws))).astype(int)])


def forecasts_by_draw(returns: Array, draws: Array, horizons: np.ndarray) -> Array:
    """Variances summed over each horizon: by draw, by day from the second on, and by horizon.

    The last day is the one after the sample. Take the median over draws: a mean would be ruled by
    the rare draw with an enormous high regime.
    """
    sums = []
    for theta in spaced(draws, ROLLING_DRAWS):
        grid = Grid(theta)
        readouts = grid.expected_variances(int(horizons.max())).cumsum(axis=0)[horizons - 1]
        sums.append(grid.run(returns, readouts)[2])
    return np.array(sums)


class Posterior:
    """What `vk.sample` returns. Series by date start at the second return.

    Attributes:
        draws: a column per parameter, and a row per chain and draw.
        volatility: the posterior mean of exp(h / 2), given the whole sample.
        variance: that of exp(h).
        high_probability: the posterior probability of the high regime.
        priors: those under which it was sampled.
        traded: the share of the days that `returns` holds, which lacks any without trading.
            Forecasts are multiplied by it.
    """

    # For one that was pickled without them.
    priors: spec.Priors | None = None
    traded = 1.0

    def __init__(
        self,
        model: str,
        returns: pd.Series,
        chains: Array,
        paths: Array,
        priors: spec.Priors | None = None,
        traded: float = 1.0,
    ) -> None:
        self.model, self.returns, self.priors, self.traded = model, returns, priors, traded
        self._theta, self._shape = chains.reshape(-1, chains.shape[-1]), chains.shape[:2]
        index = pd.MultiIndex.from_product(map(range, self._shape), names=["chain", "draw"])
        self.draws = spec.named(model, self._theta).set_axis(index)
        self.volatility, self.variance, self.high_probability = (
            pd.Series(path, returns.index[1:], name=name)
            for name, path in zip(("volatility", "variance", "high"), paths, strict=True)
        )

    def __repr__(self) -> str:
        state = "converged" if self.converged else "not converged"
        return f"<{self.model}: {self._shape[0]} chains of {self._shape[1]:,} draws, {state}>"

    @property
    def params(self) -> pd.Series:
        """The posterior means."""
        return self.draws.mean()

    def _chains(self) -> dict[str, Array]:
        return {name: values.to_numpy().reshape(self._shape) for name, values in self.draws.items()}

    @cached_property
    def _summary(self) -> pd.DataFrame:
        rows = {
            name: [
                x.mean(),
                x.std(ddof=1),
                *np.quantile(x, [0.025, 0.975]),
                gelman_rubin(x),
                *convergence(x),
            ]
            for name, x in self._chains().items()
        }
        columns = ["mean", "sd", "2.5%", "97.5%", "gelman_rubin", "rhat", "ess"]
        return pd.DataFrame.from_dict(rows, orient="index", columns=columns)

    def summary(self) -> pd.DataFrame:
        """By parameter: mean, s.d., 95% interval, two kinds of R-hat, and effective draws."""
        return SummaryFrame(self._summary.copy())

    @property
    def unconverged(self) -> list[str]:
        """The parameters with an R-hat of 1.01 or more, or under 400 effective draws."""
        fine = (self._summary["rhat"] < MAX_RHAT) & (self._summary["ess"] >= MIN_ESS)
        return list(fine.index[~fine])

    @property
    def converged(self) -> bool:
        return not self.unconverged

    @property
    def residuals(self) -> pd.Series:
        """The shocks of the mean equation, at the posterior means."""
        deviations = self.returns - self.params["m"]
        return (deviations - self.params["beta"] * deviations.shift()).iloc[1:].rename("residual")

    @property
    def std_residuals(self) -> pd.Series:
        """The residuals over `volatility`, which has seen them, so their tails are too thin."""
        return (self.residuals / self.volatility).rename("standardized residual")

    def logliks(self, count: int = 100) -> pd.Series:
        """The log-likelihood at `count` evenly spaced draws."""
        count = whole_number("count", count, 1, len(self._theta))
        rows = np.linspace(0, len(self._theta) - 1, count).astype(int)
        values = [Grid(self._theta[row]).loglik(self.returns.to_numpy()) for row in rows]
        return pd.Series(values, self.draws.index[rows], name="loglik")

    def forecast(self, horizon: int = 1) -> pd.Series:
        """The variance of the shock at each step, from the median of 1,000 draws' forecasts."""
        steps = np.arange(1, whole_number("horizon", horizon, 1, limits.HORIZON) + 1)
        values, draws = self.returns.to_numpy(), spaced(self._theta, FORECAST_DRAWS)
        by_draw = [Grid(theta).forecast(values, len(steps)).cumsum() for theta in draws]
        totals = np.median(by_draw, axis=0)
        variances = self.traded * np.diff(totals, prepend=0)
        require_variances(variances, self.model)
        warn_if_implausible(variances, self.model, self.returns.to_numpy(), self.residuals.var())
        return pd.Series(variances, pd.Index(steps, name="step"), name="variance")

    def forecast_interval(
        self, horizon: int, level: float = 0.9, paths: int = PATHS, seed: int = 1
    ) -> pd.DataFrame:
        """As `Fit.forecast_interval`, but with uncertain parameters and an uncertain present state.

        The paths are shared out among 1,000 draws. The model itself is taken as true.
        """
        size = interval_size(horizon, level, paths)
        draws = spaced(self._theta, min(FORECAST_DRAWS, size[0]))
        with np.errstate(over="ignore", invalid="ignore"):
            futures = simulate_ahead(self.returns.to_numpy(), draws, size, generator(seed))
        require_variances(futures[1], self.model)
        return interval_table(self.traded**0.5 * futures[0], self.traded * futures[1], level)

    def plot(self, horizon: int | None = None, level: float = 0.9, seed: int = 1) -> "Figure":
        """The returns, their smoothed volatility and any regimes, as a matplotlib figure.

        A `horizon` adds the `forecast_interval`. Outside a notebook, call the figure's `savefig`.
        """
        from volkit.plots import plot_fit

        return plot_fit(self, horizon, level, seed)

    def marginal_likelihood(
        self, draws: int = 4000, seed: int = 1, cache: CacheOption = False
    ) -> Evidence:
        """The likelihood averaged over the prior, by importance sampling from `draws` proposals.

        The difference between two models' `log` is the log of their Bayes factor. It depends on the
        priors however long the sample is. A warning says if a few proposals carry all the weight.

        References: Geweke (1989), Econometrica 57, 1317-1339. Kass and Raftery (1995), Journal of
        the American Statistical Association 90, 773-795.
        """
        priors, values = self.priors, self.returns.to_numpy()
        if priors is None:
            raise InputError("This posterior does not record its priors. Sample it again.")
        count, rng = whole_number("draws", draws, 100, limits.REPLICATIONS), generator(seed)
        weights = cached(
            cache,
            "evidence",
            np.append(values, self._theta),
            (self.model, priors, count, seed),
            lambda: {"log": log_weights(values, self._theta, priors, count, rng)},
        )["log"]
        found = Evidence.of(weights)
        if found.effective_draws < MIN_EFFECTIVE:
            warn(
                f"The marginal likelihood of {self.model} rests on {found.effective_draws:.0f} "
                f"effective draws ({MIN_EFFECTIVE} are wanted), so it and its error are rough. "
                "Take more draws, here and in the chains."
            )
        return found

    def to_arviz(self) -> Any:
        """The draws as ArviZ's own container."""
        import arviz

        if arviz.__version__.startswith("0."):
            return arviz.from_dict(posterior=self._chains())
        return arviz.from_dict({"posterior": self._chains()})
