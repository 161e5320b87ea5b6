"""A model with its data, and the change of units between the user's and the search's."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from volkit.data.series import as_series, checked_returns, require_finite
from volkit.errors import InputError, whole_number
from volkit.models.base import Model
from volkit.models.compiled import Array
from volkit.models.parameters import Space
from volkit.models.simulation import checked_values, generator
from volkit.models.startup import start_code
from volkit.models.surface import NO_REGRESSOR, Surface


class Setup:
    """Searching at unit variance is what makes the estimates independent of the units."""

    def __init__(
        self,
        model: Model,
        returns: Any,
        regressor: Any,
        initial_variance: str | float,
        fixed: Mapping[str, float],
    ) -> None:
        self.model = model
        self.returns = checked_returns(returns, model.min_observations, model.name)
        self._values = self.returns.to_numpy(copy=True)
        self.regressor = (
            NO_REGRESSOR if regressor is None else _aligned(regressor, returns, self.returns)
        )
        self._start, self._fixed = start_code(initial_variance, model), checked_values(model, fixed)
        size = float(np.abs(self.regressor).mean()) if model.has_regressor else 1.0
        self._data_scales = self.scales = float(self._values.std()), size

        space = self._space() if self._fixed else model.space
        scale, size = self.scales
        start = self._start / scale**2 if self._start > 0 else self._start
        term = model.regressor_term(self.regressor / size)
        self.surface = Surface(model, self._values / scale, start, term, space)

    def _space(self) -> Space:
        names = [parameter.name for parameter in self.model.parameters]
        held = self.model.constants | self._fixed
        places = [names.index(name) for name in held]
        one, other = (np.array([held.get(name, x) for name in names]) for x in (0.25, 0.5))
        # EGARCH's omega changes units by way of beta, so it can be fixed alone only as it is.
        if not np.allclose(self.standardized(one)[places], self.standardized(other)[places]):
            self.scales = 1.0, 1.0
        values = dict(zip(held, self.standardized(one)[places], strict=True))
        return Space.of(self.model.parameters, self.model.restrictions(), values)

    def standardized(self, theta: Array) -> Array:
        return self.model.rescale(theta, 1 / self.scales[0], 1 / self.scales[1])

    def starting_values(self, count: int, seed: int) -> Array:
        starts = _unit_starts(self.model, count, whole_number("seed", seed, 0))
        if self.scales == self._data_scales:
            return starts.copy()
        return self.standardized(self.model.rescale(starts, *self._data_scales))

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
        return model.likelihood(
            theta, self._values, term, code, self._start, gradient, paths
        ), paths


@lru_cache(maxsize=32)
def _unit_starts(model: Model, count: int, seed: int) -> Array:
    return model.starting_values(count, generator(seed))


def _aligned(regressor: Any, given_returns: Any, returns: pd.Series) -> Array:
    series = as_series(regressor, "the regressor's values")
    if isinstance(regressor, pd.Series | pd.DataFrame) and isinstance(given_returns, pd.Series):
        series = series.reindex(returns.index)
    elif len(series) != len(returns):
        raise InputError(
            f"There are {len(returns):,} returns but {len(series):,} values of the regressor."
        )
    require_finite(series, "On the days of the returns, the regressor's values")
    if series.nunique() < 2:
        raise InputError("The regressor is constant, so it cannot be told from omega.")
    return np.asarray(series.to_numpy(copy=True))
