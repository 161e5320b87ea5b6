"""What chance alone does to mean losses, by rotating their slowest waves.

Where models are equally good, the mean of a difference in loss and its slowest cosine waves are
independent normals with one variance. The mean is then no more special than any other mix of them
with unit weight, so random mixes show what else it could have been. That holds however few the
waves are and however the models are correlated, where a bootstrap needs many blocks. For two
models it is the t-test of `vk.diebold_mariano`.

References: Langsrud (2005), Statistics and Computing 15, 53-60. Lazarus, Lewis, Stock and Watson
(2018), J. of Business and Economic Statistics 36, 541-559.
"""

import numpy as np
import pandas as pd

from volkit import limits
from volkit.errors import InputError, whole_number
from volkit.evaluation.overlap import cosine_terms
from volkit.evaluation.pairwise import horizon_of
from volkit.models.kernels.compiled import Array
from volkit.models.simulation import generator


def checked_horizon(losses: pd.DataFrame, horizon: int | None) -> int:
    horizon = horizon_of(losses, horizon)
    if horizon >= len(losses):
        raise InputError(
            f"{len(losses):,} losses that overlap by {horizon} hold no two separate periods, so "
            "no test can tell the models apart. Score more days."
        )
    return horizon


def mean_and_waves(values: Array, horizon: int) -> Array:
    """A row of the columns' means, then a row for each wave, on the scale of a mean."""
    return np.vstack([values.mean(axis=0), cosine_terms(values, horizon) / np.sqrt(len(values))])


def mixes(count: int, reps: int, seed: int) -> Array:
    """`reps` rows of `count` weights, spread evenly over the unit sphere."""
    reps = whole_number("reps", reps, 1, limits.REPLICATIONS)
    weights = generator(seed).standard_normal((reps, count))
    return np.asarray(weights / np.linalg.norm(weights, axis=1, keepdims=True))
