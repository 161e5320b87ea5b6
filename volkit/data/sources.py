"""Any supported file as numbered rows of text. The format is told from the content."""

import codecs
import csv
import io
import itertools
import operator
import re
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from volkit import limits
from volkit.data.dates import is_date
from volkit.errors import InputError, warn

Row: TypeAlias = tuple[int, list[str]]

PREVIEW_ROWS = 300
DELIMITERS = ("\t", ";", "|", ",", "  ", " ")
_CHUNK = 100_000


@dataclass(frozen=True)
class Columns:
    """Whole columns of text, with each row's line number and its count of filled cells."""

    lines: np.ndarray
    widths: np.ndarray
    cells: list[pa.Array]


@dataclass
class Source:
    """One way to see a file as rows: a sheet, or the text split at one delimiter."""

    rows: Callable[[], Iterator[Row]]
    delimiter: str = ""
    sheet: str = ""

    @cached_property
    def preview(self) -> list[Row]:
        """The first rows that are not empty, with trailing empty cells cut."""
        rows = ((line, _trimmed(cells)) for line, cells in self.rows())
        return list(itertools.islice((row for row in rows if row[1]), PREVIEW_ROWS))

    def columns(self, first_line: int, wanted: list[int]) -> Columns:
        """The wanted columns from `first_line` on, without empty rows and comments."""
        rows = (row for row in self.rows() if row[0] >= first_line)
        # The extra 0 makes `pick` give a tuple even for one column.
        pick, needed, chunks, total = operator.itemgetter(*wanted, 0), max(wanted) + 1, [], 0
        # Chunks keep the Python strings of a long file from all being alive at once.
        while True:
            lines, widths, seen = [], [], 0
            picked = []
            for line, cells in itertools.islice(rows, _CHUNK):
                seen += 1
                if not (cells and cells[-1].strip()):
                    cells = _trimmed(cells)
                if cells and not (cells[0][:1] in "#/" and is_comment(cells[0])):
                    lines.append(line)
                    widths.append(len(cells))
                    if len(cells) < needed:
                        cells += [""] * needed
                    picked.append(pick(cells))
            columns = ([row[i] for row in picked] for i in range(len(wanted)))
            text = [pc.utf8_trim_whitespace(pa.array(c, pa.large_string())) for c in columns]
            chunks.append((np.array(lines, np.int32), np.array(widths, np.int32), text))
            total += seen
            _check_rows(total)
            if seen < _CHUNK:
                break
        all_lines, all_widths, texts = zip(*chunks, strict=True)
        joined = [pa.concat_arrays(list(parts)) for parts in zip(*texts, strict=True)]
        return Columns(np.concatenate(all_lines), np.concatenate(all_widths), joined)


class _TableSource(Source):
    """A typed table, seen as a header on line 1 and then its rows."""

    def __init__(self, table: pa.Table) -> None:
        self.table = table
        super().__init__(self._head)

    def _head(self) -> Iterator[Row]:
        yield 1, [re.sub(r"^__index_level_\d+__$", "", n) for n in self.table.column_names]
        head = [_as_text(column[:PREVIEW_ROWS]).to_pylist() for column in self.table.columns]
        yield from enumerate(map(list, zip(*head, strict=True)), 2)

    def columns(self, first_line: int, wanted: list[int]) -> Columns:
        lines = np.arange(first_line, len(self.table) + 2)
        cells = [_as_text(self.table.column(i)[first_line - 2 :]) for i in wanted]
        return Columns(lines, np.ones(len(lines), np.int32), cells)


def _as_text(column: pa.ChunkedArray) -> pa.Array:
    try:
        text = pc.cast(column, pa.large_string()).combine_chunks()
    except pa.ArrowException:  # lists and the like are neither dates nor numbers
        return pa.array([""] * len(column), pa.large_string())
    return pc.utf8_trim_whitespace(text.fill_null(""))


def is_comment(cell: str) -> bool:
    return cell.startswith(("#", "//")) and not cell.upper().startswith("#N")


def _trimmed(cells: list[str]) -> list[str]:
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _check_rows(count: int) -> None:
    if count > limits.FILE_ROWS:
        raise InputError(f"The file has more than {limits.FILE_ROWS:,} rows, which is the limit.")


def _check_size(path: Path, size: int) -> None:
    if size > limits.FILE_BYTES:
        raise InputError(
            f"{path.name} holds {size / 2**30:.1f} GiB; the limit is "
            f"{limits.FILE_BYTES / 2**30:g} GiB. Cut it to the dates or columns that you need."
        )


@contextmanager
def _reading(path: Path, kind: str) -> Iterator[None]:
    """Turn whatever a library raises on a damaged file into one clear error."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        raise InputError(f"{path.name} cannot be read as {kind}: {error}") from None


def open_sources(path: Path, encoding: str | None) -> list[Source]:
    """Every plausible way to see the file as rows."""
    try:
        if not path.is_file():
            raise InputError(
                f"{path} is a folder." if path.is_dir() else f"There is no file {path}."
            )
        _check_size(path, path.stat().st_size)
        with path.open("rb") as file:
            head = file.read(4096)
    except OSError as error:
        raise InputError(f"Cannot open {path}: {error.strerror}.") from None
    if not head.strip():
        raise InputError(f"{path.name} is empty.")
    if head.startswith(b"PK\x03\x04"):
        with _reading(path, "an Excel workbook (if it is a zip archive, unpack it)"):
            with zipfile.ZipFile(path) as archive:
                _check_size(path, sum(member.file_size for member in archive.infolist()))
            return _sheets(_xlsx_cells(path))
    if head.startswith(b"\xd0\xcf\x11\xe0"):
        with _reading(path, "an Excel workbook"):
            return _sheets(_xls_cells(path))
    if head.startswith(b"PAR1"):
        with _reading(path, "Parquet"):
            return [_parquet(path)]
    if head.startswith(b"<stata_dta>") or path.suffix.lower() == ".dta":
        with _reading(path, "a Stata file"):
            table = pa.Table.from_pandas(pd.read_stata(path), preserve_index=False)
            return [_TableSource(table)]
    if head.startswith(b"\x1f\x8b"):
        raise InputError(f"{path.name} is compressed. Unpack it first.")
    if is_web_page(head):
        raise InputError(f"{path.name} is a web page, not data. The download may have failed.")
    encoding = encoding or _detect_encoding(path, head)
    return [Source(partial(_text_rows, path, encoding, d), delimiter=d) for d in DELIMITERS]


def is_web_page(head: bytes) -> bool:
    return bool(re.match(rb"(?is)(\xef\xbb\xbf)?\s*<(!doctype|html|head|body|\?xml|!--)", head))


def _parquet(path: Path) -> Source:
    from pyarrow import parquet

    with parquet.ParquetFile(path) as file:
        _check_rows(file.metadata.num_rows)
        return _TableSource(file.read())


def _xlsx_cells(path: Path) -> dict[str, list[Any]]:
    import openpyxl

    with path.open("rb") as file, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of styles and other things that hold no data
        sheets = openpyxl.load_workbook(file, read_only=True, data_only=True).worksheets
        for sheet in sheets:
            sheet.reset_dimensions()  # some writers state them wrongly
        return {sheet.title: list(sheet.iter_rows(values_only=True)) for sheet in sheets}


def _xls_cells(path: Path) -> dict[str, list[Any]]:
    import xlrd

    book = xlrd.open_workbook(file_contents=path.read_bytes(), logfile=io.StringIO())

    def value(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_DATE:
            moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
            return moment.time() if cell.value < 1 else moment
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    return {sheet.name: [list(map(value, row)) for row in sheet] for sheet in book.sheets()}


def _sheets(sheets: dict[str, list[Any]]) -> list[Source]:
    def text(value: Any) -> str:
        if isinstance(value, float) and value.is_integer():
            return str(int(value))
        return "" if value is None else str(value)

    def rows(cells: list[Any]) -> Iterator[Row]:
        return ((line, list(map(text, values))) for line, values in enumerate(cells, 1))

    return [Source(partial(rows, cells), sheet=name) for name, cells in sheets.items()]


def warn_if_garbled(path: Path, encoding: str | None, names: Iterable[str]) -> None:
    """Names, unlike numbers, depend on which code page was guessed."""
    accented = next((name for name in names if not name.isascii()), None)
    if accented and not encoding and path.suffix.lower() in (".csv", ".tsv", ".txt", ""):
        with path.open("rb") as file:
            guess = _detect_encoding(path, file.read(4096))
        if not guess.startswith("utf"):
            warn(
                f"{path.name} is not Unicode, and was read as {guess}. If {accented!r} "
                "is wrong, set the option encoding."
            )


def _detect_encoding(path: Path, head: bytes) -> str:
    if head.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) < len(head) / 40:
        return "utf-16-be" if even > odd else "utf-16-le"
    if 0 in head.rstrip(b"\0"):
        raise InputError(f"{path.name} is not text, Excel, Parquet or Stata. Save it as CSV.")
    # Digits and separators are the same in all Windows code pages, so a wrong guess among
    # them can garble a heading but not a number.
    for encoding in ("utf-8-sig", "cp1252"):
        try:
            with path.open(encoding=encoding) as file:
                while file.read(2**20):
                    pass
        except UnicodeDecodeError:
            continue
        return encoding
    return "latin-1"


def _text_rows(path: Path, encoding: str, delimiter: str) -> Iterator[Row]:
    kind = f"{encoding} text (see the option encoding)"
    with _reading(path, kind), path.open(encoding=encoding) as file:
        lines = enumerate(file, 1)
        for line, text in lines:
            text = text.strip("\n\ufeff\x1a\0")
            if delimiter == "  ":
                yield line, re.split(r"\s{2,}", text.strip())
            elif '"' not in text:
                yield line, text.split(None if delimiter == " " else delimiter)
            else:
                for number, record in _records(line, text, lines, delimiter):
                    yield number, _quoted_cells(record, delimiter)


def _records(
    line: int, text: str, following: Iterator[tuple[int, str]], delimiter: str
) -> list[tuple[int, str]]:
    """Join the lines of a quoted cell. A stray quote may not swallow the rows after it."""
    taken = [(line, text)]
    if text.count('"') % 2 and re.search(f'(^|[{delimiter}])"[^"]*$', text.replace('""', "")):
        for number, more in itertools.islice(following, 20):
            taken.append((number, more.rstrip("\n")))
            if any(map(is_date, more.replace('"', "").split(delimiter)[:1])):
                break
            if more.count('"') % 2:
                return [(line, " ".join(part for _, part in taken))]
    return taken


def _quoted_cells(text: str, delimiter: str) -> list[str]:
    cells = next(csv.reader([text[:100_000]], delimiter=delimiter, skipinitialspace=True), [])
    return [cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell for cell in cells]
