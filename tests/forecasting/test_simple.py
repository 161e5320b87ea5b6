import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

import volkit as vk
from volkit.forecasting.simple import figarch_forecasts


@pytest.mark.parametrize("with_regressor", [False, True])
def test_har_is_a_regression_on_complete_outcomes(with_regressor):
    rng = np.random.default_rng(0)
    realized = np.exp(pd.Series(rng.normal(size=500)).ewm(alpha=0.2).mean())
    extra = {"x": realized.shift(-1).ffill() * rng.uniform(1, 2, 500)} if with_regressor else {}
    means = {n: realized.rolling(n).mean() for n in (1, 5, 22)}
    past = sm.add_constant(np.log(pd.concat(means | extra, axis=1).shift()))
    outcome = np.log([realized[t : t + 5].sum() for t in range(96, 396)])
    fit = sm.OLS(outcome, past[96:396]).fit()
    expected = np.exp(fit.params @ past.loc[400]) * np.exp(fit.resid).mean()
    future_changed = [s.where(s.index < 400, 3.0) for s in (realized, *extra.values())]
    found = vk.har_forecasts(future_changed[0], 5, 300, *future_changed[1:])[5]
    assert found[400] == pytest.approx(expected)
    assert found.attrs["horizon"] == 5


def test_har_refuses_what_is_no_variance(sample):
    squared = sample**2
    for arguments, message in [
        ((sample,), "negative"),
        ((squared.shift(),), "missing or infinite"),
        ((vk.summed_ahead(squared, 5).dropna(),), "would see the future"),
        ((squared[:300],), "needs over 335 days"),
        ((squared, 1, 1000, sample), "must be positive"),
    ]:
        with pytest.raises(vk.InputError, match=message):
            vk.har_forecasts(*arguments)


def test_figarch_does_not_look_ahead(sample):
    returns = sample.iloc[:630]
    changed = returns.where(returns.index < returns.index[615], 20.0)
    one, two = (figarch_forecasts(r, r.index[600:], 600, [1, 5], 50)[5] for r in (returns, changed))
    assert np.allclose(one.iloc[:16], two.iloc[:16])
    assert two.iloc[16] > 1.2 * one.iloc[16]
    assert one.mean() == pytest.approx(5 * returns.var(), rel=0.5)


def test_a_wild_har_forecast_is_held(sample):
    squares = sample[:600] ** 2
    with pytest.warns(vk.VolkitWarning, match="held to twice the window's largest"):
        found = vk.har_forecasts(squares, 1, window=20)[1]
    assert (found / squares.rolling(42).max().shift()).max() == pytest.approx(2)
