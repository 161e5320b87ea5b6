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
# # The Hamilton filter by hand
#
# The price of oil has just moved by 6% in a day, after months of quiet. A refiner who hedges her
# purchases wants to know what that means. Was it one odd day in a calm market, or the first day of
# a crisis?
#
# [GARCH](garch_by_hand.ipynb) does not ask that question. Its variance slides up and down a
# continuous scale. Another view is that the market has a few distinct states, say calm and
# turbulent, and jumps between them. We never see the state, but each return is a clue. The filter
# of {cite:t}`hamilton1989` turns the clues into a probability, and yields the likelihood on the
# way. Every switching model in this book rests on it.
#
# **Goals.** You can describe regimes by a Markov chain, and write the filter and the smoother. You
# can tell predicted, filtered and smoothed probabilities apart, and say which of them a forecaster
# may use.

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
from scipy import optimize, special, stats

import volkit as vk

# %% tags=["hide-input"]
import pandas as pd

from volkit.report import Page, Table, live
from volkit.report.sample import paper_sample

page = Page(globals())
sample = paper_sample(page.settings, "2003-07-01", "2012-12-31")
returns = sample.returns.tail(2500)
random_seed = page.settings.seed

# %% tags=["remove-input"]
cut = "The last 2,500 are used." if len(returns) < len(sample.returns) else ""
page.data_box(page.describe(sample), cut, notes=sample.notes)

# %% [markdown]
# `returns` is a pandas Series of daily returns in percent. `random_seed` is a whole number that
# makes the simulation in the exercises repeatable.
#
# ## A market with two states
#
# Call each state a *regime*, and write $s_t$ for the regime on day $t$. Regime 1 is calm and regime
# 2 is turbulent. In regime $i$ the return is Normal, with mean $\mu$ and standard deviation
# $\sigma_i$. Write $f_1$ and $f_2$ for the two densities.
#
# If a coin chose the regime afresh each day, we would get fat tails but no clusters. For clusters
# the regimes must last. So let tomorrow's regime depend on today's, and on nothing earlier. A
# sequence with that property is a *Markov chain*. With two regimes it needs only two numbers, the
# *chances of staying*: $p_{11}$ that a calm day is followed by another, and $p_{22}$ that a
# turbulent one is. We shall work with this example:
#
# | Today | Calm tomorrow | Turbulent tomorrow |
# |---|---|---|
# | Calm | $p_{11}$ = 0.98 | 0.02 |
# | Turbulent | 0.10 | $p_{22}$ = 0.90 |
#
# The four entries are the *transition probabilities*, and each row sums to one. Two facts follow
# from them.
#
# **How long does a regime last?** Turbulence ends with a chance of one in ten each day, however
# long it has lasted. So it lasts ten days on average, and calm lasts fifty. In general the mean
# stay in regime $i$ is $1 / (1 - p_{ii})$ days.
#
# **How common is each regime?** Let $\bar\pi$ be the share of turbulent days in the long run. Every
# spell of turbulence that begins also ends, so as many days must enter that regime as leave it:
#
# $$
# (1 - \bar\pi)(1 - p_{11}) = \bar\pi\, (1 - p_{22}).
# $$
#
# Solving gives the *ergodic probability* of regime 2,
#
# $$
# \bar\pi = \frac{1 - p_{11}}{2 - p_{11} - p_{22}} .
# $$
#
# In the example it is 0.02 / 0.12, or one day in six: ten turbulent days for every fifty calm ones.
# It is what we should believe about a day of which we know nothing else.
#
# ## One day of the filter
#
# Let $\mu = 0$, $\sigma_1 = 1$ and $\sigma_2 = 3$. Suppose that this morning we gave turbulence a
# probability of 0.2. Then the price moves by 3%. In a calm market that is three standard
# deviations, and has a density of 0.0044. In a turbulent one it is an ordinary day, with a density
# of 0.081. Bayes' rule multiplies each belief by its density, and rescales the products to sum to
# one:
#
# | Regime | Before | Density | Product | After |
# |---|---|---|---|---|
# | Calm | 0.8 | 0.0044 | 0.0035 | 0.18 |
# | Turbulent | 0.2 | 0.0807 | 0.0161 | 0.82 |
#
# One return has taken us from 0.2 to 0.82. Now look ahead. Tomorrow can be turbulent in two ways:
# today was and it stays so, or today was calm and it changes. The chance is 0.82 × 0.90 + 0.18 ×
# 0.02 = 0.74. That is tomorrow morning's belief, and we are back where we began.
#
# In symbols, let $\pi_t$ be the *predicted probability* of turbulence on day $t$, given the returns
# before that day. Let $q_t$ be the *filtered probability*, which also knows the day's own return.
# The first step weighs the evidence:
#
# $$
# \begin{aligned}
# L_t &= (1 - \pi_t)\, f_1(r_t) + \pi_t\, f_2(r_t), \\
# q_t &= \pi_t\, f_2(r_t) / L_t .
# \end{aligned}
# $$
#
# The second lets the chain move on overnight:
#
# $$
# \pi_{t+1} = q_t\, p_{22} + (1 - q_t)(1 - p_{11}).
# $$
#
# These two steps, repeated from $\pi_1 = \bar\pi$, are the *Hamilton filter*. It never looks back
# at old returns. All that they say about the regime is carried in one number.
#
# The sum $L_t$ looks like a mere divisor, but it is more. It averages the two densities by what we
# believed that morning, so it is the density of the day's return given the past. As [with
# GARCH](garch_by_hand.ipynb), the likelihood of the sample is the product of such densities, and so
#
# $$
# \ell = \sum_{t=1}^{T} \log L_t .
# $$
#
# Here is the filter in code. An extreme return could make both densities round to zero, so we
# divide both by the larger one. That leaves $q_t$ as it is, and the last line puts the factor back
# into $\ell$. We try the filter on the example's move of 3%, followed by two days on which the
# price does not move at all.


# %%
def hamilton(r, mu, sigma1, sigma2, p11, p22):
    """The log-likelihood, and regime 2's predicted and filtered probabilities."""
    logs = stats.norm.logpdf(r[:, None], mu, [sigma1, sigma2])
    larger = logs.max(axis=1)  # taken out, so that both densities cannot round to zero
    p, rows = (1 - p11) / (2 - p11 - p22), []
    for f1, f2 in np.exp(logs - larger[:, None]).tolist():
        total = (1 - p) * f1 + p * f2
        q = p * f2 / total
        rows.append((total, p, q))
        p = q * p22 + (1 - q) * (1 - p11)
    totals, predicted, filtered = np.transpose(rows)
    return np.sum(np.log(totals) + larger), predicted, filtered


_, before, after = hamilton(np.array([3.0, 0.0, 0.0]), 0, 1, 3, 0.98, 0.90)
print("predicted", before.round(2), "filtered", after.round(2))

# %% [markdown]
# The code starts from one in six and not from 0.2, so its first day ends a little below our 0.82.
# Notice that it takes two days of perfect calm to undo that one move. The large return was 18 times
# as likely in turbulence as in calm. But a return of zero, the best evidence for calm that there
# can be, is only 3 times as likely in calm, because turbulent markets have quiet days too. One
# large return is enough to signal turbulence, whereas calm takes a run of small ones to establish.
#
# ## Estimating the regimes
#
# The filter gives the log-likelihood for any parameters, so we can search for the best. But a
# standard deviation must be positive, and a probability must lie between 0 and 1. So the search
# tries numbers $x$ that we then convert: $e^x$ is always positive, and $1 / (1 + e^{-x})$, which
# SciPy calls `expit`, is always a probability. Swapping the names of the regimes would change
# nothing, so we keep $\sigma_1$ below the sample's standard deviation and $\sigma_2$ above it.

# %%
r = returns.to_numpy()
scale = r.std()


def natural(x):
    """From the numbers of the search to mu, sigma1, sigma2, p11 and p22."""
    return scale * x[0], *(scale * np.exp(x[1:3])), *special.expit(x[3:])


found = optimize.minimize(
    lambda x: -hamilton(r, *natural(x))[0] / len(r),
    x0=[0, -0.3, 0.5, 4, 3],
    bounds=[(-1, 1), (-2, 0), (0, 3), (-2, 8), (-2, 8)],
)
mu, sigma1, sigma2, p11, p22 = natural(found.x)
loglik, predicted, filtered = hamilton(r, mu, sigma1, sigma2, p11, p22)
garch = vk.fit(returns, "GARCH-N")  # for comparison

# %% tags=["remove-input"]
stays = 1 / (1 - np.array([p11, p22]))
regimes = pd.DataFrame(
    {
        "σ, % a day": [sigma1, sigma2],
        "Chance of staying": [p11, p22],
        "Mean stay, days": stays,
        "Ergodic probability": stays / stays.sum(),
    },
    index=["1, calm", "2, turbulent"],
)
page.table(
    Table.of(regimes, dict(zip(regimes, [2, 3, 0, 2], strict=True))),
    "The two regimes, estimated by maximum likelihood.",
)
lead = loglik - garch.loglik
page.say(
    f"""The turbulent regime is {sigma2 / sigma1:.1f} times as volatile as the calm one, and holds
    on {stays[1] / stays.sum():.0%} of days in the long run. """
    + (
        f"Once it begins, it lasts about {stays[1]:.0f} trading days."
        if stays[1] >= 2
        else "It seldom lasts beyond a day, so here it marks outliers more than a state."
    )
    + " Nobody told the model which days were which: it found the regimes from the returns alone.",
    f"""Its log-likelihood is {abs(lead):.1f} {"above" if lead > 0 else "below"} that of GARCH
    with Normal errors, which has four parameters to its five. """
    + (
        """So two levels of variance can rival a sliding one. The regimes have an advantage here,
        since mixing two variances also gives each day fatter tails than the Normal's."""
        if lead > 2
        else "So there is little to choose between them."
        if lead > -2
        else "So two levels of variance are too coarse for this sample."
    ),
)

# %% [markdown]
# What do the chances of staying do? In the next figure you can move them, while the mean and the
# two variances stay at their estimates. Watch the filtered probability of turbulence, and the
# log-likelihood.

# %% tags=["remove-input"]
page.live(
    live.regime_chances(returns - mu, [sigma1, sigma2], [p11, p22], filtered),
    "Returns less their mean, and what the filter makes of them at these chances of staying.",
    alt="Returns above a probability that is near one in turbulent stretches and else near zero.",
)

# %% [markdown]
# Lower both chances to one half. Today's regime then says nothing about tomorrow's, the filter
# forgets everything overnight, and the probability jumps with each return. Now push both close to
# one. The filter becomes stubborn, and needs a great deal of evidence to change its mind. The
# log-likelihood falls in both directions, and the estimates are the compromise that predicts the
# next return best.
#
# ## Looking back
#
# A trader must judge today's regime today. A historian may use later days too. Our move of 3% looks
# like the start of a crisis if wild days follow, and like an accident if quiet ones do. The
# *smoothed probability* $\tilde q_t$ is the probability of turbulence on day $t$ given the whole
# sample.
#
# On the last day there is no hindsight, so $\tilde q_T = q_T$. From there we work backwards
# {cite:p}`kim1994`. Suppose that we were told tomorrow's regime. Later returns could then add
# nothing about today, since today's regime affects them only through tomorrow's. So the chance that
# today was turbulent follows from what the filter already has, by Bayes' rule. If tomorrow is
# turbulent, that chance is the share of $\pi_{t+1}$ that came from staying:
#
# $$
# a_t = \frac{q_t\, p_{22}}{\pi_{t+1}} .
# $$
#
# If tomorrow is calm, it is the share of $1 - \pi_{t+1}$ that came from leaving:
#
# $$
# b_t = \frac{q_t\, (1 - p_{22})}{1 - \pi_{t+1}} .
# $$
#
# We are not told tomorrow's regime, but we have just found its smoothed probability. So we average
# the two cases:
#
# $$
# \tilde q_t = \tilde q_{t+1}\, a_t + (1 - \tilde q_{t+1})\, b_t .
# $$
#
# If hindsight has not changed our view of tomorrow, so that $\tilde q_{t+1} = \pi_{t+1}$, this
# gives back $q_t$. Only a surprise revises the past. In our example $q_t$ was 0.82 and $\pi_{t+1}$
# 0.74, which makes $a_t$ nearly 1 and $b_t$ about 0.32. If later days show that tomorrow was surely
# calm, the smoother cuts today's 0.82 to 0.32.

# %%
smoothed = filtered.copy()
for t in range(len(r) - 2, -1, -1):
    a = filtered[t] * p22 / predicted[t + 1]
    b = filtered[t] * (1 - p22) / (1 - predicted[t + 1])
    smoothed[t] = smoothed[t + 1] * a + (1 - smoothed[t + 1]) * b

figure, axes = plt.subplots(3, 1, sharex=True, figsize=(7, 4.6))
axes[0].plot(returns, color="0.55", linewidth=0.6)
axes[0].set(ylabel="return, %")
for row, title, values in [(1, "Filtered", filtered), (2, "Smoothed", smoothed)]:
    axes[row].fill_between(returns.index, values, color="C3", linewidth=0)
    axes[row].set(title=title, ylabel="probability", ylim=(0, 1))
plt.show()

# %% tags=["remove-input"]
page.caption(
    "Daily returns, and the probability of turbulence as judged at the time and with hindsight.",
    alt="Daily returns above two series of probabilities, filtered and smoothed.",
)
alarms, spells = (
    int((np.diff(v > 0.5, prepend=False) & (v > 0.5)).sum()) for v in (filtered, smoothed)
)
page.say(
    "Read the panels against each other. The filter reacts to each large return, and the smoother "
    "knows which of them led anywhere. "
    + (
        f"""The filtered probability climbs past one half on {alarms} separate occasions, and the
        smoothed one on only {spells}. The rest were false alarms, or moments of doubt within one
        long spell. Someone who had to act on the day could not have known that."""
        if alarms > spells > 0
        else "In this sample hindsight does little to change the count of turbulent spells."
    )
)

# %% [markdown]
# Charts of regimes in books and papers usually show the smoothed probability, because it is the
# tidiest. Remember that nobody could have drawn it at the time. Of our three probabilities, only
# the predicted one is a forecast.
#
# ## Two levels, or a sliding scale?
#
# The predicted probability gives a forecast of the variance. The two regimes have the same mean, so
# it is just the average of their variances:
#
# $$
# h_t = (1 - \pi_t)\, \sigma_1^2 + \pi_t\, \sigma_2^2 .
# $$
#
# In our example, a belief of 0.74 gives 0.26 × 1 + 0.74 × 9 = 6.9. The forecast lies between the
# two variances, although the true variance is always one or the other. Here it is beside GARCH's.

# %%
by_regimes = (1 - predicted) * sigma1**2 + predicted * sigma2**2

figure, axis = plt.subplots()
axis.plot(np.sqrt(garch.variance), linewidth=0.9, label="GARCH")
axis.plot(returns.index, np.sqrt(by_regimes), "C3", linewidth=0.9, label="two regimes")
axis.set(ylabel="volatility, % a day", ylim=(0, None))
axis.legend()
plt.show()

# %% tags=["remove-input"]
page.caption(
    "Each day's volatility as forecast the evening before, by GARCH and by two regimes.",
    alt="Two lines of volatility. That of the regimes moves between a floor and a ceiling.",
)

# %% [markdown]
# The regimes' forecast has a floor and a ceiling. It can cross from one to the other within days,
# where GARCH usually needs weeks to forget a burst. But once it is sure of the regime, it has
# nothing more to say. It cannot tell a quiet month from a very quiet one, or a crisis from a worse
# crisis. Each model can do something that the other cannot, which is a reason to combine them.
#
# ## The check
#
# volkit's [MS-GARCH](../herrera/msgarch.ipynb), the subject of the next chapter, runs a GARCH in
# each regime. With every $\alpha$ and $\beta$ at zero, each regime's variance is the constant
# $\omega$, and it is the model of this chapter but for one detail. On the first day it gives both
# regimes the sample's variance, and so learns nothing. We hand it an extra day to start on, and
# take that day out again.

# %%
params = dict(mu_1=mu, omega_1=sigma1**2, alpha_1=0, beta_1=0, p11=p11)
params |= dict(mu_2=mu, omega_2=sigma2**2, alpha_2=0, beta_2=0, p22=p22)
padded = np.append(0.0, r)
library = vk.evaluate(padded, "MS-GARCH-N", params)

extra_day = stats.norm.logpdf(0, mu, padded.std())
assert np.isclose(library.loglik - extra_day, loglik)
assert np.allclose(library.predicted_probabilities[2][1:], predicted)
assert np.allclose(library.filtered_probabilities[2][1:], filtered)
assert np.allclose(library.smoothed_probabilities[2][1:], smoothed)

# %% [markdown]
# The log-likelihood and all three probabilities agree, or the cell would have stopped with an
# error.
#
# ## What to remember
#
# - A Markov chain makes regimes last. The mean stay is $1 / (1 - p_{ii})$, and the ergodic
#   probability is a regime's share of days in the long run.
# - The filter has two steps a day. Bayes' rule weighs the return, and the chain carries the belief
#   to the next morning.
# - The divisor in Bayes' rule is the day's likelihood, so one pass through the data gives both the
#   probabilities and the log-likelihood.
# - The predicted probability knows the past, the filtered one also knows today, and the smoothed
#   one knows everything. Only the first is a forecast.
#
# ## Further reading
#
# - {cite:t}`hamilton1989` brought the filter into economics, and used it to date recessions from
#   American output alone.
# - {cite:t}`hamilton1994` has a chapter on Markov chains, the filter and the smoother, for any
#   number of regimes.
# - {cite:t}`kim1994` derives the backward recursion that we used.
#
# ## Exercises

# %% [markdown]
# ```{exercise}
# :label: basics-filter-by-hand-1
#
# Show that a stay in regime $i$ lasts $1 / (1 - p_{ii})$ days on average. Check it by simulation.
#
# ```

# %% [markdown]
# ```{solution-start} basics-filter-by-hand-1
# :class: dropdown
# ```
#
# Call the mean stay $m$. A stay has its first day for certain. With probability $p_{ii}$ it goes
# on, and since the chain does not count the days, what is left then has the mean $m$ again. So
# $m = 1 + p_{ii}\, m$, which gives the formula.

# %%
leaves = np.random.default_rng(random_seed).random(2_000_000) > p22
lengths = np.diff(np.flatnonzero(leaves))
print(f"simulated {lengths.mean():.1f}, formula {1 / (1 - p22):.1f}")

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: basics-filter-by-hand-2
#
# Suppose that today is certainly turbulent. Find a formula for the chance of turbulence $k$ days
# later. Where does it end up? As a check, write the transition probabilities as a matrix: its
# $k$-th power holds the chances for $k$ days ahead.
#
# ```

# %% [markdown]
# ```{solution-start} basics-filter-by-hand-2
# :class: dropdown
# ```
#
# No returns arrive, so only the second step applies, with $q = \pi$. The ergodic probability is the
# value that this step leaves unchanged. Subtracting it from both sides gives
#
# $$
# \pi_{t+1} - \bar\pi = (p_{11} + p_{22} - 1)(\pi_t - \bar\pi).
# $$
#
# That is the forecast of an AR(1) with the persistence $p_{11} + p_{22} - 1$. From certainty, the
# gap $1 - \bar\pi$ is multiplied by that persistence $k$ times, so the chance ends up at $\bar\pi$.

# %%
ergodic = (1 - p11) / (2 - p11 - p22)
for k in [1, 21, 10**6]:
    formula = ergodic + (p11 + p22 - 1) ** k * (1 - ergodic)
    power = np.linalg.matrix_power([[p11, 1 - p11], [1 - p22, p22]], k)
    print(f"day {k:>9,}: formula {formula:.4f}, matrix {power[1, 1]:.4f}")

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: basics-filter-by-hand-3
#
# The likelihood could be found without a filter. List every possible history of regimes, multiply
# its probability by the density of the returns under it, and add up. Do that for the first ten
# days, and compare with `hamilton`.
#
# ```

# %% [markdown]
# ```{solution-start} basics-filter-by-hand-3
# :class: dropdown
# ```

# %%
import itertools

histories = np.array(list(itertools.product([0, 1], repeat=10)))  # 1 is turbulent
moves = np.array([[p11, 1 - p11], [1 - p22, p22]])
first_day = np.array([1 - p22, 1 - p11]) / (2 - p11 - p22)
later_days = moves[histories[:, :-1], histories[:, 1:]].prod(axis=1)
chance = first_day[histories[:, 0]] * later_days
density = stats.norm.pdf(r[:10], mu, np.where(histories, sigma2, sigma1)).prod(axis=1)
print(f"{len(histories):,} histories: {np.log(chance @ density):.6f}")
print(f"the filter:      {hamilton(r[:10], mu, sigma1, sigma2, p11, p22)[0]:.6f}")

# %% [markdown]
# The answers are the same, but the list doubles with every day, and for one year it would have
# $2^{252}$ entries. The filter escapes because a return's density depends on that day's regime
# alone. The next chapter meets a model in which it does not.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: basics-filter-by-hand-4
#
# The filtered and the smoothed probability give a variance for every day too, by the same formula
# as the predicted one. Score all three by the mean log density of the returns under a Normal with
# that variance. Which of them is a forecast?
#
# ```

# %% [markdown]
# ```{solution-start} basics-filter-by-hand-4
# :class: dropdown
# ```

# %%
beliefs = {"predicted": predicted, "filtered": filtered, "smoothed": smoothed}
for label, p in beliefs.items():
    h = (1 - p) * sigma1**2 + p * sigma2**2
    print(f"{label:>9}: {stats.norm.logpdf(r, mu, np.sqrt(h)).mean():.3f}")

# %% [markdown]
# Only the predicted one, and even its parameters have seen the whole sample. The other two have
# seen the return that they are scored against, so a higher score is no achievement. Using what was
# not yet known is called look-ahead, and it is the easiest way to win [a contest of
# forecasts](rolling_by_hand.ipynb) by mistake.
#
# ```{solution-end}
# ```
