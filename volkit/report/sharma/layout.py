"""The data boxes, tables and figures of the part on implied volatility."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from volkit.evaluation.regressions import ForecastRegression, LikelihoodRatio
from volkit.report import figures
from volkit.report.figures import BLUE, GREY, INK, ORANGE, PALE, line_of
from volkit.report.page import Page
from volkit.report.tables import Cell, Table, words
from volkit.report.text import number, plain, pvalue
from volkit.study.implied import FORECASTS, Thesis
from volkit.study.sample import span_of

SYMBOLS = {
    "omega": "ω (omega)",
    "alpha": "α (alpha)",
    "beta": "β (beta)",
    "gamma": "γ (gamma)",
    "delta": "δ (delta)",
    "nu": "ν (nu)",
}


def data_box(page: Page, thesis: Thesis, returns: bool = True, implied: bool = False) -> None:
    items, notes = [], []
    if returns:
        if thesis.paper:
            whose = "These are the futures returns of Sharma (1998)."
        elif thesis.settings.own_sample:
            whose = "This is not the thesis's sample."
        else:
            whose = (
                "**Spot prices stand in** for the thesis's futures, so this is not a replication."
            )
        items, notes = [f"{page.describe(thesis.sample)} {whose}"], list(thesis.sample.notes)
    if implied and (market := thesis.market):
        other = " This is the stock market, not oil." if market.sample.name == "S&P 500" else ""
        items.append(
            f"""The thesis's option prices are not public. Its design is run on
            {plain(market.description)}, {span_of(market.both)}, which **stands in** for them, with
            the returns of {plain(market.sample.name)}.{other} That is not a replication."""
        )
        notes += market.sample.notes
    elif implied:
        items.append(
            "There is no implied volatility for this series. The parameter `implied` takes a file."
        )
    page.data_box(*items, notes=list(dict.fromkeys(notes)))


def ratio_table(tests: Mapping[str, LikelihoodRatio]) -> Table:
    rows: list[Any] = [
        [words(label), number(t.statistic), str(t.df), Cell(pvalue(t.pvalue), "b" * t.on_boundary)]
        for label, t in tests.items()
    ]
    return Table(["Restriction", "Likelihood ratio", "Degrees of freedom", "p-value"], rows)


def regression_table(panels: Mapping[str, Mapping[str, ForecastRegression]]) -> Table:
    names = [
        n
        for n in ("constant", *FORECASTS)
        if any(n in r.params for p in panels.values() for r in p.values())
    ]
    table = Table(["", *map(str.capitalize, names[:1]), *names[1:], "R²", "F", "HAC p-value"])
    for title, regressions in panels.items():
        table.rows.append([title])
        for label, found in regressions.items():
            cells = [
                Cell(
                    number(found.params[n]),
                    below=f"({found.std_errors[n]:.2f}) [{found.hac_errors[n]:.2f}]",
                )
                if n in found.params
                else ""
                for n in names
            ]
            test = Cell(number(found.f_statistic), below=f"p {pvalue(found.f_pvalue)}")
            table.rows.append(
                [words(label), *cells, number(found.r_squared, 3), test, pvalue(found.hac_pvalue)]
            )
    return table


def price_and_returns(thesis: Thesis) -> Figure:
    figure, (top, bottom) = figures.panels(2, 1, 4.0, sharex=True)
    top.plot(thesis.sample.levels, color=BLUE, lw=0.8)
    top.set_title(f"{thesis.sample.name} price")
    bottom.plot(thesis.sample.returns, color=BLUE, lw=0.5)
    bottom.set_title("Return, %")
    return figure


def histogram(returns: pd.Series) -> Figure:
    figure, axes = figures.panels(1, 2)
    spread = returns.std()
    for axis, reach, title in zip(
        axes, (4, 8), ("The centre", "The tails, log scale"), strict=True
    ):
        edges = np.linspace(-reach * spread, reach * spread, 49)
        weights = np.full(len(returns), 1 / (len(returns) * (edges[1] - edges[0])))
        axis.hist(returns, edges.tolist(), weights=weights, color=PALE, label="returns")
        normal = np.exp(-0.5 * ((edges - returns.mean()) / spread) ** 2) / (
            spread * np.sqrt(2 * np.pi)
        )
        axis.plot(edges, normal, color=INK, label="normal, same mean and s.d.")
        axis.set(title=title, xlabel="return, %")
    axes[0].set_ylabel("density")
    axes[1].set_ylim(0.3 * weights[0], 1 / spread)
    figures.log_scale(axes[1])
    figures.shared_legend(figure)
    return figure


def smile(curves: Mapping[str, pd.Series], forward: float) -> Figure:
    figure, (axis,) = figures.panels()
    axis.axvline(forward, color=GREY, lw=0.8)
    for (label, curve), look in zip(curves.items(), ("o-", "--", "s:"), strict=False):
        axis.plot(curve, look, ms=3.5, label=label)
    axis.set(xlabel="strike", ylabel="implied volatility, % a year")
    figures.shared_legend(figure, 2)
    return figure


def implied_and_garch(implied: pd.Series, garch: pd.Series) -> Figure:
    figure, (axis,) = figures.panels()
    axis.plot(100 * figures.annualized(garch), color=BLUE, lw=0.8, label="GARCH-GED")
    axis.plot(
        100 * figures.annualized(implied), color=ORANGE, lw=0.8, label="implied, the evening before"
    )
    axis.set_ylabel("volatility, % a year")
    figures.log_scale(axis)
    figures.shared_legend(figure)
    return figure


def forecasts(tables: Mapping[str, pd.DataFrame]) -> Figure:
    figure, axes = figures.panels(len(tables), 1, 2.2 * len(tables) + 0.5, sharex=True)
    for axis, (title, table) in zip(axes, tables.items(), strict=True):
        axis.plot(table["Realized"], "o", color=INK, ms=3, label="Realized")
        for name in (name for name in FORECASTS if name in table):
            axis.plot(table[name], **line_of(name))
        axis.plot(table["Unconditional"], ":", color=BLUE, label="Unconditional")
        axis.set(title=title, ylabel="% a year")
        figures.log_scale(axis)
    figures.shared_legend(figure, 5)
    return figure
