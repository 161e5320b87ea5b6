"""Moments of a series, and tests for autocorrelation and ARCH effects."""

import warnings
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from volkit.data.kinds import SeriesLike
from volkit.data.series import as_series, require_finite
from volkit.errors import InputError, as_list, whole_number

_ON_LEVELS = ("Ljung-Box", "Breusch-Godfrey")


def _complete(values: SeriesLike, minimum: int) -> pd.Series:
    series = as_series(values, "the values")
    require_finite(series, "the values")
    if len(series) < minimum or series.nunique() < 2:
        raise InputError(f"This needs {minimum} or more values, not all equal; got {len(series)}.")
    return series


def describe(values: SeriesLike) -> pd.Series:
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


def dependence_tests(
    returns: SeriesLike, lags: int | Iterable[int] = (1, 5, 20), *, robust: bool = True
) -> pd.DataFrame:
    """Tests of the demeaned returns at each lag: a `statistic` and a `pvalue` per row.

    Ljung-Box and Breusch-Godfrey look for autocorrelation in the returns. Ljung-Box on the
    squares and Engle's ARCH-LM look for clustered volatility.

    The first two allow for a variance that changes (Diebold 1986; Wooldridge 1991).
    `robust=False` gives the classical ones, which find autocorrelation far too often in returns
    whose volatility clusters.
    """
    from statsmodels.regression.linear_model import OLS
    from statsmodels.stats import diagnostic

    if not (orders := [whole_number("A lag", lag, 1, 1000) for lag in as_list(lags)]):
        raise InputError("lags is empty. Give at least one, such as [1, 5].")
    values = _complete(returns, 2 * max(orders) + 10).to_numpy()
    constant = OLS(values, np.ones(len(values))).fit()
    tests: dict[str, Callable[[int], Any]] = {
        "Ljung-Box": lambda lag: diagnostic.acorr_ljungbox(constant.resid, [lag]).iloc[0],
        "Breusch-Godfrey": lambda lag: diagnostic.acorr_breusch_godfrey(constant, lag),
        "Ljung-Box, squares": lambda lag: diagnostic.acorr_ljungbox(constant.resid**2, [lag]).iloc[
            0
        ],
        "ARCH-LM": lambda lag: diagnostic.het_arch(constant.resid, lag),
    }
    if robust:
        tests |= {name: partial(_robust, name, constant.resid) for name in _ON_LEVELS}
    with warnings.catch_warnings():
        # The result is to become a named tuple, which begins with the same two values.
        warnings.filterwarnings("ignore", ".*returns a plain tuple", FutureWarning)
        rows = {(name, lag): tuple(test(lag))[:2] for name, test in tests.items() for lag in orders}
    index = pd.MultiIndex.from_tuples(list(rows), names=["test", "lags"])
    return pd.DataFrame(list(rows.values()), index=index, columns=["statistic", "pvalue"])


def _robust(test: str, centred: np.ndarray, lags: int) -> tuple[float, float]:
    """Each lag's sum of products is set against its own spread, not against a constant variance."""
    past = np.column_stack([np.append(np.zeros(k), centred[:-k]) for k in range(1, lags + 1)])
    if test == "Ljung-Box":
        products = centred[:, None] * past
        squares = (products**2).sum(axis=0)
        statistic = float((products.sum(axis=0)[squares > 0] ** 2 / squares[squares > 0]).sum())
    else:
        products = centred[:, None] * (past - past.mean(axis=0))
        slopes = np.linalg.lstsq(products, np.ones(len(past)), rcond=None)[0]
        statistic = float(products.sum(axis=0) @ slopes)
    return statistic, float(chdtrc(lags, statistic))


def normality_tests(values: SeriesLike, standardize: bool = True) -> pd.DataFrame:
    """Jarque-Bera and Kolmogorov-Smirnov, for independent values.

    With `standardize`, the latter has Lilliefors's p-value, which allows for the estimated mean and
    variance. Without it, it tests for N(0, 1).
    """
    from scipy import stats
    from statsmodels.stats.diagnostic import lilliefors

    series = _complete(values, 8).to_numpy()
    distance = (
        lilliefors(series, pvalmethod="approx") if standardize else stats.kstest(series, "norm")
    )
    tests = {"Jarque-Bera": stats.jarque_bera(series), "Kolmogorov-Smirnov": distance}
    rows = {name: tuple(test)[:2] for name, test in tests.items()}
    return pd.DataFrame.from_dict(rows, orient="index", columns=["statistic", "pvalue"])
