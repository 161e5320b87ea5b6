"""Moments of a series, and tests for autocorrelation and ARCH effects."""

import warnings
from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from volkit.data.series import as_series, require_finite
from volkit.errors import InputError, whole_number


def _complete(values: Any, minimum: int) -> pd.Series:
    series = as_series(values, "the values")
    require_finite(series, "the values")
    if len(series) < minimum or series.nunique() < 2:
        raise InputError(f"This needs {minimum} or more values, not all equal; got {len(series)}.")
    return series


def describe(values: Any) -> pd.Series:
    """Count, mean, median, spread, range, skewness and kurtosis (3 for a normal)."""
    series = _complete(values, 2)
    z = (series - series.mean()) / series.std(ddof=0)
    moments = {
        "observations": len(series),
        "mean": series.mean(),
        "median": series.median(),
        "std": series.std(),
        "min": series.min(),
        "max": series.max(),
        "variance": series.var(),
        "skewness": (z**3).mean(),
        "kurtosis": (z**4).mean(),
    }
    return pd.Series(moments, name=series.name)


def dependence_tests(returns: Any, lags: Iterable[int] = (1, 5, 20)) -> pd.DataFrame:
    """Tests of the demeaned returns at each lag: a `statistic` and a `pvalue` per row.

    Ljung-Box and Breusch-Godfrey look for autocorrelation in the returns. Ljung-Box on the
    squares and Engle's ARCH-LM look for clustered volatility.
    """
    from statsmodels.regression.linear_model import OLS
    from statsmodels.stats import diagnostic

    orders = [whole_number("A lag", lag, 1, 1000) for lag in lags]
    values = _complete(returns, 2 * max(orders, default=1) + 10).to_numpy()
    constant = OLS(values, np.ones(len(values))).fit()
    tests = {
        "Ljung-Box": lambda lag: diagnostic.acorr_ljungbox(constant.resid, [lag]).iloc[0],
        "Breusch-Godfrey": lambda lag: diagnostic.acorr_breusch_godfrey(constant, lag),
        "Ljung-Box, squares": lambda lag: diagnostic.acorr_ljungbox(constant.resid**2, [lag]).iloc[
            0
        ],
        "ARCH-LM": lambda lag: diagnostic.het_arch(constant.resid, lag),
    }
    with warnings.catch_warnings():
        # The result is to become a named tuple, which begins with the same two values.
        warnings.filterwarnings("ignore", ".*returns a plain tuple", FutureWarning)
        rows = {(name, lag): tuple(test(lag))[:2] for name, test in tests.items() for lag in orders}
    index = pd.MultiIndex.from_tuples(list(rows), names=["test", "lags"])
    return pd.DataFrame(list(rows.values()), index=index, columns=["statistic", "pvalue"])


def normality_tests(values: Any, standardize: bool = True) -> pd.DataFrame:
    """Jarque-Bera and Kolmogorov-Smirnov. Without `standardize`, the latter tests for N(0, 1)."""
    from scipy import stats

    series = _complete(values, 8)
    scaled = (series - series.mean()) / series.std() if standardize else series
    tests = {
        "Jarque-Bera": stats.jarque_bera(series),
        "Kolmogorov-Smirnov": stats.kstest(scaled, "norm"),
    }
    rows = {
        name: {"statistic": test.statistic, "pvalue": test.pvalue} for name, test in tests.items()
    }
    return pd.DataFrame.from_dict(rows, orient="index")
