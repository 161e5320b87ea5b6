"""The claims of Sharma, each put to a test, and the part's rows of the scorecard."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from volkit.evaluation.descriptive import dependence_tests, describe, normality_tests
from volkit.evaluation.nesting import likelihood_ratio
from volkit.models.estimation import fit
from volkit.papers.sharma import cells
from volkit.papers.sharma.cells import NO_FUTURES, NO_OPTIONS, PAPER, estimates, facts, forecasts
from volkit.papers.sharma.design import (
    CALENDARS,
    Thesis,
    forecast_errors,
    gap_pvalues,
    regression,
    weight_pvalues,
)
from volkit.report.scorecard import (
    AS_VERB,
    TOO_CLOSE,
    Claim,
    Ours,
    published,
    score_cells,
    score_claims,
    verdict_on,
)
from volkit.report.settings import Settings
from volkit.report.text import listed, number, pvalue

CENTRAL = "^Over (?:two|four) weeks"  # matches the claims for which the work is known


def _about_returns(thesis: Thesis) -> Iterator[Claim]:
    returns, fits = thesis.returns, thesis.fits
    kurtosis = describe(returns)["kurtosis"]
    normal = normality_tests(returns)["pvalue"]["Jarque-Bera"]
    arch = dependence_tests(returns, [1], robust=False)["pvalue"]["ARCH-LM", 1]
    yield Claim(
        "Returns have fat tails, and their volatility clusters.",
        bool(kurtosis > 3 and max(normal, arch) < 0.01),
        f"The kurtosis is {kurtosis:.0f}. The test of normality has a p-value of "
        f"{pvalue(normal)}, and the test for clustering one of {pvalue(arch)}.",
    )
    tails = [
        likelihood_ratio(fits[f"{family}-N"], fits[f"{family}-GED"])
        for family in ("GARCH", "EGARCH")
    ]
    yield Claim(
        "The GED fits far better than the normal.",
        max(t.pvalue for t in tails) < 0.001,
        f"Likelihood ratios of {listed(f'{t.statistic:.0f}' for t in tails)}.",
    )
    symmetry = likelihood_ratio(fits["symmetric"], fits["EGARCH-GED"])
    held = fit(returns.iloc[1:], "EGARCH-N", mean="zero", fixed={"gamma": 0.0})
    yield Claim(
        "With GED errors, falls and rises do not differ significantly in their effect.",
        symmetry.pvalue > 0.1,
        f"The p-value of symmetry is {pvalue(symmetry.pvalue)}, and the thesis asks for over 0.1. "
        f"With normal errors it is {pvalue(likelihood_ratio(held, fits['EGARCH-N']).pvalue)}.",
        not 0.05 < symmetry.pvalue <= 0.1,
    )


def _beats(text: str, table: pd.DataFrame, winner: str, loser: str) -> Claim:
    errors, pvalues = forecast_errors(table), gap_pvalues(table)
    ahead = (errors[winner] < errors[loser])[pvalues.index]
    scores = "; ".join(
        f"{m} {errors['Historical'][m]:.2f} for history and {errors['GARCH'][m]:.2f} for GARCH "
        f"(p-value {pvalue(p)})"
        for m, p in pvalues.items()
    )
    decisive = ahead.nunique() == 1 and pvalues.max() < 0.05
    return Claim(
        text, bool(ahead.all()), f"{scores}, by Diebold and Mariano's test.", bool(decisive)
    )


def _biased(text: str, table: pd.DataFrame, *names: str) -> Claim:
    """The thesis's F test decides, if the test that allows for unequal errors agrees."""
    lines = [regression(table, name) for name in names]
    ordinary, robust = [x.f_pvalue for x in lines], [x.hac_pvalue for x in lines]
    return Claim(
        text,
        max(ordinary) < 0.05,
        f"The thesis's F test gives {listed(map(pvalue, ordinary))}. The HAC test, which assumes "
        f"less, gives {listed(map(pvalue, robust))}.",
        max(*ordinary, *robust) < 0.05,
    )


def _about_forecasts(thesis: Thesis) -> Iterator[Claim]:
    four, two = map(thesis.history, CALENDARS)
    yield _beats("Over four weeks, historical volatility beats GARCH.", four, "Historical", "GARCH")
    yield _beats("Over two weeks, GARCH beats historical volatility.", two, "GARCH", "Historical")
    yield _biased("Historical volatility is biased over four weeks.", four, "Historical")
    yield _biased("History and GARCH are both biased over two weeks.", two, "Historical", "GARCH")
    both = regression(four, "GARCH", "Historical")
    gain, pvalues = both.r_squared - regression(four, "Historical").r_squared, weight_pvalues(both)
    yield Claim(
        "GARCH adds little to historical volatility over four weeks.",
        bool(pvalues["GARCH"] > 0.05),
        f"It raises R² by {gain:.3f}, with a weight of {number(both.params['GARCH'])} (HAC p-value "
        f"{pvalue(pvalues['GARCH'])}). History's weight is {number(both.params['Historical'])} "
        f"({pvalue(pvalues['Historical'])}).",
        # If neither weight is significant, the sample cannot tell which forecast is the spare one.
        bool(pvalues[["GARCH", "Historical"]].min() < 0.05),
    )


def _claims(thesis: Thesis) -> Iterator[Claim]:
    for claim in (*_about_returns(thesis), *_about_forecasts(thesis)):
        on_spot = replace(claim, evidence=f"On spot prices: {claim.evidence}", provisional=True)
        yield claim if thesis.paper else on_spot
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
    return [rest, cells.market(), *ours, claims(thesis)]


def provisional(settings: Settings) -> list[pd.DataFrame]:
    """The claims, as spot prices judge them."""
    return [] if settings.own_sample else [claims(Thesis(replace(settings, data_dir="embedded")))]


def in_brief(settings: Settings, scored: pd.DataFrame) -> dict[str, str]:
    own = scored[scored["paper"] == PAPER]
    tails, four, two = (
        AS_VERB[verdict_on(own, words)]
        for words in ("fat tails", "Over four weeks", "Over two weeks")
    )
    why = ": three years of monthly forecasts are too few" * (four == AS_VERB[TOO_CLOSE])
    closing = (
        "These verdicts are provisional: spot prices stand in for his futures."
        if own["provisional"].any()
        else "Our estimates are near his, and nearer on a slightly different sample that we infer."
        * bool((own["verdict"] == "explained").any())
    )
    return {
        PAPER: f"""asked whether option prices forecast oil's volatility better than GARCH, or than
            the last few weeks' volatility. He found options best over two weeks, and the recent
            past best over four. His option prices are not public, so that part is untested. His
            finding that large moves are common and come in bursts {tails}. The claim that the
            recent past beats GARCH over four weeks {four}{why}. GARCH's lead over two weeks
            {two.replace("is ", "is also ") if two == four else two}. {closing}"""
    }
