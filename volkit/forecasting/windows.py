"""Re-estimating one model on every window of a rolling sample.

A short window is searched exactly as `vk.fit` searches it: its maxima come and go with single
returns. Longer windows are taken in stretches. Each stretch opens with a search, from the maxima
that the last stretch ended on and from fresh starts. The best few maxima are then followed from
window to window, and each window takes the highest. For a model that climbs in SIMD lanes, a
stretch has several legs, each with such a search. Nothing that a window uses lies in its future.
"""

import numpy as np
import pandas as pd

from volkit.forecasting.schedule import Advance, Schedule, unwatched
from volkit.forecasting.trails import (
    FAILED,
    FILTERED,
    SEARCHED,
    Trail,
    Windows,
    follow,
    relay,
    rivals_and_dormant,
)
from volkit.models.base import MEDIUM_SAMPLE, SHORT_SAMPLE, Model
from volkit.models.kernels.compiled import Array
from volkit.models.search.maxima import NEAR_TIE, NO_REGRESSOR, distinct
from volkit.models.search.unit_scale import Setup
from volkit.models.simulation import generator

MAX_LEGS = 8


def estimate_windows(
    model: Model,
    returns: Array,
    window: int,
    seed: int,
    origin: Array | None = None,
    start: str | float = "sample",
    every: int = 1,
    expanding: bool = False,
    regressor: Array = NO_REGRESSOR,
    advance: Advance = unwatched,
) -> dict[str, np.ndarray]:
    """Fit `model` to the windows of a `Schedule`. Every array has a row per day.

    Given an `origin`, only the maximum that is reached from it is followed. `start` is the
    `initial_variance` of every window.
    """
    schedule = Schedule(window, every, expanding)
    windows = Windows(returns, regressor, schedule.bounds(len(returns)))
    carried = np.empty((0, len(model.parameters))) if origin is None else origin[None]
    parts, done, opening = [], 0, True
    several = bool(model.likelihoods) and origin is None
    if anchored := several and every == 1:
        anchors = _anchors(windows, _leg_days(model, window, origin))
    while done < len(windows):
        size = int(np.ptp(windows.bounds[done]))
        if size <= SHORT_SAMPLE and origin is None and model.has_dynamics:
            part = _search_window(model, windows.part(done, 1), seed, start)
        else:
            leg = max(_leg_days(model, size, origin) // every, 1)
            # The legs share their units, so they span a quarter of a window at most.
            legs = min(max(size // (4 * leg * every), 1), MAX_LEGS) if several else 1
            ends = (
                anchors[anchors > done][:legs] if anchored else done + leg * np.arange(1, legs + 1)
            )
            openings = [done, *(int(end) for end in ends[:-1] if end < len(windows))]
            stretch, starts = windows.part(done, int(ends[-1]) - done), {}
            for first in openings:
                fresh = model.usual_starts(size) if opening else _few_starts(model, size)
                if origin is not None and len(carried):
                    fresh = 0
                stream = 1 + int(np.abs(windows.data(first)[0]).argmax()) if anchored else first
                rng = generator(seed, *[stream] * bool(first))
                starts[first - done], opening = model.starting_values(fresh, rng), False
            part, carried = _estimate_stretch(model, stretch, carried, starts, seed, start)
        parts.append(part)
        done += len(part["status"])
        advance(len(part["status"]) * every)
    latest = np.arange(schedule.days(len(returns))) // every
    result = {name: np.concatenate([part[name] for part in parts])[latest] for name in parts[0]}
    _carry_forward(model, returns, regressor, schedule, result)
    return result


def _search_window(
    model: Model, window: Windows, seed: int, start: str | float
) -> dict[str, np.ndarray]:
    setup, best, tied = window.setup(model, start), Trail.empty(model, 1), False
    if np.ptp(window.returns) > 0:
        peaks = setup.search(model.usual_starts(len(window.returns)), seed)
        tied = setup.surface.runner_up(peaks) is not None
        best.record(0, setup.surface, peaks[0], SEARCHED)
    return _in_given_units(setup, window, best, np.array([tied]))


def _in_given_units(
    setup: Setup, windows: Windows, best: Trail, tied: np.ndarray
) -> dict[str, np.ndarray]:
    model, scale = setup.model, setup.scales[0]
    return {
        "theta": _thetas(setup, windows, best.points),
        "state": model.rescale_states(best.states, scale),
        "loglik": best.values - windows.lengths * np.log(scale),
        "status": best.status,
        "at_bound": setup.surface.space.binding(best.points).any(axis=1),
        "near_tie": tied,
        "start": np.full(len(windows), setup.start),
    }


def _thetas(setup: Setup, windows: Windows, points: Array) -> Array:
    """The parameters in the user's units, for a point on each window or for several on one."""
    surface, spreads = setup.surface, None
    if surface.space.relative:
        spreads = surface.on(windows.returns / setup.scales[0]).batch.spreads(windows.bounds)
    return setup.model.rescale(surface.theta_of(points, spreads), *setup.scales)


def _leg_days(model: Model, window: int, origin: Array | None) -> int:
    """New maxima appear as the sample turns over, and sooner where there are many."""
    if model.regimes > 1:
        return max(window // 100, 20)
    return 5 if window <= MEDIUM_SAMPLE and origin is None else max(window // 20, 5)


def _anchors(windows: Windows, leg: int) -> np.ndarray:
    """The windows that open a leg, and then the number of windows.

    Which maxima a study knows depends on the days on which it searched. So the returns choose those
    days, and not the study's first day: each that has the largest return of two legs, when maxima
    are likeliest to appear, and then one in every `leg` until the next.
    """
    sizes, days = pd.Series(np.abs(windows.returns)), np.arange(len(windows.returns))
    records = sizes > sizes.shift().rolling(2 * leg).max()
    since = days - np.maximum.accumulate(np.where(records, days, 0))
    return np.append(np.flatnonzero(since[windows.bounds[:, 1] - 1] % leg == 0), len(windows))


def _few_starts(model: Model, window: int) -> int:
    return model.usual_starts(window) if model.regimes == 1 else model.default_starts // 6


def _estimate_stretch(
    model: Model,
    windows: Windows,
    carried: Array,
    starts: dict[int, Array],
    seed: int,
    start: str | float,
) -> tuple[dict[str, np.ndarray], Array]:
    setup = windows.setup(model, start)
    surface, scaled, count = setup.surface, windows.in_units_of(setup), len(windows)
    carried = setup.standardized(carried)
    starts = {first: setup.adapted(rows) for first, rows in starts.items()}
    if model.likelihoods:
        trails, dormant = relay(surface, scaled, carried, starts)
    else:
        rivals, dormant = rivals_and_dormant(
            distinct(surface.explore_all(np.vstack([carried, starts[0]])))
        )
        trails = [follow(surface, scaled, peak.point) for peak in rivals]

    best = Trail.empty(model, count)
    for trail in trails:
        proper = (trail.status != FAILED) & ~model.collapsed(surface.theta_of(trail.points))
        trail.values[~proper] = -np.inf
        best.take(trail, trail.values > best.values)
    effort = full_effort = model.usual_starts(len(surface.returns))
    for w in map(int, np.flatnonzero(best.status == FAILED)):
        own = surface.on(*scaled.data(w))
        if np.ptp(own.returns) > 0:
            best.record(w, own, own.search(setup.starting_values(effort, seed), 1)[0])
            # What defeats a full search, such as a run of equal prices, is still there tomorrow.
            failed = best.status[w] == FAILED
            effort = _few_starts(model, len(own.returns)) if failed else full_effort

    tied = np.zeros(count, dtype=bool)
    for trail in trails if len(trails) > 1 else ():
        apart = model.apart(surface.theta_of(trail.points), surface.theta_of(best.points))
        tied |= apart & (trail.values > best.values - NEAR_TIE)
    ends = np.array(
        [trail.points[-1] for trail in trails or [best]] + [peak.point for peak in dormant]
    )
    ends = _thetas(setup, windows.part(count - 1, 1), ends[np.isfinite(ends).all(axis=1)])
    return _in_given_units(setup, windows, best, tied), ends


def _carry_forward(
    model: Model,
    returns: Array,
    regressor: Array,
    schedule: Schedule,
    result: dict[str, np.ndarray],
) -> None:
    """Run the last good estimates through each window that has none of its own."""
    status, term = result["status"], model.regressor_term(regressor)
    days = np.arange(len(status))
    status[(days % schedule.every > 0) & (status != FAILED)] = FILTERED
    lacking = (status == FAILED) | (status == FILTERED)
    last_good = np.maximum.accumulate(np.where(lacking, -1, days))
    for name in ("theta", "state", "loglik"):
        result[name][lacking] = np.nan
    result["at_bound"][status == FAILED] = result["near_tie"][status == FAILED] = False
    for day in map(int, np.flatnonzero(lacking & (last_good >= 0))):
        theta, rows = result["theta"][last_good[day]], schedule.rows(day)
        sample, paths = returns[rows], np.empty((model.path_rows, rows.stop - rows.start + 1))
        start = result["start"][last_good[day]]
        if not (start or np.ptp(sample)):
            start = returns[schedule.rows(last_good[day])].var()
        value = model.likelihood(
            theta, sample, term[rows], model.density.code, start, np.empty(0), paths
        )
        if np.isfinite(value):
            result["theta"][day], result["loglik"][day] = theta, value
            result["state"][day], result["start"][day] = paths[: model.state_rows, -1], start
