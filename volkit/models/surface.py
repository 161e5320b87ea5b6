"""The likelihood of one model on one sample: climbing it, and checking the top."""

from dataclasses import dataclass

import numpy as np

from volkit.models import ascent
from volkit.models.base import SAMPLE_VARIANCE, Model
from volkit.models.compiled import Array, as_argument
from volkit.models.parameters import Space

# All in units of log-likelihood.
ROUGH = 1e-5
EXACT = 1e-10
NEGLIGIBLE = 1e-4
SAME_MAXIMUM = 0.02
LONG_SAMPLE = 2000  # shorter samples often have several maxima close together

NO_REGRESSOR = np.empty(0)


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

    def __init__(
        self,
        model: Model,
        returns: Array,
        start: float = SAMPLE_VARIANCE,
        regressor: Array = NO_REGRESSOR,
        space: Space | None = None,
    ) -> None:
        self.model, self.returns, self.space = model, returns, space or model.space
        self.point_of, self.theta_of = self.space.point_of, self.space.theta_of
        self.kinked = self.space.kinked
        self.likelihood = as_argument(model.likelihood)
        self._last_inverse = np.eye(len(self.kinked))
        self.paths = np.zeros((model.path_rows, len(returns) + 1))
        self.problem = ascent.Problem(
            model.density.code,
            start,
            regressor,
            self.space.template,
            self.space.free,
            self.space.warps,
            self.kinked.astype(float),
            self.space.rows,
            self.space.limits,
            self.paths,
        )

    def evaluate(self, point: Array) -> tuple[float, Array]:
        """The log-likelihood and its gradient. `paths` then describes this point."""
        gradient = np.zeros(len(point))
        value = ascent.evaluate(self.likelihood, self.problem, self.returns, point, gradient)
        return value, gradient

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

    def _leads_to(self, peak: Peak, inverse: Array, theta: Array) -> bool:
        """Whether a short climb from `theta` comes within three standard errors of the peak."""
        point = self.point_of(theta)
        reached = self.climb(point, self.inverse_curvature(point), 0.2, 40)
        miss = reached.point - peak.point
        return reached.value <= peak.value and bool(miss @ np.linalg.solve(inverse, miss) < 9)

    def settle(self, point: Array, tolerance: float = EXACT) -> Peak:
        """Climb to the top and check it.

        The check passes when a restart with fresh curvature gains nothing, and no step along
        a principal direction does either. The steps need no derivative, so they
        also judge corners and saddles.
        """
        value = self.evaluate(point)[0]
        if not len(point):
            return Peak(point, value, bool(np.isfinite(value)))
        peak = Peak(point, value)
        for _ in range(12 if np.isfinite(value) else 0):
            inverse = self._last_inverse = self.inverse_curvature(point)
            peak = self.climb(point, inverse, tolerance)
            if self.kinked.any() and not peak.checked:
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
        moves = [0.1 * (vectors * np.sqrt(np.abs(sizes))).T]
        along = 0.03 * np.diag(1 / np.sqrt(np.abs(vectors**2 @ (1 / (sizes + 1e-300)))))
        # On a bound, most principal directions lead out of the region.
        moves += [along if self.space.binding(peak.point).any() else along[self.kinked]]
        moves += [10 * along[self.kinked]]
        arguments = self.likelihood, self.problem, self.returns, peak.point, peak.value
        return ascent.best_neighbour(*arguments, np.ascontiguousarray(np.vstack(moves)))

    def search(self, starts: Array, finalists: int) -> list[Peak]:
        """Climb from every row of `starts`. Returns an end point for each, the best first.

        The best `finalists` distinct end points are climbed to the top and checked.
        """
        peaks, rest = [], list(starts)
        if self.model.regimes == 1 and len(self.returns) >= LONG_SAMPLE:
            # One maximum is the rule here, so the other starts need only be seen to head for it.
            first = self.settle(self.explore(rest.pop(0)).point)
            peaks = [first] * (1 + len(rest))
            if first.checked:
                rest = [
                    theta for theta in rest if not self._leads_to(first, self._last_inverse, theta)
                ]
            peaks = peaks[len(rest) :]
        peaks = best_first(peaks + [self.explore(theta) for theta in rest])
        chosen = {id(peak) for peak in distinct(peaks)[:finalists] if not peak.checked}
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
