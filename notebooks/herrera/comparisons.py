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
# # Is the winner really better?
#
# A refiner's risk desk has used one volatility model for years. An analyst tries eleven others,
# finds one with a lower loss, and proposes a switch. Changing a model costs time and money, so the
# head of the desk asks two questions. Is the gap larger than chance? And would not one of eleven
# have looked good anyway?
#
# Some model always has the lowest mean loss, even if all are equally good. This chapter tests the
# gaps of [the race](forecasts.ipynb), first for pairs of models and then for one model against all.
# It follows the second half of section 5.2 of {cite:t}`herrera2015`.
#
# **Goals.** You can run the Diebold–Mariano test with a variance that suits overlapping forecasts.
# You can build the Reality Check and the SPA test, explain why their resamples must be recentred,
# and choose a block length.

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
from volkit.errors import counted
from volkit.papers.herrera import claims, figures, tables
from volkit.papers.herrera.design import Race
from volkit.report import Page, Table, days, listed, pvalue, share, statistics, verdicts

page = Page(globals())
race = Race(page.settings)
page.require(len(race.models) > 1, "A comparison needs two or more models.")
study, realized, horizon_days = race.study, race.proxy.daily, race.horizons
benchmark = race.benchmarks[0]
resamples, block_days, random_seed = race.reps, race.block, race.seed

# %% tags=["remove-input"]
tables.data_box(page, race, forecasts=True, extra="The small case of six rivals is **simulated**.")

# %% [markdown]
# `study` holds the race's forecasts at the horizons in `horizon_days`, and `realized` is the daily
# proxy, both in squared percent. `benchmark` is the name of the model that we test against the
# others. For the bootstrap, `resamples` is the number of samples to draw, and `random_seed` the
# seed. `block_days` is the mean length of a block on a paper's own design, and otherwise None.
#
# ## Two models at a time
#
# As in [the test by hand](../basics/rolling_by_hand.ipynb), let $d_t$ be the benchmark's loss less
# a rival's on day $t$. It is the rival's gain: positive when the rival did better. Before any test,
# look at how those gains add up. We use QLIKE, the [loss that we trust most](loss_choice.ipynb).

# %%
qlike = {
    h: vk.losses(study.forecasts[h], vk.summed_ahead(realized, h), "QLIKE") for h in horizon_days
}
shortest, longest = horizon_days[0], horizon_days[-1]

rivals = qlike[shortest].drop(columns=benchmark)
running = rivals.rsub(qlike[shortest][benchmark], axis=0).cumsum()  # benchmark - rival
best_rival, worst_rival = rivals.mean().idxmin(), rivals.mean().idxmax()

figure, axis = plt.subplots()
axis.plot(running, color="grey", linewidth=0.5, alpha=0.6)
axis.plot(running[best_rival], linewidth=1.8, label=f"best rival, {best_rival}")
axis.plot(running[worst_rival], "--", linewidth=1.8, label=f"worst, {worst_rival}")
axis.set(ylabel="summed gain in QLIKE")
axis.legend()
plt.show()

# %% tags=["remove-input"]
page.caption(
    f"Each rival's gain over {benchmark} at {days(shortest)}, summed from the first day on.",
    alt="A line for each rival starts at zero, and rises on days when it beats the benchmark.",
)
ahead = int((running.iloc[-1] > 0).sum())
page.say(
    f"""A line rises while its model is doing better than {benchmark}, and falls while it is doing
    worse. """
    + (
        f"Every line ends below zero, so {benchmark} has the lowest mean loss."
        if not ahead
        else f"{best_rival} ends highest, above zero, so it has a lower mean loss than {benchmark}."
    )
    + """ But the end is not all that counts. A line that drifts steadily is strong evidence, even
    if it does not get far. One that gets far in a few leaps could as well have leapt the other way.
    A test weighs the distance against the roughness of the path."""
)

# %% [markdown]
# The Diebold–Mariano statistic {cite:p}`diebold1995` does that weighing. It is the mean $\bar d$ of
# the $n$ gains over its standard error,
#
# $$
# DM = \frac{\bar d}{\sqrt{\Omega/n}} ,
# $$
#
# and a negative value favours the benchmark. For the long-run variance $\Omega$ at a horizon of $m$
# days, the paper takes the estimate of {cite:t}`newey1987` with $m - 1$ lags. With $c_k$ the
# autocovariance of $d_t$ at lag $k$, that is
#
# $$
# \Omega = c_0 + 2 \sum_{k=1}^{m-1} \Big(1 - \frac{k}{m}\Big) c_k .
# $$
#
# We ask for this variance by name. The losses remember their horizon, and the test takes $m$ from
# them. Each row of the result is one rival.

# %%
dm = {h: vk.diebold_mariano(qlike[h], benchmark, variance="newey-west") for h in horizon_days}
dm[shortest].sort_values("difference", ascending=False).head(4).map("{:.3g}".format)


# %% tags=["remove-input"]
def record(test):
    """The number of rivals that the benchmark beats at 5%, and of those that beat it."""
    clear = test[test["pvalue"] < 0.05]["statistic"]
    return int((clear < 0).sum()), int((clear > 0).sum())


def standing(test):
    wins, defeats = record(test)
    if len(test) == 1:
        told = {(1, 0): "significantly beats", (0, 1): "significantly loses to"}
        return f"{told.get((wins, defeats), 'cannot be told from')} its rival"
    if not wins and not defeats:
        return "cannot be told from any of its rivals"
    if not wins:
        return f"beats no rival significantly, and loses to {defeats}"
    beaten = f"significantly beats {share(wins, len(test))} rivals"
    if wins == len(test):
        return beaten
    return beaten + (f", but loses to {defeats}" if defeats else ", and no rival beats it")


page.say(
    f"""The rivals with the largest mean gains come first. The statistic has the sign of the
    gain, and the p-value is two-sided. Over the whole field, at {days(shortest)}
    {benchmark} {standing(dm[shortest])}. """
    + f"At {days(longest)} it {standing(dm[longest])}. " * (longest > shortest)
    + f"""Fewer wins need not mean that it got worse: {len(rivals):,} overlapping forecasts hold
    only about {len(rivals) / longest:.0f} separate periods of that length, so the test has little
    to work with."""
    * (record(dm[longest])[0] < record(dm[shortest])[0] - 1)
)

# %% [markdown]
# ## A variance that is large enough
#
# A test at 5% should find a difference in 5% of the samples in which there is none. That share is
# its [size](../basics/bootstrap.ipynb), and when forecasts overlap, the test above has too large a
# one.
#
# Return to the simple case in which $d_t$ is a sum of $m$ independent daily terms, each with
# variance 1. Then $c_k = m - k$, and the long-run variance is $m^2$. For $m = 5$, the
# autocovariances are 5, 4, 3, 2 and 1, and $5 + 2\,(4 + 3 + 2 + 1) = 25$. But Newey and West's
# weights shrink the last four to 3.2, 1.8, 0.8 and 0.2, which gives only 17. For any long horizon
# they leave about two thirds. The statistic is then $\sqrt{3/2}$ times too large, and passes ±1.96
# in 11% of samples. More data does not help, as long as we keep $m - 1$ lags.
#
# By default volkit measures the variance in another way {cite:p}`lazarus2018`. We want to know how
# far $\bar d$ strays by chance, and the trouble is that we have only one $\bar d$. So we make more
# numbers like it. Compare the first half of the sample with the second. Any true advantage is in
# both halves, and cancels. What is left is noise, of the same slow kind that disturbs the mean.
#
# A cosine that falls from 1 to −1 over the sample makes that comparison smoothly. A faster one
# compares the middle with the ends, and so on. Wave $j$ gives the weighted sum
#
# $$
# \Lambda_j = \sqrt{\frac{2}{n}} \sum_{t=1}^{n} d_t \cos\frac{\pi j (t - 1/2)}{n} .
# $$
#
# The weights of a wave sum to zero, so $\Lambda_j$ does not depend on the mean of $d_t$. Their
# squares sum to one, just as in $\sqrt{n}\,\bar d$, which gives every day the weight $1/\sqrt{n}$
# and has the variance $\Omega$. And a slow wave gives days that overlap nearly the same weight, as
# the mean does, so their covariances count in full. So each $\Lambda_j$ is one more draw of the
# noise in $\sqrt{n}\,\bar d$, nearly independent of the others. The mean square of the $W$ slowest
# is our variance:
#
# $$
# \Omega = \frac{1}{W} \sum_{j=1}^{W} \Lambda_j^2 .
# $$
#
# A variance from $W$ draws is itself uncertain, so $DM$ now follows a $t$ distribution with $W$
# degrees of freedom. volkit takes $W = 0.4\,n^{2/3}$, but at most $n/(2m)$, to keep the waves long.
# With 504 forecasts of 63 days that leaves four, and the $t$ distribution asks for 2.78 in place of
# 1.96.

# %%
gain = (qlike[longest][benchmark] - qlike[longest][worst_rival]).to_numpy()
n = len(gain)
n_waves = max(min(int(0.4 * n ** (2 / 3)), n // (2 * longest)), 1)

j, t = np.arange(1, n_waves + 1)[:, None], np.arange(1, n + 1)
waves = np.sqrt(2 / n) * np.cos(np.pi * j * (t - 0.5) / n)  # a row for each wave
long_run = np.mean((waves @ gain) ** 2)

cosine = vk.diebold_mariano(qlike[longest], benchmark, variance="cosine")
assert np.isclose(gain.mean() / np.sqrt(long_run / n), cosine["statistic"][worst_rival])

# %% [markdown]
# This *cosine variance* is what you get if you name none. One day ahead, where nothing overlaps,
# volkit uses the waves only if they show that the gains have a memory. The manual lists the
# [measured sizes](../../book/manual/sizes.md) of all the tests. Here is every pair of models,
# tested both ways.

# %% tags=["remove-input"]
shown = {
    h: {
        variance: pd.DataFrame(
            {m: vk.diebold_mariano(qlike[h], m, variance=variance)["pvalue"] for m in race.models}
        )
        for variance in ("newey-west", "auto")
    }
    for h in (shortest, longest)
}
page.figure(
    figures.who_beats_whom({h: qlike[h].mean() for h in shown}, shown),
    """Who beats whom under QLIKE. Models are numbered from the lowest mean loss to the highest. A
    mark says that the row's model is significantly better than the column's, at 5%.""",
    alt="""A grid of models against models for each horizon shown, with marks above the diagonal
    where the gap is significant.""",
)
pairs = len(race.models) * (len(race.models) - 1) // 2
counts = {h: [int((p < 0.05).sum().sum()) // 2 for p in both.values()] for h, both in shown.items()}
theirs, ours = counts[longest]
page.say(
    """Read along a row to see whom a model beats, and down a column to see who beats it. If the
    sample could rank the models for certain, the whole triangle above the diagonal would be filled.
    A hole far from the diagonal is a large gap that is too erratic to count. A mark close to the
    diagonal is a small gap that is very steady, as between two versions of one equation.""",
    f"At {days(longest)} neither variance can separate any pair."
    if not theirs + ours
    else f"""At {days(longest)} the paper's variance separates {theirs or "not one"} of the
    {counted(pairs, "pair")}, and the """
    + (
        f"""default {ours or "not one"}. A gap that only the paper's variance
        finds may be real, but this sample does not show it."""
        if ours < theirs
        else f"default {'as many' if ours == theirs else ours}. Here its caution costs nothing."
    ),
)

# %% [markdown]
# ## The best of many
#
# Now for the second question. Suppose that eleven rivals are all exactly as good as the benchmark,
# and that we test each for a lead at 5%. If the tests were independent, the chance that at least
# one succeeds would be $1 - 0.95^{11}$, or 43%. To search among many models, and then to test the
# best as if it had been the only one, is *data snooping*.
#
# The remedy is to test the search as a whole. Number the rivals by $i$, and let $\bar d_i$ be the
# mean gain of rival $i$. The null hypothesis is that no rival has a positive expected gain. The
# statistic of the *Reality Check* {cite:p}`white2000` is the lead of the best one:
#
# $$
# T_{RC} = \max_i \bar d_i .
# $$
#
# How large would that be by luck? It depends on how many rivals there are, and how alike, so no
# table can say. We use the [bootstrap](../basics/bootstrap.ipynb), on a case small enough to see
# through. It has 400 independent days and six rivals, whose gains we make to order.
#
# | Rival | Mean gain | Standard error | Ratio |
# |---|---|---|---|
# | good | 0.11 | 0.05 | 2.2 |
# | close | −0.05 | 0.05 | −1 |
# | three poor ones | −0.25 | 0.05 | −5 |
# | wild | −1.00 | 0.25 | −4 |
#
# Tested alone, the good rival would have a one-sided p-value of 0.014. We resample whole days, the
# same days for every rival, so that any likeness between the rivals survives.

# %%
rng = np.random.default_rng(random_seed)
means = np.array([0.11, -0.05, -0.25, -0.25, -0.25, -1.0])
spreads = np.array([1, 1, 1, 1, 1, 5])
noise = rng.standard_normal((400, 6))
gains = means + spreads * (noise - noise.mean(axis=0)) / noise.std(axis=0)

picks = rng.integers(400, size=(2000, 400))  # the days of each resample
resampled = np.column_stack([column[picks].mean(axis=1) for column in gains.T])
strays = resampled - means  # how far chance moved each mean

not_recentred = np.mean(resampled.max(axis=1) >= means.max())
reality_check = np.mean(strays.max(axis=1) >= means.max())
print(f"not recentred {not_recentred:.2f}, Reality Check {reality_check:.2f}")

# %% [markdown]
# The first number is a mistake, and an instructive one. Resamples scatter around the sample, and in
# the sample the good rival leads by 0.11. So its resampled lead exceeds 0.11 about half the time.
# Had it led by a hundred, the resamples would exceed a hundred half the time. Such a test would
# never reject.
#
# A p-value asks what would happen *if the null were true*, so the resamples must come from a world
# in which it is. We get one by subtracting each rival's sample mean from its resampled means
# $\bar d_i^*$. This is *recentring*. The differences $\bar d_i^* - \bar d_i$, which the code calls
# `strays`, keep the noise of the data and have lost its advantages. Every rival is now tied with
# the benchmark. The Reality Check's p-value is the share of resamples in which the best of these
# tied rivals leads by as much as our best did.
#
# ## Rivals that should not count
#
# That p-value is still large, and the wild rival is to blame. It is hopeless, four standard errors
# behind. But recentring has promoted it to a tie, and its mean strays by 0.25 in a typical
# resample. It then beats 0.11 by luck about one time in three. Anyone could protect a benchmark in
# this way, by entering a few bad and erratic models.
#
# The test of *superior predictive ability*, or SPA {cite:p}`hansen2005`, makes two repairs. First,
# it divides each mean gain by its standard error $s_i$, so that an erratic rival is no louder than
# a steady one. With the ratios $t_i = \bar d_i / s_i$, the statistic is
#
# $$
# T_{SPA} = \max\big(0,\ \max_i t_i\big) .
# $$
#
# The zero says that there is no evidence against a benchmark that leads all its rivals. The model
# with the lowest mean loss thus has a p-value of 1.
#
# The second repair concerns the recentring. The null says that no rival is better. It does not say
# that all are tied: some may be far worse. A tie for all is the case of the null that gives luck
# the most chances, and our sample plainly contradicts it. A rival that is five standard errors
# behind would never come first by luck, so it should not do so in the resamples.
#
# Hansen therefore lets a clearly poor rival keep its handicap. In each resample, rival $i$ gets the
# ratio
#
# $$
# t_i^* = \frac{\bar d_i^* - \bar d_i}{s_i} + a_i ,
# $$
#
# where the handicap $a_i$ is $t_i$ for a poor rival, and 0 for the others. The p-value is the share
# of resamples whose statistic, formed from the $t_i^*$, reaches ours. It remains to say who is
# poor, and three rules give three p-values.
#
# | P-value | A rival is poor if | In our case |
# |---|---|---|
# | upper | never | all six are tied |
# | consistent | $t_i < -\sqrt{2 \log\log n}$ | good and close are tied |
# | lower | $t_i < 0$ | only good is tied |
#
# The upper rule recentres as the Reality Check does, so it makes only the first repair, and is too
# cautious. The lower rule is too bold, since a rival that is truly tied trails in half of all
# samples. The consistent rule lies between, and is the one to report. Its threshold is −1.9 for 400
# days, and moves out very slowly as $n$ grows. The ratio of a truly worse rival falls much faster,
# like $-\sqrt{n}$, while that of a tied rival stays around zero. In a long sample, the rule
# therefore sorts them rightly.

# %%
errors = gains.std(axis=0) / np.sqrt(400)  # the days are independent
ratios = means / errors
statistic = max(ratios.max(), 0)

thresholds = {"upper": -np.inf, "consistent": -np.sqrt(2 * np.log(np.log(400))), "lower": 0}
best_by_luck, by_hand = {}, {}
for rule, threshold in thresholds.items():
    handicap = np.where(ratios < threshold, ratios, 0)
    best_by_luck[rule] = (strays / errors + handicap).max(axis=1)
    by_hand[rule] = np.mean(np.maximum(best_by_luck[rule], 0) >= statistic)

# volkit wants losses. Give the benchmark zero, and each rival minus its gain.
small = vk.spa(pd.DataFrame(-gains).assign(own=0.0), "own", 2000, block=1, seed=random_seed)
assert np.isclose(small.statistic, statistic)

panels = {
    "Not recentred": (resampled / errors).max(axis=1),
    "All six tied (upper)": best_by_luck["upper"],
    "Poor rivals handicapped (consistent)": best_by_luck["consistent"],
}
figure, axes = plt.subplots(3, 1, sharex=True, sharey=True, figsize=(7, 4.8))
for axis, (title, best) in zip(axes, panels.items(), strict=True):
    axis.hist(best, np.arange(-2, 6, 0.2), histtype="stepfilled", alpha=0.6)
    axis.axvline(statistic, color="C4", linewidth=2)
    axis.set(title=title, ylabel="resamples")
axes[-1].set(xlabel="best rival's lead, in standard errors")
plt.show()

# %% tags=["remove-input"]
page.caption(
    """The best rival's lead in 2,000 resamples of the simulated case. The vertical line is its lead
    in the sample, and the share of resamples to the right of it is the p-value.""",
    alt="""Three histograms. The first is centred on the line. The second lies to its left, with a
    tail across it. The third lies further left, and very little of it crosses the line.""",
)
page.say(
    f"""At the top, the resamples simply repeat the sample, and tell us nothing about the null. In
    the middle, all six rivals are tied. The best of six is usually well above zero by luck alone,
    and reaches our 2.2 with a p-value of {pvalue(by_hand["upper"])}. At the bottom only two rivals
    are in the running, luck achieves less, and the p-value falls to
    {pvalue(by_hand["consistent"])}. The line has not moved. Only our account of luck has.""",
    f"""The lower p-value is {pvalue(by_hand["lower"])}. The three always come in this order, since
    each further handicap can only lower the best lead. `vk.spa` draws other resamples, and finds
    {pvalue(small.upper)}, {pvalue(small.consistent)} and {pvalue(small.lower)}, with
    {small.reality_check:.2f} for the Reality Check. The differences are simulation error.""",
)

# %% [markdown]
# ## The race, with a test that suits the horizon
#
# Real losses are not independent from day to day. So both tests use the stationary bootstrap of
# {cite:t}`politis1994`, which glues together blocks of consecutive days, of random lengths.
# Dependence within a block survives, and dependence between blocks is lost. The standard errors
# $s_i$ allow for as much of it as the blocks do.
#
# The paper uses blocks of 2 days on average, at every horizon. But at long horizons, two losses
# that start a week apart are almost the same number. Short blocks treat them as fresh evidence. The
# resampled means then stray too little, and every gap looks more certain than it is. Blocks as long
# as the horizon do better, but two years hold only eight of them, and a bootstrap needs many.
#
# The cosine waves offer a way out. If a rival is truly tied with the benchmark, its mean gain is
# just one more wave: scaled alike, the mean and the $B$ waves are $B + 1$ independent Normal
# numbers with one variance. Nothing marks out the first of them. So take any mix of the $B + 1$,
# with weights whose squares add up to one, and pretend that it is the mean. What is left over plays
# the part of the waves, and gives the standard error. That is a $t$-ratio which luck could as well
# have dealt us.
#
# Draw the weights at random, use the same ones for every rival so that their correlations survive,
# and repeat. These draws take the place of the resamples, and the rest of the test is as before. It
# is a *rotation test* {cite:p}`langsrud2005`. It needs no large number of periods, and with one
# rival it is the DM test with cosine waves. volkit uses it unless it is given a block.
#
# We run both. The bootstrap has the paper's blocks on a paper's design, and otherwise blocks as
# long as the horizon. `vk.spa_table` makes each model the benchmark in turn.

# %%
by_blocks, by_rotation = {}, {}
for h in horizon_days:
    by_blocks[h] = vk.spa_table(qlike[h], resamples, block_days or h, random_seed)
    by_rotation[h] = vk.spa_table(qlike[h], resamples, seed=random_seed)

# %% tags=["remove-input"]
short, long = (
    pd.DataFrame({days(h): test["consistent"] for h, test in tests.items()})
    for tests in (by_blocks, by_rotation)
)
titles = [f"Blocks of {days(block_days) if block_days else 'the horizon'}", "Rotation"]
page.table(
    statistics.pvalue_table(pd.concat([short, long], axis=1, keys=titles), 0.05),
    f"""Consistent SPA p-values under QLIKE, with each model as the benchmark, from {resamples:,}
    draws.""",
    note="Shaded: no rival is significantly better, at 5%.",
)


def survivors(pvalues):
    kept = pvalues.index[(pvalues >= 0.05).all(axis=1)]
    if len(kept) in (0, len(pvalues)):
        return f"{'every' if len(kept) else 'no'} model is"
    if len(kept) > 4:
        return f"{share(len(kept), len(pvalues))} models are"
    return f"{listed(kept)} {'are' if len(kept) > 1 else 'alone is'}"


before, after = (int((found[days(longest)] < 0.05).sum()) for found in (short, long))
page.say(
    f"""A small p-value counts against the model in its row: some rival beats it, even allowing for
    how many were tried. A large one does not show that the model is the best, only that it has not
    been beaten. Nor do the p-values follow the ranking. A model that trails a near twin by a little
    every day can be rejected, while a worse but more erratic one survives. By rotation,
    {survivors(long)} unbeaten at every horizon.""",
    f"At {days(longest)}, the bootstrap rejects {share(before, len(short))} models"
    + (
        f""", and rotation {after or "not one"}. The difference comes from counting the same days
        many times over."""
        if after < before
        else ", and rotation gives the same count."
        if after == before
        else f", and rotation {after}."
    )
    + f""" The {n:,} forecasts hold only about {n / longest:.0f} periods of that length that do not
    overlap. An honest test has little power on so few, so expect it to reject little."""
    * (n / longest < 30),
)

# %% [markdown]
# ## Beside the paper
#
# The paper runs these tests for all six losses, with EGARCH-t and MS-GARCH-t as the benchmarks of
# its pairwise tests. It reports that MS-GARCH-t is significantly more accurate than all eleven
# rivals at 63 days, under QLIKE. That is the horizon at which its variance and its blocks overstate
# the evidence most. Our versions of its tables are folded here, for those who want to check a cell.

# %% tags=["remove-input"]
all_losses = {
    h: {loss: qlike[h] if loss == "QLIKE" else race.losses(h, loss) for loss in tables.LOSS_NAMES}
    for h in horizon_days
}
all_dm = {
    own: {
        h: {
            loss: vk.diebold_mariano(found, own, variance="newey-west")
            for loss, found in by_loss.items()
        }
        for h, by_loss in all_losses.items()
    }
    for own in race.benchmarks
}
records = Table(
    ["", *tables.LOSS_NAMES, "QLIKE"], groups=["", *["The paper's variance"] * 6, "Default"]
)
for own, by_days in all_dm.items():
    records.rows.append([f"Benchmark {own}"])
    for ahead_by, tests in by_days.items():
        row = [*tests.values(), vk.diebold_mariano(qlike[ahead_by], own)]
        records.rows.append([days(ahead_by), *("{} / {}".format(*record(test)) for test in row)])
page.table(
    records,
    "How many rivals each benchmark beats, and how many beat it, by the DM test at 5%.",
    note="""Wins / defeats. A rival in neither count cannot be told from the benchmark. The last
    column uses volkit's default variance.""",
    fold=True,
)
for own, by_days in all_dm.items():
    stacked = Table(["", *tables.LOSS_NAMES])
    for ahead_by, tests in by_days.items():
        stacked.rows += [[days(ahead_by)], *tables.dm_table(tests).rows]
    page.table(
        stacked,
        f"DM statistics with {own} as the benchmark (the paper's Table 5).",
        note="* and **: the benchmark is better at 5% and 1%. + and ++: the rival is.",
        fold=True,
    )
for ahead_by, by_loss in all_losses.items():
    tests = {
        loss: vk.spa_table(found, resamples, block_days, random_seed)
        for loss, found in by_loss.items()
    }
    page.table(
        tables.spa_panels(tests, 0.05),
        f"All four p-values for every loss at {days(ahead_by)} (the paper's Table 6).",
        note=f"""{titles[0 if block_days else 1]}. Shaded: no rival is significantly better, at
        5%.""",
        fold=True,
    )

# %% [markdown]
# The paper's Table 6 prints "lower" p-values that exceed the "consistent" ones. We have seen that
# their definitions rule this out, so its rows may be mislabelled. It also gives large p-values to
# models that its Table 5 finds clearly beaten, so its SPA test may not be the one defined above. On
# the paper's sample we therefore score the claims drawn from Tables 5 and 6, and not their cells.

# %% tags=["remove-input"]
if race.paper:
    scored = claims.claims(race)
    about_tests = scored[scored["row"].str.contains(r"\(Tables? ")]
    page.table(verdicts.claims(about_tests), "The paper's claims from these tests.")
    page.say(
        """Each claim is put to the paper's own test first, and then to the more cautious one: the
        default variance, or rotation. Where the two disagree, the claim is too close to call."""
        + """ A provisional verdict rests on squared returns, and the full edition of the book
        replaces it."""
        * (race.proxy.realized is None)
    )
else:
    page.say(verdicts.NO_COMPARISON)

# %% [markdown]
# ## What to remember
#
# - A gap in mean loss is significant when it is steady, which is not the same as large.
# - With overlapping forecasts, Newey and West's variance with $m - 1$ lags is too small, and so is
#   the spread of a bootstrap with short blocks. Both find differences that are not there. Cosine
#   waves, and their rotations, do not.
# - If you tried many rivals, test the best against what the best of that many achieves by luck.
# - Resamples must be recentred, so that the null is true of them. The Reality Check ties every
#   rival with the benchmark. SPA scales each by its standard error, and leaves the clearly poor
#   ones behind.
# - A benchmark that is not rejected has not been shown to be the best.
#
# ## Further reading
#
# - {cite:t}`white2000` sets out the danger of data snooping, and the Reality Check.
# - {cite:t}`hansen2005` shows how poor rivals rob that test of its power, and derives SPA.
# - {cite:t}`lazarus2018` explain why the usual long-run variances reject too often, and recommend
#   the cosines.
#
# ## Exercises

# %% [markdown]
# ```{exercise}
# :label: herrera-comparisons-1
#
# At the longest horizon, compute the DM statistic of the benchmark against its worst rival four
# ways: with no lags, with the paper's lags, with those and `small_sample=True`, and with the cosine
# waves. The option `small_sample` applies the correction of {cite:t}`harvey1997`, which shrinks the
# statistic by a factor of about $1 - m/n$.
#
# ```

# %% [markdown]
# ```{solution-start} herrera-comparisons-1
# :class: dropdown
# ```
#
# Ignoring the overlap inflates the statistic. The lags shrink it, and the correction a little
# further. With the waves, read the p-value: the same statistic counts for less when they are few.

# %%
pair = qlike[longest]
worst = pair.drop(columns=benchmark).mean().idxmax()
ways = {
    "no lags": vk.diebold_mariano(pair, benchmark, lags=0),
    "paper": vk.diebold_mariano(pair, benchmark, variance="newey-west"),
    "corrected": vk.diebold_mariano(pair, benchmark, variance="newey-west", small_sample=True),
    "waves": vk.diebold_mariano(pair, benchmark, variance="cosine"),
}
for label, result in ways.items():
    value, p = result.loc[worst, ["statistic", "pvalue"]]
    print(f"{label:10} {value:6.2f}  p-value", f"{p:.3f}" if p >= 0.001 else "below 0.001")

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: herrera-comparisons-2
#
# Simulate two equally good models whose 504 losses are sums over 63 overlapping days. How often
# does the SPA test reject at 5% with blocks of 2, with blocks of 63, and by rotation?
#
# ```

# %% [markdown]
# ```{solution-start} herrera-comparisons-2
# :class: dropdown
# ```
#
# A correct test would reject 5% of the time, and any excess is false discoveries. Short blocks
# break up the overlap, so the resampled means vary less than the real one does. Long blocks do much
# better, but eight separate periods are too few for them to be exact. Rotation does not mind. An
# array does not remember its horizon, so we state it.

# %%
totals = rng.normal(size=(200, 567, 2)).cumsum(axis=1)
histories = totals[:, 63:] - totals[:, :-63]  # 200 samples of 63-day sums
for label, length in {"blocks of 2": 2, "blocks of 63": 63, "rotation": None}.items():
    found_p = [vk.spa(one, 0, 500, length, random_seed, horizon=63).consistent for one in histories]
    print(f"{label:12} rejects {np.mean(np.array(found_p) < 0.05):.0%}")

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: herrera-comparisons-3
#
# In the small case, withdraw the wild rival, and then the three poor ones as well. Work out the
# Reality Check and the consistent SPA p-value by hand each time. Which test depends on who else was
# entered?
#
# ```

# %% [markdown]
# ```{solution-start} herrera-comparisons-3
# :class: dropdown
# ```
#
# The rivals are the columns of `strays`, with the wild one last. The Reality Check changes its mind
# as hopeless rivals leave, although the good rival's record is the same throughout. SPA had already
# set them aside.

# %%
kept_behind = np.where(ratios < thresholds["consistent"], ratios, 0)
lucky_ratios = strays / errors + kept_behind
for entered in [6, 5, 2]:
    white = np.mean(strays[:, :entered].max(axis=1) >= means.max())
    hansen = np.mean(lucky_ratios[:, :entered].max(axis=1) >= statistic)
    print(f"{entered} rivals: Reality Check {white:.2g}, SPA {hansen:.2g}")

# %% [markdown]
# ```{solution-end}
# ```
