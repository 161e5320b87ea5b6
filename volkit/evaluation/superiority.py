"""White's Reality Check and Hansen's test of superior predictive ability."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import partial
from typing import TypeAlias

import numpy as np
import pandas as pd

from volkit.data.kinds import FrameLike
from volkit.evaluation.bootstrap import (
    benchmark_position,
    checked_losses,
    mean_variance,
    resampling_noise,
    studentized,
)
from volkit.evaluation.rotation import checked_horizon, mean_and_waves, mixes
from volkit.models.kernels.compiled import Array
from volkit.models.simulation import generator


@dataclass(frozen=True)
class Spa:
    """P-values for the hypothesis that no rival has a lower expected loss than the benchmark.

    `lower <= consistent <= upper` differ in how many poor rivals they treat as if tied with the
    benchmark. `reality_check` is White's test, which is neither studentized nor cut at zero.
    """

    statistic: float
    lower: float
    consistent: float
    upper: float
    reality_check: float


def spa(
    losses: FrameLike,
    benchmark: Hashable,
    reps: int = 3000,
    block: float | None = None,
    seed: int = 1,
    *,
    horizon: int | None = None,
) -> Spa:
    """Test whether any other column of `losses` beats `benchmark`.

    This is the test as Hansen defines it. Each mean difference is divided by one standard error,
    estimated from the sample, and the statistic is cut at zero. A benchmark with the lowest mean
    loss has a statistic of zero, and so a p-value of one.

    By default the errors come from cosine waves, as in `vk.diebold_mariano`, and the p-values
    from `reps` random rotations of them, which hold their size on few periods too. `horizon` is
    the steps that each forecast covers, if the losses do not remember it. A `block` asks instead
    for Hansen's stationary bootstrap, with that mean block length. On overlapping losses it
    rejects too often.

    References: White (2000), Econometrica 68, 1097-1126. Hansen (2005), J. of Business and
    Economic Statistics 23, 365-380.
    """
    frame = checked_losses(losses)
    position = benchmark_position(frame, benchmark)
    return _test(frame.to_numpy(), position, _method(frame, reps, block, seed, horizon))


def spa_table(
    losses: FrameLike,
    reps: int = 3000,
    block: float | None = None,
    seed: int = 1,
    *,
    horizon: int | None = None,
) -> pd.DataFrame:
    """`spa` with each model as the benchmark in turn, from one set of draws."""
    frame = checked_losses(losses)
    values, method = frame.to_numpy(), _method(frame, reps, block, seed, horizon)
    tests = [vars(_test(values, i, method)) for i in range(frame.shape[1])]
    return pd.DataFrame(tests, index=frame.columns)


# From a benchmark and its rivals to the standard errors of their gains, then the gains' t-ratios
# and their means as chance alone would have them: a row per rival, and a column per draw.
Method: TypeAlias = Callable[[int, np.ndarray], tuple[Array, Array, Array]]


def _method(
    frame: pd.DataFrame, reps: int, block: float | None, seed: int, horizon: int | None
) -> Method:
    values = frame.to_numpy()
    if block is None:
        terms = mean_and_waves(values, checked_horizon(frame, horizon)).T
        weights, rng = mixes(terms.shape[1], reps, seed).T, generator(seed, 1)
        student = (
            rng.standard_normal(weights[1:].shape) / rng.chisquare(len(weights) - 1, reps) ** 0.5
        )
        return partial(_rotated, terms, weights, student)
    return partial(_resampled, values, resampling_noise(values, reps, block, seed).T, block)


def _rotated(
    terms: Array, weights: Array, student: Array, benchmark: int, rivals: np.ndarray
) -> tuple[Array, Array, Array]:
    gains, count = terms[benchmark] - terms[rivals], len(weights) - 1
    mixed = gains @ weights
    rest = np.maximum((gains**2).sum(axis=1, keepdims=True) - mixed**2, 0.0)
    # White's test divides by no error, so its draws are a multivariate t from the waves alone.
    ties = gains[:, 1:] @ student
    errors = np.maximum(np.sqrt((gains[:, 1:] ** 2).mean(axis=1)), 1e-9 * np.abs(gains[:, 0]))
    return errors, studentized(mixed, np.sqrt(rest / count)), ties


def _resampled(
    values: Array, noise: Array, block: float, benchmark: int, rivals: np.ndarray
) -> tuple[Array, Array, Array]:
    gains, ties = values[:, [benchmark]] - values[:, rivals], noise[benchmark] - noise[rivals]
    errors = np.maximum(np.sqrt(mean_variance(gains, block)), 1e-9 * np.abs(gains.mean(axis=0)))
    return errors, ties / errors[:, None], ties


def _test(values: Array, benchmark: int, method: Method) -> Spa:
    gains = values[:, [benchmark]] - values
    rivals = np.asarray(gains.any(axis=0))  # a copy of the benchmark is no rival
    if not rivals.any():
        return Spa(0.0, 1.0, 1.0, 1.0, 1.0)
    means, (errors, scaled, ties) = gains[:, rivals].mean(axis=0), method(benchmark, rivals)
    ratios = studentized(means, errors)
    statistic = max(float(ratios.max()), 0.0)

    def pvalue(poor: np.ndarray) -> float:
        # A poor rival keeps its handicap in the draws; the others are centred on a tie.
        resampled = (scaled + np.where(poor, ratios, 0.0)[:, None]).max(axis=0)
        return float((np.maximum(resampled, 0.0) >= statistic).mean())

    cutoffs = 0.0, -np.sqrt(2 * np.log(np.log(len(values)))), -np.inf
    lower, consistent, upper = (pvalue(ratios < cutoff) for cutoff in cutoffs)
    return Spa(statistic, lower, consistent, upper, float((ties.max(axis=0) >= means.max()).mean()))
