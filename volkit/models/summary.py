"""A small table that prints as text in a terminal and as HTML in a notebook."""

import html
import math
import textwrap
from dataclasses import dataclass


def significant(value: float, digits: int = 4) -> str:
    """`digits` decimals, or powers of ten where that would hide the value; a dash for NaN."""
    if math.isnan(value):
        return "-"
    plain = value == 0 or 10.0 ** (1 - digits) <= abs(value) < 1e7
    return f"{value:.{digits}f}" if plain else f"{value:.{digits - 2}e}"


@dataclass(frozen=True, repr=False)
class Summary:
    title: str
    facts: list[str]
    header: list[str]
    rows: list[list[str]]
    notes: list[str]

    def __str__(self) -> str:
        table = [self.header, *self.rows]
        widths = [max(map(len, column)) for column in zip(*table, strict=True)]
        lines = [
            "  ".join([name.ljust(widths[0]), *map(str.rjust, cells, widths[1:])])
            for name, *cells in table
        ]
        rule = "-" * len(lines[0])
        notes = [textwrap.fill(f"Note: {note}", 80, subsequent_indent="  ") for note in self.notes]
        return "\n".join([self.title, *self.facts, rule, lines[0], rule, *lines[1:], rule, *notes])

    __repr__ = __str__

    def _repr_html_(self) -> str:
        def row(cells: list[str], tag: str) -> str:
            return "<tr>" + "".join(f"<{tag}>{html.escape(c)}</{tag}>" for c in cells) + "</tr>"

        facts = "".join(f"<br>{html.escape(fact)}" for fact in self.facts)
        body = "".join(row(cells, "td") for cells in self.rows)
        notes = "".join(f'<p class="vk-note">Note: {html.escape(n)}</p>' for n in self.notes)
        return (
            '<div class="vk tex2jax_ignore mathjax_ignore">'
            f"<p><strong>{html.escape(self.title)}</strong>{facts}</p>"
            f'<div class="vk-scroll"><table class="vk-table"><thead>{row(self.header, "th")}'
            f"</thead><tbody>{body}</tbody></table></div>{notes}</div>"
        )
