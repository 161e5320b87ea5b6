"""Logarithm and exponential as plain arithmetic.

A call to the C library stops a loop from using SIMD, and these two functions are most of
the cost of a t or GED likelihood. Both are good to about 1e-15 of the result.
"""

import math

import numpy as np

from volkit.models.compiled import inline

_LOG_2 = math.log(2.0)
_SQRT_HALF_BITS = int(np.float64(math.sqrt(0.5)).view(np.int64))


@inline
def log(x: float) -> float:
    """log x for a positive, finite x."""
    # Split x into 2**power * m with m near 1; then log m = 2 atanh((m - 1) / (m + 1)).
    bits = np.float64(x).view(np.int64)
    power = (bits - _SQRT_HALF_BITS) >> 52
    m = np.int64(bits - (power << 52)).view(np.float64)
    s = (m - 1.0) / (m + 1.0)
    s2 = s * s
    s4 = s2 * s2
    s8 = s4 * s4
    low = (2.0 + s2 * (2 / 3)) + s4 * (2 / 5 + s2 * (2 / 7))
    middle = (2 / 9 + s2 * (2 / 11)) + s4 * (2 / 13 + s2 * (2 / 15))
    high = 2 / 17 + s2 * (2 / 19)
    return float(np.int32(power) * _LOG_2 + s * (low + s8 * (middle + s8 * high)))


@inline
def exp_near_zero(r: float) -> float:
    """exp r for r from -0.35 to 0.35, by its Taylor series."""
    r2 = r * r
    r4 = r2 * r2
    low = (1.0 + r) + r2 * (1 / 2 + r * (1 / 6))
    middle = (1 / 24 + r * (1 / 120)) + r2 * (1 / 720 + r * (1 / 5040))
    high = (1 / 40320 + r * (1 / 362880)) + r2 * (1 / 3628800 + r * (1 / 39916800))
    return (low + r4 * middle) + (r4 * r4) * (high + r4 * (1 / 479001600))


@inline
def exp(x: float) -> float:
    """exp x, with x held to the range from -700 to 700."""
    x = min(max(x, -700.0), 700.0)
    power = np.rint(x * (1 / _LOG_2))
    two_to_the_power = np.int64((np.int64(np.int32(power)) + 1023) << 52).view(np.float64)
    return float(exp_near_zero(x - power * _LOG_2) * two_to_the_power)
