"""Our value for each printed cell of Sharma, and the cause where they differ."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd

from volkit.data import datasets
from volkit.evaluation.descriptive import dependence_tests, describe
from volkit.evaluation.nesting import likelihood_ratio
from volkit.models.garch.densities import GED, mean_absolute
from volkit.papers.sharma.conventions import OTHER_DAYS, inferred
from volkit.papers.sharma.design import CALENDARS, Thesis, forecast_errors, regression
from volkit.report import scorecard as rules
from volkit.report.scorecard import Inferred, Key, Ours, printed_values, score_cells

PAPER = "sharma1998"
NO_OPTIONS = "Needs NYMEX option prices for 1986 to 1997, which are not public."
NO_FUTURES = "Needs the front-month futures prices, which volkit fetch downloads."
_OTHER_PRICES = "The thesis's prices are not quite ours, as its Appendix B shows."
_NO_MODEL = (
    "This mean is near zero, so a few hundredths of a point count as a difference. It needs no "
    "model, so the gap lies in the prices or in the expiry dates, which we rebuild."
)
_OTHER_FORECASTS = (
    "The thesis's GARCH forecasts are not quite ours, and it gives its window only roughly. "
    "Five other readings of its method do not give them, so the cause is unknown."
)


def facts(thesis: Thesis) -> pd.DataFrame:
    return _scored(_facts, thesis)


def estimates(thesis: Thesis) -> pd.DataFrame:
    """Table 1, and the rows of Table 2 that need only returns."""
    return _scored(_estimates, thesis)


def forecasts(thesis: Thesis) -> pd.DataFrame:
    return _scored(_forecasts, thesis)


def market() -> pd.DataFrame:
    """The figures of section 2.2, which are quoted from others and name no grade of oil."""
    prices = datasets.wti()
    rise = prices[:"1996"].iloc[-1] - prices[:"1995"].iloc[-1]
    ours = {
        "rise in 1996": Ours(rise, note="For WTI spot.", stand_in=True),
        "mean of 1947 to 1997": Ours(lacking="Needs prices from 1947, and ours start in 1986."),
    }
    return score_cells(PAPER, {("text", "price", name): cell for name, cell in ours.items()})


def _scored(cells: Callable[[Thesis], dict[Key, Ours]], thesis: Thesis) -> pd.DataFrame:
    """The cells on the stated sample, each with its value on the inferred one."""
    ours = cells(thesis)
    if thesis.paper:
        for key, other in cells(inferred(thesis)).items():
            ours[key] = replace(ours[key], inferred=Inferred(other.value, OTHER_DAYS))
    return score_cells(PAPER, ours)


def _facts(thesis: Thesis) -> dict[Key, Ours]:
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
    return ours | {("text", "returns", "Ljung-Box (36)"): Ours(box, cause=cause)}


def _estimates(thesis: Thesis) -> dict[Key, Ours]:
    fits, printed = thesis.fits, printed_values(PAPER)
    ours: dict[Key, Ours] = {}

    for model, table in (
        ("GARCH-GED", "2a"),
        ("GARCH-N", ""),
        ("EGARCH-GED", "2b"),
        ("EGARCH-N", ""),
    ):
        fit, params = fits[model], fits[model].params.copy()
        slopes = pd.DataFrame(np.eye(len(params)), params.index, params.index)
        if model == "EGARCH-GED":  # the thesis subtracts the normal's E|z| under every density
            size, slope = mean_absolute(GED, params["nu"])
            shift = math.sqrt(2 / math.pi) - size
            params["omega"] += params["alpha"] * shift
            slopes.loc["omega", ["alpha", "nu"]] = shift, -params["alpha"] * slope
        errors = np.sqrt(np.diag(slopes @ fit.covariance("opg") @ slopes.T))
        for (name, value), error in zip(params.items(), errors, strict=True):
            theirs = abs(printed["1", model, name] / printed["1", f"{model} t", name])
            ours["1", model, name] = ours[table, "Returns", name] = Ours(
                value, rules.ESTIMATE, _OTHER_PRICES, error=theirs
            )
            ours["1", f"{model} t", name] = Ours(
                value / error, note="From the outer product of the scores, as in the thesis."
            )
        ours["1", model, "loglik"] = ours[table, "Returns", "loglik"] = Ours(
            fit.loglik, rules.LOGLIK, _OTHER_PRICES
        )
        ours["1", model, "LR"] = Ours(2 * (fits[model.replace("-N", "-GED")].loglik - fit.loglik))
    garch, symmetric = fits["GARCH-GED"], fits["symmetric"]
    return ours | {
        ("2a", "Returns", "omega x 10^4"): Ours(1e4 * garch.params["omega"]),
        ("text", "GARCH-GED", "last variance"): Ours(garch.variance.iloc[-1]),
        ("text", "EGARCH-GED", "symmetry LR"): Ours(
            likelihood_ratio(symmetric, fits["EGARCH-GED"]).statistic
        ),
        ("text", "EGARCH-GED", "symmetric gain"): Ours(
            symmetric.loglik - garch.loglik, rules.LOGLIK
        ),
    }


def _forecasts(thesis: Thesis) -> dict[Key, Ours]:
    ours: dict[Key, Ours] = {}
    for calendar, letter in zip(CALENDARS, "ab", strict=True):
        table = thesis.history(calendar)
        days = table["Days"]
        counts = {"forecasts": len(days), "fewest days": days.min(), "most days": days.max()}
        ours |= {("text", calendar, name): Ours(n, rules.RANK) for name, n in counts.items()}
        ours["text", calendar, "mean days"] = Ours(days.mean())

        found = {
            ("3", str(row), str(column)): v
            for (row, column), v in forecast_errors(table).stack().items()
        }
        found |= {("3", "mean", name): table[name].mean() for name in ("Unconditional", "Realized")}
        for name in ("Historical", "GARCH"):
            line = regression(table / 100, name)
            values = (*line.params, *(line.params / line.std_errors), line.r_squared)
            names = "b0", "b1", "b0 t", "b1 t", "R2"
            found |= {("4", name, c): v for c, v in zip(names, values, strict=True)}
            found["4", name, "F"] = line.f_statistic
        both = regression(table / 100, "GARCH", "Historical")
        figures = both.params.to_dict() | (both.params / both.std_errors).add_suffix(" t").to_dict()
        found |= {
            ("5", "GARCH + Historical", c): v for c, v in (figures | {"R2": both.r_squared}).items()
        }
        for (number, row, column), value in found.items():
            modelled = "GARCH" in row + column or column == "Unconditional"
            plain = _NO_MODEL if row == "ME" else _OTHER_PRICES
            ours[number + letter, row, column] = Ours(
                value, cause=_OTHER_FORECASTS if modelled else plain
            )
    return ours
