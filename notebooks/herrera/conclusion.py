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
# # What the race shows
#
# The treasurer of an airline has no time for twelve models, six losses and four horizons. She wants
# to know which forecast to use, and how sure we are. To answer her is a skill of its own. It is
# easy to name the model at the top of a table. It is harder to say how much of its lead would
# survive another sample, another rival, or another way to measure what happened.
#
# This chapter gathers the results of the race, as section 6 of {cite:t}`herrera2015` does. Then it
# puts them to two checks that any forecasting study should pass, and gives a verdict on each of the
# paper's claims. Every finding on the page is computed from this build's sample.
#
# **Goals.** You can sum up a forecasting race, check its winner against a simple rule and against
# the level of the proxy, and name the choices on which the result rests.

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
from volkit.papers.herrera import claims, tables
from volkit.papers.herrera.design import Race
from volkit.report import (
    Page,
    Table,
    by_horizon,
    days,
    listed,
    number,
    plain,
    pvalue,
    share,
    verdicts,
)

page = Page(globals())
race = Race(page.settings)
page.require(len(race.models) > 1, "A race needs two or more models.")
returns, study, realized = race.returns, race.study, race.proxy.daily
fits = {model: race.fit(model) for model in race.models}
horizon_days, window_days = race.horizons, race.window
resamples, random_seed = race.reps, race.seed

# %% tags=["remove-input"]
tables.data_box(page, race, forecasts=True)

# %% [markdown]
# `returns` is a Series of daily returns in percent. `fits` holds each model as estimated on the
# first window, of `window_days` returns, and `study` holds the [rolling forecasts](forecasts.ipynb)
# for the horizons in `horizon_days`. `realized` is the proxy for each day's variance, in squared
# percent. `resamples` and `random_seed` are the number of draws in a test, and their seed.
#
# ## Three questions, three answers
#
# "Which model is best?" has meant three things so far. Which describes the past best? That is a
# question for the likelihood, and [BIC](garch.ipynb) answers it with a charge for each parameter.
# Does the market switch between regimes? That is a hypothesis, and the [CHP
# test](switching_test.ipynb) addresses it. Which forecasts best? Only days that the model has not
# seen can tell. We score those by QLIKE, since it [ranks forecasts rightly](loss_choice.ipynb) even
# when the proxy is noisy.

# %%
bic = pd.Series({label: fit.bic for label, fit in fits.items()})
targets = {ahead: vk.summed_ahead(realized, ahead) for ahead in horizon_days}
qlike = {ahead: vk.losses(study.forecasts[ahead], targets[ahead]) for ahead in targets}
mean_loss = pd.DataFrame({ahead: qlike[ahead].mean() for ahead in qlike})
winners = mean_loss.idxmin()

# %% tags=["remove-input"]
by_bic = fits[bic.idxmin()]
normal, resampled = race.chp(), race.chp(errors="resampled")
page.say(
    f"""- **In the sample**, {by_bic.model} has the lowest BIC of the {len(fits)} models. Its
    persistence is {by_bic.persistence:.3f}.
    - **Regimes.** The CHP test has a p-value of {pvalue(normal.sup_pvalue)} against a GARCH with
    normal errors, and of {pvalue(resampled.sup_pvalue)} once the null may have the sample's own
    tails. The first version takes fat tails for regimes, and the second has little power.
    - **Out of sample**, the lowest QLIKE for {plain(race.sample.name)} belongs to
    {by_horizon(winners.to_dict())}."""
)

# %% [markdown]
# The first and the third answer need not agree. The likelihood judges the whole density of
# tomorrow's return, tails included, on the years of the estimates. The race judges only the
# variance, up to months ahead, on other years. A model can gain much likelihood from a fat-tailed
# density and forecast nearly the same variance as before. Set the two side by side.

# %%
order, longest = bic.sort_values().index, horizon_days[-1]
behind = 100 * (mean_loss[longest] - mean_loss[longest].min())

figure, (left, right) = plt.subplots(1, 2, sharey=True, figsize=(7, 3.6))
left.barh(order, bic[order] - bic.min(), color="grey")
left.set(title="In sample", xlabel="BIC above the best")
right.barh(order, behind[order], color="grey")
right.set(title=f"Out of sample, horizon {longest}", xlabel="QLIKE above the best, × 100")
left.invert_yaxis()  # the best fit at the top
plt.show()

# %% tags=["remove-input"]
page.caption(
    "Fit against forecast. The models are in the order of their BIC, and a shorter bar is better.",
    alt="Two bar charts with a row for each model: its BIC, and its forecast loss, above the best.",
)
agreement, place = bic.rank().corr(behind.rank()), behind.rank(method="min")[by_bic.model]
page.say(
    """If fit foretold accuracy, the bars would lengthen from top to bottom in the second panel as
    they do in the first. """
    + (
        f"The best fit, {by_bic.model}, is also the best forecast at {days(longest)}. "
        if place == 1
        else f"""The best fit, {by_bic.model}, is beaten at {days(longest)} by {place - 1:.0f} of
        the other models. """
    )
    + f"""A model's rank in one panel has a correlation of {number(agreement)} with its rank in the
    other, so BIC was """
    + (
        "a good guide."
        if agreement > 0.7
        else "only a rough guide."
        if agreement > 0.3
        else "of little or no use as a guide."
    )
)

# %% [markdown]
# ## The winner, and those who may be as good
#
# Some model always has the lowest loss, even if all are equally good. So an honest summary gives
# the winner together with the [Model Confidence Set](confidence_set.ipynb): the models that the
# data cannot rule out as the best. Forecasts over several days overlap, which the default test
# allows for.

# %%
kept = {ahead: vk.mcs(qlike[ahead], 0.25, resamples, seed=random_seed) for ahead in horizon_days}

# %% tags=["remove-input"]
summary = pd.DataFrame(
    {
        "Lowest QLIKE": {days(h): model for h, model in winners.items()},
        "Cannot be ruled out": {days(h): ", ".join(found.included) for h, found in kept.items()},
    }
)
page.table(
    Table.of(summary),
    f"The winner and the 75% Model Confidence Set against {race.proxy.label}.",
)
alone = [days(h) for h, found in kept.items() if len(found.included) == 1]
always = [m for m in fits if all(m in found.included for found in kept.values())]
page.say(
    (
        "The winner stands alone at every horizon. "
        if len(alone) == len(kept)
        else f"The winner stands alone only at {listed(alone)}. "
        if alone
        else "At no horizon does the winner stand alone. "
    )
    + (
        f"A user who wants one model for every horizon could defend "
        f"{listed(always).replace(' and ', ' or ')}."
        if 0 < len(always) <= 3
        else f"{len(always)} models are in every set, so the race leaves a wide choice."
        if always
        else "No model is in every set, so the choice has to depend on the horizon."
    )
)

# %% [markdown]
# A long list in the last column does not show that its members are equally good. It shows that this
# sample is too short or too noisy to separate them. Among them, the treasurer may fairly choose on
# other grounds, such as which is the simplest to run.
#
# ## First check: would a simple rule do?
#
# A race names the best of those who entered. If all the entrants share a fault, it will not show.
# And ours do share something: each draws its long forecasts toward a long-run variance that it
# learned from the window. If the years ahead are much calmer than the window, all of them will
# forecast too much.
#
# So enter two rules that estimate nothing, and have no long-run level. The *moving average*
# forecasts the mean squared return of the last 63 days. The second rule, known as RiskMetrics,
# takes a weighted mean in which each day counts 0.94 times as much as the day after it; [a later
# chapter](../after/race.ipynb) says more of it. In pandas that is `ewm`, whose `alpha` is the
# newest day's weight, 1 − 0.94. Each rule expects the same variance on every day ahead, so its
# forecast for a horizon is the daily one times the number of days.

# %%
squared = returns**2
rules = pd.DataFrame(
    {
        "Moving average": squared.rolling(63).mean(),
        "RiskMetrics": squared.ewm(alpha=0.06, adjust=False).mean(),
    }
).shift()  # a forecast for a day may use only the days before it
rules = rules.where(rules > 0).loc[study.dates]

checks = {}
for horizon, winner in winners.items():
    field = (horizon * rules).assign(Winner=study.forecasts[horizon][winner])
    losses = vk.losses(field, targets[horizon])
    test = vk.diebold_mariano(losses, "Winner", horizon).loc["Moving average"]
    checks[horizon] = {**losses.mean(), "p-value": test["pvalue"]}

# %% tags=["remove-input"]
simple = pd.DataFrame(checks).T[["Winner", *rules, "p-value"]]
page.table(
    Table.of(simple.rename(days), dict.fromkeys(simple, 3) | {"p-value": pvalue}),
    f"Mean QLIKE of the best model and of two simple rules, against {race.proxy.label}.",
    note="The p-value is Diebold and Mariano's, for the moving average against the best model.",
)
beaten = simple.index[simple["Moving average"] < simple["Winner"]]
clear = [h for h in (beaten if len(beaten) else simple.index) if simple["p-value"][h] < 0.05]


def at(some):
    if len(some) == len(horizon_days) > 1:
        return "at every horizon"
    return f"at {listed([*some[:-1], days(some[-1])])}"


lead = f"significant {at(clear)}" if clear else "not significant"
also = simple.index[simple["RiskMetrics"] < simple["Winner"]]
page.say(
    (
        f"""The moving average beats all {len(fits)} models {at(beaten)}. Its lead
        is {lead}. When the years that are forecast differ from the years of the estimates, it can
        pay to know no history."""
        if len(beaten)
        else f"The best model is ahead of the moving average at every horizon. Its lead is {lead}"
        + ("." if clear else " at any of them, so the race has not proved that estimating pays.")
    )
    + (f" The second rule beats all the models {at(also)}." if len(also) else "")
)

# %% [markdown]
# Read each row from left to right, and remember that the contest is tilted. The winner was chosen
# as the best of many on these very days, so it has luck on its side as well as merit. The rules
# were fixed beforehand. A narrow win for the model therefore means less than a narrow win for a
# rule.
#
# ## Second check: is the proxy at the right level?
#
# The models forecast the variance of the daily return, from one close to the next. [Realized
# variance](realized.ipynb) need not average the same. It may miss the night, or come from futures
# when the returns come from spot prices. QLIKE forgives a proxy for being noisy, but not for being
# too low on average.
#
# To see why, let the true variance be 1, and let the proxy average only 0.7. A forecast $\hat h$
# then has the expected loss
#
# $$
# \log \hat h + \frac{0.7}{\hat h} .
# $$
#
# The true forecast, $\hat h = 1$, scores 0.70. A forecast of 0.7 scores $\log 0.7 + 1 = 0.64$, and
# wins. A proxy that runs low favours the models that forecast low.
#
# The remedy is to multiply the proxy by a constant, so that it averages the variance of the returns
# over the days that are scored. The paper's footnote 12 reports that its results survive this.

# %%
factor = returns[realized.index].var(ddof=0) / realized.mean()
print(f"the returns' variance is {factor:.2f} times the mean of the proxy")

# %% tags=["remove-input"]
if race.proxy.realized is None:
    page.say(
        """This build scores against squared returns, which have the right average as they are, so
        there is nothing to correct. With realized variance as the proxy, a table here shows which
        winners change."""
    )
else:
    scaled = race.rescored(scale=factor)
    before, after = (
        pd.DataFrame({h: r.loss_table(h)[tables.LOSS_NAMES].idxmin() for h in horizon_days})
        for r in (race, scaled)
    )
    page.table(
        Table.of(
            after.where(after == before, after + " (was " + before + ")").rename(columns=days)
        ),
        f"The winners once the proxy is multiplied by {factor:.2f}.",
    )
    moved = int((after != before).sum().sum())
    page.say(
        "Each cell is one contest, by one loss at one horizon. "
        + (
            f"""The winner changes in {share(moved, after.size)}, though not one forecast has
            changed. Those titles depended on the level of the proxy."""
            if moved
            else "No winner changes, so the results do not rest on the level of the proxy."
        )
        + f" By QLIKE the winner is now {by_horizon(after.loc['QLIKE'].to_dict())}."
    )

# %% [markdown]
# ## The paper's claims
#
# The paper concludes that fat-tailed densities beat the normal, that EGARCH-t does well a day or a
# week ahead, and that MS-GARCH-t is the best one to three months ahead and in turmoil. To check a
# conclusion, we first turn it into statements that could be false, and put each to the test that
# the paper names. There are four possible verdicts.
#
# - A claim *holds* or *fails* if the evidence is clear one way or the other.
# - It is *too close to call* if the answer turns on a gap that is not significant, or on a choice
#   between two reasonable tests. This is no polite word for "fails". A model can come low in our
#   table, and still be too near the top for the data to refute the claim.
# - It *cannot be tested* if we lack the data that it needs.
#
# A verdict is also marked *provisional* if squared returns had to stand in for realized variance.
#
# For the central claims, "best" means first by as many of the six losses as the paper reports, or
# by the same share of the two that squared returns allow. That is the number which the table says
# that the claim needs. Even a model that is first by none is not refuted unless the leader's margin
# over it is significant.
#
# The paper was later published, in another form, as {cite:t}`herrera2018`. We have seen only the
# abstract of that version, and put its claims to the working paper's design. Its own sample may
# differ. It also races FIGARCH, a GARCH with a longer memory, which enters only [this book's
# closing race](../after/race.ipynb).

# %% tags=["remove-input"]
if race.paper:
    scored = claims.claims(race)
    central = scored[scored["row"].str.contains(claims.CENTRAL)]
    page.table(verdicts.claims(central), "The central claims: which model forecasts best.")
    page.table(verdicts.claims(scored.drop(central.index)), "All the other claims.", fold=True)
    settled = scored["verdict"].isin(["holds", "fails"])
    of_forecasts = scored["note"].str.contains("squared returns|realized variance")
    page.say(
        f"""We put {len(scored)} claims to the test. Of these, {verdicts.tally(scored)}."""
        + """ The claims about the estimates get a clear verdict more often than those about the
        forecasts. That is natural, since the estimates rest on many more days."""
        * bool(settled[~of_forecasts].mean() > settled[of_forecasts].mean())
    )
else:
    page.say(verdicts.NO_COMPARISON)

# %% [markdown]
# On the paper's own sample our ranking is not the paper's, and that calls for an explanation. [Why
# the numbers differ](detective.ipynb) looks for one.
#
# ## Limits
#
# A summary should end by saying what the study could not show. Ours has four limits.
#
# - **The race is short.** A year or two hold few independent quarters, so a winner at the longest
#   horizon may owe its place to one episode. [The long race](../after/decades.ipynb) puts that to
#   the test.
# - **Every forecast iterates a daily model.** We reach next month by stepping forward a day at a
#   time, so a small error in the persistence is compounded. A model fitted directly to monthly data
#   avoids that, but has far fewer observations. It might do better or worse.
# - **The paper's forecast for EGARCH is biased.** The iterated forecast, which we use on its
#   design, [lies below the expected variance](models.ipynb). That helps EGARCH when all the models
#   forecast too much, and hurts it when they forecast too little.
# - **MS-GARCH has no single answer.** Its likelihood can have [several maxima](msgarch.ipynb) of
#   nearly equal height. Its forecasts depend on which is taken, so two careful researchers can get
#   different results from the same model.
#
# ## What to remember
#
# - The model that fits best need not forecast best. Only days that it has not seen can tell.
# - Report the winner together with the models that cannot be ruled out.
# - Always enter a rule that estimates nothing. It shows whether the whole field shares a fault.
# - A proxy may be noisy, but it must have the right average. One that runs low favours low
#   forecasts.
# - "Too close to call" is a finding. It says that the sample cannot settle the matter.
#
# ## Further reading
#
# - {cite:t}`hansen2005lunde` race 330 models against GARCH, and are a pattern for how to report
#   such a study.
# - {cite:t}`poon2003` review many races, in which simple rules and GARCH models each win a good
#   share.
# - {cite:t}`patton2011` shows what a proxy and a loss must satisfy for a ranking to be trusted.

# %% [markdown]
# ## Exercises

# %% [markdown]
# ```{exercise}
# :label: herrera-conclusion-1
#
# An even simpler rule forecasts, for every day ahead, the variance of the last `window_days`
# returns. Work out its QLIKE from the formula. How many of the models does it beat?
#
# ```

# %% [markdown]
# ```{solution-start} herrera-conclusion-1
# :class: dropdown
# ```
#
# This rule is the opposite of the moving average: it knows the long-run level, and nothing of the
# present.

# %%
level = returns.rolling(window_days).var().shift()[study.dates]
for horizon in horizon_days:
    said, seen = horizon * level, targets[horizon][study.dates]
    loss = (np.log(said) + seen / said).mean()
    worse = (mean_loss[horizon] > loss).sum()
    print(f"horizon {horizon:2}: QLIKE {loss:.3f}, models beaten: {worse}")

# %% [markdown]
# A race among clever models can hide that all of them lose to a dull one. If this one comes last,
# the models have earned their keep by following the present state of the market.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: herrera-conclusion-2
#
# Would the winners be the same if the race had stopped a tenth of the way before its end?
#
# ```

# %% [markdown]
# ```{solution-start} herrera-conclusion-2
# :class: dropdown
# ```
#
# A winner that stays does not owe its place to the last weeks. One that changes owes something to
# the day on which the data ran out.

# %%
for horizon in horizon_days:
    shorter = qlike[horizon].head(len(study.dates) * 9 // 10)
    print(f"horizon {horizon:2}: {winners[horizon]}, and earlier {shorter.mean().idxmin()}")

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: herrera-conclusion-3
#
# Does a model win by its level or by its timing? Multiply all its forecasts by a constant $c$, and
# find the $c$ that gives the lowest mean QLIKE. Then give every model its own best $c$, and rank
# them again at the longest horizon.
#
# ```

# %% [markdown]
# ```{solution-start} herrera-conclusion-3
# :class: dropdown
# ```
#
# Divide each day's proxy by its forecast, and let $v$ be the mean of these ratios. The constant
# adds $\log c$ to the first term of the mean loss, and turns the second from $v$ into $v/c$. The
# sum is lowest at $c = v$, where the second term is 1.

# %%
forecasts = study.forecasts[longest]
best_scale = forecasts.rdiv(targets[longest][study.dates], axis=0).mean()
rescaled = np.log(best_scale * forecasts).mean() + 1
assert (rescaled <= mean_loss[longest] + 1e-9).all()  # c = 1 was among the choices
ranks = {"c": best_scale, "rank": mean_loss[longest].rank(), "rescaled": rescaled.rank()}
print(pd.DataFrame(ranks).sort_values("rank").head(6).round(2))

# %% [markdown]
# A $c$ below 1 means that the model forecast too much. If the ranks stay, the leaders had the
# better timing, and if they change, the level did some of the work. This is a diagnosis and not a
# forecast, since $c$ is known only after the race.
#
# ```{solution-end}
# ```
