import numpy as np
import pandas as pd
import pytest
from scipy import stats
from twins import SWITCHING, error_law, example

import volkit as vk
from volkit.models.garch.densities import DENSITIES
from volkit.models.garch.risk import Outlook


@pytest.mark.parametrize("level", [0.01, 0.05])
@pytest.mark.parametrize("model", ["GARCH-N", "GJR-t", "EGARCH-GED", *SWITCHING])
def test_risk_agrees_with_simulated_returns(sample, model, level):
    fit = vk.evaluate(sample, model, example(model))
    losses = -fit.simulate(1, paths=600_000).iloc[0]
    limit = losses.quantile(1 - level)
    assert fit.risk(level).tolist() == pytest.approx(
        [limit, losses[losses > limit].mean()], rel=0.015
    )


@pytest.mark.parametrize(("model", "mean"), [("GJR-t", "ar1"), ("MS-GARCH-t", "constant")])
def test_a_studys_risk_is_that_of_the_evening_before(sample, model, mean):
    study = vk.rolling_forecast(sample, model, len(sample) - 2, 1, mean=mean)
    fit = vk.fit(sample.iloc[1:-1], model, mean=mean)
    assert np.allclose(study.risk(model).iloc[-1], fit.risk(), rtol=5e-3)


def test_backtests_pass_the_true_model_and_fail_wrong_ones():
    truth = example("GARCH-t") | {"mu": 0.0, "alpha": 0.13, "beta": 0.85}
    path = vk.simulate("GARCH-t", truth, 20_000, seed=1)
    unit = vk.evaluate(path["returns"], "GARCH-t", truth)
    ratios = unit.risk(0.05) / np.sqrt(unit.forecast().iloc[0])
    right = pd.DataFrame(np.outer(np.sqrt(path["variance"]), ratios), columns=ratios.index)
    found = vk.backtest(path["returns"], right, 0.05)
    assert found["joint"] > 0.05
    assert found["shortfall"] == pytest.approx(1, abs=0.03)
    assert found["coverage"] == pytest.approx(
        stats.binomtest(int(found["breaches"]), 20_000, 0.05).pvalue, abs=0.03
    )
    assert vk.backtest(path["returns"], 0.9 * right, 0.05)["coverage"] < 0.001
    flat = vk.backtest(path["returns"], right.assign(VaR=-path["returns"].quantile(0.05)), 0.05)
    assert flat["coverage"] > 0.9 > 0.001 > flat["independence"]


def test_bad_risk_is_refused(sample):
    risk = pd.DataFrame({"VaR": 3.0}, sample.index)
    for arguments, message in [
        ((risk, 0.99), "chance of a breach"),
        ((-risk, 0.01), "positive loss"),
        ((risk[:5], 0.01), "share 5 days"),
        ((risk["VaR"],), "column VaR"),
    ]:
        with pytest.raises(vk.InputError, match=message):
            vk.backtest(sample, *arguments)


@pytest.mark.parametrize("level", [1e-6, 0.01, 0.5])
@pytest.mark.parametrize("columns", [1, 2, 30])
@pytest.mark.parametrize(("density", "nu"), [("N", 0.0), ("t", 3.0), ("GED", 1.2), ("GED", 20.0)])
def test_each_tail_of_a_mixture_holds_its_level(density, nu, columns, level):
    rng, law = np.random.default_rng(columns), error_law(density, nu)
    weights = rng.dirichlet(np.full(columns, 0.3), 200)
    means, spread = rng.normal(0, 1, weights.shape), np.exp(rng.normal(0, 1.5, weights.shape))
    spread[0] = np.nan  # a failed window
    outlook = Outlook(DENSITIES[density].code, weights, means, spread**2, np.full_like(means, nu))
    for tail, sign, beyond in (("lower", -1, law.cdf), ("upper", 1, law.sf)):
        limit = sign * outlook.risk(level, tail)["VaR"]
        chance = (weights * beyond((limit[:, None] - means) / spread)).sum(axis=1)
        assert np.isnan(limit[0])
        np.testing.assert_allclose(chance[1:], level, rtol=1e-6)


def test_the_upper_tail_is_the_loss_of_a_short_position(sample):
    fit = vk.evaluate(sample, "MS-GARCH-t", example("MS-GARCH-t"))
    losses, risk = fit.simulate(1, paths=400_000).iloc[0], fit.risk(0.05, "upper")
    limit = losses.quantile(0.95)
    assert risk.tolist() == pytest.approx([limit, losses[losses > limit].mean()], rel=0.01)
    assert (risk.attrs["tail"], fit.risk().attrs["tail"]) == ("upper", "lower")
    with pytest.raises(vk.InputError, match="tail 'short'"):
        fit.risk(0.05, "short")
