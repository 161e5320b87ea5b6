"""Computed sentences: escaping what users named, and wording numbers and lists."""

import math
import re
import textwrap
from collections.abc import Iterable, Mapping

from markdown_it import MarkdownIt

from volkit.errors import counted

_MARKDOWN = MarkdownIt("commonmark", {"html": False})


def plain(text: object) -> str:
    """Escape text from a user, such as a file's name, so that Markdown shows it as it is."""
    return re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", " ".join(str(text).split()))


def to_html(markdown: str, inline: bool = False) -> str:
    source = textwrap.dedent(markdown).strip()
    return str(_MARKDOWN.renderInline(source) if inline else _MARKDOWN.render(source))


def number(value: float, decimals: int = 2) -> str:
    """With thousands marks and a true minus sign; a dash for NaN."""
    if math.isnan(value):
        return "\u2013"
    text = f"{value:,.{decimals}f}" if abs(value) < 1e9 else f"{value:.1e}"
    return text.lstrip("-") if round(value, decimals) == 0 else text.replace("-", "\u2212")


def decimals_for(values: Iterable[float], digits: int = 4) -> int:
    """The decimals that show a typical one of these values to `digits` significant digits."""
    sizes = sorted(abs(value) for value in values if math.isfinite(value) and value)
    typical = sizes[len(sizes) // 2] if sizes else 1.0
    return min(max(digits - 1 - math.floor(math.log10(typical)), 0), 6)


def pvalue(value: float) -> str:
    return "<0.001" if value < 0.001 else number(value, 3)


def stars(p: float) -> str:
    return "**" if p < 0.01 else "*" if p < 0.05 else ""


def listed(items: Iterable[object], empty: str = "none") -> str:
    """'a', 'a and b', 'a, b and c'."""
    words = [str(item) for item in items]
    return (
        " and ".join([", ".join(words[:-1]), words[-1]]) if words[1:] else next(iter(words), empty)
    )


def days(count: int) -> str:
    return counted(count, "day")


def by_horizon(values: Mapping[int, object]) -> str:
    """'A at 1 and 5 days, and B at 21 days'; 'A at every horizon'."""
    groups: dict[str, list[int]] = {}
    for horizon, value in values.items():
        groups.setdefault(str(value), []).append(horizon)
    if len(groups) == 1 < len(values):
        return f"{next(iter(groups))} at every horizon"
    parts = [f"{v} at {listed([*found[:-1], days(found[-1])])}" for v, found in groups.items()]
    crowded = len(groups) < len(values)
    return f"{', '.join(parts[:-1])}, and {parts[-1]}" if crowded else listed(parts)


def share(count: int, total: int) -> str:
    """'all 9', 'none of the 9', '4 of the 9'."""
    if total == 1:
        return "the one" if count else "none"
    return f"all {total}" if count == total else f"{count or 'none'} of the {total}"
