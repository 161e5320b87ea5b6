"""Losses that rank forecasts of Value-at-Risk and expected shortfall."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from volkit.data import tags
from volkit.data.kinds import SeriesLike
from volkit.data.series import as_frame, where
from volkit.errors import InputError, counted, one_of, warn
from volkit.evaluation.risk_outcomes import Outcomes, RiskLike, outcomes


def risk_losses(
    returns: SeriesLike,
    risk: RiskLike | Mapping[str, RiskLike],
    loss: str = "tick",
    level: float | None = None,
    tail: str | None = None,
    horizon: int | None = None,
) -> pd.Series | pd.DataFrame:
    """Each day's loss of a forecast of risk. The true forecast has the lowest expected loss.

    Args:
        returns: daily returns that cover the days of `risk`.
        risk: a frame with `VaR` and `ES` as positive losses, which gives a Series. Or a dict of
            such frames by model, which gives a column each, on the days that all of them have.
        loss: `"tick"` scores the VaR alone. `"FZ0"` scores VaR and ES together, and its differences
            between models do not depend on the returns' units.
        level, tail, horizon: as for `vk.backtest`. All rows are kept, and the losses remember
            the horizon for `vk.diebold_mariano` and `vk.mcs`.

    References: Fissler and Ziegel (2016), Annals of Statistics 44, 1680-1707.
    Patton, Ziegel and Chen (2019), Journal of Econometrics 211, 388-413.
    """
    loss = one_of("loss", loss, ("tick", "FZ0"))
    if not isinstance(risk, Mapping) or "VaR" in risk or not risk:
        return _scored(outcomes(returns, risk, level, tail, horizon), loss, "risk")
    found = {name: outcomes(returns, one, level, tail, horizon) for name, one in risk.items()}
    for what in ("level", "tail", "horizon"):
        values = {name: getattr(one, what) for name, one in found.items()}
        if len(set(values.values())) > 1:
            listed = ", ".join(f"{name} has {value}" for name, value in values.items())
            raise InputError(f"The models' risks must be for one {what}: {listed}.")
    remembered = {getattr(one["VaR"], "attrs", {}).get(tags.LEVEL) for one in risk.values()}
    if len(remembered - {None}) > 1:
        raise InputError("The models' risks were made for more than one level.")
    frame = as_frame({name: _scored(one, loss, name) for name, one in found.items()}, "risks")
    whole = frame.dropna()
    if whole.empty:
        raise InputError("No day has a forecast of risk from every model.")
    if len(whole) < len(frame):
        warn(f"Left out {counted(len(frame) - len(whole), 'day')} on which a model has no risk.")
    return whole


def _scored(found: Outcomes, loss: str, name: str) -> pd.Series:
    table = found.table if loss == "tick" else _with_shortfall(found.table, name)
    var, shortfall, beyond = table["VaR"], table["ES"], table["loss"] - table["VaR"]
    if loss == "tick":
        values = ((beyond > 0) - found.level) * beyond
    else:
        values = (beyond.clip(lower=0) / found.level + var) / shortfall + np.log(shortfall) - 1
    result = pd.Series(values.to_numpy(), table.index, name=loss)
    tags.inherit(result, [found.table])
    # Returns without dates cannot say how far apart the rows of a dated result are.
    return (
        result
        if tags.spacing_is_known(result)
        else tags.with_horizon(result, result.attrs[tags.HORIZON])
    )


def _with_shortfall(table: pd.DataFrame, name: str) -> pd.DataFrame:
    whole = table.dropna(subset="ES")
    if whole.empty:
        raise InputError(f"The loss FZ0 needs a column ES, and {name} has none. Use loss='tick'.")
    if (wrong := (whole["ES"] <= 0) | (whole["ES"] < whole["VaR"] - 1e-9 * whole["ES"])).any():
        var, shortfall = whole.loc[wrong, ["VaR", "ES"]].iloc[0]
        raise InputError(
            f"The loss FZ0 needs an ES that is positive and no less than the VaR. {name} has an ES "
            f"of {shortfall:.3g} and a VaR of {var:.3g} {where(wrong.idxmax())}."
        )
    if len(whole) < len(table):
        warn(f"Left out {counted(len(table) - len(whole), 'day')} with no ES.")
    return whole
