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
# # GARCH by hand
#
# Oil fell by 6% today. You have sold futures against next quarter's output, and must decide tonight
# how much cash to keep ready for the month ahead. The average volatility of the last ten years is a
# poor guide, because [wild days come in runs](../herrera/data.ipynb). But by how much should one
# wild day raise your estimate, and for how long?
#
# The GARCH model answers both questions with three numbers. We build it, estimate it in a few lines
# of NumPy, and check every step against volkit.
#
# **Goals.** You can explain why a likelihood of dependent days is still a product. You can write
# the GARCH(1,1) likelihood, maximize it, and forecast from it. You know which choices make two
# programs disagree.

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
from scipy import optimize, stats

import volkit as vk

# %% tags=["hide-input"]
import pandas as pd

from volkit.report import Page, Table, live
from volkit.report.sample import paper_sample

page = Page(globals())
sample = paper_sample(page.settings, "2003-07-01", "2012-12-31")
returns, random_seed = sample.returns.tail(2500), page.settings.seed

# %% tags=["remove-input"]
cut = "The last 2,500 are used." if len(returns) < len(sample.returns) else ""
page.data_box(page.describe(sample), cut, notes=sample.notes)

# %% [markdown]
# `returns` is a pandas Series of daily [log returns](prices.ipynb) in percent, so variances are in
# squared percent. `random_seed` fixes the draws of the last exercise.
#
# ## A variance for each day
#
# Write the return as a constant mean plus a shock, $r_t = \mu + \varepsilon_t$. We can ask two
# different questions about the shock's variance. What is it on a day picked at random, about which
# we know nothing? That is the *unconditional variance*, which the sample variance estimates. And
# what is it tomorrow, given all the returns that we have seen up to tonight? That is the
# *conditional variance*. The first is like the climate, and the second like the weather forecast.
#
# We write $h_t$ for the conditional variance of day $t$, as seen on the evening before. The shock
# is then
#
# $$
# \varepsilon_t = \sqrt{h_t}\; z_t ,
# $$
#
# where the $z_t$ are independent, with mean 0 and variance 1. We call $z_t$ the *standardized
# error*, and in this chapter it is Normal. It is like the $z_t$ of the last chapter, except that
# each day is now divided by its own standard deviation. The past sets the scale $\sqrt{h_t}$, and
# chance supplies $z_t$. Since $z_t$ is as likely to be negative as positive, the direction of the
# return stays unpredictable, however well we know its scale.
#
# ## The recursion
#
# How should $h_t$ follow the past? We could average the last 63 squared shocks, much as we did in
# the first chapter. But that gives a shock from three months ago the same weight as today's, and
# then drops it overnight. It is more natural to keep a running estimate, and to revise it a little
# each evening.
#
# In the *GARCH* model of {cite:t}`bollerslev1986`, tomorrow's variance mixes a constant, today's
# squared shock and today's variance:
#
# $$
# h_{t+1} = \omega + \alpha\,\varepsilon_t^2 + \beta\,h_t .
# $$
#
# $\alpha$ says how sharply the variance answers news, and $\beta$ how much of the old estimate is
# kept. The constant $\omega$ stops it from sinking to zero in a quiet spell. We require
# $\omega > 0$, $\alpha \ge 0$ and $\beta \ge 0$, so that the variance is always positive. A rule
# like this, which gets each value from the one before, is a *recursion*.
#
# The name stands for generalized autoregressive conditional heteroskedasticity. It generalizes the
# ARCH model of {cite:t}`engle1982`, which has past squared shocks but no $\beta$. With one lag of
# each term it is called GARCH(1,1), the only kind that we need.
#
# Try $\omega = 0.2$, $\alpha = 0.05$ and $\beta = 0.9$, starting from a variance of 4, which is a
# volatility of 2% a day. Today's shock is −6, so tomorrow's variance is
#
# $$
# 0.2 + 0.05 \times 36 + 0.9 \times 4 = 5.6 .
# $$
#
# If the next two shocks are 0 and 2, the days go like this.
#
# | Day | Variance | Shock | Next variance |
# |--:|--:|--:|--:|
# | 1 | 4.00 | −6 | 5.60 |
# | 2 | 5.60 | 0 | 5.24 |
# | 3 | 5.24 | 2 | 5.12 |
#
# The variance jumps at once and comes down slowly. A shock of +6 would have done just the same. To
# see how long the memory is, substitute the recursion into itself, as we did for the
# [AR(1)](autocorrelation.ipynb):
#
# $$
# \begin{aligned}
# h_{t+1} = {}& \frac{\omega}{1 - \beta} + \alpha\,\varepsilon_t^2 \\
# &+ \alpha\beta\,\varepsilon_{t-1}^2 + \alpha\beta^2 \varepsilon_{t-2}^2 + \cdots
# \end{aligned}
# $$
#
# So GARCH does average past squared shocks, with weights that fade by the factor $\beta$ each day.
# A real sample has no endless past, so the recursion needs a first value. The sample variance will
# do.


# %%
def variances(shocks, omega, alpha, beta):
    """One for each day of the sample, and one for the day after."""
    h = [np.var(shocks)]
    for shock in shocks.tolist():
        h.append(omega + alpha * shock**2 + beta * h[-1])
    return np.array(h)


# %% [markdown]
# ## The likelihood of dependent days
#
# Maximum likelihood chooses the parameters under which the sample that we saw has the highest
# density. For independent observations, that joint density is the product of the separate ones. Our
# days are not independent: that is the whole point of the model. May we still multiply?
#
# We may, if we multiply the right things. Think of drawing two cards from a pack. The chance of two
# aces is 4/52 for the first, times 3/51 for the second *given the first*. The draws are dependent,
# and yet the answer is a product. Densities obey the same rule. With $f$ for a density and a bar
# for "given",
#
# $$
# f(r_1, r_2) = f(r_1)\, f(r_2 \mid r_1).
# $$
#
# This assumes nothing. It is the definition of a conditional density, rearranged. For three days,
# treat the first two as one block and apply the rule twice:
#
# $$
# \begin{aligned}
# &f(r_1, r_2, r_3) \\
# &\quad = f(r_1, r_2)\, f(r_3 \mid r_1, r_2) \\
# &\quad = f(r_1)\, f(r_2 \mid r_1)\, f(r_3 \mid r_1, r_2).
# \end{aligned}
# $$
#
# Carry on in this way to day $T$. The joint density of any time series is a product with one factor
# for each day, the density of that day given all the days before it:
#
# $$
# \prod_{t=1}^{T} f(r_t \mid r_1, \dots, r_{t-1}).
# $$
#
# In general these factors are hard to find. GARCH is built so that they are easy. Given the earlier
# returns and a trial value of the parameters, the recursion gives $h_t$ exactly, with nothing
# random left in it. The only unknown in $r_t = \mu + \sqrt{h_t}\, z_t$ is then $z_t$. So, given the
# past, $r_t$ is Normal with mean $\mu$ and variance $h_t$, and the day's factor is
#
# $$
# \frac{1}{\sqrt{2\pi h_t}} \exp\left(-\frac{\varepsilon_t^2}{2 h_t}\right).
# $$
#
# The dependence has not gone away. It is all inside $h_t$. Taking logarithms turns the product into
# a sum, the *log-likelihood*:
#
# $$
# \ell = -\frac12 \sum_{t=1}^{T} \left( \log 2\pi + \log h_t + \frac{\varepsilon_t^2}{h_t} \right).
# $$
#
# The last two terms pull against each other. The logarithm charges for a large $h_t$, and the ratio
# charges for a small one when a large shock arrives. For a shock of 2, they add up to 4.00 if $h_t$
# is 1, to 2.39 if it is 4, and to 3.02 if it is 16. The charge is least when the variance equals
# the squared shock. So $\ell$ is a mark for $T$ forecasts of the variance, each made one day ahead,
# and we want the parameters that earn the best mark.


# %%
def loglik(params, r):
    """`params` holds mu, omega, alpha and beta."""
    shocks = r - params[0]
    h = variances(shocks, *params[1:])[:-1]  # the day after has no return yet
    return -0.5 * np.sum(np.log(2 * np.pi * h) + shocks**2 / h)


# %% [markdown]
# ## Finding the maximum
#
# No formula gives the maximum, so the computer searches for it. It starts from a guess, finds which
# way is uphill, takes a step, and repeats until it gains no more. SciPy's routines go downhill, so
# we hand them $-\ell$, divided by the number of days to keep the numbers moderate. `x0` is our
# guess, and the bounds keep the variance positive. We also keep $\alpha + \beta$ below 1, for a
# reason that the forecast will make clear. SciPy takes that rule as a function that must not go
# negative, which it calls `"ineq"`.

# %%
r = returns.to_numpy()
found = optimize.minimize(
    lambda params: -loglik(params, r) / len(r),
    x0=[0, 0.05 * r.var(), 0.05, 0.9],
    method="SLSQP",  # a method that accepts bounds and constraints
    bounds=[(None, None), (1e-6 * r.var(), None), (0, 1), (0, 1)],
    constraints={"type": "ineq", "fun": lambda params: 0.9999 - params[2] - params[3]},
    tol=1e-12,
)
mu, omega, alpha, beta = found.x
h = variances(r - mu, omega, alpha, beta)

# %% [markdown]
# Two things can be wrong with a program like this: the likelihood, and the search. To test the
# first alone, ask volkit for the likelihood at *our* parameters, with `vk.evaluate`. To test the
# second, let `vk.fit` search for its own. The model's name is `"GARCH-N"`, with N for Normal.

# %%
ours = {"mu": mu, "omega": omega, "alpha": alpha, "beta": beta}
at_ours = vk.evaluate(returns, "GARCH-N", ours)
assert np.allclose(at_ours.variance, h[:-1])
assert np.isclose(at_ours.loglik, loglik(found.x, r))

fit = vk.fit(returns, "GARCH-N")

# %% tags=["remove-input"]
both = pd.DataFrame(
    [[*found.x, at_ours.loglik], [*fit.params, fit.loglik]],
    index=["By hand", "volkit"],
    columns=["μ", "ω", "α", "β", "Log-likelihood"],
)
page.table(Table.of(both, 4), "GARCH(1,1) with Normal errors, estimated twice.")
gap = fit.loglik - at_ours.loglik
gain = at_ours.loglik - stats.norm.logpdf(r, r.mean(), r.std()).sum()
page.say(
    "The two programs give the same likelihood at the same parameters, "
    + (
        "and their searches end within 0.001 of each other in log-likelihood."
        if abs(gap) < 1e-3
        else f"""but their searches end {abs(gap):.3f} apart in log-likelihood, and the higher one
        is the better. A search can stop early, or on a lesser peak, or at a bound that the two
        programs set differently. That is why volkit tries several starting points."""
    )
    + f""" By our estimates, tomorrow's variance takes {alpha:.1%} of today's squared shock and
    keeps {beta:.1%} of today's variance.""",
    f"""A log-likelihood means little by itself, since it depends on the units and on the number of
    days. Differences are what count. Ours is {abs(gain):,.1f} {"above" if gain >= 0 else "below"}
    that of a constant variance, where two useless parameters would gain only a point or so.""",
)

# %% [markdown]
# The estimates give us a variance for every day. If they are right, about 95% of the returns should
# lie within two conditional standard deviations of the mean.

# %%
margin = 2 * np.sqrt(h[:-1])

figure, axis = plt.subplots()
axis.plot(returns, color="grey", linewidth=0.4, label="Return")
axis.plot(returns.index, mu + margin, color="C0", label="Two standard deviations")
axis.plot(returns.index, mu - margin, color="C0")
axis.set_ylabel("Return, %")
figure.legend(loc="outside upper center", ncols=2)
plt.show()

# %% tags=["remove-input"]
page.caption(
    "Daily returns, and a band that depends only on the parameters and on earlier days.",
    alt="Daily returns inside a band that widens after large returns and then narrows.",
)
page.say(
    f"""The band reaches {margin.min():.1f}% on either side of the mean at its narrowest, and
    {margin.max():.1f}% at its widest. In all, {np.mean(np.abs(r - mu) > margin):.1%} of the returns
    fall outside it, where the model expects 4.6%. Notice the timing: the band jumps only on
    the day *after* a large move. GARCH does not foresee the first shock of a crisis. What it
    foresees is that more will follow."""
)

# %% [markdown]
# ### Try it yourself
#
# In the next figure, you do the searching. The sliders set $\alpha$ and $\beta$, and $\omega$
# follows them so that the variance keeps the sample variance as its usual level. The figure shows
# the volatility that results, and how far the log-likelihood falls short of its maximum.
#
# Set $\alpha$ to zero, and the path is flat, since no news gets in. Make $\alpha$ large and $\beta$
# small, and the path leaps at every shock and forgets it within days. With a small $\alpha$ and a
# large $\beta$ it is smooth, and slow to come down. Then get as near to the maximum as you can.
# From there, raise $\alpha$ a little, and see how much of the lost likelihood you win back by
# lowering $\beta$. Where one parameter can make up for another, the data say more about their sum
# than about either.

# %% tags=["remove-input"]
page.live(
    live.variance_path(fit),
    """The volatility that α and β give, over the size of each day's shock. Since ω is tied to the
    sample variance here, the likelihood can stay a little short of its maximum.""",
    alt="A line of volatility that rises after each cluster of large shocks and then decays.",
)

# %% [markdown]
# ## The forecast
#
# On the evening of the last day, $T$, the recursion gives $h_{T+1}$ exactly. The day after that is
# harder, because $h_{T+2}$ depends on tomorrow's squared shock, which we have not seen. But we know
# what to expect of it. The expected square of a shock is its variance, so we put $h_{T+1}$ in its
# place. With a hat for a forecast,
#
# $$
# \begin{aligned}
# \hat h_{T+2} &= \omega + \alpha\, h_{T+1} + \beta\, h_{T+1} \\
# &= \omega + (\alpha + \beta)\, h_{T+1}.
# \end{aligned}
# $$
#
# The same step leads from each later day to the next. Is there a level $\bar h$ at which the
# forecast would stay put? It must satisfy $\bar h = \omega + (\alpha + \beta)\,\bar h$, so
#
# $$
# \bar h = \frac{\omega}{1 - \alpha - \beta}.
# $$
#
# This is the *long-run variance*, the model's unconditional variance. It exists only if
# $\alpha + \beta < 1$, which explains our constraint. Subtract the equation for $\bar h$ from the
# one for the forecast, and $\omega$ cancels: each day, the gap from $\bar h$ is multiplied by
# $\alpha + \beta$. So $k$ days ahead,
#
# $$
# \hat h_{T+k} = \bar h + (\alpha + \beta)^{k-1} (h_{T+1} - \bar h).
# $$
#
# This is the forecast of an AR(1), with a persistence of $\alpha + \beta$. The power is $k-1$
# because we start from tomorrow's variance, which is known. Why is the persistence not $\beta$
# alone? Because a high variance is passed on in two ways. A share $\beta$ is kept directly, and a
# share $\alpha$ comes back through the large shocks that it is likely to produce. In our example
# the persistence is 0.95 and $\bar h$ is 4, so the jump to 5.6 has a half-life of about 14 days.
#
# You asked about a whole month. The number of days that a forecast covers is its *horizon*. A
# month's return is the sum of its days' returns, and in this model they are uncorrelated, so the
# month's variance is the sum of the daily forecasts. Add the variances first, and take the square
# root last.

# %%
long_run = omega / (1 - alpha - beta)


def forecast(tomorrow, horizon):
    """The variance of each day ahead, given that of the first."""
    return long_run + (alpha + beta) ** np.arange(horizon) * (tomorrow - long_run)


ahead = forecast(h[-1], 21)
assert np.allclose(ahead, at_ours.forecast(21))
print(f"Standard deviation of the next 21 days' return: {np.sqrt(ahead.sum()):.1f}%")

# %% [markdown]
# That figure belongs to one evening. To see the model's range, we also forecast from the wildest
# and from the calmest evening of the sample, and annualize each day's variance.

# %%
origins = {"Wildest day": h.max(), "Last day": h[-1], "Calmest day": h.min()}

figure, axis = plt.subplots()
for (label, tomorrow), style in zip(origins.items(), ["--", "-", "-."], strict=True):
    path = np.sqrt(252 * forecast(tomorrow, 126))
    axis.plot(np.arange(1, 127), path, style, label=label)
axis.set(xlabel="Days ahead", ylabel="Volatility, % a year")
axis.legend()
plt.show()

# %% tags=["remove-input"]
page.caption(
    "Forecasts of each day's volatility for half a year, from three starting points.",
    alt="Three forecasts that start at different volatilities and head for one common level.",
)
wild_month, calm_month = (np.sqrt(forecast(first, 21).sum()) for first in (h.max(), h.min()))
page.say(
    (
        f"""All three lines head for the long-run volatility, {np.sqrt(252 * long_run):.0f}% a year.
        A share α + β = {alpha + beta:.3f} of the gap in variance is still there the next day. The
        further ahead we look, the less it matters where we began."""
        if alpha + beta < 0.998
        else f"""The persistence, α + β = {alpha + beta:.4f}, is so near 1 that the lines hardly
        approach each other. The long-run variance is then one small number divided by another, and
        should not be trusted."""
    )
    + f""" For your month, the standard deviation would be {wild_month:.1f}% from the wildest day
    and {calm_month:.1f}% from the calmest. A constant variance would have said
    {np.sqrt(21 * r.var()):.1f}% on both."""
)

# %% [markdown]
# ## When two programs disagree
#
# Give the same returns to two packages, and you will often get two slightly different answers.
# Before you suspect a bug, check three things. The first is the starting variance, which the model
# leaves open, and which the second exercise changes. The second is the units: with returns in
# decimals, $\mu$ is 100 times smaller and $\omega$ 10,000 times smaller, while $\alpha$ and $\beta$
# stay the same. The third is the search, which may have other bounds or stop sooner. Evaluating
# both likelihoods at the same parameters, as we did, separates the search from the rest.
#
# ## What to remember
#
# - The conditional variance is tomorrow's variance given the past. GARCH updates it each day from
#   the latest squared shock.
# - Any joint density is a product of conditional ones. GARCH makes each of them easy to compute, so
#   the log-likelihood is a sum over days.
# - Forecasts move towards the long-run variance, with persistence $\alpha + \beta$.
# - The variance over a horizon is the sum of the daily forecasts.
#
# ## Further reading
#
# - {cite:t}`engle2001` is a gentle introduction, with a worked example.
# - {cite:t}`bollerslev1986` introduced the model, and derives its variance and kurtosis.
# - {cite:t}`francq2019` gives the theory in full: when the model is stationary, and why its
#   estimates converge.
#
# ## Exercises

# %% [markdown]
# ```{exercise}
# :label: basics-garch-by-hand-1
#
# After how many days has half of a rise in the variance worn off? Derive it, then compute it.
#
# ```

# %% [markdown]
# ```{solution-start} basics-garch-by-hand-1
# :class: dropdown
# ```
#
# The distance from $\bar h$ shrinks by the factor $\alpha + \beta$ each day. It is halved when
# $(\alpha + \beta)^k = 1/2$, so $k = \log 0.5 / \log(\alpha + \beta)$.

# %%
print(f"Half-life: {np.log(0.5) / np.log(alpha + beta):.0f} days")

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: basics-garch-by-hand-2
#
# Start the recursion from the mean of the first 20 squared shocks. How much do the log-likelihood
# and the last variance change?
#
# ```

# %% [markdown]
# ```{solution-start} basics-garch-by-hand-2
# :class: dropdown
# ```
#
# The first value's weight in $h_t$ is $\beta^{t-1}$, so we can correct the path without running the
# recursion again. The start matters for the likelihood, which counts the early days. Unless $\beta$
# is very near 1, it does not matter for the forecast. This is a common reason why two packages
# print different log-likelihoods.

# %%
first_variance = np.mean((r[:20] - mu) ** 2)
other = h + beta ** np.arange(len(h)) * (first_variance - h[0])
change = stats.norm.logpdf(r, mu, np.sqrt(other[:-1])).sum() - loglik(found.x, r)
print(f"The log-likelihood moves by {change:+.3f}")
print(f"The last variance moves by {other[-1] - h[-1]:+.6f}")

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: basics-garch-by-hand-3
#
# Nothing in the factorization needed a Normal density. Replace it by Student's t with $\nu = 6$
# degrees of freedom, at the same parameters. This is the distribution of the t test, bell-shaped
# but with fatter tails, and [a later chapter](../herrera/models.ipynb) says more about it. Its
# variance is $\nu/(\nu-2)$, so choose the `scale` of `stats.t.logpdf` to make each day's variance
# $h_t$. Check your likelihood against `vk.evaluate`, where the model is `"GARCH-t"` and the new
# parameter is `"nu"`.
#
# ```

# %% [markdown]
# ```{solution-start} basics-garch-by-hand-3
# :class: dropdown
# ```
#
# A t variable has variance $\nu / (\nu - 2)$, so its scale must be $\sqrt{h_t (\nu - 2) / \nu}$ if
# $h_t$ is to remain the variance.

# %%
by_hand = stats.t.logpdf(r - mu, 6, scale=np.sqrt(h[:-1] * 4 / 6)).sum()
library = vk.evaluate(returns, "GARCH-t", {**ours, "nu": 6}).loglik
assert np.isclose(by_hand, library)
print(f"By hand {by_hand:.3f}, volkit {library:.3f}, Normal {at_ours.loglik:.3f}")

# %% [markdown]
# If the t has the higher likelihood, the tails are fatter than the changing variance alone can
# explain.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: basics-garch-by-hand-4
#
# Simulate 100,000 days of GARCH with Normal errors, $\omega = 0.2$, $\alpha = 0.1$ and
# $\beta = 0.85$. Does it show the patterns of the previous chapter: fat tails, uncorrelated shocks,
# and correlated squares?
#
# ```

# %% [markdown]
# ```{solution-start} basics-garch-by-hand-4
# :class: dropdown
# ```
#
# Each day, scale a Normal draw by the current standard deviation, and then update the variance.
# Start at the long-run variance, which is 4.

# %%
variance, history = 4.0, []
for z in np.random.default_rng(random_seed).standard_normal(100_000).tolist():
    history.append(variance**0.5 * z)
    variance = 0.2 + 0.1 * history[-1] ** 2 + 0.85 * variance

e = np.array(history)
print(f"Variance {e.var():.2f}, kurtosis {np.mean(e**4) / e.var() ** 2:.2f}")
for label, x in [("shocks", e), ("squares", e**2)]:
    print(f"First autocorrelation of the {label}: {np.corrcoef(x[1:], x[:-1])[0, 1]:.3f}")

# %% [markdown]
# It shows all three. Every day is Normal given its past, but the days have different variances, and
# their mixture has a kurtosis above 3.
#
# ```{solution-end}
# ```
