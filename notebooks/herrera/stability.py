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
# # Does the ranking last?
#
# A refiner who hedges its crude does not need a good forecast equally on all days. In a quiet
# market a poor one costs little. In a storm it can leave the firm with far more risk than it meant
# to bear. So the refiner will ask more of a model than that it was best on average. Was it best all
# along, or did it win the race in a single month? And was it best when the market was wild?
#
# So far we have judged each model by one number, its mean loss over the whole race. This chapter
# takes that mean apart, first by date, as section 5.5 of {cite:t}`herrera2015` does, and then by
# the state of the market. The second step has a trap in it, and we shall walk into it once on
# purpose.
#
# **Goals.** You can track relative accuracy over time, and split a sample into calm and turmoil by
# a signal that is known in advance. You can explain why a split by the outcome rewards a bad
# forecast.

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

import volkit as vk

# %% tags=["hide-input"]
from volkit.papers.herrera import claims, figures, tables
from volkit.papers.herrera.design import Race
from volkit.report import Page, Table, by_horizon, days, listed, verdicts

page = Page(globals())
race = Race(page.settings)
page.require(len(race.contenders) > 1, "A comparison needs two or more models.")
returns, study, realized = race.returns, race.study, race.proxy.daily
horizon_days, contenders, loss_name = race.horizons, race.contenders, race.stability_loss
random_seed = race.seed

# %% tags=["remove-input"]
tables.data_box(page, race, forecasts=True)

# %% [markdown]
# `returns` is a Series of daily returns in percent, and `study` holds the rolling forecasts of [the
# race](forecasts.ipynb), for each horizon in the list `horizon_days`. `realized` is the proxy for
# each day's variance, in squared percent. A figure with a line for every model would be a tangle,
# so we follow the short list `contenders`: by default the paper's two favourites and a plain GARCH.
# `loss_name` names the loss of the paper's figure, and `random_seed` seeds the one simulation.
#
# ## What a mean hides
#
# Suppose that two models have these mean losses in the four quarters of a year.
#
# | Quarter | Model A | Model B |
# |---|---|---|
# | First | 1.0 | 1.3 |
# | Second | 1.0 | 1.3 |
# | Third | 1.0 | 1.3 |
# | Fourth | 3.0 | 1.7 |
# | The year | 1.5 | 1.4 |
#
# B wins the year, though A was better for nine months of it. Had the study ended in September, its
# authors would have recommended A. Neither summary is false. But "B is the better model" and "B
# coped better with one bad quarter" are different findings, and only the dates can tell them apart.
#
# The simplest way to see the dates is to keep a running score. Pick one model as a baseline, and
# let $d_t$ be another's loss on day $t$ less the baseline's. This is the loss difference of the
# [Diebold–Mariano test](../basics/rolling_by_hand.ipynb) with its sign reversed, so that lower is
# better in every figure of this chapter. Add these up from the first day:
#
# $$
# C_t = d_1 + d_2 + \dots + d_t .
# $$
#
# The usual name of this running sum is the *cumulative loss
# difference*. On the last day it is the number of days times the mean difference, so it ends at the
# result that we already know. What is new is the path. A model that is a little worse every day
# gives a steady climb. One that is as good as its rival except on a few days gives a flat line with
# steps. We score by QLIKE, which `vk.losses` takes if no loss is named.

# %%
targets = {ahead: vk.summed_ahead(realized, ahead) for ahead in horizon_days}
qlike = {ahead: vk.losses(study.forecasts[ahead], targets[ahead]) for ahead in targets}
shortest = qlike[horizon_days[0]][contenders]
baseline = contenders[0]
differences = shortest.sub(shortest[baseline], axis=0)

figure, (top, bottom) = plt.subplots(2, 1, sharex=True, figsize=(7, 4.5))
top.plot(returns[study.dates], color="grey", linewidth=0.7)
top.set_ylabel("return, %")
for label in contenders:
    colour = "C3" if label == "MS-GARCH-t" else None  # its colour in the other figures
    bottom.plot(differences[label].cumsum(), label=label, color=colour)
bottom.set_ylabel("cumulative QLIKE\ndifference")
figure.legend(loc="outside upper center", ncols=3)
plt.show()

# %% tags=["remove-input"]
page.caption(
    f"The running score {days(horizon_days[0])} ahead. A rising line is losing to {baseline}.",
    alt="Daily returns, above each model's cumulative loss less that of a baseline model.",
)
furthest = differences.sum().abs().idxmax()
total, largest = differences[furthest].sum(), differences[furthest].abs().idxmax()
rest = differences[furthest].drop(largest).sum()
page.say(
    f"""{furthest} ends {abs(total):.1f} {"above" if total > 0 else "below"} {baseline}. Without
    {largest:%Y-%m-%d}, the day on which the two differ most, it would end {abs(rest):.1f}
    {"above" if rest > 0 else "below"}. """
    + (
        f"So one day of the {len(differences):,} decides which of them is ahead."
        if total * rest < 0
        else f"So one day of the {len(differences):,} makes most of the gap."
        if abs(rest) < abs(total) / 2
        else "So the gap is not the work of that day alone."
    )
)

# %% [markdown]
# Read the slope of each line, and not its height. While a line falls, that model is gaining on the
# baseline, even if it is still behind in total. Now find the steps, and look at the returns above
# them. QLIKE contains the proxy divided by the forecast, so on a day with a large move the model
# with the lower forecast pays heavily. Between such days the lower forecast tends to win the loss
# back, a little at a time.
#
# ## A moving window of losses
#
# A running score never forgets its early days. The paper uses a measure that does. For each day
# $t$, average a model's loss $L$ over the $w$ forecasts that start on that day and after it:
#
# $$
# \bar L_t = \frac{1}{w} \sum_{u=t}^{t+w-1} L_u .
# $$
#
# This is the result of a small race that lasts only $w$ days. Do the same for a *reference* model,
# against which the others are to be measured, and divide:
#
# $$
# R_t = \frac{\bar L_t^{\text{model}}}{\bar L_t^{\text{reference}}} .
# $$
#
# Above 1, the reference was the better of the two in that stretch. The width $w$ is a compromise. A
# narrow window dates a change sharply, but is mostly noise, and a wide one blurs it. The paper
# takes 63 days, which is its longest horizon, and we follow that rule where the sample allows.
#
# In pandas, `rolling` dates a window by its last day. The paper dates it by its first, so we shift
# the result back.

# %%
width = min(max(*horizon_days, 21), len(study.dates) // 2)
moving = {}
for horizon in horizon_days:
    daily = vk.losses(study.forecasts[horizon][contenders], targets[horizon], loss_name)
    moving[horizon] = daily.rolling(width).mean().shift(1 - width).dropna()

# %% tags=["remove-input"]
references = {h: race.reference(h) for h in horizon_days}
as_ratio = all((means > 0).all(axis=None) for means in moving.values())
relative = {
    h: getattr(means.drop(columns=references[h]), "div" if as_ratio else "sub")(
        means[references[h]], axis=0
    )
    for h, means in moving.items()
}
page.figure(
    figures.stability(relative, references, as_ratio),
    f"""{loss_name} over the next {width} forecasts, relative to the reference model (the
    paper's Figure 4)."""
    + ("" if as_ratio else " Some mean losses are negative, so differences replace the ratios."),
    alt="One panel per horizon, with each model's moving loss relative to the reference model.",
)

# %% [markdown]
# Each panel is one horizon, and its title names the reference. Where a model's line lies below the
# horizontal one, that model beat the reference over the window that begins there. At each crossing
# the two change places. The lines look smooth, but that is no sign of precision: two neighbouring
# windows share all their days but one. For the same reason a single wild day moves every window
# that contains it, and shows as a plateau that begins about $w$ days *before* it, or earlier still
# at a long horizon.
#
# Read the side of the line and not the distance from it. QLIKE contains the log of the forecast, so
# a change of units adds the same constant to every loss. Mean losses of 1.5 and 1.2 have a ratio of
# 1.25. Write the returns in tenths of a percent, and both gain $\log 100 = 4.6$, so that the ratio
# falls to 1.05. The difference is 0.3 either way. In your own work, plot differences.
#
# To sum up the figure, count how often each contender is in front.

# %%
leading = pd.DataFrame(
    {ahead: moving[ahead].idxmin(axis=1).value_counts(normalize=True) for ahead in moving},
    index=contenders,
).fillna(0)

# %% tags=["remove-input"]
page.table(
    Table.of(100 * leading.rename(columns=days), 0),
    "Percent of the windows in which each model has the lowest loss.",
)
spread = " to ".join(dict.fromkeys(f"{v:.0%}" for v in leading.max().agg(["min", "max"])))
page.say(
    f"""Each column adds up to 100, apart from rounding. The model that leads most often is
    {by_horizon(leading.idxmax().to_dict())}, and it is in front in {spread} of the windows. """
    + (
        "In the others, a study of that one window would have named another winner. "
        * bool(leading.max().min() < 1)
    )
    + f"""Do not take these shares for the results of many trials. The race has room for only about
    {len(study.dates) / width:.0f} windows that do not overlap."""
)

# %% [markdown]
# ## How not to define turmoil
#
# The refiner's second question was who wins when the market is wild. The obvious way to answer is
# to pick the wildest days, and compare the losses on those. A small example shows why that is
# wrong.
#
# Let returns be normal, with a true variance of 1 on every day. An honest forecaster says 1. An
# alarmist always says 2. The QLIKE of a forecast $\hat h$ is $\log \hat h + r^2/\hat h$, so over
# any group of days in which the squared return averages $v$, its mean loss is
#
# $$
# \log \hat h + \frac{v}{\hat h} .
# $$
#
# The derivative is $1/\hat h - v/\hat h^2$, which is zero at $\hat h = v$. So the loss favours
# whoever is near the mean squared return *of the days that we chose*. Over all days $v = 1$, and
# the honest forecaster wins. Over the tenth of the days with the largest squared returns, $v$ is
# about 4.4, and the alarmist is nearer.

# %%
rng = np.random.default_rng(random_seed)
squares = rng.standard_normal(100_000) ** 2  # simulated, with a true variance of 1
wildest = squares[squares > np.quantile(squares, 0.9)]
for label, chosen in {"all days": squares, "wildest tenth": wildest}.items():
    honest, alarmist = (np.log(said) + chosen.mean() / said for said in (1, 2))
    print(f"{label:13}  honest {honest:.2f}  alarmist {alarmist:.2f}")

# %% [markdown]
# The alarmist knows nothing, and yet wins the wild days by a wide margin. We have counted the times
# that he cried wolf and the wolf came, and thrown away all the times that it did not. This is known
# as the *forecaster's dilemma* {cite:p}`lerch2017`: a forecaster who is judged only on extreme
# outcomes does best by exaggerating.
#
# ## Calm and turmoil
#
# The cure is to choose the days by something that was known *before* the forecast was made. An
# honest forecast already allows for all that was known. So in any group of days chosen in that way
# it is still right on average, and no alarmist can beat it. Such a split is also the only kind that
# the refiner can act on, since it says in the evening which model to trust for the next day.
#
# Our signal is the mean squared return of the last 21 days. The quarter of the days on which it is
# highest are *turmoil*, and the rest are calm. The `shift` matters: without it, a day's own return
# would help to classify it.

# %%
last_month = (returns**2).rolling(21).mean().shift()[study.dates]
turbulent = last_month > last_month.quantile(0.75)
by_state = {ahead: qlike[ahead][contenders].groupby(turbulent).mean() for ahead in qlike}

# %% tags=["remove-input"]
states = {False: "Calm", True: "Turmoil"}
split_losses = pd.DataFrame(
    {
        (title, days(h)): means.loc[state]
        for state, title in states.items()
        for h, means in by_state.items()
    }
)
page.table(
    Table.of(split_losses, 3, lowest_is_best=True),
    "Mean QLIKE. Turmoil is the quarter of the days that follow the most volatile months.",
)
episodes = int((turbulent & ~turbulent.shift(fill_value=False)).sum())
calm, wild = ({h: m.loc[state].idxmin() for h, m in by_state.items()} for state in states)
changed = [h for h in calm if calm[h] != wild[h]]
page.say(
    (
        f"""In calm the winner is {by_horizon(calm)}. In turmoil it is {by_horizon(wild)}. So at
        {listed([*changed[:-1], days(changed[-1])])} the state of the market would have changed the
        choice."""
        if changed
        else f"""Calm and turmoil have the same winner, {by_horizon(calm)}. In this sample, to know
        the state of the market would not have changed the choice."""
    )
    + f""" The evidence is thinner than it looks. The {turbulent.sum()} turbulent days come in
    {"one unbroken run" if episodes == 1 else f"{episodes} runs"}, and the days within a run tell
    much the same story."""
)

# %% [markdown]
# Compare the models down each column, and never one column with another. Even a perfect forecast
# has a higher QLIKE when the variance is higher or the horizon longer, because of the logarithm in
# it.
#
# A little hindsight remains in our split. Each day's signal was known in time, but the threshold is
# a quantile of the whole race. That fixes the size of the group, which helps in a short study. A
# rule for real use would take its threshold from the past as well, as the last exercise does.
#
# ## Beside the paper
#
# In the paper's Figure 4, MS-GARCH-t does worse than EGARCH-t through most of 2013 and 2014, and
# better in the second half of 2014, when the price of WTI collapsed. The authors conclude that
# switching between regimes pays above all in turmoil. Notice that this half-year was picked after
# it had turned out wild, and that it is one episode. We test the claim as it was made, on the
# forecasts from July 2014 on.

# %% tags=["remove-input"]
if race.paper == "herrera2015":
    scored = claims.claims(race)
    scored = scored[scored["row"].str.contains("turmoil")]
    page.table(verdicts.claims(scored), "The paper's claim about turmoil.")
    page.say(
        {
            "holds": "MS-GARCH-t is ahead at every horizon, by more than chance would explain.",
            "fails": "At one horizon or more, EGARCH-t is ahead by more than chance would explain.",
        }.get(
            scored["verdict"].iloc[0],
            """Half a year of forecasts is too little for the Diebold–Mariano test to confirm the
            claim or to refute it.""",
        )
    )
elif race.paper:
    page.say("The dissertation finds MS-GARCH-t ahead at the two long horizons in late 2012.")
else:
    page.say(verdicts.NO_COMPARISON)

# %% [markdown]
# All that we have done here is to describe. Two equally good models would also take turns in the
# lead, by luck alone. To tell luck from a real change takes a test and many more years, and [the
# long race](../after/decades.ipynb) near the end of the book has both.
#
# ## What to remember
#
# - A mean loss can come from a steady edge or from a few days. The cumulative loss difference shows
#   which.
# - Moving windows overlap, so a smooth line is not strong evidence. Compare QLIKE by differences,
#   since its ratios depend on the units.
# - Never choose the days of a comparison by their outcome. Picking the wildest rewards a forecast
#   for being too high.
# - Define turmoil by what was known when the forecast was made, and count its episodes as well as
#   its days.
#
# ## Further reading
#
# - {cite:t}`lerch2017` explain the forecaster's dilemma, and show how to stress extreme events
#   without rewarding exaggeration.
# - {cite:t}`rossi2013` surveys forecasting when the best model changes over time.
# - {cite:t}`elliott2016` is a textbook on the comparison of forecasts in general.

# %% [markdown]
# ## Exercises

# %% [markdown]
# ```{exercise}
# :label: herrera-stability-1
#
# Split the forecasts into two halves. Would the winner of the first half have been a good choice
# for the second?
#
# ```

# %% [markdown]
# ```{solution-start} herrera-stability-1
# :class: dropdown
# ```
#
# `qlike` holds the daily losses of all the models, and not only of the contenders.

# %%
for horizon, losses in qlike.items():
    half = len(losses) // 2
    early, late = losses.iloc[:half].mean(), losses.iloc[half:].mean()
    place = late.rank()[early.idxmin()]
    print(f"horizon {horizon:2}: {early.idxmin()} then ranks {place:.0f} of {len(late)}")

# %% [markdown]
# Rank 1 means yes. Before reading much into a lower rank, check whether the [Model Confidence
# Set](confidence_set.ipynb) could tell those models apart at all.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: herrera-stability-2
#
# See the danger of hindsight on real forecasts. Double one model's forecasts, and work out the
# QLIKE of both versions on all days, on the tenth of the days with the highest proxy, and on the
# `turbulent` days.
#
# ```

# %% [markdown]
# ```{solution-start} herrera-stability-2
# :class: dropdown
# ```
#
# We write out the loss, and average it over each group of days.

# %%
forecast = study.forecasts[horizon_days[0]][baseline]
outcome = targets[horizon_days[0]][study.dates]
versions = pd.DataFrame({"honest": forecast, "doubled": 2 * forecast})
losses = np.log(versions) + versions.rdiv(outcome, axis=0)
groups = {
    "all days": losses.mean(),
    "chosen by the outcome": losses[outcome > outcome.quantile(0.9)].mean(),
    "chosen in advance": losses[turbulent].mean(),
}
print(pd.DataFrame(groups).T.round(3))

# %% [markdown]
# Compare the gap between the two versions on each line. Choosing days by their outcome flatters the
# doubled forecast. On days chosen in advance, doubling helps only if the model really forecasts too
# little at such times, which would be worth knowing.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: herrera-stability-3
#
# Remove the last of the hindsight. Call a day turbulent if its signal is above the 75% quantile of
# the 250 signals up to that day. How many days are turbulent now, and who wins on them?
#
# ```

# %% [markdown]
# ```{solution-start} herrera-stability-3
# :class: dropdown
# ```
#
# A rolling quantile uses only the past. The group need no longer be a quarter of the days: it is
# larger if volatility rose during the race, and smaller if it fell.

# %%
signal = (returns**2).rolling(21).mean().shift()
in_time = (signal > signal.rolling(250, min_periods=100).quantile(0.75))[study.dates]
print(f"{in_time.sum()} turbulent days, {(in_time & turbulent).sum()} of them as before")
if in_time.any():
    print(shortest[in_time].mean().round(3).to_string())

# %% [markdown]
# If the winner differs from that in the table, the finding depends on a definition that could as
# well have been another.
#
# ```{solution-end}
# ```
