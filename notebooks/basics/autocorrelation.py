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
# # Memory in a time series
#
# The price of oil has just jumped by 10 dollars. A refiner who must buy next month wants to know
# whether to wait. Will the jump wear off, and if so, how soon? Or is the new price simply the new
# starting point?
#
# This is a question about memory: how much of today is still there tomorrow. A first course in
# regression assumes that observations are independent, and so has no words for it. We build the
# simplest model with a memory, and learn to measure memory in data. The same few formulas will
# later describe how a burst of volatility dies away.
#
# **Goals.** You can tell white noise, a stationary AR(1) and a random walk apart. You can compute
# autocorrelations, test whether they are zero, and forecast an AR(1) any number of days ahead.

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
from scipy import stats
from statsmodels.tsa.ar_model import AutoReg
from statsmodels.tsa.stattools import acf

import volkit as vk

# %% tags=["hide-input"]
from volkit.report import Page, number, plain, pvalue
from volkit.report.sample import paper_sample

page = Page(globals())
sample = paper_sample(page.settings, "2003-07-01", "2012-12-31")
page.require(len(sample.returns) >= 250, "This chapter needs at least 250 returns.")
price, returns, random_seed = sample.levels, sample.returns, page.settings.seed

# %% tags=["remove-input"]
page.data_box(
    page.describe(sample),
    "The file holds returns, so an index that starts near 100 **stands in** for the prices."
    if sample.prices is None
    else "",
    notes=sample.notes,
)

# %% [markdown]
# The set-up hands over two pandas Series: `price`, the daily prices, and `returns`, their [log
# returns](prices.ipynb) in percent. `random_seed` is a whole number that fixes the random draws, so
# that a simulation comes out the same each time.
#
# ## A model with a memory
#
# Start with no memory at all. A series $\varepsilon_t$ is *white noise* if it has mean zero, a
# constant variance $\sigma^2$, and no correlation between any two days. Think of $\varepsilon_t$ as
# the news of day $t$, the part that nobody could have foreseen. We call it the day's *shock*. In
# this chapter's models, the shocks are independent draws from a Normal distribution.
#
# Now let a part of each day carry over. Suppose that oil has a usual price of 80, and that nine
# tenths of any gap from 80 survives the night. If the price is 90 today, then without further news
# it is 89 tomorrow, 88.1 the day after, and so on down towards 80. In fact each day also brings a
# new shock. Write $x_t$ for the series, $\mu$ for its usual level and $\phi$ for the share that
# survives:
#
# $$
# x_t - \mu = \phi\,(x_{t-1} - \mu) + \varepsilon_t .
# $$
#
# This is a regression of the series on its own value one day earlier. An earlier value is called a
# *lag*, and the model is the *autoregression* with one lag, or *AR(1)*. To see what $\phi$ does, we
# feed the same shocks through three values of it.


# %%
def ar1(shocks, phi):
    """An AR(1) with mean zero, which starts from that mean."""
    x = shocks.copy()
    for t in range(1, len(x)):
        x[t] += phi * x[t - 1]
    return x


rng = np.random.default_rng(random_seed)
shocks = rng.standard_normal(1000)

figure, axes = plt.subplots(3, 1, sharex=True, figsize=(7, 5))
for axis, share in zip(axes, [0, 0.9, 1], strict=True):
    axis.plot(ar1(shocks, share), linewidth=0.7)
    axis.axhline(0, color="grey", linewidth=0.8)
    axis.set(title=f"φ = {share}", ylabel="x")
axes[-1].set_xlabel("Simulated day")
plt.show()

# %% tags=["remove-input"]
page.caption(
    "Three simulated series, made from the same shocks. Each has its own vertical scale.",
    alt="""Three lines. The first jitters around zero, the second swings slowly around zero, and
    the third wanders far from zero for long periods.""",
)

# %% [markdown]
# With $\phi = 0$ the series is the white noise itself, and crosses zero every other day on average.
# With $\phi = 0.9$ it stays on one side for weeks, but is always pulled back. With $\phi = 1$
# nothing pulls it back. It seems to have trends, and one is tempted to explain them, yet it is made
# of the very same shocks as the first panel.
#
# ## How long a shock lasts
#
# Yesterday's gap obeys the same equation as today's. Substitute it in, then do the same for the day
# before, and keep going:
#
# $$
# \begin{aligned}
# x_t - \mu
# &= \varepsilon_t + \phi\,(x_{t-1} - \mu) \\
# &= \varepsilon_t + \phi\,\varepsilon_{t-1} + \phi^2 (x_{t-2} - \mu) \\
# &= \varepsilon_t + \phi\,\varepsilon_{t-1} + \phi^2 \varepsilon_{t-2} + \cdots
# \end{aligned}
# $$
#
# Today's gap is a sum of all past shocks, and a shock that is $k$ days old has the weight $\phi^k$.
# So $\phi$ is the share of a shock that is left after one day. It is called the *persistence*.
#
# A number such as 0.98 is easier to grasp as a length of time. The *half-life* is the $k$ at which
# half of the shock is left. Set $\phi^k = 1/2$ and take logarithms:
#
# $$
# k = \frac{\log 0.5}{\log \phi}.
# $$
#
# | Persistence | Half-life, days |
# |--:|--:|
# | 0.5 | 1 |
# | 0.9 | 6.6 |
# | 0.98 | 34 |
# | 0.99 | 69 |
# | 0.999 | 693 |
#
# Near 1, small differences matter a great deal. Going from 0.98 to 0.99 doubles the life of a
# shock.
#
# ## Stationarity
#
# We only ever see one history of the oil price. To learn from it, we must suppose that its
# different years are alike in some way. A series is *stationary* if its mean and its variance are
# the same on every date, and the correlation between two days depends only on how far apart they
# are. A stationary series still moves. What stays fixed is the range in which we would expect to
# find it, if we knew nothing of the days before.
#
# Is the AR(1) stationary? Today's shock is uncorrelated with yesterday's value, so the variances of
# the two terms in the model add:
#
# $$
# \operatorname{Var}(x_t) = \phi^2 \operatorname{Var}(x_{t-1}) + \sigma^2 .
# $$
#
# If the variance is to be the same on both days, we can solve for it:
#
# $$
# \operatorname{Var}(x_t) = \frac{\sigma^2}{1 - \phi^2}.
# $$
#
# This is a positive, finite number only if $\phi$ lies strictly between −1 and 1, and that is the
# condition for stationarity. At $\phi = 0.9$ the series has about five times the variance of its
# shocks, since several days' shocks are alive in it at once.
#
# At $\phi = 1$ the mean drops out of the model, which becomes $x_t = x_{t-1} + \varepsilon_t$. This
# is a *random walk*. Every shock stays for ever, so $t$ days after a known start the variance is
# $t \sigma^2$, and it grows without limit. A random walk is not stationary, and has no usual level
# to return to. Its daily *changes*, however, are white noise. If the log price is a random walk,
# then returns are stationary although prices are not. That is a second reason to work with returns.
#
# ## Measuring memory
#
# We would like to measure memory without first choosing a model. The *autocorrelation* at lag $k$,
# written $\rho_k$, is the correlation of a series with itself $k$ days earlier. To estimate it from
# $T$ days, subtract the sample mean, giving $d_t = x_t - \bar x$. Then multiply each day by the one
# $k$ days before, and compare the sum with the sum of squares:
#
# $$
# \hat\rho_k = \frac{\sum_{t=k+1}^{T} d_t\, d_{t-k}}{\sum_{t=1}^{T} d_t^2}.
# $$
#
# If high days follow high days, and low days follow low ones, most products are positive and so is
# $\hat\rho_k$.
#
# What should we expect to find? White noise has $\rho_k = 0$ at every lag. In a stationary AR(1),
# today's gap is $\phi^k$ times the gap $k$ days ago, plus later shocks that have nothing to do with
# that gap. The two gaps have the same variance, so their correlation is this slope:
# $\rho_k = \phi^k$.
#
# Estimates are never exactly zero. For independent days, each $\hat\rho_k$ is roughly Normal, with
# mean zero and standard error $1/\sqrt{T}$. So about 95% of them should fall within
# $\pm 1.96/\sqrt{T}$. We draw that band around zero, for the simulated AR(1) and for the real data.
# In the code, `d[k:]` and `d[:-k]` are the series without its first and without its last $k$ days,
# so they pair each day with the one $k$ days before. The sign `@` multiplies the pairs and adds up
# the products.


# %%
def autocorrelations(x, lags):
    """The estimates at lags 1 to `lags`."""
    d = np.asarray(x - x.mean())
    return np.array([d[k:] @ d[:-k] for k in range(1, lags + 1)]) / (d @ d)


assert np.allclose(autocorrelations(returns, 40), acf(returns, nlags=40)[1:])

log_price = 100 * np.log(price.to_numpy())  # so that its changes are the returns
series = {
    "Simulated AR(1), φ = 0.9": ar1(shocks, 0.9),
    "Log price": log_price,
    "Returns": returns,
}
figure, axes = plt.subplots(3, 1, sharex=True, figsize=(7, 5.5))
for axis, (title, x) in zip(axes, series.items(), strict=True):
    band = 1.96 / np.sqrt(len(x))
    axis.axhspan(-band, band, color="grey", alpha=0.3, linewidth=0)
    axis.vlines(np.arange(1, 41), 0, autocorrelations(x, 40), linewidth=3)
    axis.set(title=title, ylabel="Autocorrelation")
axes[-1].set_xlabel("Lag, days")
plt.show()

# %% tags=["remove-input"]
page.caption(
    f"""Autocorrelations of a simulated AR(1), and of the log price and the returns of
    {plain(sample.name)}. The shaded band would hold 95% of them if the days were independent.""",
    alt="""Three bar charts over 40 lags, each with a shaded band around zero: for the simulated
    series, whose bars die away, for the log price, and for the returns.""",
)
of_price, of_returns = autocorrelations(log_price, 40), autocorrelations(returns, 40)
beyond = int(np.sum(np.abs(of_returns) > 1.96 / np.sqrt(len(returns))))
largest = np.abs(of_returns).max()
page.say(
    """Each bar is one lag. In the top panel the bars start near 0.9 and die away, as the powers of
    0.9 do. They do not follow those powers exactly, because of sampling error, which is wider than
    the band when a series has a memory.""",
    f"""The log price has an autocorrelation of {number(of_price[0], 3)} at one day, and
    {number(of_price[-1])} at 40 days. """
    + (
        "So slow a decline is the mark of a random walk, or of something close to one. "
        if of_price[-1] > 0.5
        else "Take care with that decline: in a short sample even a random walk shows one. "
    )
    + f"""For the returns, look at the scale of the axis. No bar is further than {largest:.2f} from
    zero, so the best single lag explains {largest**2:.1%} of the variance of a day's return.
    Chance would put about two of the 40 bars outside the band, and here
    {"none is" if beyond == 0 else "one is" if beyond == 1 else f"{beyond} are"} outside.""",
)

# %% [markdown]
# ## Testing many lags at once
#
# With 40 bars to look at, a few will cross the band by luck. We need one test of the hypothesis
# that the first $L$ autocorrelations are all zero.
#
# Divide each estimate by its standard error, giving $\sqrt{T} \hat\rho_k$. If the days are
# independent, these are roughly independent standard Normal variables. The sum of the squares of
# $L$ such variables has a $\chi^2$ distribution with $L$ degrees of freedom, so
# $T \sum \hat\rho_k^2$ would serve as a statistic. {cite:t}`ljung1978` refined it for small
# samples, by allowing for the fact that lag $k$ has only $T - k$ products. The *Ljung–Box test*
# uses
#
# $$
# Q = T\,(T+2) \sum_{k=1}^{L} \frac{\hat\rho_k^2}{T-k}.
# $$
#
# Without memory, $Q$ should be near $L$, the mean of its distribution. Autocorrelations of either
# sign push it up. We take 20 lags, about a month, and check the result against volkit.

# %%
T, lags = len(returns), 20
rho = autocorrelations(returns, lags)
Q = T * (T + 2) * np.sum(rho**2 / (T - np.arange(1, lags + 1)))
p_value = stats.chi2.sf(Q, lags)  # the chance of a larger Q

tests = vk.dependence_tests(returns, lags, robust=False)
assert np.isclose(Q, tests.statistic["Ljung-Box", lags])
print(f"Q = {Q:.1f}, p-value {p_value:.2g}")

# %% tags=["remove-input"]
page.say(
    f"""Independent days would give a statistic above {stats.chi2.isf(0.05, lags):.1f} in only 5% of
    samples. Ours is {Q:.1f} (p-value {pvalue(p_value)}), so """
    + (
        """the test rejects. That need not mean that returns can usefully be forecast. In a long
        sample, even tiny autocorrelations are significant."""
        if p_value < 0.05
        else "the test finds no memory in the returns. They may have some, too weak to show here."
    )
)

# %% [markdown]
# There is also a catch. The standard error $1/\sqrt{T}$ was for independent days, which is more
# than uncorrelated days. If calm and wild periods alternate, it is too small, and the test rejects
# too often. [The next chapter](../herrera/data.ipynb) shows why, and what the option `robust` does
# about it.
#
# ## Forecasting an AR(1)
#
# Stand on the last day, $T$. The best guess of tomorrow's shock is zero, so we expect tomorrow's
# gap to be $\phi$ times today's. The day after, we expect $\phi$ times that, and so on. With a hat
# to mark a forecast, $k$ days ahead we have
#
# $$
# \hat x_{T+k} = \mu + \phi^k (x_T - \mu).
# $$
#
# The forecast starts from where we are, and slides towards the mean at a speed set by the
# persistence. This pull is called *mean reversion*.
#
# The forecast will miss by the $k$ shocks that are still to come. The last has the weight 1, the
# one before it $\phi$, and the first $\phi^{k-1}$. They are uncorrelated, so the variance of the
# error is
#
# $$
# \sigma^2 \left(1 + \phi^2 + \dots + \phi^{2(k-1)}\right).
# $$
#
# Return to the refiner. The price is 90, its usual level is 80, and the shocks have a standard
# deviation of 2 dollars.

# %%
steps = np.arange(1, 41)
figure, axis = plt.subplots()
for share, style in [(0.9, "-"), (1, "--")]:
    expected = 80 + share**steps * (90 - 80)
    margin = 1.96 * 2 * np.sqrt(np.cumsum(share ** (2 * (steps - 1))))
    axis.plot(steps, expected, style, linewidth=2, label=f"φ = {share}")
    axis.fill_between(steps, expected - margin, expected + margin, alpha=0.2)
axis.set(xlabel="Days ahead", ylabel="Price, dollars")
axis.legend(loc="upper left")
plt.show()

# %% tags=["remove-input"]
page.caption(
    "Forecasts from a price of 90 in the made-up example, with bands that hold 95% of outcomes.",
    alt="""With φ of 0.9 the forecast falls towards 80 and its band stops widening. With φ of 1 it
    stays at 90 and its band keeps widening.""",
)

# %% [markdown]
# With $\phi = 0.9$, the refiner should wait: after 21 days the expected price is 81.1. The band
# stops widening at about 9 dollars on either side, because far ahead today's price no longer helps,
# and only the variance of the series itself is left. With $\phi = 1$ the forecast stays at 90, and
# waiting gains nothing on average. The error variance is then $k \sigma^2$, so the band grows with
# the square root of time, just as [volatility did](prices.ipynb).
#
# ### Which is the real price?
#
# Multiplied out, the AR(1) is a straight line in $x_{t-1}$, with slope $\phi$ and intercept
# $\mu\,(1 - \phi)$. So least squares estimates it. We fit it to the log price, forecast a month
# ahead, and check against statsmodels.

# %%
phi, intercept = np.polyfit(log_price[:-1], log_price[1:], 1)
mu = intercept / (1 - phi)
ahead = mu + phi ** np.arange(1, 22) * (log_price[-1] - mu)

assert np.allclose(ahead, AutoReg(log_price, lags=1).fit().forecast(21))
print(f"Persistence {phi:.4f}")
print(f"Last price {price.iloc[-1]:.2f}, in 21 days {np.exp(ahead[-1] / 100):.2f}")

# %% [markdown]
# It is tempting to read any estimate below 1 as mean reversion. But least squares underestimates
# $\phi$ near 1, and the usual $t$ test does not apply there. {cite:t}`dickey1979` worked out what a
# true random walk gives: an estimate below 1 in most samples, and below about $1 - 14/T$ in one
# sample out of twenty. The last exercise finds that threshold by simulation.

# %% tags=["remove-input"]
threshold = 1 - 14.1 / len(log_price)
if 0 < phi < 1:
    reading = f"""Taken at face value, our estimate gives a shock a half-life of
    {np.log(0.5) / np.log(phi):,.0f} trading days."""
else:
    reading = "Our estimate is not between 0 and 1, so it gives no half-life."
page.say(
    f"{reading} The threshold for a sample of this length is {threshold:.4f}. "
    + (
        """The estimate is above it, so we cannot tell this price from a random walk. A slow pull
        towards some level may exist, but the refiner should not count on it within a month."""
        if phi >= threshold
        else """The estimate is below it, which is evidence that in this sample the price was pulled
        back towards a level. The half-life says how long the refiner would have to wait."""
    )
)

# %% [markdown]
# There is a reason to expect prices to be close to a random walk. Oil can be stored. If everyone
# expected a much higher price next month, traders would buy today to sell then, and their buying
# would raise today's price until the easy profit was gone. An expected fall would make them sell
# from their tanks today, for as long as they had any to sell. No such trade removes a pattern in
# the *size* of the moves, and that is where we look next.
#
# ## What to remember
#
# - In an AR(1), a share $\phi$ of each shock survives each day. That share is the persistence, and
#   the half-life is $\log 0.5 / \log \phi$.
# - With $\phi$ between −1 and 1 the series is stationary, and forecasts slide towards its mean.
#   With $\phi = 1$ it is a random walk, and the forecast is today's value.
# - Autocorrelations measure memory lag by lag. The Ljung–Box test asks whether several of them are
#   all zero.
# - A persistence near 1 is hard to tell from 1, even with years of data.
#
# ## Further reading
#
# - {cite:t}`tsay2010` treats autocorrelation and autoregressions with financial examples, at about
#   the level of this chapter.
# - {cite:t}`hamilton1994` has the proofs, and the theory of estimation near a random walk.
# - {cite:t}`hamilton2009` asks how far the price of oil can be forecast, and what storage and
#   futures markets imply for it.
#
# ## Exercises

# %% [markdown]
# ```{exercise}
# :label: basics-autocorrelation-1
#
# A daily AR(1) has a persistence of 0.98. You observe it only on every fifth day. Show that the
# weekly series is also an AR(1). What are its persistence and its half-life?
#
# ```

# %% [markdown]
# ```{solution-start} basics-autocorrelation-1
# :class: dropdown
# ```
#
# Substitute five times. The gap today is $\phi^5$ times the gap five days ago, plus a weighted sum
# of the five shocks since then. Different weeks have no shocks in common, so those sums are white
# noise, and the weekly persistence is $\phi^5$.

# %%
weekly_phi = 0.98**5
weeks = np.log(0.5) / np.log(weekly_phi)
print(f"Persistence {weekly_phi:.3f}, half-life {weeks:.1f} weeks or {5 * weeks:.0f} days")

# %% [markdown]
# The half-life is the same length of time, but the persistence is a different number. Never compare
# two persistences without asking how long a period is.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: basics-autocorrelation-2
#
# Suppose that the true log price is a random walk with shocks of variance 4, and that each day's
# quote adds an independent error of variance 1. Derive the autocorrelations of the measured
# returns, and check them by simulation.
#
# ```

# %% [markdown]
# ```{solution-start} basics-autocorrelation-2
# :class: dropdown
# ```
#
# A measured return is the true shock, plus today's error, less yesterday's error. Its variance is
# $4+1+1=6$. Two neighbouring returns share one error, with opposite signs, so their covariance is
# −1. Returns further apart share nothing. Hence $\rho_1 = -1/6$, and all the others are zero.

# %%
true_price = np.cumsum(2 * rng.standard_normal(100_000))
quoted = true_price + rng.standard_normal(100_000)
print(autocorrelations(np.diff(quoted), 3).round(3))

# %% [markdown]
# A negative first autocorrelation can thus come from noisy quotes, with no profit in it for anyone.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: basics-autocorrelation-3
#
# Simulate 1,000 random walks of 500 days, and estimate $\phi$ for each by least squares. How often
# is the estimate below 1? What half-life does the median estimate suggest? Find the value of
# $T (1 - \hat\phi)$ that only 5% of the walks exceed.
#
# ```

# %% [markdown]
# ```{solution-start} basics-autocorrelation-3
# :class: dropdown
# ```
#
# Put one walk in each column. The slope of a regression is the sum of products over the sum of
# squares, once the regressor has been centred.

# %%
walks = rng.standard_normal((500, 1000)).cumsum(axis=0)
before = walks[:-1] - walks[:-1].mean(axis=0)
slopes = (before * walks[1:]).sum(axis=0) / (before**2).sum(axis=0)
print(f"Below 1: {np.mean(slopes < 1):.0%}")
print(f"Half-life at the median: {np.log(0.5) / np.log(np.median(slopes)):.0f} days")
print(f"Exceeded by 5%: {np.quantile(500 * (1 - slopes), 0.95):.1f}")

# %% [markdown]
# None of these series reverts to anything, yet the typical one seems to have a half-life of a few
# months. The last figure is the 14 of the text, apart from the luck of the draws.
#
# ```{solution-end}
# ```
