"""The data box and tables of the part on implied volatility."""

from collections.abc import Mapping, Sequence

from volkit.evaluation.nesting import LikelihoodRatio
from volkit.evaluation.regressions import ForecastRegression
from volkit.papers.sharma.design import FORECASTS, Thesis
from volkit.report.page import Page
from volkit.report.sample import span_of
from volkit.report.tables import Cell, Table, words
from volkit.report.text import number, plain, pvalue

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
            whose = "This is the contract of Sharma (1998), on the dates that he states."
        elif thesis.settings.own_sample:
            whose = "This is not the thesis's sample."
        else:
            whose = (
                "**Spot prices stand in** for the thesis's futures, so this is not a replication, "
                "and verdicts are provisional."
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
    rows: list[Sequence[Cell | str]] = [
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
