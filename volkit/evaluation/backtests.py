"""Did losses exceed the Value-at-Risk as seldom, and as unpredictably, as promised?"""

from typing import Any

import pandas as pd

from volkit.data.series import as_series
from volkit.errors import InputError, counted, warn
from volkit.models.risk import checked_level

MIN_DAYS = 20


def backtest(returns: Any, risk: pd.DataFrame, level: float = 0.01) -> pd.Series:
    """Kupiec's (1995) and Christoffersen's (1998) tests, as arch computes them.

    Args:
        returns: a Series that covers the days of `risk`.
        risk: `VaR` and, optionally, `ES` as positive losses, as `Study.risk` gives them.
        level: the chance of a breach for which `risk` was computed.

    Returns:
        `days`, `breaches` and their `rate`; the p-values `coverage`, `independence` and `joint`;
        and `shortfall`, the losses on the days of a breach over the ES forecast for them.
    """
    from arch import univariate as tests

    level = checked_level(level)
    if not isinstance(risk, pd.DataFrame) or "VaR" not in risk:
        raise InputError("risk must be a DataFrame with a column VaR, as Study.risk returns.")
    table = risk.assign(loss=-as_series(returns, "returns")).dropna(subset=["VaR", "loss"])
    if len(table) < MIN_DAYS:
        raise InputError(
            f"returns and risk share {counted(len(table), 'day')}; a backtest needs {MIN_DAYS}."
        )
    if len(table) < len(risk):
        warn(f"Left out {counted(len(risk) - len(table), 'day')} with no return or no VaR.")
    if (table["VaR"] < 0).all():
        raise InputError("VaR is negative throughout. Give it as a positive loss.")
    breaches, pair = table[table["loss"] > table["VaR"]], (-table["loss"], table["VaR"])
    expected = breaches["ES"].sum() if "ES" in table else 0.0
    return pd.Series(
        {
            "days": len(table),
            "breaches": len(breaches),
            "rate": len(breaches) / len(table),
            "coverage": tests.kupiec_pof(*pair, level).pval,
            "independence": tests.christoffersen_independence(*pair).pval,
            "joint": tests.christoffersen_conditional_coverage(*pair, level).pval,
            "shortfall": breaches["loss"].sum() / expected if expected else float("nan"),
        }
    )
