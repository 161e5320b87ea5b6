"""The output of `volkit compare`: which model forecasts a series best, and how sure that is."""

import json
import math
import textwrap
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from volkit.cli.price_file import announced, read, save
from volkit.cli.race import COMBINATION, HISTORICAL, SIZE, Race, planned, run_race
from volkit.data.series import day
from volkit.data.spacing import periods_per_year
from volkit.errors import counted
from volkit.evaluation.lasting import PeriodRanks
from volkit.models.summary import Summary, significant
from volkit.report.text import listed

FORMAT = 1
_FAIR_LOSSES = ("QLIKE", "MSE2")  # with a noisy proxy, only these favour the true variance


def run(options: dict[str, Any]) -> None:
    with announced() as warnings:
        returns, name = read(options)
        choices = {key: options[key] for key in ("models", "loss", "horizon", "window", "seed")}
        race = run_race(returns, planned(returns, **choices))
        if options["plot"]:
            _save_plot(options["plot"], name, race)
        if options["as_json"]:
            document = _as_json(name, len(returns), race, warnings)
        else:
            text = _as_text(name, len(returns), race)
    print(json.dumps(document, indent=2, allow_nan=False) if options["as_json"] else text)


def advice(included: list[str], excluded: list[str], stale: bool = False) -> str:
    """The models in the confidence set and those outside it, each with the lowest loss first."""
    best = included[0]
    if stale:
        return (
            f"{best} had the lowest loss, but many prices did not change, which no model allows "
            "for: remove those rows, or choose other dates, before you trust this ranking."
        )
    if len(included) == 1:
        return f"Use {best}: it beat every other model by more than luck explains."
    if not excluded:
        return (
            f"The data cannot tell these {len(included)} models apart: {best} had the lowest loss, "
            "but that may be luck, so choose on other grounds, such as simplicity."
        )
    return (
        f"Use {best} or another of the {len(included)} models in the confidence set, which the "
        f"data cannot tell apart, and avoid {listed(excluded)}."
    )


def lasting(periods: PeriodRanks) -> tuple[str, str]:
    """Whether the ranking lasted (yes, partly or no sign), and the evidence in words."""
    changes, repeats = len(periods.next_ranks), int((periods.next_ranks == 1).sum())
    models = periods.ranks.shape[1]
    if models**changes < 20:  # even a winner that always repeats would not be significant
        verdict = "too few periods"
    elif periods.pvalue > 0.05:
        verdict = "no sign"
    else:
        verdict = "yes" if 2 * repeats > changes else "partly"
    p = "p < 0.001" if periods.pvalue < 0.001 else f"p = {periods.pvalue:.3f}"
    return verdict, (
        f"Over {changes + 1} periods, the winner of one won the next {repeats} of "
        f"{counted(changes, 'time')}. Its next rank averaged {periods.mean_next_rank:.1f} of "
        f"{models}, where chance gives {periods.chance:g} ({p})."
    )


def _sets(race: Race) -> tuple[list[str], list[str]]:
    return list(map(str, race.confidence.included)), list(map(str, race.confidence.excluded))


def _notes(race: Race) -> list[str]:
    plan, notes = race.plan, []
    if HISTORICAL in race.losses:
        notes.append(
            f"{HISTORICAL} is the mean squared return of the last {plan.span} {plan.step}s."
        )
    if COMBINATION in race.losses:
        notes.append(f"{COMBINATION} is the plain mean of the other forecasts.")
    if plan.loss not in _FAIR_LOSSES:
        notes.append(
            f"Against squared returns, {plan.loss} favours forecasts that are too low. "
            f"{listed(_FAIR_LOSSES)} do not."
        )
    return notes + race.notes


def _ranking(race: Race) -> list[dict[str, Any]]:
    means, wins = race.losses.mean(), race.periods.winners.value_counts()
    return [
        {
            "rank": int(rank),
            "model": name,
            "loss": means[name],
            "pvalue": race.confidence.pvalues[name],
            "in_set": name in race.confidence.included,
            "periods_won": int(wins.get(name, 0)),
        }
        for name, rank in zip(means.index, means.rank(method="min"), strict=True)
    ]


def _as_text(name: str, nobs: int, race: Race) -> str:
    plan, days, ranking = race.plan, race.losses.index, _ranking(race)
    span = f", {day(days[0])} to {day(days[-1])}" if isinstance(days, pd.DatetimeIndex) else ""
    often = plan.step if plan.every == 1 else counted(plan.every, plan.step)
    part = f"the last {plan.length:,} of " if plan.length < nobs else ""
    facts = [
        f"{counted(len(days), 'forecast')}{span}, from {part}{counted(nobs, 'return')}",
        f"Models estimated on the last {counted(plan.window, plan.step)}, anew every {often}",
    ]
    level = f"{1 - SIZE:.0%}"
    header = ["model", plan.loss, "over the best", "p-value", f"in {level} set", "periods won"]
    rows = [
        [
            f"{row['rank']:>2} {row['model']}",
            significant(row["loss"]),
            significant(row["loss"] - ranking[0]["loss"]) if row["rank"] > 1 else "",
            f"{row['pvalue']:.3f}",
            "yes" if row["in_set"] else "no",
            str(row["periods_won"]),
        ]
        for row in ranking
    ]
    title = f"{name}: forecasts of the variance over the next {_ahead(race)}"
    (verdict, evidence), (included, excluded) = lasting(race.periods), _sets(race)
    findings = [
        f"Confidence set ({level}): {', '.join(included)}.",
        f"Did the ranking last? {verdict.capitalize()}. {evidence}",
        f"Advice: {advice(included, excluded, plan.stale)}",
    ]
    paragraphs = (textwrap.fill(text, 80, break_on_hyphens=False) for text in findings)
    return "\n\n".join([str(Summary(title, facts, header, rows, _notes(race))), *paragraphs])


def _ahead(race: Race) -> str:
    return race.plan.step if race.plan.horizon == 1 else counted(race.plan.horizon, race.plan.step)


def _as_json(name: str, nobs: int, race: Race, warnings: list[str]) -> dict[str, Any]:
    plan, days, periods = race.plan, race.losses.index, race.periods
    dated, (included, excluded) = isinstance(days, pd.DatetimeIndex), _sets(race)
    return {
        "format": FORMAT,
        "series": name,
        "nobs": nobs,
        "step": plan.step,
        "horizon": plan.horizon,
        "window": plan.window,
        "every": plan.every,
        "forecasts": len(days),
        "start": day(days[0]) if dated else None,
        "end": day(days[-1]) if dated else None,
        "loss": plan.loss,
        "seed": plan.seed,
        "ranking": _ranking(race),
        "confidence_set": {"level": 1 - SIZE, "included": included, "excluded": excluded},
        "lasting": {
            "verdict": lasting(periods)[0],
            "winners": periods.winners.to_dict(),
            "mean_next_rank": periods.mean_next_rank,
            "chance": periods.chance,
            "correlation": periods.correlation if math.isfinite(periods.correlation) else None,
            "pvalue": periods.pvalue,
        },
        "advice": advice(included, excluded, plan.stale),
        "notes": _notes(race),
        "warnings": warnings,
    }


def _save_plot(path: Path, name: str, race: Race) -> None:
    from volkit.report import figures

    figure, (above, below) = figures.panels(2, height=6.4, sharex=True, height_ratios=(2, 3))
    best, scale = race.losses.columns[0], periods_per_year(race.losses.index) / race.plan.horizon
    volatility = np.sqrt(scale * race.forecasts[best])
    above.plot(np.sqrt(scale * race.outcomes), color=figures.PALE, linewidth=0.5, label="outcome")
    above.plot(volatility, color=figures.line_of(best)["color"], linewidth=1, label=best)
    above.set(
        title=f"{name}: the best forecast for the next {_ahead(race)}",
        ylabel="volatility, % a year",
        ylim=(0, 1.5 * volatility.max()),
    )
    above.legend(ncols=2, loc="upper left")
    for model, lag in race.losses.sub(race.losses[best], axis=0).cumsum().items():
        below.plot(lag, **figures.line_of(str(model)))
    below.set(
        title=f"Loss beyond that of {best}: a rising line is falling behind",
        ylabel=f"{race.plan.loss}, summed",
    )
    place: Any = "outside lower center"
    figure.legend(*below.get_legend_handles_labels(), loc=place, ncols=3)
    save(figure, path, race.losses.index)
