"""What the commands that take one file share: its returns, their step, warnings and a plot."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from volkit import limits
from volkit.data.advice import as_flag, options_spelt
from volkit.data.spacing import recent_step
from volkit.errors import collected, one_of, warn, whole_number
from volkit.report.sample import read_series, returns_between
from volkit.report.settings import NAMES, Settings
from volkit.storage import writing

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def read(options: dict[str, Any]) -> tuple[pd.Series, str]:
    """Check a command's options, and give the returns that they select and the series' name."""
    given = {name: value for name, value in options.items() if name in NAMES and name != "models"}
    kind = "returns" if options["returns"] else "prices"
    settings = Settings.of(given | {"prices": options["file"], "kind": kind})
    if options["plot"]:
        one_of("plot format", options["plot"].suffix, (".png", ".svg", ".pdf"))
    if "horizon" in options:
        whole_number("horizon", options["horizon"], 1, limits.HORIZON)
    with options_spelt(as_flag):
        series, name, _ = read_series(settings)
        return returns_between(series, name, settings, settings.start, settings.end), name


@contextmanager
def announced() -> Iterator[list[str]]:
    """Print the warnings when the work ends, and list them for the JSON document."""
    shown: list[str] = []
    try:
        # Other libraries warn too, as matplotlib does of a letter that its font lacks.
        with warnings.catch_warnings(record=True) as foreign, collected() as own:
            yield shown
    finally:
        messages = [*own, *(str(warning.message) for warning in foreign)]
        shown += dict.fromkeys(text.removesuffix(" See study.fits.") for text in messages)
        for message in shown:
            warn(message)


def step_name(index: pd.Index) -> str:
    """What the time from one row to the next is called."""
    if not isinstance(index, pd.DatetimeIndex) or len(index) < 2:
        return "step"
    days = recent_step(index)
    names = {"day": 1, "week": 7, "month": 30.4, "quarter": 91.3, "year": 365.25}
    return next((name for name, length in names.items() if abs(days / length - 1) < 0.1), "step")


def save(figure: "Figure", path: Path, index: pd.Index) -> None:
    """`index` labels the rows that are drawn."""
    from volkit.report.figures import DPI

    if not isinstance(index, pd.DatetimeIndex) and not figure.axes[-1].get_xlabel():
        figure.axes[-1].set_xlabel("row of the file, which has no dates")
    with writing(path):
        figure.savefig(path, dpi=DPI)
