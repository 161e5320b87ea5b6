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
# # Standard errors by hand
#
# Suppose that your GARCH model gives a burst of volatility a half-life of a month. You are about to
# pay for three months of insurance on the strength of that. Had history dealt other shocks, might
# the same method have said two weeks, or half a year?
#
# A *standard error* answers such a question. It is the standard deviation of an estimate, over all
# the samples that might have occurred. The formulas of a first course assume Normal errors or
# independent observations, and oil gives us neither. We repair them twice: for a likelihood whose
# density is wrong, and for a mean whose terms are correlated. Both repairs come down to finding the
# variance of a sum.
#
# **Goals.** You can compute standard errors from the Hessian, from the scores and from the sandwich
# of the two, and say which to trust. You can give a standard error for the mean of an
# autocorrelated series.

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
import statsmodels.api as sm

import volkit as vk

# %% tags=["hide-input"]
from volkit.errors import collected
from volkit.report import Page, Table, plain
from volkit.report.sample import paper_sample

page = Page(globals())
sample = paper_sample(page.settings, "2003-07-01", "2012-12-31")
page.require(len(sample.returns) >= 250, "This chapter needs at least 250 returns.")
returns, random_seed = sample.returns.tail(2500), page.settings.seed

with collected():
    trial = vk.fit(returns, "GARCH-N")
irregular = bool(trial.at_bound or trial.std_errors.isna().any() or not trial.converged)
if irregular:
    returns = vk.log_returns(vk.datasets.wti())["2003-07-01":"2012-12-31"]

# %% tags=["remove-input"]
if irregular:
    page.data_box(
        f"""This chapter's formulas need a clear peak of the likelihood, away from the bounds of the
        parameters. On the chosen sample of {plain(sample.name)}, GARCH has no such peak. So
        {len(returns):,} daily returns of **WTI stand in**, from July 2003 to December 2012."""
    )
else:
    cut = "The last 2,500 are used." if len(returns) < len(sample.returns) else ""
    page.data_box(page.describe(sample), cut, notes=sample.notes)

# %% [markdown]
# `returns` is a pandas Series of daily returns in percent, and `random_seed` fixes the draws of the
# simulations.
#
# ## A sharp peak is a precise estimate
#
# Picture the log-likelihood $\ell$ as a hill, with the estimate at its top. If the hill is sharp,
# values a little way off fit much worse, and the data rule them out. If it is flat, many values fit
# about equally well. So precision has to do with curvature, the second derivative.
#
# Take a case that you know: $T$ independent Normal returns, with an unknown mean $\mu$ and a known
# standard deviation $\sigma$. Apart from a constant, the log-likelihood is a parabola around the
# sample mean $\bar r$:
#
# $$
# \ell(\mu) = -\frac{T}{2\sigma^2}\,(\mu - \bar r)^2 .
# $$
#
# Its second derivative is $-T/\sigma^2$. Change the sign and invert, and you have $\sigma^2 / T$,
# the familiar variance of a mean. Here it is for $\sigma = 2$ and two lengths of sample.

# %%
distance = np.linspace(-0.5, 0.5, 101)

figure, axis = plt.subplots()
for days, style in [(100, "--"), (400, "-")]:
    axis.plot(distance, -days * distance**2 / (2 * 2**2), style, label=f"{days} days")
axis.axhline(-0.5, color="grey", linewidth=0.8)
axis.set(xlabel="Trial mean less the estimate, %", ylim=(-3, 0.2))
axis.set_ylabel("Log-likelihood less its peak")
axis.legend(loc="lower center")
plt.show()

# %% tags=["remove-input"]
page.caption(
    "The log-likelihood of a mean, in the made-up example. The level line is 0.5 below the peak.",
    alt="Two parabolas with the same peak. The one for 400 days is half as wide as that for 100.",
)

# %% [markdown]
# The standard errors are $2/\sqrt{100} = 0.2$ and $2/\sqrt{400} = 0.1$, and those are just the
# distances at which the curves cross the level line. One standard error from the estimate, the
# log-likelihood has fallen by a half. Four times the data make the hill half as wide.
#
# ## Scores and the Hessian
#
# Why should curvature give a variance, and does it always? Begin with a single parameter $\theta$.
# The log-likelihood is [a sum over days](garch_by_hand.ipynb), with a term $\ell_t$ for each. The
# slope of a day's term is its *score*:
#
# $$
# g_t = \frac{\partial \ell_t}{\partial \theta}.
# $$
#
# A positive score means that this day would be better explained by a higher $\theta$. Each day
# pulls one way or the other, and the estimate $\hat\theta$ is the point at which the pulls cancel.
#
# At the true value $\theta_0$, the scores have an expected value of zero. In our first example a
# day's score is $(r_t-\mu)/\sigma^2$, and returns do average their true mean. But in any one sample
# their sum $G$ misses zero by chance. The hill therefore has a slope of $G$ at $\theta_0$, and its
# top is somewhere else. How far away? Let $A$ be minus the second derivative of $\ell$, so that the
# slope falls by $A$ for each unit that we move. It reaches zero when
#
# $$
# G - A\,(\hat\theta - \theta_0) \approx 0 .
# $$
#
# The error of the estimate is thus about $G / A$: the chance pull of the sample, divided by the
# curvature that resists it. In a large sample $A$ is nearly a fixed number. With $B$ for the
# variance of $G$, we have
#
# $$
# \operatorname{Var}(\hat\theta) \approx \frac{B}{A^2}.
# $$
#
# It remains to find $B$. If the model is right, then each score has an expected value of zero
# *whatever happened before*. The past cannot predict it, so the scores are uncorrelated, even
# though the returns are dependent. The variance of their sum is then the sum of their variances,
# which we estimate by $\sum g_t^2$. And as a sum of many small terms, $G$ is close to Normal. That
# is why an estimate plus or minus 1.96 standard errors is a 95% confidence interval.
#
# With several parameters, $g_t$ is a column with one slope for each. The second derivatives form a
# matrix, the *Hessian*, and $A$ is minus that matrix. $B$ becomes the *outer product* of the
# scores, $\sum g_t g_t'$, where the prime turns a column into a row. Dividing by $A$ becomes
# multiplying by its inverse, once on each side:
#
# $$
# \operatorname{Var}(\hat\theta) \approx A^{-1} B\, A^{-1}.
# $$
#
# For its shape, this is called the *sandwich*. It is a covariance matrix, and the standard errors
# are the square roots of its diagonal.
#
# ### Three formulas
#
# In our first example, the score $(r_t - \mu)/\sigma^2$ has the variance $1/\sigma^2$. So
# $B = T/\sigma^2$, which equals $A$. This is no accident. Whenever the model's density is exactly
# right, $A$ and $B$ are equal on average, a result known as the *information equality*. The
# sandwich then collapses, and we have three ways to estimate one thing.
#
# | Kind | Covariance | Needs the right density |
# |---|---|---|
# | Hessian | $A^{-1}$ | yes |
# | Outer product | $B^{-1}$ | yes |
# | Sandwich | $A^{-1} B A^{-1}$ | no |
#
# ## When the density is wrong
#
# We estimated GARCH with Normal errors, although the errors of real returns tend to have [fat
# tails](../herrera/data.ipynb). Are the estimates worthless? Look at the score of a variance. For
# simplicity let the variance be a constant $h$, and write $z_t^2 = \varepsilon_t^2 / h$.
# Apart from a constant, a day's Normal term is $-\frac12(\log h+\varepsilon_t^2/h)$. Its slope in
# $h$ is
#
# $$
# g_t = -\frac{1}{2h} + \frac{\varepsilon_t^2}{2h^2} = \frac{z_t^2 - 1}{2h}.
# $$
#
# This has mean zero if $z_t^2$ averages 1, that is, if $h$ is the true variance. The shape of the
# distribution plays no part. So the pulls still balance at the right place, and are still
# uncorrelated, which is all that the sandwich needed. {cite:t}`bollerslev1992` showed that this
# carries over to GARCH: if the equations for the mean and the variance are right, the Normal
# likelihood leads to the true parameters in large samples. A likelihood used in this way, without
# belief in its density, is a *quasi-likelihood*.
#
# The *spread* of the pulls does depend on the shape. With $\kappa$ for the kurtosis of $z_t$,
# $z_t^2$ has the mean 1 and the mean square $\kappa$, so its variance is $\kappa - 1$.
# Differentiating once more for $A$, and taking expected values, we get
#
# $$
# \begin{aligned}
# A &= \frac{T}{2h^2}, \\
# B &= \frac{T\,(\kappa - 1)}{4h^2} = \frac{\kappa - 1}{2}\, A .
# \end{aligned}
# $$
#
# The two agree only at the Normal's $\kappa = 3$. At $\kappa = 9$, $B$ is four times $A$. The true
# standard error is then twice what the Hessian reports, and four times what the outer product
# reports. Under fat tails both short cuts claim to know a variance too precisely, and only the
# sandwich is right. Its standard errors are therefore called *robust*.
#
# ## The three kinds for GARCH
#
# We need no calculus to get the derivatives. Move one parameter up by a tiny step, then down by the
# same step, and divide the change in the function by the distance between the two points. This is a
# *finite difference*. Applied to the daily terms it gives the scores. Applied to the sum of the
# scores, it gives the Hessian.

# %%
r = returns.to_numpy()
fit = vk.fit(returns, "GARCH-N")
theta = fit.params.to_numpy()


def daily_terms(params):
    """The GARCH log-likelihood, before the days are added up."""
    mu, omega, alpha, beta = params.tolist()
    h = [r.var()]
    for shock in (r[:-1] - mu).tolist():
        h.append(omega + alpha * shock**2 + beta * h[-1])
    return -0.5 * (np.log(2 * np.pi) + np.log(h) + (r - mu) ** 2 / h)


def slopes(function, params):
    """The function's derivatives, with a column for each parameter."""
    steps = 1e-5 * np.array([r.std(), 0.1 * r.var(), 1, 1])  # in each one's units
    moves = np.diag(steps)
    changes = [function(params + move) - function(params - move) for move in moves]
    return np.column_stack(changes) / (2 * steps)


assert np.isclose(daily_terms(theta).sum(), fit.loglik)

scores = slopes(daily_terms, theta)  # a row for each day
A = -slopes(lambda params: slopes(daily_terms, params).sum(axis=0), theta)
B = scores.T @ scores

# %% [markdown]
# `theta` holds the estimates of $\mu$, $\omega$, $\alpha$ and $\beta$, so `A` and `B` are 4 by 4.
# The three formulas now take one line, in which $A^{-1}$ is the bread of the sandwich. volkit gives
# the same three through `fit.covariance`, and calls the outer product `"opg"`, for outer product of
# gradients.

# %%
bread = np.linalg.inv(A)
covariances = {"hessian": bread, "opg": np.linalg.inv(B), "robust": bread @ B @ bread}

by_hand = pd.DataFrame({k: np.sqrt(np.diag(v)) for k, v in covariances.items()})
library = pd.DataFrame({k: np.sqrt(np.diag(fit.covariance(k))) for k in covariances})
mismatch = (by_hand / library - 1).abs().max(axis=None)
print(f"Largest relative difference from volkit: {mismatch:.1e}")

# %% tags=["remove-input"]
symbols = ["μ", "ω", "α", "β"]
shown = by_hand[["opg", "hessian", "robust"]].set_axis(symbols)
shown.columns = ["Outer product", "Hessian", "Sandwich"]
shown.insert(0, "Estimate", theta)
page.table(Table.of(shown, 4), "GARCH(1,1) with Normal errors, and three kinds of standard error.")
ratios = (shown["Sandwich"] / shown["Hessian"]).iloc[1:]
tails = vk.describe(fit.std_residuals)["kurtosis"]
low, high = theta[2] + 1.96 * shown.loc["α", "Sandwich"] * np.array([-1, 1])
page.say(
    (
        "Our twelve standard errors agree with volkit's to within 0.1%."
        if mismatch < 1e-3
        else f"""Our standard errors differ from volkit's by up to {mismatch:.1%}. Finite
        differences are approximate, and their errors grow where the peak is flat in some
        direction."""
    )
    + f""" Read along a row: if the model were right in every respect, its three errors would be
    nearly equal. For the parameters of the variance, the sandwich is between {ratios.min():.1f}
    and {ratios.max():.1f} times the Hessian's error. The shocks, each divided by its conditional
    standard deviation, have a kurtosis of {tails:.1f}, for which our formula for a constant
    variance suggests a ratio of about {np.sqrt((tails - 1) / 2):.1f}. """
    + (
        "Anyone who reported the Hessian's errors would overstate what this sample knows."
        if ratios.min() > 1.1
        else "The sandwich is an estimate too, and in a given sample it need not be the largest."
    ),
    f"By the sandwich, a 95% interval for α runs from {max(low, 0):.3f} to {high:.3f}"
    + (", once we cut it off at zero." if low < 0 else "."),
)

# %% [markdown]
# To see where $B$ comes from, we plot the daily scores of $\alpha$.

# %%
figure, axis = plt.subplots()
axis.plot(returns.index, scores[:, 2], linewidth=0.6)
axis.set_ylabel("Score of α")
plt.show()

# %% tags=["remove-input"]
page.caption(
    "Each day's pull on α, at the estimates. The pulls add up to zero.",
    alt="Daily scores around zero, most of them small, with occasional tall spikes.",
)
weights = np.sort(scores[:, 2] ** 2)[::-1]
page.say(
    f"""A day above zero asks for a higher α, and a day below for a lower one. The tallest spikes
    are mostly days whose shock was large for the variance that the model had given them. The ten
    largest, out of {len(r):,}, supply {weights[:10].sum() / weights.sum():.0%} of the sum of
    squared scores. The more an estimate leans on a handful of days, the more it would change in
    another history. The sandwich measures that from the data, where the Hessian takes the Normal
    density's word."""
)

# %% [markdown]
# In your own work, `fit.std_errors` gives the Hessian's errors, the kind that many papers print,
# and `fit.robust_std_errors` gives the sandwich. Prefer the second, as `fit.summary()` does. It
# has limits too. It does not repair a wrong equation for the variance. And the whole argument needs
# a peak at which the slope is zero, so it fails for an estimate that lies on a bound, such as
# $\alpha = 0$. `fit.notes` tells you when that has happened.
#
# ## The mean of a series with a memory
#
# Our second problem looks simpler. What is the average variance of oil returns, and how well do we
# know it? The estimate is just the mean of the squared shocks. But squared shocks are
# autocorrelated, and the usual standard error of a mean assumes that they are not. In the extreme,
# if you copied each observation ten times, you would have learned nothing, and yet that standard
# error would shrink by a factor of three.
#
# Let $x_t$ be any stationary series. Its *autocovariance* $c_k$ is the covariance of two values $k$
# days apart. So $c_0$ is the variance, and $c_k / c_0$ is the
# [autocorrelation](autocorrelation.ipynb) $\rho_k$. The variance of a sum is the sum of all the
# variances, plus twice the covariance of every pair. Three days hold two pairs of neighbours, and
# one pair that is two days apart:
#
# $$
# \begin{aligned}
# &\operatorname{Var}(x_1 + x_2 + x_3) \\
# &\quad = 3 c_0 + 2\,(2 c_1 + c_2).
# \end{aligned}
# $$
#
# Among $T$ days, there are $T - k$ pairs at lag $k$. The mean is the sum divided by $T$, so we
# divide the variance by $T^2$:
#
# $$
# \operatorname{Var}(\bar x) = \frac{1}{T} \left( c_0 + 2 \sum_{k=1}^{T-1} \frac{T-k}{T}\, c_k
# \right).
# $$
#
# If the memory is short compared with the sample, $(T-k)/T$ is near 1 at every lag that matters.
# The variance of the mean is then $\Omega / T$, where
#
# $$
# \Omega = c_0 + 2\,(c_1 + c_2 + \cdots).
# $$
#
# $\Omega$ is called the *long-run variance of the mean*. Despite the name, it is not the level
# $\bar h$ to which GARCH forecasts return. Without memory it is just $c_0$, and we are back at the
# usual formula. For an AR(1), $c_k = \phi^k c_0$, and the geometric series adds up to
#
# $$
# \Omega = c_0\, \frac{1 + \phi}{1 - \phi}.
# $$
#
# At $\phi = 0.9$ the factor is 19. Then 1,900 days say no more about the mean than 100 independent
# ones would, and the usual standard error is less than a quarter of the true one.
#
# ### Newey and West's estimate
#
# We estimate $c_k$ by $\hat c_k$, the sum of the products of deviations $k$ days apart, divided by
# $T$. But we cannot put all of these into the formula for $\Omega$. The distant ones are mostly
# noise, and in fact the total always comes to exactly zero. Stopping at some lag $L$ is better, but
# can give a negative variance. {cite:t}`newey1987` give the lags weights that fall in a straight
# line, and proved that the result is then never negative:
#
# $$
# \hat\Omega = \hat c_0 + 2 \sum_{k=1}^{L} \left(1 - \frac{k}{L+1}\right) \hat c_k .
# $$
#
# The *Newey–West* standard error is $\sqrt{\hat\Omega / T}$. It is the best known of the *HAC*
# standard errors, short for heteroskedasticity and autocorrelation consistent. A mean is a
# regression on a constant, so statsmodels can check our version.


# %%
def newey_west(x, lags):
    """The standard error of the mean of x, or of each of its columns."""
    d = x - x.mean(axis=0)
    total = np.sum(d * d, axis=0)
    for k in range(1, lags + 1):
        total += 2 * (1 - k / (lags + 1)) * np.sum(d[k:] * d[:-k], axis=0)
    return np.sqrt(total) / len(x)  # the total is T times the long-run variance


squares = (r - r.mean()) ** 2
peer = sm.OLS(squares, np.ones(len(r))).fit(cov_type="HAC", cov_kwds={"maxlags": 20})
assert np.isclose(newey_west(squares, 20), peer.bse[0])

# %% [markdown]
# How many lags should we take? With none, we have the usual standard error. We plot what further
# lags do to it, for the mean return and for the mean squared shock.

# %%
lag_choices = np.arange(0, 101, 5)

figure, axis = plt.subplots()
for label, x, style in [("Squared shocks", squares, "-"), ("Returns", r, "--")]:
    errors = np.array([newey_west(x, lags) for lags in lag_choices])
    axis.plot(lag_choices, errors / errors[0], style, label=label)
axis.set(xlabel="Lags, days", ylabel="Ratio to the usual error", ylim=(0, None))
axis.legend()
plt.show()

# %% tags=["remove-input"]
page.caption(
    "The Newey–West standard error of two means, as a multiple of the usual standard error.",
    alt="Two lines that start at 1 with no lags and show the ratio for up to 100 lags.",
)
usual, halfway, widest = (newey_west(squares, most) for most in (0, 50, 100))
page.say(
    f"""A line that stays near 1 says that memory makes little difference to that mean. At 100 lags,
    the ratio is {newey_west(r, 100) / newey_west(r, 0):.1f} for the returns and
    {widest / usual:.1f} for the squares. The average variance is {squares.mean():.2f}, with a usual
    standard error of {usual:.2f} and a Newey–West error of {widest:.2f}. """
    + (
        """We know it far less well than the number of days suggests, because a long wild spell is
        more like one observation than like many."""
        if widest > 1.5 * usual
        else "In this sample the memory of the squares costs little precision."
    )
    + " The line for the squares has not levelled off, so even this error is probably too small."
    * bool(widest > 1.1 * halfway)
)

# %% [markdown]
# Too few lags miss part of the memory, and too many make the estimate noisy. A common rule of thumb
# takes $4\,(T/100)^{2/9}$ lags, rounded down, which is 5 for 500 days and 8 for 2,500. It was not
# meant for a memory as long as that of volatility. Draw this figure, and look for the point at
# which the line levels off.
#
# ## Does it work?
#
# A 95% interval should contain the truth in 95% of samples. The share in which it really does is
# its *coverage*. With real data we never learn the truth, but in a simulation we do. We make 1,000
# histories of an AR(1), each of 500 days and with a true mean of zero, and count the intervals that
# contain zero.

# %%
rng = np.random.default_rng(random_seed)
coverage = {}
for phi in (0, 0.5, 0.9):
    paths = rng.standard_normal((500, 1000))  # a column for each history
    paths[0] /= np.sqrt(1 - phi**2)  # the first day has the stationary variance
    for t in range(1, 500):
        paths[t] += phi * paths[t - 1]
    miss = np.abs(paths.mean(axis=0))
    coverage[phi] = [np.mean(miss < 1.96 * newey_west(paths, n)) for n in (0, 5, 40)]

# %% tags=["remove-input"]
covered = pd.DataFrame(coverage, index=["Usual", "5 lags", "40 lags"]).T
page.table(
    Table.of(100 * covered.rename(index=lambda value: f"{value:g}"), 1, corner="Persistence"),
    "Coverage of 95% intervals for a mean, in percent, on simulated data.",
    note="The last two columns use Newey–West errors. Chance moves each figure by a point or two.",
)
page.say(
    f"""Every entry should be 95. Without memory, in the first row, the usual interval does its job.
    At a persistence of 0.9 it contains the truth in only {coverage[0.9][0]:.0%} of the histories.
    The rule of thumb's 5 lags raise that to {coverage[0.9][1]:.0%}, and 40 lags to
    {coverage[0.9][2]:.0%}. So Newey–West repairs much of the damage, but not all of it. When a
    series is very persistent, be wary of a result that is only just significant."""
)

# %% [markdown]
# We shall need this again. To ask whether one forecast is better than another is to ask whether the
# mean of their daily differences in accuracy is zero, and those differences have a memory too.
#
# ## What to remember
#
# - An estimate's error is about the sum of the scores divided by the curvature. Its variance is the
#   sandwich.
# - If the density is right, the Hessian, the outer product and the sandwich agree. Under fat tails,
#   a Normal likelihood still estimates GARCH, but only the sandwich gives the right errors.
# - The variance of a mean depends on all the autocovariances. Positive ones make the usual standard
#   error too small.
# - Newey–West errors allow for that, up to a chosen lag. With a persistent series they are still
#   too small.
#
# ## Further reading
#
# - {cite:t}`white1982` shows what maximum likelihood estimates when the model is wrong, and derives
#   the sandwich.
# - {cite:t}`bollerslev1992` carry that result over to models of the conditional variance.
# - {cite:t}`newey1987` is a short paper, and proves that the estimate cannot be negative.
# - {cite:t}`lazarus2018` give practical advice on HAC errors, and argue for many more lags than the
#   old rules of thumb.
#
# ## Exercises

# %% [markdown]
# ```{exercise}
# :label: basics-standard-errors-1
#
# Answer the opening question. Find a robust standard error for the persistence $\alpha + \beta$,
# and turn its 95% interval into one for the half-life. Why can you not just combine the two
# standard errors in the table?
#
# ```

# %% [markdown]
# ```{solution-start} basics-standard-errors-1
# :class: dropdown
# ```
#
# The variance of a sum needs the covariance too. That is usually negative here, since a higher
# $\alpha$ can be made up for by a lower $\beta$. Adding the four entries of their block in the
# covariance matrix counts both variances, and the covariance twice.

# %%
pair = covariances["robust"][2:, 2:]
persistence, error = theta[2] + theta[3], np.sqrt(pair.sum())
print(f"Persistence {persistence:.4f}, standard error {error:.4f}")
print(f"Ignoring the covariance would give {np.sqrt(np.trace(pair)):.4f}")
for label, side in [("Lower end", -1.96), ("Estimate", 0), ("Upper end", 1.96)]:
    p = persistence + side * error
    life = f"{np.log(0.5) / np.log(p):.0f} days" if 0 < p < 1 else "no half-life"
    print(f"{label}: {p:.4f}, {life}")

# %% [markdown]
# The half-life grows ever faster as the persistence nears 1, so its interval is lopsided. If the
# upper end passes 1, the sample puts no upper limit on it.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: basics-standard-errors-2
#
# The Laplace distribution has a kurtosis of 6. Draw 2,000 samples of 1,000 values from it, with
# mean 0 and variance 1 (`rng.laplace` with a `scale` of $\sqrt{1/2}$), and estimate each sample's
# variance by its mean square. What is the coverage of the Hessian's interval, and of the
# sandwich's? Predict the first before you run it.
#
# ```

# %% [markdown]
# ```{solution-start} basics-standard-errors-2
# :class: dropdown
# ```
#
# The Hessian's error is too small by the factor $\sqrt{(6 - 1)/2} = 1.58$. Its interval therefore
# reaches only $1.96 / 1.58 = 1.24$ true standard errors on each side, which covers about 78%.

# %%
values = rng.laplace(scale=np.sqrt(0.5), size=(1000, 2000))
h_hat = np.mean(values**2, axis=0)
curvature = 1000 / (2 * h_hat**2)
spread = np.sum(((values**2 / h_hat - 1) / (2 * h_hat)) ** 2, axis=0)
for label, v in [("Hessian", 1 / curvature), ("Sandwich", spread / curvature**2)]:
    print(f"{label:9}{np.mean(np.abs(h_hat - 1) < 1.96 * np.sqrt(v)):.0%}")

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: basics-standard-errors-3
#
# Each day, add up the latest 21 values of a white noise with variance 1. Neighbouring sums share 20
# terms, so this series has a memory. Find its variance and its $\Omega$. How much of $\Omega$ does
# Newey–West recover with 20 lags, which cover all of that memory?
#
# ```

# %% [markdown]
# ```{solution-start} basics-standard-errors-3
# :class: dropdown
# ```
#
# Two sums $k$ days apart share $21 - k$ terms, so $c_k = 21 - k$ up to lag 20, and zero beyond. The
# variance is 21, and $\Omega = 21^2 = 441$.

# %%
lag = np.arange(1, 21)
exact = 21 + 2 * np.sum(21 - lag)
weighted = 21 + 2 * np.sum((1 - lag / 21) * (21 - lag))
print(f"Long-run variance {exact}, of which the weights keep {weighted / exact:.0%}")

sums = np.convolve(rng.standard_normal(100_000), np.ones(21), mode="valid")
print(f"In a simulation: {len(sums) * newey_west(sums, 20) ** 2 / exact:.0%}")

# %% [markdown]
# The falling weights discard a third of it, however long the sample is. Forecasts for the month
# ahead, made afresh each day, have errors that overlap in just this way.
#
# ```{solution-end}
# ```
