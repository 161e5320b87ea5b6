"""A true null is rejected about as often as the p-value says. benchmarks/sizes.py has the rest."""

import numpy as np
import pandas as pd
import pytest
from scipy import signal, stats
from twins import example

import volkit as vk
from volkit.errors import collected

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
        tests = (vk.forecast_regression(forecast, outcome, horizon=h) for h in (21, 1))
        return [test.hac_pvalue for test in tests]

    ours, naive = size(pvalues, 200)
    assert 0.02 < ours < 0.1 < 0.25 < naive
    assert size(lambda seed: pvalues(seed, 1.1), 20)[0] > 0.9


def test_autocorrelation_in_returns_whose_volatility_clusters():
    def pvalues(seed, rho=0.0):
        returns = vk.simulate("GARCH-t", GARCH | {"rho": rho}, 1500, seed)["returns"]
        with collected() as warnings:
            usual = vk.dependence_tests(returns, 5)["pvalue"].to_numpy()[:2]
        robust = vk.dependence_tests(returns, 5, robust=True)["pvalue"].to_numpy()[:2]
        assert bool(warnings) == ((usual < 0.05) & (robust >= 0.05)).any()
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
