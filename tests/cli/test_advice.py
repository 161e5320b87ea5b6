"""Do what a message says, wherever it is said, and the file is read."""

import json
import re

import numpy as np
import pandas as pd
import pytest

import volkit as vk
from volkit.cli import main
from volkit.errors import collected
from volkit.report.further_files import read_extra, read_implied, read_list, read_proxy
from volkit.report.sample import read_series
from volkit.report.settings import Settings, read_parameter_file

DAYS = pd.date_range("1990-01-01", periods=120, freq="MS")
VALUES = np.round(50 * np.exp(np.random.default_rng(0).normal(0, 0.02, 120).cumsum()), 3)


def text(heading, row, encoding="utf-8"):
    rows = [
        row.format(d, v, d + pd.Timedelta(days=9), f"{v:.3f}".replace(".", ","))
        for d, v in zip(DAYS, VALUES, strict=True)
    ]
    return lambda file: file.write_text("\n".join([heading, *rows]), encoding)


def sheets(file):
    with pd.ExcelWriter(file, engine="openpyxl") as book:
        for name, factor in [("A", 2), ("B", 1)]:
            pd.Series(factor * VALUES, DAYS, name="Value").to_excel(book, sheet_name=name)


# What is ambiguous, the file, and what its owner knows.
DOUBTS = {
    "column": (text("Date,A,B", "{0:%F},1.5,{1}"), "B"),
    "date": (text("From,To,Value", "{0:%F},{2:%F},{1}"), "From"),
    "date_order": (text("Date,Value", "{0:%d/%m/%Y},{1}"), "dmy"),
    "decimal": (text("Date\tValue", "{0:%F}\t{3}"), ","),
    "sheet": (sheets, "B"),
    "encoding": (text("Дата,Объём,Цена", "{0:%F},1.5,{1}", "cp1251"), "cp1251"),
    "duplicates": (text("Date,Value", "{0:%F},1.5\n{0:%F},{1}"), "last"),
    "select": (text("Ticker,Date,Value", "X,{0:%F},1.5\nY,{0:%F},{1}"), "Y"),
    "date_origin": (
        lambda file: (
            pd.Series(VALUES, (DAYS - pd.Timestamp("1960")).days)
            .rename_axis("date")
            .to_csv(file, header=["Value"])
        ),
        "stata",
    ),
}


def in_the_book(role, read):
    return lambda file, options: read(Settings.of({role: file} | options))


READERS = {
    "read_prices": lambda file, options: vk.read_prices(file, **options),
    "read_returns": lambda file, options: vk.read_returns(file, **options),
    "read_realized": lambda file, options: vk.read_realized(file, **options),
    "prices": in_the_book("prices", lambda s: read_series(s)[0]),
    "proxy": in_the_book("proxy", lambda s: read_proxy(s, None)[0]),
    "implied": in_the_book("implied", read_implied),
    "rigs": in_the_book("rigs", lambda s: read_extra("rigs", s)),
    "tundra": in_the_book("tundra", lambda s: read_extra("tundra", s)),
}


def follow(read, answer_to):
    """Read until nothing more is advised. `answer_to` gives the value for an option, or None."""
    options = {}
    for _ in range(4):
        with collected() as said:
            try:
                found = read(options)
            except vk.InputError as error:
                found = said.append(str(error))
        named = re.findall(r"the option ([-\w]*\w)", " ".join(said))
        new = {n: answer_to(n) for n in named if n not in options and answer_to(n)}
        if not new:
            assert options, "nothing was in doubt"
            assert found is not None, said
            return found
        options |= new
    raise AssertionError(said)


def knowing(doubt):
    ending = re.compile(rf"{doubt}(_column)?$")
    return lambda name: ending.search(name.replace("-", "_")) and DOUBTS[doubt][1]


@pytest.mark.parametrize("reader", READERS)
@pytest.mark.parametrize("doubt", DOUBTS)
def test_advice_in_the_library_and_the_book(reader, doubt, tmp_path):
    DOUBTS[doubt][0](file := tmp_path / "file.xlsx")
    if doubt == "encoding" and reader in ("read_returns", "read_realized", "proxy", "implied"):
        text("Дата,A,B", "{0:%F},1.5,{1}", "cp1251")(file)  # these know no Russian headings
        doubt = "column"
    found = follow(lambda options: READERS[reader](file, options), knowing(doubt))
    assert list(found.index) == list(DAYS)
    np.testing.assert_allclose(found, VALUES)


@pytest.mark.parametrize("command", ["fit", "forecast"])
@pytest.mark.parametrize("doubt", DOUBTS)
def test_advice_in_the_commands(command, doubt, tmp_path, capsys):
    DOUBTS[doubt][0](file := tmp_path / "file.xlsx")

    def run(options):
        flags = [word for pair in options.items() for word in pair]
        with pytest.raises(SystemExit) as ended:
            main([command, str(file), "-m", "RiskMetrics-N", "--json", *flags])
        out, err = capsys.readouterr()
        if ended.value.code or "the option" in err:
            raise vk.InputError(err)
        return json.loads(out)

    found = follow(run, knowing(doubt))
    expected = vk.fit(vk.log_returns(VALUES), "RiskMetrics-N")
    assert (found["start"], found["loglik"]) == ("1990-02-01", pytest.approx(expected.loglik))


@pytest.mark.parametrize("book", [False, True])
def test_advice_on_wells(book, tmp_path):
    others = "".join(f"x{i}," for i in range(14))
    text(f"{others}Begun,Ended,Site", others + "{0:%d/%m/%Y},{2:%d/%m/%Y},S{0:%y}")(
        file := tmp_path / "w.csv"
    )
    answers = {"pad": "Site", "date": "Begun", "date_order": "dmy"}
    found = follow(
        lambda o: (
            read_list(file, Settings.of({"wells": file} | o)) if book else vk.read_wells(file, **o)
        ),
        lambda name: answers[name.removeprefix("wells_" if book else "").removesuffix("_column")],
    )
    assert (found["date"].tolist(), found["pad"].nunique()) == (list(DAYS), 10)


def test_advice_on_quotes_reaches_the_implied_file(tmp_path):
    price = {k: vk.option_price(0.3, forward=61, strike=k, years=9 / 365) for k in (60, 62)}
    rows = "\n".join(f"{{0:%F}},{{2:%F}},{{2:%F}},{k},{p},61" for k, p in price.items())
    text("Struck,Saved,expiry,strike,Mid,forward", rows)(file := tmp_path / "q.csv")
    answers = {"implied_columns": "price=Mid", "implied_date": "Struck"}
    assert np.allclose(follow(lambda o: READERS["implied"](file, o), answers.get), 30)
    alone = Settings.of({"implied": file, "date_column": "Struck"})
    assert alone.given() == {"implied": str(file), "implied_date": "Struck"}
    assert Settings.of(alone.given()) == alone
    assert (alone.implied_date, alone.proxy_date) == ("Struck", None)
    with pytest.raises(vk.InputError, match="use proxy_sheet or implied_sheet"):
        Settings.of({"implied": file, "proxy": file, "sheet": "A"})
    with pytest.raises(vk.InputError, match="no rigs file"):
        Settings.of({"rigs_sheet": "A"})


def test_no_option_is_advised_for_a_file_of_the_data_folder(tmp_path):
    DOUBTS["column"][0](tmp_path / "wti-spot.csv")
    with pytest.raises(vk.InputError, match=r"'B' \(3\)\. It is in the data folder"):
        read_series(Settings.of({"data_dir": tmp_path}))


@pytest.mark.parametrize(
    ("content", "problem"),
    [
        ("date,value\n2020-01-02,1.5\n2020-01-02,2.5\n2020-01-03,3.5\n", "on line 2"),
        ("date,value\n01/02/2020,1.5\n02/02/2020,2.5\n02/03/2020,3.5\n", "settles it"),
    ],
)
def test_the_data_folders_advice_ends_with_its_file(content, problem, tmp_path):
    (tmp_path / "wti-spot.csv").write_text(content)
    with pytest.raises(vk.InputError, match=rf"{problem}\. It is in the data folder[^.]*\.$"):
        read_series(Settings.of({"data_dir": tmp_path}))
    with pytest.raises(vk.InputError, match=rf"{problem}\. .* the option"):
        vk.read_prices(tmp_path / "wti-spot.csv")


def test_a_pasted_name_may_hold_a_space_that_does_not_break(tmp_path):
    (tmp_path / "p.yaml").write_text("name: Dubai\u00a0crude", "utf-8")
    assert Settings.of(read_parameter_file(tmp_path / "p.yaml")).name == "Dubai crude"
