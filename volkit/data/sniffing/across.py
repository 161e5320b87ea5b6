"""Tables whose dates run across the page, with a row for each series."""

from collections.abc import Iterator
from functools import partial

from volkit.data.sniffing.dates import is_date, is_year
from volkit.data.sniffing.rows import Row, Source, check_rows, trimmed

_FEWEST_DATES = 3


def turned(source: Source) -> Source | None:
    """The same table with a row for each value: its labels, its date and itself."""
    for line, cells in source.preview[:30]:
        labels = len(cells)
        while labels and (is_date(cells[labels - 1]) or is_year(cells[labels - 1])):
            labels -= 1
        if len(set(cells[labels:])) >= _FEWEST_DATES:
            rows = partial(_long_rows, source, line, cells[:labels], cells[labels:])
            return Source(rows, source.delimiter, source.sheet, source.guessed_encoding)
    return None


def _long_rows(source: Source, top: int, headings: list[str], dates: list[str]) -> Iterator[Row]:
    # The corner cell may say "Date" of the row beside it, though the column below holds names.
    titles = ["series" if heading.casefold() in ("", "date") else heading for heading in headings]
    yield top, [*titles, "date", "value"]
    # A bare year that came back for each series would pass for a label.
    spelt, count = [f"{date[:4]}-01" if is_year(date) else date for date in dates], 0
    for line, cells in source.rows():
        if line > top and (cells := trimmed(cells))[len(titles) :] != dates:
            labels, values = cells[: len(titles)], cells[len(titles) :]
            check_rows(count := count + len(values))
            # A cell beyond the last date gets none, and is refused as any such row is.
            for date, value in zip([*spelt, ""], values, strict=False):
                yield line, [*labels, date, value]
