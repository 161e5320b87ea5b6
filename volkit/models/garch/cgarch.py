"""Component GARCH: a variance h that returns quickly to a level q, which itself moves slowly.

    q[t] = omega + psi * q[t-1] + phi * (e[t-1]**2 - h[t-1])
           + delta * x[t-1], if there is a regressor x
    h[t] = q[t] + alpha * (e[t-1]**2 - q[t-1]) + beta * (h[t-1] - q[t-1])

psi is the authors' rho, a name that the AR(1) mean has here. Their conditions, alpha + beta <= psi
and phi <= beta, tell the two components apart and keep h positive. q starts where h does.

Reference: Engle and Lee (1999), in Cointegration, Causality, and Forecasting, 475-497.
"""

import math
from functools import cached_property

import numpy as np

from volkit.models.base import PRESAMPLE, SAMPLE_VARIANCE, Residuals
from volkit.models.garch import skewed_t_kernels
from volkit.models.garch.densities import SKEWED_T, sum_log_densities
from volkit.models.garch.first_variance import opening_variance
from volkit.models.garch.garch import Garch, accumulate
from volkit.models.garch.one_regime import (
    ALPHA,
    BETA,
    BY_SHOCK,
    DELTA,
    GAMMA,
    OMEGA,
    RHO,
    SHOCK,
    VARIANCE,
    fill_shocks,
    mean_gradient,
    shape_gradient,
)
from volkit.models.kernels.compiled import Array, kernel
from volkit.models.search.parameters import MAX_PERSISTENCE, Parameter, Restriction

PHI, PSI = GAMMA, RHO + 1
LONG_RUN, _BY_VARIANCE = 1, 4  # rows of `paths`; the state is h and q
_NEGLIGIBLE = 1e-7
MAX_DRIFT, MAX_LEVEL = 0.1, 3.0  # of the long run, as `safeguards` explains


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
    omega, alpha, beta, phi, psi = theta[OMEGA], theta[ALPHA], theta[BETA], theta[PHI], theta[PSI]
    n, short = len(returns), alpha + beta
    variance, long_run, by_variance = paths[VARIANCE], paths[LONG_RUN], paths[_BY_VARIANCE]
    shocks, by_shock = paths[SHOCK][:n], paths[BY_SHOCK]

    before = fill_shocks(theta, returns, shocks, start)
    opening = opening_variance(returns, shocks, start)
    variance[0] = long_run[0] = omega + psi * opening if start == PRESAMPLE else opening
    for t in range(n):
        long_run[t + 1] = omega
    for t in range(len(regressor)):
        long_run[t + 1] += theta[DELTA] * regressor[t]
    # h is a GARCH(2,2) with real roots, so two passes of GARCH's quick recursion give it.
    for t in range(n):
        variance[t + 1] = long_run[t + 1] - short * long_run[t] + (alpha + phi) * shocks[t] ** 2
    for t in range(n - 1):
        variance[t + 2] -= (phi * short + alpha * psi) * shocks[t] ** 2
    gap = math.sqrt((psi - phi - beta) ** 2 + 4 * alpha * phi)
    roots = (psi - phi + beta - gap) / 2, (psi - phi + beta + gap) / 2
    for root in roots:
        accumulate(variance, root)
    positive = variance[n] > 0
    for t in range(n):
        positive &= variance[t] > 0
        long_run[t + 1] += phi * (shocks[t] ** 2 - variance[t])
    if not positive:
        return -np.inf
    accumulate(long_run, psi)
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

    # After the same passes backwards, one difference gives the whole effect of a change in
    # tomorrow's q, and another that of a change in tomorrow's h - q.
    by_variance[n] = 0.0
    for root in roots:
        accumulate(by_variance[::-1], root)
    by_omega = by_alpha = by_short = by_phi = by_psi = by_delta = 0.0
    for t in range(n - 1):
        by_level = by_variance[t + 1] - short * by_variance[t + 2]
        by_rest = by_variance[t + 1] - psi * by_variance[t + 2]
        surprise = shocks[t] ** 2 - variance[t]
        by_shock[t] += 2 * shocks[t] * (phi * by_level + alpha * by_rest)
        by_omega += by_level
        by_phi += by_level * surprise
        by_psi += by_level * long_run[t]
        by_alpha += by_rest * surprise
        by_short += by_rest * (variance[t] - long_run[t])
    for t in range(len(regressor) - 1):
        by_delta += (by_variance[t + 1] - short * by_variance[t + 2]) * regressor[t]
    first = by_variance[0] - short * by_variance[1] if start == PRESAMPLE else 0.0
    for t in range(n if start == PRESAMPLE else 0):
        by_shock[t] += 2 * first * psi * shocks[t] / n

    mean_gradient(returns, before, by_shock, gradient)
    gradient[OMEGA], gradient[DELTA] = by_omega + first, by_delta
    gradient[ALPHA], gradient[BETA] = by_alpha + by_short, by_short
    gradient[PHI], gradient[PSI] = by_phi, by_psi + first * opening
    shape_gradient(density, by_nu, by_skew, gradient)
    return total


@kernel
def _simulate(theta: Array, state: Array, errors: Array) -> Array:
    variance = np.empty_like(errors)
    for path in range(errors.shape[0]):
        h, q = state[VARIANCE], state[LONG_RUN]
        for t in range(errors.shape[1]):
            variance[path, t], square = h, h * errors[path, t] ** 2
            rest = theta[ALPHA] * (square - q) + theta[BETA] * (h - q)
            q = theta[OMEGA] + theta[PSI] * q + theta[PHI] * (square - h)
            h = q + rest
    return variance


class Cgarch(Garch):
    family = "CGARCH"
    likelihood = staticmethod(_likelihood)
    path_rows = 5
    state_rows = 2
    no_omega_start = SAMPLE_VARIANCE
    default_starts = 5

    @cached_property
    def parameters(self) -> list[Parameter]:
        parameters = list(super().parameters)
        parameters[PHI] = Parameter("phi", 0.0)
        parameters.insert(PSI, Parameter("psi", 0.0, MAX_PERSISTENCE))
        return parameters

    def restrictions(self) -> list[Restriction]:
        order = {"alpha": 1.0, "beta": 1.0, "psi": -1.0}
        return [
            Restriction("alpha + beta is at its upper bound of psi", order, 0.0),
            Restriction("phi is at its upper bound of beta", {"phi": 1.0, "beta": -1.0}, 0.0),
        ]

    def safeguards(self) -> list[Restriction]:
        """With phi at 0 and psi near 1, q would be a trend that no shock moves, and never ends.

        At the sample's variance q drifts by omega - (1 - psi) a day. That may be only a share of
        its reaction to shocks, and the level that it heads for must be near that variance.
        """
        if self.has_regressor:
            return super().safeguards()
        drift, level = (
            "the long run's drift is at its {} bound",
            "the long-run variance is at its {} bound",
        )
        return [
            *super().safeguards(),
            Restriction(drift.format("upper"), {"omega": 1.0, "psi": 1.0, "phi": -MAX_DRIFT}, 1.0),
            Restriction(
                drift.format("lower"), {"omega": -1.0, "psi": -1.0, "phi": -MAX_DRIFT}, -1.0
            ),
            Restriction(level.format("upper"), {"omega": 1 / MAX_LEVEL, "psi": 1.0}, 1.0),
            Restriction(level.format("lower"), {"omega": -MAX_LEVEL, "psi": -1.0}, -1.0),
        ]

    def starting_values(self, count: int, rng: np.random.Generator) -> Array:
        rows = self._starts(count, rng)
        # The short run lasts for weeks, days, a day or months in the first four rows.
        usual = [(0.995, 0.9, 0.03, 0.06), (0.99, 0.6, 0.05, 0.08), (0.985, 0.15, 0.05, 0.05)]
        # In the fifth the long run is all but a trend, which is often a maximum of its own.
        usual += [(0.999, 0.97, 0.008, 0.05), (0.99995, 0.992, 0.0, 0.06)]
        draws = rng.random((count, 4)).T
        psi = 1 - 10 ** (-0.5 - 2.7 * draws[0])
        short = psi * (1 - 0.95 * draws[1] ** 2)
        alpha = short * (0.01 + 0.4 * draws[2] ** 2)
        spread = np.column_stack([psi, short, (short - alpha) * 0.2 * draws[3] ** 2, alpha])
        rows[:, [PSI, BETA, PHI, ALPHA]] = np.vstack([usual, spread])[:count]
        rows[:, BETA] -= rows[:, ALPHA]
        rows[:, OMEGA] = (1 - rows[:, PSI]) / (1 + self.has_regressor)
        rows[:, DELTA] = rows[:, OMEGA] * self.has_regressor
        return rows

    def rescale_states(self, states: Array, factor: float) -> Array:
        return states * factor**2

    def _persistence(self, theta: Array) -> Array:
        return theta[..., PSI]

    def typical_state(self, theta: Array) -> Array:
        return super().typical_state(theta).repeat(2)

    def forecast(
        self, theta: Array, state: Array, horizon: int, method: str, residuals: Residuals
    ) -> Array:
        level = super().forecast(theta, state[:, LONG_RUN:], horizon, method, residuals)
        decay = (theta[:, ALPHA] + theta[:, BETA])[:, None] ** np.arange(horizon)
        return np.asarray(level + (state[:, VARIANCE] - state[:, LONG_RUN])[:, None] * decay)

    def _variances(self, theta: Array, state: Array, errors: Array) -> Array:
        return _simulate(theta, state, errors)

    def degeneracy(self, theta: Array) -> str:
        if theta[ALPHA] < _NEGLIGIBLE:
            reason = "alpha is 0, so shocks do not move the short-run one"
        elif theta[PHI] < _NEGLIGIBLE:
            reason = "phi is 0, so shocks do not move the long-run one"
        elif theta[PSI] - theta[ALPHA] - theta[BETA] < _NEGLIGIBLE:
            reason = "they are equally persistent, which is GARCH(1,1)"
        else:
            return ""
        return f"the components are degenerate: {reason}"
