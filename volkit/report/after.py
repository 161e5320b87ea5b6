"""Tables and sentences for the race that follows the papers."""

from collections.abc import Mapping

import pandas as pd

from volkit.report.page import Page
from volkit.report.tables import Cell, Table, words
from volkit.report.text import by_horizon, days, listed, number, plain
from volkit.study.sample import span_of
from volkit.study.showdown import Showdown, Standings

# Each work's favourite, and the horizons in days at which it was said to win.
CHAMPIONS = [
    ("EGARCH-t", "Herrera, Hu and Pastor", range(1, 6)),
    ("MS-GARCH-t", "Herrera, Hu and Pastor", range(21, 67)),
    ("MSSV", "Vo", range(5, 51)),
    ("Historical", "Sharma", range(18, 23)),
]


def data_box(page: Page, races: Mapping[str, Showdown]) -> None:
    page.data_box(
        *(
            f"{page.describe(race.sample)} Forecasts start on {len(race.dates):,} days, "
            f"{span_of(race.dates)}, each from the {race.window:,} returns before it."
            for race in races.values()
        ),
        notes=list(dict.fromkeys(note for race in races.values() for note in race.sample.notes)),
    )


def standings_table(groups: Mapping[str, Standings]) -> Table:
    """Each forecast's loss above the best, in hundredths, shaded where it is in the set."""
    columns = [(title, found, h) for title, found in groups.items() for h in found.loss]
    gaps = {title: found.gaps for title, found in groups.items()}
    rows: list[list[str | Cell]] = [
        [
            name,
            *(
                Cell(
                    number(100 * gaps[title].at[name, h], 1),
                    style="best" * bool(found.kept.at[name, h]),
                )
                for title, found, h in columns
            ),
        ]
        for name in next(iter(gaps.values())).index
    ]
    titles = ["", *(title for title, _, _ in columns)] if len(groups) > 1 else []
    return Table(["", *(days(h) for _, _, h in columns)], list(rows), titles)


def leaders(found: Standings) -> str:
    sizes = found.kept.sum()
    spread = " to ".join(map(str, dict.fromkeys([sizes.min(), sizes.max()])))
    return (
        f"the lowest loss belongs to {by_horizon(found.loss.idxmin().to_dict())}. "
        f"The confidence sets hold {spread} of the {len(found.loss)} forecasts."
    )


def champions(standings: Mapping[str, Standings]) -> Table:
    """Where each paper's favourite ends, at the horizons for which it was favoured."""
    table = Table(["", "Favoured by", "Series", "Horizon", "Rank", "Verdict"])
    for model, source, which in CHAMPIONS:
        for series, found in standings.items():
            for h in found.loss.columns.intersection(which) if model in found.loss.index else ():
                rank = int(found.loss[h].rank(method="min")[model])
                verdict = (
                    "wins"
                    if rank == 1
                    else "not ruled out"
                    if found.kept.at[model, h]
                    else "ruled out"
                )
                place = f"{rank} of {len(found.loss)}"
                table.rows.append(
                    [model, words(source), words(series), days(h), place, words(verdict)]
                )
    return table


def champions_in_words(standings: Mapping[str, Standings]) -> str:
    rows = [(str(row[0]), row[-1]) for row in champions(standings).rows]
    verdicts = {model: [v for name, v in rows if name == model] for model in dict(rows)}
    wins = listed(
        f"{model} wins {own.count(words('wins'))} of {len(own)}" for model, own in verdicts.items()
    )
    safe = [model for model, own in verdicts.items() if words("ruled out") not in own]
    doubt = (
        f"These contests do not rule out {listed(safe)}, though that is no proof of a tie."
        if safe
        else "Each is ruled out in at least one."
    )
    summary = f"The papers' favourites have a contest at each of their own horizons: {wins}."
    return f"{summary} {doubt}" if rows else ""


def survival(races: Mapping[str, Showdown], states: tuple[str, ...]) -> pd.DataFrame:
    """Whether each forecast is in the set: a column per series, state and horizon."""
    judged = {(name, s): race.standings(s) for name, race in races.items() for s in states}
    return pd.concat({key: found.kept for key, found in judged.items() if found}, axis=1)


def advice(standings: Mapping[str, Standings]) -> pd.DataFrame:
    """By horizon: the forecast that trails the best least over the series, and how sure that is."""
    gaps = (
        pd.concat({name: found.gaps for name, found in standings.items()}).groupby(level=1).mean()
    )
    kept = pd.concat({name: found.kept for name, found in standings.items()}).groupby(level=1).all()
    rows = {}
    for h, gap in gaps.items():
        rivals = [name for name in gap.sort_values().index[1:] if kept.at[name, h]]
        rows[h] = {"choice": gap.idxmin(), "rivals": rivals, "field": len(gap) - 1}
    return pd.DataFrame(rows).T


def headline(standings: Mapping[str, Standings]) -> str:
    found = advice(standings)
    counts = found["rivals"].map(len)
    spread = " to ".join(map(str, dict.fromkeys([counts.min(), counts.max()])))
    return (
        f"On {plain(listed(standings))}, {span_of(next(iter(standings.values())).dates)}, the "
        f"best forecast from daily returns is {by_horizon(found['choice'].to_dict())}. "
        f"Depending on the horizon, {spread} of the {found['field'].iloc[0]} others may be as good."
    )
