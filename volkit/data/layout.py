"""Finding the table in a file: its sheet or delimiter, its headings, and what each column holds."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from volkit.data.dates import is_clock, is_date, is_serial
from volkit.data.numbers import decimal_marks, is_missing, is_number
from volkit.data.sources import Row, Source, is_comment, open_sources
from volkit.errors import InputError, one_of

_DATE_WORDS = re.compile(r"dat(e|um|a$|o$)|day|time|period|fecha|jour|giorno|^dia$|дата|日付|日期")


def key(heading: str) -> str:
    """A heading without case, accents, punctuation or a bracketed unit."""
    text = unicodedata.normalize("NFKD", re.sub(r"(?<=\S)\s*[(\[].*[)\]]", "", heading))
    return "".join(letter for letter in text.casefold() if letter.isalnum())


@dataclass(frozen=True)
class Layout:
    """Where the table lies. `rows` are its first rows, and `headings` one list per column."""

    name: str
    source: Source
    rows: list[Row]
    headings: list[list[str]]
    date_columns: list[int]
    serial: bool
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
        found = exact or self.called([str(column)], every)
        if not found and str(column).isdigit() and 1 <= int(column) <= len(every):
            return int(column) - 1
        if not found:
            one_of(f"{option} in {self.name}:", column, map(self.title, every))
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
        listed = ", ".join(f"{self.title(i)!r} ({i + 1})" for i in columns[:12])
        return InputError(
            f"{self.place(self.rows[0][0])}: cannot tell which column {question}: {listed}. "
            f"Set the option {option} to its heading or its number."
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
    path: Path, sheet: str | None, encoding: str | None, need_dates: bool, need_numbers: bool
) -> Layout:
    """The table in a file: the reading of it in which the most rows hold a date and a number."""
    sources = open_sources(path, encoding)
    if sheet is not None:
        if not sources[0].sheet:
            raise InputError(f"{path.name} is not a workbook, so it has no sheet {sheet!r}.")
        chosen = one_of("sheet", sheet, [source.sheet for source in sources])
        sources = [source for source in sources if source.sheet == chosen]

    for test in [is_date, is_serial] + ([] if need_dates else [None]):
        layouts = [
            found for source in sources if (found := _layout(path.name, source, test, need_numbers))
        ]
        if not layouts:
            continue
        longest = max(len(layout.rows) for layout in layouts)
        full = [layout for layout in layouts if 2 * len(layout.rows) > longest]
        if len(full) > 1 and full[0].source.sheet:
            names = ", ".join(repr(layout.source.sheet) for layout in full)
            raise InputError(f"{path.name} has data on the sheets {names}. Set the option sheet.")
        if full[0].flaw:
            raise InputError(full[0].flaw)
        return full[0]
    first = next((cells for source in sources for _, cells in source.preview), [])
    wanted = " and ".join(["a date"] * need_dates + ["a number"] * need_numbers)
    raise InputError(
        f"{path.name} has no row with {wanted}. It begins {' '.join(first)[:60]!r}. "
        "A table needs a column of dates, such as 2020-01-31, beside a column of values."
    )


def _layout(
    name: str, source: Source, test: Callable[[str], bool] | None, need_numbers: bool
) -> Layout | None:
    """The table whose dates pass `test`; with no test, a table of numbers alone."""
    preview = source.preview

    def dated_cells(cells: list[str]) -> list[int]:
        if is_comment(cells[0]):
            return []
        numbers = {i for i, cell in enumerate(cells) if is_number(cell) or not need_numbers}
        if test is None:
            return [-1] if numbers else []
        return [i for i, cell in enumerate(cells) if test(cell) and numbers - {i}]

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
    headings = _headings(preview[:first], rows)
    flaw = ""
    if first and any(map(is_number, preview[first - 1][1][lead + 1 :])):
        line, before = preview[first - 1]
        if len(before) == len(rows[0][1]) and re.search(r"\d", before[max(lead, 0)]):
            flaw = f"{name}, line {line:,}: {before[max(lead, 0)][:40]!r} is not a date."
    rows = rows if rows[0] is preview[first] else [preview[first], *rows]

    named = [i for i in candidates if i >= 0 and any(map(_names_dates, headings[i]))]
    if test is is_serial and not named and (lead > 0 or any(headings)):
        return None
    columns = [] if test is None else named if test is is_serial and named else candidates
    ranked = sorted(columns, key=lambda i: i not in named)
    return Layout(name, source, rows, headings, ranked, test is is_serial, flaw)


def _is_header(cells: list[str], date_column: int) -> bool:
    words = len(cells) > 1 and not any(is_number(cell) or is_date(cell) for cell in cells)
    return words and 0 <= date_column < len(cells) and _names_dates(cells[date_column])


def _names_dates(heading: str) -> bool:
    return bool(_DATE_WORDS.search(key(heading)))


def _headings(above: list[Row], rows: list[Row]) -> list[list[str]]:
    """Each column's headings. Some tools write them on two or three lines."""
    width = Counter(len(cells) for _, cells in rows).most_common(1)[0][0]
    lines: list[list[str]] = []
    for _, cells in reversed(above[-3:]):
        if is_comment(cells[0]):
            if lines or len(cells) != width:
                continue
            cells = [cells[0].lstrip("#/ "), *cells[1:]]
        # yfinance puts "Date" alone beneath "Price" and "Ticker"; others add a row of units.
        if lines and len(lines[0]) >= width and any(map(_names_dates, lines[0])):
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
