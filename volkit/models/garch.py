"""GARCH(1,1), and GJR, which adds a term for falling prices.

    h[t] = omega + (alpha + gamma * (e[t-1] < 0)) * e[t-1]**2 + beta * h[t-1]

References: Bollerslev (1986), Journal of Econometrics 31, 307-327. Glosten, Jagannathan and
Runkle (1993), Journal of Finance 48, 1779-1801.
"""

from functools import cached_property

import numpy as np

from volkit.models.base import PRESAMPLE, Model, spread_of_starts
from volkit.models.compiled import Array, kernel
from volkit.models.densities import GED, NORMAL, sum_log_densities
from volkit.models.parameters import MAX_PERSISTENCE, MIN_OMEGA, Parameter, Restriction
from volkit.models.startup import opening_variance


@kernel
def _likelihood(
    theta: Array, returns: Array, density: int, start: float, gradient: Array, paths: Array
) -> float:
    has_nu = density != NORMAL
    has_gamma = len(theta) - has_nu == 5
    mu, omega, alpha, beta = theta[0], theta[1], theta[2], theta[3]
    gamma = theta[4] if has_gamma else 0.0
    variance, by_variance = paths[0], paths[1]

    opening, opening_by_mu = opening_variance(returns, mu, start)
    persistence = alpha + gamma / 2 + beta
    h = lowest = omega + persistence * opening if start == PRESAMPLE else opening
    variance[0] = h
    for t in range(len(returns)):
        shock = returns[t] - mu
        fall = min(shock, 0.0)
        variance[t + 1] = omega + alpha * shock * shock + gamma * fall * fall
    for t in range(len(returns)):
        h = variance[t + 1] + beta * h
        variance[t + 1] = h
        lowest = min(lowest, h)
    if not lowest > 0:
        return -np.inf
    total, by_mu, by_nu = sum_log_densities(density, theta[-1], returns, mu, variance, by_variance)

    # Going backwards, each day's variance also collects its effect on all later days.
    effect = 0.0
    for t in range(len(returns) - 1, -1, -1):
        effect = by_variance[t] + beta * effect
        by_variance[t] = effect
    by_omega = by_alpha = by_beta = by_gamma = 0.0
    for t in range(len(returns) - 1):
        shock, later = returns[t] - mu, by_variance[t + 1]
        fall = min(shock, 0.0)
        by_mu -= 2 * later * (alpha * shock + gamma * fall)
        by_omega += later
        by_alpha += later * shock * shock
        by_beta += later * variance[t]
        by_gamma += later * fall * fall

    first = effect if start == PRESAMPLE else 0.0
    gradient[0] = by_mu + first * persistence * opening_by_mu
    gradient[1] = by_omega + first
    gradient[2] = by_alpha + first * opening
    gradient[3] = by_beta + first * opening
    if has_gamma:
        gradient[4] = by_gamma + first * opening / 2
    if has_nu:
        gradient[-1] = by_nu
    return total


@kernel
def variance_path(theta: Array, gamma: float, first: float, errors: Array) -> Array:
    """The variances that standardized errors (a row per path) give rise to."""
    variance = np.empty_like(errors)
    for path in range(errors.shape[0]):
        h = first
        for t in range(errors.shape[1]):
            variance[path, t], z = h, errors[path, t]
            h = theta[1] + ((theta[2] + gamma * (z < 0)) * z * z + theta[3]) * h
    return variance


class Garch(Model):
    family = "GARCH"
    likelihood = staticmethod(_likelihood)

    @cached_property
    def parameters(self) -> list[Parameter]:
        return [
            Parameter("mu", kinked=self.density.code == GED),
            Parameter("omega", MIN_OMEGA),
            Parameter("alpha", 0.0),
            Parameter("beta", 0.0),
            *self._asymmetry(),
            *self.density.parameters("nu"),
        ]

    def _asymmetry(self) -> list[Parameter]:
        return []

    def _gamma(self, theta: Array) -> Array:
        return theta[..., 4] if "gamma" in self.names else np.zeros(theta.shape[:-1])

    def _persistence(self, theta: Array) -> Array:
        return theta[..., 2] + theta[..., 3] + self._gamma(theta) / 2

    def restrictions(self) -> list[Restriction]:
        weights = {"alpha": 1.0, "beta": 1.0, "gamma": 0.5}
        return [Restriction("the persistence is at its upper bound of 1", weights, MAX_PERSISTENCE)]

    def starting_values(self, count: int, rng: np.random.Generator) -> Array:
        alpha, persistence = spread_of_starts(count, rng)
        zero = np.zeros(count)
        columns = [zero, 1 - persistence, alpha, persistence - alpha]
        return self._with_shape(np.column_stack(columns + [zero] * len(self._asymmetry())))

    def rescale(self, theta: Array, factor: float) -> Array:
        return theta * np.array([factor, factor**2] + [1.0] * (len(self.names) - 2))

    def persistence(self, theta: Array) -> float:
        return float(self._persistence(theta))

    def typical_state(self, theta: Array) -> Array:
        return np.array([theta[1] / max(1 - self.persistence(theta), 1e-3)])

    def forecast(self, theta: Array, state: Array, horizon: int, method: str) -> Array:
        persistence = self._persistence(theta)
        steps = np.empty((horizon, len(theta)))
        steps[0] = state[:, 0]
        for step in range(1, horizon):
            steps[step] = theta[:, 1] + persistence * steps[step - 1]
        return steps.T

    def simulate(
        self, theta: Array, state: Array, size: tuple[int, int], rng: np.random.Generator
    ) -> tuple[Array, Array, Array]:
        errors = self.density.draw(self.nu(theta), size, rng)
        variance = variance_path(theta, float(self._gamma(theta)), state[0], errors)
        return theta[0] + np.sqrt(variance) * errors, variance, np.ones(size)


class Gjr(Garch):
    family = "GJR"

    def _asymmetry(self) -> list[Parameter]:
        return [Parameter("gamma")]

    def restrictions(self) -> list[Restriction]:
        falls = {"alpha": -1.0, "gamma": -1.0}
        label = "alpha + gamma is at its lower bound of 0"
        return [*super().restrictions(), Restriction(label, falls, 0.0)]
