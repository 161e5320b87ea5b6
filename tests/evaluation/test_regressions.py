"""The forecast regression, above all on a few years of monthly forecasts."""

import numpy as np
import pandas as pd
import pytest
from scipy import signal

import volkit as vk


def months(seed, n=38):
    """True forecasts of volatility, and outcomes whose errors grow with them."""
    rng = np.random.default_rng(seed)
    truth = 30 * np.exp(signal.lfilter([0.18], [1, -0.7], rng.standard_normal(n + 50))[50:])
    return truth, truth * rng.gamma(16, 1 / 16, n)


def test_a_true_null_is_rejected_about_as_often_as_stated_on_38_rows():
    pvalues = np.array([vk.forecast_regression(*months(seed)).hac_pvalue for seed in range(300)])
    assert 0.02 < (pvalues < 0.05).mean() < 0.1  # Newey and West's errors give 0.12 on these


def test_the_short_sample_test_finds_a_large_bias():
    samples = map(months, range(30))
    found = [vk.forecast_regression(1.5 * truth, outcome).hac_pvalue for truth, outcome in samples]
    assert np.mean(np.array(found) < 0.05) > 0.7


def test_short_sample_errors_match_a_twin_that_refits_without_each_row():
    forecast, outcome = months(0)
    whole = np.polyfit(forecast, outcome, 1)
    moves = [
        whole - np.polyfit(np.delete(forecast, i), np.delete(outcome, i), 1) for i in range(38)
    ]
    waves = np.sqrt(2) * np.cos(np.pi * np.outer([1, 2, 3, 4], np.arange(38) + 0.5) / 38) @ moves
    found = vk.forecast_regression(forecast, outcome)
    assert found.hac_errors.tolist() == pytest.approx(np.sqrt((waves**2).mean(axis=0))[::-1])
    assert found.hac_df == 4


def test_lags_on_a_short_sample_draw_a_warning():
    with pytest.warns(
        vk.VolkitWarning, match="On 38 rows, Newey and West's test rejects too often"
    ):
        vk.forecast_regression(*months(0), lags=3)


def test_too_few_rows_give_no_hac_pvalue():
    found = vk.forecast_regression(*months(0, 8))
    assert np.isnan(found.hac_pvalue)
    assert "too few" in found.notes[0]


def test_the_forecast_regression_finds_a_bias():
    rng = np.random.default_rng(0)
    forecast = pd.Series(rng.uniform(20, 40, 300), name="implied")
    outcome = forecast + rng.normal(0, 3, 300)
    fair, biased = (vk.forecast_regression(forecast * factor, outcome) for factor in (1, 1.1))
    line = np.polyfit(forecast, outcome, 1)
    assert fair.params.tolist() == pytest.approx(line[::-1])
    free = ((outcome - np.polyval(line, forecast)) ** 2).sum()
    assert fair.f_statistic == pytest.approx(
        (((outcome - forecast) ** 2).sum() - free) / 2 / (free / 298)
    )
    assert biased.hac_pvalue < 0.001 < fair.hac_pvalue
