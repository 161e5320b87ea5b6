"""Layouts that publishers and spreadsheets produce. All figures and names are made up."""

import bz2
import gzip
import io
import lzma
import tracemalloc
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest

import volkit as vk
from volkit import limits
from volkit.data.roster import read_roster
from volkit.data.sniffing import formats
from volkit.errors import collected

DAYS = pd.bdate_range("2019-11-18", periods=40).as_unit("ns")
MONTHS = pd.date_range("2017-05-01", periods=40, freq="MS").as_unit("ns")
BARS = pd.date_range("2022-02-07 09:30", periods=40, freq="5min").as_unit("ns")
VALUES = np.round(50 + 3 * np.sin(np.arange(40) / 3), 2)


@pytest.fixture
def read(tmp_path):
    """The result, with the warnings in `read.warnings`."""

    def read(content, reader=vk.read_prices, name="file.csv", **options):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        with collected() as messages:
            found = reader(tmp_path / name, **options)
        read.warnings = " ".join(messages)
        return found

    return read


def table(heading, dates, row, values=VALUES):
    return heading + "\n" + "".join(row(d, v) + "\n" for d, v in zip(dates, values, strict=True))


def plain(dates=DAYS, values=VALUES, heading="Date,Close"):
    return table(heading, dates, "{:%F},{}".format, values)


def check(found, dates, values=VALUES):
    assert list(found.index) == list(dates)
    assert found.tolist() == list(values)


def epoch(unit):
    return lambda d: str(d.value // pd.Timedelta(1, unit).value)


@pytest.mark.parametrize("reader", [vk.read_prices, vk.read_returns])
@pytest.mark.parametrize(
    ("dates", "spell", "options"),
    [
        *((MONTHS, f, {}) for f in ["%b %y", "%b-%y", "%y-%b", "%Y%m", "%m/%Y", "%m/%y", "%Y M%m"]),
        *((MONTHS, f, {}) for f in ["%m.%Y", "%Y.%m", "%Y年%m月", "%Y년 %m월", "%d-%b-%y"]),
        *((DAYS, f, {}) for f in ["%d%m%Y", "%m%d%Y", "%y%m%d", "%y-%b-%d", "%Y년 %m월 %d일"]),
        *((DAYS, f, {}) for f in ["%Y年%m月%d日(月)", "%Y. %m. %d."]),
        (DAYS, lambda d: str(int(f"{d:%d%m%Y}")), {}),
        (
            DAYS,
            lambda d: f"令和{d.year - 2018 if d.year > 2019 else '元'}年{d.month}月{d.day}日",
            {},
        ),
        (DAYS, lambda d: f"R{d.year - 2018}.{d.month}.{d.day}", {}),
        (DAYS, lambda d: f"{d.year - 1911}/{d:%m/%d}", {}),
        (DAYS, lambda d: str((d - pd.Timestamp("1960")).days), {"date_origin": "stata"}),
        (
            DAYS - pd.DateOffset(years=40),
            lambda d: str((d - pd.Timestamp("1970")).days),
            {"date_origin": "unix"},
        ),
        *((DAYS, epoch(unit), {}) for unit in ["s", "ms", "us", "ns"]),
        (BARS.tz_localize("UTC"), epoch("ns"), {}),
        *((BARS, f, {}) for f in ["%Y%m%d%H%M", "%Y%m%d%H%M%S"]),
        (pd.date_range("2005", periods=40, freq="QS"), lambda d: f"{d.year}Q{d.quarter}", {}),
        (pd.date_range("1980", periods=40, freq="YS"), "%Y", {}),
    ],
)
def test_ordinary_dates_are_read_newest_first_too(read, reader, dates, spell, options):
    written = (lambda d: d.strftime(spell)) if isinstance(spell, str) else spell
    content = table("Date,Value", dates[::-1], lambda d, v: f"{written(d)},{v}", VALUES[::-1])
    check(read(content, reader, **options), dates)
    assert not read.warnings


@pytest.mark.parametrize(
    ("cells", "by_order"),
    [
        (["01022021", "02022021"], {"dmy": "2021-02-01", "mdy": "2021-01-02"}),
        (["010221", "020221"], {"dmy": "2021-02-01", "mdy": "2021-01-02", "ymd": "2001-02-21"}),
        (["01-Feb-21", "01-Mar-21"], {"dmy": "2021-02-01", "ymd": "2001-02-21"}),
        (["11/02", "11/03"], {"mdy": "2002-11-01", "ymd": "2011-02-01"}),
    ],
)
def test_date_order_governs_every_spelling(read, cells, by_order):
    content = table("Date,Close", cells, "{},{}".format, [5.5, 6.5])
    for order, first in by_order.items():
        assert read(content, date_order=order).index[0] == pd.Timestamp(first)


@pytest.mark.parametrize(
    ("heading", "dates", "row"),
    [
        ("Year,Month,Day,Close", DAYS, "{0.year},{0.month},{0.day},{1}"),
        ("Tag;Monat;Jahr;Kurs", DAYS, "{0.day};{0.month};{0.year};{1}"),
        ("year,month,wti", MONTHS, "{0.year},{0:%B},{1}"),
        ("Series ID,Year,Period,Value", MONTHS, "WP1,{0.year},M{0:%m},{1}"),
        ("year,month,day,hour,minute,px", BARS, "{0:%Y,%m,%d,%H,%M},{1}"),
        ("Year,Month,Day,Time,Last", BARS, "{0:%Y,%m,%d,%H:%M},{1}"),
        ("<DATE>,<TIME>,<CLOSE>", BARS, "{0:%Y%m%d},{0.hour}{0:%M%S},{1}"),
        ("Date,Time,px", BARS, "{0:%F},{0.hour}{0:%M},{1}"),
        ("#,Date,Close", DAYS, "7,{0:%F},{1}"),
        ("#Date,Close", DAYS, "{0:%F},{1}"),
        ("Date,Value,Flag", DAYS, "{0:%F},{1},P"),
        ("Date,Open,High,Low,LTP,Value", DAYS, "{0:%F},50,55,45,{1},987654.5"),
    ],
)
def test_separate_and_further_columns(read, heading, dates, row):
    check(read(table(heading, dates, row.format)), dates)


@pytest.mark.parametrize("spell", ["%G-W%V-%u", "week %U of %Y (%a)", "%d_%m_%Y"])
def test_dates_that_cannot_be_read_are_never_dropped(read, spell):
    content = table("Date,ret", DAYS[::-1], lambda d, v: f"{d.strftime(spell)},{v - 50:.2f}")
    with pytest.raises(vk.InputError, match="looks like a date"):
        read(content, vk.read_returns)


def test_days_without_a_year_and_periods_that_count_down(read):
    with pytest.raises(vk.InputError, match="without a year"):
        read(table("Date,Close", DAYS, "{:%b %d},{}".format))
    found = read(table("period,ret", range(40, 0, -1), "{},{}".format), vk.read_returns)
    assert found.tolist() == list(VALUES[::-1])
    assert "counts backwards" in read.warnings


@pytest.mark.parametrize(
    ("zero", "origin"), [("1960", "stata"), ("1904", "excel1904"), ("1970", "unix")]
)
def test_day_numbers_from_another_origin_need_the_option(read, zero, origin):
    content = table("date,p", (DAYS - pd.Timestamp(zero)).days, "{},{}".format)
    with pytest.raises(vk.InputError, match=f"line 2.*2019-11-18 by {origin!r}.*date_origin"):
        read(content)
    check(read(content, date_origin=origin), DAYS)


def test_excels_day_numbers_need_no_option(read):
    for days in (
        DAYS,
        MONTHS,
        DAYS - pd.Timedelta(days=1),  # Sunday to Thursday
        DAYS - pd.Timedelta(weeks=2300),  # numbers as small as Stata's, but on weekdays
    ):
        check(read(table("date,p", (days - pd.Timestamp("1899-12-30")).days, "{},{}".format)), days)


def test_a_period_of_delivery_is_dated_by_its_start(read):
    hour = pd.Timedelta(minutes=5)
    row = lambda d, v: f'"{d:%d.%m.%Y %H:%M} - {d + hour:%d.%m.%Y %H:%M}","{v}"'  # noqa: E731
    check(read(table('"MTU (CET)","Price [EUR/MWh]"', BARS, row), date_order="dmy"), BARS)
    check(read(table("Week,Price", DAYS, "{0:%F} to 2021-01-01,{1}".format)), DAYS)


def test_a_month_as_the_decimals_of_an_early_year(read):
    months = pd.date_range("1871-01-01", periods=40, freq="MS")
    check(read(table("Date,P", months, lambda d, v: f"{float(f'{d:%Y.%m}')},{v}")), months)


@pytest.mark.parametrize(
    ("dates", "spell"), [(DAYS, "%F"), (pd.date_range("1980", periods=40, freq="YS"), "%Y")]
)
def test_dates_that_run_across(read, dates, spell):
    rows = [["City", *dates.strftime(spell)], ["North", *VALUES], ["South", *(2 * VALUES)]]
    lines = ["Pump prices", *(",".join(map(str, row)) for row in rows)]
    check(read("\n".join(lines), select="South"), dates, 2 * VALUES)
    check(read("\n".join(lines[:-1])), dates)
    with pytest.raises(vk.InputError, match="North, South.*select"):
        read("\n".join(lines))


@pytest.mark.parametrize(
    "code",
    ["-99.99", "-999", "-9999.0", "9999.99", "…", "C", "NM", "(NA)", ":", "Holiday", "#DIV/0!"],
)
def test_codes_for_a_missing_value(read, code):
    check(read(plain(values=[code, *VALUES[1:-1], code])), DAYS[1:-1], VALUES[1:-1])
    assert "Skipped 2 rows" in read.warnings


def test_a_price_that_only_looks_like_a_code_stays(read):
    values = [-99.99, -120.5, *VALUES[2:]]
    check(read(plain(values=values)), DAYS, values)


def test_flags_lakhs_and_commented_rows(read):
    facts = '"";KEY.1;KEY.1_FLAGS\nunit;USD;\nsource;made up;\nfrequency;daily;\nreleased;yes;\n'
    rows = table("", DAYS, lambda d, v: f"{d:%F};{v};{'estimated' * (d.day == 2)}")
    check(read(facts + rows, column="KEY.1"), DAYS)
    check(read(plain().replace("\n2019-12-02,", "\n#2019-12-01,1\n2019-12-02,")), DAYS)
    check(read(plain(DAYS[:2], ['"12,34,567.5"', '"99,999"'])), DAYS[:2], [1234567.5, 99999])
    with pytest.raises(vk.InputError, match="needs quotes"):
        read(
            "Date,Open,Close,Note\n2020-01-02,1,234.5,6.5,up\n" + "2020-01-03,5.5,6.5,up\n" * 3,
            column="Close",
        )


def test_turnover_is_not_a_price(read):
    volumes = np.random.default_rng(0).integers(500, 5000, 40)
    rows = [f"{n},{n * v:.2f}" for n, v in zip(volumes, VALUES, strict=True)]
    with pytest.raises(vk.InputError, match="option column"):
        read(plain(values=rows, heading="Date,Volume,Value"))
    rows = [f"{n},{v}" for n, v in zip(volumes, VALUES, strict=True)]
    check(read(plain(values=rows, heading="Date,Volume,Value")), DAYS)


@pytest.mark.parametrize(
    "second",
    [
        "\nEqual weights\n" + table("Date,Close", MONTHS, "{:%Y%m},{}".format, VALUES + 1),
        "\nAnnual\nDate,Close\n2018,1.5\n2019,2.5\n",
        "Date,Brent\n201901,70.5\n201902,71.5\n",
    ],
)
def test_a_second_table_is_left_and_announced(read, second):
    check(read(table("Date,Close", MONTHS, "{:%Y%m},{}".format) + second), MONTHS)
    assert "another table begins" in read.warnings


def test_pages_of_one_table_are_joined(read):
    check(read(plain(DAYS[:20], VALUES[:20]) + plain(DAYS[20:], VALUES[20:])), DAYS)


@pytest.mark.parametrize("heading", ["Date,A,Date,B", "Date,A,Date.1,B"])
def test_series_side_by_side_keep_their_own_dates(read, heading):
    later = DAYS.shift(3, "B")
    rows = [f"{v},{d:%F},{v + 1:.2f}" for v, d in zip(VALUES, later, strict=True)]
    check(read(plain(values=rows, heading=heading), column="A"), DAYS)
    check(read(plain(values=rows, heading=heading), column="B"), later, np.round(VALUES + 1, 2))
    with pytest.raises(vk.InputError, match="date_column"):
        read(plain(values=rows, heading="Date,A,When,B"), column="B")


@pytest.mark.parametrize("heading", ["symbol", "what"])
@pytest.mark.parametrize("labels", [("AAA", "CL=F"), ("10001", "10002")])
@pytest.mark.parametrize("shift", ["0s", "17s", "20D"])
@pytest.mark.parametrize("duplicates", ["raise", "last"])
def test_several_series_in_rows_are_recognized(read, heading, labels, shift, duplicates):
    stamps = BARS if shift == "17s" else DAYS
    other = stamps + pd.Timedelta(shift)
    content = table(f"{heading},time,price", stamps, lambda d, v: f"{labels[0]},{d},{v}")
    content += table("", other, lambda d, v: f"{labels[1]},{d},{v}", 8 * VALUES)
    with pytest.raises(
        vk.InputError, match=f"'{heading}': {labels[0]}, {labels[1]}. Set the option select"
    ):
        read(content, duplicates=duplicates)
    check(read(content, select=f"{heading}={labels[0]}"), stamps)
    check(read(content, select=labels[1]), other, 8 * VALUES)
    with pytest.raises(vk.InputError, match="Unknown series"):
        read(content, select="ZZZ")


def test_two_labels_may_be_needed_and_some_mean_nothing(read):
    parts = [(c, i, VALUES + k) for k, (c, i) in enumerate((c, i) for c in "XY" for i in "ab")]
    content = "country,item,date,value" + "".join(
        table("", DAYS, lambda d, v, c=c, i=i: f"{c},{i},{d:%F},{v}", values)
        for c, i, values in parts
    )
    with pytest.raises(vk.InputError, match="'country=Y; item=a'"):
        read(content, select="country=Y")
    check(read(content, select="country=Y; item=a"), DAYS, VALUES + 2)
    check(read(content, select={"country": "X", "item": "b"}), DAYS, VALUES + 1)
    check(read(table("Date,Weekday,Close", DAYS, "{0:%F},{0:%a},{1}".format)), DAYS)
    check(read(table("Date,Contract,Close", DAYS, "{0:%F},CL{0:%m},{1}".format)), DAYS)


@pytest.mark.parametrize(
    ("heading", "label"),
    [
        ("Recession Indicator", lambda i: i // 3 % 2),
        ("Production", lambda i: 12 + i % 2),
        ("Currency", lambda i: "usd" if i == 7 else "USD"),
        ("Symbol", lambda i: "N/A" if i == 7 else "CL"),
    ],
)
def test_a_further_column_does_not_make_several_series(read, heading, label):
    check(
        read(
            plain(
                values=[f"{v},{label(i)}" for i, v in enumerate(VALUES)],
                heading=f"Date,Price,{heading}",
            )
        ),
        DAYS,
    )
    assert not read.warnings


def test_contracts_named_by_month_are_series_and_all_overrules_a_label(read):
    content = table("Date,Contract,Settle", DAYS, "{0:%F},Jun-21,{1}\n{0:%F},Dec-21,{1}1".format)
    with pytest.raises(vk.InputError, match="'Contract': Jun-21, Dec-21"):
        read(content, duplicates="last")
    content = table("Date,Symbol,Close", DAYS, lambda d, v: f"{d:%F},S{d.day % 2},{v}")
    with pytest.raises(vk.InputError, match="set it to 'all'"):
        read(content)
    check(read(content, select="all"), DAYS)


def test_numbers_that_are_dates_under_any_heading(read):
    content = table("stamp_id,ret", MONTHS[::-1], "{:%Y%m},{}".format, VALUES[::-1])
    with pytest.raises(vk.InputError, match="date_column to 1"):
        read(content, vk.read_returns, column="ret")
    check(read(content, vk.read_returns, date_column=1), MONTHS)
    check(read(table("Date,p", MONTHS, "{:%y%m%d},{}".format), date_order="ymd"), MONTHS)
    with pytest.raises(vk.InputError, match="date_order"):
        read(table("Date,p", MONTHS[8:32], "{:%y%m%d},{}".format, VALUES[:24]))
    mixed = table("time,p", DAYS, lambda d, v: f"{epoch('ms' if d.year < 2020 else 'us')(d)},{v}")
    check(read(mixed), DAYS)
    weeks = table("Year,Week,Return", range(40), lambda i, v: f"{2019 + i // 20},{i % 20 + 1},{v}")
    assert read(weeks, vk.read_returns).tolist() == list(VALUES)


def zipped(**files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def workbook(stretch=0):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    for row in [("Date", "Close"), *zip(DAYS, VALUES, strict=True)]:
        book.active.append(row)
    for row in range(1, stretch):
        book.active.cell(row, 16_384).number_format = "0.0"
    book.save(buffer)
    return buffer.getvalue()


@pytest.mark.parametrize(
    "pack",
    [gzip.compress, bz2.compress, lzma.compress, lambda b: zipped(a=b, **{"__MACOSX/._a": ""})],
)
def test_an_archive_of_one_file(read, pack):
    for content in (plain().encode(), plain().encode("utf-16"), workbook()):
        check(read(pack(content), name="download"), DAYS)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (zipped(a=plain(), b=plain()), r"2 files \(a, b\)"),
        (zipped(mimetype="x", content="y"), "ods"),
        ('<?xml version="1.0"?><rows/>', "XML.*Save it as CSV"),
        ('{"prices": [1, 2]}', "JSON"),
        (gzip.compress(plain().encode())[:-20], "compressed file"),
    ],
)
def test_other_formats_are_named(read, content, message):
    with pytest.raises(vk.InputError, match=message):
        read(content)


def test_limits_are_met_before_the_rows_are_parsed(read, monkeypatch):
    seen, usual = [], formats._text_rows
    monkeypatch.setattr(formats, "_text_rows", lambda *a: (seen.append(r) or r for r in usual(*a)))
    content = plain(pd.date_range("1990", periods=5001), np.arange(5001) + 0.5)
    monkeypatch.setattr(limits, "FILE_ROWS", 5000)
    with pytest.raises(vk.InputError, match="more than 5,000 rows"):
        read(content)
    assert max(line for line, _ in seen) <= 300
    monkeypatch.setattr(limits, "FILE_ROWS", 5001)
    assert len(read(content)) == 5001
    with pytest.raises(vk.InputError, match="line 1 has over"):
        read("1," * limits.LINE_LENGTH)
    monkeypatch.setattr(limits, "FILE_BYTES", 50_000)
    for pack in (gzip.compress, lambda b: zipped(a=b)):
        with pytest.raises(vk.InputError, match="the limit is"):
            read(pack(content.encode()))


def test_a_sheet_that_formatting_has_stretched_takes_little_memory(read):
    content = workbook(stretch=1500)
    tracemalloc.start()
    try:
        check(read(content), DAYS)
        assert tracemalloc.get_traced_memory()[1] < 1500 * 16_384 * 8 / 4
    finally:
        tracemalloc.stop()


def wells(heading, *rows):
    return table(
        heading,
        DAYS[:12],
        lambda d, row: row.format(d, d - pd.Timedelta(days=99)),
        (rows * 12)[:12],
    )


def test_pads_that_open_with_a_hash_or_are_missing(read):
    found = read(
        wells("Pad,Date", *(f"{pad},{{0:%F}}" for pad in ["#1", "A", "N/A", "…", "-99.99", "B"])),
        vk.read_wells,
    )
    assert found["pad"].tolist() == ["#1", "A", "B"] * 2
    assert "left out 6 wells" in read.warnings


def test_the_spud_date_is_taken_however_few_there_are(read):
    content = wells("Pad,Permit Date,Spud Date", "A,{1:%F},", "B,{1:%F},", "C,{1:%F},{0:%F}")
    assert read(content, vk.read_wells)["date"].tolist() == list(DAYS[2:12:3])
    with pytest.raises(vk.InputError, match="date_column"):
        read(content.replace("Spud", "Begun"), vk.read_wells)


def test_only_alaskan_names_are_read_the_alaskan_way(read):
    content = wells("Well Name,Date", "OAK 11-20H,{0:%F}", "ELM 11-21,{0:%F}")
    for foreign in (content, wells("Well Name,Date,State", "COLVILLE 11-1H,{0:%F},ND")):
        with pytest.raises(vk.InputError, match="pad_column to 'alaska'"):
            read(foreign, vk.read_wells)
    for found in (
        read(content, vk.read_wells, pad_column="alaska"),
        read(content.replace("OAK", "PRUDHOE BAY UNIT").replace("ELM", "PBU"), vk.read_wells),
    ):
        assert set(found["pad"]) == {"11"}


def quotes(heading, kinds, expiry="2020-03-17", prices=(3.1, 2.2, 1.4, 0.9)):
    rows = zip((58, 60, 62, 64), kinds * 4, prices, strict=False)
    lines = [f"2020-01-14,{expiry},{strike},{kind},{price},61.2\n" for strike, kind, price in rows]
    return f"date,expiry,strike,{heading},price,forward\n" + "".join(lines)


@pytest.mark.parametrize(
    ("heading", "kinds"),
    [
        ("Call/Put", ["P", "C"]),
        ("x", ["Put", "Call"]),
        ("is_call", ["0", "1"]),
        ("x", ["WTI 58 Put", "BTC-17MAR20-60-C"]),
        ("code", ["USO200317P0058", "USO200317C0060"]),
    ],
)
def test_a_put_is_not_a_call(read, heading, kinds):
    assert read(quotes(heading, kinds), vk.read_quotes)["kind"].tolist() == ["put", "call"] * 2


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (quotes("x", ["y"], prices=(0.9, 1.4, 2.2, 3.1)), "as those of puts do"),
        (quotes("kind", ["C"], "Mar 2020"), "under 'expiry' has no day"),
        (quotes("kind", ["C"], "202003"), "under 'expiry' has no day"),
        (
            quotes("kind", ["C"]).replace("date,", "").replace("2020-01-14,", ""),
            "no column for date",
        ),
        ("strike,type,premium\n58,C,3.1\n", "date, expiry, strike, price and forward"),
        (
            quotes("root", ["CL"]) + quotes("root", ["BZ"]).partition("\n")[2],
            "several series.*CL, BZ",
        ),
    ],
)
def test_quotes_that_would_be_misread_are_refused(read, content, message):
    with pytest.raises(vk.InputError, match=message):
        read(content, vk.read_quotes)


NAMES = ["Aa, Bb", "Cc, Dd", "Ee, Ff"]
QUOTED = [f'"{name}"' for name in NAMES]


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (NAMES, NAMES),
        (QUOTED, NAMES),
        (["Last, First", *NAMES], NAMES),
        (["Students", *NAMES], NAMES),
        (["Econ 410", *NAMES], NAMES),
        (["# exported today", "Class list:", "A B", "C D"], ["A B", "C D"]),
        (["Surname,First name,Group", *(f"{name},1" for name in NAMES)], NAMES),
        (["#,Name", *(f"{i},{name}" for i, name in enumerate(QUOTED))], NAMES),
        (["#Name", "#1 Aa", "Bb"], ["#1 Aa", "Bb"]),
        (
            [
                "Student,Quiz",
                ",Manual Posting",
                "  Points Possible,10",
                *(f"{q},9" for q in QUOTED),
            ],
            NAMES,
        ),
        (["id", "7", "id", "8"], ["7", "8"]),
        (["Name,Role", "Aa,Student", "Bb,Student"], ["Aa", "Bb"]),
        ([*NAMES, "Student, Test", "Gg"], [*NAMES, "Student, Test", "Gg"]),
        (["abc123", "jd45", "mk77"], ["abc123", "jd45", "mk77"]),
    ],
)
def test_a_roster_holds_its_students_and_nothing_else(read, lines, expected):
    assert read("\n".join(lines), read_roster) == expected


def test_a_student_cannot_be_named_as_a_column(read):
    with pytest.raises(vk.InputError, match="plain list"):
        read("\n".join(NAMES), read_roster, column="Aa")
