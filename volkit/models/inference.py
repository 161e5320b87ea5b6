"""Standard errors of maximum-likelihood estimates."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from volkit.models.compiled import Array
from volkit.models.surface import Surface

COVARIANCE_KINDS = ("hessian", "robust", "opg")

_FLAT = 1e-7


@dataclass(frozen=True)
class Inference:
    """The curvature at an estimate, along the directions that no bound blocks.

    Where a restriction binds, the errors hold given that restriction.
    """

    surface: Surface
    point: Array
    scales: tuple[float, float]  # of the returns and of the regressor
    root: Array  # root @ root.T is the covariance in search coordinates
    pinned: np.ndarray
    unidentified: np.ndarray

    @classmethod
    def at(cls, surface: Surface, point: Array, scales: tuple[float, float]) -> "Inference":
        binding = surface.space.rows[surface.space.binding(point)]
        information = surface.information(point)
        # Unit diagonals make "flat" mean the same for every parameter.
        units = 1 / np.sqrt(np.maximum(np.abs(np.diag(information)), 1e-4))
        _, sizes, directions = np.linalg.svd(binding * units)
        free = directions[int((sizes > 1e-14).sum()) :].T
        values, vectors = np.linalg.eigh(free.T @ (information * np.outer(units, units)) @ free)
        axes, curved = free @ vectors, values > _FLAT
        root = units[:, None] * axes[:, curved] / np.sqrt(values[curved])
        pinned = np.linalg.norm(free, axis=1) < 1e-9
        return cls(surface, point, scales, root, pinned, (abs(axes[:, ~curved]) > 0.01).any(axis=1))

    def covariance(self, kind: str) -> Array:
        """The inverse Hessian, the inverse outer product of the scores, or their sandwich."""
        # A column of `root` is one standard error long, so one small multiple suits them all.
        moves = 1e-4 * self.root.T
        spread = self._slopes(moves, self._parameters, len(self.point))
        if kind != "hessian":
            scores = self._slopes(moves, self._log_densities, len(self.surface.returns))
            spread = (scores.T if kind == "robust" else np.linalg.pinv(scores.T).T) @ spread
        covariance = spread.T @ spread
        missing = self.pinned | self.unidentified
        covariance[missing, :] = covariance[:, missing] = np.nan
        return np.asarray(covariance)

    def _slopes(self, moves: Array, function: Callable[[Array], Array], size: int) -> Array:
        rows = [
            (function(self.point + move) - function(self.point - move)) / 2e-4 for move in moves
        ]
        return np.reshape(rows, (len(moves), size))

    def _parameters(self, point: Array) -> Array:
        theta = self.surface.model.rescale(self.surface.theta_of(point), *self.scales)
        return theta[self.surface.space.free]

    def _log_densities(self, point: Array) -> Array:
        surface = self.surface
        surface.evaluate(point)
        return surface.model.log_densities(surface.theta_of(point), surface.returns, surface.paths)
