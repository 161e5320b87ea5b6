"""The result of a rolling study."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from volkit import limits
from volkit.data import tags
from volkit.errors import InputError, counted, one_of, warn, whole_number
from volkit.forecasting.replay import Replay
from volkit.models.garch.risk import Outlook, checked_level, checked_tail
from volkit.models.simulation import simulation_size

if TYPE_CHECKING:
    from matplotlib.figure import Figure

RISK_METHODS = ("density", "filtered")
RARE = 5  # losses beyond the VaR that a window must hold, for its residuals to show the tail


@dataclass(frozen=True, repr=False)
class Study:
    """The result of `vk.rolling_forecast`.

    Attributes:
        forecasts: by horizon, a frame with a column per model and a row per first day
            forecast. A value is the variance summed over the horizon, which the frame remembers.
        fits: a row per model and day, with `loglik`, `converged`, `status` (searched, warm,
            retried, sampled, filtered, called or failed), `at_bound`, `near_tie`, `degenerate` and
            the estimates. Forecasters from outside volkit add the `error` of each failure.
        window: the number of returns behind each estimate, or behind the first if windows expand.
        returns: those of the days that were forecast.
        held: by day and model, whether the forecast was held to what its window supports.
    """

    forecasts: dict[int, pd.DataFrame]
    fits: pd.DataFrame
    window: int
    _outlooks: dict[str, Outlook] = field(default_factory=dict)
    _replays: dict[str, Replay] | None = None
    returns: pd.Series | None = None
    held: pd.DataFrame | None = None

    def __post_init__(self) -> None:
        for horizon, forecasts in self.forecasts.items():
            tags.with_horizon(forecasts, horizon)

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self.__post_init__()  # it may have been pickled before frames remembered their horizon

    @property
    def horizons(self) -> list[int]:
        return list(self.forecasts)

    @property
    def models(self) -> list[str]:
        return list(self.forecasts[self.horizons[0]].columns)

    @property
    def dates(self) -> pd.Index:
        return self.forecasts[self.horizons[0]].index

    def risk(
        self,
        model: str,
        level: float = 0.01,
        tail: str = "lower",
        horizon: int = 1,
        *,
        method: str | None = None,
        paths: int = 5000,
        seed: int = 1,
    ) -> pd.DataFrame:
        """Each day's `VaR` and `ES` as forecast the evening before, as positive losses.

        Args:
            model: one of volkit's own in this study. Other forecasters give no distribution.
            level: the chance of a breach.
            tail: `"lower"` for the loss from a fall, `"upper"` for that from a rise.
            horizon: the days, from each day on, over which the returns are summed.
            method: `"density"` takes the errors from the model's own density, and is the default
                for one day. `"filtered"`, filtered historical simulation, takes them from the
                window's standardized residuals. It needs a model with one regime, and is that
                model's default for several days, if the window holds five such breaches.
            paths, seed: for the simulation of several days.
        """
        if (model := str(model)) in self.models and model not in self._outlooks:
            raise InputError(f"{model} forecasts only a variance, so it has no VaR or ES.")
        name = model if model in self._outlooks else one_of("model", model, self._outlooks)
        level, tail = checked_level(level), checked_tail(tail)
        size = simulation_size(
            paths, whole_number("horizon", horizon, 1, limits.HORIZON), "horizon"
        )
        replay = (self._replays or {}).get(name)
        if method is None:
            replayable = replay is not None and replay.model.regimes == 1
            method = RISK_METHODS[horizon > 1 and replayable and level * self.window >= RARE]
        filtered = one_of("method", method, RISK_METHODS) == "filtered"
        if horizon == 1 and not filtered:
            values = self._outlooks[name].risk(level, tail)
        elif replay is None:
            raise InputError(
                f"{name} has a VaR only for one day and from its density."
                + " Run the study again for more." * (self._replays is None)
            )
        elif filtered and replay.model.regimes > 1:
            raise InputError(
                f"Filtered historical simulation needs one regime, and {name} has two."
            )
        else:
            self._require_a_tail(level, horizon, size[0], filtered)
            values = replay.risk(level, 1.0 if tail == "upper" else -1.0, size, seed, filtered)
            if lost := int((np.isnan(values["VaR"]) & np.isfinite(replay.state[:, 0])).sum()):
                warn(
                    f"{name} has no VaR on {counted(lost, 'day')}: a simulated variance broke down."
                )
        risk = pd.DataFrame(values, index=self.dates)
        known = self.forecasts[self.horizons[0]].attrs
        risk.attrs = {key: known[key] for key in (tags.LENGTH, tags.FIRST) if key in known}
        risk.attrs |= {tags.LEVEL: level, tags.TAIL: tail}
        return tags.with_horizon(risk, horizon)

    def _require_a_tail(self, level: float, horizon: int, paths: int, filtered: bool) -> None:
        if filtered and level * self.window < 1:
            raise InputError(
                f"A window of {self.window:,} returns holds no loss as rare as {level:g}. Raise "
                "the level, or use method='density'."
            )
        if filtered and level * self.window < RARE:
            warn(
                f"A window of {self.window:,} returns holds under {RARE} losses as rare as "
                f"{level:g}, so the VaR is rough and the ES too low. Raise the level, or use "
                "method='density'."
            )
        if horizon > 1 and level * paths < 10:
            raise InputError(f"A level of {level:g} needs {10 / level:,.0f} paths; got {paths:,}.")

    def plot(self, horizon: int | None = None) -> "Figure":
        """Each model's forecast as a volatility, over what followed. `horizon` picks which."""
        from volkit.plots import plot_study

        scorable = len(self.dates) >= next(
            (h for h in self.horizons if h == horizon), self.horizons[0]
        )
        return plot_study(self, horizon, self.returns if scorable else None)

    def __repr__(self) -> str:
        ties = int(np.sum(self.fits.get("near_tie", 0)))
        return (
            f"<Study: {counted(len(self.models), 'model')}, {counted(len(self.dates), 'day')}, "
            f"horizons {self.horizons}, {counted((~self.fits.converged).sum(), 'failed fit')}"
            + (f", {counted(ties, 'near tie')} between maxima>" if ties else ">")
        )
