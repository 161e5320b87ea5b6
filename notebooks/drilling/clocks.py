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
# # Which clock?
#
# Chapter 2 of {cite:t}`pastor2016` reports that volatility delays drilling, at the 1% level and by
# each of ten measures. Anyone who plans around that finding should want to know how firm it is, for
# the same tables hold some odd figures. Where could they come from, and what do they mean for the
# finding?
#
# We have not seen the code, so we work as we did [once before](../herrera/detective.ipynb): collect
# the clues, form a hypothesis, and test it on figures that did not suggest it.
#
# **Goals.** You can say how the clock and the timing of covariates change a duration model, check a
# design on data in which the true effect is zero, and explain how a design can make an effect out
# of nothing.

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
import statsmodels.api as sm

import volkit as vk

# %% tags=["hide-input"]
from volkit.papers.drilling import cells, checks, claims, conventions, figures, tables
from volkit.papers.drilling.design import DESIGNS, INFERRED, MEASURES, STATED, TRUTH, Drilling
from volkit.report import Page, Table, listed, number, share, verdicts
from volkit.report.scorecard import MATCHES

page = Page(globals())
drilling = Drilling(page.settings)
well_list, monthly = drilling.wells[["date", "pad", "field"]], drilling.monthly
first, last = drilling.period
random_seed = page.settings.seed
n_placebos = checks.QUICK_PLACEBOS if page.settings.quick else checks.PLACEBOS

# %% tags=["remove-input"]
tables.data_box(page, drilling)

# %% [markdown]
# As in the [last chapter](hazard.ipynb), `well_list` is the frame of wells, `first` and `last` are
# the ends of the sample, and `monthly` holds each month's measures of volatility and lagged price.
# `random_seed` and `n_placebos` set the seed and the number of the random histories that we shall
# draw.
#
# ## The clues
#
# Three things in the printed tables are hard to square with the text.
#
# 1. **The shape is about 1.5.** So a pad should grow likelier to drill the longer it has waited.
#    Yet the text gives the waits a median of 1.96 months and a mean of 9.47. Many short waits and a
#    few very long ones are the mark of a *falling* hazard. With a shape of 1.5, the mean would be
#    only about 15% above the median.
# 2. **The log-likelihoods are positive**, about 850. Stata, the program that the dissertation used,
#    builds its likelihood from the density of the *log* of each time. A sum of log densities is
#    positive only if the densities are typically above 1, and a density is that high only if it is
#    narrow. So the model must predict the log times closely. Waits that run from days to years
#    cannot be predicted so well.
# 3. **A higher price slows drilling**, by about 8% for each dollar in the first model. Dearer oil
#    should, if anything, speed it up. Over the sample's range of prices, from 20 to 67 dollars,
#    this effect would cut the rate of drilling to a fortieth.
#
# The first two clues suggest that the times in the model are not the waits. The third suggests that
# the price stands for something else, such as the date.
#
# ## The hypothesis
#
# Two choices in setting up the spells could do that. To see them, take a made-up pad that has just
# drilled when a two-year sample opens. It drills again at the end of March and of June in each
# year, that is, after 3, 6, 15 and 18 months.
#
# | Spell ends | Reset clock | Calendar clock |
# |---|---:|---:|
# | March, year 1 | 0 to 3 | 0 to 3 |
# | June, year 1 | 0 to 3 | 3 to 6 |
# | March, year 2 | 0 to 9 | 6 to 15 |
# | June, year 2 | 0 to 3 | 15 to 18 |
# | still open | 0 to 6 | 18 to 24 |
#
# **The clock.** A *reset clock* goes back to zero at each well, as the dissertation's text says and
# as ours has done so far. A *calendar clock* runs on from the start of the sample. You get it if
# you give the program each well's date, and not its wait, as the time. That is a valid model, but
# its shape $p$ measures a trend in drilling over the years, and says nothing about waiting. It also
# makes log times easy to predict. Waits of 1 and of 10 months differ by 2.3 in logs. If both begin
# in month 100, they end at 101 and 110, whose logs differ by only 0.09.
#
# **The covariates.** The third spell runs from July to March. We have been cutting it into nine
# pieces, each with its own month's covariates. But a file with one row for each well invites a
# shortcut, which is to give the whole spell the values of March, its *last month*. That looks
# harmless, and it uses the future. The pad's choice not to drill in July is explained by a price
# that nobody yet knew, and which month is the last depends on how long the spell turned out to be.
# A spell that is still open has no well, and so no row. It drops out.
#
# Two clocks and two kinds of covariates make four *designs*. Here is Model I under each, with
# GARCH-N for volatility.

# %%
covariates = monthly[["GARCH-N", "price"]].rename(columns={"GARCH-N": "volatility"})
designs = {
    "Reset, monthly": ("reset", True),
    "Calendar, monthly": ("calendar", True),
    "Reset, last month": ("reset", False),
    "Calendar, last month": ("calendar", False),
}


def make_rows(history, clock, by_month):
    rows = vk.spells(history, first, last, clock=clock, by_month=by_month)
    if not by_month:
        rows = rows[rows["event"]]  # one row for each well
    return rows.join(covariates, on="month")


def fit_design(history, design):
    rows = make_rows(history, *designs[design])
    return vk.weibull_hazard(rows, ["volatility", "price"], cluster="pad")


fits = {design: fit_design(well_list, design) for design in designs}

# %% tags=["remove-input"]
trended = {
    f"{key}, trend": drilling.fit("GARCH-N", trend=True, **how) for key, how in DESIGNS.items()
}
page.table(
    tables.fits_table(fits | trended, "Clock, covariates"),
    "Model I with GARCH-N, four ways, and again with a linear trend in "
    f"years.{tables.simulated(drilling)}",
    note=(
        f"{tables.RATIO_NOTE} Log-likelihoods cannot be compared across the two kinds of "
        "covariates."
    ),
)
printed = cells.printed_fit("GARCH-N")
compared = ["volatility", "price", "shape"]
ratios_of = {key: own.summary()["ratio"] for key, own in fits.items()}
page.say(
    f"""Compare the first row with the fourth. The wells are the same, and only the bookkeeping
    differs. The ratio for the price goes from {ratios_of[STATED]["price"]:.3f} to
    {ratios_of[INFERRED]["price"]:.3f}, the shape from {fits[STATED].shape:.2f} to
    {fits[INFERRED].shape:.2f}, and the log-likelihood on Stata's scale from
    {number(fits[STATED].stata_loglik, 0)} to {number(fits[INFERRED].stata_loglik, 0)}."""
    + " All three of the clues have appeared."
    * bool(
        fits[INFERRED].summary()["high"]["price"] < 1 < fits[INFERRED].shape
        and fits[INFERRED].stata_loglik > 0
    )
    + f""" And we know the truth about these **simulated** wells: the price has no effect, and the
    shape of the waits is {TRUTH["shape"]}."""
    * drilling.simulated
    + " The last four rows add the date as a covariate, in case the price only stands for a trend."
)
if drilling.paper:
    errors = printed[[f"{row} s.e." for row in compared]].to_numpy()
    distance = pd.Series(
        {key: ((own - printed)[compared] / errors).abs().max() for key, own in ratios_of.items()}
    )
    page.say(
        f"""The dissertation prints {printed["volatility"]:.4f} for volatility,
        {printed["price"]:.4f} for the price, a shape of {printed["shape"]:.2f} and a
        log-likelihood of {printed["loglik"]:.0f}. The nearest design is "{distance.idxmin()}",
        whose three estimates all lie within {distance.min():.1f} printed standard errors of those.
        The next nearest is off by {distance.nsmallest(2).iloc[1]:.1f}."""
    )

# %% [markdown]
# ## The test
#
# One fit can resemble the printed one by luck. So we fix one rule, the calendar clock with
# last-month covariates, and apply it to every figure of Tables 15 to 23 that our data reach: ten
# measures, three models and five fields. The rule has no number to adjust. We call it the
# *convention*, and it remains an **inference**. Our main result keeps to the *stated method*, with
# the reset clock of the text. On the covariates the text is silent, and there we let them follow
# the months.

# %% tags=["remove-input"]
if drilling.paper:
    scored = cells.hazards(drilling)
    inferred = verdicts.under_convention(scored)
    verdicts.show_conventions(page, scored, "The convention that we infer for Tables 15 to 23.")
    in_fields = inferred["table"].astype(int).isin(cells.FIELD_TABLES)
    main = inferred["row"].isin(compared)
    typical = {
        method: cells.distances(part.loc[inferred.index[main]]).median()
        for method, part in [("stated", scored), ("inferred", inferred)]
    }
    page.say(
        f"""The convention raises the number of matching figures from
        {scored["verdict"][inferred.index].isin(MATCHES).sum()} to
        {inferred["verdict"].isin(MATCHES).sum()}, out of {len(inferred)}. A match is a strict test,
        so distances tell more. By the stated method, our estimates for volatility, the price and
        the shape typically lie {typical["stated"]:.1f} printed standard errors from the printed
        ones. Under the convention they lie {typical["inferred"]:.1f} away."""
    )
    for part, method in [(scored, "by the stated method"), (inferred, "under the convention")]:
        chosen = part["column"].str.endswith(", I") & ~part["row"].str.endswith("s.e.")
        page.table(
            tables.beside_printed(part[chosen]),
            f"Model I {method}.",
            note=verdicts.LEGEND,
            fold=part is scored,
        )
    page.say(
        """Read each pair of numbers, and not only its mark. In every row the price's ratio is now
        well below 1, the shape well above it, and the log-likelihood positive, even where they are
        too far from the printed figures to match."""
    )
    by_field = {
        field.title(): [
            *(drilling.fit("GARCH-N", "III", field, **DESIGNS[d]) for d in (STATED, INFERRED)),
            cells.printed_fit("GARCH-N", "III", field),
        ]
        for field in cells.FIELD_TABLES.values()
    }
    ratios = pd.DataFrame(
        {
            field: [*(own.hazard_ratios["volatility"] for own in both), his["volatility"]]
            for field, (*both, his) in by_field.items()
        },
        ["Stated method", "Convention", "Printed"],
    ).T
    page.table(
        Table.of(ratios, 4),
        "The ratio for GARCH-N in Model III, field by field.",
        note=f"Our model is a stand-in: it lacks {listed(drilling.lacking)}.",
    )
    young = ratios.loc["Nikaitchuq"]
    page.say(
        f"""The fields are a good test, since they played no part in finding the rule. The
        dissertation singles out Nikaitchuq, where volatility seems to *hasten* drilling, with a
        ratio of {young["Printed"]:.2f}. The stated method gives {young["Stated method"]:.2f} there,
        and the convention {young["Convention"]:.2f}. But that field has very few wells, and the
        dissertation itself urges caution there. In Milne Point the convention gives
        {ratios["Convention"]["Milne Point"]:.2f} against a printed
        {ratios["Printed"]["Milne Point"]:.2f}."""
    )
    tables.show_printed(page, inferred, "beside ours under the inferred convention")
else:
    page.say(
        """That needs the dissertation's own wells and prices, which this build does not use. In the
        full edition, the convention gives the signs and rough sizes of the printed estimates for
        volatility, the price and the shape over all fields, though not their digits."""
    )

# %% [markdown]
# ### What failed
#
# A hypothesis that is right should leave little unexplained, so it is worth looking at what is
# left. Two gaps in the text could account for some of it. The dissertation counts 1,055 development
# wells in five fields, but does not say how it treated laterals or wells that were drilled again.
# Nor does it say at what variance its monthly GARCH recursions begin.

# %% tags=["remove-input"]
if drilling.paper:
    studies = {"All development wells": drilling} | conventions.other_lists(drilling)
    restarted = conventions.started_without_omega(drilling, "GJR-N")
    usual, other = (
        variant.fit("GJR-N", **DESIGNS[INFERRED]).hazard_ratios["volatility"]
        for variant in (drilling, restarted)
    )
    page.say(
        f"""Over all fields, the convention gives the signs and rough sizes for volatility, the
        price and the shape, and not their digits. It misses the effect of sidetracks. Of the
        {(inferred["verdict"] == "differs").sum()} figures that still differ,
        {(in_fields & (inferred["verdict"] == "differs")).sum()} belong to single fields, where our
        model lacks some of the dissertation's covariates."""
    )
    page.table(
        tables.lists_table(studies, "GARCH-N", printed),
        "Other lists of wells, and Model I with GARCH-N on each, under the convention.",
        note="A count of Table 12 matches if it is within 10% of the printed one.",
    )
    page.say(
        """**The list of wells.** No list that we tried has the printed counts. A well that is
        drilled again is plugged, and may have been missing from a list taken in 2015. Leaving such
        wells out helps Table 12, but not the hazard ratios, so we do not adopt it. The
        log-likelihood grows with the number of wells, and cannot be matched without the list.""",
        f"""**The GJR forecasts.** For GJR-N the convention gives {usual:.4f}, against a printed
        {cells.printed_fit("GJR-N")["volatility"]:.4f}. The likelihood behind these forecasts
        often has two peaks, so details of the estimation matter. With the unusual first variance
        that we infer for the dissertation's first chapter, the ratio becomes {other:.4f}. That is
        nearer, but it leaves a gap, and we keep to the one rule.""",
    )
else:
    page.say(
        """The full edition tries other lists and another first variance, and neither closes the
        gap. What follows does not depend on the dissertation's data."""
    )

# %% [markdown]
# ## Does the effect survive?
#
# Our question was about volatility. So we fit Model I with each of the ten measures under each
# design, and count how often the 95% interval for volatility lies below 1.

# %% tags=["remove-input"]
every = {
    (key, trend): {m: drilling.fit(m, trend=trend, **how) for m in MEASURES}
    for key, how in DESIGNS.items()
    for trend in [False, True]
}
negative = (
    pd.Series(
        {
            key: sum(own.summary()["high"]["volatility"] < 1 for own in group.values())
            for key, group in every.items()
        }
    )
    .unstack()
    .loc[list(DESIGNS)]
    .set_axis(["Without a trend", "With a trend"], axis=1)
)
page.table(
    Table.of(negative, 0),
    "The measures, out of ten, for which volatility lowers the hazard "
    f"significantly.{tables.simulated(drilling)}",
)
most = negative.iloc[:2].max(axis=None)
fewest, most_last = negative.iloc[2:].min(axis=None), negative.iloc[2:].max(axis=None)
page.say(
    f"""With covariates that follow the months, the most favourable design finds a delay for
    {share(most, len(MEASURES))} measures. """
    + (
        "With those of the last month, no design finds one for any."
        if not most_last
        else f"With those of the last month, the count is {fewest}, whatever the clock or trend."
        if fewest == most_last
        else f"""With those of the last month, the count runs from {fewest} to {most_last},
        depending on the clock and the trend."""
    )
    + (
        " These **simulated** wells were made with a true delay, so a sound design should find it."
        if drilling.simulated
        else " So the finding turns on the timing of the covariates, more than on the clock."
        if fewest >= most + 3
        else ""
    )
)
page.figure(
    figures.forest({key: every[key, False] for key in (STATED, INFERRED)}, monthly[MEASURES].std()),
    f"The effect of volatility under two designs, with 95% intervals.{tables.simulated(drilling)}",
    alt="Two panels of dots and intervals, for the hazard ratio of each volatility measure.",
)

# %% [markdown]
# The first panel is the stated method, and the second the convention. The further left a dot lies,
# the longer the delay. Where the two disagree, which should we believe? Standard errors cannot say,
# since they measure the noise in an estimate and not its bias. And a bias can hide a true effect as
# well as invent a false one.
#
# ## A placebo
#
# A sound design should find nothing where there is nothing. A *placebo* is a set of data in which
# we have made sure that the effect is absent, like the sugar pill in a trial of a drug. To make
# one, keep each pad's number of wells, but move every well to a day of the sample drawn at random.
# Neither volatility nor the price can then matter, so both true ratios are exactly 1.
#
# One placebo could mislead by chance. We draw many, and fit all four designs to each.

# %%
rng = np.random.default_rng(random_seed)
movable = well_list["date"].dt.normalize().between(first, last, inclusive="right")

placebos = []
for _ in range(n_placebos):
    offsets = rng.integers(1, (last - first).days, movable.sum())
    placebo = well_list.copy()
    placebo.loc[movable, "date"] = first + pd.to_timedelta(offsets, "D")
    placebos.append(placebo)

summaries = {
    (design, draw): fit_design(placebo, design).summary()
    for draw, placebo in enumerate(placebos)
    for design in designs
}
trials = pd.concat(summaries, names=["design", "draw", "estimate"])

# %% tags=["remove-input"]
real = {key: ratios_of[key] for key in (STATED, INFERRED)}
real = {} if drilling.simulated else real | ({"Printed": printed} if drilling.paper else {})
page.table(
    tables.placebo_table(trials, real),
    f"Model I with GARCH-N on {n_placebos} sets of **randomly dated wells**."
    f"{tables.simulated(drilling)}",
    note=f"""Means over the sets, with standard deviations beneath. The last columns give the share
    of sets whose 95% interval lies below 1. A sound design would show about 2.5%, but chance alone
    often adds a few sets, each of which counts {100 / n_placebos:g} points.""",
)
rates = (trials["high"].unstack()[["volatility", "price"]] < 1).groupby("design").mean()
worst = rates.loc[list(DESIGNS)].max(axis=1)
misleading = [f'"{key}"' for key in worst.index[worst > 0.25]]
pooled_shape = trials["ratio"].unstack()["shape"][STATED].mean()
page.say(
    "Every significant result in the last two columns is a false alarm. "
    + (
        f"""More than a quarter of the placebos raise one under {listed(misleading)}. Such a design
        reports effects where there are none, so its results are no evidence for real options,
        whether or not the theory is true."""
        if misleading
        else "No design raises one in more than a quarter of the placebos."
    )
    + """ Both designs with monthly covariates pass, so the fault lies with the last month's
    covariates and not with the calendar clock."""
    * bool(misleading and worst.iloc[:2].max() <= 0.1),
    f"""The shape needs care even under the stated method, where random dates give
    {pooled_shape:.2f}. Pooling busy pads with slow ones pulls it below 1, so a low shape does not
    show that any one pad's hazard falls."""
    * bool(pooled_shape < 0.9),
)
page.figure(
    figures.placebo(trials, printed if drilling.paper else None),
    f"The estimates from each set of **randomly dated wells**.{tables.simulated(drilling)}",
    alt="Three panels of dots, for volatility, the price and the shape, a row for each design.",
)
chance = trials["ratio"].xs(INFERRED, level="design").unstack()
furthest = ((chance.mean() - printed) / chance.std())[compared].abs().max()
page.say(
    """Each dot is one placebo. For volatility and the price, a sound design's dots straddle the
    solid line at 1. A cloud that lies to one side of it shows a bias.""",
    f"""The dashed lines are the dissertation's estimates from real wells:
    {printed["volatility"]:.4f} for volatility, {printed["price"]:.3f} for the price, and a shape of
    {printed["shape"]:.2f}. Under the convention, wells dated at random give on average
    {chance["volatility"].mean():.4f}, {chance["price"].mean():.3f} and
    {chance["shape"].mean():.2f}. None of the three printed figures is more than
    {furthest:.1f} standard deviations from the placebos' mean."""
    * drilling.paper,
    """So if that was the design, it would have given much the same three figures had firms paid no
    heed to the market at all."""
    * bool(drilling.paper and furthest < 2),
)

# %% [markdown]
# ## How a design makes an effect
#
# Go back to our made-up pad, and let oil be cheap in year 1 and dear in year 2. The pad drills two
# wells in each year, so the price makes no difference. A hazard is wells divided by time at risk,
# and monthly covariates get it right: 2 wells in 12 months, both times.
#
# With last-month covariates, all of a spell's time is booked to the month in which it ends. The
# cheap year gets the first two spells, which is 2 wells in 6 months. The dear year gets the next
# two, which is 2 wells in 12 months, six of which were really cheap. The open spell is lost. Dear
# oil now seems to halve the hazard.
#
# The same happens with random dates. Time is always booked forwards, so the first months of the
# sample give time away and receive little. A spell that ends in the third month has been watched
# for three months at most. One that ends in the tenth year may have been watched for years. So the
# early months look busy, and any covariate that was low at the start seems to slow drilling. Here
# is that bookkeeping in the first of our placebos.

# %%
booked = make_rows(placebos[0], "calendar", by_month=False)
watched = booked["stop"] - booked["start"]
by_quarter = watched.groupby(booked["month"].dt.asfreq("Q")).mean()

figure, (top, bottom) = plt.subplots(2, 1, sharex=True, figsize=(7, 4.5))
top.plot(by_quarter.to_timestamp(), marker=".")
top.set(ylabel="months booked per well", ylim=(0, None))
bottom.plot(covariates["price"].to_timestamp(), color="grey")
bottom.set(ylabel="lagged price")
plt.show()

# %% tags=["remove-input"]
page.caption(
    "The time at risk that is booked to each quarter's wells, in one set of **randomly dated "
    f"wells**, and the price.{tables.simulated(drilling)}",
    alt="Above, the months booked per well, which start near zero. Below, the price of oil.",
)
early = booked["stop"] <= 18
cheap = booked["price"][early].mean(), booked["price"][~early].mean()
page.say(
    f"""The upper line is one over the hazard as this design sees it, and it ought to be flat.
    Instead, spells that end in the first 18 months were watched for {watched[early].mean():.1f}
    months on average, and later ones for {watched[~early].mean():.1f}. The price averaged
    {cheap[0]:.0f} for the first group and {cheap[1]:.0f} for the second. """
    + (
        "So the short waits of the first months go with cheap oil, by bookkeeping alone."
        if cheap[1] > 1.1 * cheap[0]
        else "So the short waits of the first months go with dear oil, by bookkeeping alone."
        if cheap[1] < 0.9 * cheap[0]
        else "Those are alike, so in this sample the first months do little to the price's ratio."
    )
)

# %% [markdown]
# One false ratio can then distort the others. To see whether it does, we add the covariates one at
# a time.

# %%
choices = {
    "Neither": [],
    "Volatility": ["volatility"],
    "Price": ["price"],
    "Both": ["volatility", "price"],
}
steps = {
    label: vk.weibull_hazard(booked, names, cluster="pad").summary()["ratio"]
    for label, names in choices.items()
}

# %% tags=["remove-input"]
page.table(
    Table.of(
        pd.DataFrame(steps).T[compared].rename(columns=tables.LABELS),
        {"Volatility": 4, "Price": 3, "Shape p": 2},
        "Covariates",
    ),
    "One set of **randomly dated wells**, under the calendar clock with last-month covariates."
    f"{tables.simulated(drilling)}",
)
neither, alone, priced, joint = steps.values()
together = booked["volatility"].corr(booked["price"])
# Under a tenth less drilling for one standard deviation of the price is too little to tell of.
slowed = joint["price"] ** booked["price"].std() < 0.9
blamed = slowed and together < 0 and joint["volatility"] < alone["volatility"]
drifting = slowed and booked["price"].corr(booked["stop"]) > 0
page.say(
    f"""With random dates, every entry of this table should be near 1. The price alone gets a ratio
    of {priced["price"]:.3f}."""
    + """ Here the design does it little harm. How much harm it does depends on the path of the
    price, and on how large a part of the sample the first months are."""
    * bool(abs(np.log(priced["price"])) * booked["price"].std() < 0.1),
    f"""**Volatility.** Alone, it gets {alone["volatility"]:.4f}, and beside the price
    {joint["volatility"]:.4f}. Its correlation with the price is {number(together)}."""
    + """ Volatile months tend to be cheap ones. The price's false ratio predicts a rush of wells in
    those months, which never came, and volatility is given the blame."""
    * bool(blamed),
    f"""**The shape.** Dropping the open spells removes time at risk from the end of the sample, and
    no wells, so the hazard seems to rise with the date. With no covariates the shape is
    {neither["shape"]:.2f}, and with both it is {joint["shape"]:.2f}."""
    + """ A price that drifts up and seems to slow drilling must be offset by a baseline that rises
    faster still."""
    * bool(drifting and joint["shape"] > neither["shape"]),
)

# %% [markdown]
# ## The claims
#
# None of this shows that firms ignore volatility. A biased design is no evidence against a theory,
# any more than for it. To judge the dissertation's claims, we go back to the stated method.

# %% tags=["remove-input"]
if page.settings.own_sample or page.settings.wells:
    page.say(verdicts.NO_COMPARISON)
else:
    page.table(
        verdicts.claims(claims.claims(drilling)), "The claims of the dissertation's second chapter."
    )
    page.say(
        """The verdicts use the reset clock that the text describes. It does not say which month's
        covariates a wait takes. We let them follow the months, since the last month's use the
        future; with those, the effect is significant more often, as shown above. A ratio below 1
        whose interval holds 1 neither shows an effect nor rules one out, so such a claim is too
        close to call. A claim about the effect's *size* can still fail, if the interval excludes
        the printed one."""
        if drilling.paper
        else """A verdict on drilling needs the dissertation's wells and prices, which the full
        edition has. Simulated wells earn none."""
    )

# %% [markdown]
# ## What to remember
#
# - Read a table's side figures, such as a shape or a log-likelihood. They show what was fitted.
# - The clock decides what the shape means: the effect of waiting if it is reset, and a trend if it
#   follows the calendar.
# - A covariate must be known before the time at risk to which it is attached.
# - Run your design on data in which the effect is zero, and compare its estimates there with those
#   from the real data. Small standard errors are no protection against a design that is biased.
#
# ## Further reading
#
# - {cite:t}`therneau2000` discuss the choice of clock for repeated events, and how to lay out
#   covariates that change.
# - {cite:t}`bertrand2004` test a popular design on laws that they made up, and find significant
#   effects far too often. It is a well-known use of placebos in economics.
# - {cite:t}`kellogg2014` tests the same theory with other wells and another method, and does find a
#   delay.
#
# ## Exercises

# %% [markdown]
# ```{exercise}
# :label: drilling-clocks-1
#
# Stata reports the likelihood of $\log t$, and not of $t$. Show that this adds $\sum \log t$ over
# the events, and say why a calendar clock makes it large. Recall that a density is the chance of a
# short interval, divided by its length.
#
# ```

# %% [markdown]
# ```{solution-start} drilling-clocks-1
# :class: dropdown
# ```
#
# A small step in $\log t$ is a step $t$ times as large in $t$, so the density of $\log t$ is $t$
# times that of $t$. Each event therefore adds $\log t$. A censored spell adds nothing, since its
# term is a probability and not a density. On a calendar most events come dozens of months after the
# origin, and the log of 50 is about 4. Over a thousand wells, that can turn a log-likelihood
# positive.

# %%
for design, fit in fits.items():
    print(f"{design:21} adds {(fit.stata_loglik - fit.loglik) / fit.events:5.2f} per event")

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: drilling-clocks-2
#
# The last-month design does two things: it books time to the wrong month, and it drops the open
# spells. Which does more harm? In the first placebo, on the calendar clock, try each without the
# other. The pieces of one spell share a number in the column `spell`.
#
# ```

# %% [markdown]
# ```{solution-start} drilling-clocks-2
# :class: dropdown
# ```
#
# To keep the open spells, give them the sample's final month, as `vk.spells` does. To drop them and
# do nothing else, cut the spells by month and keep the pieces of those that ended. All true values
# are near 1. Dropping the open spells takes time at risk from the last months, which pushes the
# shape up. But the price's ratio goes wrong mainly through the wrong month, if the price drifts
# over the sample. So keeping the censored spells is not enough to repair the design. Both faults
# tend to shrink when the sample is long beside the waits.

# %%
whole = vk.spells(placebos[0], first, last, clock="calendar", by_month=False)
pieces = make_rows(placebos[0], "calendar", by_month=True)
faults = {
    "neither": pieces,
    "wrong month only": whole.join(covariates, on="month"),
    "open spells dropped only": pieces[pieces.groupby("spell")["event"].transform("any")],
    "both": booked,
}
results = {
    label: vk.weibull_hazard(rows, ["volatility", "price"]).summary()["ratio"]
    for label, rows in faults.items()
}
pd.DataFrame(results).T[["volatility", "price", "shape"]].round(3)

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: drilling-clocks-3
#
# A simple check needs no clock at all. Regress the monthly count of wells on volatility and the
# price with a Poisson model, the usual regression for counts, in which the expected count is
# $\exp(b_0 + x'b)$. `sm.Poisson` is called like `sm.OLS`.
#
# ```

# %% [markdown]
# ```{solution-start} drilling-clocks-3
# :class: dropdown
# ```
#
# This is the hazard model with $p = 1$ and a fixed number of pads, so $e^b$ is again a ratio of
# rates. [Newey–West errors](../basics/standard_errors.ipynb) allow for busy and slack periods, but
# they can be far too small if one crisis supplies most of the evidence, so do not lean on the
# p-value. Compare the ratio with those of the four designs, and remember that simulated wells have
# a delay built in.

# %%
counts = make_rows(well_list, "reset", by_month=True).groupby("month")["event"].sum()
regressors = sm.add_constant(covariates.loc[counts.index])
poisson = sm.Poisson(counts, regressors).fit(disp=0, cov_type="HAC", cov_kwds={"maxlags": 6})
ratio, p_value = np.exp(poisson.params["volatility"]), poisson.pvalues["volatility"]
print(f"ratio {ratio:.4f}, p-value {p_value:.2g}")

# %% [markdown]
# ```{solution-end}
# ```
