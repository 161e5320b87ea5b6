"""Finding the table in a file: its sheet or delimiter, its headings, and what each column holds."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from volkit.data import advice
from volkit.data.sniffing.across import turned
from volkit.data.sniffing.dates import is_clock, is_coded_date, is_date, is_year
from volkit.data.sniffing.formats import open_sources
from volkit.data.sniffing.numbers import decimal_marks, is_missing, is_number
from volkit.data.sniffing.rows import Row, Source, is_comment, is_remark
from volkit.data.sniffing.serials import is_count, is_serial
from volkit.errors import InputError, one_of

PARTS = {
    "year": [
        "year",
        "yr",
        "yyyy",
        "jahr",
        "año",
        "ano",
        "anno",
        "année",
        "год",
        "年",
        "년",
        "연도",
    ],
    "quarter": ["quarter", "qtr"],
    "month": [
        "month",
        "mon",
        "mth",
        "mo",
        "mm",
        "period",
        "monat",
        "mes",
        "mese",
        "mois",
        "месяц",
        "月",
        "월",
    ],
    "day": ["day", "dd", "dy", "date", "tag", "dia", "giorno", "jour", "день", "日", "일"],
    "hour": ["hour", "hr", "hh", "stunde", "heure"],
    "minute": ["minute", "min", "mi"],
    "second": ["second", "sec", "ss"],
    "time": ["time", "hhmm", "hhmmss", "uhrzeit", "zeit", "hora", "время", "时间", "時刻", "시간"],
}
_DATE_WORDS = re.compile(
    unicodedata.normalize(
        "NFKD",
        "dat(e|um|a$|o$)|day|time|period|fecha|jour|giorno|^dia$|дата|日付|日期|年月|날짜|일자|epoch|"
        "^(ts|unix|yyyymm|yearmonth|ym|m?caldt|dt|asof|yy)$",
    )
)
MAX_LISTED = 40


class NoTableError(InputError):
    """No reading of the file has rows with what the reader needs."""


def key(heading: str) -> str:
    """A heading without case, accents, punctuation or a bracketed unit."""
    text = unicodedata.normalize("NFKD", re.sub(r"(?<=\S)\s*[(\[].*[)\]]", "", heading))
    return "".join(letter for letter in text.casefold() if letter.isalnum())


_CALENDAR_PARTS = {key(name) for part in ("year", "quarter", "month") for name in PARTS[part]}


@dataclass(frozen=True)
class Layout:
    """Where the table lies. `rows` are its first rows, and `headings` one list per column."""

    name: str
    source: Source
    rows: list[Row]
    headings: list[list[str]]
    date_columns: list[int]
    serial: bool  # whether the dates are bare numbers
    flaw: str = ""  # raised only if this reading of the file is the one chosen

    def place(self, line: int) -> str:
        sheet = f", sheet {self.source.sheet!r}" if self.source.sheet else ""
        return f"{self.name}{sheet}, line {line:,}"

    def title(self, column: int) -> str:
        return " ".join(self.headings[column]) or f"column {column + 1}"

    def sample(self, column: int) -> list[str]:
        """The column's first cells, without the gaps."""
        cells = (cells[column] for _, cells in self.rows if column < len(cells))
        return [cell for cell in cells if not is_missing(cell)]

    def holding(self, test: Callable[[str], bool]) -> list[int]:
        """The columns, other than the dates, in which most cells pass the test."""
        others = (i for i in range(len(self.headings)) if i not in self.date_columns)
        return [i for i in others if 2 * sum(map(test, self.sample(i))) > len(self.sample(i))]

    def called(self, names: Sequence[str], among: Sequence[int]) -> list[int]:
        wanted = {key(name) for name in names}
        return [i for i in among if wanted & set(map(key, [*self.headings[i], self.title(i)]))]

    def find(self, column: str | int, option: str) -> int:
        """The column that a user named by heading, or by number from 1."""
        every = range(len(self.headings))
        exact = [i for i in every if self.title(i).casefold() == str(column).strip().casefold()]
        found = exact or (self.called([str(column)], every) if key(str(column)) else [])
        if not found and str(column).isdecimal() and 1 <= int(column) <= len(every):
            return int(column) - 1
        if not found:
            try:
                one_of(f"{option} in {self.name}:", column, map(self.title, every))
            except InputError as error:
                raise InputError(f"{error}{self._encoding_hint()}") from None
        if len(found) > 1:
            raise self.undecided(found, f"is {column!r}", option)
        return found[0]

    def locate(self, named: str | int | None, usual: Sequence[str], option: str) -> int | None:
        """The column that the user named, else the one with a usual heading, else None."""
        if named is not None:
            return self.find(named, option)
        found = self.called(usual, range(len(self.headings)))
        if len(found) > 1:
            raise self.undecided(found, f"is the {usual[0]}", option)
        return next(iter(found), None)

    def undecided(self, columns: Sequence[int], question: str, option: str) -> InputError:
        listed = ", ".join(f"{self.title(i)!r} ({i + 1})" for i in columns[:MAX_LISTED])
        more = f", and {len(columns) - MAX_LISTED:,} more" * (len(columns) > MAX_LISTED)
        return InputError(
            f"{self.place(self.rows[0][0])}: cannot tell which column {question}: {listed}{more}."
            + advice.advise(
                f" Set {advice.option(option)} to its heading or its number.{self._encoding_hint()}"
            )
        )

    def _encoding_hint(self) -> str:
        guess = self.source.guessed_encoding
        if not guess or all(map(str.isascii, map(self.title, range(len(self.headings))))):
            return ""
        return (
            f" The file was read as {guess}. If these headings are garbled, set "
            f"{advice.option('encoding')}, such as to 'gbk', 'shift_jis', 'cp949' or 'cp1251'."
        )

    def clock_column(self) -> int | None:
        """A column of times of day that goes with the dates."""
        return next(iter(self.holding(is_clock)), None)

    def usual_decimal_mark(self) -> str | None:
        """The decimal mark that the file's other numbers, or else its delimiter, point to."""
        cells = [cell for i in self.holding(is_number) for cell in self.sample(i)]
        shown = {marks.pop() for marks in map(decimal_marks, cells) if len(marks) == 1}
        if len(shown) == 1:
            return shown.pop()
        commas = any("," in cell for cell in cells)
        return None if commas or self.source.delimiter == ";" else "."


def find_layout(
    path: Path,
    sheet: str | None,
    encoding: str | None,
    need_dates: bool,
    need_numbers: bool,
    date_column: str | int | None = None,
    counted_dates: bool = False,
) -> Layout:
    """The table in a file: the reading of it in which the most rows hold a date and a number."""
    sources = open_sources(path, encoding)
    if sheet is not None:
        if not sources[0].sheet:
            raise InputError(f"{path.name} is not a workbook, so it has no sheet {sheet!r}.")
        chosen = one_of("sheet", sheet, [source.sheet for source in sources])
        sources = [source for source in sources if source.sheet == chosen]

    def readings(test: Callable[[str], bool] | None, among: Iterable[Source]) -> list[Layout]:
        found = (_layout(path.name, s, test, need_numbers, date_column) for s in among)
        return [layout for layout in found if layout]

    layouts: list[Layout] = []
    longest = 0
    for test in (is_date, is_coded_date, is_count if counted_dates else is_serial, is_year):
        # A date or two in a title must not hide a long table whose dates are bare numbers.
        if longest > 2:
            break
        others = readings(test, sources)
        if (length := _most_rows(others)) > 2 * longest:
            layouts, longest = others, length
    if not layouts and need_numbers:
        layouts = readings(is_date, filter(None, map(turned, sources)))
    if not layouts and not need_dates:
        layouts = readings(None, sources)
    longest = _most_rows(layouts)
    if full := [layout for layout in layouts if 2 * len(layout.rows) > longest]:
        if len(full) > 1 and full[0].source.sheet:
            names = ", ".join(repr(layout.source.sheet) for layout in full)
            raise InputError(
                f"{path.name} has data on the sheets {names}."
                + advice.advise(f" Set {advice.option('sheet')}.")
            )
        if full[0].flaw:
            raise InputError(full[0].flaw)
        return full[0]
    first = next((cells for source in sources for _, cells in source.preview), [])
    wanted = " and ".join(["a date"] * need_dates + ["a number"] * need_numbers)
    guess = sources[0].guessed_encoding
    raise NoTableError(
        f"{path.name} has no row with {wanted}. It begins {' '.join(first)[:60]!r}. "
        "A table needs a column of dates, such as 2020-01-31, beside a column of values."
        + advice.advise(
            f" It was read as {guess}; if that garbles it, set {advice.option('encoding')}."
        )
        * bool(guess)
    )


def _most_rows(layouts: list[Layout]) -> int:
    return max((len(layout.rows) for layout in layouts), default=0)


def _layout(
    name: str,
    source: Source,
    test: Callable[[str], bool] | None,
    need_numbers: bool,
    date_column: str | int | None,
) -> Layout | None:
    """The table whose dates pass `test`; with no test, a table of numbers alone."""
    preview = source.preview

    def dated_cells(cells: list[str]) -> list[int]:
        if is_remark(cells[0]):
            return []
        numbers = {i for i, cell in enumerate(cells) if is_number(cell) or not need_numbers}
        if test is None:
            return [-1] if numbers else []
        return [i for i, cell in enumerate(cells) if test(cell) and len(numbers) > (i in numbers)]

    dated = [dated_cells(cells) for _, cells in preview]
    counts = Counter(column for columns in dated for column in columns)
    if not counts:
        return None
    candidates = sorted(i for i, count in counts.items() if 2 * count > max(counts.values()))
    lead = candidates[0]
    inside = [lead in columns for columns in dated]

    # A title may hold a date and a number too, so start after the last row that reads as headings.
    headers = [i for i, (_, cells) in enumerate(preview) if _is_header(cells, lead)]
    early = [i for i in headers if sum(inside[:i]) <= 2 < sum(inside[i:])]
    repeated = len(early) > 1 and preview[early[0]][1] == preview[early[-1]][1]
    first = inside.index(True, early[-1] if early and not repeated else 0)
    while (
        test and first and lead < len(preview[first - 1][1]) and test(preview[first - 1][1][lead])
    ):
        first -= 1  # the table opens with a gap, or with a value that must be refused
    if early and not need_numbers:
        first = min(first, early[-1] + 1)  # a list may open with entries that have no date
    rows = [row for row, found in zip(preview[first:], inside[first:], strict=True) if found]
    above = preview[:first]
    if source.delimiter.startswith(" ") and above and lead == 0:
        # Between spaces, the blank heading of the dates leaves no cell.
        line, titles = above[-1]
        if len(titles) == len(rows[0][1]) - 1 > 1 and not names_dates(titles[0]):
            above = [(line, ["", *titles])]
    headings = _headings(above, rows)
    headings += [[] for _ in range(len(headings), candidates[-1] + 1)]
    flaw = ""
    if (
        first
        and not is_comment(preview[first - 1][1][0])
        and any(map(is_number, preview[first - 1][1][lead + 1 :]))
    ):
        line, before = preview[first - 1]
        if len(before) == len(rows[0][1]) and re.search(r"\d", before[max(lead, 0)]):
            flaw = f"{name}, line {line:,}: {before[max(lead, 0)][:40]!r} is not a date."
    rows = rows if rows[0] is preview[first] else [preview[first], *rows]

    def is_named(i: int) -> bool:
        if date_column is None:
            return any(map(names_dates, headings[i]))
        return key(str(date_column)) in [
            str(i + 1),
            *map(key, [*headings[i], " ".join(headings[i])]),
        ]

    named, bare = [i for i in candidates if i >= 0 and is_named(i)], test not in (is_date, None)
    if bare and not named:
        # A number counts as a date only under such a heading, or in front with none.
        unheaded = lead == 0 and not headings[0]
        if not unheaded or test is is_year or (test is is_serial and any(headings)):
            return None
    if bare and not _mostly_dated(preview[first:], rows, test is is_year):
        return None
    if test is is_year:
        years = [cells[named[0]] for _, cells in rows if named[0] < len(cells)]
        finer = _CALENDAR_PARTS - set(map(key, PARTS["year"]))
        if len(set(years)) < len(years) and not finer & {key(h) for own in headings for h in own}:
            return None  # with weeks or days of the year, the years alone date nothing
    columns = [] if test is None else (named or [0]) if bare else candidates
    ranked = sorted(columns, key=lambda i: i not in named)
    return Layout(name, source, rows, headings, ranked, bare, flaw)


def _mostly_dated(table: list[Row], dated: list[Row], strictly: bool) -> bool:
    """Of times such as 2000, 2000.25 and 2000.5, a few pass for dates."""
    numeric = sum(any(map(is_number, cells)) for _, cells in table)
    return len(dated) >= (0.8 if strictly else 0.4) * numeric


def _is_header(cells: list[str], date_column: int) -> bool:
    words = len(cells) > 1 and not any(is_number(cell) or is_date(cell) for cell in cells)
    return words and 0 <= date_column < len(cells) and names_dates(cells[date_column])


def names_dates(heading: str) -> bool:
    return bool(_DATE_WORDS.search(key(heading))) or key(heading) in _CALENDAR_PARTS


def _headings(above: list[Row], rows: list[Row]) -> list[list[str]]:
    """Each column's headings. Some tools write them on two or three lines."""
    width = Counter(len(cells) for _, cells in rows).most_common(1)[0][0]
    lines: list[list[str]] = []
    # Statistical offices put the headings first, and then a labelled line for each fact.
    openings = [cells[0] for _, cells in above]
    listed = len(above) > 4 and all(len(cells) >= max(width, 2) for _, cells in above)
    if (
        listed
        and not openings[0]
        and all(openings[-3:])
        and not any(map(names_dates, above[-1][1]))
    ):
        above = above[:1]
    for _, cells in reversed(above[-3:]):
        if is_comment(cells[0]):
            if lines or len(cells) != width:
                continue
            cells = [cells[0].lstrip("#/ ") or cells[0], *cells[1:]]
        # yfinance puts "Date" alone beneath "Price" and "Ticker"; others add a row of units.
        if lines and len(lines[0]) >= width and any(map(names_dates, lines[0])):
            break
        if lines and len(cells) < width:
            break
        lines.insert(0, cells)
    named = max(map(len, lines), default=0)
    count = named if named > 1 or named == width else max(len(cells) for _, cells in rows)
    if named < 2 and named != width:
        lines = []
    return [
        [cells[i] for cells in lines if i < len(cells) and not is_missing(cells[i])]
        for i in range(count)
    ]
