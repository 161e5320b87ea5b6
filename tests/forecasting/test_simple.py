import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

from volkit.forecasting.simple import figarch_forecasts, har_forecasts


def test_har_is_a_regression_on_complete_outcomes():
    rng = np.random.default_rng(0)
    realized = np.exp(pd.Series(rng.normal(size=500)).ewm(alpha=0.2).mean())
    past = sm.add_constant(
        np.log(pd.concat({n: realized.rolling(n).mean().shift() for n in (1, 5, 22)}, axis=1))
    )
    outcome = np.log([realized[t : t + 5].sum() for t in range(96, 396)])
    fit = sm.OLS(outcome, past[96:396]).fit()
    expected = np.exp(fit.params @ past.loc[400]) * np.exp(fit.resid).mean()
    future_changed = realized.where(realized.index < 400, 99.0)
    assert har_forecasts(future_changed, [5], 300)[5][400] == pytest.approx(expected)


def test_figarch_does_not_look_ahead(sample):
    returns = sample.iloc[:630]
    changed = returns.where(returns.index < returns.index[615], 20.0)
    one, two = (figarch_forecasts(r, r.index[600:], 600, [1, 5], 50)[5] for r in (returns, changed))
    assert np.allclose(one.iloc[:16], two.iloc[:16])
    assert two.iloc[16] > 1.2 * one.iloc[16]
    assert one.mean() == pytest.approx(5 * returns.var(), rel=0.5)
