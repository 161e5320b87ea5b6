"""Days without trading, which the latent models leave out.

A return of exactly zero is likeliest under a variance of zero. With many of them the likelihood
rises without limit as the log variance swings down to meet each one, and the forecasts explode.
"""

import numpy as np

from volkit.models.kernels.compiled import Array

MANY, IN_A_ROW = 0.03, 5


def trading_days(returns: Array, sample: int | None = None) -> np.ndarray:
    """Which days count. The first `sample` returns decide whether any are to be left out."""
    known = returns[:sample]
    values, counts = np.unique(known, return_counts=True)
    idle = returns == values[counts.argmax()]  # less their mean, they are still all equal
    totals = np.append(0, idle[:sample].cumsum())
    in_a_row = (totals[IN_A_ROW:] - totals[:-IN_A_ROW]).max() == IN_A_ROW
    many = counts.max() > max(MANY * len(known), IN_A_ROW) or in_a_row
    return ~idle if many else np.ones(len(returns), dtype=bool)
