import numpy as np
import pandas as pd
import pytest

import volkit as vk


@pytest.fixture
def ticks():
    """Irregular prices around the clock, across the start of daylight saving in 2021."""
    rng = np.random.default_rng(1)
    stamps = pd.date_range("2021-02-25", "2021-03-27", freq="min", tz="UTC")
    stamps = stamps[rng.random(len(stamps)) < 0.5]
    return pd.Series(60 * np.exp(rng.normal(0, 5e-4, len(stamps)).cumsum()), stamps)


def by_hand(ticks, day, opening, closing):
    """One session's realized variance, open and close, sampled point by point."""
    opens = pd.Timestamp(day) - pd.Timedelta(days=int(opening > closing))
    first = pd.Timestamp(f"{opens:%F} {opening}", tz="America/New_York")
    last = pd.Timestamp(f"{day} {closing}", tz="America/New_York")
    logs = 100 * np.log(ticks[(ticks.index >= first) & (ticks.index <= last)])
    grid = pd.Series(
        [logs.iloc[0], *(logs.asof(t) for t in pd.date_range(first, last, freq="5min"))]
    )
    return (grid.dropna().diff() ** 2).sum(), logs.iloc[0], logs.iloc[-1]


@pytest.mark.parametrize("hours", [("09:00", "14:30"), ("18:00", "17:00")])
@pytest.mark.parametrize(
    ("before", "day"), [("2021-03-11", "2021-03-12"), ("2021-03-15", "2021-03-16")]
)
def test_sessions_follow_the_exchanges_clock(ticks, hours, before, day):
    within, opening, _ = by_hand(ticks, day, *hours)
    night = (opening - by_hand(ticks, before, *hours)[2]) ** 2
    for rule, expected in [("omit", within), ("add", within + night)]:
        found = vk.realized_variance(
            ticks["2021-02-26":"2021-03-26 21:59"], 5, "-".join(hours), overnight=rule
        )
        assert found[day] == pytest.approx(expected)


def test_scaling_matches_the_variance_of_daily_returns(ticks):
    scaled = vk.realized_variance(ticks, session="09:00-14:30", overnight="scale")
    closes = [by_hand(ticks, f"{day:%F}", "09:00", "14:30")[2] for day in scaled.index]
    assert scaled[1:].mean() == pytest.approx(np.diff(closes).var())


def test_stamps_without_a_zone(ticks):
    expected = vk.realized_variance(ticks, session="09:00-14:30")
    naive = vk.realized_variance(ticks.tz_localize(None), session="09:00-14:30", stamped_in="UTC")
    pd.testing.assert_series_equal(naive, expected)


def test_a_thin_session_is_dropped_with_a_warning(ticks):
    holed = ticks.drop(ticks["2021-03-09 14:20":"2021-03-09 20:00"].index)
    with pytest.warns(vk.VolkitWarning, match="1 session.*2021-03-09"):
        assert "2021-03-09" not in vk.realized_variance(holed, session="09:00-14:30").index


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"session": "nine"}, "09:00-14:30"),
        ({"timezone": "Mars"}, "time zone"),
        ({"minutes": 0}, "minutes"),
    ],
)
def test_bad_options_are_refused(ticks, options, message):
    with pytest.raises(vk.InputError, match=message):
        vk.realized_variance(ticks, **options)


def test_real_five_minute_bars(data_file):
    file = data_file("wti-5min.csv")
    found = vk.read_realized(file, overnight="omit")
    assert (found.index.day_of_week < 5).all()
    for day in ("2026-03-05", "2026-03-10"):
        assert found[day] == pytest.approx(by_hand(vk.read_prices(file), day, "18:00", "17:00")[0])


def test_a_daily_file_in_other_units(tmp_path):
    (tmp_path / "rv.csv").write_text(
        "date,vol\n2020-01-02,0.02\n2020-01-03,0.03\n".replace("vol", "rv")
    )
    found = vk.read_realized(tmp_path / "rv.csv", units="decimal-volatility")
    assert found.tolist() == pytest.approx([4, 9])
