"""Following the maxima of a likelihood from window to window."""

from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from volkit.models.base import Model
from volkit.models.kernels.compiled import Array
from volkit.models.search import ascent
from volkit.models.search.maxima import NEAR_TIE, ROUGH, Peak, Surface, best_first, distinct
from volkit.models.search.unit_scale import FINALISTS, Setup

WARM, RETRIED, FAILED, SEARCHED, FILTERED = range(5)
STATUS_NAMES = np.array(["warm", "retried", "failed", "searched", "filtered"])

TOLERANCE = {False: 2e-6, True: 1e-4}  # by whether there are regimes, whose tops are flat
CURVATURE_LIFE = 32  # windows for which one Hessian serves
BLOCK = 8  # windows that are climbed side by side, from the maximum on the first of them
SKETCH = 0.01, 8  # a tolerance and a number of steps that are enough to rank maxima
REMEMBERED = 10
RIVAL_GAP = 2.5  # a maximum this far below the best is no longer followed


@dataclass
class Trail:
    """One maximum on each window of a stretch, in search coordinates."""

    points: Array
    values: Array
    states: Array
    status: np.ndarray

    @classmethod
    def empty(cls, model: Model, count: int) -> "Trail":
        points = np.full((count, len(model.names)), np.nan)
        states = np.full((count, model.state_rows), np.nan)
        return cls(points, np.full(count, -np.inf), states, np.full(count, FAILED))

    def record(self, w: int, surface: Surface, peak: Peak, status: int = RETRIED) -> None:
        # Where a climb ended a hair outside a bound, the estimates are those on the bound.
        found = surface.batch.evaluate(surface.space.nearest(peak.point)[None])
        self.points[w], self.values[w] = peak.point, found.values[0]
        self.states[w] = found.states[0, : self.states.shape[1]]
        self.status[w] = status if peak.checked else FAILED

    def take(self, other: "Trail", where: np.ndarray) -> None:
        for name, values in vars(other).items():
            getattr(self, name)[where] = values[where]


@dataclass(frozen=True)
class Windows:
    """Some windows. Each row of `bounds` cuts one from the returns and from the regressor."""

    returns: Array
    regressor: Array
    bounds: np.ndarray

    def __len__(self) -> int:
        return len(self.bounds)

    @property
    def lengths(self) -> np.ndarray:
        return np.asarray(self.bounds[:, 1] - self.bounds[:, 0])

    def data(self, w: int) -> tuple[Array, Array]:
        rows = slice(*self.bounds[w])
        return self.returns[rows], self.regressor[rows]

    def part(self, first: int, count: int) -> "Windows":
        bounds = self.bounds[first : first + count]
        rows = slice(bounds[0, 0], bounds[-1, 1])
        return Windows(self.returns[rows], self.regressor[rows], bounds - rows.start)

    def setup(self, model: Model, start: str | float) -> Setup:
        """The search on the first window, whose units the others share."""
        returns, regressor = self.data(0)
        return Setup(model, returns, regressor if len(regressor) else None, start, check=False)

    def in_units_of(self, setup: Setup) -> "Windows":
        term = setup.model.regressor_term(self.regressor / setup.scales[1])
        return Windows(self.returns / setup.scales[0], term, self.bounds)


def rivals_and_dormant(ranked: list[Peak]) -> tuple[list[Peak], list[Peak]]:
    """The maxima to follow, and those to remember: one that has fallen behind may lead again."""
    peaks = [peak for peak in ranked if peak.merit[0]]
    rivals = [p for p in peaks[:FINALISTS] if p.value > peaks[0].value - RIVAL_GAP]
    behind = peaks[len(rivals) : REMEMBERED]
    return rivals, [p for p in behind if p.value > peaks[0].value - 3 * RIVAL_GAP]


def follow(surface: Surface, scaled: Windows, point: Array) -> Trail:
    """Follow a maximum through the stretch. A window that stalls gets the careful climb."""
    whole, count = surface.on(scaled.returns, scaled.regressor), len(scaled)
    trail, point, w = Trail.empty(surface.model, count), point.copy(), 0
    # A window takes up to some twenty evaluations.
    life = min(CURVATURE_LIFE, ascent.WORK // (20 * len(surface.returns)) + 1)
    spreads = whole.batch.spreads(scaled.bounds)
    while w < count:
        stop = min(w + life, count)
        reached = ascent.track(
            whole.likelihood,
            whole.problem,
            whole.returns,
            point,
            (surface.on(*scaled.data(w)) if w else surface).footing(point).inverse,
            TOLERANCE[surface.model.regimes > 1],
            trail.points[w:stop],
            trail.values[w:stop],
            trail.states[w:stop],
            scaled.bounds[w:stop],
            spreads[w:stop],
        )
        trail.status[w : w + reached] = WARM
        w += reached
        if w < stop:
            own = surface.on(*scaled.data(w))
            peak = own.settle(point, ROUGH)
            trail.record(w, own, peak)
            point, w = peak.point.copy(), w + 1
    return trail


def relay(
    surface: Surface, scaled: Windows, carried: Array, starts: dict[int, Array]
) -> tuple[list[Trail], list[Peak]]:
    """Search and follow in SIMD lanes, which only several legs can keep full.

    `starts` has rows of starting values by the first window of each leg. The known maxima run
    ahead, stopping at the first window of each block. At the first of a leg, the ends of its own
    starts join them. Then the blocks are filled in from their rivals. Returns a trail of each
    block's best maximum, one of its second best and so on, and the dormant maxima.
    """
    whole, bounds = surface.on(scaled.returns, scaled.regressor), scaled.bounds
    openings, thetas = list(starts), list(starts.values())
    if not whole.space.relative:  # they are for unit variance
        sizes = [scaled.data(w)[0].std() or 1.0 for w in openings]
        thetas = list(map(whole.model.rescale, thetas, sizes))
    thetas[0] = np.vstack([carried, thetas[0]])
    counts = [len(rows) for rows in thetas]
    fresh = iter(whole.explore_all(np.vstack(thetas), bounds[np.repeat(openings, counts)]))
    blocks, points, inverses = [], carried[:0], np.empty(0)
    for opening, stop, count in zip(openings, [*openings[1:], len(scaled)], counts, strict=True):
        for first in range(opening, stop, BLOCK):
            ends = list(islice(fresh, count)) if first == opening else []
            if len(points):
                tolerance, steps = (
                    (TOLERANCE[True], ascent.PATIENCE) if first == opening else SKETCH
                )
                window = bounds[[first] * len(points)]
                tops = whole.peaks(*whole.batch.climb(points, inverses, tolerance, steps, window))
                ends += [replace(top, inverse=inverses[i]) for i, top in enumerate(tops)]
            # Two maxima may cross in height, so repeats are dropped only where starts bring them.
            ranked = distinct(ends) if first == opening else best_first(ends)
            rivals, dormant = rivals_and_dormant(ranked)
            if not rivals:
                continue
            points = np.array([peak.point for peak in rivals + dormant])
            if (first - opening) % CURVATURE_LIFE == 0:
                inverses = whole.footings(points, bounds[[first] * len(points)])[1]
            else:
                inverses = np.array([peak.inverse for peak in rivals + dormant])
            ranks, days = np.mgrid[: len(rivals), first : min(first + BLOCK, stop)].reshape(2, -1)
            blocks.append((ranks, days, points[ranks], inverses[ranks]))
    if not blocks:
        return [], dormant
    return _fill_in(whole, scaled, *map(np.concatenate, zip(*blocks, strict=True))), dormant


def _fill_in(
    whole: Surface,
    scaled: Windows,
    ranks: np.ndarray,
    days: np.ndarray,
    points: Array,
    inverses: Array,
) -> list[Trail]:
    """Climb from each row of `points` on its day's window, for the trail of its rank."""
    model, bounds, tolerance = whole.model, scaled.bounds[days], TOLERANCE[True]
    patience = ascent.PATIENCE // 4 if whole.kinked.any() else ascent.PATIENCE
    ends, reached = whole.batch.climb(points, inverses, tolerance, patience, bounds)

    # A stalled climb that is far behind on its day is left as failed: it could not even tie.
    best, proper = np.full(len(scaled), -np.inf), ~model.collapsed(whole.theta_of(ends.points))
    np.maximum.at(best, days[proper], ends.values[proper])
    stalled = np.flatnonzero(~reached & (ends.values > best[days] - 1.25 * NEAR_TIE))
    tops, reached[stalled] = whole.batch.pass_corners(
        ends.take(stalled), inverses[stalled], tolerance, bounds[stalled]
    )
    ends.put(stalled, tops)

    trails = [Trail.empty(model, len(scaled)) for _ in range(ranks.max() + 1)]
    for rank, trail in enumerate(trails):
        own, at = ends.take(ranks == rank), days[ranks == rank]
        trail.points[at], trail.values[at] = own.points, own.values
        trail.states[at] = own.states[:, : model.state_rows]
        trail.status[at] = np.where(reached[ranks == rank], WARM, FAILED)
    for row in stalled[~reached[stalled]]:
        window = whole.on(*scaled.data(days[row]))
        trails[ranks[row]].record(days[row], window, window.settle(ends.points[row], ROUGH))
    return trails
