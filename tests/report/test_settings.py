import datetime as dt

import pytest

import volkit as vk
from volkit.papers.herrera.design import Race
from volkit.report.sample import load_sample
from volkit.report.settings import Settings, read_parameter_file


def race(**given):
    return Race(Settings.of(given))


def dates(found):
    return f"{found.returns.index[0]:%F}", f"{found.dates[0]:%F}", f"{found.dates[-1]:%F}"


@pytest.fixture
def prices(tmp_path):
    file = tmp_path / "oil.csv"
    vk.datasets.wti()["2008":"2016"].to_csv(file)
    return file


def test_the_presets_are_the_papers_designs():
    default, pastor = race(), race(preset="pastor2016")
    assert (default.paper, default.window, len(default.dates)) == ("herrera2015", 2388, 504)
    assert dates(default) == ("2003-07-01", "2013-01-02", "2014-12-31")
    assert (pastor.paper, pastor.window, pastor.horizons) == ("pastor2016", 6560, [1, 5, 22, 66])
    assert dates(pastor) == ("1986-01-03", "2012-01-04", "2012-12-31")


@pytest.mark.parametrize(
    "change",
    [
        {"preset": "quick"},
        {"window": 2000},
        {"models": "GARCH-t"},
        {"start": "2004"},
        {"horizons": 1},
    ],
)
def test_any_other_design_is_not_a_replication(change):
    assert race(**change).paper is None


def test_dates_that_are_not_given_follow_the_data(prices):
    own = race(prices=prices, start="2010-01-01")
    assert (own.sample.name, len(own.dates)) == ("oil", 425)
    assert own.returns.index[0] == own.estimation.index[0]
    assert own.returns.index[-63] == own.dates[-1]
    assert own.target(63).notna().all()
    assert dates(race(prices=prices, split="2012", end=2014, horizons=1))[1:] == (
        "2012-01-03",
        "2014-12-31",
    )


def test_the_books_sample_holds_only_steps_of_trading(prices):
    real = vk.datasets.sp500()["2008":"2012-09"]
    table = real.asfreq("D").ffill().to_frame("close").assign(ticker="A")
    table.loc["2012-01-03":, "ticker"] = "B"
    table.loc["2012-01-03":, "close"] *= 2
    table.drop(table["2009-03":"2009-08"].index).to_csv(prices)
    sample = load_sample(Settings.of({"prices": prices}), None, None)
    assert sample.returns.index.isin(real.index).all()
    assert sample.prices.index.isin(real.index).all()
    assert sample.returns.abs().max() < 11  # 2008-10-13
    assert (sample.levels / real).dropna()["2008":"2011"].min() > 1.9
    assert len(sample.notes) == 3


def test_the_book_takes_an_absurd_last_price_only_on_request(prices):
    prices.write_text(prices.read_text() + "2017-01-03,5")
    with pytest.raises(vk.InputError, match="2017-01-03.*last_price"):
        load_sample(Settings.of({"prices": prices}), None, None)
    for rule, last in [("accept", 5), ("drop", 53.75)]:
        sample = load_sample(Settings.of({"prices": prices, "last_price": rule}), None, None)
        assert (sample.prices.iloc[-1], sample.prices.index[-1]) == (last, sample.returns.index[-1])


def test_values_are_read_as_people_type_them():
    found = Settings.of(
        {
            "Horizons": "1, 10",
            "models": "[garch-t,GJR-N]",
            "shared-nu": "Yes",
            "start": dt.date(2010, 1, 5),
        }
    )
    assert found.given() == {
        "horizons": [1, 10],
        "models": ["GARCH-t", "GJR-N"],
        "shared_nu": True,
        "start": "2010-01-05",
    }
    assert Settings.of(found.given()) == found


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"strat": "2010"}, "Did you mean 'start'"),
        ({"models": "GARCH-T,EGARH-N"}, "Did you mean 'EGARCH-N'"),
        ({"start": "01/02/2010"}, "2010-01-31"),
        ({"start": "2012", "end": "2011"}, "must come before"),
        ({"start": "2018-06"}, "too short.*needs 377"),
        ({"start": "2030"}, "no returns"),
        ({"split": "2018-12"}, "must lie between"),
        ({"reps": "1000000"}, "100,000"),
        ({"horizons": "1,99999"}, "10,000"),
        ({"column": "Close"}, "no prices file"),
        ({"prices": "absent.csv"}, "no file"),
        ({"data_dir": "absent"}, "does not exist"),
        ({"models": "GARCH-N", "benchmarks": "GJR-t"}, "not among the models"),
    ],
)
def test_bad_parameters_are_refused_before_anything_runs(given, message):
    with pytest.raises(vk.InputError, match=message):
        race(**given)


@pytest.mark.parametrize(
    ("file", "text"),
    [
        (
            "p.yml",
            "format: 1\nprices: oil.csv\nname: NO\nstart: 2010-01-01\nhorizons: [1, 5]\nend:\n",
        ),
        (
            "p.json",
            '{"prices": "oil.csv", "name": "NO", "start": "2010-01-01", "horizons": [1, 5]}',
        ),
        ("p.toml", 'prices = "oil.csv"\nname = "NO"\nstart = 2010-01-01\nhorizons = [1, 5]'),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_parameter_files(file, text, encoding, prices):
    prices.with_name(file).write_text(text, encoding)
    expected = {"prices": str(prices), "name": "NO", "start": "2010-01-01", "horizons": [1, 5]}
    assert Settings.of(read_parameter_file(prices.with_name(file))).given() == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [("format: 2", "reads format 1"), ("seed: 1\nseed: 2", "twice"), ("[1", "Cannot read")],
)
def test_bad_parameter_files(text, message, tmp_path):
    (tmp_path / "p.yml").write_text(text)
    with pytest.raises(vk.InputError, match=message):
        read_parameter_file(tmp_path / "p.yml")


def test_the_folders_proxy_serves_wti_alone(prices, tmp_path, wti):
    (wti["2012":"2016"] ** 2 + 0.1).to_csv(tmp_path / "wti-realized.csv", header=["variance"])
    assert race(data_dir=tmp_path).proxy.realized is not None
    assert race(data_dir=tmp_path, prices=prices).proxy.realized is not None
    late = race(data_dir=tmp_path, start="2010").proxy
    assert late.realized is None
    assert "covers" in late.notes[0]
    (vk.datasets.wti()["2008":"2016"] + 5).to_csv(prices)
    assert race(data_dir=tmp_path, prices=prices).proxy.realized is None
    with pytest.raises(vk.InputError, match="covers"):
        _ = race(start="2010", proxy=tmp_path / "wti-realized.csv").proxy


def test_the_book_bridges_a_negative_price_and_says_so(prices):
    series = vk.read_prices(prices)
    series.mask(series.index == "2012-04-20", -3.0).to_csv(prices)
    assert "-3 on 2012-04-20" in race(prices=prices).sample.notes[0]
    assert not race(prices=prices, start="2013").sample.notes
