"""Standard errors of maximum-likelihood estimates."""

from dataclasses import dataclass

import numpy as np

from volkit.models.kernels.compiled import Array
from volkit.models.search.maxima import Surface

COVARIANCE_KINDS = ("hessian", "robust", "opg")

_FLAT = 1e-7
_STEP = 1e-4


def _slopes(sides: Array) -> Array:
    return np.asarray((sides[0] - sides[1]) / (2 * _STEP))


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
        units = 1 / np.sqrt(np.maximum(np.abs(information.diagonal()), 1e-4))
        free = np.eye(len(point))
        if len(binding):
            _, sizes, directions = np.linalg.svd(binding * units)
            free = directions[int((sizes > 1e-14).sum()) :].T
        values, vectors = np.linalg.eigh(free.T @ (units[:, None] * information * units) @ free)
        axes, curved = free @ vectors, values > _FLAT
        root = units[:, None] * axes[:, curved] / np.sqrt(values[curved])
        pinned = (free * free).sum(axis=1) < 1e-18
        return cls(surface, point, scales, root, pinned, (abs(axes[:, ~curved]) > 0.01).any(axis=1))

    def covariance(self, kind: str) -> Array:
        """The inverse Hessian, the inverse outer product of the scores, or their sandwich."""
        # A column of `root` is one standard error long, so one small multiple suits them all.
        around = self.point + _STEP * np.array([self.root.T, -self.root.T])
        spread = _slopes(self._parameters(around))
        if kind != "hessian":
            terms = [[self._log_densities(point) for point in side] for side in around]
            scores = _slopes(np.reshape(terms, (2, len(spread), len(self.surface.returns))))
            spread = (scores.T if kind == "robust" else np.linalg.pinv(scores.T).T) @ spread
        covariance = spread.T @ spread
        missing = self.pinned | self.unidentified
        covariance[missing, :] = covariance[:, missing] = np.nan
        return np.asarray(covariance)

    def _parameters(self, points: Array) -> Array:
        theta = self.surface.model.rescale(self.surface.theta_of(points), *self.scales)
        return theta[..., self.surface.space.free]

    def _log_densities(self, point: Array) -> Array:
        surface = self.surface
        surface.evaluate(surface.space.nearest(point))
        return surface.model.log_densities(surface.theta_of(point), surface.returns, surface.paths)
