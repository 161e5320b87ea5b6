"""Quasi-Newton ascent under linear restrictions, compiled once for all models.

SciPy's optimizers spend longer on each iteration than these likelihoods take, and cannot carry
curvature from one rolling window to the next. `inverse` is always the inverse of minus the
Hessian, in search coordinates.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from volkit.models.kernels.compiled import Array, lean_kernel, on_stack
from volkit.models.search.parameters import ON_BOUND, move_inside, unwarp, worst_excess

# A model's kernel, as `Model` describes it.
Likelihood: TypeAlias = Callable[[Array, Array, Array, int, float, Array, Array], float]

REACHED, STALLED, CLIMBING = range(3)
# A climb's `marks`: the height of its point, and the slope and the share tried of its step.
VALUE, SLOPE, LENGTH, STEPS_LEFT, MARKS = range(5)

# Python cannot act on Ctrl-C within a kernel, so no call filters more returns than about this many.
WORK = 20_000_000
DOUBLINGS = 60  # of a step along a corner
_SHORTEST = 1e-30  # share of a step; at most 100 trials back up to it
_ROUNDING = 1e-10  # a value this far past its bound, as a share, is on it
_DIFFERENCE = 1e-4  # the differences behind a Hessian may carry a sum this far past its limit
PATIENCE: Any = np.int64(60)  # steps; for a plain int, numba compiles `climb` anew
_CHAOTIC = 1e100  # a filter with such slopes is unstable, and its curvature would overflow
_SHORT = 500  # below this many returns, cautious steps miss maxima that whole ones find
_FAR = 2.0  # a step with this slope promises a point of log-likelihood


class Problem(NamedTuple):
    """All that a likelihood kernel and the ascent need, besides the returns."""

    density: int
    start: float
    regressor: Array
    template: Array
    free: np.ndarray
    warps: Array
    kinked: Array  # zero, or the parameter's natural size
    rows: Array
    limits: Array
    paths: Array
    ties: Array
    edges: Array
    powers: Array
    spread: float  # the unit of a relative point, as in `Space`


@lean_kernel
def dot(left: Array, right: Array) -> float:
    total = 0.0
    for i in range(len(left)):
        total += left[i] * right[i]
    return total


@lean_kernel
def _add(target: Array, factor: float, source: Array) -> None:
    for i in range(len(target)):
        target[i] += factor * source[i]


@lean_kernel
def _times(symmetric: Array, vector: Array, product: Array) -> None:
    for i in range(len(product)):
        product[i] = 0.0
    for i in range(len(vector)):
        if vector[i]:  # most of a restriction's weights are zero
            _add(product, vector[i], symmetric[i])


@lean_kernel
def copy(source: Array, target: Array) -> None:
    """`target[:] = source`, which would take a second to compile."""
    for i in range(len(target)):
        target[i] = source[i]


@lean_kernel
def fill_theta(problem: Problem, point: Array, spread: float, theta: Array, slopes: Array) -> bool:
    """Write the kernel's parameters at a search point, and the free ones' slopes along it.

    Every search reaches its kernel through here. False if the point is outside the region.
    """
    if worst_excess(problem.rows, problem.limits, point)[1] > _DIFFERENCE:
        return False
    values = on_stack(len(point))
    unwarp(point, problem.warps, values, slopes)
    copy(problem.template, theta)
    for i in range(len(point)):
        inside = min(max(values[i], problem.edges[0, i]), problem.edges[1, i])
        if not abs(values[i] - inside) <= _ROUNDING * (1 + abs(inside)):
            return False
        unit = spread * spread if problem.powers[i] > 1 else spread if problem.powers[i] else 1.0
        theta[problem.free[i]] = inside * unit
        slopes[i] *= unit
    for j in range(len(problem.ties)):
        theta[j] += dot(problem.ties[j], values)
    return True


@lean_kernel
def pull_back(
    problem: Problem, value: float, whole: Array, slopes: Array, gradient: Array
) -> float:
    """Turn a kernel's value and `whole` gradient into the search's: or minus infinity and zeros."""
    usable = math.isfinite(value)
    for i in range(len(gradient)):
        gradient[i] = whole[problem.free[i]]
        for j in range(len(problem.ties)):
            gradient[i] += whole[j] * problem.ties[j, i]
        gradient[i] *= slopes[i]
        usable &= abs(gradient[i]) < _CHAOTIC
    for i in range(0 if usable else len(gradient)):
        gradient[i] = 0.0
    return value if usable else -np.inf


@lean_kernel
def evaluate(
    likelihood: Likelihood, problem: Problem, returns: Array, point: Array, gradient: Array
) -> float:
    """The log-likelihood at a search point, or minus infinity. Fills `gradient`, unless empty."""
    theta, slopes = on_stack(len(problem.template)), on_stack(len(point))
    whole = on_stack(len(theta) if len(gradient) else 0)
    value = -np.inf
    if fill_theta(problem, point, problem.spread, theta, slopes):
        value = likelihood(
            theta, returns, problem.regressor, problem.density, problem.start, whole, problem.paths
        )
    return pull_back(problem, value, whole, slopes, gradient)


@lean_kernel
def _step_on(
    inverse: Array, whole: Array, rows: Array, slack: Array, held: Array, step: Array
) -> None:
    """Bend the `whole` Newton step so that it lands on each restriction marked in `held`."""
    columns, sizes = on_stack(rows.shape), on_stack(len(rows))
    copy(whole, step)
    for r in range(len(rows)):
        sizes[r] = 0.0
        if held[r]:
            # The cheapest direction that changes this restriction and none of those before it.
            row, column = rows[r], columns[r]
            _times(inverse, row, column)
            for before in range(r):
                if sizes[before] > 1e-300:
                    _add(column, -dot(columns[before], row) / sizes[before], columns[before])
            sizes[r] = dot(row, column)
            if sizes[r] > 1e-300:
                _add(step, (slack[r] - dot(row, step)) / sizes[r], column)


def newton_step(inverse: Array, gradient: Array, rows: Array, slack: Array) -> Array:
    """The best step of the quadratic model with `rows @ step <= slack`, by active sets."""
    step = np.empty(len(gradient))
    _fill_newton_step(inverse, gradient, rows, slack, step)
    return step


@lean_kernel
def _fill_newton_step(
    inverse: Array, gradient: Array, rows: Array, slack: Array, step: Array
) -> None:
    held, whole, target = on_stack(len(rows)), on_stack(len(step)), on_stack(len(step))
    _times(inverse, gradient, whole)
    for r in range(len(rows)):
        held[r] = 0.0
    for i in range(len(step)):
        step[i] = 0.0
    for _ in range(4 * len(rows) + 1):
        _step_on(inverse, whole, rows, slack, held, target)
        share, blocker = 1.0, -1
        for r in range(len(rows)):
            now, then = dot(rows[r], step), dot(rows[r], target)
            if not held[r] and then > slack[r] + 1e-13 and then > now:
                room = (slack[r] - now) / (then - now) if slack[r] > now else 0.0
                if room < share:
                    share, blocker = room, r
        for i in range(len(step)):
            step[i] += share * (target[i] - step[i])
        if blocker >= 0:
            held[blocker] = 1.0
            continue
        # Let go of a restriction if, without it, the step would stay inside it anyway.
        released = False
        for r in range(len(rows)):
            if held[r] and not released:
                held[r] = 0.0
                _step_on(inverse, whole, rows, slack, held, target)
                released = dot(rows[r], target) < slack[r] - 1e-11
                held[r] = 0.0 if released else 1.0
        if not released:
            break


@lean_kernel
def _bfgs_update(inverse: Array, moved: Array, fall: Array) -> None:
    """Learn from a move, over which the gradient fell by `fall`."""
    column = on_stack(len(fall))
    _times(inverse, fall, column)
    curvature, size = dot(moved, fall), dot(fall, column)
    if curvature > 1e-10 * size:
        over = 1 / curvature
        weight = 1 + size * over
        for i in range(len(moved)):
            for j in range(len(moved)):
                crossed = moved[i] * column[j] + column[i] * moved[j]
                inverse[i, j] += (weight * (moved[i] * moved[j]) - crossed) * over


@lean_kernel
def _first_length(rows: Array, slack: Array, step: Array) -> float:
    """The share of a long step that goes at most half way to any bound.

    The likelihood falls steeply near a bound, so the whole step would nearly always be refused.
    """
    length = 1.0
    for r in range(len(rows)):
        used = dot(rows[r], step)
        if slack[r] > ON_BOUND and length * used > 0.5 * slack[r]:
            length = 0.5 * slack[r] / used
    return length


@lean_kernel
def advance(
    rows: Array,
    limits: Array,
    days: int,
    tolerance: float,
    height: float,
    trial: Array,
    trial_gradient: Array,
    point: Array,
    gradient: Array,
    inverse: Array,
    step: Array,
    marks: Array,
) -> int:
    """Take a climb from one evaluation to the next, given the `height` and gradient at `trial`.

    Returns CLIMBING, with a new `trial`, or how the climb ended. It sets out with a LENGTH of zero
    and with `trial` at `point`.
    """
    slope, length, inching = marks[SLOPE], marks[LENGTH], False
    if length:
        gain = height - marks[VALUE]
        if not gain > 1e-4 * length * slope:
            # Back up to the top of the parabola through what is known.
            share = 0.5 * length * slope / (length * slope - gain)
            length *= 0.5 if share > 0.5 else share if share > 0.1 else 0.1
            if length * slope > 0.5 * tolerance and length > _SHORTEST:
                return _try(rows, limits, point, step, length, trial, marks)
        if not gain > 0:
            return STALLED
        for i in range(len(point)):
            step[i], gradient[i] = trial[i] - point[i], gradient[i] - trial_gradient[i]
        _bfgs_update(inverse, step, gradient)
        inching = gain < tolerance and length < 1  # along a corner
    copy(trial, point)
    copy(trial_gradient, gradient)
    marks[VALUE] = height
    marks[STEPS_LEFT] -= 1
    if inching or marks[STEPS_LEFT] < 0 or not math.isfinite(height):
        return STALLED

    slack = on_stack(len(rows))
    for r in range(len(rows)):
        slack[r] = limits[r] - dot(rows[r], point)
    _fill_newton_step(inverse, gradient, rows, slack, step)
    slope = marks[SLOPE] = dot(gradient, step)
    if abs(slope) < 2 * tolerance:
        return REACHED
    length = _first_length(rows, slack, step) if slope > _FAR and days >= _SHORT else 1.0
    if not length * slope > 0.5 * tolerance:
        return STALLED
    return _try(rows, limits, point, step, length, trial, marks)


@lean_kernel
def _try(
    rows: Array, limits: Array, point: Array, step: Array, length: float, trial: Array, marks: Array
) -> int:
    for i in range(len(point)):
        trial[i] = point[i] + length * step[i]
    # Where the curvature is all but singular, rounding carries a step far past its bounds.
    move_inside(rows, limits, trial)
    marks[LENGTH] = length
    return CLIMBING


@lean_kernel
def climb(
    likelihood: Likelihood,
    problem: Problem,
    returns: Array,
    point: Array,
    value: float,
    gradient: Array,
    inverse: Array,
    tolerance: float,
    max_steps: int,
) -> tuple[float, int]:
    """Move `point` uphill until a Newton step promises less than `tolerance`.

    `value` and `gradient` are those of `evaluate` there. Returns the log-likelihood and REACHED
    or STALLED. If `problem.paths` described the first point, it then describes the last.
    """
    k, days, rows, limits = len(point), len(returns), problem.rows, problem.limits
    trial, there, here, step = on_stack(k), on_stack(k), on_stack(k), on_stack(k)
    learnt, marks = on_stack(inverse.shape), on_stack(MARKS)
    copy(point, trial)
    copy(gradient, there)
    for i in range(k):
        copy(inverse[i], learnt[i])
    marks[LENGTH], marks[STEPS_LEFT] = 0.0, max_steps
    for _ in range(101 * (max_steps + 1)):
        status = advance(
            rows, limits, days, tolerance, value, trial, there, point, here, learnt, step, marks
        )
        if status == REACHED:
            return marks[VALUE], status
        if status == STALLED:
            break
        value = evaluate(likelihood, problem, returns, trial, there)
    return evaluate(likelihood, problem, returns, point, gradient[:0]), STALLED


@lean_kernel
def climb_past_corners(
    likelihood: Likelihood,
    problem: Problem,
    returns: Array,
    point: Array,
    inverse: Array,
    tolerance: float,
) -> tuple[float, int]:
    """Climb with the kinked parameters held: at a corner, no gradient vanishes.

    The point counts as reached if a small step of any kinked parameter, either way, gains nothing.
    """
    held, scratch = on_stack(inverse.shape), on_stack(len(point))
    for i in range(len(point)):
        copy(inverse[i], held[i])
    for i in range(len(point)):
        if problem.kinked[i] and held[i, i] > 1e-300:
            copy(held[i], scratch)
            for j in range(len(point)):
                _add(held[j], -scratch[j] / scratch[i], scratch)
    for _ in range(4):
        value = evaluate(likelihood, problem, returns, point, scratch)
        value, status = climb(
            likelihood, problem, returns, point, value, scratch, held, tolerance, PATIENCE
        )
        nudged = False
        for i in range(len(point)):
            for side in (-0.02, 0.02):
                for _ in range(DOUBLINGS if problem.kinked[i] else 0):
                    before = point[i]
                    point[i] += side * math.sqrt(inverse[i, i])
                    moved = evaluate(likelihood, problem, returns, point, scratch[:0])
                    if not moved > value + 5 * tolerance:
                        point[i] = before
                        break
                    value, status, side, nudged = moved, STALLED, 2 * side, True
        if not nudged:
            break
    return evaluate(likelihood, problem, returns, point, scratch[:0]), status


@lean_kernel
def track(
    likelihood: Likelihood,
    problem: Problem,
    returns: Array,
    point: Array,
    inverse: Array,
    tolerance: float,
    points: Array,
    values: Array,
    states: Array,
    bounds: np.ndarray,
    spreads: Array,
) -> int:
    """Follow one maximum through a series of windows, each started from the one before.

    Each row of `bounds` cuts a window from `returns` and from the regressor, and `problem.paths`
    has room for the longest. Fills a row of `points`, `values` and `states` per window, and returns
    how many reached their maximum before one stalled.
    """
    whole, gradient = problem, on_stack(len(point))
    height, room = len(whole.paths), whole.paths.reshape(-1)
    patience = PATIENCE // 4 if dot(problem.kinked, problem.kinked) else PATIENCE
    for w in range(len(values)):
        first, stop = bounds[w, 0], bounds[w, 1]
        sample, window = returns[first:stop], stop - first
        problem = Problem(
            whole.density,
            whole.start,
            whole.regressor[first:stop],
            whole.template,
            whole.free,
            whole.warps,
            whole.kinked,
            whole.rows,
            whole.limits,
            room[: height * (window + 1)].reshape(height, window + 1),
            whole.ties,
            whole.edges,
            whole.powers,
            spreads[w],
        )
        value = evaluate(likelihood, problem, sample, point, gradient)
        values[w], status = climb(
            likelihood, problem, sample, point, value, gradient, inverse, tolerance, patience
        )
        if status == STALLED:
            values[w], status = climb_past_corners(
                likelihood, problem, sample, point, inverse, tolerance
            )
        if status == STALLED:
            return w
        copy(point, points[w])
        for i in range(states.shape[1]):
            states[w, i] = problem.paths[i, window]
    return len(values)
