"""The whole scorecard: every part's rows, and what they add up to."""

import pandas as pd

from volkit.data.folder import FILES, folder_file
from volkit.report.drilling import score as drilling
from volkit.report.herrera import claims as herrera
from volkit.report.scorecard import CLAIMS, PAPERS, completed
from volkit.report.sharma import score as sharma
from volkit.report.text import listed, plain
from volkit.report.verdicts import tally
from volkit.report.vo import score as vo
from volkit.study.settings import Settings

# The claims for which each work is known.
_CENTRAL = (
    "forecasts best at|Higher volatility lowers|cuts the persistence|^Over (?:two|four) weeks"
)


def score_all(settings: Settings) -> pd.DataFrame:
    parts = {
        "herrera2015": herrera.scored(settings, "herrera2015"),
        "pastor2016": herrera.scored(settings, "pastor2016") + drilling.scored(settings),
        "vo2009": vo.scored(settings),
        "sharma1998": sharma.scored(settings),
    }
    return pd.concat([completed(paper, rows) for paper, rows in parts.items()], ignore_index=True)


def data_in_use(settings: Settings) -> str:
    present = [name for name in FILES if folder_file(name, settings.data_dir)]
    if present:
        return (
            f"The data folder holds {plain(listed(present))}. Each chapter says what stands "
            "in for what."
        )
    return (
        "Only the data that the `arch` package ships. It has the papers' own WTI prices, but no "
        "high-frequency measure of volatility. Run `volkit fetch` and build again to compare more."
    )


def edition_hint(settings: Settings) -> str:
    if any(folder_file(name, settings.data_dir) for name in FILES):
        return ""
    return "This is the embedded edition. After `volkit fetch`, a build can test most of the rest."


def figure_counts(scored: pd.DataFrame) -> str:
    """A list item per paper, with the verdicts on its printed figures."""
    papers = scored[scored["table"] != CLAIMS].groupby("paper", sort=False)
    return "\n".join(
        f"- **{PAPERS[paper]}.** Of {len(cells):,} printed figures, {tally(cells)}."
        for paper, cells in papers
    )


def central_claims(scored: pd.DataFrame) -> str:
    """A list item per paper, with the verdicts on its central claims."""
    items = []
    for paper, claims in scored[scored["table"] == CLAIMS].groupby("paper", sort=False):
        central = claims[claims["row"].str.contains(_CENTRAL)]
        outcomes = [
            f"*{verdict.capitalize()}:* {plain(' '.join(rows['row']))}"
            for verdict, rows in central.groupby("verdict", sort=False)
        ]
        if central["note"].str.contains("stand-in").any():
            outcomes.append("Another source's realized variance stands in for the authors'.")
        items.append(
            f"- **{PAPERS[paper]}.** {' '.join(outcomes)} Of all {len(claims)} claims, "
            f"{tally(claims)}."
        )
    return "\n".join(items)
