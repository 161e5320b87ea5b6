"""Did losses exceed the Value-at-Risk as seldom, as unpredictably, and as little as promised?"""

import numpy as np
import pandas as pd

from volkit.data import tags
from volkit.data.kinds import SeriesLike
from volkit.errors import whole_number
from volkit.evaluation.bootstrap import studentized
from volkit.evaluation.risk_outcomes import RiskLike, outcomes
from volkit.models.kernels.compiled import Array
from volkit.models.simulation import generator

MIN_DAYS = 20
MIN_BREACHES = 10
_RESAMPLES, _CHUNKS = 250, 8


def backtest(
    returns: SeriesLike,
    risk: RiskLike,
    level: float | None = None,
    *,
    tail: str | None = None,
    horizon: int | None = None,
    seed: int = 1,
) -> pd.Series:
    """Kupiec's (1995) and Christoffersen's (1998) tests, as arch computes them, and one of the ES.

    Args:
        returns: daily returns that cover the days of `risk`.
        risk: `VaR` and, optionally, `ES` as positive losses, as `Study.risk` gives them.
        level: the chance of a breach for which `risk` was computed. It is needed unless `risk`
            remembers it.
        tail: `"lower"` if a fall is the loss, and `"upper"` if a rise is. By default, the tail
            that `risk` remembers, or else the lower. A dated frame of `VaR` and `ES` that remembers
            nothing, as from a CSV file, needs it.
        horizon: the days over which the return is summed, from a row's own day on. By default,
            the horizon that `risk` remembers, or else 1. Only every `horizon`-th row is tested,
            since rows that overlap are breached together.

    Returns:
        `days`, `breaches` and their `rate`; the p-values `coverage`, `independence` and `joint`;
        `shortfall`, the losses on the days of a breach over the ES forecast for them; and the
        p-value `shortfall_test`, which is small if the ES is too low. That is McNeil and Frey's
        (2000) one-sided bootstrap test, on each breach's excess as a share of its ES. It is NaN
        with under 10 breaches.
    """
    from arch import univariate as tests

    found = outcomes(returns, risk, level, tail, horizon, MIN_DAYS)
    table, level, seed = found.apart, found.level, whole_number("seed", seed, 0)
    breaches, pair = table[table["loss"] > table["VaR"]], (-table["loss"], table["VaR"])
    judged = breaches.dropna(subset="ES")
    expected = judged["ES"].sum()
    result = pd.Series(
        {
            "days": len(table),
            "breaches": len(breaches),
            "rate": len(breaches) / len(table),
            "coverage": tests.kupiec_pof(*pair, level).pval,
            "independence": tests.christoffersen_independence(*pair).pval,
            "joint": tests.christoffersen_conditional_coverage(*pair, level).pval,
            "shortfall": judged["loss"].sum() / expected if expected else float("nan"),
            "shortfall_test": _shortfall_test(
                judged["loss"].to_numpy(), judged["ES"].to_numpy(), seed
            ),
        }
    )
    result.attrs = {tags.LEVEL: level, tags.TAIL: found.tail, tags.HORIZON: found.horizon}
    return result


def _shortfall_test(loss: Array, shortfall: Array, seed: int) -> float:
    """The excesses are skewed, so their t-ratio is set against those of resamples."""
    if len(loss) < MIN_BREACHES or not shortfall.all():
        return np.nan

    def ratio(values: Array) -> Array:
        return studentized(values.mean(axis=-1), values.std(axis=-1))

    excess, rng = (loss - shortfall) / np.abs(shortfall), generator(seed)
    centred, shape = excess - excess.mean(), (_RESAMPLES, len(excess))
    null = np.concatenate([ratio(rng.choice(centred, shape)) for _ in range(_CHUNKS)])
    return float((1 + (null >= ratio(excess)).sum()) / (1 + len(null)))
