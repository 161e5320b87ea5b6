"""Regressions of outcomes on their forecasts."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import fdtrc

from volkit.data.kinds import FrameLike, SeriesLike
from volkit.errors import InputError, warn, whole_number
from volkit.evaluation.losses import paired
from volkit.evaluation.overlap import cosine_terms, overlap_of, refuse_if_overlapping
from volkit.models.kernels.compiled import Array

_SHORT = 250  # on fewer rows, Newey and West's errors are too small


@dataclass(frozen=True)
class ForecastRegression:
    """The tests are of no bias: a constant of 0, and slopes that sum to 1.

    `weighted_pvalue` weighs each day by the inverse of its forecast, so that a few turbulent days
    do not decide the test (Patton and Sheppard 2009). `hac_pvalue` is the same, unless `lags` asks
    for Newey and West's test, and `f_pvalue` is NaN unless `ordinary` asks for it.
    `notes` says where a test does not apply, or cannot be trusted. An estimate over its entry in
    `hac_errors` has a t distribution with `hac_df` degrees of freedom, which may be very few.
    """

    params: pd.Series
    std_errors: pd.Series
    hac_errors: pd.Series
    r_squared: float
    f_statistic: float
    f_pvalue: float
    hac_pvalue: float
    weighted_pvalue: float = np.nan
    notes: tuple[str, ...] = ()
    hac_df: float = np.inf


def forecast_regression(
    forecasts: FrameLike,
    outcome: SeriesLike,
    lags: int | None = None,
    *,
    horizon: int | None = None,
    ordinary: bool = False,
    check_units: bool = True,
) -> ForecastRegression:
    """Regress the outcome on a constant and one forecast, or on several to see which adds most.

    For 250 or more one-step forecasts the HAC errors are Newey and West's, with their usual rule of
    thumb for the lags. On fewer, or where forecasts overlap, they come from cosine waves, as in
    `vk.diebold_mariano`.

    Args:
        lags: use Newey and West's errors with this many lags, and give their test as `hac_pvalue`.
        horizon: by default, the one that the forecasts or the outcome remember, or else 1.
        ordinary: give the p-value of the ordinary F test too, if the forecasts do not overlap.
            Like Newey and West's, it rejects a true forecast of a variance far too often.
        check_units: as for `vk.losses`.

    Reference: Mincer and Zarnowitz (1969), in Economic Forecasts and Expectations, NBER.
    """
    from statsmodels.regression.linear_model import OLS

    frame, target = paired(forecasts, outcome, check_units)
    if "constant" in frame.columns:
        raise InputError("A forecast is named 'constant', as the intercept is. Rename it.")
    known, n = overlap_of(frame, horizon), len(frame)
    design = pd.concat([pd.Series(1.0, frame.index, name="constant"), frame], axis=1)
    if n < design.shape[1] + 3 or np.linalg.matrix_rank(design / design.mean()) < design.shape[1]:
        raise InputError("The forecasts are too few, constant, or copies of each other.")
    unbiased = np.array([[1] + [0] * frame.shape[1], [0] + [1] * frame.shape[1]]), np.array([0, 1])
    model, horizon = OLS(target, design), known or 1
    plain = model.fit()
    test, residuals = plain.f_test(unbiased), plain.resid.to_numpy()
    if known is None and lags is None:
        refuse_if_overlapping(residuals[:, None], "residuals")

    x, y, weights = design.to_numpy(), target.to_numpy(), 1 / frame.mean(axis=1).to_numpy()
    hac_pvalue = weighted = _weighted_test(x * weights[:, None], y * weights, *unbiased, horizon)
    notes, df = [], np.inf
    if lags is None and (horizon > 1 or n < _SHORT):
        waves = _error_waves(x, y, horizon, leave_out=horizon == 1)
        errors, df = pd.Series(np.sqrt((waves**2).sum(axis=0)), design.columns), len(waves)
    else:
        usual = int(4 * (n / 100) ** (2 / 9))
        options = {"maxlags": whole_number("lags", usual if lags is None else lags, 0, n - 1)}
        robust = model.fit(cov_type="HAC", cov_kwds=options)
        errors = robust.bse
        if lags is not None:
            hac_pvalue = float(robust.f_test(unbiased).pvalue)

    if horizon > 1:
        notes.append("The forecasts overlap, so std_errors and the ordinary F test do not apply.")
    if np.isnan(weighted):
        notes.append("The forecasts span too few horizons for a test, so there is no p-value.")
    if n < _SHORT and lags is not None:
        notes.append(f"On {n} rows, Newey and West's test rejects too often. Leave out lags.")
        warn(notes[-1])
    f_pvalue = float(test.pvalue) if ordinary and horizon == 1 else np.nan
    if weighted >= 0.05 > np.fmin(f_pvalue, hac_pvalue):
        notes.append("The weighted test finds no bias, so a few days may drive the other tests.")
    figures = float(plain.rsquared), float(test.fvalue), f_pvalue, hac_pvalue, weighted
    return ForecastRegression(plain.params, plain.bse, errors, *figures, tuple(notes), df)


def _weighted_test(x: Array, y: Array, rules: Array, values: Array, horizon: int) -> float:
    """The F test of `rules @ estimates == values`, with a variance from the residuals' waves.

    Once weighted, the errors are of one size, so all days share one variance. A sandwich would take
    each slope's from the few largest errors, and rejects up to four times too often.
    """
    basis, triangle = np.linalg.qr(x)
    fitted, through = basis.T @ y, np.linalg.solve(triangle.T, rules.T)
    misses = through.T @ fitted - values
    waves = cosine_terms(np.column_stack([y - basis @ fitted, basis]), horizon)
    freedom = len(waves) - (waves[:, 1:] ** 2).sum()  # slow regressors use some of the waves up
    if freedom < 1.5:
        return np.nan
    # The errors are skewed: a sample that lacks the large ones has a low mean and a low spread.
    variance = (waves[:, 0] ** 2).sum() / freedom / (y.mean() or 1.0)
    with np.errstate(divide="ignore", invalid="ignore"):
        wald = misses @ np.linalg.solve(through.T @ through, misses) / variance
    return float(fdtrc(2, freedom, wald / 2))


def _error_waves(x: Array, y: Array, horizon: int, leave_out: bool) -> Array:
    """`waves` such that `waves.T @ waves` is the covariance of the least-squares estimates.

    In a short sample each row pulls the line towards itself, and so hides part of its error.
    `leave_out` takes its residual from the line through the other rows.
    """
    influence = np.linalg.pinv(x)
    residuals = y - x @ (influence @ y)
    if leave_out:
        residuals /= np.maximum(1 - (x * influence.T).sum(axis=1), 1e-8)
    waves = cosine_terms((influence * residuals).T, horizon)
    return np.asarray(waves * np.sqrt(len(y) / len(waves)))
