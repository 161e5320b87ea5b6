"""How far EGARCH's expected variance lies above the exponential of its expected logarithm.

A shock j steps before the last enters log h as beta**j times its news, alpha * |z| + gamma * z less
a constant. Shocks are independent, so the gap is the sum over j of log E exp(beta**j * news). That
expectation is a power series in beta**j, whose k-th term is E[news**k] / k!.

The t has no such moments. The sample's own residuals then stand in for the density, as in the
smearing estimate of Duan (1983), J. of the American Statistical Association 78, 605-610.
"""

import math

import numpy as np

from volkit.models.kernels.compiled import Array, kernel

_TERMS, _NEGLIGIBLE = 200, 1e-13


@kernel
def under_ged(alpha: float, gamma: float, nu: float) -> Array:
    """The series' terms; none if tails this fat make the sum infinite, or too near it."""
    series, first = np.empty(_TERMS), math.lgamma(1 / nu)
    scale, rises, falls = math.exp(0.5 * (first - math.lgamma(3 / nu))), 1.0, 1.0
    for k in range(_TERMS):
        moment = math.exp(math.lgamma((k + 1) / nu) - first - math.lgamma(k + 1.0))
        series[k] = moment * (rises + falls) / 2
        if moment * (abs(rises) + abs(falls)) < _NEGLIGIBLE:
            return series[: k + 1]
        rises, falls = rises * scale * (alpha + gamma), falls * scale * (alpha - gamma)
    return series[:0]


@kernel
def over_residuals(alpha: float, gamma: float, residuals: Array) -> Array:
    """The series' terms, where each residual is as likely as any other."""
    series, terms, news = np.ones(_TERMS), np.ones(len(residuals)), np.empty(len(residuals))
    for t in range(len(news)):
        news[t] = alpha * abs(residuals[t]) + gamma * residuals[t]
    for k in range(1, _TERMS):
        total = size = 0.0
        for t in range(len(news)):
            terms[t] *= news[t] * (1 / k)
            total += terms[t]
            size += abs(terms[t])
        series[k] = total / len(news)
        if size < _NEGLIGIBLE * len(news):
            return series[: k + 1]
    return series


@kernel
def log_gaps(series: Array, beta: float, constant: float, count: int) -> Array:
    """log E[h] - E[log h] at each of `count` steps from the second on."""
    weights, sums = np.empty(count), np.zeros(count)
    for j in range(count):
        weights[j] = weights[j - 1] * beta if j else 1.0
    for k in range(len(series) - 1, -1, -1):
        for j in range(count):
            sums[j] = sums[j] * weights[j] + series[k]
    total = 0.0
    for j in range(count):
        sums[j] = total = total + math.log(sums[j]) - weights[j] * constant
    return sums
