import numpy as np
import pandas as pd
import pytest

import volkit as vk


@pytest.fixture
def race():
    days = pd.bdate_range("2020", periods=200)
    squared = pd.Series(np.random.default_rng(0).chisquare(1, 200), days)
    return pd.DataFrame({"low": 1.5, "right": 5.0, "high": 60.0}, days), squared


def test_weights_start_equal_and_then_follow_the_ranks(race):
    forecasts, squared = race
    found = vk.combine(forecasts, vk.summed_ahead(squared, 5), memory=100)
    assert found.iloc[:24].tolist() == pytest.approx([66.5 / 3] * 24)
    assert found.iloc[24] != pytest.approx(66.5 / 3)
    assert found.iloc[-1] == pytest.approx((5 + 1.5 / 2 + 60 / 3) / (1 + 1 / 2 + 1 / 3))
    assert found.attrs["horizon"] == 5


def test_no_weight_rests_on_a_day_that_is_being_forecast(race):
    forecasts, squared = race
    changed = squared.where(np.arange(200) != 150, 3000.0)
    one, two = (
        vk.combine(forecasts, vk.summed_ahead(s, 5), memory=100) for s in (squared, changed)
    )
    assert one.iloc[:151].equals(two.iloc[:151])
    assert two.iloc[151] > one.iloc[151]


def test_a_missing_forecast_gets_no_weight(race):
    forecasts, squared = race
    forecasts.iloc[-9, 2] = np.nan
    with pytest.warns(vk.VolkitWarning, match="does without high on 1 day"):
        found = vk.combine(forecasts, vk.summed_ahead(squared, 5))
    assert found.iloc[-9] == pytest.approx((5 + 1.5 / 2) / 1.5)


@pytest.mark.parametrize("failure", [np.nan, np.inf, 1e9, 1e-9])
def test_a_member_that_fails_throughout_changes_nothing_and_is_recorded(race, failure):
    forecasts, squared = race
    proxy = vk.summed_ahead(squared, 5)
    forecasts = forecasts.assign(high=20.0)
    with pytest.warns(vk.VolkitWarning, match="does without broken on 200 days"):
        found = vk.combine(forecasts.assign(broken=failure), proxy)
    np.testing.assert_allclose(found, vk.combine(forecasts, proxy))
    assert found.attrs["failed"] == {"broken": 200}


def test_an_unknown_or_too_short_horizon_is_refused(race):
    forecasts, squared = race
    with pytest.raises(vk.InputError, match="Give horizon"):
        vk.combine(forecasts, squared)
    with pytest.raises(vk.InputError, match="horizon must be a whole number of 5 or more"):
        vk.combine(forecasts, vk.summed_ahead(squared, 5), horizon=1)
