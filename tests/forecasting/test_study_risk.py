import numpy as np
import pandas as pd
import pytest
from arch import arch_model

import volkit as vk
from volkit.forecasting import latent
from volkit.models.latent import spec
from volkit.models.latent.grid import Grid

DAYS = dict(horizons=1, start="2013-01-02", end="2013-01-04")


@pytest.fixture(scope="module")
def study(wti):
    return vk.rolling_forecast(wti, ["GJR-skewt", "GARCH-N", "MS-GARCH-N"], 1000, **DAYS)


def evaluated(study, model, wti):
    """The model on the last day's window."""
    row = study.fits[study.fits["model"] == model].iloc[-1].dropna()
    params = row["degenerate":].iloc[1:].astype(float)
    return vk.evaluate(wti[wti.index < row["date"]].iloc[-1000:], model, params)


@pytest.mark.parametrize(("tail", "sign"), [("lower", -1), ("upper", 1)])
def test_one_filtered_day_is_a_quantile_of_the_residuals(tail, sign, study, wti):
    fit = evaluated(study, "GJR-skewt", wti)
    z = fit.std_residuals.to_numpy()
    losses = np.sort(
        sign * (fit.params["mu"] + fit.forecast()[1] ** 0.5 * (z - z.mean()) / z.std())
    )
    risk = study.risk("GJR-skewt", 0.05, tail, method="filtered")
    assert losses[-51] <= risk["VaR"].iloc[-1] <= losses[-50]
    assert risk["ES"].iloc[-1] == pytest.approx(losses[-50:].mean())
    assert (risk.attrs["level"], risk.attrs["tail"]) == (0.05, tail)
    assert study.risk("GJR-skewt", 0.05, tail).iloc[-1].tolist() == pytest.approx(
        fit.risk(0.05, tail).tolist()
    )


def test_ten_filtered_days_agree_with_archs_bootstrap(study, wti):
    fit = evaluated(study, "GARCH-N", wti)
    peer = arch_model(fit.returns).fix(fit.params.to_numpy())
    options = dict(method="bootstrap", simulations=40_000, random_state=np.random.RandomState(1))
    losses = -peer.forecast(horizon=10, **options).simulations.values[-1].sum(axis=1)
    # arch leaves the residuals' mean and spread as they are.
    z = peer.std_resid
    losses = (losses - losses.mean()) / z.std() - 10 * fit.params["mu"]
    risk = study.risk("GARCH-N", 0.025, horizon=10, paths=40_000)
    limit = np.quantile(losses, 0.975)
    assert risk.iloc[-1].tolist() == pytest.approx([limit, losses[losses > limit].mean()], rel=0.04)
    assert risk.attrs["horizon"] == 10


def test_several_days_from_the_density_agree_with_simulated_paths(study, wti):
    sums = evaluated(study, "MS-GARCH-N", wti).simulate(5, 40_000, seed=5).sum()
    risk = study.risk("MS-GARCH-N", 0.05, "upper", 5, paths=40_000)
    assert risk["VaR"].iloc[-1] == pytest.approx(sums.quantile(0.95), rel=0.04)


def test_risks_that_cannot_be_had_are_refused(study):
    for model, options, message in [
        ("MS-GARCH-N", {"method": "filtered"}, "needs one regime"),
        ("GARCH-N", {"method": "filtered", "level": 1e-4}, "holds no loss as rare"),
        ("GARCH-N", {"horizon": 5, "paths": 100}, "needs 1,000 paths"),
        ("GARCH-N", {"tail": "left"}, "Unknown tail"),
        ("GARCH-t", {}, "Unknown model"),
    ]:
        with pytest.raises(vk.InputError, match=message):
            study.risk(model, **options)


PARAMS = dict(m=0.3, beta=0.2, mu_0=0.0, mu_1=1.5, phi=0.9, sigma=0.3, p11=0.98, p22=0.9)


def chains_at(*thetas):
    return {"draws": np.array([np.tile(theta, (2, 1)) for theta in thetas])}


def test_a_latent_models_var_is_that_of_its_predictive_mixture(monkeypatch):
    theta = spec.unnamed("MSSV", PARAMS)
    monkeypatch.setattr(latent, "run_chains", lambda *_, **__: chains_at(theta, theta))
    returns = vk.simulate("MSSV", PARAMS, 301, seed=2)["returns"]
    study = vk.rolling_forecast(returns, "MSSV", 300, 1)
    grid, rng = Grid(theta), np.random.default_rng(0)
    chances = grid.run(returns.to_numpy()[:300], np.eye(grid.start.size))[2][-1]
    logs = rng.choice((grid.levels[:, None] + grid.x).ravel(), 400_000, p=chances / chances.sum())
    draws = 0.3 + 0.2 * (returns[299] - 0.3) + np.exp(logs / 2) * rng.standard_normal(len(logs))
    for tail, losses in (("lower", -draws), ("upper", draws)):
        limit = np.quantile(losses, 0.99)
        expected = [limit, losses[losses > limit].mean()]
        assert study.risk("MSSV", 0.01, tail).iloc[0].tolist() == pytest.approx(expected, rel=0.02)
    with pytest.raises(vk.InputError, match="only for one day"):
        study.risk("MSSV", horizon=5)


def test_chains_that_disagree_are_lengthened_and_never_forecast(monkeypatch):
    good, lengths = spec.unnamed("MSSV", PARAMS), []

    def run_chains(returns, model, sizes, priors, seeds):
        lengths.append((seeds[1], sizes[2]))
        agreed = seeds[1] == 0 or (seeds[1] == 20 and sizes[2] > 500)
        return chains_at(good, good if agreed else spec.rescaled(good, 9.0))

    monkeypatch.setattr(latent, "run_chains", run_chains)
    returns = vk.simulate("MSSV", PARAMS, 130, seed=2)["returns"]
    with pytest.warns(vk.VolkitWarning, match="10 of 30 windows failed.*last good estimates"):
        study = vk.rolling_forecast(returns, "MSSV", 100, 1, refit=10)
    assert lengths == [(0, 500), *((10, 500 * 2**i) for i in range(4)), (20, 500), (20, 1000)]
    assert study.fits["converged"].tolist() == [True] * 10 + [False] * 10 + [True] * 10
    expected = vk.filter_latent(returns[10:115], "MSSV", PARAMS).forecast(1)[1]
    assert study.forecasts[1]["MSSV"][115] == pytest.approx(expected)


def test_a_study_is_plotted_against_its_dates(study):
    (axis,) = study.plot().axes
    assert {line.get_label() for line in axis.lines} >= set(study.models)
    assert pd.Timestamp(axis.lines[-1].get_xdata()[0]) == study.dates[0]


def test_a_risk_that_is_judged_as_another_is_refused(wti):
    study = vk.rolling_forecast(wti, "RiskMetrics-N", 250, 1, "2012", "2013")
    falls, rises = (study.risk("RiskMetrics-N", 0.05, tail) for tail in ("lower", "upper"))
    with pytest.raises(vk.InputError, match="summed over 10 days, and risk is for one"):
        vk.backtest(vk.summed_ahead(wti, 10), falls)
    with pytest.raises(vk.InputError, match="for the upper tail"):
        vk.backtest(wti, rises, tail="lower")
    with pytest.raises(vk.InputError, match="more than one level"):
        vk.risk_losses(wti, {"a": falls, "b": study.risk("RiskMetrics-N", 0.04)}, level=0.05)
    with pytest.warns(vk.VolkitWarning, match="under 5 losses"):
        study.risk("RiskMetrics-N", 0.01, method="filtered")
    over_days = (study.risk("RiskMetrics-N", horizon=2, method=m) for m in (None, "density"))
    pd.testing.assert_frame_equal(*over_days)
    by_hand = {"VaR": pd.Series(12.0, study.dates)}
    assert vk.backtest(vk.summed_ahead(wti, 10), by_hand, 0.05)["days"] == 51


def test_a_one_day_risk_is_judged_over_ten_only_once_it_is_scaled(wti):
    study = vk.rolling_forecast(wti, "RiskMetrics-N", 250, 1, "2012", "2013")
    daily, simulated = (study.risk("RiskMetrics-N", 0.05, horizon=h) for h in (1, 10))
    both = vk.risk_losses(wti, {"root": 10**0.5 * daily, "paths": simulated}, horizon=10)
    assert both["root"].mean() == pytest.approx(both["paths"].mean(), rel=0.1)
    with pytest.raises(vk.InputError, match="for 1 day, and horizon is 10"):
        vk.backtest(wti, daily, horizon=10)
    with pytest.raises(vk.InputError, match="for 10 days, and horizon is 1"):
        vk.backtest(wti, simulated, horizon=1)


def test_results_that_hold_a_path_print_without_it(study, wti):
    losses = pd.DataFrame({"a": wti**2, "b": wti.shift(fill_value=0.0) ** 2})[-400:]
    assert len(vk.to_latex(vk.fluctuation_test(losses, "a", 1, reps=100)).splitlines()) < 15
    assert len(vk.to_latex(vk.period_ranks(losses, count=3, horizon=1)).splitlines()) < 15
    with pytest.raises(vk.InputError, match="loss_table"):
        vk.to_latex(study)
