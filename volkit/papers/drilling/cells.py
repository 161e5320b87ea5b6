"""Our value for each printed cell of the drilling chapter, and the cause where they differ."""

import pandas as pd

from volkit.evaluation.descriptive import describe
from volkit.models.duration import HazardFit
from volkit.papers.drilling.conventions import CALENDAR_CLOCK
from volkit.papers.drilling.design import (
    DESIGNS,
    FEW_CLUSTERS,
    FIELDS,
    INFERRED,
    OPTIONAL,
    Drilling,
)
from volkit.report import scorecard as rules
from volkit.report.scorecard import Inferred, Key, Ours, printed_values, published, score_cells
from volkit.report.text import listed

PAPER = "pastor2016"
NO_WELLS = "Needs Alaska's wells and the producer price index, which volkit fetch downloads."
NO_COVARIATES = "Needs well depths, leases and the tundra season, which the public list lacks."
NO_INTRADAY = "Needs 5-minute futures prices from 2003, which are not public."
NO_RIGS = "Needs the weekly rig count."
POOLED_TABLES = (15, 16, 17, 18)
FIELD_TABLES = dict(zip(range(19, 24), FIELDS, strict=True))


def keys(*tables: int) -> list[Key]:
    return [key for key in published(PAPER).index if key[0] in map(str, tables)]


def printed_fit(measure: str, model: str = "I", field: str | None = None) -> pd.Series:
    """A column of Tables 15 to 23, by row."""
    tables = [t for t, name in FIELD_TABLES.items() if name == field] if field else POOLED_TABLES
    values = printed_values(PAPER)
    return pd.Series({k[1]: values[k] for k in keys(*tables) if k[2] == f"{measure}, {model}"})


def counts(drilling: Drilling) -> pd.DataFrame:
    """Wells, their kinds and their pads, by field."""
    wells = drilling.wells[drilling.wells["date"].dt.normalize().between(*drilling.period)]
    by_field = wells.groupby("field")
    table = pd.DataFrame({"pads": by_field["pad"].nunique(), "wells": by_field.size()})
    if "sidetrack" in wells:
        table["sidetracks"] = by_field["sidetrack"].sum()
    if "lateral" in wells:
        table["of which laterals"] = by_field["lateral"].sum()
    return table.rename(lambda name: str(name).title() if drilling.alaskan else name)


def wells(drilling: Drilling) -> pd.DataFrame:
    cause = (
        "Our list is a later copy, and the dissertation does not say which wells it counts. "
        "Leaving out those that had been drilled again by 2015 closes much of the gap, except in "
        "Nikaitchuq."
    )
    found = counts(drilling).stack().items()
    return score_cells(PAPER, {("12", r, c): Ours(v, cause=cause) for (r, c), v in found})


def covariates(drilling: Drilling) -> pd.DataFrame:
    first, last = drilling.period
    series = {"price": drilling.real[first:last]}
    series["sidetrack"] = drilling.wells["sidetrack"][
        drilling.wells["date"].dt.normalize().between(first, last)
    ]
    if "rigs" in drilling.extras:
        series["rigs"] = drilling.extras["rigs"][first:last]
    ours = {key: Ours(lacking=NO_COVARIATES) for key in keys(13)}
    ours |= {key: Ours(lacking=NO_RIGS) for key in keys(13) if key[1] == "rigs"}
    for row, values in series.items():
        ours |= {
            ("13", row, str(name)): Ours(v) for name, v in describe(values.astype(float)).items()
        }
    return score_cells(PAPER, ours)


def pooled(drilling: Drilling) -> pd.DataFrame:
    """Model I, for which every covariate is at hand."""
    chosen = [key for key in keys(*POOLED_TABLES) if key[2].endswith(", I")]
    return score_cells(PAPER, _hazard_cells(drilling, chosen))


def hazards(drilling: Drilling) -> pd.DataFrame:
    """Tables 15 to 23 as the text describes them, and under the inferred convention."""
    return score_cells(PAPER, _hazard_cells(drilling, keys(*POOLED_TABLES, *FIELD_TABLES)))


def distances(scored: pd.DataFrame) -> pd.Series:
    """How many printed standard errors each of our estimates lies from the printed one."""
    errors = [
        printed_values(PAPER)[c.table, f"{c.row} s.e.", c.column] for c in scored.itertuples()
    ]
    return (scored["reproduced"] - scored["published"].astype(float)).abs() / errors


def _hazard_cells(drilling: Drilling, chosen: list[Key]) -> dict[Key, Ours]:
    by_fit: dict[tuple[str, str], list[str]] = {}
    for table, row, column in chosen:
        by_fit.setdefault((table, column), []).append(row)
    ours = {}
    for (table, column), rows in by_fit.items():
        (measure, model), field = column.split(", "), FIELD_TABLES.get(int(table))
        fit = drilling.fit(measure, model, field, as_stata=True)
        stated = _as_printed(fit)
        inferred = _as_printed(
            drilling.fit(measure, model, field, as_stata=True, **DESIGNS[INFERRED])
        )
        omitted = [OPTIONAL[name] for name in OPTIONAL if model != "I" and name not in stated]
        notes = [
            *[f"Stand-in: our model lacks {listed(omitted)}."] * bool(omitted),
            *["Stand-in: RV sums squared daily returns."] * (measure == "RV"),
        ]
        for row in rows:
            name = row.removesuffix(" s.e.")
            if row not in stated or row not in inferred:
                found = Ours(lacking=NO_RIGS if name == "rigs" else NO_COVARIATES)
            elif omitted and name in ("constant", "loglik"):
                found = Ours(
                    lacking="A constant or a log-likelihood means something else once covariates "
                    "are left out, and some of this model's are not at hand."
                )
            else:
                found = Ours(
                    stated[row],
                    rules.LOGLIK
                    if row == "loglik"
                    else rules.ESTIMATE
                    if row == name
                    else rules.OTHER,
                    _cause(row, measure, fit, bool(omitted)),
                    " ".join(notes),
                    stand_in=bool(notes),
                    inferred=Inferred(inferred[row], CALENDAR_CLOCK),
                )
            ours[table, row, column] = found
    return ours


def _as_printed(fit: HazardFit) -> dict[str, float]:
    """A fit's figures, under the names of the printed rows."""
    summary = fit.summary()
    return {**summary["ratio"], **summary["error"].add_suffix(" s.e."), "loglik": fit.stata_loglik}


def _cause(row: str, measure: str, fit: HazardFit, smaller: bool) -> str:
    """What else is known to differ, for a cell that the convention does not bring to a match."""
    if row == "loglik":
        rest = "A log-likelihood is a sum over the wells, and our list has more of them."
    elif row.endswith("s.e.") and (fit.clusters or 0) < FEW_CLUSTERS:
        rest = "An error that is clustered on so few pads is itself very uncertain."
    elif row.startswith("sidetrack"):
        rest = "Our list has more wells, and we tell its sidetracks by their names."
    elif measure.startswith("GJR"):
        rest = "Our list has more wells, and our GJR forecasts jump between two maxima."
    elif smaller:
        rest = "Our list has more wells, and our model fewer covariates."
    else:
        rest = "Our list has more wells; beyond that, the cause is unknown."
    return f"The tables resemble {CALENDAR_CLOCK}, but this figure differs under that too. {rest}"
