"""The claims of the drilling chapter, each put to a test, and its rows of the scorecard."""

import dataclasses
from collections.abc import Callable, Iterator

import pandas as pd

from volkit.evaluation.descriptive import dependence_tests
from volkit.papers.drilling.cells import (
    NO_COVARIATES,
    NO_INTRADAY,
    NO_RIGS,
    NO_WELLS,
    PAPER,
    covariates,
    hazards,
    keys,
    printed_fit,
    wells,
)
from volkit.papers.drilling.checks import PLACEBO_MEASURE, placebos
from volkit.papers.drilling.conventions import CALENDAR_CLOCK
from volkit.papers.drilling.design import DESIGNS, FEW_CLUSTERS, INFERRED, MEASURES, Drilling
from volkit.report.scorecard import (
    FAILS,
    HOLDS,
    MATCHES,
    TOO_CLOSE,
    UNTESTED,
    Claim,
    Ours,
    score_cells,
    score_claims,
    verdict_on,
)
from volkit.report.settings import Settings
from volkit.report.text import listed, pvalue, share

CENTRAL = "Higher volatility lowers"  # matches the claims for which the work is known
YOUNG_FIELD = "NIKAITCHUQ"

Outcome = tuple[bool | None, str, bool]  # whether it holds, the evidence, whether that is decisive


def estimates(
    drilling: Drilling, name: str, model: str = "I", field: str | None = None
) -> pd.DataFrame:
    """One row of `HazardFit.summary()` for each measure, by the stated method."""
    return pd.DataFrame({m: drilling.fit(m, model, field).summary().loc[name] for m in MEASURES}).T


def sides(found: pd.DataFrame, bound: float | pd.Series = 1.0) -> pd.Series:
    """-1 where the 95% interval lies below the bound, 1 where above, and 0 where it holds it."""
    return (found["low"] > bound).astype(int) - (found["high"] < bound).astype(int)


def every(agreement: pd.Series, evidence: str) -> Outcome:
    """A claim about all of several estimates, each significantly for it (1), against (-1), or 0.

    One that is significantly against it refutes it. Short of that, one 0 leaves it open.
    """
    holds = bool((agreement == 1).all())
    return holds, evidence, holds or bool((agreement == -1).any())


def _range(found: pd.DataFrame, places: int = 4) -> str:
    low, high = (f"{value:.{places}f}" for value in found["ratio"].agg(["min", "max"]))
    return low if low == high else f"{low} to {high}"


def _of_measures(chosen: pd.Series) -> str:
    return f"{share(int(chosen.sum()), len(chosen))} measures"


def _direction(drilling: Drilling) -> Outcome:
    found = estimates(drilling, "volatility")
    return every(
        -sides(found),
        f"In Model I the ratio is below 1 for {_of_measures(found['ratio'] < 1)}, and "
        f"significantly so for {_of_measures(sides(found) < 0)}.",
    )


def _size(drilling: Drilling) -> Outcome:
    found = estimates(drilling, "volatility")
    printed = pd.Series({m: printed_fit(m)["volatility"] for m in MEASURES})
    excluded = sides(found, printed) != 0
    return every(
        (-sides(found)).mask(excluded, -1),
        f"Our ratios run from {_range(found)}. Our 95% interval excludes the printed ratio for "
        f"{_of_measures(excluded)}.",
    )


def _shape(drilling: Drilling) -> Outcome:
    found = estimates(drilling, "shape")
    return every(
        sides(found),
        f"With the clock reset at each well the shape is {_range(found, 2)}, significantly above 1 "
        f"for {_of_measures(sides(found) > 0)} and below it for {_of_measures(sides(found) < 0)}.",
    )


def _price(drilling: Drilling) -> Outcome:
    found = estimates(drilling, "price")
    return every(
        -sides(found, 0.95),
        f"Our ratios run from {_range(found)}, and are significantly below 1 for "
        f"{_of_measures(sides(found) < 0)}. The lowest end of any 95% interval is "
        f"{found['low'].min():.3f}.",
    )


def _fields(drilling: Drilling) -> Outcome:
    agreement, counts, few = [], [], []
    for field in drilling.fields:
        found = sides(estimates(drilling, "volatility", "III", field))
        found *= 1 if field == YOUNG_FIELD else -1
        if (drilling.fit(MEASURES[0], "III", field).clusters or 0) < FEW_CLUSTERS:
            few.append(field.title())
            found *= 0
        else:
            counts.append(f"{_of_measures(found > 0)} in {field.title()}")
        agreement.append(found)
    young = estimates(drilling, "volatility", "III", YOUNG_FIELD)
    return every(
        pd.concat(agreement),
        f"With the covariates at hand, the effect is significant as claimed for {listed(counts)}. "
        f"Nikaitchuq's ratios run from {_range(young, 3)}. Too few pads for a test: {listed(few)}.",
    )


def _sidetracks_and_rigs(drilling: Drilling) -> Outcome:
    found = estimates(drilling, "sidetrack", "III")
    evidence = (
        f"With the covariates at hand, the ratio after a sidetrack is {_range(found, 2)}, and "
        f"significant for {_of_measures(sides(found) != 0)}."
    )
    if "rigs" not in drilling.covariates("III"):
        return None, f"{NO_RIGS} {evidence}", True
    rigs_matter = sides(estimates(drilling, "rigs", "III")) != 0
    return every(
        pd.concat([sides(found), 1 - 2 * rigs_matter]),
        f"{evidence} Rigs are significant for {_of_measures(rigs_matter)}.",
    )


ABOUT_WELLS: dict[str, Callable[[Drilling], Outcome]] = {
    "Higher volatility lowers the hazard of drilling, by every measure.": _direction,
    "The hazard falls by about 0.8% for a unit of forecast variance, and by 0.16% for one of "
    "realized variance.": _size,
    "The hazard of drilling rises with the time since the last well.": _shape,
    "A higher real price lowers the hazard of drilling, by 5% or more for each dollar.": _price,
    "Volatility lowers the hazard in four fields, and raises it in Nikaitchuq.": _fields,
    "Over all fields, sidetracks have a higher hazard, and the rig count has no significant "
    "effect.": _sidetracks_and_rigs,
}


def _about_returns(drilling: Drilling) -> Claim:
    tests = dependence_tests(drilling.returns, range(1, 21), robust=False)["pvalue"]
    serial, arch = tests["Breusch-Godfrey"].max(), tests["ARCH-LM"].max()
    return Claim(
        "Monthly real returns are autocorrelated and have ARCH effects.",
        bool(max(serial, arch) < 0.05),
        f"Deflated by {drilling.deflator or 'no index'}, the largest p-values over 20 lag orders "
        f"are {pvalue(serial)} for autocorrelation and {pvalue(arch)} for ARCH.",
        provisional=not drilling.real_prices,
    )


def _claims(drilling: Drilling) -> Iterator[Claim]:
    yield _about_returns(drilling)
    for text, judge in ABOUT_WELLS.items():
        yield Claim(text, *judge(drilling)) if drilling.paper else Claim(text, None, NO_WELLS)
    text = "Depth and the tundra season lower the hazard, and leases matter only within fields."
    yield Claim(text, None, NO_COVARIATES)


def claims(drilling: Drilling) -> pd.DataFrame:
    return score_claims(PAPER, _claims(drilling))


def _on_other_data(settings: Settings) -> bool:
    return bool(settings.own_sample or settings.wells)


def scored(settings: Settings) -> list[pd.DataFrame]:
    if _on_other_data(settings):
        return []
    drilling = Drilling(settings)
    rest = {key: Ours(lacking=NO_WELLS) for key in keys(*range(12, 24))}
    unlisted = ("tundra", "leases", "depth")
    rest |= {key: Ours(lacking=NO_COVARIATES) for key in rest if key[1].startswith(unlisted)}
    rest |= {key: Ours(lacking=NO_INTRADAY) for key in keys(14)}
    ours = [wells(drilling), covariates(drilling), hazards(drilling)] if drilling.paper else []
    return [score_cells(PAPER, rest), *ours, claims(drilling)]


def provisional(settings: Settings) -> list[pd.DataFrame]:
    """The claim about monthly returns, as the embedded price index judges it."""
    if _on_other_data(settings):
        return []
    embedded = Drilling(dataclasses.replace(settings, data_dir="embedded"))
    return [score_claims(PAPER, [_about_returns(embedded)])]


def in_brief(settings: Settings, scored: pd.DataFrame) -> dict[str, str]:
    if _on_other_data(settings):
        return {PAPER: "Its chapter on drilling is not judged, since this build uses other data."}
    claimed = """Its second chapter finds that Alaska's oil firms put off drilling when the price is
        volatile."""
    if (direction := verdict_on(scored, CENTRAL)) == UNTESTED:
        swings = "do" if verdict_on(scored, "Monthly real returns") == HOLDS else "do not clearly"
        stand_in = scored["provisional"][scored["row"].str.startswith("Monthly real")].any()
        rough = " That verdict is provisional, as another price index stands in." * bool(stand_in)
        return {
            PAPER: f"""{claimed} That is untested here, since it needs the state's list of wells and
                a producer price index, which the full edition downloads. Its premise can be
                checked: monthly prices {swings} pass through calm and turbulent spells.{rough} The
                chapters still teach the method, and test whether a way of
                timing the waits between wells reports an effect where there is none."""
        }
    drilling, printed = Drilling(settings), printed_fit(PLACEBO_MEASURE)
    draws = placebos(drilling, {INFERRED: DESIGNS[INFERRED]})
    names = ["volatility", "price", "shape"]
    gaps = (draws["ratio"].groupby("estimate").mean() - printed)[names].abs()
    alike = (gaps < 2 * printed[[f"{name} s.e." for name in names]].to_numpy()).all()
    outcome = {
        HOLDS: "we find such an effect too",
        FAILS: "we find the opposite by some measures",
        TOO_CLOSE: "the effect is too close to zero to call",
    }[direction]
    size = ", and clearly not of the printed size" * (verdict_on(scored, "about 0.8%") == FAILS)
    resemblance = "nearly the estimates that" if alike else "other estimates than"
    own = scored[scored["convention"] == CALENDAR_CLOCK]
    nearer = own["then"].isin(MATCHES).sum() > own["verdict"].isin(MATCHES).sum()
    return {
        PAPER: f"""{claimed} With the waits between wells timed as its text describes, and
        volatility
            taken month by month, {outcome}{size}.
            Its tables are {"nearer" if nearer else "no nearer"} to a design that we infer: time
            runs by the calendar, and each wait takes the price and volatility of its last month.
            Under that design, wells dated at random give {resemblance} the dissertation prints.
            {"If that was the design, they are no evidence of a delay." * bool(alike)}"""
    }
