"""A class list."""

from collections import Counter
from pathlib import Path

from volkit.data.layout import key
from volkit.data.sources import Row, is_comment, open_sources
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
    wanted = [key(heading) for heading in ([column] if column else _HEADINGS)]
    tables = [
        [
            (line, cells)
            for line, raw in source.rows()
            if any(cells := [c.strip() for c in raw]) and not is_comment(cells[0])
        ]
        for source in open_sources(path, encoding)
        if source.delimiter.strip(" ") or source.sheet or not source.delimiter
    ]
    for heading in wanted:
        for rows in tables:
            for i, (_, cells) in enumerate(rows[:20]):
                if heading in (keys := list(map(key, cells))):
                    return _labels(path, rows[i + 1 :], keys.index(heading))
    widest = max((rows for rows in tables if rows), key=lambda rows: len(rows[0][1]), default=[])
    if column and widest:
        one_of(f"column in {path.name}:", column, widest[0][1])
    if widest and len(widest[0][1]) > 1:
        raise InputError(
            f"{path.name}: cannot tell which column names the students: "
            f"{', '.join(widest[0][1])}. Use --column."
        )
    return _labels(path, widest, 0)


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
