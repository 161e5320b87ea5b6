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
# # The bootstrap by hand
#
# An analyst gives an oil producer a figure for the variance of daily returns, and adds that falls
# in the price are sharper than rises. The producer will size a hedge by the first claim, and choose
# its kind by the second. How sure is either? Both rest on one history, and another history of the
# same market would have given other numbers.
#
# If we could run history a thousand times, we would simply look at how much the numbers vary.
# Textbook formulas answer the question without doing so, but most assume independent or Normal
# data, and oil returns are neither. The *bootstrap* takes the direct route. It builds a stand-in
# for the world from the one sample that we have, and runs that a thousand times.
#
# **Goals.** You can get a standard error by resampling days or blocks of days, and a p-value by
# simulating a fitted model. You can say how many resamples are enough, and measure a test's size
# and power.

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
import warnings

import matplotlib.pyplot as plt
import numpy as np
import statsmodels.api as sm
from arch.bootstrap import StationaryBootstrap
from scipy import signal, stats

import volkit as vk

# %% tags=["hide-input"]
import pandas as pd

from volkit.report import Page, Table, number, pvalue
from volkit.report.sample import paper_sample

page = Page(globals())
sample = paper_sample(page.settings, "2003-07-01", "2012-12-31")
returns = sample.returns.tail(2500)
random_seed = page.settings.seed

# %% tags=["remove-input"]
page.require(len(returns) >= 250, "The bootstrap of this chapter needs 250 returns.")
cut = "The last 2,500 are used." if len(returns) < len(sample.returns) else ""
simulated_note = "The section on size and power uses **simulated** data."
page.data_box(page.describe(sample), cut, simulated_note, notes=sample.notes)

# %% [markdown]
# `returns` is a pandas Series of daily returns in percent. `random_seed` is a whole number that
# starts the random numbers, so that the page comes out the same each time.
#
# ## Resampling
#
# Suppose that the whole sample is five numbers: 1, 2, 3, 4 and 10, with a mean of 4. We do not know
# the distribution that they came from. Our best guess at it is the sample itself, with a chance of
# one in five on each value. So write the numbers on cards, and draw five times, putting the card
# back each time. That is a *resample*. Here are three:
#
# | Resample | Mean |
# |---|---|
# | 2, 10, 1, 2, 10 | 5.0 |
# | 4, 3, 3, 1, 4 | 3.0 |
# | 1, 10, 4, 2, 2 | 3.8 |
#
# Putting the cards back is essential, or every resample would be the sample in another order. The
# means of the resamples scatter around the sample's mean, much as the sample's mean scatters around
# the true one. So their standard deviation is a standard error. Nothing in the recipe is special to
# a mean, and it would serve as well for a correlation or a ratio.
#
# Let us try it on the analyst's first claim. Daily returns have a mean near zero, so their variance
# is about the mean of their squares. In the code, `n` is the number of days, and a row of `days`
# lists those that one resample has drawn. So `squares[days]` holds all the resamples at once.

# %%
rng = np.random.default_rng(random_seed)
squares = returns.to_numpy() ** 2
n, resamples = len(squares), 1000

days = rng.integers(n, size=(resamples, n))
single_days = squares[days].mean(axis=1).std()
plain = squares.std() / np.sqrt(n)
print(f"mean of the squares {squares.mean():.2f}")
print(f"standard error {single_days:.3f} by resampling, {plain:.3f} by formula")

# %% [markdown]
# The bootstrap has found the familiar formula, the standard deviation over the root of the sample's
# size, without being told it. It has also copied the formula's mistake. Drawing days one by one
# makes them independent, and [squared returns are not](../herrera/data.ipynb). A real history has a
# crisis or it does not, and its mean depends greatly on which. Our resamples all get about the same
# sprinkling of crisis days, so they are too much alike.
#
# ## Resampling blocks
#
# The cure is to draw runs of neighbouring days. Pick a day at random, and take it along with those
# that follow, $b$ days in all. Pick again, and keep joining such *blocks* until the resample is as
# long as the sample. With ten days and $b = 5$, a resample might be
#
# | First block | Second block |
# |---|---|
# | days 3, 4, 5, 6, 7 | days 9, 10, 1, 2, 3 |
#
# Within a block the dependence is the real thing, and it is broken only at the joins. This is the
# *block bootstrap* {cite:p}`kunsch1989`. In our version a block that runs off the end wraps round
# to the start, so that every day has the same chance of being drawn. The remainder `% n` does that
# in the code.
#
# A variant lets chance decide where the joins fall. After each day, jump to a random day with
# probability $1/b$, and otherwise go on to the next. Blocks then have random lengths, with a mean
# of $b$, just like the stays in [a regime](filter_by_hand.ipynb). No position in the resample is
# special, so the resampled series is stationary. That gives the *stationary bootstrap* of
# {cite:t}`politis1994` its name. volkit uses it to compare forecasts.


# %%
def fixed_blocks(n, block_days, resamples, rng):
    """The days of each resample, a row for each."""
    starts = rng.integers(n, size=(resamples, n // block_days + 1, 1))
    return (starts + np.arange(block_days)).reshape(resamples, -1)[:, :n] % n


def random_blocks(n, block_days, resamples, rng):
    days = rng.integers(n, size=(n, resamples))  # where each step would jump to
    goes_on = rng.random((n, resamples)) > 1 / block_days
    for t in range(1, n):
        days[t] = np.where(goes_on[t], days[t - 1] + 1, days[t])
    return days.T % n


# One block as long as the sample only rotates it, which cannot change the mean.
assert np.allclose(squares[fixed_blocks(n, n, 5, rng)].mean(axis=1), squares.mean())

# %% [markdown]
# We have met another way to allow for dependence: the [HAC standard error](standard_errors.ipynb),
# which adds up autocovariances. Here are both kinds of block with $b = 50$, beside statsmodels' HAC
# error and the stationary bootstrap of the `arch` package.


# %%
def hac_error(x, lags):
    on_constant = sm.OLS(x, np.ones(len(x)))
    return on_constant.fit(cov_type="HAC", cov_kwds={"maxlags": lags}).bse[0]


def bootstrap_error(x, draw, block_days, resamples):
    return x[draw(len(x), block_days, resamples, rng)].mean(axis=1).std()


block_days = 50
peer = StationaryBootstrap(block_days, squares, seed=random_seed)
errors = {
    "Plain formula": plain,
    "HAC": hac_error(squares, block_days - 1),
    "Fixed blocks": bootstrap_error(squares, fixed_blocks, block_days, resamples),
    "Stationary": bootstrap_error(squares, random_blocks, block_days, resamples),
    "Stationary, by arch": peer.apply(np.mean, resamples).std(),
}

# %% tags=["remove-input"]
shown = pd.DataFrame({"Standard error": errors})
shown["Times the plain one"] = shown["Standard error"] / plain
page.table(
    Table.of(shown, {"Standard error": 3, "Times the plain one": 1}),
    f"The standard error of the mean squared return, which is {squares.mean():.2f}.",
    note="In squared percent. 1,000 resamples, with blocks of 50 days. HAC has 49 lags.",
)
widening = errors["Fixed blocks"] / plain
apart = abs(errors["Stationary"] / errors["Stationary, by arch"] - 1)
page.say(
    (
        f"""With blocks the standard error is {widening:.1f} times the plain one. Put another way,
        these {n:,} days say as much about the variance as about {n / widening**2:,.0f} independent
        days would."""
        if widening > 1.2
        else "In this sample blocks add little to the plain standard error."
    )
    + f""" The last two rows are the same method with different random numbers, and they differ by
    {f"{apart:.0%}" if apart >= 0.01 else "under 1%"}"""
    + (", which is within the noise of 1,000 resamples." if apart < 0.1 else ".")
)

# %% [markdown]
# Fixed blocks and HAC estimate the same thing, and it is worth seeing why. Take a day in a block of
# $b$ days. The day $k$ later is in the same block in $b - k$ cases out of $b$. So the resamples
# keep the share $1 - k/b$ of the autocovariance at lag $k$, and none beyond lag $b$. Those are
# exactly the weights of Newey and West, with $b - 1$ lags. The stationary bootstrap keeps the share
# $(1 - 1/b)^k$, the chance of $k$ steps without a jump, so it reaches further with the same $b$.
#
# Why use the bootstrap at all, then? For a single mean there is no need. It comes into its own for
# statistics that have no formula, such as the lead of the best among twelve forecasters.
#
# Either way we must choose $b$. Try several.

# %%
lengths = [1, 5, 10, 25, 50, 100, 200]
by_blocks = [bootstrap_error(squares, fixed_blocks, b, 400) for b in lengths]

figure, axis = plt.subplots()
axis.plot(lengths, by_blocks, "o", label="fixed blocks")
axis.plot(lengths, [hac_error(squares, b - 1) for b in lengths], label="HAC")
axis.axhline(plain, color="0.5", linestyle=":", label="plain formula")
axis.set(xlabel="length of a block, days", ylabel="standard error, %²", ylim=(0, None))
axis.legend()
plt.show()

# %% tags=["remove-input"]
page.caption(
    "The standard error of the mean squared return, by the length of the blocks.",
    alt="Dots for the block bootstrap follow a line for HAC, and both start at the plain formula.",
)
page.say(
    """Blocks of one day are the plain formula. Longer blocks keep more of the dependence, and the
    curve levels off once they are long enough to hold all of it. """
    + (
        """Here it is still rising at 50 days, so even the table's standard errors are too small.
        Volatility remembers for months."""
        if hac_error(squares, 99) > 1.08 * errors["HAC"]
        else "Here little is added beyond 50 days."
    )
    + f""" But long blocks have a price. The sample is only {n / 200:.1f} times as long as the
    longest here, and a standard error that rests on so few separate blocks is itself unreliable. No
    choice escapes both faults, so report a conclusion only if it survives several."""
)

# %% [markdown]
# ## Simulating a fitted model
#
# The analyst's second claim is that falls are sharper than rises, which would show as a negative
# skewness. GARCH-t denies it, for its errors are symmetric. If the model is right, the skewness of
# its [standardized residuals](../herrera/garch.ipynb) differs from zero only by chance. The
# textbook test says that chance gives skewness a standard error of $\sqrt{6/T}$, on $T$ days. But
# that formula is for Normal data, and ours have fat tails and come out of an estimated model.
#
# To judge our statistic, we need the values that it takes when the model is true. Resampling the
# days cannot supply them, since any real skewness would be resampled too. A test needs a world in
# which the null hypothesis holds, and the fitted model is such a world. So:
#
# 1. Estimate the model, and compute the statistic.
# 2. Treat the estimates as true, and simulate a history as long as ours.
# 3. Do to that history all that was done to the real one: estimate the model again, and compute the
#    statistic.
# 4. Repeat steps 2 and 3 many times, and see how often the statistic is as extreme as ours.
#
# This is a *parametric bootstrap*. To simulate GARCH, run its recursion with random errors in place
# of the data. The loop below makes 199 histories at once. As a check, volkit must recover from a
# simulated history the variances that made it.

# %%
fit = vk.fit(returns, "GARCH-t")
mu, omega, alpha, beta, nu = fit.params[["mu", "omega", "alpha", "beta", "nu"]]

z = rng.standard_t(nu, size=(n, 199)) * np.sqrt((nu - 2) / nu)
h = np.full(z.shape, returns.var())
for t in range(n - 1):
    h[t + 1] = omega + (alpha * z[t] ** 2 + beta) * h[t]  # the squared shock is h z²
histories = (mu + np.sqrt(h) * z).T

rerun = vk.evaluate(histories[0], "GARCH-t", fit.params, initial_variance=h[0, 0])
assert np.allclose(rerun.variance, h[:, 0])

# %% [markdown]
# Step 3 is the slow one, and it is tempting to skip the new estimation. But a fitted model bends
# towards its own sample, so residuals are not quite like true errors. The simulated statistics must
# go through the same treatment as the real one. Starting each search from the true values saves
# time.
#
# If $x$ of the $B$ simulated statistics are at least as far from zero as ours, the p-value is
#
# $$
# p = \frac{1 + x}{1 + B} .
# $$
#
# The 1 that is added above and below the line counts our own sample, which under the null
# hypothesis is just one more history. With $B = 199$ there are 200 in all, and we reject at 5% if
# ours is among the ten most extreme. The p-value can never be below 1/200.

# %%
with warnings.catch_warnings():
    warnings.simplefilter("ignore", vk.VolkitWarning)  # of a rare stalled search
    refits = [vk.fit(x, "GARCH-t", starting_values=fit.params) for x in histories]
residuals = np.array([refit.std_residuals for refit in refits])  # a row per history
by_chance = stats.skew(residuals, axis=1)
observed = stats.skew(fit.std_residuals)
p_value = (1 + np.sum(np.abs(by_chance) >= abs(observed))) / (1 + len(by_chance))

textbook = stats.norm(scale=np.sqrt(6 / n))
grid = np.linspace(-8, 8, 200) * textbook.std()
figure, axis = plt.subplots()
axis.hist(by_chance, grid[::6], density=True, color="0.8", label="simulated")
axis.plot(grid, textbook.pdf(grid), label="textbook")
axis.axvline(observed, color="C4", linewidth=2, label="our sample")
axis.set(xlabel="skewness of the standardized residuals", ylabel="density")
axis.legend()
plt.show()

# %% tags=["remove-input"]
page.caption(
    "Skewness in 199 simulated histories whose errors are symmetric, and in the actual sample.",
    alt="A histogram of simulated skewness, the textbook's bell curve, and a line at our value.",
)
textbook_p = 2 * textbook.sf(abs(observed))
spread = by_chance.std() / textbook.std()
page.say(
    "The bars show what chance does in our model, and the curve what the textbook says it does. "
    + (
        f"""The bars are spread {spread:.1f} times as widely, because with fat tails a single
        extreme day can tilt the skewness of a whole sample."""
        if spread > 1.25
        else "Here the two are much alike."
    ),
    f"""Our residuals have a skewness of {number(observed)}. The textbook's p-value is
    {pvalue(textbook_p)}, and the bootstrap's is {pvalue(p_value)}. """
    + (
        f"""So the skewness is more than symmetric errors would give, and it is the
        {"falls" if observed < 0 else "rises"} that are sharper."""
        if p_value <= 0.05
        else f"""So the formula would have had us announce a skewness that symmetric errors
        {"produce quite easily" if p_value > 0.1 else "could just about produce"}."""
        if textbook_p <= 0.05
        else "By neither is there evidence of skewness at 5%."
    ),
)

# %% [markdown]
# ### How many resamples?
#
# Another seed would give another p-value. This *simulation error* comes from our own random
# numbers, and is the one kind of error that more computing removes. A bootstrap p-value is a share
# of $B$ independent trials, so its standard error is about
#
# $$
# \sqrt{p\,(1 - p) / B} .
# $$
#
# Near $p = 0.05$ that is 0.015 with 199 resamples, and 0.007 with 1,000. A few hundred are enough
# when the verdict is clear, and a close call needs thousands. No number of resamples makes up for a
# short sample or a wrong model.
#
# ## Size and power
#
# The same idea lets us test a test. Its *size* is how often it rejects a null hypothesis that is
# true. A test at the 5% level promises a size of 5%, but keeps the promise only if its assumptions
# hold. Its *power* is how often it rejects a null hypothesis that is false, and depends on how
# false it is. To measure either, simulate many samples from a world that we know, run the test on
# each, and count.

# %% tags=["remove-input"]
false_alarms = np.mean(np.abs(by_chance) > 1.96 * textbook.std())
page.say(
    f"""We have measured one size already. Our 199 histories had symmetric errors, and the textbook
    test of skewness rejects symmetry in {false_alarms:.0%} of them, where it promises 5%."""
)

# %% [markdown]
# Now take the test that a mean is zero, which rejects if the sample's mean is over 1.96 standard
# errors away. We simulate 500 samples of 500 days from an AR(1) with a coefficient of 0.5, and give
# each a plain and a block-bootstrap standard error. Adding a constant to a sample changes neither,
# so the same samples serve for every true mean.

# %%
# lfilter runs the recursion x[t] = 0.5 x[t - 1] + shock[t] along each row.
noise = signal.lfilter([1], [1, -0.5], rng.standard_normal((500, 500)))
both = {
    "plain formula": noise.std(axis=1) / np.sqrt(500),
    "blocks of 20": np.array([bootstrap_error(x, fixed_blocks, 20, 60) for x in noise]),
}
true_means = np.linspace(0, 0.4, 21)
distance = np.abs(true_means[:, None] + noise.mean(axis=1))  # a row per true mean
rates = {key: 100 * np.mean(distance > 1.96 * e, axis=1) for key, e in both.items()}

figure, axis = plt.subplots()
for (label, rate), dashes in zip(rates.items(), ["--", "-"], strict=True):
    axis.plot(true_means, rate, dashes, label=label)
axis.axhline(5, color="0.5", linestyle=":", label="5%")
axis.set(xlabel="true mean", ylabel="samples rejected, %", ylim=(0, 102))
axis.legend()
plt.show()

# %% tags=["remove-input"]
page.caption(
    "How often two tests reject a mean of zero, in simulated samples of dependent days.",
    alt="Two curves that rise to 100%. The plain test's starts far above 5%, the other near it.",
)
page.say(
    f"""The left end of each curve is the test's size, and the rest is its power. When the mean
    really is zero, the plain test rejects it in {rates["plain formula"][0]:.0f}% of the samples,
    and the test with blocks in {rates["blocks of 20"][0]:.0f}%. A rate near 5% is uncertain by a
    point or so, with 500 samples. Blocks tend to leave the size a little too high, since they lose
    the dependence at the joins, and their standard error is itself a noisy estimate."""
)

# %% [markdown]
# The plain test's curve is the higher everywhere, but that does not make it the more powerful in
# any useful sense. A test that always rejected would beat both. Compare power only between tests
# whose size is right. And when a test with little power fails to reject, as these often do for a
# small true mean, that is hardly evidence that the null hypothesis is true.
#
# ## What to remember
#
# - The bootstrap replaces the unknown world by one built from the sample, and repeats the
#   calculation there many times.
# - Resampling single days assumes that they are independent. Blocks keep the dependence, and their
#   length plays the part of the lags in a HAC error.
# - For a p-value, simulate from a world in which the null hypothesis is true, and treat each
#   simulated sample exactly like the real one.
# - Size is how often a test raises a false alarm, and power how often it detects what is there.
#   Check the size first.
#
# ## Further reading
#
# - {cite:t}`efron1993` give a gentle account of the bootstrap, with many small examples.
# - {cite:t}`politis1994` introduce the stationary bootstrap, and derive its variance for a mean.
# - {cite:t}`kunsch1989` gives the theory of blocks of a fixed length. It is for the mathematically
#   minded.
#
# ## Exercises

# %% [markdown]
# ```{exercise}
# :label: basics-bootstrap-1
#
# The producer wants a range for the annualized volatility, $\sqrt{252}$ times the root of the mean
# squared return. Compute it in each of 1,000 stationary resamples, and take the range that holds
# the middle 95%. Compare with resampling single days.
#
# ```

# %% [markdown]
# ```{solution-start} basics-bootstrap-1
# :class: dropdown
# ```
#
# The statistic is not a mean, but the recipe is unchanged. Such a range is called a percentile
# interval. Where volatility clusters, single days give too narrow a range, for the same reason that
# they gave too small a standard error.

# %%
for b in [1, block_days]:
    volatilities = np.sqrt(252 * squares[random_blocks(n, b, 1000, rng)].mean(axis=1))
    low, high = np.quantile(volatilities, [0.025, 0.975])
    print(f"blocks of {b:2}: {low:.1f}% to {high:.1f}% a year")

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: basics-bootstrap-2
#
# Do blocks change the standard error of the mean *return* as much as that of the mean squared
# return? Predict, then check.
#
# ```

# %% [markdown]
# ```{solution-start} basics-bootstrap-2
# :class: dropdown
# ```
#
# The variance of a mean depends on the autocorrelations of the terms that are averaged. Returns are
# dependent, through their size, but they are nearly uncorrelated. So blocks should matter far less.

# %%
r = returns.to_numpy()
with_blocks = bootstrap_error(r, fixed_blocks, block_days, 1000)
print(f"plain {r.std() / np.sqrt(n):.4f}, with blocks {with_blocks:.4f}")

# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: basics-bootstrap-3
#
# Does GARCH-t produce tails as fat as the sample's? Use the simulated `residuals` to find a p-value
# for the kurtosis of the standardized residuals, against the alternative that it is too high.
#
# ```

# %% [markdown]
# ```{solution-start} basics-bootstrap-3
# :class: dropdown
# ```
#
# The simulated histories serve for any statistic. This test is one-sided, so we count only the
# larger values.

# %%
kurtoses = stats.kurtosis(residuals, axis=1, fisher=False)
ours = stats.kurtosis(fit.std_residuals, fisher=False)
print(f"ours {ours:.2f}, simulated median {np.median(kurtoses):.2f}")
print(f"p-value {(1 + np.sum(kurtoses >= ours)) / (1 + len(kurtoses)):.3f}")

# %% [markdown]
# The test is a lenient one, because $\nu$ was chosen to fit these very tails.
#
# ```{solution-end}
# ```
