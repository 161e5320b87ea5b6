"""Klaassen's Markov-switching GARCH(1,1) with two regimes.

    h_i[t] = omega_i + alpha_i * e[t-1]**2 + beta_i * Var(r[t-1] | regime i at t)

The last term merges yesterday's two variances, with weights from the filtered probabilities.
The shock e is the return less its ex-ante mean over both regimes. Regime 1 is the one with
the lower long-run variance, omega / (1 - alpha - beta).

Reference: Klaassen (2002), Empirical Economics 27, 363-394.
"""

from functools import cached_property

import numpy as np

from volkit.models.base import Model, Residuals
from volkit.models.garch import msgarch_kernels as kernels
from volkit.models.garch.densities import GED, log_densities
from volkit.models.garch.risk import Outlook
from volkit.models.kernels.compiled import Array
from volkit.models.search.parameters import (
    LOG_ODDS,
    MAX_PERSISTENCE,
    MIN_OMEGA,
    Parameter,
    Restriction,
)

MIN_DURATION = 2.0
MIN_SHARE = 0.01
MIN_VARIANCE_RATIO = 0.01

# The safeguards. The gap between the means is in standard deviations of the sample, a regime's
# variance in the sample's variances, and its mean length in observations.
MAX_GAP = 0.5
MIN_VARIANCE, MAX_VARIANCE = 0.02, 10.0
SHORTEST, LONGEST = 5, 1000


def ergodic_probabilities(theta: Array) -> Array:
    """The long-run share of time in each regime."""
    leave = 1 - theta[-2:]
    return np.asarray(leave[::-1] / leave.sum())


def long_run_variances(theta: Array) -> Array:
    """The level that each regime's variance would approach if the regime never ended."""
    room = np.maximum(1 - theta[..., 4:6] - theta[..., 6:8], 1 - MAX_PERSISTENCE)
    return theta[..., 2:4] / room


class MsGarch(Model):
    family = "MS-GARCH"
    likelihood = staticmethod(kernels.likelihood)
    likelihoods = staticmethod(kernels.likelihoods)
    path_rows = kernels.PATH_ROWS
    state_rows = 3
    regimes = 2
    min_observations = 200
    default_starts = 48

    @cached_property
    def parameters(self) -> list[Parameter]:
        return [
            *(Parameter(f"mu_{i}", kinked=self.density.code == GED, power=1) for i in (1, 2)),
            *(Parameter(f"omega_{i}", MIN_OMEGA, power=2) for i in (1, 2)),
            *(Parameter(f"{name}_{i}", 0.0) for name in ("alpha", "beta") for i in (1, 2)),
            *self.density.parameters(*(["nu"] if self.shared_nu else ["nu_1", "nu_2"])),
            *(Parameter(name, 1e-4, 1 - 1e-5, LOG_ODDS) for name in ("p11", "p22")),
        ]

    def restrictions(self) -> list[Restriction]:
        return [
            Restriction(
                f"the persistence of regime {i} is at its upper bound of 1",
                {f"alpha_{i}": 1.0, f"beta_{i}": 1.0},
                MAX_PERSISTENCE,
            )
            for i in (1, 2)
        ]

    def safeguards(self) -> list[Restriction]:
        """A rare regime has few days to pin it down, and left free it can take any size.

        Each must therefore last, and resemble the sample. Hathaway bounded a mixture's variances
        and weights to the same end: (1985), Annals of Statistics 13, 795-800.
        """
        apart = "the gap between the regimes' means is at its upper bound"
        rules = [Restriction(apart, {"mu_1": s, "mu_2": -s}, MAX_GAP) for s in (1.0, -1.0)]
        for i in (1, 2):
            omega, alpha, beta = (f"{name}_{i}" for name in ("omega", "alpha", "beta"))
            rules += [
                Restriction(  # no variance is less than omega / (1 - beta)
                    f"the least variance of regime {i} is at its lower bound",
                    {omega: -1.0, beta: -MIN_VARIANCE},
                    -MIN_VARIANCE,
                ),
                Restriction(
                    f"the long-run variance of regime {i} is at its upper bound",
                    {omega: 1 / MAX_VARIANCE, alpha: 1.0, beta: 1.0},
                    1.0,
                ),
            ]
        for stay in self.parameters[-2:]:
            rules += [stay.at_least(1 - 1 / SHORTEST), stay.at_most(1 - 1 / LONGEST)]
        return super().safeguards() + rules

    def starting_values(self, count: int, rng: np.random.Generator) -> Array:
        # One row of draws per start, so that more starts only ever add to the search.
        draws = rng.random((count, 6, 2)).transpose(1, 0, 2)
        mu = 0.2 * (draws[0] - 0.5)
        level = np.exp(2.4 * draws[1] - 1.2)
        persistence = 1 - 10 ** (-0.2 - 2.1 * draws[2])
        alpha = persistence * (0.01 + 0.25 * draws[3] ** 2)
        low, high = self.density.typical
        nu = (low + (high - low) * draws[4])[:, : len(self.names) - 10]
        briefest = 0.2 if self.unconstrained else np.log10(SHORTEST)
        stay = 1 - 10 ** (-briefest - (3 - briefest) * draws[5])
        return np.hstack([mu, level * (1 - persistence), alpha, persistence - alpha, nu, stay])

    def rescale(self, theta: Array, factor: float, regressor_factor: float = 1.0) -> Array:
        return theta * np.array([factor] * 2 + [factor**2] * 2 + [1.0] * (len(self.names) - 4))

    def persistence(self, theta: Array) -> float:
        """The rate at which a forecast nears its long-run level, across both regimes."""
        return float(np.abs(np.linalg.eigvals(self._long_run_step(theta))).max())

    def _long_run_step(self, theta: Array) -> Array:
        # A stationary two-state chain is reversible: yesterday given today follows p11, p22 too.
        p11, p22 = theta[-2:]
        backwards = np.array([[p11, 1 - p11], [1 - p22, p22]])
        return (theta[4:6] + theta[6:8])[:, None] * backwards

    def typical_state(self, theta: Array) -> Array:
        step = np.minimum(self._long_run_step(theta), 1.0) * (1 - 1e-3)
        variances = np.linalg.solve(np.eye(2) - step, theta[2:4])
        return np.append(variances, ergodic_probabilities(theta)[0])

    def forecast(
        self, theta: Array, state: Array, horizon: int, method: str, residuals: Residuals
    ) -> Array:
        omega, persistence = theta[:, 2:4].T, (theta[:, 4:6] + theta[:, 6:8]).T
        p11, p22, gap2 = theta[:, -2], theta[:, -1], (theta[:, 0] - theta[:, 1]) ** 2
        h, p = state[:, :2].T, state[:, 2]
        steps = np.empty((horizon, len(theta)))
        for step in range(horizon):
            steps[step] = p * h[0] + (1 - p) * h[1]
            if method == "unbiased":
                steps[step] += p * (1 - p) * gap2
            following = 1 - p22 + (p11 + p22 - 1) * p
            weight = np.array([p11 * p / following, (1 - p11) * p / (1 - following)])
            h = omega + persistence * (h[1] + weight * (h[0] - h[1] + (1 - weight) * gap2))
            p = following
        return steps.T

    def outlook(self, theta: Array, state: Array, last_return: Array) -> Outlook:
        weights = np.column_stack([state[:, 2], 1 - state[:, 2]])
        return Outlook(self.density.code, weights, theta[:, :2], state[:, :2], theta[:, [8, -3]])

    def _shapes(self, theta: Array) -> tuple[float, float]:
        return (theta[8], theta[-3]) if self.density.bounds else (0.0, 0.0)

    def simulate(
        self,
        theta: Array,
        state: Array,
        size: tuple[int, int],
        rng: np.random.Generator,
        last_return: float = 0.0,
    ) -> tuple[Array, Array, Array]:
        errors = np.array([self.density.draw(nu, size, rng) for nu in self._shapes(theta)])
        return kernels.simulate(theta, self.density.code, state, errors, rng.random(size))

    def shocks(self, theta: Array, returns: Array, paths: Array) -> Array:
        return np.asarray(returns - theta[1] - paths[2, :-1] * (theta[0] - theta[1]))

    def variance(self, states: Array) -> Array:
        return np.asarray(states[2] * states[0] + (1 - states[2]) * states[1])

    def log_densities(self, theta: Array, returns: Array, paths: Array) -> Array:
        states = paths[:3, :-1].copy()
        one, two = (
            log_densities(self.density.code, nu, returns - theta[i], states[i])
            for i, nu in enumerate(self._shapes(theta))
        )
        return np.asarray(np.logaddexp(one + np.log(states[2]), two + np.log1p(-states[2])))

    def relabel(self, theta: Array) -> Array:
        places = list(range(theta.shape[-1]))
        swapped = [i ^ 1 for i in places[:8]] + places[8:-2][::-1] + places[-2:][::-1]
        levels = long_run_variances(theta)
        return np.where(levels[..., :1] <= levels[..., 1:], theta, theta[..., swapped])

    def collapsed(self, theta: Array) -> np.ndarray:
        after_a_typical_day = theta[..., 2:4] + theta[..., 4:6] + theta[..., 6:8]
        return np.asarray(after_a_typical_day.min(axis=-1) < MIN_VARIANCE_RATIO)

    def degeneracy(self, theta: Array) -> str:
        shares, durations = ergodic_probabilities(theta), 1 / (1 - theta[-2:])
        for i in (0, 1):
            if durations[i] < MIN_DURATION:
                return (
                    f"regime {i + 1} is degenerate: it lasts {durations[i]:.1f} observations on "
                    "average, so it describes single days and not a lasting state"
                )
            if shares[i] < MIN_SHARE:
                return f"regime {i + 1} is degenerate: it holds {shares[i]:.2%} of the time"
        if (np.abs(theta[2:8:2] - theta[3:8:2]) <= 0.01 * theta[2:8:2]).all():
            return "the regimes are degenerate: their variance equations are the same"
        return ""
