"""Files that could give a wrong result give the right one, or are refused."""

import re

import numpy as np
import pandas as pd
import pytest

import volkit as vk
from volkit.data.realized import PROXY_UNITS
from volkit.errors import collected
from volkit.report.further_files import implied_file
from volkit.report.settings import Settings

WTI = vk.datasets.wti()["2015":"2018"].rename("price")
RETURNS = 100 * np.log(WTI / WTI.shift()).dropna()
EARLY, LATE = WTI[:"2016"], WTI["2017":]
SEAM = f"line {len(EARLY) + 2}: another table"


@pytest.fixture
def read(tmp_path):
    def read(content, reader=vk.read_prices, **options):
        (tmp_path / "file.csv").write_text(content)
        with collected():
            return reader(tmp_path / "file.csv", **options)

    return read


def returns_of(prices):
    with collected():
        return vk.log_returns(prices)


def assert_same(found, expected):
    assert list(found.index) == list(expected.index)
    assert found.to_numpy() == pytest.approx(expected.to_numpy(), abs=1e-9)


@pytest.mark.parametrize("newest_first", [False, True])
@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        ("2016-03-07", "2061-03-07"),
        ("2016-03-04", "2017-03-04"),  # a Saturday, so no other row has that date
        ("2016-03-07", "2016-08-07"),
        ("2017-01-", "2016-01-"),
        ("2015-01-02", "2005-01-02"),
        ("2018-12-28", "2019-12-28"),
        ("2018-12-28", "2013-12-28"),
    ],
)
def test_a_stray_date_is_refused_with_its_line(read, right, wrong, newest_first):
    text = WTI[:: -1 if newest_first else 1].to_csv()
    line = text[: text.index(right)].count("\n") + 1
    with pytest.raises(vk.InputError, match=f"line {line:,}: {wrong}.*mistyped"):
        read(text.replace(right, wrong), duplicates="last")


def test_rows_that_are_only_in_another_order_or_lacking_are_read(read):
    years = [WTI[year:year] for year in ("2017", "2015", "2018", "2016")]
    moved = pd.concat([WTI.drop(WTI.index[300]), WTI[300:301]])
    for rows in (pd.concat(years), WTI.sample(frac=1, random_state=1), moved):
        assert_same(read(rows.to_csv()), WTI)
    without_a_year = WTI.drop(years[0].index)
    assert_same(read(without_a_year.to_csv()), without_a_year)


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("heading", ["ticker", "Contract Month", "what"])
def test_no_return_spans_a_change_of_ticker(read, heading, order):
    table = pd.concat([EARLY, 2 * LATE]).to_frame()
    table[heading] = ["AAA"] * len(EARLY) + ["BBB"] * len(LATE)
    table.loc["2018-03-01", heading] = "N/A"
    prices = read(table[::order].to_csv())
    assert_same(prices, table["price"])
    assert_same(returns_of(prices), RETURNS.drop("2017-01-03"))
    assert_same(returns_of(prices["2016":]), RETURNS["2016-01-05":].drop("2017-01-03"))
    assert not returns_of(prices).attrs
    assert returns_of(read(table.to_csv(), select="all"))["2017-01-03"] > 60


def test_a_roll_adds_nothing_to_realized_variance(read):
    stamps = pd.date_range("2021-03-01 18:00", "2021-03-03 17:00", freq="5min", name="time")
    table = pd.DataFrame(
        {"contract": "CLJ1", "close": 60.0 + np.arange(len(stamps)) % 2 / 10}, stamps
    )
    plain = read(table.to_csv(), vk.read_realized)
    table.loc["2021-03-02 17:30":, "contract"] = "CLK1"
    table.loc["2021-03-02 17:30":, "close"] *= 1.5
    assert read(table.to_csv(), vk.read_realized).tolist() == pytest.approx(
        plain.tolist(), rel=0.01
    )


@pytest.mark.parametrize("second", [LATE, WTI["2016-06":]])
def test_a_download_under_a_like_heading_is_joined(read, second):
    prices = read(EARLY.to_csv() + second.rename("Close").to_csv())
    assert_same(returns_of(prices), RETURNS)
    assert_same(read(second.to_csv() + EARLY.rename("Last").to_csv()), WTI)


@pytest.mark.parametrize("heading", ["price", "close"])
def test_no_return_spans_a_leap_between_two_downloads(read, heading):
    prices = read(EARLY.to_csv() + (2 * LATE).rename(heading).to_csv())
    assert_same(returns_of(prices), RETURNS.drop("2017-01-03"))


@pytest.mark.parametrize(
    "second",
    [
        LATE.rename("Brent").to_csv(),
        (WTI["2016":] + 1).rename("close").to_csv(),
        pd.DataFrame({"Open": LATE + 1, "Close": LATE}).to_csv(),
        LATE.to_csv(sep=";"),
        LATE.reset_index()[["price", "date"]].to_csv(index=False),
        LATE.reset_index().assign(symbol="CL")[["symbol", "date", "price"]].to_csv(index=False),
    ],
    ids=["named", "revised", "wider", "semicolons", "swapped", "shifted"],
)
def test_any_other_download_below_is_refused(read, second):
    with pytest.raises(vk.InputError, match=SEAM):
        read(EARLY.to_csv() + second)


def test_a_footer_with_dates_and_statistics_is_no_table(read):
    footer = "Downloaded,2019-01-04\nNext release,2019-01-09\n" + WTI.agg(
        ["min", "mean", "max"]
    ).to_csv(header=False)
    assert_same(read(WTI.to_csv() + footer), WTI)


def test_a_file_of_returns_loses_its_weekends(read):
    filled = RETURNS.rename("return").asfreq("D", fill_value=0.0)
    found = read(filled.to_csv(), vk.read_returns)
    assert_same(found[found != 0], RETURNS[RETURNS != 0])
    assert abs(len(found) - len(RETURNS)) < 8


def test_counts_and_flags_lose_no_row(read):
    season = (
        pd.Series((WTI.index.month < 5).astype(float), WTI.index, name="open").asfreq("D").ffill()
    )
    assert_same(read(season.to_csv()), season)


@pytest.mark.parametrize(
    ("name", "column"), [("alaska-rigs", "land"), ("ppi", None), ("ovx", None)]
)
def test_real_counts_and_indices_lose_no_row(name, column, data_file):
    file = data_file(f"{name}.csv")
    with collected():
        found = vk.read_prices(file, column)
    assert found.tolist() == pd.read_csv(file, na_values=".").iloc[:, 1].dropna().tolist()


def calm(kind):
    """Returns in percent that are as small as a market's decimals."""
    shocks = np.random.default_rng(1).standard_t(4, len(RETURNS) + 1)
    values = {
        "managed": 0.03 * shocks[1:],
        "pegged": 0.01 * np.diff(shocks),
        "cash": 0.01 + 0.01 * shocks[1:],
    }
    return pd.Series(values[kind], RETURNS.index)


@pytest.mark.parametrize("scale", [1, 100])
@pytest.mark.parametrize("prices", [vk.datasets.wti(), vk.datasets.sp500()])
@pytest.mark.parametrize("every", ["D", "W", "ME"])
def test_a_markets_returns_show_their_units(read, prices, every, scale):
    percent = 100 * np.log(prices.resample(every).last().dropna()).diff().dropna()
    assert_same(read((percent / scale).rename("return").to_csv(), vk.read_returns), percent)


@pytest.mark.parametrize("kind", ["managed", "pegged", "cash"])
def test_small_returns_need_their_units(read, kind):
    percent = calm(kind).rename("return")
    with pytest.raises(vk.InputError, match="option units"):
        read(percent.to_csv(), vk.read_returns)
    assert_same(read(percent.to_csv(), vk.read_returns, units="percent"), percent)
    assert_same(read(percent.rename("return (%)").to_csv(), vk.read_returns), percent)
    assert_same(read(percent.map("{}%".format).to_csv(), vk.read_returns), percent)


def test_wild_decimals_are_not_taken_for_percent(read):
    with pytest.raises(vk.InputError, match="option units"):
        read((RETURNS / 20).rename("return").to_csv(), vk.read_returns)


def test_the_benchmark_returns_are_percent(data_file):
    assert vk.read_returns(data_file("dem2gbp.csv")).iloc[0] == 0.12533286


def test_daily_bars_are_no_proxy(read):
    bars = pd.DataFrame({"Open": WTI, "High": WTI + 1, "Low": WTI - 1, "Close": WTI})
    with pytest.raises(vk.InputError, match="'Close' holds daily prices"):
        read(bars.to_csv(), vk.read_realized)


@pytest.mark.parametrize("prices", [WTI, WTI.shift(), vk.datasets.sp500()])
@pytest.mark.parametrize("units", ["variance", "annual-volatility"])
def test_prices_under_any_heading_are_no_proxy(read, prices, units):
    proxy = read(prices.rename("x").to_csv(), vk.read_realized, units=units)
    with pytest.raises(vk.InputError, match="looks like prices"):
        vk.daily_proxy(RETURNS, proxy)


@pytest.mark.parametrize("true", PROXY_UNITS)
def test_the_advice_names_the_files_true_units(read, true):
    variance = (RETURNS**2).rolling(9, center=True, min_periods=1).mean()
    written = {
        "variance": variance,
        "decimal-variance": variance / 1e4,
        "volatility": variance**0.5,
        "decimal-volatility": variance**0.5 / 100,
        "annual-volatility": (252 * variance) ** 0.5,
        "annual-decimal-volatility": (252 * variance) ** 0.5 / 100,
    }[true].rename("rv")
    proxy = vk.daily_proxy(RETURNS, read(written.to_csv(), vk.read_realized, units=true))
    assert_same(proxy, variance)
    for guess in set(PROXY_UNITS) - {true}:
        with pytest.raises(vk.InputError) as refusal:
            vk.daily_proxy(RETURNS, read(written.to_csv(), vk.read_realized, units=guess))
        assert re.findall("units '(.*?)'", str(refusal.value)) == [true]


def test_a_proxy_is_not_summed_twice():
    with pytest.raises(vk.InputError, match="already summed over 5"):
        vk.summed_ahead(vk.summed_ahead(RETURNS**2, 5), 5)


def test_implied_volatilities_in_doubtful_units(read):
    def implied(path):
        return implied_file(Settings.of({"implied": path}))

    index = (WTI / 30).rename("iv")
    with pytest.raises(vk.InputError, match="% sign"):
        read(index.to_csv(), implied)
    assert_same(read(index.map("{}%".format).to_csv(), implied), index)
    assert_same(read((WTI / 100).rename("iv").to_csv(), implied), WTI)
