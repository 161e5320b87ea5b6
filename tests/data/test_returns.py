"""Each return is one step of trading, and real series keep theirs."""

import importlib

import numpy as np
import pandas as pd
import pytest
from pandas.tseries.holiday import USFederalHolidayCalendar

import volkit as vk
from volkit.data.carried import carried_over
from volkit.data.returns import ends_absurdly
from volkit.data.spacing import periods_per_year
from volkit.errors import collected

WTI = vk.datasets.wti()["2010":"2018"]


def by_hand(prices):
    return 100 * np.log(prices / prices.shift()).dropna()


def quietly(prices, **options):
    with collected():
        return vk.log_returns(prices, **options)


def walk(dates, digits=6):
    moves = np.random.default_rng(1).normal(0, 0.01, len(dates))
    return pd.Series(np.round(50 * np.exp(moves.cumsum()), digits), dates)


def assert_same(found, expected):
    assert list(found.index) == list(expected.index)
    assert found.to_numpy() == pytest.approx(expected.to_numpy(), abs=1e-9)


@pytest.mark.parametrize("length", [15, 600])
@pytest.mark.parametrize("week", ["Mon Tue Wed Thu Fri", "Sun Mon Tue Wed Thu", "1111110"])
@pytest.mark.parametrize("zone", [None, "Asia/Tokyo"])
def test_any_markets_weekend_is_dropped(week, length, zone):
    days = pd.bdate_range("2021-03-01", periods=2 * length, freq="C", weekmask=week, tz=zone)
    prices = walk(days)
    with pytest.warns(vk.VolkitWarning, match="carried over"):
        assert_same(vk.log_returns(prices.asfreq("D").ffill()), by_hand(prices))


def test_a_market_may_change_its_weekend():
    before = pd.bdate_range("2020", "2021-12-31", freq="C", weekmask="Sun Mon Tue Wed Thu")
    prices = walk(before.append(pd.bdate_range("2022", "2023-12-31")))
    assert_same(quietly(prices.asfreq("D").ffill()), by_hand(prices))


def test_a_market_that_never_closes_keeps_every_day():
    prices = walk(pd.date_range("2020", periods=900), digits=1)
    assert (prices.diff() == 0).sum() > 30
    assert_same(vk.log_returns(prices), by_hand(prices))


@pytest.mark.parametrize("calendar", ["B", "D"])
def test_holidays_go_and_real_repeats_stay(calendar):
    weekdays = pd.bdate_range("2010", "2018-12-28")
    closed = USFederalHolidayCalendar().holidays("2010", "2019")
    prices = walk(weekdays.difference(closed), digits=2)
    expected = by_hand(prices)
    beside = closed.shift(1, "B").union(closed.shift(-1, "B"))  # these pass for holidays too
    expected = expected[(expected != 0) | ~expected.index.isin(beside)]
    assert (expected == 0).sum() > 15
    assert_same(quietly(prices.asfreq(calendar).ffill()), expected)


@pytest.mark.parametrize("calendar", ["B", "D"])
def test_filled_wti_has_the_volatility_of_the_real_one(calendar):
    found, real = quietly(WTI.asfreq(calendar).ffill()), by_hand(WTI)
    assert_same(found[found != 0], real[real != 0])
    assert found.std() == pytest.approx(real.std(), rel=0.002)


def test_holidays_that_follow_the_moon_go_from_a_finely_quoted_price():
    weekdays = pd.bdate_range("2015", periods=1500)
    prices = walk(weekdays.delete(np.arange(7, 1490, 23)))
    assert_same(quietly(prices.asfreq("B").ffill()), by_hand(prices))


@pytest.mark.parametrize(("repeats", "kept"), [(1, 1), (2, 2), (3, 0), (9, 0), (400, 0)])
def test_repeats_at_the_end(repeats, kept):
    padded = pd.concat([WTI, pd.Series(WTI.iloc[-1], pd.bdate_range("2019", periods=repeats))])
    assert quietly(padded).tolist() == pytest.approx([*by_hand(WTI), *[0] * kept])
    assert len(quietly(padded.to_numpy())) == len(WTI) - 1 + kept


@pytest.mark.parametrize("filled", [False, True])
def test_no_return_spans_missing_months(filled):
    lost = WTI["2014-09":"2015-02"].index
    prices = WTI.mask(WTI.index.isin(lost)).ffill() if filled else WTI.drop(lost)
    assert_same(quietly(prices), by_hand(WTI).drop([*lost, pd.Timestamp("2015-03-02")]))


@pytest.mark.parametrize(
    ("dates", "closure", "gap"),
    [
        (pd.bdate_range("2020-01-06", periods=400), 8, 11),
        (pd.date_range("2020", periods=400, freq="W"), 2, 3),
        (pd.date_range("1980", periods=400, freq="MS"), 2, 3),
        (pd.date_range("2020", periods=4000, freq="h"), 5, 24),
    ],
)
def test_a_gap_is_long_against_the_series_own_spacing(dates, closure, gap):
    prices = walk(dates.delete([*range(100, 100 + closure), *range(200, 200 + gap)]))
    with pytest.warns(vk.VolkitWarning, match="1 return across a long gap"):
        assert_same(vk.log_returns(prices), by_hand(prices).drop(dates[200 + gap]))


def session_bars():
    bars = pd.date_range("2021-01-04", "2021-06-30", freq="30min")
    return bars[(bars.day_of_week < 5) & (bars.hour >= 9) & (bars.hour < 16)]


def test_nights_and_weekends_are_no_gaps_in_intraday_prices():
    prices = walk(session_bars())
    assert_same(vk.log_returns(prices), by_hand(prices))
    holed = prices.drop(prices["2021-03-08":"2021-03-12"].index)
    assert_same(quietly(holed), by_hand(holed).drop(pd.Timestamp("2021-03-15 09:00")))


def test_a_stretch_at_another_frequency_is_left_out():
    weekly = WTI[WTI.index.day_of_week == 2]
    assert_same(
        quietly(pd.concat([weekly[:"2013"], WTI["2014":]]))["2013-12-20":],
        by_hand(WTI["2014":]),
    )
    found = quietly(pd.concat([WTI[:"2013"], weekly["2014":]]))
    assert (found.index[0].year, periods_per_year(found.index)) == (2014, 52)


@pytest.mark.parametrize(
    ("dates", "expected"),
    [
        (pd.date_range("2000", "2015").append(pd.bdate_range("2015-01-02", "2016")), 252),
        (pd.bdate_range("2000", "2015").append(pd.date_range("2015-01-02", "2016")), 365),
        (WTI.drop(WTI["2017":"2018-10"].index).index, 252),
        (pd.date_range("1980", periods=40, freq="YS"), 1),
        (session_bars(), 14 * 261),
    ],
)
def test_steps_a_year(dates, expected):
    assert periods_per_year(dates) == pytest.approx(expected, rel=0.002)


@pytest.mark.parametrize("last", [4.0, 4515.0])
def test_an_absurd_last_price(last):
    prices = WTI.mask(WTI.index == "2018-12-28", last)
    with pytest.raises(vk.InputError, match=f"{last:g} on 2018-12-28.*44.48.*last_price"):
        vk.log_returns(prices)
    assert_same(vk.log_returns(prices, last_price="accept"), by_hand(prices))
    assert_same(quietly(prices, last_price="drop"), by_hand(WTI)[:-1])


FILES = ["wti-spot", "brent-spot", "wti-futures", "jet-fuel-spot", "henry-hub-spot", "ovx", "ppi"]
FILES += [*(f"wti-curve {column}" for column in "2345"), "wti-5min"]
SHIPPED = ["wti", "sp500", "nasdaq", "vix", "core_cpi", "crude", "default"]


@pytest.fixture(params=FILES + SHIPPED)
def real(request, data_file):
    """The series of one file or data set, without their few prices below zero."""
    name, *column = request.param.split()
    if name in SHIPPED:
        table = importlib.import_module(f"arch.data.{name}").load()
        table = table.drop(columns="Volume", errors="ignore")
    else:
        with collected():
            table = vk.read_prices(data_file(f"{name}.csv"), *column).to_frame()
    return [prices[prices > 0] for _, prices in table.items()]


def test_a_real_series_keeps_its_returns(real):
    for prices in real:
        expected = 100 * np.log(prices).diff().dropna()
        if prices.index[0] == pd.Timestamp("1997-01-07"):  # Henry Hub closed for a hurricane
            expected = expected.drop("2005-10-07")
        assert quietly(prices).equals(expected)


def test_no_cut_of_a_real_series_is_refused_or_loses_more_than_a_standstill(real):
    for prices in real:
        returns = by_hand(prices)
        # Only a cut after a doubling or after a repeat can meet either rule.
        for end in np.flatnonzero(returns.abs() > 69) + 1:
            assert not any(ends_absurdly(returns.to_numpy()[start:end]) for start in range(end))
        for end in np.flatnonzero(returns == 0) + 1:
            cut = returns[:end]
            lost = np.flatnonzero(carried_over(cut))
            assert len(lost) not in (1, 2)
            assert list(lost) == list(range(end - len(lost), end))
            assert len(lost) <= 10
            assert not cut.iloc[lost].any()


def test_a_cut_within_henry_hubs_standstill(data_file):
    with collected():
        prices = vk.read_prices(data_file("henry-hub-spot.csv"))
    for end in prices["2001-12-19":"2001-12-31"].index:
        assert quietly(prices[:end]).index[-1] == pd.Timestamp("2001-12-13")


def test_a_sticky_price_keeps_its_repeats_in_a_filled_calendar(data_file):
    with collected():
        prices = vk.read_prices(data_file("henry-hub-spot.csv"))["2016":"2017-11"]
    assert_same(quietly(prices.asfreq("D").ffill()), by_hand(prices))
