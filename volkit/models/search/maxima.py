"""The likelihood of one model on one sample: climbing it, and checking the top."""

from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass
from functools import cached_property
from itertools import compress
from typing import Any, NamedTuple, cast

import numpy as np

from volkit.models.base import SAMPLE_VARIANCE, Model
from volkit.models.kernels.compiled import Array, as_argument
from volkit.models.search import ascent, curvature
from volkit.models.search.abreast import Batch, Points, holding
from volkit.models.search.parameters import Space

# All in units of log-likelihood.
ROUGH = 1e-5
EXACT = 1e-10
NEGLIGIBLE = 1e-4
SAME_MAXIMUM = 0.02
NEAR_TIE = 1.0
LONG_SAMPLE = 2000  # shorter samples often have several maxima close together

NO_REGRESSOR = np.empty(0)
_AT_ONCE = 256  # starts; this caps the memory that a search takes


@dataclass(frozen=True)
class Peak:
    """Where a climb ended, in search coordinates."""

    point: Array
    value: float
    checked: bool = False
    collapsed: bool = False
    inverse: Array | None = None  # the curvature, as in `Footing`, with which `settle` checked it

    @property
    def merit(self) -> tuple[bool, float]:
        """Any proper maximum ranks above a spike, where the likelihood has no upper limit."""
        return not self.collapsed and bool(np.isfinite(self.value)), self.value


class Footing(NamedTuple):
    """Where a climb sets out, and the likelihood's shape there."""

    point: Array
    value: float
    gradient: Array
    inverse: Array  # of minus the Hessian, made positive definite


class Surface:
    """A model's log-likelihood, in search coordinates, on returns of about unit variance."""

    def __init__(
        self,
        model: Model,
        returns: Array,
        start: float = SAMPLE_VARIANCE,
        regressor: Array = NO_REGRESSOR,
        space: Space | None = None,
        lag_size: float = 1.0,
        spread: float = 1.0,
    ) -> None:
        """`lag_size` is the typical size of what rho multiplies, and `spread` is as in `Space`."""
        self._given = start, regressor, space, lag_size, spread
        self.model, self.returns, self.space = model, returns, space or model.space
        self.point_of, self.theta_of = self.space.point_of, self.space.theta_of
        self.kinked = self.space.kinked
        self._single = (self.space.substitution or model).likelihood
        self._kernel = as_argument(model.likelihoods or self._single, bool(model.likelihoods))
        self.paths = np.zeros((model.path_rows, len(returns) + 1))
        self.problem = ascent.Problem(
            model.density.code,
            start,
            regressor,
            self.space.template,
            self.space.free,
            self.space.warps,
            self.kinked / np.array([lag_size if n == "rho" else 1.0 for n in self.space.names]),
            self.space.rows,
            self.space.limits,
            self.paths,
            self.space.ties,
            self.space.edges,
            self.space.powers,
            spread,
        )

    @cached_property
    def likelihood(self) -> ascent.Likelihood:
        """The kernel for one point. A search in lanes need not compile it."""
        return cast(ascent.Likelihood, as_argument(self._single, False))

    @property
    def batch(self) -> Batch:
        return Batch(self._kernel, self.problem, self.returns)

    def __reduce__(self) -> tuple[Any, ...]:
        # A pointer to machine code means nothing in another process, so it is made anew.
        return _rebuilt, (self.model, self.returns, *self._given)

    def on(self, returns: Array, regressor: Array = NO_REGRESSOR) -> "Surface":
        """The same likelihood on another sample, in the same units."""
        start, _, space, lag_size, _ = self._given
        spread = (float(returns.std()) or 1.0) if self.space.relative else 1.0
        return Surface(self.model, returns, start, regressor, space, lag_size, spread)

    def evaluate(self, point: Array) -> tuple[float, Array]:
        """The log-likelihood and its gradient. `paths` then describes this point."""
        batch = Batch(self.likelihood, self.problem, self.returns)
        found = batch.evaluate(point[None])
        return float(found.values[0]), found.gradients[0]

    def information(self, point: Array) -> Array:
        """Minus the Hessian, from central differences of the analytic gradient."""
        return np.asarray(curvature.informations(self.batch, point[None], True)[1][0])

    def footings(self, points: Array, bounds: np.ndarray | None = None) -> tuple[Points, Array]:
        """What a `Footing` holds, for each row of `points`. `bounds` is as in `Batch`."""
        here, matrices = curvature.informations(self.batch, points, False, bounds)
        return here, curvature.uphill_inverse(matrices)

    def footing(self, point: Array) -> Footing:
        here, inverses = self.footings(point[None])
        return Footing(point, float(here.values[0]), here.gradients[0], inverses[0])

    def climb(self, start: Footing, tolerance: float, max_steps: int = 200) -> Peak:
        states = np.zeros((1, len(self.paths)))
        here = Points(start.point[None], np.array([start.value]), start.gradient[None], states)
        return self.peaks(*self.batch.climb(here, start.inverse[None], tolerance, max_steps))[0]

    def peaks(self, ends: Points, checked: np.ndarray) -> list[Peak]:
        collapsed = np.zeros_like(checked)
        if self.model.regimes > 1:
            collapsed = self.model.collapsed(self.theta_of(ends.points))
        columns = ends.values.tolist(), checked.tolist(), collapsed.tolist()
        return list(map(Peak, ends.points, *columns))

    def explore_all(
        self,
        thetas: Array,
        bounds: np.ndarray | None = None,
        tolerance: float = ROUGH,
        max_steps: int = 200,
    ) -> list[Peak]:
        """Climb from each row of starting values to near the top. No result is checked."""
        peaks = []
        for first in range(0, len(thetas), _AT_ONCE):
            rows = slice(first, first + _AT_ONCE)
            points = np.array([self.point_of(theta) for theta in thetas[rows]])
            windows = None if bounds is None else bounds[rows]
            start = self.footings(points, windows)
            ends, reached = self.batch.climb(*start, tolerance, max_steps, windows)
            peaks += self.peaks(ends, np.zeros_like(reached))
        return peaks

    def explore(self, theta: Array) -> Peak:
        return self.explore_all(theta[None])[0]

    def _lead_to(self, peak: Peak, bend: Array, thetas: Array) -> list[bool]:
        """Whether a short climb from each row comes within three standard errors of the peak."""
        ends = self.explore_all(thetas, None, 0.2, 40)
        misses = [(end.value, end.point - peak.point) for end in ends]
        return [value <= peak.value and bool(miss @ bend @ miss < 9) for value, miss in misses]

    def settle(self, point: Array, tolerance: float = EXACT) -> Peak:
        """Climb to the top and check it.

        The check passes when a restart with fresh curvature gains nothing, and no step along
        a principal direction does either. The steps need no derivative, so they
        also judge corners and saddles.
        """
        start = self.footing(point)
        peak = Peak(point, start.value)
        if not len(point):
            return Peak(point, start.value, bool(np.isfinite(start.value)))
        for _ in range(12):
            if not np.isfinite(start.value):
                break
            inverse = start.inverse
            peak = self.climb(start, tolerance)
            if not peak.checked and self.kinked.any():
                # One of them may be cornered.
                held = holding(inverse, np.flatnonzero(self.kinked))
                peak = self.peaks(*self.batch.climb(peak.point[None], held[None], tolerance, 200))[
                    0
                ]
            point = peak.point
            if peak.value - start.value < NEGLIGIBLE:
                point, value = curvature.best_neighbour(*self.batch, point, peak.value, inverse)
                if value - peak.value < NEGLIGIBLE:
                    return Peak(peak.point, peak.value, True, peak.collapsed, inverse)
            start = self.footing(point)
        return Peak(peak.point, peak.value, False, peak.collapsed)

    def search(self, starts: Array, finalists: int) -> list[Peak]:
        """Climb from every row of `starts`. Returns an end point for each, the best first.

        The best `finalists` distinct end points are climbed to the top and checked.
        """
        peaks, rest = [], starts
        if self.model.regimes == 1 and len(self.returns) >= LONG_SAMPLE:
            # One maximum is the rule here, so the other starts need only be seen to head for it.
            first, rest = self.settle(self.explore(starts[0]).point), starts[1:]
            peaks = [first] * (1 + len(rest))
            if first.inverse is not None:
                with suppress(np.linalg.LinAlgError):  # then every start is climbed in full
                    bend = np.asarray(np.linalg.inv(first.inverse), dtype=float)
                    rest = rest[np.logical_not(self._lead_to(first, bend, rest))]
            peaks = peaks[len(rest) :]
        peaks = best_first(peaks + self.explore_all(rest))
        chosen = {id(peak) for peak in distinct(peaks)[:finalists] if not peak.checked}
        peaks = best_first([self.settle(p.point) if id(p) in chosen else p for p in peaks])
        if not peaks[0].checked:
            peaks[0] = self.settle(peaks[0].point)
        return peaks

    def runner_up(self, peaks: list[Peak]) -> Peak | None:
        """A checked maximum that lies far from the first of `peaks`, and is nearly as high."""
        best = peaks[0]
        close = [p for p in peaks[1:] if p.merit[0] and p.value > best.value - NEAR_TIE]
        if not close:
            return None
        top, ends = self.theta_of(best.point), self.theta_of(np.array([p.point for p in close]))
        for peak in distinct(list(compress(close, self.model.apart(ends, top)))):
            peak = peak if peak.checked else self.settle(peak.point, ROUGH)
            if peak.checked and peak.merit[0] and self.model.apart(self.theta_of(peak.point), top):
                return peak
        return None


def _rebuilt(*arguments: Any) -> Surface:
    # Arrays may arrive read-only, and for those numba would compile everything again.
    return Surface(*deepcopy(arguments))


def best_first(peaks: list[Peak]) -> list[Peak]:
    return sorted(peaks, key=lambda peak: peak.merit, reverse=True)


def distinct(peaks: list[Peak]) -> list[Peak]:
    """The peaks, best first, without those that repeat the height of a better one."""
    kept: list[Peak] = []
    for peak in best_first(peaks):
        if not kept or abs(kept[-1].value - peak.value) > SAME_MAXIMUM:
            kept.append(peak)
    return kept
