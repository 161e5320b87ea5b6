import math

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from statsmodels.stats.diagnostic import het_arch

import volkit as vk


def test_the_six_losses_on_a_worked_example():
    table = vk.loss_table(pd.DataFrame({"m": [4.0, 1.0]}), [9.0, 0.25]).loc["m"]
    expected = {
        "MSE1": (1 + 0.25) / 2,
        "MSE2": (25 + 0.5625) / 2,
        "QLIKE": (math.log(4) + 2.25 + 0.25) / 2,
        "R2LOG": (math.log(2.25) ** 2 + math.log(4) ** 2) / 2,
        "MAD1": 0.75,
        "MAD2": 2.875,
        "SR": 1.0,
    }
    assert table[list(expected)].to_dict() == pytest.approx(expected)


def test_directional_accuracy_matches_the_printed_formula_and_chi_square():
    rng = np.random.default_rng(1)
    forecast = rng.gamma(3, size=400)
    proxy = forecast * rng.chisquare(2, 400)
    said, seen = forecast > forecast.mean(), proxy > proxy.mean()
    n, p, q = 400, seen.mean(), said.mean()
    luck = p * q + (1 - p) * (1 - q)
    of_luck = ((2 * q - 1) ** 2 * p * (1 - p) + (2 * p - 1) ** 2 * q * (1 - q)) / n
    of_luck += 4 * p * q * (1 - p) * (1 - q) / n**2
    expected = ((said == seen).mean() - luck) / math.sqrt(luck * (1 - luck) / n - of_luck)
    found = vk.directional_accuracy(forecast, proxy)
    assert found.statistic == pytest.approx(expected)
    chi2 = stats.chi2_contingency(pd.crosstab(said, seen), correction=False).statistic
    assert found.statistic**2 == pytest.approx(chi2 * n / (n - 1))
    assert math.isnan(vk.directional_accuracy(np.ones(400), proxy).statistic)


def test_r2log_announces_the_days_with_a_zero_proxy():
    with pytest.warns(vk.VolkitWarning, match="1 day on which the proxy is zero"):
        assert list(vk.losses([1.0, 2.0, 3.0], [1.0, 0.0, 3.0], "R2LOG").index) == [0, 2]


def test_a_gap_in_the_proxy_never_shifts_a_horizon(wti):
    returns = wti["2014"]
    realized = (returns**2 + 1).drop(returns.index[10])
    with pytest.warns(
        vk.VolkitWarning, match=f"lacks 1 of 252 days, the first on {returns.index[10]:%F}"
    ):
        filled, holed = (vk.daily_proxy(returns, realized, rule) for rule in ("squared", "drop"))
    assert vk.summed_ahead(filled, 5).iloc[8] == pytest.approx((returns[8:13] ** 2).sum() + 4)
    missing = np.flatnonzero(vk.summed_ahead(holed, 5).isna())
    assert list(missing) == [6, 7, 8, 9, 10, 248, 249, 250, 251]


@pytest.mark.parametrize(
    ("convert", "units"),
    [
        (lambda v: v / 1e4, "'decimal-variance'"),
        (np.sqrt, "'volatility'"),
        (lambda v: np.sqrt(252 * v), "'annual-volatility'"),
        (lambda v: 252 * v, "units"),
    ],
)
def test_a_proxy_in_the_wrong_units_is_caught(convert, units):
    path = vk.simulate("GARCH-N", dict(mu=0, omega=0.08, alpha=0.1, beta=0.885), 1000, seed=2)
    assert vk.daily_proxy(path["returns"], path["variance"]).equals(path["variance"])
    with pytest.raises(vk.InputError, match=units):
        vk.daily_proxy(path["returns"], convert(path["variance"]))


def test_moments_match_scipy_and_the_dissertation(wti):
    returns = wti[:"2013-04-05"]
    found = vk.describe(returns)
    assert found["skewness"] == pytest.approx(stats.skew(returns))
    assert (found["observations"], round(found["kurtosis"], 2)) == (6876, 17.70)


@pytest.mark.filterwarnings("ignore::FutureWarning")
def test_dependence_tests_find_what_was_simulated():
    clustered = vk.simulate("GARCH-N", dict(mu=1, omega=0.1, alpha=0.1, beta=0.8), 3000)["returns"]
    tests = vk.dependence_tests(clustered, [5])
    assert (tests["pvalue"] < 0.01).tolist() == [False, False, True, True]
    assert tests["statistic"]["ARCH-LM", 5] == pytest.approx(
        het_arch(clustered - clustered.mean(), 5)[0]
    )
