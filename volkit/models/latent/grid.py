"""The likelihood, filter and forecasts of the three models, on a grid of log variances.

On a grid about as fine as sigma, sums over x are as good as integrals, because the integrands are
smooth. Unlike a particle filter's, the result has no simulation noise.
"""

import math
from collections.abc import Mapping

import numpy as np
import pandas as pd

from volkit import limits
from volkit.data.kinds import Params, SeriesLike
from volkit.data.series import checked_returns
from volkit.errors import InputError, collected, one_of, warn, whole_number
from volkit.models.kernels.compiled import Array, kernel
from volkit.models.kernels.log_exp import exp
from volkit.models.latent import spec
from volkit.models.latent.idle import trading_days
from volkit.models.latent.spec import BETA, GAP, LEVEL, P11, P22, PHI, SIGMA, M
from volkit.models.plausibility import require_variances, warn_if_implausible

_REACH = 6.0  # standard deviations, of x and of one step of x
_MAX_POINTS = 2001
_NONE = np.empty((0, 0))


@kernel
def _filter(
    shocks: Array,
    log_variance: Array,
    moves: Array,
    firsts: np.ndarray,
    switch: Array,
    start: Array,
    readouts: Array,
    history: Array,
    first_read: int,
) -> tuple[Array, Array, Array]:
    """Each day's log-likelihood and filtered regime, and `readouts` of each day's prediction.

    A state is a regime and a grid point. From point i, x moves to the points from `firsts[i]` on,
    with the probabilities `moves[i]`. If `history` has rows, they get the filtered weights.
    """
    regimes, points = log_variance.shape
    terms, high = np.empty(len(shocks)), np.zeros(len(shocks))
    read = np.zeros((len(shocks) + 1, len(readouts)))
    predicted, joint, precision = start.copy(), np.empty_like(start), np.exp(-log_variance)
    flat, flat_joint = predicted.reshape(-1), joint.reshape(-1)
    flat_log, flat_precision = log_variance.reshape(-1), precision.reshape(-1)
    for t in range(len(shocks) + 1):
        for r in range(len(readouts) if t >= first_read else 0):
            total = 0.0
            for i in range(len(flat)):
                total += readouts[r, i] * flat[i]
            read[t, r] = total
        if t == len(shocks):
            break
        total, square = 0.0, shocks[t] ** 2
        for i in range(len(flat)):
            flat_joint[i] = flat[i] * exp(-0.5 * (flat_log[i] + square * flat_precision[i]))
            total += flat_joint[i]
            flat[i] = 0.0
        for i in range(len(flat) if len(history) else 0):
            history[t, i] = flat_joint[i]
        terms[t] = math.log(total) - 0.5 * math.log(2 * math.pi)
        for s in range(regimes):
            from_low, from_high = switch[0, s] / total, switch[-1, s] / total * (regimes - 1)
            for i in range(points):
                mass = joint[0, i] * from_low + joint[regimes - 1, i] * from_high
                if mass > 1e-25:
                    first = np.uint64(s * points + firsts[i])
                    for j in range(moves.shape[1]):
                        flat[first + np.uint64(j)] += mass * moves[i, j]
        for i in range(points if regimes > 1 else 0):
            high[t] += joint[1, i] / total
    return terms, high, read


@kernel
def _sample_backwards(
    history: Array, moves: Array, firsts: np.ndarray, switch: Array, uniforms: Array
) -> np.ndarray:
    """A path of states, each numbered as regime * points + point."""
    points, path = len(firsts), np.empty(len(history), np.int64)
    running = np.empty(history.shape[1])
    for t in range(len(history) - 1, -1, -1):
        total = 0.0
        for s in range(len(switch)):
            for i in range(points):
                weight = history[t, s * points + i]
                if t < len(history) - 1:
                    j = path[t + 1] % points - firsts[i]
                    weight *= (
                        switch[s, path[t + 1] // points] * moves[i, j]
                        if 0 <= j < moves.shape[1]
                        else 0.0
                    )
                running[s * points + i] = total = total + weight
        path[t] = 0
        for state in range(len(running) - 1):
            path[t] += running[state] < uniforms[t] * total
    return path


class Grid:
    """One `theta` on its grid."""

    def __init__(self, theta: Array) -> None:
        self.theta, phi, sigma = theta, theta[PHI], theta[SIGMA]
        stay = np.array([[theta[P11], 1 - theta[P11]], [1 - theta[P22], theta[P22]]])
        self.switch = stay if theta[GAP] else np.ones((1, 1))
        self.x, self.moves, self.firsts, weights = (
            np.zeros(1),
            np.ones((1, 1)),
            np.zeros(1, np.int64),
            np.ones(1),
        )
        if sigma:
            spread = sigma / math.sqrt(1 - phi**2)
            half = min(math.ceil(_REACH * spread / min(1.15 * sigma, 0.5)), _MAX_POINTS // 2)
            self.x = np.linspace(-_REACH * spread, _REACH * spread, 2 * half + 1)
            step = self.x[1] - self.x[0]
            reach = min(math.ceil(_REACH * sigma / step), half)
            self.firsts = np.clip(
                np.rint(phi * self.x / step) + half - reach, 0, 2 * (half - reach)
            ).astype(np.int64)
            distances = (
                self.x[self.firsts[:, None] + np.arange(2 * reach + 1)] - phi * self.x[:, None]
            ) / sigma
            self.moves = np.exp(-0.5 * (distances**2 - (distances**2).min(axis=1, keepdims=True)))
            self.moves /= self.moves.sum(axis=1, keepdims=True)
            weights = np.exp(-0.5 * (self.x / spread) ** 2)
        shares = np.array([1 - theta[P22], 1 - theta[P11]])[: len(self.switch)]
        self.start = np.outer(shares / shares.sum(), weights / weights.sum())
        self.levels = theta[LEVEL] + theta[GAP] * np.arange(len(self.switch))

    def expected_variances(self, horizon: int) -> Array:
        """Row k is the expected variance k steps after each state."""
        phi, sigma = self.theta[PHI], self.theta[SIGMA]
        steps, levels = np.arange(horizon)[:, None], np.exp(self.levels)
        noise = sigma**2 * (1 - phi ** (2 * steps)) / (1 - phi**2)
        # A chain of two states forgets its start at the rate p11 + p22 - 1.
        usual = self.start.sum(axis=1) @ levels
        by_regime = usual + (np.trace(self.switch) - 1) ** steps * (levels - usual)
        by_point = np.exp(phi**steps * self.x + noise / 2)
        return np.asarray((by_regime[:, :, None] * by_point[:, None]).reshape(horizon, -1))

    def run(
        self,
        returns: Array,
        readouts: Array = _NONE,
        history: Array = _NONE,
        last_only: bool | int = False,
    ) -> tuple[Array, Array, Array]:
        """With `last_only`, just so many days are read out, up to the day after the sample."""
        m, beta = self.theta[M], self.theta[BETA]
        shocks = returns[1:] - m - beta * (returns[:-1] - m)
        log_variance = self.levels[:, None] + self.x
        return _filter(
            shocks,
            log_variance,
            self.moves,
            self.firsts,
            self.switch,
            self.start,
            readouts,
            history,
            len(returns) - last_only if last_only else 0,
        )

    def loglik(self, returns: Array) -> float:
        return float(self.run(returns)[0].sum())

    def forecast(self, returns: Array, horizon: int) -> Array:
        """The expected variance at each step after the sample."""
        return self.run(returns, self.expected_variances(horizon), last_only=True)[2][-1].copy()

    def draw_states(self, returns: Array, rng: np.random.Generator) -> tuple[np.ndarray, Array]:
        """A path of the regime and of x, given the returns."""
        history = np.empty((len(returns) - 1, self.start.size))
        self.run(returns, history=history)
        path = _sample_backwards(
            history, self.moves, self.firsts, self.switch, 1 - rng.random(len(history))
        )
        return path // len(self.x), self.x[path % len(self.x)]


class Filtered:
    """What `vk.filter_latent` returns. The first return has no row: it conditions the second.

    Attributes:
        loglik: the log-likelihood.
        variance: each period's expected variance, given the periods before it.
        high_probability: the probability of the high regime, given the returns up to each period.
    """

    _traded = 1.0  # the share of days with trading, if it was pickled without one

    def __init__(self, returns: pd.Series, traded: float, theta: Array) -> None:
        self._returns, self._traded, self._grid = returns.to_numpy(), traded, Grid(theta)
        terms, high, read = self._grid.run(self._returns, self._grid.expected_variances(1))
        require_variances(read[:, 0], "the model", "These parameters cannot explain the returns.")
        self.loglik = float(terms.sum())
        self.variance = pd.Series(read[:-1, 0], returns.index[1:], name="variance")
        self.high_probability = pd.Series(high, returns.index[1:], name="high")

    def forecast(self, horizon: int = 1) -> pd.Series:
        """The expected variance of the shock at each step from 1 to `horizon`."""
        horizon = whole_number("horizon", horizon, 1, limits.HORIZON)
        steps = self._traded * self._grid.forecast(self._returns, horizon)
        require_variances(steps, "the model")
        shocks = np.diff(self._returns).var() / 2
        warn_if_implausible(steps, "The latent model", self._returns, shocks)
        return pd.Series(steps, pd.RangeIndex(1, horizon + 1, name="step"), name="variance")


def checked_sample(returns: SeriesLike, model: str) -> tuple[pd.Series, float]:
    """The returns of the days with trading, and their share of all days."""
    with collected():  # its warning of stale prices does not apply to models that leave them out
        series = checked_returns(returns, spec.MIN_OBSERVATIONS, model, "always")
    if len(series) > spec.MAX_OBSERVATIONS:
        raise InputError(
            f"{model} takes at most {spec.MAX_OBSERVATIONS:,} returns; got {len(series):,}."
        )
    traded = series[trading_days(series.to_numpy())]
    if idle := len(series) - len(traded):
        found = f"{idle:,} of {len(series):,} returns are equal, as on days without trading"
        if len(traded) < spec.MIN_OBSERVATIONS:
            raise InputError(f"{found}, and {model} needs {spec.MIN_OBSERVATIONS} others.")
        warn(f"{found}. {model} leaves them out, and its forecasts expect as many to come.")
    return traded, len(traded) / len(series)


def filter_latent(returns: SeriesLike, model: str, params: Params) -> Filtered:
    """Run SV, MS or MSSV through the returns at given parameters."""
    model = one_of("model", model, spec.LATENT_MODELS)
    return Filtered(*checked_sample(returns, model), spec.unnamed(model, params))


def simulate_latent(
    model: str, params: Mapping[str, float] | pd.Series, n: int, rng: np.random.Generator
) -> pd.DataFrame:
    """`vk.simulate` for these models. The hidden states start from their long-run distribution."""
    m, beta, level, gap, phi, sigma, p11, p22 = spec.unnamed(model, params)
    errors, noise, uniforms = rng.standard_normal(n), sigma * rng.standard_normal(n), rng.random(n)
    x, chance = noise[0] / math.sqrt(1 - phi**2), spec.high_share(p11, p22)
    deviation, rows = 0.0, []
    for t in range(n):
        x, high = phi * x + noise[t] if t else x, int(uniforms[t] < chance)
        variance = math.exp(level + gap * high + x) if level + gap + x < 700 else math.nan
        deviation = beta * deviation + math.sqrt(variance) * errors[t]
        rows.append((m + deviation, variance, high))
        chance = p22 if high else 1 - p11
    table = pd.DataFrame(rows, columns=["returns", "variance", "regime"])
    require_variances(table["variance"].to_numpy(), model)
    return table.drop(columns="regime") if model == "SV" else table
