"""The data box, tables and figures of the part on stochastic volatility."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from volkit.models.latent.posterior import MAX_RHAT, MIN_ESS, Posterior
from volkit.report import figures
from volkit.report.figures import BLUE, INK, PALE, RED, line_of
from volkit.report.page import Page
from volkit.report.tables import Cell, Table
from volkit.report.text import decimals_for, listed, number
from volkit.study.sample import span_of
from volkit.study.weekly import Weekly

SYMBOLS = {"m": "m", "beta": "β", "mu": "μ", "mu_0": "μ₀", "mu_1": "μ₁", "phi": "φ", "sigma": "σ"}
SYMBOLS |= {"sigma_0": "σ₀", "sigma_1": "σ₁", "p11": "p₁₁", "p22": "p₂₂"}

# The episodes that Vo names, with the dates that we give them.
EVENTS = {
    "1986 price collapse": ("1986-01", "1986-08"),
    "Gulf War": ("1990-08", "1991-02"),
    "Cold winter": ("1996-01", "1996-04"),
    "Asian crisis": ("1997-07", "1998-12"),
    "11 September": ("2001-09", "2001-11"),
    "Iraq war": ("2003-03", "2003-04"),
}


def data_box(page: Page, weekly: Weekly, extra: str = "") -> None:
    whose = (
        "This is the sample of Vo (2009)." if weekly.paper else "This is not the paper's sample."
    )
    page.data_box(
        f"""{page.describe(weekly.sample)} They give {len(weekly.returns):,} weekly returns,
        {span_of(weekly.returns)}, and ten more that are kept back. {whose}""",
        extra,
        notes=weekly.sample.notes,
    )


def half_life(phi: Any) -> Any:
    return np.log(0.5) / np.log(np.abs(phi))


def show_posterior(page: Page, posterior: Posterior, table: str, figure: str) -> None:
    """The summary, a word on convergence, and the densities."""
    summary, rows = posterior.summary(), []
    for name, row in summary.iterrows():
        places = decimals_for([row["sd"]], 2)
        levels = [number(row[column], places) for column in ("mean", "sd", "2.5%", "97.5%")]
        checks = [number(row["gelman_rubin"], 3), number(row["rhat"], 3), number(row["ess"], 0)]
        rows.append(
            [f"{SYMBOLS[name]} ({name})" if SYMBOLS[name] != name else name, *levels, *checks]
        )
    header = ["", "Mean", "Std. dev.", "2.5%", "97.5%", "Gelman–Rubin", "R-hat", "Effective draws"]
    page.table(
        Table(header, list(rows)),
        f"The posterior of {posterior.model}, from {len(posterior.draws):,} draws (the "
        f"paper's {table}).",
        note="Returns are 52 times the weekly percent return.",
    )
    page.say(
        f"The chains agree: every R-hat is under {MAX_RHAT}, with {MIN_ESS} or more "
        "effective draws."
        if posterior.converged
        else f"""**This run has not converged** for {listed(posterior.unconverged)}, so treat its
        figures as rough. Raise the parameter `draws`."""
    )
    page.figure(
        densities(posterior),
        f"The posterior of each parameter, with a line for each chain (the paper's {figure}).",
        alt="One panel per parameter, each with the overlapping histograms of four chains.",
    )


def densities(posterior: Posterior) -> Figure:
    count = len(posterior.draws.columns)
    figure, axes = figures.panels(-(-count // 3), 3, 1.6 * -(-count // 3) + 0.2)
    for axis, (name, draws) in zip(axes, posterior.draws.items(), strict=False):
        edges = np.linspace(draws.quantile(0.004), draws.quantile(0.996), 32)
        for _, chain in draws.groupby("chain"):
            axis.plot(
                (edges[1:] + edges[:-1]) / 2,
                np.histogram(chain, edges)[0],
                color=BLUE,
                lw=0.9,
                alpha=0.7,
            )
        axis.set(title=SYMBOLS[name], yticks=[], ylim=(0, None))
        axis.locator_params("x", nbins=3)
    for spare in axes[count:]:
        spare.remove()
    return figure


def volatility(posterior: Posterior) -> Figure:
    figure, (axis,) = figures.panels()
    axis.plot(posterior.residuals.abs(), color=PALE, lw=0.6, label="size of the residual")
    axis.plot(posterior.volatility, lw=1.4, **line_of(posterior.model))
    axis.set(ylabel="annualized return, %", ylim=(0, None))
    figures.shared_legend(figure)
    return figure


def events_in(series: pd.Series) -> dict[str, pd.Series]:
    return {name: found for name, (a, b) in EVENTS.items() if len(found := series.loc[a:b])}


def regimes(weekly: Weekly, posterior: Posterior) -> Figure:
    figure, (price, size, high) = figures.panels(3, 1, 5.8, sharex=True)
    price.plot(weekly.prices, color=BLUE, lw=0.9)
    price.set_title(f"{weekly.sample.name} price")
    size.plot(posterior.residuals.abs(), color=PALE, lw=0.6)
    size.plot(posterior.volatility, color=RED)
    size.set_title("Size of the residual, and volatility")
    high.plot(posterior.high_probability, color=RED)
    high.set(title="Probability of the high regime", ylim=(-0.04, 1.04))
    for name, weeks in events_in(posterior.volatility).items():
        for axis in (price, size, high):
            axis.axvspan(weeks.index[0], weeks.index[-1], color=figures.ORANGE, alpha=0.25, lw=0)
        price.text(
            weeks.index[0],
            0.98,
            name,
            transform=price.get_xaxis_transform(),
            rotation=90,
            fontsize=8,
            ha="right",
            va="top",
        )
    return figure


def accuracy_table(accuracy: pd.DataFrame, places: int) -> Table:
    """A panel per part, with the two periods side by side."""
    periods, measures = accuracy.index.unique(0), list(accuracy.columns)
    table = Table(["", *measures * len(periods)], [], ["", *np.repeat(periods, len(measures))])
    for part in accuracy.index.unique(1):
        panel = pd.concat([accuracy.loc[period, part] for period in periods], axis=1)
        table.rows.append([part])
        for model, row in panel.iterrows():
            cells = zip(row, panel.min(), panel.columns, strict=True)
            table.rows.append(
                [
                    model,
                    *(
                        Cell(
                            number(v, 3 if m == "Theil-U" else places),
                            style="best" * bool(v == low),
                        )
                        for v, low, m in cells
                    ),
                ]
            )
    return table


def traces(runs: Mapping[str, pd.Series], mark: float, ylabel: str) -> Figure:
    figure, (axis,) = figures.panels()
    axis.axhline(mark, color=INK, ls="--", lw=1, label="the paper's estimate")
    for label, draws in runs.items():
        for i, (_, chain) in enumerate(draws.groupby("chain")):
            axis.plot(
                np.arange(1, len(chain) + 1),
                chain.to_numpy(),
                color=RED,
                lw=0.7,
                alpha=0.7,
                label=label if i == 0 else "",
            )
    axis.set(xlabel="sweep", ylabel=ylabel)
    figures.shared_legend(figure)
    return figure


def profile(heights: pd.Series, marks: Mapping[str, tuple[float, float]]) -> Figure:
    figure, (axis,) = figures.panels()
    axis.plot(heights, "o-", color=RED, label="best MSSV found at this φ")
    for (label, point), marker in zip(marks.items(), "sX", strict=False):
        axis.plot(*point, marker, color=INK, ms=8, label=label)
    axis.set(xlabel="φ", ylabel="log-likelihood")
    figures.shared_legend(figure)
    return figure
