"""One Markov chain: the sweep over all unknowns, its start and its tuning."""

import math
from collections.abc import Iterator

import numpy as np

from volkit.models.kernels.compiled import Array, kernel
from volkit.models.kernels.log_exp import exp
from volkit.models.latent.leaps import Leaper
from volkit.models.latent.regimes import interweave_regimes, update_regimes
from volkit.models.latent.spec import BETA, GAP, LEVEL, P11, P22, PHI, SIGMA, M, high_share
from volkit.models.latent.volatility import carry_volatility, update_volatility

BATCH, BATCH_DAYS = 250, 500_000  # sweeps in one call, and their days, so that Ctrl-C is heard
SWEEPS_PER_LEAP = 10


@kernel
def _update_mean(
    returns: Array, theta: Array, x: Array, high: Array, priors: Array, rng: np.random.Generator
) -> Array:
    """Draw m and beta, each from a weighted regression. Returns the shocks."""
    total = now = lag = lag2 = cross = 0.0
    for t in range(len(x)):
        weight = exp(-(theta[LEVEL] + theta[GAP] * high[t] + x[t]))
        total += weight
        now += weight * returns[t + 1]
        lag += weight * returns[t]
        lag2 += weight * returns[t] * returns[t]
        cross += weight * returns[t] * returns[t + 1]
    beta, prior = theta[BETA], priors[M, 1] ** -2
    precision = prior + (1 - beta) ** 2 * total
    centre = (prior * priors[M, 0] + (1 - beta) * (now - beta * lag)) / precision
    m = theta[M] = centre + rng.standard_normal() / math.sqrt(precision)

    prior = priors[BETA, 1] ** -2
    precision = prior + lag2 - 2 * m * lag + m * m * total
    centre = (prior * priors[BETA, 0] + cross - m * (now + lag) + m * m * total) / precision
    drawn = centre + rng.standard_normal() / math.sqrt(precision)
    if abs(drawn) < 1:
        beta = theta[BETA] = drawn
    shocks = np.empty(len(x))
    for t in range(len(x)):
        shocks[t] = returns[t + 1] - m - beta * (returns[t] - m)
    return shocks


@kernel
def sweep(
    returns: Array,
    theta: Array,
    x: Array,
    high: Array,
    priors: Array,
    tuning: tuple[Array, Array, Array],
    rng: np.random.Generator,
    draws: Array,
    sums: Array,
) -> None:
    """One sweep for each row of `draws`. `sums` gains the volatilities, variances and regimes."""
    for i in range(len(draws)):
        shocks = _update_mean(returns, theta, x, high, priors, rng)
        if theta[SIGMA] > 0:
            update_volatility(shocks, theta, x, high, priors, tuning[0], rng)
            if len(tuning[2]):
                carry_volatility(shocks, theta, x, high, priors, tuning[0], tuning[2], rng)
        if theta[GAP] > 0:
            update_regimes(shocks, theta, x, high, priors, tuning[1], rng)
        if theta[SIGMA] > 0 and theta[GAP] > 0:
            interweave_regimes(theta, x, high, rng)
        for j in range(len(theta)):
            draws[i, j] = theta[j]
        for t in range(len(x)):
            volatility = exp(0.5 * (theta[LEVEL] + theta[GAP] * high[t] + x[t]))
            sums[0, t] += volatility
            sums[1, t] += volatility * volatility
            sums[2, t] += high[t]


def dispersed_start(model: str, rng: np.random.Generator) -> Array:
    """Starting values that lie far apart, for returns with unit variance."""
    theta = rng.uniform(
        [-0.3, -0.5, -1.5, 0.3, 0.0, 0.05, 0.6, 0.3], [0.3, 0.5, 1, 3, 0.99, 1, 0.999, 0.99]
    )
    if model == "SV":
        theta[GAP] = 0.0
    if model == "MS":
        theta[[PHI, SIGMA]] = 0.0
    return np.asarray(theta)


class Chain:
    """A chain on returns with unit variance."""

    def __init__(
        self, returns: Array, theta: Array, priors: Array, rng: np.random.Generator
    ) -> None:
        self.returns, self.theta, self.priors, self.rng = returns, theta.copy(), priors, rng
        self.x, self.high = np.zeros((2, len(returns) - 1))
        self.sums = np.zeros((3, len(returns) - 1))
        usual = np.array([[0.2, 0.0, 1.8], [0.0, 0.2, -1.4]])
        self.tuning = usual, np.diag([0.05, 0.2, 0.4, 0.4]), np.empty(0)

    def run(self, count: int, leaper: Leaper | None = None) -> Iterator[Array]:
        """`count` more draws, in batches."""
        size = SWEEPS_PER_LEAP if leaper else min(BATCH, BATCH_DAYS // len(self.x))
        state = self.theta, self.x, self.high
        for done in range(0, count, size):
            draws = np.empty((min(size, count - done), len(self.theta)))
            if leaper:
                leaper.leap(self.returns, *state, self.rng)
            sweep(self.returns, *state, self.priors, self.tuning, self.rng, draws, self.sums)
            yield draws

    def warm_up(self, count: int) -> Iterator[Array]:
        """Draws to throw away. The proposals take the shape of their later halves."""
        for stage in (count // 4, count // 4, count - count // 4 * 2):
            seen, self.sums[:] = [], 0.0
            for draws in self.run(stage):
                seen.append(draws)
                yield draws
            if stage >= 40:
                self._tune(np.concatenate(seen)[stage // 2 :], self.sums / stage)
        self.sums[:] = 0.0

    def _tune(self, draws: Array, paths: Array) -> None:
        def root(*coordinates: Array) -> Array:
            spread = np.cov(coordinates) + 1e-4 * np.eye(len(coordinates))
            return np.asarray(np.linalg.cholesky(spread), dtype=float)

        volatility, regimes, anchor = self.tuning
        if self.theta[SIGMA] > 0:
            pair = np.arctanh(draws[:, PHI]), np.log(draws[:, SIGMA])
            volatility = np.ascontiguousarray(np.column_stack([root(*pair), np.mean(pair, axis=1)]))
            anchor = 2 * np.log(paths[0]) - draws[:, GAP].mean() * paths[2]
        if self.theta[GAP] > 0:
            stay = draws[:, [P11, P22]].T
            centre = draws[:, LEVEL] + draws[:, GAP] * high_share(*stay)
            regimes = root(centre, np.log(draws[:, GAP]), *np.log(stay / (1 - stay)))
            if self.theta[SIGMA] > 0:  # given x, the mean level can move only a little
                regimes[:, 0] = [1 / math.sqrt(len(self.x)), 0, 0, 0]
        self.tuning = volatility, regimes, anchor
