"""Tables, figures, the published figures and the scorecard."""

from volkit.report.page import Page
from volkit.report.tables import Cell, Table
from volkit.report.text import by_horizon, days, listed, number, plain, pvalue, share

__all__ = [
    "Cell",
    "Page",
    "Table",
    "by_horizon",
    "days",
    "listed",
    "number",
    "plain",
    "pvalue",
    "share",
]
