"""The data box, tables and figures of the part on drilling."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from volkit.models.duration import HazardFit
from volkit.report import figures
from volkit.report.figures import BLUE, INK, ORANGE, PALE, RED, line_of
from volkit.report.page import Page
from volkit.report.tables import Cell, Table
from volkit.report.text import listed, number, plain, stars
from volkit.study.drilling import Drilling

RATIO_NOTE = (
    "Hazard ratios, with standard errors clustered by pad; * and ** mark 5% and 1% against 1."
)
LABELS = {
    "volatility": "Volatility",
    "price": "Price",
    "rigs": "Rigs",
    "tundra": "Tundra",
    "leases": "Leases",
}
LABELS |= {"depth": "Depth", "sidetrack": "Sidetrack", "trend": "Year", "shape": "Shape p"}


def data_box(page: Page, drilling: Drilling, wells: bool = True) -> None:
    prices = page.describe(drilling.sample) + (
        f" Monthly means are deflated by {drilling.deflator}."
        if drilling.deflator
        else " Monthly means are **nominal**: no price index at hand covers the sample."
    )
    if "CPI" in drilling.deflator:
        prices += " That **stands in** for the dissertation's producer price index."
    items = [prices]
    if wells:
        first, last = drilling.period
        if drilling.simulated:
            page.retitle("a simulation")
            items.append(
                """**The wells are simulated** from a known hazard, driven by the real volatility
                forecasts. They show how the method works, and say nothing about real drilling."""
            )
        else:
            items.append(
                f"""The list of wells is {plain(drilling.source)}, {first:%Y-%m} to {last:%Y-%m}.
                Not at hand: {listed(drilling.lacking, "nothing")}."""
            )
    page.data_box(*items, notes=drilling.sample.notes + drilling.notes)


def simulated(drilling: Drilling) -> str:
    """The end of a caption."""
    return " **Simulated wells.**" if drilling.simulated else ""


def ratio_cell(fit: HazardFit, name: str) -> Cell | str:
    summary = fit.summary()
    if name not in summary.index:
        return ""
    row, places = summary.loc[name], 2 if name in ("shape", "sidetrack", "trend") else 4
    return Cell(
        number(row["ratio"], places), stars(row["pvalue"]), f"({number(row['error'], places)})"
    )


def fits_table(fits: Mapping[str, HazardFit], corner: str = "") -> Table:
    """A row per fit."""
    names = [name for name in LABELS if any(name in fit.summary().index for fit in fits.values())]
    rows: list[Any] = [
        [
            label,
            *(ratio_cell(fit, name) for name in names),
            number(fit.loglik, 1),
            number(fit.stata_loglik, 1),
        ]
        for label, fit in fits.items()
    ]
    return Table([corner, *(LABELS[name] for name in names), "Log-lik.", "As in Stata"], rows)


def volatility_table(fits: Mapping[str, Mapping[str, HazardFit]]) -> Table:
    """The ratio for volatility alone: a row per measure, a column per key of `fits`."""
    measures = next(iter(fits.values()))
    rows: list[Any] = [
        [m, *(ratio_cell(column[m], "volatility") for column in fits.values())] for m in measures
    ]
    return Table(["", *fits], rows)


def forest(groups: Mapping[str, Mapping[str, HazardFit]], spreads: pd.Series) -> Figure:
    """The effect of one standard deviation more volatility, by measure."""
    figure, axes = figures.panels(1, len(groups), 3.7, sharey=True, sharex=True)
    for axis, (title, fits) in zip(axes, groups.items(), strict=True):
        axis.axvline(1, color=INK, lw=0.8)
        for place, (measure, fit) in enumerate(fits.items()):
            ratio, low, high = (
                fit.summary().loc["volatility", ["ratio", "low", "high"]] ** spreads[measure]
            )
            axis.errorbar(
                ratio,
                place,
                xerr=[[ratio - low], [high - ratio]],
                fmt="o",
                color=line_of(measure)["color"],
            )
        axis.set(
            title=title,
            yticks=range(len(fits)),
            yticklabels=list(fits),
            ylim=(len(fits) - 0.5, -0.5),
        )
    figure.supxlabel("hazard ratio for one standard deviation more volatility", fontsize="medium")
    return figure


def monthly(returns: pd.Series) -> Figure:
    figure, (top, bottom) = figures.panels(2, 1, 3.8, sharex=True)
    top.plot(returns, color=BLUE, lw=0.9)
    top.set_title("Monthly return, %")
    bottom.plot((returns - returns.mean()) ** 2, color=BLUE, lw=0.9)
    bottom.set_title("Squared deviation from the mean, %²")
    return figure


def measures(table: pd.DataFrame) -> Figure:
    figure, (axis,) = figures.panels()
    for name, values in table.to_timestamp().items():
        axis.plot(
            values,
            **line_of(name)
            | ({"color": figures.GREY, "label": "RV, three months before"} if name == "RV" else {}),
        )
    axis.set_ylabel("monthly variance, %²")
    figures.log_scale(axis)
    figures.shared_legend(figure)
    return figure


def yearly_wells(wells: pd.DataFrame) -> Figure:
    figure, (axis,) = figures.panels(height=2.9)
    branch = wells.get("sidetrack", pd.Series(False, wells.index))
    years = branch.groupby(wells["date"].dt.year).agg(["size", "sum"])
    axis.bar(years.index, years["size"] - years["sum"], color=BLUE, label="new wells")
    if branch.any():
        axis.bar(
            years.index,
            years["sum"],
            bottom=years["size"] - years["sum"],
            color=ORANGE,
            label="sidetracks and laterals",
        )
    axis.locator_params("x", integer=True)
    axis.set_ylabel("wells")
    figures.shared_legend(figure)
    return figure


def survival(times: np.ndarray, observed: np.ndarray, fitted: Mapping[str, np.ndarray]) -> Figure:
    figure, (axis,) = figures.panels()
    axis.step(times, observed, where="post", color=INK, label="Kaplan–Meier")
    for (label, curve), colour in zip(fitted.items(), (RED, PALE), strict=False):
        axis.plot(times, curve, "--", color=colour, lw=1.8, label=label)
    axis.set(
        xlabel="months since the pad's last well",
        ylabel="share still waiting",
        ylim=(0, 1),
        xlim=(0, min(60, times.max())),
    )
    figures.shared_legend(figure)
    return figure
