"""The Model Confidence Set."""

from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from volkit.data.kinds import FrameLike
from volkit.errors import InputError, is_number, one_of
from volkit.evaluation.bootstrap import checked_losses, resampling_noise, studentized
from volkit.evaluation.rotation import checked_horizon, mean_and_waves, mixes
from volkit.models.kernels.compiled import Array


@dataclass(frozen=True)
class ConfidenceSet:
    """`pvalues` has one value per model, in the order of the losses' columns."""

    pvalues: pd.Series
    size: float

    @property
    def included(self) -> list[Hashable]:
        return list(self.pvalues.index[self.pvalues >= self.size])

    @property
    def excluded(self) -> list[Hashable]:
        return list(self.pvalues.index[self.pvalues < self.size])


def mcs(
    losses: FrameLike,
    size: float = 0.25,
    reps: int = 3000,
    block: float | None = None,
    seed: int = 1,
    method: str = "range",
    *,
    horizon: int | None = None,
) -> ConfidenceSet:
    """The models that hold the best one with probability `1 - size`.

    The worst model is removed until those left cannot be told apart. `method="range"` compares
    every pair, and `"max"` each model with the average. Models with identical losses count as
    one and share a p-value. arch's MCS, which the tests compare with, fails on them.
    `block` and `horizon` are as for `vk.spa`.

    Reference: Hansen, Lunde and Nason (2011), Econometrica 79, 453-497.
    """
    frame = checked_losses(losses)
    step = _range_step if one_of("method", method, ("range", "max")) == "range" else _max_step
    if not is_number(size) or not 0 < size < 1:
        raise InputError(f"size must lie between 0 and 1; got {size!r}.")
    values, original = np.unique(frame.to_numpy(), axis=1, return_inverse=True)
    if block is None:
        terms = mean_and_waves(values, checked_horizon(frame, horizon))
        means, spread = terms[0], terms.T.copy()
        noise = spread @ mixes(len(terms), reps, seed).T
    else:
        means, noise = values.mean(axis=0), resampling_noise(values, reps, block, seed).T.copy()
        spread = noise

    pvalues, alive, highest = np.ones(len(means)), list(range(len(means))), 0.0
    while len(alive) > 1:
        pvalue, worst = step(means[alive], noise[alive], spread[alive])
        highest = pvalues[alive.pop(worst)] = max(highest, pvalue)
    return ConfidenceSet(pd.Series(pvalues[original.ravel()], frame.columns, name="pvalue"), size)


def _largest(gaps: Array, noise: Array, spread: Array) -> tuple[Array, Array]:
    """The gaps over the size of their `spread`, and the largest such ratio in each draw."""
    errors = np.sqrt((spread**2).mean(axis=1))
    return studentized(gaps, errors), studentized(noise, errors[:, None]).max(axis=0)


def _range_step(means: Array, noise: Array, spread: Array) -> tuple[float, int]:
    # One model against the rest at a time keeps the memory linear in the number of models.
    rows = [_largest(*(x[i] - x for x in (means, noise, spread))) for i in range(len(means))]
    ratios = np.array([ratio.max() for ratio, _ in rows])
    resampled = np.max([largest for _, largest in rows], axis=0)
    return float((resampled >= ratios.max()).mean()), int(ratios.argmax())


def _max_step(means: Array, noise: Array, spread: Array) -> tuple[float, int]:
    ratios, resampled = _largest(*(x - x.mean(axis=0) for x in (means, noise, spread)))
    return float((resampled >= ratios.max()).mean()), int(ratios.argmax())
