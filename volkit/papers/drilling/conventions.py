"""What the drilling chapter does not state and its printed figures imply. All is inference."""

import pandas as pd

from volkit.forecasting.rolling import rolling_forecast
from volkit.papers.drilling.design import Drilling
from volkit.report.scorecard import Convention

COLLECTED = "2015-07-01"  # the dissertation's references date its copy of the list

CALENDAR_CLOCK = Convention(
    "a calendar clock with last-month covariates",
    "Time runs from the start of the sample and is not reset at a well. Each spell takes the "
    "covariates of the month and the well that end it, and open spells are left out.",
    0,
    (
        "the three other pairings of clock and covariates",
        "five other lists of wells (no laterals, one well a pad and month, none that was drilled "
        "again by July 2015, only today's oil wells, service wells added), and with each list two "
        "other rules for a pad's first spell",
        "for the counts of Tables 12 and 13, also one well a pad and day, and laterals not "
        "counted as sidetracks",
        "the price without its lag",
        "the forecasts lagged by one or three months",
        "forecasts from the first variance that we infer for chapter 1",
        "GJR followed from GARCH's estimates, with either first variance",
    ),
    tried=29,
)


def other_lists(drilling: Drilling) -> dict[str, Drilling]:
    """The study on those of the rejected lists that the wells' names and dates define."""
    wells, listed = drilling.wells, drilling.listed
    # 3N-14A is drilled out of 3N-14, which is then plugged.
    slot = listed["name"].str.extract(r"^(.*?-[A-Z]*\d+)", expand=False)
    redrills = listed["sidetrack"] & ~listed["lateral"] & (listed["date"] < COLLECTED)
    replaced = listed["date"].where(redrills).groupby(slot).transform("max") > listed["date"]
    repeats = wells.assign(month=wells["date"].dt.to_period("M")).duplicated(
        ["field", "pad", "month"]
    )
    left_out = {
        "No laterals": listed["lateral"],
        "One well a pad and month": repeats,
        "No well drilled again by July 2015": replaced,
    }
    return {label: drilling.changed(wells[~out]) for label, out in left_out.items()}


def started_without_omega(drilling: Drilling, model: str) -> Drilling:
    """The study with one model's forecasts made from the first variance inferred for chapter 1."""
    study = rolling_forecast(
        drilling.returns,
        [model],
        drilling.window,
        1,
        cache=True,
        mean="ar1",
        seed=drilling.settings.seed,
        initial_variance="no-omega",
        unconstrained=True,
    )
    forecasts: pd.DataFrame = study.forecasts[1].to_period("M").ffill()
    return drilling.changed(monthly=drilling.monthly.assign(**forecasts))
