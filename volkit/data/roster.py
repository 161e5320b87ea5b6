"""A class list."""

from collections import Counter
from pathlib import Path

from volkit.data.layout import key
from volkit.data.sources import Row, Source, is_comment, open_sources, warn_if_garbled
from volkit.errors import InputError, one_of

MAX_STUDENTS = 2000

# In order of preference: what is sure to be unique comes first.
_HEADINGS = [
    "student id",
    "id",
    "username",
    "login",
    "email",
    "email address",
    "student",
    "name",
    "full name",
    "student name",
]


def read_roster(path: Path, column: str | None = None, encoding: str | None = None) -> list[str]:
    """One label for each student, from a table with a heading row or from a plain list."""
    labels = _labels(path, *_find_column(path, column, encoding))
    warn_if_garbled(path, encoding, labels)
    return labels


def _find_column(path: Path, column: str | None, encoding: str | None) -> tuple[list[Row], int]:
    wanted = [key(heading) for heading in ([column] if column else _HEADINGS)]
    sources = open_sources(path, encoding)
    tables = [_entries(s) for s in sources if s.delimiter != " "]  # a name may hold spaces
    for heading in wanted:
        for rows in tables:
            for i, (_, cells) in enumerate(rows[:20]):
                if heading in (keys := list(map(key, cells))):
                    return rows[i + 1 :], keys.index(heading)
    widest = max((rows for rows in tables if rows), key=lambda rows: len(rows[0][1]), default=[])
    if column and widest:
        one_of(f"column in {path.name}:", column, widest[0][1])
    if widest and len(widest[0][1]) > 1:
        raise InputError(
            f"{path.name}: cannot tell which column names the students: "
            f"{', '.join(widest[0][1])}. Use --column."
        )
    return widest, 0


def _entries(source: Source) -> list[Row]:
    rows = ((line, [" ".join(cell.split()) for cell in cells]) for line, cells in source.rows())
    return [
        (line, cells)
        for line, cells in rows
        if any(cells) and not is_comment(cells[0]) and cells[0].casefold() not in ("total", "```")
    ]


def _labels(path: Path, rows: list[Row], column: int) -> list[str]:
    labels = [cells[column] if column < len(cells) else "" for _, cells in rows]
    counts = Counter(label.casefold() for label in labels)
    for (line, _), label in zip(rows, labels, strict=True):
        if not label or counts[label.casefold()] > 1:
            problem = f"{label!r} appears twice" if label else "the student's cell is empty"
            raise InputError(
                f"{path.name}, line {line}: {problem}. Correct it, or name another --column."
            )
    if not 0 < len(labels) <= MAX_STUDENTS:
        raise InputError(f"{path.name} lists {len(labels):,} students; give 1 to {MAX_STUDENTS:,}.")
    return labels
