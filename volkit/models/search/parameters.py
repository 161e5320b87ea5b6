"""Parameters, their admissible region, and the coordinates in which the search moves."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Protocol

import numpy as np

from volkit.models.kernels.compiled import Array, lean_kernel

# A likelihood is much nearer a parabola in 1/nu and in log odds than in nu and probabilities.
PLAIN, RECIPROCAL, LOG_ODDS = 0, 1, 2

ON_BOUND = 1e-9  # a restriction binds when it has less slack than this
NO_TIES = np.empty((0, 0))
MIN_OMEGA = 1e-8
MAX_PERSISTENCE = 1 - 1e-6


@dataclass(frozen=True)
class Parameter:
    """One parameter. Its bounds apply to returns that are scaled to unit variance."""

    name: str
    lower: float = -math.inf
    upper: float = math.inf
    warp: int = PLAIN
    kinked: bool = False  # the likelihood has corners along this parameter
    power: int = 0  # of the returns' units in its own; needed only where a safeguard bounds it

    def coordinate(self, value: float) -> float:
        """The search coordinate of a value. It rises with the value."""
        if self.warp == RECIPROCAL:
            return -1 / value
        return math.log(value / (1 - value)) if self.warp == LOG_ODDS else value

    def at_least(self, value: float) -> "Restriction":
        label = f"{self.name} is at its lower bound"
        return Restriction(label, {self.name: -1.0}, -self.coordinate(value))

    def at_most(self, value: float) -> "Restriction":
        label = f"{self.name} is at its upper bound"
        return Restriction(label, {self.name: 1.0}, self.coordinate(value))


@dataclass(frozen=True)
class Restriction:
    """A weighted sum of search coordinates may not exceed `limit`."""

    label: str
    weights: dict[str, float]
    limit: float


class Substitution(Protocol):
    """Other parameters, in which a region that is curved in the model's own has straight sides."""

    likelihood: Any  # the kernel that takes them

    def to_search(self, theta: Array) -> Array: ...

    def to_model(self, theta: Array) -> Array: ...


@dataclass(frozen=True)
class Space:
    """The parameters that a search may move, and the region `rows @ point <= limits` it keeps to.

    A *point* holds the search coordinates of the `free` parameters alone. `template` is a whole
    `theta` with the others in place. `ties`, unless it has no rows, adds to `theta` a linear
    function of the free values. In a `relative` space a point is in units of its own sample's
    standard deviation, its *spread*, so that each window of a study has its own bounds.
    """

    parameters: list[Parameter]
    free: np.ndarray
    template: Array
    rows: Array
    limits: Array
    labels: list[str]
    ties: Array = field(default_factory=NO_TIES.copy)
    relative: bool = False
    substitution: Substitution | None = None

    @classmethod
    def of(
        cls, every: list[Parameter], restrictions: list[Restriction], held: Mapping[str, float]
    ) -> "Space":
        moving = [p for p in every if p.name not in held]
        rules = [
            rule(at)
            for p in moving
            for rule, at in ((p.at_least, p.lower), (p.at_most, p.upper))
            if math.isfinite(at)
        ]
        rules += [rule for rule in restrictions if any(p.name in rule.weights for p in moving)]
        rows = [[rule.weights.get(p.name, 0.0) for p in moving] for rule in rules]
        used = [sum(rule.weights.get(n, 0.0) * v for n, v in held.items()) for rule in rules]
        return cls(
            moving,
            np.array([every.index(p) for p in moving], dtype=np.int64),
            np.array([held.get(p.name, 0.0) for p in every]),
            np.array(rows, dtype=float).reshape(len(rules), len(moving)),
            np.array([rule.limit for rule in rules], dtype=float) - used,
            [rule.label for rule in rules],
        )

    @cached_property
    def names(self) -> list[str]:
        return [p.name for p in self.parameters]

    @cached_property
    def warps(self) -> Array:
        return np.array([p.warp for p in self.parameters], dtype=float)

    @cached_property
    def kinked(self) -> np.ndarray:
        return np.array([p.kinked for p in self.parameters], dtype=bool)

    @cached_property
    def powers(self) -> Array:
        return np.array([p.power * self.relative for p in self.parameters], dtype=float)

    @cached_property
    def edges(self) -> Array:
        """A row of the lower bounds, and one of the upper."""
        return np.array([(p.lower, p.upper) for p in self.parameters]).reshape(-1, 2).T.copy()

    def point_of(self, theta: Array) -> Array:
        """The search point of a `theta`, moved into the region if it lies outside."""
        theta = self.substitution.to_search(theta) if self.substitution else theta
        pairs = zip(self.parameters, theta[self.free].tolist(), strict=True)
        return self.nearest([p.coordinate(min(max(value, p.lower), p.upper)) for p, value in pairs])

    def nearest(self, point: Array | list[float]) -> Array:
        """The point itself, or one close by that lies in the region."""
        moved = np.array(point, dtype=float)
        move_inside(self.rows, self.limits, moved)
        return moved

    def theta_of(self, points: Array, spreads: Array | None = None) -> Array:
        """The `theta` at a search point, or at each row of points. `spreads` has one for each."""
        values, slopes = np.empty(points.shape), np.empty(points.shape)
        unwarp(points.ravel(), self.warps, values.ravel(), slopes.ravel())
        theta = np.empty((*points.shape[:-1], len(self.template)))
        theta[...] = self.template
        # Rounding may leave an estimate on a bound a hair outside it.
        theta[..., self.free] = np.minimum(np.maximum(values, self.edges[0]), self.edges[1])
        if spreads is not None:
            theta[..., self.free] *= spreads[:, None] ** self.powers
        theta = theta + values @ self.ties.T if len(self.ties) else theta
        return self.substitution.to_model(theta) if self.substitution else theta

    def binding(self, points: Array) -> np.ndarray:
        """Which restrictions hold with equality, at one point or at each row of points."""
        return self.limits - points @ self.rows.T < ON_BOUND

    def describe(self, point: Array) -> str:
        """The restrictions that bind at a point, in words."""
        return "; ".join(self.labels[r] for r in np.flatnonzero(self.binding(point)))


@lean_kernel
def worst_excess(rows: Array, limits: Array, point: Array) -> tuple[int, float]:
    """The restriction that a point breaks most, and by how much; zero if it breaks none."""
    worst, most = 0, 0.0
    for r in range(len(rows)):
        excess = -limits[r]
        for i in range(len(point)):
            excess += rows[r, i] * point[i]
        if excess > most:
            worst, most = r, excess
    return worst, most


@lean_kernel
def move_inside(rows: Array, limits: Array, point: Array) -> None:
    """Project onto the restriction that is broken most, again and again."""
    for _ in range(500):
        worst, excess = worst_excess(rows, limits, point)
        if not 1e-13 < excess < math.inf:
            break
        size = 0.0
        for i in range(len(point)):
            size += rows[worst, i] * rows[worst, i]
        for i in range(len(point)):
            point[i] -= rows[worst, i] * excess / size


@lean_kernel
def unwarp(point: Array, warps: Array, values: Array, slopes: Array) -> None:
    """Write the parameter values at one or more search points, and their slopes there."""
    for i in range(len(point)):
        warp = warps[i % len(warps)]
        if warp == RECIPROCAL:
            values[i] = -1 / point[i]
            slopes[i] = values[i] * values[i]
        elif warp == LOG_ODDS:
            values[i] = 1 / (1 + math.exp(min(-point[i], 700.0)))
            slopes[i] = values[i] * (1 - values[i])
        else:
            values[i], slopes[i] = point[i], 1.0
