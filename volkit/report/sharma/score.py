"""Sharma's tables, ours, and his claims."""

import math
from collections.abc import Iterator

import numpy as np
import pandas as pd

from volkit.evaluation.descriptive import dependence_tests, describe
from volkit.evaluation.regressions import forecast_regression, likelihood_ratio
from volkit.models.densities import GED, mean_absolute
from volkit.report import scorecard as rules
from volkit.report.scorecard import (
    UNKNOWN,
    Claim,
    Key,
    Ours,
    printed_values,
    published,
    score_cells,
    score_claims,
)
from volkit.report.text import listed, pvalue
from volkit.study.implied import CALENDARS, Thesis, forecast_errors
from volkit.study.settings import Settings

PAPER = "sharma1998"
NO_OPTIONS = "Needs NYMEX option prices for 1986 to 1997, which are not public."
NO_FUTURES = "Needs the front-month futures prices, which volkit fetch downloads."


def facts(thesis: Thesis) -> pd.DataFrame:
    found = describe(thesis.returns).to_dict()
    found["excess kurtosis"] = found["kurtosis"] - 3
    tests = dependence_tests(thesis.returns, [1, 36], robust=False)["statistic"]
    found["ARCH-LM (1)"] = tests["ARCH-LM", 1]
    ours: dict[Key, Ours] = {
        ("text", "returns", name): Ours(value) for name, value in found.items()
    }

    squares = (thesis.returns - thesis.returns.mean()) ** 2
    residuals = (squares - squares.autocorr() * squares.shift()).iloc[1:]
    cause = (
        "The appendix prints this statistic for the residuals of the ARCH-LM "
        "regression, and not for the "
        "squared returns. For those residuals ours is "
        f"{dependence_tests(residuals, [36], robust=False)['statistic']['Ljung-Box', 36]:.2f}."
    )
    box = tests["Ljung-Box, squares", 36]
    return score_cells(
        PAPER, ours | {("text", "returns", "Ljung-Box (36)"): Ours(box, cause=cause)}
    )


def estimates(thesis: Thesis) -> pd.DataFrame:
    """Table 1, and the rows of Table 2 that need only returns."""
    fits, printed = thesis.fits, printed_values(PAPER)
    ours: dict[Key, Ours] = {}

    for model, table in (
        ("GARCH-GED", "2a"),
        ("GARCH-N", ""),
        ("EGARCH-GED", "2b"),
        ("EGARCH-N", ""),
    ):
        fit, params = fits[model], fits[model].params.copy()
        if model == "EGARCH-GED":  # the thesis subtracts the normal's E|z| under every density
            params["omega"] += params["alpha"] * (
                math.sqrt(2 / math.pi) - mean_absolute(GED, params["nu"])[0]
            )
        errors = np.sqrt(np.diag(fit.covariance("opg")))
        for (name, value), error in zip(params.items(), errors, strict=True):
            theirs = abs(printed["1", model, name] / printed["1", f"{model} t", name])
            ours["1", model, name] = ours[table, "Returns", name] = Ours(
                value, rules.ESTIMATE, error=theirs
            )
            ours["1", f"{model} t", name] = Ours(
                value / error, note="From the outer product of the scores, as in the thesis."
            )
        ours["1", model, "loglik"] = ours[table, "Returns", "loglik"] = Ours(
            fit.loglik, rules.LOGLIK
        )
        ours["1", model, "LR"] = Ours(2 * (fits[model.replace("-N", "-GED")].loglik - fit.loglik))
    ours["2a", "Returns", "omega x 10^4"] = Ours(1e4 * fits["GARCH-GED"].params["omega"])
    ours["text", "EGARCH-GED", "symmetry LR"] = Ours(
        likelihood_ratio(fits["symmetric"], fits["EGARCH-GED"]).statistic
    )
    return score_cells(PAPER, ours)


def forecasts(thesis: Thesis) -> pd.DataFrame:
    ours: dict[Key, Ours] = {}
    cause = (
        "We rebuild the expiry dates from the contract's rule, and the thesis gives its "
        f"window only roughly. {UNKNOWN}"
    )
    for calendar, letter in zip(CALENDARS, "ab", strict=True):
        table = thesis.history(calendar)
        found = {
            ("3", str(row), str(column)): v
            for (row, column), v in forecast_errors(table).stack().items()
        }
        found |= {("3", "mean", name): table[name].mean() for name in ("Unconditional", "Realized")}
        decimals = table / 100
        for name in ("Historical", "GARCH"):
            line = forecast_regression(decimals[name], decimals["Realized"])
            values = (
                line.params.iloc[0],
                *(line.params / line.std_errors),
                line.params.iloc[1],
                line.r_squared,
                line.f_statistic,
            )
            found |= {
                ("4", name, c): v
                for c, v in zip(("b0", "b0 t", "b1 t", "b1", "R2", "F"), values, strict=True)
            }
        both = forecast_regression(decimals[["GARCH", "Historical"]], decimals["Realized"])
        found |= {
            ("5", "GARCH + Historical", c): v
            for c, v in (both.params.to_dict() | {"R2": both.r_squared}).items()
        }
        ours |= {
            (number + letter, row, column): Ours(v, cause=cause)
            for (number, row, column), v in found.items()
        }
    return score_cells(PAPER, ours)


def _claims(thesis: Thesis) -> Iterator[Claim]:
    fits = thesis.fits
    tails = [
        likelihood_ratio(fits[f"{family}-N"], fits[f"{family}-GED"])
        for family in ("GARCH", "EGARCH")
    ]
    symmetry = likelihood_ratio(fits["symmetric"], fits["EGARCH-GED"])
    four, two = (forecast_errors(thesis.history(calendar)) for calendar in CALENDARS)

    def scores(errors: pd.DataFrame) -> str:
        return "; ".join(
            f"{m} {errors['Historical'][m]:.2f} for history and {errors['GARCH'][m]:.2f} for GARCH"
            for m in ("MAE", "RMSE")
        )

    testable = [
        Claim(
            "The GED fits far better than the normal.",
            max(t.pvalue for t in tails) < 0.001,
            f"Likelihood ratios of {listed(f'{t.statistic:.0f}' for t in tails)}.",
        ),
        Claim(
            "Falls and rises move volatility alike.",
            symmetry.pvalue > 0.1,
            f"The p-value of symmetry is {pvalue(symmetry.pvalue)}.",
        ),
        Claim(
            "Over four weeks, historical volatility beats GARCH.",
            bool((four["Historical"] < four["GARCH"])[["MAE", "RMSE"]].all()),
            f"{scores(four)}. The thesis's margins are as slim.",
        ),
        Claim(
            "Over two weeks, GARCH beats historical volatility.",
            bool((two["GARCH"] < two["Historical"])[["MAE", "RMSE"]].all()),
            f"{scores(two)}.",
        ),
    ]
    for claim in testable:
        yield (
            claim
            if thesis.paper
            else Claim(claim.text, None, f"{NO_FUTURES} On spot prices: {claim.evidence}")
        )
    for text in (
        "Implied volatility and past returns each add information to the other.",
        "Implied volatility is a biased forecast of the next day's variance.",
        "Implied volatility forecasts best over two weeks, but not over four.",
        "GARCH adds little to implied and historical volatility together.",
    ):
        yield Claim(text, None, NO_OPTIONS)


def claims(thesis: Thesis) -> pd.DataFrame:
    return score_claims(PAPER, _claims(thesis))


def scored(settings: Settings) -> list[pd.DataFrame]:
    if settings.own_sample:
        return []
    thesis = Thesis(settings)

    def lacking(table: str, row: str, column: str) -> str:
        implied = "Implied" in row + column or row == "Both" or "unbiased" in column
        return NO_OPTIONS if implied or (table[0] == "2" and column == "LR") else NO_FUTURES

    rest = score_cells(PAPER, {key: Ours(lacking=lacking(*key)) for key in published(PAPER).index})
    ours = [facts(thesis), estimates(thesis), forecasts(thesis)] if thesis.paper else []
    return [rest, *ours, claims(thesis)]
