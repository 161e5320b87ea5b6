"""Drawing the log variances in one block, together with phi, sigma and their level.

log e**2 is h plus the log of a chi-square. With a mixture of normals in place of the latter, the
model is linear and Gaussian, so the Kalman filter can integrate h out while phi and sigma move
(Kim, Shephard and Chib 1998). A Metropolis step then removes the mixture's error.
"""

import math

import numpy as np

from volkit.models.compiled import Array, inline, kernel
from volkit.models.elementary import exp, log
from volkit.models.latent.spec import GAP, LEVEL, PHI, SIGMA

# Omori, Chib, Shephard and Nakajima (2007), Journal of Econometrics 140, table 1.
WEIGHTS = np.array([609, 4775, 13057, 20674, 22715, 18842, 12047, 5591, 1575, 115]) / 1e5
MEANS = (
    np.array([192677, 134744, 73504, 2266, -85173, -197278, -346788, -555246, -868384, -1465000])
    / 1e5
)
VARIANCES = (
    np.array([11265, 17788, 26768, 40611, 62699, 98583, 157469, 254498, 416591, 733342]) / 1e5
)
_HEIGHTS = np.log(WEIGHTS / np.sqrt(VARIANCES))

# It keeps the log of a tiny shock finite. The Metropolis step uses the true shock.
_OFFSET = 1e-9
_MOVES = 5


@kernel
def _mixture(shocks: Array, h: Array, running: Array) -> float:
    """Fill each day's running sums of the components. Returns log(true / mixture density)."""
    excess, total = running[-1], 0.0
    for t in range(len(h)):
        square = shocks[t] * shocks[t]
        excess[t] = log(square + _OFFSET) - h[t]
        total -= 0.5 * (h[t] + square * exp(-h[t]))
    for c in range(10):
        height, mean, rate = _HEIGHTS[c], MEANS[c], 0.5 / VARIANCES[c]
        row, previous = running[c + 1], running[c]
        for t in range(len(h)):
            row[t] = previous[t] + exp(height - rate * (excess[t] - mean) ** 2)
    for t in range(len(h)):
        total -= log(running[10, t])
    return total


@inline
def _log_prior(phi: float, sigma: float, priors: Array) -> float:
    """Of atanh(phi) and log(sigma)."""
    shapes = priors[PHI, 0] * math.log(1 + phi) + priors[PHI, 1] * math.log(1 - phi)
    return shapes + math.log(sigma) - 0.5 * ((sigma - priors[SIGMA, 0]) / priors[SIGMA, 1]) ** 2


@kernel
def _integrate(
    signal: Array, noise: Array, phi: float, sigma: float, priors: Array
) -> tuple[float, float, float]:
    """The log posterior of phi and sigma with x and the level integrated out.

    Also the level's mean and precision. The filter runs on the signal and on a constant at once.
    """
    spread, from_signal, from_one, product = sigma * sigma / (1 - phi * phi), 0.0, 0.0, 1.0
    precision = priors[LEVEL, 1] ** -2
    weighted, squares, logs = precision * priors[LEVEL, 0], 0.0, 0.0
    for t in range(len(signal)):
        inverse = 1 / (spread + noise[t])
        miss, miss_of_one, gain = signal[t] - from_signal, 1 - from_one, spread * inverse
        squares += miss * miss * inverse
        weighted += miss * miss_of_one * inverse
        precision += miss_of_one * miss_of_one * inverse
        from_signal, from_one = (
            phi * (from_signal + gain * miss),
            phi * (from_one + gain * miss_of_one),
        )
        spread = (phi * phi * noise[t]) * gain + sigma * sigma
        product *= inverse
        if t % 32 == 31:
            logs, product = logs + math.log(product), 1.0
    value = 0.5 * (logs + math.log(product / precision) - squares + weighted**2 / precision)
    return value + _log_prior(phi, sigma, priors), weighted / precision, precision


@kernel
def _draw_path(
    signal: Array, noise: Array, level: float, phi: float, sigma: float, rng: np.random.Generator
) -> Array:
    """x given all else: filter forwards, then sample backwards."""
    x, spreads = np.empty(len(signal)), np.empty(len(signal))
    mean, spread = 0.0, sigma * sigma / (1 - phi * phi)
    for t in range(len(signal)):
        gain = spread / (spread + noise[t])
        x[t], spreads[t] = mean + gain * (signal[t] - level - mean), gain * noise[t]
        mean, spread = phi * x[t], phi * phi * spreads[t] + sigma * sigma
    x[-1] += math.sqrt(spreads[-1]) * rng.standard_normal()
    for t in range(len(signal) - 2, -1, -1):
        gain = spreads[t] / (phi * phi * spreads[t] + sigma * sigma)
        x[t] += (
            phi * gain * (x[t + 1] - phi * x[t]) + sigma * math.sqrt(gain) * rng.standard_normal()
        )
    return x


@kernel
def update_volatility(
    shocks: Array,
    theta: Array,
    x: Array,
    high: Array,
    priors: Array,
    tuning: Array,
    rng: np.random.Generator,
) -> None:
    """Update x, phi, sigma and the level. `tuning` is the root of the proposal's covariance."""
    n = len(shocks)
    running, h, signal, noise = np.zeros((12, n)), np.empty(n), np.empty(n), np.empty(n)
    for t in range(n):
        h[t] = theta[LEVEL] + theta[GAP] * high[t] + x[t]
    old_weight = _mixture(shocks, h, running)
    for t in range(n):
        chosen, c = rng.random() * running[10, t], 0
        for row in range(1, 10):
            c += running[row, t] < chosen
        signal[t], noise[t] = running[-1, t] + theta[LEVEL] + x[t] - MEANS[c], VARIANCES[c]

    phi, sigma = theta[PHI], theta[SIGMA]
    current = _integrate(signal, noise, phi, sigma, priors)
    for _ in range(_MOVES):
        one, two = rng.standard_normal(), rng.standard_normal()
        new_phi = math.tanh(math.atanh(phi) + tuning[0, 0] * one)
        new_sigma = sigma * math.exp(tuning[1, 0] * one + tuning[1, 1] * two)
        proposed = _integrate(signal, noise, new_phi, new_sigma, priors)
        if abs(new_phi) < 1 and math.log(rng.random()) < proposed[0] - current[0]:
            phi, sigma, current = new_phi, new_sigma, proposed
    level = current[1] + rng.standard_normal() / math.sqrt(current[2])
    new_x = _draw_path(signal, noise, level, phi, sigma, rng)

    for t in range(n):
        h[t] = level + theta[GAP] * high[t] + new_x[t]
    if math.log(rng.random()) < _mixture(shocks, h, running) - old_weight:
        theta[LEVEL], theta[PHI], theta[SIGMA] = level, phi, sigma
        for t in range(n):
            x[t] = new_x[t]
