"""A true null is rejected about as often as the p-value says. benchmarks/sizes.py has the rest."""

import numpy as np
import pandas as pd
import pytest
from scipy import signal, stats
from twins import example

import volkit as vk

GARCH = {"mu": 0.0, "omega": 0.08, "alpha": 0.08, "beta": 0.9, "nu": 6.0}


def size(pvalues, samples):
    """The share under 5% of each p-value that a function of the seed returns."""
    return (np.array([pvalues(seed) for seed in range(samples)]) < 0.05).mean(axis=0)


def sums(seed, n, horizon):
    noise = np.random.default_rng(seed).standard_normal(n + horizon - 1)
    return np.convolve(noise, np.ones(horizon), "valid")


@pytest.mark.parametrize(("n", "horizon"), [(500, 5), (500, 63), (3000, 21)])
def test_diebold_mariano_under_overlap(n, horizon):
    def pvalues(seed, shift=0.0):
        losses = np.c_[sums(seed, n, horizon) + shift, np.zeros(n)]
        tests = (vk.diebold_mariano(losses, 0, horizon, variance=v) for v in ("auto", "newey-west"))
        return [test["pvalue"].item() for test in tests]

    ours, papers = size(pvalues, 500)
    assert 0.03 < ours < 0.08 < papers
    assert size(lambda seed: pvalues(seed, 5 * horizon / np.sqrt(n)), 150)[0] > 0.8


def test_the_cosine_statistic_written_out():
    n, gaps = 200, sums(1, 200, 5) + 0.3
    times = (np.arange(n) + 0.5) / n
    waves = np.array([np.sqrt(2 / n) * np.cos(np.pi * j * times) @ gaps for j in range(1, 14)])
    statistic = np.sqrt(n) * gaps.mean() / np.sqrt((waves**2).mean())
    found = vk.diebold_mariano(np.c_[gaps, 0 * gaps], 0, 5).iloc[0]
    assert found["statistic"] == pytest.approx(statistic)
    assert found["pvalue"] == pytest.approx(2 * stats.t.sf(abs(statistic), 13))


def test_one_step_differences_with_a_memory():
    def pvalues(seed):
        noise = np.random.default_rng(seed).standard_normal((1000, 2))
        losses = pd.DataFrame(signal.lfilter([1], [1, -0.5], noise, axis=0))
        tests = (vk.diebold_mariano(losses, 0, lags=lags) for lags in (None, 0))
        return [test["pvalue"].item() for test in tests] + [
            vk.mcs(losses, reps=100, block=block).pvalues.min() for block in (None, 2)
        ]

    dm, plain_dm, mcs, short_mcs = size(pvalues, 300)
    assert max(dm, mcs) < 0.09 < min(plain_dm, short_mcs)


@pytest.mark.parametrize(("n", "horizon"), [(130, 63), (500, 63), (500, 5)])
def test_many_models_under_overlap(n, horizon):
    def pvalues(seed, shift=0.0):
        shared = sums(10_000 + seed, n, horizon)
        losses = np.column_stack([sums(5 * seed + i, n, horizon) + i * shared for i in range(5)])
        losses[:, 0] += shift
        spa = vk.spa(losses, 0, 200, horizon=horizon)
        sets = (vk.mcs(losses, 0.1, 200, method=m, horizon=horizon) for m in ("range", "max"))
        by_blocks = vk.mcs(losses, 0.1, 200, 2).pvalues.min()
        return [spa.consistent, spa.reality_check, *(s.pvalues.min() for s in sets), by_blocks]

    *ours, papers = size(pvalues, 250)
    assert 0.02 < ours[0] <= max(ours) < 0.095 < 0.2 < papers
    assert n < 500 or min(size(lambda seed: pvalues(seed, 25 * horizon / n**0.5), 20)) > 0.8


def test_with_two_models_rotation_is_the_t_test_on_waves():
    losses = np.c_[sums(1, 300, 21) + 4, np.zeros(300)]
    exact = vk.diebold_mariano(losses, 0, 21).iloc[0]
    assert 0.02 < exact["pvalue"] < 0.5
    found = vk.mcs(losses, reps=50_000, horizon=21).pvalues[0]
    spa = vk.spa(losses, 0, 50_000, horizon=21)
    assert spa.statistic == pytest.approx(exact["statistic"])
    assert [found, 2 * spa.upper, 2 * spa.reality_check] == pytest.approx(
        [exact["pvalue"]] * 3, abs=0.006
    )


def test_the_regression_on_squared_returns():
    def pvalues(seed, bias=1.0):
        path = vk.simulate("GARCH-t", GARCH, 400, seed)
        line = vk.forecast_regression(bias * path["variance"], path["returns"] ** 2, ordinary=True)
        return [line.weighted_pvalue, line.hac_pvalue, line.f_pvalue]

    *ours, ordinary = size(pvalues, 250)
    assert 0.01 < min(ours) <= max(ours) < 0.09 < 0.13 < ordinary
    assert size(lambda seed: pvalues(seed, 1.6), 20)[0] > 0.8


def test_the_likelihood_ratio_of_normal_models_on_fat_tails():
    def pvalues(seed):
        returns = vk.simulate("GARCH-t", GARCH, 1500, seed)["returns"]
        fits = vk.fit(returns, "GARCH-N"), vk.fit(returns, "GJR-N")
        return [vk.likelihood_ratio(*fits, robust=robust).pvalue for robust in (True, False)]

    ours, plain = size(pvalues, 200)
    assert 0.015 < ours < 0.1 < plain


def test_direction_between_unrelated_volatilities():
    def pvalues(seed):
        one, two = (vk.simulate("GARCH-t", GARCH, 1000, 2 * seed + i)["variance"] for i in (0, 1))
        return [vk.directional_accuracy(one, two, independent=x).pvalue for x in (False, True)]

    ours, papers = size(pvalues, 300)
    assert 0.02 < ours < 0.09 < 0.2 < papers
    path = vk.simulate("GARCH-t", GARCH, 3000)
    assert vk.directional_accuracy(path["variance"], path["returns"] ** 2).pvalue < 0.01


def test_the_regression_of_overlapping_outcomes():
    def pvalues(seed, bias=1.0):
        forecast = 60 + 2 * sums(2 * seed, 2000, 30)
        outcome = bias * forecast * (1 + 0.03 * sums(2 * seed + 1, 2000, 21))
        tests = (vk.forecast_regression(forecast, outcome, lags, horizon=21) for lags in (None, 4))
        return [test.hac_pvalue for test in tests]

    ours, naive = size(pvalues, 200)
    assert 0.02 < ours < 0.1 < 0.25 < naive
    assert size(lambda seed: pvalues(seed, 1.1), 20)[0] > 0.9


def test_autocorrelation_in_returns_whose_volatility_clusters():
    def pvalues(seed, rho=0.0):
        returns = vk.simulate("GARCH-t", GARCH | {"rho": rho}, 1500, seed)["returns"]
        usual = vk.dependence_tests(returns, 5, robust=False)["pvalue"].to_numpy()[:2]
        robust = vk.dependence_tests(returns, 5)["pvalue"].to_numpy()[:2]
        return [*robust, *usual]

    rates = size(pvalues, 150)
    assert 0.01 < min(rates[:2]) <= max(rates[:2]) < 0.1 < 0.14 < min(rates[2:])
    assert min(size(lambda seed: pvalues(seed, 0.2), 10)) > 0.8


def test_normality_with_an_estimated_mean_and_variance():
    def pvalues(seed):
        return vk.normality_tests(np.random.default_rng(seed).normal(3, 2, 200))["pvalue"]

    np.testing.assert_allclose(size(pvalues, 400), 0.05, atol=0.025)


def test_the_likelihood_ratio_against_given_parameters():
    def pvalues(seed):
        returns = vk.simulate("GARCH-N", example("GARCH-N"), 2000, seed)["returns"]
        test = vk.likelihood_ratio(
            vk.evaluate(returns, "GARCH-N", example("GARCH-N")), vk.fit(returns, "GJR-N")
        )
        assert test.df == 5
        return test.pvalue

    assert 0.015 < size(pvalues, 200) < 0.1
