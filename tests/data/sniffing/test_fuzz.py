"""A damaged file gives a result or an InputError. VOLKIT_FUZZ sets the mutations of each sample."""

import gzip
import io
import os
import random
import zipfile
from contextlib import suppress

import pandas as pd
import pytest
import xlwt

import volkit as vk
from volkit.data.roster import read_roster
from volkit.errors import collected

ROUNDS = int(os.environ.get("VOLKIT_FUZZ", "40"))
DAYS = pd.bdate_range("2020-03-09", periods=9)
FRAME = pd.DataFrame({"Date": DAYS, "Close": [50.25 + i for i in range(9)], "Note": "a"})


def lines(heading, row):
    return "\n".join(
        [heading, *(row.format(d, 50.25 + i, i % 2) for i, d in enumerate(DAYS))]
    ).encode()


def written(write):
    buffer = io.BytesIO()
    write(buffer)
    return buffer.getvalue()


def old_workbook(buffer):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Data")
    for i, day in enumerate(DAYS):
        sheet.write(i, 0, day, xlwt.easyxf(num_format_str="M/D/YY"))
        sheet.write(i, 1, 50.25 + i)
    book.save(buffer)


SERIES = (vk.read_prices, vk.read_returns, vk.read_realized)
SAMPLES = {
    "plain": (lines("A title\n\nDate,Open,Close,Volume", "{0:%F},{1},{1},{2}"), SERIES),
    "european": (lines("Datum;Kurs;Status", '{0:%d.%m.%Y};"1.0{2}0,5";P'), SERIES),
    "long": (lines("symbol,time,price", "S{2},{0:%FT10:00:00Z},{1}"), SERIES),
    "parts": (lines("Year,Month,Day,Time,Value", "{0:%Y,%m,%d},93{2},{1}"), SERIES),
    "tables": (lines(",a", "2019{0:%d},{1}") + b"\n\nAnnual\n,a\n2019,4.5\n", SERIES),
    "counts": (lines("date\tp", "4390{2}\t{1}") + b"\n158400000{2}\t3", SERIES),
    "words": (lines("Date  Last", "{0:%b %d, %y}  ${1}"), SERIES),
    "undated": (lines("t,ret", "{0:%d},-1.{2}5"), (vk.read_returns,)),
    "wells": (
        lines("Well Name,Field,Spud Date,Depth,Sidetrack", "KRU 3N-1{2}A,X,{0:%m/%d/%Y},{1},no"),
        (vk.read_wells,),
    ),
    "quotes": (
        lines("date,expiry,strike,type,price,forward,root", "{0:%F},2020-06-17,6{2},C,2.5,{1},CL"),
        (vk.read_quotes,),
    ),
    "roster": (lines("Student,ID\nPoints Possible,", '"A{0:%d}, B",{0:%d}'), (read_roster,)),
    "gz": (gzip.compress(lines("Date,p", "{0:%F},{1}"), mtime=0), SERIES[:1]),
    "xlsx": (
        written(lambda b: FRAME.to_excel(b, engine="openpyxl")),
        (vk.read_prices, read_roster),
    ),
    "xls": (written(old_workbook), SERIES[:1]),
    "parquet": (written(FRAME.to_parquet), (vk.read_prices, read_roster)),
    "stata": (written(lambda b: FRAME.to_stata(b, time_stamp=DAYS[0], version=117)), SERIES[:1]),
}
PIECES = [
    *',;\t|"#-/.:%(=',
    " ",
    "\n",
    "\r",
    "\0",
    "\ufeff",
    "é",
    "²",
    "٣",
    "年",
    "…",
    "N/A",
    "1e999",
]
PIECES += [
    "-99.99",
    "0",
    "2020",
    "202013",
    "9" * 25,
    "31/02/2020",
    "Jan",
    "Q5",
    "Date",
    "25:61",
    "Z",
]
OPTIONS = [{}] * 6 + [{"date_order": "ymd"}, {"decimal": ","}, {"date_column": 2}, {"select": "S1"}]
OPTIONS += [{"date_origin": "stata"}, {"encoding": "utf-16"}, {"select": "1=a;x"}]


def mutated(content, rng):
    if content.startswith(b"PK") and rng.random() < 0.8:  # else only the checksum is tested
        with zipfile.ZipFile(io.BytesIO(content)) as old:
            parts = {name: old.read(name) for name in old.namelist()}
        sheet = "xl/worksheets/sheet1.xml"
        parts[sheet] = mutated(parts[sheet], rng)
        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w") as new:
            for name, part in parts.items():
                new.writestr(name, part)
        return buffer.getvalue()
    if b"\0" in content and rng.random() < 0.8:  # a binary format breaks at once if bytes shift
        at = rng.randrange(len(content))
        return content[:at] + rng.randbytes(1) + content[at + 1 :]
    for _ in range(rng.choice([1, 1, 2, 5])):
        at, rows = rng.randrange(len(content) + 1), content.split(b"\n")
        piece, row = rng.choice(PIECES).encode(), rng.randrange(len(rows))
        token = rng.choice(rows[row].replace(b";", b",").split(b",")) or b","
        content = rng.choice(
            [
                content[:at] + piece + content[at:],
                content[:at] + piece + content[at + len(piece) :],
                content[:at] + rng.randbytes(1) + content[at + 1 :],
                content[:at] + content[at + rng.randrange(12) :],
                content[:at],
                content.replace(token, piece),
                content.replace(rng.choice(PIECES).encode(), piece),
                b"\n".join(rows[:row] + rows[row + 1 :]),
                b"\n".join([*rows[:row], rng.choice(rows), *rows[row:]]),
            ]
        )
    return content


@pytest.mark.parametrize("name", SAMPLES)
def test_a_mutated_file_gives_a_result_or_an_input_error(name, tmp_path):
    (content, readers), file, results = SAMPLES[name], tmp_path / "file", 0
    for seed in range(ROUNDS):
        rng = random.Random(f"{name} {seed}")
        file.write_bytes(mutated(content, rng))
        reader = rng.choice(readers)
        options = {} if reader is read_roster else rng.choice(OPTIONS)
        try:
            with collected(), suppress(vk.InputError):
                results += len(reader(file, **options)) > 0
        except Exception as error:
            error.add_note(
                f"seed {seed}, {reader.__name__}, {options}: {file.read_bytes()[:600]!r}"
            )
            raise
    assert results, "every mutation was refused, so few paths were tried"
