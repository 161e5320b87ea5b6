"""Results carry their horizon and level to the tests that take them."""

import copy
import io
import pickle

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import volkit as vk
from volkit.errors import collected


@pytest.fixture(scope="module")
def returns(wti):
    return wti["2008":"2014"]


@pytest.fixture(scope="module")
def study(wti, returns):
    models = ["GARCH-t", "RiskMetrics-N", "EGARCH-N"]
    return vk.rolling_forecast(returns, models, 1000, [1, 2, 5, 21, 63], end="2014-09")


def scored(study, returns, horizon):
    return vk.losses(study.forecasts[horizon], vk.summed_ahead(returns**2, horizon))


@pytest.mark.parametrize(
    "handle",
    [
        lambda x: x,
        lambda x: x.loc["2013":, ["GARCH-t", "EGARCH-N"]],
        lambda x: 100 * x.rename(columns={"EGARCH-N": "other"}).dropna(),
        lambda x: dict(x),
        lambda x: x.reset_index(drop=True),
        lambda x: copy.deepcopy(pickle.loads(pickle.dumps(x))),
    ],
)
def test_the_tests_take_the_horizon_from_the_losses(study, returns, handle):
    losses = handle(scored(study, returns, 21))
    bare = pd.DataFrame({name: column.to_numpy() for name, column in losses.items()})
    assert vk.diebold_mariano(losses, "GARCH-t").equals(vk.diebold_mariano(bare, "GARCH-t", 21))
    assert vk.spa(losses, "GARCH-t", 300) == vk.spa(bare, "GARCH-t", 300, horizon=21)
    assert vk.spa_table(losses, 300).equals(vk.spa_table(bare, 300, horizon=21))
    assert vk.mcs(losses, reps=300).pvalues.equals(vk.mcs(bare, reps=300, horizon=21).pvalues)


def test_an_explicit_argument_wins_and_lost_tags_are_noticed(study, returns):
    losses = scored(study, returns, 21)
    bare = losses.to_numpy()
    assert vk.spa(losses, "GARCH-t", 300, 2) == vk.spa(bare, 0, 300, 2)
    assert np.array_equal(
        vk.diebold_mariano(losses, "GARCH-t", 5), vk.diebold_mariano(bare, 0, horizon=5)
    )
    outcome = vk.summed_ahead(returns**2, 21)[study.dates].to_numpy()
    for call in (
        lambda: vk.diebold_mariano(bare, 0),
        lambda: vk.spa(bare, 0, 50),
        lambda: vk.mcs(bare, reps=50),
        lambda: vk.forecast_regression(study.forecasts[21].to_numpy(), outcome),
    ):
        with pytest.raises(vk.InputError, match="as if they overlap"):
            call()


def test_either_side_may_bring_the_horizon(study, returns):
    forecasts, proxy = study.forecasts[5], vk.summed_ahead(returns**2, 5)[study.dates]
    for pair in [(forecasts.to_numpy(), proxy), (forecasts, proxy.to_numpy())]:
        assert vk.losses(*pair).attrs["horizon"] == 5
    assert vk.losses(5 * study.forecasts[1], proxy).attrs["horizon"] == 5


@pytest.mark.parametrize(("stride", "overlap"), [(21, 1), (5, 5)])
def test_thinned_losses_overlap_less(study, returns, stride, overlap):
    thinned = scored(study, returns, 21).iloc[::stride]
    assert vk.diebold_mariano(thinned, "GARCH-t").equals(
        vk.diebold_mariano(thinned, "GARCH-t", overlap)
    )


def test_thinned_losses_without_their_dates_are_noticed(study, returns):
    thinned = scored(study, returns, 5).iloc[::5].reset_index(drop=True)
    with pytest.raises(vk.InputError, match="hardly seem to overlap"):
        vk.diebold_mariano(thinned, "GARCH-t")


def test_the_level_is_that_of_the_var(study, returns):
    var, wider = study.risk("GARCH-t", 0.01)["VaR"], study.risk("GARCH-t", 0.1)
    assert vk.backtest(returns, {"VaR": var, "ES": wider["ES"]}).attrs["level"] == 0.01
    with pytest.raises(vk.InputError, match="as if it were for another level"):
        vk.backtest(returns, wider.assign(VaR=var))
    assert vk.backtest(returns + 50, wider - 50).equals(vk.backtest(returns + 50, wider - 50, 0.1))


def test_a_volatility_in_place_of_a_variance_is_refused(wti):
    forecasts = vk.rolling_forecast(wti, "GARCH-t", 1000, 1).forecasts[1]
    for pair, culprit in [
        ((forecasts, wti.abs()), "proxy"),
        ((forecasts**0.5, wti**2), "forecasts"),
    ]:
        with pytest.raises(vk.InputError, match=f"if the {culprit} were squared"):
            vk.losses(*pair)
        assert len(vk.losses(*pair, check_units=False)) == len(forecasts)


def test_too_few_periods_for_a_test_are_refused(study, returns):
    with pytest.raises(vk.InputError, match="no two separate periods"):
        vk.mcs(scored(study, returns, 63)[:60], reps=50)


def test_the_regression_allows_for_the_overlap(study, returns):
    pair = study.forecasts[21]["GARCH-t"], vk.summed_ahead(returns**2, 21)
    found, naive = (vk.forecast_regression(*pair, horizon=h, ordinary=True) for h in (None, 1))
    assert np.isnan(vk.forecast_regression(*pair, horizon=1).f_pvalue)
    assert found.params.equals(naive.params)
    assert (found.hac_errors > 1.3 * naive.hac_errors).all()
    assert np.isnan(found.f_pvalue)
    assert "do not apply" in found.notes[0]
    assert naive.f_pvalue < 1


def test_a_backtest_takes_the_level_from_the_risk(study, returns):
    risk = study.risk("GARCH-t", 0.05)
    found = vk.backtest(returns, risk)
    x, n = found["breaches"], found["days"]
    ratio = 2 * (stats.binom.logpmf(x, n, x / n) - stats.binom.logpmf(x, n, 0.05))
    assert found["coverage"] == pytest.approx(stats.chi2.sf(ratio, 1))
    assert vk.backtest(returns, risk, 0.01)["coverage"] < 1e-6
    with pytest.raises(vk.InputError, match="does not remember its level"):
        vk.backtest(returns, pd.DataFrame({"VaR": risk["VaR"].to_numpy()}, risk.index))
    with pytest.raises(vk.InputError, match="units differ"):
        vk.backtest(returns / 100, risk)


@pytest.mark.parametrize("judge", [vk.backtest, vk.risk_losses])
def test_a_var_from_a_csv_file_needs_what_it_lost(study, returns, judge):
    def saved(risk):
        return pd.read_csv(io.StringIO(risk.to_csv()), index_col=0, parse_dates=True)

    rises = study.risk("GARCH-t", 0.05, "upper")
    for given, lost in [
        ({}, "level or tail"),
        ({"level": 0.05}, "tail"),
        ({"tail": "upper"}, "level"),
    ]:
        with pytest.raises(vk.InputError, match=f"does not remember its {lost},"):
            judge(returns, saved(rises), **given)
    found = judge(returns, saved(rises), level=0.05, tail="upper")
    np.testing.assert_allclose(found, judge(returns, rises))
    with pytest.raises(vk.InputError, match="another horizon"):
        judge(returns, saved(study.risk("GARCH-t", 0.05, horizon=10)), level=0.05, tail="lower")


@pytest.mark.parametrize("score", [vk.losses, vk.loss_table, vk.forecast_regression])
@pytest.mark.parametrize(
    ("horizon", "proxy"),
    [
        (1, lambda r: (r / 100) ** 2),
        (1, lambda r: 252 * r**2),
        (1, lambda r: (r**2).rolling(5).sum().shift(-4)),
        (5, lambda r: r**2),
        (21, lambda r: r**2),
        (2, vk.daily_proxy),
        (21, lambda r: vk.summed_ahead(r**2, 22)),
    ],
)
def test_a_proxy_that_does_not_fit_is_refused(study, returns, score, horizon, proxy):
    with pytest.raises(vk.InputError, match="horizon"):
        score(
            study.forecasts[horizon],
            proxy(returns[returns != 0].reindex(returns.index, fill_value=0.01)),
        )


def test_one_forecast_in_other_units_is_named(study, returns):
    forecasts = study.forecasts[1].assign(mine=study.forecasts[1]["GARCH-t"] / 1e4)
    with pytest.warns(vk.VolkitWarning, match="forecasts of mine"):
        vk.losses(forecasts, returns**2)
    with pytest.raises(vk.InputError, match="different horizons: 21, 63"):
        vk.mcs({h: scored(study, returns, h)["GARCH-t"] for h in (21, 63)}, reps=50, block=63)


@pytest.mark.parametrize("horizon", [1, 21, 63])
def test_a_proper_proxy_is_accepted_in_any_year(wti, horizon):
    with collected():
        forecasts = vk.rolling_forecast(wti, "GJR-t", 1000, horizon, end="2017").forecasts[horizon]
    for _, year in forecasts.groupby(forecasts.index.year):
        assert len(vk.losses(year, vk.summed_ahead(wti**2, horizon))) == len(year)
