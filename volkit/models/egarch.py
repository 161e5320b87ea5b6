"""EGARCH(1,1), with z the standardized shock and E|z| taken under the model's density.

    log h[t] = omega + alpha * (|z[t-1]| - E|z|) + gamma * z[t-1] + beta * log h[t-1]

Reference: Nelson (1991), Econometrica 59, 347-370.
"""

import math
from functools import cached_property

import numpy as np
from scipy.special import gammaln

from volkit.errors import InputError
from volkit.models.base import PRESAMPLE, Model, spread_of_starts
from volkit.models.compiled import Array, kernel
from volkit.models.densities import GED, NORMAL, STUDENT, mean_absolute, sum_log_densities
from volkit.models.parameters import MAX_PERSISTENCE, Parameter
from volkit.models.startup import opening_variance

_MAX_LOG_VARIANCE = 200.0


@kernel
def _likelihood(
    theta: Array, returns: Array, density: int, start: float, gradient: Array, paths: Array
) -> float:
    mu, omega, alpha, beta, gamma = theta[0], theta[1], theta[2], theta[3], theta[4]
    variance, by_variance, log_variance, inverse_sd = paths[0], paths[1], paths[2], paths[3]
    size, size_by_nu = mean_absolute(density, theta[-1])

    opening, opening_by_mu = opening_variance(returns, mu, start)
    if not opening > 0:
        return -np.inf
    log_h = omega + beta * math.log(opening) if start == PRESAMPLE else math.log(opening)
    level = omega - alpha * size
    for t in range(len(returns) + 1):
        if not abs(log_h) < _MAX_LOG_VARIANCE:
            return -np.inf
        inverse = math.exp(-0.5 * log_h)
        log_variance[t], inverse_sd[t], variance[t] = log_h, inverse, 1 / (inverse * inverse)
        if t < len(returns):
            shock = returns[t] - mu
            log_h = (level + beta * log_h) + (alpha * abs(shock) + gamma * shock) * inverse
    total, by_mu, by_nu = sum_log_densities(density, theta[-1], returns, mu, variance, by_variance)

    # Going backwards, `later` is the whole effect of tomorrow's log variance on the likelihood.
    later = by_omega = by_alpha = by_beta = by_gamma = 0.0
    for t in range(len(returns) - 1, -1, -1):
        z = (returns[t] - mu) * inverse_sd[t]
        slope = np.sign(z) * alpha + gamma
        by_mu -= later * slope * inverse_sd[t]
        by_omega += later
        by_alpha += later * (abs(z) - size)
        by_beta += later * log_variance[t]
        by_gamma += later * z
        later = by_variance[t] * variance[t] + later * (beta - 0.5 * slope * z)

    first = later if start == PRESAMPLE else 0.0
    gradient[0] = by_mu + first * beta * opening_by_mu / opening
    gradient[1] = by_omega + first
    gradient[2] = by_alpha
    gradient[3] = by_beta + first * math.log(opening)
    gradient[4] = by_gamma
    if density != NORMAL:
        gradient[5] = by_nu - by_omega * alpha * size_by_nu
    return total


@kernel
def _simulate(theta: Array, size: float, first: float, errors: Array) -> Array:
    variance = np.empty_like(errors)
    for path in range(errors.shape[0]):
        log_h = math.log(first)
        for t in range(errors.shape[1]):
            variance[path, t], z = math.exp(log_h), errors[path, t]
            log_h = theta[1] + theta[2] * (abs(z) - size) + theta[4] * z + theta[3] * log_h
    return variance


class Egarch(Model):
    family = "EGARCH"
    likelihood = staticmethod(_likelihood)
    path_rows = 4

    @cached_property
    def parameters(self) -> list[Parameter]:
        return [
            Parameter("mu", kinked=True),
            Parameter("omega"),
            # Where large shocks lower the variance, the filter is unstable and has no clear peak.
            Parameter("alpha", 0.0),
            Parameter("beta", 0.0, MAX_PERSISTENCE),
            Parameter("gamma"),
            *self.density.parameters("nu"),
        ]

    def starting_values(self, count: int, rng: np.random.Generator) -> Array:
        reaction, beta = spread_of_starts(count, rng)
        zero = np.zeros(count)
        return self._with_shape(np.column_stack([zero, zero, 2 * reaction, beta, zero]))

    def rescale(self, theta: Array, factor: float) -> Array:
        scaled = theta.copy()
        scaled[..., 0] *= factor
        scaled[..., 1] += (1 - theta[..., 3]) * 2 * math.log(factor)
        return scaled

    def persistence(self, theta: Array) -> float:
        return float(theta[3])

    def typical_state(self, theta: Array) -> Array:
        return np.exp([theta[1] / max(1 - theta[3], 1e-3)])

    def forecast(self, theta: Array, state: Array, horizon: int, method: str) -> Array:
        steps = np.empty((horizon, len(theta)))
        steps[0] = np.log(state[:, 0])
        for step in range(1, horizon):
            steps[step] = theta[:, 1] + theta[:, 3] * steps[step - 1]
        if method == "unbiased" and horizon > 1:
            steps[1:] += np.column_stack([self._log_jensen_gap(row, horizon) for row in theta])
        return np.exp(steps.T)

    def _log_jensen_gap(self, theta: Array, horizon: int) -> Array:
        """log E[h] - E[log h] at steps 2 to `horizon`.

        A shock j steps before the last enters log h with weight beta**j. Shocks are
        independent, so the gap is the sum over j of log E exp(beta**j * news).
        """
        if self.density.code == STUDENT:
            raise InputError(
                "With t errors EGARCH's expected variance is infinite beyond one step, because "
                "the t density has no exponential moments. Use method='iterated' or EGARCH-GED."
            )
        alpha, beta, gamma = theta[2:5]
        weights = beta ** np.arange(horizon - 1)
        nu = self.nu(theta) if self.density.code == GED else 2.0
        rises, falls = (_exponential_moment(weights * (alpha + s * gamma), nu) for s in (1, -1))
        return np.cumsum(np.log((rises + falls) / 2) - weights * alpha * mean_absolute(GED, nu)[0])

    def simulate(
        self, theta: Array, state: Array, size: tuple[int, int], rng: np.random.Generator
    ) -> tuple[Array, Array, Array]:
        nu = self.nu(theta)
        errors = self.density.draw(nu, size, rng)
        variance = _simulate(theta, mean_absolute(self.density.code, nu)[0], state[0], errors)
        return theta[0] + np.sqrt(variance) * errors, variance, np.ones(size)


def _exponential_moment(rates: Array, nu: float) -> Array:
    """E exp(rate * |z|) under the GED, as a power series in the absolute moments."""
    n = np.arange(200)
    log_scale = 0.5 * (gammaln(1 / nu) - gammaln(3 / nu))
    terms = np.exp(n * log_scale + gammaln((n + 1) / nu) - gammaln(1 / nu) - gammaln(n + 1))
    if not terms[-1] * np.abs(rates).max() ** n[-1] < 1e-10:
        raise InputError(
            f"With nu = {nu:.2f} and so strong a reaction to shocks, EGARCH's expected variance "
            "is infinite, or too near it to compute. Use method='iterated'."
        )
    return np.asarray(np.polynomial.polynomial.polyval(rates, terms))
