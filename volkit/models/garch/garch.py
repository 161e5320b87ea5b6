"""GARCH(1,1), and GJR, which adds a term for falling prices.

    h[t] = omega + (alpha + gamma * (e[t-1] < 0)) * e[t-1]**2 + beta * h[t-1]
           + delta * x[t-1], if there is a regressor x

References: Bollerslev (1986), Journal of Econometrics 31, 307-327. Glosten, Jagannathan and
Runkle (1993), Journal of Finance 48, 1779-1801.
"""

from collections.abc import Mapping
from functools import cached_property

import numpy as np

from volkit.models.base import NO_OMEGA, NO_OMEGA_HALVED, PRESAMPLE, Residuals
from volkit.models.garch import skewed_t, skewed_t_kernels
from volkit.models.garch.densities import GED, SKEWED_T, sum_log_densities
from volkit.models.garch.first_variance import no_omega_terms, opening_variance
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
from volkit.models.search.parameters import (
    MAX_PERSISTENCE,
    MIN_OMEGA,
    Parameter,
    Restriction,
    Substitution,
)


@inline
def accumulate(values: Array, beta: float) -> None:
    """values[t] += beta * values[t-1], in order. Four days at a time wait on one result only."""
    beta2 = beta * beta
    beta3, beta4, last = beta2 * beta, beta2 * beta2, 0.0
    for block in range(len(values) // 4):
        t = 4 * block
        one = values[t]
        two = values[t + 1] + beta * one
        three = values[t + 2] + beta * two
        four = values[t + 3] + beta * three
        values[t], values[t + 1] = one + beta * last, two + beta2 * last
        values[t + 2], last = three + beta3 * last, four + beta4 * last
        values[t + 3] = last
    for t in range(len(values) // 4 * 4, len(values)):
        last = values[t] = values[t] + beta * last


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
    omega, alpha, beta, gamma = theta[OMEGA], theta[ALPHA], theta[BETA], theta[GAMMA]
    n, delta, persistence = len(returns), theta[DELTA], alpha + gamma / 2 + beta
    variance, by_variance = paths[VARIANCE], paths[BY_VARIANCE]
    shocks, by_shock = paths[SHOCK][:n], paths[BY_SHOCK]

    before = fill_shocks(theta, returns, shocks, start)
    opening = opening_variance(returns, shocks, start)
    variance[0] = omega + persistence * opening if start == PRESAMPLE else opening
    numerator, weight = no_omega_terms(start) if start < NO_OMEGA else (0.0, 0.0)
    room = 1 - weight * alpha - gamma / 2 - beta
    if start < NO_OMEGA:
        if not room > 0:
            return -np.inf
        variance[0] = numerator / room
    for t in range(n):
        fall = min(shocks[t], 0.0)
        variance[t + 1] = omega + alpha * shocks[t] * shocks[t] + gamma * fall * fall
    for t in range(len(regressor)):
        variance[t + 1] += delta * regressor[t]
    accumulate(variance, beta)
    positive = True
    for t in range(n + 1):
        positive &= variance[t] > 0
    if not positive:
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

    # Going backwards, each day's variance also collects its effect on all later days.
    by_variance[n] = 0.0
    accumulate(by_variance[::-1], beta)
    first = by_variance[0] if start == PRESAMPLE else 0.0
    through_opening = first * persistence / n
    by_omega = by_alpha = by_beta = by_gamma = by_delta = 0.0
    for t in range(n):
        shock, fall, later = shocks[t], min(shocks[t], 0.0), by_variance[t + 1]
        by_shock[t] += 2 * (later * (alpha * shock + gamma * fall) + through_opening * shock)
        by_omega += later
        by_alpha += later * shock * shock
        by_beta += later * variance[t]
        by_gamma += later * fall * fall
    for t in range(len(regressor)):
        by_delta += by_variance[t + 1] * regressor[t]

    mean_gradient(returns, before, by_shock, gradient)
    gradient[OMEGA] = by_omega + first
    by_room = by_variance[0] * variance[0] / room if start < NO_OMEGA else 0.0
    gradient[ALPHA] = by_alpha + first * opening + by_room * weight
    gradient[BETA] = by_beta + first * opening + by_room
    gradient[GAMMA] = by_gamma + (first * opening + by_room) / 2
    gradient[DELTA] = by_delta
    shape_gradient(density, by_nu, by_skew, gradient)
    return total


@kernel
def variance_path(theta: Array, first: float, errors: Array) -> Array:
    """The variances that standardized errors (a row per path) give rise to."""
    variance = np.empty_like(errors)
    for path in range(errors.shape[0]):
        h = first
        for t in range(errors.shape[1]):
            variance[path, t], z = h, errors[path, t]
            h = theta[OMEGA] + ((theta[ALPHA] + theta[GAMMA] * (z < 0)) * z * z + theta[BETA]) * h
    return variance


class Garch(SingleRegime):
    family = "GARCH"
    likelihood = staticmethod(_likelihood)
    asymmetric = False

    @cached_property
    def parameters(self) -> list[Parameter]:
        return [
            Parameter("mu", kinked=self.density.code == GED),
            # A regressor may keep the variance positive in omega's place; the kernel checks that.
            Parameter("omega") if self.has_regressor else Parameter("omega", MIN_OMEGA, power=2),
            Parameter("alpha", 0.0),
            Parameter("beta", 0.0),
            Parameter("gamma"),
            Parameter("delta"),
            Parameter("rho", -MAX_PERSISTENCE, MAX_PERSISTENCE, kinked=self.density.code == GED),
            *self.density.parameters("nu"),
        ]

    def restrictions(self) -> list[Restriction]:
        weights = {"alpha": 1.0, "beta": 1.0, "gamma": 0.5}
        return [Restriction("the persistence is at its upper bound of 1", weights, MAX_PERSISTENCE)]

    def starting_values(self, count: int, rng: np.random.Generator) -> Array:
        rows = self._starts(count, rng)
        rows[:, OMEGA] = (1 - rows[:, BETA]) / (1 + self.has_regressor)
        rows[:, DELTA] = rows[:, OMEGA] * self.has_regressor
        rows[:, BETA] -= rows[:, ALPHA]
        rows[:, GAMMA] *= 2 * rows[:, ALPHA]
        rows[:, ALPHA] -= rows[:, GAMMA] / 2
        return rows

    def rescale(self, theta: Array, factor: float, regressor_factor: float = 1.0) -> Array:
        units = np.ones(len(self.parameters))
        units[[MU, OMEGA, DELTA]] = factor, factor**2, factor**2 / regressor_factor
        return theta * units

    def _persistence(self, theta: Array) -> Array:
        tilted = self.asymmetric and self.density.skewed
        falls = skewed_t.share_of_falls(theta[..., -2], theta[..., -1]) if tilted else 0.5
        return theta[..., ALPHA] + theta[..., BETA] + theta[..., GAMMA] * falls

    def persistence(self, theta: Array) -> float:
        return float(self._persistence(theta))

    def sinks(self, theta: Array) -> bool:
        return bool(theta[OMEGA] < 0)

    def typical_state(self, theta: Array) -> Array:
        return np.array([theta[OMEGA] / max(1 - self.persistence(theta), 1e-3) or 1.0])

    def forecast(
        self, theta: Array, state: Array, horizon: int, method: str, residuals: Residuals
    ) -> Array:
        omega, persistence = theta[:, OMEGA].copy(), self._persistence(theta)
        steps = np.empty((horizon, len(theta)))
        steps[0] = state[:, 0]
        for step in range(1, horizon):
            steps[step] = omega + persistence * steps[step - 1]
        return steps.T

    def _variances(self, theta: Array, state: Array, errors: Array) -> Array:
        return variance_path(theta, state[0], errors)


@kernel
def _balanced_likelihood(
    balanced: Array,
    returns: Array,
    regressor: Array,
    density: int,
    start: float,
    gradient: Array,
    paths: Array,
) -> float:
    share, share_by_nu, share_by_skew = skewed_t_kernels.share_of_falls(balanced[-2], balanced[-1])
    rises, falls = (
        balanced[ALPHA] / (2 - 2 * share),
        (balanced[ALPHA] + balanced[GAMMA]) / share / 2,
    )
    theta = balanced.copy()
    theta[ALPHA], theta[GAMMA] = rises, falls - rises
    total = _likelihood(theta, returns, regressor, density, start, gradient, paths)
    if len(gradient):
        by_rises, by_falls = (
            (gradient[ALPHA] - gradient[GAMMA]) / (1 - share),
            gradient[GAMMA] / share,
        )
        gradient[ALPHA], gradient[GAMMA] = (by_rises + by_falls) / 2, by_falls / 2
        gradient[-2] += (by_rises * rises - by_falls * falls) * share_by_nu
        gradient[-1] += (by_rises * rises - by_falls * falls) * share_by_skew
    return total


class Balanced:
    """The reactions to rises and to falls, each times twice its side's share of the variance.

    Under skew, gamma's weight in the persistence depends on nu and lambda. In these terms it is
    one half again, and a search needs such linear bounds.
    """

    likelihood = staticmethod(_balanced_likelihood)

    def to_search(self, theta: Array) -> Array:
        return self._weighted(theta, 1)

    def to_model(self, theta: Array) -> Array:
        return self._weighted(theta, -1)

    def _weighted(self, theta: Array, power: int) -> Array:
        share, other = skewed_t.share_of_falls(theta[..., -2], theta[..., -1]), theta.copy()
        other[..., ALPHA] = theta[..., ALPHA] * (2 - 2 * share) ** power
        falls = (theta[..., ALPHA] + theta[..., GAMMA]) * (2 * share) ** power
        other[..., GAMMA] = falls - other[..., ALPHA]
        return other


class Gjr(Garch):
    family = "GJR"
    asymmetric = True
    no_omega_start = NO_OMEGA_HALVED

    def restrictions(self) -> list[Restriction]:
        falls = {"alpha": -1.0, "gamma": -1.0}
        label = "alpha + gamma is at its lower bound of 0"
        return [*super().restrictions(), Restriction(label, falls, 0.0)]

    def substitution(self, held: Mapping[str, float]) -> Substitution | None:
        movable = "gamma" not in held and not held.get("alpha")
        return Balanced() if self.density.skewed and movable else None
