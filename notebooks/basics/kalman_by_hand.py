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
# # The Kalman filter by hand
#
# An oil minister makes a threat, and for a week the price hardly moves. Has the risk stayed the
# same? GARCH must say that it has fallen, because it raises the variance only after a large return.
# Someone who has oil to hedge may feel otherwise: the market can become more dangerous before the
# price shows it.
#
# To allow for that, we give the variance a shock of its own. The cost is that we can no longer
# calculate the variance, even afterwards. We can only estimate it from noisy evidence, and revise
# the estimate every week. The Kalman filter is the rule for making that revision, and it turns out
# to be a regression.
#
# **Goals.** You can write a model of volatility in state-space form, derive the Kalman filter, and
# program it with its likelihood and its smoother. You can say what is lost by treating the noise as
# Normal.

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
from scipy import optimize
from statsmodels.tsa.statespace.sarimax import SARIMAX

import volkit as vk

# %% tags=["hide-input"]
from volkit.papers.vo import tables
from volkit.papers.vo.design import Weekly
from volkit.report import Page, Table, figures

page = Page(globals())
weekly = Weekly(page.settings)
weekly_returns = weekly.returns

# %% tags=["remove-input"]
tables.data_box(page, weekly)

# %% [markdown]
# `weekly_returns` is the pandas Series of [the last chapter](../vo/weekly.ipynb): 52 times the
# weekly percent return, so that 260 means 5%. As there, we regress each return on the one before,
# and keep the residuals. They are the shocks $\varepsilon_t$ whose variance we want.

# %%
slope, constant = np.polyfit(weekly_returns.iloc[:-1], weekly_returns.iloc[1:], 1)
shocks = (weekly_returns - constant - slope * weekly_returns.shift()).dropna()

# %% [markdown]
# ## A variance with its own shock
#
# From here to the end of this part, $h_t$ is the *logarithm* of the variance, as in
# {cite:t}`vo2009`. The variance is $e^{h_t}$, which is positive whatever $h_t$ does, and the
# volatility is $e^{h_t/2}$. An $h_t$ of 10 means a volatility of $e^5 = 148$, or 2.9% a week.
#
# In the *stochastic volatility* (SV) model, the log variance follows an
# [AR(1)](../basics/autocorrelation.ipynb):
#
# $$
# \begin{aligned}
# \varepsilon_t &= e^{h_t/2}\, u_t, \\
# h_t &= \mu + \phi\,(h_{t-1} - \mu) + \sigma\, \eta_t .
# \end{aligned}
# $$
#
# Here $\mu$ is the mean of $h_t$, $\phi$ is its persistence, and $\sigma$ is the size of its
# shocks. The errors $u_t$ and $\eta_t$ are independent standard Normals.
#
# Compare [GARCH](../basics/garch_by_hand.ipynb). There, each week brings one random number, and we
# see it in the return. Given the parameters, a loop recovers every variance exactly. Here each week
# brings two random numbers, and we still see only one return. A large return may be a high variance
# with an ordinary $u_t$, or an ordinary variance with a large $u_t$, and no loop can tell which.
#
# A quantity like $h_t$, which drives the data but is never observed, is a *latent state*. We have
# met one before: the regime in the [Hamilton filter](../basics/filter_by_hand.ipynb). There we
# carried a probability for each of two regimes. Now the state can be any number, so we must carry a
# whole distribution. If that distribution is Normal, two numbers describe it, a mean and a
# variance.
#
# ## A noisy reading of the state
#
# The state multiplies the error, which is awkward. Square the shock and take logs, and the product
# becomes a sum:
#
# $$
# \log \varepsilon_t^2 = h_t + \log u_t^2 .
# $$
#
# The last term has a known distribution, with no parameters. Its mean is $-1.27$ and its variance
# is $\pi^2/2 = 4.93$. Add 1.27 to both sides, so that the noise has mean zero, and call the result
# the week's *reading*, $y_t = \log \varepsilon_t^2 + 1.27$. Then
#
# $$
# \begin{aligned}
# y_t &= h_t + \xi_t, \\
# h_t &= \mu + \phi\,(h_{t-1} - \mu) + \sigma\, \eta_t ,
# \end{aligned}
# $$
#
# where the noise $\xi_t$ has variance $R = 4.93$. This is a *state-space model*: one equation says
# how the state is measured, and another says how it moves. Both are linear.
#
# The instrument is a poor one. The noise has a standard deviation of 2.2, so an error of ordinary
# size puts the variance out by a factor of $e^{2.2} = 9$. One reading tells us little. But the
# state moves slowly, so many readings measure nearly the same thing, and we can pool them.
#
# For now we pretend that $\xi_t$ is Normal, and later we count the cost.

# %%
NOISE = np.pi**2 / 2  # the variance of log u²
readings = np.log(shocks**2) + 1.2704

# %% [markdown]
# ## One week, in two steps
#
# ### Update
#
# Suppose that, from the earlier weeks, we believe $h_t$ to be Normal with mean 10 and variance
# 0.55. This week's reading is 13. What should we believe now?
#
# Ask what a regression of the state on the reading would say. Its slope is their covariance over
# the variance of the reading. The reading is the state plus independent noise. So the covariance is
# the state's own variance, 0.55, and the reading's variance is $0.55 + 4.93 = 5.48$. The slope is
# $0.55/5.48 = 0.10$.
#
# We expected a reading of 10 and got 3 more. The regression moves our estimate by a tenth of that
# surprise, to 10.3. It also explains a tenth of the state's variance, which leaves 0.495. When two
# variables are jointly Normal, the regression is the whole answer: given the reading, the state is
# Normal with just this mean and variance. Bayes' rule would give the same.
#
# Now in symbols. Let $a_t$ and $A_t$ be the *predicted* mean and variance of $h_t$, given the
# readings before week $t$. The surprise $v_t$, its variance $F_t$ and the slope $g_t$ are
#
# $$
# \begin{aligned}
# v_t &= y_t - a_t, \\
# F_t &= A_t + R, \\
# g_t &= A_t / F_t .
# \end{aligned}
# $$
#
# The slope is called the *Kalman gain*. It is near 1 if we know little and the instrument is good,
# and near 0 if the reverse is true. The *filtered* mean and variance, which include week $t$, are
#
# $$
# \begin{aligned}
# b_t &= a_t + g_t\, v_t, \\
# B_t &= (1 - g_t)\, A_t .
# \end{aligned}
# $$
#
# There is a second way to read this. Call one over a variance a *precision*. A little algebra gives
# $1/B_t = 1/A_t + 1/R$, so the precisions of the prediction and of the reading add. And $b_t$ is
# the average of the two, each weighted by its precision. In our example the prediction is nine
# times as precise as the reading, and gets nine tenths of the weight.
#
# ### Predict
#
# A week passes, and the state takes a step of its AR(1). Its mean is pulled towards $\mu$. Its
# variance is scaled by $\phi^2$, and the new shock adds $\sigma^2$:
#
# $$
# \begin{aligned}
# a_{t+1} &= \mu + \phi\,(b_t - \mu), \\
# A_{t+1} &= \phi^2 B_t + \sigma^2 .
# \end{aligned}
# $$
#
# With $\mu = 10$, $\phi = 0.9$ and $\sigma = 0.4$, our 10.3 becomes 10.27, and the variance of
# 0.495 grows to 0.56. Each reading removes some doubt, and each week that passes restores some.
#
# We again have a Normal belief about a state whose reading is still to come, so we can repeat the
# two steps. That is the *Kalman filter* {cite:p}`kalman1960`. In the first week there are no
# earlier readings, and we start from the long-run mean and variance of the AR(1), $\mu$ and
# $\sigma^2/(1 - \phi^2)$.
#
# ## The filter and its likelihood
#
# As with GARCH, the likelihood is the product of each week's density given the weeks before. The
# filter has already found that density: given the past, $y_t$ is Normal with mean $a_t$ and
# variance $F_t$. So
#
# $$
# \ell = -\frac12 \sum_t \Big( \log (2\pi F_t) + \frac{v_t^2}{F_t} \Big).
# $$
#
# The unseen states do not appear in it. The filter has averaged over all the paths that they might
# have taken.


# %%
def kalman(y, mu, phi, sigma):
    """The log-likelihood, and each week's predicted and filtered moments."""
    a, A, rows = mu, sigma**2 / (1 - phi**2), []
    for reading in y.tolist():
        gain = A / (A + NOISE)
        b, B = a + gain * (reading - a), (1 - gain) * A  # update
        rows.append((a, A, b, B))
        a, A = mu + phi * (b - mu), phi**2 * B + sigma**2  # predict
    a, A, b, B = np.transpose(rows)
    v, F = np.asarray(y) - a, A + NOISE
    return -0.5 * np.sum(np.log(2 * np.pi * F) + v**2 / F), a, A, b, B


# %% [markdown]
# We hand the log-likelihood to an optimizer, with bounds that keep the state stationary. The noise
# is not really Normal, so this is a [quasi-likelihood](../basics/standard_errors.ipynb). It rests
# on the right means and variances, and so its maximum still approaches the true parameters as the
# sample grows {cite:p}`harvey1994`.

# %%
found = optimize.minimize(
    lambda guess: -kalman(readings, *guess.tolist())[0],
    [readings.mean(), 0.9, 0.3],
    bounds=[(None, None), (0, 0.995), (0.02, 2)],
)
mu, phi, sigma = found.x.tolist()
loglik, a, A, b, B = kalman(readings, mu, phi, sigma)
print(f"mu {mu:.2f}, phi {phi:.3f}, sigma {sigma:.3f}")

# %% tags=["remove-input"]
last_gain = A[-1] / (A[-1] + NOISE)
page.say(
    f"""At these estimates the gain settles at {last_gain:.3f}. Of each week's surprise, the filter
    takes {last_gain:.1%} as news about the variance, and dismisses the rest as noise."""
    + """ The search ended on a bound for φ or σ, a sign that these readings say too little to fix
    the parameters."""
    * (not (0.001 < phi < 0.9949 and 0.0201 < sigma < 1.99))
)

# %% [markdown]
# ## Looking back
#
# The filter uses only the past, as a forecaster must. A historian may use later weeks too. If the
# next ten readings are all high, the variance had probably begun to rise already. The *Kalman
# smoother* finds the mean $c_t$ and the variance $C_t$ of each state given the whole sample.
#
# It is one more regression. Imagine that someone told us next week's state, $h_{t+1}$. Later
# readings could then add nothing, since they bear on $h_t$ only through $h_{t+1}$. Given the
# readings up to week $t$, the two states have covariance $\phi B_t$, and $h_{t+1}$ has variance
# $A_{t+1}$. So the slope of $h_t$ on $h_{t+1}$ is
#
# $$
# J_t = \phi\, B_t / A_{t+1},
# $$
#
# and we would revise $b_t$ by $J_t\,(h_{t+1} - a_{t+1})$. Nobody tells us $h_{t+1}$, so we put our
# best estimate, $c_{t+1}$, in its place. Whatever we have learnt about its variance is passed back
# in the same way, with the slope squared:
#
# $$
# \begin{aligned}
# c_t &= b_t + J_t\,(c_{t+1} - a_{t+1}), \\
# C_t &= B_t + J_t^2\,(C_{t+1} - A_{t+1}).
# \end{aligned}
# $$
#
# In the last week there is no hindsight, and smoothed equals filtered. The loop starts there and
# runs backwards.

# %%
c, C = b.copy(), B.copy()
for t in range(len(readings) - 2, -1, -1):
    J = phi * B[t] / A[t + 1]
    c[t] += J * (c[t + 1] - a[t + 1])
    C[t] += J**2 * (C[t + 1] - A[t + 1])

states = pd.DataFrame({"filtered": b, "smoothed": c}, readings.index).iloc[:300]
margin = 1.96 * np.sqrt(C[:300])
figure, axis = plt.subplots(figsize=(7, 3.8))
axis.plot(readings.iloc[:300], ".", color="grey", markersize=3, label="reading")
axis.plot(states, label=states.columns)
lower, upper = states.smoothed - margin, states.smoothed + margin
axis.fill_between(states.index, lower, upper, color="C1", alpha=0.2, linewidth=0)
axis.set_ylabel("log variance")
figure.legend(loc="outside upper center", ncols=3)
plt.show()

# %% tags=["remove-input"]
page.caption(
    f"""The first {len(states)} readings, and two estimates of the state behind them. The band is a
    95% interval around the smoothed one.""",
    alt="A wide cloud of points, with a jagged line and a smooth one running through it.",
)
middle = len(readings) // 2
page.say(
    f"""The readings scatter widely, and the two lines pick out what they have in common. The
    filtered line can move only after the evidence has come in, so it is jagged and turns late. The
    smoothed line draws on both sides. In the middle of the sample, hindsight takes the standard
    deviation of our error from {B[middle] ** 0.5:.2f} to {C[middle] ** 0.5:.2f}. The band still
    allows a volatility up to {np.exp(0.98 * C[middle] ** 0.5) - 1:.0%} above the estimate, and that
    is with the parameters taken as known."""
    + """ With a persistence as low as this estimate's, neighbouring weeks say little about each
    other, so neither line is smooth."""
    * (phi < 0.7)
)

# %% [markdown]
# ## The check
#
# statsmodels has a general Kalman filter. Our model is what it calls an AR(1) with measurement
# error, once $\mu$ is subtracted. At the same parameters, it must give the same numbers.

# %%
peer = SARIMAX(readings.to_numpy() - mu, order=(1, 0, 0), measurement_error=True)
result = peer.smooth([phi, NOISE, sigma**2], cov_type="none")
assert np.isclose(result.llf, loglik)
assert np.allclose(result.filtered_state[0] + mu, b)
assert np.allclose(result.smoothed_state[0] + mu, c)
assert np.allclose(result.smoothed_state_cov[0, 0], C, atol=1e-5)

# %% [markdown]
# It does. Notice how closely we have retraced the Hamilton filter. Only the way of storing a belief
# has changed.
#
# | | Hamilton | Kalman |
# |---|---|---|
# | The state is | one of two regimes | any number |
# | A belief is | a probability | a mean and a variance |
# | Update by | weighing two densities | a regression |
# | Predict by | the chances of staying | the AR(1) |
# | Smooth by | a backward pass | a backward pass |
#
# ## What the Normal approximation costs
#
# Our code is right, but it solves a problem that is slightly wrong. Here is the noise that we have
# been treating as Normal.

# %% tags=["remove-input"]
xi = np.linspace(-10, 7, 400)
true_density = np.exp((xi - 1.2704) / 2 - np.exp(xi - 1.2704) / 2) / np.sqrt(2 * np.pi)
shapes, (panel,) = figures.panels(height=2.8)
panel.plot(xi, true_density, label="true noise")
panel.plot(xi, np.exp(-(xi**2) / (2 * NOISE)) / np.sqrt(2 * np.pi * NOISE), "--", label="Normal")
panel.set(xlabel="reading minus log variance", ylabel="density")
panel.legend(loc="upper left")
page.figure(
    shapes,
    "The density of the noise in a reading, and the Normal with the same mean and variance.",
    alt="The true density has a long tail to the left and falls steeply on the right. The Normal "
    "is symmetric.",
)

# %% [markdown]
# The true density has a long tail on the left. A shock that happens to be close to zero has a
# hugely negative logarithm, even in a turbulent week. On the right the density falls to almost
# nothing, because a Normal $u_t$ is hardly ever above 4 in size.
#
# So a very low reading is weak evidence of a low variance, while a very high one is strong evidence
# of a high variance. Our filter multiplies both by the same gain. It is too impressed by a week in
# which the price stood still, and not impressed enough by a crash.
#
# volkit's `vk.filter_latent` makes no such approximation. It keeps a probability for each of many
# closely spaced values of $h_t$, like a Hamilton filter with many regimes, and updates them with
# the true density. We run it at our own parameters, so that the approximation is the only
# difference. It takes the regression as a mean `m` and a slope `beta`.
#
# Both filters forecast each week's variance from the weeks before. For a Normal $h_t$ the mean of
# $e^{h_t}$ is $e^{a_t + A_t/2}$, a little more than $e^{a_t}$, because the exponential stretches
# high values more than it shrinks low ones. We score the forecasts by
# [QLIKE](../basics/rolling_by_hand.ipynb), where lower is better.

# %%
params = dict(m=constant / (1 - slope), beta=slope, mu=mu, phi=phi, sigma=sigma)
exact = vk.filter_latent(weekly_returns, "SV", params)
forecasts = pd.DataFrame({"Kalman": np.exp(a + A / 2), "exact": exact.variance})
forecasts["constant"] = shocks.var()
qlike = (np.log(forecasts) + (1 / forecasts).mul(shocks**2, axis=0)).mean()
qlike.round(3).to_frame("QLIKE")

# %% tags=["remove-input"]
ours, best = qlike["constant"] - qlike["Kalman"], qlike["constant"] - qlike["exact"]
page.say(
    "Only the differences between these losses mean anything. "
    + (
        f"""The exact filter improves on a constant variance by {best:.3f}, and ours by {ours:.3f}.
        So the Normal approximation keeps {ours / best:.0%} of the improvement, and throws the rest
        away."""
        if 0 < ours < best
        else """On this sample our filter does at least as well as the exact one. The exact filter
        is best on average if the model is true, which does not make it best on every sample."""
        if ours > 0
        else """The exact filter improves on a constant variance, and ours does not. On this sample
        the Normal approximation throws away all that the model had to offer."""
        if best > 0
        else """Neither filter improves on a constant variance, so at these parameters the model
        finds nothing to forecast in this sample."""
    )
    + """ The parameters have seen the whole sample, so this is a comparison of filters, and no test
    out of sample."""
)

# %% [markdown]
# The approximation affects the estimates too. The table sets ours beside those of volkit's
# `vk.sample`, which uses the true density. It works by simulation, in a way that [the next
# chapter](../basics/metropolis_by_hand.ipynb) explains.

# %% tags=["remove-input"]
library = weekly.posterior("SV").draws[["mu", "phi", "sigma"]]
estimates = pd.DataFrame(
    [found.x, library.mean().to_numpy(), library.std().to_numpy()],
    ["Kalman filter", "volkit", "Uncertainty of volkit's"],
    ["μ", "φ", "σ"],
)
page.table(
    Table.of(estimates, {"μ": 2, "φ": 3, "σ": 3}),
    "The SV model, estimated with and without the Normal approximation.",
    note="The uncertainty is a standard deviation, to be read like a standard error.",
)
apart = (estimates.iloc[0] - estimates.iloc[1]).abs() / estimates.iloc[2]
page.say(
    f"""Measure each difference against the last row. The largest is for {apart.idxmax()}, at
    {apart.max():.1f} standard deviations. """
    + (
        "So the two methods tell much the same story here, "
        if apart.max() < 1
        else "So the choice of method matters here, "
    )
    + """and where they differ we should prefer the one that uses the true density. The Kalman
    filter is still not wasted: it turns out to be the engine inside volkit's method."""
)

# %% [markdown]
# ## What to remember
#
# - If the variance has a shock of its own, past returns do not reveal it. It is a latent state, and
#   we carry a distribution for it.
# - The log of a squared shock is the log variance plus noise. That makes SV a linear state-space
#   model.
# - The Kalman filter alternates two steps: regress the state on the new reading, then let it move
#   for a week. Its surprises give the likelihood.
# - The smoother adds hindsight. Use it to describe the past, and never to test a forecast.
# - The noise is skewed, so the Kalman filter wastes some of the evidence, and its likelihood is a
#   quasi-likelihood.
#
# ## Further reading
#
# - {cite:t}`durbin2012` is the standard book on state-space models. Its chapter 2 works through a
#   model with a single state, much like ours.
# - {cite:t}`hamilton1994`, chapter 13, derives the filter and the smoother for several states at
#   once.
# - {cite:t}`harvey1994` estimate SV by this quasi-likelihood, for several exchange rates together.
#
# ## Exercises

# %% [markdown]
# ```{exercise}
# :label: basics-kalman-by-hand-1
#
# The variances $A_t$ do not depend on the readings, and settle at a constant $A$. Find it, and the
# gain $g$. Show that the prediction is then a weighted sum of past readings, with weights that
# shrink by a fixed factor each week.
#
# ```

# %% [markdown]
# ```{solution-start} basics-kalman-by-hand-1
# :class: dropdown
# ```
#
# The update gives $B = AR/(A + R)$, and the prediction gives $A = \phi^2 B + \sigma^2$. Put the
# first into the second and multiply by $A + R$:
#
# $$
# A^2 + \big(R - \phi^2 R - \sigma^2\big) A = \sigma^2 R .
# $$
#
# Take the positive root. Joining the two steps for the mean gives
#
# $$
# \begin{aligned}
# a_{t+1} - \mu = {} & \phi g\,(y_t - \mu) \\
# & + \phi\,(1 - g)(a_t - \mu).
# \end{aligned}
# $$
#
# This has the form of GARCH, in logarithms. The newest reading has the weight $\phi g$, like
# $\alpha$, and older ones fade by the factor $\phi\,(1 - g)$, like $\beta$. The two add up to the
# persistence $\phi$.

# %%
steady = np.roots([1, NOISE * (1 - phi**2) - sigma**2, -(sigma**2) * NOISE]).max()
g = steady / (steady + NOISE)
print(f"A is {steady:.4f} by the formula, and {A[-1]:.4f} in the filter's last week")
print(f"weight of the newest reading {phi * g:.3f}, fading by {phi * (1 - g):.3f}")

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: basics-kalman-by-hand-2
#
# The smoother claims to be the regression of each state on *all* the readings. Run that regression
# directly, with matrices, for the last 100 weeks taken on their own. Why is the recursion
# preferred?
#
# ```

# %% [markdown]
# ```{solution-start} basics-kalman-by-hand-2
# :class: dropdown
# ```
#
# States that are $k$ weeks apart have the covariance $\phi^k \sigma^2 / (1 - \phi^2)$. Collect
# these in a matrix $S$. It is also the covariance of the states with the readings, and the
# readings' own covariance matrix is $S + RI$. So the regression is
# $\mu + S\,(S + RI)^{-1}(y - \mu)$.
#
# Its last element has no hindsight, and must equal the filter's. The others meet the smoother's as
# the missing earlier weeks cease to matter. Solving $n$ equations takes time in proportion to
# $n^3$, and the recursion only in proportion to $n$.

# %%
recent = readings.to_numpy()[-100:]
lags = np.abs(np.subtract.outer(np.arange(100), np.arange(100)))
S = phi**lags * sigma**2 / (1 - phi**2)
direct = mu + S @ np.linalg.solve(S + NOISE * np.eye(100), recent - mu)
assert np.isclose(direct[-1], kalman(recent, mu, phi, sigma)[3][-1])
print(f"20 weeks from the end: regression {direct[-21]:.3f}, smoother {c[-21]:.3f}")

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: basics-kalman-by-hand-3
#
# Change the shock of the last week but one to 1, and then to 0.001. In these units both mean that
# the price stood still. What does each do to the Kalman filter's estimate of volatility in the last
# week? What would the true density say?
#
# ```

# %% [markdown]
# ```{solution-start} basics-kalman-by-hand-3
# :class: dropdown
# ```
#
# The two readings differ by $\log 10^6 = 13.8$, and the filter passes on its usual share of that. A
# shock of exactly zero would send its estimate to zero. Under the true density, both shocks have a
# likelihood of very nearly $e^{-h_t/2}/\sqrt{2\pi}$, so they are the same evidence. This is why
# users of the Kalman filter often add a small constant to the squares before they take logs.

# %%
for tiny in [1, 0.001]:
    altered = readings.copy()
    altered.iloc[-2] = np.log(tiny**2) + 1.2704
    last_state = kalman(altered, mu, phi, sigma)[3][-1]
    print(f"a shock of {tiny}: volatility {np.exp(last_state / 2):.0f}")

# %% [markdown]
# ```{solution-end}
# ```
