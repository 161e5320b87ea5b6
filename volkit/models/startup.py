"""The variance from which a recursion starts."""

import math
import numbers

from volkit.errors import InputError, one_of
from volkit.models.base import PRESAMPLE, SAMPLE_VARIANCE, Model
from volkit.models.compiled import Array, kernel


def start_code(initial_variance: str | float, model: Model) -> float:
    """The `start` argument of a likelihood kernel, from the user's `initial_variance`."""
    if isinstance(initial_variance, numbers.Real):
        if not 0 < float(initial_variance) < math.inf:
            raise InputError(f"initial_variance must be positive; got {initial_variance}.")
        return float(initial_variance)
    if one_of("initial_variance", initial_variance, ("sample", "presample")) == "sample":
        return SAMPLE_VARIANCE
    if model.regimes > 1:
        raise InputError(f"{model.name} has no 'presample' start. Use 'sample' or a number.")
    return PRESAMPLE


@kernel
def opening_variance(returns: Array, mu: float, start: float) -> tuple[float, float]:
    """The variance that `start` asks for, and its derivative by mu."""
    if start > 0:
        return start, 0.0
    total = squares = 0.0
    for t in range(len(returns)):
        total += returns[t]
        squares += returns[t] * returns[t]
    mean = total / len(returns)
    variance = squares / len(returns) - mean * mean
    if start == PRESAMPLE:
        return variance + (mean - mu) ** 2, 2 * (mu - mean)
    return variance, 0.0
