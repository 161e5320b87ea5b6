"""Whether a file's returns are percent or decimals. A wrong guess is a hundredfold error."""

import numpy as np
import pandas as pd

from volkit.data.series import first_autocorrelation
from volkit.data.spacing import periods_per_year

WILDEST = 3.0  # a volatility of 300% a year, which no market keeps up
CALMEST = 0.45  # in percent a year; only a pegged rate or a cash fund moves less


def evident_units(returns: pd.Series) -> str | None:
    """`"percent"` or `"decimal"` if the other reading makes no sense, and else None."""
    values, per_year = returns.to_numpy(), periods_per_year(returns.index)
    if not values.any():
        return "percent"
    # The median, since a few real moves of 100% would sway a standard deviation.
    typical = 1.48 * np.median(np.abs(values[values != 0]))
    # Rows without dates may be months or years, whose decimals are as large as a day's percent.
    dated = isinstance(returns.index, pd.DatetimeIndex)
    wild = typical * np.sqrt(per_year if dated else 100) > WILDEST
    ruinous = np.count_nonzero(values <= -1) > max(0.01 * len(values), 2)
    doubling = dated and np.mean(values >= 0) > 0.9 and np.median(values) * per_year > 1
    if wild or ruinous or doubling:
        return "percent"
    if 0 < values.std() * np.sqrt(per_year) < CALMEST and _floats(values, per_year):
        return "decimal"
    return None


def _floats(values: np.ndarray, per_year: float) -> bool:
    """Whether they have a traded price's heavy tails, and no peg's pull or cash fund's drift."""
    kurtosis = np.mean(((values - values.mean()) / values.std()) ** 4)
    heavy = kurtosis - 3 > 3 * np.sqrt(24 / len(values))
    steady = abs(values.mean()) / values.std() > 1 / np.sqrt(per_year) + 3 / np.sqrt(len(values))
    return bool(heavy and not steady and first_autocorrelation(values) > -0.2)
