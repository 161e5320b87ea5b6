"""Parameters, their admissible region, and the coordinates in which the search moves."""

import math
from dataclasses import dataclass

import numpy as np

from volkit.models.compiled import Array, kernel

# A likelihood is much nearer a parabola in 1/nu and in log odds than in nu and probabilities.
PLAIN, RECIPROCAL, LOG_ODDS = 0, 1, 2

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

    def coordinate(self, value: float) -> float:
        """The search coordinate of a value. It rises with the value."""
        if self.warp == RECIPROCAL:
            return -1 / value
        return math.log(value / (1 - value)) if self.warp == LOG_ODDS else value


@dataclass(frozen=True)
class Restriction:
    """A weighted sum of plain parameters may not exceed `limit`."""

    label: str
    weights: dict[str, float]
    limit: float


@dataclass(frozen=True)
class Region:
    """The admissible search coordinates x: those with `rows @ x <= limits`."""

    rows: Array
    limits: Array
    labels: list[str]

    @classmethod
    def of(cls, parameters: list[Parameter], restrictions: list[Restriction]) -> "Region":
        bounds = [
            Restriction(f"{p.name} is at its {side} bound", {p.name: sign}, sign * p.coordinate(at))
            for p in parameters
            for side, sign, at in (("lower", -1.0, p.lower), ("upper", 1.0, p.upper))
            if math.isfinite(at)
        ]
        every = bounds + restrictions
        rows = np.array([[rule.weights.get(p.name, 0.0) for p in parameters] for rule in every])
        return cls(rows, np.array([rule.limit for rule in every]), [rule.label for rule in every])

    def binding(self, points: Array) -> np.ndarray:
        """Which restrictions hold with equality, at one point or at each row of points."""
        return self.limits - points @ self.rows.T < 1e-9

    def describe(self, point: Array) -> str:
        """The restrictions that bind at a point, in words."""
        return "; ".join(self.labels[r] for r in np.flatnonzero(self.binding(point)))

    def contains(self, point: Array) -> bool:
        return bool((self.rows @ point <= self.limits + 1e-12).all())


@kernel
def unwarp(point: Array, warps: Array, values: Array, slopes: Array) -> None:
    """Write the parameter values at one or more search points, and their slopes there."""
    for i in range(len(point)):
        warp = warps[i % len(warps)]
        if warp == RECIPROCAL:
            values[i] = -1 / point[i]
            slopes[i] = values[i] ** 2
        elif warp == LOG_ODDS:
            values[i] = 1 / (1 + math.exp(-point[i]))
            slopes[i] = values[i] * (1 - values[i])
        else:
            values[i], slopes[i] = point[i], 1.0
