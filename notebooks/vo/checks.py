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
# # Which model fits?
#
# We now have three stories about the same weeks. In [SV](sv.ipynb) volatility drifts, in
# [MS](ms.ipynb) it jumps, and in [MSSV](mssv.ipynb) it does both. The choice matters to anyone who
# sets aside money against a bad week. Under MS, next week can be no more volatile than the high
# regime, whatever has happened. Under SV there is no ceiling.
#
# Section 5.1 of {cite:t}`vo2009` judges the three by their residuals. We do that first, and find
# that the check is weaker than it looks. The natural alternative is to compare likelihoods, but
# with a hidden variance the likelihood has no formula. So we compute it, with a filter that you
# already know.
#
# **Goals.** You can check the residuals of a model with a hidden variance, and say why that check
# misleads. You can compute such a model's likelihood on a grid, and compare models of different
# sizes.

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
from scipy import stats

import volkit as vk

# %% tags=["hide-input"]
from volkit.papers.vo import cells, tables
from volkit.papers.vo.design import Weekly
from volkit.report import Page, Table, listed, number, pvalue, verdicts

page = Page(globals())
weekly = Weekly(page.settings)
weekly_returns = weekly.returns
posteriors = {model: weekly.posterior(model) for model in ["SV", "MS", "MSSV"]}
maxima = {model: weekly.maximum(model) for model in posteriors}
best = {model: found.drop("loglik") for model, found in maxima.items()}
n_draws, n_warmup = weekly.options.get("draws"), weekly.options.get("warmup", 1000)
random_seed = weekly.seed

# %% tags=["remove-input"]
tables.data_box(page, weekly)

# %% [markdown]
# `weekly_returns` holds [Vo's returns](weekly.ipynb), 52 times the weekly return in percent.
# `posteriors` is a dictionary of the last three chapters' results from `vk.sample`, under the keys
# `"SV"`, `"MS"` and `"MSSV"`. They were drawn with the settings `n_draws`, `n_warmup` and
# `random_seed`. `best` has the same keys, and holds each model's parameters at the maximum of its
# likelihood. We come to how those were found.
#
# ## Residuals
#
# All three models say that the week's shock, the part of the return that last week's return does
# not predict, is its volatility times a standard Normal $u_t$:
#
# $$
# \begin{aligned}
# \varepsilon_t &= r_t - m - \beta\,(r_{t-1} - m), \\
# \varepsilon_t &= e^{h_t/2}\, u_t .
# \end{aligned}
# $$
#
# Here $h_t$ is the log variance. If we knew it, we could divide each shock by its volatility and
# recover $u_t$. We do not, so we divide by the posterior mean of the volatility. If the model is
# right, these standardized residuals should look like standard Normal draws: a mean of 0, a
# standard deviation of 1, no skewness and a kurtosis of 3.
#
# The paper uses two tests of that. The Jarque–Bera test asks whether the skewness and the kurtosis
# are too far from 0 and 3. The Kolmogorov–Smirnov test takes the largest distance between the
# residuals' cumulative distribution and the Normal one. In both, a small p-value speaks against
# normality.


# %%
def shocks_of(params):
    deviations = weekly_returns - params["m"]
    return (deviations - params["beta"] * deviations.shift()).iloc[1:]


sv = posteriors["SV"]
standardized = shocks_of(sv.params) / sv.volatility
assert np.allclose(standardized, sv.std_residuals)
tests = vk.normality_tests(standardized, standardize=False)  # against N(0, 1) itself
for test, p in tests["pvalue"].items():
    print(f"{test}: p-value {p:.2g}")

# %% tags=["remove-input"]
found = cells.table_five(weekly)
shown = Table.of(found.rename({"std": "standard deviation"}), 3)
shown.rows = [
    [row[0], *map(pvalue, found.iloc[i])] if row[0].endswith("p-value") else row
    for i, row in enumerate(shown.rows)
]
page.table(shown, "The standardized residuals of all three models (the paper's Table 5).")
passing = found.columns[found.loc["Jarque-Bera p-value"] > 0.05]
failing = found.columns.difference(passing, sort=False)
kurtoses = found.loc["kurtosis"]
page.say(
    f"""Look first at the kurtosis. That of the returns is
    {vk.describe(weekly_returns)["kurtosis"]:.1f}. Once each week is divided by its volatility, it
    lies between {kurtoses.min():.2f} and {kurtoses.max():.2f}, depending on the model. At the 5%
    level, the Jarque–Bera test """
    + (
        "rejects normality for all three."
        if passing.empty
        else "finds nothing wrong with any of the three."
        if failing.empty
        else f"passes {listed(passing)}, and rejects normality for {listed(failing)}."
    )
    + (
        f""" Notice that the kurtosis is *below* 3 for
        {"all three" if (kurtoses < 3).all() else listed(kurtoses.index[kurtoses < 3])}. The fat
        tails have been removed, and more than removed."""
        if (kurtoses < 3).any()
        else ""
    )
)

# %% [markdown]
# ### Why this check is weak
#
# In GARCH, a day's variance is fixed the evening before, so a surprise shows up in full in the
# residual. Here the volatility of a week was estimated *from* that week's return, among others. A
# large return raises its own divisor.
#
# Push this to the extreme. A model so flexible that it sets each week's volatility equal to the
# size of that week's shock has residuals of $+1$ and $-1$, and nothing else. Their kurtosis is 1.
# Our models are far from that, but they lean the same way. Even a true model gives residuals with
# tails that are too thin, as the first exercise shows. So a rejection may only mean that a model is
# flexible, and a pass may mean that two errors cancel.
#
# A fair check scores each week by what the model expected *before* it saw that week. That is just
# what a likelihood does.
#
# ## The likelihood, on a grid
#
# As [for GARCH](../basics/garch_by_hand.ipynb), the likelihood is a product of one term for each
# week: the density of that week's shock, given the weeks before. The trouble is that the weeks
# before do not tell us the variance. They only make some values of it likelier than others.
#
# We have met this trouble once, and solved it. With two regimes, the
# [Hamilton filter](../basics/filter_by_hand.ipynb) keeps a probability for each, and averages the
# two densities. Nothing in it depends on there being just two. So we allow the log variance only a
# list of closely spaced values, a *grid*, and treat each value as a regime. The finer the grid, the
# closer this comes to the true model.
#
# The [Kalman filter](../basics/kalman_by_hand.ipynb) also gave a likelihood for SV, but only by
# treating the log of a squared Normal as if it were Normal. The grid needs no such pretence.
#
# ### One week, with three points
#
# Suppose that the volatility can be 2%, 4% or 8%. From the earlier weeks we give these the
# probabilities 0.25, 0.5 and 0.25. Now a shock of 8% arrives.
#
# | Volatility | Predicted | Density | Product | Filtered |
# |---|---|---|---|---|
# | 2% | 0.25 | 0.0001 | 0.0000 | 0.00 |
# | 4% | 0.50 | 0.0135 | 0.0067 | 0.47 |
# | 8% | 0.25 | 0.0302 | 0.0076 | 0.53 |
# | Sum | 1 | | 0.0143 | 1 |
#
# The third column is the Normal density of that shock under each volatility. Multiply it by the
# predicted probability and add up: 0.0143 is this week's term of the likelihood. Divide each
# product by that sum, and Bayes' rule has given the filtered probabilities. The lowest volatility
# is all but ruled out, and the highest has doubled its chance. Last, we let the volatility move on
# by a week, which turns these into next week's predicted probabilities.
#
# ### The same in symbols
#
# Number the states $i = 1, \dots, n$, and let state $i$ have the log variance $h^{(i)}$. Write
# $\pi_t(i)$ for its predicted probability in week $t$, and $f_t(i)$ for the Normal density of
# $\varepsilon_t$ when the variance is $e^{h^{(i)}}$. The week's likelihood is the average density:
#
# $$
# L_t = \sum_i \pi_t(i)\, f_t(i).
# $$
#
# Bayes' rule gives the filtered probabilities:
#
# $$
# q_t(i) = \frac{\pi_t(i)\, f_t(i)}{L_t} .
# $$
#
# If $P_{ij}$ is the chance of moving from state $i$ to state $j$, next week's prediction adds up
# all the ways of arriving at $j$:
#
# $$
# \pi_{t+1}(j) = \sum_i q_t(i)\, P_{ij} .
# $$
#
# The log-likelihood is the sum of the $\log L_t$. In code, the three equations are three lines.


# %%
def grid_filter(shocks, log_variance, transition, start):
    """Each week's log-likelihood, and its predicted and filtered probabilities."""
    densities = stats.norm.pdf(shocks.to_numpy()[:, None], scale=np.exp(log_variance / 2))
    predicted, filtered = np.empty_like(densities), np.empty_like(densities)
    likelihood, ahead = np.empty(len(shocks)), start
    for t, density in enumerate(densities):
        predicted[t] = ahead
        likelihood[t] = ahead @ density
        filtered[t] = ahead * density / likelihood[t]
        ahead = filtered[t] @ transition
    return pd.Series(np.log(likelihood), shocks.index), predicted, filtered


# %% [markdown]
# To use it for a model, we must supply three things: the log variance of each state, the matrix of
# transitions, and the probabilities for the first week.
#
# For MS these are at hand. There are two states, the matrix holds the chances of staying and
# leaving, and the first week gets the ergodic probabilities. Nothing is approximated, so we must
# match `vk.filter_latent`, volkit's own grid filter, exactly.


# %%
def regime_chain(p11, p22):
    transition = np.array([[p11, 1 - p11], [1 - p22, p22]])
    return transition, np.array([1 - p22, 1 - p11]) / (2 - p11 - p22)


terms = {}  # each model's log-likelihood, week by week
params = best["MS"]
levels = 2 * np.log(params[["sigma_0", "sigma_1"]].to_numpy())
switches, shares = regime_chain(params["p11"], params["p22"])
terms["MS"], _, _ = grid_filter(shocks_of(params), levels, switches, shares)
assert np.isclose(terms["MS"].sum(), vk.filter_latent(weekly_returns, "MS", params).loglik)

# %% [markdown]
# ### A grid for the drift
#
# In SV the log variance is $\mu + x_t$, and the drift follows
# $x_t = \phi\, x_{t-1} + \sigma \eta_t$. Three choices turn it into a Markov chain.
#
# - **How wide?** In the long run $x_t$ is Normal, with a standard deviation of
#   $\sigma / \sqrt{1 - \phi^2}$. Six of those on each side of zero cover all that matters. The same
#   Normal supplies the probabilities for the first week.
# - **How fine?** A week's move has the standard deviation $\sigma$. If the points were much further
#   apart than that, the chain could never reach the next one. We space them by $\sigma$, or by 0.25
#   if that is less.
# - **Which transitions?** From the point $x_i$, next week's drift is Normal with mean $\phi x_i$
#   and standard deviation $\sigma$. We take the height of that density at each point $x_j$, and
#   rescale the heights to add up to 1.


# %%
def drift_chain(phi, sigma, step=None):
    step = step or min(sigma, 0.25)
    spread = sigma / np.sqrt(1 - phi**2)
    half = np.ceil(6 * spread / step)
    x = step * np.arange(-half, half + 1)
    moves = stats.norm.pdf(x, loc=phi * x[:, None], scale=sigma)  # a row per origin
    weights = stats.norm.pdf(x, scale=spread)
    return x, moves / moves.sum(axis=1, keepdims=True), weights / weights.sum()


params = best["SV"]
x, moves, weights = drift_chain(params["phi"], params["sigma"])
sv_shocks, sv_grid = shocks_of(params), params["mu"] + x
terms["SV"], predicted, filtered = grid_filter(sv_shocks, sv_grid, moves, weights)

week = terms["SV"].argmin()  # the week that surprised the model most
volatility = np.exp(sv_grid / 2) / 52  # back to percent a week
visible = np.maximum(predicted[week], filtered[week]) > 1e-4

figure, axis = plt.subplots()
axis.plot(volatility[visible], predicted[week, visible], "o-", label="Predicted")
axis.plot(volatility[visible], filtered[week, visible], "s--", label="Filtered")
axis.set(xlabel="Volatility, % a week", ylabel="Probability")
axis.legend()
plt.show()

# %% tags=["remove-input"]
page.caption(
    f"""What SV believed about the volatility of the week to {sv_shocks.index[week]:%Y-%m-%d},
    before and after seeing its return. Each marker is a point of the grid.""",
    alt="Two humps of probability over volatility. The filtered one lies to the right.",
)
page.say(
    f"""This is the table of three points again, on a grid of {len(x)}. The outer points
    have too little probability to show. Before the week, the model expected a volatility of about
    {predicted[week] @ volatility:.1f}%. Then came a shock of
    {number(sv_shocks.iloc[week] / 52, 1)}%, and the filter moved its estimate to
    {filtered[week] @ volatility:.1f}%. The likelihood charges the model for the first curve, the
    one that it held in advance. The residual check lets it divide by something like the second."""
)

# %% [markdown]
# ### Both at once
#
# In MSSV a state is a pair: a regime and a point of the grid. We list all the points in the low
# regime, and then all of them again in the high one. The regime and the drift move independently,
# so the chance of going from one pair to another is the product of two chances that we already
# have. NumPy's `kron` builds the matrix of all such products. The filter itself does not change.

# %%
params = best["MSSV"]
x, moves, weights = drift_chain(params["phi"], params["sigma"])
switches, shares = regime_chain(params["p11"], params["p22"])
pairs = np.concatenate([params["mu_0"] + x, params["mu_1"] + x])
terms["MSSV"], _, _ = grid_filter(
    shocks_of(params), pairs, np.kron(switches, moves), np.kron(shares, weights)
)

by_volkit = {m: vk.filter_latent(weekly_returns, m, best[m]).loglik for m in terms}
pd.DataFrame({"by hand": pd.DataFrame(terms).sum(), "volkit": by_volkit}).round(2)

# %% tags=["remove-input"]
apart = max(abs(terms[model].sum() - by_volkit[model]) for model in terms)
page.say(
    "For SV and MSSV, volkit lays out its grid a little differently from ours. "
    + (
        """The log-likelihoods still agree to within 0.01, which tells us that both grids are fine
        enough."""
        if apart < 0.01
        else f"""The log-likelihoods differ by up to {apart:.2f}. That is the error of a grid, and
        it is largest when a few extreme weeks push the volatility far out."""
    )
)

# %% [markdown]
# A grid works here because only one hidden quantity is continuous. With 100 points for each of
# three such quantities there would be a million states. That is why the samplers of the earlier
# chapters are the more general tool.
#
# ## Comparing the three
#
# With a likelihood that we can compute, we can also search for its maximum. That is where `best`
# came from: an optimizer climbed `vk.filter_latent`, starting from the middle of each posterior. We
# also take the likelihood at the posterior means, the estimates that the earlier chapters reported.
#
# MSSV contains the other two, so at its maximum it cannot fit worse. To be fair to the smaller
# models we charge for parameters, with [AIC and BIC](../herrera/garch.ipynb). Each is minus twice
# the maximum, plus a charge for every parameter: 2 in AIC, and the log of the number of weeks in
# BIC.

# %%
fits = pd.DataFrame({"Parameters": {m: len(best[m]) for m in posteriors}})
fits["At the mean"] = [
    vk.filter_latent(weekly_returns, m, posteriors[m].params).loglik for m in fits.index
]
fits["Maximum"] = pd.Series(by_volkit)
fits["AIC"] = 2 * fits["Parameters"] - 2 * fits["Maximum"]
fits["BIC"] = np.log(len(sv_shocks)) * fits["Parameters"] - 2 * fits["Maximum"]

# %% tags=["remove-input"]
page.table(
    Table.of(fits, dict.fromkeys(fits.columns[1:], 1)),
    "Log-likelihoods, and two criteria that charge for parameters.",
    note="""Higher log-likelihoods are better, and lower criteria. The first log-likelihood is at
    the posterior mean.""",
)
by_aic, by_bic = fits["AIC"].idxmin(), fits["BIC"].idxmin()
margin = fits["BIC"].nsmallest(2).diff().iloc[1]
shortfall = fits["Maximum"] - fits["At the mean"]
page.say(
    f"""Only the differences within a column mean anything. Adding regimes to SV gains
    {number(fits["Maximum"]["MSSV"] - fits["Maximum"]["SV"], 1)} in log-likelihood, for three more
    parameters. To pay for them it needs a gain of 3 under AIC, and of
    {1.5 * np.log(len(sv_shocks)):.1f} under BIC. """
    + (
        f"Both criteria prefer {by_aic}, and BIC does so by {margin:.1f}."
        if by_aic == by_bic
        else f"""So the criteria disagree: AIC prefers {by_aic}, and the stricter BIC prefers
        {by_bic}, by {margin:.1f}. The answer depends on what one thinks a parameter should cost."""
    ),
    f"""At its posterior mean, MSSV falls {shortfall["MSSV"]:.1f} short of its own maximum. When a
    posterior has long tails, or holds two rival stories, its mean is a blend that need not fit
    well. It is a poor point at which to compare models."""
    if shortfall["MSSV"] > 2
    else "",
)

# %% [markdown]
# It is tempting to double the gain and look it up in a χ² table. That would be wrong, for the
# reason that we met in [testing for regimes](../herrera/switching_test.ipynb): without regimes the
# chances of staying are unidentified, and the likelihood ratio does not have its usual
# distribution. [The last chapter of this part](persistence.ipynb) weighs the regimes in another
# way.
#
# A total also hides where it came from. Since the log-likelihood is a sum over weeks, we can follow
# one model's lead over another as it builds up.

# %%
figure, axis = plt.subplots()
axis.plot((terms["MSSV"] - terms["SV"]).cumsum(), color="C4", label="MSSV")
axis.plot((terms["MS"] - terms["SV"]).cumsum(), "-.", color="#7A5C00", label="MS")
axis.axhline(0, color="grey", linewidth=0.8)
axis.set(xlabel="Week", ylabel="Lead in log-likelihood over SV")
axis.legend()
plt.show()

# %% tags=["remove-input"]
page.caption(
    "The running total of each model's log-likelihood, less that of SV, at their maxima.",
    alt="Two lines over time, for MSSV and MS, that start at zero and move in slopes and steps.",
)
lead = terms["MSSV"] - terms["SV"]
page.say(
    f"""A line rises while its model predicts the weeks better than SV does, and it ends at the
    difference between their maxima. A steady slope is an advantage that holds week after week. A
    step is a single surprise that one model took better than the other. The three weeks that favour
    MSSV most are worth {lead.nlargest(3).sum():.1f} to it, and its whole lead is
    {number(lead.sum(), 1)}. """
    + (
        "So half or more of the case for adding regimes rests on three weeks."
        if 0 < lead.sum() < 2 * lead.nlargest(3).sum()
        else "So most of that lead was earned in the other weeks."
        if lead.sum() > 0
        else "So the regimes bring no gain here."
    )
)

# %% [markdown]
# ## Beside the paper
#
# The paper reports that only the residuals of MS pass for Normal, and concludes that MS fits best.
# It computes no likelihoods. Its SV fails mainly through a skewness of −0.19. Its MSSV fails with a
# kurtosis of 2.24, which is too *low*. We have seen that a flexible model can fail in that way even
# when it is true, so the test cannot show that MS fits better.

# %% tags=["remove-input"]
if weekly.paper:
    verdicts.compare(page, cells.residuals(weekly), "Table 5, ours and the paper's.", fold=True)
    if fits["Maximum"].idxmin() == "MS":
        page.say("By its likelihood, MS is the worst of the three on the paper's own sample.")
else:
    page.say(verdicts.NO_COMPARISON)

# %% [markdown]
# ## What to remember
#
# - A residual that is divided by a volatility estimated in hindsight has tails that are too thin,
#   even if the model is true. Judge a model by what it predicted.
# - Put a hidden variance on a grid, and the Hamilton filter gives its likelihood: average the
#   densities, apply Bayes' rule, and move on a week.
# - The grid must be wide enough for the long-run range of the hidden state, and about as fine as
#   one week's move.
# - A larger model always fits at least as well as one that it contains. AIC and BIC charge for the
#   difference, and need not agree.
#
# ## Further reading
#
# - {cite:t}`kitagawa1987` is the source of filtering on a grid, for any model with a hidden state
#   of few dimensions.
# - {cite:t}`kim1998` compute the likelihood of SV by simulation, and compare it with that of GARCH.
# - {cite:t}`diebold1998` show how to check a whole predicted distribution, as the third exercise
#   does.
#
# ## Exercises

# %% [markdown]
# ```{exercise}
# :label: vo-checks-1
#
# Simulate SV at its posterior mean, and estimate it again. Find the kurtosis of the residuals when
# they are divided by the estimated volatility, and when they are divided by the true one.
#
# ```

# %% [markdown]
# ```{solution-start} vo-checks-1
# :class: dropdown
# ```
#
# The model is true by construction. The second figure differs from 3 only by chance, and whatever
# the first falls short of the second comes from the method.

# %%
path = vk.simulate("SV", sv.params, len(weekly_returns), seed=random_seed)
again = vk.sample(
    path["returns"], "SV", draws=n_draws, warmup=n_warmup, seed=random_seed, cache=True
)
with_truth = again.residuals / np.sqrt(path["variance"].iloc[1:])
print(f"estimated volatility: {vk.describe(again.std_residuals)['kurtosis']:.2f}")
print(f"true volatility:      {vk.describe(with_truth)['kurtosis']:.2f}")

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: vo-checks-2
#
# How does GARCH compare? Fit GARCH-N and GARCH-t to the same weeks, with `mean="ar1"` for an AR(1)
# mean, and compare their log-likelihoods with that of SV.
#
# ```

# %% [markdown]
# ```{solution-start} vo-checks-2
# :class: dropdown
# ```
#
# Likelihoods can be compared only on the same observations. This part's models leave the first
# return out, so we do too. An average of Normal densities has fat tails, so SV has them built in.
# That makes GARCH-t the fair rival.

# %%
print(f"SV: log-likelihood {by_volkit['SV']:.1f}, with 5 parameters")
for model in ["GARCH-N", "GARCH-t"]:
    fit = vk.fit(weekly_returns.iloc[1:], model, mean="ar1")
    print(f"{model}: log-likelihood {fit.loglik:.1f}, with {len(fit.params)} parameters")

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: vo-checks-3
#
# Build residuals for SV that use no hindsight. From `predicted`, find the probability that the
# model gave, before each week, to a shock below the one that came. Turn each into the standard
# Normal value that has that probability below it, and test those values.
#
# ```

# %% [markdown]
# ```{solution-start} vo-checks-3
# :class: dropdown
# ```
#
# In state $i$ the chance of a lower shock is $\Phi(\varepsilon_t\, e^{-h^{(i)}/2})$, where $\Phi$
# is the Normal distribution function. Average it with the weights $\pi_t(i)$. If the model is
# right, the result is uniform between 0 and 1: the shock falls in the lowest tenth of its predicted
# distribution one week in ten. Applying $\Phi^{-1}$ then gives a standard Normal. This time a true
# model has a kurtosis of 3, so a rejection means something. Look at the skewness too, since SV has
# no way of producing any.

# %%
in_each_state = stats.norm.cdf(sv_shocks.to_numpy()[:, None] / np.exp(sv_grid / 2))
scores = stats.norm.ppf((predicted * in_each_state).sum(axis=1))
print(vk.describe(scores)[["std", "skewness", "kurtosis"]].round(2).to_dict())
print(f"Jarque-Bera p-value: {stats.jarque_bera(scores).pvalue:.2g}")

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: vo-checks-4
#
# How coarse may the grid be? Compute the log-likelihood of SV with the points $4\sigma$, $2\sigma$,
# $\sigma$ and $\sigma/2$ apart.
#
# ```

# %% [markdown]
# ```{solution-start} vo-checks-4
# :class: dropdown
# ```
#
# On the coarsest grid the drift can hardly leave its point, so we are scoring another model. Once
# the step is down to about $\sigma$, halving it changes next to nothing. This is the way to check
# any grid: refine it until the answer stops moving.

# %%
mu, phi, sigma = best["SV"][["mu", "phi", "sigma"]]
for multiple in [4, 2, 1, 0.5]:
    points, matrix, first = drift_chain(phi, sigma, step=multiple * sigma)
    total = grid_filter(sv_shocks, mu + points, matrix, first)[0].sum()
    print(f"step {multiple:3} σ, {len(points):3} points: {total:.3f}")

# %% [markdown]
# ```{solution-end}
# ```
