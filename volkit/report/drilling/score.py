"""The tables and claims of the dissertation's second chapter, and ours."""

from collections.abc import Iterator

import pandas as pd

from volkit.evaluation.descriptive import dependence_tests, describe
from volkit.report import scorecard as rules
from volkit.report.scorecard import Claim, Key, Ours, published, score_cells, score_claims
from volkit.report.text import pvalue, share
from volkit.study.drilling import MEASURES, Drilling
from volkit.study.settings import Settings

PAPER = "pastor2016"
NO_WELLS = "Needs Alaska's wells and the producer price index, which volkit fetch downloads."
NO_COVARIATES = "Needs well depths, leases and the tundra season, which the public list lacks."
NO_INTRADAY = "Needs 5-minute futures prices from 2003, which are not public."


def keys(*tables: int) -> list[Key]:
    return [key for key in published(PAPER).index if key[0] in map(str, tables)]


def counts(drilling: Drilling) -> pd.DataFrame:
    """Wells, their kinds and their pads, by field."""
    wells = drilling.listed[drilling.listed["date"].between(*drilling.period)]
    by_field = drilling.wells.loc[wells.index].groupby("field")
    table = pd.DataFrame({"pads": by_field["pad"].nunique(), "wells": by_field.size()})
    if "sidetrack" in wells:
        table["sidetracks"] = by_field["sidetrack"].sum()
    if "lateral" in wells:
        table["of which laterals"] = wells.groupby("field")["lateral"].sum()
    return table.rename(lambda name: str(name).title() if drilling.alaskan else name)


def wells(drilling: Drilling) -> pd.DataFrame:
    cause = (
        "Our list is a later copy, and the dissertation does not say which wells or "
        "laterals it counts. Beyond that, the cause is unknown."
    )
    found = counts(drilling).stack().items()
    return score_cells(PAPER, {("12", r, c): Ours(v, cause=cause) for (r, c), v in found})


def covariates(drilling: Drilling) -> pd.DataFrame:
    first, last = drilling.period
    series = {"price": drilling.real[first:last]}
    series["sidetrack"] = drilling.wells["sidetrack"][drilling.wells["date"].between(first, last)]
    if "rigs" in drilling.extras:
        series["rigs"] = drilling.extras["rigs"][first:last]
    ours = {key: Ours(lacking=NO_COVARIATES) for key in keys(13)}
    ours |= {
        key: Ours(lacking="Needs the weekly rig count.") for key in keys(13) if key[1] == "rigs"
    }
    for row, values in series.items():
        ours |= {
            ("13", row, str(name)): Ours(v) for name, v in describe(values.astype(float)).items()
        }
    return score_cells(PAPER, ours)


def pooled(drilling: Drilling) -> pd.DataFrame:
    """Model I as the text describes it. The note of a cell that differs gives the other design."""
    ours: dict[Key, Ours] = {}
    for table, _, column in (
        key for key in keys(15, 16, 17, 18) if key[1] == "shape" and key[2].endswith(", I")
    ):
        measure = column.split(",")[0]
        fit, other = drilling.fit(measure), drilling.fit(measure, clock="calendar", varying=False)
        ratios = other.summary()["ratio"]
        cause = (
            "The printed column is nearer what a calendar clock gives, with each spell "
            "taking the covariates of its last "
            f"month: {ratios['volatility']:.4f} for {measure}, {ratios['price']:.4f} "
            f"for the price, a shape of {other.shape:.2f} "
            f"and a log-likelihood of {other.stata_loglik:.0f}."
        )
        for name, row in fit.summary().iterrows():
            ours[table, name, column] = Ours(
                row["ratio"], rules.ESTIMATE, cause, stand_in=measure == "RV"
            )
            ours[table, f"{name} s.e.", column] = Ours(
                row["error"], cause=cause, stand_in=measure == "RV"
            )
        ours[table, "loglik", column] = Ours(
            fit.stata_loglik, rules.LOGLIK, cause, stand_in=measure == "RV"
        )
    return score_cells(PAPER, ours)


def _claims(drilling: Drilling) -> Iterator[Claim]:
    tests = dependence_tests(drilling.returns, [1], robust=False)["pvalue"]
    yield Claim(
        "Monthly real returns are autocorrelated and have ARCH effects.",
        bool(max(tests["Breusch-Godfrey", 1], tests["ARCH-LM", 1]) < 0.05)
        if drilling.real_prices
        else None,
        ("" if drilling.real_prices else "Needs the producer price index. With the stand-in: ")
        + (
            f"P-values at one lag are {pvalue(tests['Breusch-Godfrey', 1])} and "
            f"{pvalue(tests['ARCH-LM', 1])}."
        ),
    )
    statements = {
        "volatility": ("Higher volatility lowers the hazard of drilling, by every measure.", -1),
        "shape": ("The hazard of drilling rises with the time since the last well.", 1),
        "price": ("A higher real price lowers the hazard of drilling.", -1),
    }
    for name, (text, sign) in statements.items():
        if not drilling.paper:
            yield Claim(text, None, NO_WELLS)
            continue
        found = []
        for clock, varying in (("reset", True), ("reset", False), ("calendar", False)):
            rows = [
                drilling.fit(m, clock=clock, varying=varying).summary().loc[name] for m in MEASURES
            ]
            found.append(
                sum(sign * (row["ratio"] - 1) > 0 and row["pvalue"] < 0.05 for row in rows)
            )
        yield Claim(
            text,
            found[0] == len(MEASURES),
            f"Significant at 5% for {share(found[0], len(MEASURES))} measures in Model "
            "I, with the clock reset and "
            "monthly covariates. With last-month covariates, it is "
            f"{found[1]} on the reset clock and {found[2]} on the calendar.",
        )


def claims(drilling: Drilling) -> pd.DataFrame:
    return score_claims(PAPER, _claims(drilling))


def scored(settings: Settings) -> list[pd.DataFrame]:
    if settings.own_sample or settings.wells:
        return []
    drilling = Drilling(settings)
    rest = {
        key: Ours(lacking=NO_COVARIATES if drilling.paper else NO_WELLS)
        for key in keys(*range(12, 24))
    }
    rest |= {key: Ours(lacking=NO_INTRADAY) for key in keys(14)}
    ours = [wells(drilling), covariates(drilling), pooled(drilling)] if drilling.paper else []
    return [score_cells(PAPER, rest), *ours, claims(drilling)]
