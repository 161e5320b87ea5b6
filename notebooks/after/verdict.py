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
# # Which model?
#
# The book set out to learn which model forecasts the volatility of oil best. A firm that hedges its
# fuel, or weighs a new well, needs an answer that it can act on next year. Every race has a winner,
# but a race is a bundle of choices: these years, this window, this loss, this measure of what
# happened. Advice is worth giving only if it outlives them.
#
# So, where the sample is long enough, this chapter takes [the long race](decades.ipynb), changes
# one choice at a time, and keeps what is left standing. That is a *sensitivity analysis*. It ends
# with the advice, with a warning about all such advice, and with the few lines of code that put it
# to work.
#
# **Goals.** You can test a ranking against the choices behind it, choose a model for a horizon, and
# defend the choice without claiming more than the data show.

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
from volkit.papers.after import advice, claims, figures, tables
from volkit.papers.after.design import showdowns
from volkit.papers.after.long_race import CRISES, long_races_if_any
from volkit.report import Page, listed, plain
from volkit.report.sample import span_of

page = Page(globals())
closing, races = showdowns(page.settings), long_races_if_any(page.settings)
recent = {series: race.standings() for series, race in closing.items()}
first = next(iter((races or closing).values()))
returns, horizon_days, random_seed = first.returns, first.horizons, page.settings.seed
forecasts = first.forecasts() if races else first.forecasts

# %% tags=["remove-input"]
page.require(all(recent.values()), "Too few days have a forecast from every model.")
tables.data_box(page, races or closing)
trials = advice.Trials.of(races, closing)

# %% [markdown]
# `returns` is a Series of daily returns in percent. For each horizon in the list `horizon_days`,
# `forecasts` holds a frame with a row for each day and a column for each forecast: the variance
# summed over the horizon, in squared percent. They are those of the long race, or of [the shorter
# one](race.ipynb) if the sample allows no more. `random_seed` seeds the one simulation.
#
# ## What we vary
#
# Each of these is a choice that another careful researcher might have made differently.
#
# - **The window.** A short one follows a changing market, and a long one estimates more precisely.
#   We try 1,000, 2,000 and 4,000 days, if the sample allows. Until the data can fill a window, it
#   holds all the days so far.
# - **The loss.** QLIKE scores the error as a share of the variance. MSE2, the squared error, is
#   ruled by the wildest weeks. [Both are fair](../herrera/loss_choice.ipynb) with a noisy proxy,
#   and the book's other four losses are not, so they are left out.
# - **The proxy.** Besides the sum of squared daily returns, there is the square of the one return
#   over the whole horizon, which is what a hedger lives through. Two days of +3% and −3% give 18 by
#   the first measure, and 0 by the second. If returns are uncorrelated the two have the same mean,
#   but the second is far noisier. At one day they are the same. Where the build has realized
#   variance, it is a third proxy. That covers fewer years, so those years also get a row of their
#   own.
# - **The crises.** Each is left out in turn, with every forecast that covers one of its days. That
#   is no fair test, since nobody can skip a crisis. It shows whether a ranking rests on one
#   episode.
#
# Only the window calls for new forecasts. The others score the same forecasts in another way, which
# takes a line each. Here are two, at the longest horizon.

# %%
horizon = horizon_days[-1]
field = forecasts[horizon].dropna()
summed = vk.summed_ahead(returns**2, horizon)
one_return = vk.summed_ahead(returns, horizon)[field.index] ** 2
scores = {
    "as designed": vk.losses(field, summed, "QLIKE"),
    "MSE2": vk.losses(field, summed, "MSE2"),
    "one return": np.log(field) + field.rdiv(one_return, axis=0),  # QLIKE
}
ranks = pd.DataFrame({label: loss.mean().rank() for label, loss in scores.items()})
print(ranks.sort_values("as designed").head(6).astype(int))

# %% [markdown]
# These are the six leaders of the race as designed. Read along each row. A forecast that stays near
# first place is good however we score it. Where a rank leaps, the forecast owes its place to our
# way of scoring.
#
# ## A rule for choosing
#
# With many variations there will be several winners, and it would be easy to pick the one that we
# like and find a reason. So we need a rule. A *trial* is one variation at one horizon. A forecast
# is *ruled out* in a trial if it misses the 75% [Model Confidence
# Set](../herrera/confidence_set.ipynb) there. At each horizon we recommend one forecast, which the
# tables call the *choice*. It is the one that is ruled out least often, and among equals the one
# with the best mean rank.
#
# Why not count wins? Suppose that A wins three trials of five by a hair, and is ruled out in the
# other two. B comes second in all five, and is never ruled out. A's wins may be luck, while its
# defeats are probably real. The rule takes B.
#
# To be ruled out once is still a light charge. It can befall the best forecast [one time in
# four](../../book/manual/sizes.md), so a few exclusions are to be expected. Only frequent ones tell
# against a forecast. To measure how frequent, we take the share of exclusions within each kind of
# variation, and average those shares. Otherwise the many crises would outvote the rest.
#
# In the table, each row is a variation, and each cell names the winner of one trial. Read down a
# column to see which changes unseat the choice.

# %% tags=["remove-input"]
if races:
    for series, race in races.items():
        dates = "; ".join(f"{n}, {' to '.join(CRISES[n])}" for n in race.crises)
        page.table(
            advice.sensitivity_table(trials, series),
            f"The winner on {plain(series)}, as one thing at a time is changed.",
            note="Shaded: the choice wins. Elsewhere its rank stands beneath the winner."
            + f" The crises: {dates}." * bool(dates),
            fold=race is not first,
        )
    page.say(advice.what_moves_it(trials))
else:
    page.say(
        """This sample is too short for the long race, so nothing could be varied. What follows
        rests on the one closing race, and should be trusted that much less."""
    )

# %% [markdown]
# A change of loss is a change of question. Say that the variance is 100 in one wild month and 1 in
# a calm one, and that a forecast is half the truth in both. QLIKE charges the two errors alike.
# MSE2 charges 2,500 for the first and 0.25 for the second. So where the two losses disagree, ask
# which is nearer to your own costs, and remember that MSE2's verdict rests on a handful of days.
#
# ## What survives
#
# The next table sums up the trials, with a row for each horizon. It counts the variations in which
# the choice comes first, and those in which it is at least not ruled out. Its last column is for
# someone who can run only one model.

# %% tags=["remove-input"]
page.table(
    advice.advice_table(trials),
    "What to use, and how it fares over the variations.",
    note="One model: the choice if no combination is allowed.",
)
findings = advice.what_survives(trials)
if races:
    findings += [advice.windows_in_words(races), advice.wild_in_words(races)]
page.say("\n".join(f"- {finding}" for finding in findings if finding))
page.lend("verdict", advice.in_brief(trials, races))

# %% [markdown]
# A forecast that is never ruled out may be as good as the best, or merely so erratic that the test
# cannot tell. That is the weakness of our rule, and it can put an erratic model in the table's last
# column. So before you adopt a forecast, look at the range of its ranks.

# %% tags=["remove-input"]
page.figure(
    figures.rank_ranges(trials.ranks),
    f"""Each forecast's ranks in the {trials.ranks.shape[1]} trials, over the series, variations and
    horizons. The dot is the mean, the thick bar the middle half, and the line the whole range. The
    trials share most of their days, so they are not independent votes.""",
    alt="For each forecast, the range of its ranks, with the best mean rank at the top.",
)

# %% [markdown]
# Look for a short bar near the left edge. A forecast that is never first but never far behind is a
# safer choice than one whose line runs from one edge to the other, since that one wins here and
# fails there. Where a thin line reaches far beyond its thick bar, a few trials disagree with all
# the rest, and the first table helps to find them.
#
# ## With a wider field
#
# One part of the design remains, and it is the easiest to forget: who was allowed to enter. The
# long race has a chosen field, and knows only daily returns. The [shorter race](race.ipynb) has all
# the models, and some builds have data from options.

# %% tags=["remove-input"]
findings = [claims.headline(recent), claims.champions_in_words(recent)]
informed = [whole for whole, _ in first.with_implied] if races else []
informed.append(next(iter(closing.values())).wider)
for found in filter(None, informed):
    more = listed(m for m in found.loss.index if "HAR" in m or "Implied" in m)
    findings.append(
        f"With {more} in the field, {span_of(found.dates)}, {claims.leaders(found)}"
        + " This one is scored against the realized variance to which HAR is fitted."
        * ("HAR" in more)
    )
page.say("\n".join(f"- {finding}" for finding in findings if finding))

# %% [markdown]
# These races have fewer years, so give a new winner in them less weight than the long race's. The
# exception is a lead that comes from new information, such as the prices of options. There we have
# a reason to expect a gain, apart from the result itself.
#
# All this is about variances. A limit on losses asks for more: the shape of the tail, where a
# density that hardly changes the variance forecast can matter a great deal. So do not carry this
# chapter's choice over to Value-at-Risk. [The chapter on risk](risk.ipynb) tests those forecasts,
# and has its own answer.
#
# ## The winner's curse
#
# Every forecast that this page recommends is itself a winner picked after the race, so expect it to
# do a little less well in the years to come. We can say roughly how much less.
#
# Write a forecast's measured advantage over the field as its true advantage $a$ plus the luck $e$
# of this sample. Let the two be independent and normal with mean zero, with standard deviations
# $\sigma_a$ and $\sigma_e$. We see only the sum. To guess $a$ from it is a regression, whose slope
# is the covariance of $a$ with the sum, over the variance of the sum:
#
# $$
# \frac{\operatorname{cov}(a,\, a + e)}{\operatorname{var}(a + e)} = \frac{\sigma_a^2}{\sigma_a^2 +
# \sigma_e^2} .
# $$
#
# This is the share of a measured advantage that we should expect to last. If luck is as large as
# the true differences, it is a half. If luck is twice as large, it is a fifth. And the winner is
# the forecast with the largest sum, so it has most to give back. That is the *winner's curse*. Let
# us watch it in races of twelve simulated forecasts.

# %%
rng = np.random.default_rng(random_seed)
merit, luck = rng.standard_normal((2, 4000, 12))  # 4,000 races of 12 forecasts
sizes = np.linspace(0, 3, 13)  # of luck, where merit has a standard deviation of 1
seen, true = [], []
for size in sizes:
    measured = merit + size * luck
    seen.append(measured.max(axis=1).mean())
    true.append(merit[np.arange(4000), measured.argmax(axis=1)].mean())

figure, axis = plt.subplots()
axis.plot(sizes, seen, label="in the race")
axis.plot(sizes, true, "o", label="afterwards")
axis.plot(sizes, np.array(seen) / (1 + sizes**2), "--", color="grey", label="the formula")
axis.set(xlabel="luck ÷ true differences", ylabel="the winner's advantage", ylim=0)
axis.legend()
plt.show()

# %% tags=["remove-input"]
page.caption(
    """Simulated races: the winner's mean advantage over the field, in standard deviations of the
    true differences.""",
    alt="As luck grows, the winner's measured advantage rises and its true advantage falls.",
)

# %% [markdown]
# The solid line is the advantage that the winner shows in its race. The dots are its true
# advantage, which is what it keeps, and they follow our formula. With no luck, what we see is what
# we get. As the races grow noisier, the winner looks *better* and is *worse*. A short study is a
# noisy one, so a striking lead in a short study is a reason for care. The dots stay above zero, so
# the winner is still a better bet than a forecast picked at random. It is only the size of its lead
# that we should not believe. This is one more argument for an average, which does not stake
# everything on one pick.
#
# ## Putting it to work
#
# Here is a small combination, made on the last evening of the sample. Estimate a few different
# models on a long window, forecast the next month, and look at the parts before you average them.

# %%
window_returns = returns.iloc[-2000:]
month = pd.Series(
    {
        model: vk.fit(window_returns, model).forecast(21).sum()
        for model in ["GARCH-t", "GJR-t", "EGARCH-t"]
    }
)
month["RiskMetrics"] = 21 * (window_returns**2).ewm(alpha=0.06).mean().iloc[-1]
month["Mean"], month["Median"] = month.mean(), month.median()
print(np.sqrt(252 * month / 21).round(1).to_string())  # volatility, percent a year

# %% [markdown]
# We average the variances, and only then turn the result into a volatility in percent a year. If
# the mean and the median are close, no single model is ruling the answer. If they are far apart,
# find out which model has run wild before you trust either. The spread of the four is a rough sign
# of how much the choice of model matters tonight. It is not a forecast interval, since all four can
# be surprised together.
#
# ## What to remember
#
# - Change one choice at a time, and report what moves. A winner under one design is only a
#   candidate.
# - Prefer a forecast that is seldom ruled out to one that often wins.
# - How a model is used, such as its window, can matter as much as which model it is.
# - An average spares you the pick, but inherits any wild forecast among its parts.
# - Expect a winner to keep only part of its lead, and a smaller part the shorter its race was.
#
# ## Further reading
#
# - {cite:t}`poon2003` review the evidence on volatility forecasts in many markets, including those
#   from options.
# - {cite:t}`hansen2011` set out the Model Confidence Set, on which our rule rests.
# - {cite:t}`elliott2016` treat the choice of a loss, the choice of a model and combinations as one
#   problem of decision.

# %% [markdown]
# ## Exercises

# %% [markdown]
# ```{exercise}
# :label: after-verdict-1
#
# A forecast is always too high, or too low, by a factor $c$. How much QLIKE does that cost? Use
# the answer to put the gap between the best forecast and the one in the middle of the ranking in
# plain terms.
#
# ```

# %% [markdown]
# ```{solution-start} after-verdict-1
# :class: dropdown
# ```
#
# With a true variance $\sigma^2$, the expected QLIKE is $\log h + \sigma^2 / h$. At
# $h = c\,\sigma^2$ it exceeds its minimum by $\log c + 1/c - 1$, which is about $(\log c)^2 / 2$.
# So a gap $g$ is like missing the variance by a factor $e^{\sqrt{2g}}$, and the volatility by the
# root of that.

# %%
for ahead in horizon_days:
    loss = vk.losses(forecasts[ahead].dropna(), vk.summed_ahead(returns**2, ahead)).mean()
    miss = np.expm1(np.sqrt((loss.median() - loss.min()) / 2))
    print(f"horizon {ahead:2}: like a volatility that is off by {miss:.0%}")

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: after-verdict-2
#
# Suppose that one model runs wild, as [an unconstrained fit can](../herrera/msgarch.ipynb). On one
# day in the middle of the race, multiply the first model's forecast at the longest horizon by ten
# thousand. What does that day do to the mean of the models, and to their median, under each loss?
#
# ```

# %% [markdown]
# ```{solution-start} after-verdict-2
# :class: dropdown
# ```
#
# The median hardly notices, since the wild forecast can move it by one place at most. The mean
# takes its share of the error. QLIKE charges a forecast that is far too high only its logarithm,
# and MSE2 its square. So the one day hardly shows under QLIKE, and can outweigh all the others
# under MSE2. We give the change in QLIKE as a difference, since its level depends on the units.

# %%
sound = field.drop(columns=["Combination", "Weighted", "Median"])
wild = sound.copy()
wild.iloc[len(wild) // 2, 0] *= 10_000
for rule in ["mean", "median"]:
    both = pd.DataFrame({"sound": sound.agg(rule, axis=1), "wild": wild.agg(rule, axis=1)})
    qlike, mse = (vk.losses(both, summed, loss).mean() for loss in ["QLIKE", "MSE2"])
    rise, factor = qlike["wild"] - qlike["sound"], mse["wild"] / mse["sound"]
    print(f"{rule:6}: QLIKE moves by {rise:+.4f}, and MSE2 is {factor:,.2f} times what it was")

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: after-verdict-3
#
# Run a variation of your own. Leave out each calendar year in turn, at the longest horizon. In how
# many cases does the winner keep its title?
#
# ```

# %% [markdown]
# ```{solution-start} after-verdict-3
# :class: dropdown
# ```
#
# The total loss without a year is the total less that year's sum, so no loop is needed.

# %%
daily = scores["as designed"]
without = daily.sum() - daily.groupby(daily.index.year).sum()
print(f"with all the years: {daily.sum().idxmin()}")
print(without.idxmin(axis=1).value_counts().to_string())

# %% [markdown]
# Each line counts the years whose removal leaves that forecast in front. A title that one year can
# take away was never secure. One that survives is not thereby proved, since any two of these
# samples share nearly all their days.
#
# ```{solution-end}
# ```
