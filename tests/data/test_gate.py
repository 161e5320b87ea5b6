import datetime as dt

import numpy as np
import pandas as pd
import pytest

import volkit as vk
from volkit.data.series import aligned, as_frame, as_series

DAYS = pd.bdate_range("2024-03-04", periods=30)
X = pd.Series(np.arange(1.0, 31), DAYS)
MONTHS = pd.date_range("2020-01-01", periods=30, freq="MS")
SPELLINGS = {
    "ISO": DAYS.strftime("%Y-%m-%d"),
    "day first": DAYS.strftime("%d.%m.%Y"),
    "words": DAYS.strftime("%d %B %Y"),
    "date": pd.Index(DAYS.date),
    "period": DAYS.to_period("D"),
    "zoned": DAYS.tz_localize("America/New_York"),
    "two offsets": DAYS.tz_localize("America/New_York").astype(str),
    "digits": DAYS.strftime("%Y%m%d").astype(int),
    "ticker": pd.MultiIndex.from_product([["WTI"], DAYS]),
}
COARSE = {
    "months": MONTHS.to_period("M"),
    "month digits": MONTHS.strftime("%Y%m").astype(int),
    "short months": MONTHS.strftime("%b-%y"),
    "quarters": pd.period_range("2010Q1", periods=30, freq="Q").astype(str),
    "either order": MONTHS.strftime("%d/%m/%Y"),
}


@pytest.mark.parametrize("name", SPELLINGS | COARSE)
def test_dates_in_any_spelling_are_checked_and_kept(name):
    series = X.set_axis((SPELLINGS | COARSE)[name])
    assert vk.summed_ahead(series, 2).index.equals(series.index)
    for gate in (as_series, as_frame):
        with pytest.raises(vk.InputError, match="oldest to newest"):
            gate(series.iloc[::-1], "x")
        with pytest.raises(vk.InputError, match="more than one value"):
            gate(series.iloc[[0, 1, 1, 2]], "x")


@pytest.mark.parametrize("name", SPELLINGS)
def test_one_day_is_matched_across_spellings(name):
    found = aligned(X.set_axis(SPELLINGS[name]).iloc[:-1], "x", X.iloc[1:], "y")
    np.testing.assert_array_equal(found, [*range(2, 30), np.nan])


def test_months_match_any_day_of_the_month_but_not_every_day():
    monthly = X.set_axis(COARSE["months"])
    ends = X.set_axis(MONTHS + pd.offsets.MonthEnd())
    assert aligned(ends[1:], "x", monthly, "y").tolist()[1:] == X.tolist()[1:]
    with pytest.raises(vk.InputError, match="periods differ"):
        aligned(X, "x", monthly, "y")


@pytest.mark.parametrize(
    ("index", "message"),
    [
        (pd.RangeIndex(30), "one has dates"),
        (DAYS.tz_localize("Asia/Tokyo").tz_convert("UTC"), "time zone"),
        (COARSE["either order"], "which number is the day"),
        (pd.Index([*SPELLINGS["ISO"][:-1], "Total"]), "missing date"),
    ],
)
def test_labels_that_cannot_be_matched_are_refused(index, message):
    with pytest.raises(vk.InputError, match=message):
        vk.losses(X, X.set_axis(index))


@pytest.mark.parametrize(
    "index",
    [
        pd.MultiIndex.from_arrays([MONTHS.year, MONTHS.month], names=["year", "month"]),
        pd.MultiIndex.from_arrays([DAYS.to_period("M"), DAYS]),
        pd.MultiIndex.from_product([DAYS[:10], range(3)]),
        pd.Index(list(range(1980, 2010)), name="Year"),
        pd.Index(map(str, range(1980, 2010))),
        pd.period_range("2020", periods=30, freq="W").astype(str),
        pd.Index(DAYS.as_unit("s").asi8),
        DAYS - DAYS[0],
    ],
)
def test_other_labels_of_time_are_checked_for_order(index):
    assert as_series(X.set_axis(index), "x").index.equals(index)
    with pytest.raises(vk.InputError, match="oldest to newest"):
        as_series(X.set_axis(index).iloc[::-1], "x")


def test_rows_numbered_from_one_are_not_matched_with_rows_numbered_from_zero():
    numbered = vk.log_returns(vk.datasets.wti().to_numpy()[-400:])
    for one, other in [(numbered, numbered.to_numpy()), (numbered.to_numpy(), numbered)]:
        forecasts = vk.rolling_forecast(one, "RiskMetrics-N", 200, 1, end=380).forecasts[1]
        assert len(vk.losses(forecasts, one**2)) == len(forecasts)
        for proxy in (other**2, vk.summed_ahead(other**2, 1)):
            with pytest.raises(vk.InputError, match="numbered from|must be as many"):
                vk.losses(forecasts, proxy)


def test_options_keep_the_labels_by_which_they_were_matched():
    forward, strike = pd.Series([99.0, 101], ["b", "a"]), pd.Series([90.0, 110], ["a", "b"])
    found = vk.option_price(0.3, forward=forward, strike=strike, years=0.5)
    assert found["a"] == vk.option_price(0.3, forward=101, strike=90, years=0.5)
    assert len(vk.option_price(0.3, forward=forward[:1], strike=strike, years=0.5)) == 2
    years = np.ma.masked_array([WEEK, WEEK], [False, True])
    with pytest.warns(vk.VolkitWarning, match="NaN for 1 option"):
        vk.option_price(0.3, forward=90, strike=90, years=years)


def test_falling_row_numbers_are_no_dates():
    """They are what is left when a file that ran newest first is turned round."""
    assert vk.log_returns(X.set_axis(range(29, -1, -1))).iloc[0] == pytest.approx(100 * np.log(2))


def test_a_dict_of_series_is_joined_by_label():
    with pytest.warns(vk.VolkitWarning, match="Left out 2 days"):
        found = vk.losses({"a": X[1:], "b": X.set_axis(SPELLINGS["date"]).iloc[:-1]}, X, "MSE2")
    assert found.index.equals(DAYS[1:-1])
    assert not found.to_numpy().any()


def test_an_array_is_matched_only_where_that_has_one_meaning(sample):
    returns = sample.to_numpy()[:1300]
    risk = vk.rolling_forecast(returns, "RiskMetrics-N", 500, 1, end=1199).risk("RiskMetrics-N")
    breaches = (-returns[500:1200] > risk["VaR"]).sum()
    for given in (returns, returns[500:1200]):
        assert vk.backtest(given, risk)["breaches"] == breaches
    for given in (returns[50:], sample.to_numpy()):
        with pytest.raises(vk.InputError, match="must be as many"):
            vk.backtest(given, risk)


def test_a_frame_of_returns_never_sees_the_future_of_its_regressor(sample):
    with pytest.raises(vk.InputError, match="2003-07-01"):
        vk.fit(sample[:600].to_frame(), regressor=(sample**2)[1:601])


@pytest.mark.parametrize(
    "years",
    [
        dt.timedelta(days=44),
        np.timedelta64(44, "D"),
        pd.Timedelta(days=44),
        [dt.timedelta(days=44)],
        pd.Series(pd.to_timedelta([44], unit="D")),
        np.array([44 * 24], dtype="m8[h]"),
    ],
)
def test_a_timedelta_is_a_time(years):
    terms = {"forward": 92.5, "strike": 93}
    assert np.allclose(
        vk.implied_volatility(3.1, years=years, **terms),
        vk.implied_volatility(3.1, years=44 / 365, **terms),
    )
    assert np.allclose(
        vk.option_price(0.3, years=years, **terms), vk.option_price(0.3, years=44 / 365, **terms)
    )


def test_options_look_up_a_daily_series_and_announce_gaps_and_grids():
    volatility = pd.Series(0.3, DAYS[[0, 0, 1, 2]])
    terms = {"strike": 90, "years": 0.5}
    with pytest.warns(vk.VolkitWarning, match="NaN for 1 option"):
        found = vk.option_price(volatility, forward=pd.Series([95, 90], DAYS[[1, 0]]), **terms)
    expected = vk.option_price(0.3, forward=[90, 90, 95], **terms)
    np.testing.assert_array_equal(found, [*expected, np.nan])
    with pytest.warns(vk.VolkitWarning, match="grid of every pair"):
        assert vk.option_price([[0.2], [0.3]], forward=[90, 95], **terms).shape == (2, 2)


WEEK = np.timedelta64(7, "D")
SPELLS = {"stop": np.random.default_rng(0).weibull(1.5, 30), "event": 1, "x": np.arange(30) % 3}


@pytest.mark.parametrize(
    "call",
    [
        lambda: vk.summed_ahead(X, WEEK),
        lambda: vk.mcs({"a": X, "b": X % 7}, block=WEEK),
        lambda: vk.describe([WEEK, 2 * WEEK, None]),
        lambda: vk.weibull_hazard(SPELLS | {"stop": np.arange(1, 31) * WEEK}),
        lambda: vk.weibull_hazard(SPELLS).survival([WEEK], {}),
        lambda: vk.weibull_hazard(SPELLS, ["x"]).survival([1.0], pd.Series({"y": 1})),
        lambda: vk.option_price(0.3, forward=90, strike=90, years=DAYS[0]),
        lambda: vk.weibull_hazard("spells.csv"),
        lambda: vk.spells({"date": DAYS, "pad": 1}, "soon", "2025"),
        lambda: vk.implied_series(None),
        lambda: vk.dependence_tests(X, []),
        lambda: vk.likelihood_ratio(-512.0, -510.0),
        lambda: vk.losses({}, X),
        lambda: vk.weibull_hazard(SPELLS, ["x"], cluster=pd.Series(SPELLS["x"])),
        lambda: vk.forecast_regression({"constant": X}, X),
        lambda: vk.rolling_forecast(X, "GARCH-N", start=pd.NaT),
        lambda: vk.option_price(0.3, forward=90, strike=90, years=[[1], [1, 2]]),
        lambda: vk.run_jobs(vk.describe, [X.to_numpy()]),
        lambda: vk.log_returns(value for value in X),
        lambda: vk.run_jobs(vk.describe, [X, X]),
    ],
)
def test_what_has_no_meaning_is_an_input_error(call):
    with pytest.raises(vk.InputError):
        call()


def test_parameters_may_be_a_series_or_a_dict(sample):
    fit = vk.fit(sample, "GARCH-t")
    held = vk.fit(sample, "GARCH-t", fixed=fit.params[["nu"]])
    assert (held.fixed, held.loglik) == (["nu"], pytest.approx(fit.loglik))
    one, two = (
        vk.rolling_forecast(sample, "GARCH-t", 2380, 1, starting_values=given).fits
        for given in (fit.params, {"GARCH-t": fit.params})
    )
    assert one.equals(two)
    hazard = vk.weibull_hazard(SPELLS, ["x"])
    rate = np.exp(hazard.params["constant"] + 2 * hazard.params["x"])
    assert hazard.survival([1.0], {"x": 2}) == pytest.approx([np.exp(-rate)])


def test_wells_without_a_date_or_a_pad_are_announced():
    wells = pd.DataFrame({"date": [*DAYS[:4], None, DAYS[5]], "pad": [*"AAAAA", None]})
    with pytest.warns(vk.VolkitWarning, match="Left out 2 wells"):
        rows = vk.spells(wells, "2024-03-01", "2024-03-31")
    assert rows["event"].tolist() == [True, True, True, False]


@pytest.mark.parametrize("session", ["00:00-00:00", "00:00-24:00", "09:00-00:00"])
def test_a_session_that_ends_at_midnight_keeps_its_day(session):
    stamps = pd.date_range("2024-01-01", periods=288 * 5, freq="5min")
    moves = np.resize([0.1, -0.1], len(stamps)) * np.where(stamps.day == 3, 10, 1)
    variance = vk.realized_variance(pd.Series(100 + moves, stamps)[1:], session=session)
    assert variance.idxmax() == pd.Timestamp("2024-01-03")
