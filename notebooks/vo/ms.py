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
# # Two levels of volatility
#
# People who trade oil often speak as if the market had two moods. Most of the time it is orderly.
# Then a war begins or a cartel breaks down, and for some months every week is wild. If that is
# right, a hedger has just two things to ask: which mood are we in, and how long will it last?
#
# In [stochastic volatility](../vo/sv.ipynb) (SV), the variance drifts by small steps through every
# possible value. This chapter tries the opposite, a variance that has two fixed levels and jumps
# between them. It is the *Markov-switching* (MS) model of sections 2.2 and 4.2 of {cite:t}`vo2009`.
#
# **Goals.** You can estimate a Markov-switching model by MCMC, and draw whole histories of its
# regimes. You can turn the draws into statements about how often turbulence comes and how long it
# stays.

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
from volkit.models.latent.sampling import DEFAULT_DRAWS
from volkit.papers.vo import cells, tables
from volkit.papers.vo.design import Weekly
from volkit.report import Page, Table, verdicts

page = Page(globals())
weekly = Weekly(page.settings)
weekly_returns, random_seed = weekly.returns, weekly.seed
n_draws = weekly.options.get("draws", DEFAULT_DRAWS["MS"])
n_warmup = weekly.options.get("warmup", 1000)

# %% tags=["remove-input"]
tables.data_box(page, weekly)

# %% [markdown]
# `weekly_returns` is a pandas Series of [weekly returns](../vo/weekly.ipynb) in percent, multiplied
# by 52. Each chain will throw away `n_warmup` draws and keep `n_draws`, and `random_seed` makes the
# run repeatable.
#
# ## The model
#
# The regime $s_t$ is 0 in a calm week and 1 in a turbulent one, and it sets the standard deviation
# {cite:p}`hamilton1989`. The mean is that of the last chapter, with a mean return $m$, an
# autocorrelation $\beta$ and a standard Normal error $u_t$:
#
# $$
# r_t - m = \beta\,(r_{t-1} - m) + \sigma_{s_t}\, u_t .
# $$
#
# So there are two standard deviations, a low $\sigma_0$ and a high $\sigma_1$. The regime follows a
# Markov chain. As in the paper, $p_{11}$ is the probability of staying in the low regime, and
# $p_{22}$ that of staying in the high one. Mind the subscripts: the paper counts the regimes from 0
# for the $\sigma$ and from 1 for the $p$.
#
# Apart from its mean, this is the model for which we built [the Hamilton
# filter](../basics/filter_by_hand.ipynb). It is simpler than [MS-GARCH](../herrera/msgarch.ipynb),
# since nothing changes within a regime. What is new is the way in which we estimate it.
#
# Round numbers show how much it can do. Let $\sigma_0 = 200$ and $\sigma_1 = 400$, and keep the
# chances of our example for the filter, $p_{11} = 0.98$ and $p_{22} = 0.9$.
#
# - **How long a regime lasts.** Turbulence ends with probability 0.1 each week, so it lasts
#   $1/0.1 = 10$ weeks on average. Calm lasts $1/0.02 = 50$ weeks.
# - **How common it is.** A full cycle takes 60 weeks, of which 10 are turbulent. That is a long-run
#   share of one in six.
# - **Clustering.** A large return suggests the high regime, and the high regime will probably still
#   be there next week. So large returns follow each other, with no GARCH at all.
# - **Fat tails.** Measure returns in units of $\sigma_0$, so that the variances are 1 and 4. The
#   mean variance is $\tfrac56 + \tfrac46 = 1.5$, and the mean squared variance is
#   $\tfrac56 + \tfrac{16}{6} = 3.5$. The kurtosis is $3 \times 3.5 / 1.5^2 = 4.7$.
#
# Two levels thus give both of the features that SV was built to explain. Fat tails and clustering
# alone cannot tell us whether volatility drifts or jumps.
#
# ## The priors
#
# Our priors for $m$ and $\beta$ are those of the last chapter. The prior for $\log \sigma_0^2$ is
# the one that $\mu$ had there: Normal around the log of the sample's variance, with a standard
# deviation of 2.
#
# The high level needs more thought. Swap the names of the two regimes, with their standard
# deviations and their chances of staying, and the likelihood is just the same. If the prior did not
# tell them apart either, the posterior would have two identical peaks. A chain that visited both
# would report the same average for $\sigma_0$ as for $\sigma_1$, which would describe neither
# regime. This is *label switching*.
#
# We prevent it by putting the prior on the *gap* between the log variances,
# $\log \sigma_1^2 - \log \sigma_0^2$, and keeping the gap positive. Its prior is a Normal with a
# standard deviation of 3, cut at zero. The median of that prior makes the high regime 2.75 times as
# volatile as the low one, and anything from barely more to twenty times is allowed.
#
# Each probability of staying is beta(4, 1), which has a mean of 0.8. It says that regimes tend to
# last, and says so with the weight of only five weeks' experience.
#
# ## How the sampler works
#
# A plain Gibbs sampler would alternate between the regimes given the parameters, and the parameters
# given the regimes. As with SV, each would hold the other back. Here the remedy is easier, and
# needs no mixture. The Hamilton filter sums over all the paths of regimes, and so gives the exact
# likelihood of the parameters without fixing a path.
#
# One sweep of volkit's sampler has three steps.
#
# 1. **The mean.** Given the regimes, draw $m$ and $\beta$ as in a regression that gives less weight
#    to the turbulent weeks.
# 2. **The levels and the chances of staying.** Take several [Metropolis
#    steps](../basics/metropolis_by_hand.ipynb), each judged by the filter's likelihood times the
#    prior.
# 3. **The regimes.** Draw a whole path, backwards from the last week. We do this by hand below.

# %%
ms = vk.sample(weekly_returns, "MS", n_draws, n_warmup, seed=random_seed, cache=True)

# %% [markdown]
# Read the summary as before. The three columns on the right say whether the chains agree, and the
# four on the left give each estimate with its uncertainty.

# %% tags=["remove-input"]
tables.show_posterior(page, ms, "Table 3", "Figure 3")
means, spreads = ms.params, ms.draws.std()
relative = spreads / means
page.say(
    f"""As before, the four lines in each panel should nearly coincide. Divided by 52, the two
    levels are {means["sigma_0"] / 52:.1f}% and {means["sigma_1"] / 52:.1f}% a week. The low one is
    known to within about {relative["sigma_0"]:.0%} of its size, and the high one to within
    {relative["sigma_1"]:.0%}, counting one standard deviation."""
    + """ The high level is the less certain because fewer weeks bear on it."""
    * bool(relative["sigma_1"] > relative["sigma_0"] and ms.high_probability.mean() < 0.5)
)

# %% [markdown]
# ## What the draws say about the regimes
#
# A chance of staying is hard to picture, and 0.98 looks much like 0.99 although it means half as
# long a stay. So we convert each draw into the quantities of our example. We report medians,
# because $1/(1 - p)$ is enormous for the odd draw near 1, and such draws would rule a mean.

# %%
calm_weeks, wild_weeks = 1 / (1 - ms.draws["p11"]), 1 / (1 - ms.draws["p22"])
derived = pd.DataFrame(
    {
        "High over low volatility": ms.draws["sigma_1"] / ms.draws["sigma_0"],
        "Mean calm stay, weeks": calm_weeks,
        "Mean turbulent stay, weeks": wild_weeks,
        "Long-run turbulent share, %": 100 * wild_weeks / (calm_weeks + wild_weeks),
    }
)
ranges = derived.quantile([0.025, 0.5, 0.975]).T

# %% tags=["remove-input"]
page.table(
    Table.of(ranges.set_axis(["2.5%", "Median", "97.5%"], axis=1), 1),
    "The regimes in plain terms: posterior medians and 95% credible intervals.",
)
ratio, calm, wild, _ = ranges[0.5]
page.say(
    f"""The high regime is {ratio:.1f} times as volatile as the low one. It lasts about {wild:.0f}
    weeks at a time, against {calm:.0f} for the low one, and holds {ms.high_probability.mean():.0%}
    of the sample. Now look at the outer columns. The mean length of a turbulent stay could be
    anything from {ranges.iloc[2, 0]:.0f} to {ranges.iloc[2, 2]:.0f} weeks. We learn how long stays
    last only by seeing them end, so what counts here is the number of switches, and not the number
    of weeks."""
)

# %% [markdown]
# ## When was the market turbulent?
#
# Every sweep drew a path of regimes. The share of those paths that are turbulent in a given week is
# that week's posterior probability, `ms.high_probability`. It is a smoothed probability, with one
# improvement: it averages over the parameters, and does not take one estimate of them as true.

# %%
figure, (upper, lower) = plt.subplots(2, 1, sharex=True, figsize=(7, 4.5))
upper.plot(ms.residuals.abs() / 52, color="silver", lw=0.6, label="size of the shock")
upper.plot(ms.volatility / 52, label="volatility")
upper.set(ylabel="% a week", ylim=(0, None))
lower.fill_between(ms.high_probability.index, ms.high_probability, color="C3", lw=0)
lower.set(ylabel="chance of turbulence", ylim=(0, 1))
figure.legend(loc="outside upper center", ncols=2)
plt.show()

# %% tags=["remove-input"]
page.caption(
    """The posterior mean of volatility with the size of each week's residual (the paper's Figure
    4), and the probability of the high regime.""",
    alt="A line of volatility that moves between two levels, over the absolute residuals. Beneath "
    "it, the probability of the high regime rises and falls with the line.",
)
unsure = ms.high_probability.between(0.1, 0.9).mean()
drifting = weekly.posterior("SV").volatility / 52
page.say(
    f"""The model allows only two levels, yet the line takes values between them. It is an average
    over paths, and lies between the levels wherever the regime is in doubt. In {unsure:.0%} of the
    weeks, neither regime has a probability of 90%.""",
    f"""The line also has a floor and a ceiling. It stays between {ms.volatility.min() / 52:.1f}%
    and {ms.volatility.max() / 52:.1f}% a week, where that of SV ran from {drifting.min():.1f}% to
    {drifting.max():.1f}%. The two lines have a correlation of {drifting.corr(ms.volatility):.2f}.
    Once it is sure of the high regime, MS has no way to say that this crisis is worse than the
    last.""",
)

# %% [markdown]
# ## Drawing a history of regimes
#
# The probabilities describe one week at a time. They cannot tell us how many separate bouts of
# turbulence there were, or how long the longest lasted. Ten weeks that each have a probability of a
# half might be one bout that may not have happened, or several short ones. For such questions we
# need whole paths.
#
# We draw them by forward filtering and backward sampling {cite:p}`chib1996`. Let $q_t$ be the
# filtered probability of the *high* regime, given the returns up to week $t$. In the last week it
# uses all the data, so we draw that week's regime from it directly.
#
# Now step back a week. Suppose that its filtered probability is 0.3, and that we have just drawn
# turbulence for the week after. With the chances of our example, there are two ways to get there.
#
# | This week | Filtered | Then turbulent | Product |
# |---|--:|--:|--:|
# | turbulent | 0.3 | 0.90 | 0.270 |
# | calm | 0.7 | 0.02 | 0.014 |
#
# By Bayes' rule, this week was turbulent with probability $0.270/0.284 = 0.95$. Had we drawn calm
# for the week after, the products would be $0.3 \times 0.1$ and $0.7 \times 0.98$, and the
# probability only 0.04. In general the two weights are
#
# $$
# \begin{aligned}
# \text{high:} &\;\; q_t \Pr(s_{t+1} \mid s_t = 1), \\
# \text{low:} &\;\; (1 - q_t) \Pr(s_{t+1} \mid s_t = 0).
# \end{aligned}
# $$
#
# Later returns do not appear. Once next week's regime is given, they have nothing to add about this
# one. `vk.filter_latent` supplies the $q_t$, here at the posterior means of the parameters, and we
# draw a thousand paths side by side.

# %%
filtered = vk.filter_latent(weekly_returns, "MS", ms.params).high_probability
q, p11, p22 = filtered.to_numpy(), ms.params["p11"], ms.params["p22"]
rng = np.random.default_rng(random_seed)

paths = np.empty((len(q), 1000), dtype=bool)  # a row for each week; True is turbulent
paths[-1] = rng.random(1000) < q[-1]
for t in range(len(q) - 2, -1, -1):
    high = q[t] * np.where(paths[t + 1], p22, 1 - p22)
    low = (1 - q[t]) * np.where(paths[t + 1], 1 - p11, p11)
    paths[t] = rng.random(1000) < high / (high + low)

bouts = paths[0] + (paths[1:] & ~paths[:-1]).sum(axis=0)  # count where each begins
few, many = np.quantile(bouts, [0.025, 0.975])
print(f"95% of the paths have between {few:.0f} and {many:.0f} bouts of turbulence")

# %% tags=["remove-input"]
gap = (ms.high_probability - paths.mean(axis=1)).abs()
likelier = ms.high_probability > 0.5
seen = int((likelier & ~likelier.shift(fill_value=False)).sum())
page.say(
    f"""As a check, the share of our paths that are turbulent in each week should be close to
    volkit's probability. The two differ by {gap.mean():.3f} on average, and by {gap.max():.2f} at
    most. They cannot agree exactly, since both are simulated, and ours hold the parameters
    fixed.""",
    f"""The typical path has {np.median(bouts):.0f} separate bouts of turbulence. Counting the
    stretches in which the figure's probability passes a half gives {seen}. """
    + (
        """That count misses the short bouts, of which each is unlikely but some are bound to have
        happened. """
        if np.median(bouts) > seen
        else ""
    )
    + "These bouts are all the evidence that we have on how turbulence begins and ends.",
)

# %% [markdown]
# ## Beside the paper
#
# Vo finds a high regime that is more than twice as volatile as the low one, 434 against 174. His
# chances of staying imply calm stays of about 75 weeks and turbulent ones of about 12. He keeps the
# regimes in order by a different device from ours, a set of nested uniform priors between 0 and
# 1,000. Where the data are informative, such a choice should matter little.

# %% tags=["remove-input"]
if weekly.paper:
    scored = cells.estimates(weekly, "MS").query("column != 'gelman_rubin'")
    verdicts.compare(page, scored, "Table 3, ours and the paper's.", label=tables.SYMBOLS.get)
    printed = pd.Series(cells.printed_means("MS")).drop("m")
    furthest = ((means - printed).abs() / spreads).max()
    page.say(
        f"""The mean return calls for the same narrow prior as it did under SV. No other estimate is
        more than {furthest:.1f} posterior standard deviations from the printed one"""
        + (", so we find the regimes that the paper found." if furthest < 1 else ".")
    )
else:
    page.say(verdicts.NO_COMPARISON)

# %% [markdown]
# That a model with two regimes finds two regimes does not show that the market has them. Given a
# volatility that drifts, MS would still cut it into a high part and a low part. To tell drifting
# from jumping we need a model that can do both, and [the next chapter](../vo/mssv.ipynb) builds it.
#
# ## What to remember
#
# - Two fixed levels of volatility and a Markov chain are enough to give fat tails and clustering.
# - The likelihood does not know which regime is which. A prior that orders them prevents label
#   switching.
# - The Hamilton filter lets the sampler move the parameters with no path in the way. A backward
#   pass then draws the whole path.
# - Probabilities answer questions about one week. Questions about bouts need whole paths.
# - The chances of staying are learnt from the switches, so even a long sample may leave the length
#   of a stay in doubt.
#
# ## Further reading
#
# - {cite:t}`hamilton1994`, chapter 22, treats Markov chains and switching models by maximum
#   likelihood.
# - {cite:t}`chib1996` shows how to draw all the regimes in one block.
# - {cite:t}`stephens2000` explains label switching, and why ordering the parameters does not always
#   cure it.
#
# ## Exercises

# %% [markdown]
# ```{exercise}
# :label: vo-ms-1
#
# This model has persistence too. Show that the autocorrelation of $s_t$ is $p_{11} + p_{22} - 1$,
# and find its half-life.
#
# ```

# %% [markdown]
# ```{solution-start} vo-ms-1
# :class: dropdown
# ```
#
# The mean of $s_t$ is its chance of being 1. That is $1 - p_{11}$ after a calm week and $p_{22}$
# after a turbulent one. One line covers both cases:
#
# $$
# \begin{aligned}
# \mathrm{E}[s_t \mid s_{t-1}] = {} & (1 - p_{11}) \\
# & + (p_{11} + p_{22} - 1)\, s_{t-1}.
# \end{aligned}
# $$
#
# This is an AR(1), whose slope is its autocorrelation. It plays the part of $\phi$ in SV. Any
# function of the draws has a posterior, so we compute the half-life draw by draw.

# %%
memory = ms.draws["p11"] + ms.draws["p22"] - 1
half_life = np.log(0.5) / np.log(memory.abs())
least, middle, most = half_life.quantile([0.025, 0.5, 0.975])
print(f"{middle:.1f} weeks, with a 95% interval of {least:.1f} to {most:.1f}")

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: vo-ms-2
#
# How often would someone watching in real time have disagreed with hindsight about the regime? Of
# the weeks that hindsight calls turbulent, how many would they have missed?
#
# ```

# %% [markdown]
# ```{solution-start} vo-ms-2
# :class: dropdown
# ```
#
# The filtered probability uses only the returns so far. We call a week turbulent if its probability
# passes a half. Even this flatters the watcher, whose parameters come from the whole sample.

# %%
at_the_time, afterwards = filtered > 0.5, ms.high_probability > 0.5
print(f"they disagree in {(at_the_time != afterwards).mean():.1%} of the weeks")
print(f"missed: {(afterwards & ~at_the_time).sum()} of {afterwards.sum()} turbulent weeks")

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: vo-ms-3
#
# Derive the Gibbs step that volkit avoids. Given one path of regimes and the beta(4, 1) prior, what
# is the posterior of $p_{22}$? Ignore the first week's regime. Compute it for one of our paths, and
# compare its spread with that of volkit's draws.
#
# ```

# %% [markdown]
# ```{solution-start} vo-ms-3
# :class: dropdown
# ```
#
# Suppose that the path stays in the high regime $k$ times, and leaves it $j$ times. The likelihood
# is $p_{22}^k (1 - p_{22})^j$. The powers add to the prior's, and the posterior is beta($4 + k$,
# $1 + j$).
#
# It treats the path as known, so it is usually narrower than the true posterior. A Gibbs sampler
# would have to cross the wide distribution in steps the size of the narrow one.

# %%
before, after = paths[:-1, 0], paths[1:, 0]
stays, exits = (before & after).sum(), (before & ~after).sum()
given_path = rng.beta(4 + stays, 1 + exits, 10_000)
print(f"given one path  mean {given_path.mean():.3f}, s.d. {given_path.std():.3f}")
print(f"volkit          mean {ms.draws.p22.mean():.3f}, s.d. {ms.draws.p22.std():.3f}")

# %% [markdown]
# ```{solution-end}
# ```
