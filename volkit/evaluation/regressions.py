"""Likelihood-ratio tests, and regressions of outcomes on their forecasts."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from volkit.errors import InputError, whole_number
from volkit.evaluation.losses import paired
from volkit.models.results import Fit


@dataclass(frozen=True)
class LikelihoodRatio:
    """`on_boundary` says that the restriction lies on a bound, so the p-value is too large."""

    statistic: float
    df: int
    pvalue: float
    on_boundary: bool


def likelihood_ratio(restricted: Fit, full: Fit) -> LikelihoodRatio:
    """Test a fit against a wider one that nests it, on the same returns."""
    df = (len(full.params) - len(full.fixed)) - (len(restricted.params) - len(restricted.fixed))
    if not np.array_equal(restricted.returns, full.returns):
        raise InputError("The two fits must be to the same returns.")
    statistic = 2 * (full.loglik - restricted.loglik)
    if df < 1 or statistic < -0.01:
        raise InputError(
            "The second fit must nest the first, with more parameters and no lower a likelihood."
        )
    held = restricted.params[[name for name in restricted.fixed if name not in full.fixed]]
    on_boundary = bool((held.filter(regex="^(alpha|beta)") == 0).any())
    on_boundary |= restricted.model.endswith("-N") and full.model.endswith("-t")
    return LikelihoodRatio(
        max(statistic, 0.0), df, float(chdtrc(df, max(statistic, 0.0))), on_boundary
    )


@dataclass(frozen=True)
class ForecastRegression:
    """The tests are of no bias: a constant of 0, and slopes that sum to 1."""

    params: pd.Series
    std_errors: pd.Series
    hac_errors: pd.Series
    r_squared: float
    f_statistic: float
    f_pvalue: float
    hac_pvalue: float


def forecast_regression(
    forecasts: Any, outcome: Any, lags: int | None = None
) -> ForecastRegression:
    """Regress the outcome on a constant and one forecast, or on several to see which adds most.

    The HAC errors are Newey and West's, with `lags` lags or their usual rule of thumb.

    Reference: Mincer and Zarnowitz (1969), in Economic Forecasts and Expectations, NBER.
    """
    from statsmodels.regression.linear_model import OLS

    frame, target = paired(forecasts, outcome)
    design = pd.concat([pd.Series(1.0, frame.index, name="constant"), frame], axis=1)
    if len(design) < design.shape[1] + 3 or np.linalg.matrix_rank(design) < design.shape[1]:
        raise InputError("The forecasts are too few, constant, or copies of each other.")
    usual = int(4 * (len(design) / 100) ** (2 / 9))
    options = {"maxlags": whole_number("lags", usual if lags is None else lags, 0, len(design) - 1)}
    plain, robust = (
        OLS(target, design).fit(),
        OLS(target, design).fit(cov_type="HAC", cov_kwds=options),
    )
    unbiased = np.array([[1] + [0] * frame.shape[1], [0] + [1] * frame.shape[1]]), np.array([0, 1])
    test, hac = plain.f_test(unbiased), robust.f_test(unbiased)
    figures = map(float, (plain.rsquared, test.fvalue, test.pvalue, hac.pvalue))
    return ForecastRegression(plain.params, plain.bse, robust.bse, *figures)
