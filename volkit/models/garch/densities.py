r"""The normal, Student t and generalized error densities, each scaled to unit variance.

A shock e with variance h has the log density

    constant(nu) - log(h) / 2 - penalty(e**2 / h, nu),

so every model needs only the constant, the penalty and their derivatives. The skewed t is built on
the t, in `skewed_t.py`.
"""

import math
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from volkit.models.garch import skewed_t
from volkit.models.kernels.compiled import Array, inline, kernel
from volkit.models.kernels.log_exp import exp, log, sum_of_logs
from volkit.models.search.parameters import RECIPROCAL, Parameter

NORMAL, STUDENT, GED, SKEWED_T = 0, 1, 2, 3
MAX_SKEW = 0.995

# nu; the constant and its derivative by nu; the GED's log scale and its derivative by nu.
Shape: TypeAlias = tuple[float, float, float, float, float]


@dataclass(frozen=True)
class Density:
    name: str
    code: int
    bounds: tuple[float, float] | None = None  # of nu; None where there is no nu
    typical: tuple[float, float] = (0.0, 0.0)  # the range from which searches start

    @property
    def skewed(self) -> bool:
        return self.code == SKEWED_T

    @property
    def power_tails(self) -> bool:
        """Whether the tails fall as a power, so that nu must exceed 2."""
        return self.code in (STUDENT, SKEWED_T)

    def parameters(self, *names: str) -> list[Parameter]:
        """A shape parameter under each of these names, if the density has one; then its skew."""
        shapes = [Parameter(n, *self.bounds, RECIPROCAL) for n in names] if self.bounds else []
        return shapes + [Parameter("lambda", -MAX_SKEW, MAX_SKEW)] * self.skewed

    def draw(
        self, nu: float, size: tuple[int, ...], rng: np.random.Generator, skew: float = 0.0
    ) -> Array:
        if self.code == NORMAL:
            return rng.standard_normal(size)
        if self.power_tails:
            draws = rng.standard_t(nu, size) * math.sqrt((nu - 2) / nu)
            return skewed_t.skewed(draws, nu, skew, rng) if self.skewed else draws
        scale = math.exp(0.5 * (math.lgamma(1 / nu) - math.lgamma(3 / nu)))
        return scale * rng.gamma(1 / nu, size=size) ** (1 / nu) * rng.choice([-1.0, 1.0], size)


DENSITIES = {
    "N": Density("N", NORMAL),
    "t": Density("t", STUDENT, (2.05, 500.0), (4.0, 16.0)),
    # Below 1 the GED has a cusp, and every observation becomes a local maximum for the mean.
    "GED": Density("GED", GED, (1.0, 50.0), (1.1, 2.0)),
    "skewt": Density("skewt", SKEWED_T, (2.05, 500.0), (4.0, 16.0)),
}


@kernel
def digamma(x: float) -> float:
    """For a positive x."""
    shifted = 0.0
    for _ in range(12):
        if x < 12.0:
            shifted -= 1 / x
            x += 1.0
    y = 1 / (x * x)
    tail = y * (1 / 12 - y * (1 / 120 - y * (1 / 252 - y * (1 / 240 - y / 132))))
    return shifted + math.log(x) - 0.5 / x - tail


@kernel
def shape_of(density: int, nu: float) -> Shape:
    """All that depends on nu alone."""
    if density == STUDENT:
        ratio = math.lgamma((nu + 1) / 2) - math.lgamma(nu / 2)
        slope = 0.5 * (digamma((nu + 1) / 2) - digamma(nu / 2) - 1 / (nu - 2))
        return nu, ratio - 0.5 * math.log(math.pi * (nu - 2)), slope, 0.0, 0.0
    if density == GED:
        scale = math.lgamma(3 / nu) - math.lgamma(1 / nu)
        scale_slope = (digamma(1 / nu) - 3 * digamma(3 / nu)) / nu**2
        constant = math.log(nu / 2) + 0.5 * scale - math.lgamma(1 / nu)
        slope = 1 / nu + 0.5 * scale_slope + digamma(1 / nu) / nu**2
        return nu, constant, slope, scale, scale_slope
    return 0.0, -0.5 * math.log(2 * math.pi), 0.0, 0.0, 0.0


@kernel
def mean_absolute(density: int, nu: float) -> tuple[float, float]:
    """E|z| and its derivative by nu."""
    _, constant, slope, scale, scale_slope = shape_of(density, nu)
    if density == STUDENT:
        mean = 2 * math.exp(constant) * (nu - 2) / (nu - 1)
        return mean, mean * (slope + 1 / (nu - 2) - 1 / (nu - 1))
    if density == GED:
        mean = math.exp(math.lgamma(2 / nu) - math.lgamma(1 / nu) - 0.5 * scale)
        return mean, mean * ((digamma(1 / nu) - 2 * digamma(2 / nu)) / nu**2 - 0.5 * scale_slope)
    return math.sqrt(2 / math.pi), 0.0


@inline
def penalty(density: int, shape: Shape, z2: float) -> tuple[float, float, float]:
    """The penalty of a squared standardized shock, and its derivatives by z2 and by nu."""
    nu, _, _, scale, scale_slope = shape
    if density == STUDENT:
        inverse = 1 / (nu - 2)
        log_term = log(1 + z2 * inverse)
        by_z2 = 0.5 * (nu + 1) / (nu - 2 + z2)
        return 0.5 * (nu + 1) * log_term, by_z2, 0.5 * log_term - by_z2 * z2 * inverse
    if density == GED:
        z2 = max(z2, 1e-200)
        log_term = log(z2) + scale
        power = exp(0.5 * nu * log_term)
        return power, 0.5 * nu * power / z2, 0.5 * power * (log_term + nu * scale_slope)
    return 0.5 * z2, 0.5, 0.0


@kernel
def _sum_terms(
    density: int, shape: Shape, shocks: Array, variance: Array, by_shock: Array, by_variance: Array
) -> tuple[float, float]:
    total, by_nu = -0.5 * sum_of_logs(variance[: len(shocks)]), 0.0
    for t in range(len(shocks)):
        shock, inverse = shocks[t], 1 / variance[t]
        z2 = shock * shock * inverse
        cost, cost_by_z2, cost_by_nu = penalty(density, shape, z2)
        total -= cost
        by_nu -= cost_by_nu
        by_shock[t] = -2 * cost_by_z2 * shock * inverse
        by_variance[t] = (cost_by_z2 * z2 - 0.5) * inverse
    return total + len(shocks) * shape[1], by_nu + len(shocks) * shape[2]


@kernel
def sum_log_densities(
    density: int, nu: float, shocks: Array, variance: Array, by_shock: Array, by_variance: Array
) -> tuple[float, float]:
    """The log-likelihood given the variances, and its derivative by nu.

    Each day's direct derivatives by its shock and its variance go into the last two arrays.
    """
    shape = shape_of(density, nu)
    # A constant in each call gives three loops without branches, which SIMD needs.
    if density == STUDENT:
        return _sum_terms(STUDENT, shape, shocks, variance, by_shock, by_variance)
    if density == GED:
        return _sum_terms(GED, shape, shocks, variance, by_shock, by_variance)
    return _sum_terms(NORMAL, shape, shocks, variance, by_shock, by_variance)


@kernel
def log_densities(density: int, nu: float, shocks: Array, variance: Array) -> Array:
    """The log density of each shock."""
    shape = shape_of(density, nu)
    result = np.empty(len(shocks))
    for t in range(len(shocks)):
        cost = penalty(density, shape, shocks[t] ** 2 / variance[t])[0]
        result[t] = shape[1] - 0.5 * log(variance[t]) - cost
    return result
