"""A model with its data, and the change of units between the user's and the search's."""

import dataclasses
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from volkit.data.kinds import SeriesLike
from volkit.data.series import (
    PERSISTENT,
    aligned,
    as_series,
    checked_returns,
    first_autocorrelation,
    has_labels,
    require_finite,
)
from volkit.errors import InputError, whole_number
from volkit.models.base import FIRST_DIFFERENCES, SAMPLE_VARIANCE, Model
from volkit.models.garch.first_variance import rescaled_start, start_code
from volkit.models.garch.one_regime import MU, RHO
from volkit.models.kernels.compiled import Array
from volkit.models.search.maxima import NO_REGRESSOR, Peak, Surface
from volkit.models.search.parameters import Space
from volkit.models.simulation import checked_values, generator

FINALISTS = 4


class Setup:
    """Searching at unit variance is what makes the estimates independent of the units."""

    def __init__(
        self,
        model: Model,
        returns: SeriesLike,
        regressor: SeriesLike | None = None,
        initial_variance: str | float = "sample",
        fixed: Mapping[str, float] | pd.Series | None = None,
        check: bool = True,
    ) -> None:
        """`check=False` is for the windows of returns that were checked as a whole."""
        self.model = model
        self.returns = (
            checked_returns(
                returns, model.min_observations, model.name, "chosen" * (model.mean == "ar1")
            )
            if check
            else as_series(returns, "returns")
        )
        self._values = values = self.returns.to_numpy(copy=True)
        self.regressor = NO_REGRESSOR if regressor is None else np.asarray(regressor)
        if check and regressor is not None:
            self.regressor = aligned_regressor(regressor, self.returns, has_labels(returns))
        self.start = start_code(initial_variance, model)
        self._fixed = {} if fixed is None else checked_values(model, fixed)
        size = (float(np.abs(self.regressor).mean()) or 1.0) if model.has_regressor else 1.0
        scale, lag_size = float(values.std()) or 1.0, 1.0
        self._memory = first_autocorrelation(values) if model.mean == "ar1" else 0.0
        if self._memory > PERSISTENT:
            # The variance of such a series is many times that of its shocks.
            scale = float(np.diff(values).std()) or scale
            lag_size = float(np.sqrt(np.mean(values**2))) / scale
            self.start = FIRST_DIFFERENCES if self.start == SAMPLE_VARIANCE else self.start
        self.scales = scale, size

        space = self._space() if self._fixed or self._memory > PERSISTENT else model.space
        start = rescaled_start(self.start, scale)
        term = model.regressor_term(self.regressor / size)
        self.surface = Surface(model, values / scale, start, term, space, lag_size)

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(
            {k: v.copy() if isinstance(v, np.ndarray) else v for k, v in state.items()}
        )

    def _space(self) -> Space:
        model, held = self.model, self.model.constants | self._fixed
        names = [parameter.name for parameter in model.parameters]
        theta = np.array([held.get(name, 0.0) for name in names])
        origin = self.standardized(theta)
        # Safeguards are in units of the sample's variance, which says little of a persistent one.
        space = model.space_holding(
            {name: origin[names.index(name)] for name in held}, self._memory <= PERSISTENT
        )
        # EGARCH's omega changes units by way of beta, so here it must move when beta does.
        moves = (self.standardized(theta + np.eye(len(theta))[space.free]) - origin).T
        ties = moves / moves[space.free].diagonal()
        ties[space.free] = 0.0
        return dataclasses.replace(space, ties=np.ascontiguousarray(ties)) if ties.any() else space

    def standardized(self, theta: Array) -> Array:
        return self.model.rescale(theta, 1 / self.scales[0], 1 / self.scales[1])

    def starting_values(self, count: int, seed: int) -> Array:
        return self.adapted(_unit_starts(self.model, count, whole_number("seed", seed, 0)))

    def adapted(self, starts: Array) -> Array:
        """The model's usual starts, with a mean that suits this sample."""
        starts = starts.copy()
        if self._memory > PERSISTENT:
            starts[:, RHO] = self._memory
            starts[:, MU] = (1 - self._memory) * self.surface.returns.mean()
        return starts

    def search(self, count: int, seed: int, given: Array | None = None) -> list[Peak]:
        """Where `count` starts end, and a `given` theta in the user's units, the best first."""
        origins = self.starting_values(count, seed)
        if given is not None:
            origins = np.vstack([self.standardized(given), origins])
        return self.surface.search(origins, FINALISTS)

    def natural(self, point: Array) -> Array:
        """The `theta` at a search point, in the user's units and with the regimes in order."""
        theta = self.model.rescale(self.surface.theta_of(point), *self.scales)
        for i, parameter in enumerate(self.model.parameters):
            theta[i] = self._fixed.get(parameter.name, theta[i])
        # A fixed parameter names its regime, so the labels must then stay as they are.
        return theta if self._fixed else self.model.relabel(theta)

    def run(self, theta: Array) -> tuple[float, Array]:
        """The log-likelihood and the paths, in the user's units."""
        model, term = self.model, self.model.regressor_term(self.regressor)
        paths, gradient = np.full_like(self.surface.paths, np.nan), np.empty(0)
        code = model.density.code
        return model.likelihood(theta, self._values, term, code, self.start, gradient, paths), paths


@lru_cache(maxsize=32)
def _unit_starts(model: Model, count: int, seed: int) -> Array:
    return model.starting_values(count, generator(seed))


def aligned_regressor(
    regressor: SeriesLike, returns: pd.Series, labelled: bool, rows: slice = slice(None)
) -> Array:
    """The regressor on these rows of the returns. `labelled` says if those came with labels."""
    series = aligned(regressor, "values of the regressor", returns, "returns", labelled).iloc[rows]
    require_finite(series, "On the days of the returns, the regressor's values")
    if series.nunique() < 2:
        raise InputError("The regressor is constant, so it cannot be told from omega.")
    return np.asarray(series.to_numpy(copy=True))
