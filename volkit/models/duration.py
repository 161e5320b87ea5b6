"""The Weibull proportional-hazards model.

    hazard(t) = p * t**(p - 1) * exp(constant + x @ beta)

lifelines fits it too, but not with covariates that vary within a spell and clustered errors.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import stdtr, stdtrit

from volkit.data.kinds import TableLike
from volkit.data.series import as_floats, as_table
from volkit.errors import InputError, as_list, counted, warn
from volkit.models.kernels.compiled import Array

FEWEST_CLUSTERS = 5


@dataclass(frozen=True, repr=False)
class HazardFit:
    """What `vk.weibull_hazard` returns.

    Attributes:
        params: the coefficients, then `constant` and `log_shape`.
        covariance: of `params`.
        loglik: the log-likelihood of the times.
        stata_loglik: that of the log times, which Stata prints. It adds their sum over the events.
        dropped: the covariates that were constant or collinear.
        freedom: the degrees of freedom of the t distribution behind the p-values and intervals.
    """

    params: pd.Series
    covariance: pd.DataFrame
    loglik: float
    stata_loglik: float
    events: int
    clusters: int | None
    dropped: list[str]
    converged: bool
    freedom: float = np.inf

    def __repr__(self) -> str:
        return f"<Weibull hazard: {counted(self.events, 'event')}, shape {self.shape:.2f}>"

    @property
    def std_errors(self) -> pd.Series:
        return pd.Series(np.sqrt(np.abs(np.diag(self.covariance))), self.params.index)

    @property
    def shape(self) -> float:
        """p. Below 1 the hazard falls with time, and above 1 it rises."""
        return float(np.exp(self.params["log_shape"]))

    @property
    def hazard_ratios(self) -> pd.Series:
        """The factor by which one more unit of each covariate multiplies the hazard."""
        return np.exp(self.params.drop(["constant", "log_shape"]))

    def summary(self) -> pd.DataFrame:
        """Each `ratio` and the shape, with its `error`, 95% interval and `pvalue` against 1."""
        value, error, reach = self.params, self.std_errors, stdtrit(self.freedom, 0.975)
        with np.errstate(over="ignore"):
            columns = {
                "ratio": np.exp(value),
                "error": np.exp(value) * error,
                "low": np.exp(value - reach * error),
                "high": np.exp(value + reach * error),
                "pvalue": 2 * stdtr(self.freedom, -(value / error).abs()),
            }
        return pd.DataFrame(columns).rename({"log_shape": "shape"})

    def survival(self, times: ArrayLike, covariates: Mapping[str, float] | pd.Series) -> Array:
        """The chance that a spell with these fixed covariates, by name, outlasts each time."""
        names = list(self.hazard_ratios.index)
        if isinstance(covariates, pd.DataFrame) and len(covariates) == 1:
            covariates = covariates.iloc[0]
        given = covariates if isinstance(covariates, Mapping | pd.Series) else {}
        if absent := [name for name in names if name not in given]:
            raise InputError(
                f"covariates must be a dict or a Series with {', '.join(map(str, names))}; "
                f"{absent[0]} is lacking."
            )
        values = as_floats([given[name] for name in names], "covariates", flags=True)
        spans = as_floats(times, "times")
        if values.shape != (len(names),) or not np.isfinite(values).all() or (spans < 0).any():
            raise InputError("Each covariate must be one finite number, and no time negative.")
        rate = np.exp(self.params["constant"] + self.params[names].to_numpy() @ values)
        return np.asarray(np.exp(-rate * spans**self.shape))


def weibull_hazard(
    spells: TableLike,
    covariates: Sequence[str] = (),
    cluster: str | None = "auto",
    *,
    jackknife: bool = True,
) -> HazardFit:
    """Fit the model by maximum likelihood.

    Each row of `spells` is at risk from `start` (0 if there is no such column) to `stop`, and
    `event` says whether it ends in one. That covers censoring, delayed entry, and covariates that
    vary, as in the rows of `vk.spells`. A constant or collinear covariate is dropped, with a
    warning.

    Args:
        cluster: the column by which to cluster the standard errors. By default that is `pad`, and
            without such a column each row stands alone. None gives the Hessian's errors.
        jackknife: take the clustered errors from leaving out each cluster in turn, with a t
            distribution (MacKinnon, Nielsen and Webb 2023). False gives Stata's sandwich and a
            normal distribution, which rejects too often on under 30 clusters.
    """
    names = [] if covariates is None else as_list(covariates)
    if not all(map(pd.api.types.is_scalar, [*names, cluster])):
        raise InputError("covariates and cluster must be names of columns of the spells.")
    names = list(dict.fromkeys(names))
    spells = as_table(spells, "The spells")
    by_row = cluster == "auto" and "pad" not in spells
    cluster = (None if by_row else "pad") if cluster == "auto" else cluster
    start, stop, event, x = _arrays(spells, names, cluster)
    kept = _independent(x)
    if dropped := [name for i, name in enumerate(names) if i not in kept]:
        warn(
            f"Dropped {', '.join(map(str, dropped))}: constant, or collinear with the other "
            "covariates."
        )
    if event.sum() < len(kept) + 3:
        raise InputError(
            f"{counted(int(event.sum()), 'event')} cannot fit {len(kept) + 2} parameters."
        )

    # In standard units, Newton's method needs no tuning.
    centre, spread, unit = x[:, kept].mean(axis=0), x[:, kept].std(axis=0), float(stop.mean())
    design = np.column_stack([(x[:, kept] - centre) / spread, np.ones(len(x))])
    problem = design, start / unit, stop / unit, event
    theta, converged = _maximize(problem)
    value, scores, information = _derivatives(theta, *problem)
    covariance, clusters, freedom = np.linalg.pinv(information), None, np.inf
    if by_row:
        covariance = covariance @ scores.T @ scores @ covariance
    elif cluster is not None:
        rows = list(spells.groupby(cluster, observed=True).indices.values())
        sums, clusters = np.array([scores[own].sum(axis=0) for own in rows]), len(rows)
        if clusters < (FEWEST_CLUSTERS if jackknife else 2):
            warn(
                f"{counted(clusters, 'cluster')} cannot show how much the estimates vary, so there "
                "are no standard errors. cluster=None treats the spells as independent."
            )
            covariance = np.full_like(covariance, np.nan)
        elif jackknife:
            # One Newton step from the estimates stands for the fit without each cluster.
            parts = [_derivatives(theta, *(part[own] for part in problem))[2] for own in rows]
            moves = (np.linalg.pinv(information - np.array(parts)) @ sums[:, :, None])[:, :, 0]
            covariance, freedom = moves.T @ moves * (clusters - 1) / clusters, clusters - 1
        else:
            covariance = covariance @ sums.T @ sums @ covariance * clusters / (clusters - 1)
    if not converged:
        warn("The hazard has no clear maximum. A covariate may predict the events perfectly.")

    k = len(kept)
    jacobian = np.diag([*1 / spread, 1.0, 1.0])
    jacobian[k, :k] = -centre / spread
    params = jacobian @ theta
    jacobian[k, -1] = -np.exp(theta[-1]) * np.log(unit)
    params[k] += jacobian[k, -1]
    index = [*(names[i] for i in kept), "constant", "log_shape"]
    loglik = value - event.sum() * np.log(unit)
    return HazardFit(
        pd.Series(params, index),
        pd.DataFrame(jacobian @ covariance @ jacobian.T, index, index),
        float(loglik),
        float(loglik + event @ np.log(stop)),
        int(event.sum()),
        clusters,
        dropped,
        converged,
        freedom,
    )


def _arrays(
    spells: pd.DataFrame, names: list[str], cluster: str | None
) -> tuple[Array, Array, Array, Array]:
    table = spells if "start" in spells else spells.assign(start=0.0)
    numeric = ["start", "stop", "event", *names]
    for name in [*numeric, *([cluster] if cluster is not None else [])]:
        if name not in table:
            raise InputError(f"The spells have no column {name!r}.")
        if table[name].isna().any():
            raise InputError(
                f"{name} is missing in {counted(int(table[name].isna().sum()), 'row')}."
            )
    values = np.column_stack(
        [as_floats(table[name], f"The values of {name}", flags=True) for name in numeric]
    )
    start, stop, event = values[:, :3].T
    if not (np.isfinite(values).all() and (start >= 0).all() and (stop > start).all()):
        raise InputError("Every row needs finite values, and 0 <= start < stop.")
    if not (len(event) and np.isin(event, (0, 1)).all()):
        raise InputError("event must be true or false in each of one or more rows.")
    return start, stop, event, values[:, 3:]


def _independent(x: Array) -> list[int]:
    """The columns that add something to a constant and the columns before them."""
    kept: list[int] = []
    centred = x - x.mean(axis=0)
    for i, column in enumerate(centred.T):
        left = column - centred[:, kept] @ np.linalg.lstsq(centred[:, kept], column, rcond=None)[0]
        if np.linalg.norm(left) > 1e-8 * np.linalg.norm(x[:, i]):
            kept.append(i)
    return kept


def _derivatives(
    theta: Array, design: Array, start: Array, stop: Array, event: Array
) -> tuple[float, Array, Array]:
    """The log-likelihood, each row's score, and minus the Hessian. The last of theta is log p."""
    index, p = design @ theta[:-1], np.exp(theta[-1])
    late, early = p * np.log(stop), p * np.log(np.where(start > 0, start, 1.0))
    by_stop, by_start = np.exp(index + late), np.exp(index + early) * (start > 0)
    exposure, slope = by_stop - by_start, by_stop * late - by_start * early
    value = event @ (theta[-1] + late - np.log(stop) + index) - exposure.sum()
    scores = np.column_stack([design * (event - exposure)[:, None], event * (1 + late) - slope])
    bend = (slope + by_stop * late**2 - by_start * early**2 - event * late).sum()
    cross = design.T @ slope
    information = np.block(
        [[design.T @ (design * exposure[:, None]), cross[:, None]], [cross, bend]]
    )
    return float(value), scores, information


def _maximize(problem: tuple[Array, Array, Array, Array]) -> tuple[Array, bool]:
    design, start, stop, event = problem
    theta = np.zeros(design.shape[1] + 1)
    theta[-2] = np.log(event.sum() / (stop - start).sum())
    value, scores, information = _derivatives(theta, *problem)
    for _ in range(60):
        sizes, vectors = np.linalg.eigh(information)
        step = vectors @ (vectors.T @ scores.sum(axis=0) / np.maximum(np.abs(sizes), 1e-9))
        if np.abs(step).max() < 1e-7:
            return theta, bool(sizes.min() > 1e-6)
        step /= max(np.abs(step).max(), 1.0)
        with np.errstate(over="ignore", invalid="ignore"):
            for _ in range(60):
                if (trial := _derivatives(theta + step, *problem))[0] >= value - 1e-9:
                    break
                step /= 2
            else:
                break
        theta, (value, scores, information) = theta + step, trial
    return theta, False
