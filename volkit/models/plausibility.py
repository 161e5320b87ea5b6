"""The checks that every forecast or simulated variance passes before a user sees it.

A model is estimated on the days that it saw, and a forecast far beyond those rests on its formula
alone. Holding it to the sample's range is the "insanity filter" of Swanson and White (1995), J. of
Business and Economic Statistics 13, 265-275.
"""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from volkit.errors import InputError, warn
from volkit.models.kernels.compiled import Array

REACH = 5.0  # in variances of the sample
_FADING = 0.97 ** np.arange(100)[::-1]
TOO_HIGH, TOO_LOW = 2.0, 1e-3
IMPLAUSIBLE = (
    "over twice the sample's largest squared return, or under a thousandth of its variance"
)
ADVICE = "Look for an outlier or a run of equal prices, check the units, or try another model."
HELD = "held to the most that the sample supports. unconstrained=True gives the model's own figure."
VANISHED = (
    "It has all but vanished, as after a run of equal prices. End the sample before that run."
)


@dataclass(frozen=True)
class Experience:
    """What each window has shown. `peak` is its largest recent square, which fades with age."""

    variance: Array
    peak: Array
    mean_size: Array

    @classmethod
    def of(cls, returns: Array, bounds: np.ndarray) -> "Experience":
        """Each row of `bounds` cuts a window of 100 returns or more."""

        def means(values: Array) -> Array:
            totals = np.append(0.0, values.cumsum())[bounds]
            return np.asarray((np.diff(totals) / np.diff(bounds))[:, 0])

        squares, peak = returns**2, np.zeros(len(bounds))
        recent = sliding_window_view(squares, len(_FADING))
        for first in range(0, len(bounds), 10_000):
            rows = slice(first, first + 10_000)
            peak[rows] = (recent[bounds[rows, 1] - len(_FADING)] * _FADING).max(axis=1)
        changes = np.abs(np.diff(returns, prepend=returns[0]))  # small in a persistent series too
        return cls(np.maximum(means(squares) - means(returns) ** 2, 0.0), peak, means(changes))

    def held_states(self, states: Array) -> Array:
        """For a variance that is exponential in the last shock, and so has no natural limit."""
        return np.minimum(states, np.maximum(REACH * self.variance, self.peak)[:, None])

    def held_steps(self, steps: Array) -> Array:
        """A forecast may rise only so far above its first step. One that vanishes is NaN."""
        held = np.minimum(steps, steps[:, :1] + REACH * self.variance[:, None])
        return np.where(steps[:, :1] < TOO_LOW * self.mean_size[:, None] ** 2, np.nan, held)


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
