"""The skewed t within a likelihood. `skewed_t.py` defines the density, and its a and b."""

import math

import numpy as np

from volkit.models.garch.densities import STUDENT, Shape, penalty, shape_of
from volkit.models.kernels.compiled import Array, inline, kernel
from volkit.models.kernels.log_exp import sum_of_logs

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(14)


@inline
def _standardizing(shape: Shape, skew: float) -> tuple[float, float, float, float]:
    """a and b, then the symmetric t's mean size and its derivative by nu. a is 2 * skew * size."""
    nu = shape[0]
    size = 2 * math.exp(shape[1]) * (nu - 2) / (nu - 1)
    a, size_by_nu = 2 * skew * size, size * (shape[2] + 1 / (nu - 2) - 1 / (nu - 1))
    return a, math.sqrt(1 + 3 * skew * skew - a * a), size, size_by_nu


@kernel
def sum_log_densities(
    theta: Array, shocks: Array, variance: Array, by_shock: Array, by_variance: Array
) -> tuple[float, float, float]:
    """As in `densities`, with derivatives by nu and by lambda, the last two of `theta`."""
    n, shape, skew = len(shocks), shape_of(STUDENT, theta[-2]), theta[-1]
    a, b, size, size_by_nu = _standardizing(shape, skew)
    left, right = 1 / (1 - skew), 1 / (1 + skew)
    total = n * (shape[1] + math.log(b)) - 0.5 * sum_of_logs(variance[:n])
    by_nu, by_skew, by_a, by_b = n * shape[2], 0.0, 0.0, n / b
    for t in range(n):
        inverse_sd = 1 / math.sqrt(variance[t])
        z = shocks[t] * inverse_sd
        stretched = b * z + a
        shrink = left if stretched < 0 else right
        u = stretched * shrink
        cost, cost_by_u2, cost_by_nu = penalty(STUDENT, shape, u * u)
        slope = -2 * cost_by_u2 * u * shrink
        total -= cost
        by_nu -= cost_by_nu
        by_skew -= slope * abs(u)
        by_a += slope
        by_b += slope * z
        by_shock[t] = slope * b * inverse_sd
        by_variance[t] = -0.5 * (slope * b * z + 1) * inverse_sd * inverse_sd
    by_a -= by_b * a / b
    return (
        total,
        by_nu + by_a * 2 * skew * size_by_nu,
        by_skew + by_a * 2 * size + by_b * 3 * skew / b,
    )


@kernel
def mean_absolute(nu: float, skew: float) -> tuple[float, float, float]:
    """E|z| and its derivatives by nu and by lambda."""
    shape, lean = shape_of(STUDENT, nu), abs(skew)
    a, b, size, size_by_nu = _standardizing(shape, lean)
    # z is positive where the symmetric t exceeds k. `excess` is the mean of max(t - k, 0). Its
    # part that has no formula is a smooth integral from 0 to k, which quadrature gets to rounding.
    k = a / (1 + lean)
    excess, excess_by_k, excess_by_nu = (size - k) / 2, -0.5, size_by_nu / 2
    for i in range(len(_NODES)):
        u = k * (1 + _NODES[i]) / 2
        cost, _, cost_by_nu = penalty(STUDENT, shape, u * u)
        mass = k / 2 * _WEIGHTS[i] * math.exp(shape[1] - cost)
        excess += (k - u) * mass
        excess_by_k += mass
        excess_by_nu += (k - u) * mass * (shape[2] - cost_by_nu)
    mean, log_by_k = 2 * (1 + lean) ** 2 * excess / b, excess_by_k / excess
    log_by_a = log_by_k / (1 + lean) + a / (b * b)
    log_by_nu = excess_by_nu / excess + log_by_a * 2 * lean * size_by_nu
    log_by_lean = (2 - log_by_k * k) / (1 + lean) - 3 * lean / (b * b) + log_by_a * 2 * size
    return mean, mean * log_by_nu, mean * (log_by_lean if skew > 0 else -log_by_lean)


@kernel
def share_of_falls(nu: float, skew: float) -> tuple[float, float, float]:
    """E[z**2; z < 0] and its derivatives by nu and by lambda."""
    shape, lean = shape_of(STUDENT, nu), abs(skew)
    a, b, size, size_by_nu = _standardizing(shape, lean)
    # As above, for the mean of max(t - k, 0)**2, which gives the longer side's share.
    k = a / (1 + lean)
    square, square_by_k, square_by_nu = (1 + k * k) / 2 - k * size, k - size, -k * size_by_nu
    for i in range(len(_NODES)):
        u = k * (1 + _NODES[i]) / 2
        cost, _, cost_by_nu = penalty(STUDENT, shape, u * u)
        mass = k / 2 * _WEIGHTS[i] * math.exp(shape[1] - cost)
        square -= (k - u) ** 2 * mass
        square_by_k -= 2 * (k - u) * mass
        square_by_nu -= (k - u) ** 2 * mass * (shape[2] - cost_by_nu)
    share, log_by_k = (1 + lean) ** 3 * square / (b * b), square_by_k / square
    log_by_a = log_by_k / (1 + lean) + 2 * a / (b * b)
    by_nu = share * (square_by_nu / square + log_by_a * 2 * lean * size_by_nu)
    by_lean = share * ((3 - log_by_k * k) / (1 + lean) - 6 * lean / (b * b) + log_by_a * 2 * size)
    return (share, by_nu, -by_lean) if skew < 0 else (1 - share, -by_nu, -by_lean)
