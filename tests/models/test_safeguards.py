"""Estimates and forecasts that make sense by default, and the artefacts on request."""

import numpy as np
import pytest
import surveying
from twins import example

import volkit as vk

pytestmark = pytest.mark.filterwarnings("ignore::volkit.errors.VolkitWarning")


def assert_sensible_regimes(params, variance):
    assert abs(params["mu_1"] - params["mu_2"]) <= 0.5 * variance**0.5 + 1e-6
    for i in (1, 2):
        omega, alpha, beta = (params[f"{name}_{i}"] for name in ("omega", "alpha", "beta"))
        assert omega >= variance / 50 * (1 - beta) - 1e-6
        assert omega <= 10 * variance * (1 - alpha - beta) + 1e-6
        assert 5 - 1e-6 <= 1 / (1 - params[f"p{i}{i}"]) <= 1000 + 1e-6


@pytest.mark.parametrize("unit", [1, 0.01])
def test_ms_garch_has_no_spike(wti, unit):
    returns = unit * wti["2008-12-18":"2012-12-06"]
    fit, plain = vk.fit(returns, "MS-GARCH-t"), vk.fit(returns, "GARCH-t")
    assert 0.5 < fit.forecast(63).sum() / plain.forecast(63).sum() < 2
    assert_sensible_regimes(fit.params, returns.var(ddof=0))
    assert vk.fit(returns, "MS-GARCH-t", unconstrained=True).loglik > fit.loglik + 1


def test_safeguards_leave_a_sensible_maximum_where_it_is(sample):
    one, two = (vk.fit(sample, "MS-GARCH-GED", unconstrained=free) for free in (False, True))
    assert one.loglik == pytest.approx(two.loglik, abs=1e-3)


def test_a_value_that_the_user_fixes_is_not_bound_by_them(sample):
    assert vk.fit(sample[:600], "MS-GARCH-N", fixed={"p22": 0.3}, starts=4).params["p22"] == 0.3
    assert vk.fit(sample[:600], "GARCH-t", fixed={"nu": 2.2}).params["nu"] == 2.2


def test_each_window_has_its_own_bounds_wherever_the_study_began(wti):
    early, late = (
        vk.rolling_forecast(wti, "MS-GARCH-t", 1000, 63, start, "2013-03")
        for start in ("2012-03-15", "2012-08-01")
    )
    gaps = np.log(early.forecasts[63] / late.forecasts[63])["2012-10":]
    assert (gaps.abs() < 0.01).mean(axis=None) > 0.9
    variances = wti.rolling(1000).var(ddof=0).shift()
    for _, row in early.fits.iterrows():
        assert_sensible_regimes(row, variances[row["date"]])


def test_cgarch_forecasts_no_trend_in_returns_that_have_none():
    far = {False: [], True: []}
    for seed in range(30):
        returns = vk.simulate("GARCH-t", example("GARCH-t") | {"beta": 0.6}, 500, seed)["returns"]
        for free, ratios in far.items():
            fit = vk.fit(returns, "CGARCH-t", unconstrained=free)
            ratios.append(abs(np.log(fit.forecast(2500).iloc[-1] / returns.var())))
    assert np.quantile(far[False], 0.9) < np.log(1.3)
    assert max(far[False]) < np.log(3) < max(far[True])


def test_many_zeros_do_not_inflate_the_t():
    prices = vk.datasets.wti()["2010":"2018"]
    padded = 100 * np.log(prices.asfreq("D").ffill()).diff().dropna()
    month = vk.fit(vk.log_returns(prices), "GARCH-t").forecast(21).sum()
    assert vk.fit(padded, "GARCH-t").forecast(30).sum() == pytest.approx(month, rel=0.25)
    assert vk.fit(padded, "GARCH-t", unconstrained=True).forecast(30).sum() > 5 * month


def test_egarch_is_held_after_a_shock_unlike_any_before():
    returns = vk.simulate("EGARCH-N", example("EGARCH-N") | {"alpha": 0.5}, 3001)["returns"]
    returns.iloc[-2] = -25 * returns.std()
    fit, free = (vk.fit(returns[:-1], "EGARCH-N", unconstrained=u) for u in (False, True))
    with pytest.warns(vk.VolkitWarning, match="held to what the sample supports"):
        held = fit.forecast().item()
    smoothed = (returns[:-1] ** 2).ewm(alpha=0.06).mean().iloc[-1]
    assert held == pytest.approx(3 * smoothed, rel=0.01)
    assert free.forecast().item() > 10 * held
    assert fit.risk()["VaR"] == pytest.approx(2.3263 * held**0.5 - fit.params["mu"], rel=1e-4)
    study = vk.rolling_forecast(returns, "EGARCH-N", 3000, 1)
    assert study.forecasts[1].iloc[0].item() == pytest.approx(held)
    assert study.held.all(axis=None)


def test_an_ordinary_forecast_is_left_as_it_is(wti):
    models = ["GARCH-t", "GJR-skewt", "EGARCH-t", "CGARCH-t"]
    study = vk.rolling_forecast(wti, models, 1000, 63, "1995", every=21)
    assert study.held.mean().max() < 0.005


def test_a_variance_that_has_vanished_is_refused(sample):
    with pytest.raises(vk.InputError, match="run of equal prices"):
        vk.fit(np.append(sample[:400], np.zeros(60)), "GARCH-N", mean="zero").forecast()


@pytest.mark.parametrize("model", ["GJR-t", "EGARCH-GED"])
def test_a_fit_that_ignores_rises_still_feels_a_huge_one(model):
    params = {"mu": 0.0, "omega": 0.3, "alpha": 0.0, "beta": 0.3, "gamma": 0.9, "nu": 4}
    returns = vk.simulate("GJR-t", params, 1000, seed=1)["returns"]
    returns.iloc[-1] = 40.0
    fit, own = (
        vk.fit(returns, model, fixed={"alpha": 0.0}, unconstrained=u) for u in (False, True)
    )
    assert (own.forecast(3) < 5).all()
    np.testing.assert_allclose(fit.forecast(3), 16 * 0.94 ** np.arange(3), rtol=0.01)
    assert fit.risk(0.01)["VaR"] > 2 * 4


@pytest.mark.slow
def test_no_model_strays_from_the_others_on_real_series(data_folder):
    found = surveying.survey(surveying.daily_series(data_folder), 1, 1, vk.MODELS, (250, 1000))
    assert found["converged"].all()
    assert not found["wrong"].any(), found[found["wrong"]].to_string()
