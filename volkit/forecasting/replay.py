"""Value-at-Risk and expected shortfall from paths that replay a window's own shocks."""

from dataclasses import dataclass

import numpy as np

from volkit.forecasting.schedule import Schedule
from volkit.models.base import Model
from volkit.models.garch.one_regime import SingleRegime
from volkit.models.kernels.compiled import Array
from volkit.models.simulation import generator


@dataclass(frozen=True)
class Replay:
    """What a GARCH-type model knew on each day of a study: a row of `theta` and `state` a day."""

    model: Model
    returns: Array
    regressor: Array
    schedule: Schedule
    theta: Array
    state: Array
    start: Array

    def raw_residuals(self, day: int) -> Array:
        """The window's standardized shocks."""
        model, theta, rows = self.model, np.array(self.theta[day]), self.schedule.rows(day)
        sample, term = np.array(self.returns[rows]), model.regressor_term(self.regressor[rows])
        paths, start = np.empty((model.path_rows, len(sample) + 1)), float(self.start[day])
        model.likelihood(theta, sample, term.copy(), model.density.code, start, np.empty(0), paths)
        return model.shocks(theta, sample, paths) / np.sqrt(model.variance(paths[:, :-1]))

    def residuals(self, day: int) -> Array:
        """Those, moved and stretched to mean 0 and variance 1."""
        shocks = self.raw_residuals(day)
        shocks -= shocks.mean()
        return np.asarray(shocks / np.sqrt(shocks @ shocks / len(shocks)))

    def risk(
        self, level: float, sign: float, size: tuple[int, int], seed: int, filtered: bool
    ) -> dict[str, Array]:
        """For the loss `sign` times the summed returns of `size` (paths, steps).

        `filtered` draws the errors from each window's residuals, and not from the density. One step
        then needs no draws: each residual is a path.

        Reference: Barone-Adesi, Giannopoulos and Vosper (1999), J. of Futures Markets 19, 583-602.
        """
        model, latest = self.model, slice(self.schedule.window - 1, None)
        ahead = model.holding_regressor(self.theta, self.regressor[latest])
        found, places = np.full((len(ahead), 2), np.nan), generator(seed).random(size)
        picks = np.empty(0, dtype=int)
        for day in map(int, np.flatnonzero(np.isfinite(self.state[:, 0]))):
            known, last = (ahead[day], np.array(self.state[day])), self.returns[latest][day]
            with np.errstate(over="ignore", invalid="ignore"):
                if filtered and isinstance(model, SingleRegime):
                    residuals = self.residuals(day)
                    if self.schedule.expanding or not len(picks):
                        picks = (places * len(residuals)).astype(int)
                    errors = residuals[:, None] if size[1] == 1 else residuals[picks]
                    paths = model.driven_by(errors, *known, last)[0]
                else:
                    paths = model.simulate(*known, size, generator(seed, day), last)[0]
                losses = sign * (paths @ np.ones(size[1]))
            if np.isfinite(losses).all():
                found[day] = _tail(losses, level)
        return {"VaR": found[:, 0], "ES": found[:, 1]}


def _tail(losses: Array, level: float) -> tuple[float, float]:
    """The loss that a new one exceeds with the chance `level`, and the mean of that worst share."""
    # A new loss exceeds the k-th largest of n with the chance k / (n + 1).
    rank, beyond = divmod(level * (len(losses) + 1), 1)
    place = len(losses) - int(rank) - 1
    worst = np.sort(np.partition(losses, place)[place:])
    limit = float(worst[1] + beyond * (worst[0] - worst[1]))
    return limit, limit + float((worst[1:] - limit).sum()) / (level * len(losses))
