# ---
# jupyter:
#   jupytext:
#     formats: ipynb,py:percent
#     notebook_metadata_filter: -jupytext.text_representation.jupytext_version
#     text_representation:
#       extension: .py
#       format_name: percent
#       format_version: '1.3'
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # From wells to spells
#
# Alaska's North Slope is Arctic tundra, which heavy machines would ruin. Firms therefore drill from
# a *pad*, a platform of gravel from which many wells fan out underground over the years. How long
# does a pad wait between one well and the next? A contractor with rigs to hire out would like to
# know. So would we, since that wait is what volatility [should lengthen](waiting.ipynb).
#
# No regulator publishes waits. It publishes a list of wells with dates, and we must make the spells
# ourselves. That takes a few decisions, each of which can bias all that follows. This chapter makes
# them for the data of chapter 2 of {cite:t}`pastor2016`, and takes a first look at the result.
#
# **Goals.** You can turn a list of dated events into spells, treat censoring and late entry
# correctly, read a survival curve, and say why a falling hazard may be an illusion.

# %% jupyter={"source_hidden": true} tags=["parameters", "remove-cell"]
# Any parameter of `volkit build -p` can be set here, or by papermill.
preset = None
prices = None
kind = None
name = None
column = None
date_column = None
date_order = None
decimal = None
sheet = None
encoding = None
duplicates = None
units = None
nonpositive = None
last_price = None
start = None
end = None
split = None
forecast_days = None
window = None
horizons = None
models = None
shared_nu = None
benchmarks = None
stability_loss = None
proxy = None
proxy_column = None
proxy_units = None
session = None
timezone = None
implied = None
wells = None
wells_date = None
wells_pad = None
wells_field = None
wells_depth = None
wells_leases = None
rigs = None
tundra = None
draws = None
reps = None
block = None
chp_reps = None
seed = None
data_dir = None
select = None
date_origin = None
proxy_date = None
proxy_date_order = None
proxy_date_origin = None
proxy_decimal = None
proxy_sheet = None
proxy_encoding = None
proxy_select = None
proxy_duplicates = None
implied_date = None
implied_date_order = None
implied_date_origin = None
implied_decimal = None
implied_sheet = None
implied_encoding = None
implied_select = None
implied_column = None
implied_duplicates = None
implied_columns = None
wells_date_order = None
wells_date_origin = None
wells_decimal = None
wells_sheet = None
wells_encoding = None
wells_select = None
rigs_date = None
rigs_date_order = None
rigs_date_origin = None
rigs_decimal = None
rigs_sheet = None
rigs_encoding = None
rigs_select = None
rigs_column = None
rigs_duplicates = None
tundra_date = None
tundra_date_order = None
tundra_date_origin = None
tundra_decimal = None
tundra_sheet = None
tundra_encoding = None
tundra_select = None
tundra_column = None
tundra_duplicates = None

# %%
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from statsmodels.duration.survfunc import SurvfuncRight

import volkit as vk

# %% tags=["hide-input"]
from volkit.papers.drilling import cells, figures, tables
from volkit.papers.drilling.design import TRUTH, Drilling
from volkit.report import Page, Table, plain, verdicts

page = Page(globals())
drilling = Drilling(page.settings)
well_list, random_seed = drilling.wells, page.settings.seed
first, last = drilling.period

# %% tags=["remove-input"]
tables.data_box(page, drilling)

# %% [markdown]
# `well_list` is a pandas frame with a row for each well. It has the well's `date`, its `pad`, and
# its `field`, the deposit of oil that a group of pads draws on. `first` and `last` are the first
# and last day of the sample, which covers the months for which we have forecasts of volatility. The
# list may reach further back and further forward. `random_seed` seeds a simulation in the
# exercises.
#
# Alaska's list is not part of the embedded edition, which **simulates** wells in its place. The
# data box says which kind you are reading about, and so does the caption of anything simulated.
#
# ## The list
#
# The date that we use is the *spud date*, on which drilling began. In Alaska's list, the rest is
# hidden in the well's name. Take `KUPARUK RIV UNIT 3N-14AL1`. It is in the Kuparuk River field, on
# pad 3N. The letter A makes it a *sidetrack*, a new hole drilled out of the side of well 14. L1
# makes it a *lateral*, a further branch of that hole. `vk.read_wells("wells.csv")` reads such
# names, or any list that has a column of pads.
#
# From Alaska's list we keep the five busiest fields, as the dissertation does, and only their
# *development wells*. These are drilled to produce oil that is known to be there. A well that is
# drilled to look for oil is a different gamble, in which the geology may matter more than the
# price. We count laterals among the sidetracks, since both branch off an existing well.

# %%
inside = well_list[well_list["date"].dt.normalize().between(first, last)]

# %% tags=["remove-input"]
counts = cells.counts(drilling).nlargest(8, "wells")
page.table(
    Table.of(counts.rename(columns=str.capitalize), 0),
    f"Wells from {first:%Y-%m} to {last:%Y-%m}, counted as in the dissertation's Table "
    f"12.{tables.simulated(drilling)}",
)
branches = inside["sidetrack"].mean() if "sidetrack" in inside else 0
page.say(
    f"The sample has {len(inside):,} {'**simulated** ' * drilling.simulated}wells. "
    + (
        f"""{plain(counts.index[0])} has the most, with {counts["wells"].iloc[0] / len(inside):.0%}
        of them, so it will weigh most in an estimate that pools the fields."""
        if len(counts) > 1
        else "They all count as one field."
    )
    + f""" Sidetracks make up {branches:.0%}, so most of this drilling extends old wells."""
    * bool(branches > 0.5)
    + " Look at the column of pads too: a field with few pads can tell us little by itself."
    * bool(counts["pads"].min() < 30)
)
page.figure(
    figures.yearly_wells(inside),
    f"Wells by year, drawn as in the dissertation's Figure 8.{tables.simulated(drilling)}",
    alt="A bar for each year's count of wells.",
)
yearly = inside.groupby(inside["date"].dt.year).size().iloc[1:-1]
page.say(
    "The first and the last year may be incomplete, so do not read a trend into their bars."
    + " The first also holds the well with which the simulation opens every pad."
    * drilling.simulated
    + (
        f""" Among the years between, the count runs from {yearly.min()} in {yearly.idxmin()} to
        {yearly.max()} in {yearly.idxmax()}. Swings of this kind are what the price and its
        volatility will be asked to explain."""
        if len(yearly) > 1
        else ""
    )
)

# %% [markdown]
# Yearly totals hide what happens on a single pad. So let us rank the pads by their number of wells,
# take a dozen from across that ranking, and mark each of their wells on a line of time.

# %%
histories = [dates for _, dates in inside.groupby(["field", "pad"])["date"]]
histories.sort(key=len)
chosen = np.unique(np.linspace(0, len(histories) - 1, 12).astype(int))

figure, axis = plt.subplots()
for row, rank in enumerate(chosen):
    dates = histories[rank]
    axis.plot(dates, np.full(len(dates), row), "|", color="C0", ms=9, mew=1.3)
axis.set_yticks(range(len(chosen)), [len(histories[rank]) for rank in chosen])
axis.set(xlabel="spud date", ylabel="wells on the pad")
plt.show()

# %% tags=["remove-input"]
page.caption(
    "The wells of some pads, from the slowest at the bottom to the busiest at the top."
    f"{tables.simulated(drilling)}",
    alt="A row of tick marks for each pad, one for each well, with gaps of very unequal length.",
)
page.say(
    f"""Each row is a pad, and each mark a well. The busiest pad has {len(histories[-1])} wells in
    the sample, and the slowest shown has {len(histories[0])}. Marks that crowd together are a burst
    of drilling, and a long gap is an idle stretch."""
    + """ All the simulated pads obey one rule, so here the differences between the rows are pure
    chance. Real pads differ far more."""
    * drilling.simulated
)

# %% [markdown]
# ## From dates to spells
#
# Each gap between two marks in a row is a [spell](../basics/durations.ipynb): the wait from one
# well to the next on the same pad. Its age is the time since the pad's last well, so the clock goes
# back to zero whenever the pad drills. The gaps in the middle of a row are easy. Four other cases
# need a rule.
#
# **Wells on the same day.** Two wells that start together on one pad are one decision. They count
# once, for otherwise there would be a spell of no length.
#
# **The right edge.** After a pad's last well, a spell is still open when the sample ends. It is
# censored. We keep it, since dropping it would throw away many of the longest waits.
#
# **The left edge.** A pad that drilled before the sample is already waiting when the sample opens.
# The list tells us since when, so we know the spell's age. But we study events only from the first
# day on. The spell therefore counts as at risk from that day, at the age that it has by then. This
# is called *late entry*, or left truncation.
#
# **A new pad.** A pad with no earlier well has no last well to count from, and may not even have
# been built. It is at risk from its first well on, and that well ends no spell.
#
# Here are three made-up pads, watched through 2010 and 2011. `vk.spells` applies the four rules.
# With `by_month=False` it leaves each spell whole, and does not cut it into monthly pieces.

# %%
made_up = pd.DataFrame(
    [
        ("A", "2009-07-01"),  # six months before the sample
        ("A", "2010-04-01"),
        ("A", "2010-04-01"),  # a second well on the same day
        ("A", "2011-01-01"),
        ("B", "2010-07-01"),  # a new pad
        ("B", "2011-07-01"),
        ("C", "2008-01-01"),  # idle ever since
    ],
    columns=["pad", "date"],
).assign(field="North")
example = vk.spells(made_up, "2010-01-01", "2011-12-31", by_month=False)
example.sort_values(["pad", "spell"]).set_index("pad")[["start", "stop", "event"]].round()

# %% [markdown]
# Each row is a spell, at risk from the age `start` to the age `stop`, in months. Pad A's first
# spell enters late, at 6 months, and ends at 9 with the two wells of April 2010. Its second runs
# from 0 to 9, and its third is censored at 12. Pad B has one complete spell and one censored. Pad C
# drills nothing in the sample, and still has a row. It sat through two years, from age 24 to age
# 48, without a well, and that too is evidence on how often pads drill.
#
# Why not let pad A's first spell count from age 0, since we know that it lived through those
# months? Because we see it only for that reason. A spell that began on the same day and ended by
# December would not be in the sample at all. If we counted the survivors' early months without
# those early events, young spells would seem to end too seldom.
#
# The rules take only a few lines of pandas. Sort the wells by date, look up each pad's next well
# with `shift`, and measure both ends of the spell from the well that opened it. This time we use
# the whole list.

# %%
month = pd.Timedelta(days=365.25 / 12)
closing = last + pd.Timedelta(days=1)  # the end of the last day

events = well_list[well_list["date"] < closing].sort_values("date", kind="stable")
events = events.drop_duplicates(["field", "pad", "date"])
opened = events["date"]
following = events.groupby(["field", "pad"])["date"].shift(-1)  # missing if none came

by_hand = pd.DataFrame(
    {
        "start": (opened.clip(lower=first) - opened) / month,
        "stop": (following.fillna(closing) - opened) / month,
        "event": following.notna(),
    }
).query("stop > start")  # the others were over before the sample began

waits = vk.spells(well_list, first, last, by_month=False)
assert np.allclose(by_hand.astype(float), waits[by_hand.columns].astype(float))

# %% tags=["remove-input"]
entering = int((waits["start"] > 0).sum())
idle = int((~waits.groupby("pad")["event"].any() & (waits.groupby("pad")["start"].max() > 0)).sum())
page.say(
    f"""From {tables.which_wells(drilling)} we get {len(waits):,} spells on {waits["pad"].nunique()}
    pads. Every pad is still waiting at the end, so {(~waits["event"]).sum()} spells are
    censored. """
    + (
        f"Late entry applies to {entering} spells."
        if entering > 1
        else "One spell enters late."
        if entering
        else "No spell enters late, since no pad has a well before the sample."
    )
    + f""" Like pad C, {idle} of the pads drilled only before the sample, which is why the first
    table counts fewer."""
    * bool(idle)
)

# %% [markdown]
# ## How long do pads wait?
#
# The survival function $S(t)$ is the chance that a spell lasts beyond age $t$. We estimate it as
# [before](../basics/durations.ipynb), by the method of {cite:t}`kaplan1958`. If $d_j$ of the $n_j$
# spells at risk at age $t_j$ end there, then
#
# $$
# \hat S(t) = \prod_{t_j \le t} \Big(1 - \frac{d_j}{n_j}\Big).
# $$
#
# Late entry changes only the count $n_j$. A spell is at risk at age $t_j$ if it has entered and has
# not yet left, that is, if its `start` is below $t_j$ and its `stop` is not. statsmodels takes the
# ages of entry as `entry`.
#
# We also fit two models without covariates. The first has a constant hazard, which is the number of
# events over the time at risk. The second is the Weibull, whose shape $p$ lets the hazard fall with
# age ($p < 1$) or rise ($p > 1$).

# %%
curve = SurvfuncRight(waits["stop"], waits["event"], entry=waits["start"])
constant_rate = waits["event"].sum() / (waits["stop"] - waits["start"]).sum()
weibull = vk.weibull_hazard(waits)

ages = curve.surv_times
fitted = {
    "Weibull": weibull.survival(ages, {}),  # no covariates
    "constant hazard": np.exp(-constant_rate * ages),
}

# %% tags=["remove-input"]
page.figure(
    figures.survival(ages, curve.surv_prob, fitted),
    f"Three estimates of the share of spells that outlast each age.{tables.simulated(drilling)}",
    alt="A falling Kaplan-Meier curve, with a fitted Weibull curve and an exponential one.",
)
median = curve.quantile(0.5)
gaps = {label: np.abs(line - curve.surv_prob).max() for label, line in fitted.items()}
shape_low, shape_high = weibull.summary().loc["shape", ["low", "high"]]
page.say(
    "The solid curve assumes no model, so it is the one to judge the others by. "
    + (
        f"It crosses one half at {median:.1f} months, which is the median wait. "
        if np.isfinite(median)
        else "It never falls to one half, so the median wait is longer than any that we saw end. "
    )
    + f"""The constant hazard is {constant_rate:.3f} a month, or one well on each pad every
    {1 / constant_rate:.1f} months. Its curve misses the solid one by up to
    {100 * gaps["constant hazard"]:.0f} percentage points, and the Weibull's by up to
    {100 * gaps["Weibull"]:.0f}.""",
    f"For {tables.which_wells(drilling)}, the Weibull's shape is {weibull.shape:.2f}. "
    + (
        """That is clearly below 1, so young spells end at the highest rate. There are more very
        short waits than a constant hazard allows, and more very long ones."""
        if shape_high < 1
        else "That is clearly above 1: the longer a pad has waited, the likelier it is to drill."
        if shape_low > 1
        else "That is too near to 1 to say whether the hazard changes with age."
    )
    + f" The simulation's true shape is {TRUTH['shape']}." * drilling.simulated,
)

# %% [markdown]
# ## Why a hazard may fall
#
# A shape below 1 invites a story. A pad that has just drilled has a rig and a crew on the spot, so
# another well is cheap. Once the rig has left, drilling again takes a fresh decision. In this story
# each pad's own hazard falls with age, which is called negative *duration dependence*.
#
# But the same shape can appear when no pad's hazard changes at all. Take 100 spells on busy pads,
# each with a chance of 50% of ending in any month, and 100 on slow pads, with a chance of 10%.
#
# | Month | Busy at risk | Slow at risk | Share that ends |
# |---:|---:|---:|---:|
# | 1 | 100 | 100 | 60/200 = 30% |
# | 2 | 50 | 90 | 34/140 = 24% |
# | 3 | 25 | 81 | 20.6/106 = 19% |
#
# The busy spells end early, so the older a group of spells is, the more of it belongs to slow pads.
# The pooled rate sinks from 30% towards 10%, although each pad's rate stays where it was.
# Differences between units that the model does not include are called *unobserved heterogeneity*,
# and they pull a pooled hazard downwards with age.
#
# Two lessons follow. A low shape does not by itself show that any one pad's hazard falls. And the
# spells of one pad resemble each other, so they are not independent pieces of evidence. The [next
# chapter](hazard.ipynb) allows for that in its standard errors.
#
# ## Beside the dissertation
#
# The dissertation counts 1,055 wells on 103 pads. It gives its spells a mean of 9.47 months and a
# median of 1.96. Keep those two figures in mind. A mean of nearly five times the median tells of
# many short waits and a few very long ones. Under a constant hazard $\lambda$, the mean is
# $1/\lambda$, and $e^{-\lambda t}$ falls to one half at $t = (\log 2)/\lambda$. So the mean would
# be only $1/\log 2 = 1.44$ times the median.

# %% tags=["remove-input"]
if drilling.paper:
    verdicts.compare(page, cells.wells(drilling), "Table 12, ours and the dissertation's.")
    done = waits["stop"][waits["event"]]
    page.say(
        f"""Our completed spells have a mean of {done.mean():.2f} months and a median of
        {done.median():.2f}. So although the counts differ, the two lists show much the same pattern
        of waiting. We drop the censored spells here only for the sake of the comparison."""
    )
else:
    page.say(
        """Those figures describe Alaska's wells from 2003 to 2014. The full edition sets ours
        beside them. This build uses other data, and leaves the comparison out."""
    )

# %% [markdown]
# ## What to remember
#
# - A list of dated events becomes spells by sorting each unit's events and taking the gaps. Every
#   spell needs an age of entry, an age of exit, and a flag for the event.
# - A spell that is open at the end is censored, and one that is running at the beginning enters
#   late. Each counts as at risk for just the ages at which we could have seen it end.
# - A unit with no event in the sample is still evidence.
# - Pooling busy units with slow ones makes the hazard fall with age, even if no unit's own hazard
#   does.
#
# ## Further reading
#
# - {cite:t}`klein2003` treat late entry beside censoring, with examples of each from medicine.
# - {cite:t}`kiefer1988` explains how unobserved heterogeneity is mistaken for duration dependence.
# - Chapter 2 of {cite:t}`pastor2016` describes the pads, the leases and the seasonal limits on
#   travel on the North Slope.
#
# ## Exercises

# %% [markdown]
# ```{exercise}
# :label: drilling-spells-1
#
# Take `waits`, whether its wells are real or simulated, and drop the censored spells. What happens
# to the share that outlasts two years?
#
# ```

# %% [markdown]
# ```{solution-start} drilling-spells-1
# :class: dropdown
# ```
#
# Long waits are the likeliest to be still open, so dropping them makes waiting look shorter than it
# is.

# %%
for label, kept in [("all", waits), ("completed", waits[waits["event"]])]:
    found = SurvfuncRight(kept["stop"], kept["event"], entry=kept["start"])
    print(f"{label:10} {found.surv_prob[found.surv_times <= 24][-1]:.3f}")

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: drilling-spells-2
#
# Estimate the hazard of the same spells without a model. Split age into bands at 1, 3, 12 and 36
# months, and in each band divide the events by the time at risk. Does the result agree with the
# Weibull's shape?
#
# ```

# %% [markdown]
# ```{solution-start} drilling-spells-2
# :class: dropdown
# ```
#
# A spell can pass through several bands, and gives each the months that it spent there. Clipping
# both of its ends to the band finds those months, and takes care of late entry too. Its event
# belongs to the band in which it ended. If the shape is below 1, the last column should fall from
# row to row.

# %%
bands = {}
for young, old in [(0, 1), (1, 3), (3, 12), (12, 36), (36, np.inf)]:
    spent = waits["stop"].clip(young, old) - waits["start"].clip(young, old)
    ended = waits["event"] & (waits["stop"] > young) & (waits["stop"] <= old)
    bands[f"from age {young}"] = {"wells": ended.sum(), "months at risk": spent.sum()}
by_age = pd.DataFrame.from_dict(bands, orient="index")
by_age["hazard"] = by_age["wells"] / by_age["months at risk"]
by_age.round({"months at risk": 0, "hazard": 3})

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: drilling-spells-3
#
# Make the illusion yourself. Simulate spells with a constant hazard on each pad, where half the
# pads are ten times as busy as the rest, and fit one Weibull to all. Then tell the model which pads
# are busy.
#
# ```

# %% [markdown]
# ```{solution-start} drilling-spells-3
# :class: dropdown
# ```
#
# The old spells belong to slow pads, so the pooled shape is well below 1. Once the difference
# between the pads is a covariate, it is no longer unobserved. The shape returns to about 1, and the
# hazard ratio is about 10.

# %%
rng = np.random.default_rng(random_seed)
busy = np.repeat([True, False], 1000)
lengths = rng.exponential(np.where(busy, 1, 10))
mixed = pd.DataFrame({"stop": lengths, "event": True, "busy": busy})
pooled, told = vk.weibull_hazard(mixed), vk.weibull_hazard(mixed, ["busy"])
print(f"pooled:         shape {pooled.shape:.2f}")
print(f"with covariate: shape {told.shape:.2f}, ratio {told.hazard_ratios['busy']:.1f}")

# %% [markdown]
# ```{solution-end}
# ```
