import numpy as np
import pandas as pd
import pytest
from scipy import stats

import volkit as vk

LEVEL, NU = 0.05, 5


def market(n, seed=1):
    """Returns from a t distribution whose scale changes, and their true risk."""
    rng, days = np.random.default_rng(seed), pd.date_range("1900-01-01", periods=n)
    scale, quantile = pd.Series(rng.lognormal(0, 0.3, n), days), stats.t.isf(LEVEL, NU)
    beyond = stats.t.pdf(quantile, NU) * (NU + quantile**2) / (NU - 1) / LEVEL
    risk = pd.DataFrame({"VaR": quantile * scale, "ES": beyond * scale})
    risk.attrs["level"] = LEVEL
    return scale * rng.standard_t(NU, n), risk


def test_the_losses_as_patton_ziegel_and_chen_write_them():
    y, risk = market(200)
    v, e = -risk["VaR"], -risk["ES"]
    fz0 = -(y <= v).astype(float) * (v - y) / (LEVEL * e) + v / e + np.log(-e) - 1
    np.testing.assert_allclose(vk.risk_losses(y, risk, "FZ0"), fz0)
    np.testing.assert_allclose(vk.risk_losses(y, risk), (LEVEL - (y < v)) * (y - v))


def test_the_truth_has_the_lowest_loss():
    returns, risk = market(60_000)
    field = {"true": risk, "low": 0.9 * risk, "high": 1.1 * risk, "flat": 0 * risk + risk.mean()}
    field["flat"].attrs = risk.attrs
    assert vk.risk_losses(returns, field).mean().idxmin() == "true"
    field |= {f"ES times {k}": risk.assign(ES=k * risk["ES"]) for k in (0.85, 1.15)}
    assert vk.risk_losses(returns, field, "FZ0").mean().idxmin() == "true"


@pytest.mark.parametrize("score", [vk.backtest, vk.risk_losses])
def test_the_upper_tail_is_the_lower_one_of_the_opposite_position(score):
    returns, risk = market(500)
    expected = score(-returns, risk)
    assert score(returns, risk, tail="upper").equals(expected)
    risk.attrs["tail"] = "upper"
    assert score(returns, risk).equals(expected)
    with pytest.raises(vk.InputError, match="for the upper tail"):
        score(returns, risk, tail="lower")


def test_returns_are_summed_over_the_horizon():
    returns, daily = market(2003)
    sums, risk = returns.rolling(5).sum().shift(-4).dropna(), daily * 5**0.5
    plain = risk[:-4].copy()
    risk.attrs["horizon"] = 5
    expected = vk.backtest(sums[::5], plain[::5])
    for given in (returns, returns.to_numpy(), vk.summed_ahead(returns, 5)):
        np.testing.assert_allclose(vk.backtest(given, risk), expected)
    np.testing.assert_allclose(vk.backtest(returns, risk[::5]), expected)
    np.testing.assert_allclose(vk.backtest(returns, plain, horizon=5), expected)

    losses = vk.risk_losses(returns, {"one": risk, "two": 1.2 * risk})
    np.testing.assert_allclose(losses["one"], vk.risk_losses(sums, plain))
    assert vk.diebold_mariano(losses, "one").equals(vk.diebold_mariano(losses, "one", 5))
    with pytest.raises(vk.InputError, match="summed over 3 days"):
        vk.backtest(vk.summed_ahead(returns, 3), risk)


def test_the_shortfall_test_has_size_and_power():
    def pvalues(seed):
        returns, risk = market(800, seed)
        low = risk.assign(ES=risk["ES"] / 1.25)
        return [vk.backtest(returns, given)["shortfall_test"] for given in (risk, low)]

    size, power = (np.array([pvalues(seed) for seed in range(30)]) < 0.05).mean(axis=0)
    assert size < 0.1 < 0.8 < power


def test_the_shortfall_test_needs_breaches_and_an_es():
    returns, risk = market(800)
    for given in (risk[:100], risk[["VaR"]]):
        found = vk.backtest(returns, given)
        assert found.index[-1] == "shortfall_test"
        assert np.isnan(found["shortfall_test"])


def test_models_are_scored_on_the_same_days_and_terms():
    returns, risk = market(300)
    with pytest.warns(vk.VolkitWarning, match="Left out 10 days"):
        assert len(vk.risk_losses(returns, {"one": risk, "two": risk[10:]})) == 290
    other = risk.copy()
    other.attrs["tail"] = "upper"
    for given, message in [
        ({"one": risk, "two": other}, "one tail: one has lower, two has upper"),
        (risk[["VaR"]], "needs a column ES"),
        (risk.assign(ES=risk["VaR"] / 2), "no less than the VaR"),
        ({}, "column VaR"),
    ]:
        with pytest.raises(vk.InputError, match=message):
            vk.risk_losses(returns, given, "FZ0")
