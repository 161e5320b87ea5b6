"""The two papers' headline claims, each put to the test that the paper names."""

import dataclasses
import itertools
from collections.abc import Iterable, Iterator, Sequence

import pandas as pd

from volkit.errors import counted
from volkit.evaluation.descriptive import dependence_tests
from volkit.papers.herrera import cells
from volkit.papers.herrera.conventions import inferred
from volkit.papers.herrera.design import PAPER_DATES, Race
from volkit.papers.herrera.judging import (
    ROBUST,
    alone,
    beats,
    firsts,
    others,
    unbeaten,
)
from volkit.papers.herrera.printed import from_printed
from volkit.papers.herrera.tables import LOSS_NAMES
from volkit.report.contests import every, standing
from volkit.report.scorecard import (
    AS_VERB,
    Claim,
    score_claims,
    verdict_on,
)
from volkit.report.settings import Settings
from volkit.report.text import listed, pvalue, share

EGARCHS = ["EGARCH-N", "EGARCH-t", "EGARCH-GED"]
GJRS = ["GJR-N", "GJR-t", "GJR-GED"]
SWITCHING = "MS-GARCH-t"
JOURNAL = "The journal version of 2018: "

CENTRAL = "forecasts best at"  # matches the claims for which the work is known


def paper_race(settings: Settings, paper: str) -> Race:
    """A paper's own design, with this build's seed, data folder and proxy."""
    kept = ["seed", "data_dir", "reps", "chp_reps", "block", "session", "timezone", "of_files"]
    kept += ["proxy", "proxy_column", "proxy_units"]
    return Race(
        dataclasses.replace(Settings(preset=paper), **{n: getattr(settings, n) for n in kept})
    )


def _races(settings: Settings, papers: Iterable[str]) -> list[Race]:
    races = {paper: paper_race(settings, paper) for paper in papers if Race(settings).paper}
    return [race for paper, race in races.items() if race.paper == paper]


def scored(settings: Settings, paper: str | None = None) -> list[pd.DataFrame]:
    """The race's rows of the scorecard, for one paper or both; none on another sample."""
    parts = cells.descriptive, cells.switching_test, cells.single_regime, cells.switching
    races = _races(settings, PAPER_DATES if paper is None else [paper])
    return [part(race) for race in races for part in (*parts, cells.forecasts, claims)]


def provisional(settings: Settings) -> list[pd.DataFrame]:
    """The claims about forecasts, as squared returns judge them."""
    races = _races(dataclasses.replace(settings, proxy="squared"), PAPER_DATES)
    return [score_claims(str(race.paper), _about_forecasts(race)) for race in races]


def claims(race: Race) -> pd.DataFrame:
    herrera = race.paper == "herrera2015"
    return score_claims(str(race.paper), [*_in_sample(race, herrera), *_about_forecasts(race)])


def _about_forecasts(race: Race) -> Iterator[Claim]:
    noisy, herrera = race.proxy.realized is None, race.paper == "herrera2015"
    lead = (
        "Against squared returns, by MSE2 and QLIKE alone"
        if noisy
        else "With the stand-in realized variance"
    )
    for claim in (
        [*_herrera_forecasts(race), *_journal(race)] if herrera else _pastor_forecasts(race)
    ):
        opening = "Needs more than squared returns" if claim.holds is None else lead
        yield dataclasses.replace(claim, evidence=f"{opening}: {claim.evidence}", provisional=noisy)


def _fares(
    contests: Sequence[tuple[bool, bool]],
    always: str = "in every comparison",
    sometimes: str = "in {} comparisons",
) -> str:
    """'behind at every horizon, but never by a significant margin'."""
    ahead = sum(a for a, _ in contests)
    if mixed := 0 < ahead < len(contests):
        where = f"ahead {sometimes.format(share(ahead, len(contests)))}"
    else:
        where = f"{'ahead' if ahead else 'behind'} {always}"
    clear = [a for a, sure in contests if sure]
    if not clear:
        return where + (", and no gap is significant" if mixed else ", but never significantly")
    if len(clear) == len(contests) and not mixed:
        return f"significantly {where}"
    kinds = [(sum(clear), "significant lead"), (len(clear) - sum(clear), "significant defeat")]
    return f"{where}, with {listed(counted(count, kind) for count, kind in kinds if count)}"


def _in_sample(race: Race, herrera: bool) -> Iterator[Claim]:
    tests = dependence_tests(race.estimation, range(1, 21), robust=False)["pvalue"]
    serial, arch = tests["Breusch-Godfrey"], tests["ARCH-LM"]
    if herrera:
        largest = max(abs(race.estimation.autocorr(lag)) for lag in range(1, 21))
        sizes = (
            f"The largest of 20 autocorrelations is {largest:.3f} in size; we ask for under 0.1."
        )
        yield Claim("The returns' autocorrelations are very small.", largest < 0.1, sizes)
    else:
        yield Claim(
            "The Breusch-Godfrey test finds no autocorrelation (p-value 0.413).",
            bool(serial[1] > 0.05),
            f"No number of lags is stated. With one, the p-value is {pvalue(serial[1])}. Trying "
            f"every number up to 20, the test rejects with {int((serial < 0.05).sum()) or 'none'} "
            "of them.",
            (serial < 0.05).nunique() == 1,
        )
    yield Claim(
        "There are strong ARCH effects.",
        bool(arch.max() < 0.01),
        f"With any number of lags up to 20, the ARCH-LM p-value is {pvalue(arch.max())}"
        + ("." if arch.max() < 0.001 else " or less."),
    )
    gains = [
        race.fit(model).loglik - race.fit(f"{model.rpartition('-')[0]}-N").loglik
        for model in race.models
        if not model.endswith("-N")
    ]
    yield Claim(
        "The t and the GED fit better than the normal.",
        min(gains) > 3.0,
        f"They add between {min(gains):.0f} and {max(gains):.0f} to the log-likelihood; "
        "3 would be significant.",
    )
    ratios = {
        m: race.fit(m).params["gamma"] / race.fit(m).std_errors["gamma"] for m in EGARCHS + GJRS
    }
    found = [m for m, ratio in ratios.items() if (-ratio if m in EGARCHS else ratio) > 1.645]
    expected = EGARCHS + GJRS if herrera else EGARCHS[1:]
    where = "every EGARCH and GJR model" if herrera else "EGARCH-t and -GED, but in no GJR model"
    yield Claim(
        f"Falls raise volatility more than rises in {where}.",
        set(expected) <= set(found) and (herrera or not set(GJRS) & set(found)),
        f"Significant at 5%, one-sided, in {listed(found, 'no model')}.",
    )
    lowest = min(race.fit(model).persistence for model in race.single_regime)
    yield Claim(
        "Persistence is near one in every single-regime model.",
        lowest > 0.95,
        f"The lowest is {lowest:.3f}.",
    )

    normal, robust = race.chp(errors="normal"), race.chp()
    yield Claim(
        "The CHP test rejects a normal GARCH with constant parameters.",
        max(normal.sup_pvalue, normal.exp_pvalue) < 0.05,
        f"P-values {pvalue(normal.sup_pvalue)} (supTS) and {pvalue(normal.exp_pvalue)} "
        "(expTS). In this form the test cannot tell regimes from fat tails.",
    )
    yield Claim(
        "There is strong evidence of regime switching.",
        max(normal.sup_pvalue, normal.exp_pvalue) < 0.05,
        "The test behind it also rejects a GARCH that has fat tails and no regimes. A form that "
        f"allows for the tails and for a leverage effect gives {pvalue(robust.sup_pvalue)} and "
        f"{pvalue(robust.exp_pvalue)}, though it has little power against regimes that GARCH can "
        "imitate.",
        len({p < 0.05 for p in (normal.sup_pvalue, robust.sup_pvalue, robust.exp_pvalue)}) == 1,
    )
    # Maxima within 2 of each other cannot be ranked with confidence, so the paper may have its own.
    stays, tied, evidence = [], [], []
    for model in (SWITCHING, "MS-GARCH-GED"):
        best, theirs = race.fit(model), from_printed(race, model)
        ours, near = (fit.params[["p11", "p22"]].min() for fit in (best, theirs))
        gap = best.loglik - theirs.loglik
        stays.append(ours)
        tied.append(near if gap < 2 else ours)
        evidence.append(
            f"{ours:.3f} at the best maximum of {model}"
            + f" and {near:.3f} at the paper's, whose log-likelihood is {gap:.1f} lower"
            * (gap > 0.05)
        )
    yield Claim(
        "With t and GED errors, both regimes are long-lived.",
        bool(min(stays) > 0.95),
        f"The shorter regime's chance of staying is {'. It is '.join(evidence)}.",
        bool((min(stays) > 0.95) == (min(tied) > 0.95)),
    )


def _herrera_forecasts(race: Race) -> Iterator[Claim]:
    short, long = race.horizons[:2], race.horizons[2:]
    linear = [name for name in race.single_regime if name not in EGARCHS]
    yield firsts(race, "EGARCH-t forecasts best at 1 and 5 days.", "EGARCH-t", short, 3)
    yield firsts(race, "MS-GARCH-t forecasts best at 21 and 63 days.", SWITCHING, long, 4)
    lowest = min(race.loss_table(h)["SR"].min() for h in short)
    text = "Every model gets the direction right over 60% of the time at 1 and 5 days."
    if noisy := race.proxy.realized is None:
        yield Claim(text, None, "they are too noisy to show the direction of volatility.")
    else:
        yield Claim(text, bool(lowest > 0.6), f"the lowest success ratio is {lowest:.2f}.")
    text = "At 1 day EGARCH-t beats seven or more rivals under R2LOG and both MADs (Table 5a)."
    yield beats(race, text, "EGARCH-t", 1, LOSS_NAMES[3:], others(race, "EGARCH-t"), 7)
    text = "At 63 days MS-GARCH-t beats all eleven rivals under QLIKE (Table 5b)."
    yield beats(race, text, SWITCHING, 63, ["QLIKE"], others(race, SWITCHING), 11)
    text = "At 21 days MS-GARCH-t beats every GARCH and GJR model under QLIKE (Table 5b)."
    yield beats(race, text, SWITCHING, 21, ["QLIKE"], linear, len(linear))
    text = "No model beats EGARCH-t at 1 or 5 days, by any loss (Table 6a)."
    yield unbeaten(race, text, "EGARCH-t", short, LOSS_NAMES)
    text = "No model beats MS-GARCH-t at 21 or 63 days by the MSEs or QLIKE (Table 6b)."
    yield unbeaten(race, text, SWITCHING, long, LOSS_NAMES[:3])
    text = "Under QLIKE the Model Confidence Set is MS-GARCH-t alone at 21 and 63 days."
    yield alone(race, text, SWITCHING, long, ["QLIKE"])
    text = "Under the MADs the Model Confidence Set is EGARCH-t alone at 21 days."
    yield alone(race, text, "EGARCH-t", [21], LOSS_NAMES[4:])
    late = [race.losses(h, "QLIKE").loc["2014-07":] for h in race.horizons]
    contests = [standing(losses, [SWITCHING], ["EGARCH-t"]) for losses in late]
    text = "MS-GARCH-t beats EGARCH-t at every horizon in the turmoil of late 2014."
    fares = _fares(contests, "at every horizon", "at {} horizons")
    yield every(text, contests, f"from July on, QLIKE puts it {fares}.")
    text = (
        "Scaling the proxy to the returns' variance leaves the results as they are (footnote 12)."
    )
    yield Claim(text, None, "they need no scaling.") if noisy else _scaling(race, text)


def _scaling(race: Race, text: str) -> Claim:
    scaled, changes = race.rescored(scale=race.scale()), []
    for h, loss in itertools.product(race.horizons, LOSS_NAMES):
        before, after = race.losses(h, loss).mean().idxmin(), scaled.losses(h, loss)
        if after.mean().idxmin() != before:
            changes.append(standing(after, [before], others(race, before))[1])
    evidence = (
        f"a factor of {race.scale():.2f} changes the winner in "
        f"{share(len(changes), len(race.horizons) * len(LOSS_NAMES))} contests"
    )
    evidence += f", significantly in {sum(changes) or 'none'}." if changes else "."
    return Claim(text, not changes, evidence, not changes or any(changes))


def _journal(race: Race) -> Iterator[Claim]:
    """The abstract of the 2018 version. We have not seen its tables, so the 2015 design serves."""
    wide = race.widened
    losses = {(h, loss): wide.losses(h, loss) for h in race.horizons for loss in ROBUST}

    def claim(text: str, contests: list[tuple[bool, bool]], who: str) -> Claim:
        fares = _fares(contests, "by both robust losses", "by {} robust losses")
        evidence = f"on the 2015 design {who} {fares}."
        return every(f"{JOURNAL}{text}", contests, evidence)

    def against_rest(models: Sequence[str], horizons: Sequence[int]) -> list[tuple[bool, bool]]:
        rivals = [name for name in [*race.models, "RiskMetrics"] if name not in models]
        return [
            standing(found, models, rivals) for (h, _), found in losses.items() if h in horizons
        ]

    families = dict.fromkeys(model.rpartition("-")[0] for model in race.models)
    tails = [standing(found, [f"{f}-t"], [f"{f}-N"]) for found in losses.values() for f in families]
    ahead = sum(a for a, _ in tails)
    yield Claim(
        f"{JOURNAL}t errors forecast better than normal ones.",
        2 * ahead > len(tails),
        f"on the 2015 design, the t is {_fares(tails)}. A clear verdict needs half of the "
        "comparisons to be significant on one side.",
        2 * sum(sure and a == (2 * ahead > len(tails)) for a, sure in tails) >= len(tails),
    )
    simple = against_rest(["RiskMetrics", "GARCH-N", "GARCH-t", "GARCH-GED"], [1, 5])
    yield Claim(
        f"{JOURNAL}RiskMetrics and GARCH forecast well at short horizons.",
        not any(sure and not a for a, sure in simple),
        f"on the 2015 design at 1 and 5 days, the best of them is {_fares(simple)}. The claim "
        "needs only that no other model beats it significantly.",
    )
    text = "EGARCH is the most accurate at medium horizons."
    yield claim(text, against_rest(EGARCHS, [21]), "at 21 days, the best EGARCH is")
    text = "MS-GARCH is the most accurate at long horizons."
    yield claim(text, against_rest(race.switching, [63]), "at 63 days, the best MS-GARCH is")


def _pastor_forecasts(race: Race) -> Iterator[Claim]:
    short, long = race.horizons[:2], race.horizons[2:]
    yield firsts(race, "EGARCH-GED forecasts best at 1 day.", "EGARCH-GED", [1], 5)
    yield firsts(race, "EGARCH-t forecasts best at 5 days.", "EGARCH-t", [5], 4)
    yield firsts(race, "MS-GARCH-t forecasts best at 22 and 66 days.", SWITCHING, long, 6)
    text = "At 1 day EGARCH-GED beats three or more rivals under every loss (Table 7)."
    yield beats(race, text, "EGARCH-GED", 1, LOSS_NAMES, others(race, "EGARCH-GED"), 3)
    text = "At 66 days MS-GARCH-t beats GARCH-t under every loss (Tables 6 and 9)."
    yield beats(race, text, SWITCHING, 66, LOSS_NAMES, ["GARCH-t"], 1)
    text = "No model beats EGARCH-t at 1 or 5 days, by any loss (Table 10)."
    yield unbeaten(race, text, "EGARCH-t", short, LOSS_NAMES)
    text = "No model beats MS-GARCH-t at 22 or 66 days, by any loss (Table 11)."
    yield unbeaten(race, text, SWITCHING, long, LOSS_NAMES)


def in_brief(settings: Settings, scored: pd.DataFrame) -> dict[str, str]:
    if len(races := _races(settings, PAPER_DATES)) < len(PAPER_DATES):
        return {}  # this build judges the dissertation's other chapter at most
    race = races[0]
    stages = inferred(race).stages(race.horizons[-1])
    place = stages.iloc[:, -1].rank()[SWITCHING]
    ours = "first" if place == 1 else f"in the {'top' if place <= 6 else 'bottom'} half"
    again = "wins again" if stages.iloc[:, 1].idxmin() in race.switching else "does not win even"
    estimates = scored[(scored["paper"] == race.paper) & scored["table"].isin(["2", "3"])]
    most = "nearly all" if (estimates["then"] == "reproduced").mean() > 0.9 else "some"
    long, longer = (AS_VERB[verdict_on(scored, f"best at {h} and")] for h in (21, 22))
    stand_in = (
        "These verdicts are provisional: they rest on a noisy measure of each day's volatility."
        if race.proxy.realized is None
        else "Their measure of each day's volatility is not public, so another vendor's stands in."
    )
    return {
        "herrera2015": f"""raced twelve kinds of GARCH on the daily price. They found that one which
            switches between two regimes forecasts best one to three months ahead. Run as its
            authors describe it, the regime-switching model that won their race comes {ours} at
            three months. Regime switching {again} under two conventions that we infer from their
            tables: an unusual starting value for the variance, and, less surely, forecasts from one
            rival that come out almost flat. With that start, and the sample moved by two days, we
            get {most} of their printed estimates. The claim itself {long}. {stand_in}""",
        "pastor2016": f"""first runs that race from 1986, and names the same winner. There the claim
            {longer}{", provisionally" * (race.proxy.realized is None)}.""",
    }
