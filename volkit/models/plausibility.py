"""The checks that every forecast or simulated variance passes before a user sees it.

A model is estimated on the days that it saw, and a forecast far beyond those rests on its formula
alone. Holding it to the sample's range is the "insanity filter" of Swanson and White (1995), J. of
Business and Economic Statistics 13, 265-275.
"""

from dataclasses import dataclass

import numpy as np

from volkit.data.series import PERSISTENT, first_autocorrelation
from volkit.errors import InputError, warn
from volkit.models.kernels.compiled import Array

REACH = 5.0  # the factor by which a forecast may pass what its sample has shown
ECHO = 10.0  # how many times the recent squares it may add up to, beyond that
ABOVE, BELOW = 3.0, 8.0  # the factors by which an exponential variance may pass RiskMetrics'
JOLT, _DECAY = 0.01, 0.94  # the share of the last squared return that it must keep, and its fading
_WEIGHTS = 0.06 * _DECAY ** np.arange(100)  # RiskMetrics', the latest first
TOO_HIGH, TOO_LOW = 2.0, 1e-3
IMPLAUSIBLE = (
    "over twice the sample's largest squared return, or under a thousandth of its variance"
)
ADVICE = "Look for an outlier or a run of equal prices, check the units, or try another model."
HELD = "held to what the sample supports. unconstrained=True gives the model's own figure."
VANISHED = (
    "It has all but vanished, as after a run of equal prices. End the sample before that run."
)


@dataclass(frozen=True)
class Experience:
    """What each window has shown."""

    variance: Array
    smoothed: Array  # RiskMetrics' next variance
    recent: Array  # the sum of the last 100 squares
    mean_size: Array
    last: Array  # the last square

    @classmethod
    def of(cls, returns: Array, bounds: np.ndarray) -> "Experience":
        """Each row of `bounds` cuts a window of 100 returns or more."""
        if first_autocorrelation(returns[slice(*bounds[0])]) > PERSISTENT:
            returns = np.diff(returns, prepend=returns[0])  # which is near its shocks

        def means(values: Array) -> Array:
            totals = np.append(0.0, values.cumsum())[bounds]
            return np.asarray((np.diff(totals) / np.diff(bounds))[:, 0])

        def latest(weights: Array) -> Array:
            first = bounds[0, 1] - len(weights)
            sums = np.convolve(returns[first:] ** 2, weights, "valid")
            return np.asarray(sums[bounds[:, 1] - bounds[0, 1]])

        variance = np.maximum(means(returns**2) - means(returns) ** 2, 0.0)
        recent, last = latest(np.ones(len(_WEIGHTS))), returns[bounds[:, 1] - 1] ** 2
        return cls(variance, latest(_WEIGHTS), recent, means(abs(returns)), last)

    def held_states(self, states: Array, exponential: bool) -> Array:
        """A fit may ignore rises altogether, and an exponential variance has no natural limits."""
        if states.shape[1] > 1:  # the variance is made of several, so only `held_steps` holds it
            return states
        if exponential:
            low = np.minimum(self.variance, self.smoothed / BELOW)
            high = np.maximum(self.variance, self.smoothed) * ABOVE
            states = np.clip(states, low[:, None], high[:, None])
        return np.where(states > 0, np.maximum(states, JOLT * self.last[:, None]), states)

    def held_steps(self, steps: Array, has_regressor: bool) -> Array:
        """A forecast may not sink out of `REACH`, and what it has above that must fade.

        One that has vanished by its first step becomes NaN. A regressor may know of a calm that the
        sample has not seen, and a floor would hide that it leads below zero.
        """
        first = steps[:, :1]
        fading = 1 - first / np.maximum(ECHO * self.recent[:, None], first)
        ceiling = REACH * self.variance[:, None] + first * fading ** np.arange(steps.shape[1])
        floor = np.minimum(first, np.minimum(self.variance, self.smoothed)[:, None] / REACH)
        floor = np.maximum(floor, JOLT * self.last[:, None] * _DECAY ** np.arange(steps.shape[1]))
        vanished = first < TOO_LOW * self.mean_size[:, None] ** 2
        return np.where(vanished, np.nan, np.clip(steps, None if has_regressor else floor, ceiling))


def require_variances(steps: Array, model: str, cause: str = "") -> None:
    """Refuse variances (with the steps along the last axis) unless all are positive and finite."""
    bad = ~((steps > 0) & (steps < np.inf)).reshape(-1, steps.shape[-1]).all(axis=0)
    if bad.any():
        cause = cause or "At these parameters the recursion explodes or dies out."
        raise InputError(
            f"The variance of {model} is not a positive, finite number at step "
            f"{bad.argmax() + 1:,}. {cause}"
        )


def implausible(
    per_step: Array, largest_square: Array | float, variance: Array | float
) -> np.ndarray:
    """Whether each forecast lies outside all that its sample has shown."""
    return np.asarray((per_step > TOO_HIGH * largest_square) | (per_step < TOO_LOW * variance))


def warn_if_implausible(steps: Array, model: str, returns: Array, variance: float) -> None:
    if (odd := implausible(steps, (returns**2).max(), variance)).any():
        warn(
            f"{model}: the variance at step {odd.argmax() + 1:,}, {steps[odd][0]:.3g}, is "
            f"{IMPLAUSIBLE}. {ADVICE}"
        )
