"""What estimation, forecasting and reporting need to know about any model."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from volkit.models.compiled import Array
from volkit.models.densities import Density, log_densities
from volkit.models.parameters import Parameter, Region, Restriction

# A kernel's `start` is the first variance if positive; otherwise it names one of these rules.
SAMPLE_VARIANCE, PRESAMPLE = 0.0, -1.0

FORECAST_METHODS = ("iterated", "unbiased")


@dataclass(frozen=True)
class Model(ABC):
    """A variance recursion joined to a density. The defaults suit a model with one regime.

    `theta` is an array in the order of `parameters`. `likelihood` is a numba kernel,

        likelihood(theta, returns, density, start, gradient, paths) -> log-likelihood,

    that fills `gradient` and the `path_rows` by n + 1 array `paths`. The first `state_rows`
    rows of column t are the *state*: all that is known about day t on the evening before.
    """

    density: Density
    shared_nu: bool = False

    family: ClassVar[str]
    likelihood: ClassVar[Any]
    path_rows: ClassVar[int] = 2
    state_rows: ClassVar[int] = 1
    regimes: ClassVar[int] = 1
    min_observations: ClassVar[int] = 100
    default_starts: ClassVar[int] = 3

    @property
    def name(self) -> str:
        return f"{self.family}-{self.density.name}"

    @cached_property
    def names(self) -> list[str]:
        return [parameter.name for parameter in self.parameters]

    @cached_property
    def region(self) -> Region:
        return Region.of(self.parameters, self.restrictions())

    @cached_property
    @abstractmethod
    def parameters(self) -> list[Parameter]: ...

    def restrictions(self) -> list[Restriction]:
        return []

    @abstractmethod
    def starting_values(self, count: int, rng: np.random.Generator) -> Array:
        """`count` rows of admissible values for returns with unit variance."""

    @abstractmethod
    def rescale(self, theta: Array, factor: float) -> Array:
        """The same model (or rows of models) for returns multiplied by `factor`."""

    @abstractmethod
    def persistence(self, theta: Array) -> float:
        """The share of a variance shock that is left after one step."""

    @abstractmethod
    def typical_state(self, theta: Array) -> Array:
        """The state from which a simulation sets out."""

    @abstractmethod
    def forecast(self, theta: Array, state: Array, horizon: int, method: str) -> Array:
        """The variance at steps 1 to `horizon`, for each row of `theta` and `state`."""

    @abstractmethod
    def simulate(
        self, theta: Array, state: Array, size: tuple[int, int], rng: np.random.Generator
    ) -> tuple[Array, Array, Array]:
        """Returns, their variances and their regimes, each of `size` (paths, steps)."""

    def rescale_states(self, states: Array, factor: float) -> Array:
        """Rows of states, for returns multiplied by `factor`. Each regime's variance leads."""
        return states * np.where(np.arange(self.state_rows) < self.regimes, factor**2, 1.0)

    def nu(self, theta: Array) -> float:
        return float(theta[-1]) if self.density.bounds else 0.0

    def mean(self, theta: Array, states: Array) -> Array:
        """The conditional mean in each state (a column of `states`)."""
        return np.full(states.shape[1], theta[0])

    def variance(self, states: Array) -> Array:
        """The conditional variance in each state."""
        return states[0].copy()

    def log_densities(self, theta: Array, returns: Array, states: Array) -> Array:
        """Each observation's term of the log-likelihood."""
        return log_densities(self.density.code, self.nu(theta), returns - theta[0], states[0])

    def relabel(self, theta: Array) -> Array:
        """The same model with its regimes in the fixed order."""
        return theta

    def collapsed(self, theta: Array) -> np.ndarray:
        """Whether a fit (or each row of fits) to unit-variance returns is a spike on one value."""
        return np.zeros(theta.shape[:-1], dtype=bool)

    def degeneracy(self, theta: Array) -> str:
        """Why the estimates should not be read as a model of this kind; empty if they can."""
        return ""

    def _with_shape(self, rows: Array) -> Array:
        """Append a middling nu to rows of starting values, if the density has one."""
        if not self.density.bounds:
            return rows
        return np.column_stack([rows, np.full(len(rows), np.sqrt(np.prod(self.density.typical)))])


def spread_of_starts(count: int, rng: np.random.Generator) -> tuple[Array, Array]:
    """Reactions to a shock and persistences: three that span most data, then random ones."""
    reaction = np.concatenate([[0.07, 0.15, 0.02], rng.uniform(0.01, 0.3, count)])
    persistence = np.concatenate([[0.97, 0.5, 0.997], 1 - 10 ** rng.uniform(-2.5, -0.2, count)])
    return reaction[:count], persistence[:count]
