"""EGARCH(1,1), with z the standardized shock and E|z| taken under the model's density.

    log h[t] = omega + alpha * (|z[t-1]| - E|z|) + gamma * z[t-1] + beta * log h[t-1]
               + delta * log x[t-1], if there is a regressor x

Reference: Nelson (1991), Econometrica 59, 347-370.
"""

import math
from functools import cached_property

import numpy as np

from volkit.errors import InputError
from volkit.models.base import PRESAMPLE, SAMPLE_VARIANCE, Residuals
from volkit.models.garch import egarch_moments, skewed_t_kernels
from volkit.models.garch.densities import GED, SKEWED_T, mean_absolute, sum_log_densities
from volkit.models.garch.first_variance import opening_variance
from volkit.models.garch.one_regime import (
    ALPHA,
    BETA,
    BY_SHOCK,
    BY_VARIANCE,
    DELTA,
    GAMMA,
    MU,
    OMEGA,
    SHOCK,
    VARIANCE,
    SingleRegime,
    fill_shocks,
    mean_gradient,
    shape_gradient,
)  # fmt: skip
from volkit.models.kernels.compiled import Array, inline, kernel
from volkit.models.kernels.log_exp import exp_series
from volkit.models.search.parameters import MAX_PERSISTENCE, Parameter

_LOG_VARIANCE, _INVERSE_SD = 4, 5  # further rows of `paths`
_MAX_LOG_VARIANCE = 200.0


@inline
def _recurse(theta: Array, regressor: Array, size: float, log_h: float, paths: Array) -> bool:
    """Fill the variance's paths from the shocks and the first log variance. False on overflow.

    Each day waits for the one before, so the wait is kept short. The inverse standard deviation is
    `base * (head + r4 * tail)`: the day before's, times the series for the exponential of its log's
    change. The next change is built from those parts, without waiting for the whole.
    """
    alpha, beta, gamma, delta = theta[ALPHA], theta[BETA], theta[GAMMA], theta[DELTA]
    shocks, variance = paths[SHOCK], paths[VARIANCE]
    log_variance, inverse_sd = paths[_LOG_VARIANCE], paths[_INVERSE_SD]
    intercept, log_inverse = theta[OMEGA] - alpha * size, -0.5 * log_h
    base = inverse = math.exp(log_inverse)
    head, r4, tail = 1.0, 0.0, 0.0
    log_variance[0], inverse_sd[0], variance[0] = log_h, inverse, math.exp(log_h)
    for t in range(len(shocks) - 1):
        level = intercept + delta * regressor[t] if len(regressor) else intercept
        drift = (beta - 1) * log_inverse - 0.5 * level
        news = -0.5 * (alpha * abs(shocks[t]) + gamma * shocks[t]) * base
        change = (drift + news * head) + (news * r4) * tail
        log_inverse += change
        if abs(change) < 0.25 and t % 128:  # now and then, clear the product's rounding
            base, (head, r4, tail) = inverse, exp_series(change)
        elif abs(log_inverse) < 0.5 * _MAX_LOG_VARIANCE:
            base, (head, r4, tail) = math.exp(log_inverse), (1.0, 0.0, 0.0)
        else:
            return False
        inverse = inverse_sd[t + 1] = base * (head + r4 * tail)
        log_variance[t + 1], variance[t + 1] = -2 * log_inverse, 1 / (inverse * inverse)
    return True


@kernel
def _likelihood(
    theta: Array,
    returns: Array,
    regressor: Array,
    density: int,
    start: float,
    gradient: Array,
    paths: Array,
) -> float:
    n, omega, alpha, beta, gamma = (
        len(returns),
        theta[OMEGA],
        theta[ALPHA],
        theta[BETA],
        theta[GAMMA],
    )
    variance, by_variance = paths[VARIANCE], paths[BY_VARIANCE]
    shocks, by_shock = paths[SHOCK][:n], paths[BY_SHOCK]
    log_variance, inverse_sd = paths[_LOG_VARIANCE], paths[_INVERSE_SD]
    size_by_skew = 0.0
    if density == SKEWED_T:
        size, size_by_nu, size_by_skew = skewed_t_kernels.mean_absolute(theta[-2], theta[-1])
    else:
        size, size_by_nu = mean_absolute(density, theta[-1])

    before = fill_shocks(theta, returns, shocks, start)
    opening = opening_variance(returns, shocks, start)
    if not opening > 0:
        return -np.inf
    log_h = omega + beta * math.log(opening) if start == PRESAMPLE else math.log(opening)
    if not _recurse(theta, regressor, size, log_h, paths):
        return -np.inf
    by_skew = 0.0
    if density == SKEWED_T:
        total, by_nu, by_skew = skewed_t_kernels.sum_log_densities(
            theta, shocks, variance, by_shock, by_variance
        )
    else:
        total, by_nu = sum_log_densities(
            density, theta[-1], shocks, variance, by_shock, by_variance
        )
    if not len(gradient):
        return total

    # Going backwards, by_log[t] becomes the whole effect of day t's log variance.
    by_log = by_variance
    later = by_log[n] = 0.0
    for back in range(n):
        day = np.uint64(n - 1 - back)  # unsigned, or numba checks each index for a minus sign
        carried = beta - 0.5 * (alpha * abs(shocks[day]) + gamma * shocks[day]) * inverse_sd[day]
        later = by_log[day] = by_variance[day] * variance[day] + later * carried
    by_omega = by_alpha = by_beta = by_gamma = by_delta = 0.0
    for t in range(n):
        z, later = shocks[t] * inverse_sd[t], by_log[t + 1]
        slope = gamma + (alpha if z > 0 else 0.0) - (alpha if z < 0 else 0.0)
        by_shock[t] += later * slope * inverse_sd[t]
        by_omega += later
        by_alpha += later * (abs(z) - size)
        by_beta += later * log_variance[t]
        by_gamma += later * z
    for t in range(len(regressor)):
        by_delta += by_log[t + 1] * regressor[t]

    first = by_log[0] if start == PRESAMPLE else 0.0
    for t in range(n if start == PRESAMPLE else 0):
        by_shock[t] += 2 * first * beta * shocks[t] / (n * opening)
    mean_gradient(returns, before, by_shock, gradient)
    gradient[OMEGA] = by_omega + first
    gradient[ALPHA] = by_alpha
    gradient[BETA] = by_beta + first * math.log(opening)
    gradient[GAMMA] = by_gamma
    gradient[DELTA] = by_delta
    by_size = -by_omega * alpha
    shape_gradient(
        density, by_nu + by_size * size_by_nu, by_skew + by_size * size_by_skew, gradient
    )
    return total


@kernel
def _simulate(theta: Array, size: float, first: float, errors: Array) -> Array:
    variance = np.empty_like(errors)
    for path in range(errors.shape[0]):
        log_h = math.log(first)
        for t in range(errors.shape[1]):
            variance[path, t], z = math.exp(log_h), errors[path, t]
            news = theta[ALPHA] * (abs(z) - size) + theta[GAMMA] * z
            log_h = theta[OMEGA] + news + theta[BETA] * log_h
    return variance


class Egarch(SingleRegime):
    family = "EGARCH"
    likelihood = staticmethod(_likelihood)
    path_rows = 6
    exponential = True
    no_omega_start = SAMPLE_VARIANCE

    @cached_property
    def parameters(self) -> list[Parameter]:
        return [
            Parameter("mu", kinked=True),
            Parameter("omega"),
            # Where large shocks lower the variance, the filter is unstable and has no clear peak.
            Parameter("alpha", 0.0),
            Parameter("beta", 0.0, MAX_PERSISTENCE),
            Parameter("gamma"),
            Parameter("delta"),
            Parameter("rho", -MAX_PERSISTENCE, MAX_PERSISTENCE, kinked=True),
            *self.density.parameters("nu"),
        ]

    def starting_values(self, count: int, rng: np.random.Generator) -> Array:
        rows = self._starts(count, rng)
        rows[3:, BETA] -= rows[3:, ALPHA]
        reaction = np.minimum(rows[:, ALPHA], 0.5)
        rows[:, ALPHA] = reaction * (2 - np.abs(rows[:, GAMMA]))
        rows[:, GAMMA] *= -(reaction + 0.05)
        rows[:, DELTA] = (1 - rows[:, BETA]) / 2 * self.has_regressor
        return rows

    def rescale(self, theta: Array, factor: float, regressor_factor: float = 1.0) -> Array:
        scaled = theta.copy()
        scaled[..., MU] *= factor
        scaled[..., OMEGA] += (1 - theta[..., BETA]) * 2 * math.log(factor)
        scaled[..., OMEGA] -= theta[..., DELTA] * math.log(regressor_factor)
        return scaled

    def regressor_term(self, regressor: Array) -> Array:
        if (regressor <= 0).any():
            raise InputError("EGARCH takes the log of the regressor, which must be positive.")
        return np.log(regressor)

    def persistence(self, theta: Array) -> float:
        return float(theta[BETA])

    def typical_state(self, theta: Array) -> Array:
        return np.exp([theta[OMEGA] / max(1 - theta[BETA], 1e-3)])

    def forecast(
        self, theta: Array, state: Array, horizon: int, method: str, residuals: Residuals
    ) -> Array:
        steps = np.empty((horizon, len(theta)))
        steps[0] = np.log(state[:, 0])
        for step in range(1, horizon):
            steps[step] = theta[:, OMEGA] + theta[:, BETA] * steps[step - 1]
        for row, own in enumerate(theta if method == "unbiased" and horizon > 1 else ()):
            alpha, gamma, series = own[ALPHA], own[GAMMA], np.empty(0)
            if not self.density.power_tails:
                nu = self.nu(own) if self.density.code == GED else 2.0
                series = egarch_moments.under_ged(alpha, gamma, nu)
            if not len(series):
                series = egarch_moments.over_residuals(alpha, gamma, residuals(row))
            centre = alpha * self._mean_size(own)
            steps[1:, row] += egarch_moments.log_gaps(series, own[BETA], centre, horizon - 1)
        return np.exp(steps.T)

    def _mean_size(self, theta: Array) -> float:
        if self.density.skewed:
            return skewed_t_kernels.mean_absolute(self.nu(theta), theta[-1])[0]
        return mean_absolute(self.density.code, self.nu(theta))[0]

    def _variances(self, theta: Array, state: Array, errors: Array) -> Array:
        return _simulate(theta, self._mean_size(theta), state[0], errors)
