"""What estimation, forecasting and reporting need to know about any model."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, ClassVar, TypeAlias

import numpy as np

from volkit.models.garch.densities import Density
from volkit.models.garch.risk import Outlook
from volkit.models.kernels.compiled import Array
from volkit.models.search.parameters import Parameter, Restriction, Space, Substitution

# A kernel's `start` is the first variance if positive; otherwise it names one of these rules.
SAMPLE_VARIANCE, PRESAMPLE, FIRST_DIFFERENCES = 0.0, -1.0, -2.0
# c / (1 - alpha - beta), and GJR's form of it. These two codes carry c in their fractional part.
NO_OMEGA, NO_OMEGA_HALVED = -3.0, -4.0

# Samples of up to this many returns often have several maxima, and cost little to search.
SHORT_SAMPLE, MEDIUM_SAMPLE = 520, 999

# The t's variance is nu / (nu - 2) times its squared scale. Near 2 no sample can tell its size.
MIN_NU = 2.5

FORECAST_METHODS = ("unbiased", "iterated")
MEANS = ("constant", "zero", "ar1")

# Gives the standardized residuals of the sample behind a row of `theta`.
Residuals: TypeAlias = Callable[[int], Array]


@dataclass(frozen=True)
class Model(ABC):
    """A variance recursion joined to a density and a mean.

    `theta` is an array in the order of `parameters`. `likelihood` is a numba kernel,

        likelihood(theta, returns, regressor, density, start, gradient, paths) -> log-likelihood,

    that fills `gradient` (unless it is empty) and the `path_rows` by n + 1 array `paths`. The
    first `state_rows` rows of column t are the *state*: all that is known about day t on the
    evening before.

    A model whose recursion is slow may also bring a kernel for many points, each on its own window,

        likelihoods(thetas, returns, bounds, density, start, values, gradients, states, room),

    which fills a row of `values`, `gradients` and last `states` for each row of `thetas` and
    `bounds`. `room` is scratch: LANES numbers for each of `path_rows` + 1 rows by n + 1 days.
    """

    density: Density
    shared_nu: bool = False
    mean: str = "constant"
    has_regressor: bool = False
    unconstrained: bool = False

    family: ClassVar[str]
    likelihood: ClassVar[Any]
    likelihoods: ClassVar[Any] = None
    path_rows: ClassVar[int]
    state_rows: ClassVar[int] = 1
    regimes: ClassVar[int] = 1
    exponential: ClassVar[bool] = False  # whether the variance grows exponentially with a shock
    no_omega_start: ClassVar[float] = NO_OMEGA
    min_observations: ClassVar[int] = 100
    default_starts: ClassVar[int] = 3

    @property
    def name(self) -> str:
        return f"{self.family}-{self.density.name}"

    @cached_property
    @abstractmethod
    def parameters(self) -> list[Parameter]:
        """All that the kernel takes."""

    @cached_property
    def constants(self) -> dict[str, float]:
        """The kernel's parameters that this model does not have, and their values."""
        return {}

    def restrictions(self) -> list[Restriction]:
        return []

    def safeguards(self) -> list[Restriction]:
        """Bounds against maxima that are artefacts, for returns with unit variance.

        Unlike `restrictions`, they bind only a search, and only one that is not `unconstrained`.
        """
        shapes = [p for p in self.parameters if p.name.startswith("nu")]
        return [shape.at_least(MIN_NU) for shape in shapes if self.density.power_tails]

    def substitution(self, held: Mapping[str, float]) -> Substitution | None:
        """The parameters that `restrictions` speak of, where they are not the model's own."""
        return None

    def space_holding(self, held: Mapping[str, float], guarded: bool = True) -> Space:
        """A safeguard on a value that the user holds is dropped."""
        guards = self.safeguards() if guarded and not self.unconstrained else []
        guards = [rule for rule in guards if not rule.weights.keys() & held.keys()]
        space = Space.of(self.parameters, self.restrictions() + guards, held)
        relative = any(p.power and p.name in r.weights for p in self.parameters for r in guards)
        return replace(space, relative=relative, substitution=self.substitution(held))

    @cached_property
    def space(self) -> Space:
        return self.space_holding(self.constants)

    @property
    def names(self) -> list[str]:
        return self.space.names

    def usual_starts(self, n: int) -> int:
        """How many starts a search on `n` returns takes."""
        wanted = 32 if n <= SHORT_SAMPLE else 16 if n <= MEDIUM_SAMPLE else 0
        return max(self.default_starts, wanted) if self.has_dynamics else self.default_starts

    @cached_property
    def _dynamics(self) -> list[int]:
        kinds = ("alpha", "beta", "gamma", "phi", "psi", "p11", "p22")
        names = [parameter.name for parameter in self.parameters]
        return [i for i, name in enumerate(names) if name.startswith(kinds) and name in self.names]

    @property
    def has_dynamics(self) -> bool:
        """Whether the variance's reaction and memory are estimated."""
        return bool(self._dynamics)

    @property
    def held_to_sample(self) -> bool:
        """Whether the forecasts from its estimates must keep to what their sample supports."""
        return self.has_dynamics and not self.unconstrained

    def apart(self, theta: Array, other: Array) -> np.ndarray:
        """Whether two estimates (or rows of them) tell different stories about the variance."""
        gaps = np.abs(self.relabel(theta) - self.relabel(other))[..., self._dynamics]
        return np.asarray((gaps > 0.1).any(axis=-1))

    @abstractmethod
    def starting_values(self, count: int, rng: np.random.Generator) -> Array:
        """`count` rows of `theta` for returns with unit variance."""

    @abstractmethod
    def rescale(self, theta: Array, factor: float, regressor_factor: float = 1.0) -> Array:
        """The same model (or rows of models) for returns, and a regressor, so multiplied."""

    def rescale_states(self, states: Array, factor: float) -> Array:
        """Rows of states, for returns multiplied by `factor`. Each regime's variance leads."""
        return states * np.where(np.arange(self.state_rows) < self.regimes, factor**2, 1.0)

    def regressor_term(self, regressor: Array) -> Array:
        """The regressor as it enters the variance equation."""
        return regressor

    def holding_regressor(self, theta: Array, regressor: Array) -> Array:
        """Rows of `theta` for the days ahead, with each row's last regressor folded into omega."""
        ahead, names = theta.copy(), [parameter.name for parameter in self.parameters]
        if self.has_regressor:
            delta = theta[:, names.index("delta")]
            ahead[:, names.index("omega")] += delta * self.regressor_term(regressor)
        return ahead

    @abstractmethod
    def persistence(self, theta: Array) -> float:
        """The share of a variance shock that is left after one step."""

    @abstractmethod
    def typical_state(self, theta: Array) -> Array:
        """The state from which a simulation sets out."""

    @abstractmethod
    def forecast(
        self, theta: Array, state: Array, horizon: int, method: str, residuals: Residuals
    ) -> Array:
        """The variance at steps 1 to `horizon`, for each row of `theta` and `state`."""

    @abstractmethod
    def outlook(self, theta: Array, state: Array, last_return: Array) -> Outlook:
        """The distribution of the next return, for each row of `theta` and `state`."""

    @abstractmethod
    def simulate(
        self,
        theta: Array,
        state: Array,
        size: tuple[int, int],
        rng: np.random.Generator,
        last_return: float = 0.0,
    ) -> tuple[Array, Array, Array]:
        """Returns, their variances and their regimes, each of `size` (paths, steps)."""

    @abstractmethod
    def shocks(self, theta: Array, returns: Array, paths: Array) -> Array:
        """Each return less its conditional mean."""

    @abstractmethod
    def variance(self, states: Array) -> Array:
        """The conditional variance in each state (a column of `states`)."""

    @abstractmethod
    def log_densities(self, theta: Array, returns: Array, paths: Array) -> Array:
        """Each observation's term of the log-likelihood."""

    def relabel(self, theta: Array) -> Array:
        """The same model (or rows of models) with its regimes in the fixed order."""
        return theta

    def collapsed(self, theta: Array) -> np.ndarray:
        """Whether a fit (or each row of fits) to unit-variance returns is a spike on one value."""
        return np.zeros(theta.shape[:-1], dtype=bool)

    def sinks(self, theta: Array) -> bool:
        """Whether forecasts head below zero."""
        return False

    def degeneracy(self, theta: Array) -> str:
        """Why the estimates should not be read as a model of this kind; empty if they can."""
        return ""
