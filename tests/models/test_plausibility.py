"""No absurd forecast, and no sound series refused."""

import numpy as np
import pytest
from arch import arch_model
from twins import example

import volkit as vk
from volkit.errors import collected

SV = {"m": 0.0, "beta": 0.0, "mu": 1.0, "phi": 0.9, "sigma": 0.2}


def with_weekends(first, last):
    return 100 * np.log(vk.datasets.wti()[first:last].resample("D").ffill()).diff().dropna()


def test_a_regressor_never_gives_a_negative_variance(wti):
    fit = vk.fit(wti["2010":"2012-06-29"], "GARCH-N", regressor=wti)
    assert fit.forecast(1).item() > 0
    with pytest.warns(vk.VolkitWarning, match="heads below zero"):
        assert (fit.forecast(2) > 0).all()
    for call in (lambda: fit.forecast(21), lambda: fit.simulate(21, 10)):
        with pytest.raises(vk.InputError, match="not a positive, finite number at step"):
            call()


def test_an_explosive_variance_warns_and_then_raises(sample):
    params = example("EGARCH-N") | {"omega": 0.2, "beta": 1.0, "alpha": 0.0, "gamma": 0.0}
    fit = vk.evaluate(sample[:100], "EGARCH-N", params)
    with pytest.warns(vk.VolkitWarning, match="largest squared return"):
        fit.forecast(21)
    for call in (
        lambda: fit.forecast(5000),
        lambda: fit.simulate(5000),
        lambda: vk.simulate("EGARCH-N", params, 5000),
        lambda: vk.simulate("SV", SV | {"mu": 800.0}, 10),
    ):
        with pytest.raises(vk.InputError, match="positive, finite"):
            call()


def test_a_study_announces_forecasts_that_its_window_cannot_support(sample):
    returns = np.append(sample[:600], sample[600:780] / 1000)
    with pytest.warns(vk.VolkitWarning, match="RiskMetrics-N: .* under a thousandth"):
        vk.rolling_forecast(returns, "RiskMetrics-N", 600, 1)


@pytest.mark.parametrize(
    "call",
    [
        *(lambda r, m=m: vk.fit(r, m, starts=1) for m in vk.MODELS),
        lambda r: vk.evaluate(r, "GARCH-t", example("GARCH-t")),
        lambda r: vk.chp_test(r, reps=0),
        lambda r: vk.rolling_forecast(r, ["GARCH-t", "MS"], len(r) - 2, 1),
    ],
)
def test_prices_carried_over_weekends_are_named_with_the_cure(call):
    returns = with_weekends("2011", "2012")
    with collected() as warnings:
        call(returns)
    (message,) = [text for text in warnings if "exactly zero" in text]
    assert "weekends" in message
    assert "returns[returns != 0]" in message


def test_stale_prices_show_after_demeaning_and_in_one_long_run(sample):
    returns = with_weekends("2008", "2012")
    returns -= returns.mean()
    with pytest.warns(vk.VolkitWarning, match=r"returns\[returns != returns.median\(\)\]"):
        vk.fit(returns, "GARCH-t")
    assert vk.fit(returns[returns != returns.median()], "GARCH-t").params["nu"] > 4
    with pytest.warns(vk.VolkitWarning, match="in a row, the first on 2012-12-03"):
        vk.fit(sample.mask(sample.index >= "2012-12", 0.0), "RiskMetrics-N")


def test_a_latent_model_in_other_units_warns(sample):
    with pytest.warns(vk.VolkitWarning, match="check the units"):
        vk.filter_latent(sample[:300] / 100, "SV", SV).forecast()


@pytest.fixture(scope="module")
def inflation():
    return 100 * vk.datasets.core_cpi().pct_change(12).dropna()


@pytest.mark.parametrize("first", ["1958", "1980-06"])  # near its mean, and at its peak
def test_a_persistent_series_with_an_ar1_mean_agrees_with_arch(inflation, first):
    series = inflation[first:]
    with pytest.warns(vk.VolkitWarning, match="fitted to them as they are"):
        ours = vk.fit(series, "GARCH-N", mean="ar1")
    theirs = arch_model(series, mean="AR", lags=1, rescale=False).fit(
        disp="off", cov_type="classic", backcast=(series.diff() ** 2).mean()
    )
    order = ["mu", "rho", "omega", "alpha", "beta"]
    gaps = (ours.params[order] - theirs.params.to_numpy()) / ours.std_errors[order]
    assert gaps.abs().max() < 0.6
    np.testing.assert_allclose(ours.std_errors[order], theirs.std_err, rtol=0.2)


def test_the_advice_for_a_persistent_series_works(inflation):
    with pytest.raises(vk.InputError, match="mean='ar1'"):
        vk.fit(inflation)
    with pytest.raises(vk.InputError, match="subtract its mean"):
        vk.sample(inflation)
    centred = inflation - inflation.mean()
    with collected():
        assert vk.sample(centred, "SV", 100, 200, 2).params["beta"] > 0.97
    study = vk.rolling_forecast(centred, "GARCH-t", 700, 1, mean="ar1")
    last = vk.fit(centred[-701:-1], "GARCH-t", mean="ar1")
    assert study.forecasts[1].iloc[-1].item() == pytest.approx(last.forecast().item(), rel=0.01)
    assert vk.evaluate(last.returns, "GARCH-t", last.params).loglik == pytest.approx(last.loglik)


@pytest.mark.parametrize("unit", [0.01, 1, 1000])
@pytest.mark.parametrize("with_regressor", [False, True])
def test_fixing_egarchs_omega_keeps_the_errors_in_any_units(wti, unit, with_regressor):
    returns = unit * wti["2010":"2012"]
    options = {"regressor": (returns**2).rolling(20, 1).mean()} if with_regressor else {}
    free = vk.fit(returns, "EGARCH-t", **options)
    held = vk.fit(returns, "EGARCH-t", fixed=free.params[["omega"]], **options)
    assert held.loglik == pytest.approx(free.loglik, abs=1e-3)
    # Fixing a parameter strikes its row and column from the information matrix.
    covariance = free.covariance().drop(index=free.at_bound, columns=free.at_bound)
    rest = covariance.index != "omega"
    expected = np.linalg.inv(np.linalg.inv(covariance)[np.ix_(rest, rest)]).diagonal() ** 0.5
    np.testing.assert_allclose(held.std_errors[covariance.index[rest]], expected, rtol=0.05)
