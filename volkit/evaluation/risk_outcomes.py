"""Forecasts of risk beside the losses that followed, for the backtests and the scores."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
import pandas as pd
from scipy.special import bdtr, ndtri

from volkit import limits
from volkit.data import tags
from volkit.data.kinds import SeriesLike
from volkit.data.series import aligned, as_frame, as_series, has_labels, where
from volkit.errors import InputError, counted, warn, whole_number
from volkit.evaluation.proxy import summed_ahead
from volkit.models.garch.risk import checked_level, checked_tail

RiskLike: TypeAlias = pd.DataFrame | Mapping[str, SeriesLike]


@dataclass(frozen=True)
class Outcomes:
    """`table` has `VaR`, `ES` (NaN if not given), the `loss`, and the `day`'s place in the returns.

    `apart` holds those of its rows that share no return.
    """

    table: pd.DataFrame
    apart: pd.DataFrame
    level: float
    tail: str
    horizon: int


def outcomes(
    returns: SeriesLike,
    risk: RiskLike,
    level: float | None,
    tail: str | None,
    horizon: int | None,
    minimum: int = 1,
) -> Outcomes:
    """An argument that is None is taken from what the VaR remembers."""
    if not isinstance(risk, pd.DataFrame | Mapping) or "VaR" not in risk:
        raise InputError("risk must be a DataFrame with a column VaR, as Study.risk returns.")
    columns = {name: risk[name] for name in ("VaR", "ES") if name in risk}
    frame, known = as_frame(columns, "VaR and ES"), getattr(columns["VaR"], "attrs", {})
    usual_tail = None if tags.LEVEL not in known and _may_be_a_studys(risk) else "lower"
    chance = known.get(tags.LEVEL) if level is None else level
    tail = known.get(tags.TAIL, usual_tail) if tail is None else tail
    if chance is None or tail is None:
        unknown = " or ".join(["level"] * (chance is None) + ["tail"] * (tail is None))
        raise InputError(
            f"risk does not remember its {unknown}, as after a CSV file. Give level, such as 0.01, "
            "and tail: 'lower' if a fall is the loss, and 'upper' if a rise is."
        )
    chance, tail = checked_level(chance), checked_tail(tail)
    if known.get(tags.TAIL, tail) != tail:
        raise InputError(f"risk is for the {known[tags.TAIL]} tail, and tail is {tail!r}.")
    horizon_known = horizon is not None or tags.HORIZON in known
    daily = as_series(returns, "returns")
    if horizon is None:
        summed = daily.attrs.get(tags.HORIZON, 1)
        if summed > 1 == known.get(tags.HORIZON):
            raise InputError(
                f"returns are summed over {summed} days, and risk is for one. Give daily returns, "
                f"or horizon={summed} if you have scaled the risk."
            )
        horizon = known.get(tags.HORIZON, summed)
    horizon = whole_number("horizon", horizon, 1, limits.HORIZON)

    def matched(values: pd.Series) -> np.ndarray:
        given = values if has_labels(returns) else values.to_numpy()
        return aligned(given, "returns", frame, "values of VaR", has_labels(columns)).to_numpy()

    sums = _summed(daily, horizon)
    table = frame.reindex(columns=["VaR", "ES"]).assign(
        loss=matched(sums) * (-1 if tail == "lower" else 1),
        day=matched(pd.Series(np.arange(len(sums), dtype=float), sums.index)),
    )
    unfinished = int((table["day"] > len(sums) - horizon).sum())  # their horizon has not ended
    table = table.dropna(subset=["VaR", "loss"])
    table.attrs = frame.attrs | sums.attrs | {tags.LEVEL: chance, tags.TAIL: tail}
    if (endless := np.isinf(table).any(axis=1)).any():
        raise InputError(f"A return, VaR or ES is infinite {where(endless.idxmax())}.")
    apart = table if horizon == 1 else table.iloc[_apart(table["day"].to_numpy(), horizon)]
    if len(apart) < minimum:
        shared = "day" if horizon == 1 else f"separate {horizon}-day period"
        needs = f"; a backtest needs {minimum}" if minimum > 1 else ""
        raise InputError(f"returns and risk share {counted(len(apart), shared)}{needs}.")
    if (lost := len(frame) - len(table) - unfinished) > 0:
        warn(f"Left out {counted(lost, 'day')} with no return or no VaR.")
    if (table["VaR"] < 0).all() and (table["loss"] > table["VaR"]).mean() > 0.5:
        raise InputError("VaR is negative throughout. Give it as a positive loss.")
    _require_same_units(table)
    _require_scaling(table, chance, known.get(tags.HORIZON, horizon), horizon)
    if level is None or not horizon_known:
        _refuse_if_never_reached(apart, chance, level is None, horizon_known)
    return Outcomes(table, apart, chance, tail, horizon)


def _may_be_a_studys(risk: RiskLike) -> bool:
    """Whether it has the shape of `Study.risk`. Whoever made another by hand knows its tail."""
    if not isinstance(risk, pd.DataFrame):
        return False
    return "ES" in risk and not pd.RangeIndex(len(risk)).equals(risk.index)


def _summed(returns: pd.Series, horizon: int) -> pd.Series:
    """Returns that vk.summed_ahead has summed already are not summed again."""
    summed = returns.attrs.get(tags.HORIZON, 1)
    if summed == 1 and horizon > 1:
        return summed_ahead(returns, horizon)
    if horizon not in (1, summed):
        raise InputError(
            f"returns are summed over {summed} days, and risk is for {horizon}. Give daily returns."
        )
    return returns if summed > 1 else tags.with_horizon(returns.copy(), 1)


def _apart(days: np.ndarray, horizon: int) -> list[int]:
    """Every `horizon`-th row, or more of them where rows were left out before."""
    kept: list[int] = []
    for row, today in enumerate(days):
        if not kept or abs(today - days[kept[-1]]) >= horizon:
            kept.append(row)
    return kept


def _require_same_units(table: pd.DataFrame) -> None:
    size = table["loss"].abs().mean()
    if len(table) >= 20 and not size / 20 < table["VaR"].abs().mean() < 40 * size:
        raise InputError(
            f"VaR averages {table['VaR'].mean():.2g} and the size of a return {size:.2g}, as if "
            "their units differ. Give both in percent, or both as decimals."
        )


def _require_scaling(table: pd.DataFrame, level: float, made_for: int, horizon: int) -> None:
    """A risk that was scaled by hand still remembers its old horizon, so its size must tell."""
    stretch = np.log(horizon / made_for)
    if abs(stretch) < np.log(4) or level > 0.1 or len(table) < 10 * max(horizon, made_for):
        return
    normal = -ndtri(level) * np.sqrt(np.pi / 2) * table["loss"].abs().mean()
    # Unscaled, it would be off by half of the stretch in logs.
    if np.log(normal / table["VaR"].abs().mean()) / stretch > 1 / 3:
        raise InputError(
            f"risk is for {counted(made_for, 'day')}, and horizon is {horizon}. Ask study.risk for "
            "that horizon, or scale the risk to it."
        )


def _refuse_if_never_reached(
    table: pd.DataFrame, level: float, level_assumed: bool, horizon_known: bool
) -> None:
    """So few breaches may only mean that the horizon was lost, or the column VaR replaced."""
    breaches, days = int((table["loss"] > table["VaR"]).sum()), len(table)
    rare = breaches < level * days / 3 and bdtr(breaches, days, level) < 0.001
    far = table["VaR"].mean() > 1.8 * table["loss"].quantile(1 - level) > 0
    doubts = ["level"] * bool(level_assumed and rare) + ["horizon"] * bool(
        far and not horizon_known
    )
    if doubts and (rare or not breaches) and days >= 100:
        raise InputError(
            f"A VaR of {level:.1%} is breached on {breaches:,} of {days:,} days, as if it were for "
            f"another {' or '.join(doubts)}. Give {' and '.join(doubts)}, to say which it is for."
        )
