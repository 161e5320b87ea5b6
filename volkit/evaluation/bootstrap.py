"""The losses that the tests of forecasts take, and the stationary bootstrap of their means."""

from collections.abc import Hashable
from functools import lru_cache

import numpy as np
import pandas as pd

from volkit import limits
from volkit.data.kinds import FrameLike
from volkit.data.series import as_frame, where
from volkit.errors import InputError, is_number, one_of, whole_number
from volkit.models.kernels.compiled import Array, strict_kernel
from volkit.models.simulation import generator

MIN_DAYS = 10
_CHUNK_VALUES = 4_000_000


def checked_losses(losses: FrameLike) -> pd.DataFrame:
    frame = as_frame(losses, "losses")
    if frame.shape[1] < 2 or len(frame) < MIN_DAYS:
        raise InputError(
            f"losses need a column for each of two or more models and at least {MIN_DAYS} rows; "
            f"got {frame.shape[1]} by {len(frame)}."
        )
    rows, columns = np.nonzero(~np.isfinite(frame.to_numpy()))
    if len(rows):
        raise InputError(
            f"The loss of {frame.columns[columns[0]]} is missing or infinite "
            f"{where(frame.index[rows[0]])}. Drop such rows for all models first."
        )
    return frame


def loss_gaps(frame: pd.DataFrame) -> Array:
    """Each model's loss less that of the next."""
    return np.diff(frame.to_numpy(), axis=1)


def benchmark_position(frame: pd.DataFrame, benchmark: Hashable, what: str = "benchmark") -> int:
    names = [str(name) for name in frame.columns]
    return names.index(
        str(benchmark) if str(benchmark) in names else one_of(what, benchmark, names)
    )


def resampling_noise(values: Array, reps: int, block: float, seed: int) -> Array:
    """How far each column's mean strays in each resample: a row per resample.

    Blocks have geometric lengths with mean `block` and wrap around (Politis and Romano 1994).
    """
    n = len(values)
    reps, seed = whole_number("reps", reps, 1, limits.REPLICATIONS), whole_number("seed", seed, 0)
    if not is_number(block) or not 1 <= block < n:
        raise InputError(f"block must be at least 1 and under the {n:,} rows; got {block!r}.")
    centred, size = values - values.mean(axis=0), max(_CHUNK_VALUES // n, 1)
    chunks = [
        _weights(n, min(size, reps - done), float(block), seed, done) @ centred
        for done in range(0, reps, size)
    ]
    return np.concatenate(chunks)


@lru_cache(maxsize=4)
def _weights(n: int, reps: int, block: float, seed: int, stream: int) -> Array:
    """The share of each resample (row) that each day takes up. Tests with one seed share it."""
    rng = generator(seed, stream)
    opens = rng.random((reps, n)) < 1 / block
    opens[:, 0] = True
    weights = np.zeros((reps, n))
    _count_days(opens, rng.integers(n, size=np.count_nonzero(opens)), weights)
    return np.divide(weights, n, out=weights)


@strict_kernel
def _count_days(opens: np.ndarray, starts: np.ndarray, counts: Array) -> None:
    """Walk on from day to day, and jump to the next of `starts` wherever a block opens."""
    block, day, n = -1, 0, opens.shape[1]
    for row in range(len(opens)):
        for step in range(n):
            block += opens[row, step]
            day += 1 + opens[row, step] * (starts[block] - day - 1)
            day *= day < n
            counts[row, day] += 1.0


def mean_variance(values: Array, block: float) -> Array:
    """The variance of each column's mean under the stationary bootstrap, without simulation."""
    n = len(values)
    spectrum = np.abs(np.fft.rfft(values - values.mean(axis=0), 2 * n, axis=0)) ** 2
    covariances = np.fft.irfft(spectrum, axis=0)[:n] / n
    lag, stay = np.arange(1, n), 1 - 1 / block
    weights = (1 - lag / n) * stay**lag + lag / n * stay ** (n - lag)
    return np.asarray(np.maximum(covariances[0] + 2 * weights @ covariances[1:], 0.0) / n)


def studentized(values: Array, errors: Array) -> Array:
    """`values / errors`, where a zero over a zero, from identical forecasts, counts as zero."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(values == 0, 0.0, values / errors)
