"""A model with its parameters, run through a sample."""

import itertools
import math
from functools import cache, cached_property
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from volkit import limits
from volkit.data import tags
from volkit.data.series import day
from volkit.errors import InputError, one_of, warn, whole_number
from volkit.models.base import FORECAST_METHODS
from volkit.models.garch import msgarch, msgarch_kernels
from volkit.models.garch.risk import checked_tail
from volkit.models.intervals import PATHS, interval_size, interval_table
from volkit.models.kernels.compiled import Array
from volkit.models.plausibility import (
    HELD,
    VANISHED,
    Experience,
    require_variances,
    warn_if_implausible,
)
from volkit.models.search.inference import COVARIANCE_KINDS, Inference
from volkit.models.search.maxima import SAME_MAXIMUM, Peak, distinct
from volkit.models.search.unit_scale import Setup
from volkit.models.simulation import generator, simulation_size
from volkit.models.summary import Summary, significant

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@cache
def _index(*names: str) -> pd.Index:
    """Building an index of strings takes as long as dozens of likelihoods."""
    return pd.Index(names)


class Fit:
    """What `vk.fit` and `vk.evaluate` return. All is in the units of the returns.

    Attributes:
        model: the model's name.
        returns: the sample.
        params: the parameter values.
        loglik: the log-likelihood, with every observation counted.
        converged: whether the estimate passed the check that it is a local maximum.
        fixed: the parameters that were held at given values.
    """

    def __init__(self, setup: Setup, theta: Array, peaks: list[Peak]) -> None:
        spec = self._spec = setup.model
        self.model, self.returns = spec.name, setup.returns
        self.params = pd.Series(
            theta[spec.space.free], index=_index(*spec.names).copy(), name=spec.name, copy=False
        )
        self.converged = bool(peaks and peaks[0].checked)
        self.fixed = [name for name in spec.names if name not in setup.surface.space.names]
        self._setup, self._theta, self._peaks = setup, theta, peaks
        self._space = setup.surface.space
        self._point = self._space.point_of(setup.standardized(theta))
        self.loglik, self._paths = setup.run(theta)

    def __repr__(self) -> str:
        state = "converged" if self.converged else "not converged"
        return f"<{self.model}: {self.nobs:,} returns, log-likelihood {self.loglik:.2f}, {state}>"

    @property
    def nobs(self) -> int:
        return len(self.returns)

    @property
    def _held(self) -> dict[str, float]:
        """All of the kernel's parameters that were not estimated."""
        estimated = self._space.names if self._peaks else []
        values = zip(self._spec.parameters, self._theta.tolist(), strict=True)
        return {p.name: value for p, value in values if p.name not in estimated}

    @property
    def aic(self) -> float:
        return 2 * len(self._point) - 2 * self.loglik

    @property
    def bic(self) -> float:
        return math.log(self.nobs) * len(self._point) - 2 * self.loglik

    @property
    def persistence(self) -> float:
        """The share of a shock to the variance left after one step.

        In EGARCH that is of the log variance, and in CGARCH of the long-run component.
        """
        return self._spec.persistence(self._theta)

    @property
    def variance(self) -> pd.Series:
        """Each day's variance, given the days before it."""
        values = self._spec.variance(self._paths[:, :-1])
        return pd.Series(values, index=self.returns.index, name="variance")

    @property
    def std_residuals(self) -> pd.Series:
        """Each return less its conditional mean, over its conditional standard deviation."""
        shocks = self._spec.shocks(self._theta, self.returns.to_numpy(), self._paths)
        return (shocks / np.sqrt(self.variance)).rename("standardized residual")

    @cached_property
    def _inference(self) -> Inference:
        return Inference.at(self._setup.surface, self._point, self._setup.scales)

    def covariance(self, kind: str = "hessian") -> pd.DataFrame:
        """The covariance of the estimates.

        `"hessian"` inverts the Hessian, `"opg"` the outer product of the scores, and `"robust"`
        is the sandwich of Bollerslev and Wooldridge (1992).
        """
        values = self._covariance(one_of("kind of covariance", kind, COVARIANCE_KINDS))
        return pd.DataFrame(values, index=self.params.index, columns=self.params.index)

    def _covariance(self, kind: str) -> Array:
        if self._peaks and not self.fixed:
            return self._inference.covariance(kind)
        values = np.full((len(self.params),) * 2, np.nan)
        if self._peaks:
            free = [self._spec.names.index(name) for name in self._space.names]
            values[np.ix_(free, free)] = self._inference.covariance(kind)
        return values

    def _errors(self, kind: str) -> pd.Series:
        errors = np.sqrt(self._covariance(kind).diagonal())
        return pd.Series(errors, index=self.params.index, name=self.model, copy=False)

    @cached_property
    def std_errors(self) -> pd.Series:
        """Standard errors from the Hessian. Where one is missing, `notes` says why."""
        return self._errors("hessian")

    @cached_property
    def robust_std_errors(self) -> pd.Series:
        """Sandwich standard errors, which do not assume that the density is right."""
        return self._errors("robust")

    @property
    def at_bound(self) -> list[str]:
        """The parameters that lie on a bound, alone or as part of a sum."""
        involved = self._space.rows[self._space.binding(self._point)].any(axis=0)
        return list(itertools.compress(self._space.names, involved))

    @property
    def degenerate(self) -> str:
        """Why a regime or a component should not be read as one. Empty, and so false, if not."""
        return self._spec.degeneracy(self._theta)

    @cached_property
    def _runner_up(self) -> "Fit | None":
        peak = self._setup.surface.runner_up(self._peaks) if self._peaks else None
        return None if peak is None else Fit(self._setup, self._setup.natural(peak.point), [])

    @property
    def _tie_matters(self) -> bool:
        other = self._runner_up
        return other is not None and abs(math.log(other._next_variance / self._next_variance)) > 0.1

    @property
    def _next_variance(self) -> float:
        return float(self._spec.variance(self._paths[:, -1:])[0])

    @property
    def near_tie(self) -> str:
        """What a second maximum says, if it is within 1 of the log-likelihood and lies far away.

        Empty, and so false, if the search found none.
        """
        if (other := self._runner_up) is None:
            return ""
        name = (other.params - self.params).filter(regex=r"^(alpha|beta|gamma|p)").abs().idxmax()
        return (
            f"two maxima nearly tie. The second is only {max(self.loglik - other.loglik, 0):.2f} "
            f"lower in log-likelihood, with {name} at {other.params[name]:.2f} against "
            f"{self.params[name]:.2f}, and a next variance of {other._next_variance:.3g} against "
            f"{self._next_variance:.3g}. The sample hardly tells them apart"
        )

    @property
    def notes(self) -> list[str]:
        """All that a reader of the estimates should be told."""
        if not self._peaks:
            return ["The parameters were given, not estimated, so there are no standard errors."]
        notes = [] if self.converged else ["The search did not end at a checked maximum."]
        if self.fixed:
            notes.append(f"Held at given values: {', '.join(self.fixed)}.")
        if binding := self._space.describe(self._point):
            notes.append(f"On a bound: {binding}. Standard errors take this as given.")
        if flat := list(itertools.compress(self._space.names, self._inference.unidentified)):
            notes.append(
                f"No standard error for {', '.join(flat)}: the Hessian is singular or not "
                "negative definite, so the sample does not pin them down."
            )
        if self._peaks[0].collapsed:
            notes.append("One regime's variance has collapsed onto a repeated value.")
        for reason in filter(None, (self.degenerate, self.near_tie)):
            notes.append(f"{reason[0].upper()}{reason[1:]}.")
        return notes

    @property
    def maxima(self) -> pd.DataFrame:
        """Where the starts ended, best first, with the log-likelihood and the number of starts."""
        rows = [
            [
                peak.value - self.nobs * math.log(self._setup.scales[0]),
                sum(0 <= peak.value - other.value <= SAME_MAXIMUM for other in self._peaks),
                peak.checked,
                *self._setup.natural(peak.point)[self._spec.space.free],
            ]
            for peak in distinct(self._peaks)
        ]
        return pd.DataFrame(rows, columns=["loglik", "starts", "checked", *self.params.index])

    @cached_property
    def _experience(self) -> Experience | None:
        """None where the user asked for the model as it is, or gave its parameters."""
        if not (self._spec.held_to_sample and self._peaks):
            return None
        return Experience.of(self.returns.to_numpy(), np.array([[0, self.nobs]]))

    @property
    def _last_state(self) -> Array:
        state = self._paths[: self._spec.state_rows, -1].copy()
        if seen := self._experience:
            own, state = state[0], seen.held_states(state[None], self._spec.exponential)[0]
            if state[0] > own or state[0] < own:
                warn(f"{self.model}: the next variance, {own:.3g}, is {HELD}")
        return state

    @property
    def _ahead(self) -> Array:
        """The parameters, with a regressor that stays at its last value folded into omega."""
        return np.asarray(
            self._spec.holding_regressor(self._theta[None], self._setup.regressor[-1:])[0]
        )

    def forecast(self, horizon: int = 1, method: str = "unbiased") -> pd.Series:
        """The variance at each step from 1 to `horizon`. Sum it for a period's variance.

        `"unbiased"` is the expected variance. EGARCH's is infinite under t errors, so there the
        fit's own residuals stand in for the density. `"iterated"` follows Herrera, Hu and Pastor
        (2015): for EGARCH it iterates the log variance, and so falls short; for MS-GARCH it leaves
        out the spread between the regimes' means. The other models have one forecast.

        A regressor is held at its last value. With an AR(1) mean, this is the shock's variance.
        A variance that would be negative or infinite raises. One that the sample cannot support is
        held to what it can, with a warning, unless the fit is `unconstrained`.
        """
        horizon = whole_number("horizon", horizon, 1, limits.HORIZON)
        method = one_of("forecast method", method, FORECAST_METHODS)
        with np.errstate(over="ignore"):
            steps = self._spec.forecast(
                self._ahead[None],
                self._last_state[None],
                horizon,
                method,
                lambda _: self.std_residuals.to_numpy(copy=True),
            )
        if self._experience:
            own, steps = steps, self._experience.held_steps(steps, self._spec.has_regressor)
            if np.isnan(steps[0, 0]):
                raise InputError(
                    f"The next variance of {self.model} is {own[0, 0]:.3g}. {VANISHED}"
                )
            if (held := steps[0] != own[0]).any():
                warn(f"{self.model}: from step {held.argmax() + 1:,} the forecast is {HELD}")
        self._check_ahead(steps)
        index = pd.RangeIndex(1, horizon + 1, name="step")
        return pd.Series(steps[0], index=index, name="variance")

    def _check_ahead(self, variances: Array) -> None:
        """`variances` has a row per path and a column per step."""
        sinking = ""
        if variances.shape[1] > 1 and self._spec.sinks(self._ahead):
            sinking = (
                "With the regressor held at its last value, omega + delta * x is negative, so the "
                "variance heads below zero. Forecast one step only, or use EGARCH, whose variance "
                "cannot turn negative."
            )
        require_variances(variances, self.model, sinking)
        if sinking:
            warn(f"{self.model}: {sinking}")
        elif not self._experience:
            typical, scale = np.median(variances, axis=0), self._setup.scales[0]
            warn_if_implausible(typical, self.model, self.returns.to_numpy(), scale**2)

    def risk(self, level: float = 0.01, tail: str = "lower") -> pd.Series:
        """The next return's `VaR` and `ES`, as positive losses. `level` is a breach's chance.

        `tail="upper"` gives the losses of someone who is short.
        """
        last = self.returns.to_numpy()[-1:]
        outlook = self._spec.outlook(self._theta[None], self._last_state[None], last)
        risk = pd.DataFrame(outlook.risk(level, tail)).iloc[0].rename(self.model)
        self._check_ahead(np.array([[self._next_variance]]))
        risk.attrs |= {tags.LEVEL: float(level), tags.TAIL: checked_tail(tail)}
        return risk

    def simulate(self, horizon: int, paths: int = 1, seed: int = 1) -> pd.DataFrame:
        """Simulated returns after the end of the sample: a row per step, a column per path."""
        returns, _ = self._futures(simulation_size(paths, horizon, "horizon"), seed)
        return pd.DataFrame(returns.T, index=pd.RangeIndex(1, horizon + 1, name="step"))

    def _futures(self, size: tuple[int, int], seed: int) -> tuple[Array, Array]:
        with np.errstate(over="ignore", invalid="ignore"):
            returns, variances, _ = self._spec.simulate(
                self._ahead, self._last_state, size, generator(seed), self.returns.iloc[-1]
            )
        self._check_ahead(variances)
        return returns, variances

    def forecast_interval(
        self, horizon: int, level: float = 0.9, paths: int = PATHS, seed: int = 1
    ) -> pd.DataFrame:
        """By step, the `lower` bound, `median` and `upper` bound of simulated futures.

        `["variance"]` has those of that step's variance (in MS-GARCH, that of the regime then in
        force), and `["return"]` those of the returns summed up to that step. The model and its
        estimates are taken as true, and a regressor stays at its last value.
        """
        return interval_table(*self._futures(interval_size(horizon, level, paths), seed), level)

    def plot(self, horizon: int | None = None, level: float = 0.9, seed: int = 1) -> "Figure":
        """The returns, their conditional volatility and any regimes, as a matplotlib figure.

        A `horizon` adds the `forecast_interval`. Outside a notebook, call the figure's `savefig`.
        """
        from volkit.plots import plot_fit

        return plot_fit(self, horizon, level, seed)

    def summary(self, robust: bool = True) -> Summary:
        """The estimates as a table. `robust=False` takes the errors from the Hessian alone."""
        sample = f"{self.nobs:,} returns"
        if isinstance(self.returns.index, pd.DatetimeIndex):
            sample += f", {day(self.returns.index[0])} to {day(self.returns.index[-1])}"
        facts = [
            sample,
            f"Log-likelihood {self.loglik:.2f}, AIC {self.aic:.2f}, BIC {self.bic:.2f}",
            f"Persistence {self.persistence:.4f}, converged: {'yes' if self.converged else 'no'}",
        ]
        errors = self.robust_std_errors if robust else self.std_errors
        rows = [
            [name, significant(value), significant(error), significant(value / error, 2)]
            for name, value, error in zip(self.params.index, self.params, errors, strict=True)
        ]
        header = ["", "estimate", "robust s.e." if robust else "std. error", "t-ratio"]
        return Summary(self.model, facts, header, rows, self.notes)


class SwitchingFit(Fit):
    """A fit with two regimes. Regime 1 has the lower long-run variance."""

    def _by_regime(self, first: Array) -> pd.DataFrame:
        table = pd.DataFrame({1: first, 2: 1 - first}, index=self.returns.index)
        return table.rename_axis(columns="regime")

    @property
    def predicted_probabilities(self) -> pd.DataFrame:
        """Each regime's probability on each day, given the days before it."""
        return self._by_regime(self._paths[msgarch_kernels.EX_ANTE, :-1])

    @property
    def filtered_probabilities(self) -> pd.DataFrame:
        """Each regime's probability on each day, given the returns up to that day."""
        return self._by_regime(self._paths[msgarch_kernels.FILTERED, :-1])

    @property
    def smoothed_probabilities(self) -> pd.DataFrame:
        """Each regime's probability on each day, given the whole sample."""
        ex_ante = self._paths[msgarch_kernels.EX_ANTE, :-1]
        filtered = self._paths[msgarch_kernels.FILTERED, :-1]
        return self._by_regime(msgarch_kernels.smooth(self._theta[-2], ex_ante, filtered))

    @property
    def ergodic_probabilities(self) -> pd.Series:
        """The long-run share of time in each regime."""
        return self.regimes["probability"]

    @property
    def regimes(self) -> pd.DataFrame:
        """A regime's long-run `sigma`, `persistence`, ergodic `probability`, mean `duration`."""
        theta = self._theta
        columns = {
            "sigma": np.sqrt(msgarch.long_run_variances(theta)),
            "persistence": theta[4:6] + theta[6:8],
            "probability": msgarch.ergodic_probabilities(theta),
            "duration": 1 / (1 - theta[-2:]),
        }
        return pd.DataFrame(columns, index=pd.Index([1, 2], name="regime"))
