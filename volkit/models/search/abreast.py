"""Many points at once: evaluated together, or climbed in step.

A model that brings `likelihoods` has them evaluated in SIMD lanes, and each may then have its own
window, a row of `bounds`. No point's result depends on the others.
"""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, NamedTuple

import numpy as np

from volkit.models.kernels.compiled import Array, kernel, lean_kernel, on_stack, uncompiled
from volkit.models.kernels.lanes import LANES
from volkit.models.search.ascent import (
    CLIMBING,
    DOUBLINGS,
    MARKS,
    PATIENCE,
    REACHED,
    STEPS_LEFT,
    VALUE,
    WORK,
    Problem,
    advance,
    copy,
    fill_theta,
    pull_back,
)

_ONE_OFF = ContextVar("one_off", default=False)


@contextmanager
def one_off() -> Iterator[None]:
    """Climb in plain Python, around a compiled likelihood, for a process that makes a single fit.

    The results are the same. A search with one regime takes far less time than its compilation.
    """
    token = _ONE_OFF.set(True)
    try:
        yield
    finally:
        _ONE_OFF.reset(token)


class Points(NamedTuple):
    """A row for each point. A row of `states` opens with the state after the last return."""

    points: Array
    values: Array
    gradients: Array
    states: Array

    def take(self, rows: np.ndarray | slice) -> "Points":
        return Points(self.points[rows], self.values[rows], self.gradients[rows], self.states[rows])

    def put(self, rows: np.ndarray, other: "Points") -> None:
        for mine, theirs in zip(self, other, strict=True):
            mine[rows] = theirs


class Batch(NamedTuple):
    """A likelihood on a sample. `likelihood` is either kind of kernel, passed `as_argument`."""

    likelihood: Any
    problem: Problem
    returns: Array

    def evaluate(
        self, points: Array, bounds: np.ndarray | None = None, slopes: bool = True
    ) -> Points:
        return self._run(self._blank(points, slopes), False, _NO_INVERSES, 0.0, 0, bounds)[0]

    def climb(
        self,
        start: Points | Array,
        inverses: Array,
        tolerance: float,
        max_steps: int,
        bounds: np.ndarray | None = None,
    ) -> tuple[Points, np.ndarray]:
        """Where `ascent.climb` ends from each point, and whether it reached a top there."""
        known = isinstance(start, Points)
        found = Points(*map(np.array, start)) if isinstance(start, Points) else self._blank(start)
        return self._run(found, known, np.array(inverses, order="C"), tolerance, max_steps, bounds)

    def pass_corners(
        self, start: Points, inverses: Array, tolerance: float, bounds: np.ndarray
    ) -> tuple[Points, np.ndarray]:
        """Where `ascent.climb_past_corners` would end from each point, and whether at a top."""
        found, kinked = (
            start.take(rows := np.arange(len(bounds))),
            np.flatnonzero(self.problem.kinked),
        )
        reached = np.zeros(len(rows), dtype=bool)
        for _ in range(4):
            if not len(rows):
                break
            held, stalled = holding(inverses[rows], kinked), found.take(rows)
            ends, reached[rows] = self.climb(stalled, held, tolerance, PATIENCE, bounds[rows])
            nudged = self._nudge(ends, inverses[rows], 5 * tolerance, bounds[rows])
            found.put(rows, ends)
            rows = rows[nudged]
            reached[rows] = False
        return found, reached

    def _nudge(self, found: Points, inverses: Array, gain: float, bounds: np.ndarray) -> np.ndarray:
        """Move along each kinked parameter, in steps that double, while a step gains enough."""
        nudged = np.zeros(len(bounds), dtype=bool)
        for i in np.flatnonzero(self.problem.kinked):
            rows, size = np.tile(np.arange(len(bounds)), 2), 0.02 * np.sqrt(inverses[:, i, i])
            steps = np.concatenate([-size, size])
            for _ in range(DOUBLINGS):
                if not len(rows):
                    break
                trials = found.points[rows]
                trials[:, i] += steps
                tried = self.evaluate(trials, bounds[rows])
                better = np.flatnonzero(tried.values > found.values[rows] + gain)
                rows, first = np.unique(rows[better], return_index=True)
                found.put(rows, tried.take(better[first]))
                nudged[rows], steps = True, 2 * steps[better[first]]
        return nudged

    def spreads(self, bounds: np.ndarray) -> Array:
        """The unit of a point on each of these windows."""
        relative = self.problem.powers.any()
        return _spreads(self.returns, bounds) if relative else np.ones(len(bounds))

    def _blank(self, points: Array, slopes: bool = True) -> Points:
        count, k = points.shape
        gradients, states = np.zeros((count, k * slopes)), (count, len(self.problem.paths))
        return Points(np.array(points, order="C"), np.empty(count), gradients, np.zeros(states))

    def _run(
        self,
        found: Points,
        known: bool,
        inverses: Array,
        tolerance: float,
        max_steps: int,
        bounds: np.ndarray | None,
    ) -> tuple[Points, np.ndarray]:
        (count, k), size = found.points.shape, len(self.problem.template)
        if bounds is None:
            bounds = np.empty((count, 2), dtype=np.int64)
            bounds[:] = 0, len(self.returns)
            spreads, longest = np.full(count, self.problem.spread), len(self.returns)
        else:
            spreads, longest = self.spreads(bounds), int(np.diff(bounds).max(initial=1))
        scratch: tuple[Array | None, Array | None] = self.problem.paths, None
        if self.likelihood.several:
            room = np.empty(LANES * ((len(self.problem.paths) + 1) * (longest + 1) + 1))
            scratch = None, room[-room.ctypes.data % 64 // 8 :]  # no lanes straddle cache lines
        status, marks = np.empty(count, dtype=np.int64), np.zeros((count, MARKS))
        status[:], marks[:, STEPS_LEFT] = CLIMBING, max_steps
        climbs: Any = found.points.copy(), np.empty((count, k)), inverses, marks, status
        scraps: Any = bounds.copy(), np.empty((count, size)), np.empty((count, size))
        scraps += np.empty((count, k)), np.empty(count), np.empty(found.states.shape)
        plain = _ONE_OFF.get() and not self.likelihood.several
        run: Any = np.errstate(all="ignore")(uncompiled(_climb_all)) if plain else _climb_all
        shared, group = (*self, bounds, spreads, *scratch, *found, *climbs), WORK // longest + 1
        for first in range(0, count, group):
            going, opening = np.arange(first, min(first + group, count)), True
            while len(going):
                rounds = group // max(len(going), LANES) + 1
                left = run(*shared, going, *scraps, opening, known and opening, tolerance, rounds)
                going, opening = going[:left], False
        return found, status == REACHED


_NO_INVERSES = np.empty((0, 0, 0))


@kernel
def _spreads(returns: Array, bounds: np.ndarray) -> Array:
    spreads = np.ones(len(bounds))
    for w in range(len(bounds)):
        sample, total, squares = returns[bounds[w, 0] : bounds[w, 1]], 0.0, 0.0
        for t in range(len(sample)):
            total += sample[t]
            squares += sample[t] * sample[t]
        variance = squares / len(sample) - (total / len(sample)) ** 2
        spreads[w] = math.sqrt(variance) if variance > 1e-20 else 1.0
    return spreads


def holding(inverses: Array, axes: np.ndarray) -> Array:
    """Curvature (or a stack of them) for steps that leave these coordinates alone."""
    held = inverses.copy()
    for i in axes:
        column, size = held[..., i], held[..., i, i, None, None]
        held -= column[..., :, None] * column[..., None, :] / np.where(size > 1e-300, size, np.inf)
        held[..., i, :] = held[..., :, i] = 0.0
    return held


@lean_kernel
def _climb_all(
    likelihood: Any,
    problem: Problem,
    returns: Array,
    bounds: np.ndarray,
    spreads: Array,
    paths: Array | None,
    room: Array | None,
    points: Array,
    values: Array,
    gradients: Array,
    states: Array,
    trials: Array,
    steps: Array,
    inverses: Array,
    marks: Array,
    status: np.ndarray,
    going: np.ndarray,
    windows: np.ndarray,
    thetas: Array,
    wholes: Array,
    slopes: Array,
    heights: Array,
    ends: Array,
    opening: bool,
    known: bool,
    tolerance: float,
    rounds: int,
) -> int:
    """Each round evaluates a trial point for every climb that is still going.

    The `opening` round is at `points`, and is skipped if all is `known` there. Without `inverses`
    it is the only one. A kernel for one point comes with `paths`, and one for many with `room`.
    The arrays up to `status` have a row for each climb, and the rest for each that is `going`.
    Returns how many are left after `rounds`; they then head `going`.
    """
    count, trial_gradient = len(going), on_stack(points.shape[1])
    wanted = thetas.shape[1] if gradients.shape[1] else 0
    for _ in range(rounds):
        if not count:
            break
        inside = 0  # the trials within the region, which move to the front and alone are evaluated
        for j in range(0 if known else count):
            row = going[j]
            if not fill_theta(problem, trials[row], spreads[row], thetas[inside], slopes[inside]):
                continue
            going[j], going[inside] = going[inside], row
            windows[inside, 0], windows[inside, 1] = bounds[row, 0], bounds[row, 1]
            if paths is not None:
                heights[inside] = likelihood(
                    thetas[inside],
                    returns,
                    problem.regressor,
                    problem.density,
                    problem.start,
                    wholes[inside][:wanted],
                    paths,
                )
                for i in range(ends.shape[1]):
                    ends[inside, i] = paths[i, len(returns)]
            inside += 1
        if room is not None:  # noqa: SIM102, for numba drops only a branch on None alone
            if inside:
                density, start = problem.density, problem.start
                likelihood(
                    thetas[:inside], returns, windows, density, start, heights, wholes, ends, room
                )

        left = 0
        for j in range(count):
            row, height = going[j], values[going[j]]
            gradient = gradients[row] if opening else trial_gradient
            if not known:
                height = heights[j] if j < inside else -np.inf
                height = pull_back(problem, height, wholes[j], slopes[j], gradient)
            if len(inverses):
                status[row] = advance(
                    problem.rows,
                    problem.limits,
                    bounds[row, 1] - bounds[row, 0],
                    tolerance,
                    height,
                    trials[row],
                    gradient,
                    points[row],
                    gradients[row],
                    inverses[row],
                    steps[row],
                    marks[row],
                )
            if not known and (opening or height == marks[row, VALUE]):
                values[row] = height
                copy(ends[j], states[row])
            if len(inverses) and status[row] == CLIMBING:
                going[left], left = row, left + 1
        count, known, opening = left, False, False
    return count
