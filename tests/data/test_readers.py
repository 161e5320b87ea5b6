import datetime as dt
import io

import numpy as np
import pandas as pd
import pytest
import xlwt
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import volkit as vk
from volkit import limits
from volkit.errors import collected

DATES = pd.bdate_range("2020-04-06", periods=20, name="date").as_unit("ns")
CLEAN = pd.Series(np.round(20 + np.sin(np.arange(20)) * 3, 2), DATES).mask(
    DATES == "2020-04-20", -36.98
)


@pytest.fixture
def read(tmp_path):
    def read(content, name="prices.csv", reader=vk.read_prices, **options):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return reader(tmp_path / name, **options)

    return read


def assert_same(found, expected=CLEAN):
    pd.testing.assert_series_equal(
        found, expected, check_names=False, check_freq=False, check_exact=True
    )


SPELLINGS = ["%Y-%m-%d", "%Y/%m/%d", "%Y%m%d", "%m/%d/%Y", "%d/%m/%Y", "%d.%m.%Y", "%m/%d/%y"]
SPELLINGS += ["%d.%m.%y", "%b %d, %Y", "%d %B %Y", "%d-%b-%y", "%d%b%Y", "%A, %B %d, %Y"]
SPELLINGS += ["%Y-%m-%d 00:00:00", "%Y-%m-%dT16:00:00Z", "%Y-%m-%d 23:30:00-05:00"]
SPELLINGS += ["%m/%d/%Y 12:00:00 AM", "excel"]


@settings(max_examples=250, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    cents=st.lists(st.integers(-5000, 300_000_000), min_size=30, max_size=40),
    first=st.dates(dt.date(1960, 1, 1), dt.date(2040, 1, 1)),
    spelling=st.sampled_from(SPELLINGS),
    delimiter=st.sampled_from(",;\t|"),
    marks=st.sampled_from(
        [(".", ""), (".", ","), (",", ""), (",", "."), (",", "\u00a0"), (".", "'")]
    ),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]),
    newline=st.sampled_from(["\n", "\r\n", "\r"]),
    headings=st.sampled_from(
        [("Date", "Close"), ("DATE", "PRICE"), ("fecha", "Último"), ("Day", "X")]
    ),
    title=st.sampled_from(
        [[], ["Crude oil, daily", ""], ["# exported 2024-01-31"], ["As of 2024-01-31"]]
    ),
    footer=st.sampled_from([[], ["", "Source: a publisher, 2024 edition"], ["# end"]]),
    gap=st.sampled_from([None, "", ".", "null", "N/A", "#N/A"]),
    quoted=st.booleans(),
    newest_first=st.booleans(),
    volume=st.booleans(),
)
def test_any_layout_reads_back(
    read,
    cents,
    first,
    spelling,
    delimiter,
    marks,
    encoding,
    newline,
    headings,
    title,
    footer,
    gap,
    quoted,
    newest_first,
    volume,
):
    series = pd.Series(
        np.array(cents) / 100, pd.bdate_range(first, periods=len(cents)).as_unit("ns")
    )

    def written(day, price):
        serial = (day - pd.Timestamp("1899-12-30")).days
        digits = f"{price:,.2f}".translate({ord("."): marks[0], ord(","): marks[1]})
        return [str(serial) if spelling == "excel" else day.strftime(spelling), digits]

    rows = [written(day, price) for day, price in series.items()]
    if gap is not None:
        rows[3][1], series = gap, series.drop(series.index[3])
    table = [list(headings), *(rows[::-1] if newest_first else rows)]
    if volume:
        table = [[*row, str(700 + i) if i else "Volume"] for i, row in enumerate(table)]
    lines = [
        delimiter.join(f'"{c}"' if quoted or delimiter in c else c for c in row) for row in table
    ]
    with collected() as warnings:
        assert_same(read(newline.join([*title, *lines, *footer]).encode(encoding)), series)
    assert len(warnings) == (gap is not None)


def test_typed_formats(read):
    frame, buffers = CLEAN.rename("Close").reset_index(), [io.BytesIO() for _ in range(5)]
    with pd.ExcelWriter(buffers[0], engine="openpyxl") as book:
        pd.DataFrame({"Contents": ["See the next sheet"]}).to_excel(book, sheet_name="About")
        frame.to_excel(book, sheet_name="Data", startrow=2)
    frame.to_parquet(buffers[1])
    CLEAN.tz_localize("Asia/Tokyo").astype("float32").to_frame("x").to_parquet(buffers[2])
    frame.to_stata(buffers[3], convert_dates={"date": "td"})
    old = xlwt.Workbook()
    sheet = old.add_sheet("Data")
    for i, (day, price) in enumerate(CLEAN.items()):
        sheet.write(i, 0, day, xlwt.easyxf(num_format_str="M/D/YY"))
        sheet.write(i, 1, price)
    old.save(buffers[4])
    for buffer, suffix in zip(buffers, ["xlsx", "parquet", "pq", "dta", "xls"], strict=True):
        assert_same(read(buffer.getvalue(), f"prices.{suffix}"))


def test_two_sheets_of_data_need_a_choice(read):
    buffer = io.BytesIO()
    with pd.ExcelWriter(buffer, engine="openpyxl") as book:
        CLEAN.to_excel(book, sheet_name="WTI", header=["price"])
        (2 * CLEAN).to_excel(book, sheet_name="Brent", header=["price"])
    with pytest.raises(vk.InputError, match="'WTI', 'Brent'.*option sheet"):
        read(buffer.getvalue())
    assert_same(read(buffer.getvalue(), sheet="brent"), 2 * CLEAN)


@pytest.mark.parametrize(
    ("name", "rows", "day", "price"),
    [
        ("eia.csv", 155, "2021-01-12", 53.08),
        ("eia.xls", 8982, "2020-04-20", -36.98),
        ("fred-new.csv", 154, "2020-01-03", 63.0),
        ("fred-old.csv", 154, "2003-01-03", 33.26),
        ("investing-es.csv", 159, "2021-04-09", 59.32),
        ("investing-old.csv", 159, "2019-11-15", 57.72),
        ("investing.csv", 159, "2022-12-30", 80.47),
        ("macrotrends.csv", 144, "2010-06-18", 77.612),
        ("nasdaq.csv", 159, "2022-10-28", 87.9),
        ("yahoo.csv", 126, "2000-08-24", 31.63),
        ("yfinance.csv", 125, "2025-09-08", 62.26),
    ],
)
def test_publishers_downloads(name, rows, day, price, data_file):
    with collected():
        prices = vk.read_prices(data_file(f"downloads/{name}"))
    assert (len(prices), prices[day]) == (rows, pytest.approx(price))
    assert prices.index.is_monotonic_increasing


@pytest.mark.parametrize(
    ("content", "message", "option", "expected"),
    [
        (
            "d,p\n01/02/2020,5\n02/02/2020,6",
            "line 2.*date_order",
            {"date_order": "dmy"},
            ("2020-02-01", 5),
        ),
        (
            "Date,WTI,Brent\n2020-01-02,5,6",
            "line 2.*'WTI'.*option column",
            {"column": "brent"},
            ("2020-01-02", 6),
        ),
        (
            "2020-01-02,5,6\n2020-01-03,5,7",
            "line 1.*option column",
            {"column": 3},
            ("2020-01-02", 6),
        ),
        (
            "Date;p\n2020-01-02;1.234\n2020-01-03;1.240",
            "line 2.*decimal",
            {"decimal": ","},
            ("2020-01-02", 1234),
        ),
        ("Date\tp\n2020-01-02\t1,234", "line 2.*decimal", {"decimal": ","}, ("2020-01-02", 1.234)),
        (
            "Date,p\n2020-01-02,1.004\n2020-01-03,987",
            "line 2.*decimal",
            {"decimal": ","},
            ("2020-01-02", 1004),
        ),
        (
            "From,To,p\n2020-01-02,2020-02-02,5",
            "date_column",
            {"date_column": "To"},
            ("2020-02-02", 5),
        ),
    ],
)
def test_an_ambiguous_file_names_the_option_that_settles_it(
    content, message, option, expected, read
):
    with pytest.raises(vk.InputError, match=message):
        read(content)
    found = read(content, **option)
    assert (f"{found.index[0]:%F}", found.iloc[0]) == expected


def test_a_repeated_date(read):
    content = "Date,p\n2020-01-02,5\n2020-01-03,6\n2020-01-03,7\n"
    with pytest.raises(vk.InputError, match="line 4: 2020-01-03.*7.*6 on line 3.*duplicates"):
        read(content)
    with pytest.warns(vk.VolkitWarning, match="dropped 1 row"):
        assert read(content, duplicates="last").tolist() == [5, 7]
    with pytest.warns(vk.VolkitWarning, match="dropped 1 row"):
        assert read(content.replace("7", "6")).tolist() == [5, 6]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("2020-01-02,61,17\n2020-01-03,62,5", "line 2 has 3 cells"),
        ("2020-01-02,5\n2020-02-30,6", "line 3.*not a date of the calendar"),
        ("2020-01-02,5\n202-01-3,6\n2020-01-06,7", "line 3.*not a date"),
        ("202-01-2,5\n2020-01-03,6\n2020-01-06,7", "line 2.*not a date"),
        ("2020-01-02,5\n,6\n2020-01-06,7", "line 3.*date is missing"),
        ("2020-01-02,about 5\n2020-01-03,6\n2020-01-06,7", "line 2.*not a number"),
        ("2020-01-02,5\n2020-01-03,inf\n2020-01-06,7", "line 3.*not a number"),
        ("13/01/2020,5\n01/14/2020,6", "line 2.*day first.*line 3.*month first"),
        ('2020-01-02,5.5\n2020-01-03,"6,5"', "decimal comma.*decimal point"),
        ("", "no row with a date"),
    ],
)
def test_a_damaged_file_is_refused_with_its_line(rows, message, read):
    with pytest.raises(vk.InputError, match=message):
        read("Date,WTI\n" + rows)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b"<!DOCTYPE html><p>2020-01-02,5", "web page"),
        (b"PK\x03\x04broken", "Excel"),
        (b"PAR1broken", "Parquet"),
        (bytes(range(256)), "not text"),
    ],
)
def test_other_files_are_refused(content, message, read):
    with pytest.raises(vk.InputError, match=message):
        read(content)


def test_limits_are_enforced(read, monkeypatch):
    monkeypatch.setattr(limits, "FILE_ROWS", 10)
    with pytest.raises(vk.InputError, match="more than 10 rows"):
        read(CLEAN.to_csv(header=["p"]))
    monkeypatch.setattr(limits, "FILE_BYTES", 10)
    with pytest.raises(vk.InputError, match="the limit is"):
        read(CLEAN.to_csv(header=["p"]))


def test_what_is_changed_is_announced(read):
    with pytest.warns(vk.VolkitWarning, match="out of order"):
        assert_same(read(CLEAN.sample(frac=1, random_state=1).to_csv(header=["p"])))
    with pytest.warns(vk.VolkitWarning, match="line 22: skipped 1 row without a date"):
        assert_same(read(CLEAN.to_csv(header=["p"]) + "Average,17.2\n"))
    with pytest.warns(vk.VolkitWarning, match="read 'Adj Close', not 'Close'"):
        assert_same(read(pd.DataFrame({"Close": CLEAN + 1, "Adj Close": CLEAN}).to_csv()))


def test_stacked_headings_units_and_line_breaks_in_cells(read):
    rows = "".join(f'{day:%F},1,{price},"a\nnote"\n' for day, price in CLEAN.items())
    assert_same(read('Date,Open,"Closing\nprice",Note\n-,USD,USD,-\n' + rows))


def test_intraday_stamps_are_kept(read):
    stamps = pd.date_range("2021-03-14 05:00", periods=48, freq="5min", tz="UTC").as_unit("ns")
    series = pd.Series(np.arange(50.0, 98), stamps)
    assert_same(read(series.tz_convert("America/New_York").to_csv(header=["close"])), series)
    split = "Date,Time,Last\n" + "".join(f"{t:%m/%d/%Y,%H:%M},{p}\n" for t, p in series.items())
    assert_same(read(split), series.tz_localize(None))


def test_files_of_returns(read):
    returns = pd.Series([0.5, -1.25, 2.0, -0.75])
    assert_same(read("r\n0,5\n-1,25\n2,0\n-0,75", reader=vk.read_returns), returns)
    decimals = (returns / 100).to_csv(header=["x"])
    assert_same(read(decimals, reader=vk.read_returns, units="decimal"), returns)
    with pytest.raises(vk.InputError, match="no row with a date"):
        read(returns.to_csv(header=["x"]))


def test_a_negative_price_needs_a_choice():
    with pytest.raises(vk.InputError, match="-36.98 on 2020-04-20.*bridge"):
        vk.log_returns(CLEAN)
    with pytest.warns(vk.VolkitWarning, match="2020-04-20"):
        bridged, dropped = (vk.log_returns(CLEAN, rule) for rule in ("bridge", "drop"))
    assert bridged["2020-04-21"] == pytest.approx(
        100 * np.log(CLEAN["2020-04-21"] / CLEAN["2020-04-17"])
    )
    assert dropped.equals(bridged.drop("2020-04-21"))


def test_the_embedded_series_is_the_papers():
    prices = vk.datasets.wti()["2003-07-01":"2015-04-02"]
    assert (len(prices), round(prices.mean(), 2), prices.max()) == (2955, 75.39, 145.31)
