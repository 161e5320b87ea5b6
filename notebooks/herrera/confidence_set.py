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
# # The Model Confidence Set
#
# A producer's treasurer, who must choose a model for next year's hedging, has no favourite to
# defend. She wants a shortlist. Which models can be struck off with a clear conscience, and among
# which is she free to choose by cost or convenience?
#
# The [tests so far](comparisons.ipynb) answer another question. They need a benchmark, and it is
# tempting to pick one after seeing the results. This chapter treats all the models alike, and finds
# those that we cannot rule out as the best. It follows section 5.3 of {cite:t}`herrera2015`.
#
# **Goals.** You can carry out the elimination that leads to a Model Confidence Set, round by round.
# You can read its p-values, and say what a large or a small set means.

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
from volkit.report import Cell, Page, Table, days, listed, pvalue, share, statistics, verdicts

page = Page(globals())
race = Race(page.settings)
page.require(len(race.models) > 1, "A confidence set needs two or more models.")
study, realized, horizon_days = race.study, race.proxy.daily, race.horizons
resamples, block_days, random_seed = race.reps, race.block, race.seed

# %% tags=["remove-input"]
tables.data_box(page, race, forecasts=True, extra="The five models A to E are **simulated**.")

# %% [markdown]
# `study` holds the forecasts of [the race](forecasts.ipynb) at the horizons in `horizon_days`, and
# `realized` is the daily proxy, both in squared percent. For the bootstrap, `resamples` is the
# number of samples to draw, and `random_seed` the seed. `block_days` is the mean length of a block
# on a paper's own design, and otherwise None.
#
# ## A confidence interval for the winner
#
# You would not report an estimate without its confidence interval. The interval is built so that it
# holds the true value with a stated probability, and it is wide when the data say little.
#
# The winner of a race is an estimate too. Call a model *best* if no other in the field has a lower
# expected loss: the mean loss that it would have over endless days like ours. The model with the
# lowest loss in the sample is our guess at it, and another sample might give another. The *Model
# Confidence Set* (MCS) of {cite:t}`hansen2011` is a set of models, built so that it holds the best
# with a stated probability. It is large when the data say little.
#
# It is found by elimination:
#
# 1. Start with all the models.
# 2. Test the hypothesis that those still in are all equally good.
# 3. If the test rejects, remove the one that looks worst, and go back to step 2.
# 4. If it does not, stop. The models that are left are the set.
#
# A test at the level of 25% gives a 75% set, and one at 10% gives a 90% set. We need two tools,
# then: a test that several models are equal, and a rule for who goes.
#
# ## The test, and who goes
#
# Let $\bar d_{ij}$ be the mean loss of model $i$ less that of model $j$, and $s_{ij}$ its standard
# error. Their ratio is a Diebold–Mariano statistic, and is positive if $i$ did worse:
#
# $$
# t_{ij} = \bar d_{ij} / s_{ij} .
# $$
#
# If the models are all equally good, none of these ratios should be far from zero. So we look at
# the most extreme, which is called the *range statistic*:
#
# $$
# T_{\text{range}} = \max_{i,j} |t_{ij}| .
# $$
#
# The loser of that most lopsided pair is the model that goes.
#
# We cannot compare $T_{\text{range}}$ with 1.96. Five models make ten pairs, and twelve make 66,
# and the largest of so many ratios is often above 2 by luck. This is data snooping again, and it
# has the same cure. Resample the days, and recentre each model's resampled mean loss by subtracting
# its mean in the sample. That gives a world in which all the models are equally good. The spread of
# a pair's gap over the resamples is its standard error $s_{ij}$. The share of resamples whose range
# statistic reaches ours is the p-value.
#
# ## Five models, round by round
#
# We try this on losses made to order: five models and 200 independent days. The mean losses are
# 1.00 for A, 1.06 for B, 1.21 for C, 1.22 for D and 1.50 for E. Every gap has a standard error of
# 0.1, so you can do the ratios in your head. E is five standard errors behind A, D and C are a
# little over two behind, and B is well within one. The code estimates the standard errors from
# resamples, so its ratios will differ a little from yours.

# %%
rng = np.random.default_rng(random_seed)
means = pd.Series({"A": 1.00, "B": 1.06, "C": 1.21, "D": 1.22, "E": 1.50})
noise = rng.standard_normal((200, 5))
# QR makes the columns uncorrelated, each with a variance of exactly 1.
noise = np.sqrt(200) * np.linalg.qr(noise - noise.mean(axis=0))[0]
made_up = pd.DataFrame(noise, columns=means.index) + means

picks = rng.integers(200, size=(4000, 200))  # the same days for every model
resampled = pd.DataFrame({m: made_up[m].to_numpy()[picks].mean(axis=1) for m in made_up})
strays = resampled - means  # recentred: now all five are equally good

# %% [markdown]
# One round takes the models that are still in, forms the ratio for every pair, and does the same in
# each resample. The resamples are drawn once, and serve for all the rounds. We do not stop when a
# test fails to reject, but go on until one model is left. That will give us the set at every level
# of confidence at once.


# %%
def one_round(alive):
    """The worst model, the range statistic, and that statistic in each resample."""
    pairs = [(i, j) for i in alive for j in alive if i != j]
    gaps = np.array([means[i] - means[j] for i, j in pairs])
    by_luck = np.column_stack([strays[i] - strays[j] for i, j in pairs])
    errors = np.sqrt((by_luck**2).mean(axis=0))
    ratios = gaps / errors  # each pair comes in both orders, so no need for abs
    worst, _ = pairs[ratios.argmax()]
    return worst, ratios.max(), (by_luck / errors).max(axis=1)


alive, record = list(means.index), {}
figure, axes = plt.subplots(4, 1, sharex=True, sharey=True, figsize=(7, 5.2))
for axis in axes:
    worst, statistic, lucky = one_round(alive)
    record[worst] = {"statistic": statistic, "p": np.mean(lucky >= statistic)}
    axis.hist(lucky, np.arange(0, 5.5, 0.125), histtype="stepfilled", alpha=0.6)
    axis.axvline(statistic, color="C4", linewidth=2)
    axis.set_title(f"Round {len(record)}: {', '.join(alive)}")
    alive.remove(worst)
axes[-1].set(xlabel="range statistic")
figure.supylabel("resamples", fontsize="medium")
plt.show()

rounds = pd.DataFrame(record).T

# %% tags=["remove-input"]
page.caption(
    """Four rounds of elimination, in simulated data. Each histogram is the range statistic among
    equally good models, and the vertical line is its value in the sample.""",
    alt="""Four histograms, which shift left as models leave. The line is far beyond the first, in
    the tails of the second and third, and in the middle of the fourth.""",
)
gone, sizes_of, chances = rounds.index, rounds["statistic"].to_numpy(), rounds["p"].to_numpy()
page.say(
    f"""**Round 1.** The most lopsided pair is {gone[0]} against A, with a ratio of
    {sizes_of[0]:.1f}. Among five equal models the largest ratio is typically about 1.6, and hardly
    ever reaches 4. The five are not all equally good, and {gone[0]} goes.""",
    f"""**Round 2.** Now the worst pair is {gone[1]} against A, at {sizes_of[1]:.1f}. For a single
    pair that would be significant at 5%. But it is the largest of six, and luck does as much in
    {chances[1]:.0%} of the resamples. For a 75% set that is rare enough, and {gone[1]} goes. For a
    95% set we would stop here, and keep four models.""",
    f"""**Round 3.** {gone[2]} trails A by {sizes_of[2]:.1f} standard errors. With only three pairs
    left, luck has fewer chances, and the histogram has moved to the left. The p-value is
    {chances[2]:.2f}, and {gone[2]} goes too.""",
    f"""**Round 4.** {gone[3]} trails A by {sizes_of[3]:.1f} standard errors. Two equal models
    differ by that much in {chances[3]:.0%} of the resamples, so the test does not reject. The 75%
    set is A and {gone[3]}.""",
)

# %% [markdown]
# ## A p-value for each model
#
# We would like one number for each model, which says at what level it leaves the set. The p-value
# of its own round will not quite do. A round is reached only if all the earlier tests have
# rejected. Say that round 2 has a p-value of 0.12, and round 3 one of 0.09. At the level of 10% we
# stop in round 2, so the model of round 3 stays in, although 0.09 is below 0.10.
#
# A model's *MCS p-value* is therefore the largest p-value of any round up to its removal. The last
# model left is given 1. The rule is then simple: the 75% set holds the models whose MCS p-value is
# 0.25 or more, the 90% set those with 0.10 or more, and so on. `vk.mcs` does all of this. Its
# second argument, `size`, is the level of the tests, and `block=1` resamples single days, as we
# did.

# %%
by_hand = rounds["p"].cummax()
by_hand[alive[0]] = 1.0

small = vk.mcs(made_up, size=0.25, reps=4000, block=1, seed=random_seed)
assert set(small.included) == set(by_hand.index[by_hand >= 0.25])

# %% tags=["remove-input"]
steps = Table(["Model", "Round", "Statistic", "Round's p-value", "By hand", "vk.mcs"])
steps.groups = ["", "", "", "", "MCS p-value", "MCS p-value"]
for place, (letter, final) in enumerate(by_hand.items(), 1):
    own = rounds.loc[letter] if letter in rounds.index else None
    test = ["–"] * 3 if own is None else [str(place), f"{own['statistic']:.2f}", pvalue(own["p"])]
    both = (final, small.pvalues[letter])
    steps.rows.append(
        [letter, *test, *(Cell(pvalue(p), style="best" * bool(p >= 0.25)) for p in both)]
    )
page.table(
    steps,
    "The simulated models, in the order in which they leave.",
    note="Shaded: in the 75% confidence set.",
)
page.say(
    "Going down the table, the MCS p-value can only rise. "
    + f"{gone[2]} inherits that of {gone[1]}, which is larger than its own. "
    * bool(chances[2] < chances[1])
    + f"""The library draws other resamples than ours, and its p-values differ by at most
    {(by_hand - small.pvalues).abs().max():.3f}, which is simulation error."""
)

# %% [markdown]
# Two cautions. An MCS p-value is not the probability that the model is the best. The 1 beside A
# says only that it was the last one left. And "best" means best in this field: if all the models
# are poor, the set holds the least poor.
#
# You may also wonder whether a string of tests, each with its own chance of error, can keep the
# promised confidence. In a long sample it does. Models that are truly worse fall ever further
# behind, and go first. A best model is at risk only once the others have gone, and then the
# hypothesis is true. That one test rejects by mistake with the chosen probability, and if it does
# not, we stop. In a short sample the promise is only approximate.
#
# ## The race
#
# The paper takes a 75% set. That is a low confidence, which buys a short list at the price of a
# greater risk of striking off the best model. It resamples blocks of 2 days, and we saw
# [in the last chapter](comparisons.ipynb) that those are too short for forecasts that overlap. So
# we again set the bootstrap beside the rotation test, which is what `vk.mcs` uses by default. Away
# from a paper's design, the blocks are as long as the horizon.

# %%
qlike, by_blocks, by_rotation = {}, {}, {}
for h in horizon_days:
    qlike[h] = vk.losses(study.forecasts[h], vk.summed_ahead(realized, h), "QLIKE")
    by_blocks[h] = vk.mcs(qlike[h], 0.25, resamples, block_days or h, random_seed)
    by_rotation[h] = vk.mcs(qlike[h], 0.25, resamples, seed=random_seed)

shortest = horizon_days[0]
order = qlike[shortest].mean().sort_values().index

figure, axis = plt.subplots(figsize=(7, 3.8))
axis.plot(by_rotation[shortest].pvalues[order], order, "o")
axis.axvline(0.25, color="C4", label="75% set")
axis.axvline(0.10, color="grey", linestyle="--", label="90% set")
axis.invert_yaxis()  # the lowest mean loss on top
axis.set(xlabel="MCS p-value")
axis.legend(loc="lower right")
plt.show()

# %% tags=["remove-input"]
near, far = shortest, horizon_days[-1]
page.caption(
    f"""MCS p-values under QLIKE at {days(near)}, by rotation. The models run
    from the lowest mean loss, on top, to the highest. A set holds those to the right of its
    line.""",
    alt="A dot for each model, and two vertical lines at 0.10 and 0.25. The top model is at 1.",
)


def members_of(found):
    if not found.excluded:
        return "every model"
    if len(found.included) == 1:
        return f"{found.included[0]} alone"
    if len(found.excluded) <= 3 < len(found.included):
        return f"every model but {listed(found.excluded)}"
    if len(found.included) > 5:
        return f"{share(len(found.included), len(found.pvalues))} models"
    return listed(found.included)


first = by_rotation[near]
last_in = [m for m in order if m in first.included][-1]
passed_over = [m for m in order[: order.get_loc(last_in)] if m in first.excluded]
page.say(
    f"""At {days(near)} the 75% set holds {members_of(first)}. Dots that stand exactly one above
    another have inherited one round's p-value, and leave the set together.""",
    (
        f"""The set is not simply the top of the ranking. {passed_over[0]} is out, while {last_in},
        with a higher mean loss, is in. """
        if passed_over
        else "Here the set is the top of the ranking, but it need not be. "
    )
    + """A model goes when some other beats it *reliably*. One that is a slightly worse copy of its
    neighbour loses by a little, steadily, and has a large ratio. One that is unlike all the others
    has gaps with large standard errors, and is hard to rule out. So a model may owe its place to
    being erratic.""",
)

groups = {
    f"Blocks of {days(block_days) if block_days else 'the horizon'}": by_blocks,
    "Rotation": by_rotation,
}
pvalues = pd.DataFrame(
    {
        (title, days(ahead)): found.pvalues
        for title, group in groups.items()
        for ahead, found in group.items()
    }
)
page.table(
    statistics.pvalue_table(pvalues, 0.25),
    f"MCS p-values under QLIKE, by the range statistic, from {resamples:,} draws.",
    note="Shaded: in the 75% confidence set.",
)
always = pvalues.index[(pvalues >= 0.25).iloc[:, len(horizon_days) :].all(axis=1)]
wide = [int((group[far].pvalues >= 0.1).sum()) for group in groups.values()]
page.say(
    f"""The shaded cells of a column are one set. At {days(far)} it holds
    {members_of(by_blocks[far])} by the bootstrap, and """
    + (
        "the same by rotation."
        if by_blocks[far].included == by_rotation[far].included
        else f"{members_of(by_rotation[far])} by rotation."
    )
    + f""" Look also at the cells that are not shaded. By rotation, a 90% set would keep
    {share(wide[1], len(pvalues))} models, where the bootstrap leaves {wide[0]}."""
    * (wide[1] > wide[0] + 1),
    (
        "No model is in the set at every horizon. The treasurer must say how far ahead she plans."
        if always.empty
        else "By rotation no model is ever ruled out, so these days yield no shortlist."
        if len(always) == len(pvalues)
        else f"""A treasurer who wants one model for every horizon could take
        {listed(always).replace(" and ", " or ")}, which rotation never rules out."""
    ),
)

# %% [markdown]
# A small set means that the sample separates the models well. A large one means that it cannot, and
# not that they are equally good. Be wary of a small set from a bootstrap at a long horizon. With
# only a few separate periods in the sample, even long blocks understate the noise. The manual's
# [simulations](../../book/manual/sizes.md) show how often each method wrongly drops one of five
# equal models.
#
# ## Other losses, and the other statistic
#
# There is a second way to run the test. Instead of comparing every pair, compare each model with
# the average of those still in. Let $\bar d_{i\cdot}$ be model $i$'s mean loss less that average,
# and $t_{i\cdot}$ this gap over its bootstrap standard error. The statistic is
#
# $$
# T_{\max} = \max_i t_{i\cdot} ,
# $$
#
# and the model with the largest ratio goes. This version misses a model that loses steadily to one
# close neighbour but is no worse than the average. So it tends to keep more models. The paper tries
# both, finds the sets of $T_{\max}$ large, and prefers the range. We compute both for all six
# losses, with the paper's blocks on a paper's design, and otherwise by rotation.

# %%
loss_names = ["MSE1", "MSE2", "QLIKE", "R2LOG", "MAD1", "MAD2"]
members = {}
for h in horizon_days:
    for loss in loss_names:
        daily = vk.losses(study.forecasts[h], vk.summed_ahead(realized, h), loss)
        for method in ["range", "max"]:
            result = vk.mcs(daily, 0.25, resamples, block_days, random_seed, method)
            members[method, h, loss] = result.included

# %% tags=["remove-input"]
sizes = pd.DataFrame(
    {
        (title, days(ahead)): {one: len(members[way, ahead, one]) for one in loss_names}
        for way, title in {"range": "Range", "max": "Maximum"}.items()
        for ahead in horizon_days
    }
)
page.table(Table.of(sizes), f"The number of models in the 75% set, out of {len(race.models)}.")
seats = pd.Series([m for key, kept in members.items() if key[0] == "range" for m in kept])
seats = seats.value_counts()
most = seats.index[seats == seats.iloc[0]]
by_range, by_max = (sizes[title].mean(axis=None) for title in ("Range", "Maximum"))
robust = sizes["Range"].loc[["MSE2", "QLIKE"]].mean(axis=1)
page.say(
    f"""A 1 means that the sample singles out one model. The sets hold {by_range:.1f} models on
    average by the range statistic, and {by_max:.1f} by the maximum"""
    + (", which is the more cautious, as in the paper. " if by_max > by_range + 0.1 else ". ")
    + """By the range, MSE2 leaves larger sets than QLIKE, as we should expect of a loss that rests
    on a few turbulent days. """
    * bool(robust["MSE2"] > robust["QLIKE"] + 0.4)
    + f"""The most constant {"member is" if len(most) == 1 else "members are"} {listed(most)}, in
    {share(seats.iloc[0], sizes["Range"].size)} sets by the range.""",
    """Against squared returns, only the rows for MSE2 and QLIKE can be trusted. The other losses
    favour low forecasts, and a small set under one of them may be a confident choice of the wrong
    model."""
    * (race.proxy.realized is None),
)
names = pd.DataFrame(
    {
        days(ahead): {one: ", ".join(members["range", ahead, one]) for one in loss_names}
        for ahead in horizon_days
    }
)
page.table(Table.of(names), "The members of each set, by the range statistic.", fold=True)

# %% [markdown]
# ## Beside the paper
#
# The paper reports very small sets. Under QLIKE, MS-GARCH-t is the only member at 21 and at 63
# days. Under the two MADs, EGARCH-t is the only one at 21 days. A set of one is the strongest thing
# that this method can say, so it is worth asking whether it survives another proxy and a test
# of the right size.

# %% tags=["remove-input"]
if race.paper == "herrera2015":
    scored = claims.claims(race)
    about_sets = scored[scored["row"].str.contains("Model Confidence Set")]
    page.table(verdicts.claims(about_sets), "The paper's claims about the sets.")
    page.say(
        """A claim holds if our set has that one member and no other, and fails if it has not. If
        the paper's bootstrap and rotation disagree about that, it is too close to call."""
        + """ With only squared returns, the verdict on QLIKE is provisional, and the claim about
        the MADs must wait for the full edition."""
        * (race.proxy.realized is None)
    )
elif race.paper:
    page.say("This is the dissertation's sample, and it reports no Model Confidence Set.")
else:
    page.say(verdicts.NO_COMPARISON)

# %% [markdown]
# ## What to remember
#
# - The Model Confidence Set holds the best of the field with a stated probability, and needs no
#   benchmark.
# - It tests whether the remaining models are equal, removes the worst, and repeats. The bootstrap
#   allows for the number of pairs.
# - A model is in the 75% set if its MCS p-value is 0.25 or more. Higher confidence means a larger
#   set.
# - A model goes for losing reliably, and not for losing by much. A large set shows a lack of
#   evidence, and not that its members are equal.
# - The set depends on the loss, the horizon and the test. Report all three.
#
# ## Further reading
#
# - {cite:t}`hansen2011` give the theory, and apply it to forecasts of inflation.
# - {cite:t}`elliott2016` set it beside the other ways to compare many forecasts.
# - {cite:t}`liu2015` use it on a large scale, to choose among hundreds of measures of realized
#   variance.
#
# ## Exercises

# %% [markdown]
# ```{exercise}
# :label: herrera-confidence-set-1
#
# Does a 90% confidence set hold more models than a 75% set, or fewer? Count the members at four
# levels of confidence, under MSE2 at the shortest horizon, from a single run.
#
# ```

# %% [markdown]
# ```{solution-start} herrera-confidence-set-1
# :class: dropdown
# ```
#
# To be surer of holding the best model, the set must keep at least as many: all those with a
# p-value of 0.10 or above. The p-values do not depend on the level, so one run serves for all.

# %%
mse = vk.losses(study.forecasts[shortest], vk.summed_ahead(realized, shortest), "MSE2")
mse_p = vk.mcs(mse, 0.25, resamples, seed=random_seed).pvalues
for level in [0.5, 0.25, 0.1, 0.01]:
    print(f"{1 - level:.0%} set: {(mse_p >= level).sum()} of {len(mse_p)}")

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: herrera-confidence-set-2
#
# Carry out the elimination of the five simulated models by hand with $T_{\max}$, from `means` and
# `strays`. Compare your p-values with those of `vk.mcs` with `method="max"`.
#
# ```

# %% [markdown]
# ```{solution-start} herrera-confidence-set-2
# :class: dropdown
# ```
#
# The average changes as models leave, so it must be taken afresh in each round, both in the sample
# and in every resample. The two columns differ only by simulation error.

# %%
library = vk.mcs(made_up, reps=4000, block=1, seed=random_seed, method="max").pvalues
left, highest = list(means.index), 0.0
while len(left) > 1:
    excess = means[left] - means[left].mean()
    lucky_excess = strays[left].sub(strays[left].mean(axis=1), axis=0)
    spread = np.sqrt((lucky_excess**2).mean())
    t = excess / spread
    highest = max(highest, np.mean((lucky_excess / spread).max(axis=1) >= t.max()))
    out = t.idxmax()
    both = f"by hand {highest:.2g}, volkit {library[out]:.2g}"
    print(f"{out} goes:", both if highest >= 0.001 else "p-value below 0.001")
    left.remove(out)

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: herrera-confidence-set-3
#
# The treasurer need not choose at all: she could average the forecasts. Add the average of all the
# models as one more entrant. Does it enter the set?
#
# ```

# %% [markdown]
# ```{solution-start} herrera-confidence-set-3
# :class: dropdown
# ```
#
# An average cancels errors that point in different directions, but not a bias that all the models
# share.

# %%
for horizon, forecasts in study.forecasts.items():
    wider = forecasts.assign(average=forecasts.mean(axis=1))
    wider_qlike = vk.losses(wider, vk.summed_ahead(realized, horizon), "QLIKE")
    wider_set = vk.mcs(wider_qlike, 0.25, resamples, seed=random_seed)
    print(f"horizon {horizon:2}:", "in" if "average" in wider_set.included else "out")

# %% [markdown]
# ```{solution-end}
# ```
