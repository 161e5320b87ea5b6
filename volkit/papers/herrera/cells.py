"""Our value for each printed cell of the two papers, and the cause where they differ."""

import math

import numpy as np
import pandas as pd

from volkit.evaluation.descriptive import describe
from volkit.evaluation.losses import directional_accuracy
from volkit.evaluation.pairwise import diebold_mariano
from volkit.evaluation.superiority import spa
from volkit.papers.herrera.conventions import Inference, inferred
from volkit.papers.herrera.design import Race
from volkit.papers.herrera.printed import in_printed_order, printed_column, with_errors
from volkit.papers.herrera.tables import LOSS_NAMES
from volkit.report import scorecard as rules
from volkit.report.scorecard import (
    UNKNOWN,
    Inferred,
    Key,
    Ours,
    printed_values,
    published,
    score_cells,
)
from volkit.report.text import days

NO_PROXY = "Needs a high-frequency proxy; the paper's 5-minute futures prices are not public."
_STAND_IN = "Scored against another vendor's high-frequency measure."
_SWAPPED = (
    "Compared with the other MAD column: the printed MAD1 exceeds the root of MSE1, which is "
    "impossible, so the two headings are swapped."
)


def descriptive(race: Race) -> pd.DataFrame:
    ours: dict[Key, Ours] = {}
    shortened = describe(race.returns.iloc[1:])
    for name, value in describe(race.returns).items():
        note = f"Without the first return, ours is {shortened[name]:.4f}." if name == "mean" else ""
        ours["1", "returns", str(name)] = Ours(value, note=note)
        for row in ("root RV", "log root RV"):
            lacking = "Needs 5-minute futures prices over the whole sample; they are not public."
            ours["1", row, str(name)] = Ours(lacking=lacking)
    if race.sample.prices is not None:
        ours |= {
            ("text", "prices", str(n)): Ours(v) for n, v in describe(race.sample.prices).items()
        }
    return score_cells(str(race.paper), ours)


def switching_test(race: Race) -> pd.DataFrame:
    test = race.chp(form="printed", errors="normal")
    note = "In the printed form of the statistic, with our own random directions."
    cause = f"The paper's random directions are not known. Beyond that: {UNKNOWN.lower()}"
    ours: dict[Key, Ours] = {
        ("text", "CHP test", "supTS"): Ours(test.sup, cause=cause, note=note),
        ("text", "CHP test", "expTS"): Ours(test.exp, cause=cause, note=note),
        ("text", "CHP test", "supTS p-value"): Ours(test.sup_pvalue, rules.PVALUE, note=note),
        ("text", "CHP test", "expTS p-value"): Ours(test.exp_pvalue, rules.PVALUE, note=note),
    }
    return score_cells(str(race.paper), ours)


def single_regime(race: Race) -> pd.DataFrame:
    ours: dict[Key, Ours] = {}
    inference = inferred(race)
    for model in race.single_regime:
        theirs, printed = with_errors(inference.fit(model), "opg"), printed_column(race, model)
        missed = [n for n in printed if f"{n} s.e." in printed and not _near(theirs, printed, n)]
        for name, value in with_errors(race.fit(model)).items():
            cause = UNKNOWN
            if missed == [name] and abs(theirs["loglik"] - printed["loglik"]) < 0.01:
                cause = (
                    "Probably a misprint: under the inferred conventions the other estimates of "
                    f"{model} and its log-likelihood agree, and this one is {theirs[name]:.4f}."
                )
            other = Inferred(theirs[name], inference.for_estimate(name))
            ours["2", name, model] = Ours(value, _rule(name, printed), cause, inferred=other)
    return score_cells(str(race.paper), ours)


def _near(found: dict[str, float], printed: dict[str, float], name: str) -> bool:
    return abs(found[name] - printed[name]) <= 0.2 * printed[f"{name} s.e."]


def _rule(name: str, printed: dict[str, float]) -> rules.Rule:
    if f"{name} s.e." in printed:
        return rules.ESTIMATE
    if name.startswith(("persistence", "probability")):
        return rules.SHARE
    return {"loglik": rules.LOGLIK, "parameters": rules.RANK}.get(name, rules.OTHER)


def switching(race: Race) -> pd.DataFrame:
    ours: dict[Key, Ours] = {}
    inference = inferred(race)
    for model in race.switching:
        printed = printed_column(race, model)
        theirs = in_printed_order(inference.fit(model), printed, "opg")
        agree = all(_near(theirs, printed, n) for n in printed if f"{n} s.e." in printed)
        for name, value in in_printed_order(race.fit(model), printed).items():
            cause = _error_cause(name, theirs, printed) if agree and name in printed else UNKNOWN
            bound = "Ours has no standard error: the estimate is on a bound." * math.isnan(value)
            other = Inferred(theirs[name], inference.for_estimate(name))
            ours["3", name, model] = Ours(value, _rule(name, printed), cause, bound, inferred=other)
    return score_cells(str(race.paper), ours)


def _error_cause(name: str, theirs: dict[str, float], printed: dict[str, float]) -> str:
    """Why a figure of Table 3 may differ though, under the conventions, the estimates agree."""
    omega = theirs[name.replace("sigma", "omega")] if name.endswith("s.e.") else math.nan
    if name.startswith("sigma") and abs(omega / printed[name] - 1) <= rules.OTHER.close:
        return "The printed figure is near the standard error of ω, and not that of σ."
    if abs(theirs[name] / printed[name] / 10 - 1) <= rules.OTHER.reproduced:
        return "Probably a slipped decimal point: under the conventions ours is ten times this."
    return f"Under the inferred conventions the estimates agree, and this does not. {UNKNOWN}"


def forecasts(race: Race, show_all: bool = False) -> pd.DataFrame:
    """The tables of losses, and the few cells of the test tables that the book quotes.

    `show_all` keeps our figure even where it is not comparable.
    """
    paper, ours = str(race.paper), {}
    keys = [key for key in published(paper).index if key[2].endswith(("day", "days"))]
    lacking = NO_PROXY if race.proxy.realized is None else ""
    horizon_of = {days(horizon): horizon for horizon in race.horizons}
    tables = {horizon: race.loss_table(horizon) for horizon in race.horizons}
    inference = inferred(race)
    theirs = {} if lacking else {h: _inferred_losses(inference, h) for h in race.horizons}
    for table, row, column in keys:
        measure, horizon = column.split(", ")[0], horizon_of[column.split(", ")[1]]
        value, rule = _forecast_value(race, tables[horizon], horizon, row, measure)
        note = f"{_STAND_IN} {_SWAPPED}" if measure.startswith("MAD") else _STAND_IN
        other, cause = None, UNKNOWN
        if not lacking:
            then, _ = _forecast_value(inference.whole, theirs[horizon], horizon, row, measure)
            other = Inferred(then, inference.for_forecast(row, measure))
            cause = _forecast_cause(race, (table, row, column), measure, horizon)
        ours[table, row, column] = Ours(value, rule, cause, note, lacking, True, inferred=other)
    scored = score_cells(paper, ours)
    return scored.assign(reproduced=[ours[key].value for key in keys]) if show_all else scored


def _inferred_losses(inference: Inference, horizon: int) -> pd.DataFrame:
    race = inference.whole
    table = race.loss_table(horizon)
    if inference.of_2015:
        for model, forecast in race.study.forecasts[horizon].items():
            roots = np.sqrt(forecast), np.sqrt(race.target(horizon))
            sides = directional_accuracy(*roots, independent=True)
            table.loc[model, ["SR", "DA"]] = sides.success_ratio, sides.statistic
    return table


def lowest_da(success_ratio: float, count: int) -> float:
    """DA is the root of the count times a correlation, which is least when no highs coincide."""
    return -count / math.sqrt(count - 1) * (1 - success_ratio) / (1 + success_ratio)


def _forecast_cause(race: Race, key: Key, measure: str, horizon: int) -> str:
    """What is known of a cell that no convention accounts for."""
    if measure == "DA":
        printed = printed_values(str(race.paper))
        success = printed[key[0], key[1], key[2].replace("DA", "SR")] - 0.005  # before rounding
        if printed[key] < lowest_da(success, len(race.dates)):
            return (
                "No two series have the printed success ratio and this DA, by the stated formula."
            )
        return f"It counts the days above the mean, so it magnifies a change of proxy. {UNKNOWN}"
    if measure.endswith(("rank", "DM", "SPA")):
        return f"It compares losses that lie close together, or that differ themselves. {UNKNOWN}"
    if horizon <= 5:
        return (
            "Over a few days a loss is largely the proxy's own noise, and ours is another "
            "vendor's. Without theirs, that cannot be confirmed as the cause."
        )
    if key[1].startswith("MS"):
        return f"MS-GARCH's long forecasts turn on which maximum each window takes. {UNKNOWN}"
    return UNKNOWN


def _forecast_value(
    race: Race, table: pd.DataFrame, horizon: int, row: str, measure: str
) -> tuple[float, rules.Rule]:
    name, _, kind = measure.partition(" ")
    name = {"MAD1": "MAD2", "MAD2": "MAD1"}.get(name, name)
    if kind == "DM":
        benchmark, rival = row.split(" against ")
        test = diebold_mariano(race.losses(horizon, name), benchmark, variance="newey-west")
        return test["statistic"][rival], rules.Z_STATISTIC
    if kind == "SPA":
        return spa(
            race.losses(horizon, name), row, race.reps, race.block, race.seed
        ).consistent, rules.PVALUE
    if kind == "rank":
        return table[LOSS_NAMES].rank(method="min")[name][row], rules.RANK
    special = {"QLIKE": rules.QLIKE, "SR": rules.SHARE, "DA": rules.Z_STATISTIC}
    return table[name][row], special.get(name, rules.OTHER)
