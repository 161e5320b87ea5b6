"""Vo's tables, ours, and his claims."""

import math
from collections.abc import Iterator

import pandas as pd

from volkit.evaluation.descriptive import dependence_tests, describe, normality_tests
from volkit.models.latent.grid import filter_latent
from volkit.report import scorecard as rules
from volkit.report.scorecard import (
    UNKNOWN,
    Claim,
    Key,
    Ours,
    printed_values,
    score_cells,
    score_claims,
)
from volkit.report.text import listed, pvalue, share
from volkit.report.vo.layout import events_in
from volkit.study.settings import Settings
from volkit.study.weekly import LATENT, Weekly, ar1_residuals

PAPER = "vo2009"
TABLES = {"SV": "2", "MS": "3", "MSSV": "4"}
_MOMENTS = ["mean", "std", "skewness", "kurtosis"]


def printed_means(model: str) -> dict[str, float]:
    found = printed_values(PAPER).items()
    return {
        row: v for (table, row, column), v in found if (table, column) == (TABLES[model], "mean")
    }


def _facts(series: pd.Series, squared: bool = False) -> dict[str, float]:
    tests = dependence_tests(series, (1, 12, 24), robust=False)["statistic"]
    boxes = tests["Ljung-Box, squares" if squared else "Ljung-Box"]
    found = describe(series)[_MOMENTS].to_dict() | normality_tests(series)["statistic"].to_dict()
    return (
        found
        | {f"Ljung-Box ({lag})": v for lag, v in boxes.items()}
        | {"LB-ARCH (24)": tests["Ljung-Box, squares", 24]}
    )


def table_one(weekly: Weekly) -> pd.DataFrame:
    columns = {"return": _facts(weekly.returns), "residual": _facts(ar1_residuals(weekly.returns))}
    return pd.DataFrame({"price": describe(weekly.prices)[_MOMENTS]} | columns).loc[
        list(columns["return"])
    ]


def descriptive(weekly: Weekly) -> pd.DataFrame:
    ours: dict[Key, Ours] = {}
    residuals = ar1_residuals(weekly.returns)
    of_squares = _facts(residuals, squared=True)
    boxes = listed(f"{of_squares[f'Ljung-Box ({lag})']:.2f}" for lag in (1, 12, 24))
    raw = listed(
        f"{normality_tests(series, standardize=False)['statistic']['Kolmogorov-Smirnov']:.4f}"
        for series in (weekly.returns, residuals)
    )
    causes = {
        "Ljung-Box": (
            f"The residual's printed Ljung-Box statistics are near those of its square: {boxes}."
        ),
        "Kolmogorov": (
            "Against a standard normal, without standardizing the data, Kolmogorov-Smirnov "
            f"gives {raw}."
        ),
    }
    for column, values in table_one(weekly).items():
        for row, value in values.items():
            cause = next((text for start, text in causes.items() if row.startswith(start)), UNKNOWN)
            ours["1", row, column] = Ours(value, cause=cause)
    return score_cells(PAPER, ours)


def estimates(weekly: Weekly, model: str) -> pd.DataFrame:
    table, printed, summary = (
        TABLES[model],
        printed_values(PAPER),
        weekly.posterior(model).summary(),
    )
    extra_precision = printed[table, "m", "sd"] ** -2 - summary["sd"]["m"] ** -2
    causes = {
        "m": (
            "The printed s.d. of m is what a prior with a variance of about "
            f"{1 / extra_precision:.0f} would leave; the paper does not state that prior."
        )
    }
    usual = f"The paper gives numbers for few of its priors, and ours differ. {UNKNOWN}"
    if model == "MSSV":
        theirs = filter_latent(weekly.returns, model, printed_means(model)).loglik
        usual = (
            "The printed means have a log-likelihood "
            f"{weekly.maximum(model)['loglik'] - theirs:.0f} below the "
            "maximum, and the paper's own R reaches 1.28, which suggests unconverged chains."
        )
    ours: dict[Key, Ours] = {}
    for name, row in summary.iterrows():
        ours[table, name, "gelman_rubin"] = Ours(
            lacking="It describes one run of a sampler, not the data."
        )
        for column in ("mean", "sd", "2.5%", "97.5%"):
            rule = rules.OTHER if column == "sd" else rules.ESTIMATE
            ours[table, name, column] = Ours(
                row[column], rule, causes.get(name, usual), error=printed[table, name, "sd"]
            )
    return score_cells(PAPER, ours)


def table_five(weekly: Weekly) -> pd.DataFrame:
    columns = {}
    for model in LATENT:
        residuals = weekly.posterior(model).std_residuals
        columns[model] = describe(residuals)[_MOMENTS].to_dict()
        for name, test in normality_tests(residuals, standardize=False).iterrows():
            columns[model] |= {name: test["statistic"], f"{name} p-value": test["pvalue"]}
    return pd.DataFrame(columns)


def residuals(weekly: Weekly) -> pd.DataFrame:
    cause = (
        "These residuals rest on other estimates, above all of m. Beyond that, the cause "
        "is unknown."
    )
    ours = {
        ("5", row, model): Ours(
            value, rules.PVALUE if row.endswith("value") else rules.OTHER, cause
        )
        for model, values in table_five(weekly).items()
        for row, value in values.items()
    }
    return score_cells(PAPER, ours)


def accuracy(weekly: Weekly) -> pd.DataFrame:
    found, ours = weekly.accuracy(mismatched=True), {}
    note = (
        "Computed with forecasts a year against realized variances a week, the units that "
        "give the printed constant-variance row."
    )
    ranks = found.groupby(level=[0, 1]).rank(method="min")
    for labels, row in found.iterrows():
        for measure, value in row.items():
            ours["6", ", ".join(labels), measure] = Ours(value, note=note)
            ours["6", ", ".join(labels), f"{measure} rank"] = Ours(
                ranks[measure][labels], rules.RANK, note=note
            )
    return score_cells(PAPER, ours)


def _claims(weekly: Weekly) -> Iterator[Claim]:
    plain, switching = (weekly.posterior(model).draws["phi"] for model in ("SV", "MSSV"))
    yield Claim(
        "Without regimes, volatility is very persistent (φ = 0.96).",
        bool(plain.mean() > 0.9),
        f"Our φ is {plain.mean():.3f}.",
    )
    low, high = switching.quantile([0.025, 0.975])
    yield Claim(
        "Regime switching cuts the persistence φ to 0.52.",
        bool(low < 0.65),
        f"Our φ is {switching.mean():.3f}, with a 95% interval of {low:.3f} to "
        f"{high:.3f}; the paper's ends at 0.64.",
    )
    gain = weekly.maximum("MSSV")["loglik"] - weekly.maximum("SV")["loglik"]
    by_aic, by_bic = gain > 3, gain > 1.5 * math.log(len(weekly.returns))
    yield Claim(
        "There is clear evidence of regime switching.",
        bool(by_bic) if by_aic == by_bic else None,
        f"The paper has no test. Regimes add {gain:.1f} to SV's log-likelihood; AIC "
        f"asks for 3, and BIC for {1.5 * math.log(len(weekly.returns)):.1f}.",
    )
    episodes = events_in(weekly.posterior("MSSV").high_probability)
    caught = [name for name, weeks in episodes.items() if weeks.max() > 0.5]
    yield Claim(
        "MSSV's high regime marks most of the market's major events.",
        2 * len(caught) > len(episodes),
        f"Its probability passes a half in {share(len(caught), len(episodes))} episodes named.",
    )
    tests = table_five(weekly).loc["Jarque-Bera p-value"]
    yield Claim(
        "Only the MS model's residuals pass for normal.",
        list(tests.index[tests > 0.05]) == ["MS"],
        "Jarque-Bera p-values: "
        f"{listed(f'{pvalue(p)} for {model}' for model, p in tests.items())}.",
    )
    firsts = [
        int(
            (table.loc["Ten weeks ahead"].groupby(level=0).rank().xs("MSSV", level=1) == 1)
            .to_numpy()
            .sum()
        )
        for table in (weekly.accuracy(), weekly.accuracy(mismatched=True))
    ]
    yield Claim(
        "MSSV forecasts best ten weeks ahead, in every sample and by every measure.",
        firsts[0] == 9,
        f"It is first in {share(firsts[0], 9)} contests, and in {firsts[1]} with the "
        "units that give the printed table. Ten weeks are few, and close contests turn on the "
        "seed. Variances of weekly averages also lie below the proxy, which favours "
        "high forecasts.",
    )


def claims(weekly: Weekly) -> pd.DataFrame:
    return score_claims(PAPER, _claims(weekly))


def scored(settings: Settings) -> list[pd.DataFrame]:
    if settings.own_sample or settings.quick or not (weekly := Weekly(settings)).paper:
        return []
    posteriors = (estimates(weekly, model) for model in LATENT)
    return [descriptive(weekly), *posteriors, residuals(weekly), accuracy(weekly), claims(weekly)]
