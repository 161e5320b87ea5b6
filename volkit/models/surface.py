"""The likelihood of one model on one sample: climbing it, and checking the top."""

from dataclasses import dataclass

import numpy as np

from volkit.models import ascent
from volkit.models.base import SAMPLE_VARIANCE, Model
from volkit.models.compiled import Array, as_argument
from volkit.models.parameters import unwarp

# All in units of log-likelihood.
ROUGH = 1e-5
EXACT = 1e-10
NEGLIGIBLE = 1e-4
SAME_MAXIMUM = 0.02


@dataclass(frozen=True)
class Peak:
    """Where a climb ended, in search coordinates."""

    point: Array
    value: float
    checked: bool = False
    collapsed: bool = False

    @property
    def merit(self) -> tuple[bool, float]:
        """Any proper maximum ranks above a spike, where the likelihood has no upper limit."""
        return not self.collapsed and bool(np.isfinite(self.value)), self.value


class Surface:
    """A model's log-likelihood, in search coordinates, on returns of about unit variance."""

    def __init__(self, model: Model, returns: Array, start: float = SAMPLE_VARIANCE) -> None:
        self.model, self.returns, self.region = model, returns, model.region
        self.kinked = np.array([parameter.kinked for parameter in model.parameters])
        self.bounds = np.array([(p.lower, p.upper) for p in model.parameters]).T
        self.likelihood = as_argument(model.likelihood)
        self.paths = np.zeros((model.path_rows, len(returns) + 1))
        self.problem = ascent.Problem(
            model.density.code,
            start,
            np.array([parameter.warp for parameter in model.parameters], dtype=float),
            self.kinked.astype(float),
            self.region.rows,
            self.region.limits,
            self.paths,
        )

    def point_of(self, theta: Array) -> Array:
        pairs = zip(self.model.parameters, theta, strict=True)
        return np.array([p.coordinate(min(max(value, p.lower), p.upper)) for p, value in pairs])

    def theta_of(self, points: Array) -> Array:
        """The parameter values at a search point, or at each row of points."""
        # Rounding may leave an estimate on a bound a hair outside it.
        return np.asarray(np.clip(self._unwarp(points)[0], *self.bounds))

    def _unwarp(self, points: Array) -> tuple[Array, Array]:
        theta, slopes = np.empty(points.shape), np.empty(points.shape)
        unwarp(points.ravel(), self.problem.warps, theta.ravel(), slopes.ravel())
        return theta, slopes

    def evaluate(self, point: Array) -> tuple[float, Array]:
        """The log-likelihood and its gradient. `paths` then describes this point."""
        theta, slopes = self._unwarp(point)
        gradient = np.zeros(len(point))
        density, start = self.problem.density, self.problem.start
        value = self.model.likelihood(theta, self.returns, density, start, gradient, self.paths)
        return (value if np.isfinite(value + gradient.sum()) else -np.inf), gradient * slopes

    def information(self, point: Array, central: bool = True) -> Array:
        """Minus the Hessian, from differences of the analytic gradient."""
        # A step of half a standard error averages over corners; a small one may straddle one.
        small = (1e-5 if central else 1e-6) * np.maximum(np.abs(point), 1e-3)
        steps = np.where(self.kinked, 0.5 / np.sqrt(len(self.returns)), small)
        matrix = ascent.differences(
            self.likelihood, self.problem, self.returns, point, steps, central
        )
        return (matrix + matrix.T) / 2

    def inverse_curvature(self, point: Array) -> Array:
        """The inverse of `information`, made positive definite so that its steps go uphill."""
        matrix = self.information(point, central=False)
        scale = 1 / np.sqrt(np.maximum(np.abs(np.diag(matrix)), 0.1))
        values, vectors = np.linalg.eigh(matrix * np.outer(scale, scale))
        root = scale[:, None] * vectors / np.sqrt(np.maximum(np.abs(values), 1e-5))
        return np.ascontiguousarray(root @ root.T)

    def climb(self, point: Array, inverse: Array, tolerance: float, max_steps: int = 200) -> Peak:
        point = point.copy()
        arguments = self.likelihood, self.problem, self.returns, point
        value, status = ascent.climb(*arguments, inverse.copy(), tolerance, max_steps)
        collapsed = bool(self.model.collapsed(self.theta_of(point)))
        return Peak(point, value, status == ascent.REACHED, collapsed)

    def explore(self, theta: Array) -> Peak:
        """Climb from starting values to near the top. The result is not checked."""
        point = self.point_of(theta)
        peak = self.climb(point, self.inverse_curvature(point), ROUGH)
        return Peak(peak.point, peak.value, False, peak.collapsed)

    def settle(self, point: Array, tolerance: float = EXACT) -> Peak:
        """Climb to the top and check it.

        The check passes when a restart with fresh curvature gains nothing, and no step along
        a parameter or a principal direction does either. The steps need no derivative, so they
        also judge corners and saddles.
        """
        value = self.evaluate(point)[0]
        peak = Peak(point, value)
        for _ in range(12 if np.isfinite(value) else 0):
            inverse = self.inverse_curvature(point)
            peak = self.climb(point, inverse, tolerance)
            if self.kinked.any():
                peak = self.climb(peak.point, self._holding_kinked(inverse), tolerance)
            gain, point, value = peak.value - value, peak.point, peak.value
            if gain < NEGLIGIBLE:
                point, value = self._best_neighbour(peak, inverse)
                if value - peak.value < NEGLIGIBLE:
                    return Peak(peak.point, peak.value, True, peak.collapsed)
        return Peak(peak.point, peak.value, False, peak.collapsed)

    def _holding_kinked(self, inverse: Array) -> Array:
        """Curvature for steps that leave the kinked parameters alone, in case one is cornered."""
        cross = inverse[:, self.kinked]
        held = inverse - cross @ np.linalg.solve(cross[self.kinked], cross.T)
        return np.asarray(held * np.outer(~self.kinked, ~self.kinked))

    def _best_neighbour(self, peak: Peak, inverse: Array) -> tuple[Array, float]:
        sizes, vectors = np.linalg.eigh(inverse)
        principal = 0.1 * (vectors * np.sqrt(np.abs(sizes))).T
        along = 0.03 * np.diag(1 / np.sqrt(np.abs(np.diag(np.linalg.pinv(inverse))) + 1e-12))
        moves = np.vstack([principal, along, 10 * along[self.kinked]])
        neighbours = [p for p in peak.point + np.vstack([moves, -moves]) if self.region.contains(p)]
        tried = [(point, self.evaluate(point)[0]) for point in neighbours]
        return max([(peak.point, peak.value), *tried], key=lambda pair: pair[1])

    def search(self, starts: Array, finalists: int) -> list[Peak]:
        """Climb from every row of `starts`. Returns an end point for each, the best first.

        The best `finalists` distinct end points are climbed to the top and checked.
        """
        peaks = best_first([self.explore(theta) for theta in starts])
        chosen = {id(peak) for peak in distinct(peaks)[:finalists]}
        peaks = best_first([self.settle(p.point) if id(p) in chosen else p for p in peaks])
        if not peaks[0].checked:
            peaks[0] = self.settle(peaks[0].point)
        return peaks


def best_first(peaks: list[Peak]) -> list[Peak]:
    return sorted(peaks, key=lambda peak: peak.merit, reverse=True)


def distinct(peaks: list[Peak]) -> list[Peak]:
    """The peaks, best first, without those that repeat the height of a better one."""
    kept: list[Peak] = []
    for peak in best_first(peaks):
        if not kept or abs(kept[-1].value - peak.value) > SAME_MAXIMUM:
            kept.append(peak)
    return kept
